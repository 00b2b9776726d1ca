"""Multivectors in a basis that is given by its inner products, as `Algebra.from_gram` makes them.

A blade is the outer product of its vectors. So sums, outer products, grades and involutions are
those of any algebra. The other products are summed from the Gram matrix, which keeps their exact
zeros. Everything else goes to the orthonormal axes and back. The calculator does the same.
"""

import numbers
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _points, _stored
from ._algebra import Algebra, algebra_for
from ._blades import linear_map, tabulate
from ._frame import Frame
from ._inputs import DEFAULT_TOLERANCE, Array, BasisLike, axis_squares
from ._lift import lift
from ._multivector import Multivector
from ._multivector_array import MultivectorArray
from ._primitives import Masks, Operation

_Rows = tuple[tuple[float, ...], ...]

#: The names that the products have here, in the order of spin_frame_product_kind.
_KINDS = ("mul", "lshift", "rshift", "or", "scalar_product", "commutator", "sandwich")

_SAME_IN_ANY_BASIS = {
    *("add", "sub", "xor", "grade", "prune", "reverse", "involute", "conjugate"),
    *("coefficient_norm", "divide"),
}

#: With more pairs of blades, a table would take long to make, and arrays go by way of the axes.
_MOST_PAIRS = 1 << 14


def from_gram(gram: ArrayLike, first_axis: int) -> Algebra:
    frame = Frame.from_gram(gram)
    axes = Algebra(frame.metric, first_axis=first_axis)
    matrix = np.array(gram, float) + 0.0
    if np.array_equal(matrix, np.diag(axis_squares(frame.metric))):
        return axes
    algebra = _core.Algebra.__new__(GramAlgebra, frame.metric, first_axis, True)
    algebra._frame, algebra._axes = frame, axes
    algebra._key = tuple(map(tuple, matrix.tolist()))
    return algebra


def _operators(name: str) -> tuple[Any, Any]:
    """The methods for `x OP other` and `other OP x`."""

    def operate(x: "GramMultivector", *operands: Any) -> Any:
        if not all(isinstance(y, Multivector | numbers.Real) for y in operands):
            return x._with_array(name, *operands)
        return x.algebra._operate(name, *map(x._single, operands))

    return lambda x, other: operate(x, x, other), lambda x, other: operate(x, other, x)


class GramMultivector(Multivector):
    __slots__ = ()
    algebra: "GramAlgebra"

    __mul__, __rmul__ = _operators("mul")
    __truediv__, __rtruediv__ = _operators("truediv")
    __and__, __rand__ = _operators("and")
    __or__, __ror__ = _operators("or")
    __lshift__, __rlshift__ = _operators("lshift")
    __rshift__, __rrshift__ = _operators("rshift")

    def _single(self, other: Any) -> Multivector:
        return other if isinstance(other, Multivector) else self.algebra.scalar(other)

    def _as_written(self) -> Multivector:
        return Multivector(self.algebra._axes, self._array())

    def _compute(self, name: str, other: Any = 0, number: Any = 0, /) -> Any:
        algebra = self.algebra
        if name in _SAME_IN_ANY_BASIS:
            return super()._compute(name, other, number)
        if name in ("up", "down"):
            return algebra.array([self])._function(name)[0]
        if name == "norm_squared":
            return self.scalar_product(~self)
        other = self._single(other)
        if name in _KINDS:
            return algebra._operate(name, self, other)
        result = algebra._to_axes(self)._compute(name, algebra._to_axes(other), number)
        return algebra._from_axes(result) if isinstance(result, Multivector) else result

    def split(self) -> list[Any]:
        return list(map(self.algebra._from_axes, self.algebra._to_axes(self).split()))

    def cover(self, *, rigid: bool = False, tolerance: float = DEFAULT_TOLERANCE) -> Array:
        matrix = self.algebra._to_axes(self).cover(rigid=rigid, tolerance=tolerance)
        return self.algebra._frame.from_axes(matrix, "pose" if rigid else "matrix")

    def apply(self, vectors: ArrayLike, *, out: Array | None = None) -> Array:
        frame, versor = self.algebra._frame, self.algebra._to_axes(self)
        images = frame.from_axes(versor.apply(frame.to_axes(vectors, "vector")), "vector")
        return images if out is None else np.positive(images, out=out)

    def to_spin_matrix(
        self, form: Literal["compact", "full"] = "full", basis: BasisLike | None = None
    ) -> Array:
        return self.algebra._to_axes(self).to_spin_matrix(form, basis)


def _product(rows: _Rows, name: str, a: Masks, b: Masks) -> Operation:
    """The recipe for the table of a product."""
    algebra: Any = algebra_for(rows)
    left, right = list(map(algebra._blade, a)), list(map(algebra._blade, b))
    images = (
        (i, j, algebra._operate(name, x, y))
        for i, x in enumerate(left)
        for j, y in enumerate(right)
    )
    return tabulate(algebra, images, a, b)


