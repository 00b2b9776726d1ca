"""Aligns an estimated trajectory with the true one: align_trajectories.py [PICTURE]

One camera cannot see scale, so the alignment has one. The error that is left is the absolute
trajectory error, which `evo_ape --align --correct_scale` reports too. Poses are rows
tx ty tz qx qy qz qw, as after the stamp in a TUM file.
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import spinlift

Poses = NDArray[np.float64]
SE3 = spinlift.Group(form="quaternion", order="xyzw", rigid=True)


def align(estimate: Poses, truth: Poses) -> tuple[Poses, float, float]:
    """The aligned poses, the scale, and the root mean square of the errors in position.

    Both have the same stamps. If yours do not, `SE3.resample` the truth first.
    """
    found = SE3.fit(estimate[:, :3], truth[:, :3], scale=True)
    scaled = np.c_[found.scale * estimate[:, :3], estimate[:, 3:]]
    return SE3.multiply(found.element, scaled), found.scale, found.residual / len(truth) ** 0.5


def drive() -> tuple[Poses, Poses]:
    """A winding drive as odometry has it, with drift and in its own frame and unit, and as it was."""
    turns = np.linspace(0, 2 * np.pi, 300)
    twists = np.zeros((300, 6))
    twists[:, 0], twists[:, 5] = 0.5, 0.02 + 0.05 * np.sin(3 * turns)
    measured = twists + np.random.default_rng(1).normal(0, [0.02] * 3 + [0.004] * 3, twists.shape)
    measured[:, :3] *= 0.4
    frame = SE3.exp([20, -10, 3, 0.1, -0.2, 1.2])
    return SE3.multiply(frame, SE3.accumulate(SE3.exp(measured))), SE3.accumulate(SE3.exp(twists))


def main() -> None:
    estimate, truth = drive()
    aligned, scale, error = align(estimate, truth)
    print(f"scale {scale:.3f}, error {error:.3f} m")
    _, axes = plt.subplots(figsize=(6, 3.6))
    axes.plot(*truth[:, :2].T, "k--", label="truth")
    axes.plot(*estimate[:, :2].T, label="estimate")
    axes.plot(*aligned[:, :2].T, label=f"aligned, scale {scale:.2f}")
    axes.set(xlabel="x (m)", ylabel="y (m)", aspect="equal")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    plt.savefig(
        sys.argv[1] if len(sys.argv) > 1 else "align_trajectories.png", dpi=90, bbox_inches="tight"
    )


if __name__ == "__main__":
    main()
