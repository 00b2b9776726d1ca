"""Warns of rotors, spin matrices and vectors whose float type is too narrow for their boosts.

Under a boost, the norm R ~R is a small difference of large squares. The library allows only for the
rounding of doubles, so it takes what a narrower type has done to the norm for a scale, and divides
it out. Only the package knows which type the numbers came in.
"""

import functools
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._chain import Step, context_noun
from ._inputs import DEFAULT_TOLERANCE, Array, axis_squares, has_boosts
from ._job import Job, Layout
from ._pieces import pieces, unravel
from ._status import warn

if TYPE_CHECKING:
    from ._multivector_array import MultivectorArray

#: The coefficients that are examined at once. Converting them takes a few megabytes.
_NUMBERS_IN_A_PIECE = 1 << 19

_EPSILON = float(np.finfo(np.float32).eps)

#: Few are kept, since each may hold a user's own basis or frame.
_reading_job = functools.lru_cache(maxsize=16)(Job)


def may_lose_norm(metric: str, values: Any) -> bool:
    """Whether the metric has boosts, and the values are a NumPy array of floats or narrower."""
    return isinstance(values, np.ndarray) and values.dtype.char in "efF" and has_boosts(metric)


def norm_shares(rows: Array, squares: Array) -> Array:
    """The magnitude of each row's norm, as a share of the squares that it is made of.

    `squares` has each blade times its reverse. A boost of rapidity t has the share 1 / cosh t, and
    an error of e in the coefficients can change the norm by e over the share.
    """
    with np.errstate(all="ignore"):
        sums = np.square(rows, dtype=float) @ np.stack([squares, abs(squares)], -1)
        shares: Array = abs(sums[..., 0]) / sums[..., 1]
    return shares


def _are_surely_over(rows: Array, squares: Array, least: float) -> bool:
    """Whether sums of floats show that all the shares are over the least. They mostly do."""
    if rows.dtype != np.float32 or not (rows.flags.c_contiguous and rows.flags.aligned):
        with np.errstate(over="ignore"):
            rows = np.array(rows, "f", order="C")
    # The margin allows for the rounding of those sums too.
    margins = min(1, least + len(squares) * _EPSILON) * abs(squares)
    if _core.are_positive(rows, (squares - margins).astype("f")):
        return True
    return _core.are_positive(rows, (-squares - margins).astype("f"))


@functools.lru_cache(maxsize=8)
def dense_squares(metric: str, length: int) -> Array:
    """The squares of a dense rotor, or of a versor with all 2**n coefficients."""
    squares, is_even = np.ones(1), np.ones(1, bool)
    for square in axis_squares(metric):
        squares = np.concatenate([squares, squares * square])
        is_even = np.concatenate([is_even, ~is_even])
    return squares if length == len(squares) else squares[is_even]


@functools.lru_cache(maxsize=16)
def _blade_squares(metric: str, masks: tuple[int, ...]) -> Array:
    minus, null = (sum(1 << k for k, x in enumerate(metric) if x == sign) for sign in "-0")
    return np.array([0 if x & null else (-1) ** (x & minus).bit_count() for x in masks])


def warn_of_lost_versor(versors: "MultivectorArray", only_of_one_parity: bool = False) -> None:
    """Where any multivector is allowed, one with both even and odd blades is taken for no versor."""
    metric = versors.algebra.metric
    if may_lose_norm(metric, versors.values):
        if only_of_one_parity and len({mask.bit_count() % 2 for mask in versors._masks}) > 1:
            return
        x = versors._to_axes()
        _warn_of_lost_square(x.values, _blade_squares(metric, x._masks), "versor", "norm V ~V")


