"""A group's methods as primitives, and the geometry that all their rules share.

Here an element is a flat row of real numbers, whatever its form. On the group, an element x changes
to x exp(d) for a tangent d, and a slope is a gradient with respect to that d. The rules work with
slopes, which are the same in every form. So a form needs only two functions: one from the gradient
of a result to its slope, and one from a slope to the gradient of an input.
"""

import functools
import hashlib
import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from ._array_rules import primitive as table_primitive
from ._autodiff import Primitive, Rule, adapter, constant, sum_to
from ._autodiff_matrices import combine, inverse, mapped, matmul, project, row_times, times
from ._batch import run
from ._frameworks import Tensor
from ._group import Group
from ._inputs import Array, Order, axis_squares
from ._pieces import Shape
from ._primitives import Key, Masks, operation, product_onto, transposed
from ._status import Refusal, Status

#: A rule passes this tolerance with operands that its method has accepted already.
LENIENT = 0.999

#: Past this, the product of two rotors has more pairs than CLIFFORD_MAX_TABLE_PAIRS.
_MOST_AXES = 11

_AXES = {"number": 0, "matrix": 2, "map": 2, "pairs": 2}


class Signature(NamedTuple):
    """What makes a method a primitive.

    Attributes:
        operands: The kind of each. `Calculus.shape_of` knows the kinds of a fixed shape.
        results: The same. If there are several, they are laid end to end in one row.
        rule: Takes the `Calculus` and the method's options, and gives the rule.
        compute: Stands in for the method of `Group`, and takes the group first.
        kept: Takes the shapes of the operands' items to those axes of them that the result has.
    """

    operands: tuple[str, ...]
    results: tuple[str, ...]
    rule: Callable[..., Rule]
    compute: Callable[..., Any] | None = None
    kept: Callable[..., Shape] = lambda *_: ()


SIGNATURES: dict[str, Signature] = {}
_Maker = TypeVar("_Maker", bound=Callable[..., Rule])


def rule_for(operands: str, results: str, **more: Any) -> Callable[[_Maker], _Maker]:
    """Lists a function as the maker of the rule for the method of its name."""

    def register(maker: _Maker) -> _Maker:
        kinds = tuple(operands.split()), tuple(results.split())
        SIGNATURES[maker.__name__] = Signature(*kinds, maker, **more)
        return maker

    return register


def slopes_at_zero(function: Callable[[Array], Array], length: int) -> Array:
    """The derivative of a function of tangents along each of them, at zero.

    Those that are asked for are constants of the group, whose entries are multiples of a quarter.
    So rounding a difference quotient gives them exactly, and in whatever basis the form uses.
    """
    step = np.eye(length) / 1024
    quarters: Array = np.round((function(step) - function(-step)) * 2048)
    return quarters / 4


