"""Test data and comparisons that use nothing of spinlift."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.linalg import expm
from scipy.spatial.transform import RigidTransform, Rotation

ROTATION = np.array([[0.28, -0.96, 0], [0.96, 0.28, 0], [0, 0, 1]])
MIRROR = np.diag([1.0, 1.0, -1.0])


def squares(metric):
    return np.array(["-0+".index(sign) - 1 for sign in metric], float)


def group_matrices(metric, count, seed=1):
    """Exponentials of random generators of SO+(p,q)."""
    n = len(metric)
    noise = np.random.default_rng(seed).normal(scale=0.4, size=(count, n, n))
    return expm((noise - noise.swapaxes(1, 2)) * squares(metric))


def rotations(count, seed=1):
    return Rotation.random(count, rng=seed)


def poses(count, seed=1):
    translations = np.random.default_rng(seed).normal(scale=10, size=(count, 3))
    return RigidTransform.from_components(translations, rotations(count, seed))


def boost(rapidity):
    """A boost along the first axis of (3, 1)."""
    matrix = np.eye(4)
    matrix[0, 0] = matrix[3, 3] = np.cosh(rapidity)
    matrix[0, 3] = matrix[3, 0] = np.sinh(rapidity)
    return matrix


def assert_close(actual, expected, within=1e-12):
    assert np.shape(actual) == np.shape(expected)
    assert_allclose(actual, expected, rtol=0, atol=within, equal_nan=False)
