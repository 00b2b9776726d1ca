"""Times the Python package against its peers, as a Markdown table: python_peers.py LIBRARY [ROW...]

LIBRARY is the shared library, which is called through ctypes as the yardstick for the package's own
overhead. Each value that is timed is first compared with ours.
"""

import compileall
import ctypes
import math
import subprocess
import sys
import timeit
from collections.abc import Callable, Iterator
from importlib.metadata import version
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import expm, schur
from scipy.spatial.transform import Rotation

import spinlift

ROUNDS = 9
SECONDS_IN_A_ROUND = 0.03
COUNT = 60_000


class Race(NamedTuple):
    work: str
    ours: Callable[[], object]
    yardstick: str
    theirs: Callable[[], object]


def best_times(*calls: Callable[[], object]) -> list[float]:
    """The contenders take turns, so that each meets the same state of the machine."""
    repeats = [
        math.ceil(SECONDS_IN_A_ROUND / min(timeit.repeat(call, number=1, repeat=3)))
        for call in calls
    ]
    rounds = [
        [timeit.timeit(call, number=n) / n for call, n in zip(calls, repeats, strict=True)]
        for _ in range(ROUNDS)
    ]
    return [min(times) for times in zip(*rounds, strict=True)]


def require_same(ours: Any, theirs: Any) -> None:
    """Rows may differ in sign, since R and -R are the same rotation."""
    ours, theirs = np.atleast_2d(ours, theirs)
    signs = np.sign(np.sum(ours * theirs, axis=-1, keepdims=True))
    np.testing.assert_allclose(signs * theirs, ours, rtol=0, atol=1e-9)


def c_function(matrices: Any) -> Callable[[], Any]:
    """What a C program would call, into a result that it has allocated beforehand."""
    library, algebra = ctypes.CDLL(sys.argv[1]), ctypes.c_void_p()
    library.clifford_algebra_from_metric(ctypes.byref(algebra), b"+++")
    result, count = np.empty((len(matrices), 4)), ctypes.c_size_t(len(matrices))
    source, target = ctypes.c_void_p(matrices.ctypes.data), ctypes.c_void_p(result.ctypes.data)
    spin_xyzw = 1

    def call() -> Any:
        library.spin_lift_batch(algebra, count, source, target, None, None)
        library.spin_to_quaternions(algebra, count, target, target, spin_xyzw)
        return result

    return call


def batch() -> Iterator[Race]:
    import quaternion

    matrices = np.ascontiguousarray(Rotation.random(COUNT, rng=1).as_matrix())
    work = f"{COUNT:,} rotations to quaternions"

    def ours() -> Any:
        return spinlift.lift(matrices, form="quaternion", order="xyzw")

    def numpy_quaternion() -> Any:
        return quaternion.from_rotation_matrix(matrices, nonorthogonal=False)

    require_same(ours(), np.roll(quaternion.as_float_array(numpy_quaternion()), -1, axis=1))
    yield Race(work, ours, "numpy-quaternion, no checks", numpy_quaternion)
    yardsticks: dict[str, Callable[[], Any]] = {
        "SciPy": lambda: Rotation.from_matrix(matrices).as_quat(),
        "SciPy, checks off": lambda: Rotation.from_matrix(matrices, assume_valid=True).as_quat(),
        "our C functions": c_function(matrices),
    }
    for name, theirs in yardsticks.items():
        require_same(ours(), theirs())
        yield Race(work, ours, name, theirs)


def single() -> Iterator[Race]:
    matrix = Rotation.random(rng=1).as_matrix()

    def ours() -> Any:
        return spinlift.lift(matrix, form="quaternion", order="xyzw")

    def theirs() -> Any:
        return Rotation.from_matrix(matrix).as_quat()

    require_same(ours(), theirs())
    yield Race("one 3×3 matrix a call", ours, "SciPy", theirs)


def in_our_order(x: Any, algebra: spinlift.Algebra) -> list[float]:
    """The dense rotor of one of clifford's multivectors."""
    return [x.value[x.layout.names.index(name.lstrip("1"))] for name in algebra.rotor_blades()]


def lorentz() -> Iterator[Race]:
    import clifford
    from clifford.tools import orthoMat2Versor

    layout, matrix = clifford.Cl(3, 1)[0], spinlift.random("+++-", rng=1)

    def ours() -> Any:
        return spinlift.lift(matrix, "+++-")

    def theirs() -> Any:
        return orthoMat2Versor(matrix, layout=layout)[0]

    require_same(ours(), in_our_order(theirs(), spinlift.Algebra("+++-")))
    yield Race("one Lorentz matrix to its rotor", ours, "clifford", theirs)


