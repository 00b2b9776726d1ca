"""The derivatives of the tables and formulas of arrays of multivectors.

The derivatives of a table are its two transposes. A formula gets its own in one of two ways, both
written with the operators of arrays, so that they have derivatives in turn. A model is a
composition that has the same value. A differential takes the operand x and the result y, and gives
the linear function from a change of x to the change of y.
"""

import functools
import hashlib
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from ._algebra import algebra_for
from ._autodiff import Primitive, Rule, adapter, by_input, constant, like
from ._autodiff_matrices import exp_series, inverse, nan_where, rounding, row_times
from ._blades import grade_of
from ._frameworks import Tensor, known_when_compiled
from ._inputs import Array
from ._multivector_array import MultivectorArray as Many
from ._primitives import Key, Masks, operation, product, transposed

_Linear: TypeAlias = Callable[[Many], Many]


@functools.cache
def primitive(key: Key) -> Primitive:
    """The operation of that key, for NumPy arrays and tensors alike.

    It holds only the key, so the cache of operations stays free to forget the table.
    """

    def compute(*inputs: Array, strict: bool) -> Array:
        return operation(key)(*inputs, strict=strict)

    made = operation(key)
    name = f"{made.name} {hashlib.sha256(_spelled(key).encode()).hexdigest()[:32]}"
    axes, shape = (1,) * len(made.lengths), (len(made.blades),)
    if made.name != "table":
        return Primitive(name, compute, axes, shape, _rule_of_formula(key))
    entries = made.entries()
    linear = tuple(k for k in (0, 1) if (entries["ab"[k]] < made.lengths[k]).all())
    pull = by_input(
        lambda g, _, a, b: primitive((transposed, key, 0))(g, b),
        lambda g, _, a, b: primitive((transposed, key, 1))(a, g),
    )
    return Primitive(name, compute, axes, shape, pull, linear)


@known_when_compiled
def describe(key: Key) -> tuple[Masks, str]:
    """The blades of the result, and the name of the primitive."""
    return operation(key).blades, primitive(key).name


def _spelled(key: Key) -> str:
    """The key in words that are the same in every process."""
    recipe, *arguments = key
    if recipe is transposed:
        arguments[0] = _spelled(arguments[0])
    return f"{recipe.__name__}{arguments}"


def _rule_of_formula(key: Key) -> Rule:
    _, metric, name, a, b, *_ = key
    algebra, blades = algebra_for(metric), operation(key).blades

    def model(*inputs: Tensor) -> Tensor:
        lists = (a, (0,)) if name in ("divide", "power") else (a, b, (0,))
        arrays = [Many(algebra, *pair) for pair in zip(lists, inputs, strict=False)]
        found = _MODELS[name](*arrays) if name in _MODELS else _in_halves(name, *arrays)
        return found._on(blades).values

    def pull(_: Sequence[int], g: Tensor, result: Tensor, inputs: Sequence[Tensor]) -> list[Tensor]:
        framework, x = adapter(g), Many(algebra, a, inputs[0])
        linear = _DIFFERENTIALS[name](x, Many(algebra, blades, result))
        zero = framework.xp.zeros_like(x.values)
        return framework.vjp(lambda d: linear(x._with_values(d))._on(blades).values, [zero], g)

    return pull if name in _DIFFERENTIALS else like(model)


# ---- Models ----


def _in_halves(name: str, a: Many, b: Many) -> Many:
    """A product that is too large for one table, as the sum of two smaller ones."""
    longer = max(a, b, key=lambda x: len(x._masks))
    middle = len(longer._masks) // 2
    halves = longer._on(longer._masks[:middle]), longer._on(longer._masks[middle:])
    first, second = (x._product(name, b) if longer is a else a._product(name, x) for x in halves)
    return first + second


def _sandwich(versor: Many, x: Many) -> Many:
    inverted, odd = versor.inverse(), x.grade(*range(1, x.algebra.axes + 1, 2))
    parities = {grade_of(mask) % 2 for mask in versor._masks}
    if parities == {1}:
        x = x.involute()
    elif len(parities) == 2:
        # This scalar product is 1 for an even versor, and -1 for an odd one.
        x = x + odd * (versor.involute().scalar_product(inverted) - 1)
    return versor * x * inverted


def _interpolate(a: Many, b: Many, t: Many) -> Many:
    start = a.normalize()
    return start * (~start * b.normalize()) ** t


def _down(x: Many) -> Many:
    return x / x._needed(-x.scalar_product(x.algebra.ni))


