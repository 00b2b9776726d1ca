"""Closes the loops of a pose graph by Gauss-Newton, with SciPy's sparse solver.

A robot drives laps of a rising spiral. It measures each step, and also its place relative to the
lap below. Chained together, the steps drift. The edges between the laps take most of that out.
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from spinlift import Group

SE3 = Group(form="quaternion", order="xyzw", rigid=True)
POSES, LAP, NOISE = 1000, 50, 0.01


def relative(a: Any, b: Any) -> Any:
    return SE3.multiply(SE3.inverse(a), b)


def improve(poses: Any, i: Any, j: Any, measured: Any) -> tuple[Any, float]:
    """Takes one step, in which each pose x becomes x exp(d). Also gives the cost before it."""
    predicted = relative(poses[i], poses[j])
    residuals = SE3.log(relative(measured, predicted))
    by_j = SE3.inverse_jacobian(residuals)
    by_i = -by_j @ SE3.adjoint(SE3.inverse(predicted))

    def blocks(values: Any, columns: Any) -> Any:
        rows = np.arange(len(columns) + 1)
        return sparse.bsr_array((values, columns, rows), (6 * len(columns), 6 * len(poses)))

    # Moving all poses together changes nothing, so the first is held still.
    slopes = (blocks(by_i, i) + blocks(by_j, j)).tocsc()[:, 6:]
    steps = np.zeros((len(poses), 6))
    steps[1:] = spsolve(slopes.T @ slopes, -slopes.T @ residuals.ravel()).reshape(-1, 6)
    return SE3.multiply(poses, SE3.exp(steps)), float((residuals**2).sum())


def main() -> tuple[float, float]:
    """Returns the last cost, and the cost that the noise alone leads one to expect."""
    truth = SE3.exp(np.arange(POSES)[:, None] * [1, 0, 0.02, 0, 0, 2 * np.pi / LAP])
    i = np.r_[: POSES - 1, : POSES - LAP]
    j = np.r_[1:POSES, LAP:POSES]
    noise = np.random.default_rng(1).normal(scale=NOISE, size=(len(i), 6))
    measured = SE3.multiply(relative(truth[i], truth[j]), SE3.exp(noise))

    poses = SE3.accumulate(np.vstack([truth[0], measured[: POSES - 1]]))
    for step in range(7):
        error = np.linalg.norm(poses[:, :3] - truth[:, :3], axis=1).mean()
        poses, cost = improve(poses, i, j, measured)
        print(f"step {step}: cost {cost:9.4f}, mean distance from the truth {error:.3f}")
    return cost, 6 * (len(i) - (POSES - 1)) * NOISE**2


if __name__ == "__main__":
    main()
