#include "tap.h"

#include <algorithm>
#include <cmath>

#include "esphome/core/controller_registry.h"
#include "esphome/core/log.h"

namespace esphome::panel_tap {

static const char *const TAG = "tm16xx";

static constexpr bool HAS_STB = PANEL_PROTOCOL == PANEL_THREE_WIRE;

/// An appliance counts as off after this much silence with its lines low, as they are without
/// power.
static constexpr uint32_t OFF_WHEN_LOW_MS = 1000;
/// Some appliances write only what changes, and may be silent for hours. One that has repeated
/// itself this often, or has talked for this long without a pause, is off once it falls silent.
static constexpr uint32_t STEADY_REPEATS = 20;
static constexpr uint32_t STEADY_TALK_MS = 10000;
static constexpr uint32_t STEADY_PAUSE_MS = 250;
static constexpr uint32_t OFF_WHEN_SILENT_MS = 5000;
/// How long a field keeps its last value. It is longer than another field on the same digits takes
/// to get a value of its own.
static constexpr uint32_t HANDOVER_MS = PANEL_GIVE_UP_MS + 200;
/// The damage count is published at most this often, or a bus that is too fast would flood Home
/// Assistant.
static constexpr uint32_t DAMAGE_INTERVAL_MS = 5000;

void IRAM_ATTR Tap::on_change(Tap *tap) {
    // The pins are read one by one, so this repeats until CLK stood still while the others were
    // read.
    bool stb, clk, dio;
    do {
        clk = tap->clk_.digital_read();
        dio = tap->dio_.digital_read();
        stb = HAS_STB && tap->stb_.digital_read();
    } while (clk != tap->clk_.digital_read());
    panel_listen_sample(&tap->listener_, stb, clk, dio);
}

/// STB has risen, and may be low again already. Its fall is seen at the next edge of CLK.
void IRAM_ATTR Tap::on_strobe(Tap *tap) {
    panel_listen_sample(&tap->listener_, true, tap->clk_.digital_read(), tap->dio_.digital_read());
}

InternalGPIOPin *Tap::framing_pin_() const {
    return HAS_STB ? this->stb_pin_ : this->dio_pin_;
}

void Tap::setup() {
    for (auto *pin : {this->clk_pin_, this->dio_pin_, HAS_STB ? this->stb_pin_ : nullptr}) {
        if (pin != nullptr) pin->setup();
    }
    this->clk_ = this->clk_pin_->to_isr();
    this->dio_ = this->dio_pin_->to_isr();
    if (HAS_STB) this->stb_ = this->stb_pin_->to_isr();
    this->start_();
}

void Tap::start_() {
    panel_listen_init(&this->listener_);
    this->traffic_ = {};
    on_change(this);
    this->clk_pin_->attach_interrupt(on_change, this, gpio::INTERRUPT_ANY_EDGE);
    this->framing_pin_()->attach_interrupt(
        HAS_STB ? on_strobe : on_change, this,
        HAS_STB ? gpio::INTERRUPT_RISING_EDGE : gpio::INTERRUPT_ANY_EDGE);
}

void Tap::dump_config() {
    ESP_LOGCONFIG(TAG, "TM16xx listener:");
    LOG_PIN("  STB Pin: ", this->stb_pin_);
    LOG_PIN("  CLK Pin: ", this->clk_pin_);
    LOG_PIN("  DIO Pin: ", this->dio_pin_);
}

void Tap::loop() {
    const uint32_t now = millis();
    panel_listen_update(&this->listener_, now);
    this->follow_traffic_(now);
    if (this->is_switched_off_()) {
        // Start afresh, so that no old reading is published when the appliance comes back on.
        this->clk_pin_->detach_interrupt();
        this->framing_pin_()->detach_interrupt();
        this->earlier_damage_ += panel_read_counts(&this->listener_).damaged;
        this->start_();
    }
    // Publish nothing once a transfer is due. If the appliance lost power in the middle of a blink,
    // the last phase would pass for a steady value.
    if (this->has_missed_turns_(1)) return;

    this->follow_fields_(now);
    for (const auto &binding : this->sensors_) this->publish_(binding, now);
    for (const auto &binding : this->text_sensors_) this->publish_(binding, now);
    for (const auto &binding : this->binary_sensors_) this->publish_(binding);
}

void Tap::follow_traffic_(uint32_t now) {
    const panel_chip &chip = this->listener_.heard;
    if (panel_read_silent_ms(&this->listener_) > 0 || chip.counts.accepted == 0) return;
    Traffic &traffic = this->traffic_;
    const uint32_t pause_ms = traffic.is_on ? now - traffic.last_heard_ms : 0;
    const bool is_repeat = chip.is_off == traffic.was_dark &&
                           std::equal(chip.ram, chip.ram + PANEL_RAM_BYTES, traffic.ram);
    if (traffic.repeats < STEADY_REPEATS) {
        traffic.repeats =
            is_repeat ? traffic.repeats + 1 : std::max<uint32_t>(traffic.repeats, 1) - 1;
    }
    traffic.has_paused |= pause_ms > STEADY_PAUSE_MS;
    traffic.talked_ms = std::min(traffic.talked_ms + pause_ms, STEADY_TALK_MS);
    traffic.usual_pause_ms =
        std::max(pause_ms, traffic.usual_pause_ms - traffic.usual_pause_ms / 8);
    traffic.last_heard_ms = now;
    traffic.is_on = true;
    traffic.was_dark = chip.is_off;
    std::copy(chip.ram, chip.ram + PANEL_RAM_BYTES, traffic.ram);
}

bool Tap::has_missed_turns_(uint32_t turns) const {
    const Traffic &traffic = this->traffic_;
    const bool talks_steadily = traffic.repeats == STEADY_REPEATS ||
                                (traffic.talked_ms == STEADY_TALK_MS && !traffic.has_paused);
    return talks_steadily &&
           panel_read_silent_ms(&this->listener_) > turns * traffic.usual_pause_ms;
}

bool Tap::is_switched_off_() {
    const uint32_t silent_ms = panel_read_silent_ms(&this->listener_);
    if (!this->traffic_.is_on || silent_ms < OFF_WHEN_LOW_MS) return false;
    // At rest, STB is high on three wires, and DIO on two.
    const bool is_low = !this->clk_pin_->digital_read() && !this->framing_pin_()->digital_read();
    return is_low || (this->has_missed_turns_(3) && silent_ms >= OFF_WHEN_SILENT_MS);
}

/// Notes which fields' values are still valid. A number or a time stays valid while another field
/// uses its digits. A text, such as an error code, does not.
void Tap::follow_fields_(uint32_t now) {
    char text[PANEL_TEXT_BYTES];
    for (int shown = 0; shown < PANEL_FIELD_COUNT; shown++) {
        if (!panel_read_field_text(&this->listener_, shown, text)) continue;
        const panel_range taken = PANEL_FIELDS[shown].digits;
        for (int field = 0; field < PANEL_FIELD_COUNT; field++) {
            const panel_field &own = PANEL_FIELDS[field];
            const bool overlaps = own.digits.first < taken.end && taken.first < own.digits.end;
            if (field == shown || (overlaps && own.kind != PANEL_TEXT))
                this->stood_ms_[field] = now;
        }
    }
}

bool Tap::keeps_value_(int field, uint32_t now) const {
    return this->traffic_.is_on && now - this->stood_ms_[field] < HANDOVER_MS;
}

void Tap::publish_(const Binding<sensor::Sensor> &binding, uint32_t now) {
    float state = NAN;
    int32_t value;
    uint8_t decimals, level;
    if (binding.source == Source::DAMAGE) {
        if (binding.entity->has_state() && now - this->damage_published_ms_ < DAMAGE_INTERVAL_MS)
            return;
        this->damage_published_ms_ = now;
        state = this->earlier_damage_ + panel_read_counts(&this->listener_).damaged;
    } else if (binding.source == Source::BAR) {
        if (panel_read_bar(&this->listener_, binding.indices[0], &level)) state = level;
    } else if (panel_read_field(&this->listener_, binding.indices[0], &value, &decimals)) {
        state = value / std::pow(10.0, decimals);
    } else if (this->keeps_value_(binding.indices[0], now)) {
        return;
    }
    const float old = binding.entity->get_raw_state();
    if (state != old && !(std::isnan(state) && std::isnan(old)))
        binding.entity->publish_state(state);
}

void Tap::publish_(const Binding<text_sensor::TextSensor> &binding, uint32_t now) {
    char text[PANEL_TEXT_BYTES];
    if (panel_read_field_text(&this->listener_, binding.indices[0], text)) {
        if (!binding.entity->has_state() || binding.entity->get_raw_state() != text)
            binding.entity->publish_state(text);
    } else if (binding.entity->has_state() && !this->keeps_value_(binding.indices[0], now)) {
        // A text sensor has no call that makes it unknown.
        binding.entity->state.clear();
        binding.entity->set_has_state(false);
#if defined(USE_TEXT_SENSOR) && defined(USE_CONTROLLER_REGISTRY)
        ControllerRegistry::notify_text_sensor_update(binding.entity);
#endif
    }
}

void Tap::publish_(const Binding<binary_sensor::BinarySensor> &binding) {
    const panel_listener *listener = &this->listener_;
    bool is_known = this->traffic_.is_on || binding.source == Source::BUS;
    bool state = this->traffic_.is_on && binding.source == Source::BUS;
    for (int index : binding.indices) {
        if (binding.source == Source::KEY) {
            state |= panel_read_key(listener, index);
        } else if (binding.source == Source::FIELD_BLINKS) {
            char text[PANEL_TEXT_BYTES];
            state |=
                panel_is_blinking(listener, index) && panel_read_field_text(listener, index, text);
        } else {
            const panel_state icon = panel_read_icon(listener, index);
            is_known &= icon != PANEL_UNKNOWN;
            state |= icon == PANEL_BLINKING || (icon == PANEL_ON && binding.source == Source::ICON);
        }
    }
    if (is_known) {
        binding.entity->publish_state(state);
    } else if (binding.entity->has_state()) {
        binding.entity->invalidate_state();
    }
}

}  // namespace esphome::panel_tap
