"""Single multivectors, with the operators and functions of the calculator."""

import math
import numbers
import re
import sys
from typing import TYPE_CHECKING, Any, Literal, NoReturn, Protocol, Self, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _blades, _core, _narrow, _stored
from ._batch import run
from ._forms import form_metric, spin_matrix_job
from ._frameworks import framework_of
from ._functions import Functions, checked_grades
from ._inputs import DEFAULT_TOLERANCE, Array, BasisLike
from ._job import job_for
from ._primitives import TERM
from ._status import Refusal, Status

if TYPE_CHECKING:
    from ._algebra import Algebra
    from ._multivector_array import MultivectorArray

Operand: TypeAlias = "Multivector | float"
_Many: TypeAlias = "MultivectorArray | Array"

#: A clifford_term in a pickle.
_STORED_TERM = TERM.newbyteorder("<")

#: Past this many terms, repr and Jupyter show only the first ones. str always shows all.
_MOST_TERMS_SHOWN = 64

#: What a row of coefficients holds, besides one grade. See python/extension/coefficients.c.
EVEN_BLADES, ALL_BLADES = -1, -2

_INTEGERS = (int, np.integer)
_SINGLE: Any = (_core.Multivector, float, int, numbers.Real)

# A class that has `__getattr__` is slow to look up methods, and these calls must be quick.
_to_row = _core.Multivector._to_row


def _is_one_number(x: object) -> bool:
    """Whether x is another kind of number, such as a Decimal or a NumPy array of the shape ()."""
    if isinstance(x, np.ndarray):
        return not x.ndim
    return not (isinstance(x, list | tuple | Functions) or framework_of(x)) and hasattr(
        x, "__float__"
    )


def checked_exponent(exponent: Any, is_narrow: bool = False) -> float:
    """A whole exponent is never rounded, whether to a double or, if `is_narrow`, to a float."""
    if isinstance(exponent, _INTEGERS):
        whole = int(exponent)
        if abs(whole) > sys.float_info.max or float(whole) != whole:
            cause = "a double cannot hold the exponent exactly, and rounding would change the power"
            remedy = "split it into exponents of at most 2**53, as in (x**a)**b * x**c"
            raise Refusal(cause, Status.PRECISION_LOST, remedy=remedy)
    number = float(exponent)
    # A float has 24 binary digits.
    if is_narrow and abs(number) > 2**24 and math.frexp(number)[0] * 2**24 % 1 > 0:
        cause = "float32 cannot hold the exponent exactly, and rounding would change the power"
        raise Refusal(cause, Status.PRECISION_LOST, remedy="convert the values to float64")
    return number


class _Operator(Protocol):
    @overload
    def __call__(
        self, other: "Operand | np.integer[Any] | np.floating[Any]", /
    ) -> "Multivector": ...
    @overload
    def __call__(self, other: _Many, /) -> "MultivectorArray": ...


