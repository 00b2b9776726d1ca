"""Computing with stacks of rotors, against SciPy."""

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.spatial.transform import RigidTransform, Rotation, Slerp

import spinlift
from references import assert_close, group_matrices, poses, rotations, squares

METRICS = ["++", "+++", "+++-", "++--", "++++-", "++++++"]


def rotors_of(given):
    return spinlift.from_quaternion(given.as_quat(canonical=True), order="xyzw")


def test_exp_and_log_are_rotation_vectors():
    given = rotations(200)
    x, y, z = given.as_rotvec().T
    bivectors = np.stack([-z, y, -x], axis=1) / 2
    assert_close(spinlift.exp(bivectors, "+++"), rotors_of(given))
    assert_close(spinlift.log(rotors_of(given), "+++"), bivectors)


@pytest.mark.parametrize("metric", METRICS)
def test_exp_covers_the_matrix_exponential(metric):
    n = len(metric)
    j, i = np.tril_indices(n, -1)
    bivectors = np.random.default_rng(3).normal(scale=0.2, size=(9, len(i)))
    generators = np.zeros((9, n, n))
    generators[:, i, j], generators[:, j, i] = 2 * bivectors, -2 * bivectors
    rotors = spinlift.exp(bivectors, metric)
    assert_close(spinlift.cover(rotors, metric), expm(generators * squares(metric)))
    assert_close(spinlift.log(rotors, metric), bivectors)


@pytest.mark.parametrize("metric", METRICS)
def test_multiply_apply_and_reverse_follow_the_matrices(metric):
    a, b = group_matrices(metric, 4, seed=1)[:, None], group_matrices(metric, 5, seed=2)
    first, second = spinlift.lift(a, metric), spinlift.lift(b, metric)
    vectors = np.random.default_rng(4).normal(size=(5, len(metric)))
    assert_close(spinlift.cover(spinlift.multiply(first, second, metric), metric), a @ b, 1e-10)
    assert_close(spinlift.apply(first, vectors, metric), (a @ vectors[..., None])[..., 0], 1e-11)
    inverses = spinlift.cover(spinlift.reverse(second, metric), metric)
    assert_close(inverses, np.linalg.inv(b), 1e-10)


def test_the_shortest_interpolation_is_slerp():
    ends, times = Rotation.from_rotvec([[0.1, 0, 3], [0, 0.2, -3]]), np.linspace(0, 1, 7)
    a, b = rotors_of(ends)
    short = spinlift.interpolate(a, b, times, "+++", shortest=True)
    assert_close(spinlift.cover(short, "+++"), Slerp([0, 1], ends)(times).as_matrix())
    assert_close(short[-1], -b)
    assert_close(spinlift.interpolate(a, b, 1, "+++"), b)


def test_motors_interpolate_along_a_screw():
    start, end = poses(10, seed=1), poses(10, seed=2)
    a, b = (spinlift.lift(pose.as_matrix(), rigid=True) for pose in (start, end))
    between = spinlift.interpolate(a, b, 0.3, (3, 0, 1), shortest=True)
    step = RigidTransform.from_exp_coords(0.3 * (start.inv() * end).as_exp_coords())
    assert_close(spinlift.cover(between, (3, 0, 1), rigid=True), (start * step).as_matrix(), 1e-11)


def test_normalize_keeps_the_sign():
    rotors = rotors_of(rotations(10))
    assert_close(spinlift.normalize(-3 * rotors, "+++"), -rotors)


def test_one_axis_has_empty_bivectors():
    assert_close(spinlift.exp(np.empty((2, 0)), "+"), [[1], [1]])
    assert spinlift.log([[1], [1]], "+").shape == (2, 0)
