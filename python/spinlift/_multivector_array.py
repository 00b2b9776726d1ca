"""Arrays of multivectors: one list of blades, and a block of coefficients.

Which blades a result has is decided here from blades alone, never from values. All arithmetic goes
through `_compute`, so the values may be NumPy arrays or the tensors of PyTorch or JAX.
"""

import math
import numbers
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Literal, NoReturn, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _blades, _narrow, _points, _stored
from ._batch import checked_out
from ._blades import real_values
from ._frameworks import framework_of
from ._functions import Functions, checked_grades
from ._inputs import DEFAULT_TOLERANCE, Array, BasisLike
from ._job import job_for
from ._multivector import Multivector, checked_exponent
from ._primitives import Key, Masks, formula, operation, placed, product, total

if TYPE_CHECKING:
    from ._algebra import Algebra

#: A NumPy array or a tensor is an array of scalars.
Operand: TypeAlias = "MultivectorArray | Multivector | float | Array"

#: As for one multivector, whole exponents up to this size are multiplied out.
_LARGEST_WHOLE_EXPONENT = 1024

#: As a float, this leaves the precision of a result to the other operand.
_ONE = np.ones(1, np.float32)

_MOST_BLADES_SHOWN = 64
_DIVIDE_BY_NORMS = ("inverse", "normalize", "log", "power", "interpolate")
_LINEAR_FUNCTIONS = ("reverse", "involute", "conjugate", "dual", "undual")

_Operator: TypeAlias = Callable[["MultivectorArray", Operand], "MultivectorArray"]


def _operators(name: str) -> tuple[_Operator, _Operator]:
    """The methods for `array OP other` and `other OP array`."""

    def forward(self: "MultivectorArray", other: Operand) -> Any:
        x = self._operand(other)
        if x is None:
            return NotImplemented
        if name == "truediv" and isinstance(other, Multivector):
            return other._as_versor("__rtruediv__", self)
        return self._operate(name, x)

    def reflected(self: "MultivectorArray", other: Operand) -> Any:
        x = self._operand(other)
        return NotImplemented if x is None else x._operate(name, self)

    return forward, reflected


