"""Arrays of multivectors, against matrices of the algebra, geometry, and single multivectors."""

import functools
import operator
import pickle

import dask.array as da
import numpy as np
import pytest
from scipy.linalg import expm

import spinlift
from references import assert_close, poses, squares
from spinlift import Algebra, Multivector, MultivectorArray, Refusal, Status, _primitives

SPACE = Algebra("+++")
NULL_GRAM = np.block([[np.eye(3), np.zeros((3, 2))], [np.zeros((2, 3)), np.eye(2) - 1]])
METRICS = ["+", "+-", "+++", "0+++", "+---", "++++-", "+-+-0", "+00-", "++++++"]
ALGEBRAS = [
    *map(Algebra, METRICS),
    Algebra.from_gram(NULL_GRAM),
    Algebra.from_gram([[2, 0.5, 0], [0.5, 1, 0.25], [0, 0.25, -1]]),
]
every_algebra = pytest.mark.parametrize("algebra", ALGEBRAS, ids=[*METRICS, "null", "skew"])
PRODUCTS = [operator.mul, operator.xor, operator.or_, operator.lshift, operator.rshift]


@pytest.fixture
def rng():
    return np.random.default_rng(23)


@functools.cache
def structure(metric):
    """t[a, b, c] is the coefficient of c in a*b, from sorting the axes by swaps."""
    n = len(metric)
    t = np.zeros((2**n,) * 3)
    for a in range(2**n):
        for b in range(2**n):
            swaps = sum((a >> k + 1).bit_count() for k in range(n) if b >> k & 1)
            shared = [square for k, square in enumerate(squares(metric)) if a & b & 1 << k]
            t[a, b, a ^ b] = (-1) ** swaps * np.prod(shared)
    return t


def on_some_blades(rng, algebra, *shape):
    names = algebra.array(np.zeros(2**algebra.axes), grades=range(algebra.axes + 1)).blades
    chosen = rng.permutation(names)[: rng.integers(1, min(len(names), 20) + 1)]
    return algebra.array(rng.normal(size=(*shape, len(chosen))), chosen)


def of_grade(rng, algebra, grade, *shape):
    count = sum(mask.bit_count() == grade for mask in range(2**algebra.axes))
    return algebra.array(rng.normal(size=(*shape, count)), grades=grade)


def rotors(rng, algebra, *shape):
    return (0.4 * of_grade(rng, algebra, 2, *shape)).exp()


def dense(x):
    return x.to_dense() if isinstance(x, Multivector | MultivectorArray) else np.asarray(x)


def assert_elementwise(job, *arrays, within=1e-11):
    """The array gives what its elements give, or refuses the first that they refuse."""
    expected = []
    for index, elements in enumerate(zip(*arrays, strict=True)):
        try:
            expected.append(dense(job(*elements)))
        except Refusal as refusal:
            with pytest.raises(Refusal) as caught:
                job(*arrays)
            assert (caught.value.index, caught.value.status) == ((index,), refusal.status)
            return
    for got, right in zip(dense(job(*arrays)), expected, strict=True):
        assert np.abs(got - right).max(initial=0) <= within * max(1, np.abs(right).max(initial=0))


@pytest.mark.parametrize("metric", METRICS)
def test_products_inverses_and_exponentials_are_those_of_matrices(rng, metric):
    a, b = (on_some_blades(rng, Algebra(metric), *shape) for shape in ((3, 1), (70,)))
    left = np.tensordot(a.to_dense(), structure(metric), 1)
    assert_close((a * b).to_dense(), (b.to_dense()[:, None] @ left)[..., 0, :])
    assert_close((a / 4).exp().to_dense(), expm(left / 4)[..., 0, :])
    shifted = left + 9 * np.eye(2 ** len(metric))
    assert_close((a + 9).inverse().to_dense(), np.linalg.inv(shifted)[..., 0, :])


@pytest.mark.parametrize("metric", METRICS)
def test_sums_and_products_have_the_bits_of_single_ones(rng, metric):
    a, b = (on_some_blades(rng, Algebra(metric), 35) for _ in range(2))
    for job in [*PRODUCTS, operator.add, operator.sub, lambda a, b: a / 49 + 2 * ~b]:
        assert_elementwise(job, a, b, within=0)


