// An RP2040 at 125 MHz in rp2040js, with its pins on the appliance's bus.

import { readFileSync } from "node:fs";
import { ConsoleLogger, GPIOPinState, LogLevel, Simulator } from "rp2040js";

const CYCLE_NS = 8;
const PINS = { STB: 5, CLK: 2, DIO: 3 };
const [FLASH, RAM, TIMER] = [0x10000000, 0x20000000, 0x40054000];
// rp2040js takes no time to enter or leave an interrupt. A Cortex-M0+ takes this long for each.
const INTERRUPT_CYCLES = 15;
// So long after a change, the PIO only waits for the next, and need not be run.
const PIO_BUSY_NS = 5e3;
const SKIP_NS = 200e3;

export class Pico {
  // Whether the firmware pulls DIO low.
  pullsDio = false;
  // Holds up the processor and not the PIO, as a long critical section would.
  isStalled = false;
  // The cycles that have gone to the interrupt handler.
  handlerCycles = 0;

  #rp2040;
  #clock;
  #machine;
  // What the rest of the bus does with the lines, as a bit for each pin.
  #levels = 0;
  #printed = "";
  // The PIO's time. The processor is up to one instruction ahead.
  #pioNs = 0;
  #untilNs = 0;
  #changedNs = 0;

  constructor(image) {
    const { rp2040, clock } = new Simulator();
    [this.#rp2040, this.#clock] = [rp2040, clock];
    rp2040.logger = new ConsoleLogger(LogLevel.Error, true);
    rp2040.uart[0].onByte = (byte) => (this.#printed += String.fromCharCode(byte));
    this.#connectPins();
    this.#takeOverPio();
    this.#forbidFlash();
    this.#skipWaits();

    // There is no boot ROM: start from the vector table, after the second-stage loader.
    const { core } = rp2040;
    rp2040.flash.set(readFileSync(image));
    core.VTOR = FLASH + 0x100;
    core.SP = rp2040.readUint32(core.VTOR);
    core.PC = rp2040.readUint32(core.VTOR + 4) & ~1;
  }

  get nowNs() {
    return this.#untilNs;
  }

  get cycles() {
    return this.#untilNs / CYCLE_NS;
  }

  // Sets what the rest of the bus does with a line.
  set(line, level) {
    const bit = 1 << PINS[line];
    this.#levels = level ? this.#levels | bit : this.#levels & ~bit;
    this.#changedNs = this.#pioNs;
  }

  // The level on a line, whoever pulls it.
  get(line) {
    return (this.#inputs() >> PINS[line]) & 1;
  }

  hasPull(line) {
    const pin = this.#rp2040.gpio[PINS[line]];
    return pin.pullupEnabled || pin.pulldownEnabled;
  }

  type(character) {
    this.#rp2040.uart[0].feedByte(character.charCodeAt(0));
  }

  // The whole lines that the serial port has sent since the last call.
  takeLines() {
    const lines = this.#printed.split("\r\n");
    this.#printed = lines.pop();
    return lines;
  }

  wait(ns) {
    this.#untilNs += ns;
    while (this.#pioNs < this.#untilNs) {
      if (this.#clock.nanos <= this.#pioNs) this.#stepProcessor();
      if (this.#machine.enabled && this.#pioNs - this.#changedNs < PIO_BUSY_NS) {
        // A `wait` that ends takes that cycle, which `step` would give to the next instruction.
        if (this.#machine.waiting) this.#machine.checkWait();
        else this.#machine.step();
        this.#pioNs += CYCLE_NS;
      } else {
        this.#pioNs = Math.min(this.#clock.nanos, Math.ceil(this.#untilNs / CYCLE_NS) * CYCLE_NS);
      }
    }
  }

  #stepProcessor() {
    const { core } = this.#rp2040;
    const exception = core.IPSR;
    let cycles = this.isStalled ? 1 : core.executeInstruction();
    if (core.IPSR !== exception) cycles += INTERRUPT_CYCLES;
    if (exception || core.IPSR) this.handlerCycles += cycles;
    this.#clock.tick(cycles * CYCLE_NS);
  }

  #inputs() {
    return this.pullsDio ? this.#levels & ~(1 << PINS.DIO) : this.#levels;
  }

  // The inputs are replaced because rp2040js works out all thirty for each look at them.
  #connectPins() {
    Object.defineProperty(this.#rp2040, "gpioValues", { get: () => this.#inputs() });
    for (const [line, number] of Object.entries(PINS)) {
      const pin = this.#rp2040.gpio[number];
      const get = () => pin.inputEnable && ((this.#inputs() >> number) & 1) === 1;
      Object.defineProperty(pin, "inputValue", { get });
      pin.addListener((state) => {
        if (state === GPIOPinState.High || (state === GPIOPinState.Low && line !== "DIO")) {
          throw new Error(`the firmware drives ${line}`);
        }
        if (line === "DIO") this.pullsDio = state === GPIOPinState.Low;
        this.#changedNs = this.#pioNs;
      });
    }
  }

  // rp2040js runs the PIO apart from the processor, and cannot join its FIFOs. Here the two are in
  // step, and the joined FIFO has its eight words.
  #takeOverPio() {
    const [pio] = this.#rp2040.pio;
    [this.#machine] = pio.machines;
    this.#machine.rxFIFO = new this.#machine.rxFIFO.constructor(8);
    pio.run = () => (this.#changedNs = this.#pioNs);
  }

  // rp2040js has no cache misses, so its times hold only for firmware that keeps out of the flash.
  #forbidFlash() {
    for (const name of ["readUint8", "readUint16", "readUint32"]) {
      const read = this.#rp2040[name].bind(this.#rp2040);
      this.#rp2040[name] = (address) => {
        if (address >= FLASH && address < RAM && this.#machine.enabled) {
          throw new Error(`the firmware reads the flash at ${address.toString(16)} as it listens`);
        }
        return read(address);
      };
    }
  }

  // Polling the timer while the bus is quiet is just waiting, so let that time pass quickly.
  #skipWaits() {
    const timer = this.#rp2040.findPeripheral(TIMER);
    const read = timer.readUint32.bind(timer);
    timer.readUint32 = (offset) => {
      const nowNs = this.#clock.nanos;
      const isQuiet = nowNs - this.#changedNs > SKIP_NS && this.#untilNs - nowNs > 2 * SKIP_NS;
      if (isQuiet) this.#clock.tick(SKIP_NS / 2);
      return read(offset);
    };
  }
}
