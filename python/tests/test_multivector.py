"""Algebra and Multivector, against clifford and kingdon."""

import math
import operator
import pickle

import clifford
import kingdon
import numpy as np
import pytest

import spinlift
from references import MIRROR, ROTATION, assert_close, group_matrices, poses, squares
from spinlift import Algebra, Refusal, Status

SPACE = Algebra("+++")
METRICS = ["+++", "+++-", "-+-+", "+++0", "++++-"]


def random_pair(metric):
    algebra, values = Algebra(metric), np.random.default_rng(5).normal(size=(2, 2 ** len(metric)))
    return algebra.from_dense(values[0] / 3), algebra.from_dense(values[1] / 3)


def in_clifford(x):
    n = x.algebra.axes
    layout = clifford.Layout(
        squares(x.algebra.metric).astype(int),
        ids=clifford.BasisVectorIds.ordered_integers(n),
        order=clifford.BasisBladeOrder(range(2**n)),
    )
    return layout.MultiVector(x.to_dense())


def in_kingdon(*values):
    """kingdon's blades are keyed by the same bitmasks."""
    algebra = kingdon.Algebra(
        signature=squares(values[0].algebra.metric).astype(int).tolist(), start_index=1
    )
    return [algebra.multivector(dict(enumerate(x.to_dense().tolist()))) for x in values]


def from_kingdon(x, n):
    return [dict(x.items()).get(mask, 0) for mask in range(2**n)]


@pytest.mark.parametrize("metric", METRICS)
def test_operators_and_functions_are_cliffords(metric):
    a, b = random_pair(metric)
    x, y = in_clifford(a), in_clifford(b)
    for operation in (
        operator.add,
        operator.sub,
        operator.mul,
        operator.xor,
        operator.and_,
        operator.lshift,
    ):
        assert_close(operation(a, b).to_dense(), operation(x, y).value)
    pairs = [
        (~a, ~x),
        (-a, -x),
        (a.involute(), x.gradeInvol()),
        (a.conjugate(), x.conjugate()),
        (a.grade(2), x(2)),
        (a.commutator(b), x.commutator(y)),
        (a**3, x * x * x),
        (a / b, x * y.leftLaInv()),
        (a.exp(), sum(x**k / math.factorial(k) for k in range(1, 30)) + 1),
        # clifford's inner product leaves scalars out.
        ((a - a["1"]) | (b - b["1"]), x | y),
    ]
    for ours, theirs in pairs:
        assert_close(ours.to_dense(), theirs.value, 1e-10)
    assert_close(a.norm_squared(), x.mag2())
    assert_close(a.scalar_product(b), (x * y).value[0])


@pytest.mark.parametrize("metric", METRICS[:4])
def test_products_are_kingdons(metric):
    a, b = random_pair(metric)
    x, y = in_kingdon(a, b)
    for ours, theirs in [(a * b, x * y), (a | b, x | y), (a & b, x & y), (a >> b, x.rc(y))]:
        assert_close(ours.to_dense(), from_kingdon(theirs, len(metric)))
    if "-" not in metric:
        assert_close(a.dual().to_dense(), from_kingdon(x.hodge(), len(metric)))
    assert a.dual().undual() == a


@pytest.mark.parametrize("metric", ["+++", "+++-", "++++-"])
def test_a_lift_moves_the_axes_in_clifford(metric):
    matrix, algebra = group_matrices(metric, 1)[0], Algebra(metric)
    rotor = algebra.from_rotor(spinlift.lift(matrix, metric))
    for axis, column in zip(np.eye(len(metric)), matrix.T, strict=True):
        vector = algebra.from_vector(axis)
        image = in_clifford(rotor) * in_clifford(vector) * ~in_clifford(rotor)
        assert_close(image.value, algebra.from_vector(column).to_dense())
        assert_close(rotor.sandwich(vector).to_vector(), column)
    assert_close(algebra.lift(matrix).to_rotor(), rotor.to_rotor())
    assert_close(rotor.cover(), matrix)
    assert_close(rotor.apply(np.eye(len(metric))), matrix.T)