class Calculus:
    """Has the methods of the group, for tensors. Their options must be passed by name."""

    def __init__(self, group: Group) -> None:
        self.group, identity = group, group.identity
        self.name = hashlib.sha256(repr(group).encode()).hexdigest()[:32]
        self.item, self.is_complex = identity.shape, identity.dtype.kind == "c"
        self.size, self.axes = identity.nbytes // 8, len(group.metric)
        self.planes = math.comb(self.axes, 2)
        #: The metric of the vectors or points that the group moves, and its squares.
        self.space = group._form.space
        self.squares = axis_squares(self.space)
        self._primitives: dict[tuple[Any, ...], Primitive] = {}

    def __getattr__(self, name: str) -> Callable[..., Tensor]:
        if name not in SIGNATURES:
            raise AttributeError(name)
        return lambda *operands, **options: self.primitive(name, **options)(*operands)

    def shape_of(self, kind: str) -> Shape:
        return {
            "element": (self.size,),
            "tangent": (self.planes,),
            "vector": (len(self.space),),
            "angles": (3,),
            "number": (),
            "matrix": (self.axes, self.axes),
            "map": (self.planes, self.planes),
        }[kind]

    def flat(self, elements: Array) -> Array:
        leading = elements.shape[: elements.ndim - len(self.item)]
        return elements.reshape((*leading, math.prod(self.item))).view(elements.real.dtype)

    def natural(self, rows: Array) -> Array:
        """Undoes `flat`."""
        if self.is_complex:
            rows = np.ascontiguousarray(rows).view(np.result_type(rows, np.complex64))
        return rows.reshape(rows.shape[:-1] + self.item)

    def primitive(self, name: str, gives_status: bool = False, **options: Any) -> Primitive:
        """With a negative `axis` among the options, an item has the leading axes from that on."""
        key = (name, gives_status, *options.items())
        if key not in self._primitives:
            self._primitives[key] = self._make_primitive(name, gives_status, options)
        return self._primitives[key]

    def _make_primitive(self, name: str, gives_status: bool, options: dict[str, Any]) -> Primitive:
        signature = SIGNATURES[name]
        group, stand_in = self.group, signature.compute
        method = functools.partial(stand_in, group) if stand_in else getattr(group, name)
        target = calculus_of(options.get("group", group))
        shapes = [target.shape_of(kind) for kind in signature.results]
        shape = shapes[0] if len(shapes) == 1 else (sum(map(math.prod, shapes)),)

        def compute(*arrays: Array, strict: bool) -> Array:
            kinds = zip(signature.operands, arrays, strict=True)
            operands = [self.natural(x) if kind == "element" else x for kind, x in kinds]
            raises = strict and not gives_status
            found = method(*operands, **options, return_status=not raises)
            if gives_status:
                return np.asarray(found[-1])
            first, *numbers = _leaves(found)[: len(shapes)]
            first = target.flat(first) if signature.results[0] == "element" else first
            return np.concatenate([first, np.stack(numbers, -1)], -1) if numbers else first

        own = {option: value for option, value in options.items() if option != "tolerance"}
        rule = functools.cache(lambda: signature.rule(self, **own))
        return Primitive(
            f"{name} {options} {'status ' * gives_status}{self.name}",
            compute,
            tuple(_AXES.get(kind, 1) - options.get("axis", 0) for kind in signature.operands),
            lambda *items: (*signature.kept(*items), *(() if gives_status else shape)),
            lambda *arguments: rule()(*arguments),
        )

    # ---- Constants of the group ----

    @functools.cached_property
    def generators(self) -> Array:
        """For each tangent, the matrix whose exponential it covers."""
        return slopes_at_zero(lambda t: self.group.cover(self.group.exp(t)), self.planes)

    @functools.cached_property
    def brackets(self) -> Array:
        """For each tangent t, the matrix ad t, whose exponential is the adjoint of exp(t)."""
        return slopes_at_zero(lambda t: self.group.adjoint(self.group.exp(t)), self.planes)

    def tangents_in(self, other: Group) -> Array:
        """For each tangent, the same one in another form."""
        group = self.group
        return slopes_at_zero(lambda t: other.log(group.convert(group.exp(t), other)), self.planes)

    # ---- What depends on the kind of form ----

    def follow(self, x: Tensor, near: Tensor) -> Tensor:
        """x or -x, whichever is next to an element that is near one of them."""
        return adapter(x).xp.where((x * near).sum(-1)[..., None] < 0, -x, x)

    def to_slope(self, x: Tensor, g: Tensor) -> Tensor:
        """The slope at an element of the group, given the gradient g of its numbers."""
        raise NotImplementedError

    def from_slope(self, x: Tensor, slope: Tensor) -> Tensor:
        """The gradient of the numbers of x, given the slope at the element that x normalises to."""
        raise NotImplementedError

    def through_product(self, place: int, g: Tensor, other: Tensor, x: Tensor) -> Tensor:
        """The gradient of the factor x, at place 0 or 1 of a product, also off the group."""
        raise NotImplementedError

    def through_image(self, x: Tensor, v: Tensor, back: Tensor) -> Tensor:
        """The gradient of x, where the image of v under x gives v the gradient `back`."""
        axes = len(self.space)
        moments = sum_to(matmul(back[..., None], v[..., None, :]), (*x.shape[:-1], axes, axes))
        slope = project(moments, self.generators[:, :axes, :axes])
        if self.group.rigid:
            slope = slope + mapped(sum_to(back, moments.shape[:-1]), self.generators[:, :-1, -1].T)
        return self.from_slope(x, slope)


def _leaves(found: Any) -> list[Any]:
    return [x for part in found for x in _leaves(part)] if isinstance(found, tuple) else [found]


