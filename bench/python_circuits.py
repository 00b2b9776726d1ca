"""Times a fermionic circuit against Cirq, qsim and ffsim: python_circuits.py [MODES]

The circuit is a random rotation of twice as many axes as modes, in layers of adjacent planes. Each
contender first makes one call that is not timed, since ffsim builds large tables in it. The state
from that call is compared with ours.
"""

import sys
import timeit
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import Any

import cirq
import ffsim
import numpy as np
import qsimcirq

import spinlift

MODES = int(sys.argv[1]) if len(sys.argv) > 1 else 20
QUBITS = cirq.LineQubit.range(MODES)


def timed(call: Callable[[], Any]) -> tuple[Any, float]:
    """The result of a first call, and the least time of two more."""
    return call(), min(timeit.repeat(call, number=1, repeat=2))


def timed_action(factors: spinlift.Factors, state: Any) -> tuple[Any, float]:
    return timed(partial(factors.apply_to_spinors, state, basis="jordan-wigner"))


def gates(factors: spinlift.Factors) -> Any:
    """A plane within a mode is a rotation about Z, and one between two modes is about XX."""
    circuit = cirq.Circuit()
    for (i, _), angle, _ in reversed(factors):
        mode, between = divmod(i - 1, 2)
        xx = cirq.XXPowGate(exponent=angle / np.pi, global_shift=-0.5)
        circuit.append(xx(*QUBITS[mode : mode + 2]) if between else cirq.rz(angle)(QUBITS[mode]))
    return circuit


def row(work: str, ours: float, peer: str, theirs: float) -> None:
    print(f"| {work} | {ours:.3g} s | {peer} | {theirs:.3g} s | {theirs / ours:.3g} |", flush=True)


def race_circuit() -> None:
    factors = spinlift.lift(spinlift.random((2 * MODES, 0), rng=1), form="factors", adjacent=True)
    state, ours = timed_action(factors, np.eye(1, 2**MODES, dtype=complex)[0])
    for name, simulator, error in [
        ("Cirq", cirq.Simulator(dtype=np.complex128), 1e-12),
        ("qsim, in single precision", qsimcirq.QSimSimulator({"t": 1, "f": 4}), 1e-4),
    ]:
        result, theirs = timed(partial(simulator.simulate, gates(factors)))
        np.testing.assert_allclose(abs(np.vdot(result.final_state_vector, state)), 1, atol=error)
        row(f"a circuit of {len(factors)} gates", ours, name, theirs)


def race_orbital_rotation(particles: int) -> None:
    """ffsim holds only the states of one particle number, with the first orbital as the last bit."""
    unitary = ffsim.random.random_unitary(MODES, seed=1)
    sector = ffsim.random.random_state_vector(ffsim.dim(MODES, particles), seed=1)
    result, theirs = timed(partial(ffsim.apply_orbital_rotation, sector, unitary, MODES, particles))
    strings = ffsim.addresses_to_strings(range(len(sector)), MODES, particles)
    places = [int(f"{string:0{MODES}b}"[::-1], 2) for string in strings]
    state = np.zeros(2**MODES, complex)
    state[places] = sector
    matrix = np.kron(unitary.real, np.eye(2)) + np.kron(unitary.imag, [[0, -1], [1, 0]])
    state, ours = timed_action(spinlift.lift(matrix, form="factors", adjacent=True), state)
    np.testing.assert_allclose(abs(np.vdot(result, state[places])), 1, atol=1e-12)
    row(f"an orbital rotation of {particles} particles", ours, "ffsim", theirs)


def main() -> None:
    versions = ", ".join(f"{name} {version(name)}" for name in ("cirq-core", "qsimcirq", "ffsim"))
    print(f"## Fermions from Python\n\n{MODES} modes; {versions}\n")
    print("| work | spinlift | peer | its time | over ours |\n|---|--:|---|--:|--:|")
    race_circuit()
    for particles in (2, MODES // 2):
        race_orbital_rotation(particles)


if __name__ == "__main__":
    main()
