"""Plots the error of float32 gradients against the angle: python_gradient_errors.py PICTURE.svg

The function is exp, from a rotation vector or a twist to the matrix that it generates, which every
library can give. Its exact derivative is SciPy's Frechet derivative of the matrix exponential, in
doubles. A point is the largest error of any entry of the Jacobian, over 32 random directions.
"""

import sys
from collections.abc import Callable
from typing import Any

import jax
import jaxlie
import matplotlib.pyplot as plt
import numpy as np
import pypose
import roma
import torch
from scipy.linalg import expm_frechet

from spinlift import Group

ANGLES = np.geomspace(1e-8, 3.1, 52)
DIRECTIONS = 32
SO3 = Group(form="quaternion", order="xyzw")
SE3 = Group(form="quaternion", order="xyzw", rigid=True)


def generator(tangent: Any) -> Any:
    matrix = np.zeros((4, 4))
    matrix[:3, :3] = np.cross(np.eye(3), tangent[-3:])
    if len(tangent) == 3:
        return matrix[:3, :3]
    matrix[:3, 3] = tangent[:3]
    return matrix


def exact_jacobian(tangent: Any) -> Any:
    changes = [expm_frechet(generator(tangent), generator(d))[1] for d in np.eye(len(tangent))]
    return np.stack(changes, -1)


def by_torch(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """The items do not depend on each other, so the Jacobian of their sum holds all of theirs."""
    jacobian = torch.autograd.functional.jacobian
    return lambda t: jacobian(lambda t: function(t).sum(0), torch.tensor(t)).movedim(2, 0).numpy()


def by_jax(group: Any) -> Any:
    return jax.jit(jax.vmap(jax.jacrev(lambda t: group.exp(t).as_matrix())))


CONTENDERS = {
    "SO(3)": {
        "spinlift": by_torch(lambda t: SO3.cover(SO3.exp(t))),
        "jaxlie": by_jax(jaxlie.SO3),
        "pypose": by_torch(lambda t: pypose.so3(t).Exp().matrix()),
        "roma": by_torch(roma.rotvec_to_rotmat),
    },
    "SE(3)": {
        "spinlift": by_torch(lambda t: SE3.cover(SE3.exp(t))),
        "jaxlie": by_jax(jaxlie.SE3),
        "pypose": by_torch(lambda t: pypose.se3(t).Exp().matrix()),
    },
}


def main() -> None:
    units = np.random.default_rng(1).normal(size=(2, len(ANGLES), DIRECTIONS, 3))
    units /= np.linalg.norm(units, axis=-1, keepdims=True)
    twists = np.concatenate([units[0], units[1] * ANGLES[:, None, None]], -1).astype(np.float32)
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "spinlift"})
    figure, panels = plt.subplots(1, 2, figsize=(8, 3.2), sharey=True, layout="constrained")
    print("\n| group | library | largest error | at the angle |\n|---|---|--:|--:|")
    for panel, length, (group, contenders) in zip(panels, (3, 6), CONTENDERS.items(), strict=True):
        tangents = twists[..., -length:].reshape(-1, length)
        exact = np.array([exact_jacobian(t) for t in tangents])
        for name, jacobian in contenders.items():
            errors = abs(np.asarray(jacobian(tangents)) - exact).reshape(len(ANGLES), -1).max(1)
            panel.loglog(ANGLES, errors, label=name, linewidth=2.5 if name == "spinlift" else 1.2)
            print(f"| {group} | {name} | {errors.max():.2g} | {ANGLES[errors.argmax()]:.2g} |")
        panel.set(title=f"exp of {group}", xlabel="angle in radians")
        panel.minorticks_off()
        panel.legend(frameon=False)
    panels[0].set_ylabel("error of the gradient in float32")
    figure.savefig(sys.argv[1], metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
