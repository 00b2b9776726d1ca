"""Warnings and errors that name their cause, with remedies that work when followed."""

import dask.array as da
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.transform import RigidTransform, Rotation

import spinlift
from references import assert_close


def turn(metric, degrees):
    """The rotor of a rotation in the last two axes that are positive."""
    j = metric.rindex("+")
    rotor, half = np.zeros(2 ** (len(metric) - 1)), np.radians(degrees) / 2
    rotor[[0, (3 << j - 1) >> 1]] = np.cos(half), np.sin(half)
    return rotor


def boost(rapidity):
    return np.array([np.cosh(rapidity / 2), 0, 0, 0, np.sinh(rapidity / 2), 0, 0, 0])


@pytest.mark.parametrize("metric", ["++", "+++", "0+++", "+++0", "+++-", "++++-", "++++++"])
def test_the_long_way_round_is_warned_of_unless_it_was_chosen(metric):
    a, b = turn(metric, 10), np.array([turn(metric, 10 + step) for step in (170, 180, 182)])
    with pytest.warns(RuntimeWarning, match=r"item \[1, 2\].*shortest=True") as caught:
        long = spinlift.interpolate(a, b, [[1], [0.5]], metric)
    assert caught[0].filename == __file__
    assert_close(long[1, 2], turn(metric, 101))
    assert_close(spinlift.interpolate(a, b, 0.5, metric, shortest=False), long[1])
    assert_close(spinlift.interpolate(a, b[2], 0.5, metric, shortest=True), turn(metric, -79))
    with pytest.warns(RuntimeWarning, match="long way"):
        spinlift.interpolate(a, b, 0.5, metric, out=b)


def test_a_long_translation_neither_hides_the_long_way_nor_makes_one():
    poses = RigidTransform.from_components(
        [[300, 0, 0], [-300, 5, 0]], Rotation.from_euler("z", [[179], [181]], degrees=True)
    )
    a, b = spinlift.lift(poses.as_matrix(), rigid=True)
    spinlift.interpolate(a, -b, 0.5, "+++0")
    with pytest.warns(RuntimeWarning, match="long way"):
        spinlift.interpolate(a, b, 0.5, "+++0")


def test_a_large_boost_has_no_long_way():
    fast = spinlift.multiply(boost(10), turn("+++-", 200), "+++-")
    spinlift.interpolate(turn("+++-", 0), fast, 0.5, "+++-")
    turned = spinlift.multiply(turn("+++-", 200), boost(1), "+++-")
    with pytest.warns(RuntimeWarning, match="long way"):
        spinlift.interpolate(boost(1), turned, 0.5, "+++-")


def test_a_refused_pair_has_no_long_way():
    _, status = spinlift.interpolate([1, 0], [-2, 0], 0.5, "++", return_status=True)
    assert status == spinlift.Status.NOT_VERSOR


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (Rotation.identity(), "SciPy's Rotation.*as_matrix"),
        (RigidTransform.identity(3), "SciPy's RigidTransform"),
        ([Rotation.identity()] * 2, r"entry \[0\].*SciPy's Rotation"),
        (pd.DataFrame([[1, 0, 0, None]], dtype="Float64"), r"entry \[0, 3\].*pandas.*NA"),
        (bytearray(4), "bytearray.*frombuffer"),
        ([1, 0, {}, 0], r"entry \[2\].*dict"),
    ],
)
def test_what_is_no_array_of_numbers_is_named(given, words):
    for call in (spinlift.lift, lambda x: spinlift.cover(x, "+++")):
        with pytest.raises(TypeError, match=words):
            call(given)


def test_bytes_are_no_signature():
    with pytest.raises(TypeError, match="decode"):
        spinlift.Algebra(bytearray(b"+++"))


def test_the_mask_of_a_dask_block_is_not_lost():
    masked = np.ma.masked_array([np.eye(3)] * 2, np.arange(18) == 10)
    blocks = da.from_array(masked, chunks=(1, 3, 3))
    for given in (blocks, [blocks[0], blocks[1]]):
        with pytest.raises(TypeError, match=r"mask.*dask\.array\.ma\.filled"):
            spinlift.lift(given)
    _, statuses = spinlift.lift(da.ma.filled(blocks, np.nan), return_status=True)
    assert statuses.tolist() == [0, spinlift.Status.NOT_FINITE]


@pytest.mark.parametrize("metric", ["+++0", "0+++"])
@pytest.mark.parametrize("order", ["wxyz", "xyzw"])
def test_a_dual_quaternion_is_not_sent_to_normalize(metric, order):
    pose = RigidTransform.from_exp_coords([0.9, -0.4, 0.6, 3, 1, -2]).as_matrix()
    row = spinlift.lift(pose, form="dual-quaternion", order=order)
    for call in (spinlift.log, lambda x, metric: spinlift.cover(x, metric, rigid=True)):
        with pytest.raises(spinlift.Refusal, match="Group.form='dual-quaternion'") as caught:
            call(row, metric)
        assert "normalize" not in str(caught.value)
    rows = spinlift.Group(form="dual-quaternion", order=order)
    motor = rows.convert(row, spinlift.Group(metric, rigid=True))
    assert_close(spinlift.cover(motor, metric, rigid=True), pose)
