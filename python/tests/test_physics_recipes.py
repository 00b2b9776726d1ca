"""The recipes for the Loschmidt echo and for Wigner angles, against closed forms and SciPy."""

import functools

import loschmidt
import numpy as np
import pytest
import wigner
from scipy.linalg import expm

from references import assert_close

X, Y, Z = PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def test_the_echo_of_five_spins_is_that_of_their_hamiltonian():
    def on(letter, *sites):
        return functools.reduce(np.kron, [letter if k in sites else np.eye(2) for k in range(5)])

    hamiltonian = -sum(on(X, k, (k + 1) % 5) + 0.7 * on(Z, k) for k in range(5))
    for time in (0.3, 2, 11):
        assert_close(np.exp(loschmidt.log_echo(5, 0.7, time)), expm(-1j * time * hamiltonian)[0, 0])


@pytest.mark.parametrize("time", [0.5, 1, 4])
def test_the_echo_of_100_spins_is_a_product_over_momenta(time):
    cosines = np.cos(np.arange(1, 100, 2) * np.pi / 100)
    energies = 2 * np.sqrt(1.25 - cosines)
    pairs = np.cos(energies * time) + 2j * (0.5 - cosines) / energies * np.sin(energies * time)
    assert_close(np.exp(loschmidt.log_echo(100, 0.5, time)) / pairs.prod(), 1, 1e-10)


def d_matrix(alpha, beta, gamma):
    return expm(-0.5j * alpha * Z) @ expm(-0.5j * beta * Y) @ expm(-0.5j * gamma * Z)


def hermitian(p):
    return p[0] * np.eye(2) + np.tensordot(p[1:], PAULI, 1)


def canonical(h):
    return (h + np.eye(2)) / np.sqrt(np.trace(h).real + 2)


def helicity(h):
    x, y, z = np.einsum("kab,ba->k", PAULI, h).real / 2
    boost = expm(np.arcsinh(np.linalg.norm([x, y, z])) * Z / 2)
    return d_matrix(np.arctan2(y, x), np.arctan2(np.hypot(x, y), z), 0) @ boost


@pytest.mark.parametrize(
    ("ours", "frame"), [(wigner.canonical_frame, canonical), (wigner.helicity_frame, helicity)]
)
def test_wigner_angles_give_the_d_matrix_with_its_sign(ours, frame):
    rng = np.random.default_rng(1)
    spatial = rng.normal(size=(30, 3))
    momenta = np.c_[np.sqrt(1 + (spatial**2).sum(1)), spatial]
    lorentz = expm(np.tensordot(rng.normal(size=(30, 3, 2)) @ [0.5, 2j], PAULI, 1))
    found = wigner.wigner_angles(lorentz, momenta, ours)
    for a, h, angles in zip(lorentz, map(hermitian, momenta), found, strict=True):
        expected = np.linalg.solve(frame(a @ h @ a.conj().T), a @ frame(h))
        assert_close(d_matrix(*angles), expected, 1e-11)
    assert abs(found[:, 2]).max() > np.pi
