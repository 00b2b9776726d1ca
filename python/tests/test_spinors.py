"""Factors acting on spinors, and the recipe for fermions, against explicit Kronecker products."""

import functools
import tracemalloc

import fermions
import numpy as np
import pytest
from scipy.linalg import expm
from scipy.stats import unitary_group

import spinlift
from references import assert_close, group_matrices
from spinlift import Refusal, Status

WIGNER = "jordan-wigner"


def annihilators(modes):
    z, lowering, one = np.diag([1, -1]), np.array([[0, 1], [0, 0]]), np.eye(2)
    words = ([z] * k + [lowering] + [one] * (modes - k - 1) for k in range(modes))
    return np.array([functools.reduce(np.kron, word) for word in words])


@pytest.mark.parametrize("odd", [False, True])
def test_a_bogoliubov_matrix_conjugates_the_modes(odd):
    real, imaginary = np.random.default_rng(10).normal(size=(2, 3, 3))
    pairing = (real + 1j * imaginary) - (real + 1j * imaginary).T
    hopping = (real + 1j * imaginary) - (real - 1j * imaginary).T
    whole = expm(np.block([[hopping, pairing.conj()], [pairing, hopping.conj()]]))
    u, v = np.split(whole[:, [3 if odd else 0, 1, 2]], 2)
    unitary = fermions.gaussian_unitary(u, v).apply_to_spinors(np.eye(8), basis=WIGNER).T
    lower = annihilators(3)
    upper = lower.swapaxes(1, 2)
    expected = np.tensordot(u.T, upper, 1) + np.tensordot(v.T, lower, 1)
    assert_close(unitary @ upper @ unitary.conj().T, expected)


def test_an_orbital_rotation_gives_slater_determinants():
    u = unitary_group.rvs(4, random_state=1)
    rotated = fermions.rotate_orbitals(np.eye(16)[[0b0000, 0b1010]], u)
    assert_close(rotated[0], np.eye(16)[0])
    assert_close(rotated[1, 0b0101], np.linalg.det(u[np.ix_([1, 3], [0, 2])]))
    assert_close(fermions.gaussian_unitary(u).vacuum_amplitude() ** 2, 1 / np.linalg.det(u))


@pytest.mark.parametrize(
    ("metric", "form"), [("++", "full"), ("+++-", "compact"), ("++++", "full")]
)
def test_spinors_of_each_field(metric, form):
    factors = spinlift.lift(group_matrices(metric, 1)[0], metric, form="factors")
    columns = factors.to_spin_matrix(form).swapaxes(0, 1)
    units = spinlift.Factors(factors.algebra).to_spin_matrix(form)
    assert_close(factors.apply_to_spinors(units, form), columns)


def test_a_large_state_changes_in_place():
    matrix = group_matrices("+" * 32, 1)[0]
    circuit = spinlift.lift(matrix, form="factors", adjacent=True)
    assert {j - i for (i, j), _, _ in circuit} == {1}
    assert_close(circuit.cover(), matrix)
    state = np.zeros(2**16, complex)
    state[0] = 1
    tracemalloc.start()
    circuit.apply_to_spinors(state, basis=WIGNER, out=state)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < state.nbytes / 10
    assert_close([np.linalg.norm(state), state[0]], [1, circuit.vacuum_amplitude()])
    assert_close(np.exp(circuit.log_vacuum_amplitude()), state[0])


def test_refusals():
    rotor = spinlift.Factors(spinlift.Algebra(2), [((1, 2), 1)])
    states = np.array([[1, 0], [0, np.inf]], complex)
    with pytest.raises(Refusal, match=r"item \[1\]: the spinor is not finite"):
        rotor.apply_to_spinors(states, basis=WIGNER, out=states)
    assert states.tolist() == [[1, 0], [0, np.inf]]
    with pytest.raises(Refusal, match="1 GiB") as caught:
        spinlift.Factors(spinlift.Algebra(54)).apply_to_spinors([1], basis=WIGNER)
    assert caught.value.status == Status.MATRIX_TOO_LARGE
    with pytest.raises(Refusal, match="definite"):
        spinlift.lift(np.eye(2), "+-", form="factors", adjacent=True)
