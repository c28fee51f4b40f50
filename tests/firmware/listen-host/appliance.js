// The dehumidifier in the example's `src/panel`: three digits, and two icons on the fourth grid.

import assert from "node:assert/strict";

export const [FAN, FULL] = [0x01, 0x80];
const SEGMENTS = { " ": 0x00, 0: 0x3f, 1: 0x06, 2: 0x5b, 4: 0x66, 5: 0x6d, 8: 0x7f, E: 0x79 };

export class Appliance {
  // The key that is down on the real chip.
  key = "none";
  #grids = [0, 0, 0, 0];

  constructor(bus) {
    this.bus = bus;
  }

  draw(text, icons) {
    this.#grids = [...Array.from(text, (character) => SEGMENTS[character]), icons];
  }

  // Writes everything, and gives the name of the key that it then reads.
  refresh() {
    const { chip } = this.bus;
    for (const bytes of chip.refresh(this.#grids)) this.bus.transfer(bytes);
    if (!chip.replies) return "none";
    const reply = this.bus.transfer([chip.readKeys], chip.replies[this.key]);
    const key = Object.keys(chip.replies).find((name) => `${chip.replies[name]}` === `${reply}`);
    assert.ok(key, `the reply ${reply} is no key's`);
    return key;
  }

  // Refreshes for so long, and gives the keys that it read, without repeats.
  run(ms, periodMs = 250) {
    const keys = [];
    for (let atMs = 0; atMs < ms; atMs += periodMs) {
      const key = this.refresh();
      if (key !== keys.at(-1)) keys.push(key);
      this.pause(periodMs);
    }
    return keys;
  }

  pause(ms) {
    this.bus.pico.wait(ms * 1e6);
  }
}