class MultivectorArray(Functions):
    """Multivectors that share a list of blades. `Algebra.array` and `Algebra.point` make them.

    It has the operators and methods of a `Multivector`, and broadcasts and indexes as NumPy does.
    `values[..., k]` holds the coefficients of `blades[k]`, and `x["e12"]` those of one blade.
    """

    __slots__ = ("_algebra", "_masks", "_values")
    # With these, NumPy leaves `ndarray * x` to this class.
    __array_ufunc__ = None
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, algebra: "Algebra", masks: Masks, values: Any) -> None:
        self._algebra, self._masks, self._values = algebra, masks, values

    @property
    def algebra(self) -> "Algebra":
        """The algebra that the elements belong to."""
        return self._algebra

    @property
    def blades(self) -> tuple[str, ...]:
        """The names of the blades, in the order of the last axis of `values`."""
        return tuple(map(self._algebra._blade_name, self._masks))

    @property
    def values(self) -> Any:
        """The coefficients, of the shape (*shape, len(blades)). They are not a copy."""
        return self._values

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array of elements."""
        return tuple(self._values.shape[:-1])

    @property
    def ndim(self) -> int:
        """The length of `shape`."""
        return len(self.shape)

    # ---- As an array ----

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("an array of the shape () has no length; x[()] is its element")
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, str):
            sign, mask = _blades.read_blade(self._algebra, index)
            if mask not in self._masks:
                return self._values[..., :0].sum(-1)
            coefficients = self._values[..., self._masks.index(mask)]
            return coefficients if sign > 0 else -coefficients
        leading = index if isinstance(index, tuple) else (index,)
        try:
            values = self._values[(*leading, slice(None))]
        except IndexError:
            # NumPy says the same of the elements alone, without counting the axis of the blades.
            np.broadcast_to(0, self.shape)[leading]
            raise
        return self._with_values(values)._or_its_element()

    def __setitem__(self, index: Any, value: Any) -> NoReturn:
        raise TypeError("elements cannot be assigned, as the blades are fixed; write into x.values")

    def reshape(self, *shape: Any) -> Self:
        """The same elements in another shape, as `ndarray.reshape` gives them."""
        leading = np.broadcast_to(0, self.shape).reshape(*shape).shape
        return self._with_values(self._values.reshape((*leading, len(self._masks))))

    def sum(
        self, axis: int | tuple[int, ...] | None = None, *, out: None = None, keepdims: bool = False
    ) -> Any:
        """The sum along some axes, or along all. One that leaves no axis is a `Multivector`."""
        if out is not None:  # np.sum passes None.
            raise TypeError("a sum of multivectors cannot be written to out")
        given = range(self.ndim) if axis is None else axis if isinstance(axis, tuple) else (axis,)
        if not all(-self.ndim <= k < self.ndim for k in given):
            raise ValueError(f"an array of the shape {self.shape} has no axis {axis}")
        axes = tuple(k % self.ndim for k in given)
        values = self._values
        if not framework_of(values):
            # Along these axes NumPy adds one by one, so ten million floats would be off by 9%.
            values = values.sum(axes, float, keepdims=keepdims).astype(values.dtype, copy=False)
        elif axes:
            values = values.sum(axes, keepdims=keepdims)
        return self._with_values(values)._or_its_element()

    # ---- Operators ----

    __add__, __radd__ = _operators("add")
    __sub__, __rsub__ = _operators("sub")
    __mul__, __rmul__ = _operators("mul")
    __truediv__, __rtruediv__ = _operators("truediv")
    __xor__, __rxor__ = _operators("xor")
    __and__, __rand__ = _operators("and")
    __or__, __ror__ = _operators("or")
    __lshift__, __rlshift__ = _operators("lshift")
    __rshift__, __rrshift__ = _operators("rshift")

    def __neg__(self) -> Self:
        return self._on(self._masks, (-1,) * len(self._masks))

    def __invert__(self) -> Self:
        return self.reverse()

    def __pow__(self, exponent: Operand) -> Self:
        if isinstance(exponent, Multivector | numbers.Real):
            exponent = checked_exponent(exponent, self._values.dtype.itemsize < 8)
            if abs(exponent) <= _LARGEST_WHOLE_EXPONENT and exponent == int(exponent):
                return (self.inverse() if exponent < 0 else self)._whole_power(abs(int(exponent)))
        elif isinstance(exponent, np.ndarray) and exponent.dtype.kind in "iu":
            for large in exponent[abs(exponent.astype(float)) >= 2**53]:
                checked_exponent(large)
        return self._formula("power", number=self._needed(exponent)._keep((0,)))

    def __eq__(self, other: object) -> Any:
        foreign = isinstance(other, Functions) and getattr(other, "algebra", 0) != self._algebra
        x = None if foreign else self._operand(other)
        return NotImplemented if x is None else (self._operate("sub", x)._values == 0).all(-1)

    def __ne__(self, other: object) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else ~equal

    def __float__(self) -> float:
        if not isinstance(element := self._or_its_element(), Multivector):
            raise TypeError("an array is not one number; x['1'] holds its scalar parts")
        return float(element)

    def __bool__(self) -> bool:
        if math.prod(self.shape) != 1:
            raise ValueError("an array has no one truth value; use (x != 0).any() or .all()")
        return bool((self._values != 0).any())

    # ---- Functions ----

    def grade(self, *grades: int) -> Self:
        """The blades of these grades."""
        wanted = checked_grades(grades)
        return self._on(tuple(x for x in self._masks if _blades.grade_of(x) in wanted))

    def norm(self) -> Any:
        """The root of the magnitude of `norm_squared`."""
        return self._formula("norm")._values[..., 0]

    __abs__ = norm

    def norm_squared(self) -> Any:
        """The scalar part of x*~x, which may be negative."""
        return self.scalar_product(self.reverse())

    def coefficient_norm(self) -> Any:
        """The root of the sum of the squared coefficients, whatever the metric."""
        return self._formula("coefficient_norm")._values[..., 0]

    def scalar_product(self, other: Operand) -> Any:
        """The scalar part of the product."""
        return self._operate("scalar_product", self._needed(other))["1"]

    def commutator(self, other: Operand) -> Self:
        """(x*other - other*x) / 2."""
        return self._operate("commutator", self._needed(other))

    def sandwich(self, other: Operand) -> Self:
        """`other`, moved by these versors. It keeps its grades, and an odd versor reflects."""
        _narrow.warn_of_lost_versor(self)
        return self._formula("sandwich", self._needed(other))

    def interpolate(self, other: Operand, t: ArrayLike) -> Self:
        """The rotors that are these at t = 0 and `other` at t = 1. t broadcasts with both."""
        number = self._needed(np.asarray(t) if isinstance(t, list | tuple) else t)._keep((0,))
        return self._formula("interpolate", self._needed(other), number)

    def sqrt(self) -> Self:
        """The same as `x**0.5`."""
        return self**0.5

    # ---- To plain arrays ----

    def coordinates(self) -> Any:
        """The coordinates of points at any scale: the inverse of `Algebra.point`."""
        return _points.coordinates(self)

    def cover(self, *, rigid: bool = False, tolerance: float = DEFAULT_TOLERANCE) -> Any:
        """The matrices of these versors; with `rigid`, the square poses of these motors.

        With a tolerance of your own, the elements go one at a time, and cannot be tensors.
        """
        _narrow.warn_of_lost_versor(self)
        if tolerance == DEFAULT_TOLERANCE:
            return _points.cover(self, rigid)
        return _points.cover_each(self, rigid, tolerance)

    def apply(self, vectors: ArrayLike, *, out: Array | None = None) -> Any:
        """The images of vectors, of shape (..., n), under these versors."""
        images = self.sandwich(self._algebra.array(vectors, grades=1)).to_vector()
        if out is None:
            return images
        if framework_of(images):
            raise TypeError("out is only for NumPy's arrays, and cannot be used with tensors")
        layout = job_for(("apply_versor",), self._algebra.metric).result
        checked_out(out, images.shape[:-1], layout)[...] = images
        return out

    def to_dense(self) -> Any:
        """All 2**n coefficients, indexed by bitmask."""
        return self._of_grades(range(self._algebra.axes + 1))

    def to_rotor(self) -> Any:
        """The 2**(n-1) coefficients of even multivectors, as the array functions take them."""
        return self._of_grades(range(0, self._algebra.axes + 1, 2))

    def to_vector(self) -> Any:
        """The n coefficients of vectors."""
        return self._of_grades(range(1, 2))

    def to_bivector(self) -> Any:
        """The coefficients e12, e13, e23, e14, ... of bivectors."""
        return self._of_grades(range(2, 3))

    def to_spin_matrix(
        self, form: Literal["compact", "full"] = "full", basis: BasisLike | None = None
    ) -> Any:
        """The matrices of these multivectors in a basis. The compact form takes only even ones."""
        even = tuple(x for x in self._masks if _blades.grade_of(x) % 2 == 0)
        x = self._keep(even or (0,)) if form == "compact" else self._on(self._masks or (0,))
        units = np.array([self._algebra._blade(m).to_spin_matrix(form, basis) for m in x._masks])
        rows, framework = units.reshape(len(units), -1), framework_of(x._values)

        def combine(matrix: Array) -> Any:
            like = x._values
            return like @ (
                framework.constant(matrix, like) if framework else matrix.astype(like.dtype)
            )

        flat = combine(rows.real)
        flat = flat + 1j * combine(rows.imag) if units.dtype.kind == "c" else flat
        return flat.reshape((*self.shape, *units.shape[1:]))

    # ---- Printing and pickling ----

    def __getattr__(self, name: str) -> Any:
        if name in ("prune", "split", "terms", "grades"):
            if not isinstance(element := self._or_its_element(), Multivector):
                raise AttributeError(f"{name} is for one element, such as x[0], not for an array")
            return getattr(element, name)
        return self[_blades.blade_attribute(self, name)]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(name for name in self.blades if name != "1")]

    def __format__(self, spec: str) -> str:
        start = f"{self._algebra!r}.array(\n    "
        if framework_of(self._values):
            numbers = repr(self._values).replace("\n", "\n    ")
        else:
            formats: Any = {"float_kind": lambda value: format(value, spec)} if spec else None
            numbers = np.array2string(
                self._values, separator=", ", prefix="    ", formatter=formats
            )
        names = [repr(self._algebra._blade_name(x)) for x in self._masks[:_MOST_BLADES_SHOWN]]
        names += ["..."] * (len(self._masks) > len(names))
        note = f"  # shape {self.shape}" if "..." in numbers or numbers == "[]" else ""
        return f"{start}{numbers},\n    [{', '.join(names)}]){note}"

    def __repr__(self) -> str:
        return format(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return MultivectorArray._restore, (
            _stored.VERSION,
            self._algebra,
            self._masks,
            self._values,
        )

    @classmethod
    def _restore(cls, version: int, algebra: "Algebra", masks: Masks, values: Any) -> Any:
        _stored.check_version(version)
        return algebra._array_type(algebra, masks, real_values(values))

    # ---- What the above is made of ----

    def _with_values(self, values: Any, masks: Masks | None = None) -> Self:
        return type(self)(self._algebra, self._masks if masks is None else masks, values)

    def _to_axes(self) -> "MultivectorArray":
        """The same elements on orthonormal axes."""
        return self

    def _or_its_element(self) -> Any:
        """A tensor stays in an array, since a Multivector would lose its derivatives."""
        if self._values.ndim > 1 or framework_of(self._values):
            return self
        return self._algebra._from_terms(self._masks, self._values)

    def _constant(self, masks: Masks, values: Any) -> Self:
        """An array of Python's numbers, whose values are of the same kind and type as these."""
        framework = framework_of(self._values)
        xp = framework.xp if framework else np
        return self._with_values(xp.asarray(values, dtype=self._values.dtype), masks)

    def _operand(self, other: object) -> Self | None:
        """Numbers, masks and single multivectors take the precision of this array."""
        if isinstance(other, Multivector | MultivectorArray):
            if other.algebra is not self._algebra and other.algebra != self._algebra:
                raise ValueError(f"the operands are of {self._algebra!r} and {other.algebra!r}")
            if isinstance(other, MultivectorArray):
                return other  # type: ignore[return-value]
            return self._constant(*_blades.terms_of(other))
        if isinstance(other, numbers.Real):
            return self._constant((0,), (float(other),))
        if isinstance(other, np.ndarray | np.bool_) and other.dtype.kind == "b":
            other = np.asanyarray(other, "f")
        if not _blades.is_array_of_numbers(other):
            return None
        return self._with_values(real_values(other)[..., None], (0,))

    def _needed(self, other: object) -> Self:
        if (x := self._operand(other)) is None:
            raise TypeError(f"expected multivectors or real numbers, not {type(other).__name__}")
        return x

    def _compute(self, key: Key, *others: Any) -> Self:
        """The operation of that key, on the values of this array and then the others."""
        if framework := framework_of(self._values, *others):
            from ._array_rules import describe

            masks, name = describe(key)
            return self._with_values(framework.apply(name, self._values, *others), masks)
        found = operation(key)
        return self._with_values(found(self._values, *others), found.blades)

    def _on(self, masks: Masks, signs: Masks = ()) -> Self:
        """The part on the given blades. Each coefficient is first multiplied by its sign."""
        return self._linear((placed, self._algebra.metric, self._masks, masks, signs))

    def _keep(self, masks: Masks, how: Literal["keep", "trim"] = "keep") -> Self:
        """As `_on`, but any other term is refused. To trim, it may be as large as rounding."""
        if masks == self._masks:
            return self
        if set(masks).issuperset(self._masks):
            return self._on(masks)
        return self._compute(
            (formula, self._algebra.metric, how, self._masks, masks, (len(self._masks),))
        )

    def _of_grades(self, grades: range) -> Any:
        masks = _blades.masks_of_grades(self._algebra.axes, tuple(grades))
        return (self._on(masks) if masks == self._masks else self._keep(masks))._values

    def _linear(self, key: Key) -> Self:
        """A linear map is a table whose second operand is 1."""
        return self._compute(key, [1.0] if framework_of(self._values) else _ONE)

    def _function(self, name: str) -> Self:
        if name in _LINEAR_FUNCTIONS:
            return self._linear((_blades.linear_function, self._algebra._key, name, self._masks))
        if name in ("up", "down"):
            return _points.up(self) if name == "up" else _points.down(self)
        return self._formula(name)

    def _formula(self, name: str, other: Self | None = None, number: Self | None = None) -> Self:
        given = [x for x in (self, other, number) if x is not None]
        for x in given if name in _DIVIDE_BY_NORMS else ():
            _narrow.warn_of_lost_versor(x, only_of_one_parity=True)
        lengths = tuple(len(x._masks) for x in given)
        second = () if other is None else other._masks
        key = (formula, self._algebra.metric, name, self._masks, second, lengths)
        return self._compute(key, *(x._values for x in given[1:]))

    def _operate(self, name: str, other: Self) -> Self:
        metric, a, b = self._algebra.metric, self._masks, other._masks
        if name in ("add", "sub"):
            return self._compute((total, metric, a, b, 1 if name == "add" else -1), other._values)
        if name == "truediv":
            return (
                self._formula("divide", number=other)
                if b == (0,)
                else self._operate("mul", other.inverse())
            )
        if name == "mul" and (0,) in (a, b):
            x, factor = (self, other) if b == (0,) else (other, self)
            return x._compute((placed, metric, x._masks, x._masks, ()), factor._values)
        return self._product(name, other)

    def _product(self, name: str, other: Self) -> Self:
        key = (product, self._algebra.metric, name, self._masks, other._masks)
        return self._compute(key, other._values)

    def _whole_power(self, exponent: int) -> Self:
        if exponent < 2:
            return (
                self._on(self._masks) if exponent else self._on(())._operate("add", self._needed(1))
            )
        half = self._whole_power(exponent // 2) if exponent > 3 else self
        square = half._operate("mul", half)
        return square._operate("mul", self) if exponent % 2 else square
