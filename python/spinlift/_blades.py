"""Reads the blades and the values of arrays of multivectors, and tabulates linear functions."""

import functools
import itertools
import math
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._frameworks import framework_of, known_when_compiled
from ._functions import checked_grades
from ._inputs import as_array
from ._primitives import Masks, Operation, ordered, table
from ._status import Refusal, Status

if TYPE_CHECKING:
    from ._algebra import Algebra
    from ._multivector import Multivector

#: The most blades that are listed from their grades, as SPIN_MOST_BLADE_BITS has it for a result.
MOST_BLADES = 1 << 20

_MOST_AXES = 64  # CLIFFORD_MAX_BLADE_AXES

#: In more axes than this, only the names of the vectors are offered for completion.
_MOST_AXES_COMPLETED = 8


def grade_of(mask: int) -> int:
    """The number of axes. `int.bit_count` would be a break in the graph of torch.compile."""
    return bin(mask).count("1")


@known_when_compiled
def masks_of_grades(axes: int, grades: tuple[int, ...]) -> Masks:
    """All blades of those grades, in rising order."""
    return _list_grades(axes, grades)


@functools.lru_cache(maxsize=16)
def _list_grades(axes: int, grades: tuple[int, ...]) -> Masks:
    count = sum(math.comb(axes, grade) for grade in grades)
    if count > MOST_BLADES:
        cause = f"{count} blades are past the limit of {MOST_BLADES} for an array"
        raise Refusal(cause, Status.TOO_MANY_TERMS, remedy="name only the blades in use")
    vectors = [1 << axis for axis in range(axes)]
    sets = itertools.chain(*(itertools.combinations(vectors, k) for k in grades if k <= axes))
    return tuple(sorted(map(sum, sets)))


@known_when_compiled
def read_blade(algebra: "Algebra", name: str) -> tuple[int, int]:
    """The sign of sorting a blade's axes, and its mask."""
    sign, axes = algebra._read_blade(name)
    return sign, sum(1 << (axis - 1) for axis in memoryview(axes).cast("I"))


@known_when_compiled
def listed(algebra: "Algebra", names: Any, grades: Any) -> tuple[Masks, Masks]:
    """The masks of the blades with those names or else of those grades, and the names' signs."""
    if algebra.axes > _MOST_AXES:
        raise Refusal(_core.status_message(Status.TOO_MANY_AXES), Status.TOO_MANY_AXES)
    if names is None:
        wanted = checked_grades(grades if isinstance(grades, Iterable) else (grades,))
        return masks_of_grades(algebra.axes, tuple(wanted)), ()
    if isinstance(names, set | frozenset):
        raise TypeError("a set has no order, so give the blades as a list")
    given = (names,) if isinstance(names, str) else tuple(names)
    if not all(isinstance(name, str) for name in given):
        raise TypeError("blades are names, such as ['1', 'e12']; numbers go with grades=")
    return _read_names(algebra, given)


@functools.lru_cache(maxsize=16)
def _read_names(algebra: "Algebra", names: tuple[str, ...]) -> tuple[Masks, Masks]:
    signs: dict[int, int] = {}
    for name in names:
        sign, mask = read_blade(algebra, name)
        if mask in signs:
            raise ValueError(f"the blade {name!r} is listed twice")
        signs[mask] = sign
    return tuple(signs), tuple(signs.values())


def blade_attribute(owner: Any, name: str) -> str:
    """The name, if it is that of a blade. The owner is an algebra, or has one."""
    if name[:1] != "e" or not name[1:2].isdigit():
        kind = type(owner).__name__
        raise AttributeError(f"{kind!r} object has no attribute {name!r}", name=name, obj=owner)
    try:
        algebra: Any = owner if isinstance(owner, _core.Algebra) else owner.algebra
        read_blade(algebra, name)
    except Refusal as refusal:
        raise AttributeError(str(refusal)) from None
    return name


@known_when_compiled
def terms_of(x: "Multivector") -> tuple[Masks, tuple[float, ...]]:
    terms = x._array()
    return tuple(terms["blade"].tolist()), tuple(terms["value"].tolist())


def names_to_complete(algebra: "Algebra") -> list[str]:
    n = algebra.axes
    masks = range(1, 2**n) if n <= _MOST_AXES_COMPLETED else [1 << k for k in range(n)]
    return list(map(algebra._blade_name, masks)) if n <= _MOST_AXES else []


def is_array_of_numbers(x: object) -> bool:
    return x.dtype.kind in "fiub" if isinstance(x, np.ndarray) else framework_of(x) is not None


def real_values(values: Any) -> Any:
    """The values as doubles, or as floats if they are no wider. Those two are not copied."""
    framework = framework_of(values)
    array: Any = framework.floats(values)[0] if framework else as_array(values)
    if "complex" in str(array.dtype) if framework else array.dtype.kind == "c":
        raise TypeError(f"the coefficients of multivectors are real, not {array.dtype}")
    if framework:
        return array
    return array.astype("f" if array.dtype.char in "ef" else "d", copy=False)


def tabulate(
    algebra: "Algebra", images: Iterable[tuple[int, int, "Multivector"]], a: Masks, b: Masks
) -> Operation:
    """The table that takes each pair of places (i, j) in the lists a and b to its image."""
    terms = [(mask, i, j, value) for i, j, x in images for mask, value in x._array().tolist()]
    blades = ordered((term[0] for term in terms), a if b == (0,) else ())
    places = {mask: k for k, mask in enumerate(blades)}
    entries = [(places[mask], *rest) for mask, *rest in terms]
    return table(algebra.metric, entries, len(a), len(b), blades)


def linear_map(
    algebra: "Algebra", function: Callable[["Multivector"], "Multivector"], masks: Masks
) -> Operation:
    """The table of a linear function of single multivectors."""
    images = ((i, 0, function(algebra._blade(mask))) for i, mask in enumerate(masks))
    return tabulate(algebra, images, masks, (0,))


def linear_function(algebra_key: Any, name: str, masks: Masks) -> Operation:
    """The recipe for a linear method of Multivector, such as "dual"."""
    from ._algebra import algebra_for

    return linear_map(algebra_for(algebra_key), lambda x: x._function(name), masks)
