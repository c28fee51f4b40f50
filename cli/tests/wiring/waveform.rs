//! A bus written from the datasheets, with no help from the library or its simulator.

use std::fmt::Write;

use tempfile::NamedTempFile;
use tm16xx_driver::chip::Protocol;

use crate::file_with;

/// STB, CLK and DIO.
pub type Levels = [bool; 3];

pub const IDLE: Levels = [true; 3];

/// One transfer, with one line changing at a time, and DIO low in every ninth clock.
pub fn transfer(protocol: Protocol, bytes: &[u8]) -> Vec<Levels> {
    let has_stb = protocol == Protocol::ThreeWire;
    let mut bits = Vec::new();
    for byte in bytes {
        let order = (0..8).map(|bit| if protocol.is_i2c() { 7 - bit } else { bit });
        bits.extend(
            order.map(|bit| byte >> bit & 1 != 0).chain(protocol.has_ack().then_some(false)),
        );
    }
    // A stop begins with DIO low.
    bits.extend((!has_stb).then_some(false));

    let (stb, mut dio) = (!has_stb, has_stb);
    let mut levels = vec![[stb, true, dio]];
    for bit in bits {
        levels.extend([[stb, false, dio], [stb, false, bit], [stb, true, bit]]);
        dio = bit;
    }
    levels.push(IDLE);
    levels.dedup();
    levels
}

/// A capture of a three-wire bus, from transfers and their times in milliseconds.
pub fn vcd(transfers: &[(u32, Vec<u8>)], end_ms: u32) -> NamedTempFile {
    let mut text = String::from("$timescale 1 us $end\n");
    for name in ["STB", "CLK", "DIO"] {
        writeln!(text, "$var wire 1 {} {name} $end", &name[..1]).unwrap();
    }
    text += "$enddefinitions $end\n#0 1S 1C 1D\n";
    let mut us = 0;
    for (ms, bytes) in transfers {
        us = (us + 10).max(ms * 1000);
        for [stb, clk, dio] in
            transfer(Protocol::ThreeWire, bytes).iter().map(|it| it.map(u8::from))
        {
            us += 4 + u32::from(clk);
            writeln!(text, "#{us} {stb}S {clk}C {dio}D").unwrap();
        }
    }
    file_with(&format!("{text}#{}\n", end_ms * 1000))
}
