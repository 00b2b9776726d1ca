"""Lifts a stack of NumPy matrices with spin_lift_batch, through ctypes."""

import ctypes

import numpy as np
from numpy.typing import ArrayLike, NDArray

library = ctypes.CDLL("libspinlift.so")
Pointer = ctypes.c_void_p
library.clifford_algebra_from_metric.argtypes = [ctypes.POINTER(Pointer), ctypes.c_char_p]
library.clifford_algebra_free.argtypes = [Pointer]
library.clifford_algebra_free.restype = None
library.clifford_status_message.restype = ctypes.c_char_p
library.spin_lift_batch.argtypes = [Pointer, ctypes.c_size_t, Pointer, Pointer, Pointer, Pointer]


def lift(metric: str, matrices: ArrayLike) -> NDArray[np.float64]:
    """Returns a dense rotor for each matrix of a stack. Raises ValueError if one is refused."""
    n = len(metric)
    stack = np.ascontiguousarray(matrices, dtype=np.float64)
    if stack.shape[1:] != (n, n):
        raise ValueError(f"expected a stack of {n} by {n} matrices, not the shape {stack.shape}")
    rotors = np.empty((len(stack), 2 ** (n - 1)))
    each = np.zeros(len(stack), dtype=np.intc)
    algebra = Pointer()
    status = library.clifford_algebra_from_metric(ctypes.byref(algebra), metric.encode())
    if status == 0:
        status = library.spin_lift_batch(
            algebra, len(stack), stack.ctypes.data, rotors.ctypes.data, each.ctypes.data, None
        )
        library.clifford_algebra_free(algebra)
    if status != 0:
        place = f"matrix {np.flatnonzero(each)[0]}: " if each.any() else ""
        raise ValueError(place + library.clifford_status_message(status).decode())
    return rotors


if __name__ == "__main__":
    turn = [[0.28, -0.96, 0.0], [0.96, 0.28, 0.0], [0.0, 0.0, 1.0]]
    cycle = [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]
    for rotor in lift("+++", [turn, cycle]):
        print(*rotor.round(12) + 0.0)
