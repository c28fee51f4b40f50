//! A simulated panel with a random wiring, behind a simulated bridge.

use std::collections::VecDeque;
use std::io::{self, Read, Write};

use fastrand::Rng;
use itertools::Itertools;
use tm16xx_bridge_protocol::Server;
use tm16xx_driver::Keys;
use tm16xx_driver::panel::Field;
use tm16xx_driver::sim::{self, Delay, Model, Pin, Sim};

use super::client::Client;
use crate::wiring::{ChipType, Layout, Mode, Panel};

const DIGITS: usize = 4;
const ICONS: [&str; 3] = ["wifi", "heat", "fan"];
const KEYS: [&str; 3] = ["power", "up", "down"];
/// The width of a digit in the drawing.
const COLUMNS: usize = 6;

pub struct Demo {
    sim: Sim,
    panel: Panel,
}

impl Demo {
    pub fn new(model: Model, chip: &ChipType, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let layouts =
            |&mode: &Mode| Layout::all(mode.map()).into_iter().map(move |layout| (mode, layout));
        let mut choices = chip.modes.iter().flat_map(layouts).collect_vec();
        choices.retain(|(_, layout)| layout.lines().len() >= DIGITS);
        let (mode, layout) = &choices[rng.usize(..choices.len())];

        let pins = shuffled(0..layout.pins(), &mut rng);
        let mut panel = Panel::new(*mode);
        panel.digits =
            shuffled(layout.digits(std::array::from_fn(|segment| pins[segment])), &mut rng);
        panel.digits.truncate(DIGITS);
        let mut spare = shuffled((mode.leds() & !panel.leds()).leds(), &mut rng);
        let middle = &mut panel.digits[DIGITS / 2 - 1];
        *middle = spare.pop().map_or(*middle, |led| middle.with_colon(led));
        panel.icons = ICONS.map(String::from).into_iter().zip(spare).collect();
        let keys = shuffled(chip.keys.iter(), &mut rng);
        panel.keys = KEYS.map(String::from).into_iter().zip(keys).collect();
        Self { sim: Sim::new(model), panel }
    }

    pub fn client(&self) -> anyhow::Result<Client> {
        let sim = self.sim.clone();
        // A chip needs time to power up.
        sim.advance_ms(200);
        let server = Server::new(sim.stb(), sim.clk(), sim.dio(), sim.delay());
        Client::greet(Box::new(DemoPort { sim, server, replies: VecDeque::new() }), "the demo")
    }

    /// The digits with their numbers under them, and the names of the icons that are lit.
    pub fn drawing(&self) -> String {
        let lit = self.sim.lit();
        let mut rows = vec![String::new(); 4];
        for (digit, number) in self.panel.digits.iter().zip(1..) {
            let picture = sim::picture(&Field::new(&[*digit]), &lit);
            let lines = picture.split('\n').map(String::from).chain([format!(" {number}")]);
            for (row, line) in rows.iter_mut().zip(lines) {
                *row += &format!("{line:COLUMNS$}");
            }
        }
        let icons = self.panel.icons.iter().filter(|(_, led)| lit.get(*led));
        let icons = icons.map(|(name, _)| name).join("  ");
        let width = DIGITS * COLUMNS;
        let numbers = rows.pop().unwrap_or_default();
        let inside = rows.iter().chain([&icons]).map(|row| format!("  │ {row:width$}│\n")).join("");
        let edge = "─".repeat(width + 1);
        format!("  ┌{edge}┐\n{inside}  └{edge}┘\n    {}\n", numbers.trim_end())
    }

    /// Plays the user's finger: holds down the first key that is not `known`, and says which. If
    /// the question is not about keys, it only lets go.
    pub fn press_a_key(&self, known: Option<Keys>) -> String {
        self.sim.release(Keys::all());
        let message = known.map(|known| {
            match self.panel.keys.iter().find(|&&(_, key)| !known.contains(key)) {
                Some((name, key)) => {
                    self.sim.press(*key);
                    format!("  The demo presses the key marked \"{name}\".\n")
                }
                None => "  The demo has no more keys.\n".into(),
            }
        });
        self.sim.advance_ms(200);
        message.unwrap_or_default()
    }
}

fn shuffled<T>(items: impl IntoIterator<Item = T>, rng: &mut Rng) -> Vec<T> {
    let mut items = items.into_iter().collect_vec();
    rng.shuffle(&mut items);
    items
}

/// The firmware's own server, on the simulator's pins.
struct DemoPort {
    sim: Sim,
    server: Server<Pin, Pin, Pin, Delay>,
    replies: VecDeque<u8>,
}

impl Write for DemoPort {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let replies = bytes.iter().filter_map(|&byte| self.server.receive(byte));
        self.replies.extend(replies.flat_map(|reply| reply.line()));
        self.sim.clear_history();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for DemoPort {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.replies.read(buffer)
    }
}
