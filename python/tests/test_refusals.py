"""Bad input: each error names its place and cause, and each remedy works when it is followed."""

import re
from pathlib import Path

import numpy as np
import pytest

import spinlift
from references import MIRROR, ROTATION, assert_close, boost, poses
from spinlift import Refusal, Status

POSE = poses(1).as_matrix()[0]
ONE = [1, 0, 0, 0]


def refusal_of(function, *arguments, **options):
    with pytest.raises(Refusal) as caught:
        function(*arguments, **options)
    return caught.value


def test_the_statuses_are_the_headers():
    header = (Path(__file__).parents[2] / "clifford/clifford.h").read_text()
    declared = re.findall(r"^    CLIFFORD_(\w+) = (\d+)", header, re.MULTILINE)
    assert declared == [(status.name, str(status.value)) for status in Status]


def test_a_refusal_names_the_item_the_cause_and_the_remedy():
    matrices = np.tile(ROTATION, (2, 3, 1, 1))
    matrices[1, 2, 0, 0] += 0.05
    refusal = refusal_of(spinlift.lift, matrices, "+++")
    assert isinstance(refusal, ValueError)
    assert (refusal.index, refusal.status) == ((1, 2), Status.NOT_IN_GROUP)
    assert 0.01 < refusal.defect < 0.1
    assert str(refusal) == f"item [1, 2]: {refusal.cause}; {refusal.remedy}"
    assert "spinlift.nearest" in refusal.remedy and "tolerance" in refusal.remedy
    assert spinlift.lift(spinlift.nearest(matrices, "+++"), "+++").shape == (2, 3, 4)
    assert spinlift.lift(matrices, "+++", tolerance=0.1).shape == (2, 3, 4)


@pytest.mark.parametrize("form", ["rotor", "quaternion", "compact", "full"])
def test_statuses_in_place_of_an_exception(form):
    matrices = [ROTATION, MIRROR, np.full((3, 3), np.nan), 2 * ROTATION, ROTATION]
    lifts, status = spinlift.lift(matrices, form=form, return_status=True)
    assert status.tolist() == [0, Status.REFLECTION, Status.NOT_FINITE, Status.NOT_IN_GROUP, 0]
    assert np.isnan(lifts[1:4]).all()
    back, status = spinlift.cover(lifts, "+++", form=form, return_status=True)
    assert status.tolist() == [0, *[Status.NOT_FINITE] * 3, 0]
    assert_close(back[::4], [ROTATION, ROTATION])


def test_each_step_of_a_chain_keeps_its_own_status():
    mirrored = POSE @ np.diag([1, 1, -1, 1])
    motors, status = spinlift.lift([mirrored, POSE.T, POSE], rigid=True, return_status=True)
    assert status.tolist() == [Status.REFLECTION, Status.NOT_IN_GROUP, 0]
    back, status = spinlift.cover(motors, "+++0", rigid=True, return_status=True)
    assert np.isnan(back[:2]).all()
    assert_close(back[2], POSE)


def moved_by(translation):
    pose = POSE.copy()
    pose[:3, 3] = translation
    return pose


@pytest.mark.parametrize(
    ("matrix", "metric", "remedy", "followed"),
    [
        (2.5 * ROTATION, "+++", "scaled by 2.5", lambda x: spinlift.lift(x / 2.5, "+++")),
        (
            ROTATION * [1, 2, 3],
            None,
            "1 to 3.*nearest",
            lambda x: spinlift.lift(spinlift.nearest(x, "+++")),
        ),
        (boost(1), None, r"fits the metric '\+\+\+-'", lambda x: spinlift.lift(x, "+++-")),
        (
            boost(1)[:, [1, 2, 0, 3]],
            "+---",
            r"fits the metric '\+\+\+-'",
            lambda x: spinlift.lift(x, "+++-"),
        ),
        (boost(0.002), None, r"fits the metric '\+\+\+-'", lambda x: spinlift.lift(x, "+++-")),
        (POSE, None, "pose, so pass rigid=True", lambda x: spinlift.lift(x, "+++0", rigid=True)),
        (moved_by([0.005, 0, 0]), None, "rigid=True", lambda x: spinlift.lift(x, rigid=True)),
        (moved_by([0.005, 0, 0]), "+++0", "rigid=True", lambda x: spinlift.lift(x, rigid=True)),
        (POSE.T, None, "swapaxes", lambda x: spinlift.lift(x.swapaxes(-1, -2), rigid=True)),
        (
            np.array([[1, -1], [1, 0]]),
            None,
            "gram=",
            lambda x: spinlift.lift(x, gram=[[2, -1], [-1, 2]]),
        ),
    ],
)
def test_each_diagnosis_has_a_remedy_that_works(matrix, metric, remedy, followed):
    stack = [np.eye(len(matrix)), matrix]
    refusal = refusal_of(spinlift.lift, stack, metric)
    assert (refusal.index, refusal.status) == ((1,), Status.NOT_IN_GROUP)
    assert re.search(remedy, refusal.remedy)
    assert np.isfinite(followed(matrix)).all()
    assert spinlift.lift(stack, metric, return_status=True)[1].tolist() == [0, Status.NOT_IN_GROUP]