def _conversion(rows: _Rows, to_frame: bool, masks: Masks) -> Operation:
    """The recipe for the table that converts to the frame, or to the axes."""
    algebra: Any = algebra_for(rows)
    return linear_map(algebra._axes, lambda x: algebra._frame._convert(x, to_frame), masks)


class GramArray(MultivectorArray):
    __slots__ = ()
    _algebra: "GramAlgebra"

    def _to_axes(self) -> MultivectorArray:
        x = self._linear((_conversion, self._algebra._key, False, self._masks))
        return MultivectorArray(self._algebra._axes, x._masks, x._values)

    def _from_axes(self, x: MultivectorArray) -> Self:
        key = (_conversion, self._algebra._key, True, x._masks)
        return self._with_values(x._values, x._masks)._linear(key)

    def _product(self, name: str, other: Self) -> Self:
        if name in _SAME_IN_ANY_BASIS:
            return super()._product(name, other)
        if len(self._masks) * len(other._masks) > _MOST_PAIRS:
            return self._from_axes(self._to_axes()._product(name, other._to_axes()))
        key = (_product, self._algebra._key, name, self._masks, other._masks)
        return self._compute(key, other._values)

    def _formula(self, name: str, other: Self | None = None, number: Self | None = None) -> Self:
        if name in _SAME_IN_ANY_BASIS:
            return super()._formula(name, other, number)
        second = None if other is None else other._to_axes()
        result = self._from_axes(self._to_axes()._formula(name, second, number))
        if name != "sandwich" or other is None:
            return result
        # As in spin/frame/product.c, the axes give the blades and the refusals, and products give
        # the values. Under a framework's jit a refusal is NaN, which adding 0 * result passes on.
        even, odd = (other.grade(*range(k, self._algebra.axes + 1, 2)) for k in (0, 1))
        moved = (self * even + self.involute() * odd) * self.inverse()
        kept = (moved + 0 * result)._on(result._masks)
        return self._with_values(kept._values, kept._masks)


class GramAlgebra(Algebra):
    __slots__ = ("_axes", "_frame")
    _axes: Algebra
    _frame: Frame
    _single_type = GramMultivector
    _array_type = GramArray

    @property
    def gram(self) -> Array:
        return np.array(self._key)

    @property
    def no(self) -> Multivector:
        return self._null_vector(-2)

    @property
    def ni(self) -> Multivector:
        return self._null_vector(-1)

    def lift(
        self, matrix: ArrayLike, *, pin: bool = False, tolerance: float = DEFAULT_TOLERANCE
    ) -> Multivector:
        on_axes = self._axes.lift(
            self._frame.to_axes(matrix, "matrix"), pin=pin, tolerance=tolerance
        )
        if pin:
            return self._from_axes(on_axes)
        # The function gives the sign that a lift has in the frame.
        return self.from_rotor(lift(matrix, gram=self._frame, tolerance=tolerance))

    def from_spin_matrix(self, *arguments: Any, **options: Any) -> Multivector:
        return self._from_axes(self._axes.from_spin_matrix(*arguments, **options))

    def __repr__(self) -> str:
        rows = [
            [int(x) if x.is_integer() and abs(x) < 1e9 else x for x in row] for row in self._key
        ]
        return f"Algebra.from_gram({rows}{'' if self.first_axis else ', first_axis=0'})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Algebra._restore_gram, (_stored.VERSION, self._key, self.first_axis)

    def _is_conformal(self) -> bool:
        zeros = (0,) * (self.axes - 2)
        return bool(self._key[-2:] == ((*zeros, 0, -1), (*zeros, -1, 0)))

    def _null_axis(self) -> int | None:
        return None

    def _null_vector(self, place: int) -> Multivector:
        _points.spatial_vectors(self)
        return self._blade(1 << self.axes + place)

    def _written(self, x: Multivector) -> Multivector:
        if x.algebra is not self and x.algebra != self:
            raise ValueError(f"the operands are of {self!r} and {x.algebra!r}")
        return x._as_written()

    def _to_axes(self, x: Multivector) -> Multivector:
        return self._frame._convert(self._written(x), False)

    def _from_axes(self, x: Multivector) -> Multivector:
        return GramMultivector(self, self._frame._convert(x, True)._array())

    def _operate(self, name: str, a: Multivector, b: Multivector) -> Multivector:
        if name in _KINDS:
            return self._frame._product(a, b, _KINDS.index(name))
        if name == "and":
            return self._from_axes(self._to_axes(a) & self._to_axes(b))
        if b.grades() in ([], [0]):
            return GramMultivector(self, (self._written(a) / self._written(b))._array())
        return self._operate("mul", a, b.inverse())
