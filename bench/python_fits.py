"""Times small fits, scaled matrices and `nearest` against NumPy, and against generic input."""

from collections.abc import Iterator

import numpy as np
from python_peers import Race, best_times, duration

import spinlift

COUNT = 10_000
PAULI = np.array([np.eye(2), [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
rng = np.random.default_rng(1)


def kabsch(covariances: np.ndarray) -> np.ndarray:
    u, _, vt = np.linalg.svd(covariances)
    u[..., -1] *= np.linalg.det(u @ vt)[:, None]
    rotations: np.ndarray = u @ vt
    return rotations


def rotations() -> Iterator[Race]:
    a = rng.normal(size=(COUNT, 8, 3))
    b = a @ spinlift.random("+++", COUNT, rng=rng) + rng.normal(0, 0.1, a.shape)
    so3, se3 = spinlift.Group(form="quaternion"), spinlift.Group(form="quaternion", rigid=True)

    def of_vectors() -> np.ndarray:
        return kabsch(b.swapaxes(1, 2) @ a)

    def of_points() -> tuple[np.ndarray, np.ndarray]:
        before, after = a.mean(1, keepdims=True), b.mean(1, keepdims=True)
        turns = kabsch((b - after).swapaxes(1, 2) @ (a - before))
        return turns, after - before @ turns.swapaxes(1, 2)

    np.testing.assert_allclose(so3.cover(so3.fit(a, b).element), of_vectors(), atol=1e-10)
    np.testing.assert_allclose(
        se3.cover(se3.fit(a, b).element)[:, :3, :3], of_points()[0], atol=1e-10
    )
    yield Race("fits of 8 pairs of vectors", lambda: so3.fit(a, b), "batched SVD", of_vectors)
    yield Race("fits of 8 pairs of points", lambda: se3.fit(a, b), "batched SVD", of_points)
    x = rng.normal(size=(COUNT, 3, 3))
    yield Race("nearest rotations", lambda: so3.nearest(x), "batched SVD", lambda: kabsch(x))


def mueller() -> Iterator[Race]:
    group = spinlift.Group("+---", form="compact")
    exact = 0.1 * spinlift.random("+---", COUNT, rapidity=2.3, rng=rng)
    measured = exact + rng.normal(0, 5e-4, exact.shape)
    to_coherency = np.einsum("iab,jcd->ijacbd", PAULI, PAULI.conj()).reshape(16, 16) / 2

    def usual() -> np.ndarray:
        coherency = (measured.reshape(-1, 16) @ to_coherency).reshape(-1, 4, 4)
        values, vectors = np.linalg.eigh(coherency)
        jones: np.ndarray = (vectors[..., -1] * np.sqrt(values[:, -1:])).reshape(-1, 2, 2)
        return jones

    def ours() -> np.ndarray:
        units, scales = group.lift(measured, scale=True)
        jones: np.ndarray = np.sqrt(scales)[:, None, None] * units
        return jones

    np.testing.assert_allclose(abs(ours()), abs(usual()), atol=1e-10)
    yield Race("Mueller matrices to Jones matrices", ours, "`eigh` of the coherency", usual)


def drifted() -> Iterator[Race]:
    blocks = spinlift.random("+++", COUNT, rng=rng) + rng.normal(0, 1e-3, (COUNT, 3, 3))
    poses = np.concatenate([blocks, rng.normal(0, 100, (COUNT, 3, 1))], axis=-1)
    yield Race(
        "`nearest` of drifted poses",
        lambda: spinlift.nearest(poses, "+++0", rigid=True),
        "their 3×3 parts",  # noqa: RUF001
        lambda: spinlift.nearest(blocks, "+++"),
    )
    fast, slow = (
        spinlift.random("+++-", COUNT, rapidity=x, rng=rng) + rng.normal(0, 1e-3, (COUNT, 4, 4))
        for x in (rng.uniform(5, 10, COUNT), 1.0)
    )
    yield Race(
        "`nearest` in (3,1) at rapidity 5 to 10",
        lambda: spinlift.nearest(fast, "+++-"),
        "at rapidity 1",
        lambda: spinlift.nearest(slow, "+++-"),
    )


def main() -> None:
    print(f"## Fits and scales, {COUNT:,} at a time\n")
    print("| work | time | yardstick | its time | speed |\n|---|--:|---|--:|--:|")
    for race in (*rotations(), *mueller(), *drifted()):
        ours, theirs = best_times(race.ours, race.theirs)
        cells = race.work, duration(ours), race.yardstick, duration(theirs), f"{theirs / ours:.2f}"
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
