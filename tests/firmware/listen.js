// Runs the listener's or the emulator's image in rp2040js, with its bus left to another process.
//
// usage: node listen.js IMAGE.bin
//
// Each line on standard input is a request, and those with a question mark get a line in answer:
//   wait NS                  lets the firmware run
//   STB, CLK or DIO LEVEL    sets what the rest of the bus does with the line
//   type CHARACTER           sends it to the serial port
//   pulls?                   1 if the firmware pulls DIO low
//   printed?                 what the serial port has sent since the last time, with | for line ends

import { readFileSync, writeSync } from "node:fs";
import { createInterface } from "node:readline";
import { ConsoleLogger, GPIOPinState, LogLevel, Simulator } from "rp2040js";

const CYCLE_NS = 8;
const PINS = { STB: 5, CLK: 2, DIO: 3 };
// rp2040js takes no time to enter or leave an interrupt. A Cortex-M0+ takes this long for each.
const INTERRUPT_CYCLES = 15;
// The PIO program has dealt with a change this long after it, and then only waits for the next.
const PIO_BUSY_NS = 40 * CYCLE_NS;
const QUIET_NS = 200e3;

const { rp2040, clock } = new Simulator();
const { core } = rp2040;
rp2040.logger = new ConsoleLogger(LogLevel.Error, true);

const levels = { STB: true, CLK: true, DIO: true };
let [pullsDio, lastChangeNs, untilNs, printed] = [false, 0, 0, ""];

function updateLine(line) {
  rp2040.gpio[PINS[line]].setInputValue(levels[line] && !(line === "DIO" && pullsDio));
  lastChangeNs = clock.nanos;
}

for (const [line, number] of Object.entries(PINS)) {
  updateLine(line);
  rp2040.gpio[number].addListener((state) => {
    if (state === GPIOPinState.High || (state === GPIOPinState.Low && line !== "DIO")) {
      throw new Error(`the firmware drives ${line}`);
    }
    if (line === "DIO") pullsDio = state === GPIOPinState.Low;
    updateLine(line);
  });
}

rp2040.uart[0].onByte = (byte) => (printed += String.fromCharCode(byte));

// rp2040js runs the PIO apart from the processor, and cannot join its FIFOs. Here the two are in
// step, and the joined FIFO has its eight words.
const [pio] = rp2040.pio;
const [machine] = pio.machines;
machine.rxFIFO = new machine.rxFIFO.constructor(8);
pio.run = () => (lastChangeNs = clock.nanos);

// Polling the timer while the bus is quiet is just waiting, so let that time pass quickly.
const timer = rp2040.findPeripheral(0x40054000);
const readTimer = timer.readUint32.bind(timer);
timer.readUint32 = (offset) => {
  if (clock.nanos - lastChangeNs > QUIET_NS && untilNs - clock.nanos > QUIET_NS) clock.tick(50e3);
  return readTimer(offset);
};

function run(ns) {
  untilNs += ns;
  while (clock.nanos < untilNs) {
    const exception = core.IPSR;
    const cycles = core.executeInstruction() + (core.IPSR === exception ? 0 : INTERRUPT_CYCLES);
    if (machine.enabled && clock.nanos - lastChangeNs < PIO_BUSY_NS) {
      for (let cycle = 0; cycle < cycles; cycle++) machine.step();
    }
    clock.tick(cycles * CYCLE_NS);
  }
}

// There is no boot ROM: start from the vector table, after the second-stage loader.
rp2040.flash.set(readFileSync(process.argv[2]));
core.VTOR = 0x10000100;
core.SP = rp2040.readUint32(core.VTOR);
core.PC = rp2040.readUint32(core.VTOR + 4) & ~1;

for await (const line of createInterface({ input: process.stdin })) {
  const [request, value] = line.split(" ");
  if (request === "wait") {
    run(Number(value));
  } else if (request === "type") {
    rp2040.uart[0].feedByte(value.charCodeAt(0));
  } else if (request === "pulls?") {
    writeSync(1, `${Number(pullsDio)}\n`);
  } else if (request === "printed?") {
    writeSync(1, `${printed.replaceAll("\r\n", "|")}\n`);
    printed = "";
  } else if (levels[request] !== (value === "1")) {
    levels[request] = value === "1";
    updateLine(request);
  }
}
