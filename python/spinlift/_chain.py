"""Wires the library's records into a chain, which the extension runs as a `Plan`."""

import enum
from collections.abc import Sequence
from typing import NamedTuple

from . import _core
from ._inputs import algebra_of


class Flag(enum.IntFlag):
    """The flags of a setting, with the numbers of spin/items/items.h."""

    PIN = 1
    SCALAR_LAST = 2
    COMPACT = 4
    STOPS_AT_NOTES = 8  # of spin/diagnosis/records.h


class Floats(enum.IntEnum):
    """What `Plan.quick` does with arrays in single precision."""

    DECLINE = 0
    WIDEN = 1
    KEEP = 2


#: The status of a noted item, under `Flag.STOPS_AT_NOTES`.
NOTED = 255

#: A step may read this value, which is the largest defect of each item so far.
DEFECTS = "defects"
_NUMBER_OF_DEFECTS = 32  # CLIFFORD_DEFECTS_SO_FAR


class Step(NamedTuple):
    """One record in a chain. What is left as None comes from the job.

    `reads` and `gives` name the step's values. A name that no earlier step gives is an input of the
    chain, and giving a name again hides the older value. The name "" is the running value: by
    default a step reads it first, and gives its first result that name.
    """

    name: str
    reads: tuple[str, ...] | None = None
    gives: tuple[str, ...] | None = None
    metric: str | None = None
    context: object = None
    flags: int | None = None
    length: int = 0


def make_plan(
    steps: Sequence[Step], inputs: Sequence[str], results: Sequence[str] | None, floats: Floats
) -> tuple[_core.Plan, int, bytes]:
    """The plan, its number of inputs, and the numbers of its results among its values.

    The inputs that are named come first, and the others follow as they are first read. By default
    the results are those of the last step that has any.
    """
    sources: dict[str, tuple[bool, int]] = {name: (False, k) for k, name in enumerate(inputs)}
    input_count, given_count = len(inputs), 0
    wiring: list[list[tuple[bool, int] | None]] = []
    last: Sequence[str] = ()
    for position, step in enumerate(steps):
        _, reads, gives, _ = _core.operations[step.name]
        names = step.reads or ["", *(f"in {position} {k}" for k in range(1, reads))][:reads]
        for name in names:
            if name not in sources and name != DEFECTS:
                sources[name], input_count = (False, input_count), input_count + 1
        wiring.append([sources.get(name) for name in names])
        names = step.gives or ["", *(f"out {k}" for k in range(1, gives))][:gives]
        sources |= {name: (True, given_count + k) for k, name in enumerate(names)}
        given_count, last = given_count + gives, names or last

    def number(source: tuple[bool, int] | None) -> int:
        return _NUMBER_OF_DEFECTS if source is None else source[0] * input_count + source[1]

    described = tuple(
        (
            _core.operations[step.name][0],
            algebra_of(step.metric or ""),
            step.context,
            step.flags or 0,
            step.length,
            bytes(map(number, sources_read)),
        )
        for step, sources_read in zip(steps, wiring, strict=True)
    )
    numbers = bytes(number(sources[name]) for name in (last if results is None else results))
    return _core.Plan(described, input_count, numbers, floats), input_count, numbers
