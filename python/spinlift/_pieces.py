"""Cuts a stack into pieces, which bound both the memory of conversion and the wait for Ctrl-C."""

import math
import time
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

Shape: TypeAlias = tuple[int, ...]
Index: TypeAlias = tuple[Any, ...]

#: A timed piece should take about this long. Ctrl-C is heard only between pieces, but a much
#: shorter one would have too few items to share among threads.
_SECONDS_IN_A_PIECE = 0.25


def pieces(leading: Shape, most: int, first: int | None = None) -> Iterator[Index]:
    """Indexes that cut the leading axes, in C order, into pieces of at most so many items.

    If a smaller size is given for the first piece, each later one is sized by the time that the
    caller spent on the one before.
    """
    done, total, size = 0, math.prod(leading), min(first or most, most)
    if total <= size:
        yield (...,)
        return
    is_timed = size < most
    while done < total:
        # A piece is a range of one axis, with the whole of every later axis.
        axis, inner = len(leading) - 1, 1
        while axis and (whole := inner * leading[axis]) <= size and done % whole == 0:
            axis, inner = axis - 1, whole
        *outer, start = unravel(done // inner, leading[: axis + 1])
        length = min(leading[axis] - start, size // inner)
        began = time.perf_counter()
        yield (*outer, slice(start, start + length))
        done += length * inner
        if is_timed:
            rate = length * inner / max(time.perf_counter() - began, 1e-9)
            size = max(1, min(most, int(rate * _SECONDS_IN_A_PIECE)))


def unravel(position: int, leading: Shape) -> Shape:
    """The index of the item at this position in C order."""
    return tuple(map(int, np.unravel_index(position, leading))) if leading else ()
