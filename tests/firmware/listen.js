// Plays an appliance to an image of `examples/rp2040-listener`, and checks what it prints.
//
// usage: node listen.js IMAGE.bin listener|emulator CHIP [HZ]     The default is the chip's top speed.

import assert from "node:assert/strict";
import { Appliance, FAN, FULL } from "./listen-host/appliance.js";
import { Bus } from "./listen-host/bus.js";
import { CHIPS } from "./listen-host/chips.js";
import { Pico } from "./listen-host/pico.js";

const [image, role, chipName, givenHz] = process.argv.slice(2);
const chip = CHIPS[chipName];
const hz = Number(givenHz ?? chip.topHz);
const isEmulated = role === "emulator";

const pico = new Pico(image);
const bus = new Bus(pico, chip, hz, isEmulated);
const appliance = new Appliance(bus);

// Readings that are proven at about the same time may come in any order.
function expectLines(...lines) {
  assert.deepEqual(pico.takeLines().toSorted(), lines.toSorted());
}

function askCounts() {
  // The answer comes from the copy that the main loop took at the start of its round.
  appliance.pause(3);
  pico.type("?");
  appliance.pause(3);
  const lines = pico.takeLines();
  const match = /^(\d+) accepted, (\d+) foreign, (\d+) damaged$/.exec(lines.join("|"));
  assert.ok(match, `the answer to ? was [${lines}]`);
  return match.slice(1).map(Number);
}

// Gives by how much `job` raises the numbers of accepted, foreign and damaged transfers.
function count(job) {
  const before = askCounts();
  job();
  return askCounts().map((after, at) => after - before[at]);
}

function expectAllAccepted(job) {
  const before = bus.transfers;
  const counts = count(job);
  assert.deepEqual(counts, [bus.transfers - before, 0, 0]);
}

function startInsideTransfer() {
  bus.setAll(1);
  bus.start();
  bus.clock([0, 1, 0]);
  appliance.pause(20);
  // Alone, these bits would be a command.
  bus.clock([0, 0, 0, 0, 0, 0, 1, 0]);
  bus.stop();
  assert.deepEqual(askCounts(), [0, 0, 0]);
  for (const line of chip.hasStb ? ["STB", "CLK", "DIO"] : ["CLK", "DIO"]) {
    assert.ok(!pico.hasPull(line), `a pull on ${line} shifts the levels behind a divider`);
  }
}

function showReadings() {
  appliance.draw(" 48", FAN);
  appliance.run(1750);
  expectLines("humidity: 48", "fan: on", "full: off");

  for (let round = 0; round < 2; round++) {
    appliance.draw(" 50", FAN | FULL);
    appliance.run(100, 100);
    appliance.draw("   ", FAN);
    appliance.run(100, 100);
  }
  expectLines("humidity: none", "target: 50", "full: blinking");

  appliance.draw(" E1", FAN);
  appliance.run(1750);
  expectLines("target: none", "error: E1", "full: off");
}

function pressKeys() {
  for (const [request, key] of [["1", "power"], ["2", "up"]]) {
    const keys = appliance.run(25, 25);
    if (isEmulated) pico.type(request);
    else appliance.key = key;
    appliance.pause(5);
    keys.push(...appliance.run(125, 25));
    appliance.key = "none";
    appliance.pause(30);
    keys.push(...appliance.run(25, 25));
    assert.deepEqual(keys, ["none", key, "none"]);
    expectLines(`${key}: pressed`, `${key}: released`);
  }
}

// The largest share of the processor that the handler has taken in a flood.
let busiest = 0;

// Repeats `job` without a pause.
function flood(ms, job) {
  const { nowNs, cycles, handlerCycles } = pico;
  while (pico.nowNs < nowNs + ms * 1e6) job();
  busiest = Math.max(busiest, (pico.handlerCycles - handlerCycles) / (pico.cycles - cycles));
}

function floodBus() {
  appliance.draw(" E2", FAN);
  flood(isEmulated ? 20 : 60, () => appliance.refresh());
  // A listener gives readings even if the bus never rests. An emulator needs the gaps for that.
  if (isEmulated) appliance.pause(60);
  expectLines("error: E2");

  flood(3, () => bus.transfer(chip.shortest));
}

function varyTwoWires() {
  bus.stop();
  appliance.refresh();
  // These clocks are for another chip, which shares only CLK.
  bus.clock(Array.from({ length: 21 }, () => 1));
  appliance.refresh();
}

function endAcksEarly() {
  bus.endsAckEarly = true;
  // The first looks just like the stop after a missed clock.
  assert.deepEqual(count(() => bus.transfer(chip.shortest)), [1, 0, 1]);
  expectAllAccepted(() => flood(5, () => appliance.refresh()));
  damageTransfers();
}

// Each fault counts as damage at once, and the next transfer is heard in step.
function damageTransfers() {
  const write = chip.refresh([0x7f, 0x7f, 0x7f, 0]).find((bytes) => bytes.length > 1);
  const faults = {
    "a missed clock": () => bus.transfer(write, [], (bits) => bits.toSpliced(10, 1)),
    "an extra clock": () => bus.transfer(write, [], (bits) => bits.toSpliced(10, 0, bits[10])),
    "a full queue": () => {
      pico.isStalled = true;
      appliance.refresh();
      appliance.refresh();
      bus.start();
      bus.clock([1, 1, 0]);
      pico.isStalled = false;
      pico.wait(20e3);
      bus.clock([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
      bus.stop();
    },
  };
  if (!chip.hasStb) {
    faults["a missed start"] = () => {
      bus.clock([1, 0, 1, 1, 0, 0, 1, 0, 0]);
      bus.stop();
    };
  }
  for (const [name, fault] of Object.entries(faults)) {
    const [accepted, foreign, damaged] = count(fault);
    // An early ACK after an extra clock looks like a stop, and only the real stop shows it up.
    const mostAccepted = bus.endsAckEarly && name === "an extra clock" ? 1 : 0;
    const isRight = accepted <= mostAccepted && foreign === 0 && damaged >= 1;
    assert.ok(isRight, `${name}: ${accepted} accepted, ${foreign} foreign, ${damaged} damaged`);
    assert.equal(count(() => bus.transfer(chip.shortest))[0], 1, `out of step after ${name}`);
    expectAllAccepted(() => appliance.refresh());
  }
}

// The lines sink one by one, which looks like the start of a transfer that never ends.
function switchOffAndOn() {
  bus.start();
  bus.setAll(0);
  appliance.pause(1100);
  expectLines("bus: silent");
  bus.setAll(1);
  appliance.pause(5);
  appliance.draw(" E4", FAN);
  appliance.run(100, 100);
  expectLines("bus: active", "error: E4");
}

startInsideTransfer();
expectAllAccepted(showReadings);
if (chip.replies) expectAllAccepted(pressKeys);
expectAllAccepted(floodBus);
if (!chip.hasStb) expectAllAccepted(varyTwoWires);
if (!isEmulated) damageTransfers();
if (!isEmulated && chip.hasAck) endAcksEarly();
switchOffAndOn();

const load = isEmulated ? "" : `, with up to ${Math.round(100 * busiest)}% of the processor`;
console.log(`the ${role} of a ${chipName.toUpperCase()} holds ${hz / 1e3} kHz${load}`);
