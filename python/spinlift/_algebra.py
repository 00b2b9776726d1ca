"""A Clifford algebra, as the maker of its multivectors."""

import itertools
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _stored
from ._batch import run
from ._forms import spin_matrix_job
from ._inputs import (
    DEFAULT_TOLERANCE,
    BasisLike,
    Metric,
    as_array,
    check_axes,
    metric_source,
    metric_text,
)
from ._job import Job, job_for
from ._multivector import TERM, Multivector
from ._status import Refusal, Status


class Algebra(_core.Algebra):
    """The Clifford algebra of a metric: `Algebra("+++-")`, `Algebra(3, 1)` or `Algebra(3, 0, 1)`.

    Each blade is an attribute, such as `e1` or `e12`, and past nine axes `e3_10`. With
    `first_axis=0` the names start at `e0`. Multivectors have up to 64 axes, and `Factors` up to 4,096.
    """

    __slots__ = ()

    def __new__(
        cls,
        metric: Metric | int,
        q: int | None = None,
        r: int | None = None,
        *,
        first_axis: int = 1,
    ) -> Self:
        if first_axis not in (0, 1):
            raise ValueError(f"first_axis is 0 or 1, not {first_axis!r}")
        if q is None and r is None and not isinstance(metric, int | np.integer):
            text = metric_text(metric)
        else:
            signature: Any = (metric, q or 0, r or 0)
            text = metric_text(signature)
        check_axes(len(text))
        return super().__new__(cls, text, first_axis)

    @property
    def axes(self) -> int:
        """The number of axes, n."""
        return len(self.metric)

    @property
    def signature(self) -> tuple[int, int, int]:
        """How many axes square to +1, to -1 and to 0."""
        return self.metric.count("+"), self.metric.count("-"), self.metric.count("0")

    @property
    def I(self) -> Multivector:  # noqa: E743
        """The product of all axes."""
        return self.scalar(-1 if self.metric.count("-") % 2 else 1).dual()

    @property
    def no(self) -> Multivector:
        """The conformal origin (e- - e+) / 2, where e+ and e- are the last two axes."""
        return self.scalar(0)._function("no")

    @property
    def ni(self) -> Multivector:
        """The conformal point at infinity, e+ + e-."""
        return self.scalar(0)._function("ni")

    def __getattr__(self, name: str) -> Multivector:
        if name[:1] != "e" or not name[1:2].isdigit():
            raise AttributeError(f"'Algebra' object has no attribute {name!r}", name=name, obj=self)
        try:
            self._read_blade(name)
        except Refusal as refusal:
            raise AttributeError(str(refusal)) from None
        return self.parse(name)

    # ---- Making multivectors ----

    def parse(self, text: str) -> Multivector:
        """Reads a sum of terms such as "0.8 - 0.6*e12", as `str` writes it. "2e12" is a number."""
        x = Multivector(self, b"")
        status, end = x._parse(text)
        if status:
            before = text.encode()[:end].decode(errors="ignore")
            place = f"column {len(before) + 1}, at {text[len(before) :][:20]!r}"
            remedy = "write a sum such as '1 - 2*e12'" * (status == Status.SYNTAX)
            raise Refusal(f"{place}: {_core.status_message(status)}", status, remedy=remedy)
        return x

    def scalar(self, value: float) -> Multivector:
        """A number as a multivector."""
        return Multivector(self, b"") + value

    def from_vector(self, coefficients: ArrayLike) -> Multivector:
        """The vector with these n coefficients."""
        return self._from_grade(1, "vector", coefficients)

    def from_bivector(self, coefficients: ArrayLike) -> Multivector:
        """The bivector with the coefficients e12, e13, e23, e14, ..."""
        return self._from_grade(2, "bivector", coefficients)

    def from_rotor(self, coefficients: ArrayLike) -> Multivector:
        """The even multivector with these 2**(n-1) coefficients, such as one row of a `lift`."""
        return self._from_array(job_for(("from_rotor",), self), coefficients)

    def from_dense(self, coefficients: ArrayLike) -> Multivector:
        """The multivector with these 2**n coefficients, indexed by bitmask."""
        return self._from_array(job_for(("from_dense",), self), coefficients)

    def from_spin_matrix(
        self,
        matrix: ArrayLike,
        form: Literal["compact", "full"] = "full",
        basis: BasisLike | None = None,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
    ) -> Multivector:
        """The multivector that has this matrix in a basis."""
        return self._from_array(spin_matrix_job("from_spin", self, form, basis), matrix, tolerance)

    def lift(
        self, matrix: ArrayLike, *, pin: bool = False, tolerance: float = DEFAULT_TOLERANCE
    ) -> Multivector:
        """The rotor that covers one matrix, or with `pin` the versor. It is as sparse as that is."""
        return self._from_array(job_for(("lift_versor",), self, pin=pin), matrix, tolerance)

    def rotor_blades(self) -> list[str]:
        """The names of the columns of a dense rotor: "1", "e12", "e13", "e23", ..."""
        return list(self.from_rotor(np.ones(job_for(("to_rotor",), self).result.shape)).terms())

    # ---- Comparing, printing and pickling ----

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebra):
            return NotImplemented
        return (self.metric, self.first_axis) == (other.metric, other.first_axis)

    def __hash__(self) -> int:
        return hash(self.metric)

    def __repr__(self) -> str:
        naming = "" if self.first_axis else ", first_axis=0"
        return f"Algebra({metric_source(self.metric).strip('()')}{naming})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._restore, (_stored.VERSION, self.metric, self.first_axis)

    @classmethod
    def _restore(cls, version: int, metric: str, first_axis: int = 1) -> Self:
        _stored.check_version(version)
        return cls(metric, first_axis=first_axis)

    def _read_blade(self, name: str) -> tuple[int, bytes]:
        """The sign of sorting the blade's axes, and the sorted axes as C unsigneds."""
        try:
            return self._blade_axes(name)
        except Refusal as refusal:
            example = "e1_2" if self.axes + self.first_axis > 10 else "e12"
            remedy = f"a blade is '1', or names each of its axes once, as {example!r} does"
            raise Refusal(
                f"{self!r} has no blade {name!r}", refusal.status, remedy=remedy
            ) from None

    def _masks(self, grade: int) -> list[int]:
        planes = itertools.combinations(range(self.axes), grade)
        return sorted(sum(1 << axis for axis in axes) for axes in planes)

    def _from_grade(self, grade: int, noun: str, coefficients: ArrayLike) -> Multivector:
        # Too many axes are refused here, before their blades are listed.
        self.scalar(0)
        masks, values = self._masks(grade), as_array(coefficients)
        if values.shape != (len(masks),) or values.dtype.kind == "c":
            raise ValueError(
                f"a {noun} of {self!r} is real and has the shape ({len(masks)},), but the array "
                f"is {values.dtype} and has {values.shape}"
            )
        terms = np.empty(len(masks), TERM)
        terms["blade"], terms["value"] = np.array(masks, np.uint64), values
        return Multivector(self, terms)

    def _from_array(
        self, job: Job, values: ArrayLike, tolerance: float = DEFAULT_TOLERANCE
    ) -> Multivector:
        layout = job.inputs[0]
        array = job.accept(values, layout)
        if array.shape != layout.shape:
            raise ValueError(
                f"a Multivector is made from one {layout.noun}, of shape {layout.shape}, not from "
                f"a stack of shape {array.shape}"
            )
        x = Multivector(self, b"")
        run(job, (array,), tolerance=tolerance, subject=x)
        return x
