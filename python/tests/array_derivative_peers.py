"""The derivatives of arrays of multivectors in PyTorch and JAX, against differences."""

import jax
import jax.test_util
import numpy as np
import pytest
import torch

from references import assert_close
from spinlift import Algebra, Refusal

jax.config.update("jax_enable_x64", True)

NULL = Algebra.from_gram([[1, 0, 0], [0, 0, -1], [0, -1, 0]])
ALGEBRAS = {name: Algebra(name) for name in ("+++", "0+++", "++++-")} | {"null": NULL}

#: Each takes two multiples of rotors that have drifted, a vector, and a number.
JOBS = {
    "products": lambda a, b, v, t: (a * v ^ b) + (a & ~v) - (t | b) + (v << a.dual()).commutator(b),
    "division": lambda a, b, v, t: v / (a + v / 9) + b / t + a**-2,
    "exp": lambda a, b, v, t: (a - v / 3).exp() + b.grade(2).exp(),
    "log": lambda a, b, v, t: a.log() + (b + v / 9) ** t + b.sqrt(),
    "sandwich": lambda a, b, v, t: a.sandwich(v + b) + v.sandwich(a + v) + (v + 0 * a).sandwich(v),
    "normalize": lambda a, b, v, t: a.normalize() + (v + b).normalize() + b.grade(2).normalize(),
    "interpolate": lambda a, b, v, t: (a / 2).interpolate(b / 2, t),
    "norms": lambda a, b, v, t: (v * abs(a) + b.norm_squared() * a.coefficient_norm()).sum(0),
}


