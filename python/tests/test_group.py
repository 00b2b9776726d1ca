"""One tester for every group: the axioms, and the property that defines each method.

A group is tested by being listed. The references are SciPy's matrix exponential of generators, and
of the table of the geometric product, which also knows the sign.
"""

import functools
import itertools
import pickle

import numpy as np
import pytest
from scipy.linalg import expm

import spinlift
from references import assert_close, squares
from spinlift import Group

METRICS = ["++", "+-", "+++", "---", "++0", "+++0", "+++-", "+---", "++--", "++00", "++++-"]
GROUPS = [
    *map(Group, [*METRICS, "+++-0", "++++++", "++++--"]),
    *(Group(metric, rigid=True) for metric in ("++0", "+++0", "0+++", "+0++", "+++-0", "+++++0")),
    *(Group(metric, form="compact") for metric in ("+++", "+---", "++--", "++++", "++++++")),
    *(Group(form="quaternion", order=x, rigid=y) for x in ("wxyz", "xyzw") for y in (False, True)),
    Group("+0++", form="quaternion", rigid=True),
    Group(form="dual-quaternion"),
    Group("0+++", form="dual-quaternion", order="xyzw", signed=True),
    Group(form="quaternion", signed=True),
    Group("+++-", signed=False),
    Group("+---", form="full", basis="dirac"),
    Group("+++", form="full", basis=spinlift.one_vectors("+++")[[1, 2, 0]]),
]


def blade_sign(a, b, metric):
    axes = range(len(metric))
    swaps = sum(a >> i & b >> j & 1 for i in axes for j in range(i))
    return (-1) ** swaps * np.prod([squares(metric)[i] for i in axes if a >> i & b >> i & 1])


@functools.cache
def left_products(metric):
    """For each plane, the matrix that multiplies a dense rotor by its blade."""
    even = [blade for blade in range(2 ** len(metric)) if blade.bit_count() % 2 == 0]
    planes = [blade for blade in even if blade.bit_count() == 2]
    table = np.zeros((len(planes), len(even), len(even)))
    for (k, plane), blade in itertools.product(enumerate(planes), even):
        table[k, (plane ^ blade) >> 1, blade >> 1] = blade_sign(plane, blade, metric)
    return table


class Tester:
    """Draws seeded input for a group, and knows what its tangents mean."""

    __test__ = False

    def __init__(self, group):
        self.group, self.rng, metric = group, np.random.default_rng(1), group.metric
        self.space = metric.replace("0", "") if group.rigid else metric
        self.planes = [(i, j) for j in range(len(metric)) for i in range(j)]
        self.rotors = Group(metric)

    def tangents(self, *shape, size=1.0):
        return self.rng.uniform(-size, size, (*shape, len(self.planes))) / len(self.space)

    def elements(self, *shape, size=1.0):
        return self.group.exp(self.tangents(*shape, size=size))

    def bivectors(self, t):
        if not self.group.order:
            return t
        null = self.group.metric.find("0")
        axes = [k for k in range(len(self.group.metric)) if k != null]
        matrix = np.zeros((*t.shape[:-1], 4, 4))
        for k in range(3):
            matrix[..., axes[k - 1], axes[k - 2]] = t[..., k - 3] / 2
            matrix[..., axes[k], null] = t[..., k] / 2 * self.group.rigid
        return np.stack([matrix[..., i, j] - matrix[..., j, i] for i, j in self.planes], -1)

    def rotor(self, *factors):
        """The product of the exponentials of tangents."""
        table = left_products(self.group.metric)
        matrices = [expm(np.tensordot(self.bivectors(t), table, 1)) for t in factors]
        return functools.reduce(np.matmul, matrices)[..., 0]

    def matrix(self, t):
        """The matrix or the square pose of exp(t)."""
        metric, upper = self.group.metric, np.zeros((*t.shape[:-1], *[len(self.group.metric)] * 2))
        upper[(..., *zip(*self.planes, strict=True))] = 2 * self.bivectors(t)
        skew = upper - upper.swapaxes(-1, -2)
        if not self.group.rigid:
            return expm(skew * squares(metric))
        order = np.argsort([sign == "0" for sign in metric], kind="stable")
        generator = skew[..., order, :][..., order] * np.r_[squares(self.space), 1]
        generator[..., -1, :] = 0
        return expm(generator)

    def as_rotors(self, x):
        return self.group.convert(x, self.rotors)

    def negated(self, x):
        return self.rotors.convert(-self.as_rotors(x), self.group)

    def minus(self, a, b):
        return self.group.log(self.group.multiply(self.group.inverse(a), b))

    def plus(self, x, t):
        return self.group.multiply(x, self.group.exp(t))

    def calls(self):
        """Every method that works item by item, with operands of five items."""
        group, (a, b) = self.group, self.elements(2, 5)
        axis = np.eye(len(self.space))[0]
        vectors = axis + self.rng.uniform(-0.2, 0.2, (2, 5, len(self.space)))
        yield from [
            (group.multiply, a, b),
            (group.inverse, a),
            (group.exp, self.tangents(5)),
            (group.log, a),
            (group.interpolate, a, b, self.rng.uniform(0, 1, 5)),
            (group.normalize, a),
            (group.lift, group.cover(a)),
            (group.cover, a),
            (functools.partial(group.convert, group=self.rotors), a),
            (group.apply, a, vectors[0]),
            (group.between, *vectors),
            (functools.partial(group.mean, axis=1), self.elements(5, 3, size=0.3)),
        ]
        if self.space in ("+++", "---"):
            yield functools.partial(group.angles, axes="ZYX"), a
            yield functools.partial(group.from_angles, axes="zxz"), vectors[0]


