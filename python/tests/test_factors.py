"""Factored rotors, and the pickled form of all objects."""

import copy
import pickle

import numpy as np
import pytest

import spinlift
from references import MIRROR, ROTATION, assert_close, group_matrices, poses
from spinlift import Algebra, Factor, Factors, Refusal, Status


def test_two_hundred_axes():
    matrix = np.linalg.qr(np.random.default_rng(6).normal(size=(200, 200)))[0]
    matrix[:, 0] *= np.sign(np.linalg.det(matrix))
    factors = spinlift.lift(matrix, form="factors")
    assert len(factors) == 200 * 199 // 2
    assert_close(factors.cover(), matrix)
    assert_close(
        factors.inverse().apply(matrix.T.reshape(2, 100, 200)), np.eye(200).reshape(2, 100, 200)
    )
    _, logarithms = factors.log_coefficients(["1"])
    assert_close(logarithms, [np.linalg.slogdet((np.eye(200) + matrix) / 2)[1] / 2], 1e-9)


def test_factors_agree_with_their_product():
    a, b = group_matrices("+++-", 2)
    first, second = (spinlift.lift(x, "+++-", form="factors") for x in (a, b))
    product = first.expand() * second.expand()
    assert_close((first * second).cover(), a @ b)
    assert_close((first * second).expand().to_rotor(), product.to_rotor())
    assert_close((first * second).coefficients(["1", "e41"]), [product["1"], -product["e14"]])
    assert_close(first.to_spin_matrix("compact"), first.expand().to_spin_matrix("compact"))
    assert_close(Factors(first.algebra, first).cover(), a)


def test_planes_angles_and_text():
    factors = Factors(Algebra("++-0"), [((1, 2), 0.5), ((1, 3), 0), ((2, 4), 2), ((1, 1), 0)])
    assert [factor.kind for factor in factors] == ["rotation", "boost", "shear", "reflection"]
    assert factors[-2] == Factor((2, 4), 2, "shear")
    assert repr(factors).splitlines()[::2] == [
        "4 factors in Algebra('++-0')",
        "  boost in (1, 3) by 0.0",
        "  reflection of axis 1",
    ]
    with pytest.raises(Refusal, match=r"item \[1\].*counted from 1"):
        Factors(Algebra(3), [((1, 2), 1), ((0, 1), 1)])


def test_poses_and_reflections():
    pose = poses(1).as_matrix()[0]
    assert_close(spinlift.lift(pose, form="factors", rigid=True).cover(rigid=True), pose)
    assert_close(spinlift.lift(MIRROR, form="factors", pin=True).cover(), MIRROR)


def test_saved_bytes_are_checked():
    factors = spinlift.lift(ROTATION, form="factors")
    data = factors.to_bytes()
    assert Factors.from_bytes(Algebra(3), data) == factors
    for damaged in (b"", data[:-1], data + b"x", data[:40] + b"?" + data[41:]):
        with pytest.raises(Refusal, match="damaged"):
            Factors.from_bytes(Algebra(3), damaged)
    with pytest.raises(Refusal, match="another metric"):
        Factors.from_bytes(Algebra(2, 1), data)


OBJECTS = [
    Algebra("+-0"),
    Algebra("+-0").parse("0.1 - 3*e23"),
    Factors(Algebra("+-0"), [((1, 3), 0.5)]),
]

#: OBJECTS as the first release pickled them. Users have such files, so this may never change.
VERSION_1 = """
80049513010000000000005d94288c086275696c74696e73948c07676574617474729493948c087370696e6c69667494
8c07416c67656272619493948c085f726573746f726594869452944b018c032b2d309486945294680368048c0b4d756c
7469766563746f729493946807869452944b01680368066807869452944b018c032b2d30948694529443200000000000
0000009a9999999999b93f060000000000000000000000000008c09487945294680368048c07466163746f7273949394
6807869452944b01680368066807869452944b018c032b2d3094869452944337895350494e0d0a1a0100000003000000
01000000000000002b2d30140d3f7b01000300000000000000f03f000000000000d03f1116ae569487945294652e
"""


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_objects_pickle(protocol):
    assert pickle.loads(pickle.dumps(OBJECTS, protocol)) == OBJECTS == copy.deepcopy(OBJECTS)


def test_stored_pickles_still_open():
    assert pickle.loads(bytes.fromhex(VERSION_1)) == OBJECTS


@pytest.mark.parametrize("value", OBJECTS)
def test_a_later_version_is_refused(value):
    restore, (version, *state) = value.__reduce__()
    with pytest.raises(ValueError, match="install a later spinlift"):
        restore(version + 1, *state)


def test_a_refusal_crosses_between_processes():
    with pytest.raises(Refusal) as caught:
        spinlift.lift([ROTATION, MIRROR])
    arrived = pickle.loads(pickle.dumps(caught.value))
    assert (str(arrived), arrived.index, arrived.status) == (
        str(caught.value),
        (1,),
        Status.REFLECTION,
    )