def operands(algebra, size=0.25):
    rng, n = np.random.default_rng(7), algebra.axes
    planes = size * rng.normal(size=(3, n * (n - 1) // 2))
    rotors = 2 * algebra.array(planes, grades=2).exp().to_rotor()
    rotors += size * 1e-4 * rng.normal(size=rotors.shape)
    return rotors[:2], rotors[2], rng.normal(size=n), np.array([0.3, 0.8])


def on_values(algebra, job):
    def run(a, b, v, t):
        a, b = (algebra.array(x, grades=(0, 2, 4)) for x in (a, b))
        return job(a, b, algebra.array(v, grades=1), t).to_dense()

    return run


def tensors(*arrays):
    return tuple(torch.tensor(x, requires_grad=True) for x in arrays)


def check_torch(function, *arrays):
    assert_close(function(*tensors(*arrays)).detach().numpy(), function(*arrays))
    assert torch.autograd.gradcheck(function, tensors(*arrays), fast_mode=True, rtol=1e-5)
    assert torch.autograd.gradgradcheck(function, tensors(*arrays), fast_mode=True, rtol=1e-5)


@pytest.mark.parametrize("algebra", ALGEBRAS)
@pytest.mark.parametrize("job", JOBS)
def test_pytorch(algebra, job):
    check_torch(on_values(ALGEBRAS[algebra], JOBS[job]), *operands(ALGEBRAS[algebra]))


@pytest.mark.parametrize("job", ["exp", "log", "interpolate"])
def test_at_the_identity(job):
    check_torch(on_values(ALGEBRAS["0+++"], JOBS[job]), *operands(ALGEBRAS["0+++"], size=0))


@pytest.mark.parametrize("job", JOBS)
def test_jax(job):
    function, arrays = on_values(ALGEBRAS["0+++"], JOBS[job]), operands(ALGEBRAS["0+++"])
    compiled, points = jax.jit(function), tuple(map(jax.numpy.asarray, arrays))
    assert_close(compiled(*points), function(*arrays))
    order = 2 if job in ("products", "exp") else 1
    jax.test_util.check_grads(compiled, points, order, atol=1e-5, rtol=1e-5, eps=1e-5)


@pytest.mark.parametrize("algebra", [Algebra("0++"), Algebra("+++-"), Algebra.from_gram(NULL.gram)])
def test_points_and_matrices(algebra):
    def moved(planes, x):
        rotors = algebra.array(planes, grades=2).exp()
        images = rotors.sandwich(algebra.point(x)).coordinates()
        return images * rotors.cover(rigid="0" in algebra.metric).sum()

    rng, n = np.random.default_rng(3), algebra.axes
    check_torch(
        moved, rng.normal(size=n * (n - 1) // 2) / 9, rng.normal(size=(2, 2 - (algebra == NULL)))
    )


def test_a_product_past_the_limit_for_tables():
    algebra, rng = Algebra(11), np.random.default_rng(3)
    (a,), b = tensors(rng.normal(size=1024)), algebra.array(rng.normal(size=2048), grades=range(12))
    (algebra.array(a, grades=range(0, 12, 2)) * b)["1"].backward()
    assert_close(a.grad.numpy(), (~b).grade(*range(0, 12, 2)).values)


@pytest.mark.parametrize("metric", ["+++", "0+++"])
def test_the_logarithm_has_no_gradient_at_minus_one(metric):
    (x,) = tensors(np.outer([-1.0, 1], np.eye(2 ** (len(metric) - 1))[0]))
    Algebra(metric).array(x, grades=(0, 2, 4)).log().values.sum().backward()
    assert x.grad[0].isnan().any() and x.grad[1].isfinite().all()


def test_a_refusal_is_raised_or_else_nan():
    def inverse(x):
        return Algebra("+++").array(x, ["1", "e1"]).inverse().values

    x = np.array([[2.0, 1], [1, 1]])
    for tensor in (torch.tensor(x), jax.numpy.asarray(x)):
        with pytest.raises(Refusal, match=r"item \[1\]"):
            inverse(tensor)
    assert np.isnan(jax.jit(inverse)(x)).tolist() == [[False, False], [True, True]]


def test_the_transformations_of_each_framework():
    space = Algebra("0+++")
    turn = space.parse("0.6 + 0.8*e23")

    def loss(planes):
        """Twice the squared length of the first three numbers, by way of a turn and back."""
        turned = turn.sandwich(space.point(planes[..., :3])).coordinates()
        logs = space.array(planes, ["e21", "e13", "e23", "e14", "e24", "e34"]).exp().log()
        return (turned**2).sum() + (logs.e12**2 + logs.e13**2 + logs["e23"] ** 2).sum()

    planes = np.random.default_rng(3).uniform(-0.5, 0.5, (4, 6)).astype("f4")
    (x,) = tensors(planes)
    torch.compile(loss, fullgraph=True, backend="aot_eager")(x).backward()
    by_torch = torch.func.vmap(torch.func.grad(loss))(x.detach())
    for gradient in (x.grad.numpy(), by_torch.numpy(), jax.jit(jax.vmap(jax.grad(loss)))(planes)):
        assert gradient.dtype == np.float32
        assert_close(gradient, 4 * planes * [1, 1, 1, 0, 0, 0], 1e-5)


def test_a_break_in_the_compiled_graph_does_no_harm():
    space = Algebra("++-")

    def job(x):
        return (x[:, 0] * ~space.array(x, grades=2) + space.e1).to_dense()

    (x,) = tensors(np.arange(6.0).reshape(2, 3))
    assert torch.equal(torch.compile(job, backend="aot_eager")(x), job(x))


@pytest.mark.parametrize("form", ["compact", "full"])
@pytest.mark.parametrize("metric", ["+++", "+++-"])
def test_spin_matrices(metric, form):
    def matrices(values):
        return Algebra(metric).array(values, ["e31", "1", "e23"]).to_spin_matrix(form)

    values = np.random.default_rng(3).normal(size=(2, 3))
    check_torch(matrices, values)
    jax.test_util.check_grads(lambda x: matrices(jax.numpy.asarray(x)), (values,), 1)


@pytest.mark.parametrize("size", [1e-25, 1.0, 1e25])
def test_a_norm_has_its_gradient_at_any_size(size):
    values = torch.tensor([[3 * size, 5 * size], [size, size], [0, 0]], requires_grad=True)
    x, half = Algebra("+-").array(values, grades=1), 0.5**0.5
    for norm, expected in (
        (x.norm(), [[-0.75, 1.25], [np.nan] * 2, [np.nan] * 2]),
        (x.coefficient_norm(), [np.array([3, 5]) / 34**0.5, [half, half], [np.nan] * 2]),
    ):
        (gradient,) = torch.autograd.grad(norm.sum(), values)
        np.testing.assert_allclose(gradient, expected, rtol=1e-6)