def test_no_function_takes_a_slow_boost_or_a_short_translation_for_a_rotation():
    for form in ("rotor", "compact", "factors"):
        assert "fits" in refusal_of(spinlift.lift, boost(0.002), form=form).remedy
    for form in ("matrix", "rotor", "compact"):
        assert "fits" in refusal_of(spinlift.polar, boost(0.002), form=form).remedy
    assert "rigid=True" in refusal_of(spinlift.nearest, POSE, "+++0").remedy


def test_rounded_rotations_need_no_metric():
    rounded = poses(2000).rotation.as_matrix().round(3)
    assert_close(spinlift.lift(rounded), spinlift.lift(rounded, "+++"), 0)


def test_a_tum_row_is_neither_a_motor_nor_a_dual_quaternion():
    row = np.array([1700000000.5, 1, 2, 3, 0, 0, 0.6, 0.8])
    assert "TUM" in refusal_of(spinlift.cover, row, "+++0", rigid=True).remedy
    assert "TUM" in refusal_of(spinlift.cover, row, form="dual-quaternion").remedy
    pose = spinlift.cover(row[..., 1:], form="quaternion", rigid=True, order="xyzw")
    assert_close(pose[:3], np.column_stack([ROTATION, [1, 2, 3]]))


def test_doubtful_poses_get_a_warning():
    rows = [[1, 2, 3, 1, 0, 0, 0], [1, 0, 0, 0, 1, 2, 3]]
    with pytest.warns(RuntimeWarning, match=r"item \[1\].*translation comes first") as caught:
        spinlift.cover(rows, form="quaternion", rigid=True)
    assert caught[0].filename == __file__


def test_a_function_without_statuses_still_names_its_item():
    refusal = refusal_of(spinlift.multiply, ONE, [ONE, [1, 0, np.inf, 0]], "+++")
    assert str(refusal) == "item [1]: the second rotor is not finite: its entry [2] is inf"
    images, status = spinlift.apply(ONE, [[np.nan, 0, 0], [1, 2, 3]], "+++", return_status=True)
    assert status.tolist() == [Status.NOT_FINITE, 0]
    assert_close(images[1], [1, 2, 3])


