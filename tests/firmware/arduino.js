// Runs an image on an emulated Uno, with the changes that standard input lists on its pins, and
// prints what it sends to the serial port.
//
// usage: arduino.js IMAGE.bin tm1628|tm1637

import { readFileSync } from "node:fs";
import avr from "avr8js";

const HZ = 16e6;
const [image, chip] = process.argv.slice(2);

const flash = new Uint8Array(32768);
flash.set(readFileSync(image));
const cpu = new avr.CPU(new Uint16Array(flash.buffer), 2048);
const port = new avr.AVRIOPort(cpu, avr.portDConfig);
const serial = new avr.AVRUSART(cpu, avr.usart0Config, HZ);
const sent = [];
serial.onByteTransmit = (byte) => sent.push(byte);
// It counts `millis`, and its interrupt delays the others.
cpu.timer = new avr.AVRTimer(cpu, avr.timer0Config);

// The pins of STB, CLK and DIO.
const pins = chip === "tm1637" ? [4, 3, 2] : [2, 3, 4];
for (const pin of pins) port.setPin(pin, true);

for (const line of readFileSync(0, "utf8").trim().split("\n")) {
  const [ns, ...levels] = line.split(" ").map(Number);
  while (cpu.cycles < (ns * HZ) / 1e9) {
    const wasEnabled = cpu.interruptsEnabled;
    avr.avrInstruction(cpu);
    // An AVR runs one more instruction after interrupts are enabled, and avr8js does not. The
    // compiler relies on that when it moves the stack pointer.
    if (!wasEnabled && cpu.interruptsEnabled) avr.avrInstruction(cpu);
    cpu.tick();
  }
  pins.forEach((pin, index) => port.setPin(pin, levels[index] === 1));
}
process.stdout.write(Buffer.from(sent).toString().replaceAll("\r", ""));