def test_functions_of_rotors():
    rotor = SPACE.lift(ROTATION)
    assert_close(rotor.log().to_bivector(), [-math.atan2(0.6, 0.8), 0, 0])
    assert_close((3 + 4 * SPACE.e12).sqrt().to_rotor(), [2, 1, 0, 0])
    assert_close((rotor**-1).to_rotor(), rotor.inverse().to_rotor())
    assert_close(SPACE.scalar(1).interpolate(rotor * rotor, 0.5).to_rotor(), [0.8, -0.6, 0, 0])
    assert_close((5 * rotor).normalize().to_rotor(), [0.8, -0.6, 0, 0])
    assert (2 * SPACE.e1).normalize() == SPACE.e1
    assert (SPACE.e1 + 1e-9 * SPACE.e2).prune(1e-6) == SPACE.e1
    assert (3 + 4 * SPACE.e12).norm() == 5
    assert Algebra(1, 1).parse("3*e1 + 4*e2").coefficient_norm() == 5
    assert SPACE.lift(MIRROR, pin=True) == SPACE.e3
    parts = Algebra(4).parse("e12 + 2*e34").split()
    assert sorted(round(part.norm(), 12) for part in parts) == [1, 2]


def test_a_motor_covers_its_pose():
    pose = poses(1).as_matrix()[0]
    motor = Algebra(3, 0, 1).from_rotor(spinlift.lift(pose, rigid=True))
    assert_close(motor.cover(rigid=True), pose)


def test_spin_matrices_multiply_as_multivectors():
    a, b = random_pair("+---")
    product = a.to_spin_matrix(basis="dirac") @ b.to_spin_matrix(basis="dirac")
    assert_close(a.algebra.from_spin_matrix(product, basis="dirac").to_dense(), (a * b).to_dense())


@pytest.mark.parametrize("two", [2, 2.0, np.float32(2), np.float64(2), np.int8(2)])
def test_numbers_on_either_side(two):
    e1 = SPACE.e1
    assert two * e1 == e1 * two == e1 + e1 == two / e1 == two | e1
    assert (two - e1) + (e1 - two) == 0
    assert SPACE.scalar(two) == two
    assert hash(SPACE.scalar(two)) == hash(2)


def test_names_and_terms():
    assert SPACE.e1 * SPACE.e2 == SPACE.parse("e12") == -SPACE.e21
    assert Algebra("+-0-+").I == Algebra("+-0-+").e12345
    assert Algebra("+-0").I == Algebra("+-0").e123
    assert 49 * SPACE.e1 / 49 == SPACE.e1
    x = SPACE.parse("2 - 3*e12")
    assert (x["1"], x["e21"], x["e3"], x.grades()) == (2, 3, 0, [0, 2])
    assert x.terms() == {"1": 2, "e12": -3}
    assert x and not x - x
    assert Algebra(3, 1).rotor_blades() == "1 e12 e13 e23 e14 e24 e34 e1234".split()
    wide = Algebra(64)
    assert (wide.e1 * wide.e64).terms() == {"e1_64": 1}
    assert wide.from_vector(np.arange(64))["e64"] == 63
    assert (Algebra(3, 1).signature, Algebra(3, 1).axes) == ((3, 1, 0), 4)
    assert SPACE.e1 != Algebra("++-").e1
    assert np.array([SPACE.e1, SPACE.e2]).shape == (2,)


def test_axes_named_from_zero():
    projective = Algebra("0+++", first_axis=0)
    assert (projective.e0 * projective.e1).terms() == {"e01": 1}
    assert (projective.e0**2, projective.e01["e10"]) == (0, -1)
    assert pickle.loads(pickle.dumps(projective)) == projective != Algebra("0+++")
    assert repr(projective) == "Algebra('0+++', first_axis=0)"
    with pytest.raises(ValueError, match="from 0"):
        projective.e1 + Algebra("0+++").e1


def test_conformal_points_give_distances():
    conformal = Algebra(4, 1)
    x, y = conformal.parse("e1 + 2*e2"), conformal.parse("4*e1 + 6*e2")
    assert x.up() | y.up() == -25 / 2
    assert (3 * x.up()).down() == x
    assert (conformal.no | conformal.ni, conformal.scalar(0).up()) == (-1, conformal.no)


def test_what_users_of_other_libraries_type():
    x = SPACE.parse("-3 + 4*e12 - 12*e123")
    assert (x.e12, x.e21, x.e1, abs(x)) == (4, -4, 0, 13)
    assert x.grade(0, 2, 2) == 4 * SPACE.e12 - 3
    assert f"{x:.1f}" == "-3.0 + 4.0*e12 - 12.0*e123" and f"{x}" == str(x)
    assert f"{-x:+.0e}" == "+3e+00 - 4e+00*e12 + 1e+01*e123" and f"{x - x:.2f}" == "0.00"
    assert {"e1", "e123", "exp"} <= set(dir(x)) and {"e23", "parse"} <= set(dir(SPACE))
    assert "e64" in dir(Algebra(64)) and "parse" in dir(Algebra(65))
    assert not hasattr(x, "e4") and not hasattr(x, "ex")