@pytest.mark.parametrize(
    ("call", "status", "words"),
    [
        (lambda: spinlift.lift(MIRROR), Status.REFLECTION, "pin=True lifts"),
        (lambda: spinlift.lift(MIRROR, form="compact"), Status.REFLECTION, "with form='rotor'"),
        (lambda: spinlift.lift(-boost(1), (3, 1)), Status.TIME_REVERSED, "pin=True"),
        (lambda: spinlift.lift(POSE.T, rigid=True), Status.NOT_IN_GROUP, "last row.*swapaxes"),
        (lambda: spinlift.lift(np.eye(40)), Status.TOO_MANY_TERMS, "form='factors'"),
        (lambda: spinlift.lift(np.eye(3), "++0", form="full"), Status.WRONG_SIGNATURE, "null"),
        (lambda: spinlift.one_vectors("+++", "dirac"), Status.WRONG_SIGNATURE, "one time axis"),
        (lambda: spinlift.one_vectors("++", [np.eye(2)] * 2), Status.BAD_BASIS, "anticommute"),
        (lambda: spinlift.cover([0] * 4, form="quaternion"), Status.NOT_VERSOR, "is zero"),
        (
            lambda: spinlift.cover(2 * np.eye(2), "+++-", form="compact"),
            Status.NOT_IN_GROUP,
            "scaled",
        ),
        (lambda: spinlift.log([2, 0, 0, 0], "+++"), Status.NOT_VERSOR, "spinlift.normalize"),
        (lambda: spinlift.log([-1, 0], "+-"), Status.NO_LOGARITHM, "no real logarithm"),
        (lambda: spinlift.exp([1e4], "+-"), Status.OVERFLOW, "too large"),
        (lambda: spinlift.interpolate(ONE, ONE, np.nan, "+++"), Status.NOT_FINITE, "it is nan"),
        (lambda: spinlift.nearest(np.zeros((3, 3)), "+++"), Status.NOT_IN_GROUP, "singular"),
        (lambda: spinlift.polar(np.eye(3), "++0"), Status.WRONG_SIGNATURE, "not defined"),
    ],
)
def test_causes(call, status, words):
    refusal = refusal_of(call)
    assert refusal.status == status
    assert re.search(words, str(refusal))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: spinlift.lift(ROTATION, "+++-"), r"\(\.\.\., 4, 4\), but the array has \(3, 3\)"),
        (lambda: spinlift.lift(POSE[:3]), "rigid=True"),
        (lambda: spinlift.lift(POSE, "+++"), "rigid=True"),
        (lambda: spinlift.lift(POSE, "+++", rigid=True), "one null axis"),
        (lambda: spinlift.lift(np.ones((5, 9)), "+++"), r"reshape\(-1, 3, 3\)"),
        (lambda: spinlift.lift(1.0), r"\(\.\.\., n, n\)"),
        (lambda: spinlift.lift(np.empty((0, 0))), r"\(\.\.\., n, n\)"),
        (lambda: spinlift.lift(ROTATION, "3,0"), "a metric is"),
        (lambda: spinlift.lift(ROTATION, (4, -1)), "a metric is"),
        (lambda: spinlift.lift(ROTATION, form="euler"), "form is one of"),
        (lambda: spinlift.lift(ROTATION, order="xyzw"), "no effect"),
        (lambda: spinlift.lift(ROTATION, basis="weyl"), "no effect"),
        (lambda: spinlift.lift(ROTATION, form="quaternion", order="zyxw"), "'wxyz' or 'xyzw'"),
        (lambda: spinlift.lift(ROTATION, "++-", form="quaternion"), "needs the metric"),
        (lambda: spinlift.lift(ROTATION, form="compact", pin=True), "with pin=True, form is"),
        (lambda: spinlift.lift([ROTATION], form="factors"), "one matrix"),
        (lambda: spinlift.lift(ROTATION, tolerance=np.nan), "below 1"),
        (lambda: spinlift.lift(ROTATION, out=np.empty(5)), r"shape \(4,\)"),
        (lambda: spinlift.lift(ROTATION, out=np.broadcast_to(0.0, 4)), "read-only"),
        (lambda: spinlift.cover(ONE), "needs a metric"),
        (lambda: spinlift.cover(np.ones(8), "+++"), "pin=True"),
        (lambda: spinlift.apply([ONE] * 2, np.ones((3, 3)), "+++"), r"\(2,\) of the rotors"),
    ],
)
def test_wrong_calls(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: spinlift.lift(ROTATION + 0j), "array.real"),
        (lambda: spinlift.lift(ROTATION.astype(str)), "expected numbers"),
        (lambda: spinlift.lift(np.ma.masked_equal(ROTATION, 1)), "mask"),
        (lambda: spinlift.lift(ROTATION, 3), "a metric is"),
        (lambda: spinlift.lift(ROTATION, out=[0] * 4), "NumPy array"),
        (lambda: spinlift.lift(ROTATION, out=np.empty(4, int)), "cannot hold"),
        (lambda: spinlift.lift(ROTATION, form="compact", out=np.empty((2, 2))), "cannot hold"),
    ],
)
def test_wrong_types(call, words):
    with pytest.raises(TypeError, match=words):
        call()
