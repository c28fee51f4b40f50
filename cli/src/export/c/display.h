/* Drawing on the display RAM, and reading it back. Each `ram` has PANEL_RAM_BYTES. */

#include "tables.h"

#define PANEL_TEXT_BYTES (4 * PANEL_DIGIT_COUNT + 1)

/* A glyph has a bit for each segment. */
#define PANEL_DOT ((uint32_t)1 << PANEL_SEGMENT_DOT)
#define PANEL_COLON ((uint32_t)3 << PANEL_SEGMENT_COLON)
#define PANEL_STROKES (PANEL_DOT - 1)

/* Whether an LED is lit in `ram`. One that the panel lacks never is. */
static inline bool panel_get_led(const uint8_t *ram, panel_led led) {
    return led.byte != PANEL_NO_LED && (ram[led.byte] >> led.bit & 1) != 0;
}

static inline void panel_set_led(uint8_t *ram, panel_led led, bool lit) {
    if (led.byte == PANEL_NO_LED) return;
    uint8_t mask = (uint8_t)(1 << led.bit);
    ram[led.byte] = (uint8_t)(lit ? ram[led.byte] | mask : ram[led.byte] & ~mask);
}

/* Whether a key is down in a reply of PANEL_REPLY_BYTES. */
static inline bool panel_is_pressed(const uint8_t *reply, panel_key key) {
    if (key.code.length > 0) return memcmp(reply, key.code.bytes, key.code.length) == 0;
    uint8_t bits = reply[key.byte] & key.mask;
    return bits == key.value || bits == key.chord_value;
}

static inline uint32_t panel_get_glyph(const uint8_t *ram, int digit) {
    uint32_t glyph = 0;
    for (int segment = PANEL_SEGMENT_COUNT - 1; segment >= 0; segment--) {
        glyph = glyph << 1 | (uint32_t)panel_get_led(ram, PANEL_SEGMENTS[digit][segment]);
    }
    return glyph;
}

/* Shows `glyph` on a digit, and nothing else. Returns false if the digit lacks a segment of it. */
static inline bool panel_set_glyph(uint8_t *ram, int digit, uint32_t glyph) {
    for (int segment = 0; segment < PANEL_SEGMENT_COUNT; segment++) {
        panel_set_led(ram, PANEL_SEGMENTS[digit][segment], false);
    }
    for (int segment = 0; glyph != 0; segment++, glyph >>= 1) {
        if ((glyph & 1) == 0) continue;
        if (PANEL_SEGMENTS[digit][segment].byte == PANEL_NO_LED) return false;
        panel_set_led(ram, PANEL_SEGMENTS[digit][segment], true);
    }
    return true;
}

static inline void panel_clear_range(uint8_t *ram, panel_range digits) {
    for (int digit = digits.first; digit < digits.end; digit++) panel_set_glyph(ram, digit, 0);
}

/* Turns the digits off, with their dots and colons. Icons stay as they are. */
static inline void panel_clear_digits(uint8_t *ram) {
    panel_range all = {0, PANEL_DIGIT_COUNT};
    panel_clear_range(ram, all);
}

/* The dot or the colon that a character stands for, or else 0. */
static inline uint32_t panel_mark(char character) {
    if (character == '.' || character == ',') return PANEL_DOT;
    return character == ':' && PANEL_HAS_COLON ? PANEL_COLON : 0;
}

/* Draws `text` from `digit` on, unless it cannot be shown whole before the digit `end`. */
static inline bool panel_paint(uint8_t *ram, int digit, int end, const char *text) {
    uint8_t drawn[PANEL_RAM_BYTES];
    memcpy(drawn, ram, sizeof drawn);
    for (; *text != '\0'; digit++) {
        uint32_t glyph = 0;
        if (text[0] == '\xC2' && text[1] == '\xB0') {
            glyph = PANEL_FONT[PANEL_DEGREE];
            text += 2;
        } else if (*text < ' ' || *text > '~') {
            return false;
        } else if (panel_mark(*text) == 0) {
            glyph = PANEL_FONT[*text - ' '];
            if (*text++ != ' ' && glyph == 0) return false;
        }
        while ((panel_mark(*text) & ~glyph) != 0) glyph |= panel_mark(*text++);
        if (digit < 0 || digit >= end || !panel_set_glyph(drawn, digit, glyph)) return false;
    }
    memcpy(ram, drawn, sizeof drawn);
    return true;
}

