"""The rules of `Group.accumulate` and `Group.mean`, which read whole sequences.

An item of theirs has all the leading axes from that of the sequence on, so that a refusal has the
index that it has for NumPy's arrays. `axis` therefore counts from the last leading axis.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._autodiff import Rule, adapter, constant, like
from ._autodiff_matrices import by_condition
from ._frameworks import Tensor
from ._group import Group
from ._group_calculus import Calculus, rule_for
from ._inputs import Array


@rule_for("element", "element", kept=lambda x: x[:-1])
def accumulate(G: Calculus, axis: int) -> Rule:
    def scan(x: Tensor) -> Tensor:
        """Scans the products of pairs, so that the depth is only the logarithm of the length."""
        xp, length = adapter(x).xp, x.shape[0]
        if length < 2:
            return x
        odd = scan(G.multiply(x[:-1:2], x[1::2]))
        even = x[:1]
        if length > 2:
            even = xp.concatenate([even, G.multiply(odd[: (length - 1) // 2], x[2::2])])
        pairs = xp.stack([even[: length // 2], odd], 1).reshape((length // 2 * 2, *x.shape[1:]))
        return xp.concatenate([pairs, even[length // 2 :]])

    def model(x: Tensor) -> Tensor:
        xp = adapter(x).xp
        x = xp.moveaxis(x, axis - 1, 0)
        if G.group.form in ("compact", "full"):
            # Even the first product keeps only the part of a spin matrix that is a rotor.
            x = G.multiply(constant(G.flat(G.group.identity), x), x)
        return xp.moveaxis(scan(x), 0, axis - 1)

    return like(model)


def _mean(group: Group, x: Array, weights: Array, **options: Any) -> Any:
    item = group.identity.shape
    leading = np.broadcast_shapes(x.shape[: -len(item)], weights.shape)
    return group.mean(
        np.broadcast_to(x, leading + item), np.broadcast_to(weights, leading), **options
    )


@rule_for("element number", "element", compute=_mean, kept=lambda x, _: x[1:-1])
def mean(G: Calculus, axis: int) -> Rule:
    def balance(x: Tensor, weights: Tensor) -> Callable[[Tensor], Tensor]:
        xp = adapter(x).xp
        x, weights = xp.moveaxis(x, axis - 1, -2), xp.moveaxis(weights, axis, -1)
        return lambda m: (weights[..., None] * G.minus(m[..., None, :], x)).sum(-2)

    return lambda wanted, g, m, inputs: by_condition(
        balance, inputs, wanted, m, G.to_slope, G.to_slope(m, g)
    )
