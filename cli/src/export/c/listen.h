/* Listening to an appliance's bus. The rules are those of the crate's `Listener` and `Reader`.
 *
 * One interrupt, or several that cannot interrupt each other, may call panel_listen_sample,
 * panel_listen_transfer and panel_listen_lost. All else belongs to the main loop, which needs no
 * lock. */

#include "display.h"

/* How long digits must be lit to count. Define it before the #include to change it. */
#ifndef PANEL_SETTLE_MS
#define PANEL_SETTLE_MS 50
#endif

/* An ESP cannot run an interrupt from flash. Include its SDK's header before this one. */
#ifdef IRAM_ATTR
#define PANEL_ISR IRAM_ATTR
#else
#define PANEL_ISR
#endif

/* Whatever stays lit or dark for longer is not blinking. */
#define PANEL_LONGEST_PHASE_MS 1600
/* The dark phase of a fast blink could hide in this much time without a settled frame. */
#define PANEL_SHORTEST_PHASE_MS 100
/* A reading that the display has not confirmed for this long is dropped. */
#define PANEL_GIVE_UP_MS (3 * PANEL_LONGEST_PHASE_MS)
/* A step of a count of seconds is no shorter than this. */
#define PANEL_COUNT_STEP_MS 900
/* An LED counts as switched once its time in the new state exceeds its time in the old one by this
 * much. */
#define PANEL_SWITCH_MS 25

#define PANEL_HAS_ACK (PANEL_PROTOCOL != PANEL_THREE_WIRE && PANEL_PROTOCOL != PANEL_TM1640)
#define PANEL_IS_I2C (PANEL_PROTOCOL >= PANEL_TM1650)
#define PANEL_ACK_CLOCK 9
#define PANEL_WATCHED_LED_COUNT ((int)PANEL_ICON_COUNT + PANEL_LEDS_OF_BARS_COUNT)

typedef enum { PANEL_UNKNOWN, PANEL_OFF, PANEL_ON, PANEL_BLINKING } panel_state;

/* Transfers that were understood, that were another device's, and that were garbled. */
typedef struct {
    uint32_t accepted, foreign, damaged;
} panel_counts;

/* What the chip holds, as far as the transfers have shown it. */
typedef struct {
    panel_counts counts;
    /* Bit n is set while the byte at address n is certain. */
    uint16_t known;
    uint8_t ram[PANEL_RAM_BYTES], mode;
    bool has_mode, is_off, wakes_at_key, address_is_fixed, follows_write;
    panel_reply reply;
} panel_chip;

enum { PANEL_OUT_OF_STEP, PANEL_IDLE, PANEL_IN_TRANSFER };

/* The number of clocks is the only proof that a transfer was heard in step, so its bytes are held
 * back until it ends. */
typedef struct {
    /* `clocks` counts the rising edges in the latest byte. Between transfers, it is 1 if CLK has
     * risen since the stop. */
    uint8_t phase, clocks, shift, length;
    bool clk, dio, ack_ends_early;
    uint8_t bytes[17];
} panel_receiver;

/* A frame and a time: how long it has been lit, or how long ago it appeared. */
typedef struct {
    bool exists;
    uint32_t ms;
    uint8_t ram[PANEL_RAM_BYTES];
} panel_frame;

typedef struct {
    /* `latest` is the frame at the last update, `leader` the one that has had the most time
     * recently, and `settled` the last one that stayed for the settling time. */
    panel_frame latest, leader, settled;
    /* `shown` is the last settled frame that was not the dark phase of a blink. `dark_phase` is
     * that frame with parts of it dark. */
    panel_frame shown, dark_phase;
    /* `earlier` was replaced before it could be proven steady. `given` is the frame that the
     * field's value is read from. */
    panel_frame earlier, given;
    /* The time since the digits were last dark or unknown, or were another field's. */
    uint32_t calm_ms;
    /* The time since they were last another field's although this one's icons were lit. */
    uint32_t undisputed_ms;
    uint32_t unsettled_ms;
    bool is_unsettled, phase_hides_digits, is_blinking;
} panel_tracker;

typedef struct {
    /* Each is a panel_state: `seen` at the last update, `level` after debouncing, and `state` as it
     * is reported. */
    uint8_t seen, level, state;
    /* The switches that have not been reported: one is a change, two a flash, and three a blink. */
    uint8_t switches;
    uint32_t switching_ms, since_switch_ms, unknown_ms;
} panel_led_tracker;

typedef struct {
    panel_receiver receiver;
    volatile bool may_have_missed_stop, is_writing, has_written;
    volatile panel_chip chip;

    /* The main loop's copy of `chip`. */
    panel_chip heard;
    bool has_updated;
    uint32_t last_ms, silent_ms;
    panel_tracker fields[PANEL_AT_LEAST_ONE(PANEL_FIELD_COUNT)];
    panel_led_tracker leds[PANEL_AT_LEAST_ONE(PANEL_WATCHED_LED_COUNT)];
} panel_listener;

/* Call this before the interrupt is switched on. */
static inline void panel_listen_init(panel_listener *listener) {
    memset((void *)listener, 0, sizeof *listener);
}

/* ---- From transfers to what the chip holds ---- */

typedef enum { PANEL_ACCEPTED, PANEL_FOREIGN, PANEL_DAMAGED } panel_verdict;

typedef enum {
    PANEL_NO_COMMAND,
    PANEL_SETS_MODE,
    PANEL_SETS_ADDRESSING,
    PANEL_CONTROLS,
    PANEL_CONTROLS_BY_REGISTER,
    PANEL_WRITES,
    PANEL_READS_KEYS
} panel_command;

