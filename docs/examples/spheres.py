"""Intersects spheres with lines and with one another, in the null basis of the conformal model.

usage: python3 spheres.py [PICTURE]   The picture needs Matplotlib.
"""

import sys
from typing import Any

import numpy as np

from spinlift import Algebra, MultivectorArray

# After e1, e2 and e3 come the origin and infinity: null vectors whose inner product is -1.
gram = np.diag([1.0, 1, 1, 0, 0])
gram[3, 4] = gram[4, 3] = -1
space = Algebra.from_gram(gram)

CENTRES = np.array([[0.0, 0, 0], [1.5, 0.6, 0], [3.2, -1.1, 0]])
RADII = np.array([1.0, 0.9, 0.7])


def ends(pairs: MultivectorArray) -> tuple[Any, Any]:
    """Which point pairs are real, and the coordinates of the two points of each of those."""
    squares = (pairs | pairs)["1"]
    is_real = squares > 0
    pairs, roots = pairs[is_real][:, None], np.sqrt(squares[is_real])[:, None] * [1, -1]
    return is_real, ((pairs + roots) * (space.ni | pairs)).coordinates()


def draw(path: str, eye: Any, targets: Any, hits: Any, corners: Any) -> None:
    from matplotlib.figure import Figure
    from matplotlib.patches import Circle

    figure = Figure(figsize=(6, 3.4))
    axes = figure.add_axes((0, 0, 1, 1), aspect="equal", xlim=(-3.2, 4.4), ylim=(-2.2, 2.2))
    for centre, radius in zip(CENTRES, RADII, strict=True):
        axes.add_patch(Circle(centre[:2], radius, color="lightskyblue", alpha=0.5))
    for target in targets:
        axes.plot([eye[0], target[0]], [eye[1], target[1]], color="gray", linewidth=0.5)
    axes.plot(*hits.reshape(-1, 3).T[:2], "o", color="crimson", markersize=3)
    axes.plot(*corners.reshape(-1, 3).T[:2], "s", color="navy", markersize=5)
    axes.set_axis_off()
    figure.savefig(path, dpi=80)


def main() -> None:
    # A point p lies on the sphere s if p | s is zero, and on the line l if p ^ l is zero.
    spheres = space.point(CENTRES) - RADII**2 / 2 * space.ni
    eye, targets = [-3, 0, 0], np.linspace([4.4, -2.2, 0], [4.4, 2.2, 0], 15)
    lines = space.point(eye) ^ space.point(targets) ^ space.ni

    is_hit, hits = ends(spheres[:, None] | lines)
    which = is_hit.nonzero()[0]
    distances = np.linalg.norm(hits - CENTRES[which, None], axis=-1)
    print(f"the spheres are hit by {is_hit.sum(axis=1).tolist()} of {len(lines)} lines")
    print("each hit lies on its sphere:", np.allclose(distances, RADII[which, None], 0, 1e-12))

    # Two spheres meet in a circle, and that meets the plane z = 0, which is e3, in a point pair.
    do_meet, corners = ends((spheres[0] ^ spheres[1:] ^ space.e3).dual())
    print(f"the first sphere meets the others: {do_meet.tolist()}")
    print("it meets the second at", *(corners[0, :, :2].round(4).tolist()))
    if sys.argv[1:]:
        draw(sys.argv[1], eye, targets, hits, corners)


if __name__ == "__main__":
    main()
