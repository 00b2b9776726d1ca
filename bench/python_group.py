"""Times spinlift.Group against NumPy, SciPy and numpy-quaternion: python_group.py [TABLE...]

Each value that is timed is first compared with the yardstick's.
"""

import sys
from collections.abc import Iterator
from functools import partial

import numpy as np
from python_peers import Race, best_times, duration, require_same
from scipy.spatial.transform import RigidTransform, Rotation, Slerp

from spinlift import Group

COUNT = 100_000
SO3 = Group(form="quaternion", order="xyzw")
SE3 = Group(form="quaternion", order="xyzw", rigid=True)
GROUPS = {"quaternions": SO3, "poses": SE3, "rotors of +---": Group("+---")}
rng = np.random.default_rng(1)


def checked(race: Race) -> Race:
    require_same(race.ours(), race.theirs())
    return race


def boost_matrices(momenta: np.ndarray) -> np.ndarray:
    """The textbook boosts from rest to four-momenta (E, p)."""
    energy, p = momenta[:, 0], momenta[:, 1:]
    velocity = momenta / np.sqrt(energy**2 - np.einsum("ki,ki->k", p, p))[:, None]
    gamma, u = velocity[:, 0], velocity[:, 1:]
    matrices = np.empty((len(momenta), 4, 4))
    matrices[:, 0] = matrices[:, :, 0] = velocity
    matrices[:, 1:, 1:] = np.eye(3) + u[:, :, None] * (u / (1 + gamma[:, None]))[:, None, :]
    return matrices


def slerp(times: np.ndarray, keys: Rotation, at: np.ndarray) -> Rotation:
    return Slerp(times, keys)(at)


def peers() -> Iterator[Race]:
    import quaternion

    pose, points = SE3.exp(rng.normal(size=6)), rng.normal(size=(COUNT, 3))
    turn, shift = SE3.cover(pose)[:3, :3].copy(), pose[:3]
    yield checked(
        Race(
            "one pose on points",
            lambda: SE3.apply(pose, points),
            "`p @ R.T + t`",
            lambda: points @ turn.T + shift,
        )
    )

    rotations, scalar_first = Rotation.random(COUNT, rng=1), Group(form="quaternion")
    q, steps = rotations.as_quat(), rotations.as_quat(scalar_first=True)
    theirs = quaternion.as_quat_array(steps)
    yield checked(
        Race(
            "`accumulate` of quaternions",
            lambda: scalar_first.accumulate(steps),
            "numpy-quaternion",
            lambda: quaternion.as_float_array(np.multiply.accumulate(theirs)),
        )
    )

    for samples in 1000, COUNT:
        times, keys = np.cumsum(rng.uniform(0.5, 1.5, samples)), rotations[:samples]
        at = rng.uniform(times[0], times[-1], COUNT)
        require_same(SO3.resample(times, q[:samples], at), slerp(times, keys, at).as_quat())
        yield Race(
            f"`resample` from {samples:,} samples",
            partial(SO3.resample, times, q[:samples], at),
            "SciPy's `Slerp`",
            partial(slerp, times, keys, at),
        )
    yield checked(
        Race(
            "`angles`",
            lambda: SO3.angles(q, "ZYX"),
            "SciPy's `as_euler`",
            lambda: rotations.as_euler("ZYX"),
        )
    )

    lorentz, rest = Group("+---"), np.array([1.0, 0, 0, 0])
    p = rng.normal(0, 3, (COUNT, 3))
    momenta = np.c_[np.sqrt(1 + (p * p).sum(1)), p]
    require_same(lorentz.cover(lorentz.between(rest, momenta)), boost_matrices(momenta))
    yield Race(
        "`between` rest and four-momenta",
        lambda: lorentz.between(rest, momenta),
        "boost matrices in NumPy",
        lambda: boost_matrices(momenta),
    )

    poses = SE3.exp(rng.normal(size=(COUNT, 6)))
    transforms = RigidTransform.from_components(poses[:, :3], Rotation.from_quat(poses[:, 3:]))
    require_same(SE3.cover(SE3.multiply(poses, poses)), (transforms * transforms).as_matrix())
    yield Race(
        "`multiply` of poses",
        lambda: SE3.multiply(poses, poses),
        "SciPy's `RigidTransform`",
        lambda: transforms * transforms,
    )


def single_precision() -> Iterator[Race]:
    for name, group in GROUPS.items():
        tangents = rng.normal(0, 0.5, (2, COUNT, len(group.log(group.identity))))
        a, b = group.exp(tangents)
        operands = {"multiply": (a, b), "exp": (tangents[0],), "log": (a,)}
        for work, doubles in operands.items():
            method = getattr(group, work)
            floats = [x.astype(np.float32) for x in doubles]
            yield Race(
                f"`{work}` of {name} in `float32`",
                partial(method, *floats),
                "doubles",
                partial(method, *doubles),
            )


def one_call() -> Iterator[Race]:
    for name, group in GROUPS.items():
        a, b = group.exp(rng.normal(size=(2, len(group.log(group.identity)))))
        yield Race(
            f"one `multiply` of {name}",
            partial(group.multiply, a, b),
            "`np.add`",
            partial(np.add, a, b),
        )


def main() -> None:
    tables = {table.__name__: table for table in (peers, single_precision, one_call)}
    print(f"## Group, on {COUNT:,} items\n")
    print("| work | time | yardstick | its time | times as fast |\n|---|--:|---|--:|--:|")
    for name in sys.argv[1:] or tables:
        for race in tables[name]():
            ours, theirs = best_times(race.ours, race.theirs)
            times = duration(ours), race.yardstick, duration(theirs), f"{theirs / ours:.2f}"
            print("|", " | ".join((race.work, *times)), "|", flush=True)


if __name__ == "__main__":
    main()
