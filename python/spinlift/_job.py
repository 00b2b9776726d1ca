"""A job: a chain of the library's records, with the shapes of its items."""

import copy
import functools
import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._chain import DEFECTS, Flag, Floats, Step, make_plan
from ._inputs import (
    DEFAULT_TOLERANCE,
    Array,
    BasisLike,
    Metric,
    as_array,
    make_basis,
    metric_source,
    metric_text,
)
from ._narrow import has_large_entries, may_lose_norm, warn_of_lost_mass, warn_of_lost_norm
from ._pieces import Index
from ._status import Refusal, Status

#: The doubles, read and written, in one call of a batch function. Input that has to be converted
#: takes no more memory than this.
_DOUBLES_IN_A_PIECE = 1 << 19

#: The same where nothing has to be converted. The fastest functions need this much to keep a dozen
#: threads busy. It also bounds the cost of the first piece, and later ones are sized by the clock.
_DOUBLES_IN_A_NATIVE_PIECE = 1 << 22

#: The doubles, read and written, of a spinor that has 14 modes.
_DOUBLES_IN_A_LARGE_ITEM = 1 << 16

#: The first piece has at most this many items over 4**n, since the slowest cost about 4**n.
_WORK_IN_A_FIRST_PIECE = 1 << 23

#: The steps that take a matrix or a pose on the axes to be one of the group.
_READERS_OF_POSES = {"factorize_pose", "lift_pose", "make_pose_proper"}
_READERS_OF_MATRICES = {
    "factorize",
    "factorize_adjacent",
    "lift",
    "lift_pin",
    "lift_spin",
    "lift_versor",
    "make_matrix_proper",
    "nearest",
    "polar",
    "polar_rotors",
}


#: The steps that read more than the running value.
_STEPS = {"lift_to_frame": Step("lift_to_frame", ("", DEFECTS))}


def _completed(step: Step, metric: str, basis: object, frame: object, flags: int) -> Step:
    context = frame if _core.operations[step.name][3] == "frame" else basis
    return step._replace(
        metric=step.metric or metric,
        context=context if step.context is None else step.context,
        flags=flags if step.flags is None else step.flags,
    )


def _judged(chain: list[Step], metric: str, guessed: bool) -> list[Step]:
    """The chain with the library's verdict on the matrices or poses that its first steps accept.

    A chain that needs one has a single input, which is then named "given".
    """
    start = int(chain[0].name == "cut_pose")
    readers = [step.name in _READERS_OF_MATRICES | _READERS_OF_POSES for step in chain[start:]]
    if not any(readers[:1]):
        return chain
    item = "pose" if chain[start].name in _READERS_OF_POSES else "matrix"
    # Under a metric that was given, the only doubt is whether a matrix is a pose. The verdict never
    # has that doubt in three axes or with boosts, so the commonest calls are spared the step.
    suits_poses = "0" in metric or (len(metric) > 3 and len(set(metric)) == 1)
    if not guessed and (item == "pose" or not suits_poses):
        return chain
    value = "cut" if start else "given"
    judge = Step(f"judge_guessed_{item}", (value, DEFECTS))
    end = start + sum(readers)
    return [
        *(step._replace(reads=("given",), gives=(value,)) for step in chain[:start]),
        chain[start]._replace(reads=(value,)),
        *chain[start + 1 : end],
        judge if guessed else Step("judge_matrix", (value,)),
        *chain[end:],
    ]


def _decline(*_: object) -> None:
    return None