static inline panel_command PANEL_ISR panel_parse_command(uint8_t byte) {
    if (PANEL_IS_I2C) {
        int offset = byte - PANEL_ADDRESS_COMMAND(0);
        if (PANEL_PROTOCOL != PANEL_FD6551 && (byte & 0xF9) == 0x49) return PANEL_READS_KEYS;
        if ((PANEL_PROTOCOL == PANEL_TM1650 ? byte & 0xF9 : byte) == 0x48) {
            return PANEL_CONTROLS_BY_REGISTER;
        }
        bool is_digit = offset >= 0 && offset < 2 * PANEL_RAM_BYTES && offset % 2 == 0;
        return is_digit ? PANEL_WRITES : PANEL_NO_COMMAND;
    }
#ifdef PANEL_MODE_COMMAND
    if (byte <= 3) return PANEL_SETS_MODE;
#endif
    if (PANEL_PROTOCOL != PANEL_TM1640 && (byte & 0xCB) == 0x42) return PANEL_READS_KEYS;
    if ((byte & 0xCB) == 0x40) return PANEL_SETS_ADDRESSING;
    if ((byte & 0xC0) == 0x80) return PANEL_CONTROLS;
    return (byte & 0xF0) == 0xC0 ? PANEL_WRITES : PANEL_NO_COMMAND;
}

/* Hosts send a key read with its spare bits clear. A digit or a garbled write may have them set. */
static inline bool PANEL_ISR panel_is_plain_key_read(uint8_t byte) {
    return panel_parse_command(byte) == PANEL_READS_KEYS && (byte & 0x30) == 0;
}

static inline bool PANEL_ISR panel_increments(const volatile panel_chip *chip) {
    return PANEL_IS_I2C ? PANEL_PROTOCOL == PANEL_FD6551 : !chip->address_is_fixed;
}

/* Marks all of the RAM unknown, after a transfer that the chip may have heard and that could have
 * been anything. */
static inline panel_verdict PANEL_ISR panel_miss(volatile panel_chip *chip) {
    chip->known = 0;
    chip->address_is_fixed = false;
    return PANEL_DAMAGED;
}

static inline void PANEL_ISR panel_write(volatile panel_chip *chip, uint8_t command,
                                         const uint8_t *data, size_t length) {
    uint8_t address = (uint8_t)((command - PANEL_ADDRESS_COMMAND(0)) >> (PANEL_IS_I2C ? 1 : 0));
    uint16_t written = 0, bit = (uint16_t)(1U << address);
    for (; length > 0 && address < PANEL_RAM_BYTES; length--, bit = (uint16_t)(bit << 1)) {
        chip->ram[address++] = *data++;
        written |= bit;
    }
    chip->known = chip->known | written;
}

static inline void PANEL_ISR panel_take_reply(volatile panel_chip *chip, const uint8_t *data,
                                              size_t length) {
    /* A key read is a data command too, so it ends fixed addressing. */
    chip->address_is_fixed = false;
    if (chip->wakes_at_key && length == 1 && data[0] >= 0x44 && data[0] <= 0x5F &&
        data[0] != chip->reply.bytes[0]) {
        chip->wakes_at_key = false;
        chip->is_off = false;
    }
    if (length > PANEL_LONGEST_REPLY) length = PANEL_LONGEST_REPLY;
    for (size_t index = 0; index < length; index++) chip->reply.bytes[index] = data[index];
    if (length > 0) chip->reply.length = (uint8_t)length;
}

static inline panel_verdict PANEL_ISR panel_apply(volatile panel_chip *chip, uint8_t first,
                                                  const uint8_t *data, size_t length) {
    panel_command command = panel_parse_command(first);
    /* A glitch on STB splits a write, and a digit then stands where a command should. */
    bool may_be_split = PANEL_PROTOCOL == PANEL_THREE_WIRE && chip->follows_write;
    chip->follows_write = command == PANEL_WRITES;
    if (command == PANEL_NO_COMMAND) return may_be_split ? panel_miss(chip) : PANEL_FOREIGN;

    if (command == PANEL_READS_KEYS) {
        if (may_be_split && !panel_is_plain_key_read(first)) return panel_miss(chip);
        panel_take_reply(chip, data, length);
    } else if (command == PANEL_WRITES && (length <= 1 || panel_increments(chip))) {
        panel_write(chip, first, data, length);
    } else if (command == PANEL_CONTROLS_BY_REGISTER && length == 1) {
        int standby = PANEL_PROTOCOL == PANEL_TM1650  ? 0x04
                      : PANEL_PROTOCOL == PANEL_FD655 ? 0x80
                                                      : 0;
        chip->is_off = (data[0] & (standby | 1)) != 1;
        chip->wakes_at_key = PANEL_PROTOCOL == PANEL_TM1650 && (data[0] & 0x05) == 0x05;
    } else if (length > 0) {
        return panel_miss(chip);
    } else if (command == PANEL_SETS_ADDRESSING) {
        chip->address_is_fixed = (first & 0x04) != 0;
    } else if (command == PANEL_CONTROLS) {
        chip->is_off = (first & 0x08) == 0;
    } else if (command == PANEL_SETS_MODE) {
        /* A change of mode turns the display off, and may lose the RAM. */
        if (chip->has_mode && chip->mode != first) {
            chip->is_off = true;
            chip->known = 0;
        }
        chip->has_mode = true;
        chip->mode = first;
    }
    return PANEL_ACCEPTED;
}

/* Handles a transfer with the wrong number of clocks. A key read leaves the RAM alone, unless it is
 * so long that it may have swallowed the next write. */
static inline panel_verdict PANEL_ISR panel_reject(volatile panel_chip *chip, const uint8_t *bytes,
                                                   size_t length) {
    size_t longest_read = PANEL_PROTOCOL == PANEL_THREE_WIRE ? 1 + PANEL_LONGEST_REPLY : 2;
    if (length == 0 || length > longest_read || !panel_is_plain_key_read(bytes[0])) {
        return panel_miss(chip);
    }
    chip->address_is_fixed = false;
    chip->follows_write = false;
    return PANEL_DAMAGED;
}

static inline void PANEL_ISR panel_hear(panel_listener *listener, const uint8_t *bytes,
                                        size_t length, bool is_whole) {
    volatile panel_chip *chip = &listener->chip;
    listener->is_writing = true;
    panel_verdict verdict = is_whole && length > 0
                                ? panel_apply(chip, bytes[0], bytes + 1, length - 1)
                                : panel_reject(chip, bytes, length);
    if (verdict == PANEL_ACCEPTED) chip->counts.accepted = chip->counts.accepted + 1;
    if (verdict == PANEL_FOREIGN) chip->counts.foreign = chip->counts.foreign + 1;
    if (verdict == PANEL_DAMAGED) chip->counts.damaged = chip->counts.damaged + 1;
    listener->has_written = true;
    listener->is_writing = false;
}