@every_algebra
def test_functions_of_any_elements_are_those_of_single_ones(rng, algebra):
    jobs = [
        *PRODUCTS,
        *(operator.and_, operator.truediv, lambda a, b: 2 / a - b**2 + a**-3 + b**0),
        lambda a, b: a.commutator(b) + a.dual() - b.undual().involute().conjugate().grade(0, 2),
        lambda a, b: a.scalar_product(b) + abs(a) + b.norm_squared() + a.coefficient_norm(),
        lambda a, b: (a / 3).exp() + (b / 9 + 2).log() + (b / 9 + 2).sqrt(),
        lambda a, b: a.normalize(),
    ]
    for _ in range(4):
        a, b = on_some_blades(rng, algebra, 9), on_some_blades(rng, algebra, 9)
        for job in jobs:
            assert_elementwise(job, a, b, within=1e-9)


@every_algebra
@pytest.mark.parametrize("drift", [0, 1e-7, 1e-4])
def test_functions_of_rotors_are_those_of_single_ones(rng, algebra, drift):
    a, b, t = rotors(rng, algebra, 67), rotors(rng, algebra, 67), rng.uniform(-1, 2, 67)
    a = algebra.array(a.values + drift * rng.normal(size=a.values.shape), a.blades)
    t[:3] = 0, 1, -1
    # Past five axes, the tuned and the general method take a drifted rotor to different units.
    within = 1e-11 + 10 * drift * (algebra.axes > 5)
    assert_elementwise(lambda a, b, t: a.interpolate(b, t), a, b, t, within=within)
    assert_elementwise(lambda a, t: (3 * a) ** t + (a / 2).log() + (5 * a).normalize(), a, t)
    assert_elementwise(lambda a: a.log().exp() + a.inverse(), a)
    mirrors = a * of_grade(rng, algebra, 1, 67)
    either = (t > 0.5) * a + (t <= 0.5) * mirrors
    for grade in range(algebra.axes + 1):
        x = of_grade(rng, algebra, grade, 67)
        assert_elementwise(lambda x: x.normalize(), x, within=1e-9)
        for versor in (a, mirrors, either) if drift < 1e-6 else (a,):
            assert_elementwise(lambda v, x, k=grade: v.sandwich(x).grade(k), versor, x, within=1e-8)
            assert set(versor.sandwich(x).blades) <= set(x.blades)


@every_algebra
def test_conversions_are_those_of_single_ones(rng, algebra):
    a, v = rotors(rng, algebra, 5), rng.normal(size=(5, algebra.axes))
    assert_elementwise(lambda a: a.cover(), a)
    assert_elementwise(lambda a, v: a.apply(v), a, v)
    assert_elementwise(lambda a: a.to_rotor(), a)
    assert_elementwise(lambda a: a.grade(2).to_bivector(), a)
    assert_elementwise(lambda a: a.to_vector(), a)
    if "0" not in algebra.metric:
        assert_elementwise(lambda a: a.to_spin_matrix("compact"), a)
        assert_elementwise(lambda a: a.to_spin_matrix(), on_some_blades(rng, algebra, 5))


def test_one_multivector_beside_an_array(rng):
    rotor, x, t = rotors(rng, SPACE, 1)[0], of_grade(rng, SPACE, 1, 4), np.linspace(0, 1, 4)
    for job in [*PRODUCTS, operator.add, operator.sub, operator.truediv, operator.and_]:
        for others in (x, t + 1):
            assert_elementwise(lambda y, job=job: job(rotor, y) - job(y, rotor) / 3, others)
    assert_elementwise(lambda y: rotor.sandwich(y) + rotor.commutator(y), x)
    assert_elementwise(rotor.scalar_product, x + 1)
    assert_elementwise(lambda t: rotor**t + SPACE.scalar(1).interpolate(rotor, t), t)
    assert_close(SPACE.scalar(1).interpolate(rotor, [0, 1]).to_rotor()[1], rotor.to_rotor())


def test_blades_follow_from_blades_and_stay_few(rng):
    v, wide = of_grade(rng, SPACE, 1, 2), Algebra(40, 24)
    assert (0 * v).blades == v.inverse().blades == v.normalize().blades == ("e1", "e2", "e3")
    assert v.exp().blades == ("1", "e1", "e2", "e3")
    mirror, x = (wide.array(rng.normal(size=(3, 64)), grades=1) for _ in range(2))
    assert mirror.sandwich(x).blades == x.blades
    assert_close(mirror.sandwich(x).values[1], mirror[1].sandwich(x[1]).to_vector())
    planes = wide.array(rng.normal(size=(3, 2)), ["e1_64", "e7_30"])
    assert planes.exp().blades == ("1", "e7_30", "e1_64", "e1_7_30_64")
    assert_close(planes.exp().log()["e1_64"], planes["e1_64"])
    nothing = v.grade(3)
    assert (nothing * v).blades == () and (nothing + v == v).all()
    assert not nothing.norm().any() and (nothing.exp() == 1).all()
    assert not (1 + v.grade(2)).sandwich(nothing).to_dense().any()


