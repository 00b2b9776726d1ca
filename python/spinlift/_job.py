"""A job: a chain of the library's functions in one algebra, with the shapes of its items."""

import functools
import math

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._inputs import (
    DEFAULT_TOLERANCE,
    Array,
    BasisLike,
    Metric,
    algebra_of,
    as_array,
    make_basis,
    metric_source,
    metric_text,
)
from ._narrow import warn_of_lost_norm
from ._status import Refusal, Status

#: The doubles, read and written, in one call of a batch function. Input that has to be converted
#: takes no more memory than this.
_DOUBLES_IN_A_PIECE = 1 << 19

#: The same for functions that take one item at a time, which are some hundred times slower.
_DOUBLES_IN_A_SLOW_PIECE = 1 << 14

#: The same for the fastest functions, where nothing has to be converted. They need this much to
#: keep a dozen threads busy.
_DOUBLES_IN_A_FAST_PIECE = 1 << 22
_FASTEST = {("lift",), ("cover",), ("lift_quaternion",), ("lift_pose",), ("multiply",), ("apply",)}

#: The first piece has this many items over 4**n, since the slowest items cost about 4**n. Later
#: pieces are sized by the clock.
_WORK_IN_A_FIRST_PIECE = 1 << 21

#: These steps prepare their subject anew in each call, so small pieces would multiply their time.
_UNTIMED = {("apply_factors",), ("apply_versor",), ("apply_to_spinors",)}

#: The steps that take a matrix on the axes to be one of the group.
_READERS_OF_MATRICES = {
    "factorize",
    "factorize_adjacent",
    "lift",
    "lift_spin",
    "lift_versor",
    "make_matrix_proper",
    "nearest",
    "polar",
    "polar_rotors",
}


class Layout:
    """What one item of an array is: the last axes of that array, and their type."""

    __slots__ = ("doubles", "dtype", "ndim", "noun", "shape")

    def __init__(self, noun: str, shape: tuple[int, ...], is_complex: bool) -> None:
        self.noun = noun
        self.shape = shape
        self.ndim = len(shape)
        self.dtype: np.dtype[np.generic] = np.dtype(complex if is_complex else float)
        self.doubles = math.prod(shape) * (2 if is_complex else 1)

    def __str__(self) -> str:
        return f"({', '.join(['...', *map(str, self.shape)])})"


