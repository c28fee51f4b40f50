// Runs the benchmark in rp2040js, prints each job's longest poll, and fails if one is too long.
//
// usage: node count.js IMAGE.bin
//
// The program talks through breakpoints: see src/executor.rs.

import { readFileSync } from "node:fs";
import { Simulator } from "rp2040js";

const [POLL_BEGINS, POLL_ENDS, JOB_ENDS, FINISHED] = [1, 2, 3, 4];
const FLASH_START = 0x10000000;
const MOST_CYCLES = 50e6;

const { rp2040 } = new Simulator();
const { core } = rp2040;
const image = readFileSync(process.argv[2]);
rp2040.flash.set(image);
core.SP = 0x20040000;
core.PC = image.readUint32LE(0) & ~1;

let cycles = 0;
let pollBeganAt = 0;
let polls = [];
let running = true;

function fail(reason) {
  console.error(reason);
  process.exitCode = 1;
}

function report([address, length, limit]) {
  const start = address - FLASH_START;
  const job = image.subarray(start, start + length).toString();
  const longest = Math.max(...polls);
  const mean = Math.round(polls.reduce((sum, poll) => sum + poll) / polls.length);
  const long = polls.filter((poll) => poll > 1000).length;
  const columns = [longest, mean, polls.length, long].map((figure) => String(figure).padStart(9));
  console.log(`${columns.join(" ")}  ${job}`);
  if (limit && longest > limit) fail(`${job}: a poll is over its limit of ${limit}`);
  polls = [];
}

rp2040.onBreak = (code) => {
  if (code === POLL_BEGINS) {
    pollBeganAt = cycles;
  } else if (code === POLL_ENDS) {
    polls.push(cycles - pollBeganAt);
  } else if (code === JOB_ENDS) {
    report(core.registers);
  } else {
    running = false;
    if (code !== FINISHED) fail("the next job's result is wrong");
  }
};

console.log("  longest      mean     polls over 1000");
while (running && cycles < MOST_CYCLES) cycles += core.executeInstruction();
if (running) fail("the program did not finish");