/* Takes one whole transfer from a peripheral, in place of samples: the command, and then the data
 * or the chip's reply, as the datasheet writes them. */
static inline void PANEL_ISR panel_listen_transfer(panel_listener *listener, const uint8_t *bytes,
                                                   size_t length) {
    if (length > 0) panel_hear(listener, bytes, length, true);
}

/* Tells it that samples or a transfer have been lost, or that a transfer ended within a byte. */
static inline void PANEL_ISR panel_listen_lost(panel_listener *listener) {
    listener->receiver.phase = PANEL_OUT_OF_STEP;
    listener->receiver.clk = false;
    listener->may_have_missed_stop = false;
    panel_hear(listener, listener->receiver.bytes, 0, false);
}

/* ---- From levels to transfers ---- */

typedef enum { PANEL_NOTHING_ENDS, PANEL_ENDS_WHOLE, PANEL_ENDS_DAMAGED } panel_event;

static inline void PANEL_ISR panel_clock_in(panel_receiver *bus, bool dio) {
    uint8_t last_clock = PANEL_HAS_ACK ? PANEL_ACK_CLOCK : 8;
    bus->clocks = (uint8_t)(bus->clocks < last_clock ? bus->clocks + 1 : 1);
    bus->shift =
        (uint8_t)(PANEL_IS_I2C ? bus->shift << 1 | dio : bus->shift >> 1 | (dio ? 0x80 : 0));
    if (bus->clocks == 8 && bus->length < sizeof bus->bytes) bus->bytes[bus->length++] = bus->shift;
}

static inline panel_event PANEL_ISR panel_sample_three_wires(panel_receiver *bus, bool stb,
                                                             bool clk, bool dio) {
    bool clk_rose = clk && !bus->clk;
    bus->clk = clk;
    if (!stb && bus->phase == PANEL_IDLE) {
        bus->phase = PANEL_IN_TRANSFER;
        bus->clocks = bus->length = 0;
    }
    bool is_busy = bus->phase == PANEL_IN_TRANSFER;
    /* An edge that comes together with STB's counts only if it completes a byte. */
    if (clk_rose && is_busy && (!stb || bus->clocks == 7)) panel_clock_in(bus, dio);
    if (!stb) return PANEL_NOTHING_ENDS;
    bus->phase = PANEL_IDLE;
    if (!is_busy || bus->clocks == 0) return PANEL_NOTHING_ENDS;
    return bus->clocks == 8 ? PANEL_ENDS_WHOLE : PANEL_ENDS_DAMAGED;
}

/* A start ends a transfer just as a stop does. Either has one rising edge of its own. */
static inline panel_event PANEL_ISR panel_start_or_stop(panel_receiver *bus, uint8_t next_phase) {
    bool was_busy = bus->phase == PANEL_IN_TRANSFER;
    uint8_t clocks = bus->clocks;
    bus->phase = next_phase;
    bus->clocks = 0;
    /* If a clock was missed, what seemed an early end of the ACK was the stop. */
    if (clocks == PANEL_ACK_CLOCK) bus->ack_ends_early = false;
    if (!was_busy || clocks == 0 || (clocks == 1 && bus->length == 0)) return PANEL_NOTHING_ENDS;
    return clocks == 1 ? PANEL_ENDS_WHOLE : PANEL_ENDS_DAMAGED;
}

/* A clock between transfers shows that a start was missed. But some hosts send a spare stop, and
 * DIO stays high in the clocks for a chip that shares only CLK. */
static inline panel_event PANEL_ISR panel_stray_clock(panel_receiver *bus, bool dio) {
    bool is_spare_stop = bus->clocks == 0 && !bus->ack_ends_early;
    bus->clocks = 1;
    if (bus->phase != PANEL_IDLE || is_spare_stop || dio) return PANEL_NOTHING_ENDS;
    bus->phase = PANEL_OUT_OF_STEP;
    bus->length = 0;
    return PANEL_ENDS_DAMAGED;
}

/* Whether the transfer has all the bytes that its command takes. */
static inline bool PANEL_ISR panel_is_complete(const panel_listener *listener) {
    const panel_receiver *bus = &listener->receiver;
    panel_command command = bus->length > 0 ? panel_parse_command(bus->bytes[0]) : PANEL_NO_COMMAND;
    if (command == PANEL_WRITES && panel_increments(&listener->chip)) return false;
    return command >= PANEL_CONTROLS_BY_REGISTER ? bus->length == 2 : command != PANEL_NO_COMMAND;
}

static inline panel_event PANEL_ISR panel_sample_two_wires(panel_listener *listener, bool clk,
                                                           bool dio) {
    panel_receiver *bus = &listener->receiver;
    bool clk_was = bus->clk, dio_rose = dio && !bus->dio, dio_fell = !dio && bus->dio;
    bool is_busy = bus->phase == PANEL_IN_TRANSFER;
    bus->clk = clk;
    bus->dio = dio;
    if (clk && !clk_was) {
        if (!is_busy) return panel_stray_clock(bus, dio);
        if (bus->clocks == 0) bus->length = 0;
        panel_clock_in(bus, dio);
        /* Both lines rising together after whole bytes is a quick stop, or else a 1. */
        if (dio_rose && bus->clocks == 1 && !bus->ack_ends_early && panel_is_complete(listener)) {
            return panel_start_or_stop(bus, PANEL_IDLE);
        }
    }
    if (clk && dio_rose && is_busy && bus->clocks == PANEL_ACK_CLOCK) {
        /* Some chips end their ACK while CLK is still high. */
        bus->ack_ends_early = true;
    } else if (clk && clk_was && dio_rose) {
        return panel_start_or_stop(bus, PANEL_IDLE);
    } else if (clk_was && dio_fell) {
        /* Both lines falling together is a quick start, unless it could be a bit. */
        bool may_be_quick = bus->phase == PANEL_IDLE || (!is_busy && PANEL_HAS_ACK);
        if (clk || may_be_quick) return panel_start_or_stop(bus, PANEL_IN_TRANSFER);
    }
    return PANEL_NOTHING_ENDS;
}