class Job:
    """The steps are named in the tables of python/extension/*steps.c.

    `guessed` says that the metric was inferred from the shape of the input.
    """

    def __init__(
        self,
        steps: tuple[str, ...],
        metric: str,
        form: str = "rotor",
        basis: BasisLike | None = None,
        order: str = "wxyz",
        pin: bool = False,
        guessed: bool = False,
        frame: _core.Frame | None = None,
    ) -> None:
        if order not in ("wxyz", "xyzw"):
            raise ValueError(f"order is 'wxyz' or 'xyzw', not {order!r}")
        self.steps, self.metric, self.form = steps, metric, form
        self.pin, self.guessed, self.frame = pin, guessed, frame
        # A pose with a short translation, or a slow boost, can pass for a matrix of the group.
        doubts = steps[0] in _READERS_OF_MATRICES and (
            guessed or metric.find("0") == len(metric) - 1
        )
        #: Whether the step may write its result over its input.
        self.works_in_place = steps == ("apply_to_spinors",)
        #: Whether a step may accept an item whose defect is over the tolerance.
        self.warns = "cover_pose_quaternion" in steps or (
            "-" in metric and "+" in metric and not {"cover_pose", "cover_motor"}.isdisjoint(steps)
        )
        try:
            one_vectors = make_basis(metric, basis) if form in ("compact", "full") else None
            choices = (form == "compact", order == "xyzw", pin, doubts)
            self.plan = _core.Plan(algebra_of(metric), steps, one_vectors, frame, *choices)
        except Refusal as refusal:
            if refusal.status not in (Status.TOO_MANY_TERMS, Status.MATRIX_TOO_LARGE):
                raise
            cause = f"in {len(metric)} axes, one item is past the limit of 1 GiB"
            remedy = "keep a rotor as Factors (form='factors') or as a sparse Multivector"
            if steps == ("apply_to_spinors",):
                remedy = "Factors.vacuum_amplitude and Factors.apply need no spinor"
            raise Refusal(cause, refusal.status, remedy=remedy) from None
        *self.inputs, self.result = (Layout(*layout) for layout in self.plan.layouts)
        doubles = sum(layout.doubles for layout in (*self.inputs, self.result))
        budget = _DOUBLES_IN_A_SLOW_PIECE if self.plan.itemwise else _DOUBLES_IN_A_PIECE
        self.items_in_a_piece = max(1, budget // max(1, doubles))
        fastest = steps in _FASTEST and len(metric) <= 5
        self.ready_items_in_a_piece = (
            _DOUBLES_IN_A_FAST_PIECE // doubles if fastest else self.items_in_a_piece
        )
        self.first_items = self.ready_items_in_a_piece
        if not fastest and steps not in _UNTIMED:
            self.first_items = max(1, _WORK_IN_A_FIRST_PIECE >> 2 * len(metric))
        #: So many items make one piece, whatever their type and strides.
        self.items_at_once = min(self.first_items, self.items_in_a_piece)

    def accept(
        self, operand: ArrayLike, layout: Layout, tolerance: float = DEFAULT_TOLERANCE
    ) -> Array:
        """The operand as an array that ends in the layout's shape, neither converted nor copied."""
        array = as_array(operand)
        fits = array.shape[array.ndim - layout.ndim :] == layout.shape
        if array.dtype is not layout.dtype:
            if array.dtype.kind == "c" and layout.dtype.kind != "c":
                raise TypeError(
                    f"expected a real {layout.noun}, not {array.dtype}; if the imaginary parts are "
                    "only rounding, pass array.real"
                )
            if fits and self._may_lose_norm(array, layout):
                frame = self.frame if self.steps[0] == "rotor_to_axes" else None
                warn_of_lost_norm(array, self.metric, frame, tolerance)
        if fits:
            return array
        if array.shape == (0,):
            return array.reshape((0, *layout.shape))
        raise ValueError(
            f"under the metric {metric_source(self.metric)}, a {layout.noun} has the shape "
            f"{layout}, but the array has {array.shape}{self._shape_hint(array.shape, layout)}"
        )

    def _may_lose_norm(self, array: Array, layout: Layout) -> bool:
        return (
            "-" in self.metric
            and "+" in self.metric
            and array.dtype.kind == "f"
            and array.itemsize < 8
            and (layout.noun == "rotor" or "cover_versor" in self.steps)
        )

    def _shape_hint(self, shape: tuple[int, ...], layout: Layout) -> str:
        n, last = len(self.metric), shape[-1:]
        if layout.noun == "matrix" and shape[-2:] in ((n, n + 1), (n + 1, n + 1), (n - 1, n)):
            return "; poses need rigid=True and a metric with one null axis"
        if layout.ndim == 2 and last == (math.prod(layout.shape),):
            return f"; reshape it with array.reshape(-1, {layout.shape[0]}, {layout.shape[1]})"
        if self.steps[0] == "cover" and last == (2**n,):
            return "; a versor with all its coefficients needs pin=True"
        if (layout.noun, layout.ndim) in (("spin matrix", 3), ("spinor", 2)):
            return "; its entries are quaternions, with w, x, y, z on the last axis"
        return ""


_cached_job = functools.lru_cache(maxsize=256)(Job)


def job_for(
    steps: tuple[str, ...],
    metric: Metric,
    form: str = "rotor",
    basis: BasisLike | None = None,
    order: str = "wxyz",
    pin: bool = False,
    guessed: bool = False,
    frame: _core.Frame | None = None,
) -> Job:
    """The job, made only once unless it has the caller's own basis or frame."""
    text = metric_text(metric)
    if frame is None and (basis is None or isinstance(basis, str)):
        return _cached_job(steps, text, form, basis, order, pin, guessed)
    return Job(steps, text, form, basis, order, pin, guessed, frame)
