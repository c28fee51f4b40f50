// Runs an RP2040 image in rp2040js, answers its key reads, and records its pins and its RAM.
//
// usage: node rp2040.js NAME DURATION_MS [REPLY [tm1637]]
//
// It reads NAME.bin and writes NAME.vcd and NAME.ram. REPLY is the chip's key bytes, in hex,
// while the key is down, from 400 to 500 ms. The chip has three wires, unless it is named.

import { readFileSync, writeFileSync } from "node:fs";
import { ConsoleLogger, GPIOPinState, LogLevel, Simulator } from "rp2040js";

const [name, durationMs, reply = "", chip] = process.argv.slice(2);
const CYCLE_NS = 8;
const PINS = { STB: 5, CLK: 2, DIO: 3 };

const { rp2040, clock } = new Simulator();
rp2040.logger = new ConsoleLogger(LogLevel.Error, true);

const levels = { STB: 1, CLK: 1, DIO: 1 };
const vcd = [
  "$comment Emulated at 125 MHz $end $timescale 1 ns $end",
  ...Object.keys(PINS).map((line) => `$var wire 1 ${line} ${line} $end`),
  "$enddefinitions $end #0 1STB 1CLK 1DIO",
];
let lastEdgeNs = 0;

function record(line, level, ns) {
  if (levels[line] !== level) {
    levels[line] = level;
    lastEdgeNs = ns;
    vcd.push(`#${Math.round(ns)} ${level}${line}`);
  }
}

// The whole of the chip: it counts bits, and sends the reply after a 0x42.
const keyIsDown = (ns) => ns >= 400e6 && ns < 500e6;
let [bits, command, keyBytes, hostDio, chipDio] = [0, 0, [], 1, 1];

function threeWireEdge(line, level, ns) {
  if (line === "STB") {
    [bits, command, chipDio] = [0, 0, 1];
    keyBytes = keyIsDown(ns) ? Buffer.from(reply, "hex") : [];
  } else if (line === "CLK" && level === 1) {
    command |= bits < 8 ? levels.DIO << bits : 0;
    bits += 1;
  } else if (line === "CLK" && bits >= 8 && command === 0x42) {
    chipDio = ((keyBytes[(bits >> 3) - 1] ?? 0) >> bits % 8) & 1;
  }
}

// Here `bits` counts the ninth clocks too, and is -1 between a stop and a start.
function tm1637Edge(line, level, ns) {
  if (line === "DIO" && levels.CLK === 1 && chipDio === 1) {
    [bits, command] = [level === 0 ? 0 : -1, 0];
    keyBytes = keyIsDown(ns) ? Buffer.from(reply, "hex") : [0xff];
  } else if (line !== "CLK" || bits < 0) {
    return;
  } else if (level === 1) {
    command |= bits < 8 ? levels.DIO << bits : 0;
    bits += 1;
  } else if (bits % 9 === 8) {
    chipDio = 0;
  } else {
    chipDio = command === 0x42 && bits >= 9 && bits < 17 ? (keyBytes[0] >> (bits - 9)) & 1 : 1;
  }
}

function drive(line, level, ns = clock.nanos) {
  if (level === (line === "DIO" ? hostDio : levels[line])) return;
  (chip === "tm1637" ? tm1637Edge : threeWireEdge)(line, level, ns);
  if (line === "DIO") hostDio = level;
  record(line, line === "DIO" ? levels.DIO : level, ns);
  record("DIO", hostDio & chipDio, ns);
  rp2040.gpio[PINS.DIO].setInputValue(levels.DIO === 1);
}

const SIO_FUNCTION = 5;
for (const [line, number] of Object.entries(PINS)) {
  const pin = rp2040.gpio[number];
  pin.addListener((state) => {
    if (pin.functionSelect === SIO_FUNCTION) drive(line, state === GPIOPinState.Low ? 0 : 1);
  });
}

// The emulated SPI gives bytes, so its edges are made here, from its mode and clock registers.
const spi = rp2040.spi[0];
let received = 0;
const byteDone = clock.createAlarm(() => spi.completeTransmit(received));
spi.onTransmit = (byte) => {
  const MODE_3 = 0xc0;
  if ((spi.control0 & MODE_3) !== MODE_3) throw new Error("the SPI is not in mode 3");
  const phaseNs = 0.5e9 / spi.clockFrequency;
  received = 0;
  for (let bit = 0; bit < 8; bit++) {
    const startNs = clock.nanos + 2 * bit * phaseNs;
    drive("CLK", 0, startNs);
    drive("DIO", (byte >> (7 - bit)) & 1, startNs);
    drive("CLK", 1, startNs + phaseNs);
    received = (received << 1) | levels.DIO;
  }
  byteDone.schedule(16 * phaseNs);
};

// Polling the timer while the bus is quiet is just waiting, so let that time pass quickly. Firmware
// that sleeps instead reads the timer to tell the time, and is left alone.
let hasSlept = false;
const timer = rp2040.findPeripheral(0x40054000);
const readTimer = timer.readUint32.bind(timer);
timer.readUint32 = (offset) => {
  const quietNs = clock.nanos - lastEdgeNs;
  if (quietNs > 1e6 && !rp2040.core.PM && !hasSlept) clock.tick(50e3);
  return readTimer(offset);
};

// There is no boot ROM: start from the vector table, after the second-stage loader.
const { core } = rp2040;
rp2040.flash.set(readFileSync(`${name}.bin`));
core.VTOR = 0x10000100;
core.SP = rp2040.readUint32(core.VTOR);
core.PC = rp2040.readUint32(core.VTOR + 4) & ~1;
while (clock.nanos < durationMs * 1e6) {
  clock.tick(core.executeInstruction() * CYCLE_NS);
  if (core.waiting) {
    // The emulator ignores SEV, so WFE ends early here, as the architecture allows.
    clock.tick(Math.min(clock.nanosToNextAlarm || Infinity, 20e3));
    core.waiting = false;
    hasSlept = true;
  }
}
writeFileSync(`${name}.vcd`, `${vcd.join("\n")}\n`);
writeFileSync(`${name}.ram`, rp2040.sram);
