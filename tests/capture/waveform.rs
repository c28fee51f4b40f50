//! Bus waveforms in continuous time, and a logic analyser that samples them.

#![allow(dead_code, reason = "the library's tests and the tool's each use a part")]

use std::fmt::Write;

use tm16xx_driver::sim::{Sim, Vcd};

/// The bits of the levels.
pub const STB: u32 = 1;
pub const CLK: u32 = 2;
pub const DIO: u32 = 4;

/// On a TM1638: two digits, display on, and a key read that finds K3 × KS1.
pub const TRAFFIC: [&[u8]; 4] = [&[0x40], &[0xC0, 0x3F, 0x00, 0x06], &[0x8F], &[0x42, 1, 0, 0, 0]];

/// A time, a line, and whether it goes high.
type Event = (f64, u32, bool);

/// The timing of a host, in nanoseconds.
#[derive(Clone, Copy, Debug)]
pub struct Host {
    pub low: f64,
    pub high: f64,
    /// How long before CLK rises DIO is set.
    pub setup: f64,
    /// The pause around each transfer, and before a reply.
    pub gap: f64,
}

impl Host {
    pub fn with_phase(ns: f64) -> Self {
        Self { low: ns, high: ns, setup: ns, gap: ns.max(2000.0) }
    }

    pub fn send(self, transfers: &[impl AsRef<[u8]>]) -> Waveform {
        let (mut events, mut now) = (Vec::new(), 20_000.0);
        for transfer in transfers.iter().map(AsRef::as_ref) {
            events.push((now, STB, false));
            now += self.gap;
            for bit in 0..8 * transfer.len() {
                now += if bit == 8 && transfer[0] == 0x42 { self.gap } else { 0.0 };
                now = self.pulse(now, transfer[bit / 8] >> (bit % 8) & 1 != 0, &mut events);
            }
            events.extend([(now + self.gap, STB, true), (now + self.gap, DIO, true)]);
            now += 2.0 * self.gap;
        }
        Waveform::of(events)
    }

    /// To a TM1637, which acknowledges each byte. STB stays high.
    pub fn send_on_two_wires(self, transfers: &[impl AsRef<[u8]>]) -> Waveform {
        let words = |bytes: &[u8]| bytes.iter().map(|&byte| byte.into()).collect();
        self.send_words(&Vec::from_iter(transfers.iter().map(AsRef::as_ref).map(words)))
    }

    /// On two wires. The ninth bit of each word is the level in its ACK.
    pub fn send_words(self, transfers: &[Vec<u16>]) -> Waveform {
        let (mut events, mut now) = (Vec::new(), 20_000.0);
        for words in transfers {
            events.push((now, DIO, false));
            now += self.gap;
            let bits = words.iter().flat_map(|word| (0..9).map(move |bit| word >> bit & 1 != 0));
            // The stop has a pulse of its own.
            for level in bits.chain([false]) {
                now = self.pulse(now, level, &mut events);
            }
            events.push((now, DIO, true));
            now += self.gap;
        }
        Waveform::of(events)
    }

    /// Adds a clock pulse that starts `now`, and returns when it ends.
    fn pulse(self, now: f64, level: bool, events: &mut Vec<Event>) -> f64 {
        let rises = now + self.low;
        events.extend([(now, CLK, false), (rises - self.setup, DIO, level), (rises, CLK, true)]);
        rises + self.high
    }
}

/// Times in nanoseconds, each with the levels of all the channels from then on.
#[derive(Clone, Debug)]
pub struct Waveform(pub Vec<(f64, u32)>);

impl Waveform {
    fn of(mut events: Vec<Event>) -> Self {
        let mut changes = vec![(0.0, STB | CLK | DIO)];
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (time, line, high) in events {
            let levels = changes[changes.len() - 1].1;
            changes.push((time, if high { levels | line } else { levels & !line }));
        }
        Self(changes).without_repeats()
    }

    /// The simulator's trace of the named lines, which become channels 0, 1 and so on.
    pub fn traced(sim: &Sim, lines: &[&str]) -> Self {
        let mut text = Vec::new();
        sim.write_vcd(&mut text).unwrap();
        let mut vcd = Vcd::new(&text[..]).unwrap();
        vcd.select(&Vec::from_iter(lines.iter().map(|line| vcd.channels().named(line).unwrap())));
        // An analyser is started a while before the first edge.
        let time = |ns: u64| if ns == 0 { 0.0 } else { ns as f64 + 20_000.0 };
        Self(
            vcd.map(Result::unwrap)
                .map(|sample| (time(sample.time_ns), sample.high as u32))
                .collect(),
        )
    }

    /// What an analyser sees whose samples come `delay` of a period late. It rounds to 1 ns.
    pub fn sampled(&self, hz: f64, delay: f64) -> Self {
        let period = 1e9 / hz;
        let seen_at = |time: f64| ((time / period - delay).ceil().max(0.0) * period).round();
        Self(self.0.iter().map(|&(time, levels)| (seen_at(time), levels)).collect())
            .without_repeats()
    }

    /// Adds a channel, or inverts one that exists, with an edge at each of `times`.
    pub fn toggled(&self, line: u32, times: impl IntoIterator<Item = f64>) -> Self {
        let mut times: Vec<_> = times.into_iter().collect();
        times.sort_by(f64::total_cmp);
        let mut all: Vec<_> =
            self.0.iter().map(|change| change.0).chain(times.iter().copied()).collect();
        all.sort_by(f64::total_cmp);
        let levels_at = |time: f64| {
            let levels = self.0[self.0.partition_point(|change| change.0 <= time) - 1].1;
            (time, levels ^ (line * (times.partition_point(|&edge| edge <= time) as u32 % 2)))
        };
        Self(all.into_iter().map(levels_at).collect()).without_repeats()
    }

    pub fn map(&self, rewire: impl Fn(u32) -> u32) -> Self {
        Self(self.0.iter().map(|&(time, levels)| (time, rewire(levels))).collect())
    }

    pub fn end(&self) -> f64 {
        self.0[self.0.len() - 1].0
    }

    /// Bit *n* is the channel `names[n]`. The file states `rate` as sigrok does.
    pub fn vcd(&self, names: &[&str], rate: Option<f64>) -> String {
        let rate =
            rate.map(|hz| format!("$comment Acquisition with 3/8 channels at {hz} Hz $end\n"));
        let mut text = rate.unwrap_or_default() + "$timescale 1 ns $end\n";
        let codes = || ('a'..).take(names.len());
        for (code, name) in codes().zip(names) {
            writeln!(text, "$var wire 1 {code} {name} $end").unwrap();
        }
        text += "$enddefinitions $end\n";
        for &(time, levels) in &self.0 {
            write!(text, "#{time:.0}").unwrap();
            for (bit, code) in codes().enumerate() {
                write!(text, " {}{code}", levels >> bit & 1).unwrap();
            }
            text += "\n";
        }
        text
    }

    /// As Saleae Logic 2 exports it.
    pub fn csv(&self, names: &[&str]) -> String {
        let mut text = format!("Time [s],{}\n", names.join(","));
        for &(time, levels) in &self.0 {
            write!(text, "{:.9}", time / 1e9).unwrap();
            (0..names.len()).for_each(|bit| write!(text, ",{}", levels >> bit & 1).unwrap());
            text += "\n";
        }
        text
    }

    /// Keeps the last of several changes at one time, and then only those that change something.
    fn without_repeats(mut self) -> Self {
        self.0.reverse();
        self.0.dedup_by_key(|change| change.0);
        self.0.reverse();
        self.0.dedup_by_key(|change| change.1);
        self
    }
}
