"""Applies an orbital rotation or a Bogoliubov transformation to a state of N fermionic modes.

A state has 2**N amplitudes, and the first mode is the most significant bit, as in OpenFermion.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

import spinlift


def majorana_matrix(u: ArrayLike, v: ArrayLike | None = None) -> NDArray[np.float64]:
    """The matrix of O(2N) that takes a*_k to the sum over j of u[j, k] a*_j + v[j, k] a_j."""
    u = np.asarray(u)
    v = np.zeros_like(u) if v is None else np.asarray(v)
    # Column k writes a*_k on the axes: it is (e_(2k-1) - i e_(2k)) / 2.
    creation = np.kron(np.eye(len(u)), [[0.5], [-0.5j]])
    return np.asarray(4 * ((creation @ u + creation.conj() @ v) @ creation.conj().T).real)


def gaussian_unitary(u: ArrayLike, v: ArrayLike | None = None) -> spinlift.Factors:
    """An R for which R a*_k R^-1 is that sum. It is fixed up to its sign."""
    matrix = majorana_matrix(u, v)
    # A transformation that changes the parity has determinant -1. Its versor is odd, and an odd
    # versor covers the negative of the matrix by which it conjugates.
    parity = np.sign(np.linalg.det(matrix))
    return spinlift.lift(parity * matrix, (len(matrix), 0), form="factors", pin=True)


def rotate_orbitals(state: ArrayLike, u: ArrayLike) -> NDArray[np.complex128]:
    """The state after an orbital rotation, with the phase that leaves the vacuum as it is.

    That is the phase of ffsim. A rotor itself multiplies the vacuum by a root of 1 / det(u).
    """
    rotor = gaussian_unitary(u)
    return rotor.apply_to_spinors(state, basis="jordan-wigner") / rotor.vacuum_amplitude()


if __name__ == "__main__":
    beam_splitter = [[0.6, 0.8j], [0.8j, 0.6]]
    in_first_mode = [0, 0, 1, 0]
    print(rotate_orbitals(in_first_mode, beam_splitter).round(12) + 0)
