"""Replays two appliances on the pins of a host build, and checks what Home Assistant's client gets.

usage: home_assistant.py PROGRAM
"""

import asyncio
import math
import subprocess
import sys
from collections.abc import Iterable, Iterator

import appliances
from aioesphomeapi.client import APIClient
from aioesphomeapi.core import APIConnectionError
from aioesphomeapi.model import EntityState, SensorInfo
from appliances import MS, Change

# The hot tub falls silent while its error is lit. The fryer's lines go low, and it starts again.
# Its fan has slowed down just before, but that LED was not dark long enough to rule out a blink.
EXPECTED: dict[str, list[object]] = {
    "water": [34, 35, None],
    "target": [38, None],
    "error": ["E02", None],
    "error blinking": [False, True, None],
    "heater": [False, True, None],
    "heater blinking": [False, True, False, None],
    "up": [False, True, False, None],
    "bus": [False, True, False],
    "damaged transfers": [0],
    "fryer temperature": [200, None, 200],
    "fryer remaining": [
        "10:30",
        "10:29",
        "10:28",
        "10:24",
        "10:23",
        None,
        "10:30",
        "10:29",
        "10:28",
    ],
    "fryer fan": [1, 2, None, 1, 2],
    "fryer bus": [False, True, False, True],
    "fryer damaged transfers": [0],
    "fryer ${clk_pin} $dio_pin <% 1 %>": [False, None, False],
    'fryer "; #error: {a, !b} panel_x ??= \\': [False, None, False],
    "fryer 加热": [False, None, False],
    "fryer 风扇 icon": [False, None, False],
    "fryer None": [False, None, False],
    "fryer km\N{FRACTION SLASH}h next": [False, None, False],
    "fryer 加热 key": [False, None, False],
}
# Only a program that hangs takes this long.
PATIENCE_S = 120


def on_pins(
    changes: Iterable[Change], pins: tuple[int, ...], delay_ms: int = 0
) -> Iterator[tuple[int, int, int]]:
    for change in changes:
        for pin, level in zip(pins, change[-len(pins) :], strict=True):
            yield change.time_ns + delay_ms * MS, pin, level


def capture() -> bytes:
    changes = [
        *on_pins(appliances.run("tm1628", appliances.hot_tub, 12300, 50_000), (4, 5, 13)),
        *on_pins(appliances.run("tm1637", appliances.fryer, 7400, 50_000), (12, 14)),
        *on_pins([Change(7400 * MS, 0, 0, 0), Change(12000 * MS, 1, 1, 1)], (12, 14)),
        *on_pins(appliances.run("tm1637", appliances.fryer, 6000, 50_000), (12, 14), 12500),
    ]
    changes.sort(key=lambda change: change[0])
    return "".join(f"{time} {pin} {level}\n" for time, pin, level in changes).encode()


async def connect(has_ended: asyncio.Event) -> APIClient:
    async def on_stop(_was_expected: bool) -> None:
        has_ended.set()

    client = APIClient("127.0.0.1", 6053, None)
    while True:
        try:
            await client.connect(on_stop, login=True)
            return client
        except APIConnectionError:
            await asyncio.sleep(0.1)


async def record(program: "subprocess.Popen[bytes]") -> dict[str, list[object]]:
    """The states that each entity takes, from its first known one on."""
    has_ended, has_all_states = asyncio.Event(), asyncio.Event()
    client = await connect(has_ended)
    entities, _ = await client.list_entities_services()
    names = {(entity.key, type(entity).__name__[:-4]): entity.name for entity in entities}
    units = {it.name: it.unit_of_measurement for it in entities if isinstance(it, SensorInfo)}
    assert (units["water"], units["fryer temperature"]) == ("°C", "$F"), units
    history: dict[str, list[object]] = {}

    def on_state(update: EntityState) -> None:
        state = getattr(update, "state", None)
        if (
            getattr(update, "missing_state", False)
            or isinstance(state, float)
            and math.isnan(state)
        ):
            state = None
        states = history.setdefault(names[update.key, type(update).__name__[:-5]], [])
        if states[-1:] != [state] and (states or state is not None):
            states.append(state)
        if len(history) == len(names):
            has_all_states.set()

    client.subscribe_states(on_state)
    await has_all_states.wait()
    await asyncio.to_thread(program.communicate, capture())
    await has_ended.wait()
    return history


def main() -> None:
    with subprocess.Popen([sys.argv[1]], stdin=subprocess.PIPE) as program:
        try:
            history = asyncio.run(asyncio.wait_for(record(program), PATIENCE_S))
        finally:
            program.kill()
    wrong = [name for name, states in EXPECTED.items() if history.get(name) != states]
    for name in wrong:
        print(f"{name}: {history.get(name)}, not {EXPECTED[name]}", file=sys.stderr)
    if wrong:
        raise SystemExit(f"the entities are {list(history)}")
    print(f"aioesphomeapi gets the right states of {len(EXPECTED)} entities")


if __name__ == "__main__":
    main()
