// The waveforms of an appliance's processor, and of its chip unless the firmware takes its place.
//
// Transfers follow each other without a pause. For a listener they take turns at the corners of
// the datasheets' timing: either phase of the clock is only 40% of its period, and DIO changes
// either together with the fall of CLK or at the last moment.

import assert from "node:assert/strict";

export class Bus {
  // The number of transfers so far.
  transfers = 0;
  // Whether the chip lets go of DIO in the middle of the ACK's clock, as a TM1651 does.
  endsAckEarly = false;

  constructor(pico, chip, hz, isEmulated) {
    Object.assign(this, { pico, chip, periodNs: 1e9 / hz, isEmulated });
  }

  // Sends the bytes, and gives the reply as it stands on the line. `reply` is what the real chip
  // would answer. `fault` changes the list of bits before it is sent.
  transfer(bytes, reply = [], fault = (bits) => bits) {
    const bits = [
      ...bytes.flatMap((byte) => this.#bits(byte, "host")),
      ...reply.flatMap((byte) => this.#bits(byte, "chip")),
    ];
    this.start();
    const heard = fault(bits).flatMap((bit) => this.#send(bit));
    this.stop();
    this.transfers += 1;
    return reply.map((_, at) => this.#byte(heard.slice(8 * at, 8 * at + 8)));
  }

  start() {
    this.#step(this.chip.hasStb ? "STB" : "DIO", 0);
  }

  stop() {
    if (this.chip.hasStb) {
      this.#step("STB", 1);
      this.pico.set("DIO", 1);
    } else {
      this.#lowPhase(0);
      this.#step("CLK", 1);
      this.#step("DIO", 1);
    }
  }

  // Clocks with no start or stop.
  clock(levels) {
    for (const level of levels) this.#send({ level, from: "host" });
  }

  setAll(level) {
    for (const line of ["CLK", "DIO", "STB"]) this.pico.set(line, level);
  }

  #bits(byte, from) {
    const bits = this.#order().map((at) => ({ level: (byte >> at) & 1, from }));
    if (!this.chip.hasAck) return bits;
    // The ninth bit of a TM1650's reply is the host's NACK.
    const isNack = this.chip.isI2c && from === "chip";
    return [...bits, isNack ? { level: 1, from: "host" } : { level: 0, from: "ack" }];
  }

  #byte(levels) {
    return this.#order().reduce((byte, at, index) => byte | (levels[index] << at), 0);
  }

  #order() {
    return this.chip.isI2c ? [7, 6, 5, 4, 3, 2, 1, 0] : [0, 1, 2, 3, 4, 5, 6, 7];
  }

  // One clock. Gives the level in a list if the bit belongs to a reply.
  #send({ level, from }) {
    const { pico, chip } = this;
    this.#lowPhase(from !== "host" && this.isEmulated ? 1 : level);
    const heard = pico.get("DIO");
    if (from === "ack") assert.equal(heard, 0, "there was no ACK in time");
    pico.set("CLK", 1);

    const highNs = this.periodNs - this.#lowNs();
    // On three wires the hold time is as long as the set-up time, and DIO is free after it.
    const isLetGo = chip.hasStb ? !this.isEmulated : from === "ack" && this.endsAckEarly;
    const heldNs = chip.hasStb ? chip.setupNs : highNs / 2;
    pico.wait(heldNs);
    if (isLetGo) pico.set("DIO", 1 - level);
    pico.wait(highNs - heldNs);
    return from === "chip" ? [heard] : [];
  }

  #lowPhase(level) {
    const lowNs = this.#lowNs();
    const setupNs = !this.isEmulated && this.transfers % 3 === 0 ? this.chip.setupNs : lowNs;
    this.pico.set("CLK", 0);
    this.pico.wait(lowNs - setupNs);
    this.pico.set("DIO", level);
    this.pico.wait(setupNs);
  }

  #lowNs() {
    return this.periodNs * (this.isEmulated ? 0.5 : [0.4, 0.6][(this.transfers >> 3) % 2]);
  }

  #step(line, level) {
    this.pico.set(line, level);
    this.pico.wait(this.chip.edgeNs);
  }
}
