//! The three-wire protocol, apart from the waiting, for the blocking and the awaiting transport.
//!
//! Each transport loops over the bits itself. At 1 MHz, a step for each edge makes a write a third
//! slower on an RP2040.

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};

use self::{Edge::*, Gap::*, Step::*};
use super::PinError;
use crate::transport::timing::ThreeWireWaits;
use crate::transport::{Packet, Timing};

pub(super) type PinResult<T, STB, CLK, DIO> = Result<
    T,
    PinError<<STB as ErrorType>::Error, <CLK as ErrorType>::Error, <DIO as ErrorType>::Error>,
>;

type ReadPin<DIO> = fn(&mut DIO) -> Result<bool, <DIO as ErrorType>::Error>;

/// What a transfer sends, and where it puts the reply.
pub(super) struct Bytes<'a, DIO: ErrorType> {
    pub(super) packet: Packet<'a>,
    pub(super) reply: &'a mut [u8],
    /// A function, so that a transport that only writes needs no `InputPin`.
    pub(super) is_high: ReadPin<DIO>,
}

impl<'a, DIO: ErrorType> Bytes<'a, DIO> {
    pub(super) fn write(packet: Packet<'a>) -> Self {
        Self { packet, reply: &mut [], is_high: |_| Ok(true) }
    }

    pub(super) fn read(command: u8, reply: &'a mut [u8]) -> Self
    where
        DIO: InputPin,
    {
        Self { packet: Packet::command_only(command), reply, is_high: DIO::is_high }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Set(Edge),
    Wait(Gap),
    /// For each bit of the packet: [`Lines::put_bit`], a phase, [`Lines::raise_clk`], a phase.
    Send,
    /// For each bit of the reply: [`Lines::lower_clk`], a phase, [`Lines::take_bit`], a phase.
    Receive,
}

#[derive(Clone, Copy)]
pub(super) enum Edge {
    StbLow,
    StbHigh,
    ClkHigh,
    DioHigh,
}

/// One of the [`ThreeWireWaits`].
#[derive(Clone, Copy)]
pub(super) enum Gap {
    Phase,
    BeforeReply,
    BeforeStrobe,
    Strobe,
}

/// Raises the lines from any state. STB goes first: with it low, a rising CLK could complete half
/// a byte.
pub(super) const GO_IDLE: &[Step] =
    &[Wait(Strobe), Set(StbHigh), Wait(Strobe), Set(ClkHigh), Set(DioHigh), Wait(Phase)];

pub(super) const WRITE: &[Step] =
    &[Set(StbLow), Send, Set(DioHigh), Wait(BeforeStrobe), Set(StbHigh), Wait(Strobe)];

pub(super) const READ: &[Step] = &[
    Set(StbLow),
    Send,
    Set(DioHigh),
    Wait(BeforeReply),
    Receive,
    Wait(BeforeStrobe),
    Set(StbHigh),
    Wait(Strobe),
];

/// The pins, and what is kept of them between transfers.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::transport) struct Lines<STB, CLK, DIO> {
    pub(in crate::transport) stb: STB,
    pub(super) clk: CLK,
    pub(super) dio: DIO,
    pub(in crate::transport) waits: ThreeWireWaits,
    /// Whether all three lines are known to be high.
    pub(super) idle: bool,
}

impl<STB, CLK, DIO> Lines<STB, CLK, DIO> {
    pub(super) const fn new(stb: STB, clk: CLK, dio: DIO) -> Self {
        Self { stb, clk, dio, waits: Timing::DEFAULT.three_wire(), idle: false }
    }

    pub(super) fn wait_ns(&self, gap: Gap) -> u32 {
        match gap {
            Phase => self.waits.phase_ns,
            BeforeReply => self.waits.before_reply_ns,
            BeforeStrobe => self.waits.before_strobe_ns,
            Strobe => self.waits.strobe_ns,
        }
    }
}

impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin> Lines<STB, CLK, DIO> {
    pub(super) fn set(&mut self, edge: Edge) -> PinResult<(), STB, CLK, DIO> {
        match edge {
            StbLow => self.stb.set_low().map_err(PinError::Stb),
            StbHigh => self.stb.set_high().map_err(PinError::Stb),
            ClkHigh => self.raise_clk(),
            DioHigh => self.dio.set_high().map_err(PinError::Dio),
        }
    }

    pub(super) fn lower_clk(&mut self) -> PinResult<(), STB, CLK, DIO> {
        self.clk.set_low().map_err(PinError::Clk)
    }

    pub(super) fn raise_clk(&mut self) -> PinResult<(), STB, CLK, DIO> {
        self.clk.set_high().map_err(PinError::Clk)
    }

    /// DIO changes as CLK falls.
    pub(super) fn put_bit(&mut self, byte: u8, bit: u8) -> PinResult<(), STB, CLK, DIO> {
        self.lower_clk()?;
        self.dio.set_state(((byte >> bit) & 1 != 0).into()).map_err(PinError::Dio)
    }

    /// DIO is read as CLK rises. The bit comes in at the top, so the first ends up lowest.
    pub(super) fn take_bit(
        &mut self,
        byte: &mut u8,
        is_high: ReadPin<DIO>,
    ) -> PinResult<(), STB, CLK, DIO> {
        self.raise_clk()?;
        let bit = is_high(&mut self.dio).map_err(PinError::Dio)?;
        *byte = (*byte >> 1) | (u8::from(bit) << 7);
        Ok(())
    }
}
