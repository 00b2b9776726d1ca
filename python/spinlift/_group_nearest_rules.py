"""The rules of `Group.nearest` and `Group.lift`. spin/polar/nearest.c defines the nearest matrix.

That matrix Y meets a condition of the form <G, A'(T - Y)> = 0 for each generator G, where A and T
depend only on the given matrix, and <,> adds up the products of entries. The rules differentiate
the condition, so they never divide by a difference of singular values.
"""

import functools

import numpy as np

from ._autodiff import Primitive, Rule, adapter, by_input, constant
from ._autodiff_matrices import combine, inverse, mapped, matmul, project, row_times, run_on_squares
from ._frameworks import Tensor
from ._group_calculus import Calculus, rule_for
from ._inputs import Array, is_definite


def moving_generators(G: Calculus) -> Array:
    """All but those in a plane of two null axes, which move no vector."""
    moving: Array = G.generators[G.generators.any((1, 2))]
    return moving


def through_lift(G: Calculus, g: Tensor, x: Tensor, matrix: Tensor) -> Tensor:
    """The slope along the moving generators, for the element x that is the lift of the matrix."""
    slope, moves = G.to_slope(x, g), G.generators.any((1, 2))
    if moves.all():
        return slope
    # A lift ends in the shears of each null axis in turn. A change of one has to pass the later
    # ones, and its bracket with them is a turn in the plane of two null axes.
    nulls = [
        [k for k in (i, j) if G.group.metric[k] == "0"] for j in range(G.axes) for i in range(j)
    ]
    passes = np.array([[len(row) == 2 and column == row[:1] for column in nulls] for row in nulls])
    is_shear = np.array([len(axes) == 1 for axes in nulls])
    shears = project(matrix, G.generators * is_shear[:, None, None] / 4)
    slope = slope - row_times(slope, combine(shears, G.brackets * passes))
    return mapped(slope, np.eye(G.planes)[:, moves])


def _multiplier(generators: Array, slope: Tensor, a: Tensor, y: Tensor, checked: bool) -> Tensor:
    """The matrix L with which the slope of Y gives A the gradient (T - Y) L', and T that of A L."""
    m = len(generators)
    pairs = np.einsum("kac,jbc->kjab", generators, generators).reshape(m * m, *a.shape[-2:])
    response = project(matmul(a.mT, y), pairs)
    response = response.reshape((*response.shape[:-1], m, m))
    return combine(row_times(slope, inverse(response, checked)), generators)


def _through_rotation(generators: Array, slope: Tensor, y: Tensor, given: Tensor) -> Tensor:
    """For the rotation nearest a matrix, A is that matrix and T is zero."""
    return matmul(y, _multiplier(generators, slope, given, y, checked=True))


class _Blocks:
    """The blocks of a matrix or a square pose, by the signs of their rows and columns."""

    def __init__(self, G: Calculus) -> None:
        signs = np.append(G.squares, [0] * G.group.rigid)
        self.turns, self.boosts = np.outer(signs, signs) > 0, np.outer(signs, signs) < 0
        #: The translation of a pose, or else the shears.
        self.shifts = np.outer(signs != 0, signs == 0)
        self.shifts = self.shifts if G.group.rigid else self.shifts.T
        self._signs, self._fixed = signs, np.diag(signs == 0)
        self._metric = G.space.replace("0", "")
        self._generators = G.generators[(G.generators * self.turns).any((1, 2))]
        shape = self.turns.shape
        #: The identity, with the rotation nearest each block of one sign in its place.
        self.rotations = Primitive(
            f"rotations {G.name}", self._rotations, (2,), shape, by_input(self._through_rotations)
        )
        #: What the blocks of boosts are divided by, which is 1 unless the scale is clear.
        self.scale = Primitive(
            f"clear scale {G.name}", self._scale, (2,), (), by_input(self._through_scale)
        )

    def _rotations(self, matrix: Array, strict: bool) -> Array:
        found: Array = np.zeros_like(matrix) + np.eye(len(self._signs), dtype=matrix.dtype)
        for sign in (1, -1):
            if len(axes := np.flatnonzero(self._signs == sign)) > 1:
                block = (..., axes[:, None], axes)
                found[block] = run_on_squares("nearest_rotation", "+" * len(axes), matrix[block])
        return found

    def _through_rotations(self, g: Tensor, y: Tensor, given: Tensor) -> Tensor:
        if not len(self._generators):
            return 0 * g
        slope = project(matmul(y.mT, g), self._generators)
        return _through_rotation(self._generators, slope, y, given)

    def _scale(self, matrix: Array, strict: bool) -> Array:
        axes = np.flatnonzero(self._signs)
        return run_on_squares("clear_scale", self._metric, matrix[..., axes[:, None], axes])

    def _through_scale(self, g: Tensor, scale: Tensor, given: Tensor) -> Tensor:
        """The gradient of the formula in spin/polar/nearest.h."""
        turns, boosts, fixed = (constant(x, g) for x in (self.turns, self.boosts, self._fixed))
        g, scale = (g * (scale != 1))[..., None, None], scale[..., None, None]
        inverted = inverse(given * turns + fixed) * turns
        t = matmul(inverted, given * boosts)
        inner = matmul(t, t.mT) - t + scale**2 * matmul(inverted, inverted.mT)
        return matmul(inverted.mT, inner) * (
            g / scale / (inverted**2).sum((-2, -1))[..., None, None]
        )


_blocks_of = functools.cache(_Blocks)


def _through_nearest(G: Calculus, g: Tensor, x: Tensor, given: Tensor) -> Tensor:
    y, xp, rows = G.unit_cover(x), adapter(g).xp, given.shape[-2]
    slope = through_lift(G, g, x, y)
    if is_definite(G.group.metric):
        return _through_rotation(G.generators, slope, y, given)
    # A holds the rotations nearest the blocks of one sign, and T is the rest of the given matrix.
    blocks = _blocks_of(G)
    if rows < G.axes:
        given = xp.concatenate([given, xp.zeros_like(given[..., :1, :])], -2)
    a, shares = blocks.rotations(given), constant(blocks.shifts, g)
    if has_boosts := blocks.boosts.any():
        scale = blocks.scale(given)
        boosts = constant(blocks.boosts, g) / scale[..., None, None]
        shares = shares + boosts
    multiplier = _multiplier(moving_generators(G), slope, a, y, checked=False)
    of_a, of_t = matmul(shares * given - y, multiplier.mT), matmul(a, multiplier)
    gradient = shares * of_t + blocks.rotations.pull_back([0], of_a, a, [given])[0]
    if has_boosts:
        of_scale = -(of_t * boosts * given).sum((-2, -1)) / scale
        gradient = gradient + blocks.scale.pull_back([0], of_scale, scale, [given])[0]
    return gradient[..., :rows, :]


@rule_for("matrix", "element")
def nearest(G: Calculus) -> Rule:
    return by_input(functools.partial(_through_nearest, G))


@rule_for("matrix", "element")
def lift(G: Calculus) -> Rule:
    """The lift of a matrix that has drifted is near that of the nearest one, but not the same."""
    return by_input(
        lambda g, x, given: _through_nearest(G, g, G.follow(G.nearest(given), x), given)
    )