/* Takes the levels of the lines, read at one instant. Call it once at the start, and then after
 * each change. Two-wire chips ignore `stb`, and three-wire chips need no call for a change of DIO.
 */
static inline void PANEL_ISR panel_listen_sample(panel_listener *listener, bool stb, bool clk,
                                                 bool dio) {
    panel_receiver *bus = &listener->receiver;
    panel_event event;
    if (PANEL_PROTOCOL == PANEL_THREE_WIRE) {
        event = panel_sample_three_wires(bus, stb, clk, dio);
    } else {
        event = panel_sample_two_wires(listener, clk, dio);
        listener->may_have_missed_stop = clk && dio && bus->phase == PANEL_IN_TRANSFER &&
                                         (bus->clocks == 1 || bus->clocks == PANEL_ACK_CLOCK);
    }
    if (event != PANEL_NOTHING_ENDS) {
        panel_hear(listener, bus->bytes, bus->length, event == PANEL_ENDS_WHOLE);
    }
}

/* ---- From frames to a field's value ----
 *
 * The first phase of a blink looks just like a steady value, and a time whose colon is dark just
 * like a number. So where it matters, a frame is given out only once it is proven: as blinking when
 * it comes back after a dark phase, and as steady when the longest phase has passed without one. */

static inline uint32_t panel_plus(uint32_t ms, uint32_t more) {
    return ms > UINT32_MAX - more ? UINT32_MAX : ms + more;
}

static inline uint32_t panel_minus(uint32_t ms, uint32_t less) {
    return ms > less ? ms - less : 0;
}

static inline bool panel_is_same(const panel_frame *one, const panel_frame *other) {
    return memcmp(one->ram, other->ram, PANEL_RAM_BYTES) == 0;
}

static inline bool panel_has_all(const uint8_t *ram, const uint8_t *leds) {
    for (int byte = 0; byte < PANEL_RAM_BYTES; byte++) {
        if ((leds[byte] & ~ram[byte]) != 0) return false;
    }
    return true;
}

static inline bool panel_has_any(const uint8_t *ram, const uint8_t *leds) {
    for (int byte = 0; byte < PANEL_RAM_BYTES; byte++) {
        if ((leds[byte] & ram[byte]) != 0) return true;
    }
    return false;
}

static inline bool panel_has_icon_beyond(const panel_field *field, const panel_field *other) {
    return !panel_has_all(other->icons, field->icons);
}

/* Whether `text` is a text on more digits than the number or the time `part`, which it overlaps. */
static inline bool panel_encloses(const panel_field *text, const panel_field *part) {
    return text->kind == PANEL_TEXT && part->kind != PANEL_TEXT &&
           panel_has_any(text->leds, part->leds) && !panel_has_all(part->leds, text->leds);
}

/* Whether a lit colon makes the digits a time. A dot could be a decimal point. */
static inline bool panel_has_lit_colon(const panel_field *field, const uint8_t *ram) {
    return panel_has_any(ram, field->marks) && panel_parse_time(ram, field).is_marked &&
           !panel_parse_number(ram, field->digits).is_valid;
}

/* Whether the numerals of `field` belong to `other`, which has some of its digits. */
static inline bool panel_takes(const panel_field *other, const panel_field *field,
                               const uint8_t *ram) {
    if (other->kind == PANEL_TEXT)
        return panel_encloses(other, field) && panel_shows_code(ram, other->digits);
    bool says_own = panel_has_icon_beyond(field, other),
         says_other = panel_has_icon_beyond(other, field);
    if (other->kind == PANEL_NUMBER) {
        if (field->kind != PANEL_TIME || !says_other) return false;
        /* Without a colon, only an icon tells 12.30 from 12:30, or 200 from 2:00. */
        if (!says_own) return field->colons == 0;
        /* Both icons are lit, so only a colon or a dot can decide. */
        panel_time own = panel_parse_time(ram, field);
        return own.is_valid && !own.is_marked;
    }
    if (field->kind != PANEL_NUMBER) return false;
    panel_time time = panel_parse_time(ram, other);
    if (time.is_marked) return says_other || !says_own || panel_has_lit_colon(other, ram);
    return time.is_valid && says_other && !says_own;
}

/* Whether a field's numerals are not its own, because they are a part of an error code, a time
 * where it reads a number, or a number where it reads a time. */
static inline bool panel_is_taken(const panel_field *field, const uint8_t *ram) {
    for (int index = 0; index < PANEL_FIELD_COUNT; index++) {
        panel_field other = PANEL_FIELDS[index];
        if (panel_has_any(other.leds, field->leds) && panel_has_all(ram, other.icons) &&
            panel_takes(&other, field, ram))
            return true;
    }
    return field->kind == PANEL_NUMBER && panel_has_lit_colon(field, ram);
}

/* Whether the numerals of a number could be those of a time whose colon is dark for now. */
static inline bool panel_may_be_time(const panel_tracker *tracker, const panel_field *field,
                                     const uint8_t *ram) {
    if (field->kind != PANEL_NUMBER || !panel_has_all(tracker->shown.ram, field->icons))
        return false;
    if (!field->shares_digits_with_time) return field->colons > 0;
    for (int index = 0; index < PANEL_FIELD_COUNT; index++) {
        panel_field time = PANEL_FIELDS[index];
        if (time.kind != PANEL_TIME || !panel_has_any(time.leds, field->leds)) continue;
        if (!panel_has_icon_beyond(field, &time) ||
            (panel_has_all(ram, time.icons) &&
             (time.colons > 0 || panel_has_icon_beyond(&time, field))))
            return true;
    }
    /* A time may just have been shown, with an icon that blinks. */
    return tracker->undisputed_ms <= PANEL_LONGEST_PHASE_MS;
}

