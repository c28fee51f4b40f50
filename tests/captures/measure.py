"""Measures the processor time and the memory that decoding a long capture takes.

    measure.py tm16xx|sigrok MILLIONS_OF_EDGES [vcd|sr|logic.csv|sigrok.csv|volts.csv|volts.sr ...]

The capture is a busy TM1638 bus, clocked at 250 kHz and sampled at 1 MHz: a frame of 16 bytes, then
ten key reads, over and over. The files of volts have a row or a number for every sample, with
noise. Each file is written to the temporary folder, and deleted afterwards.
It needs GNU time, and `tm16xx` or `sigrok-cli` on the PATH.
"""

import itertools
import random
import struct
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from make import Sample, packed, waveform

# A block lasts 0.1 s, so that its times are the block's number followed by five fixed digits.
BLOCK_SAMPLES = 100_000
VCD_HEADER = """$comment Acquisition with 3/3 channels at 1 MHz $end
$timescale 1 us $end
$var wire 1 a STB $end
$var wire 1 b CLK $end
$var wire 1 c DIO $end
$enddefinitions $end
"""
METADATA = """[global]
sigrok version=0.5.2
[device 1]
capturefile=logic-1
total probes=3
samplerate=1 MHz
probe1=STB
probe2=CLK
probe3=DIO
unitsize=1
"""
ANALOG_METADATA = """[device 1]
samplerate=1 MHz
total analog=3
analog1=STB
analog2=CLK
analog3=DIO
"""
SPI = "spi:cs=STB:clk=CLK:mosi=DIO:cpol=1:cpha=1:bitorder=lsb-first"


def block() -> list[Sample]:
    noise = random.Random(14)
    samples: list[Sample] = []
    while True:
        frame = [noise.randrange(4 if address % 2 else 256) for address in range(16)]
        more = waveform(2, 4, [[0x40], [0xC0, *frame], [0x8F]] + 10 * [[0x42, 0, 0, 0, 0]])
        if len(samples) + len(more) > BLOCK_SAMPLES:
            return samples + [(1, 1, 1)] * (BLOCK_SAMPLES - len(samples))
        samples += more


def changes(samples: list[Sample]) -> Iterator[tuple[int, Sample, list[int]]]:
    """Each sample that differs from the one before: its number, its levels, and which changed."""
    for index, (old, new) in enumerate(itertools.pairwise(samples), 1):
        if old != new:
            yield index, new, [line for line in range(3) if old[line] != new[line]]


def volts(samples: list[Sample]) -> list[list[float]]:
    noise = random.Random(15)
    return [[5 * level + noise.gauss(0, 0.05) for level in sample] for sample in samples]


def write(path: Path, kind: str, edges: int) -> None:
    samples = block()
    blocks = range(-(-edges // sum(len(lines) for _, _, lines in changes(samples))))
    if kind == "sr":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("version", "2")
            archive.writestr("metadata", METADATA)
            data = packed(samples)
            for chunk, first in enumerate(blocks[::40], 1):
                archive.writestr(f"logic-1-{chunk}", data * len(blocks[first : first + 40]))
        return
    if kind == "volts.sr":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("version", "2")
            archive.writestr("metadata", ANALOG_METADATA)
            for channel, line in enumerate(zip(*volts(samples), strict=True), 1):
                data = struct.pack(f"<{len(line)}f", *line)
                for number in blocks:
                    archive.writestr(f"analog-1-{channel}-{number + 1}", data)
        return
    if kind == "vcd":
        header = VCD_HEADER + "#0 1a 1b 1c\n"
        rows = [
            f"#@{index:05} {' '.join(f'{new[line]}' + 'abc'[line] for line in lines)}\n"
            for index, new, lines in changes(samples)
        ]
    elif kind == "logic.csv":
        header = "Time [s],STB,CLK,DIO\n0.000000000,1,1,1\n"
        rows = [f"@{index:05}000,{a},{b},{c}\n" for index, (a, b, c), _ in changes(samples)]
    elif kind == "volts.csv":
        header = "Time (s),CH1 (V),CH2 (V),CH3 (V)\n"
        rows = [
            f"@{index:05},{a:.2f},{b:.2f},{c:.2f}\n"
            for index, (a, b, c) in enumerate(volts(samples))
        ]
    else:
        header = "; Samplerate: 1 MHz\nSTB,CLK,DIO\n"
        rows = [f"{a},{b},{c}\n" for a, b, c in samples]
    template = "".join(rows)
    with path.open("w") as file:
        file.write(header)
        for number in blocks:
            file.write(
                template.replace("@", str(number) if kind == "vcd" else f"{number / 10:.1f}")
            )


def command(program: str, path: Path, kind: str) -> list[str | Path]:
    if program == "tm16xx":
        return ["tm16xx", "decode", "--chip", "tm1638", path]
    formats = {"vcd": ["-I", "vcd"], "sr": [], "sigrok.csv": ["-I", "csv:header=true"]}
    return ["sigrok-cli", "-i", path, *formats[kind], "-P", SPI, "-A", "spi=mosi-transfer"]


def main(program: str, millions: str, *kinds: str) -> None:
    for kind in kinds or ("vcd", "sr"):
        with tempfile.TemporaryDirectory() as directory:
            path, usage = Path(directory, f"long.{kind}"), Path(directory, "usage")
            write(path, kind, int(millions) * 1_000_000)
            timed: list[str | Path] = ["time", "-f", "%U %S %M", "-o", usage]
            subprocess.run(
                timed + command(program, path, kind), stdout=subprocess.DEVNULL, check=True
            )
            user, system, kib = map(float, usage.read_text().split())
            size = f"{path.stat().st_size / 1e6:.0f} MB"
            print(f"{program}, {millions} million edges, {kind} ({size}):", end=" ")
            print(f"{user + system:.1f} s, {kib / 1024:.1f} MiB", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
