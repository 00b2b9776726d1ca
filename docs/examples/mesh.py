"""Moves a mesh, and finds its area and its section by a plane, in the projective algebra (3,0,1).

usage: python3 mesh.py [PICTURE]   The picture needs Matplotlib.
"""

import sys
from typing import Any

import numpy as np

from spinlift import Algebra, Multivector, MultivectorArray

space = Algebra("0+++", first_axis=0)


def torus(around: int, across: int) -> tuple[MultivectorArray, Any]:
    """The points of a torus with the radii 2 and 0.7, and the three corners of each triangle."""
    turns = np.linspace(0, 2 * np.pi, around, endpoint=False)
    twists = np.linspace(0, 2 * np.pi, across, endpoint=False)
    # The join of two points is a line, and the exponential of a unit line turns about it.
    core = space.point([2, 0, 0]) & space.point([2, 1, 0])
    motors = (space.e12 * turns[:, None] / 2).exp() * (core * twists / 2).exp()
    points = motors.sandwich(space.point([2.7, 0, 0])).reshape(-1)
    a = np.arange(around * across).reshape(around, across)
    b, c, d = np.roll(a, 1, 0), np.roll(a, (1, 1), (0, 1)), np.roll(a, 1, 1)
    return points, np.array([[a, b, c], [a, c, d]]).swapaxes(0, 1).reshape(3, -1).T


def area(corners: MultivectorArray) -> float:
    """The join of three points is their plane, and its norm is twice their triangle's area."""
    return float((corners[:, 0] & corners[:, 1] & corners[:, 2]).norm().sum() / 2)


def section(corners: MultivectorArray, plane: Multivector) -> MultivectorArray:
    """The two ends of the segment in which the plane cuts each triangle that it meets."""
    is_above = (plane & corners)["1"] > 0
    following = [1, 2, 0]
    is_cut = is_above != is_above[:, following]
    edges = corners[is_cut] & corners[:, following][is_cut]
    ends: MultivectorArray = edges ^ plane
    return ends.normalize().reshape(-1, 2)


def draw(
    path: str, before: MultivectorArray, after: MultivectorArray, cut: MultivectorArray
) -> None:
    from matplotlib.figure import Figure
    from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection

    figure = Figure(figsize=(6, 3))
    axes = figure.add_axes((0, 0, 1, 1), projection="3d", computed_zorder=False)
    for mesh, colour in (before, "gainsboro"), (after, "lightskyblue"):
        style = {"facecolors": colour, "shade": True, "antialiased": False, "clip_on": False}
        axes.add_collection3d(Poly3DCollection(mesh.coordinates(), **style))
    axes.add_collection3d(Line3DCollection(cut.coordinates(), colors="crimson", clip_on=False))
    axes.set(xlim=(-3, 9), ylim=(-3, 3), zlim=(-3, 3))
    axes.set_box_aspect((2, 1, 1), zoom=2)
    axes.view_init(35, -80)
    axes.set_axis_off()
    figure.savefig(path, dpi=80)


def main() -> None:
    points, triangles = torus(120, 50)
    motor = (-3 * space.e01).exp() * (-0.2 * space.e23).exp()  # a tilt, and then 6 along x
    before, after = points[triangles], motor.sandwich(points)[triangles]
    print(f"{len(triangles)} triangles, centred on x = {after.sum().coordinates()[0]:.3f}")
    print(f"area {area(before):.2f} before and {area(after):.2f} after, of {5.6 * np.pi**2:.2f}")
    # This plane is 0.3 above the middle of the torus, and so cuts it in two circles.
    cut = section(after, motor.sandwich(space.e3 - 0.3 * space.e0))
    length = (cut[:, 0] & cut[:, 1]).norm().sum()
    print(f"a section of {len(cut)} segments, with a length of {length:.2f}, of {8 * np.pi:.2f}")
    if sys.argv[1:]:
        draw(sys.argv[1], before, after, cut)


if __name__ == "__main__":
    main()
