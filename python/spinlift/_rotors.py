"""Computing with stacks of dense rotors.

A dense rotor is the 2**(n-1) even coefficients in order of bitmask: 1, e12, e13, e23, e14, ...
A dense bivector is its n(n-1)/2 coefficients in that order. The leading axes of the operands
broadcast, and `tolerance`, `out` and `return_status` mean what they do for `lift`.
"""

import functools
from typing import Any, Literal, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from ._algebra import Algebra
from ._batch import Raising, WithStatus, accept, run
from ._chain import Step
from ._factors import Factors, exp_as_factors
from ._inputs import (
    DEFAULT_TOLERANCE,
    Array,
    ArrayAndStatus,
    Metric,
    Order,
    as_array,
    has_boosts,
    metric_text,
    refuse_masked_out,
)
from ._job import job_for, plain_job
from ._narrow import dense_squares, norm_shares
from ._pieces import unravel
from ._status import warn

#: Rotors whose overlap is within this of zero are a half-turn apart, and neither way is the shorter.
_EITHER_WAY = 1e-3

#: The share of its norm below which a step is mostly a boost, of a rapidity over 3. A turn that
#: goes with it then has no long way worth a warning.
_LARGE_BOOST = 0.1

_STEP_BETWEEN = ("reverse", "multiply")

#: "align" is not the group's "nearer_sign", which under boosts may choose the other sign.
_SHORT_WAY = (Step("align", gives=("second",)), "interpolate")


@overload
def exp(bivectors: ArrayLike, metric: Metric, *, form: Literal["factors"]) -> Factors: ...
@overload
def exp(
    bivectors: ArrayLike,
    metric: Metric,
    *,
    form: Literal["rotor"] = "rotor",
    **options: Unpack[Raising],
) -> Array: ...
@overload
def exp(
    bivectors: ArrayLike,
    metric: Metric,
    *,
    form: Literal["rotor"] = "rotor",
    **options: Unpack[WithStatus],
) -> ArrayAndStatus: ...
def exp(
    bivectors: ArrayLike,
    metric: Metric,
    *,
    form: Literal["rotor", "factors"] = "rotor",
    out: Array | None = None,
    return_status: bool = False,
) -> Any:
    """The rotors exp(B), for bivectors with the coefficients e12, e13, e23, e14, ...

    In a definite signature, exp(-t/2 e12) rotates axis 1 towards axis 2 by the angle t.
    form="factors" takes one bivector, of up to 4,096 axes, and gives `Factors` with the same sign.
    """
    if form == "rotor":
        return run(plain_job("exp", metric), (bivectors,), out, return_status)
    if form != "factors":
        raise ValueError(f"form is 'rotor' or 'factors', not {form!r}; Group has the other forms")
    if out is not None or return_status:
        raise ValueError("form='factors' takes one bivector, and neither out nor return_status")
    algebra = metric if isinstance(metric, Algebra) else Algebra(metric_text(metric))
    return exp_as_factors(bivectors, algebra)


@overload
def log(
    rotors: ArrayLike, metric: Metric, *, tolerance: float = ..., **options: Unpack[Raising]
) -> Array: ...
@overload
def log(
    rotors: ArrayLike, metric: Metric, *, tolerance: float = ..., **options: Unpack[WithStatus]
) -> ArrayAndStatus: ...
def log(
    rotors: ArrayLike,
    metric: Metric,
    *,
    tolerance: float = DEFAULT_TOLERANCE,
    out: Array | None = None,
    return_status: bool = False,
) -> Any:
    """Bivectors whose exponentials are the unit rotors, sign included."""
    return run(plain_job("log", metric), (rotors,), out, return_status, tolerance)


@overload
def multiply(a: ArrayLike, b: ArrayLike, metric: Metric, **options: Unpack[Raising]) -> Array: ...
@overload
def multiply(
    a: ArrayLike, b: ArrayLike, metric: Metric, **options: Unpack[WithStatus]
) -> ArrayAndStatus: ...
def multiply(
    a: ArrayLike,
    b: ArrayLike,
    metric: Metric,
    *,
    out: Array | None = None,
    return_status: bool = False,
) -> Any:
    """The geometric products ab. They cover cover(a) @ cover(b), so b acts first."""
    return run(plain_job("multiply", metric), (a, b), out, return_status)


@overload
def apply(
    rotors: ArrayLike, vectors: ArrayLike, metric: Metric, **options: Unpack[Raising]
) -> Array: ...
@overload
def apply(
    rotors: ArrayLike, vectors: ArrayLike, metric: Metric, **options: Unpack[WithStatus]
) -> ArrayAndStatus: ...
def apply(
    rotors: ArrayLike,
    vectors: ArrayLike,
    metric: Metric,
    *,
    out: Array | None = None,
    return_status: bool = False,
) -> Any:
    """The images R v ~R of vectors, of shape (..., n), under unit rotors.

    Under a metric with a null axis, a vector is a plane and not a point. To move points, multiply
    them by the poses of `cover(motors, metric, rigid=True)`.
    """
    return run(plain_job("apply", metric), (rotors, vectors), out, return_status)


