"""Rotors as lists of Givens factors, which hold thousands of axes."""

import operator
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _stored
from ._amplitudes import find_amplitudes
from ._batch import run
from ._forms import form_metric, spin_matrix_job
from ._inputs import Array, BasisLike, as_array, metric_source
from ._job import job_for
from ._multivector import Multivector
from ._status import Refusal, Status

if TYPE_CHECKING:
    from ._algebra import Algebra

#: In the order of spin_factor_kind.
_KINDS = ("rotation", "boost", "shear", "reflection")

#: A spin_coefficient in memory.
_COEFFICIENT = np.dtype([("value", float), ("logarithm", float), ("sign", np.intc)], align=True)

#: Past this many factors, a printed list shows only the first ones.
_MOST_FACTORS_SHOWN = 10


class Factor(NamedTuple):
    """One Givens factor, in the plane of two axes i < j that count from 1, whatever their names.

    The kind is "rotation", "boost" or "shear", and the squares of the axes decide it. A
    "reflection" has its axis twice, and an angle of 0.
    """

    plane: tuple[int, int]
    angle: float
    kind: str


class Factors(_core.Factors):
    """An immutable list of factors. It stands for their product from left to right, with its sign.

    With `form="factors"`, `spinlift.lift` makes one from a matrix and `spinlift.exp` from a
    bivector. `Factors(algebra, [((1, 2), 0.5), ...])` makes one from planes and angles. `a * b` is
    the product, reduced again to at most n(n-1)/2 factors, and `-a` has the other sign. Planes
    count their axes from 1, even under `first_axis=0`.
    """

    __slots__ = ()
    __array_ufunc__ = None

    if TYPE_CHECKING:

        @property
        def algebra(self) -> Algebra: ...

    def __new__(
        cls, algebra: "Algebra", factors: Iterable[Factor | tuple[tuple[int, int], float]] = ()
    ) -> Self:
        items = []
        for position, factor in enumerate(factors):
            try:
                items.append(cls._encode(algebra, *factor[0], factor[1]))
            except Refusal as refusal:
                remedy = "a plane is two axes i < j, counted from 1 and not both null"
                raise Refusal(
                    refusal.cause,
                    refusal.status,
                    index=(position,),
                    remedy=remedy * (refusal.status in (Status.NO_SUCH_AXIS, Status.BAD_ARGUMENT)),
                ) from None
        return super().__new__(cls, algebra, np.frombuffer(b"".join(items), np.uint64))

    @classmethod
    def from_bytes(cls, algebra: "Algebra", data: bytes) -> Self:
        """Reads what `to_bytes` or the library's `spin_factors_save` wrote."""
        factors = cls(algebra)
        try:
            factors._load(data)
        except Refusal as refusal:
            cause = "the data is not one saved list of factors, or it is damaged"
            if refusal.status == Status.WRONG_SIGNATURE:
                cause = f"the factors were saved under another metric than that of {algebra!r}"
            raise Refusal(cause, refusal.status) from None
        return factors

    def __getitem__(self, index: int) -> Factor:
        kind, i, j, angle = self._item(range(len(self))[operator.index(index)])
        return Factor((i, j), angle, _KINDS[kind])

    def __iter__(self) -> Iterator[Factor]:
        return map(self.__getitem__, range(len(self)))

    def __neg__(self) -> Self:
        try:
            return self._negative()
        except Refusal as refusal:
            cause = f"under the metric {metric_source(self.algebra.metric)}, no factors give -1"
            raise Refusal(cause, refusal.status, remedy="negate factors.expand()") from None

    def join(self, *others: "Factors") -> Self:
        """`Factors.join(a, b, c)` is the product abc, as the lists end to end, so c acts first.

        Unlike `a * b * c` it reduces nothing, and takes next to no time.
        """
        for factors in (self, *others):
            if not isinstance(factors, Factors):
                raise TypeError(
                    f"join takes Factors, not {type(factors).__name__}; for a sequence of them, "
                    "call Factors.join(*lists)"
                )
        joined = type(self)(self.algebra)
        joined._join(self, *others)
        return joined

    def cover(self, *, rigid: bool = False) -> Array:
        """The matrix of the product; with `rigid`, its square pose."""
        steps, subject = ["cover_factors"], self
        if rigid:
            form_metric(self.algebra, "factors", rigid)
            # The matrix of the inverse motion holds the translation to more digits.
            steps, subject = [*steps, "pose_from_inverse", "pad_pose"], self.inverse()
        matrix: Array = run(job_for(tuple(steps), self.algebra), (), subject=subject)
        return matrix

    def apply(self, vectors: ArrayLike, *, out: Array | None = None) -> Array:
        """The images of vectors, of shape (..., n)."""
        job = job_for(("apply_factors",), self.algebra)
        images: Array = run(job, (vectors,), out, subject=self)
        return images

    def apply_to_spinors(
        self,
        spinors: ArrayLike,
        form: Literal["compact", "full"] = "full",
        basis: BasisLike | None = None,
        *,
        out: Array | None = None,
    ) -> Array:
        """`to_spin_matrix(form, basis)` times each spinor, without forming that matrix.

        The spinors have the shape (..., size), or (..., size, 4) if they are quaternionic. With
        basis="jordan-wigner" they are states of up to 26 modes. If `out` is the spinors themselves,
        C-ordered and in double precision, no other memory is used, and a spinor that overflows is
        lost. Ctrl-C waits until every factor has been applied to the spinors at hand.
        """
        job = spin_matrix_job("apply_to_spinors", self.algebra, form, basis)
        images: Array = run(job, (spinors,), out, subject=self)
        return images

    def vacuum_amplitude(self) -> complex:
        """<0|R|0> in the Jordan-Wigner basis, with its phase, for any number of modes."""
        return complex(self._find_vacuum_amplitude()["value"])

    def log_vacuum_amplitude(self) -> complex:
        """The complex logarithm of the same, which cannot underflow."""
        return complex(self._find_vacuum_amplitude()["logarithm"])

    def _find_vacuum_amplitude(self) -> Array:
        vacuum = np.zeros(len(self.algebra.metric) // 2, bool)
        return find_amplitudes(self, vacuum, vacuum)

    def amplitudes(self, bras: ArrayLike, kets: ArrayLike) -> Array:
        """<bra|R|ket> in the Jordan-Wigner basis, for any number of modes.

        A state is the occupations of the modes, each 0 or 1, so `bras` and `kets` have the shape
        (..., modes). Their leading axes broadcast. Most of the work is shared, so ask for all in
        one call.
        """
        values: Array = find_amplitudes(self, bras, kets)["value"].copy()[()]
        return values

    def expand(self) -> Multivector:
        """The product as a multivector, in up to 64 axes."""
        versor = self.algebra.scalar(0)
        run(job_for(("expand",), self.algebra), (), subject=(versor, self))
        return versor

    def to_spin_matrix(
        self, form: Literal["compact", "full"] = "full", basis: BasisLike | None = None
    ) -> Array:
        """The spin matrix of the product, with its sign."""
        job = spin_matrix_job("factors_to_spin", self.algebra, form, basis)
        matrix: Array = run(job, (), subject=self)
        return matrix

    def coefficients(self, blades: Iterable[str]) -> Array:
        """The coefficients of blades such as "1" and "e3_10" in the product, without expanding it.

        Most of the work is shared, so ask for all in one call.
        """
        signs, found = self._find_coefficients(blades)
        return np.asarray(signs * found["value"] + 0.0)

    def log_coefficients(self, blades: Iterable[str]) -> tuple[Array, Array]:
        """The same as signs and logarithms of magnitudes, which cannot underflow."""
        signs, found = self._find_coefficients(blades)
        return signs * found["sign"] + 0.0, found["logarithm"].copy()

    def _find_coefficients(self, blades: Iterable[str]) -> tuple[Array, Array]:
        if isinstance(blades, str):
            raise TypeError(f"blades is a list of names, such as [{blades!r}]")
        read = [self.algebra._read_blade(name) for name in blades]
        found = self._coefficients(tuple(axes for _, axes in read))
        return np.array([sign for sign, _ in read], float), np.frombuffer(found, _COEFFICIENT)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Factors):
            return NotImplemented
        return self.to_bytes() == other.to_bytes()

    def __hash__(self) -> int:
        return hash(self.to_bytes())

    def __repr__(self) -> str:
        lines = [f"{len(self)} factor{'s' * (len(self) != 1)} in {self.algebra!r}"]
        for position in range(min(len(self), _MOST_FACTORS_SHOWN)):
            (i, j), angle, kind = self[position]
            lines.append(
                f"  {kind} of axis {i}" if i == j else f"  {kind} in ({i}, {j}) by {angle}"
            )
        return "\n".join(lines + ["  ..."] * (len(self) > _MOST_FACTORS_SHOWN))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._restore, (_stored.VERSION, self.algebra, self.to_bytes())

    @classmethod
    def _restore(cls, version: int, algebra: "Algebra", data: bytes) -> Self:
        _stored.check_version(version)
        return cls.from_bytes(algebra, data)


def exp_as_factors(bivector: ArrayLike, algebra: "Algebra") -> Factors:
    array, metric = as_array(bivector), algebra.metric
    n = len(metric)
    if array.dtype.kind == "c":
        raise TypeError(f"expected a real bivector, not {array.dtype}")
    if array.shape != (n * (n - 1) // 2,):
        hint = f"; of an antisymmetric matrix M, pass M.T[np.tril_indices({n}, -1)]"
        raise ValueError(
            f"form='factors' takes one bivector, which under the metric {metric_source(metric)} "
            f"has the shape ({n * (n - 1) // 2},), but the array has {array.shape}"
            + hint
            * (array.shape == (n, n))
        )
    factors = Factors(algebra)
    try:
        factors._exp(np.require(array, float, ["C", "ALIGNED"]))
    except Refusal as refusal:
        causes = {
            Status.PRECISION_LOST: "the bivector is so large that its factors would keep fewer "
            "than eight digits",
            Status.WRONG_SIGNATURE: "a factor needs an axis that is not null",
        }
        raise Refusal(causes.get(refusal.status, refusal.cause), refusal.status) from None
    return factors