/* Replaces the digits that `text` covers from `first` on. If it does not fit there, nothing changes
 * and it returns false. */
static inline bool panel_draw_text_at(uint8_t *ram, int first, const char *text) {
    return panel_paint(ram, first, PANEL_DIGIT_COUNT, text);
}

static inline bool panel_place(uint8_t *ram, panel_range digits, const char *text, bool at_right) {
    panel_clear_range(ram, digits);
    for (int shift = 0; shift < digits.end - digits.first; shift++) {
        int start = at_right ? digits.end - 1 - shift : digits.first + shift;
        if (panel_paint(ram, start, digits.end, text)) return true;
    }
    return false;
}

/* Draws ASCII text, which may have degree signs in UTF-8, as far left as the digits can show it.
 * A dot or a colon joins the digit before it. If the text cannot be shown, the digits are left
 * dark and it returns false. */
static inline bool panel_draw_text(uint8_t *ram, const char *text) {
    panel_range all = {0, PANEL_DIGIT_COUNT};
    return panel_place(ram, all, text, false);
}

/* The same, on the digits of one field. A number or a time stands at the right. */
static inline bool panel_draw_field_text(uint8_t *ram, int field, const char *text) {
    panel_field own = PANEL_FIELDS[field];
    return panel_place(ram, own.digits, text, own.kind != PANEL_TEXT);
}

/* Writes at least `width` numerals, and returns where they end. */
static inline char *panel_spell(char *text, uint32_t value, int width) {
    int length = 1;
    for (uint32_t rest = value / 10; rest > 0 || length < width; rest /= 10) length++;
    text[length] = '\0';
    for (int at = length - 1; at >= 0; at--, value /= 10) text[at] = (char)('0' + value % 10);
    return text + length;
}

static inline void panel_spell_number(char *text, int32_t value, uint8_t decimals) {
    if (value < 0) *text++ = '-';
    char *end = panel_spell(text, value < 0 ? 0 - (uint32_t)value : (uint32_t)value, decimals + 1);
    if (decimals == 0) return;
    memmove(end - decimals + 1, end - decimals, (size_t)decimals + 1);
    end[-decimals] = '.';
}

/* Draws a number at the right of a field: 745 with one decimal is 74.5. */
static inline bool panel_draw_field_number(uint8_t *ram, int field, int32_t value,
                                           uint8_t decimals) {
    char text[PANEL_DIGIT_COUNT + sizeof "-2147483648."];
    panel_range digits = PANEL_FIELDS[field].digits;
    if (decimals > digits.end - digits.first) {
        panel_clear_range(ram, digits);
        return false;
    }
    panel_spell_number(text, value, decimals);
    return panel_place(ram, digits, text, true);
}

/* The character that a digit shows when the segments `lit` are lit, or '?'. Segments may share an
 * LED, so each glyph is drawn to see what it lights. */
static inline char panel_recognise(int digit, uint32_t lit) {
    uint8_t drawn[PANEL_RAM_BYTES] = {0};
    for (int index = 0; index < PANEL_READING_COUNT; index++) {
        panel_reading reading = PANEL_READINGS[index];
        if ((reading.glyph & ~lit) != 0) continue;
        panel_set_glyph(drawn, digit, reading.glyph);
        if (((panel_get_glyph(drawn, digit) ^ lit) & PANEL_STROKES) == 0) return reading.character;
    }
    return '?';
}

static inline void panel_read_range(const uint8_t *ram, panel_range digits, char *text) {
    for (int digit = digits.first; digit < digits.end; digit++) {
        uint32_t lit = panel_get_glyph(ram, digit);
        char character = panel_recognise(digit, lit);
        /* The table has only the last of the two bytes of a degree sign, a micro or an omega. */
        if ((character & 0x80) != 0) *text++ = character == '\xA9' ? '\xCE' : '\xC2';
        *text++ = character;

        panel_led dot = PANEL_SEGMENTS[digit][PANEL_SEGMENT_DOT];
        panel_led colon = PANEL_SEGMENTS[digit][PANEL_SEGMENT_COLON];
        bool dot_is_colon = dot.byte == colon.byte && dot.bit == colon.bit;
        if ((lit & PANEL_DOT) != 0 && !dot_is_colon) *text++ = '.';
        if ((lit & PANEL_COLON) == PANEL_COLON) *text++ = ':';
    }
    *text = '\0';
}

/* Reads the digits into `text`, which needs PANEL_TEXT_BYTES, as UTF-8. A dark digit is a space,
 * and one that shows no character is a question mark. */
