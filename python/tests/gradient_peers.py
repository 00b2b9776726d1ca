"""Group's methods on PyTorch tensors and JAX arrays: every rule against differences."""

import inspect

import jax
import numpy as np
import pytest
import torch

from spinlift import Group

jax.config.update("jax_enable_x64", True)
jax.config.update("jax_disable_most_optimizations", True)  # which halves the time to compile
torch.set_num_threads(1)

SO3 = Group(form="quaternion", order="xyzw")
SE3 = Group(form="quaternion", order="xyzw", rigid=True)
GROUPS = {
    "SO3": SO3,
    "SE3": SE3,
    "signed wxyz": Group(form="quaternion", signed=True, rigid=True),
    "dual quaternions": Group(form="dual-quaternion"),
    "plane": Group("++"),
    "U(1)": Group("++", form="compact"),
    "negative": Group("---"),
    "motors": Group("0+++", rigid=True),
    "Poincare": Group("+0-+", rigid=True),
    "shears": Group("++0"),
    "two null axes": Group("0+0-+"),
    "Lorentz": Group("+---"),
    "SL(2,C)": Group("+---", form="compact"),
    "SU(2)": Group("+++", form="compact"),
    "SL(2,R)": Group("++-", form="compact"),
    "gates": Group("++++", form="full", basis="jordan-wigner"),
    "quaternionic": Group("+++++", form="compact"),
    "conformal": Group("++++-"),
    "six": Group("++++--"),
}


def cases(G, rng, size=0.5):
    """For each method, a function and its inputs. Leading axes broadcast wherever they can."""
    space = G.metric.replace("0", "") if G.rigid else G.metric
    planes, axes = len(G.log(G.identity)), len(space)

    def tangents(*shape):
        return rng.uniform(-size, size, (*shape, planes)) * 2 / len(G.metric)

    def elements(*shape):
        return G.exp(tangents(*shape))

    def noisy(x, noise=0.02):
        return x + noise * rng.normal(size=x.shape)

    def noisy_matrices(scale, noise):
        matrices = G.cover(elements(2))
        matrices[:, :axes] = noisy(scale * matrices[:, :axes], noise)
        return matrices

    a = rng.normal(size=(2, 7, axes))
    b = noisy(G.apply(elements(2, 1), 1.1 * a))
    start = np.eye(axes)[space.index(space.strip("0")[0])]
    other = Group(G.metric, signed=G.signed)
    phase = np.exp(0.4j) if G.identity.dtype.kind == "c" else 1
    times, at = np.array([0, 1, 2.5, 3, 4.2]), np.array([0.3, 2.7, 1.1, 4.0])
    found = {
        "multiply": (G.multiply, noisy(elements(2, 1), 1e-4) * 1.2, elements(3)),
        "inverse": (G.inverse, elements(2) * 1.002),
        "exp": (G.exp, tangents(2)),
        "log": (G.log, elements(2) * 1.002),
        "interpolate": (G.interpolate, elements(2, 1), elements(), np.array([0, 0.3, 1.4])),
        "normalize": (G.normalize, noisy(elements(2), 5e-4) * 1.3 * phase),
        "lift": (G.lift, G.cover(elements(2))[:, :axes]),
        "lift with a scale": (lambda m: G.lift(m, scale=True), noisy_matrices(1.7, 1e-3)),
        "nearest": (G.nearest, noisy_matrices(1, 1e-4)[:, :axes]),
        "nearest with a scale": (G.nearest, noisy_matrices(2, 0.02)[:, :axes]),
        "cover": (G.cover, elements(2)),
        "convert": (
            lambda x: (G.convert(x, other), other.convert(G.convert(x, other), G)),
            elements(2),
        ),
        "apply": (G.apply, elements(2, 1), rng.normal(size=(3, axes))),
        "between": (G.between, noisy(start), noisy(np.stack([2 * start, start]), 0.1)),
        "accumulate": (lambda x: G.accumulate(x, 1), elements(2, 7, 1) * 1.01),
        "mean": (G.mean, elements(4, 2), rng.uniform(0.2, 1, 4)),
        "resample": (G.resample, times, elements(5, 2), at),
        "resample by cubics": (lambda *x: G.resample(*x, degree=3), times, elements(5), at),
        "fit": (lambda *x: G.fit(*x)[::2], a, b, rng.uniform(0.2, 1, 7)),
        "fit with a scale": (lambda *x: G.fit(*x, scale=True)[:3], a, b),
        "adjoint": (G.adjoint, elements(2)),
        "jacobian": (G.jacobian, tangents(2)),
        "inverse_jacobian": (G.inverse_jacobian, tangents(2)),
    }
    if space in ("+++", "---"):
        for axes in "ZYX", "xyx":
            angles = rng.uniform(0.3, 1.2, (2, 3))
            x = G.multiply(G.from_angles(angles, axes), elements())
            found[f"angles {axes}"] = (lambda x, axes=axes: G.angles(x, axes), x)
            found[f"from_angles {axes}"] = (lambda a, axes=axes: G.from_angles(a, axes), angles)
    return found


