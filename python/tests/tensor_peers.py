"""What Group does with tensors beside differentiating them: types, refusals and missing
derivatives."""

import re
import subprocess
import sys
from pathlib import Path

import jax
import learn_lorentz
import numpy as np
import pytest
import torch

from spinlift import Group, Refusal, Status, _group

jax.config.update("jax_enable_x64", True)
jax.config.update("jax_disable_most_optimizations", True)  # which halves the time to compile
torch.set_num_threads(1)

SO3 = Group(form="quaternion", order="xyzw")
SE3 = Group(form="quaternion", order="xyzw", rigid=True)
SIGNED = Group(form="quaternion", order="xyzw", signed=True)
in_each_framework = pytest.mark.parametrize(
    "tensor", [torch.tensor, jax.numpy.asarray], ids=["torch", "jax"]
)


def gradient(function, x):
    if isinstance(x, torch.Tensor):
        return torch.func.grad(lambda x: function(x).sum())(x).numpy()
    return np.asarray(jax.jit(jax.grad(lambda x: function(x).sum()))(x))


def test_importing_spinlift_imports_neither_framework():
    code = "import sys, spinlift; sys.exit(len({'torch', 'jax'} & set(sys.modules)))"
    subprocess.run([sys.executable, "-c", code], check=True)


@in_each_framework
def test_results_have_the_kind_and_the_precision_of_the_inputs(tensor):
    def type_of(x):
        assert type(x) is type(tensor(0.0))
        return np.asarray(x).dtype

    single, double = (tensor(SO3.identity.astype(name)) for name in "fd")
    assert type_of(SO3.exp(tensor(np.ones(3, "e")))) == np.float32
    assert type_of(SO3.exp(tensor(np.ones(3, "i")))) == np.float64
    assert type_of(SO3.interpolate(single, [0, 0, 1, 0], 0.3)) == np.float32
    assert type_of(SO3.multiply(single, double)) == np.float64
    assert type_of(SO3.multiply(SO3.identity, b=single)) == np.float64
    assert type_of(SO3.resample([0.0, 1.0], tensor(np.eye(4, dtype="f")[:2]), 0.5)) == np.float32
    assert type_of(SO3.resample([0, 1], [[0, 0, 0, 1]] * 2, single[3])) == np.float64
    assert type_of(Group("+++", form="compact").exp(single[:3])) == np.complex64
    assert type_of(SO3.fit(single[1:], single[1:]).is_unique) == np.bool_


def test_a_tensor_reaches_the_kernel_without_a_copy(monkeypatch):
    x, seen, run = torch.zeros(5, 6)[::2, :3], [], _group.run

    def spy(job, operands, *rest):
        seen.append(operands[0].ctypes.data)
        return run(job, operands, *rest)

    monkeypatch.setattr(_group, "run", spy)
    SO3.exp(x)
    assert seen[-1] == x.data_ptr()


@in_each_framework
def test_a_refusal_has_its_place_unless_statuses_are_wanted(tensor):
    x = np.tile(SO3.identity, (2, 3, 1))
    x[1, 2] = np.nan
    methods = (
        SO3.log,
        SO3.accumulate,
        SO3.mean,
        lambda x, **more: SO3.resample([0, 1], x, [0.5], **more),
    )
    for method in methods:
        with pytest.raises(Refusal) as right:
            method(x)
        with pytest.raises(Refusal) as found:
            method(tensor(x))
        assert str(found.value) == str(right.value)
        for part, right in zip(
            *(method(y, return_status=True) for y in (tensor(x), x)), strict=True
        ):
            np.testing.assert_array_equal(np.asarray(part), right, strict=True)


def test_under_a_trace_a_refused_item_is_nan():
    x = np.array([SO3.identity, [0, 0, 0, 5]])
    compiled = torch.compile(SO3.log, fullgraph=True, backend="aot_eager")
    for found in (
        jax.jit(SO3.log)(x),
        torch.vmap(SO3.log)(torch.tensor(x)),
        compiled(torch.tensor(x)),
    ):
        np.testing.assert_array_equal(found, [[0] * 3, [np.nan] * 3])
    path, status = jax.jit(lambda times: SO3.resample(times, x, 0.5, return_status=True))(
        np.ones(2)
    )
    assert np.isnan(path).all() and status == Status.NOT_INCREASING


@in_each_framework
@pytest.mark.parametrize("precision", "fd")
def test_only_an_item_without_a_derivative_gets_nan(tensor, precision):
    turn = SO3.cover(SO3.exp([0.3, 0.4, 0.5]))
    line, axes = np.outer([1, 2, 3], [1, 2, 2]), tensor(np.array([turn, turn], precision))
    functions_and_items = [
        (SIGNED.log, [SO3.exp([0, 0, 6]), -SO3.identity]),
        (lambda x: SO3.angles(x, "ZYX"), SO3.from_angles([[1, 1.5, 2], [1, np.pi / 2, 2]], "ZYX")),
        (lambda b: SO3.between([1, 2, 3], b), [[-1, -2, -2.9], [-0.1, -0.2, -0.3]]),
        (SO3.nearest, turn @ [np.diag([3, 2, -1]), np.diag([3, 1, -1])] @ turn.T),
        (lambda a: SO3.fit(a, axes).element, [np.eye(3), line]),
    ]
    for function, items in functions_and_items:
        good, bad = gradient(function, tensor(np.array(items, precision)))
        assert np.isfinite(good).all() and np.isnan(bad).all()


