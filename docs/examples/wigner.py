"""Wigner and helicity angles, with the sign that a spin of 1/2 sees: wigner.py [PICTURE]

Momenta are (E, px, py, pz), with any leading axes. A Lorentz transformation is a matrix of SL(2,C).
"""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spinlift import Group

SL2, SU2 = Group("+---", form="compact"), Group("+++", form="compact")
Array = NDArray[Any]


def canonical_frame(p: ArrayLike) -> Array:
    """The pure boost from rest to p."""
    return np.asarray(SL2.between([1, 0, 0, 0], p))


def helicity_frame(p: ArrayLike) -> Array:
    """The turn by the angles (phi, theta, 0) that takes z to the direction of p, then that boost."""
    _, x, y, z = np.moveaxis(np.asarray(p, float), -1, 0)
    angles = np.stack([np.arctan2(y, x), np.arctan2(np.hypot(x, y), z), 0 * z], -1)
    return np.asarray(SL2.multiply(canonical_frame(p), SU2.from_angles(angles, "ZYZ")))


def wigner_angles(lorentz: ArrayLike, p: ArrayLike, frame: Callable[[ArrayLike], Array]) -> Array:
    """The angles (alpha, beta, gamma) of the D matrix that mixes the spin states of a particle.

    gamma has a range of 4 pi, so that D has the right sign for a half-integer spin.
    """
    back_to_rest = SL2.inverse(frame(SL2.apply(lorentz, p)))
    rotation = SL2.multiply(back_to_rest, SL2.multiply(lorentz, frame(p)))
    return np.asarray(SU2.angles(rotation, "ZYZ"))


def momentum(rapidity: ArrayLike, direction: ArrayLike) -> Array:
    """That of a unit mass, along a unit vector."""
    along = np.asarray(rapidity)[..., None]
    return np.concatenate([np.cosh(along), np.sinh(along) * np.asarray(direction)], -1)


def plot(path: str) -> None:
    import matplotlib.pyplot as plt

    figure, (left, right) = plt.subplots(1, 2, figsize=(7.5, 2.8), layout="constrained")
    rapidities = np.linspace(0.01, 6, 60)
    boosts = canonical_frame(momentum(rapidities, [1, 0, 0]))
    for frame in (helicity_frame, canonical_frame):
        beta = wigner_angles(boosts, momentum(1, [0, 0, 1]), frame)[:, 1]
        left.plot(rapidities, np.degrees(beta), label=frame.__name__.replace("_", " "))
    left.set(xlabel="rapidity of a boost across the motion", ylabel="β in degrees")

    degrees = np.arange(1, 720, 2)
    turns = SU2.from_angles(np.radians(degrees)[:, None] * [1, 0, 0], "ZYZ")
    for lorentz, style, label in (turns, "-", "SL(2,C)"), (SL2.lift(SL2.cover(turns)), ":", "4×4"):
        alpha, beta, gamma = wigner_angles(lorentz, momentum(1, [1, 0, 0]), helicity_frame).T
        right.plot(degrees, np.cos((alpha + gamma) / 2) * np.cos(beta / 2), style, label=label)
    right.set(xlabel="turn about z in degrees", ylabel="D₊₊ of spin ½", xticks=range(0, 721, 180))
    left.legend(frameon=False)
    right.legend(frameon=False, loc="center")
    with plt.rc_context({"svg.fonttype": "none"}):
        figure.savefig(path)


if __name__ == "__main__":
    particle = momentum(1, [0, 0, 1])
    boost = canonical_frame(momentum(2, [1, 0, 0]))
    for name, lorentz in ("boost", boost), ("boost and full turn", -boost):
        angles = wigner_angles(lorentz, particle, canonical_frame)
        print(f"{name}: {np.degrees(angles).round(3) + 0}")
    if len(sys.argv) > 1:
        plot(sys.argv[1])
