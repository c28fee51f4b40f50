/* Whether an LED is lit in `ram`. One that the panel lacks never is. */
static inline bool panel_get_led(const uint8_t *ram, panel_led led) {
    return led.byte != PANEL_NO_LED && (ram[led.byte] >> led.bit & 1) != 0;
}

/* Turns an LED on or off in `ram`. */
static inline void panel_set_led(uint8_t *ram, panel_led led, bool lit) {
    if (led.byte == PANEL_NO_LED) return;
    uint8_t mask = (uint8_t)(1 << led.bit);
    ram[led.byte] = (uint8_t)(lit ? ram[led.byte] | mask : ram[led.byte] & ~mask);
}
