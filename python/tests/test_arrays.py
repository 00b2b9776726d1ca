"""Shapes, strides, types, broadcasting and `out`: none may change a result."""

import tracemalloc
from fractions import Fraction

import dask.array as da
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, mutually_broadcastable_shapes
from scipy.spatial.transform import Rotation

import spinlift
from references import MIRROR, ROTATION, assert_close, rotations
from spinlift import _job

LEADING = array_shapes(min_dims=0, max_dims=3, min_side=0, max_side=4)
MATRICES = rotations(64).as_matrix()
QUATERNIONS = rotations(64).as_quat(canonical=True, scalar_first=True)


def stack(items, leading):
    return items[: int(np.prod(leading))].reshape(leading + items.shape[1:])


@st.composite
def rearranged(draw, array, dtype=None):
    """The same values with axes stored in any order, direction and spacing, maybe unaligned."""
    dtype = np.dtype(dtype or draw(st.sampled_from(["<f8", ">f8", np.longdouble])))
    order = draw(st.permutations(range(array.ndim)))
    steps = [draw(st.sampled_from([1, 1, -1, 2])) for _ in order]
    shape = [array.shape[axis] * abs(step) for axis, step in zip(order, steps, strict=True)]
    offset = draw(st.sampled_from([0, 1]))
    memory = np.zeros(int(np.prod(shape)) * dtype.itemsize + offset, np.uint8)
    view = memory[offset:].view(dtype).reshape(shape)[(*(slice(None, None, s) for s in steps), ...)]
    view = view.transpose(np.argsort(order))
    view[...] = array
    return view


def cut_into_pieces(patch, job, items):
    patch.setattr(job, "items_in_a_piece", items)
    patch.setattr(job, "quick", lambda *_: None)
    patch.setattr(job, "first_items", min(items, 2))
    patch.setattr(job, "native_items_in_a_piece", items)


@given(st.data(), LEADING, st.integers(1, 70))
def test_any_strides_in_and_out(data, leading, piece):
    matrices = data.draw(rearranged(stack(MATRICES, leading)))
    expected = stack(QUATERNIONS, leading)
    out = data.draw(rearranged(np.zeros_like(expected)))
    with pytest.MonkeyPatch.context() as patch:
        job = _job.job_for(("lift", "to_quaternion"), "+++", "quaternion")
        cut_into_pieces(patch, job, piece)
        patch.setattr(spinlift._lift, "cached_lift_job", lambda *_: job)
        assert_close(spinlift.lift(matrices, form="quaternion"), expected)
        result, status = spinlift.lift(matrices, form="quaternion", out=out, return_status=True)
    assert result is out
    assert_close(out, expected)
    assert_close(status, np.zeros(leading))


@given(st.data(), mutually_broadcastable_shapes(num_shapes=2, max_dims=3, min_side=0, max_side=4))
def test_leading_axes_broadcast(data, shapes):
    first, second = shapes.input_shapes
    rotors = data.draw(rearranged(stack(spinlift.from_quaternion(QUATERNIONS), first)))
    vectors = data.draw(rearranged(stack(MATRICES[:, 0], second)))
    expected = (stack(MATRICES, first) @ stack(MATRICES[:, 0], second)[..., None])[..., 0]
    with pytest.MonkeyPatch.context() as patch:
        cut_into_pieces(patch, _job.job_for(("apply",), "+++"), data.draw(st.integers(1, 70)))
        assert_close(spinlift.apply(rotors, vectors, "+++"), expected)


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, np.float16, np.float32, object])
def test_any_real_type(dtype):
    cycle = np.array([[0, 0, 1], [1, 0, 0], [0, 1, 0]], dtype)
    assert_close(spinlift.lift(cycle), [0.5, -0.5, 0.5, -0.5])


def test_lists_subclasses_and_empty_stacks():
    exact = [[Fraction(7, 25), Fraction(-24, 25)], [Fraction(24, 25), Fraction(7, 25)]]
    assert_close(spinlift.lift(exact), [0.8, -0.6])
    assert_close(spinlift.lift(np.ma.array(ROTATION)), [0.8, -0.6, 0, 0])
    assert spinlift.lift([], "+++-").shape == (0, 8)
    assert spinlift.lift(np.empty((2, 0, 4, 4)), "+++-", form="compact").shape == (2, 0, 2, 2)
    assert_close(spinlift.cover([[1, 0], [0, 1]], "+++-", form="compact"), np.eye(4))


def test_out_may_be_the_input_or_overlap_it():
    rotors = np.tile(2 * QUATERNIONS, (2000, 1))
    spinlift.normalize(rotors[:64], "+++", out=rotors[:64])
    assert_close(rotors[:64], QUATERNIONS)
    expected = spinlift.from_quaternion(rotors[:-1])
    spinlift.from_quaternion(rotors[:-1], out=rotors[1:])
    assert_close(rotors[1:], expected, 0)


def test_a_refused_item_survives_in_place():
    matrices = np.array([ROTATION, np.zeros((3, 3))])
    with pytest.raises(spinlift.Refusal):
        spinlift.nearest(matrices, "+++", out=matrices)
    assert_close(matrices, [ROTATION, np.zeros((3, 3))])


@pytest.mark.parametrize(("dtype", "most_bytes"), [(np.float64, 50_000), (np.float32, 8_000_000)])
def test_a_large_input_is_never_copied_whole(dtype, most_bytes):
    matrices = np.tile(MATRICES.astype(dtype), (6000, 1, 1))
    out = np.empty((len(matrices), 4))
    tracemalloc.start()
    spinlift.lift(matrices, "+++", out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < most_bytes
    assert_close(out[-64:], spinlift.from_quaternion(QUATERNIONS), 1e-6)


def test_the_index_of_a_refusal_counts_through_the_pieces():
    matrices = np.tile(ROTATION.astype(np.float32), (3, 50_000, 1, 1))
    matrices[1, 45_678] = matrices[2, 5] = MIRROR
    with pytest.raises(spinlift.Refusal) as caught:
        spinlift.lift(matrices)
    assert caught.value.index == (1, 45_678)


def test_dask_blocks_and_gufuncs():
    lazy = da.from_array(MATRICES, chunks=(10, 3, 3))
    blocks = lazy.map_blocks(
        spinlift.lift, form="quaternion", drop_axis=2, chunks=(lazy.chunks[0], 4), dtype=float
    )
    assert_close(blocks.compute(), QUATERNIONS)
    rotors = da.apply_gufunc(
        spinlift.lift, "(i,j)->(k)", lazy, output_sizes={"k": 4}, output_dtypes=float
    )
    images = da.apply_gufunc(
        spinlift.apply, "(k),(i)->(i)", rotors, np.ones(3), output_dtypes=float, metric="+++"
    )
    assert_close(images.compute(), Rotation.from_matrix(MATRICES).apply(np.ones(3)))
