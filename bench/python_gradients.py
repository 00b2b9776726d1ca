"""Times methods with their gradients against roma, pypose and jaxlie, as a Markdown table.

Arguments pick "torch" or "jax". The items are float32, and each gradient is first compared with
ours. The process keeps to one processor, since XLA has no setting for its number of threads.
"""

import os
import sys
from collections.abc import Callable, Iterator
from importlib.metadata import version
from typing import Any

import numpy as np
from python_peers import Race, best_times, duration, ratio

from spinlift import Group

COUNT = 65_536
SO3 = Group(form="quaternion", order="xyzw")
SE3 = Group(form="quaternion", order="xyzw", rigid=True)


def uniform(*shape: int) -> Any:
    return np.random.default_rng(shape).uniform(-1, 1, (COUNT, *shape)).astype(np.float32)


def in_torch() -> Iterator[Race]:
    import pypose
    import roma
    import torch

    torch.set_num_threads(1)

    def both_ways(function: Callable[[Any], Any], values: Any) -> Callable[[], Any]:
        x = torch.tensor(values, requires_grad=True)
        g = torch.tensor(uniform(*function(x).shape[1:]))
        return lambda: torch.autograd.grad(function(x), x, g)[0]

    def race(work: str, values: Any, ours: Any, peer: str, theirs: Any) -> Race:
        calls = both_ways(ours, values), both_ways(theirs, values)
        # pypose's gradients are for moving an element from the left, so they differ from ours.
        if peer != "pypose":
            assert (calls[0]() - calls[1]()).abs().median() < 1e-6
        assert (ours(torch.tensor(values)) - theirs(torch.tensor(values))).abs().median() < 1e-6
        return Race(work, calls[0], peer, calls[1])

    yield race("exp of SO(3)", uniform(3), SO3.exp, "roma", roma.rotvec_to_unitquat)
    yield race(
        "exp of SE(3)", uniform(6), SE3.exp, "pypose", lambda t: pypose.se3(t).Exp().tensor()
    )
    yield race(
        "log of exp of SO(3)",
        uniform(3),
        lambda t: SO3.log(SO3.exp(t)),
        "roma",
        lambda t: roma.unitquat_to_rotvec(roma.rotvec_to_unitquat(t)),
    )
    yield race(
        "the rotation nearest a matrix",
        uniform(3, 3),
        lambda matrix: SO3.cover(SO3.nearest(matrix)),
        "roma",
        roma.special_procrustes,
    )


def in_jax() -> Iterator[Race]:
    import jax
    import jaxlie

    def both_ways(function: Callable[[Any], Any]) -> Callable[[], Any]:
        def value_and_gradient(twists: Any, g: Any) -> Any:
            value, pull = jax.vjp(function, twists)
            return value, pull(g)[0]

        compiled, arguments = jax.jit(value_and_gradient), jax.device_put((uniform(6), uniform(7)))
        return lambda: jax.block_until_ready(compiled(*arguments))

    def jaxlie_exp(twists: Any) -> Any:
        return jaxlie.SE3.exp(twists).wxyz_xyz[..., [4, 5, 6, 1, 2, 3, 0]]

    ours, theirs = both_ways(SE3.exp), both_ways(jaxlie_exp)
    assert np.median(abs(ours()[1] - theirs()[1])) < 1e-6
    # The reordering was only for that comparison, and is not timed.
    theirs = both_ways(lambda twists: jaxlie.SE3.exp(twists).wxyz_xyz)
    yield Race("exp of SE(3), under `jit`", ours, "jaxlie", theirs)


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    rows = {"torch": in_torch, "jax": in_jax}
    peers = ("torch", "roma", "pypose", "jax", "jaxlie")
    print("## Gradients\n\n" + ", ".join(f"{name} {version(name)}" for name in peers) + "\n")
    print("| forward and backward | spinlift | peer | its time | spinlift is |")
    print("|---|--:|---|--:|--:|")
    for name in sys.argv[1:] or rows:
        for race in rows[name]():
            ours, theirs = best_times(race.ours, race.theirs)
            cells = [race.work, duration(ours), race.yardstick, duration(theirs)]
            print("|", " | ".join([*cells, ratio(float(f"{theirs / ours:.3g}"))]), "|", flush=True)


if __name__ == "__main__":
    main()
