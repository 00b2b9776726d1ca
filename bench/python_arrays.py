"""Times arrays of multivectors against kingdon, on NumPy and under `jax.jit`, and then the
conversions of one multivector against one product.

Each library gets the layout that it is made for: kingdon has one contiguous array for each blade.
Its values are first compared with ours. A first call has a new algebra and 100 elements, so it
shows what a library prepares: tables here, and generated code in kingdon.
"""

import operator
import os
import time
import timeit
from collections.abc import Callable, Iterator
from importlib.metadata import version
from importlib.util import find_spec
from typing import Any, NamedTuple

import kingdon
import numpy as np
from python_peers import best_times, duration

from spinlift import Algebra, MultivectorArray, _primitives

COUNT = 100_000
CALLS = 20_000
RNG = np.random.default_rng(1)


class Work(NamedTuple):
    name: str
    operands: tuple[MultivectorArray, MultivectorArray]
    ours: Callable[[Any, Any], Any]
    theirs: Callable[[Any, Any], Any]


def rotors(algebra: Algebra) -> MultivectorArray:
    planes = algebra.axes * (algebra.axes - 1) // 2
    return algebra.array(RNG.normal(0, 0.3, (COUNT, planes)), grades=2).exp()


def works() -> Iterator[Work]:
    projective, conformal = Algebra("0+++"), Algebra("++++-")
    sandwich, x = MultivectorArray.sandwich, RNG.normal(size=(2, COUNT, 3))
    a, b = projective.point(x)
    yield Work("(3,0,1): motors on points", (rotors(projective), a), sandwich, operator.rshift)
    yield Work("(3,0,1): the join of two points", (a, b), operator.and_, operator.and_)
    a, b = conformal.array(RNG.normal(size=(2, COUNT, 32)), grades=range(6))
    yield Work("(4,1): full products", (a, b), operator.mul, operator.mul)
    operands = rotors(conformal), conformal.point(x[0])
    yield Work("(4,1): rotors on points", operands, sandwich, operator.rshift)


def in_kingdon(work: Work) -> Callable[[Any, Any], dict[int, Any]]:
    """The work in a new algebra of kingdon, from and to an array for each blade."""
    a, b = work.operands
    squares = [{"+": 1, "-": -1, "0": 0}[sign] for sign in a.algebra.metric]
    algebra = kingdon.Algebra(signature=squares)

    def run(left: Any, right: Any) -> dict[int, Any]:
        x = algebra.multivector(keys=a._masks, values=left)
        return dict(work.theirs(x, algebra.multivector(keys=b._masks, values=right)).items())

    return run


def once(function: Callable[..., object], *arguments: Any) -> float:
    began = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - began


def under_jit(work: Work, columns: list[list[Any]]) -> list[Callable[[], object]]:
    if not find_spec("jax"):
        return []
    import jax

    jax.config.update("jax_enable_x64", True)
    compiled, arrays = jax.jit(in_kingdon(work)), jax.device_put(columns)
    return [lambda: jax.block_until_ready(compiled(*arrays))]


def race(work: Work) -> list[str]:
    a, b = work.operands
    columns = [list(map(np.ascontiguousarray, x.values.T)) for x in work.operands]
    _primitives._cache.clear()
    peer = in_kingdon(work)
    first = once(work.ours, a[:100], b[:100])
    first_of_peer = once(peer, *([column[:100] for column in x] for x in columns))
    expected = work.ours(a, b).to_dense()
    for mask, column in peer(*columns).items():
        np.testing.assert_allclose(column, expected[:, mask], rtol=0, atol=1e-9)
        expected[:, mask] = 0
    assert not expected.any()
    ours, *others = best_times(
        lambda: work.ours(a, b), lambda: peer(*columns), *under_jit(work, columns)
    )
    cells = [f"{duration(theirs)} ({theirs / ours:.1f}×)" for theirs in others] + ["needs JAX"]
    return [work.name, duration(ours), *cells[:2], duration(first), duration(first_of_peer)]


def conversions(metric: str) -> Iterator[list[str]]:
    algebra = Algebra(metric)
    rotor = rotors(algebra)[0]
    vector, bivector = algebra.from_vector(RNG.normal(size=algebra.axes)), rotor.grade(2)
    for kind, x in {"vector": vector, "bivector": bivector, "rotor": rotor, "dense": rotor}.items():
        names = {"algebra": algebra, "rotor": rotor, "x": x, "row": getattr(x, f"to_{kind}")()}
        calls = ["rotor * rotor", f"algebra.from_{kind}(row)", f"x.to_{kind}()"]
        # These calls are so short that one more, of a lambda, would hide their differences.
        rounds = [
            [timeit.timeit(call, globals=names, number=CALLS) for call in calls] for _ in range(9)
        ]
        product, *times = np.min(rounds, axis=0) / CALLS
        ratios = [f"{duration(each)} ({each / product:.1f}×)" for each in times]
        yield [f"`{kind}` in {metric}", duration(product), *ratios]


def main() -> None:
    # XLA has no setting for one thread, but it makes only as many as it has processors.
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print(f"## {COUNT:,} multivectors, against kingdon {version('kingdon')}\n")
    print("| work | time | kingdon | under `jax.jit` | first call | kingdon's |")
    print("|---|--:|--:|--:|--:|--:|")
    for work in works():
        print("|", " | ".join(race(work)), "|", flush=True)
    print("\n| row | product of two rotors | `from_` | `to_` |\n|---|--:|--:|--:|")
    for cells in (*conversions("+++"), *conversions("++++-")):
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
