"""Lift and cover in every form, against SciPy and the defining equations."""

import numpy as np
import pytest
from scipy.linalg import polar as scipy_polar
from scipy.spatial.transform import Rotation

import spinlift
from references import MIRROR, ROTATION, assert_close, group_matrices, poses, rotations, squares

PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]], np.eye(2)])
METRICS = ["+", "++", "+-", "+++", "-+++", "++--", "++++-", "++++++", "+++++--"]


@pytest.mark.parametrize("order", ["wxyz", "xyzw"])
def test_quaternions_are_scipys(order):
    given = rotations(500)
    expected = given.as_quat(canonical=True, scalar_first=order == "wxyz")
    assert_close(spinlift.lift(given.as_matrix(), form="quaternion", order=order), expected)
    assert_close(spinlift.cover(3 * expected, form="quaternion", order=order), given.as_matrix())
    rotors = spinlift.lift(given.as_matrix())
    assert_close(spinlift.to_quaternion(rotors, order=order), expected)
    assert_close(spinlift.from_quaternion(expected, order=order), rotors)


@pytest.mark.parametrize("metric", [None, "+++", (3, 0), [3, 0, 0], spinlift.Algebra(3)])
def test_every_way_to_give_a_metric(metric):
    assert_close(spinlift.lift(ROTATION, metric), [0.8, -0.6, 0, 0])


@pytest.mark.parametrize("form", ["rotor", "compact", "full"])
@pytest.mark.parametrize("metric", METRICS)
def test_cover_undoes_lift(metric, form):
    matrices = group_matrices(metric, 11)
    lifts = spinlift.lift(matrices, metric, form=form)
    assert_close(spinlift.cover(lifts, metric, form=form), matrices, 1e-11)


def test_sl2c_acts_on_hermitian_matrices():
    matrices = group_matrices("+++-", 20)
    spins = spinlift.lift(matrices, "+++-", form="compact")
    assert spins.dtype == complex
    images = np.einsum("kab,jbc,kdc->kjad", spins, PAULI, spins.conj())
    assert_close(images, np.einsum("kij,iab->kjab", matrices, PAULI))


def test_quaternionic_matrices_end_in_an_axis_of_four():
    spins = spinlift.lift(group_matrices("++++-", 3), (4, 1), form="compact")
    assert (spins.shape, spins.dtype) == ((3, 2, 2, 4), float)


@pytest.mark.parametrize("name", ["dirac", "weyl", "majorana"])
def test_full_matrices_conjugate_the_one_vectors(name):
    matrix, gammas = group_matrices("+---", 1)[0], spinlift.one_vectors("+---", name)
    assert_close(gammas @ gammas, squares("+---")[:, None, None] * np.eye(4))
    for basis in (name, gammas):
        spin = spinlift.lift(matrix, "+---", form="full", basis=basis)
        assert_close(spin @ gammas @ np.linalg.inv(spin), np.einsum("ij,iab->jab", matrix, gammas))
        assert_close(spinlift.cover(spin, "+---", form="full", basis=basis), matrix)


def test_a_quaternionic_basis_of_ones_own():
    matrix, basis = group_matrices("++++", 1)[0], spinlift.one_vectors("++++")
    own = spinlift.lift(matrix, form="full", basis=basis)
    assert_close(own, spinlift.lift(matrix, form="full"))


def test_pin_lifts_reflections():
    versors = spinlift.lift([MIRROR, ROTATION], pin=True)
    assert_close(versors, [[0, 0, 0, 0, 1, 0, 0, 0], [0.8, 0, 0, -0.6, 0, 0, 0, 0]])
    assert_close(spinlift.cover(versors, "+++", pin=True), [MIRROR, ROTATION])
    full = spinlift.lift(MIRROR, form="full", pin=True)
    assert_close(spinlift.cover(full, "+++", form="full", pin=True), MIRROR)


@pytest.mark.parametrize("rows", [3, 4])
def test_motors_are_scipys_dual_quaternions(rows):
    given = poses(100)
    motors = spinlift.lift(given.as_matrix()[:, :rows], rigid=True)
    dual = given.as_dual_quat(scalar_first=True)
    w, x, y, z, dw, dx, dy, dz = (dual * np.sign(dual[:, :1])).T
    assert_close(motors, np.stack([w, -z, y, -x, dx, dy, dz, dw], axis=1))
    assert_close(spinlift.cover(motors, (3, 0, 1), rigid=True), given.as_matrix())


@pytest.mark.parametrize("order", ["wxyz", "xyzw"])
def test_pose_forms_are_scipys(order):
    given, first = poses(100), order == "wxyz"
    seven = np.hstack([given.translation, given.rotation.as_quat(True, scalar_first=first)])
    dual = given.as_dual_quat(scalar_first=first)
    dual *= np.sign(dual[:, [0 if first else 3]])
    for form, rows in [("quaternion", seven), ("dual-quaternion", dual)]:
        options = {"form": form, "order": order, "rigid": form == "quaternion"}
        assert_close(spinlift.lift(given.as_matrix(), **options), rows)
        assert_close(spinlift.cover(rows, **options), given.as_matrix())