def test_past_the_limits(rng):
    a, b = (Algebra(11).array(rng.normal(size=(2, 2048)), grades=range(12)) for _ in range(2))
    assert_elementwise(operator.mul, a, b, within=0)
    planes = Algebra(64).array(np.ones((1, 2016)), grades=2)
    for call in (planes.exp, planes.inverse, planes.to_dense, lambda: planes.grade(2).log()):
        with pytest.raises(Refusal, match="blades") as caught:
            call()
        assert caught.value.status == Status.TOO_MANY_TERMS


def test_the_cache_is_bounded(monkeypatch):
    monkeypatch.setattr(_primitives, "CACHE_BYTES", 100_000)
    wide = Algebra(40)
    for k in range(2, 41):
        assert (wide.array([2.0], "e1") * wide.array([3.0], f"e{k}")).values == 6
    assert 0 < sum(x.bytes for x in _primitives._cache.values()) <= 100_000


def test_indexing_and_shapes(rng):
    values = rng.normal(size=(4, 5, 2))
    a = SPACE.array(values, ["e23", "e1"])
    assert (a.shape, a.ndim, len(a), a.blades) == ((4, 5), 2, 4, ("e23", "e1"))
    assert a.values is values and (2 * a - ~a).blades == a.blades
    assert a[1, 2] == values[1, 2, 0] * SPACE.e23 + values[1, 2, 1] * SPACE.e1
    for index in (np.s_[..., 1], np.s_[None, ::-2], values[..., 0] > 0, ([0, 2], [1, 1])):
        assert_close(a[index].e32, -values[..., 0][index])
    assert_close(a.sum(axis=-1, keepdims=True)["e1"], values[..., 1].sum(-1, keepdims=True))
    assert a.sum() == a.reshape(-1).sum(0) and not a["e2"].any()
    assert SPACE.array(list(a[0]) + [SPACE.e2])[-1] == SPACE.e2
    assert (SPACE.array([a, 2 * a])[1] == 2 * a).all() and (a != 2 * a).all()
    assert SPACE.array([[1.0, 2]], ["e31", "1"])[0] == 2 - SPACE.e13
    assert (a[:0] * a[0]).exp().shape == (0, 5) and a[0].e1.shape == (5,)
    for index in (np.s_[0, 0, 0], np.s_[..., 0, 0, 0], values > 0):
        with pytest.raises(IndexError):
            a[index]


def test_any_strides_and_types_give_the_same(rng):
    values = rng.integers(1, 9, (3000, 4))
    expected = SPACE.array(values.astype(float), grades=(0, 2)).inverse().values
    unaligned = np.zeros(values.size * 8 + 1, np.uint8)[1:].view(float).reshape(values.shape)
    unaligned[:] = values
    for given in (values, np.asfortranarray(values, float), values.astype(">f8"), unaligned):
        assert np.array_equal(SPACE.array(given, grades=(0, 2)).inverse().values, expected)


@every_algebra
def test_floats_stay_floats(rng, algebra):
    wide = rotors(rng, algebra, 5)
    a = algebra.array(wide.values.astype("f4"), wide.blades)
    jobs = [
        lambda a: (2 * a - algebra.e1) * np.ones(5, bool) / np.float64(3),
        lambda a: a.log().exp().normalize() ** 0.3 * a.norm(),
        lambda a: algebra.e1.commutator(a.sandwich(algebra.e1)).dual().sum(0, keepdims=True),
    ]
    for job in jobs:
        assert job(a).values.dtype == np.float32
        assert_close(job(a).values, job(wide).values, 2e-5)
    assert (a * wide).values.dtype == (a * np.ones(5)).values.dtype == np.float64


