"""Frames, Gram matrices and fits, against NumPy's and SciPy's own computations."""

import pickle

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import spinlift
from references import assert_close, group_matrices, poses, rotations
from spinlift import Frame, Refusal, Status

HEXAGONAL = np.array([[3, 0, 0], [-1.5, 1.5 * 3**0.5, 0], [0, 0, 5]])
SIXFOLD = np.array([[1, -1, 0], [1, 0, 0], [0, 0, 1]])


def in_frame(matrices, vectors):
    return np.linalg.inv(vectors.T) @ matrices @ vectors.T


@pytest.mark.parametrize("form", ["rotor", "quaternion", "compact"])
@pytest.mark.parametrize("frame", [HEXAGONAL, Frame(HEXAGONAL)])
def test_rotors_stay_on_the_axes(frame, form):
    matrices = rotations(20).as_matrix()
    lifts = spinlift.lift(in_frame(matrices, HEXAGONAL), frame=frame, form=form)
    assert_close(lifts, spinlift.lift(matrices, form=form))
    assert_close(spinlift.cover(lifts, frame=frame, form=form), in_frame(matrices, HEXAGONAL))


def test_poses_in_a_frame():
    given, square = poses(5).as_matrix(), np.eye(4)
    square[:3, :3] = HEXAGONAL
    fractional = in_frame(given, square)
    motors = spinlift.lift(fractional, frame=HEXAGONAL, rigid=True)
    assert_close(motors, spinlift.lift(given, rigid=True))
    assert_close(spinlift.cover(motors, frame=HEXAGONAL, rigid=True), fractional)
    assert_close(Frame(HEXAGONAL, "+++0").to_axes(fractional, "pose"), given)


def test_improper_operations_of_a_crystal():
    with pytest.raises(Refusal, match="proper=True"):
        spinlift.lift(-SIXFOLD, frame=HEXAGONAL)
    lifts = spinlift.lift([SIXFOLD, -SIXFOLD], frame=HEXAGONAL, proper=True, form="quaternion")
    assert_close(lifts, [[3**0.5 / 2, 0, 0, 0.5]] * 2)
    with pytest.raises(Refusal, match="inner products of the frame"):
        spinlift.lift(SIXFOLD.T, frame=HEXAGONAL)
    with pytest.raises(Refusal, match="odd number"):
        spinlift.lift(np.eye(2), proper=True)


def test_a_boost_in_light_cone_coordinates():
    gram, matrix = [[0, 1], [1, 0]], np.diag([4, 0.25])
    frame, rotor = Frame.from_gram(gram), spinlift.lift(matrix, gram=gram)
    assert_close(rotor, [1.25, 0.75])
    assert_close(spinlift.cover(rotor, gram=gram), matrix)
    e1, e2, versor = frame.algebra.e1, frame.algebra.e2, frame.algebra.from_rotor(rotor)
    assert frame.product(e1, e2) == 1 + (e1 ^ e2)
    assert_close(frame.product(frame.product(versor, e1), ~versor).to_vector(), [4, 0])


def test_conversions_and_pickles():
    frame = pickle.loads(pickle.dumps(Frame(HEXAGONAL)))
    assert_close(frame.to_axes(np.eye(3), "vector"), HEXAGONAL)
    assert_close(frame.from_axes(HEXAGONAL, "vector"), np.eye(3))
    assert_close(frame.to_axes(frame.algebra.I)["e123"], np.linalg.det(HEXAGONAL))
    assert_close(frame.from_axes(frame.algebra.e3).to_vector(), [0, 0, 0.2])
    assert_close(frame.condition, np.linalg.cond(HEXAGONAL, 1), 1)
    again = pickle.loads(pickle.dumps(Frame.from_gram([[2]], rigid=True)))
    assert (again.metric, repr(again)) == ("+0", "Frame.from_gram(\n[[2.]], rigid=True)")


def test_bad_frames():
    with pytest.raises(Refusal, match="linearly dependent"):
        Frame([[1, 2], [2, 4]])
    with pytest.raises(Refusal, match=r"2.0 at \[0, 1\] but 3.0"):
        Frame.from_gram([[1, 2], [3, 1]])
    with pytest.raises(ValueError, match="a vector for each axis"):
        Frame(np.eye(2), "+++")
    with pytest.raises(ValueError, match="the frame has the metric"):
        spinlift.lift(np.eye(3), "++-", frame=Frame(HEXAGONAL))
    with pytest.raises(ValueError, match="different metrics"):
        Frame(HEXAGONAL).to_axes(spinlift.Algebra(2).e1)


def test_a_fit_is_scipys():
    rng = np.random.default_rng(8)
    before, weights = rng.normal(size=(100_000, 3)), rng.random(100_000)
    after = rotations(1)[0].apply(before) + rng.normal(scale=0.1, size=before.shape)
    best, residual = Rotation.align_vectors(after, before, weights)
    found = spinlift.fit(before, after, weights=weights)
    assert_close(found.matrix, best.as_matrix())
    assert_close(found.residual, residual, 1e-8)
    assert found.is_unique


def test_many_fits_in_one_call():
    before = np.random.default_rng(9).normal(size=(6, 4))
    lorentz, given = group_matrices("+++-", 3), poses(3).as_matrix()
    assert_close(
        spinlift.fit(before, before @ lorentz.swapaxes(1, 2), "+++-").matrix, lorentz, 1e-10
    )
    points = before[:, :3]
    moved = points @ given[:, :3, :3].swapaxes(1, 2) + given[:, None, :3, 3]
    assert_close(spinlift.fit(points, moved, rigid=True).matrix, given)


def test_one_pair_leaves_the_answer_open():
    with pytest.warns(RuntimeWarning, match="open"):
        found = spinlift.fit([1, 0, 0], [0, 1, 0])
    assert not found.is_unique
    assert_close(found.matrix, [[0, -1, 0], [1, 0, 0], [0, 0, 1]])


def test_a_bad_pair_is_named():
    with pytest.raises(Refusal) as caught:
        spinlift.fit(np.eye(3), np.eye(3), weights=[[1, 1, 1], [1, 1, -1]])
    assert (caught.value.index, caught.value.status) == ((1, 2), Status.NEGATIVE_WEIGHT)
    with pytest.raises(ValueError, match=r"\(\.\.\., pairs, 4\)"):
        spinlift.fit(np.eye(3), np.eye(3), "+++-")