/* Whether a text has only a number or a time of another field, with its unit. */
static inline bool panel_is_value_and_unit(const panel_field *field, const uint8_t *ram,
                                           const char *text) {
    for (int index = 0; index < PANEL_FIELD_COUNT; index++) {
        panel_field part = PANEL_FIELDS[index];
        if (panel_encloses(field, &part))
            return !panel_shows_code(ram, field->digits) && strpbrk(text, "0123456789") != NULL;
    }
    return false;
}

static inline bool panel_is_time(const panel_field *field, panel_time time) {
    return time.is_valid && (time.is_marked || !field->needs_marks);
}

/* Whether a time field shows numerals without a colon. That is either a time that changed while its
 * colon was dark, or a number. */
static inline bool panel_lacks_colon(const panel_tracker *tracker, const panel_field *field) {
    if (field->kind != PANEL_TIME) return false;
    panel_time time = panel_parse_time(tracker->shown.ram, field);
    return time.is_valid && !panel_is_time(field, time);
}

/* Makes `lit` the frame that the value is read from. `given.ms` is the time since it was last
 * seen. */
static inline void panel_give(panel_tracker *tracker, const panel_frame *lit, bool is_blinking) {
    tracker->given = *lit;
    tracker->given.ms = 0;
    tracker->is_blinking = is_blinking;
}

typedef enum { PANEL_NO_DARK_PHASE, PANEL_HIDES_MARKS, PANEL_HIDES_DIGITS } panel_hidden;

/* Whether `lit` is `shown` with whole digits dark, or with only dots, colons or icons dark. */
static inline panel_hidden panel_compare(const panel_field *field, const panel_frame *shown,
                                         const panel_frame *lit) {
    if (panel_is_same(lit, shown) || !panel_has_all(shown->ram, lit->ram))
        return PANEL_NO_DARK_PHASE;
    panel_hidden hidden = PANEL_HIDES_MARKS;
    for (int digit = field->digits.first; digit < field->digits.end; digit++) {
        uint32_t strokes = panel_get_glyph(lit->ram, digit) & PANEL_STROKES;
        if (strokes == (panel_get_glyph(shown->ram, digit) & PANEL_STROKES)) continue;
        if (strokes != 0) return PANEL_NO_DARK_PHASE;
        hidden = PANEL_HIDES_DIGITS;
    }
    return hidden;
}

static inline bool panel_have_same_dark_digits(const panel_field *field, const uint8_t *one,
                                               const uint8_t *other) {
    for (int digit = field->digits.first; digit < field->digits.end; digit++) {
        bool is_dark = (panel_get_glyph(one, digit) & PANEL_STROKES) == 0;
        if (is_dark != ((panel_get_glyph(other, digit) & PANEL_STROKES) == 0)) return false;
    }
    return true;
}

/* Whether `lit` has none of the dots and colons of `shown`, and has counted on by one. The icons
 * must be the same. */
static inline bool panel_loses_marks_in_a_step(const panel_field *field, const uint8_t *shown,
                                               const uint8_t *lit) {
    if (!panel_has_any(shown, field->marks) || panel_has_any(lit, field->marks)) return false;
    uint8_t bare[PANEL_RAM_BYTES];
    for (int byte = 0; byte < PANEL_RAM_BYTES; byte++) {
        if (((shown[byte] ^ lit[byte]) & field->icons[byte]) != 0) return false;
        bare[byte] = (uint8_t)(shown[byte] & ~field->marks[byte]);
    }
    panel_number from = panel_parse_number(bare, field->digits),
                 to = panel_parse_number(lit, field->digits);
    uint32_t step = (uint32_t)from.value - (uint32_t)to.value;
    if (from.value < to.value) step = -step;
    /* The numerals of 9:59 and 10:00 are 41 apart. */
    return from.is_valid && to.is_valid && (step == 1 || (step == 41 && field->kind == PANEL_TIME));
}

/* Takes a frame that is no dark phase. */
static inline void panel_show(panel_tracker *tracker, const panel_field *field,
                              const panel_frame *lit) {
    panel_frame *shown = &tracker->shown;
    bool follows_gap = tracker->dark_phase.exists && tracker->phase_hides_digits;
    tracker->dark_phase.exists = false;
    if (follows_gap) tracker->calm_ms = lit->ms;
    if (!panel_is_same(lit, shown)) {
        /* If it came soon after a dark phase, it may have been the last phase of a blink. */
        bool came_calmly = panel_minus(tracker->calm_ms, shown->ms) > PANEL_LONGEST_PHASE_MS;
        /* Nor does a value that a held key steps through count, since that stops the blinking. */
        bool stayed = field->blinking == PANEL_STEADY_OR_BLINKING ||
                      panel_minus(shown->ms, lit->ms) >= PANEL_COUNT_STEP_MS;
        if (came_calmly && stayed && !tracker->earlier.exists &&
            !panel_is_same(shown, &tracker->given) && !panel_lacks_colon(tracker, field)) {
            tracker->earlier = *shown;
            tracker->earlier.exists = true;
        }
        *shown = *lit;
    } else if (follows_gap) {
        if (panel_minus(shown->ms, tracker->dark_phase.ms) <= PANEL_LONGEST_PHASE_MS) {
            panel_give(tracker, shown, true);
        }
        *shown = *lit;
    }
}

/* Whether `lit` is the time that is shown, or the next, with its colon dark. */
static inline bool panel_is_dark_colon(const panel_field *field, const panel_frame *shown,
                                       const panel_frame *lit) {
    return field->kind == PANEL_TIME && lit->exists &&
           (panel_compare(field, shown, lit) == PANEL_HIDES_MARKS ||
            panel_loses_marks_in_a_step(field, shown->ram, lit->ram));
}

/* `frame` with the dots and colons of `other`. */
static inline panel_frame panel_with_marks(const panel_field *field, const panel_frame *frame,
                                           const panel_frame *other) {
    panel_frame marked = *frame;
    for (int byte = 0; byte < PANEL_RAM_BYTES; byte++)
        marked.ram[byte] |= other->ram[byte] & field->marks[byte];
    return marked;
}

