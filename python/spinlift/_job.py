"""A job: a chain of the library's records, with the shapes of its items."""

import functools
import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from . import _chain, _core
from ._chain import Step, context_noun, make_plan
from ._inputs import Array, BasisLike, Metric, has_boosts, make_basis, metric_text
from ._pieces import Index
from ._status import Refusal, Status

if TYPE_CHECKING:
    from ._group_form import GroupForm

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


def _completed(step: Step, metric: str, basis: object, frame: object, flags: int) -> Step:
    context = frame if context_noun(step) == "frame" else basis
    return step._replace(
        metric=step.metric or metric,
        context=context if step.context is None else step.context,
        flags=flags if step.flags is None else step.flags,
    )


def _is_needless(step: Step, metric: str) -> bool:
    """The verdict under a given metric doubts only whether a matrix is a pose. It never does so in
    three axes or with boosts, so the commonest calls are spared the step."""
    suits_poses = "0" in metric or (len(metric) > 3 and not has_boosts(metric))
    return step.name == "judge_matrix" and not suits_poses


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
    """A step is a `Step`, or just the name of a record. `results` is as for `make_plan`.

    The job of a `group` gives single precision for the same, and has its own words for refusals.
    """

    def __init__(
        self,
        steps: tuple[str | Step, ...],
        metric: str,
        form: str = "rotor",
        basis: BasisLike | None = None,
        order: str = "wxyz",
        pin: bool = False,
        frame: _core.Frame | None = None,
        group: "GroupForm | None" = None,
        results: tuple[str, ...] | None = None,
    ) -> None:
        if order not in ("wxyz", "xyzw"):
            raise ValueError(f"order is 'wxyz' or 'xyzw', not {order!r}")
        chain = [Step(x) if isinstance(x, str) else x for x in steps]
        chain = [step for step in chain if not _is_needless(step, metric)]
        self.steps = tuple(step.name for step in chain)
        self.metric, self.form, self.basis, self.order = metric, form, basis, order
        self.pin, self.frame, self.group = pin, frame, group
        #: Whether the metric was inferred from the shape of the input.
        self.guessed = any(name.startswith("judge_guessed") for name in self.steps)
        #: Whether a step may accept an item whose defect is over the tolerance.
        self.warns = "cover_pose_quaternion" in self.steps or (
            has_boosts(metric) and not {"cover_pose", "cover_motor"}.isdisjoint(self.steps)
        )
        flags = _chain.PIN * bool(pin) | _chain.SCALAR_LAST * (order == "xyzw")
        flags |= _chain.COMPACT * (form == "compact")
        floats = _chain.WIDEN_FLOATS if group is None else _chain.KEEP_FLOATS
        # Under boosts, floats are first examined for a lost norm.
        floats = _chain.DECLINE_FLOATS if has_boosts(metric) else floats
        try:
            context = make_basis(metric, basis) if form in ("compact", "full") else None
            self.chain = [_completed(step, metric, context, frame, flags) for step in chain]
            self._make_plan = functools.partial(make_plan, self.chain, results, floats)
            self.plan, input_count, numbers = self._make_plan(_chain.STOPS_AT_NOTES)
        except Refusal as refusal:
            if refusal.status not in (Status.TOO_MANY_TERMS, Status.MATRIX_TOO_LARGE):
                raise
            cause = f"in {len(metric)} axes, one item is past the limit of 1 GiB"
            remedy = "keep a rotor as Factors (form='factors') or as a sparse Multivector"
            if self.steps == ("apply_to_spinors",):
                remedy = "Factors.vacuum_amplitude and Factors.apply need no spinor"
            raise Refusal(cause, refusal.status, remedy=remedy) from None
        #: The result of one piece of plain arrays, or None if `run` has more to do.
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
        self.plan.quick_items = max(self.plan.quick_items, self.first_items)

    @functools.cached_property
    def lenient_plan(self) -> _core.Plan:
        """Under this plan a noted item is computed, and does not get the status `NOTED`."""
        return self._make_plan(0)[0]

    @property
    def result(self) -> Layout:
        """The first, and for most jobs the only one."""
        return self.results[0]

    def attempt(self, items: Array, tolerance: float) -> tuple[int, list[Array]]:
        """The first refusal and the results, for one native input. Nothing is raised or warned of."""
        leading = items.shape[: items.ndim - self.inputs[0].ndim]
        results = [np.empty(leading + layout.shape, layout.dtype) for layout in self.results]
        return self.plan.run([items], results, tolerance, None, None, None), results

    def takes(self, item: Array, tolerance: float) -> bool:
        return not self.attempt(item, tolerance)[0]


_cached_job = functools.lru_cache(maxsize=256)(Job)


def job_for(
    steps: tuple[str | Step, ...],
    metric: Metric,
    form: str = "rotor",
    basis: BasisLike | None = None,
    order: str = "wxyz",
    pin: bool = False,
    frame: _core.Frame | None = None,
    group: "GroupForm | None" = None,
) -> Job:
    """The job, made only once unless it has the caller's own basis, frame or group."""
    text = metric_text(metric)
    if frame is None and group is None and (basis is None or isinstance(basis, str)):
        return _cached_job(steps, text, form, basis, order, pin)
    return Job(steps, text, form, basis, order, pin, frame, group)


@functools.lru_cache(maxsize=256)
def _job_of_text(name: str, metric: str) -> Job:
    return job_for((name,), metric)


def plain_job(name: str, metric: Metric) -> Job:
    """`job_for` one record, in a third of the time if the metric is a string."""
    return _job_of_text(name, metric if type(metric) is str else metric_text(metric))