def like(rng, x):
    real, imaginary = rng.normal(size=(2, *np.shape(x)))
    return real + 1j * imaginary if np.iscomplexobj(x) else real


def leaves(found):
    return found if isinstance(found, tuple) else (found,)


def scalar_of(function, rng, inputs, tensor):
    """A random sum of the function's results, for tensors of that kind or NumPy's arrays."""
    weights = [like(rng, y) for y in leaves(function(*inputs))]

    def scalar(*inputs):
        wrap = np.asarray if isinstance(inputs[0], np.ndarray) else tensor
        pairs = zip(leaves(function(*inputs)), weights, strict=True)
        return sum((y * wrap(w)).real.sum() for y, w in pairs)

    return scalar


def along(gradients, directions):
    return sum(
        (g.conj() * torch.tensor(d)).real.sum() for g, d in zip(gradients, directions, strict=True)
    )


def check_in_torch(G, name, rng, function, *inputs):
    """The values are NumPy's. The first derivative matches differences of NumPy's values, and the
    second matches differences of the first. Some methods leave a drift in their input, and have
    the derivative of removing it, as `convert` and `nearest` do."""
    for y, right in zip(
        leaves(function(*map(torch.tensor, inputs))), leaves(function(*inputs)), strict=True
    ):
        np.testing.assert_array_equal(y.numpy(), right, name)
    scalar, step = scalar_of(function, rng, inputs, torch.tensor), 1e-6
    first, second = ([like(rng, x) for x in inputs] for _ in range(2))

    def moved(directions, distance):
        return [x + distance * d for x, d in zip(inputs, directions, strict=True)]

    def slope(arrays):
        tensors = [torch.tensor(x, requires_grad=True) for x in arrays]
        return tensors, along(
            torch.autograd.grad(scalar(*tensors), tensors, create_graph=True), first
        )

    tensors, exact = slope(inputs)
    ends = moved(first, step), moved(first, -step)
    if name in ("log", "cover", "apply"):
        ends = [[G.convert(x, G), *rest] for x, *rest in ends]
    elif name == "interpolate":
        ends = [[G.convert(a, G), G.convert(b, G), t] for a, b, t in ends]
    elif name == "lift":
        ends = [[G.cover(G.nearest(x))] for (x,) in ends]
    difference = (scalar(*ends[0]) - scalar(*ends[1])) / (2 * step)
    assert exact.item() == pytest.approx(difference, rel=1e-6, abs=1e-6), name
    curvature = along(torch.autograd.grad(exact, tensors, materialize_grads=True), second)
    difference = (slope(moved(second, step))[1] - slope(moved(second, -step))[1]) / (2 * step)
    assert curvature.item() == pytest.approx(difference.item(), rel=1e-6, abs=1e-6), name


