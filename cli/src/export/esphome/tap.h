#pragma once

#include <utility>
#include <vector>

#include "esphome/components/binary_sensor/binary_sensor.h"
#include "esphome/components/sensor/sensor.h"
#include "esphome/components/text_sensor/text_sensor.h"
#include "esphome/core/component.h"
#include "esphome/core/hal.h"

// This must come after hal.h, because it puts IRAM_ATTR on every function that an interrupt calls.
#include "wiring.h"

namespace esphome::panel_tap {

/// What an entity shows.
enum class Source { NUMBER, BAR, DAMAGE, TEXT, ICON, ICON_BLINKS, FIELD_BLINKS, KEY, BUS };

/// An entity, and the indices in wiring.h of what it shows. An icon or a key may have several.
template <typename Entity>
struct Binding {
    Entity *entity;
    Source source;
    std::vector<uint8_t> indices;
};

/// How the appliance has talked since it was switched on.
struct Traffic {
    bool is_on{false};
    bool has_paused{false};
    uint32_t last_heard_ms{0};
    uint32_t talked_ms{0};
    /// The longest of the recent pauses.
    uint32_t usual_pause_ms{0};
    /// How much more often its transfers have left the display as it was than changed it.
    uint32_t repeats{0};
    bool was_dark{false};
    uint8_t ram[PANEL_RAM_BYTES]{};
};

/// Follows the display's bus from pin interrupts, and publishes its readings.
class Tap : public Component {
  public:
    void set_stb_pin(InternalGPIOPin *pin) { this->stb_pin_ = pin; }
    void set_clk_pin(InternalGPIOPin *pin) { this->clk_pin_ = pin; }
    void set_dio_pin(InternalGPIOPin *pin) { this->dio_pin_ = pin; }
    void add(sensor::Sensor *entity, Source source, std::vector<uint8_t> indices) {
        this->sensors_.push_back({entity, source, std::move(indices)});
    }
    void add(text_sensor::TextSensor *entity, Source source, std::vector<uint8_t> indices) {
        this->text_sensors_.push_back({entity, source, std::move(indices)});
    }
    void add(binary_sensor::BinarySensor *entity, Source source, std::vector<uint8_t> indices) {
        this->binary_sensors_.push_back({entity, source, std::move(indices)});
    }

    void setup() override;
    void loop() override;
    void dump_config() override;

  protected:
    static void on_change(Tap *tap);
    static void on_strobe(Tap *tap);

    /// The line besides CLK that has an interrupt.
    InternalGPIOPin *framing_pin_() const;
    void start_();
    void follow_traffic_(uint32_t now);
    /// Whether an appliance that talks steadily has been silent for this many of its usual pauses.
    bool has_missed_turns_(uint32_t turns) const;
    bool is_switched_off_();
    void follow_fields_(uint32_t now);
    bool keeps_value_(int field, uint32_t now) const;
    void publish_(const Binding<sensor::Sensor> &binding, uint32_t now);
    void publish_(const Binding<text_sensor::TextSensor> &binding, uint32_t now);
    void publish_(const Binding<binary_sensor::BinarySensor> &binding);

    InternalGPIOPin *stb_pin_{nullptr};
    InternalGPIOPin *clk_pin_{nullptr};
    InternalGPIOPin *dio_pin_{nullptr};
    ISRInternalGPIOPin stb_, clk_, dio_;
    panel_listener listener_;

    std::vector<Binding<sensor::Sensor>> sensors_;
    std::vector<Binding<text_sensor::TextSensor>> text_sensors_;
    std::vector<Binding<binary_sensor::BinarySensor>> binary_sensors_;

    Traffic traffic_;
    uint32_t earlier_damage_{0};
    uint32_t damage_published_ms_{0};
    /// For each field, the last time at which its value was known to be valid.
    uint32_t stood_ms_[PANEL_AT_LEAST_ONE(PANEL_FIELD_COUNT)]{};
};

}  // namespace esphome::panel_tap
