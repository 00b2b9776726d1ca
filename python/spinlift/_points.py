"""Points of the projective and the conformal model, and the matrices of versors, as arrays."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ._blades import masks_of_grades, real_values, terms_of
from ._frameworks import framework_of, known_when_compiled
from ._inputs import Array
from ._primitives import Masks, formula
from ._status import Refusal, Status

if TYPE_CHECKING:
    from ._algebra import Algebra
    from ._multivector_array import MultivectorArray

_A = TypeVar("_A", bound="MultivectorArray")


def _projective_blades(axes: int, null_axis: int) -> tuple[Masks, Masks]:
    """The blades and the signs of x1, x2, ... and of the weight in the meet of the planes.

    The weight is on the product of all planes e_k. For x_k, the plane e_k is replaced by -e0, which
    is then moved past the planes between the two.
    """
    origin = (1 << axes) - 1 ^ 1 << null_axis
    others = [k for k in range(axes) if k != null_axis]
    masks = tuple(origin ^ 1 << k ^ 1 << null_axis for k in others)
    return (*masks, origin), (*((-1) ** abs(k - null_axis) for k in others), 1)


def spatial_vectors(algebra: "Algebra") -> Masks:
    """Those of the conformal model. Any other algebra is refused."""
    if not algebra._is_conformal():
        cause = f"{algebra!r} is no conformal model"
        remedy = (
            "its last two axes must square to +1 and -1, or be null with an inner product of -1; "
            "points may also have orthonormal axes and one null axis"
        )
        raise Refusal(cause, Status.WRONG_SIGNATURE, remedy=remedy)
    return masks_of_grades(algebra.axes - 2, (1,))


def point(algebra: "Algebra", coordinates: Any) -> "MultivectorArray":
    values, null_axis = real_values(coordinates), algebra._null_axis()
    if null_axis is None:
        masks, signs = spatial_vectors(algebra), None
    else:
        masks, signs = _projective_blades(algebra.axes, null_axis)
        masks, origin = masks[:-1], masks[-1]
    if tuple(values.shape[-1:]) != (len(masks),):
        raise ValueError(
            f"a point of {algebra!r} has {len(masks)} coordinates, on the last axis, but the array "
            f"has the shape {tuple(values.shape)}"
        )
    x = algebra._array_type(algebra, masks, values)
    return up(x) if signs is None else x._on(masks, signs) + x._constant((origin,), (1.0,))


def _over_weight(point: _A, part: _A, blade: int) -> _A:
    """A part of a point, divided by the point's coefficient of a blade."""
    place = point._masks.index(blade)
    weight = point._with_values(point.values[..., place : place + 1], (0,))
    return _of_points(lambda: part._operate("truediv", weight))


def _of_points(divide: Callable[[], _A]) -> _A:
    try:
        return divide()
    except Refusal as refusal:
        if refusal.status != Status.ZERO_DIVISOR:
            raise
        cause = "the point's weight is zero: it is at infinity, or so far that rounding hides it"
        raise Refusal(cause, refusal.status, index=refusal.index) from None


def coordinates(points: "MultivectorArray") -> Any:
    algebra, null_axis = points.algebra, points.algebra._null_axis()
    if null_axis is None:
        return down(points)._keep(spatial_vectors(algebra)).values
    masks, signs = _projective_blades(algebra.axes, null_axis)
    x = points._keep(masks, "trim")
    return _over_weight(x, x._on(masks[:-1], signs), masks[-1]).values


@known_when_compiled
def _null_terms(algebra: "Algebra") -> tuple[Any, Any]:
    return terms_of(algebra.no), terms_of(algebra.ni / 2)


def up(x: _A) -> _A:
    algebra, spatial = x.algebra, spatial_vectors(x.algebra)
    x = x._keep(tuple(mask for mask in x._masks if mask in spatial), "trim")
    origin, half_infinity = (x._constant(*terms) for terms in _null_terms(algebra))
    return x._operate("add", x._needed(x._operate("scalar_product", x) * half_infinity + origin))


def down(x: _A) -> _A:
    algebra, vectors = x.algebra, spatial_vectors(x.algebra)
    spatial = tuple(mask for mask in sorted(x._masks) if mask in vectors)
    if algebra._key == algebra.metric:
        key = (formula, algebra.metric, "down", x._masks, spatial, (len(x._masks),))
        return _of_points(lambda: x._compute(key))
    # In the null basis, the weight is the coefficient of the origin.
    x = x._keep(masks_of_grades(algebra.axes, (1,)), "trim")
    return _over_weight(x, x._on(spatial), 1 << len(vectors))


def cover(versors: "MultivectorArray", rigid: bool) -> Any:
    """The matrix on the vectors, or on the blades of a point. Its columns are their images."""
    algebra, null_axis = versors.algebra, versors.algebra._null_axis()
    masks, signs = masks_of_grades(algebra.axes, (1,)), (1,) * algebra.axes
    if rigid:
        if null_axis is None:
            raise ValueError(
                f"rigid=True needs orthonormal axes and one null axis, not {algebra!r}"
            )
        masks, signs = _projective_blades(algebra.axes, null_axis)
        # The plane e_k - d*e0 has e_k . x = d, so on a negative axis a pose has -d as x_k.
        squares = [-1 if sign == "-" else 1 for sign in algebra.metric.replace("0", "") + "+"]
        signs = tuple(sign * square for sign, square in zip(signs, squares, strict=True))
    basis = [[sign * (j == k) for j in range(len(signs))] for k, sign in enumerate(signs)]
    try:
        images = versors[..., None]._formula("sandwich", versors._constant(masks, basis))
    except Refusal as refusal:
        index = refusal.index[:-1]
        raise Refusal(refusal.cause, refusal.status, index=index, remedy=refusal.remedy) from None
    images = images._keep(masks)
    if not rigid:
        return images.values.swapaxes(-1, -2)
    # A reflection makes the weight of every point -1.
    poses = images._on(masks, signs).values.swapaxes(-1, -2)
    return poses / poses[..., -1:, -1:] + 0.0


def cover_each(versors: "MultivectorArray", rigid: bool, tolerance: float) -> Array:
    """As `cover`, but by single multivectors, which measure their defects."""
    if framework_of(versors.values):
        raise TypeError("a tolerance is only for NumPy's arrays; Group.cover takes it with tensors")
    n = versors.algebra.axes
    matrices = np.empty((*versors.shape, n, n), versors.values.dtype)
    for index in np.ndindex(versors.shape):
        try:
            matrices[index] = versors[index].cover(rigid=rigid, tolerance=tolerance)
        except Refusal as why:
            raise Refusal(why.cause, why.status, why.defect, index, why.remedy) from None
    return matrices
