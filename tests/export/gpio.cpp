// Takes the place of ESPHome's host/gpio.cpp. It replays the changes that standard input lists
// while the main loop waits, and ends the program after the last.
//
// The linker also puts it in charge of the clock, which moves only in those waits. So the readings
// do not depend on how busy the machine is.

#include "esphome/components/host/gpio.h"

#include <poll.h>
#include <sys/select.h>
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <utility>

namespace esphome {
namespace {

constexpr long long SECOND_NS = 1000000000;

struct Pin {
    bool level{true};
    void (*handler)(void *){nullptr};
    void *argument{nullptr};
    gpio::InterruptType type{};
};

Pin pins[40];
long long now_ns = 1000 * SECOND_NS;

void set_level(Pin &pin, bool level) {
    const int edge = level ? gpio::INTERRUPT_RISING_EDGE : gpio::INTERRUPT_FALLING_EDGE;
    if (std::exchange(pin.level, level) != level && (pin.type & edge) != 0)
        pin.handler(pin.argument);
}

/// Makes the changes that are due. The replay starts at the first call.
void replay() {
    static const long long start_ns = now_ns;
    static long long time_ns = 0;
    static int number = 0, level = 1;
    while (std::cin && start_ns + time_ns <= now_ns) {
        set_level(pins[number], level);
        if (!(std::cin >> time_ns >> number >> level)) std::raise(SIGTERM);
    }
}

/// Until there is something to replay, a wait takes real time, in which the client connects.
void wait(long long ns) {
    now_ns += ns;
    pollfd input{STDIN_FILENO, POLLIN, 0};
    if (poll(&input, 1, ns / 1000000) > 0) replay();
}

}  // namespace

namespace host {

void HostGPIOPin::pin_mode(gpio::Flags) {}

void HostGPIOPin::attach_interrupt(void (*handler)(void *), void *argument,
                                   gpio::InterruptType type) const {
    pins[pin_].handler = handler;
    pins[pin_].argument = argument;
    pins[pin_].type = type;
}

void HostGPIOPin::detach_interrupt() const {
    this->attach_interrupt(nullptr, nullptr, {});
}
ISRInternalGPIOPin HostGPIOPin::to_isr() const {
    return {&pins[pin_]};
}
bool HostGPIOPin::digital_read() {
    return pins[pin_].level;
}
void HostGPIOPin::digital_write(bool) {
    std::abort();
}
size_t HostGPIOPin::dump_summary(char *buffer, size_t length) const {
    return snprintf(buffer, length, "GPIO%u", pin_);
}

}  // namespace host

bool ISRInternalGPIOPin::digital_read() {
    return static_cast<Pin *>(arg_)->level;
}

}  // namespace esphome

extern "C" {

int __real_select(int, fd_set *, fd_set *, fd_set *, timeval *);

int __wrap_select(int count, fd_set *reads, fd_set *writes, fd_set *errors, timeval *timeout) {
    esphome::wait(timeout->tv_sec * esphome::SECOND_NS + timeout->tv_usec * 1000);
    timeval none{};
    return __real_select(count, reads, writes, errors, &none);
}

int __wrap_clock_gettime(clockid_t, timespec *time) {
    *time = {esphome::now_ns / esphome::SECOND_NS, esphome::now_ns % esphome::SECOND_NS};
    return 0;
}
}
