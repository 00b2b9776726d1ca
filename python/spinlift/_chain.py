"""Wires the library's records into a chain, which the extension runs as a `Plan`."""

from collections.abc import Sequence
from typing import NamedTuple

from . import _core
from ._inputs import algebra_of

#: The flags of a setting, with the numbers of spin/items/items.h and spin/diagnosis/records.h.
PIN, SCALAR_LAST, COMPACT, STOPS_AT_NOTES = 1, 2, 4, 8

#: The status of a noted item, under `STOPS_AT_NOTES`.
NOTED = 255

#: What `Plan.quick` does with arrays in single precision, as py_floats has it.
DECLINE_FLOATS, WIDEN_FLOATS, KEEP_FLOATS = range(3)

#: The names of a chain's inputs. A step reads as many of them as it needs, and its results replace
#: them. So the first is the running value.
OPERANDS = ("", "second", "third", "fourth")

#: The records that read something else. "given" is the first input as it came, but for the last row
#: of a pose, and "defects" is the largest defect that each item has had so far.
_READS = {
    "judge_matrix": ("given",),
    "judge_guessed_matrix": ("given", "defects"),
    "judge_guessed_pose": ("given", "defects"),
    "lift_to_frame": ("", "defects"),
}
_NUMBER_OF_DEFECTS = 32  # CLIFFORD_DEFECTS_SO_FAR


class Step(NamedTuple):
    """One record in a chain. What is left as None comes from the job.

    `reads` and `gives` name the step's values, where those are not the first of `OPERANDS`.
    """

    name: str
    reads: tuple[str, ...] | None = None
    gives: tuple[str, ...] | None = None
    metric: str | None = None
    context: object = None
    flags: int | None = None
    length: int = 0


def context_noun(step: Step) -> str | None:
    """What the step's record needs as its context, such as "basis" or "frame"."""
    return _core.operations[step.name][3]


def _reads(step: Step) -> tuple[str, ...]:
    return step.reads or _READS.get(step.name) or OPERANDS[: _core.operations[step.name][1]]


def make_plan(
    steps: Sequence[Step], results: Sequence[str] | None, floats: int, more_flags: int
) -> tuple[_core.Plan, int, bytes]:
    """The plan, its number of inputs, and the numbers of its results among its values.

    By default the results are those of the last step that has any.
    """
    read = {name for step in steps for name in _reads(step)}
    inputs = [name for name in OPERANDS if name in read] if _reads(steps[0]) else []
    numbers = {name: k for k, name in enumerate(inputs)}
    numbers |= {"given": 0, "defects": _NUMBER_OF_DEFECTS}
    value_count, described = len(inputs), []
    last: Sequence[str] = ()
    for step in steps:
        position, _, result_count, _ = _core.operations[step.name]
        algebra, flags = algebra_of(step.metric or ""), (step.flags or 0) | more_flags
        wiring = bytes(numbers[name] for name in _reads(step))
        described.append((position, algebra, step.context, flags, step.length, wiring))
        names = step.gives or OPERANDS[:result_count]
        numbers |= {name: value_count + k for k, name in enumerate(names)}
        value_count, last = value_count + result_count, names or last
        if step.name == "cut_pose":
            numbers["given"] = numbers[""]
    given = bytes(numbers[name] for name in results or last)
    return _core.Plan(tuple(described), len(inputs), given, floats), len(inputs), given