static inline void panel_begin_dark_phase(panel_tracker *tracker, const panel_frame *lit,
                                          panel_hidden hidden) {
    tracker->dark_phase = *lit;
    tracker->phase_hides_digits = hidden == PANEL_HIDES_DIGITS;
    if (tracker->phase_hides_digits) tracker->earlier.exists = false;
}

/* Takes a frame with other numerals, which may have come in the dark phase of a blink. */
static inline void panel_take_change(panel_tracker *tracker, const panel_field *field,
                                     const panel_frame *lit) {
    panel_frame *phase = &tracker->dark_phase;
    panel_frame marked_phase = panel_with_marks(field, phase, &tracker->shown);
    bool is_number = field->kind == PANEL_NUMBER;
    bool goes_on =
        tracker->phase_hides_digits
            ? tracker->is_blinking && panel_have_same_dark_digits(field, phase->ram, lit->ram)
            : is_number && panel_loses_marks_in_a_step(field, marked_phase.ram, lit->ram);
    bool is_step = panel_loses_marks_in_a_step(field, tracker->shown.ram, lit->ram);
    if (phase->exists && goes_on) {
        memcpy(phase->ram, lit->ram, PANEL_RAM_BYTES);
    } else if (is_step && field->kind == PANEL_TIME) {
        panel_frame marked = panel_with_marks(field, lit, &tracker->shown);
        panel_show(tracker, field, &marked);
        panel_begin_dark_phase(tracker, lit, PANEL_HIDES_MARKS);
    } else if (is_step && is_number && !phase->exists) {
        /* Only waiting tells whether 2.5 has become 24, or 2.4 with a dot that blinks. */
        panel_begin_dark_phase(tracker, lit, PANEL_HIDES_MARKS);
    } else {
        panel_show(tracker, field, lit);
    }
}

/* Takes a frame that has just settled. */
static inline void panel_take(panel_tracker *tracker, const panel_field *field,
                              const panel_frame *lit) {
    panel_hidden hidden = panel_compare(field, &tracker->shown, lit);
    bool follows_gap = tracker->dark_phase.exists && tracker->phase_hides_digits;
    if (hidden == PANEL_NO_DARK_PHASE) {
        panel_take_change(tracker, field, lit);
    } else if (hidden == PANEL_HIDES_MARKS && follows_gap &&
               tracker->shown.ms > 2 * PANEL_LONGEST_PHASE_MS &&
               field->blinking != PANEL_STEADY_OR_BLINKING) {
        /* The digits blink, but a dot or an icon that was lit before does not come back. */
        panel_show(tracker, field, lit);
    } else {
        panel_begin_dark_phase(tracker, lit, hidden);
    }
}

/* Updates the field's value, if a frame has been proven by now. */
static inline void panel_prove(panel_tracker *tracker, const panel_field *field, bool may_be_time) {
    panel_frame *shown = &tracker->shown, *earlier = &tracker->earlier;
    if (tracker->dark_phase.exists && tracker->dark_phase.ms > PANEL_LONGEST_PHASE_MS) {
        *shown = tracker->dark_phase;
        tracker->dark_phase.exists = false;
    }
    if (tracker->dark_phase.exists && tracker->phase_hides_digits) return;
    bool is_new = !panel_is_same(shown, &tracker->given);
    bool asks_for_blinking = field->blinking != PANEL_STEADY_OR_BLINKING;
    /* A key that changes a blinking value may start its lit phase again. */
    uint32_t phases = asks_for_blinking && field->shares_digits_with_blinking ? 2 : 1;
    if (earlier->exists && earlier->ms > phases * PANEL_LONGEST_PHASE_MS) {
        earlier->exists = false;
        panel_give(tracker, earlier, false);
    } else if (shown->ms > PANEL_LONGEST_PHASE_MS ||
               (is_new && !asks_for_blinking && !may_be_time &&
                !panel_lacks_colon(tracker, field))) {
        earlier->exists = false;
        panel_give(tracker, shown, false);
    } else if (!is_new) {
        tracker->given.ms = 0;
    }
}

/* Whether `lit` has just settled. A frame need not be lit without a break: it also settles once it
 * has been lit for `settle_ms` longer than other frames. That allows for an appliance that clears
 * the display before each refresh. */
static inline bool panel_settle(panel_tracker *tracker, const panel_frame *lit, uint32_t step_ms,
                                uint32_t settle_ms) {
    panel_frame *latest = &tracker->latest, *leader = &tracker->leader;
    if (!lit->exists || !latest->exists || !panel_is_same(lit, latest)) {
        *latest = *lit;
        step_ms = 0;
    }
    if (!lit->exists) return false;
    latest->ms = panel_plus(latest->ms, step_ms);
    bool leads = leader->exists && panel_is_same(lit, leader);
    if (leads) {
        leader->ms = panel_plus(leader->ms, step_ms);
    } else if (step_ms > leader->ms) {
        uint32_t lead_ms = panel_minus(step_ms, leader->ms);
        *leader = *lit;
        leader->ms = lead_ms;
        leads = true;
    } else {
        leader->ms = panel_minus(leader->ms, step_ms);
    }
    if (latest->ms < settle_ms && !(leads && leader->ms >= settle_ms)) return false;
    leader->ms = 0;
    bool is_new = !tracker->settled.exists || !panel_is_same(lit, &tracker->settled);
    tracker->settled = *lit;
    return is_new;
}