static inline void panel_read_text(const uint8_t *ram, char *text) {
    panel_range all = {0, PANEL_DIGIT_COUNT};
    panel_read_range(ram, all, text);
}

/* Whether the digits show a letter that is no unit of temperature, as in an error code. */
static inline bool panel_shows_code(const uint8_t *ram, panel_range digits) {
    char before = ' ';
    for (int digit = digits.first; digit < digits.end; digit++) {
        char character = panel_recognise(digit, panel_get_glyph(ram, digit));
        bool follows_numeral = before >= '0' && before <= '9';
        bool is_unit =
            before == '\xB0' || (follows_numeral && (character == 'C' || character == 'F'));
        bool is_numeral = character >= '0' && character <= '9';
        if (!is_unit && !is_numeral && character != ' ' && character != '-' && character != '\xB0')
            return true;
        before = character;
    }
    return false;
}

typedef struct {
    bool is_valid;
    int32_t value;
    uint8_t decimals;
} panel_number;

/* Reads an optional minus, and then numerals with at most one point. There may be blanks before and
 * after the minus, and after the numerals. */
static inline panel_number panel_parse_number(const uint8_t *ram, panel_range digits) {
    const panel_number none = {false, 0, 0};
    panel_number number = none;
    bool is_negative = false, has_point = false, has_ended = false;
    for (int digit = digits.first; digit < digits.end; digit++) {
        uint32_t lit = panel_get_glyph(ram, digit);
        char character = panel_recognise(digit, lit);
        bool has_begun = number.is_valid || has_point;
        int numeral = character - '0';
        if (character == ' ') {
            has_ended = has_begun;
        } else if (character == '-' && !has_begun && !is_negative) {
            is_negative = true;
        } else if (has_ended || numeral < 0 || numeral > 9 ||
                   number.value > (INT32_MAX - numeral) / 10) {
            return none;
        } else {
            number.is_valid = true;
            number.value = number.value * 10 + numeral;
            if (has_point) number.decimals++;
        }
        bool has_dot = (lit & PANEL_DOT) != 0;
        if ((lit & PANEL_COLON) != 0 || (has_dot && (has_point || has_ended))) return none;
        has_point = has_point || has_dot;
    }
    if (is_negative) number.value = -number.value;
    return number;
}

/* A time, such as 1:02:03, whose `numerals` are 10203. `is_marked` is set while its colons are lit,
 * or the dots that stand in for them. */
typedef struct {
    bool is_valid, is_marked, has_seconds;
    uint32_t numerals;
} panel_time;

static inline panel_time panel_parse_time(const uint8_t *ram, const panel_field *field) {
    const panel_time none = {false, false, false, 0};
    panel_time time = none;
    /* Bit n is set if n numerals follow a colon or a dot. */
    uint32_t separators = 0;
    int length = 0;
    bool has_dot = false, has_ended = false;
    for (int digit = field->digits.first; digit < field->digits.end; digit++) {
        uint32_t lit = panel_get_glyph(ram, digit);
        char character = panel_recognise(digit, lit);
        if (character == ' ') {
            has_ended = length > 0;
        } else if (has_ended || character < '0' || character > '9' ||
                   time.numerals >= UINT32_MAX / 10) {
            return none;
        } else {
            time.numerals = time.numerals * 10 + (uint32_t)(character - '0');
            separators <<= 1;
            length++;
        }
        if ((lit & ~PANEL_STROKES) != 0) separators |= 1;
        if ((lit & ~PANEL_STROKES) == PANEL_DOT) has_dot = true;
    }
    time.is_marked = separators != 0;
    if (time.is_marked ? separators != 0x04 && separators != 0x14 : length < 3) return none;
    time.has_seconds = time.is_marked ? separators == 0x14 : length >= 5 && field->colons != 1;
    bool is_decimal = has_dot && field->colons >= (time.has_seconds ? 2 : 1);
    time.is_valid = !is_decimal && time.numerals % 100 < 60 &&
                    (!time.has_seconds || time.numerals / 100 % 100 < 60);
    return time.is_valid ? time : none;
}

static inline void panel_spell_time(char *text, panel_time time) {
    uint32_t scale = time.has_seconds ? 10000 : 100;
    text = panel_spell(text, time.numerals / scale, 1);
    while ((scale /= 100) > 0) {
        *text++ = ':';
        text = panel_spell(text, time.numerals / scale % 100, 2);
    }
}