def product() -> Iterator[Race]:
    import clifford
    import kingdon

    algebra, work = spinlift.Algebra(4, 1), "one product of (4,1) rotors"
    a, b = map(algebra.lift, spinlift.random(algebra, 2, rng=1))
    layout, blades = clifford.Cl(4, 1)
    c, d = (
        sum(value * blades.get(name, layout.scalar) for name, value in x.terms().items())
        for x in (a, b)
    )
    require_same((a * b).to_rotor(), in_our_order(c * d, algebra))
    yield Race(work, lambda: a * b, "clifford", lambda: c * d)

    theirs = kingdon.Algebra(4, 1)
    names = ["e" + name[1:] for name in algebra.rotor_blades()]
    e, f = (theirs.evenmv(**dict(zip(names, x.to_rotor().tolist(), strict=True))) for x in (a, b))
    require_same((a * b).to_rotor(), [getattr(e * f, name) for name in names])
    yield Race(work, lambda: a * b, "kingdon", lambda: e * f)


def fitting() -> Iterator[Race]:
    rng = np.random.default_rng(1)
    before = rng.normal(size=(1_000_000, 3))
    after = Rotation.random(rng=1).apply(before) + rng.normal(scale=0.1, size=before.shape)

    def ours() -> Any:
        return spinlift.fit(before, after).matrix

    def theirs() -> Any:
        return Rotation.align_vectors(after, before)[0].as_matrix()

    require_same(ours(), theirs())
    yield Race("a fit to a million pairs", ours, "SciPy", theirs)


def echo() -> Iterator[Race]:
    modes, n = 100, 200
    generator = np.triu(np.random.default_rng(1).normal(size=(n, n)), 1)
    generator -= generator.T
    bivector = generator.T[np.tril_indices(n, -1)]

    def ours() -> complex:
        return spinlift.exp(bivector, (n, 0), form="factors").log_vacuum_amplitude()

    # The modulus is a determinant, of the part of the matrix that keeps the number of particles.
    creation = np.kron(np.eye(modes), [[1], [-1j]]) / np.sqrt(2)
    determinant = np.linalg.slogdet(creation.conj().T @ expm(2 * generator) @ creation)
    np.testing.assert_allclose(2 * ours().real, determinant[1], rtol=0, atol=1e-9)
    yield Race("an echo of 100 modes", ours, "SciPy's real Schur form", lambda: schur(generator))

    rotor, vacuum = spinlift.exp(bivector, (n, 0), form="factors"), np.zeros(modes)
    pairs = np.eye(modes)[np.transpose(np.tril_indices(modes, -1))].sum(axis=1)
    work = f"{len(pairs):,} amplitudes of two particles in 100 modes"
    yield Race(work, lambda: rotor.amplitudes(pairs, vacuum), "one", rotor.vacuum_amplitude)


def importing() -> Iterator[Race]:
    # pip compiles a package as it installs it, and so NumPy has been compiled too.
    compileall.compile_dir(spinlift.__path__[0], quiet=1)

    def start(module: str) -> Callable[[], object]:
        return lambda: subprocess.run([sys.executable, "-c", f"import {module}"], check=True)

    yield Race("`import spinlift`", start("spinlift"), "`import numpy`", start("numpy"))


def duration(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.3g} µs"


def ratio(speedup: float) -> str:
    return f"{speedup:.4g}× as fast" if speedup >= 1 else f"{1 / speedup:.3g}× its time"


def main() -> None:
    rows = {
        row.__name__: row for row in (batch, single, lorentz, product, fitting, echo, importing)
    }
    peers = ("numpy", "scipy", "numpy-quaternion", "clifford", "kingdon")
    print("## Python\n\n" + ", ".join(f"{name} {version(name)}" for name in peers) + "\n")
    print("| work | spinlift | yardstick | its time | spinlift is |\n|---|--:|---|--:|--:|")
    for name in sys.argv[2:] or rows:
        for race in rows[name]():
            ours, theirs = best_times(race.ours, race.theirs)
            cells = [race.work, duration(ours), race.yardstick, duration(theirs)]
            speedup = float(f"{theirs / ours:.3g}")
            print("|", " | ".join([*cells, ratio(speedup)]), "|", flush=True)


if __name__ == "__main__":
    main()
