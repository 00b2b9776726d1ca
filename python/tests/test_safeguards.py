"""Input that would lose something unseen, and remedies that must not lead to a second error."""

import pickle
from types import SimpleNamespace

import numpy as np
import pytest

import spinlift
from references import assert_close
from spinlift import Algebra, Frame, Refusal, Status, _pieces

HEXAGONAL = np.array([[3, 0, 0], [-1.5, 1.5 * 3**0.5, 0], [0, 0, 5]])


def boost_rotor(rapidity):
    return np.array([np.cosh(rapidity / 2), 0, 0, 0, np.sinh(rapidity / 2), 0, 0, 0])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "call",
    [
        lambda rotors: spinlift.cover(rotors, "+++-"),
        lambda rotors: spinlift.apply(rotors, [0, 0, 0, 1], "+++-"),
        lambda rotors: spinlift.normalize(rotors, "+++-"),
        lambda rotors: spinlift.reverse(rotors, "+++-"),
        lambda rotors: spinlift.cover(rotors, gram=np.diag([1, 1, 1, -1])),
    ],
)
def test_a_narrow_type_that_loses_the_norm_gets_a_warning(call):
    rotors = np.array([boost_rotor(10), boost_rotor(20)])
    call(rotors), call(np.float32(rotors[0]))
    with pytest.warns(RuntimeWarning, match=r"item \[1\].*float32") as caught:
        call(np.float32(rotors))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(("seconds", "largest"), [(1, 1), (1 / 32, 8), (0, 40)])
def test_pieces_are_sized_by_the_clock(monkeypatch, seconds, largest):
    items, seen = np.arange(120).reshape(3, 4, 10), []
    clock = SimpleNamespace(perf_counter=lambda: seconds * sum(map(len, seen)))
    monkeypatch.setattr(_pieces, "time", clock)
    for index in _pieces.pieces(items.shape, 50, 1):
        seen.append(items[index].ravel())
    assert np.concatenate(seen).tolist() == list(range(120))
    assert max(map(len, seen)) == largest


def test_no_mask_is_lost():
    masked = np.ma.masked_array(np.eye(2), [[1, 0], [0, 0]])
    for matrices in ([masked], [(np.eye(2), masked)], list(masked)):
        with pytest.raises(TypeError, match="mask"):
            spinlift.lift(matrices)
    for function in (spinlift.normalize, spinlift.reverse):
        with pytest.raises(TypeError, match="mask"):
            function(np.eye(2), "++", out=masked)


def test_a_frame_of_space_serves_for_poses():
    pose = np.array([[1, -1, 0, 0.5], [1, 0, 0, 0], [0, 0, 1, 0.25], [0, 0, 0, 1]])
    frame, full = Frame(HEXAGONAL), Frame(HEXAGONAL, (3, 0, 1))
    motor = spinlift.lift(pose, frame=frame, rigid=True)
    assert_close(motor, spinlift.lift(pose, frame=full, rigid=True))
    assert_close(spinlift.cover(motor, frame=frame, rigid=True), pose)
    assert_close(frame.to_axes(pose, "pose"), full.to_axes(pose, "pose"))
    assert {frame} == {pickle.loads(pickle.dumps(frame))} != {full}


@pytest.mark.parametrize("metric", [None, "+-"])
def test_reciprocal_scales_may_be_a_boost(metric):
    with pytest.raises(Refusal, match="frame= or gram=; otherwise"):
        spinlift.lift(np.diag([2, 0.5]), metric)


def test_a_rounded_rotation_can_look_like_a_pose():
    matrix = [[0.28, -0.96, 0.001], [0.96, 0.28, 0], [0, 0, 1]]
    with pytest.warns(RuntimeWarning, match="if it is a rotation, pass the metric"):
        assert_close(spinlift.lift(matrix), [0.8, -0.6, 0, 0], 1e-3)
    larger = np.eye(4) + 0.001 * np.eye(4, k=3)
    with pytest.raises(Refusal, match=r"if it is a pose.*rotation, pass the metric '\+{4}'"):
        spinlift.lift(larger)
    with pytest.warns(RuntimeWarning, match="rigid=True"):
        assert_close(spinlift.lift(larger, "++++"), np.eye(8)[0], 1e-3)


def test_remedies_for_reflections_and_zero():
    mirror, gram = np.diag([1, -1]), [[2, 0], [0, 1]]
    with pytest.raises(Refusal, match=r"pin=True.*from_gram\(gram\)"):
        spinlift.lift(mirror, gram=gram)
    assert_close(spinlift.lift(mirror, frame=Frame.from_gram(gram), pin=True), [0, 0, 1, 0])
    with pytest.raises(Refusal, match="one pose in each call"):
        spinlift.lift([np.diag([1, 1, -1, 1])] * 2, rigid=True)
    with pytest.raises(Refusal, match="pin=True"):
        spinlift.lift(np.diag([1, 1, -1, 1]), "+++-", frame=np.eye(4))
    with pytest.raises(Refusal, match="the rotor is zero$"):
        spinlift.cover([0, 0, 0, 0], "+++")


def test_an_integer_exponent_is_never_rounded():
    for exponent in (2**53 + 1, np.int64(-(2**53) - 1), 10**400):
        with pytest.raises(Refusal, match="exponent"):
            Algebra(3).e12 ** exponent
    assert Algebra(3).scalar(-1) ** 2**60 == 1


def test_a_bad_fit_leaves_the_others():
    weights = [[1, 1, -1], [1, 1, 1]]
    found, status = spinlift.fit(np.eye(3), np.eye(3), weights=weights, return_status=True)
    assert status.tolist() == [Status.NEGATIVE_WEIGHT, 0]
    assert np.isnan(found.matrix[0]).all()
    assert_close(found.matrix[1], np.eye(3))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("metric", ["-+", "-++", "-+++", "-++++"])
@pytest.mark.parametrize("scale", [1e-30, 1e-3, 1, 1e25])
def test_a_lost_norm_is_found_at_any_place_and_scale(metric, scale):
    """Floats have the epsilon 1.2e-7, so 1% of the norm is lost where cosh t passes 84,000."""
    mild, steep = np.zeros((2, 2 ** (len(metric) - 1)))
    mild[:2], steep[:2] = (np.cosh(5.9), np.sinh(5.9)), (np.cosh(6.1), np.sinh(6.1))
    spinlift.reverse(np.float32([scale * mild] * 7), metric)
    for place in range(7):
        rotors = np.float32([scale * (steep if k == place else mild) for k in range(7)])
        with pytest.warns(RuntimeWarning, match=rf"item \[{place}\].*float32"):
            spinlift.multiply(mild, rotors, metric)
