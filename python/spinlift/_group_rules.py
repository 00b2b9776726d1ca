"""The rules of those methods of `Group` that have a formula. `_group_calculus` defines a slope.

Each function has the name of its method, and takes the group's `Calculus`. In the rule that it
gives, g is the gradient of the result.
"""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._autodiff import Primitive, Rule, adapter, by_input, constant, like
from ._autodiff_matrices import (
    combine,
    exp_series,
    mapped,
    matmul,
    nan_where,
    project,
    rounding,
    row_times,
    times,
)
from ._autodiff_matrices import inverse as inverted
from ._batch import run
from ._chain import Step
from ._frameworks import Tensor
from ._group import Group
from ._group_calculus import LENIENT, Calculus, calculus_of, rotors_of, rule_for, slopes_at_zero
from ._group_form import ELEMENT, METHODS, PLAIN, TANGENT, Method
from ._inputs import Array


def _running(method: Method) -> Any:
    """What computes a chain that only the rules need."""

    def compute(group: Group, *operands: Array, return_status: bool) -> Any:
        return run(group._form.job(method), operands, None, return_status, LENIENT)

    return compute


def _keeps_drift(group: Group) -> bool:
    """Whether a drift can be more than a scale. `log` and `cover` do not remove the rest, so their
    rules need `unit_log` and `unit_cover`, which do."""
    return group.form != "quaternion" and (len(group.metric) > 3 or group.form != "rotor")


_unit = _running(METHODS["normalize"])


def _of_unit(method: Callable[..., Any]) -> Any:
    def compute(group: Group, x: Array, return_status: bool) -> Any:
        x = _unit(group, x, return_status=True)[0] if _keeps_drift(group) else x
        return method(group, x, tolerance=LENIENT, return_status=return_status)

    return compute


def _as_if_of_unit(
    G: Calculus, through: Callable[..., Tensor], of_unit: Callable[..., Tensor]
) -> Rule:
    return by_input(lambda g, y, x: through(G, g, of_unit(x) if _keeps_drift(G.group) else y, x))


# ---- Products ----


@rule_for("element element", "element")
def multiply(G: Calculus) -> Rule:
    return by_input(
        lambda g, _, a, b: G.through_product(0, g, b, a),
        lambda g, _, a, b: G.through_product(1, g, a, b),
    )


@rule_for("element", "element")
def inverse(G: Calculus) -> Rule:
    return by_input(
        lambda g, y, x: (
            -G.from_slope(x, row_times(G.to_slope(y, g), G.adjoint(x, tolerance=LENIENT)))
        )
    )


@rule_for("element", "element")
def convert(G: Calculus, group: Group) -> Rule:
    target, back = calculus_of(group), G.tangents_in(group).T
    return by_input(lambda g, y, x: G.from_slope(x, mapped(target.to_slope(y, g), back)))


@rule_for("element", "element", compute=_unit)
def unit(G: Calculus) -> Rule:
    """The element that the methods take x for. Unlike `normalize`, it removes no phase."""
    return by_input(lambda g, y, x: G.from_slope(x, G.to_slope(y, g)))


@rule_for("element", "element")
def normalize(G: Calculus) -> Rule:
    if not G.is_complex or G.size == 2:
        return unit(G)

    def pull(g: Tensor, y: Tensor, x: Tensor) -> Tensor:
        plain = G.remove_phase(x)
        return _through_phase(G, G.from_slope(plain, G.to_slope(y, g)), plain, x)

    return by_input(pull)


def _through_phase(G: Calculus, g: Tensor, plain: Tensor, x: Tensor) -> Tensor:
    """The plain matrix is x / z, where z is a root of the determinant. So a change c of x changes
    the logarithm of z by the mean of the diagonal of c / x."""
    framework, rows = adapter(g), G.item[0]
    g, plain, x = (
        framework.from_pairs(a.reshape((*a.shape[:-1], *G.item, 2))) for a in (g, plain, x)
    )

    def inner(a: Tensor, b: Tensor) -> Tensor:
        return (a.conj() * b).sum((-2, -1))[..., None, None]

    join = framework.xp.concatenate
    halves = [join([plain.real, -plain.imag], -1), join([plain.imag, plain.real], -1)]
    blocks = inverted(join(halves, -2)).mT[..., :rows]
    adjoint = framework.from_pairs(
        framework.xp.stack([blocks[..., :rows, :], blocks[..., rows:, :]], -1)
    )
    gradient = inner(plain, x) / inner(x, x) * (g - adjoint * (inner(plain, g) / rows))
    return framework.to_pairs(gradient).reshape((*gradient.shape[:-2], G.size))


