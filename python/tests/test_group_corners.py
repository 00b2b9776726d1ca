"""Group at the corners of its methods, and its words for bad input."""

import itertools
import pickle

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from references import assert_close, boost, poses, rotations
from spinlift import Group, Refusal, Status

SO3 = Group(form="quaternion", order="xyzw")
SPIN3 = Group(form="quaternion", order="xyzw", signed=True)
SE3 = Group(form="quaternion", order="xyzw", rigid=True)
MOTORS, DUAL, LORENTZ = Group("+++0", rigid=True), Group(form="dual-quaternion"), Group("+++-")
YEAR_3000 = np.datetime64("3000-01-01")
ORDERS = [a + b + c for a, b, c in itertools.product("xyz", repeat=3) if a != b != c]


def refusal(call, status, index, words):
    with pytest.raises(Refusal, match=words) as caught:
        call()
    assert (caught.value.status, caught.value.index) == (status, index)


def about_z(angles):
    return SO3.exp(np.multiply.outer(angles, [0, 0, 1.0]))


def test_a_pickle_of_the_first_version_opens():
    stored = (
        b"c__builtin__\ngetattr\n(cspinlift\nGroup\nV_restore\ntR"
        b"(I1\nV+++0\nVquaternion\nVxyzw\nNI01\nI00\ntR."
    )
    assert pickle.loads(stored) == SE3


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (Group, "needs a metric"),
        (lambda: Group("+++", form="factors"), "Factors"),
        (lambda: Group("+++", order="xyzw"), "order is for quaternions"),
        (lambda: Group(form="quaternion", order="zyxw"), "order is 'wxyz'"),
        (lambda: Group("+++", rigid=True), "one null axis"),
        (lambda: Group("+++0", form="compact"), "without null axes"),
        (lambda: SO3.convert(SO3.identity, SE3), "different groups"),
        (lambda: LORENTZ.convert(LORENTZ.identity, Group("+---")), "different groups"),
        (lambda: SO3.lift(-np.eye(3)), "reflection.*in spinlift.lift, pin=True"),
        (lambda: SE3.exp([1, 2, 3]), r"twist has the shape \(..., 6\)"),
        (lambda: SE3.apply(SE3.identity, [1, 2, 3, 1]), r"point has the shape \(..., 3\)"),
        (lambda: SO3.angles(SO3.identity, "xYz"), "three of 'xyz'"),
        (lambda: SO3.from_angles([1, 2, 3], "xxy"), "none twice in a row"),
        (lambda: SO3.accumulate(SO3.identity), "leading axes"),
        (lambda: SO3.mean(np.zeros((0, 4))), "needs elements"),
        (lambda: SO3.mean(about_z([0, 1]), [1, 2, 3]), r"weights have the shape \(2,\)"),
        (lambda: SO3.resample([0, 1], about_z([0, 1]), 0, 2), "degree is 1 or 3"),
        (lambda: SO3.resample([0, 1, 2], about_z([0, 1]), 0), "one stamp for each"),
        (lambda: SO3.resample([YEAR_3000], about_z([0]), np.datetime64(0, "ns")), "past the range"),
        (lambda: SO3.accumulate(about_z([0, 1]), out=np.empty((3, 4))), "out must have the shape"),
    ],
)
def test_wrong_arguments(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("length", [1, 1e3])
def test_a_dual_quaternion_is_not_a_motor(length):
    x = SE3.exp([[0, 0, 0, 0, 0, 0], [length, -2 * length, length, 0.3, 1, -0.5]])
    dual, motors = SE3.convert(x, DUAL), SE3.convert(x, MOTORS)
    for call in (
        MOTORS.inverse,
        MOTORS.log,
        MOTORS.cover,
        MOTORS.mean,
        lambda y: MOTORS.apply(y, [1, 2, 3]),
        lambda y: MOTORS.angles(y, "ZYX"),
        lambda y: MOTORS.convert(y, SE3),
        lambda y: MOTORS.interpolate(motors, y, 0.5),
        lambda y: MOTORS.resample([0, 1], np.stack([motors, y]), 0.5),
    ):
        refusal(lambda f=call: f(dual), Status.NOT_VERSOR, (1,), "form='dual-quaternion'")
    refusal(lambda: DUAL.log(motors), Status.NOT_VERSOR, (1,), "it is a unit motor")


def test_what_is_not_an_element_is_named():
    misordered = np.roll(SE3.lift(poses(1).as_matrix()), 4)
    refusal(lambda: SE3.log(misordered), Status.NOT_VERSOR, (0,), "translation must come first")
    zero = [1, 2, 3, 0, 0, 0, 0]
    refusal(lambda: SE3.multiply(SE3.identity, zero), Status.NOT_VERSOR, (), "second quat.* zero")
    refusal(lambda: SO3.angles([0, 0, 0, 0], "xyz"), Status.NOT_VERSOR, (), "quaternion is zero")
    drifted = 1.05 * about_z(1)
    refusal(lambda: SO3.inverse(drifted), Status.NOT_VERSOR, (), "defect 0.05 is over .* 0.01")
    assert_close(SO3.inverse(drifted, tolerance=0.1), about_z(-1))
    assert_close(SO3.mean([drifted], tolerance=0.1), about_z(1))
    assert_close(SO3.resample([0], [drifted], 0, 3, tolerance=0.1), about_z(1))


@pytest.mark.parametrize("rapidity", [5, 20, 40, 100])
def test_a_large_boost_has_its_inverse(rapidity):
    x = LORENTZ.lift(boost(rapidity))
    assert_close(LORENTZ.inverse(x) / x[0], LORENTZ.lift(boost(-rapidity)) / x[0])


def test_a_fast_rotor_in_floats_is_not_spoilt_by_normalising():
    t = np.random.default_rng(1).normal(size=(50, 6)) * [0.1, 0.1, 0.1, 1, 1, 1]
    x = LORENTZ.exp(5 * t / np.linalg.norm(t, axis=1, keepdims=True)).astype(np.float32)
    assert_close(LORENTZ.inverse(x), x * [1, -1, -1, -1, -1, -1, -1, 1], 0)


def test_the_boost_from_rest():
    rapidities = np.array([0, 1e-9, 0.5, 5, 10])
    momenta = 0.14 * np.c_[np.sinh(rapidities), np.zeros((5, 2)), np.cosh(rapidities)]
    found = LORENTZ.cover(LORENTZ.between([0, 0, 0, 1], momenta))
    for matrix, rapidity in zip(found, rapidities, strict=True):
        assert_close(matrix, boost(rapidity), 1e-15 * np.cosh(rapidity) ** 3)


@pytest.mark.parametrize(
    ("metric", "a", "b"),
    [
        ("++", [1, 2], [-3, -6]),
        ("+++", [1e-300, 0, 0], [-1e300, 0, 0]),
        ("+++", [1, 2, 3], [-1, -2, -3 + 1e-14]),
        ("+++-", [5, 5, 5, 8], [-5, -5, -5, -8]),
        ("++--", [0.1, 0, 0, 1], [-0.1, 0, 0, -1]),
        ("+++0", [1, 0, 0, 2], [-1, 0, 0, 5]),
        ("+++0", [0, 1, 0, 2], [0, 1, 0, 1e6]),
        ("++++++", [1, 2, 3, 4, 5, 6], [-1, -2, -3, -4, -5, -6]),
    ],
)
def test_between_opposite_and_parallel_vectors(metric, a, b):
    group, a, b = Group(metric), np.array(a, float), np.array(b, float)
    image = group.apply(group.between(a, b), a / abs(a).max())
    assert_close(image / abs(image).max(), b / abs(b).max(), 1e-13)


@pytest.mark.parametrize(
    ("b", "status", "words"),
    [
        ([1, 0, 0, 0], Status.UNLIKE_VECTORS, "squares are negative and positive"),
        ([0, 0, 0, -1], Status.UNLIKE_VECTORS, "no motion in the plane"),
        ([0.5, 0, 0, -1], Status.UNLIKE_VECTORS, "no motion in the plane"),
        ([0.6, 0.8, 0, 1], Status.ZERO_DIVISOR, "second vector has a square of zero"),
        ([0, 0, 0, 0], Status.ZERO_DIVISOR, "second vector is zero"),
    ],
)
def test_between_refuses_unlike_vectors(b, status, words):
    rest = [0, 0, 0, 1]
    refusal(lambda: LORENTZ.between(rest, [rest, b]), status, (1,), words)


@pytest.mark.parametrize("axes", ORDERS + [order.upper() for order in ORDERS])
def test_euler_angles_are_scipys_and_survive_gimbal_lock(axes):
    r = rotations(20)
    assert_close(SO3.angles(5 * r.as_quat(), axes), r.as_euler(axes))
    ends = [0, np.pi] if axes[0] == axes[2] else [-np.pi / 2, np.pi / 2]
    near = [[0.3, end + gap, -2.9] for end in ends for gap in (0, 1e-15, -1e-12, 1e-8)]
    locked = Rotation.from_euler(axes, near).as_quat()
    assert_close(SPIN3.from_angles(near, axes), locked, 1e-15)
    assert_close(SO3.angles(locked, axes)[::4, 2], [0, 0], 0)
    for q in locked, -locked, r.as_quat(), np.eye(4), -np.eye(4):
        assert_close(SPIN3.from_angles(SPIN3.angles(q, axes), axes), q, 4e-15)


def test_tiny_euler_angles_keep_their_digits():
    angles = np.array([1e-20, -2e-20, 3e-20])
    assert_close(SO3.angles(SO3.from_angles(angles, "ZYX"), "ZYX"), angles, 1e-34)


@pytest.mark.parametrize("group", [SO3, SE3, MOTORS])
def test_a_long_running_product_is_the_same_however_it_is_cut(group):
    steps = group.exp(np.random.default_rng(1).normal(size=(9000, 2, 3 + 3 * group.rigid)))
    products = group.accumulate(steps)
    assert_close(group.multiply(products[:-1], steps[1:]), products[1:], 1e-11)
    assert_close(group.accumulate(steps[:300, 1]), products[:300, 1], 0)
    assert_close(group.accumulate(steps, out=steps), products, 0)


@pytest.mark.parametrize("length", [5, 9000])
def test_a_bad_step_spoils_only_the_products_after_it(length):
    steps = about_z(np.full((length, 2), 1e-3))
    expected = SO3.accumulate(steps)
    steps[-2, 1, 0], expected[-2:, 1] = np.inf, np.nan
    products, statuses = SO3.accumulate(steps, return_status=True)
    np.testing.assert_allclose(products, expected, atol=1e-12)
    assert_close(statuses, np.isnan(expected[..., 0]) * Status.NOT_FINITE)
    kept = steps.copy()
    refusal(lambda: SO3.accumulate(steps, out=steps), Status.NOT_FINITE, (length - 2, 1), "is inf")
    assert np.array_equal(steps, kept)


def test_a_running_product_that_overflows():
    steps = LORENTZ.lift([boost(300)] * 7)
    refusal(lambda: LORENTZ.accumulate(steps), Status.OVERFLOW, (4,), "too large")
    assert LORENTZ.accumulate(steps, return_status=True)[1].tolist() == [0] * 4 + [8] * 3


def test_a_mean_is_not_caught_by_an_outlier():
    x = about_z([0, *[np.pi - 0.1, 0.1 - np.pi] * 10])
    assert abs(SO3.log(SO3.mean(x))[2]) == pytest.approx(np.pi * 20 / 21)


@pytest.mark.parametrize(("group", "size"), [(SO3, 2), (SE3, [1e6] * 3 + [1] * 3), (LORENTZ, 0.9)])
def test_a_mean_of_elements_that_are_far_apart(group, size):
    t = np.random.default_rng(1).normal(size=(50, 20, len(group.log(group.identity)))) * size
    x = group.exp(t * [0.1, 0.1, 0.1, 1, 1, 1] if group is LORENTZ else t)
    pulls = group.log(group.multiply(group.inverse(group.mean(x)), x)).mean(0)
    assert_close(pulls / size, np.zeros_like(pulls), 1e-11)


def test_a_mean_that_does_not_exist():
    # The negative of a boost is the exponential of nothing in (1,1).
    plane = Group("+-")
    x = plane.exp([[[0.1], [0.2]], [[0.3], [0.4]]]) * [[[1], [1]], [[1], [-1]]]
    refusal(lambda: plane.mean(x), Status.NO_CONVERGENCE, (1,), "does not converge")
    assert_close(plane.mean(x, [1, 0]), x[0])


@pytest.mark.parametrize(
    ("weights", "status", "index", "words"),
    [
        ([[1, 1], [1, 1], [1, -2]], Status.NEGATIVE_WEIGHT, (2, 1), "negative: it is -2"),
        ([1, np.inf, 1], Status.NOT_FINITE, (1, 0), "weight is not finite"),
        ([[1, 0]], Status.UNDETERMINED, (1,), "all the weights are zero"),
    ],
)
def test_bad_weights(weights, status, index, words):
    x = about_z(np.ones((3, 2)))
    refusal(lambda: SO3.mean(x, weights), status, index, words)
    assert SO3.mean(x, weights, return_status=True)[1][index[-1]] == status


START = 1_700_000_000_123_456_789


@pytest.mark.parametrize(
    ("times", "at"),
    [
        ([START, START + 10], START + 3),
        (np.array([START, START + 10], np.uint64), START + 3),
        (np.array([START, START + 10], "M8[ns]"), np.datetime64(START + 3, "ns")),
        (np.array([0, 1], "m8[s]"), np.timedelta64(300, "ms")),
        ([2**60 - 3, 2**60 + 7], 2.0**60),
        ([2.0**60, 2.0**60 + 2560], 2**60 + 768),
        ([-(10**18) * 9, 10**18 * 9], -(10**17) * 36),
        ([0, 1], 0.3),
    ],
)
def test_stamps_keep_their_digits(times, at):
    assert_close(SO3.resample(times, about_z([0, 1]), at), about_z(0.3), 1e-15)


@pytest.mark.parametrize(
    ("times", "at", "status", "index", "words"),
    [
        ([0, 2, 2], 1, Status.NOT_INCREASING, (2,), r"times\[2\] is 2, after 2"),
        (np.float32([1e9, 1e9 + 1, 2e9]), 1, Status.NOT_INCREASING, (1,), "too few digits"),
        ([0, np.nan, 2], 1, Status.NOT_FINITE, (1,), r"times\[1\] is nan"),
        (np.array(["NaT", 1, 2], "m8[s]"), np.timedelta64(1), Status.NOT_FINITE, (0,), "NaT"),
        ([-1e308, 1e308, 1.1e308], 0, Status.OVERFLOW, (1,), "too far apart"),
        ([0, 1, 2], [[1, 2], [-1, 3]], Status.OUT_OF_RANGE, (1, 0), "-1 lies .* from 0 to 2"),
        ([START, START + 1, START + 2], START + 3, Status.OUT_OF_RANGE, (), str(START + 3)),
        ([0, 1, 2], [1, np.nan], Status.NOT_FINITE, (1,), "time is not finite"),
    ],
)
def test_bad_stamps(times, at, status, index, words):
    refusal(lambda: SO3.resample(times, about_z([0, 1, 2]), at), status, index, words)


@pytest.mark.parametrize(("degree", "spoilt"), [(1, [3, 4]), (3, [2, 3, 4, 5])])
def test_a_bad_sample_spoils_only_the_times_that_read_it(degree, spoilt):
    times, at = np.arange(8), np.arange(8) + 0.5
    x = about_z(0.1 * times)
    x[4] *= 2
    path, statuses = SO3.resample(times, x, at, degree, return_status=True)
    expected = [Status.NOT_VERSOR * (k in spoilt) for k in range(7)] + [Status.OUT_OF_RANGE]
    assert statuses.tolist() == expected and np.isnan(path[statuses != 0]).all()
    assert_close(
        SO3.resample(times, x, at[statuses == 0], degree), about_z(0.1 * at[statuses == 0])
    )
    words = r"it reads x\[4\], where the quaternion is not a unit"
    refusal(lambda: SO3.resample(times, x, at, degree), Status.NOT_VERSOR, (spoilt[0],), words)


def test_a_cubic_path_keeps_a_steady_acceleration_up_to_its_ends():
    times, at = np.array([0, 0.3, 1, 1.2, 2]), np.linspace(0, 2, 20_001)
    assert_close(SO3.resample(times, about_z(times**2 / 2), at, 3), about_z(at**2 / 2))


@pytest.mark.parametrize(
    ("metric", "form"),
    [("+---", "compact"), ("+---", "full"), ("+-+", "compact"), ("+-+++", "compact")],
)
def test_a_spin_matrix_too_narrow_for_its_boost_gets_a_warning(metric, form):
    group, planes = Group(metric, form=form), len(metric) * (len(metric) - 1) // 2
    turn = group.exp(np.full(planes, 0.1))
    x = group.multiply(group.exp(np.outer([1, 4, 7], np.eye(planes)[0])), turn)
    x = x.astype("F" if x.dtype.kind == "c" else "f")
    for call in group.normalize, group.cover, group.log:
        call(x[:2])
        with pytest.warns(RuntimeWarning, match=rf"item \[2\].*too large for {x.dtype}"):
            call(x, return_status=True)


@pytest.mark.filterwarnings("error")
def test_a_phase_is_not_taken_for_a_large_boost():
    gate = np.diag(np.complex64([1, 1j]))
    assert_close(Group("+---", form="compact").normalize(gate), gate / np.sqrt(1j), 1e-7)


@pytest.mark.parametrize(("metric", "basis"), [("+++", None), ("+---", None), ("+---", "dirac")])
def test_a_gate_is_sent_to_normalize(metric, basis):
    group = Group(metric, form="full" if basis else "compact", basis=basis)
    calls = group.log, group.cover, group.mean, lambda x: group.interpolate(x, x, 0.5)
    for call, phase in itertools.product(calls, [np.exp(0.7j), 1j]):
        with pytest.raises(Refusal, match=r"has a phase.*normalize"):
            call([phase * group.identity])


def test_a_refusal_states_its_defect_once_and_the_type_that_overflows():
    with pytest.raises(Refusal, match="reflection") as caught:
        SE3.lift(np.diag([1, 1, -1, 1]))
    assert str(caught.value).count("defect") <= 1
    with pytest.raises(Refusal, match="reflection") as caught:
        SE3.nearest(np.diag([3, 2, -1, 1]))
    assert str(caught.value).count("defect") == 1
    steep = np.float32([[0], [200]])
    refusal(lambda: Group("+-").exp(steep), Status.OVERFLOW, (1,), "too large for float32")


def test_the_mask_of_times_is_not_lost():
    times = np.arange(3).astype("M8[s]")
    masked, x = np.ma.masked_array(times, [0, 1, 0]), about_z([0, 1, 2])
    for stamps, at in (masked, times), (times, masked):
        with pytest.raises(TypeError, match="mask"):
            SO3.resample(stamps, x, at)


def test_one_weight_for_all_pairs_keeps_single_precision():
    a = np.eye(3, dtype="f")
    assert SO3.fit(a, a, 2.0).element.dtype == "f"
    assert_close(SO3.fit(a, 2 * a, 1e100).residual / 1e50, np.sqrt(3))
    assert_close(SO3.fit(a, 2 * np.eye(3), 0.1).residual, np.sqrt(0.3))
