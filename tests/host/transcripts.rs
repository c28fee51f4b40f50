//! embedded-hal-mock transcripts, written from the datasheets' flow charts and figures.
//!
//! A mock sees one pin alone. The order between pins, and the timing, are the simulator's job.

use embassy_futures::block_on;
use embedded_hal_mock::eh1::delay::{CheckedDelay, NoopDelay, Transaction as Wait};
use embedded_hal_mock::eh1::digital::{Mock as PinMock, State, Transaction as Pin};
use embedded_hal_mock::eh1::spi::{Mock as SpiMock, Transaction as Op};
use tm16xx_driver::chip::{Chip, KeyScan, Tt1628, Tt1629a, Tt1629bx, Tt1668, tt1628::Mode};
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::transport::{Packet, Spi};
use tm16xx_driver::{Driver, Frame, Grid, Keys, Seg, Timing, Tm16xx, asynch};

use crate::support::frame_of;

type Display<C> = Driver<C, Tm16xx<PinMock, PinMock, PinMock, NoopDelay>>;

/// What each of the three pins is to see.
struct Transcript {
    stb: Vec<Pin>,
    clk: Vec<Pin>,
    dio: Vec<Pin>,
}

fn levels(bytes: &[u8]) -> impl Iterator<Item = State> {
    let lsb_first = bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1));
    lsb_first.map(|bit| if bit == 1 { State::High } else { State::Low })
}

impl Transcript {
    /// The lines are raised first. A chip with modes is then told its mode.
    fn start(mode: Option<u8>) -> Self {
        let high = vec![Pin::set(State::High)];
        mode.iter().fold(Self { stb: high.clone(), clk: high.clone(), dio: high }, |idle, &mode| {
            idle.write(&[mode])
        })
    }

    fn clock(&mut self, bytes: usize) {
        self.clk.extend((0..8 * bytes).flat_map(|_| [Pin::set(State::Low), Pin::set(State::High)]));
    }

    fn write(mut self, bytes: &[u8]) -> Self {
        self.stb.extend([Pin::set(State::Low), Pin::set(State::High)]);
        self.clock(bytes.len());
        self.dio.extend(levels(bytes).chain([State::High]).map(Pin::set));
        self
    }

    /// `0x40`, `0xC0` and all of the RAM, which starts with `first`.
    fn write_ram(self, first: &[u8], ram_len: usize) -> Self {
        let mut transfer = [&[0xC0], first].concat();
        transfer.resize(1 + ram_len, 0);
        self.write(&[0x40]).write(&transfer)
    }

    /// `0x42`, the reply, and one look at the idle line.
    fn read(self, reply: &[u8]) -> Self {
        let mut transcript = self.write(&[0x42]);
        transcript.clock(reply.len());
        transcript.dio.extend(levels(reply).chain([State::High]).map(Pin::get));
        transcript
    }

    fn check<C>(self, chip: C, run: impl FnOnce(Display<C>) -> Display<C>) {
        let [stb, clk, dio] = [&self.stb, &self.clk, &self.dio].map(PinMock::new);
        let (mut stb, mut clk, mut dio, _) =
            run(Driver::new(chip, Tm16xx::new(stb, clk, dio, NoopDelay))).release().release();
        stb.done();
        clk.done();
        dio.done();
    }
}

