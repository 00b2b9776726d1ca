"""Fits of pairs: the least motion, heavy weights, scales and batches."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.linalg import expm, null_space
from scipy.optimize import least_squares
from scipy.spatial.transform import Rotation

import spinlift
from references import assert_close, group_matrices, rotations, squares
from spinlift import Group, Refusal, Status

open_answer = pytest.mark.filterwarnings("ignore:.*nearest the identity:RuntimeWarning")
SE3 = Group(form="quaternion", order="xyzw", rigid=True)


@pytest.fixture
def rng():
    return np.random.default_rng(7)


def pure_boost(metric, direction, rapidity):
    """The metric has one axis of time. Returns the boost, and the particle at rest."""
    signs = squares(metric)
    rest = (signs * signs.sum() < 0).astype(float)
    along = direction * (1 - rest) / np.linalg.norm(direction * (1 - rest))
    plane, swap = np.outer(along, along) + np.outer(rest, rest), np.outer(along, rest)
    boost = (np.cosh(rapidity) - 1) * plane + np.sinh(rapidity) * (swap + swap.T)
    return np.eye(len(metric)) + boost, rest


def generators(metric):
    """A basis of the Lie algebra. With a null axis it holds the shears."""
    n, signs = len(metric), squares(metric)
    units = [np.outer(np.eye(n)[i], np.eye(n)[j]) for i in range(n) for j in range(i)]
    return np.array([x for unit in units if (x := (unit - unit.T) * signs).any()])


def descend(basis, start, a, b, weights=1.0, scale=None):
    """SciPy's minimum near a start, among its products with the exponentials of a basis."""

    def matrix(t):
        size = 1 if scale is None else scale * np.exp(t[-1])
        return size * start @ expm(np.tensordot(t[:-1], basis, 1))

    def errors(t):
        return ((a @ matrix(t).T - b).T * np.sqrt(weights)).ravel()

    found = least_squares(
        errors, np.zeros(len(basis) + 1), "3-point", xtol=1e-14, ftol=1e-15, gtol=None
    )
    return matrix(found.x), np.linalg.norm(found.fun)


@open_answer
@pytest.mark.parametrize("metric", ["+++-", "+---", "+-+", "++++-"])
@pytest.mark.parametrize("rapidity", [0.5, 6, 10, 13])
def test_a_particle_comes_to_rest_and_leaves_it_by_a_pure_boost(rng, metric, rapidity):
    for mass in 0.139, 938.0:
        direction = rng.normal(size=len(metric))
        boost, rest = pure_boost(metric, direction, rapidity)
        back, moving, gamma = pure_boost(metric, -direction, rapidity)[0], boost @ rest, boost.max()
        bound = 1e-14 * np.cosh(rapidity) ** 2 * gamma
        assert_close(spinlift.fit(mass * moving, mass * rest, metric).matrix, back, bound)
        assert_close(spinlift.fit(mass * rest, mass * moving, metric).matrix, boost, bound)
        assert_close(spinlift.fit(moving, back @ moving, metric).matrix, back, 4 * bound)


@open_answer
def test_a_rest_frame_that_is_a_little_off_gets_no_rotation(rng):
    direction = rng.normal(size=4)
    (boost, rest), (back, _) = (pure_boost("+++-", direction, x) for x in (5.5, -5.5))
    moving, slow = boost @ rest, rest + [1e-3, -2e-3, 5e-4, 0]
    assert_close(spinlift.fit(moving, slow, "+++-").matrix / back.max(), back / back.max(), 0.01)
    assert_close(spinlift.fit(slow, moving, "+++-").matrix / back.max(), boost / back.max(), 0.01)


@open_answer
@pytest.mark.parametrize("rapidity", [1, 6, 11])
def test_no_twist_is_added_to_a_boost(rng, rapidity):
    direction = rng.normal(size=4)
    boost, rest = pure_boost("+++-", direction, rapidity)
    slower, back = (pure_boost("+++-", direction, x)[0] for x in (1, -rapidity))
    bound = 1e-13 * np.cosh(rapidity) ** 3
    assert_close(spinlift.fit(boost @ rest, slower @ rest, "+++-").matrix, slower @ back, bound)
    particle_and_spin = np.array([rest, np.append(rng.normal(size=3), 0)])
    found = spinlift.fit(particle_and_spin @ boost, particle_and_spin, "+++-")
    assert_close(found.matrix, back, bound)


@pytest.mark.parametrize("weight", [1e12, 1e18, 1e30, 1e300, np.inf])
@pytest.mark.parametrize("place", [0, 2, 4])
def test_a_heavy_pair_is_held_as_in_scipy(rng, weight, place):
    a, weights = rng.normal(size=(5, 3)), rng.uniform(0.5, 2, 5)
    b = rotations(1).apply(a) + 0.2 * rng.normal(size=(5, 3))
    weights[place] = np.inf
    turn, residual = Rotation.align_vectors(b, a, weights)
    weights[place] = weight
    found = spinlift.fit(a, b, weights=weights)
    assert_close(found.matrix, turn.as_matrix(), 1e-10)
    assert found.is_unique and (weight < np.inf or abs(found.residual - residual) < 1e-10)