class Multivector(_core.Multivector, Functions):
    """An immutable sum of terms. An `Algebra` makes them: `space.e1`, `space.parse("1 + e12")`.

    The operators are `+`, `-`, `*`, `/`, `**`, `~` (reverse), `^` (outer), `&` (regressive),
    `|` (inner), and `<<` and `>>` (left and right contraction). Python binds the last five more
    loosely than `+`, so put each in parentheses. `x["e12"]` and `x.e12` are a coefficient. Beside
    a NumPy array, which counts as an array of scalars, the result is a `MultivectorArray`.
    """

    __slots__ = ()
    # Without these, NumPy would take a multivector for a sequence or wrap it in an array.
    __iter__ = None
    __array_ufunc__ = None

    if TYPE_CHECKING:

        @property
        def algebra(self) -> Algebra: ...

        __add__: _Operator
        __radd__: _Operator
        __sub__: _Operator
        __rsub__: _Operator
        __mul__: _Operator
        __rmul__: _Operator
        __truediv__: _Operator
        __rtruediv__: _Operator
        __xor__: _Operator
        __rxor__: _Operator
        __and__: _Operator
        __rand__: _Operator
        __or__: _Operator
        __ror__: _Operator
        __lshift__: _Operator
        __rlshift__: _Operator
        __rshift__: _Operator
        __rrshift__: _Operator

    # ---- Terms ----

    def terms(self) -> dict[str, float]:
        """The coefficients that are not zero, by the names of their blades, in order of bitmask."""
        return {self.algebra._blade_name(blade): value for blade, value in self._array().tolist()}

    def grades(self) -> list[int]:
        """The grades that have a term, in rising order."""
        return sorted({blade.bit_count() for blade in self._array()["blade"].tolist()})

    def grade(self, grade: int, *others: int) -> Self:
        """The terms of these grades."""
        parts = [self._function("grade", self, k) for k in checked_grades((grade, *others))]
        return sum(parts[1:], parts[0])

    def prune(self, threshold: float) -> Self:
        """The terms whose magnitude is over the threshold."""
        return self._function("prune", self, threshold)

    def __getitem__(self, blade: str) -> float:
        if not isinstance(blade, str):
            raise TypeError("a coefficient is named by its blade, as in x['e12']; see x.grade(k)")
        sign, mask = _blades.read_blade(self.algebra, blade)
        return sign * self._coefficient(mask) + 0.0

    def __getattr__(self, name: str) -> float:
        return self[_blades.blade_attribute(self, name)]

    def __dir__(self) -> list[str]:
        names = {*_blades.names_to_complete(self.algebra), *self._shown().terms()} - {"1"}
        return [*super().__dir__(), *names]

    def __float__(self) -> float:
        if self.grades() not in ([], [0]):
            raise TypeError("the multivector is not a scalar; x['1'] is its scalar part")
        return self._coefficient(0)

    # ---- Functions ----

    def sqrt(self) -> Self:
        """The same as `x**0.5`."""
        return self**0.5

    @overload
    def __pow__(self, exponent: Operand) -> Self: ...
    @overload
    def __pow__(self, exponent: _Many) -> "MultivectorArray": ...
    def __pow__(self, exponent: Any) -> Any:
        if isinstance(exponent, _SINGLE) or _is_one_number(exponent):
            return self._function("power", self, checked_exponent(exponent))
        return self._as_versor("__pow__", exponent)

    def norm(self) -> float:
        """The root of the magnitude of `norm_squared`."""
        return float(self._compute("norm"))

    __abs__ = norm

    def norm_squared(self) -> float:
        """The scalar part of x*~x, which may be negative."""
        return float(self._compute("norm_squared"))

    def coefficient_norm(self) -> float:
        """The root of the sum of the squared coefficients, whatever the metric."""
        return float(self._compute("coefficient_norm"))

    @overload
    def scalar_product(self, other: Operand) -> float: ...
    @overload
    def scalar_product(self, other: _Many) -> Array: ...
    def scalar_product(self, other: Any) -> Any:
        """The scalar part of the product."""
        if isinstance(other, _SINGLE):
            return self._compute("scalar_product", other)._coefficient(0)
        return self._as_array(other).scalar_product(other)

    @overload
    def commutator(self, other: Operand) -> Self: ...
    @overload
    def commutator(self, other: _Many) -> "MultivectorArray": ...
    def commutator(self, other: Any) -> Any:
        """(x*other - other*x) / 2."""
        if isinstance(other, _SINGLE):
            return self._compute("commutator", other)
        return self._as_array(other).commutator(other)

    @overload
    def sandwich(self, other: Operand) -> Self: ...
    @overload
    def sandwich(self, other: _Many) -> "MultivectorArray": ...
    def sandwich(self, other: Any) -> Any:
        """`other`, moved by this versor. An odd versor reflects, so that e1 negates axis 1."""
        if isinstance(other, _SINGLE):
            return self._compute("sandwich", other)
        return self._as_versor("sandwich", other)

    @overload
    def interpolate(self, other: Operand, t: float) -> Self: ...
    @overload
    def interpolate(self, other: "Operand | _Many", t: ArrayLike) -> Any: ...
    def interpolate(self, other: Any, t: Any) -> Any:
        """The rotor that is this one at t = 0 and `other` at t = 1."""
        if isinstance(other, _SINGLE) and (isinstance(t, _SINGLE) or _is_one_number(t)):
            return self._compute("interpolate", other, t)
        return self._as_versor("interpolate", other, t)

    def split(self) -> list[Self]:
        """Commuting simple bivectors that sum to this bivector."""
        return self._split()

    # ---- Arrays ----

    def coordinates(self) -> Array:
        """The coordinates of a point at any scale: the inverse of `Algebra.point`."""
        coordinates: Array = self._as_array().coordinates()
        return coordinates

    def cover(self, *, rigid: bool = False, tolerance: float = DEFAULT_TOLERANCE) -> Array:
        """The matrix of this versor; with `rigid`, the square pose of this motor.

        A versor's scale is divided out unless rounding hides it: see "Large boosts" in
        docs/accuracy.md.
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
        row = _to_row(self, ALL_BLADES)
        return self._to_array(("to_dense",)) if row is None else row

    def to_rotor(self) -> Array:
        """The 2**(n-1) coefficients of an even multivector, as the array functions take them."""
        row = _to_row(self, EVEN_BLADES)
        return self._to_array(("to_rotor",)) if row is None else row

    def to_vector(self) -> Array:
        """The n coefficients of a vector."""
        row = _to_row(self, 1)
        return self._refuse_grades(1) if row is None else row

    def to_bivector(self) -> Array:
        """The coefficients e12, e13, e23, e14, ... of a bivector."""
        row = _to_row(self, 2)
        return self._refuse_grades(2) if row is None else row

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
        count = len(self._array())
        return str(self) if count <= _MOST_TERMS_SHOWN else f"{self._shown()} + ... ({count} terms)"

    def __format__(self, spec: str) -> str:
        """The specification applies to each coefficient."""
        if not spec:
            return str(self)
        text = ""
        for blade, value in (self.terms() or {"1": 0.0}).items():
            if text:
                text += (" - " if value < 0 else " + ") + format(abs(value), spec).replace(
                    "+", "", "+" in spec
                )
            else:
                text = format(value, spec)
            text += f"*{blade}" * (blade != "1")
        return text

    def _repr_latex_(self) -> str:
        text = re.sub(r"(?<=\d)e([-+]\d+)", lambda m: rf"\times10^{{{int(m[1])}}}", repr(self))
        text = re.sub(r"\be([\d_]+)", lambda m: f"e_{{{m[1].replace('_', ',')}}}", text)
        text = re.sub(r"\.\.\. (.*)", r"\\cdots\\ \\text{\1}", text)
        return "$" + text.replace("*", r"\,") + "$"

    def __reduce__(self) -> tuple[Any, ...]:
        terms = self._array().astype(_STORED_TERM).tobytes()
        kind = type(self) if self.algebra.gram is None else Multivector
        return kind._restore, (_stored.VERSION, self.algebra, terms)

    @classmethod
    def _restore(cls, version: int, algebra: "Algebra", terms: bytes) -> Self:
        _stored.check_version(version)
        kind: Any = algebra._single_type if cls is Multivector else cls
        x: Self = kind(algebra, np.frombuffer(terms, _STORED_TERM).astype(TERM))
        return x

    def _shown(self) -> Self:
        return type(self)(self.algebra, self._array()[:_MOST_TERMS_SHOWN])

    def _as_written(self) -> "Multivector":
        """The same terms, in an algebra that takes its basis to be orthonormal."""
        return self

    def _as_array(self, beside: object = None) -> "MultivectorArray":
        """This as an array of the shape (), in the precision of the operand beside it."""
        if isinstance(beside, self.algebra._array_type):
            return beside._needed(self)
        is_array = _blades.is_array_of_numbers(beside) and getattr(beside, "dtype", 0) != np.bool_
        return self.algebra._scalars(beside if is_array else 0.0)._needed(self)

    def _as_versor(self, method: str, *operands: Any) -> Any:
        """A method of this as an array. Beside NumPy's floats only the result is rounded, where
        rounding this multivector could cost it its norm."""
        arrays = [x for x in operands if not isinstance(x, _SINGLE)]
        blocks = [x.values if isinstance(x, Functions) else x for x in arrays]  # type: ignore[attr-defined]
        if not all(_narrow.may_lose_norm(self.algebra.metric, x) for x in blocks):
            return getattr(self._as_array(arrays[0]), method)(*operands)
        found = getattr(self._as_array(), method)(*operands)
        return found._with_values(found.values.astype("f"))

    def _with_array(self, name: str, left: Any, right: Any) -> Any:
        """An operator whose other operand is neither one multivector nor a number."""
        other = right if left is self else left
        if not _blades.is_array_of_numbers(other):
            return NotImplemented
        return getattr(self._as_array(other), f"__{'r' * (left is not self)}{name}__")(other)

    def _array(self) -> Array:
        return np.frombuffer(self._terms(), TERM)

    def _function(self, name: str, other: Operand = 0, number: float = 0) -> Self:
        value: Self = self._compute(name, other, number)
        return value

    def _to_array(self, steps: tuple[str, ...], tolerance: float = DEFAULT_TOLERANCE) -> Array:
        array: Array = run(
            job_for(steps, self.algebra.metric), (), tolerance=tolerance, subject=self
        )
        return array

    def _refuse_grades(self, grade: int) -> NoReturn:
        cause = f"the multivector has terms of the grades {self.grades()}"
        raise Refusal(cause, Status.WRONG_GRADE, remedy=f"take x.grade({grade}) first")