@in_each_framework
def test_a_perfect_fit_has_no_slope_of_its_residual_but_one_of_its_element(tensor):
    axes = tensor(np.eye(3))
    assert np.isnan(gradient(lambda a: SO3.fit(a, axes).residual, axes)).all()
    assert np.isfinite(gradient(lambda a: SO3.fit(a, axes).element, axes)).all()


@in_each_framework
def test_mistakes_get_the_words_that_arrays_get(tensor):
    x = np.tile(SO3.identity, (3, 1))
    mistakes = [
        lambda x: SO3.log(x[:, :3]),
        lambda x: SO3.log(x * 1j),
        lambda x: SO3.multiply(x, x[:2]),
        lambda x: SE3.lift(x[:, :3]),
        lambda x: SO3.angles(x, "ZZX"),
        lambda x: SO3.convert(x, SE3),
        lambda x: SO3.convert(x, "quaternion"),
        lambda x: SO3.accumulate(x, 1),
        lambda x: SO3.mean(x, [1, 2]),
        lambda x: SO3.fit(x[:, :3], x[:2, :3]),
        lambda x: SO3.resample([0, 1], x, 0.5),
        lambda x: SO3.resample([0, 1, 2], x, 0.5, degree=2),
    ]
    for mistake in mistakes:
        with pytest.raises((TypeError, ValueError)) as right:
            mistake(x)
        with pytest.raises(right.type) as found:
            mistake(tensor(x))
        assert str(found.value) == str(right.value)
    with pytest.raises(TypeError, match="out is only for NumPy"):
        SO3.inverse(tensor(x), out=x)


def test_another_device_or_two_frameworks_are_refused():
    with pytest.raises(ValueError, match="computes on the CPU, and a tensor is on meta"):
        SO3.exp(torch.zeros(3, device="meta"))
    with pytest.raises(ValueError, match="computes on the CPU, not on cuda"):
        jax.jit(SO3.exp).trace(np.zeros(3)).lower(lowering_platforms=("cuda",))
    with pytest.raises(TypeError, match="both PyTorch tensors and JAX arrays"):
        SO3.multiply(torch.ones(4), jax.numpy.ones(4))


def test_stamps_keep_their_digits_beside_samples_in_single_precision():
    start, ends = 1700000000123456789, SO3.exp(np.array([[0, 0, 0], [0, 0, 1]], "f"))
    ticks = np.array([start, start + 10]), np.array(start + 3)
    with jax.enable_x64(False):
        turned = jax.jit(lambda x: SO3.log(SO3.resample(ticks[0], x, ticks[1])))(ends)
    assert turned[2] == pytest.approx(0.3, abs=1e-6)
    assert (
        SO3.log(SO3.resample(torch.tensor(ticks[0]), ends, torch.tensor(ticks[1])))[2]
        == turned[2].item()
    )
    seconds = torch.tensor(1.7e9 + 0.1, dtype=torch.float64)
    rate = gradient(lambda at: SO3.log(SO3.resample([1.7e9, 1.7e9 + 0.5], ends, at)), seconds)
    assert rate == pytest.approx(2, abs=1e-6)


@pytest.mark.parametrize("angle", [0, 1e-20, 1e-7, 1e-4, 3e-3])
def test_single_precision_is_right_near_the_identity(angle):
    """Going 1 forward while turning by a ends at (sin a / a, (1 - cos a) / a)."""
    twist = np.array([1, 0, 0, 0, 0, angle], "f")
    for module, x in (torch.func, torch.tensor(twist)), (jax, twist):
        assert module.jacrev(SE3.exp)(x)[1, 5] == pytest.approx(0.5 - angle**2 / 8, abs=1e-7)
        second = module.hessian(SE3.exp)(x)
        assert second[0, 5, 5] == pytest.approx(angle**2 / 10 - 1 / 3, abs=2e-7)


def test_forward_mode_in_pytorch_is_right_once_and_an_error_twice():
    t = torch.tensor([0.1, 0.2, 0.3], dtype=torch.float64, requires_grad=True)
    assert torch.autograd.gradcheck(
        lambda t: SO3.angles(SO3.exp(t), "xyz"), t, check_forward_ad=True, check_batched_grad=True
    )
    with pytest.raises(NotImplementedError, match="cannot nest forward mode"):
        torch.func.jacfwd(torch.func.jacfwd(SO3.exp))(t)


def test_autocast_does_not_reach_the_rules():
    with torch.autocast("cpu"):
        found = gradient(lambda t: SO3.log(SO3.exp(t)), torch.full((3,), 0.7))
    np.testing.assert_allclose(found, 1, atol=1e-6)


def test_jax_works_without_its_experimental_callback(monkeypatch):
    monkeypatch.setitem(sys.modules, "jax.experimental.buffer_callback", None)
    np.testing.assert_allclose(gradient(lambda t: SO3.log(SO3.exp(t)), np.full(3, 0.7)), 1)


def test_the_recipe_learns_a_lorentz_transformation():
    learned, by_least_squares = learn_lorentz.main()
    assert learned < 0.002 and by_least_squares > 10 * learned


def test_the_example_of_the_manual():
    page = (Path(__file__).parents[2] / "docs/derivatives.md").read_text()
    (example,) = re.findall(r"```py\n(.*?)```", page, re.S)
    exec(example, {})