def test_a_continuous_path_of_poses_keeps_its_translations():
    path = np.tile(np.eye(4), (9, 1, 1))
    path[:, :3, :3] = Rotation.from_rotvec(np.outer(range(9), [0, 0, np.pi / 4])).as_matrix()
    path[:, :3, 3] = 1, 2, 3
    seven = spinlift.lift(path, form="quaternion", rigid=True, continuous=True)
    assert_close(seven[-1], [1, 2, 3, -1, 0, 0, 0])
    for form in ("dual-quaternion", "rotor"):
        rows = spinlift.lift(path, form=form, rigid=True, continuous=True)
        assert_close(rows[-1], -rows[0])


def test_the_null_axis_may_come_first():
    given = poses(5).as_matrix()
    motors = spinlift.lift(given, "0+++", rigid=True)
    assert_close(spinlift.cover(motors, "0+++", rigid=True), given)


@pytest.mark.parametrize("form", ["rotor", "quaternion", "compact", "full"])
def test_a_full_rotation_ends_at_minus_one(form):
    path = Rotation.from_rotvec(np.linspace(0, 2 * np.pi, 60_000)[:, None] * [0, 0.6, 0.8])
    lifts = spinlift.lift(path.as_matrix(), form=form, continuous=True)
    assert_close(lifts[-1], -lifts[0])
    assert np.abs(np.diff(lifts, axis=0)).max() < 1e-4


def test_paths_along_any_axis():
    angles = np.linspace(0, 3, 30)[:, None] * [1, 2]
    smooth = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    jumping = smooth * np.sign(smooth[..., :1])
    assert_close(spinlift.make_continuous(jumping, "++", axis=0), smooth)
    swapped = spinlift.make_continuous(jumping.swapaxes(0, 1), "++", axis=-1)
    assert_close(swapped, smooth.swapaxes(0, 1))
    assert (jumping[..., 0] > 0).all()
    with pytest.raises(ValueError, match="say which runs along the paths"):
        spinlift.make_continuous(jumping, "++")


def test_a_path_passes_over_refused_items():
    path = Rotation.from_rotvec([[0, 0, 3], [0, 0, 0], [0, 0, 3.3]]).as_matrix()
    path[1] = MIRROR
    rotors, status = spinlift.lift(path, continuous=True, return_status=True)
    assert status.tolist() == [0, spinlift.Status.REFLECTION, 0]
    assert_close(rotors[2], [np.cos(1.65), -np.sin(1.65), 0, 0])


def test_nearest_is_the_orthogonal_factor():
    noise = np.random.default_rng(2).normal(scale=0.1, size=(20, 3, 4))
    drifted = poses(20).as_matrix()
    drifted[:, :3] += noise
    expected = drifted.copy()
    expected[:, :3, :3] = [scipy_polar(block)[0] for block in drifted[:, :3, :3]]
    assert_close(spinlift.nearest(drifted[:, :3, :3], "+++"), expected[:, :3, :3])
    assert_close(spinlift.nearest(drifted, "+++0", rigid=True), expected)
    assert_close(spinlift.nearest(drifted[:, :3], "+++0", rigid=True), expected[:, :3])


@pytest.mark.parametrize("form", ["matrix", "rotor", "compact", "full"])
def test_polar_is_scipys(form):
    matrices = group_matrices("+++-", 6)
    parts = spinlift.polar(matrices, "+++-", form=form)
    if form != "matrix":
        parts = [spinlift.cover(part, "+++-", form=form) for part in parts]
    assert_close(np.stack(parts, axis=1), [scipy_polar(matrix) for matrix in matrices])


def test_polar_of_a_spin_matrix():
    spin = np.array([[1, 2j], [0, 1]])
    *parts, status = spinlift.polar(spin, (3, 1), given="compact", return_status=True)
    assert_close(parts, scipy_polar(spin))
    assert status == 0


def test_random_matrices_are_in_the_group_and_repeatable():
    matrices, eta = spinlift.random("+++-", (2, 5), rapidity=2, rng=7), np.diag(squares("+++-"))
    assert_close(matrices.swapaxes(-1, -2) @ eta @ matrices, np.broadcast_to(eta, (2, 5, 4, 4)))
    assert_close(matrices[..., 3, 3], np.full((2, 5), np.cosh(2)))
    assert_close(matrices, spinlift.random("+++-", (2, 5), rapidity=2, rng=7), 0)
    assert np.abs(spinlift.random("+++", 4000, rng=1).mean(axis=0)).max() < 0.04
