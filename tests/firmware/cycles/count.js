// Runs the benchmark in rp2040js, prints each job's cycles, and fails if one is over its limit.
//
// usage: node count.js IMAGE.bin
//
// The program talks through breakpoints: see src/stopwatch.rs.

import { readFileSync } from "node:fs";
import { Simulator } from "rp2040js";

const [START, STOP, FINISHED] = [1, 2, 3];
const MOST_CYCLES = 50e6;

const { rp2040 } = new Simulator();
const { core } = rp2040;
const image = readFileSync(process.argv[2]);
rp2040.flash.set(image);
core.SP = 0x20040000;
core.PC = image.readUint32LE(0) & ~1;

let [cycles, startedAt, job, running] = [0, 0, "start-up", true];

function fail(reason) {
  console.error(`${job}: ${reason}`);
  process.exitCode = 1;
}

rp2040.onBreak = (code) => {
  if (code === START) {
    startedAt = cycles;
  } else if (code === STOP) {
    const [address, length, limit] = core.registers;
    const taken = cycles - startedAt;
    job = Buffer.from(rp2040.flash.subarray(address - 0x10000000).subarray(0, length)).toString();
    console.log(`${String(taken).padStart(6)} ${(limit ? `of ${limit}` : "").padEnd(9)} ${job}`);
    if (limit && taken > limit) fail("over its limit");
  } else {
    running = false;
    if (code !== FINISHED) fail("the result is wrong");
  }
};

while (running && cycles < MOST_CYCLES) cycles += core.executeInstruction();
if (running) fail("the program did not finish");
