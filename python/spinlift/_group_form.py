"""A group's form, and the chain of records that each method of `Group` runs in it.

The library computes on dense rotors and bivectors. A form adds steps before that and after it, and
the kind of each operand says which.
"""

import enum
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._chain import COMPACT, OPERANDS, SCALAR_LAST, Step
from ._forms import cover_job
from ._inputs import Array, BasisLike, Metric, as_array, make_basis, metric_source
from ._job import Job

#: The flag SPIN_SHORT_WAY of spin/group/records.h.
_SHORT_WAY = 1 << 8

#: A group forgets its jobs when it has this many, since each length of sequence has its own.
_MOST_JOBS = 128


class Kind(enum.Enum):
    """What an operand or a result is, for the records of a method."""

    PLAIN = enum.auto()  # the same in every form
    ELEMENT = enum.auto()  # a dense rotor
    UNIT = enum.auto()  # the same, checked and normalised
    ROTATION = enum.auto()  # with `rigid`, the rotor of an element without its translation
    TANGENT = enum.auto()  # a dense bivector


PLAIN, ELEMENT, UNIT, ROTATION, TANGENT = Kind


class Method(NamedTuple):
    """`unsigned` has the steps that come first where R and -R are the same element.

    `extras` names values of the steps that are results too, and have no form.
    """

    operands: tuple[Kind, ...]
    steps: tuple[str | Step, ...]
    result: Kind
    unsigned: tuple[str | Step, ...] = ()
    extras: tuple[str, ...] = ()


_NEARER_END = Step("nearer_sign", gives=("second",))

METHODS = {
    "multiply": Method((ELEMENT, ELEMENT), ("multiply",), ELEMENT),
    "inverse": Method((UNIT,), ("reverse",), ELEMENT),
    "exp": Method((TANGENT,), ("exp",), ELEMENT),
    "log": Method((ELEMENT,), ("log",), TANGENT, ("shorten",)),
    "interpolate": Method((ELEMENT, ELEMENT, PLAIN), ("interpolate",), ELEMENT, (_NEARER_END,)),
    "normalize": Method((ELEMENT,), ("normalize",), ELEMENT),
    "remove_phase": Method((PLAIN,), ("remove_phase", "spin_to_rotor", "as_unit"), ELEMENT),
    "apply": Method((ELEMENT, PLAIN), ("apply",), PLAIN),
    "move_points": Method((UNIT, PLAIN), ("cover_pose", "move_point"), PLAIN),
    "between": Method((PLAIN, PLAIN), ("between",), ROTATION),
    "angles": Method((ROTATION,), ("to_angles",), PLAIN),
    "from_angles": Method((PLAIN,), ("from_angles",), ROTATION),
    "adjoint": Method((UNIT,), ("adjoint",), PLAIN),
    "jacobian": Method((PLAIN,), ("jacobian",), PLAIN),
    "inverse_jacobian": Method((PLAIN,), ("inverse_jacobian",), PLAIN),
    # These take the place of the last three where tangents are rotation vectors or twists.
    "rotation_adjoint": Method((UNIT,), ("cover",), PLAIN),
    "twist_adjoint": Method((UNIT,), ("cover_pose", "twist_adjoint"), PLAIN),
    "twist_jacobian": Method((PLAIN,), ("twist_jacobian",), PLAIN),
    "inverse_twist_jacobian": Method((PLAIN,), ("inverse_twist_jacobian",), PLAIN),
    # The methods on sequences convert all the members first, and then run one of the last four.
    "to_rotors": Method((ELEMENT,), ("copy",), PLAIN),
    "to_units": Method((UNIT,), (), PLAIN),
    "from_rotors": Method((PLAIN,), ("copy",), ELEMENT),
    "accumulate": Method((PLAIN, PLAIN), ("accumulate",), PLAIN),
    "mean": Method((PLAIN, PLAIN), ("mean",), ELEMENT),
    "line": Method((PLAIN,) * 3, ("interpolate",), ELEMENT, (_NEARER_END,)),
    "cubic": Method((PLAIN,) * 3, ("cubic",), ELEMENT),
}

#: For each form, and whether it is rigid, the names of its elements and tangents in the records.
_NAMES = {
    ("quaternion", False): {ELEMENT: "quaternion", TANGENT: "rotation_vector"},
    ("quaternion", True): {ELEMENT: "pose_quaternion", TANGENT: "twist"},
    ("dual-quaternion", True): {ELEMENT: "dual_quaternion", TANGENT: "twist"},
}


def _frozen(numbers: Any) -> Any:
    return tuple(map(_frozen, numbers)) if isinstance(numbers, list) else numbers


