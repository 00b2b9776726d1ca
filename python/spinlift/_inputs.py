"""Reads what users pass: arrays of numbers, metrics and bases."""

import functools
import operator
from collections import deque
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._status import Refusal, Status

Array: TypeAlias = NDArray[Any]
ArrayAndStatus: TypeAlias = tuple[Array, NDArray[np.intc]]
Metric: TypeAlias = str | Sequence[int] | _core.Algebra
Order: TypeAlias = Literal["wxyz", "xyzw"]
BasisLike: TypeAlias = Literal["dirac", "weyl", "majorana", "jordan-wigner"] | ArrayLike

#: The largest defect that is accepted unless the caller gives another: SPIN_DEFAULT_TOLERANCE.
DEFAULT_TOLERANCE = 0.01

#: The most axes that an algebra has: CLIFFORD_MAX_AXES.
MAX_AXES = 4096

_METRIC_FORMS = "a string such as '+++-', a signature such as (3, 1) or (3, 0, 1), or an Algebra"
_LISTS = (list, tuple, deque)
_TO_NUMBER = ("__float__", "__complex__", "__index__")
_BASIS_NAMES = ("dirac", "weyl", "majorana", "jordan-wigner")


def as_array(values: ArrayLike) -> Array:
    """The values as an array of any numeric type, without a copy if they are one already."""
    if type(values) is not np.ndarray:
        _refuse_known_type(type(values))
        given = _computed(values)
        values = np.asarray(given)
        refuse_mask(given, values.ndim)
    if values.dtype.kind == "O":
        _check_objects(values)
    elif values.dtype.kind not in "fiubc":
        raise TypeError(f"expected numbers, not an array of {values.dtype}")
    return values


def refuse_mask(given: object, axes: int) -> None:
    """For what has been converted to an array with so many axes."""
    if _has_mask((given,), axes):
        raise TypeError(
            "the mask of a masked array would be lost; pass array.filled(np.nan), or for a "
            "Dask array, dask.array.ma.filled(array, np.nan)"
        )


def _refuse_known_type(kind: type, place: str = "") -> None:
    """Names what users often pass for an array. None of their packages is imported for that."""
    name = kind.__name__
    if kind in (bytes, bytearray):
        cause = f"raw bytes ({name}); read them with np.frombuffer(data, dtype).reshape(shape)"
    elif kind.__module__.startswith("scipy.") and hasattr(kind, "as_matrix"):
        cause = f"SciPy's {name}; pass its .as_matrix() to spinlift.lift"
    elif name == "NAType":
        cause = "pandas' missing value NA; pass table.dropna(), or table.to_numpy(float, na_value=np.nan)"
    else:
        return
    raise TypeError(f"{place}expected numbers, not {cause}")


def _check_objects(values: Array) -> None:
    """Refuses an array of objects that NumPy could not convert, and says which entry that is."""
    for kind in dict.fromkeys(map(type, values.flat)):
        if issubclass(kind, str | bytes | None) or any(hasattr(kind, x) for x in _TO_NUMBER):
            continue
        index = next(index for index, x in np.ndenumerate(values) if type(x) is kind)
        place = f"entry {list(index)}: " if index else ""
        _refuse_known_type(kind, place)
        raise TypeError(f"{place}expected numbers, not {kind.__name__}")


def _computed(values: Any) -> Any:
    """Converting a Dask array would drop the masks of its blocks, but computing it keeps them."""
    return values.compute() if hasattr(type(values), "__dask_graph__") else values


def _has_mask(parts: Sequence[Any], axes: int) -> bool:
    """Whether any of the parts, which have so many axes, is a masked array or a list with one.

    The numbers in a list are not looked at, since NumPy makes a masked number NaN.
    """
    for part in parts:
        if isinstance(part, _LISTS):
            if axes > 1 and _has_mask(part, axes - 1):
                return True
        elif type(part) is not np.ndarray:
            array = _computed(part)
            if isinstance(array, np.ndarray) and np.ma.is_masked(array):
                return True
    return False


def refuse_masked_out(out: Array | None) -> None:
    if out is not None and type(out) is not np.ndarray and np.ma.is_masked(out):
        raise TypeError("out has a mask, which would hide some of the results; pass a plain array")