@pytest.mark.parametrize("metric", ["++++", "+++-", "++--", "++0+", "+-+0+"])
@pytest.mark.parametrize("weights", [[1e20], [np.inf], [1e40, 1e40], [np.inf, 1e25], [1e60, 1e30]])
def test_light_pairs_use_the_freedom_that_heavy_ones_leave(rng, metric, weights):
    held, x = len(weights), group_matrices(metric, 1)[0]
    a = rng.normal(size=(held + 6, len(metric)))
    b = a @ x.T
    b[held:] += 0.05 * rng.normal(size=b[held:].shape)
    basis = generators(metric)
    free = np.tensordot(null_space((basis @ a[:held].T).reshape(len(basis), -1).T).T, basis, 1)
    order = rng.permutation(len(a))
    found = spinlift.fit(a[order], b[order], metric, weights=np.r_[weights, [1] * 6][order])
    assert found.is_unique
    assert_close(a[:held] @ found.matrix.T, b[:held], 1e-12)
    assert_close(found.matrix, descend(free, x, a[held:], b[held:])[0], 1e-7)


@pytest.mark.parametrize("weight", [1e9, 1e18, 1e40, np.inf])
@pytest.mark.parametrize("anchors", [1, 2])
def test_heavy_points_far_from_the_origin(rng, weight, anchors):
    near, turn = rng.normal(size=(6, 3)).round(3), rotations(1)[0]
    near[:2] = np.round(near[:2] * 8) / 8
    moved = turn.apply(near) + 0.1 * rng.normal(size=(6, 3)) * (np.arange(6) >= anchors)[:, None]
    a, b = near + [5e5, 5e6, 0], moved + [-4e6, 1e3, 7e5]
    weights = np.r_[[weight] * anchors, [1] * (6 - anchors)]
    right = Rotation.align_vectors(
        (moved - moved[0])[1:], (near - near[0])[1:], np.where(weights[1:] > 1, np.inf, 1)
    )[0]
    for order in slice(None), slice(None, None, -1):
        found = spinlift.fit(a[order], b[order], weights=weights[order], rigid=True)
        assert found.is_unique
        assert_close(found.matrix[:3, :3], right.as_matrix(), 2e-8)
        assert_close(found.matrix[:3] @ [*a[0], 1], b[0], 2e-8)


def test_weights_that_fall_smoothly_through_many_bands(rng):
    a, weights = rng.normal(size=(300, 3)), np.exp(-rng.permutation(300) * 2.0)
    b = rotations(1).apply(a) + 0.1 * rng.normal(size=a.shape)
    turn, residual = Rotation.align_vectors(b, a, weights)
    found = spinlift.fit(a, b, weights=weights)
    assert_close(found.matrix, turn.as_matrix())
    assert_close(found.residual, residual, 1e-10)


def test_infinite_weights_that_disagree_are_refused():
    a, b = np.eye(3), [[0, 1, 0], [1, 0.1, 0], [0, 0, 1]]
    for fit in lambda w: spinlift.fit(a, b, weights=w), lambda w: Group("+++").fit(a, b, w):
        with pytest.raises(Refusal, match="no motion holds them all"):
            fit([np.inf, np.inf, 1])
        assert fit([np.inf, 1, np.inf]).is_unique


@pytest.mark.parametrize(
    "metric", ["++", "---", "++++", "+" * 9, "+-", "+++-", "+-+-", "++0", "0+-+"]
)
@pytest.mark.parametrize("scale", [None, 1e-3, 40.0])
def test_a_batch_reaches_the_minimum_in_any_signature(rng, metric, scale):
    n, group, x = len(metric), Group(metric), group_matrices(metric, 2)
    a, weights = rng.normal(size=(2, 2 * n + 1, n)), rng.uniform(0.1, 1, 2 * n + 1)
    b = (scale or 1) * (a @ x.swapaxes(1, 2) + 0.05 * rng.normal(size=a.shape))
    found = group.fit(a, b, weights, scale is not None)
    assert found.is_unique.all() and (scale or (found.scale == 1).all())
    right, residual = descend(generators(metric), x[1], a[1], b[1], weights, scale)
    assert_close(found.scale[1] * group.cover(found.element[1]), right, 1e-6 * (scale or 1))
    assert_close(found.residual[1], residual, 1e-9 * residual)