static inline void panel_track_field(panel_tracker *tracker, const panel_field *field,
                                     const uint8_t *ram, const uint8_t *in_doubt,
                                     uint32_t step_ms) {
    uint32_t *timers[] = {&tracker->shown.ms,    &tracker->dark_phase.ms, &tracker->earlier.ms,
                          &tracker->given.ms,    &tracker->calm_ms,       &tracker->undisputed_ms,
                          &tracker->unsettled_ms};
    for (size_t index = 0; index < sizeof timers / sizeof *timers; index++) {
        *timers[index] = panel_plus(*timers[index], step_ms);
    }
    panel_frame lit = {false, 0, {0}};
    lit.exists = !panel_has_any(in_doubt, field->leds) && !panel_has_any(in_doubt, field->icons);
    for (int byte = 0; byte < PANEL_RAM_BYTES; byte++) {
        lit.ram[byte] = ram[byte] & (field->leds[byte] | field->icons[byte]);
    }
    bool is_taken =
        panel_is_taken(field, ram) && !panel_is_dark_colon(field, &tracker->shown, &lit);
    /* Dashes give no value. While its icon is dark, the field may be in a dark phase, and so keeps
     * its value. */
    bool has_dashes = is_taken && panel_has_all(ram, field->icons);
    for (int digit = field->digits.first; has_dashes && digit < field->digits.end; digit++) {
        panel_set_glyph(lit.ram, digit, PANEL_FONT['-' - ' ']);
    }

    /* A fast blink may be dark for less than the settling time, and must not pass for steady. */
    bool is_gap = panel_compare(field, &tracker->shown, &lit) == PANEL_HIDES_DIGITS;
    uint32_t settle_ms = is_gap ? PANEL_SETTLE_MS / 5 * 2 : PANEL_SETTLE_MS;
    bool has_just_settled = panel_settle(tracker, &lit, step_ms, settle_ms);
    bool is_settled =
        lit.exists && tracker->settled.exists && panel_is_same(&lit, &tracker->settled);
    lit.ms = tracker->latest.ms;
    if (!tracker->is_unsettled) tracker->unsettled_ms = 0;
    if (is_settled && panel_minus(tracker->unsettled_ms, lit.ms) >= PANEL_SHORTEST_PHASE_MS) {
        /* A whole dark phase may have gone unseen. */
        tracker->earlier.exists = false;
        tracker->calm_ms = tracker->shown.ms = lit.ms;
    }
    tracker->is_unsettled = !is_settled;
    if (has_just_settled) panel_take(tracker, field, &lit);
    if (is_settled) {
        if (is_taken) {
            tracker->earlier.exists = false;
            tracker->calm_ms = 0;
        }
        if (has_dashes) tracker->undisputed_ms = 0;
        panel_prove(tracker, field, !has_dashes && panel_may_be_time(tracker, field, ram));
    }
    if (tracker->given.ms > PANEL_GIVE_UP_MS) {
        memset(lit.ram, 0, sizeof lit.ram);
        panel_give(tracker, &lit, false);
    }
}

/* ---- From an LED to on, off or blinking ---- */

static inline void panel_track_led(panel_led_tracker *led, panel_state seen, uint32_t step_ms) {
    /* It may have blinked while it was unknown, so that time proves nothing. */
    if (seen != PANEL_UNKNOWN) led->since_switch_ms = panel_plus(led->since_switch_ms, step_ms);
    led->unknown_ms = seen == PANEL_UNKNOWN ? panel_plus(led->unknown_ms, step_ms) : 0;
    /* Time counts only between two updates that see the LED in the same state. */
    if (led->seen != seen) step_ms = 0;
    led->seen = (uint8_t)seen;
    if (seen == PANEL_UNKNOWN) {
        if (led->unknown_ms > PANEL_GIVE_UP_MS) {
            led->level = led->state = PANEL_UNKNOWN;
            led->switches = 0;
        }
        return;
    }
    if (led->level == seen) {
        led->switching_ms = panel_minus(led->switching_ms, step_ms);
    } else {
        led->switching_ms = panel_plus(led->switching_ms, step_ms);
        if (led->switching_ms < PANEL_SWITCH_MS) return;
        led->level = (uint8_t)seen;
        led->since_switch_ms = led->switching_ms;
        led->switching_ms = 0;
        if (led->switches < 3) led->switches++;
    }
    if (led->switches == 3 && led->state != PANEL_BLINKING) {
        led->state = PANEL_BLINKING;
    } else if (led->since_switch_ms > PANEL_LONGEST_PHASE_MS && led->switches == 2) {
        /* One flash. This reports its start, and the next update its end. */
        led->switches = 1;
        led->state = seen == PANEL_ON ? PANEL_OFF : PANEL_ON;
    } else if (led->since_switch_ms > PANEL_LONGEST_PHASE_MS) {
        led->switches = 0;
        led->state = (uint8_t)seen;
    }
}

/* ---- For the main loop ---- */

/* Copies `chip` for the main loop. It starts again if a transfer ended during the copy, on this
 * core or another. */
static inline void panel_copy_chip(panel_listener *listener) {
    const volatile uint8_t *from = (const volatile uint8_t *)&listener->chip;
    uint8_t *to = (uint8_t *)&listener->heard;
    do {
        listener->has_written = false;
        for (size_t index = 0; index < sizeof listener->heard; index++) to[index] = from[index];
    } while (listener->is_writing || listener->has_written);
}

static inline bool panel_is_scanned(const panel_chip *chip, int address) {
#ifdef PANEL_MODE_COMMAND
    /* If the mode is not the wiring's, use the family's rule that mode n scans 4 + n grids. */
    if (chip->has_mode && chip->mode != PANEL_MODE_COMMAND && address / 2 >= 4 + chip->mode) {
        return false;
    }
#else
    (void)address;
#endif
    return !chip->is_off;
}

