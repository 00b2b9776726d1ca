"""Algebra.from_gram, against the inner products that define it."""

import numpy as np
import pytest

import spinlift
from references import assert_close
from spinlift import Algebra, Frame

GRAM = np.block([[np.eye(3), np.zeros((3, 2))], [np.zeros((2, 3)), np.eye(2) - 1]])
NULL = Algebra.from_gram(GRAM)
SHIFT = [[1, 0, 0, 2, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, 0, 1, 0], [2, 0, 0, 2, 1]]


def test_vectors_have_their_inner_products_and_the_product_is_associative():
    rng = np.random.default_rng(1)
    gram = rng.normal(size=(4, 4))
    algebra = Algebra.from_gram(gram + gram.T)
    u, v = rng.normal(size=(2, 4))
    x, y = algebra.from_vector(u), algebra.from_vector(v)
    assert_close((x * y).to_dense(), (u @ algebra.gram @ v + (x ^ y)).to_dense())
    assert_close(x.norm_squared(), u @ algebra.gram @ u)
    a, b, c = map(algebra.from_dense, rng.normal(size=(3, 16)))
    assert_close((a * (b * c)).to_dense(), (a * b * c).to_dense(), 1e-10)
    assert_close((a / b * b).to_dense(), a.to_dense(), 1e-9)
    assert_close(sum(a.grade(2).split()).to_dense(), a.grade(2).to_dense(), 1e-9)


def test_the_null_basis_keeps_exact_zeros():
    shift = 1 - NULL.e15
    assert NULL.e4 * NULL.e5 == NULL.e45 - 1 and NULL.e4**2 == NULL.e4.norm_squared() == 0
    assert (NULL.no, NULL.ni, NULL.I, 49 * NULL.e1 / 49) == (NULL.e4, NULL.e5, NULL.e12345, NULL.e1)
    assert shift * NULL.e4 * ~shift == NULL.parse("2*e1 + e4 + 2*e5") == (2 * NULL.e1).up()
    assert (-NULL.e15).exp().terms() == pytest.approx(shift.terms())


@pytest.mark.parametrize("pin", [False, True])
def test_matrices_are_in_the_basis(pin):
    shift = NULL.lift(SHIFT, pin=pin)
    assert_close(shift.to_dense(), (1 - NULL.e15).to_dense())
    assert_close(shift.cover(), SHIFT)
    assert_close(shift.apply([0, 0, 0, 1, 0]), [2, 0, 0, 1, 2])
    assert_close(NULL.from_spin_matrix(shift.to_spin_matrix()).to_dense(), shift.to_dense())


def test_it_is_never_taken_for_the_algebra_of_its_axes():
    axes, other = Algebra(NULL.metric), Algebra.from_gram(2 * GRAM)
    assert axes != NULL != other and Algebra.from_gram(GRAM.tolist()) == NULL == eval(repr(NULL))
    assert Algebra.from_gram(np.diag([1, 0, -1])) == Algebra("+0-") and axes.gram is None
    assert Frame.from_gram(GRAM).to_axes(NULL.e4).algebra == axes
    for x in (axes.e1, other.e1, axes.e1 * np.ones(2)):
        for call in (lambda a, b: a + b, lambda a, b: a * b, lambda a, b: a.sandwich(b)):
            for pair in ((x, NULL.e4), (NULL.e4, x)):
                with pytest.raises(ValueError, match="operands"):
                    call(*pair)
    with pytest.raises(ValueError, match="gram="):
        spinlift.lift(SHIFT, NULL)


@pytest.mark.parametrize("kind, distance", [(None, 2e7), ("d", 2e7), ("f", 5000)])
@pytest.mark.parametrize("mirror", [False, True])
def test_a_sandwich_keeps_the_weight_of_a_far_point(kind, distance, mirror):
    place, angle, shift = distance * np.array([0.9, -0.3, 0.2]), 0.7, np.array([3.0, 1, -2])
    point = NULL.from_vector([*place, 1, place @ place / 2])
    turn = np.cos(angle / 2) - np.sin(angle / 2) * NULL.e12
    versor = 3 * (1 - (NULL.from_vector([*shift, 0, 0]) ^ NULL.ni) / 2) * turn
    if mirror:
        versor, place = versor * NULL.e1, place * [-1, 1, 1]
    if kind:
        versor, point = (NULL.array([x]) for x in (versor, point))
        versor, point = (NULL.array(x.values.astype(kind), x.blades) for x in (versor, point))
    c, s = np.cos(angle), np.sin(angle)
    image = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]) @ place + shift
    found = versor.sandwich(point).to_vector().ravel()
    assert found.dtype == (kind or "d")
    bound = 32 * np.finfo(found.dtype).eps
    np.testing.assert_allclose(found, [*image, 1, image @ image / 2], rtol=bound)


def test_a_sandwich_keeps_the_weight_under_a_translation_that_hides_the_norm():
    moved = (1 - 0.5e9 * NULL.e15).sandwich(NULL.from_vector([1, 2, 3, 1, 7]))
    np.testing.assert_allclose(moved.to_vector(), [1e9 + 1, 2, 3, 1, 5e17 + 1e9 + 7], rtol=1e-15)
