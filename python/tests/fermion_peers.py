"""The recipe for fermions, against OpenFermion and ffsim, and the plots. CI names this file."""

import cirq
import fermions
import ffsim
import loschmidt
import numpy as np
import openfermion
import pytest
import wigner
from scipy.stats import unitary_group

from references import assert_close

MODES = 5


@pytest.mark.parametrize("particles", range(MODES + 1))
def test_an_orbital_rotation_is_ffsims_with_its_phase(particles):
    u = unitary_group.rvs(MODES, random_state=particles)
    theirs = ffsim.random.random_state_vector(ffsim.dim(MODES, particles), seed=1)
    # ffsim lists only the states of one particle number, with the first orbital as the last bit.
    strings = ffsim.addresses_to_strings(range(len(theirs)), MODES, particles)
    places = [int(f"{string:0{MODES}b}"[::-1], 2) for string in strings]
    ours = np.zeros(2**MODES, complex)
    ours[places] = theirs
    expected = ffsim.apply_orbital_rotation(theirs, u, MODES, particles)
    assert_close(fermions.rotate_orbitals(ours, u)[places], expected)


@pytest.mark.parametrize("seed", range(6))
def test_a_bogoliubov_transformation_is_openfermions_up_to_a_phase(seed):
    """Among these seeds are transformations of both parities."""
    hamiltonian = openfermion.random_quadratic_hamiltonian(MODES, False, seed=seed)
    rows = hamiltonian.diagonalizing_bogoliubov_transform()[1]
    qubits = cirq.LineQubit.range(MODES)
    theirs = cirq.Circuit(openfermion.bogoliubov_transform(qubits, rows)).unitary(qubits)
    rotor = fermions.gaussian_unitary(rows[:, :MODES].T, rows[:, MODES:].T)
    ours = rotor.apply_to_spinors(np.eye(2**MODES), basis="jordan-wigner").T
    assert_close(ours * np.vdot(ours, theirs) / 2**MODES, theirs, 1e-9)


def test_the_recipes_draw_their_pictures(tmp_path):
    loschmidt.plot(tmp_path / "loschmidt.svg", 10, 0.5)
    wigner.plot(tmp_path / "wigner.svg")
    assert "critical times" in (tmp_path / "loschmidt.svg").read_text()
    assert "helicity frame" in (tmp_path / "wigner.svg").read_text()