@pytest.mark.parametrize("axes", [1, 2, 5, 8])
@pytest.mark.parametrize(
    ("kind", "grades"),
    [("vector", [1]), ("bivector", [2]), ("rotor", range(0, 9, 2)), ("dense", range(9))],
)
def test_rows_of_coefficients(axes, kind, grades):
    algebra, masks = Algebra(axes), [m for m in range(2**axes) if m.bit_count() in grades]
    row, make = np.arange(len(masks)) - 1.0, getattr(algebra, f"from_{kind}")
    names = ["".join(["e", *(str(k + 1) for k in range(axes) if m >> k & 1)]) for m in masks]
    terms = {"1" if name == "e" else name: v for name, v in zip(names, row, strict=True) if v}
    spaced = np.repeat(row, 2)[::2]
    for given in (row, spaced, row.tolist(), tuple(map(int, row)), row.astype(">f4"), list(row)):
        assert make(given).terms() == terms
    assert np.array_equal(getattr(make(row), f"to_{kind}")(), row)
    with pytest.raises(ValueError, match="shape"):
        make([*row, 1.0])
    if masks:
        with pytest.raises(Refusal, match="finite"):
            make(row * np.nan)
        with pytest.raises(TypeError, match="mask"):
            make(np.ma.masked_equal(row, -1))


def test_printing():
    x = Algebra(10).parse("1e-20 - 0.5*e3_10")
    assert repr(x) == str(x) == "1e-20 - 0.5*e3_10"
    assert x._repr_latex_() == r"$1\times10^{-20} - 0.5\,e_{3,10}$"
    long = Algebra(8).from_dense(np.ones(256))
    assert repr(long).endswith("e123456 + ... (256 terms)")
    assert long.algebra.parse(str(long)) == long
    assert (repr(Algebra(3, 1)), repr(Algebra(299, 1))) == ("Algebra('+++-')", "Algebra(299, 1)")


@pytest.mark.parametrize(
    ("call", "status", "words"),
    [
        (lambda: 1 / (1 + SPACE.e1), Status.ZERO_DIVISOR, "no inverse"),
        (lambda: SPACE.e1 / 0, Status.ZERO_DIVISOR, "no inverse"),
        (lambda: SPACE.e1 * math.nan, Status.NOT_FINITE, "not finite"),
        (lambda: SPACE.e1 * 1e200 * 1e200, Status.OVERFLOW, "too large"),
        (lambda: SPACE.parse("1 - e4"), Status.NO_SUCH_AXIS, "column [56], at"),
        (lambda: SPACE.parse("e1 * e2"), Status.SYNTAX, "column 4"),
        (lambda: SPACE.e1["e4"], Status.NO_SUCH_AXIS, "no blade 'e4'"),
        (lambda: SPACE.e1.to_rotor(), Status.WRONG_GRADE, "grade"),
        (lambda: SPACE.e12.to_vector(), Status.WRONG_GRADE, r"x.grade\(1\)"),
        (lambda: (1 + SPACE.e1).cover(), Status.NOT_VERSOR, "not a versor"),
        (lambda: SPACE.lift(MIRROR), Status.REFLECTION, "pin=True"),
        (lambda: Algebra(65).e1, Status.TOO_MANY_AXES, "64 axes"),
        (lambda: Algebra(10**12), Status.TOO_MANY_AXES, "4096"),
    ],
)
def test_refusals(call, status, words):
    with pytest.raises(Refusal, match=words) as caught:
        call()
    assert caught.value.status == status


def test_wrong_operands():
    with pytest.raises(ValueError, match="different metrics"):
        SPACE.e1 * Algebra("++-").e1
    for other in ("2", 1j, None, [1, 2], np.ones(3, complex)):
        with pytest.raises(TypeError):
            SPACE.e1 * other
        with pytest.raises(TypeError):
            SPACE.e1.sandwich(other)
    with pytest.raises(TypeError, match="not a scalar"):
        float(SPACE.e1)
    with pytest.raises(ValueError, match="one rotor"):
        SPACE.from_rotor(np.ones((2, 4)))
    assert not hasattr(SPACE, "e4")
