"""The table of standard forms in docs/bases.md, and parity in the bases of gamma matrices."""

import numpy as np
import pytest
from scipy.linalg import block_diag, expm

import spinlift
from references import assert_close, group_matrices

ONE, ZERO, J = np.eye(2), np.zeros((2, 2)), np.array([[0, 1], [-1, 0]])
PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
OMEGA, SPLIT = np.kron(J, ONE), np.diag([1, 1, -1, -1])


def as_complex(matrices):
    """Writes each entry z + wj of a quaternionic matrix as the block [z w; -conj(w) conj(z)]."""
    units = np.array([ONE, 1j * PAULI[2], J, 1j * PAULI[0]])
    return np.einsum("...ijq,qab->...iajb", matrices, units).reshape(*matrices.shape[:-3], 4, 4)


def columns(*numbers):
    return np.eye(4)[:, np.subtract(numbers, 1)]


UNIT_I = 1j * PAULI[2]
TO_SP11 = np.block([[ONE, ONE], [-UNIT_I, UNIT_I]]) / 2**0.5
TO_SU22 = np.block([[ONE, ONE], [-1j * PAULI[0], 1j * PAULI[0]]]) / 2**0.5

#: The signature: its field, the form that our matrices keep, T, and the form of the textbook.
FORMS = {
    (3, 0): ("C", ONE, ONE, ONE),
    (2, 1): ("R", J, ONE, J),
    (3, 1): ("C", J, ONE, J),
    (2, 2): ("R", np.fliplr(SPLIT), columns(1, 4, 2, 3), block_diag(J, J)),
    (5, 0): ("H", np.eye(4), np.eye(4), np.eye(4)),
    (3, 2): ("R", np.block([[ZERO, J], [J, ZERO]]), columns(1, 3, 4, 2), OMEGA),
    (4, 1): ("H", np.kron(J, UNIT_I), TO_SP11, SPLIT),
    (6, 0): ("C", np.eye(4), np.eye(4), np.eye(4)),
    (4, 2): ("C", np.kron(J, 1j * PAULI[0]), TO_SU22, SPLIT),
}


@pytest.mark.parametrize("signature", FORMS)
@pytest.mark.parametrize("arrange", [lambda m: m, lambda m: m[::-1], lambda m: m[1::2] + m[::2]])
@pytest.mark.parametrize("signs", ["+-", "-+"])
def test_a_compact_form_is_the_textbook_group(signature, arrange, signs):
    field, form, change, textbook = FORMS[signature]
    metric = arrange(signs[0] * signature[0] + signs[1] * signature[1])
    ours = spinlift.lift(group_matrices(metric, 40), metric, form="compact")
    assert (ours.dtype.kind == "c", ours.ndim == 4) == (field == "C", field == "H")
    ours = as_complex(ours) if field == "H" else ours
    theirs = np.linalg.inv(change) @ ours @ change
    for matrices, kept in (ours, form), (theirs, textbook):
        left = matrices if signature == (3, 1) else matrices.conj()
        assert_close(left.swapaxes(1, 2) @ kept @ matrices, np.tile(kept, (40, 1, 1)), 1e-11)
    assert_close(np.linalg.det(theirs), np.ones(40), 1e-11)
    if signature == (2, 2):
        assert not theirs[:, :2, 2:].any() and not theirs[:, 2:, :2].any()


@pytest.mark.parametrize("signature", FORMS)
def test_every_element_of_the_textbook_group_covers_a_matrix(signature):
    field, _, change, textbook = FORMS[signature]
    rng, size = np.random.default_rng(1), len(change)
    noise = rng.normal(size=(size, size, 2)) @ [0.3, 0.3j * (field == "C")]
    noise = as_complex(0.3 * rng.normal(size=(2, 2, 4))) if field == "H" else noise
    noise = noise * np.kron(ONE, np.ones((2, 2))) if signature == (2, 2) else noise
    adjoint = noise.T if signature == (3, 1) else noise.conj().T
    generator = noise - np.linalg.solve(textbook, adjoint @ textbook)
    theirs = expm(generator - np.trace(generator) / size * np.eye(size))
    ours = change @ theirs @ np.linalg.inv(change)
    if field == "H":
        z, w = ours[::2, ::2], ours[::2, 1::2]
        ours = np.stack([z.real, z.imag, w.real, w.imag], -1)
    ours = ours.real if field == "R" else ours
    matrix = spinlift.cover(ours, signature, form="compact", tolerance=1e-12)
    back = spinlift.lift(matrix, signature, form="compact")
    assert_close(back * np.sign(np.vdot(back, ours).real), ours)


@pytest.mark.parametrize("metric", ["+++", "+---"])
def test_su2_and_sl2c_act_on_pauli_matrices(metric):
    basis = np.array([ONE, *PAULI])[-len(metric) :]
    for matrix in group_matrices(metric, 5):
        a = spinlift.lift(matrix, metric, form="compact")
        assert_close(a @ basis @ a.conj().T, np.tensordot(matrix.T, basis, 1))


@pytest.mark.parametrize("name", ["dirac", "weyl", "majorana"])
def test_parity_has_a_minus_sign_and_gamma_zero_lifts_time_reversal(name):
    lower, parity = spinlift.one_vectors("+---", name), np.diag([1, -1, -1, -1])
    upper = np.tensordot(parity, lower, 1)
    s, t = spinlift.lift([parity, -parity], "+---", form="full", basis=name, pin=True)
    assert_close(np.linalg.inv(s) @ upper @ s, -np.tensordot(parity, upper, 1))
    assert_close(s, -upper[1] @ upper[2] @ upper[3])
    assert_close(t, upper[0])