@rule_for("element", "element", compute=_running(Method((PLAIN,), ("remove_phase",), PLAIN)))
def remove_phase(G: Calculus) -> Rule:
    return by_input(lambda g, plain, x: _through_phase(G, g, plain, x))


# ---- Exponentials and logarithms ----


def _through_exp(G: Calculus, g: Tensor, x: Tensor, t: Tensor) -> Tensor:
    return row_times(G.to_slope(x, g), G.jacobian(t))


@rule_for("tangent", "element")
def exp(G: Calculus) -> Rule:
    if G.group.form == "quaternion":
        return by_input(lambda g, _, t: _exp_kernels(G)[0](t, g))
    return by_input(lambda g, x, t: _through_exp(G, g, x, t))


@functools.cache
def _exp_kernels(G: Calculus) -> tuple[Primitive, Primitive]:
    """The rule of exp in the quaternion forms as one kernel, and the transpose of that."""
    compute = _running(Method((PLAIN, PLAIN), ("exp_gradient",), PLAIN))

    def gradient(t: Array, g: Array, strict: bool) -> Array:
        found: Array = compute(G.group, t, g, return_status=True)[0]
        return found

    def change(t: Array, d: Array, strict: bool) -> Array:
        rows = gradient(t[..., None, :], np.eye(G.size, dtype=t.dtype), strict)
        found: Array = np.einsum("...ij,...j->...i", rows, d)
        return found

    def through_tangent(t: Tensor, g: Tensor, d: Tensor) -> Tensor:
        """The gradient with respect to t of g times the change of exp(t) along d."""
        framework = adapter(t)
        leading = framework.xp.broadcast_shapes(*(x.shape[:-1] for x in (t, g, d)))
        d = framework.xp.broadcast_to(d, (*leading, G.planes))
        g = framework.xp.broadcast_to(g, (*leading, G.size))
        return framework.vjp(lambda t: _through_exp(G, g, G.exp(t), t), [t], d)[0]

    back = by_input(lambda d, _, t, g: through_tangent(t, g, d), lambda d, _, t, g: forward(t, d))
    on = by_input(lambda g, _, t, d: through_tangent(t, g, d), lambda g, _, t, d: backward(t, g))
    backward = Primitive(f"exp gradient {G.name}", gradient, (1, 1), (G.planes,), back, (1,))
    forward = Primitive(f"exp change {G.name}", change, (1, 1), (G.size,), on, (1,))
    return backward, forward


def _inverse_jacobian(G: Calculus, t: Tensor) -> Tensor:
    """NaN where the rounding of t, which in single precision is coarse, may hide a full turn."""
    matrix = G.inverse_jacobian(t)
    if t.dtype.itemsize > 4:
        return matrix
    diagonal = adapter(t).xp.diagonal(matrix, 0, -2, -1)
    return matrix * nan_where(abs(diagonal).sum(-1) * rounding(t) > 1, t)[..., None, None]


def _through_log(G: Calculus, g: Tensor, t: Tensor, x: Tensor) -> Tensor:
    return G.from_slope(x, row_times(g, _inverse_jacobian(G, t)))


@rule_for("element", "tangent", compute=_of_unit(Group.log))
def unit_log(G: Calculus) -> Rule:
    return by_input(functools.partial(_through_log, G))


@rule_for("element", "tangent")
def log(G: Calculus) -> Rule:
    return _as_if_of_unit(G, _through_log, G.unit_log)


#: At a half-turn, this goes round the same way as `interpolate`.
_MINUS = Method(
    (ELEMENT, ELEMENT),
    ("as_unit", Step("as_unit", ("second",), ("second",)), "reverse", "multiply", "log"),
    TANGENT,
    METHODS["interpolate"].unsigned,
)


@rule_for("element element", "tangent", compute=_running(_MINUS))
def minus(G: Calculus) -> Rule:
    """That of log(inverse(a) b)."""
    return by_input(
        lambda g, t, a, _: -_through_log(G, g, -t, a),
        lambda g, t, _, b: _through_log(G, g, t, b),
    )


@rule_for("element element number", "element")
def interpolate(G: Calculus) -> Rule:
    def pull(wanted: Sequence[int], g: Tensor, y: Tensor, inputs: Sequence[Tensor]) -> list[Tensor]:
        a, b, t = inputs[0], inputs[1], inputs[2][..., None]
        if G.axes > 5:  # Only the closed forms remove the drift of both ends first.
            y = G.interpolate(G.unit(a), G.unit(b), inputs[2])
        slope, step = G.to_slope(y, g), G.minus(a, b)

        def of_end(t: Tensor, step: Tensor, end: Tensor) -> Tensor:
            return _through_log(G, t * row_times(slope, G.jacobian(t * step)), step, end)

        # Seen from b, the same path leads to a by the opposite step.
        gradients = (
            lambda: of_end(1 - t, -step, a),
            lambda: of_end(t, step, b),
            lambda: (slope * step).sum(-1),
        )
        return [gradients[k]() for k in wanted]

    return pull


