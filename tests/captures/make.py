"""Writes the captures in this folder, which the tests read unedited.

The waveform is synthetic: a TT1629BX is sent 40, C0 3F 06 and 8F, and answers a key read
with K1 x KS1. The files named logic* imitate Saleae's exports, and the rest are from
sigrok-cli 0.7.2.
"""

import subprocess
import tempfile
from pathlib import Path

TRANSFERS = [[0x40], [0xC0, 0x3F, 0x06], [0x8F], [0x42, 0x04, 0x00, 0x00, 0x00]]
HERE = Path(__file__).resolve().parent

Sample = tuple[int, int, int]


def waveform(phase: int, gap: int, transfers: list[list[int]] = TRANSFERS) -> list[Sample]:
    """STB, CLK and DIO, with clock phases and strobe gaps of so many samples."""
    samples = [(1, 1, 1)] * gap
    for transfer in transfers:
        samples += [(0, 1, 1)] * phase
        for index, byte in enumerate(transfer):
            if index == 1 and transfer[0] == 0x42:
                samples += [(0, 1, 1)] * gap
            for bit in range(8):
                level = byte >> bit & 1
                samples += [(0, 0, level)] * phase + [(0, 1, level)] * phase
        samples += [(0, 1, 1)] * gap + [(1, 1, 1)] * gap
    return samples


def packed(samples: list[Sample]) -> bytes:
    return bytes(stb | clk << 1 | dio << 2 for stb, clk, dio in samples)


def sigrok(*arguments: str | Path) -> bytes:
    return subprocess.check_output(["sigrok-cli", *arguments])


def convert(source: Path, name: str, *arguments: str) -> None:
    (HERE / name).write_bytes(sigrok("-i", source, *arguments, "-O", "vcd"))


def export_as_logic(samples: list[Sample]) -> None:
    """Rows at 24 MHz where a level changes, with DIO, STB and CLK on channels 0, 1 and 2."""
    rows = [
        (index, (dio, stb, clk))
        for index, (stb, clk, dio) in enumerate(samples)
        if index == 0 or samples[index] != samples[index - 1]
    ]

    def table(name: str, heading: str, row: str, trigger: int = 0) -> None:
        lines = [
            row.format(*levels, n=n, s=(n - trigger) / 24e6, all=sum(packed([levels])))
            for n, levels in rows
        ]
        (HERE / name).write_text("\n".join([heading, *lines, ""]))

    channels = ", Channel 0, Channel 1, Channel 2"
    table("logic1.csv", "Time[s]" + channels, "{s:.15f}, {}, {}, {}")
    table("logic1_samples.csv", "Sample" + channels, "{n}, {}, {}, {}")
    table("logic1_hex.csv", "Time[s], Data[Hex]", "{s:.15f}, {all:X}")
    heading = "Time [s]" + channels.replace(", ", ",")
    table("logic2.csv", heading, "{s:.9f},{},{},{}", trigger=240)
    table("logic2_dates.csv", heading, "2024-05-17T09:30:0{s:.9f}+00:00,{},{},{}")


def main(scratch: Path) -> None:
    source = scratch / "source"
    at_24_mhz = ["-I", "binary:numchannels=3:samplerate=24000000"]

    source.write_bytes(packed(waveform(2, 4)))
    convert(source, "binary.vcd", "-I", "binary:numchannels=8:samplerate=1000000")

    rows = [
        f"{index // 50 % 2},{dio},{clk},{stb}\n"
        for index, (stb, clk, dio) in enumerate(waveform(1, 1))
    ]
    source.write_text("Led,dio,Clk,stb\n" + "".join(rows))
    convert(source, "csv.vcd", "-I", "csv:header=true:samplerate=1000000")

    source.write_bytes(packed(waveform(6, 48)))
    convert(source, "too_fast.vcd", *at_24_mhz, "-C", "0=STB,1=CLK,2=DIO")

    source.write_bytes(packed(waveform(12, 48)))
    session = scratch / "session.sr"
    sigrok("-i", source, *at_24_mhz, "-o", session)
    convert(session, "session.vcd", "-C", "0=Chip Select,1=CLK,2=DIO")

    (HERE / "session.sr").write_bytes(session.read_bytes())
    names = ["-C", "0=STB,1=CLK,2=DIO"]
    for name, options in {
        "sigrok.csv": "csv",
        "sigrok_times.csv": "csv:time=true:dedup=true",
        "sigrok_names.csv": "csv:time=true:dedup=true:label=channel",
    }.items():
        (HERE / name).write_bytes(sigrok("-i", session, *names, "-O", options))
    export_as_logic(waveform(13, 49))

    source.write_bytes(sigrok("-i", session, "-C", "0=CS,1=SCK,2=Data", "-O", "vcd"))
    convert(source, "vcd.vcd", "-I", "vcd:downsample=100")

    channels = "D0=STB,D1=CLK,D2=DIO,A0=Batt,A1=V in,A2=x,A3"
    demo = sigrok("-d", "demo", "-C", channels, "--samples", "8", "-O", "vcd")
    (HERE / "analog.vcd").write_bytes(demo)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        main(Path(directory))
