//! The person in front of the panel: a keyboard and a screen, or a script and a log.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyModifiers};
use crossterm::{cursor, execute, terminal};
use tm16xx_driver::sim::{self, Model, Sim};

use crate::thermostat::Panel;

const HELP: &str = "u, d or arrows: warmer, colder    U, D: hold the key    l: hold both, to lock\n\
                    s: scramble the chip              p: unplug or plug in  q: quit";

/// When, the caption of the picture taken then, and the key typed after it.
const SCRIPT: [(u32, &str, char); 8] = [
    (200, "lamp test", ' '),
    (700, "the reading", 'u'),
    (1000, "after a click on UP", 'D'),
    (2600, "after holding DOWN", 'l'),
    (7800, "after holding both keys", ' '),
    (8400, "the message scrolls", 's'),
    (8420, "after interference", ' '),
    (9600, "after the next refresh", 'q'),
];

pub struct Console {
    sim: Sim,
    model: Model,
    panel: &'static Panel,
    interactive: bool,
    script: &'static [(u32, &'static str, char)],
    /// Terminals do not report a key's release, so a typed key is held until this time.
    release_at_ms: u32,
    plugged_in: bool,
    on_screen: String,
}

impl Console {
    pub fn open(sim: &Sim, model: Model, panel: &'static Panel) -> io::Result<Self> {
        let interactive = io::stdin().is_terminal() && io::stdout().is_terminal();
        if interactive {
            terminal::enable_raw_mode()?;
            execute!(io::stdout(), terminal::EnterAlternateScreen, cursor::Hide)?;
        }
        let (sim, on_screen) = (sim.clone(), String::new());
        Ok(Self {
            sim,
            model,
            panel,
            interactive,
            script: &SCRIPT,
            release_at_ms: 0,
            plugged_in: true,
            on_screen,
        })
    }

    /// Returns false when it is time to quit.
    pub fn pass_time(&mut self, ms: u32) -> io::Result<bool> {
        let typed =
            if self.interactive { self.ask_the_user(ms)? } else { self.follow_the_script()? };
        let Panel { up, down, .. } = *self.panel;
        let mut hold = |keys, hold_ms| {
            self.sim.press(keys);
            self.release_at_ms = self.sim.now_ms() + hold_ms;
        };
        match typed {
            'u' => hold(up, 80),
            'd' => hold(down, 80),
            'U' => hold(up, 1500),
            'D' => hold(down, 1500),
            'l' => hold(up | down, 1000),
            's' => self.sim.scramble(),
            'p' => {
                self.plugged_in = !self.plugged_in;
                if self.plugged_in { self.sim.plug_in() } else { self.sim.unplug() }
            }
            _ => {}
        }
        if self.sim.now_ms() >= self.release_at_ms {
            self.sim.release(up | down);
        }
        self.sim.advance_ms(ms);
        self.sim.clear_history();
        Ok(typed != 'q')
    }

    fn ask_the_user(&mut self, ms: u32) -> io::Result<char> {
        let screen = format!(
            "Fridge on a simulated {}\n\n{}\n\n{HELP}\n",
            self.model.name(),
            self.picture()
        );
        if screen != self.on_screen {
            execute!(io::stdout(), cursor::MoveTo(0, 0))?;
            for line in screen.lines() {
                write!(
                    io::stdout(),
                    "{line}{}\r\n",
                    terminal::Clear(terminal::ClearType::UntilNewLine)
                )?;
            }
            self.on_screen = screen;
        }
        if !event::poll(Duration::from_millis(ms.into()))? {
            return Ok(' ');
        }
        Ok(match event::read()? {
            Event::Key(key) if key.is_press() => match key.code {
                KeyCode::Char('c') if key.modifiers.contains(KeyModifiers::CONTROL) => 'q',
                KeyCode::Char(typed) => typed,
                KeyCode::Up => 'u',
                KeyCode::Down => 'd',
                KeyCode::Esc => 'q',
                _ => ' ',
            },
            _ => ' ',
        })
    }

    fn follow_the_script(&mut self) -> io::Result<char> {
        match self.script {
            [(at_ms, caption, typed), rest @ ..] if self.sim.now_ms() >= *at_ms => {
                writeln!(
                    io::stdout(),
                    "{} at {at_ms} ms: {caption}\n{}\n",
                    self.model.name(),
                    self.picture()
                )?;
                self.script = rest;
                Ok(*typed)
            }
            _ => Ok(' '),
        }
    }

    fn picture(&self) -> String {
        let lit = self.sim.lit();
        let (left, right) =
            (sim::picture(&self.panel.temperature, &lit), sim::picture(&self.panel.status, &lit));
        let light = ["", "", if lit.get(self.panel.cooling) { "* cooling" } else { "" }];
        let widths = (4 * self.panel.temperature.width(), 4 * self.panel.status.width());
        let rows =
            left.split('\n').zip(right.split('\n')).zip(light).map(|((left, right), light)| {
                format!("{left:0$}  {right:1$} {light}", widths.0, widths.1).trim_end().to_owned()
            });
        rows.collect::<Vec<_>>().join("\n")
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        if self.interactive {
            // There is nowhere left to report a terminal that cannot be restored.
            let _ = execute!(io::stdout(), cursor::Show, terminal::LeaveAlternateScreen);
            let _ = terminal::disable_raw_mode();
        }
    }
}
