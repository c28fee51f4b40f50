"""Runs a Blue Pill image in Unicorn, answers its key reads, and records its pins and its RAM.

usage: python3 blue_pill.py NAME DURATION_MS [REPLY]

It reads NAME.bin and writes NAME.vcd and NAME.ram. REPLY is the chip's key bytes, in hex,
while the key is down, from 400 to 500 ms.

An instruction counts as one cycle, which is the least that it can take. Each line takes 1.2 us
to rise, as on the datasheets' circuit.
"""

import sys
from collections import defaultdict
from pathlib import Path

from unicorn import UC_ARCH_ARM, UC_HOOK_CODE, UC_MODE_MCLASS, UC_MODE_THUMB, arm_const
from unicorn.unicorn_py3.unicorn import Uc

CYCLES_PER_US = 72
RISE_NS = 1200
PINS = {"STB": 12, "CLK": 13, "DIO": 15}

FLASH, RAM, RAM_SIZE = 0x0800_0000, 0x2000_0000, 20 * 1024
PERIPHERALS, BIT_BAND, SYSTEM = 0x4000_0000, 0x4200_0000, 0xE000_E000
RCC_CR, RCC_CFGR = 0x4002_1000, 0x4002_1004
GPIOB_IDR, GPIOB_BSRR = 0x4001_0C08, 0x4001_0C10
TIM2_SR, TIM2_PSC, TIM2_ARR = 0x4000_0010, 0x4000_0028, 0x4000_002C
SYST_CSR, SYST_RVR = 0xE000_E010, 0xE000_E014


class Wires:
    """The three lines, and a chip that only counts bits and sends the reply after a 0x42."""

    def __init__(self, reply: bytes) -> None:
        self.reply = int.from_bytes(reply, "little")
        self.host = dict.fromkeys(PINS, 1)
        self.levels = dict.fromkeys(PINS, 1)
        self.edges: list[tuple[int, str]] = []
        self.bits = self.command = self.keys = 0
        self.chip_dio = 1

    def drive(self, line: str, level: int, ns: int) -> None:
        if self.host[line] == level:
            return
        self.host[line] = level
        if line == "STB":
            self.bits, self.command, self.chip_dio = 0, 0, 1
            self.keys = self.reply if 400e6 <= ns < 500e6 else 0
        elif line == "CLK" and level == 1:
            self.command |= self.levels["DIO"] << self.bits & 0xFF
            self.bits += 1
        elif line == "CLK" and self.bits >= 8 and self.command == 0x42:
            self.chip_dio = self.keys >> self.bits - 8 & 1

        levels = {**self.host, "DIO": self.host["DIO"] & self.chip_dio}
        for name, new in levels.items():
            if new != self.levels[name]:
                self.edges.append((ns + new * RISE_NS, f"{new}{name}"))
        self.levels = levels

    def vcd(self) -> str:
        lines = ["$comment Emulated at 72 MHz $end $timescale 1 ns $end"]
        lines += [f"$var wire 1 {name} {name} $end" for name in PINS]
        lines += ["$enddefinitions $end #0 1STB 1CLK 1DIO"]
        lines += [f"#{ns} {change}" for ns, change in sorted(self.edges)]
        return "\n".join(lines) + "\n"


class Registers:
    """The few registers that do more than hold a value. Polling a timer skips to its end."""

    def __init__(self, wires: Wires) -> None:
        self.wires = wires
        self.values: defaultdict[int, int] = defaultdict(int)
        self.cycles = self.systick_started = 0

    def read(self, address: int) -> int:
        value = self.values[address]
        if address == RCC_CR:
            return value | 0x0202_0002  # The oscillators and the PLL are ready.
        if address == RCC_CFGR:
            return value & ~0xC | (value & 3) << 2  # The clock has switched.
        if address == GPIOB_IDR:
            return sum(self.wires.levels[line] << pin for line, pin in PINS.items())
        if address == SYST_CSR and value & 1:
            cycles_per_count = 1 if value & 4 else 8
            end = self.systick_started + self.values[SYST_RVR] * cycles_per_count
            self.cycles = max(self.cycles, end)
            return value | 1 << 16
        if address == TIM2_SR and not value & 1:
            period = (self.values[TIM2_PSC] + 1) * (self.values[TIM2_ARR] + 1)
            self.cycles += period - self.cycles % period
            self.values[address] |= 1
        return self.values[address]

    def write(self, address: int, value: int) -> None:
        if address == SYST_CSR and value & 1:
            self.systick_started = self.cycles
        if address == GPIOB_BSRR:
            for line, pin in PINS.items():
                if value >> pin & 0x1_0001:
                    ns = self.cycles * 1000 // CYCLES_PER_US
                    self.wires.drive(line, value >> pin & 1, ns)
        self.values[address] = value


def run(image: bytes, registers: Registers, duration_ms: int) -> bytes:
    """Returns the RAM at the end."""

    def read(_cpu: Uc, offset: int, _size: int, base: int) -> int:
        if base != BIT_BAND:
            return registers.read(base + offset)
        return registers.read(PERIPHERALS + offset // 128 * 4) >> offset // 4 % 32 & 1

    def write(_cpu: Uc, offset: int, _size: int, value: int, base: int) -> None:
        if base != BIT_BAND:
            registers.write(base + offset, value)
            return
        address, bit = PERIPHERALS + offset // 128 * 4, offset // 4 % 32
        registers.write(address, registers.values[address] & ~(1 << bit) | (value & 1) << bit)

    def count(cpu: Uc, _address: int, _size: int, _data: None) -> None:
        registers.cycles += 1
        if registers.cycles > duration_ms * 1000 * CYCLES_PER_US:
            cpu.emu_stop()

    cpu = Uc(UC_ARCH_ARM, UC_MODE_THUMB | UC_MODE_MCLASS)
    cpu.ctl_set_cpu_model(arm_const.UC_CPU_ARM_CORTEX_M3)
    cpu.mem_map(FLASH, 64 * 1024)
    cpu.mem_map(RAM, RAM_SIZE)
    for base, size in [(PERIPHERALS, 0x3_0000), (BIT_BAND, 0x60_0000), (SYSTEM, 0x1000)]:
        cpu.mmio_map(base, size, read, base, write, base)
    cpu.mem_write(FLASH, image)
    cpu.reg_write(arm_const.UC_ARM_REG_SP, int.from_bytes(image[:4], "little"))
    cpu.hook_add(UC_HOOK_CODE, count)
    cpu.emu_start(int.from_bytes(image[4:8], "little"), 0)
    return bytes(cpu.mem_read(RAM, RAM_SIZE))


def main(name: str, duration_ms: str, reply: str = "") -> None:
    wires = Wires(bytes.fromhex(reply))
    ram = run(Path(f"{name}.bin").read_bytes(), Registers(wires), int(duration_ms))
    Path(f"{name}.vcd").write_text(wires.vcd())
    Path(f"{name}.ram").write_bytes(ram)


if __name__ == "__main__":
    main(*sys.argv[1:])