_MODELS: dict[str, Callable[..., Many]] = {
    "divide": lambda x, t: x._with_values(x.values / t.values),
    "down": _down,
    "interpolate": _interpolate,
    "keep": lambda x: x,
    "power": lambda x, t: (x.log() * t).exp(),
    "sandwich": _sandwich,
    "trim": lambda x: x,
}


# ---- Differentials ----


def _matrix(function: _Linear, x: Many, masks: Masks) -> Tensor:
    """The matrix of a linear function on some blades, with the image of each as a row.

    The function must give each element of x a last axis for the blades, as in x[..., None] * d.
    """
    return function(x._with_values(constant(np.eye(len(masks)), x.values), masks))._on(masks).values


def _by_matrix(d: Many, masks: Masks, matrix: Tensor) -> Many:
    return d._with_values(row_times(d._on(masks).values, matrix), masks)


def _jacobian(x: Many, changed: Masks) -> tuple[Masks, Tensor]:
    """The J with exp(x + d) = exp(x) * (1 + J d) to first order, and the blades that it is on.

    J is the sum of (-ad)^k / (k + 1)!, where ad d = x*d - d*x. Its blades are those of d, and all
    that ad reaches from them.
    """
    masks: Masks = ()
    reached = set(changed)
    while len(reached) > len(masks):
        masks = tuple(sorted(reached))
        reached.update(operation((product, x.algebra.metric, "commutator", x._masks, masks)).blades)
    return masks, exp_series(-2 * _matrix(x[..., None].commutator, x, masks))


def _exp(x: Many, y: Many) -> _Linear:
    masks, jacobian = _jacobian(x, x._masks or (0,))
    return lambda d: y * _by_matrix(d, masks, jacobian)


def _log(x: Many, y: Many) -> _Linear:
    inverted, metric = x.inverse(), x.algebra.metric
    changed = operation((product, metric, "mul", inverted._masks, x._masks)).blades
    masks, jacobian = _jacobian(y, changed)
    # Whether J is singular shows on the blades without a null axis, which have no unit of length.
    null = sum(1 << axis for axis, square in enumerate(metric) if square == "0")
    plain = np.array([k for k, mask in enumerate(masks) if not mask & null])
    solver = inverse(jacobian[..., plain[:, None], plain], checked=True)
    if len(plain) < len(masks):
        is_singular = adapter(solver).xp.isnan(solver[..., :1, :1])
        solver = inverse(jacobian) * nan_where(is_singular, solver)
    return lambda d: _by_matrix(inverted * d, masks, solver)


def _coefficient_norm(x: Many, y: Many) -> _Linear:
    unit = x.values / y.values
    return lambda d: y._with_values((unit * d.values).sum(-1)[..., None])


def _norm(x: Many, y: Many) -> _Linear:
    """Dividing by the norm first keeps the squares from overflow and underflow."""
    unit = x._with_values(x.values / y.values)
    sign = adapter(y.values).xp.sign(unit.norm_squared()) * nan_where(y["1"] == 0, y.values)
    return lambda d: y._with_values((unit.scalar_product(~d) * sign)[..., None])


def _normalize(x: Many, y: Many) -> _Linear:
    """An element is only scaled, unless it becomes a rotor y. Then ~y*x has no bivector part, and
    y changes by y*b for the bivector b that keeps it so."""
    norm, sign = x.norm(), y.norm_squared()

    def scaled(d: Many) -> Many:
        along: Many = y * (y.scalar_product(~d) * sign)
        return (d - along) / x._needed(norm)

    evens = range(0, x.algebra.axes + 1, 2)
    even = y.grade(*evens)
    square = ~even * even
    planes = square.grade(2)._masks
    if not planes:
        return scaled
    xp: Any = adapter(norm).xp
    slack = rounding(norm) ** 0.5 * (y.values * y.values).sum(-1)
    is_rotor = (abs((square - 1).values).sum(-1) <= slack) & (sign > 0) & (y == even)
    stretch = (~y * x)[..., None]
    slope = _matrix(lambda b: b * stretch, x, planes)
    solver = inverse(
        xp.where(is_rotor[..., None, None], slope, constant(np.eye(len(planes)), norm))
    )
    share = xp.where(is_rotor, xp.ones_like(norm), xp.zeros_like(norm))

    def linear(d: Many) -> Many:
        turning = d.grade(*evens) * share
        return scaled(d - turning) + y * _by_matrix(~y * turning, planes, solver)

    return linear


_DIFFERENTIALS: dict[str, Callable[[Many, Many], _Linear]] = {
    "coefficient_norm": _coefficient_norm,
    "exp": _exp,
    "inverse": lambda _, y: lambda d: -(y * d * y),
    "log": _log,
    "norm": _norm,
    "normalize": _normalize,
}
