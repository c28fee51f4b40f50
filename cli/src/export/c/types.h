/* The types of the tables, and where the tables are kept. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* An AVR copies plain constants to its RAM at start-up, so these stay in its flash. On every
 * processor a table is read as `TABLE[index]`. */
#if defined(__AVR__) && defined(__cplusplus)
#include <avr/pgmspace.h>
extern "C++" {
template <typename Item>
struct panel_table {
    const Item *items;
    Item operator[](size_t index) const {
        Item item;
        memcpy_P(&item, items + index, sizeof item);
        return item;
    }
};
template <typename Item, size_t length>
struct panel_table<Item[length]> {
    const Item (*rows)[length];
    panel_table<Item> operator[](size_t index) const { return {rows[index]}; }
};
}
#define PANEL_TABLE(type, name, ...)                              \
    static type const PANEL_FLASH_##name[] PROGMEM = __VA_ARGS__; \
    static constexpr panel_table<type> name = {PANEL_FLASH_##name}
#elif defined(__AVR__) && !defined(__STRICT_ANSI__)
#define PANEL_TABLE(type, name, ...) static type const __flash name[] = __VA_ARGS__
#else
#define PANEL_TABLE(type, name, ...) static type const name[] = __VA_ARGS__
#endif

/* C has no empty arrays. */
#define PANEL_AT_LEAST_ONE(count) ((count) > 0 ? (count) : 1)

/* The values of PANEL_PROTOCOL. */
#define PANEL_THREE_WIRE 0
#define PANEL_TM1637 1
#define PANEL_TM1640 2
#define PANEL_TM1650 3
#define PANEL_FD655 4
#define PANEL_FD6551 5

/* An LED: the address of its byte in the display RAM, and its bit in that byte. */
typedef struct {
    uint8_t byte, bit;
} panel_led;
#define PANEL_NO_LED 0xFF

#define PANEL_LONGEST_REPLY 5
typedef struct {
    uint8_t length, bytes[PANEL_LONGEST_REPLY];
} panel_reply;

/* A key is pressed while the bits `mask` of one byte of the chip's reply equal `value`, or
 * `chord_value` when a second key is down too. A key that has a `code` is instead pressed while the
 * reply starts with those bytes. */
typedef struct {
    uint8_t byte, mask, value, chord_value;
    panel_reply code;
} panel_key;

/* A run of digits, or of the LEDs of bars. */
typedef struct {
    uint8_t first, end;
} panel_range;

enum { PANEL_NUMBER, PANEL_TIME, PANEL_TEXT };
enum { PANEL_STEADY_OR_BLINKING, PANEL_ONLY_STEADY, PANEL_ONLY_BLINKING };

typedef struct {
    panel_range digits;
    uint8_t kind, blinking;
    /* How many of its digits have a colon. */
    uint8_t colons;
    /* Whether only a lit colon or dot shows that the digits are a time, since no icon does. */
    bool needs_marks;
    bool shares_digits_with_number, shares_digits_with_time, shares_digits_with_blinking;
    /* As masks of the RAM: the LEDs of its digits, the dots and colons among those, and the icons
     * that have to be lit. */
    uint8_t leds[16], marks[16], icons[16];
} panel_field;