@pytest.mark.parametrize("metric", ["++0", "0+++", "+-0++"])
def test_a_similarity_is_recovered(rng, metric):
    group, space = Group(metric, rigid=True), metric.replace("0", "")
    n, x = len(space), group_matrices(space, 9)
    a, shifts = rng.normal(size=(9, 7, n)) + 100, rng.normal(size=(9, 1, n))
    found = group.fit(a, 2.5 * a @ x.swapaxes(1, 2) + shifts, scale=True)
    assert_close(found.scale, np.full(9, 2.5))
    assert_close(group.cover(found.element)[:, :n, :n], x)
    assert_close(group.cover(found.element)[:, :n, n], shifts[:, 0], 1e-10)
    assert found.residual.max() < 1e-11


@pytest.mark.parametrize("size", [1e-150, 1e-5, 1e5, 1e150])
@pytest.mark.parametrize("metric", ["+++", "+++-"])
def test_a_scale_may_be_of_any_size(rng, metric, size):
    a, x, group = rng.normal(size=(6, len(metric))), group_matrices(metric, 1)[0], Group(metric)
    for pairs in 6, len(metric) - 1:
        found = group.fit(a[:pairs], size * a[:pairs] @ x.T, scale=True)
        assert_close(found.scale / size, 1.0)
        assert_close(group.cover(found.element), x)


@pytest.mark.parametrize("n", [2, 3, 5])
@pytest.mark.parametrize("width", [1, 0.1, 0.01, 1e-3, 1e-6])
def test_a_batch_keeps_its_bound_for_vectors_near_a_line(rng, n, width):
    group, x = Group("+" * n), group_matrices("+" * n, 50)
    a = (rng.normal(size=(50, 8, n)) * [1, *[width] * (n - 1)]) @ x[::-1]
    values = np.linalg.svd(a, compute_uv=False) ** 2
    bounds = (8 + 8 * n) * 2.0**-52 * values.sum(-1) / values[:, -2:].sum(-1)
    errors = abs(group.cover(group.fit(a, a @ x.swapaxes(1, 2)).element) - x).max((1, 2))
    assert (errors < np.minimum(bounds, 1e-10 + 1e-14 / width)).all()


def test_flat_mirrored_and_open_fits_in_one_batch(rng):
    a = rng.normal(size=(5, 6, 3))
    a[0, :, 2], a[2], a[3], a[4] = (
        0,
        np.outer(np.arange(6), [1, 2, 3]),
        5,
        [*np.eye(3), *-np.eye(3)],
    )
    b = a @ rotations(1)[0].as_matrix().T + 3
    b[[1, 4]] *= -1
    found = SE3.fit(a, b)
    assert found.is_unique.tolist() == [True, True, False, False, False]
    for k in 0, 1:
        turn, residual = Rotation.align_vectors(b[k] - b[k].mean(0), a[k] - a[k].mean(0))
        assert_close(SE3.cover(found.element[k])[:3, :3], turn.as_matrix())
        assert_close(found.residual[k], residual, 1e-7)
    assert_close(SE3.apply(found.element[2:4, None], a[2:4]), b[2:4])
    assert_close(SE3.fit(a[3], b[3], scale=True).scale, 1.0)


def test_a_photon_leaves_the_scale_open():
    found = Group("+-").fit([[1, 1]], [[3, 3]], scale=True)
    assert not found.is_unique and found.scale == 1 and found.residual < 1e-14


def test_forms_precision_and_out(rng):
    a = rng.normal(size=(4, 5, 4))
    b = a @ group_matrices("+---", 4).swapaxes(1, 2)
    rotors, spins = Group("+---"), Group("+---", form="compact")
    out = np.empty((4, 2, 2), complex)
    assert spins.fit(a, b, out=out).element is out
    assert_close(out, rotors.convert(rotors.fit(a, b).element, spins))
    single = SE3.fit(a[..., :3].astype("f"), b[..., :3].astype("f"))
    assert [x.dtype.char for x in single] == list("fff?")
    assert_array_equal(SE3.fit(a[0, :, :3], b[..., :3], 2.0).scale, np.ones(4))


@pytest.mark.parametrize(
    ("operand", "value", "status"),
    [
        (0, np.nan, Status.NOT_FINITE),
        (1, np.inf, Status.NOT_FINITE),
        (2, -1, Status.NEGATIVE_WEIGHT),
    ],
)
def test_a_bad_pair_is_refused_with_its_place(rng, operand, value, status):
    operands = [*rng.normal(size=(2, 20, 6, 3)), np.ones((20, 6))]
    operands[operand][13, 4] = value
    with pytest.raises(Refusal) as caught:
        SE3.fit(*operands)
    assert (caught.value.status, caught.value.index) == (status, (13, 4))
    found, statuses = SE3.fit(*operands, return_status=True)
    assert (
        np.flatnonzero(statuses).tolist() == np.flatnonzero(np.isnan(found.scale)).tolist() == [13]
    )
    assert not found.is_unique[13]
    with pytest.raises(ValueError, match=r"\(\.\.\., pairs, 3\)"):
        SE3.fit(np.ones((5, 4)), np.ones((5, 4)))
