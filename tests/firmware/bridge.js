// Runs the bridge's UF2 in rp2040js, with its pins and its USB serial port left to another process.
//
// usage: node bridge.js UF2
//
// Each line on standard output is the nanoseconds since the last, an event and a value:
//   STB, CLK or DIO  the pin is driven to the level, or DIO is released
//   sent             the firmware sent these bytes over USB
//   sample           the firmware reads DIO; the answer on standard input is its level
//   port             the answer is the bytes to send to the firmware, if any

import { readFileSync, readSync, writeSync } from "node:fs";
import { ConsoleLogger, GPIOPinState, LogLevel, Simulator, USBCDC } from "rp2040js";

const CYCLE_NS = 8;
const PINS = { STB: 5, CLK: 2, DIO: 3 };
const FLASH = 0x10000000;

const { rp2040, clock } = new Simulator();
rp2040.logger = new ConsoleLogger(LogLevel.Error, true);

const uf2 = readFileSync(process.argv[2]);
for (let block = 0; block < uf2.length; block += 512) {
  const [magic, , , address, length, , , family] = Array.from({ length: 8 }, (_, word) =>
    uf2.readUInt32LE(block + 4 * word),
  );
  if (magic !== 0x0a324655 || family !== 0xe48bff56) throw new Error("not a UF2 for the RP2040");
  rp2040.flash.set(uf2.subarray(block + 32, block + 32 + length), address - FLASH);
}

let [unsent, lastNs] = ["", 0];

function tell(event, value = "") {
  const now = Math.round(clock.nanos);
  unsent += `${now - lastNs} ${event} ${value}\n`;
  lastNs = now;
}

function ask(event) {
  tell(event);
  writeSync(1, unsent);
  unsent = "";
  const buffer = Buffer.alloc(4096);
  let answer = "";
  while (!answer.endsWith("\n")) {
    const length = readSync(0, buffer);
    if (length === 0) process.exit(0);
    answer += buffer.toString("latin1", 0, length);
  }
  return answer.split(/\s+/).filter(Boolean).map(Number);
}

const SIO_FUNCTION = 5;
for (const [line, number] of Object.entries(PINS)) {
  const pin = rp2040.gpio[number];
  pin.addListener((state) => {
    if (pin.functionSelect !== SIO_FUNCTION) return;
    if (line === "DIO" && state === GPIOPinState.High) throw new Error("DIO is driven high");
    tell(line, state === GPIOPinState.Low ? 0 : 1);
  });
}

const GPIO_IN = 0x004;
const readSio = rp2040.sio.readUint32.bind(rp2040.sio);
rp2040.sio.readUint32 = (offset) => {
  if (offset === GPIO_IN) rp2040.gpio[PINS.DIO].setInputValue(ask("sample")[0] === 1);
  return readSio(offset);
};

// Polling the timer is just waiting, so let that time pass quickly.
const timer = rp2040.findPeripheral(0x40054000);
const readTimer = timer.readUint32.bind(timer);
timer.readUint32 = (offset) => {
  clock.tick(500);
  return readTimer(offset);
};

// The workaround for erratum E5 waits for the end of a bus reset, when the line returns to state J.
// rp2040js leaves the line at SE0 until the firmware has acknowledged the reset.
const SIE_STATUS = 0x50;
const LINE_STATE_J = 1 << 2;
const readUsb = rp2040.usbCtrl.readUint32.bind(rp2040.usbCtrl);
rp2040.usbCtrl.readUint32 = (offset) =>
  offset === SIE_STATUS ? readUsb(offset) | LINE_STATE_J : readUsb(offset);

const serial = new USBCDC(rp2040.usbCtrl);
let isConnected = false;
// rp2040-hal arms its OUT endpoint at reset. `USBCDC` knows that endpoint only once it has read the
// descriptors, so it is told again then.
const { onEndpointRead } = rp2040.usbCtrl;
const armed = new Map();
rp2040.usbCtrl.onEndpointRead = (endpoint, size) => armed.set(endpoint, size);
serial.onDeviceConnected = () => {
  isConnected = true;
  rp2040.usbCtrl.onEndpointRead = onEndpointRead;
  armed.forEach((size, endpoint) => onEndpointRead(endpoint, size));
};
serial.onSerialData = (bytes) => tell("sent", bytes.join(" "));

// There is no boot ROM: start from the vector table, after the second-stage loader.
const { core } = rp2040;
core.VTOR = FLASH + 0x100;
core.SP = rp2040.readUint32(core.VTOR);
core.PC = rp2040.readUint32(core.VTOR + 4) & ~1;
for (;;) {
  for (let instructions = 0; instructions < 10_000; instructions++) {
    clock.tick(core.executeInstruction() * CYCLE_NS);
  }
  if (isConnected) {
    for (const byte of ask("port")) serial.sendSerialByte(byte);
  } else if (clock.nanos > 1e9) {
    throw new Error("USB did not come up within a second");
  }
}
