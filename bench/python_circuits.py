"""Times a fermionic circuit against Cirq, qsim and ffsim: python_circuits.py [MODES]

The circuit is a random rotation of twice as many axes as modes, in layers of adjacent planes. A run
takes seconds, so each contender is timed once, and its state is compared with ours.
"""

import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import cirq
import ffsim
import numpy as np
import qsimcirq

import spinlift

MODES = int(sys.argv[1]) if len(sys.argv) > 1 else 22
QUBITS = cirq.LineQubit.range(MODES)


def timed(function: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - start


def gates(factors: spinlift.Factors) -> Any:
    """A plane within a mode is a rotation about Z, and one between two modes is about XX."""
    circuit = cirq.Circuit()
    for (i, _), angle, _ in reversed(factors):
        mode, between = divmod(i - 1, 2)
        xx = cirq.XXPowGate(exponent=angle / np.pi, global_shift=-0.5)
        circuit.append(xx(*QUBITS[mode : mode + 2]) if between else cirq.rz(angle)(QUBITS[mode]))
    return circuit


def main() -> None:
    matrix = spinlift.random((2 * MODES, 0), rng=1)
    factors = spinlift.lift(matrix, form="factors", adjacent=True)
    circuit, state = gates(factors), np.zeros(2**MODES, complex)
    state[0] = 1
    _, ours = timed(factors.apply_to_spinors, state, basis="jordan-wigner", out=state)

    versions = ", ".join(f"{name} {version(name)}" for name in ("cirq-core", "qsimcirq", "ffsim"))
    print(f"## Fermions from Python\n\n{len(factors)} gates on {MODES} modes; {versions}\n")
    print(f"| simulator | time | over ours |\n|---|--:|--:|\n| spinlift | {ours:.3g} s | |")
    for name, simulator, error in [
        ("Cirq", cirq.Simulator(dtype=np.complex128), 1e-12),
        ("qsim, in single precision", qsimcirq.QSimSimulator({"t": 1, "f": 4}), 1e-4),
    ]:
        result, theirs = timed(simulator.simulate, circuit)
        np.testing.assert_allclose(abs(np.vdot(result.final_state_vector, state)), 1, atol=error)
        print(f"| {name} | {theirs:.3g} s | {theirs / ours:.3g} |", flush=True)

    # ffsim does a smaller job: a rotation that keeps the number of particles, on only those states.
    unitary = ffsim.random.random_unitary(MODES, seed=1)
    for particles in (2, MODES // 2):
        sector = ffsim.random.random_state_vector(ffsim.dim(MODES, particles), seed=1)
        _, theirs = timed(ffsim.apply_orbital_rotation, sector, unitary, MODES, particles)
        name = f"ffsim, an orbital rotation of {particles} particles"
        print(f"| {name} | {theirs:.3g} s | {theirs / ours:.3g} |")


if __name__ == "__main__":
    main()
