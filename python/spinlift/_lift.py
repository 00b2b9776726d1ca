"""Matrices to rotors in every form, and back."""

from typing import Any, Literal, TypedDict, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from ._algebra import Algebra
from ._batch import run
from ._factors import Factors
from ._forms import Form, cached_cover_job, cached_lift_job, cover_job, lift_job
from ._frame import Frame, frame_of
from ._inputs import DEFAULT_TOLERANCE, Array, ArrayAndStatus, BasisLike, Metric, Order, as_array
from ._job import job_for
from ._paths import follow_paths, path_axis


class _CoverOptions(TypedDict, total=False):
    form: Form
    order: Order | None
    basis: BasisLike | None
    rigid: bool
    pin: bool
    frame: Frame | ArrayLike | None
    gram: Frame | ArrayLike | None
    tolerance: float
    out: Array | None


class _LiftOptions(_CoverOptions, total=False):
    proper: bool
    continuous: bool


#: The types of metric and basis that can be keys of a cache.
_KEYS = (str, type(None), tuple, Algebra)


@overload
def lift(
    matrices: ArrayLike,
    metric: Metric | None = None,
    *,
    form: Literal["factors"],
    rigid: bool = False,
    pin: bool = False,
    frame: Frame | ArrayLike | None = None,
    proper: bool = False,
    adjacent: bool = False,
    tolerance: float = ...,
) -> Factors: ...
@overload
def lift(
    matrices: ArrayLike,
    metric: Metric | None = None,
    *,
    return_status: Literal[False] = False,
    **options: Unpack[_LiftOptions],
) -> Array: ...
@overload
def lift(
    matrices: ArrayLike,
    metric: Metric | None = None,
    *,
    return_status: Literal[True],
    **options: Unpack[_LiftOptions],
) -> ArrayAndStatus: ...
def lift(
    matrices: ArrayLike,
    metric: Metric | None = None,
    *,
    form: Form | Literal["factors"] = "rotor",
    order: Order | None = None,
    basis: BasisLike | None = None,
    rigid: bool = False,
    pin: bool = False,
    frame: Frame | ArrayLike | None = None,
    gram: Frame | ArrayLike | None = None,
    proper: bool = False,
    adjacent: bool = False,
    continuous: bool = False,
    tolerance: float = DEFAULT_TOLERANCE,
    out: Array | None = None,
    return_status: bool = False,
) -> Any:
    """The rotors that cover the matrices: of each pair, the one whose first term is positive.

    Args:
        matrices: Of shape (..., n, n). They act on columns.
        metric: Such as "+++-", (3, 1) or an `Algebra`. Without it, the matrices must be plainly
            orthogonal.
        form: "rotor" gives the 2**(n-1) even coefficients in order of bitmask: 1, e12, e13, e23,
            e14, ... "quaternion" gives Hamilton's, with `rigid` after tx, ty and tz.
            "dual-quaternion" gives a pose's q and then tq/2. "compact" gives the least spin
            matrix, such as one of SU(2) or SL(2,C), and "full" the one in `basis`. "factors" takes
            one matrix, of up to 4,096 axes, and gives `Factors`.
        order: Of a quaternion: "wxyz" by default, or "xyzw" as in SciPy and ROS.
        basis: For form="full": "dirac", "weyl", "majorana", "jordan-wigner", or an array of n
            one-vectors.
        rigid: The matrices are poses [A t], with or without their last row of 0 ... 0 1. The
            metric then has one null axis, as (3, 0, 1) has.
        pin: Lift all of O(p,q). A versor may be odd, so "rotor" gives all 2**n coefficients.
        frame: The matrices are written in this `Frame`, or in the one whose vectors are these rows.
            The results are on the axes.
        gram: In place of a metric, the inner products of the vectors in which both the matrices
            and the rotors are written.
        proper: In an odd number of axes, first negate a matrix of determinant -1.
        adjacent: For form="factors": use only the planes (k, k+1), in at most n layers.
        continuous: Give each result the sign that is nearest the one before.
        tolerance: The largest defect that is accepted.
        out: An array to write the result to.
        return_status: Return `(result, status)` and raise no `Refusal` for an item. A refused item
            is then NaN, and its `Status` is not zero.

    Raises:
        Refusal: For the first matrix that is not in the group.
    """
    array = as_array(matrices)
    choices = (array.shape[-2:], metric, form, rigid, pin, order, basis, proper, adjacent)
    if frame is not None or gram is not None:
        is_rigid = rigid or form == "dual-quaternion"
        job = lift_job(*choices, frame_of(frame, gram, metric, is_rigid), gram is not None)
    else:
        job = (cached_lift_job if basis is None and type(metric) in _KEYS else lift_job)(*choices)
    if form == "factors":
        if array.ndim > 2 or continuous or out is not None or return_status:
            raise ValueError(
                "form='factors' takes one matrix, and none of continuous, out and return_status"
            )
        factors = Factors(metric if isinstance(metric, Algebra) else Algebra(job.metric))
        run(job, (array,), tolerance=tolerance, subject=factors)
        return factors
    if not continuous:
        return run(job, (array,), out, return_status, tolerance)
    axis = path_axis(array.ndim - 2, None)
    result = run(job, (array,), out, return_status, tolerance)
    follow_paths(job, job.result, result[0] if return_status else result, axis)
    return result


@overload
def cover(
    rotors: ArrayLike,
    metric: Metric | None = None,
    *,
    return_status: Literal[False] = False,
    **options: Unpack[_CoverOptions],
) -> Array: ...
@overload
def cover(
    rotors: ArrayLike,
    metric: Metric | None = None,
    *,
    return_status: Literal[True],
    **options: Unpack[_CoverOptions],
) -> ArrayAndStatus: ...
def cover(
    rotors: ArrayLike,
    metric: Metric | None = None,
    *,
    form: Form = "rotor",
    order: Order | None = None,
    basis: BasisLike | None = None,
    rigid: bool = False,
    pin: bool = False,
    frame: Frame | ArrayLike | None = None,
    gram: Frame | ArrayLike | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    out: Array | None = None,
    return_status: bool = False,
) -> Any:
    """The matrices, of shape (..., n, n), that the rotors cover.

    This undoes `lift` with the same arguments. Only quaternions need no metric. A rotor, a motor
    or a quaternion may have any scale, but a dual quaternion must be a unit. Where rounding
    hides the scale, a rotor is taken to be a unit: see "Large boosts" in docs/accuracy.md.
    Poses come with their last row of 0 ... 0 1.

    Raises:
        Refusal: For the first item that is not a rotor.
    """
    choices = (metric, form, rigid, pin, order, basis)
    if frame is not None or gram is not None:
        is_rigid = rigid or form == "dual-quaternion"
        job = cover_job(*choices, frame_of(frame, gram, metric, is_rigid), gram is not None)
    else:
        job = (cached_cover_job if basis is None and type(metric) in _KEYS else cover_job)(*choices)
    return run(job, (rotors,), out, return_status, tolerance)


def one_vectors(metric: Metric, basis: BasisLike | None = None) -> Array:
    """The matrix of each axis in a basis, by default the built-in one, as a stack of n."""
    job = job_for(("one_vector",), metric, "full", basis)
    vectors: Array = run(job, (np.arange(1, len(job.metric) + 1),))
    return vectors
