// Takes the place of ESPHome's host/gpio.cpp. It replays the changes that standard input lists,
// from a thread that runs beside the main loop as a second core would.

#include "esphome/components/host/gpio.h"

#include <atomic>
#include <chrono>
#include <iostream>
#include <mutex>
#include <thread>

namespace esphome {
namespace {

struct Pin {
    std::atomic<bool> level{true};
    void (*handler)(void *){nullptr};
    void *argument{nullptr};
    gpio::InterruptType type{};
};

Pin pins[40];
std::mutex handlers;

void replay() {
    std::cin.peek();
    const auto start = std::chrono::steady_clock::now();
    long long time_ns;
    int number, level;
    while (std::cin >> time_ns >> number >> level) {
        std::this_thread::sleep_until(start + std::chrono::nanoseconds(time_ns));
        Pin &pin = pins[number];
        const std::lock_guard lock(handlers);
        const int edge = level ? gpio::INTERRUPT_RISING_EDGE : gpio::INTERRUPT_FALLING_EDGE;
        if (pin.level.exchange(level) != level && pin.handler != nullptr && (pin.type & edge) != 0)
            pin.handler(pin.argument);
    }
}

}  // namespace

namespace host {

void HostGPIOPin::pin_mode(gpio::Flags) {
    static std::once_flag once;
    std::call_once(once, [] { std::thread(replay).detach(); });
}

void HostGPIOPin::attach_interrupt(void (*handler)(void *), void *argument,
                                   gpio::InterruptType type) const {
    const std::lock_guard lock(handlers);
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