@pytest.fixture(params=GROUPS, ids=lambda group: repr(group)[6:90])
def group(request):
    return request.param


@pytest.fixture
def tester(group):
    return Tester(group)


def test_the_axioms(group, tester):
    (a, b, c), one = tester.elements(3, 4), group.identity
    assert_close(group.multiply(group.multiply(a, b), c), group.multiply(a, group.multiply(b, c)))
    assert_close([group.multiply(one, a), group.multiply(a, one)], [a, a])
    assert_close(group.multiply(group.inverse(a), a), [one] * 4)
    assert_close(group.multiply(a, group.inverse(a)), [one] * 4)


def test_exp_and_products_have_the_rotors_sign(group, tester):
    s, t = tester.tangents(3, 1, size=4), tester.tangents(4, size=4)
    product = tester.as_rotors(group.multiply(group.exp(s), group.exp(t)))
    assert_close(product, tester.rotor(s, t), 1e-12 * abs(product).max() ** 2)


def test_convert_keeps_the_sign_both_ways(group, tester):
    t = tester.tangents(6)
    for sign in 1, -1:
        x = tester.rotors.convert(sign * tester.rotor(t), group)
        assert_close(group.convert(x, tester.rotors), sign * tester.rotor(t))


@pytest.mark.parametrize("size", [0, 1e-200, 1e-9, 1])
def test_log_undoes_exp(group, tester, size):
    t = tester.tangents(6, size=size)
    # The entries of a spin matrix mix 1 with the small terms.
    floor = 1e-15 * (group.form in ("compact", "full"))
    assert_close(group.log(group.exp(t)), t, 1e-13 * size + floor)


def test_only_a_signed_group_tells_the_two_signs_apart(group, tester):
    a, b = tester.elements(2, 4, size=0.4)
    opposite = tester.negated(b)
    if not group.signed:
        assert_close(group.log(opposite), group.log(b))
        assert_close(group.interpolate(a, opposite, 0.3), group.interpolate(a, b, 0.3))
        assert_close(group.mean([a, opposite]), group.mean([a, b]))
        for degree in 1, 3:
            paths = [group.resample([0, 1, 2], [a, x, a], 0.6, degree) for x in (opposite, b)]
            assert_close(*paths)
    else:
        # The negative of a boost or a translation may have no logarithm.
        logs, statuses = group.log(opposite, return_status=True)
        assert set(statuses) <= {0, spinlift.Status.NO_LOGARITHM}
        found = statuses == 0
        assert_close(group.exp(logs[found]), opposite[found], 1e-9)
        assert found.all() or len(set(group.metric)) > 1


