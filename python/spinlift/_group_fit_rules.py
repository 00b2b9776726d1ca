"""The rules of `Group.fit` and of `Group.lift` with a scale, whose results are least squares.

The sum of squares has no slope at the best matrix Y, and `by_condition` differentiates that. So
nothing here depends on how the library searches.
"""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._autodiff import Primitive, Rule, attaching, constant, like, no_rule
from ._autodiff_matrices import by_condition, mapped, matmul, nan_where, project, row_times, times
from ._frameworks import Tensor
from ._group import Group
from ._group_calculus import Calculus, rule_for
from ._group_nearest_rules import moving_generators, through_lift
from ._inputs import Array, is_definite


class _Sums:
    """All that a fit needs of its pairs: the sums of w a a' and of w b a'. For poses, they are
    taken about the two centres, which the best pose takes one to the other."""

    def __init__(self, squares: Tensor, products: Tensor, start: Tensor, end: Tensor) -> None:
        self.squares, self.products, self.start, self.end = squares, products, start, end

    def scale(self, matrix: Tensor) -> Tensor:
        """The best one for a given matrix or pose."""
        axes = self.squares.shape[-1]
        block = matrix[..., :axes, :axes]
        return (block * self.products).sum((-2, -1)) / (matmul(block, self.squares) * block).sum(
            (-2, -1)
        )

    def slope(self, G: Calculus, scaled: bool, matrix: Tensor) -> Tensor:
        """That of the sum of squares at a matrix or a pose, but for a factor."""
        axes, generators = len(G.space), moving_generators(G)
        block = matrix[..., :axes, :axes]
        moved = self.scale(matrix)[..., None, None] * block if scaled else block
        # Rotations keep the lengths of the vectors, so those would only add their rounding.
        gradient = (0 if is_definite(G.space) else matmul(moved, self.squares)) - self.products
        slope = project(matmul(block.mT, gradient), generators[:, :axes, :axes])
        if not G.group.rigid:
            return slope
        gap = times(moved, self.start) + matrix[..., :-1, -1] - self.end
        return slope + mapped(row_times(gap, block), generators[:, :-1, -1].T)


def _least_squares(G: Calculus, sums_of: Callable[..., _Sums], scaled: bool) -> Rule:
    def condition(*inputs: Tensor) -> Callable[[Tensor], Tensor]:
        return functools.partial(sums_of(G, *inputs).slope, G, scaled)

    def to_slope(matrix: Tensor, g: Tensor) -> Tensor:
        return project(matmul(matrix.mT, g), moving_generators(G))

    def pull(wanted: Sequence[int], g: Tensor, x: Tensor, inputs: Sequence[Tensor]) -> Any:
        matrix = G.unit_cover(x)
        return by_condition(
            condition, inputs, wanted, matrix, to_slope, through_lift(G, g, x, matrix)
        )

    return pull


def _sums_of_pairs(G: Calculus, a: Tensor, b: Tensor, weights: Tensor) -> _Sums:
    shares, start, end = weights / weights.sum(-1)[..., None], None, None
    if G.group.rigid:
        start, end = ((shares[..., None] * x).sum(-2) for x in (a, b))
        a, b = a - start[..., None, :], b - end[..., None, :]
    weighted = shares[..., None] * a
    return _Sums(a.mT @ weighted, b.mT @ weighted, start, end)


def _sums_of_axes(G: Calculus, matrix: Tensor) -> _Sums:
    """The pairs are the axes and the matrix's columns."""
    axes = len(G.space)
    identity, end = constant(np.eye(axes), matrix), matrix[..., :axes, -1]
    if G.group.rigid and matrix.shape[-2] > axes:
        end = end / matrix[..., -1, -1:]
    return _Sums(identity, matrix[..., :axes, :axes], 0 * identity[0], end)


@rule_for("pairs pairs weights", "element number number number")
def fit(G: Calculus, scale: bool) -> Rule:
    return no_rule


@functools.cache
def _parts_of_fit(G: Calculus, scaled: bool) -> tuple[Primitive, Primitive, Primitive]:
    def element(wanted: Sequence[int], g: Tensor, x: Tensor, inputs: Sequence[Tensor]) -> Any:
        g = g * nan_where(inputs[3] != 1, g)[..., None]
        return _least_squares(G, _sums_of_pairs, scaled)(wanted, g, x, inputs[:3])

    def scale(a: Tensor, b: Tensor, weights: Tensor, x: Tensor) -> Tensor:
        return _sums_of_pairs(G, a, b, weights).scale(G.unit_cover(x))

    def residual(a: Tensor, b: Tensor, weights: Tensor, x: Tensor, scale: Tensor) -> Tensor:
        gaps = G.apply(x[..., None, :], scale[..., None, None] * a) - b
        return (weights[..., None] * gaps**2).sum((-2, -1)) ** 0.5

    return (
        attaching(f"fit element {scaled} {G.name}", (1, 2, 2, 1, 0), element),
        attaching(f"fit scale {G.name}", (0, 2, 2, 1, 1), like(scale)),
        attaching(f"fit residual {G.name}", (0, 2, 2, 1, 1, 0), like(residual)),
    )


def attach_to_fit(
    G: Calculus, found: Tensor, pairs: Sequence[Tensor], scaled: bool
) -> list[Tensor]:
    """The four parts of a fit, with their derivatives."""
    of_element, of_scale, of_residual = _parts_of_fit(G, scaled)
    x = of_element(found[..., :-3], *pairs, found[..., -1])
    scale = of_scale(found[..., -3], *pairs, x) if scaled else found[..., -3]
    return [x, scale, of_residual(found[..., -2], *pairs, x, scale), found[..., -1] == 1]


def _lift_scaled(group: Group, matrices: Array, **options: Any) -> Any:
    return group.lift(matrices, scale=True, **options)


@rule_for("matrix", "element number", compute=_lift_scaled)
def lift_scaled(G: Calculus) -> Rule:
    return no_rule


@functools.cache
def _parts_of_scaled_lift(G: Calculus) -> tuple[Primitive, Primitive]:
    scale = like(lambda matrix, x: _sums_of_axes(G, matrix).scale(G.unit_cover(x)))
    return (
        attaching(f"lift element {G.name}", (1, 2), _least_squares(G, _sums_of_axes, True)),
        attaching(f"lift scale {G.name}", (0, 2, 1), scale),
    )


def attach_to_scaled_lift(G: Calculus, found: Tensor, matrices: Tensor) -> list[Tensor]:
    """The element and the scale, with their derivatives."""
    of_element, of_scale = _parts_of_scaled_lift(G)
    x = of_element(found[..., :-1], matrices)
    return [x, of_scale(found[..., -1], matrices, x)]