class Layout:
    """What one item of an array is: the last axes of that array, and their type."""

    __slots__ = ("doubles", "dtype", "narrow", "ndim", "noun", "shape")

    def __init__(self, noun: str, shape: tuple[int, ...], is_complex: bool) -> None:
        self.noun = noun
        self.shape = shape
        self.ndim = len(shape)
        self.dtype: np.dtype[np.generic] = np.dtype(complex if is_complex else float)
        self.narrow: np.dtype[np.generic] = np.dtype("F" if is_complex else "f")
        self.doubles = math.prod(shape) * (2 if is_complex else 1)

    def is_native(self, array: Array) -> bool:
        """Whether the library takes the array as it is: it needs an item's numbers adjacent."""
        if array.dtype != self.dtype and array.dtype != self.narrow:
            return False
        flags = array.flags
        first_item: Index = (0,) * (array.ndim - self.ndim) + (...,)
        return flags.aligned and (flags.c_contiguous or array[first_item].flags.c_contiguous)

    def __str__(self) -> str:
        return f"({', '.join(['...', *map(str, self.shape)])})"


class Job:
    """A step is a `Step`, or the name of a record, which then reads the result of the one before.

    `guessed` says that the metric was inferred from the shape of the input. `inputs` and `results`
    name values as `make_plan` has them. With `keeps_floats`, single precision gives the same back.
    """

    def __init__(
        self,
        steps: tuple[str | Step, ...],
        metric: str,
        form: str = "rotor",
        basis: BasisLike | None = None,
        order: str = "wxyz",
        pin: bool = False,
        guessed: bool = False,
        frame: _core.Frame | None = None,
        *,
        inputs: tuple[str, ...] = (),
        results: tuple[str, ...] | None = None,
        keeps_floats: bool = False,
    ) -> None:
        if order not in ("wxyz", "xyzw"):
            raise ValueError(f"order is 'wxyz' or 'xyzw', not {order!r}")
        chain = [_STEPS.get(x) or Step(x) if isinstance(x, str) else x for x in steps]
        self.steps = tuple(step.name for step in chain)
        self.metric, self.form, self.keeps_floats = metric, form, keeps_floats
        self.pin, self.guessed, self.frame = pin, guessed, frame
        self.basis, self.order = basis, order
        judged = _judged(chain, metric, guessed)
        if judged is not chain:
            chain, inputs = judged, ("given",)
        is_mixed = "-" in metric and "+" in metric
        #: Whether a step may accept an item whose defect is over the tolerance.
        self.warns = "cover_pose_quaternion" in self.steps or (
            is_mixed and not {"cover_pose", "cover_motor"}.isdisjoint(self.steps)
        )
        flags = Flag.PIN * bool(pin) | Flag.SCALAR_LAST * (order == "xyzw")
        flags |= Flag.COMPACT * (form == "compact")
        floats = Floats.DECLINE if is_mixed else Floats.KEEP if keeps_floats else Floats.WIDEN
        try:
            context = make_basis(metric, basis) if form in ("compact", "full") else None
            chain = [_completed(step, metric, context, frame, flags) for step in chain]
            self._wiring = (chain, inputs, results, floats)
            stopping = [
                step._replace(flags=Flag.STOPS_AT_NOTES) if step.name.startswith("judge") else step
                for step in chain
            ]
            self.plan, input_count, numbers = make_plan(stopping, inputs, results, floats)
        except Refusal as refusal:
            if refusal.status not in (Status.TOO_MANY_TERMS, Status.MATRIX_TOO_LARGE):
                raise
            cause = f"in {len(metric)} axes, one item is past the limit of 1 GiB"
            remedy = "keep a rotor as Factors (form='factors') or as a sparse Multivector"
            if self.steps == ("apply_to_spinors",):
                remedy = "Factors.vacuum_amplitude and Factors.apply need no spinor"
            raise Refusal(cause, refusal.status, remedy=remedy) from None
        #: The result of a small call on plain arrays, or None if `run` has more to do.
        self.quick: Callable[..., Array | None] = _decline if self.warns else self.plan.quick
        layouts = [Layout(*layout) for layout in self.plan.layouts]
        self.inputs, self.results = layouts[:input_count], [layouts[k] for k in numbers]
        doubles = max(1, sum(layout.doubles for layout in (*self.inputs, *self.results)))
        self.items_in_a_piece = max(1, _DOUBLES_IN_A_PIECE // doubles)
        self.native_items_in_a_piece = max(1, _DOUBLES_IN_A_NATIVE_PIECE // doubles)
        affordable = _DOUBLES_IN_A_NATIVE_PIECE // max(1, self.plan.cost)
        self.first_items = max(1, min(affordable, _WORK_IN_A_FIRST_PIECE >> 2 * len(metric)))
        #: Whether an item is so large that its result should replace it directly.
        self.works_in_place = self.plan.is_self_contained and doubles >= _DOUBLES_IN_A_LARGE_ITEM
        if self.plan.is_self_contained:
            # It prepares its subject anew in each call, so small pieces would multiply its time.
            self.items_in_a_piece = 1 if self.works_in_place else self.items_in_a_piece
            self.first_items = self.native_items_in_a_piece = self.items_in_a_piece

    @functools.cached_property
    def lenient(self) -> "Job":
        """The same job, but a noted item is computed and does not get the status `NOTED`."""
        job = copy.copy(self)
        job.plan = make_plan(*self._wiring)[0]
        return job

    @property
    def result(self) -> Layout:
        """That of a job which has only one."""
        (layout,) = self.results
        return layout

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
            if fits and "between" in self.steps:
                warn_of_lost_mass(self.metric, array)
            elif fits and self._may_lose_norm(array, layout, tolerance):
                narrow = array.astype("F", copy=False) if layout.dtype.kind == "c" else array
                warn_of_lost_norm(
                    narrow, layout.ndim, self.metric, self._reading(layout), tolerance
                )
        if fits:
            return array
        if array.shape == (0,):
            return array.reshape((0, *layout.shape))
        raise ValueError(
            f"under the metric {metric_source(self.metric)}, a {layout.noun} has the shape "
            f"{layout}, but the array has {array.shape}{self._shape_hint(array.shape, layout)}"
        )

    def _may_lose_norm(self, array: Array, layout: Layout, tolerance: float) -> bool:
        if not may_lose_norm(self.metric, array):
            return False
        if layout.noun != "spin matrix":
            return layout.noun == "rotor" or "cover_pin" in self.steps
        takes_any_scale = not {"apply", "normalize", "remove_phase"}.isdisjoint(self.steps)
        return takes_any_scale or has_large_entries(array, layout.doubles, tolerance)

    def _reading(self, layout: Layout) -> Step | None:
        """The step that makes an input a rotor on the axes, if it is not one already."""
        if layout.noun == "spin matrix":
            own = next(x for x in self._wiring[0] if _core.operations[x.name][3] == "basis")
            return Step("spin_to_rotor", metric=self.metric, context=own.context, flags=own.flags)
        in_frame = self.steps[0] == "rotor_to_axes"
        return Step("rotor_to_axes", metric=self.metric, context=self.frame) if in_frame else None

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
    steps: tuple[str | Step, ...],
    metric: Metric,
    form: str = "rotor",
    basis: BasisLike | None = None,
    order: str = "wxyz",
    pin: bool = False,
    guessed: bool = False,
    frame: _core.Frame | None = None,
    keeps_floats: bool = False,
) -> Job:
    """The job, made only once unless it has the caller's own basis or frame."""
    text = metric_text(metric)
    if frame is None and (basis is None or isinstance(basis, str)):
        return _cached_job(steps, text, form, basis, order, pin, guessed, keeps_floats=keeps_floats)
    return Job(steps, text, form, basis, order, pin, guessed, frame, keeps_floats=keeps_floats)


@functools.lru_cache(maxsize=256)
def _job_of_text(name: str, metric: str) -> Job:
    return job_for((name,), metric)


def plain_job(name: str, metric: Metric) -> Job:
    """`job_for` one record, in a third of the time if the metric is a string."""
    return _job_of_text(name, metric if type(metric) is str else metric_text(metric))