def metric_text(metric: Metric) -> str:
    """One of '+', '-' and '0' for each axis."""
    if isinstance(metric, _core.Algebra):
        if getattr(metric, "gram", None) is not None:
            raise ValueError(
                "this needs orthonormal axes, and the algebra has a Gram matrix; lift and cover "
                "take that as gram=algebra.gram"
            )
        return metric.metric
    if isinstance(metric, str):
        if metric.strip("+-0") or not metric:
            raise ValueError(f"a metric is {_METRIC_FORMS}, not {metric!r:.60}")
        return metric
    if isinstance(metric, bytes | bytearray):
        raise TypeError(f"a metric is {_METRIC_FORMS}, not bytes; pass metric.decode()")
    try:
        counts = [operator.index(count) for count in metric]
    except TypeError:
        raise TypeError(f"a metric is {_METRIC_FORMS}, not {metric!r:.60}") from None
    if len(counts) not in (2, 3) or min(counts) < 0 or not sum(counts):
        raise ValueError(f"a metric is {_METRIC_FORMS}, not {metric!r:.60}")
    check_axes(sum(counts))
    return "".join(sign * count for sign, count in zip("+-0", counts, strict=False))


def has_boosts(metric: str) -> bool:
    return "+" in metric and "-" in metric


def is_definite(metric: str) -> bool:
    return set(metric) in ({"+"}, {"-"})


def axis_squares(metric: str) -> Array:
    return np.array(["-0+".index(sign) - 1 for sign in metric])


def check_axes(count: int) -> None:
    if count > MAX_AXES:
        cause = f"{count} axes are past the limit of {MAX_AXES} for an algebra"
        raise Refusal(cause, Status.TOO_MANY_AXES)


def metric_source(metric: str) -> str:
    """How a user would type the metric: as a signature if it is long and in that order."""
    p, q, r = (metric.count(sign) for sign in "+-0")
    if len(metric) <= 12 or metric != "+" * p + "-" * q + "0" * r:
        return repr(metric)
    return repr((p, q, r) if r else (p, q))


@functools.lru_cache(maxsize=64)
def algebra_of(metric: str) -> _core.Algebra:
    check_axes(len(metric))
    return _core.Algebra(metric)


def make_basis(metric: str, basis: BasisLike | None) -> _core.Basis:
    if "0" in metric:
        cause = f"spin matrices need a metric without null axes, not {metric_source(metric)}"
        raise Refusal(cause, Status.WRONG_SIGNATURE, remedy="use form='rotor'")
    if basis is None:
        return _core.Basis(algebra_of(metric), None)
    if not isinstance(basis, str):
        return _basis_from_vectors(metric, as_array(basis))
    if basis not in _BASIS_NAMES:
        raise ValueError(f"basis is one of {_BASIS_NAMES} or an array, not {basis!r}")
    if basis == "jordan-wigner" and len(metric) % 2:
        cause = f"the {basis} basis needs two axes for each mode, and {len(metric)} is odd"
        raise Refusal(cause, Status.WRONG_SIGNATURE)
    if basis != "jordan-wigner" and sorted(map(metric.count, "+-")) != [1, 3]:
        cause = f"the {basis} basis needs one time axis and three of the other sign"
        raise Refusal(cause, Status.WRONG_SIGNATURE, remedy="use a metric such as '+---'")
    return _core.Basis(algebra_of(metric), basis)


def _basis_from_vectors(metric: str, vectors: Array) -> _core.Basis:
    n, is_complex = len(metric), vectors.dtype.kind == "c"
    size = vectors.shape[1] if vectors.ndim > 1 else 0
    quaternionic = vectors.shape == (n, size, size, 4) and not is_complex
    if not size or not (quaternionic or vectors.shape == (n, size, size)):
        raise ValueError(
            f"a basis of {n} axes has the shape ({n}, k, k), or ({n}, k, k, 4) if it is "
            f"quaternionic, not {vectors.shape}"
        )
    field = 4 if quaternionic else 2 if is_complex else 1
    doubles = np.array(vectors, dtype=complex if is_complex else float, order="C")
    made = _core.Basis.from_vectors(algebra_of(metric), field, size, doubles)
    if isinstance(made, _core.Basis):
        return made
    i, j, error = made
    cause = (
        f"basis[{i - 1}] does not square to {metric[i - 1]}1"
        if i == j
        else f"basis[{i - 1}] and basis[{j - 1}] do not anticommute"
    )
    raise Refusal(f"{cause}: an entry is off by {error:.2g}", Status.BAD_BASIS, error)