def test_lift_cover_and_apply_agree_with_the_matrix(group, tester):
    t, v = tester.tangents(5, 1), tester.rng.normal(size=(3, len(tester.space)))
    x, matrices = group.exp(t), tester.matrix(t)
    assert_close(group.cover(x), matrices)
    # No matrix shows the plane of two null axes.
    assert_close(group.cover(group.lift(matrices)), matrices)
    assert "00" in group.metric or np.allclose(group.lift(matrices), x, 0, 1e-12)
    columns = np.c_[v, np.ones((3, int(group.rigid)))][..., None]
    assert_close(group.apply(x, v), (matrices @ columns)[..., : len(tester.space), 0])


def test_normalize_removes_a_scale(group, tester):
    x = tester.elements(4)
    scaled = 3 * x
    if group.form == "quaternion" and group.rigid:
        scaled[:, :3] = x[:, :3]
    assert_close(group.normalize(scaled), x)
    for method in group.inverse, group.log, group.mean, lambda y: group.convert(y, group):
        with pytest.raises(spinlift.Refusal, match="not a unit.*normalize"):
            method(scaled)


def test_interpolation_is_steady(group, tester):
    s, t, shares = tester.tangents(), tester.tangents(), np.array([-0.5, 0, 0.3, 1, 2])
    a = group.exp(s)
    found = group.interpolate(a, tester.plus(a, t), shares)
    assert_close(tester.as_rotors(found), tester.rotor(s, shares[:, None] * t))


def test_between_turns_one_direction_to_another_in_their_plane(group, tester):
    signs, n = squares(tester.space), len(tester.space)
    for axis in {tester.space.find("+"), tester.space.find("-")} - {-1}:
        a, b = tester.matrix(tester.tangents(2, 6))[..., :n, axis]
        x = group.between(2 * a, 3 * b)
        assert_close(group.apply(x, a), b)
        # What is orthogonal to both stays where it is.
        pair, v = np.stack([a, b], -1), tester.rng.normal(size=(6, n, 1))
        duals = pair.swapaxes(1, 2) * signs
        v = (v - np.linalg.pinv(duals) @ duals @ v)[..., 0]
        assert_close(group.apply(x, v), v, 1e-11)
        assert_close(group.between(a, a), [group.identity] * 6, 0)


@pytest.mark.parametrize("length", [1, 19, 140])
def test_accumulate_is_repeated_multiplication(group, tester, length):
    steps = tester.elements(2, length, size=0.1)
    expected = np.stack(list(itertools.accumulate(steps.swapaxes(0, 1), group.multiply)))
    assert_close(group.accumulate(steps.swapaxes(0, 1)), expected)
    assert_close(group.accumulate(steps, -1), expected.swapaxes(0, 1))


def test_a_mean_balances_the_weighted_differences(group, tester):
    weights, t = tester.rng.uniform(0, 1, (7, 2)), tester.tangents(7, 2, size=0.5)
    t -= (weights[..., None] * t).sum(0) / weights.sum(0)[:, None]
    centre = tester.elements(2)
    assert_close(group.mean(tester.plus(centre, t), weights), centre)


@pytest.mark.parametrize("degree", [1, 3])
@pytest.mark.parametrize("samples", [1, 2, 3, 6])
def test_a_steady_motion_is_resampled_exactly(group, tester, degree, samples):
    start, velocity = tester.elements(2), tester.tangents(2, size=0.3)
    times = np.cumsum(tester.rng.uniform(0.2, 1, samples))
    at = np.r_[times[-1], tester.rng.uniform(times[0], times[-1], 4), times[0]].reshape(2, 3)
    x, expected = (tester.plus(start, t[..., None, None] * velocity) for t in (times, at))
    assert_close(group.resample(times, x, at, degree), expected)