/* Looks at what has been heard by `now_ms`, which may wrap. Call it every 20 ms or sooner. */
static inline void panel_listen_update(panel_listener *listener, uint32_t now_ms) {
    uint32_t step_ms = now_ms - listener->last_ms;
    /* A clock that was set back has taken no time. */
    if (!listener->has_updated || step_ms > UINT32_MAX / 2) step_ms = 0;
    listener->has_updated = true;
    listener->last_ms = now_ms;

    const panel_chip *chip = &listener->heard;
    uint32_t accepted = chip->counts.accepted;
    panel_copy_chip(listener);
    listener->silent_ms =
        chip->counts.accepted == accepted ? panel_plus(listener->silent_ms, step_ms) : 0;

    uint8_t lit[PANEL_RAM_BYTES], in_doubt[PANEL_RAM_BYTES];
    uint16_t known = listener->may_have_missed_stop ? 0 : chip->known;
    for (int address = 0; address < PANEL_RAM_BYTES; address++) {
        lit[address] = panel_is_scanned(chip, address) ? chip->ram[address] : 0;
        in_doubt[address] = chip->is_off || (known >> address & 1) != 0 ? 0 : 0xFF;
    }
    for (int index = 0; index < PANEL_FIELD_COUNT; index++) {
        panel_field field = PANEL_FIELDS[index];
        panel_track_field(&listener->fields[index], &field, lit, in_doubt, step_ms);
    }
    for (int index = 0; index < PANEL_WATCHED_LED_COUNT; index++) {
        int of_bars = index - PANEL_ICON_COUNT;
        panel_led led = of_bars < 0 ? PANEL_ICONS[index] : PANEL_LEDS_OF_BARS[of_bars];
        panel_state seen = panel_get_led(lit, led) ? PANEL_ON : PANEL_OFF;
        panel_track_led(&listener->leds[index], panel_get_led(in_doubt, led) ? PANEL_UNKNOWN : seen,
                        step_ms);
    }
}

/* The frame that has a field's value, or NULL while its digits show something else. */
static inline const uint8_t *panel_given(const panel_tracker *tracker, const panel_field *field) {
    const uint8_t *ram = tracker->given.ram;
    bool is_unwanted =
        field->blinking == (tracker->is_blinking ? PANEL_ONLY_STEADY : PANEL_ONLY_BLINKING);
    return !is_unwanted && panel_has_all(ram, field->icons) && panel_has_any(ram, field->leds)
               ? ram
               : NULL;
}

/* Whether a number field has a value. 74.5 is 745 with one decimal. */
static inline bool panel_read_field(const panel_listener *listener, int index, int32_t *value,
                                    uint8_t *decimals) {
    panel_field field = PANEL_FIELDS[index];
    const uint8_t *ram = panel_given(&listener->fields[index], &field);
    if (ram == NULL || field.kind != PANEL_NUMBER) return false;
    panel_number number = panel_parse_number(ram, field.digits);
    if (!number.is_valid) return false;
    *value = number.value;
    *decimals = number.decimals;
    return true;
}

/* Whether a field of any kind has a value. `text` needs PANEL_TEXT_BYTES, and is empty if not. */
static inline bool panel_read_field_text(const panel_listener *listener, int index, char *text) {
    panel_field field = PANEL_FIELDS[index];
    const uint8_t *ram = panel_given(&listener->fields[index], &field);
    *text = '\0';
    if (ram == NULL) return false;
    if (field.kind == PANEL_NUMBER) {
        int32_t value;
        uint8_t decimals;
        if (panel_read_field(listener, index, &value, &decimals)) {
            panel_spell_number(text, value, decimals);
        }
    } else if (field.kind == PANEL_TIME) {
        panel_time time = panel_parse_time(ram, &field);
        if (panel_is_time(&field, time)) panel_spell_time(text, time);
    } else if (!(field.shares_digits_with_time && panel_parse_time(ram, &field).is_valid) &&
               !(field.shares_digits_with_number &&
                 panel_parse_number(ram, field.digits).is_valid)) {
        while (panel_get_glyph(ram, field.digits.first) == 0) field.digits.first++;
        while (panel_get_glyph(ram, field.digits.end - 1) == 0) field.digits.end--;
        panel_read_range(ram, field.digits, text);
        if (panel_is_value_and_unit(&field, ram, text)) *text = '\0';
    }
    return *text != '\0';
}

/* Whether a field's digits blink. */
static inline bool panel_is_blinking(const panel_listener *listener, int field) {
    return listener->fields[field].is_blinking;
}

static inline panel_state panel_read_icon(const panel_listener *listener, int icon) {
    return (panel_state)listener->leds[icon].state;
}

/* Whether a bar's level is known. That is how many of its LEDs are on or blinking. */
static inline bool panel_read_bar(const panel_listener *listener, int bar, uint8_t *level) {
    uint8_t count = 0;
    for (int index = PANEL_BARS[bar].first; index < PANEL_BARS[bar].end; index++) {
        panel_state state = panel_read_icon(listener, PANEL_ICON_COUNT + index);
        if (state == PANEL_UNKNOWN) return false;
        if (state != PANEL_OFF) count++;
    }
    *level = count;
    return true;
}

/* Whether a reply has `key` down. A host may read only the first bytes, so the length is
 * checked. */
static inline bool panel_reply_has(const panel_reply *reply, panel_key key) {
    return reply->length > key.byte && reply->length >= key.code.length &&
           panel_is_pressed(reply->bytes, key);
}

/* Whether a key was down in the last reply. */
static inline bool panel_read_key(const panel_listener *listener, int index) {
    const panel_reply *reply = &listener->heard.reply, idle = PANEL_IDLE_REPLY;
    panel_key key = PANEL_KEYS[index];
    if (!panel_reply_has(reply, key)) return false;
    if (key.code.length > 0) return true;

    /* Where some keys are codes, a reply's bits mean nothing unless they are all named keys'. */
    uint8_t named[PANEL_LONGEST_REPLY] = {0};
    for (int other = 0; other < PANEL_KEY_COUNT; other++) {
        panel_key known = PANEL_KEYS[other];
        if (known.code.length > 0 && panel_reply_has(reply, known)) return false;
        named[known.byte] |= known.mask;
    }
    for (int byte = 0; byte < idle.length && byte < reply->length; byte++) {
        if ((reply->bytes[byte] & ~idle.bytes[byte] & ~named[byte]) != 0) return false;
    }
    /* Without a chip, the pull-up gives all ones. */
    int length = reply->length;
    if (length > PANEL_REPLY_BYTES) length = PANEL_REPLY_BYTES;
    return !panel_reply_has(&idle, key) && length > 0 && reply->bytes[length - 1] != 0xFF;
}

/* The time since the last transfer that was understood, or else since the first update. */
static inline uint32_t panel_read_silent_ms(const panel_listener *listener) {
    return listener->silent_ms;
}

static inline panel_counts panel_read_counts(const panel_listener *listener) {
    return listener->heard.counts;
}
