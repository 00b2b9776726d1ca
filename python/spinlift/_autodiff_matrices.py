"""Differentiable linear algebra on small matrices, from which the rules are built.

Matrices are on the last two axes of a tensor, and vectors on the last one.
"""

import functools
from collections.abc import Callable, Sequence

import numpy as np

from ._autodiff import Primitive, adapter, by_input, constant, like
from ._batch import run
from ._chain import Step
from ._frameworks import Tensor
from ._inputs import DEFAULT_TOLERANCE, Array
from ._job import job_for
from ._primitives import ENTRY, Operation, table


def _matrix_product(rows: int, inner: int, columns: int) -> Operation:
    """The table of a product of matrices. For items this small it is far quicker than `@`."""
    i, k, j = np.indices((rows, inner, columns)).reshape(3, -1)
    entries = np.ones(i.size, ENTRY)
    entries["out"], entries["a"], entries["b"] = i * columns + j, i * inner + k, k * columns + j
    return table("+", entries, rows * inner, inner * columns, tuple(range(rows * columns)))


def _by_table(a: Tensor, b: Tensor, *sizes: int) -> Tensor:
    from ._array_rules import primitive  # which uses this module for its own rules

    return primitive((_matrix_product, *map(int, sizes)))(a, b)


def _flat(matrix: Tensor) -> Tensor:
    return matrix.reshape((*matrix.shape[:-2], matrix.shape[-2] * matrix.shape[-1]))


def times(matrix: Tensor, vector: Tensor) -> Tensor:
    """The matrix times a column."""
    return _by_table(_flat(matrix), vector, *matrix.shape[-2:], 1)


def row_times(vector: Tensor, matrix: Tensor) -> Tensor:
    """A row times the matrix, which takes a gradient back through `times`."""
    return _by_table(vector, _flat(matrix), 1, *matrix.shape[-2:])


def matmul(a: Tensor, b: Tensor) -> Tensor:
    flat = _by_table(_flat(a), _flat(b), *a.shape[-2:], b.shape[-1])
    return flat.reshape((*flat.shape[:-1], a.shape[-2], b.shape[-1]))


def mapped(rows: Tensor, matrix: Array) -> Tensor:
    """Each row times one constant matrix."""
    return rows @ constant(matrix, rows)


def combine(weights: Tensor, matrices: Array) -> Tensor:
    """The sum of weights[..., k] * matrices[k]."""
    flat = mapped(weights, matrices.reshape(len(matrices), -1))
    return flat.reshape((*weights.shape[:-1], *matrices.shape[1:]))


def project(x: Tensor, matrices: Array) -> Tensor:
    """The transpose of `combine`: for each k, the sum of the entries of x * matrices[k]."""
    return mapped(_flat(x), matrices.reshape(len(matrices), -1).T)


def nan_where(is_missing: Tensor, like: Tensor) -> Tensor:
    """NaN where there is no derivative, and elsewhere 1. A rule stays linear if it multiplies by
    this, and would not if it chose between NaN and the gradient."""
    return adapter(like).xp.where(is_missing, *(constant(np.array(x), like) for x in (np.nan, 1)))


def rounding(x: Tensor) -> float:
    """How much a few operations may change a number of this type, relative to its size."""
    return 64 * float(np.finfo(f"f{x.dtype.itemsize}").eps)


def run_on_squares(
    record: str, metric: str, matrices: Array, tolerance: float = DEFAULT_TOLERANCE
) -> Array:
    """The last result of a record that reads square matrices. It is NaN for a refused one."""
    job = job_for((Step(record, length=matrices.shape[-1]),), metric)
    found: Array = run(job, (matrices,), None, True, tolerance)[-2]
    return found


@functools.cache
def _inverse(rows: int, checked: bool) -> Primitive:
    def compute(matrix: Array, strict: bool) -> Array:
        return run_on_squares("matrix_inverse", "+", matrix, rounding(matrix) if checked else 0)

    pull = by_input(lambda g, inverse, _: -inverse.mT @ g @ inverse.mT)
    return Primitive(f"inverse {rows} {checked}", compute, (2,), (rows, rows), pull)


def inverse(matrix: Tensor, checked: bool = False) -> Tensor:
    """The inverse, or NaN if the matrix is singular. If it is `checked`, that includes matrices
    that are singular only within rounding, which needs all entries to have the same unit."""
    return _inverse(matrix.shape[-1], checked)(matrix)


@functools.cache
def _exp_series(rows: int, order: int) -> Primitive:
    def compute(matrix: Array, *directions: Array, strict: bool) -> Array:
        # A power series of [M, D; 0, M] has its derivative along D in the upper right corner.
        for direction in directions:
            matrix, corner = np.broadcast_arrays(
                matrix, np.kron(np.eye(matrix.shape[-1] // rows, dtype=matrix.dtype), direction)
            )
            matrix = np.block([[matrix, corner], [np.zeros_like(matrix), matrix]])
        return run_on_squares("exp_series", "+", matrix)[..., :rows, -rows:]

    def pull(wanted: Sequence[int], g: Tensor, _: Tensor, inputs: Sequence[Tensor]) -> list[Tensor]:
        # The trace of a product with g transposed is symmetric in that and all the directions.
        return [
            exp_series(*(x.mT for j, x in enumerate(inputs) if j == 0 or j != k), g) for k in wanted
        ]

    axes, directions = (2,) * (order + 1), tuple(range(1, order + 1))
    return Primitive(f"exp_series {rows} {order}", compute, axes, (rows, rows), pull, directions)


def exp_series(matrix: Tensor, *directions: Tensor) -> Tensor:
    """The sum of M^k / (k + 1)!, which is (exp M - 1) / M, or its derivative along directions."""
    return _exp_series(matrix.shape[-1], len(directions))(matrix, *directions)


def by_condition(
    condition: Callable[..., Callable[[Tensor], Tensor]],
    inputs: Sequence[Tensor],
    wanted: Sequence[int],
    solution: Tensor,
    to_tangent: Callable[[Tensor, Tensor], Tensor],
    g: Tensor,
) -> Sequence[Tensor]:
    """The gradients of the inputs of a result that is defined by `condition(*inputs)(solution) = 0`.

    The solution can move in m directions, and the condition has m components. g is the gradient
    along those directions, and `to_tangent(solution, gradient)` takes any gradient to them. If the
    condition changes by H d as the solution moves by d, it passes back the gradient -g H^-1.
    """
    framework, m = adapter(g), g.shape[-1]
    copies = framework.xp.broadcast_to(solution, (m, *solution.shape))
    components = constant(np.eye(m).reshape(m, *(1,) * (g.ndim - 1), m), g)
    components = framework.xp.broadcast_to(components, (m, *g.shape))
    (rows,) = framework.vjp(condition(*inputs), [copies], components)
    slope = framework.xp.moveaxis(to_tangent(solution, rows), 0, -2)
    pull = like(lambda *varied: condition(*varied)(solution))
    return pull(wanted, -row_times(g, inverse(slope)), None, inputs)