/// Both flow charts up to display control, and the '0' of Fig. 7 and Fig. 8.
fn check_writes<C: Chip + Copy>(chip: C, mode: Option<u8>, ram_len: usize) {
    let start = || Transcript::start(mode);
    const CATHODE: Field = Field::new(&[Digit::common_cathode(Grid::G1)]);
    const ANODE: Field = Field::new(&[Digit::common_anode(Seg::S1).without_dot()]);
    let counting: Vec<u8> =
        (0..ram_len as u8).map(|address| if address % 2 == 0 { address + 1 } else { 2 }).collect();
    let mut frame = [0; 16];
    frame[..ram_len].copy_from_slice(&counting);

    for (frame, ram) in [
        (Frame::from_bytes(frame), &counting[..]),
        (frame_of(&CATHODE, "0"), &[0x3F]),
        (frame_of(&ANODE, "0"), &[1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 0]),
    ] {
        start().write_ram(ram, ram_len).write(&[0x8F]).check(chip, |mut display| {
            display.show(&frame).unwrap();
            display
        });
    }

    let initialised = start().write_ram(&[], ram_len).write(&[0x87]);
    initialised.write(&[0x44]).write(&[0xC0, 0x3F]).write(&[0xC1, 0x02]).write(&[0x8F]).check(
        chip,
        |mut display| {
            display.set_enabled(false).unwrap();
            display.write_fixed(0, 0x3F).unwrap();
            display.write_fixed(1, 0x02).unwrap();
            display.set_enabled(true).unwrap();
            display
        },
    );
}

/// The end of the flow charts.
fn check_read<C: KeyScan>(chip: C, mode: Option<u8>, ram_len: usize, reply: &[u8], keys: Keys) {
    Transcript::start(mode).write_ram(&[], ram_len).write(&[0x8F]).read(reply).check(
        chip,
        |mut display| {
            assert_eq!(display.read_keys(), Ok(keys));
            display
        },
    );
}

#[test]
fn tt1629bx() {
    check_writes(Tt1629bx, None, 16);
    check_read(Tt1629bx, None, 16, &[0x08, 0, 0, 0x40], Keys::K0_KS1 | Keys::K1_KS8);
}

#[test]
fn tt1628_and_tt1668() {
    check_writes(Tt1628::new(Mode::Grids7), Some(0x03), 14);
    check_read(
        Tt1668::new(Mode::Grids4),
        Some(0x00),
        14,
        &[0x01, 0, 0, 0, 0x10],
        Keys::K1_KS1 | Keys::K2_KS10,
    );
}

#[test]
fn tt1629a() {
    check_writes(Tt1629a, None, 16);
}

/// A TT1629BX shows a '0' and reads K1 × KS8, at `Timing::FAST`. The bytes are bit-reversed.
fn spi_transcript() -> Spi<SpiMock<u8>, CheckedDelay> {
    let mut ram = vec![0x03, 0xFC];
    ram.resize(17, 0);
    let transfers = [
        vec![],
        vec![Op::write_vec(vec![0x02])],
        vec![Op::write_vec(ram)],
        vec![Op::write_vec(vec![0xF1])],
        vec![
            Op::transfer_in_place(vec![0x42], vec![0x42]),
            Op::delay(2000),
            Op::transfer_in_place(vec![0xFF; 4], vec![0, 0, 0, 0x02]),
        ],
    ];
    let strobe_gaps = vec![Wait::delay_ns(1000); transfers.len()];
    let framed = transfers.map(|ops| {
        [vec![Op::transaction_start()], ops, vec![Op::delay(1000), Op::transaction_end()]].concat()
    });
    Spi::new(SpiMock::new(&framed.concat()), CheckedDelay::new(&strobe_gaps))
        .with_timing(Timing::FAST)
}

#[test]
fn spi_blocking_and_async() {
    let zero = frame_of(&crate::support::FOUR, "0");
    let mut blocking = Driver::new(Tt1629bx, spi_transcript());
    blocking.show(&zero).unwrap();
    assert_eq!(blocking.read_keys(), Ok(Keys::K1_KS8));

    let mut awaited = asynch::Driver::new(Tt1629bx, spi_transcript());
    block_on(awaited.show(&zero)).unwrap();
    assert_eq!(block_on(awaited.read_keys()), Ok(Keys::K1_KS8));

    for (mut device, mut delay) in [blocking.release().release(), awaited.release().release()] {
        device.done();
        delay.done();
    }
}

#[test]
fn a_packet_holds_at_most_a_whole_ram() {
    assert_eq!(
        Packet::new(0xC0, &[0; 16]).map(|packet| packet.bytes().count()),
        Some(Packet::MAX_LEN)
    );
    assert_eq!(Packet::new(0xC0, &[0; 17]), None);
}
