"""Matrices that are scaled or far from the group, and spin matrices with a phase."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import unitary_group

import spinlift
from references import MIRROR, ROTATION, assert_close, boost, group_matrices, poses, squares
from spinlift import Group, Refusal, Status
from spinlift._batch import run
from spinlift._job import job_for

PAULI = np.array([np.eye(2), [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
SL2 = Group("+---", form="compact")
SE3 = Group(form="quaternion", rigid=True)


@pytest.fixture
def rng():
    return np.random.default_rng(11)


def mueller(jones):
    return np.einsum("iab,...bc,jcd,...ad->...ij", PAULI, jones, PAULI, jones.conj()).real / 2


def polarisers(rng, count, extinction):
    left, right = unitary_group.rvs(2, 2 * count, rng).reshape(2, count, 2, 2)
    return left @ np.diag([0.9, 0.9 * extinction**0.5]) @ right


def boosted(metric, count, rapidity):
    """Matrices with a boost of this rapidity in one plane, between two rotations."""
    signs, n = squares(metric), len(metric)
    turns = np.tile(np.eye(n), (2 * count, 1, 1))
    for axes in np.flatnonzero(signs > 0), np.flatnonzero(signs < 0):
        turns[:, axes[:, None], axes] = group_matrices("+" * len(axes), 2 * count)
    plane = np.eye(n)
    plane[np.ix_(*[[signs.argmax(), signs.argmin()]] * 2)] = boost(rapidity)[::3, ::3]
    return turns[:count] @ plane @ turns[count:]


def relative(got, right):
    return (abs(got - right).max((-2, -1)) / abs(right).max((-2, -1))).max()


@pytest.mark.parametrize("metric", ["+---", "++-", "+-+-", "++++-", "+-+-+++-+"])
@pytest.mark.parametrize("scale", [1e-200, 1e-6, 0.8, 0.999, 1.02, 7, 1e200])
def test_nearest_divides_a_scale_out(metric, scale):
    for rapidity in (0.7, 3, 8, 15)[: 3 if abs(scale - 1) < 0.1 else 4]:
        x = boosted(metric, 9, rapidity)
        assert relative(spinlift.nearest(scale * x, metric), x) < 1e-14 * np.cosh(rapidity)


def test_nearest_divides_a_scale_out_of_noisy_matrices_and_poses(rng):
    jones = polarisers(rng, 200, 1e-3)
    right = mueller(jones) / abs(np.linalg.det(jones))[:, None, None]
    measured = mueller(jones) + 1e-4 * rng.normal(size=right.shape)
    assert relative(spinlift.nearest(measured, "+---"), right) < 0.01
    pose = np.c_[boost(2), [1, 2, 3, 4]]
    assert_close(spinlift.nearest(pose * [0.5, 0.5, 0.5, 0.5, 1], "+++-0", rigid=True), pose)
    plain = boost(3)[::3, ::3]
    assert_close(spinlift.nearest(0.8 * plain, "+-"), plain, 1e-11)


@pytest.mark.parametrize("metric", ["+-", "++-", "+++-", "++--", "+-+-+++-+"])
def test_nearest_takes_no_rounding_for_a_scale(metric):
    for rapidity in np.linspace(0.3, 10, 12):
        x = boosted(metric, 20, rapidity)
        for rounded in x.astype("f").astype("d"), x.round(6), x.round(4), x.round(2):
            noise = abs(rounded - x).max()
            assert abs(spinlift.nearest(rounded, metric) - x).max() < 2 * len(metric) * noise


def test_a_rounded_rotation_beside_an_exact_boost_is_no_scale():
    x = boost(4)
    x[1:3, 1:3] = [[0.71, -0.71], [0.71, 0.71]]
    assert_close(spinlift.nearest(x, "+++-")[::3, ::3], x[::3, ::3])


@pytest.mark.parametrize("n", [1, 2, 3, 4, 8, 9])
def test_the_nearest_rotation_of_any_matrix(rng, n):
    matrices, group = rng.normal(size=(40, n, n)), Group("-" * n)
    matrices[1] *= 1e250
    matrices[2, 0] *= n == 1
    u, _, vt = np.linalg.svd(matrices)
    u[..., -1] *= np.linalg.det(u @ vt)[:, None]
    assert_close(group.cover(group.nearest(matrices)), u @ vt, 1e-11)
    assert_close(group.cover(group.nearest(np.zeros((n, n)))), np.eye(n))


def test_nearest_elsewhere_is_the_lift_of_the_function(rng):
    drifted = poses(5).as_matrix() + np.r_[1, 1, 1, 0][:, None] * rng.normal(0, 0.05, (5, 4, 4))
    right = spinlift.nearest(drifted, "+++0", rigid=True)
    assert_close(SE3.cover(SE3.nearest(drifted)), right)
    assert_close(SE3.cover(SE3.nearest(drifted[:, :3])), right)
    drifted = group_matrices("+---", 5) + rng.normal(0, 0.01, (5, 4, 4))
    assert_close(SL2.nearest(drifted), SL2.lift(spinlift.nearest(drifted, "+---")))
    with pytest.raises(Refusal, match="determinant|reflect"):
        SL2.nearest(np.diag([1, 1, 1, -1]))
    with pytest.raises(Refusal, match="singular"):
        SL2.nearest(np.zeros((4, 4)))


METRICS = ["+", "--", "+++", "+" * 9, "+-", "++-", "+++-", "+-++", "--+-", "++--", "++0", "0+-+0"]


@pytest.mark.parametrize("metric", METRICS)
def test_a_scale_is_found_within_its_bound(rng, metric):
    group, scales = Group(metric), 10 ** rng.uniform(-100, 100, 12)
    mixed = "+" in metric and "-" in metric and "0" not in metric
    for x in group_matrices(metric, 12), *([boosted(metric, 12, 9)] if mixed else []):
        element, found = group.lift(scales[:, None, None] * x, scale=True)
        bound = 16 * len(metric) * 2.0**-52 * abs(x).max() ** (2 if metric == "+-" else 1)
        assert abs(found / scales - 1).max() < bound
        assert relative(group.cover(element), x) < bound


@pytest.mark.parametrize("metric", METRICS[1:])
def test_noise_is_averaged_by_least_squares(rng, metric):
    group, n = Group(metric), len(metric)
    measured = 3 * group_matrices(metric, 6) + rng.normal(0, 3e-3, (6, n, n))
    element, scale = group.lift(measured, scale=True)
    x = group.cover(element)
    pull = x.swapaxes(1, 2) @ (measured - scale[:, None, None] * x)
    assert_close(np.trace(pull, axis1=1, axis2=2), np.zeros(6), 1e-11)
    assert_close(pull * squares(metric), (pull * squares(metric)).swapaxes(1, 2), 1e-11)


@pytest.mark.parametrize("extinction", [1, 1e-2, 1e-4, 1e-8, 0])
def test_a_mueller_matrix_gives_what_its_coherency_matrix_does(rng, extinction):
    measured = mueller(polarisers(rng, 100, extinction)) + 5e-4 * rng.normal(size=(100, 4, 4))
    coherency = np.einsum("kij,iab,jcd->kacbd", measured, PAULI, PAULI.conj()).reshape(-1, 4, 4)
    values, vectors = np.linalg.eigh(coherency / 2)
    usual = (vectors[..., -1] * np.sqrt(values[:, -1:])).reshape(-1, 2, 2)
    unit, scale = SL2.lift(measured, scale=True)
    assert_close(mueller(np.sqrt(scale)[:, None, None] * unit), mueller(usual), 1e-10)


def test_a_similarity_and_a_scaled_pose():
    right = poses(300).as_matrix()
    similar = right * [2.5, 2.5, 2.5, 1]
    for given in similar, similar[:, :3], 2.5 * right:
        element, scale = SE3.lift(given, scale=True)
        assert_close(SE3.cover(element), right)
        assert_close(scale, np.full(300, 2.5))
    similar[277, 3, 3] = 1.7
    assert np.flatnonzero(SE3.lift(similar, scale=True, return_status=True)[2]).tolist() == [277]
    with pytest.raises(Refusal, match=r"\[277\].*last row"):
        SE3.lift(similar, scale=True)


@pytest.mark.parametrize(
    ("metric", "matrix", "words"),
    [
        ("+---", np.diag([1, 0.5, 0.5, 0.5]), "no positive multiple"),
        ("+---", np.diag([1, 0, 0, 0]), "no positive multiple"),
        ("+---", mueller(np.diag([1, 0])), "singular"),
        ("+---", np.zeros((4, 4)), "singular"),
        ("+++-", -2 * boost(1), "reverses time"),
        ("+++-", 2 * boost(7) * [1, -1, 1, 1], "reflects"),
        ("+++", 2 * MIRROR, "reflects"),
        ("+++", ROTATION * [1, 2, 3], "no positive multiple"),
        ("++-", np.diag([1, 2, 3]), "no positive multiple"),
        ("++0", [[2, 0, 0], [0, 2, 0], [1e6, 0, 1]], "no positive multiple"),
    ],
)
def test_what_is_no_multiple_is_refused(metric, matrix, words):
    with pytest.raises(Refusal, match=words) as caught:
        Group(metric).lift([np.eye(len(metric)), matrix], scale=True)
    assert (caught.value.status, caught.value.index) == (Status.NOT_IN_GROUP, (1,))
    assert "scale=True" not in caught.value.remedy


def test_the_tolerance_precision_and_out_of_a_scaled_lift():
    depolarising, out = np.diag([1, 0.9, 0.9, 0.9]), np.empty((2, 2), complex)
    unit, scale = SL2.lift(depolarising, scale=True, tolerance=0.1, out=out)
    assert unit is out and abs(scale - 0.925) < 1e-15
    assert [x.dtype.char for x in SL2.lift(np.eye(4, dtype="f"), scale=True)] == ["F", "f"]


def test_the_remedy_for_a_scaled_matrix_names_scale(rng):
    noisy = mueller(polarisers(rng, 20, 1e-3)) + 5e-4 * rng.normal(size=(20, 4, 4))
    cases = [("+---", x) for x in noisy] + [("+++-", 0.9 * boost(1)), ("+++", 2 * ROTATION)]
    for metric, matrix in [*cases, ("+++0", 3 * group_matrices("+++0", 1)[0])]:
        for lift in Group(metric).lift, lambda x, metric=metric: spinlift.lift(x, metric):
            with pytest.raises(Refusal, match="scale=True"):
                lift(matrix)
    for pose in poses(1).as_matrix() * [2, 2, 2, 1], 2 * poses(1).as_matrix():
        with pytest.raises(Refusal, match=r"rigid=True.*scale=True"):
            spinlift.lift(pose, "+++0", rigid=True)
        with pytest.raises(Refusal, match=r"divide that out or pass scale=True$"):
            SE3.lift(pose)


COMPLEX_FORMS = [
    ("+++", "compact", None),
    ("+---", "compact", None),
    ("+---", "full", "dirac"),
    ("++", "full", "jordan-wigner"),
    ("++++++", "compact", None),
    ("++++--", "compact", None),
    ("++++++", "full", "jordan-wigner"),
    ("+++++++-", "compact", None),
    ("+" * 10, "compact", None),
]


@pytest.mark.parametrize(("metric", "form", "basis"), COMPLEX_FORMS)
def test_a_complex_factor_is_removed(rng, metric, form, basis):
    group = Group(metric, form=form, basis=basis)
    x = group.lift(group_matrices(metric, 8)) * rng.choice([-1, 1], (8, 1, 1))
    assert_close(group.normalize(x), x)
    factors = 10 ** rng.uniform(-90, 90, (8, 1, 1)) * np.exp(1j * rng.uniform(-1.5, 1.5, (8, 1, 1)))
    found = group.normalize(factors * x)
    if form == "compact" and len(metric) % 4 == 2:  # i is an element of these groups too.
        found = (
            found
            * np.round((x * found.conj()).sum((1, 2)) / (abs(x) ** 2).sum((1, 2)))[:, None, None]
        )
    assert_close(found, x, 1e-11)


def test_gates_and_jones_matrices(rng):
    su2, gates = Group("+++", form="compact"), [*PAULI, *unitary_group.rvs(2, 20, rng)]
    assert_close(su2.cover(su2.normalize(gates)), mueller(np.array(gates))[:, 1:, 1:])
    assert_close(su2.normalize(PAULI[1]), -1j * PAULI[1])
    jones = polarisers(rng, 20, 1e-6)
    assert_close(SL2.normalize(jones), jones / np.sqrt(np.linalg.det(jones))[:, None, None], 1e-10)
    assert SL2.normalize(jones.astype("F")).dtype == "F"
    assert_close(Group("++", form="compact").normalize([[3j]]), [[1j]])
    fast = SL2.lift(boosted("+---", 9, 20))
    assert relative(SL2.normalize(fast), fast) < 1e-7


@pytest.mark.parametrize(
    ("metric", "matrix", "words"),
    [
        ("+---", [[1, 2], [2, 4]], "singular"),
        ("+---", np.outer([0.6, 0.8j], [0.6, -0.8j]), "singular"),
        ("+++", np.zeros((2, 2)), "singular"),
        ("+++", np.diag([2, 1j]), "no multiple"),
        ("++++++", np.diag([2, 1, 1, 1j]), "no multiple"),
        ("+++", [[1, 0], [0, np.nan]], "not finite"),
    ],
)
def test_a_spin_matrix_that_is_no_multiple_is_refused(metric, matrix, words):
    with pytest.raises(Refusal, match=words):
        Group(metric, form="compact").normalize(matrix)


def stokes(x, y):
    cross = 2 * x.conj() * y
    return np.array([abs(x) ** 2 + abs(y) ** 2, abs(x) ** 2 - abs(y) ** 2, cross.real, cross.imag])


def test_a_jones_matrix_comes_back_from_stokes_vectors():
    jones_of = runpy.run_path(Path(__file__).parents[2] / "docs/examples/mueller_to_jones.py")[
        "jones_of"
    ]
    jones = np.array([[0.7, 0.2 - 0.1j], [0.3j, 0.4 + 0.2j]])
    probes = np.array([[1, 0, 1, 1], [0, 1, 1, 1j]])
    found = jones_of(stokes(*jones @ probes) @ np.linalg.inv(stokes(*probes)))
    assert_close(found * abs(found[0, 0]) / found[0, 0], jones)


@pytest.mark.parametrize("metric", ["+-+", "+++-", "+-+-+++-+"])
def test_the_derivatives_are_told_which_scale_nearest_divides_out(metric):
    scales, x = np.array([1, 0.8, 1, 7]), boosted(metric, 4, 2)
    moved, found = run(job_for(("clear_scale",), metric), (scales[:, None, None] * x,))
    assert_close(found, scales)
    assert_close(moved, x)
    assert (found[::2] == 1).all()