class _Rotors(Calculus):
    """Dense rotors. A rotor R changes by R d, for a bivector d."""

    def _blades(self, *grades: int) -> Masks:
        return tuple(x for x in range(1 << self.axes) if x.bit_count() in grades)

    @functools.cached_property
    def _tables(self) -> dict[str, Key]:
        even, planes = self._blades(*range(0, self.axes + 1, 2)), self._blades(2)
        vectors, low = self._blades(1), self._blades(0, 4)
        lists = {
            "product": (even, even, even),
            "change": (even, planes, even),
            "turn": (even, even, planes),
            "stretch": (even, even, low),
            "response": (planes, low, planes),
            "vectors": (vectors, vectors, even),
        }
        return {name: (product_onto, self.group.metric, "mul", *x) for name, x in lists.items()}

    def table(self, name: str, transposed_at: int | None = None) -> Primitive:
        key = self._tables[name]
        if self.axes > _MOST_AXES:
            cause = (
                f"gradients of elements are limited to {_MOST_AXES} axes, and there are {self.axes}"
            )
            raise Refusal(cause, Status.TOO_MANY_TERMS)
        return table_primitive(key if transposed_at is None else (transposed, key, transposed_at))

    @functools.cached_property
    def _reversal(self) -> Array:
        return np.array([1 - (x.bit_count() & 2) for x in self._tables["product"][-1]])

    @functools.cached_property
    def _responses(self) -> Array:
        """For each blade of grade 0 or 4, the matrix that takes d to the bivector part of d times
        that blade."""
        key = self._tables["response"]
        entries, matrices = operation(key).entries(), np.zeros((len(key[-2]), *[self.planes] * 2))
        matrices[entries["b"], entries["out"], entries["a"]] = entries["weight"]
        return matrices

    def to_slope(self, x: Tensor, g: Tensor) -> Tensor:
        return self.table("change", 1)(x, g)

    def from_slope(self, x: Tensor, slope: Tensor) -> Tensor:
        # x normalises to the R for which S = ~R x has no bivector part. If x changes by c and R by
        # R d, then d S must have the bivector part of ~R c.
        reverse = self.normalize(x) * constant(self._reversal, x)
        stretch = self.table("stretch")(reverse, x)
        if self.axes < 4:
            return self.table("turn", 1)(reverse, slope / stretch)
        response = combine(stretch, self._responses)
        return self.table("turn", 1)(reverse, row_times(slope, inverse(response)))

    def through_product(self, place: int, g: Tensor, other: Tensor, x: Tensor) -> Tensor:
        return self.table("product", place)(*((other, g) if place else (g, other)))


class _Linear(Calculus):
    """A form whose numbers are a linear function of a dense rotor."""

    def __init__(self, group: Group) -> None:
        super().__init__(group)
        self._rotors, form = rotors_of(group.metric), group._form
        self._to_bivector = self.tangents_in(self._rotors.group)
        self._from_rotor = self.flat(run(form["from_rotors"], (np.eye(self._rotors.size),)))
        # A spin matrix is read only if it is near the rotors, so these lie around the identity.
        nudged = self.natural(self._from_rotor[0] + np.eye(self.size) / 4)
        read = run(form["to_rotors"], (nudged,), tolerance=LENIENT)
        self._to_rotor = 4 * (read - self._rotors.group.identity)

    def to_slope(self, x: Tensor, g: Tensor) -> Tensor:
        slope = self._rotors.to_slope(mapped(x, self._to_rotor), mapped(g, self._from_rotor.T))
        return mapped(slope, self._to_bivector.T)

    def from_slope(self, x: Tensor, slope: Tensor) -> Tensor:
        slope = mapped(slope, np.linalg.inv(self._to_bivector).T)
        return mapped(self._rotors.from_slope(mapped(x, self._to_rotor), slope), self._to_rotor.T)

    def through_product(self, place: int, g: Tensor, other: Tensor, x: Tensor) -> Tensor:
        g, other = mapped(g, self._from_rotor.T), mapped(other, self._to_rotor)
        return mapped(self._rotors.through_product(place, g, other, None), self._to_rotor.T)


class _Poses(Calculus):
    """A translation and a quaternion. A twist (v, w) moves the translation by the rotated v."""

    def __init__(self, group: Group) -> None:
        super().__init__(group)
        self._turns = calculus_of(Group(form="quaternion", order=cast(Order, group.order)))

    def follow(self, x: Tensor, near: Tensor) -> Tensor:
        return _joined(x[..., :3], super().follow(x[..., 3:], near[..., 3:]))

    def to_slope(self, x: Tensor, g: Tensor) -> Tensor:
        along = row_times(g[..., :3], self._turns.cover(x[..., 3:]))
        return _joined(along, self._turns.to_slope(x[..., 3:], g[..., 3:]))

    def from_slope(self, x: Tensor, slope: Tensor) -> Tensor:
        along = times(self._turns.cover(x[..., 3:]), slope[..., :3])
        return _joined(along, self._turns.from_slope(x[..., 3:], slope[..., 3:]))

    def through_product(self, place: int, g: Tensor, other: Tensor, x: Tensor) -> Tensor:
        turns, shift, first = self._turns, g[..., :3], (other if place else x)[..., 3:]
        turning = turns.through_product(place, g[..., 3:], other[..., 3:], None)
        back = row_times(shift, turns.cover(first))
        if place:
            return _joined(back, turning)
        turning = sum_to(turning, first.shape) + turns.through_image(first, other[..., :3], back)
        return _joined(sum_to(shift, (*x.shape[:-1], 3)), turning)


def _joined(*parts: Tensor) -> Tensor:
    return adapter(parts[0]).xp.concatenate(parts, -1)


@functools.cache
def calculus_of(group: Group) -> Calculus:
    if group.form == "rotor":
        return _Rotors(group)
    return _Poses(group) if group.form == "quaternion" and group.rigid else _Linear(group)


def rotors_of(metric: str) -> _Rotors:
    rotors = calculus_of(Group(metric))
    assert isinstance(rotors, _Rotors)
    return rotors