# ---- Matrices ----


def _through_cover(G: Calculus, g: Tensor, matrix: Tensor, x: Tensor) -> Tensor:
    return G.from_slope(x, project(matmul(matrix.mT, g), G.generators))


@rule_for("element", "matrix", compute=_of_unit(Group.cover))
def unit_cover(G: Calculus) -> Rule:
    return by_input(functools.partial(_through_cover, G))


@rule_for("element", "matrix")
def cover(G: Calculus) -> Rule:
    return _as_if_of_unit(G, _through_cover, G.unit_cover)


@rule_for("element vector", "vector")
def apply(G: Calculus) -> Rule:
    def pull(wanted: Sequence[int], g: Tensor, _: Tensor, inputs: Sequence[Tensor]) -> list[Tensor]:
        (x, v), axes = inputs, len(G.space)
        back = row_times(g, G.unit_cover(x)[..., :axes, :axes])
        return [back if k else G.through_image(x, v, back) for k in wanted]

    return pull


@rule_for("element", "map")
def adjoint(G: Calculus) -> Rule:
    return by_input(lambda g, matrix, x: G.from_slope(x, project(matrix.mT @ g, G.brackets)))


def _through_jacobian(G: Calculus, g: Tensor, t: Tensor) -> Tensor:
    return -project(exp_series(-combine(t, G.brackets).mT, g), G.brackets)


@rule_for("tangent", "map")
def jacobian(G: Calculus) -> Rule:
    return by_input(lambda g, _, t: _through_jacobian(G, g, t))


@rule_for("tangent", "map")
def inverse_jacobian(G: Calculus) -> Rule:
    return by_input(lambda g, matrix, t: -_through_jacobian(G, matrix.mT @ g @ matrix.mT, t))


# ---- Directions and angles ----


@rule_for("vector vector", "element")
def between(G: Calculus) -> Rule:
    rotors, axes = rotors_of(G.group.metric), G.group.metric
    places = np.eye(len(axes))[[k for k, x in enumerate(axes) if x != "0" or not G.group.rigid]]

    def square(v: Tensor) -> Tensor:
        return (v * v * constant(G.squares, v)).sum(-1)[..., None]

    def direction(v: Tensor) -> Tensor:
        # The first division only keeps the square in range.
        v = v / adapter(v).detach(abs(v * constant(G.squares, v)).sum(-1)[..., None])
        return v / abs(square(v)) ** 0.5

    def model(a: Tensor, b: Tensor) -> Tensor:
        """A reflection along a, and then one along the vector halfway to b."""
        a = direction(a)
        halfway = a + direction(b)
        halfway = direction(halfway * nan_where(abs(square(halfway)) < rounding(a) ** 2, a))
        vectors = (mapped(v, places) for v in (halfway, a / square(a)))
        return rotors.convert(rotors.table("vectors")(*vectors), group=G.group)

    return like(model)


def _axes_of_turning(G: Calculus, angles: Tensor, axes: str) -> Tensor:
    """For each angle, as a row, the tangent along which it moves the element."""
    group, xp = G.group, adapter(angles).xp
    units = slopes_at_zero(lambda a: group.log(group.from_angles(a, axes)), 3)
    first, middle, last = (0, 1, 2) if axes.isupper() else (2, 1, 0)

    def behind(k: int, tangent: Tensor) -> Tensor:
        """Takes a tangent from the left of the factor k to its right."""
        return times(G.adjoint(G.exp(-angles[..., k, None] * constant(units[k], angles))), tangent)

    rows = {
        first: behind(last, behind(middle, constant(units[first], angles))),
        middle: behind(last, constant(units[middle], angles)),
    }
    rows[last] = xp.broadcast_to(constant(units[last], angles), rows[first].shape)
    return xp.stack([rows[k] for k in range(3)], -2)


@rule_for("angles", "element")
def from_angles(G: Calculus, axes: str) -> Rule:
    return by_input(lambda g, x, a: times(_axes_of_turning(G, a, axes), G.to_slope(x, g)))


@rule_for("element", "angles")
def angles(G: Calculus, axes: str) -> Rule:
    def pull(g: Tensor, found: Tensor, x: Tensor) -> Tensor:
        # The angles of a pose do not depend on its translation, so that has no slope.
        turns = np.eye(G.planes)[np.trace(G.generators @ G.generators, 0, 1, 2) != 0]
        rows = mapped(_axes_of_turning(G, found, axes), turns.T)
        return G.from_slope(x, mapped(times(inverted(rows, checked=True), g), turns))

    return by_input(pull)
