"""Arrays of multivectors where users stray: floats, indefinite poses, and NumPy's habits."""

import re
import warnings

import numpy as np
import pytest

import spinlift
from references import assert_close
from spinlift import Algebra, Group, Refusal

SPACE, SPACETIME = Algebra("+++"), Algebra("+++-")


@pytest.mark.parametrize("metric", ["+++-0", "0+---", "-0+", "--0", "+0+"])
def test_a_pose_in_indefinite_space_is_that_of_one_motor(metric):
    algebra, n = Algebra(metric), len(metric)
    planes = np.random.default_rng(1).normal(size=(3, n * (n - 1) // 2)) / 2
    motors = algebra.array(planes, grades=2).exp()
    poses = motors.cover(rigid=True)
    assert_close(poses, [motor.cover(rigid=True) for motor in motors])
    squares = np.array([1 if sign == "+" else -1 for sign in metric.replace("0", "")])
    x = np.arange(1.0, n)
    moved = motors.sandwich(algebra.point(x * squares)).coordinates() * squares
    assert_close(moved, poses[:, :-1] @ np.append(x, 1))


def test_a_mirror_has_a_pose():
    mirrors = Algebra("+++0").array([[1, -2]], ["e1", "e4"])
    assert_close(mirrors.cover(rigid=True)[0], mirrors[0].cover(rigid=True))
    assert_close(mirrors.cover(rigid=True)[0] @ [0, 5, 6, 1], [4, 5, 6, 1])


def test_the_remedy_for_a_missing_blade_works():
    x = SPACE.array([[-1]], "1")
    with pytest.raises(Refusal) as caught:
        x.log()
    mended = eval(caught.value.remedy.partition("as in ")[2], {"x": x})
    assert_close(abs(mended.log().e12), [np.pi])


def test_a_sum_of_floats_keeps_its_digits():
    x = SPACE.array(np.broadcast_to(np.float32(0.1), (10**6, 1, 3)), grades=1)
    total = np.sum(x, axis=0)
    assert total.values.dtype == np.float32
    assert np.allclose(total.values, 1e5, rtol=1e-7)
    assert np.sum(x[:2]) == 2 * x[0, 0]


def test_one_boost_is_not_rounded_to_the_floats_beside_it():
    boost = (9 * SPACETIME.e14).exp()
    rest = SPACETIME.array(np.ones((1, 1), "f"), "e4")
    for moved in boost.sandwich(rest), boost * rest / boost:
        assert moved.values.dtype == np.float32
        assert np.allclose([moved.e1, moved.e4], [[-np.sinh(18)], [np.cosh(18)]], rtol=1e-6)
    t = np.array([0.5], "f")
    for half in boost**t, boost.interpolate(SPACETIME.scalar(1), t):
        assert half.values.dtype == np.float32
        assert np.allclose(half.e14, np.sinh(4.5), rtol=1e-6)


def test_floats_that_have_lost_a_norm_get_a_warning():
    boosts = SPACETIME.array(np.array([[1], [6.5]], "f"), "e14").exp()
    for call in boosts.cover, lambda: boosts.sandwich(SPACETIME.e1):
        with pytest.warns(RuntimeWarning, match=r"item \[1\]: the versor's boost is too large"):
            call()
    momenta = np.array([[0, 0, 0, 1], [0, 0, 3, 5], [0, 0, 1000, 1000.0005]], "f")
    for group in Group("+++-"), Group("0+++-", rigid=True):
        with pytest.warns(RuntimeWarning, match=r"item \[2\]: the vector's boost is too large"):
            group.between(momenta[0], momenta)
        with warnings.catch_warnings(action="error"):
            group.between(momenta[0], momenta[:2])
            group.between(momenta[0], momenta.astype(float))
            boosts[:1].cover()


def test_cover_takes_a_tolerance_and_apply_takes_out():
    x = SPACETIME.array([[1, 0], [1, 1e-3]], ["1", "e1234"])
    assert np.allclose(x.cover(tolerance=0.1), np.eye(4), atol=1e-5)
    with pytest.raises(Refusal, match=r"item \[1\].*over the tolerance 1e-06"):
        x.cover(tolerance=1e-6)
    mirrors, out = SPACE.array(np.eye(3), grades=1), np.ones((3, 3))
    assert mirrors.apply(out, out=out) is out
    assert_close(out, 1 - 2 * np.eye(3))
    with pytest.raises(ValueError, match=r"out must have the shape \(3, 3\)"):
        mirrors.apply(out, out=np.empty((2, 3, 3)))


def test_nested_lists_and_arrays_of_objects_are_stacked():
    x = SPACE.array([[SPACE.e1, 2], (SPACE.e12, SPACE.e3)])
    assert (x.shape, x[0, 1], x[1, 0]) == ((2, 2), 2, SPACE.e12)
    assert (SPACE.array(np.concatenate([x, x]))[2:] == x).all()
    assert SPACE.array(SPACE.e1)[()] == SPACE.e1
    for numbers in [1, 2], np.ones((2, 3)), [[1, 2]], 3.0, []:
        with pytest.raises(TypeError, match="numbers need their blades"):
            SPACE.array(numbers)


def test_mistakes_are_named():
    x = SPACE.array(np.ones((2, 3), "f"), grades=1)
    with pytest.raises(TypeError, match="a set has no order"):
        SPACE.array([1, 2], {"e1", "e3"})
    with pytest.raises(IndexError, match="1-dimensional, but 2 were indexed"):
        x[0, 1]
    with pytest.raises(TypeError, match=r"write into x\.values"):
        x[0] = SPACE.e1
    with pytest.raises(Refusal, match="too large for float32"):
        x * 1e30 * 1e30
    assert repr(x[:0]).endswith("# shape (0,)")
    for algebra in Algebra("0++"), Algebra("+++-"):
        direction = algebra.point([[1, 0]]) - algebra.point([[0, 1]])
        with pytest.raises(Refusal, match=r"item \[0\]: the point's weight is zero"):
            direction.coordinates()


@pytest.mark.parametrize(
    ("metric", "options"),
    [
        (None, {"form": "quaternion", "order": "xyzw"}),
        (None, {"form": "quaternion", "rigid": True}),
        (None, {"form": "dual-quaternion"}),
        ("+---", {"form": "compact"}),
        ("+---", {"form": "full", "basis": "weyl"}),
    ],
)
def test_the_remedy_for_a_scaled_matrix_keeps_the_form(metric, options):
    group = Group(metric, **options)
    element = group.exp(np.arange(6 if metric or group.rigid else 3) / 9)
    matrix = group.cover(element)
    matrix[: 3 if group.rigid else 4, : 3 if group.rigid else 4] *= 2
    with pytest.raises(Refusal) as caught:
        spinlift.lift(matrix, metric, **options)
    call = re.search(r"spinlift\.Group.*", caught.value.remedy)[0]
    assert_close(eval(call, {"spinlift": spinlift, "X": matrix})[0], element)


def test_a_whole_exponent_is_never_rounded():
    quarter = SPACE.array(np.float32([[0, 1]]), ["1", "e12"])
    for exponent in 2**24 + 1, float(2**24 + 1), np.int64(-(2**30) - 1):
        with pytest.raises(Refusal, match="float32 cannot hold the exponent"):
            quarter**exponent
    assert_close((quarter ** (2**24 + 2)).values, [[-1, 0]], 1e-6)
    assert_close((quarter ** np.array([2**24 + 1])).values, [[0, 1]], 1e-6)
    with pytest.raises(Refusal, match="a double cannot hold the exponent"):
        quarter ** np.array([2, 2**53 + 1])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "call",
    [
        lambda x: x.inverse(),
        lambda x: 1 / x,
        lambda x: x**-2,
        lambda x: x.sqrt(),
        lambda x: x.log(),
        lambda x: x.normalize(),
        lambda x: x[:1].interpolate(x, 0.5),
    ],
)
def test_whatever_divides_by_a_lost_norm_warns(call):
    halves = np.array([1, 6.5])
    x = SPACETIME.array(np.float32([np.cosh(halves), np.sinh(halves)]).T, ["1", "e14"])
    call(x[:1])
    with pytest.warns(RuntimeWarning, match=r"item \[1\].*too large for float32"):
        call(x)