@pytest.mark.parametrize("metric", ["0+++", "+++0", "+0++"])
def test_projective_points(rng, metric):
    algebra, x = Algebra(metric), rng.normal(size=(2, 40, 3))
    e0, *planes = (
        algebra.from_vector(row)
        for row in np.eye(4)[np.argsort(-np.abs(squares(metric) - 1), kind="stable")]
    )
    first, second, third = (e - x[0, :, k] * e0 for k, e in enumerate(planes))
    a, b = algebra.point(x)
    assert (a == first ^ second ^ third).all()
    assert_close((a & b).norm(), np.linalg.norm(x[0] - x[1], axis=1))
    stack = poses(40).as_matrix()
    motors = algebra.array(spinlift.lift(stack, metric, rigid=True), grades=(0, 2, 4))
    moved = np.einsum("kij,kj->ki", stack[:, :3, :3], x[0]) + stack[:, :3, 3]
    assert_close((-2 * motors.sandwich(a)).coordinates(), moved)
    assert_close((motors * a * ~motors)[3].coordinates(), moved[3])
    assert_close(motors.cover(rigid=True), stack)
    origin = algebra.point([0, 0, 0])
    assert origin.grades() == [3] and float(origin | origin) == -1


@pytest.mark.parametrize("algebra", [Algebra(4, 1), Algebra.from_gram(NULL_GRAM)])
def test_conformal_points(rng, algebra):
    x = rng.normal(size=(2, 40, 3))
    x[0, 0] = 0
    a, b = algebra.point(x)
    assert a[0] == algebra.no and algebra.no | algebra.ni == -1
    assert_close((a | b)["1"], -((x[0] - x[1]) ** 2).sum(1) / 2)
    shifts = 1 - algebra.array(x[1], ["e1", "e2", "e3"]) * algebra.ni / 2
    for moved in (shifts.sandwich(a), 3 * shifts * a * ~shifts):
        assert_close(moved.coordinates(), x[0] + x[1])
        assert_elementwise(lambda p: p.down().up(), moved)


def test_a_conformal_point_in_floats_is_right_or_refused():
    space = Algebra(4, 1)
    for distance in np.geomspace(1, 1e6, 200, dtype=np.float32):
        point = 1.1 * space.point(np.float32([[distance, 2, 0]]))
        if distance < 400:
            assert np.allclose(point.coordinates(), [distance, 2, 0], rtol=0.01)
        elif distance > 420:
            with pytest.raises(Refusal, match="rounding hides it"):
                point.coordinates()


def refused(values, blades, job, metric="+++"):
    return lambda: job(Algebra(metric).array(values, blades))


# The logarithm and the root of the second need e23, which is small beside the translation.
FAR_FULL_TURN = ([[1, 1e11, 0], [-1, 1e11, 0]], ["1", "e14", "e1234"])


@pytest.mark.parametrize(
    ("call", "status", "words"),
    [
        (refused([[1, 2], [1, 1]], ["1", "e1"], lambda x: 1 / x), "ZERO_DIVISOR", "no inverse"),
        (refused([[1], [0]], "1", lambda x: SPACE.e1 / x), "ZERO_DIVISOR", "no inverse"),
        (refused([[1], [np.nan]], "e1", lambda x: x + 1), "NOT_FINITE", "not finite"),
        (refused([[1], [1e200]], "e1", lambda x: x * x), "OVERFLOW", "too large"),
        (refused(np.float32([[1], [1e30]]), "e1", lambda x: x * x), "OVERFLOW", "too large"),
        (refused([[1], [-1]], "1", lambda x: x.log()), "WRONG_GRADE", "needs a blade"),
        (refused([[1], [-1e160]], "1", lambda x: x.log()), "WRONG_GRADE", "needs a blade"),
        (refused(*FAR_FULL_TURN, lambda x: x.log(), "+++0"), "WRONG_GRADE", "needs a blade"),
        (refused(*FAR_FULL_TURN, lambda x: x.sqrt(), "+++0"), "WRONG_GRADE", "needs a blade"),
        (refused([[1], [-1]], "1", lambda x: x**1e-6), "WRONG_GRADE", "needs a blade"),
        (refused([[0], [1]], "e12", lambda x: x.up(), "++-"), "WRONG_GRADE", "point"),
        (refused([[1], [-1]], "1", lambda x: x.sqrt()), "WRONG_GRADE", "needs a blade"),
        (
            refused([[1, 0], [1, 1e-300]], ["e1", "1"], lambda x: x.to_vector()),
            "WRONG_GRADE",
            "other",
        ),
        (refused([[1, 0], [2, 1]], ["1", "e1"], lambda x: x.sandwich(x)), "NOT_VERSOR", "versor"),
        (
            refused([[1, 0], [2, 1]], ["1", "e1234"], lambda x: x.cover(), "++++"),
            "NOT_VERSOR",
            "versor",
        ),
        (
            refused([[1, 1], [0, 1]], ["e123", "e124"], lambda x: x.coordinates(), "+++0"),
            "ZERO_DIVISOR",
            "",
        ),
        (
            refused([[1, 0], [1, 1]], ["e123", "e12"], lambda x: x.coordinates(), "+++0"),
            "WRONG_GRADE",
            "point",
        ),
        (refused([[1, 2], [1, 1]], ["e2", "e3"], lambda x: x.down(), "++-"), "ZERO_DIVISOR", ""),
        (
            refused([[1, 2], [1, 1]], ["e2", "e3"], lambda x: x.normalize(), "++-"),
            "ZERO_DIVISOR",
            "",
        ),
    ],
)
def test_a_refusal_names_its_element(call, status, words):
    with pytest.raises(Refusal, match=rf"item \[1\]: .*{words}") as caught:
        call()
    assert caught.value.status == Status[status]


