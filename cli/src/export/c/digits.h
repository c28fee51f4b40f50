/* Lights the segments of `glyph` in a digit. Returns false if the digit lacks one of them. */
static inline bool panel_light_digit(uint8_t *ram, int digit, uint32_t glyph) {
    for (int segment = 0; segment < PANEL_SEGMENT_COUNT; segment++) {
        if ((glyph >> segment & 1) == 0) continue;
        if (PANEL_SEGMENTS[digit][segment].byte == PANEL_NO_LED) return false;
        panel_set_led(ram, PANEL_SEGMENTS[digit][segment], true);
    }
    return true;
}

/* Turns the digits off, with their dots and colons. Icons stay as they are. */
static inline void panel_clear_digits(uint8_t *ram) {
    for (int digit = 0; digit < PANEL_DIGIT_COUNT; digit++) {
        for (int segment = 0; segment < PANEL_SEGMENT_COUNT; segment++) {
            panel_set_led(ram, PANEL_SEGMENTS[digit][segment], false);
        }
    }
}

/* The dot or the colon that a character stands for, or else 0. */
static inline uint32_t panel_mark(char character) {
    if (character == '.' || character == ',') return PANEL_DOT;
    return character == ':' && PANEL_HAS_COLON ? PANEL_COLON : 0;
}

/* Draws `text` from the digit `first` on. Returns false if it does not fit there. */
static inline bool panel_draw_text_at(uint8_t *ram, int first, const char *text) {
    for (int digit = first; *text != '\0'; digit++) {
        uint32_t glyph = 0;
        if (text[0] == '\xC2' && text[1] == '\xB0') {
            glyph = PANEL_FONT[PANEL_DEGREE];
            text += 2;
        } else if (*text < ' ' || *text > '~') {
            return false;
        } else if (panel_mark(*text) == 0) {
            glyph = PANEL_FONT[*text++ - ' '];
        }
        while ((panel_mark(*text) & ~glyph) != 0) glyph |= panel_mark(*text++);
        if (digit >= PANEL_DIGIT_COUNT || !panel_light_digit(ram, digit, glyph)) return false;
    }
    return true;
}

/* Draws ASCII text, which may have degree signs in UTF-8, as far left as the digits can show it.
 * A dot or a colon joins the digit before it. If the text cannot be shown, the digits are left
 * dark and it returns false. */
static inline bool panel_draw_text(uint8_t *ram, const char *text) {
    for (int first = 0; first < PANEL_DIGIT_COUNT; first++) {
        panel_clear_digits(ram);
        if (panel_draw_text_at(ram, first, text)) return true;
    }
    panel_clear_digits(ram);
    return false;
}

/* Whether a digit's strokes are lit in `ram` just as `glyph` would light them. */
static inline bool panel_digit_shows(const uint8_t *ram, int digit, uint32_t glyph) {
    uint8_t drawn[PANEL_RAM_BYTES] = {0};
    if (!panel_light_digit(drawn, digit, glyph)) return false;
    for (int segment = 0; segment < PANEL_SEGMENT_COUNT; segment++) {
        panel_led led = PANEL_SEGMENTS[digit][segment];
        bool is_stroke = ((PANEL_DOT | PANEL_COLON) >> segment & 1) == 0;
        if (is_stroke && panel_get_led(ram, led) != panel_get_led(drawn, led)) return false;
    }
    return true;
}

/* Reads the digits into `text`, which needs PANEL_TEXT_BYTES, as UTF-8. A dark digit is a space,
 * and one that shows no character is a question mark. */
static inline void panel_read_text(const uint8_t *ram, char *text) {
    for (int digit = 0; digit < PANEL_DIGIT_COUNT; digit++) {
        const panel_led *leds = PANEL_SEGMENTS[digit];
        char character = '?';
        for (size_t index = 0; index < sizeof PANEL_READINGS / sizeof *PANEL_READINGS; index++) {
            if (panel_digit_shows(ram, digit, PANEL_READINGS[index].glyph)) {
                character = PANEL_READINGS[index].character;
                break;
            }
        }
        if (character == '\xB0') *text++ = '\xC2';
        *text++ = character;

        panel_led dot = leds[PANEL_SEGMENT_DOT];
        panel_led colon = leds[PANEL_SEGMENT_COLON];
        bool dot_is_colon = dot.byte == colon.byte && dot.bit == colon.bit;
        if (panel_get_led(ram, dot) && !dot_is_colon) *text++ = '.';
        if (panel_get_led(ram, colon) && panel_get_led(ram, leds[PANEL_SEGMENT_COLON_LOWER])) {
            *text++ = ':';
        }
    }
    *text = '\0';
}
