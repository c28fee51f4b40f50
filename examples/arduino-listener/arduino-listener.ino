// Prints an appliance's readings on an Arduino Uno or Nano. README.md has the wiring.

#include <Arduino.h>

// Make this with: tm16xx export --format c panel.json > panel.h
#include "panel.h"

constexpr bool HAS_STB = PANEL_PROTOCOL == PANEL_THREE_WIRE;

panel_listener listener;

// One read of the port gives all the lines at one instant: STB on D2, CLK on D3 and DIO on D4. A
// two-wire chip has its DIO on D2.
static inline void sample(uint8_t pins) {
    panel_listen_sample(&listener, pins & bit(2), pins & bit(3), pins & bit(HAS_STB ? 4 : 2));
}

// On three wires this means that STB has risen, even if it is low again by now.
ISR(INT0_vect) {
    sample(PIND | (HAS_STB ? bit(2) : 0));
}

ISR(INT1_vect) {
    sample(PIND);
}

void setup() {
    Serial.begin(115200);
    panel_listen_init(&listener);
    sample(PIND);
    // D3 interrupts at each change, and D2 too unless it is STB.
    EICRA = bit(ISC10) | bit(ISC00) | (HAS_STB ? bit(ISC01) : 0);
    EIMSK = bit(INT0) | bit(INT1);
}

void report(const char *name, const char *value, const char *unit = "") {
    Serial.print(name);
    Serial.print(F(": "));
    Serial.print(value);
    Serial.println(unit);
}

void reportFields() {
    static char printed[PANEL_AT_LEAST_ONE(PANEL_FIELD_COUNT)][PANEL_TEXT_BYTES];
    for (int field = 0; field < PANEL_FIELD_COUNT; field++) {
        char text[PANEL_TEXT_BYTES];
        bool hasValue = panel_read_field_text(&listener, field, text);
        if (hasValue && strcmp(text, printed[field]) != 0) {
            report(PANEL_FIELD_NAMES[field], text, PANEL_FIELD_UNITS[field]);
        }
        strcpy(printed[field], text);
    }
}

void reportIcons() {
    static const char *const STATES[] = {"unknown", "off", "on", "blinking"};
    static panel_state printed[PANEL_AT_LEAST_ONE(PANEL_ICON_COUNT)];
    for (int icon = 0; icon < PANEL_ICON_COUNT; icon++) {
        panel_state state = panel_read_icon(&listener, icon);
        if (state != printed[icon]) report(PANEL_ICON_NAMES[icon], STATES[state]);
        printed[icon] = state;
    }
}

void reportKeys() {
    static bool wasDown[PANEL_AT_LEAST_ONE(PANEL_KEY_COUNT)];
    for (int key = 0; key < PANEL_KEY_COUNT; key++) {
        bool isDown = panel_read_key(&listener, key);
        if (isDown && !wasDown[key]) report(PANEL_KEY_NAMES[key], "pressed");
        wasDown[key] = isDown;
    }
}

// A count that keeps rising means that the bus is too fast, or noisy.
void reportDamage() {
    static uint32_t printed, printedAtMs;
    uint32_t damaged = panel_read_counts(&listener).damaged;
    if (damaged == printed || millis() - printedAtMs < 1000) return;
    Serial.print(F("damaged transfers: "));
    Serial.println(damaged);
    printed = damaged;
    printedAtMs = millis();
}

void loop() {
    panel_listen_update(&listener, millis());
    reportFields();
    reportIcons();
    reportKeys();
    reportDamage();
}