@overload
def interpolate(
    a: ArrayLike,
    b: ArrayLike,
    t: ArrayLike,
    metric: Metric,
    *,
    shortest: bool | None = None,
    tolerance: float = ...,
    **options: Unpack[Raising],
) -> Array: ...
@overload
def interpolate(
    a: ArrayLike,
    b: ArrayLike,
    t: ArrayLike,
    metric: Metric,
    *,
    shortest: bool | None = None,
    tolerance: float = ...,
    **options: Unpack[WithStatus],
) -> ArrayAndStatus: ...
def interpolate(
    a: ArrayLike,
    b: ArrayLike,
    t: ArrayLike,
    metric: Metric,
    *,
    shortest: bool | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    out: Array | None = None,
    return_status: bool = False,
) -> Any:
    """The rotors a (~a b)**t, which move at a steady rate from a at t = 0 to b at t = 1.

    The sign of b decides the way round. With `shortest`, b first gets the sign that is nearest a,
    as in SciPy's `Slerp`. Unless `shortest` is given, the long way round gets a RuntimeWarning.
    `t` has only leading axes, which broadcast with those of a and b.
    """
    if shortest:
        return run(job_for(_SHORT_WAY, metric), (a, b, t), out, return_status, tolerance)
    job = plain_job("interpolate", metric)
    # The result may overwrite a or b, so they are examined first.
    a, b = as_array(a), as_array(b)
    long_way = _goes_the_long_way(a, b, metric) if shortest is None else None
    given = run(job, (a, b, t), out, return_status, tolerance)
    if long_way is not None:
        moving = (
            long_way & ~np.isin(as_array(t), (0, 1)) & (given[1] == 0 if return_status else True)
        )
        if moving.any():
            warn(
                "the path from a to b goes the long way round, since -b is nearer a; pass "
                "shortest=True for the short way, or shortest=False to keep this one",
                unravel(int(moving.argmax()), moving.shape),
            )
    return given


def _goes_the_long_way(a: Array, b: Array, metric: Metric) -> Array | None:
    """For each pair, whether its step turns by clearly more than a half-turn. None if none does."""
    job = plain_job("overlap", metric)
    if (overlaps := job.quick(a, b)) is None:
        overlaps, _ = run(job, (a, b), return_status=True)
    opposed = np.asarray(overlaps < -_EITHER_WAY)
    if not opposed.any():
        return None
    if has_boosts(job.metric):
        ends = (np.broadcast_to(x, (*opposed.shape, x.shape[-1]))[opposed] for x in (a, b))
        steps, _ = run(
            job_for(_STEP_BETWEEN, metric), [x.astype(float) for x in ends], return_status=True
        )
        shares = norm_shares(steps, dense_squares(job.metric, steps.shape[-1]))
        opposed[opposed] = (steps[:, 0] < -_EITHER_WAY) & (shares > _LARGE_BOOST)
    return opposed


@overload
def normalize(rotors: ArrayLike, metric: Metric, **options: Unpack[Raising]) -> Array: ...
@overload
def normalize(
    rotors: ArrayLike, metric: Metric, **options: Unpack[WithStatus]
) -> ArrayAndStatus: ...
def normalize(
    rotors: ArrayLike,
    metric: Metric,
    *,
    out: Array | None = None,
    return_status: bool = False,
) -> Any:
    """The unit rotors next to scaled or drifted ones, with their signs.

    Rounding hides the scale of a very large boost: see "Large boosts" in docs/accuracy.md.
    """
    return run(plain_job("normalize", metric), (rotors,), out, return_status)


def reverse(rotors: ArrayLike, metric: Metric, *, out: Array | None = None) -> Array:
    """The reverses ~R, which are the inverses of unit rotors."""
    job = plain_job("normalize", metric)
    array = accept(job, rotors, job.result)
    refuse_masked_out(out)
    signs = _signs_of_reversion(len(job.metric))
    reverses: Array = np.multiply(array.astype(float, copy=False), signs, out=out)
    return reverses


@functools.lru_cache(maxsize=8)
def _signs_of_reversion(axes: int) -> Array:
    return (~Algebra(axes, 0).from_rotor(np.ones(2 ** (axes - 1)))).to_rotor()


def to_quaternion(rotors: ArrayLike, *, order: Order = "wxyz", out: Array | None = None) -> Array:
    """Hamilton's quaternions for rotors of (3, 0): w + xi + yj + zk is w - x e23 + y e13 - z e12."""
    quaternions: Array = run(job_for(("to_quaternion",), "+++", order=order), (rotors,), out)
    return quaternions


def from_quaternion(
    quaternions: ArrayLike, *, order: Order = "wxyz", out: Array | None = None
) -> Array:
    """The rotors of (3, 0) for Hamilton's quaternions. Scale and sign are kept."""
    rotors: Array = run(job_for(("from_quaternion",), "+++", order=order), (quaternions,), out)
    return rotors
