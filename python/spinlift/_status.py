"""The library's statuses, and the exception that carries one."""

import enum
import math
import sys
import warnings
from typing import Self


class Status(enum.IntEnum):
    """Why an item was refused. The numbers are those of `clifford_status` in C, and are fixed."""

    OK = 0
    BAD_ARGUMENT = 1
    NO_MEMORY = 2
    BAD_BACKEND = 3
    TOO_MANY_AXES = 4
    TOO_MANY_TERMS = 5
    MATRIX_TOO_LARGE = 6
    NOT_FINITE = 7
    OVERFLOW = 8
    SYNTAX = 9
    NO_SUCH_AXIS = 10
    WRONG_GRADE = 11
    WRONG_SIGNATURE = 12
    NOT_IN_GROUP = 13
    REFLECTION = 14
    TIME_REVERSED = 15
    PRECISION_LOST = 16
    NOT_VERSOR = 17
    NOT_SIMPLE = 18
    ZERO_DIVISOR = 19
    NO_LOGARITHM = 20
    NO_SPLIT = 21
    NO_CONVERGENCE = 22
    BAD_BASIS = 23
    NOT_IN_ALGEBRA = 24
    IO_FAILED = 25
    SINGULAR_FRAME = 26
    NOT_SYMMETRIC = 27
    NEGATIVE_WEIGHT = 28
    UNDETERMINED = 29
    UNLIKE_VECTORS = 30
    NOT_INCREASING = 31
    OUT_OF_RANGE = 32


class Refusal(ValueError):
    """An input for which there is no right answer.

    Attributes:
        cause: What is wrong, in words.
        status: The same as a `Status`.
        defect: How far the item is from what it should be, or NaN if that was not measured.
        index: The item's place among the leading axes, after broadcasting. It is `()` for a
            single item.
        remedy: What may help, or an empty string.
    """

    def __init__(
        self,
        cause: str,
        status: int,
        defect: float = math.nan,
        index: tuple[int, ...] = (),
        remedy: str = "",
    ) -> None:
        place = f"item {list(index)}: " if index else ""
        super().__init__(place + cause + (f"; {remedy}" if remedy else ""))
        self.cause = cause
        self.status = Status(status)
        self.defect = defect
        self.index = index
        self.remedy = remedy

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (self.cause, int(self.status), self.defect, self.index, self.remedy)


def warn(text: str, index: tuple[int, ...]) -> None:
    """Warns of an item at the user's own line, which is a different number of calls away each time."""
    level, caller = 1, sys._getframe()
    while caller.f_back and caller.f_globals.get("__package__") == __package__:
        level, caller = level + 1, caller.f_back
    warnings.warn((f"item {list(index)}: " if index else "") + text, RuntimeWarning, level)
