"""exp as factors, and amplitudes between states of fermions, against matrices made with SciPy."""

import functools
import signal

import fermions
import numpy as np
import pytest
from scipy.linalg import expm
from scipy.stats import unitary_group

import spinlift
from references import assert_close
from spinlift import Algebra, Factors, Refusal, Status

X, Y, Z = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def unitary(bivector, metric):
    words = (
        [Z] * (k // 2) + [(X, Y)[k % 2] * (1j if sign == "-" else 1)]
        for k, sign in enumerate(metric)
    )
    modes = len(metric) // 2
    axes = np.array([functools.reduce(np.kron, w + [np.eye(2)] * (modes - len(w))) for w in words])
    j, i = np.tril_indices(len(metric), -1)
    return expm(np.tensordot(bivector, axes[i] @ axes[j], 1))


def all_states(modes):
    return np.arange(2**modes)[:, None] >> np.arange(modes)[::-1] & 1


@pytest.mark.parametrize("metric", ["++", "++++++++", "------", "++-+-+"])
def test_amplitudes_of_joined_exponentials(metric):
    n, states = len(metric), all_states(len(metric) // 2)
    bivectors = np.random.default_rng(n).normal(size=(3, n * (n - 1) // 2))
    a, b, c = (spinlift.exp(bivector, metric, form="factors") for bivector in bivectors)
    expected = -np.linalg.multi_dot([unitary(bivector, metric) for bivector in bivectors])
    joined = Factors.join(a, -b, c)
    assert list(joined) == [*a, *-b, *c] and joined == a.join(-b, c)
    within = 1e-12 * abs(expected).max()
    assert_close(joined.amplitudes(states[:, None], states), expected, within)
    assert_close(joined.amplitudes(states[-1].astype(bool), states[0]), expected[-1, 0], within)
    assert joined.amplitudes([], states[0]).shape == (0,)


def test_amplitudes_of_an_orbital_rotation_of_60_modes_are_its_minors():
    rng = np.random.default_rng(1)
    u = unitary_group.rvs(60, random_state=rng)
    rotor = fermions.gaussian_unitary(u)
    for particles in (2, 30, 57):
        bras, kets = rng.permuted(np.tile(np.arange(60) < particles, (2, 20, 1)), axis=-1)
        minors = [np.linalg.det(u[np.ix_(bra, ket)]) for bra, ket in zip(bras, kets, strict=True)]
        found = rotor.amplitudes(bras, kets) / rotor.vacuum_amplitude()
        assert_close(found / minors, np.ones(20), 1e-10)


def test_exp_keeps_the_algebra_and_takes_any_real_array():
    algebra = Algebra("0+++", first_axis=0)
    table = np.arange(12, dtype=np.float32).reshape(6, 2)
    factors = spinlift.exp(table[:, 1], algebra, form="factors")
    assert factors.algebra is algebra
    assert_close(factors.expand().to_rotor(), spinlift.exp([1, 3, 5, 7, 9, 11], algebra))


def exp_as_factors(bivector, metric, **options):
    return spinlift.exp(bivector, metric, form="factors", **options)


TWO_MODES = Factors(Algebra(4))


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: exp_as_factors(np.zeros((2, 3)), "+++"), ValueError, "one bivector"),
        (lambda: exp_as_factors(np.zeros((4, 4)), "++++"), ValueError, r"tril_indices\(4, -1\)"),
        (lambda: exp_as_factors([1j], "++"), TypeError, "real"),
        (lambda: exp_as_factors([np.nan], "++"), Refusal, "finite|NaN"),
        (lambda: exp_as_factors([1e9, 1e9, 0], "+++"), Refusal, "eight digits"),
        (lambda: exp_as_factors([1], "++", return_status=True), ValueError, "return_status"),
        (lambda: spinlift.exp([1], "++", form="compact"), ValueError, "'rotor' or 'factors'"),
        (lambda: -Factors(Algebra("+0")), Refusal, "no factors give -1"),
        (lambda: Factors.join([TWO_MODES]), TypeError, r"join\(\*lists\)"),
        (lambda: TWO_MODES.join(Factors(Algebra(3, 1))), ValueError, "different metrics"),
        (lambda: TWO_MODES.amplitudes([0, 0], [[0, 1], [0, 0.5]]), ValueError, r"kets\[1, 1\]"),
        (lambda: TWO_MODES.amplitudes([0, 0, 0], [0, 0]), ValueError, r"\(\.\.\., 2\)"),
        (lambda: TWO_MODES.amplitudes(np.ones((2, 2)), np.ones((3, 2))), ValueError, "broadcast"),
        (lambda: Factors(Algebra(3)).amplitudes([0], [0]), Refusal, "even number"),
    ],
)
def test_refusals(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


def test_a_lost_amplitude_is_refused_with_its_place():
    with pytest.raises(Refusal, match="boost") as caught:
        Factors(Algebra("+-"), [((1, 2), -50)]).amplitudes([[1], [0]], [[1], [0]])
    assert (caught.value.index, caught.value.status) == ((1,), Status.PRECISION_LOST)


class Stop(Exception):
    pass


@pytest.fixture(scope="module")
def long_calls():
    """Each takes seconds. Blades are passed ready, so that no time goes into reading them."""
    rng, n = np.random.default_rng(2), 200
    rotor = spinlift.lift(spinlift.random((n, 0), rng=1), form="factors")
    long_list = Factors.join(*[rotor] * 100)
    states = rng.integers(0, 2, (2, 50_000, n // 2), np.uint8)
    bivector = rng.normal(size=1000 * 999 // 2)
    return {
        "many blades": lambda: rotor._coefficients((b"",) * 100_000),
        "long list": lambda: long_list.coefficients(["1"]),
        "amplitudes": lambda: rotor.amplitudes(*states),
        "vacuum": long_list.vacuum_amplitude,
        "product": lambda: long_list * rotor,
        "exp": lambda: exp_as_factors(bivector, (999, 1)),
    }


@pytest.mark.parametrize(
    "work", ["many blades", "long list", "amplitudes", "vacuum", "product", "exp"]
)
def test_a_signal_is_heard_during_a_long_call(long_calls, work):
    """After a deaf call the handler would run only once, and it raises the second time."""
    heard = []

    def handler(*_):
        heard.append(True)
        if len(heard) == 2:
            raise Stop

    before = signal.signal(signal.SIGPROF, handler)
    signal.setitimer(signal.ITIMER_PROF, 0.1, 0.1)
    try:
        with pytest.raises(Stop):
            long_calls[work]()
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
