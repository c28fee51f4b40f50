/* The chip and the wiring. */

#include "types.h"

#define PANEL_PROTOCOL PANEL_THREE_WIRE
#define PANEL_RAM_BYTES 14
/* Send this first: it selects 7 grids. */
#define PANEL_MODE_COMMAND 0x03
/* Send this before the RAM, which can then go in one transfer. */
#define PANEL_DATA_COMMAND 0x40
/* The command that goes before a byte of the RAM. */
#define PANEL_ADDRESS_COMMAND(byte) (0xC0 + (byte))
/* Send this last: it turns the display on, at a level from 0 to 7. */
#define PANEL_BRIGHTNESS_COMMAND(level) (0x88 + (level))
#define PANEL_OFF_COMMAND 0x80
#define PANEL_READ_KEYS_COMMAND 0x42
#define PANEL_REPLY_BYTES 5

#define PANEL_DIGIT_COUNT 2
#define PANEL_HAS_COLON false
enum {
    PANEL_SEGMENT_A, PANEL_SEGMENT_B, PANEL_SEGMENT_C, PANEL_SEGMENT_D,
    PANEL_SEGMENT_E, PANEL_SEGMENT_F, PANEL_SEGMENT_G, PANEL_SEGMENT_DOT,
    PANEL_SEGMENT_COLON, PANEL_SEGMENT_COLON_LOWER,
    PANEL_SEGMENT_COUNT
};
/* The LED of each segment, for the digits from left to right. */
typedef panel_led panel_digit[PANEL_SEGMENT_COUNT];
PANEL_TABLE(panel_digit, PANEL_SEGMENTS, {
    {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}, {0, 6}, {PANEL_NO_LED, 0}, {PANEL_NO_LED, 0}, {PANEL_NO_LED, 0}},
    {{2, 0}, {2, 1}, {2, 2}, {2, 3}, {2, 4}, {2, 5}, {2, 6}, {PANEL_NO_LED, 0}, {PANEL_NO_LED, 0}, {PANEL_NO_LED, 0}},
});

/* The glyphs of printable ASCII, from the space on, and of the degree sign. */
PANEL_TABLE(uint8_t, PANEL_FONT, {
    0x00, 0x0A, 0x22, 0x7E, 0x6D, 0x12, 0x5D, 0x02, 0x39, 0x0F, 0x63, 0x70,
    0x80, 0x40, 0x80, 0x52, 0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07,
    0x7F, 0x6F, 0x09, 0x0D, 0x61, 0x48, 0x43, 0x53, 0x5F, 0x77, 0x7C, 0x39,
    0x5E, 0x79, 0x71, 0x3D, 0x76, 0x30, 0x1E, 0x75, 0x38, 0x55, 0x37, 0x3F,
    0x73, 0x67, 0x50, 0x6D, 0x78, 0x3E, 0x2A, 0x6A, 0x76, 0x6E, 0x5B, 0x39,
    0x64, 0x0F, 0x23, 0x08, 0x20, 0x5F, 0x7C, 0x58, 0x5E, 0x7B, 0x71, 0x6F,
    0x74, 0x10, 0x0C, 0x75, 0x30, 0x55, 0x54, 0x5C, 0x73, 0x67, 0x50, 0x6D,
    0x78, 0x1C, 0x1C, 0x6A, 0x76, 0x6E, 0x5B, 0x46, 0x30, 0x70, 0x01, 0x63,
});
#define PANEL_DEGREE 95

/* The character that each glyph is read as. */
typedef struct { char character; uint8_t glyph; } panel_reading;
#define PANEL_READING_COUNT 66
PANEL_TABLE(panel_reading, PANEL_READINGS, {
    {' ', 0x00}, {'0', 0x3F}, {'1', 0x06}, {'2', 0x5B}, {'3', 0x4F}, {'4', 0x66}, {'5', 0x6D},
    {'6', 0x7D}, {'7', 0x07}, {'8', 0x7F}, {'9', 0x6F}, {'-', 0x40}, {'\xB0', 0x63}, {'A', 0x77},
    {'B', 0x7C}, {'C', 0x39}, {'D', 0x5E}, {'E', 0x79}, {'F', 0x71}, {'G', 0x3D}, {'H', 0x76},
    {'I', 0x30}, {'J', 0x1E}, {'K', 0x75}, {'L', 0x38}, {'M', 0x55}, {'N', 0x37}, {'P', 0x73},
    {'Q', 0x67}, {'R', 0x50}, {'T', 0x78}, {'U', 0x3E}, {'V', 0x2A}, {'W', 0x6A}, {'Y', 0x6E},
    {'a', 0x5F}, {'c', 0x58}, {'e', 0x7B}, {'h', 0x74}, {'i', 0x10}, {'j', 0x0C}, {'n', 0x54},
    {'o', 0x5C}, {'u', 0x1C}, {'!', 0x0A}, {'"', 0x22}, {'#', 0x7E}, {'%', 0x12}, {'&', 0x5D},
    {'\'', 0x02}, {')', 0x0F}, {'+', 0x70}, {'/', 0x52}, {':', 0x09}, {';', 0x0D}, {'<', 0x61},
    {'=', 0x48}, {'>', 0x43}, {'?', 0x53}, {'\\', 0x64}, {'^', 0x23}, {'_', 0x08}, {'`', 0x20},
    {'{', 0x46}, {'~', 0x01}, {'\xB5', 0x72},
});

enum {
    PANEL_ICON_HEATER,
    PANEL_ICON_COUNT
};
PANEL_TABLE(panel_led, PANEL_ICONS, {
    {8, 0},
});
PANEL_TABLE(const char *, PANEL_ICON_NAMES, {
    "heater",
});

enum {
    PANEL_KEY_POWER,
    PANEL_KEY_COUNT
};
PANEL_TABLE(panel_key, PANEL_KEYS, {
    {0, 0x01, 0x01, 0x01, {0, {0}}},
});
PANEL_TABLE(const char *, PANEL_KEY_NAMES, {
    "power",
});
#define PANEL_IDLE_REPLY {0, {0}}

enum {
    PANEL_FIELD_WATER,
    PANEL_FIELD_COUNT
};
PANEL_TABLE(panel_field, PANEL_FIELDS, {
    {{0, 2}, PANEL_NUMBER, PANEL_STEADY_OR_BLINKING, 0, false, true, false, false,
     {0x7F, 0x00, 0x7F, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00},
     {0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00},
     {0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00}},
});
PANEL_TABLE(const char *, PANEL_FIELD_NAMES, {
    "water",
});
PANEL_TABLE(const char *, PANEL_FIELD_UNITS, {
    "\302\260C",
});

enum {
    PANEL_BAR_LEVEL,
    PANEL_BAR_COUNT
};
PANEL_TABLE(panel_range, PANEL_BARS, {
    {0, 2},
});
PANEL_TABLE(const char *, PANEL_BAR_NAMES, {
    "level",
});
#define PANEL_LEDS_OF_BARS_COUNT 2
PANEL_TABLE(panel_led, PANEL_LEDS_OF_BARS, {
    {10, 0}, {10, 1},
});
