"""Appliances written from the datasheets, as the changes on their pins.

As a program it prints the start of the hot tub: appliances.py tm1628|tm1637 CLOCK_HZ
"""

import sys
from collections.abc import Callable, Iterator
from typing import NamedTuple

NUMERALS = (0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F)
GLYPHS = {str(numeral): glyph for numeral, glyph in enumerate(NUMERALS)} | {" ": 0, "E": 0x79}
MS = 1_000_000
STROBE_NS = 150


class Change(NamedTuple):
    time_ns: int
    stb: int
    clk: int
    dio: int


class Display(NamedTuple):
    digits: str
    icons: int = 0
    colon: bool = False
    reply: tuple[int, ...] = ()


Script = Callable[[int], Display]


def hot_tub(ms: int) -> Display:
    """Shows the water's 34, blinks the target 38, shows 35, and then blinks an error."""
    celsius, heater, is_lit = 1, 2, ms % 1000 < 500
    reply = (0x08, 0x09) if 2500 <= ms < 2800 else (0x1B, 0x1B)
    if ms < 3000:
        return Display("  34", celsius, reply=reply)
    if ms < 7000:
        return Display("  38" if is_lit else "    ", celsius | heater * is_lit, reply=reply)
    if ms < 10000:
        return Display("  35", celsius | heater, reply=reply)
    return Display(" E02" if is_lit else "    ", celsius | heater, reply=reply)


def fryer(ms: int) -> Display:
    """Takes turns with a countdown, whose colon blinks, and 200 degrees."""
    if ms // 3000 % 2 == 1:
        return Display(" 200", icons=0b11)
    return Display(f"10{30 - ms // 1000}", icons=0b01, colon=ms % 1000 < 500)


def transfers(chip: str, display: Display) -> list[list[int]]:
    grids = [GLYPHS[character] for character in display.digits] + [display.icons]
    grids[1] |= 0x80 * display.colon
    if chip == "tm1637":
        return [[0x40], [0xC0, *grids], [0x8F]]
    ram = [byte for grid in grids for byte in (grid, 0)]
    return [[0x03], [0x40], [0xC0, *ram], [0x8F], [0x42, *display.reply]]


def clock_out(chip: str, data: list[int], start_ns: int, half_ns: int) -> Iterator[Change]:
    """One transfer. DIO changes a quarter of a clock after CLK has fallen."""
    is_two_wire = int(chip == "tm1637")
    bits = [bit for byte in data for bit in [byte >> at & 1 for at in range(8)] + [0] * is_two_wire]
    stb, dio, now = is_two_wire, 1 - is_two_wire, start_ns
    yield Change(now, stb, 1, dio)
    for bit in bits + [0] * is_two_wire:
        yield Change(now + half_ns, stb, 0, dio)
        dio = bit
        yield Change(now + half_ns * 3 // 2, stb, 0, dio)
        now += 2 * half_ns
        yield Change(now, stb, 1, dio)
    yield Change(now + half_ns, 1, 1, 1)


def run(chip: str, script: Script, ms: int, clock_hz: int) -> Iterator[Change]:
    """Sends everything ten times a second, with the transfers back to back."""
    half_ns = 500_000_000 // clock_hz
    for tick_ms in range(0, ms, 100):
        now = (tick_ms + 10) * MS
        for data in transfers(chip, script(tick_ms)):
            changes = list(clock_out(chip, data, now, half_ns))
            yield from changes
            now = changes[-1].time_ns + (half_ns if chip == "tm1637" else STROBE_NS)


if __name__ == "__main__":
    for change in run(sys.argv[1], hot_tub, 4400, int(sys.argv[2])):
        print(*change)
