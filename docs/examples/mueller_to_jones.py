"""Finds the Jones matrix of a measured Mueller matrix, and reads the optical element from it.

The Stokes vector is (I, Q, U, V). A Mueller matrix that does not depolarise is a scale times a
Lorentz matrix, and its Jones matrix is the root of that scale times a lift to SL(2,C).
"""

import numpy as np
from numpy.typing import NDArray

import spinlift

SL2 = spinlift.Group("+---", form="compact")

#: The compact form has the Pauli matrices in the order x, y, z. Optics has Q = z, U = x and V = y.
PAULI_ORDER = [0, 2, 3, 1]


def jones_of(mueller: NDArray[np.float64]) -> NDArray[np.complex128]:
    """For a matrix or a stack. A Mueller matrix has no common phase, so the determinant is real."""
    unit, scale = SL2.lift(mueller[..., PAULI_ORDER, :][..., PAULI_ORDER], scale=True)
    return np.asarray(np.sqrt(scale)[..., None, None] * unit)


def main() -> None:
    # A partial polariser that passes 81% along x and 9% along y, and delays y by 60 degrees.
    measured = np.array(
        [
            [0.4503, 0.3597, 0.0004, -0.0002],
            [0.3602, 0.4498, -0.0003, 0.0001],
            [0.0002, -0.0004, 0.1353, -0.2336],
            [-0.0001, 0.0003, 0.2341, 0.1348],
        ]
    )
    x, y = np.diag(jones_of(measured))
    print(f"passes {abs(x) ** 2:.0%} and {abs(y) ** 2:.0%}, delay {np.angle(y / x, deg=True):.0f}")
    try:
        jones_of(np.diag([1, 0.5, 0.5, 0.5]))
    except spinlift.Refusal as refusal:
        print(f"a depolariser is refused, with a defect of {refusal.defect:.2f}")


if __name__ == "__main__":
    main()