def test_every_method_has_a_case():
    methods = {name for name, x in vars(Group).items() if inspect.isfunction(x) and name[0] != "_"}
    assert {name.split()[0] for name in cases(SE3, np.random.default_rng(1))} == methods


@pytest.mark.parametrize("size", [0, 0.8])
@pytest.mark.parametrize("group", GROUPS)
def test_every_rule_matches_differences(group, size):
    rng = np.random.default_rng(1)
    for name, case in cases(GROUPS[group], rng, size).items():
        check_in_torch(GROUPS[group], name, rng, *case)


def by_torch(function, inputs, directions):
    """The gradients of a scalar function, and their changes along the directions."""
    tensors = [torch.tensor(x, requires_grad=True) for x in inputs]
    gradients = torch.autograd.grad(function(*tensors), tensors, create_graph=True)
    changes = torch.autograd.grad(along(gradients, directions), tensors, materialize_grads=True)
    return [x.numpy(force=True) for x in (*gradients, *changes)]


def scalars_of(function, inputs):
    """The same sum of the results, in PyTorch and in JAX."""
    tensors = torch.tensor, jax.numpy.asarray
    return [scalar_of(function, np.random.default_rng(2), inputs, tensor) for tensor in tensors]


def assert_all_close(found, right, name):
    for x, y in zip(found, right, strict=True):
        np.testing.assert_allclose(x, y, rtol=1e-9, atol=1e-9, err_msg=name)


@pytest.mark.parametrize("group", ["SE3", "SL(2,C)"])
def test_jax_agrees_with_pytorch_in_both_modes(group):
    rng = np.random.default_rng(1)
    for name, (function, *inputs) in cases(GROUPS[group], rng).items():
        in_torch, in_jax = scalars_of(function, inputs)
        directions = [like(rng, x) for x in inputs]
        gradient = jax.grad(in_jax, range(len(inputs)))
        found = jax.jit(lambda x, d, gradient=gradient: jax.jvp(gradient, x, d))(inputs, directions)
        # The two frameworks' gradients of complex numbers are each other's conjugates.
        assert_all_close(
            map(np.conj, jax.tree.leaves(found)), by_torch(in_torch, inputs, directions), name
        )


def test_every_method_can_be_mapped():
    several = [cases(SE3, np.random.default_rng(seed)) for seed in range(2)]
    for name, (function, *inputs) in several[0].items():
        scalars, places = scalars_of(function, inputs), tuple(range(len(inputs)))
        # The first input has the mapped axis last, and any others do not have it.
        stacked = np.stack([inputs[0], several[1][name][1]], -1)
        axes, mapped = (-1, *[None] * len(places[1:])), (stacked, *inputs[1:])
        each = [by_torch(scalars[0], (stacked[..., k], *inputs[1:]), inputs) for k in range(2)]
        right = [np.stack(parts) for parts in zip(*each, strict=True)][: len(inputs)]
        found = torch.func.vmap(torch.func.grad(scalars[0], places), axes)(
            *map(torch.tensor, mapped)
        )
        assert_all_close(found, right, name)
        assert_all_close(
            jax.jit(jax.vmap(jax.grad(scalars[1], places), axes))(*mapped), right, name
        )


def test_every_method_compiles_whole_in_pytorch():
    for name, (function, *inputs) in cases(SE3, np.random.default_rng(1)).items():
        tensors = [torch.tensor(x, requires_grad=True) for x in inputs]

        def loss(*tensors, function=function):
            return sum(y.sin().sum() for y in leaves(function(*tensors)))

        torch.compiler.reset()
        compiled = torch.compile(loss, fullgraph=True, backend="aot_eager")
        assert_all_close(
            *(torch.autograd.grad(f(*tensors), tensors) for f in (compiled, loss)), name
        )
