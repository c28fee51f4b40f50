/* Makes the calls that c_listener.rs sends it, and prints the readings after each update. */

#include <stdio.h>

#include "panel.h"

static panel_listener listener;

static void print_readings(void) {
    for (int field = 0; field < PANEL_FIELD_COUNT; field++) {
        char text[PANEL_TEXT_BYTES];
        bool has_value = panel_read_field_text(&listener, field, text);
        printf("%s%s|", text, has_value && panel_is_blinking(&listener, field) ? "~" : "");
    }
    putchar(' ');
    for (int icon = 0; icon < PANEL_ICON_COUNT; icon++) {
        putchar("?01~"[panel_read_icon(&listener, icon)]);
    }
    putchar(' ');
    for (int key = 0; key < PANEL_KEY_COUNT; key++) printf("%d", panel_read_key(&listener, key));
    panel_counts counts = panel_read_counts(&listener);
    printf(" %lu %lu %lu %lu\n", (unsigned long)counts.accepted, (unsigned long)counts.foreign,
           (unsigned long)counts.damaged, (unsigned long)panel_read_silent_ms(&listener));
}

int main(void) {
    panel_listen_init(&listener);
    for (int call = getchar(); call != EOF; call = getchar()) {
        if (call == 't') {
            uint8_t bytes[255];
            size_t length = (size_t)getchar();
            panel_listen_transfer(&listener, bytes, fread(bytes, 1, length, stdin));
        } else if (call == 'l') {
            panel_listen_lost(&listener);
        } else if (call == 'u') {
            uint32_t now_ms = 0;
            for (int byte = 0; byte < 4; byte++) now_ms = now_ms << 8 | (uint32_t)getchar();
            panel_listen_update(&listener, now_ms);
            print_readings();
        } else {
            panel_listen_sample(&listener, call & 4, call & 2, call & 1);
        }
    }
    return 0;
}
