//! The chip's protocol and commands, as macros.

use tm16xx_driver::chip::Protocol;

use crate::wiring::Mode;

const ADDRESSED: &str = "\
/* Send this before the RAM, which can then go in one transfer. */
#define PANEL_DATA_COMMAND 0x40
/* The command that goes before a byte of the RAM. */
#define PANEL_ADDRESS_COMMAND(byte) (0xC0 + (byte))
/* Send this last: it turns the display on, at a level from 0 to 7. */
#define PANEL_BRIGHTNESS_COMMAND(level) (0x88 + (level))
#define PANEL_OFF_COMMAND 0x80
";

pub fn macros(mode: Mode) -> String {
    let (protocol, commands) = match mode.map().protocol() {
        Protocol::ThreeWire => ("THREE_WIRE", ADDRESSED.into()),
        Protocol::Tm1640 => ("TM1640", ADDRESSED.into()),
        Protocol::Tm1650 => ("TM1650", registers(0x68, "((level) + 1) % 8 * 0x10 + 1")),
        Protocol::Fd655 => {
            ("FD655", registers(0x66, "(level) < 3 ? 0x21 : (level) < 6 ? 0x41 : 1"))
        }
        Protocol::Fd6551 => ("FD6551", registers(0x66, "0x0F - 2 * (level)")),
        _ => ("TM1637", ADDRESSED.into()),
    };
    let mut text = format!(
        "#define PANEL_PROTOCOL PANEL_{protocol}\n#define PANEL_RAM_BYTES {}\n",
        mode.map().ram_len()
    );
    if let Some(command) = mode.entry.number() {
        text += &format!(
            "/* Send this first: it selects {} grids. */\n#define PANEL_MODE_COMMAND {command:#04X}\n",
            mode.grids()
        );
    }
    text += &commands;
    if mode.chip.key_scan.is_some() {
        let command = if mode.map().protocol().is_i2c() { 0x4F } else { 0x42 };
        text += &format!("#define PANEL_READ_KEYS_COMMAND {command:#04X}\n");
    }
    text + &format!("#define PANEL_REPLY_BYTES {}\n", mode.chip.reply_len())
}

fn registers(first_digit: u8, brightness: &str) -> String {
    format!(
        "/* The command that goes before a byte of the RAM. */\n\
         #define PANEL_ADDRESS_COMMAND(byte) ({first_digit:#04X} + 2 * (byte))\n\
         /* This command takes a byte that turns the display on, at a level from 0 to 7, or off. */\n\
         #define PANEL_CONTROL_COMMAND 0x48\n\
         #define PANEL_BRIGHTNESS_BYTE(level) ({brightness})\n\
         #define PANEL_OFF_BYTE 0x00\n\
         /* A command as the 7-bit I2C address that Arduino's Wire takes. */\n\
         #define PANEL_I2C_ADDRESS(command) ((command) >> 1)\n"
    )
}