def test_the_first_refusal_of_a_long_array_is_named():
    values = np.ones((3, 40_000, 1))
    values[1, 39_000] = values[2, 5] = 0
    with pytest.raises(Refusal) as caught:
        SPACE.array(values, "e1").inverse()
    assert caught.value.index == (1, 39_000)


def test_the_remedy_for_a_missing_blade_works():
    minus_one = SPACE.array([[-1.0]], "1") + SPACE.array([0.0], "e12")
    assert_close(minus_one.sqrt().to_rotor(), [[0, 1, 0, 0]])


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda a: SPACE.array(np.ones((2, 3)), ["e1"]), ValueError, "1 blades"),
        (lambda a: SPACE.array([1, 2], ["e12", "e21"]), ValueError, "twice"),
        (lambda a: SPACE.array([1], ["e4"]), Refusal, "no blade"),
        (lambda a: SPACE.array([1j], "e1"), TypeError, "real"),
        (lambda a: SPACE.array(np.ones(3)), TypeError, "blades or grades"),
        (lambda a: SPACE.array(np.ones(3), [1]), TypeError, "names"),
        (lambda a: SPACE.array(np.ma.masked_equal([1.0], 1), "e1"), TypeError, "mask"),
        (lambda a: a * np.ma.masked_equal([True, False], True), TypeError, "mask"),
        (lambda a: SPACE.point([1, 2, 3]), Refusal, "null axis"),
        (lambda a: Algebra(3, 0, 1).point([1, 2]), ValueError, "3 coordinates"),
        (lambda a: Algebra(65).array(np.ones(65), grades=1), Refusal, "64 axes"),
        (lambda a: a * Algebra("++-").e1, ValueError, "operands"),
        (lambda a: a * np.ones(3), ValueError, "broadcast"),
        (lambda a: a * "2", TypeError, None),
        (lambda a: a.sum(axis=1), ValueError, "no axis"),
        (lambda a: a.terms(), AttributeError, "one element"),
        (bool, ValueError, "truth"),
    ],
)
def test_wrong_arguments(call, error, words):
    with pytest.raises(error, match=words):
        call(SPACE.array(np.ones((2, 3)), grades=1))


@every_algebra
def test_pickles_and_text_give_the_array_back(rng, algebra):
    a = on_some_blades(rng, algebra, 3)[::-1]
    restored = pickle.loads(pickle.dumps(a))
    assert restored.algebra == algebra and (restored * a == a * a).all()
    assert b"spinlift._" not in pickle.dumps((a, a[0]))
    assert pickle.loads(pickle.dumps(a[0])) * a[0] == a[0] * a[0]
    assert_close(eval(repr(a)).to_dense(), a.to_dense(), 1e-7)


def test_printing():
    a = SPACE.array([[1, 0.5], [2, 0.25]], ["1", "e12"])
    assert (
        f"{a:.1f}"
        == "Algebra('+++').array(\n    [[1.0, 0.5],\n     [2.0, 0.2]],\n    ['1', 'e12'])"
    )
    assert repr(a * np.ones((1000, 1))).endswith("# shape (1000, 2)")
    assert "e12" in dir(a)


def test_dask_blocks(rng):
    def squared(block):
        x = SPACE.array(block, grades=(0, 2))
        return (x * x).values

    values = rng.normal(size=(50, 4))
    lazy = da.from_array(values, chunks=(7, 4)).map_blocks(squared, dtype=float)
    assert np.array_equal(lazy.compute(), squared(values))
