"""A Clifford algebra, as the maker of its multivectors."""

import functools
from collections.abc import Iterable
from typing import Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _blades, _core, _points, _stored
from ._batch import accept, run
from ._forms import spin_matrix_job
from ._frameworks import framework_of
from ._inputs import (
    DEFAULT_TOLERANCE,
    Array,
    BasisLike,
    Metric,
    as_array,
    check_axes,
    metric_source,
    metric_text,
)
from ._job import Job, job_for
from ._multivector import ALL_BLADES, EVEN_BLADES, Multivector
from ._multivector_array import MultivectorArray
from ._primitives import TERM, Masks
from ._status import Refusal, Status

# A class that has `__getattr__` is slow to look up methods, and this call must be quick.
_from_row = _core.Algebra._from_row


class Algebra(_core.Algebra):
    """The Clifford algebra of a metric: `Algebra("+++-")`, `Algebra(3, 1)` or `Algebra(3, 0, 1)`.

    Each blade is an attribute, such as `e1` or `e12`, and past nine axes `e3_10`. With
    `first_axis=0` the names start at `e0`. Multivectors have up to 64 axes, and `Factors` up to 4,096.
    """

    __slots__ = ("_key",)
    #: What `algebra_for` makes the algebra from, whatever its axes are called.
    _key: Any
    _single_type: ClassVar[type[Multivector]] = Multivector
    _array_type: ClassVar[type[MultivectorArray]] = MultivectorArray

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
        algebra = super().__new__(cls, text, first_axis)
        algebra._key = text
        return algebra

    @staticmethod
    def from_gram(gram: ArrayLike, *, first_axis: int = 1) -> "Algebra":
        """The algebra whose vectors e1, e2, ... have these inner products.

        A blade is the outer product of its vectors. `metric` is that of the orthonormal axes on
        which `Frame.from_gram` places them. If the last two vectors are null, are orthogonal to the
        others and have an inner product of -1, they are `no` and `ni` of the conformal model.
        """
        from ._gram import from_gram

        return from_gram(gram, first_axis)

    @property
    def gram(self) -> Array | None:
        """The inner products of the vectors, or None if those are orthonormal."""
        return None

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
        return self.scalar(0) + self._blade((1 << self.axes) - 1)

    @property
    def no(self) -> Multivector:
        """The conformal origin (e- - e+) / 2, where e+ and e- are the last two axes."""
        return self.scalar(0)._function("no")

    @property
    def ni(self) -> Multivector:
        """The conformal point at infinity, e+ + e-."""
        return self.scalar(0)._function("ni")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_blades.names_to_complete(self)]

    def __getattr__(self, name: str) -> Multivector:
        return self.parse(_blades.blade_attribute(self, name))

    # ---- Making multivectors ----

    def parse(self, text: str) -> Multivector:
        """Reads a sum of terms such as "0.8 - 0.6*e12", as `str` writes it. "2e12" is a number."""
        x = self._single_type(self, b"")
        status, end = x._parse(text)
        if status:
            before = text.encode()[:end].decode(errors="ignore")
            place = f"column {len(before) + 1}, at {text[len(before) :][:20]!r}"
            remedy = "write a sum such as '1 - 2*e12'" * (status == Status.SYNTAX)
            raise Refusal(f"{place}: {_core.status_message(status)}", status, remedy=remedy)
        return x

    def scalar(self, value: float) -> Multivector:
        """A number as a multivector."""
        return self._single_type(self, b"") + value

    def from_vector(self, coefficients: ArrayLike) -> Multivector:
        """The vector with these n coefficients."""
        x = _from_row(self, type(self)._single_type, 1, coefficients)
        return self._from_grade(1, "vector", coefficients) if x is None else x

    def from_bivector(self, coefficients: ArrayLike) -> Multivector:
        """The bivector with the coefficients e12, e13, e23, e14, ..."""
        x = _from_row(self, type(self)._single_type, 2, coefficients)
        return self._from_grade(2, "bivector", coefficients) if x is None else x

    def from_rotor(self, coefficients: ArrayLike) -> Multivector:
        """The even multivector with these 2**(n-1) coefficients, such as one row of a `lift`."""
        x = _from_row(self, type(self)._single_type, EVEN_BLADES, coefficients)
        return self._from_dense("from_rotor", coefficients) if x is None else x

    def from_dense(self, coefficients: ArrayLike) -> Multivector:
        """The multivector with these 2**n coefficients, indexed by bitmask."""
        x = _from_row(self, type(self)._single_type, ALL_BLADES, coefficients)
        return self._from_dense("from_dense", coefficients) if x is None else x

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
        job = job_for(("lift_versor", "judge_matrix"), self, pin=pin)
        return self._from_array(job, matrix, tolerance)

    def rotor_blades(self) -> list[str]:
        """The names of the columns of a dense rotor: "1", "e12", "e13", "e23", ..."""
        return list(
            self.from_rotor(np.ones(job_for(("to_rotor",), self.metric).result.shape)).terms()
        )

    # ---- Making arrays of multivectors ----

    def array(
        self,
        values: Any,
        blades: Iterable[str] | None = None,
        *,
        grades: int | Iterable[int] | None = None,
    ) -> MultivectorArray:
        """Multivectors whose coefficients are on the last axis of the values.

        Name the `blades`, or give `grades` for all blades of those, in order of bitmask. Doubles
        and floats are not copied, unless a name such as "e31" needs a sign. With neither, the
        values are multivectors or arrays of them, perhaps in nested lists, and are stacked.
        """
        if blades is None and grades is None:
            return self._stack(values)
        if blades is not None and grades is not None:
            raise TypeError("give either blades or grades")
        masks, signs = _blades.listed(self, blades, grades)
        values = _blades.real_values(values)
        if tuple(values.shape[-1:]) != (len(masks),):
            raise ValueError(
                f"the last axis of the values must hold the {len(masks)} blades, but their shape is "
                f"{tuple(values.shape)}"
            )
        array = self._array_type(self, masks, values)
        return array._on(masks, signs) if -1 in signs else array

    def point(self, coordinates: Any) -> MultivectorArray:
        """The points that have the coordinates on the last axis. `coordinates` is the inverse.

        With orthonormal axes and one null axis e0, a point is the outer product of the planes e_k - x_k*e0. In the
        conformal model it is `up` of the vector.
        """
        return _points.point(self, coordinates)

    # ---- Comparing, printing and pickling ----

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebra):
            return NotImplemented
        return (self._key, self.first_axis) == (other._key, other.first_axis)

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

    @classmethod
    def _restore_gram(cls, version: int, gram: ArrayLike, first_axis: int) -> "Algebra":
        _stored.check_version(version)
        return cls.from_gram(gram, first_axis=first_axis)

    def _is_conformal(self) -> bool:
        return self.metric.endswith("+-")

    def _null_axis(self) -> int | None:
        """The place of the one null axis, if the algebra is a projective model."""
        return self.metric.index("0") if self.metric.count("0") == 1 else None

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

    def _from_grade(self, grade: int, noun: str, coefficients: ArrayLike) -> Multivector:
        # Too many axes are refused here, before their blades are listed.
        self.scalar(0)
        masks, values = _blades.masks_of_grades(self.axes, (grade,)), as_array(coefficients)
        if values.shape != (len(masks),) or values.dtype.kind == "c":
            raise ValueError(
                f"a {noun} of {self!r} is real and has the shape ({len(masks)},), but the array "
                f"is {values.dtype} and has {values.shape}"
            )
        return self._from_terms(masks, values)

    def _from_dense(self, record: str, coefficients: ArrayLike) -> Multivector:
        return self._from_array(job_for((record,), self.metric), coefficients)

    def _from_terms(self, masks: Masks, values: ArrayLike) -> Multivector:
        terms = np.empty(len(masks), TERM)
        terms["blade"], terms["value"] = np.array(masks, np.uint64), values
        return self._single_type(self, terms)

    def _blade(self, mask: int) -> Multivector:
        return self._from_terms((mask,), 1)

    def _scalars(self, values: Any) -> MultivectorArray:
        return self._array_type(self, (0,), _blades.real_values(values)[..., None])

    def _stack(self, parts: Any) -> MultivectorArray:
        if isinstance(parts, Multivector):
            return self._scalars(0.0)._needed(parts)
        if _blades.is_array_of_numbers(parts) or not isinstance(parts, Iterable):
            parts = []
        parts = [self._stack(x) if isinstance(x, list | tuple | np.ndarray) else x for x in parts]
        if not any(isinstance(x, Multivector | MultivectorArray) for x in parts):
            raise TypeError("numbers need their blades or grades, as in array(values, grades=1)")
        model = next((x for x in parts if isinstance(x, MultivectorArray)), None)
        zero = self._scalars(0.0)
        arrays = [(zero if model is None else zero._needed(model))._needed(x) for x in parts]
        masks = tuple(sorted({mask for x in arrays for mask in x._masks}))
        blocks = [x._on(masks).values for x in arrays]
        if framework := framework_of(*blocks):
            return self._array_type(self, masks, framework.xp.stack(framework.floats(*blocks)))
        return self._array_type(self, masks, np.stack(blocks))

    def _from_array(
        self, job: Job, values: ArrayLike, tolerance: float = DEFAULT_TOLERANCE
    ) -> Multivector:
        layout = job.inputs[0]
        array = accept(job, values, layout)
        if array.shape != layout.shape:
            raise ValueError(
                f"a Multivector is made from one {layout.noun}, of shape {layout.shape}, not from "
                f"a stack of shape {array.shape}"
            )
        x = self._single_type(self, b"")
        run(job, (array,), tolerance=tolerance, subject=x)
        return x


@functools.lru_cache(maxsize=64)
def algebra_for(key: Any) -> Algebra:
    """The algebra of a metric as text, or of a Gram matrix as a tuple of rows."""
    return Algebra(key) if isinstance(key, str) else Algebra.from_gram(key)
