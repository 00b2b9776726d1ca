"""Single multivectors, with the operators and functions of the calculator."""

import numbers
import re
import sys
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _stored
from ._batch import run
from ._forms import form_metric, spin_matrix_job
from ._inputs import DEFAULT_TOLERANCE, Array, BasisLike
from ._job import job_for
from ._status import Refusal, Status

if TYPE_CHECKING:
    from ._algebra import Algebra

Operand: TypeAlias = "Multivector | float"

#: A clifford_term in memory, and in a pickle.
TERM = np.dtype([("blade", np.uint64), ("value", np.float64)])
_STORED_TERM = TERM.newbyteorder("<")

#: Past this many terms, repr and Jupyter show only the first ones. str always shows all.
_MOST_TERMS_SHOWN = 64

_INTEGERS = (int, np.integer)


def _is_a_double(number: int) -> bool:
    return abs(number) <= sys.float_info.max and float(number) == number


class Multivector(_core.Multivector):
    """An immutable sum of terms. An `Algebra` makes them: `space.e1`, `space.parse("1 + e12")`.

    The operators are `+`, `-`, `*`, `/`, `**`, `~` (reverse), `^` (outer), `&` (regressive),
    `|` (inner), and `<<` and `>>` (left and right contraction). Python binds the last five more
    loosely than `+`, so put each in parentheses. `x["e12"]` is a coefficient.
    """

    __slots__ = ()
    # Without these, NumPy would take a multivector for a sequence or wrap it in an array.
    __iter__ = None
    __array_ufunc__ = None

    if TYPE_CHECKING:

        @property
        def algebra(self) -> Algebra: ...

    # ---- Terms ----

    def terms(self) -> dict[str, float]:
        """The coefficients that are not zero, by the names of their blades, in order of bitmask."""
        return {self.algebra._blade_name(blade): value for blade, value in self._array().tolist()}

    def grades(self) -> list[int]:
        """The grades that have a term, in rising order."""
        return sorted({blade.bit_count() for blade in self._array()["blade"].tolist()})

    def grade(self, grade: int) -> Self:
        """The terms of one grade."""
        if not isinstance(grade, numbers.Integral) or grade < 0:
            raise ValueError(f"a grade is a whole number, 0 or more, not {grade!r}")
        return self._function("grade", self, grade)

    def prune(self, threshold: float) -> Self:
        """The terms whose magnitude is over the threshold."""
        return self._function("prune", self, threshold)

    def __getitem__(self, blade: str) -> float:
        if not isinstance(blade, str):
            raise TypeError("a coefficient is named by its blade, as in x['e12']; see x.grade(k)")
        sign, axes = self.algebra._read_blade(blade)
        mask = sum(1 << (axis - 1) for axis in memoryview(axes).cast("I"))
        return sign * self._coefficient(mask) + 0.0

    def __float__(self) -> float:
        if self.grades() not in ([], [0]):
            raise TypeError("the multivector is not a scalar; x['1'] is its scalar part")
        return self._coefficient(0)

    # ---- Functions ----

    def reverse(self) -> Self:
        """Each blade with its axes in the opposite order; the same as `~x`."""
        return ~self

    def involute(self) -> Self:
        """The grade involution, which negates the odd terms."""
        return self._function("involute")

    def conjugate(self) -> Self:
        """The reverse of the grade involution."""
        return self._function("conjugate")

    def dual(self) -> Self:
        """The Hodge dual (-1)**q ~x I, with null axes taken as positive."""
        return self._function("dual")

    def undual(self) -> Self:
        """The inverse map of `dual`."""
        return self._function("undual")

    def inverse(self) -> Self:
        """The y with x*y = y*x = 1, for any multivector that has one."""
        return self._function("inverse")

    def exp(self) -> Self:
        """The exponential of any multivector."""
        return self._function("exp")

    def log(self) -> Self:
        """A real logarithm. For a multiple of a rotor it is a scalar plus a bivector."""
        return self._function("log")

    def sqrt(self) -> Self:
        """The same as `x**0.5`."""
        return self**0.5

    def __pow__(self, exponent: float) -> Self:
        if isinstance(exponent, Multivector):
            exponent = float(exponent)
        elif isinstance(exponent, _INTEGERS) and not _is_a_double(int(exponent)):
            cause = "a double cannot hold the exponent exactly, and rounding would change the power"
            remedy = "split it into exponents of at most 2**53, as in (x**a)**b * x**c"
            raise Refusal(cause, Status.PRECISION_LOST, remedy=remedy)
        return self._function("power", self, exponent)

    def __pos__(self) -> Self:
        return self

    def norm(self) -> float:
        """The root of the magnitude of `norm_squared`."""
        return float(self._compute("norm"))

    def norm_squared(self) -> float:
        """The scalar part of x*~x, which may be negative."""
        return float(self._compute("norm_squared"))

    def coefficient_norm(self) -> float:
        """The root of the sum of the squared coefficients, whatever the metric."""
        return float(self._compute("coefficient_norm"))

    def scalar_product(self, other: Operand) -> float:
        """The scalar part of the product."""
        return float(self._compute("scalar_product", other))

    def commutator(self, other: Operand) -> Self:
        """(x*other - other*x) / 2."""
        return self._function("commutator", other)

    def sandwich(self, other: Operand) -> Self:
        """`other`, moved by this versor. An odd versor reflects, so that e1 negates axis 1."""
        return self._function("sandwich", other)

    def interpolate(self, other: Operand, t: float) -> Self:
        """The rotor that is this one at t = 0 and `other` at t = 1."""
        return self._function("interpolate", other, t)

    def split(self) -> list[Self]:
        """Commuting simple bivectors that sum to this bivector."""
        return self._split()

    def normalize(self) -> Self:
        """The unit rotor next to a scaled or drifted one. A vector or the like gets a norm of 1.

        Past a rapidity of about 30, rounding hides a rotor's scale, so it cannot be divided out.
        """
        return self._function("normalize")

    def up(self) -> Self:
        """The conformal point x + x**2 ni / 2 + no of a vector x, in a signature (n + 1, 1)."""
        return self._function("up")

    def down(self) -> Self:
        """The vector x of a conformal point at any scale, or the centre of a sphere."""
        return self._function("down")

    # ---- Arrays ----

    def cover(self, *, rigid: bool = False, tolerance: float = DEFAULT_TOLERANCE) -> Array:
        """The matrix of this versor; with `rigid`, the square pose of this motor.

        A versor's scale is divided out, up to a rapidity of about 30, where rounding hides it.
        """
        if not rigid:
            return self._to_array(("cover_versor",), tolerance=tolerance)
        form_metric(self.algebra, "rotor", rigid)
        return self._to_array(("cover_motor", "pad_pose"), tolerance=tolerance)

    def apply(self, vectors: ArrayLike, *, out: Array | None = None) -> Array:
        """The images of vectors, of shape (..., n), under this versor."""
        images: Array = run(job_for(("apply_versor",), self.algebra), (vectors,), out, subject=self)
        return images

    def to_dense(self) -> Array:
        """All 2**n coefficients, indexed by bitmask."""
        return self._to_array(("to_dense",))

    def to_rotor(self) -> Array:
        """The 2**(n-1) coefficients of an even multivector, as the array functions take them."""
        return self._to_array(("to_rotor",))

    def to_vector(self) -> Array:
        """The n coefficients of a vector."""
        return self._coefficients_of_grade(1)

    def to_bivector(self) -> Array:
        """The coefficients e12, e13, e23, e14, ... of a bivector."""
        return self._coefficients_of_grade(2)

    def to_spin_matrix(
        self, form: Literal["compact", "full"] = "full", basis: BasisLike | None = None
    ) -> Array:
        """The matrix of this multivector in a basis. The compact form takes only even ones."""
        job = spin_matrix_job("to_spin", self.algebra, form, basis)
        matrix: Array = run(job, (), subject=self)
        return matrix

    # ---- Comparing, printing and pickling ----

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Multivector):
            return self.algebra == other.algebra and self._terms() == other._terms()
        if isinstance(other, numbers.Real):
            return self.grades() in ([], [0]) and bool(self._coefficient(0) == other)
        return NotImplemented

    def __hash__(self) -> int:
        is_scalar = self.grades() in ([], [0])
        return hash(self._coefficient(0) if is_scalar else self._terms())

    def __repr__(self) -> str:
        terms = self._array()
        if len(terms) <= _MOST_TERMS_SHOWN:
            return str(self)
        shown = type(self)(self.algebra, terms[:_MOST_TERMS_SHOWN])
        return f"{shown} + ... ({len(terms)} terms)"

    def _repr_latex_(self) -> str:
        text = re.sub(r"(?<=\d)e([-+]\d+)", lambda m: rf"\times10^{{{int(m[1])}}}", repr(self))
        text = re.sub(r"\be([\d_]+)", lambda m: f"e_{{{m[1].replace('_', ',')}}}", text)
        text = re.sub(r"\.\.\. (.*)", r"\\cdots\\ \\text{\1}", text)
        return "$" + text.replace("*", r"\,") + "$"

    def __reduce__(self) -> tuple[Any, ...]:
        terms = self._array().astype(_STORED_TERM).tobytes()
        return type(self)._restore, (_stored.VERSION, self.algebra, terms)

    @classmethod
    def _restore(cls, version: int, algebra: "Algebra", terms: bytes) -> Self:
        _stored.check_version(version)
        return cls(algebra, np.frombuffer(terms, _STORED_TERM).astype(TERM))

    def _array(self) -> Array:
        return np.frombuffer(self._terms(), TERM)

    def _function(self, name: str, other: Operand = 0, number: float = 0) -> Self:
        value: Self = self._compute(name, other, number)
        return value

    def _to_array(self, steps: tuple[str, ...], tolerance: float = DEFAULT_TOLERANCE) -> Array:
        array: Array = run(job_for(steps, self.algebra), (), tolerance=tolerance, subject=self)
        return array

    def _coefficients_of_grade(self, grade: int) -> Array:
        if self.grades() not in ([], [grade]):
            cause = f"the multivector has terms of the grades {self.grades()}"
            raise Refusal(cause, Status.WRONG_GRADE, remedy=f"take x.grade({grade}) first")
        return np.array([self._coefficient(mask) for mask in self.algebra._masks(grade)], float)
