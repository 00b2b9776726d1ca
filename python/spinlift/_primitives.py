"""The two kinds of operation through which arrays of multivectors compute with their values.

A table adds weight * a[i] * b[j] to out[k] for each of its entries. The place just past the end of
an operand holds the constant 1, so sums and linear maps are tables too. A formula is any other
function, such as exp; spin/arrays/formula.h describes those.

An operation is made by a recipe, from plain data such as the lists of blades of its operands. The
recipe and those arguments are its key, under which a bounded cache keeps it.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from . import _core
from ._chain import DECLINE_FLOATS, KEEP_FLOATS
from ._inputs import Array, algebra_of
from ._pieces import pieces, unravel
from ._status import Refusal, Status

#: A list of blades, each as the bitmask of its axes.
Masks: TypeAlias = tuple[int, ...]

#: A recipe, and then its arguments.
Key: TypeAlias = tuple[Any, ...]

#: A clifford_term and a clifford_loose_entry in memory.
TERM = np.dtype([("blade", np.uint64), ("value", np.float64)])
ENTRY = np.dtype([("out", np.uint64), ("a", np.uint32), ("b", np.uint32), ("weight", np.float64)])

#: The cache forgets its oldest operations once they take more memory than this.
CACHE_BYTES = 64 << 20

#: Ctrl-C is heard between the pieces of a call. The first piece has at most this many entries and
#: coefficients, and later ones are sized by the clock. Any element may need a formula's slow
#: general method, so that starts with far less.
_WORK_IN_A_PIECE = 1 << 25
_FIRST_WORK_OF_A_FORMULA = 1 << 17

_FROM_FLOATS = 1  # SPIN_FROM_FLOATS

_NEEDS_A_BLADE = (
    "the result needs a blade that those of the array do not give",
    "the element alone shows which; add that first, as in x + x.algebra.array([0], 'e12')",
)
_WORDING = {
    ("keep", Status.WRONG_GRADE): (
        "the multivector has terms on other blades",
        "take a grade first",
    ),
    ("trim", Status.WRONG_GRADE): (
        "the multivector has terms on other blades than a point has",
        "",
    ),
    ("log", Status.WRONG_GRADE): _NEEDS_A_BLADE,
    ("power", Status.WRONG_GRADE): _NEEDS_A_BLADE,
    ("sandwich", Status.NOT_VERSOR): (
        "the multivector is not a versor, so it would not keep the grades of what it moves",
        "normalize it, or write v * x / v",
    ),
}


class Operation:
    """A table or a formula, with the blades of its result."""

    def __init__(
        self, metric: str, name: str, capsule: object, blades: Masks, lengths: Masks, entries: int
    ) -> None:
        self.metric, self.name, self.capsule = metric, name, capsule
        self.blades, self.lengths = blades, lengths
        numbers = sum(lengths) + len(blades)
        self.bytes = 16 * entries + 64 * numbers + (16 << 10)
        self._most = max(1, _WORK_IN_A_PIECE // (1 + numbers + entries))
        self._first = self._most
        if name != "table":
            self._first = max(1, _FIRST_WORK_OF_A_FORMULA // (1 + numbers + entries))
        # The algebra stays alive in these plans for as long as a formula points to it.
        self._plan, self._plan_for_floats = self._make_plan(False), self._make_plan(True)

    def _make_plan(self, from_floats: bool) -> _core.Plan:
        count, floats = len(self.lengths), KEEP_FLOATS if from_floats else DECLINE_FLOATS
        flags = _FROM_FLOATS * from_floats
        step = (-1, algebra_of(self.metric), self.capsule, flags, 0, bytes(range(count)))
        return _core.Plan((step,), count, bytes([count]), floats)

    def entries(self) -> Array:
        """Those of a table."""
        return np.frombuffer(algebra_of(self.metric)._entries(self.capsule), ENTRY)

    def __call__(self, *inputs: Array, strict: bool = True) -> Array:
        """The result for arrays of doubles or floats. Unless strict, a refused element is NaN."""
        narrow = [x.itemsize == 4 for x in inputs]
        plan = self._plan_for_floats if any(narrow) else self._plan
        if (result := plan.quick(*inputs)) is not None:
            return result
        try:
            leading = np.broadcast_shapes(*(x.shape[:-1] for x in inputs))
        except ValueError:
            listed = " and ".join(str(x.shape[:-1]) for x in inputs)
            raise ValueError(f"the shapes {listed} do not broadcast") from None
        result = np.empty((*leading, len(self.blades)), "f" if all(narrow) else "d")
        arrays = [_spread(x, leading) for x in inputs]
        done = 0
        for index in pieces(leading, self._most, self._first):
            ready, target = [x[index] for x in arrays], result[index]
            if plan.run(ready, [target], 0, None, None, None) and strict:
                each = np.zeros(target.shape[:-1], np.intc)
                plan.run(ready, [target], 0, each, None, None)
                first = int(np.argmax(each != 0))
                status, place = Status(int(each.flat[first])), unravel(done + first, leading)
                if status == Status.OVERFLOW and all(narrow):
                    raise Refusal("the result is too large for float32", status, index=place)
                raise self._refusal(status, place)
            done += math.prod(target.shape[:-1])
        return result

    def _refusal(self, status: Status, index: tuple[int, ...]) -> Refusal:
        cause, remedy = _WORDING.get((self.name, status), (_core.status_message(status), ""))
        return Refusal(cause, status, index=index, remedy=remedy)


def _spread(x: Array, leading: tuple[int, ...]) -> Array:
    """The array over all the leading axes, with the coefficients of each element adjacent."""
    if not x.flags.aligned or (x.shape[-1] > 1 and x.strides[-1] != x.itemsize):
        x = x.copy()
    return x if x.shape[:-1] == leading else np.broadcast_to(x, (*leading, x.shape[-1]))


_cache: dict[Key, Operation] = {}


def operation(key: Key) -> Operation:
    if (found := _cache.get(key)) is not None:
        return found
    recipe: Callable[..., Operation] = key[0]
    made = recipe(*key[1:])
    # Each step is safe among threads by itself. Two of them may at worst make one operation twice.
    _cache[key] = made
    held = made.bytes
    for older, kept in reversed(_cache.copy().items()):
        held += kept.bytes * (kept is not made)
        if held > CACHE_BYTES and kept is not made:
            _cache.pop(older, None)
    return made


# ---- Recipes that need only the metric ----


def _packed(masks: Masks) -> Array:
    return np.array(masks, np.uint64)


def table(metric: str, entries: Iterable[Any], a: int, b: int, blades: Masks) -> Operation:
    """The table with the entries (k, i, j, weight), for operands of the lengths a and b."""
    listed = np.ascontiguousarray(
        entries if isinstance(entries, np.ndarray) else list(entries), ENTRY
    )
    capsule = algebra_of(metric)._table_of_entries(listed, a, b, len(blades))
    return Operation(metric, "table", capsule, blades, (a, b), len(listed))


def product(metric: str, name: str, a: Masks, b: Masks) -> Operation:
    """The table of a product, or past the limit for tables the formula that goes term by term."""
    try:
        capsule, blades, entries = algebra_of(metric)._table(name, _packed(a), _packed(b))
    except Refusal as refusal:
        if refusal.status != Status.TOO_MANY_TERMS:
            raise
        return formula(metric, name, a, b, (len(a), len(b)))
    masks = tuple(np.frombuffer(blades, np.uint64).tolist())
    return Operation(metric, "table", capsule, masks, (len(a), len(b)), entries)


def product_onto(metric: str, name: str, a: Masks, b: Masks, blades: Masks) -> Operation:
    """The table of a product, with just the given blades in its result."""
    whole = operation((product, metric, name, a, b))
    places = {blade: k for k, blade in enumerate(blades)}
    rows = np.array([places.get(blade, -1) for blade in whole.blades], int)
    entries = whole.entries()
    kept = entries[rows[entries["out"]] >= 0]
    kept["out"] = rows[kept["out"]]
    return table(metric, kept, len(a), len(b), blades)


def formula(metric: str, name: str, a: Masks, b: Masks, lengths: Masks) -> Operation:
    """The lengths are those of its inputs."""
    try:
        capsule, terms, entries = algebra_of(metric)._formula(name, _packed(a), _packed(b))
    except Refusal as refusal:
        if refusal.status != Status.TOO_MANY_TERMS:
            raise
        cause = "for some values on these blades, the result would have too many blades"
        remedy = "take fewer blades, or the elements one at a time"
        raise Refusal(cause, refusal.status, remedy=remedy) from None
    blades = np.sort(np.frombuffer(terms, TERM), order="value")["blade"].tolist()
    return Operation(metric, name, capsule, tuple(blades), lengths, entries)


def ordered(blades: Iterable[int], *models: Masks) -> Masks:
    """The blades in the order of an operand that has just those, or else in rising order."""
    unique = set(blades)
    return next((x for x in models if unique == set(x)), None) or tuple(sorted(unique))


def total(metric: str, a: Masks, b: Masks, sign: int) -> Operation:
    """a + sign*b."""
    blades = ordered(a + b, a, b)
    places = {blade: k for k, blade in enumerate(blades)}
    entries = [(places[blade], i, len(b), 1) for i, blade in enumerate(a)]
    entries += [(places[blade], len(a), j, sign) for j, blade in enumerate(b)]
    return table(metric, entries, len(a), len(b), blades)


def placed(metric: str, a: Masks, blades: Sequence[int], signs: Masks = ()) -> Operation:
    """a times a number, on the given blades. What has no place there is left out."""
    places = {blade: k for k, blade in enumerate(blades)}
    entries = [(places[x], i, 0, signs[i] if signs else 1) for i, x in enumerate(a) if x in places]
    return table(metric, entries, len(a), 1, tuple(blades))


def transposed(key: Key, place: int) -> Operation:
    """The table that gives the gradient of one operand, with that of the result in its place."""
    original, operand = operation(key), "ab"[place]
    entries = original.entries()
    entries = entries[entries[operand] < original.lengths[place]]
    entries["out"], entries[operand] = entries[operand].copy(), entries["out"].copy()
    lengths = list(original.lengths)
    lengths[place] = len(original.blades)
    rows = tuple(range(original.lengths[place]))
    return table(original.metric, entries, lengths[0], lengths[1], rows)
