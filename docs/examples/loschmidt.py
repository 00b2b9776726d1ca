"""The Loschmidt echo of an Ising ring after a quench: loschmidt.py [PICTURE]

All spins start along z, and then H = -sum X_k X_(k+1) - g sum Z_k acts. That start is the vacuum of
the Jordan-Wigner modes, and -iHt is a bivector, so the echo <0|exp(-iHt)|0> is a vacuum amplitude.
"""

import sys

import numpy as np
from numpy.typing import NDArray

import spinlift


def generator(spins: int, field: float) -> NDArray[np.float64]:
    """The bivector -iH. Adjacent axes multiply to iZ within a mode, and to iXX between two."""
    terms = np.diag(np.resize([field, 1.0], 2 * spins - 1), 1)
    terms[0, -1] += 1  # the bond that closes the ring, for an even number of particles
    return np.asarray(terms.T[np.tril_indices(2 * spins, -1)])


def log_echo(spins: int, field: float, time: float) -> complex:
    """The logarithm of the echo, with its phase. The echo itself falls exponentially with size."""
    evolution = spinlift.exp(time * generator(spins, field), (2 * spins, 0), form="factors")
    return evolution.log_vacuum_amplitude()


def plot(path: str, spins: int, field: float) -> None:
    import matplotlib.pyplot as plt

    times = np.linspace(0, 5, 126)
    rates = [-2 * log_echo(spins, field, time).real / spins for time in times]
    figure, axes = plt.subplots(figsize=(6, 2.6), layout="constrained")
    axes.plot(times, rates, label=f"{spins} spins, g = {field}")
    cusps = (np.arange(3) + 0.5) * np.pi / (2 * np.sqrt(1 - field**2))
    axes.vlines(cusps, 0, max(rates), "grey", ":", label="critical times of the infinite ring")
    axes.set(xlabel="time", ylabel="−log |echo|² per spin", ylim=(0, 1.35 * max(rates)))
    axes.legend(ncols=2, frameon=False)
    with plt.rc_context({"svg.fonttype": "none"}):
        figure.savefig(path)


if __name__ == "__main__":
    for time in (0.5, 1.0):
        found = log_echo(100, 0.5, time)
        print(f"t = {time}: modulus {np.exp(found.real):.4e}, phase {found.imag:.4f}")
    if len(sys.argv) > 1:
        plot(sys.argv[1], 100, 0.5)