def test_a_cubic_path_is_local_and_has_a_continuous_velocity(group, tester):
    times, x, h = np.cumsum(tester.rng.uniform(0.5, 1, 6)), tester.elements(6, size=0.3), 1e-6
    assert_close(group.resample(times, x, times, 3), x)
    before, after = (group.resample(times, x, times[1:-1] + step, 3) for step in (-h, h))
    assert_close(tester.minus(before, x[1:-1]) / h, tester.minus(x[1:-1], after) / h, 1e-4)
    at = times[1:3].mean()
    assert_close(group.resample(times[:4], x[:4], at, 3), group.resample(times, x, at, 3), 0)


def test_euler_angles_are_three_turns_about_axes(group, tester):
    if tester.space not in ("+++", "---"):
        with pytest.raises(ValueError, match="three axes of one sign"):
            group.angles(group.identity, "ZYX")
        return
    angles, x = np.array([2.9, -1.2, 2.5]), group.identity
    for axis, angle in zip((2, 1, 0), angles, strict=True):
        u, v = np.eye(3)[axis - 2], np.eye(3)[axis - 1]
        x = group.multiply(x, group.between(u, np.cos(angle) * u + np.sin(angle) * v))
    assert_close(group.from_angles(angles, "ZYX"), x)
    assert_close(group.from_angles(angles[::-1], "xyz"), x)
    assert_close(group.angles(x, "ZYX"), angles)
    assert_close(group.angles(tester.negated(x), "ZYX"), angles - [0, 0, 2 * np.pi * group.signed])


def narrowed(x):
    return x.astype(np.complex64 if x.dtype.kind == "c" else np.float32)


def test_single_precision_is_kept_if_all_inputs_have_it(group, tester):
    times = np.arange(4.0)
    along = [group.accumulate, *(lambda x, k=k: group.resample(times, x, 1.5, k) for k in (1, 3))]
    for method, *operands in [*tester.calls(), *((f, tester.elements(4, size=0.3)) for f in along)]:
        expected, found = method(*operands), method(*map(narrowed, operands))
        assert found.dtype == narrowed(expected).dtype
        assert_close(found, expected, 2e-5)
        if len(operands) > 1:
            assert method(operands[0], *map(narrowed, operands[1:])).dtype == expected.dtype


def test_out_and_empty_arrays(group, tester):
    for method, *operands in [*tester.calls(), (group.accumulate, tester.elements(5))]:
        expected = method(*operands)
        out = np.zeros_like(expected, shape=(10, *expected.shape[1:]))[::-2]
        assert method(*operands, out=out) is out
        assert_close(out, expected, 0)
        assert method(*(x[:0] for x in operands)).shape == (0, *expected.shape[1:])


def test_a_bad_item_is_lost_alone(tester):
    for method, *operands in tester.calls():
        expected = method(*operands)
        for place in range(len(operands)):
            spoilt = [x.copy() for x in operands]
            spoilt[place].reshape(5, -1)[3, 0] = np.nan
            found, statuses = method(*spoilt, return_status=True)
            assert statuses.tolist() == [0, 0, 0, spinlift.Status.NOT_FINITE, 0]
            assert np.isnan(found[3]).all()
            assert_close(np.delete(found, 3, 0), np.delete(expected, 3, 0), 0)
            with pytest.raises(spinlift.Refusal, match="not finite") as caught:
                method(*spoilt)
            assert caught.value.index[0] == 3


def test_a_group_is_an_immutable_value(group, tester):
    t = tester.tangents()
    for copy in pickle.loads(pickle.dumps(group)), eval(repr(group)):
        assert copy == group and hash(copy) == hash(group) and GROUPS.count(copy) == 1
        assert_close(copy.exp(t), group.exp(t), 0)
    group.identity[...] = 7
    assert_close(group.log(group.identity), 0 * t, 0)
    with pytest.raises(AttributeError):
        group.signed = not group.signed
