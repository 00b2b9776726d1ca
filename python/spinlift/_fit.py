"""The rotation or rigid motion that best takes given vectors to others."""

import warnings
from collections.abc import Iterator
from typing import Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._forms import form_metric
from ._inputs import Array, Metric, algebra_of, as_array, check_axes, metric_source
from ._pieces import Shape, pieces
from ._status import Refusal, Status

#: The doubles of one operand in one call of the library. Conversion then takes a few megabytes.
_DOUBLES_IN_A_PIECE = 1 << 18


class Fit(NamedTuple):
    """The result of `fit`. Each part has the leading axes of the input.

    Attributes:
        matrix: The best matrix, or with `rigid` the best square pose. `lift` gives its rotor.
        residual: The root of the least sum of w * |X a - b|**2.
        is_unique: False where others fit equally well. The matrix is then the one nearest to 1.
    """

    matrix: Array
    residual: Array
    is_unique: Array


@overload
def fit(
    before: ArrayLike,
    after: ArrayLike,
    metric: Metric | None = None,
    *,
    weights: ArrayLike | None = None,
    rigid: bool = False,
    return_status: Literal[False] = False,
) -> Fit: ...
@overload
def fit(
    before: ArrayLike,
    after: ArrayLike,
    metric: Metric | None = None,
    *,
    weights: ArrayLike | None = None,
    rigid: bool = False,
    return_status: Literal[True],
) -> tuple[Fit, NDArray[np.intc]]: ...
def fit(
    before: ArrayLike,
    after: ArrayLike,
    metric: Metric | None = None,
    *,
    weights: ArrayLike | None = None,
    rigid: bool = False,
    return_status: bool = False,
) -> Fit | tuple[Fit, NDArray[np.intc]]:
    """The X of the group that minimises the sum of w * |X a - b|**2 over pairs of vectors a and b.

    Args:
        before: The vectors a, of shape (..., pairs, n), or (n,) for one pair. Leading axes hold
            separate fits, and broadcast.
        after: The vectors b.
        metric: Definite unless it is given. The norm is the plain sum of squares in any metric.
        weights: Of shape (..., pairs), none negative. A pair of infinite weight is fitted first,
            as in SciPy, and adds nothing to the residual.
        rigid: The vectors are points, and X is a pose. A metric then has one null axis more.
        return_status: Return `(fit, status)`, with NaN for a refused fit, as `lift` does.

    Warns:
        RuntimeWarning: If the pairs leave the answer open.
    """
    operands = broadcast_pairs(before, after, weights)
    *leading, _, length = operands[0].shape
    check_axes(length)
    text = form_metric(metric, "rotor", rigid) or "+" * length + "0" * rigid
    n = len(text)
    if length != n - rigid:
        raise ValueError(
            f"under the metric {metric_source(text)}, the vectors have the shape "
            f"(..., pairs, {n - rigid}), but the arrays have {operands[0].shape}"
        )
    result = Fit(np.zeros((*leading, n, n)), np.empty(leading), np.empty(leading, bool))
    result.matrix[..., -1, -1] = 1
    statuses = np.zeros(leading, np.intc)
    for index in np.ndindex(*leading):
        pairs = _converted_pieces([operand[index] for operand in operands])
        out = result.matrix[index][:length]
        status, bad_pair, residual, is_unique = _core.fit(algebra_of(text), rigid, pairs, out)
        if status and not return_status:
            raise refusal_of_fit(status, index, bad_pair)
        if status:
            statuses[index], result.matrix[index] = status, np.nan
            residual, is_unique = np.nan, False
        result.residual[index], result.is_unique[index] = residual, is_unique
    if not result.is_unique[statuses == 0].all():
        message = _core.status_message(Status.UNDETERMINED)
        warnings.warn(f"{message}; the one nearest the identity is given", RuntimeWarning, 2)
    result = Fit(result.matrix, result.residual[()], result.is_unique[()])
    return (result, statuses) if return_status else result


def refusal_of_fit(status: int, index: Shape, bad_pair: int) -> Refusal:
    """The bad pair is -1 for a fit whose pairs are all sound."""
    cause = _core.status_message(status)
    if bad_pair >= 0:
        index = (*index, bad_pair)
    elif status == Status.NOT_FINITE:
        cause = "several pairs have an infinite weight, and no motion holds them all"
    elif status == Status.NO_CONVERGENCE:
        cause = "no boost fits the pairs best, or it is too large for doubles to locate"
    return Refusal(cause, status, index=index)


def broadcast_pairs(before: ArrayLike, after: ArrayLike, weights: ArrayLike | None) -> list[Array]:
    """Views of shape (..., pairs, n), and for any weights (..., pairs)."""
    vectors = [as_array(before), as_array(after)]
    others = [] if weights is None else [as_array(weights)]
    if any(array.dtype.kind == "c" for array in vectors + others):
        raise TypeError("the vectors and the weights must be real")
    a, b = (array.shape for array in vectors)
    if not a or a[-1:] != b[-1:] or not a[-1]:
        raise ValueError(f"before and after have the shape (..., pairs, n), not {a} and {b}")
    shapes = [a[:-1], b[:-1], *(array.shape for array in others)]
    try:
        pairs = np.broadcast_shapes((1,), *shapes)
    except ValueError:
        raise ValueError(f"the axes (..., pairs) do not broadcast: {shapes}") from None
    return [np.broadcast_to(array, pairs + a[-1:]) for array in vectors] + [
        np.broadcast_to(array, pairs) for array in others
    ]


def _converted_pieces(operands: list[Array]) -> Iterator[tuple[Array, Array, Array | None]]:
    count, length = operands[0].shape
    for piece in pieces((count,), _DOUBLES_IN_A_PIECE // length):
        before, after, *weights = (np.require(x[piece], float, ["C", "A"]) for x in operands)
        yield before, after, weights[0] if weights else None