def _warn_of_lost_square(rows: Array, squares: Array, noun: str, square: str) -> None:
    least = float(np.finfo(rows.dtype).eps) / DEFAULT_TOLERANCE
    if _are_surely_over(rows, squares, least):
        return
    shares = norm_shares(rows, squares)
    # A norm of exactly zero is refused instead.
    if (lost := (shares > 0) & (shares < least)).any():
        warn(
            f"the {noun}'s boost is too large for {rows.dtype.name}: rounding may have changed "
            f"its {square} by more than {DEFAULT_TOLERANCE:.0%}, and results with it; make and "
            "keep it in float64, as converting it now restores nothing",
            unravel(int(lost.argmax()), lost.shape),
        )


def warn_of_lost_input(job: Job, array: Array, layout: Layout, tolerance: float) -> None:
    """For any input of a job that has the shape of its layout."""
    if not may_lose_norm(job.metric, array):
        return
    reading: tuple[Step, ...] = ()
    if "between" in job.steps:
        # It scales its vectors to units. Those of a rigid group lack the null axis.
        metric = job.metric if layout.shape == (len(job.metric),) else job.metric.replace("0", "")
        _warn_of_lost_square(array, axis_squares(metric), "vector", "square")
    elif layout.noun == "rotor" or "cover_pin" in job.steps:
        reading = (job.chain[0],) if job.steps[0] == "rotor_to_axes" else ()
        _warn_of_lost_norm(array, layout, job.metric, reading, tolerance)
    elif layout.noun == "spin matrix":
        takes_any_scale = not {"apply", "normalize", "remove_phase"}.isdisjoint(job.steps)
        if takes_any_scale or _has_large_entries(array, layout.doubles, tolerance):
            own = next(step for step in job.chain if context_noun(step) == "basis")
            reading = (Step("spin_to_rotor", context=own.context, flags=own.flags),)
            narrow = array.astype("F", copy=False) if layout.dtype.kind == "c" else array
            _warn_of_lost_norm(narrow, layout, job.metric, reading, tolerance)


def _has_large_entries(units: Array, numbers: int, tolerance: float) -> bool:
    """False if no unit, of so many numbers each, can have lost its norm. This is far quicker."""
    parts = np.ravel(units).view(units.real.dtype)
    largest = float(max(parts.max(initial=0), -parts.min(initial=0)))
    return not numbers * largest**2 * float(np.finfo(units.dtype).eps) < tolerance


def _warn_of_lost_norm(
    items: Array, layout: Layout, metric: str, reading: tuple[Step, ...], tolerance: float
) -> None:
    """`reading` has the step that makes an item a rotor on the axes, if it needs one."""
    least = float(np.finfo(items.dtype).eps) / tolerance if tolerance else math.inf

    def shares_of(piece: Array, steps: tuple[Step, ...]) -> Array | None:
        """They are NaN for a refused item. None stands for shares that are all large enough."""
        rows = _reading_job(steps, metric).attempt(piece, tolerance)[1][0] if steps else piece
        squares = dense_squares(metric, rows.shape[-1])
        return None if _are_surely_over(rows, squares, least) else norm_shares(rows, squares)

    leading, is_complex, done = items.shape[: -layout.ndim], items.dtype.kind == "c", 0
    for index in pieces(leading, max(1, _NUMBERS_IN_A_PIECE // math.prod(layout.shape))):
        piece = np.require(items[index], layout.narrow, ("C", "A")).reshape(-1, *layout.shape)
        first, done = done, done + len(piece)
        shares = shares_of(piece, reading)
        if shares is not None and is_complex:
            # A common phase hides the norm too, but is slow to remove.
            doubtful = ~(shares >= least)
            again = shares_of(piece[doubtful], (reading[0]._replace(name="remove_phase"), *reading))
            shares[doubtful] = 1 if again is None else again
        if shares is not None and (lost := shares < least).any():
            warn(
                f"the rotor's boost is too large for {items.dtype.name}: rounding may have "
                f"changed its norm R ~R by more than the tolerance {tolerance:g}, and results with "
                f"it; make and keep such rotors in {'complex128' if is_complex else 'float64'}, as "
                "converting them now restores nothing",
                unravel(first + int(lost.argmax()), leading),
            )
            return
