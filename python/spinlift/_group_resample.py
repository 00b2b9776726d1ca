"""`Group.resample` on tensors. spin/group/stamps.h defines cells, fractions and spacings.

Stamps may have more digits than the samples, and than any type that JAX has by default. So they
reach the library as their bits, in pieces of 16 along a last axis, which every float holds exactly.
Their derivatives go through their change alone, whose value is zero and needs no digits.
"""

import functools
import math
from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from ._autodiff import Primitive, adapter, attaching, leniently, like, no_rule
from ._frameworks import Tensor, framework_of
from ._group_calculus import Calculus
from ._group_stamps import locate
from ._inputs import Array
from ._pieces import Shape
from ._status import Refusal

#: A cell's number is split at this base, so that single precision holds both parts.
_BASE = 1 << 16


def type_of(stamps: Tensor) -> str:
    """Its name in NumPy."""
    return str(stamps.dtype).removeprefix("torch.")


def _bits(stamps: Tensor, x: Tensor) -> Tensor:
    framework = adapter(x)
    if isinstance(stamps, np.ndarray):
        return framework.constant(np.ascontiguousarray(stamps[..., None]).view(np.int16), x)
    pieces = framework.xp.stack([framework.detach(stamps)], -1).view(framework.xp.int16)
    return framework.convert(pieces, type_of(x))


@functools.cache
def _opaque(
    G: Calculus,
    gives: Literal["path", "status", "places"],
    axes: tuple[int, ...],
    types: tuple[str, ...],
    options: tuple[tuple[str, Any], ...],
) -> Primitive:
    """Takes the bits of times, the samples, and the bits of at."""

    def shape(_: Shape, x: Shape, at: Shape) -> Shape:
        return (*at[:-1], *{"path": x[1:], "status": x[1:-1], "places": (6,)}[gives])

    def one_path(times: Array, x: Array, at: Array, strict: bool) -> Any:
        times, at = (
            bits.astype(np.int16, order="C").view(name)[..., 0]
            for bits, name in zip((times, at), types, strict=True)
        )
        if gives == "places":
            # Each time gets the two parts of its cell, that cell's length, its fraction and spacings.
            cells, fractions, spacings = locate(times, len(x), at, True)
            lengths = np.append(np.diff(times).astype(float), 1)[cells]
            return np.stack(
                [*divmod(cells, _BASE), lengths, fractions, *np.moveaxis(spacings, -1, 0)], -1
            )
        found = G.group.resample(times, G.natural(x), at, **dict(options), return_status=not strict)
        return found[1] if gives == "status" else G.flat(found if strict else found[0])

    def compute(*arrays: Array, strict: bool) -> Array:
        strict = strict and gives == "path"
        result = np.empty(made.result_shape(arrays, np.broadcast_shapes), arrays[1].dtype)
        items = [x.shape[x.ndim - k :] for x, k in zip(arrays, axes, strict=True)]
        # Only `vmap` gives leading axes, and each of its paths may have stamps of its own.
        leading = result.shape[: result.ndim - len(shape(*items))]
        times, x, at = (np.broadcast_to(x, leading + k) for x, k in zip(arrays, items, strict=True))
        for index in np.ndindex(leading):
            try:
                result[index] = one_path(times[index], x[index], at[index], strict)
            except Refusal as refusal:
                if strict:
                    raise
                result[index] = {"path": math.nan, "status": refusal.status, "places": 0}[gives]
        return result

    made = Primitive(
        f"resample {gives} {axes} {types} {options} {G.name}", compute, axes, shape, no_rule
    )
    return made


def _line(G: Calculus, ends: Tensor, fraction: Tensor, _: Tensor) -> Tensor:
    return G.interpolate(G.unit(ends[..., 0, :]), G.unit(ends[..., 1, :]), fraction)


def _cubic(G: Calculus, window: Tensor, fraction: Tensor, spacings: Tensor) -> Tensor:
    """The formula of spin/group/cubic.c."""
    where, u = adapter(window).xp.where, fraction[..., None]
    steps = G.minus(window[..., :-1, :], window[..., 1:, :])
    own, inside = steps[..., 1:2, :], spacings[..., None] != 0
    spacings = where(inside, spacings[..., None], 1)
    velocities = (steps[..., ::2, :] / spacings + own * spacings) / (1 + spacings)
    velocities = where(inside, velocities, own)
    start, end, own = velocities[..., 0, :], velocities[..., 1, :], own[..., 0, :]
    start, end = (
        where(inside[..., 0, :], start, 2 * own - end),
        where(inside[..., 1, :], end, 2 * own - start),
    )
    x = G.unit(window[..., 1, :])
    for exponent in u * (1 - u) ** 2 * start, u * u * (3 - 2 * u) * own, u * u * (u - 1) * end:
        x = G.multiply(x, G.exp(exponent))
    return x


@functools.cache
def _in_cell(G: Calculus, model: Callable[..., Tensor]) -> Primitive:
    name = f"resample{model.__name__} {G.name}"
    return attaching(name, (1, 2, 0, 1), like(functools.partial(model, G)))


def _change(stamps: Tensor, x: Tensor) -> Tensor:
    framework = adapter(x)
    if framework_of(stamps) and "float" in type_of(stamps):
        return framework.convert(stamps - framework.detach(stamps), type_of(x))
    return framework.xp.broadcast_to(framework.constant(np.zeros(()), x), stamps.shape)


def resample(
    G: Calculus, times: Tensor, x: Tensor, at: Tensor, return_status: bool, **options: Any
) -> list[Tensor]:
    """The path, and any statuses. The stamps are tensors or NumPy's arrays."""
    framework, xp = adapter(x), adapter(x).xp
    inputs = _bits(times, x), framework.detach(x), _bits(at, x)
    axes, types = tuple(y.ndim for y in inputs), (type_of(times), type_of(at))

    def opaque(gives: Any) -> Tensor:
        return _opaque(G, gives, axes, types, tuple(options.items()))(*inputs)

    # Asking for the statuses means that nothing is raised.
    with leniently(return_status):
        path = opaque("path")
    places = opaque("places")
    parts = framework.convert(places[..., :2], "int64")
    cells = parts[..., 0] * _BASE + parts[..., 1]
    samples = xp.clip(xp.stack([cells + k for k in range(-1, 3)], -1), 0, x.shape[0] - 1)

    moves = _change(times, x)[samples] / places[..., 2:3]
    growths = moves[..., 1:] - moves[..., :-1]
    ahead = _change(at, x) / places[..., 2] - moves[..., 1]
    fractions = (places[..., 3] + ahead) / (1 + growths[..., 1])
    spacings = (places[..., 4:] + growths[..., ::2]) / (1 + growths[..., 1:2])

    is_line, others = options["degree"] == 1, (None,) * (x.ndim - 2)
    window = xp.moveaxis(x[samples[..., 1:3] if is_line else samples], at.ndim, -2)
    path = _in_cell(G, _line if is_line else _cubic)(
        path, window, fractions[(..., *others)], spacings[(..., *others, slice(None))]
    )
    return [path, opaque("status")] if return_status else [path]