class GroupForm(dict[Hashable, Job]):
    """The arguments of a `Group`, checked and completed. It maps a method's name to its job."""

    def __init__(
        self,
        metric: Metric | None,
        form: str,
        order: str | None,
        basis: BasisLike | None,
        rigid: bool,
        signed: bool | None,
    ) -> None:
        if form == "factors":
            raise ValueError("a Group holds arrays, which factors are not; use spinlift.Factors")
        self.form, self.rigid = form, bool(rigid) or form == "dual-quaternion"
        self.metric = cover_job(metric, form, self.rigid, False, order, basis).metric
        #: The metric of the points or vectors that the group moves.
        self.space = self.metric.replace("0", "") if self.rigid else self.metric
        self._names = _NAMES.get((form, self.rigid), {})
        self.order = order or ("wxyz" if self._names else None)
        self.signed = not (self._names or self.rigid) if signed is None else bool(signed)
        is_named = basis is None or isinstance(basis, str)
        self.basis: Any = basis if is_named else _frozen(as_array(basis).tolist())  # type: ignore[arg-type]
        self._context = make_basis(self.metric, basis) if form in ("compact", "full") else None
        self._flags = SCALAR_LAST * (order == "xyzw") | COMPACT * (form == "compact")
        self._flags |= _SHORT_WAY * (not self.signed)

    def __missing__(self, name: str) -> Job:
        return self.remember(name, lambda: self._chain(METHODS[name]))

    def remember(self, key: Hashable, make: Callable[[], Job]) -> Job:
        job = self.get(key)
        if job is None:
            if len(self) >= _MOST_JOBS:
                self.clear()
            job = self[key] = make()
        return job

    def job(self, method: str | Method, length: int = 0, flags: int = 0) -> Job:
        """That of any method. Its own steps may need the length of a sequence, or more flags."""
        described = METHODS[method] if isinstance(method, str) else method
        return self.remember((method, length, flags), lambda: self._chain(described, length, flags))

    def euler_job(self, name: str, axes: str) -> Job:
        if self.space not in ("+++", "---"):
            raise ValueError(
                f"Euler angles need three axes of one sign, not {metric_source(self.space)}"
            )
        flags = _core.euler_flags(axes) if isinstance(axes, str) else None
        if flags is None:
            raise ValueError(
                "the axes are three of 'xyz' if they are fixed, or of 'XYZ' if they turn with the "
                f"body, and none twice in a row; not {axes!r:.60}"
            )
        return self.job(name, flags=flags)

    def normalizer(self) -> Job:
        """A complex matrix may have a common phase, unless its only entry is itself a phase."""
        job = self["normalize"]
        has_phase = job.result.dtype.kind == "c" and job.result.doubles > 2
        return self["remove_phase"] if has_phase else job

    def _chain(self, method: Method, length: int = 0, flags: int = 0) -> Job:
        metric = self.space if ROTATION in (*method.operands, method.result) else self.metric
        operands = zip(method.operands, OPERANDS, strict=False)
        steps = [step for kind, name in operands for step in self.way_in(kind, name)]
        flags |= self._flags
        for given in method.steps if self.signed else method.unsigned + method.steps:
            step = Step(given) if isinstance(given, str) else given
            steps.append(
                step._replace(metric=metric, context=self._context, flags=flags, length=length)
            )
        steps += self.way_out(method.result)
        return Job(tuple(steps), self.metric, group=self, results=("", *method.extras))

    def conversion(self, other: "GroupForm") -> Job:
        """The job that takes elements to another form of the same group."""
        steps = self.way_in(UNIT)
        if self.metric != other.metric:
            spaces = {form.metric.replace("0", "", 1) for form in (self, other)}
            if len(spaces) > 1 or not self.metric.count("0") == other.metric.count("0") == 1:
                raise ValueError(
                    f"the metrics {metric_source(self.metric)} and {metric_source(other.metric)} "
                    "are those of different groups"
                )
            steps += self._steps(["to_standard_motor"]) + other._steps(["from_standard_motor"])
        return Job(tuple(steps + other.way_out(ELEMENT)), self.metric, group=self)

    def identity_rotor(self) -> Array:
        return np.eye(1, 1 << len(self.metric) - 1).ravel()

    def way_in(self, kind: Kind, value: str = "") -> list[Step]:
        """The steps that replace a value in this form by what the records take."""
        names = self._form_steps(kind, "from_{}", "spin_to_rotor")
        if kind is UNIT or (kind is ROTATION and self.rigid):
            names += ["as_unit"] + ["to_rotation"] * (kind is ROTATION)
        return self._steps(names, value)

    def way_out(self, kind: Kind, value: str = "") -> list[Step]:
        names = ["from_rotation"] * (kind is ROTATION and self.rigid)
        return self._steps(names + self._form_steps(kind, "to_{}", "rotor_to_spin"), value)

    def _form_steps(self, kind: Kind, pattern: str, for_matrices: str) -> list[str]:
        if kind is PLAIN:
            return []
        if self._names:
            return [pattern.format(self._names[TANGENT if kind is TANGENT else ELEMENT])]
        return [for_matrices] * (self._context is not None and kind is not TANGENT)

    def _steps(self, names: Iterable[str], value: str = "") -> list[Step]:
        return [Step(x, (value,), (value,), self.metric, self._context, self._flags) for x in names]
