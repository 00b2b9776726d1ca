"""The package as a guest in a process: threads, fork, Ctrl-C, leaks and arbitrary input."""

import contextlib
import ctypes
import gc
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import spinlift
from references import MIRROR, ROTATION, group_matrices
from spinlift import Algebra, Factors, Refusal, _core, _job

SPACE = Algebra(3)


def run_python(script):
    command = [sys.executable, "-c", "import numpy as np, spinlift\n" + script]
    return subprocess.run(
        command, stdout=subprocess.PIPE, text=True, timeout=120, check=True
    ).stdout


def test_threads_share_algebras_and_objects():
    matrices = group_matrices("+++-", 300)
    rotor = Algebra(3, 1).lift(matrices[0])

    def work(_):
        rotors = spinlift.lift(matrices, "+++-")
        return rotors.tobytes(), spinlift.log(rotors, "+++-").tobytes(), (rotor * rotor).log()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(16))) == {work(0)}


def test_the_gil_is_released():
    """With so long a switch interval, the other thread runs only if a call lets it."""
    matrices, go, seen = np.tile(ROTATION, (30_000, 1, 1)), threading.Event(), []
    spinlift.lift(matrices, "+++")
    other = threading.Thread(target=lambda: seen.append(go.wait()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        assert any(spinlift.lift(matrices, "+++").size and seen for _ in range(20_000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_a_child_of_fork_lifts_after_its_parent_used_threads(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    script = """
import os, signal
matrices = np.tile(np.eye(3), (200_000, 1, 1))
spinlift.lift(matrices, "+++")
if os.fork() == 0:
    signal.alarm(30)
    os._exit(int(spinlift.lift(matrices, "+++").sum() != 200_000))
print(os.wait()[1])
"""
    assert run_python(script) == "0\n"


def test_ctrl_c_stops_a_batch_that_would_take_hours():
    script = """
import os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
matrices = np.broadcast_to(np.eye(3), (10**12, 3, 3))
out = np.lib.stride_tricks.as_strided(np.empty(4), (10**12, 4), (0, 8))
try:
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    spinlift.lift(matrices, "+++", out=out)
except KeyboardInterrupt:
    print("stopped", out[0])
"""
    assert run_python(script) == "stopped [1. 0. 0. 0.]\n"


def use_everything(matrix, out):
    spinlift.lift(matrix, out=out)
    spinlift.cover(out, form="quaternion", return_status=True)
    spinlift.lift([matrix, MIRROR], pin=True)
    spinlift.lift(matrix, "+++", form="full", basis=spinlift.one_vectors("+++"))
    rotor = Algebra(3).lift(matrix)
    pickle.loads(pickle.dumps([rotor, factors := spinlift.lift(matrix, form="factors")]))
    str((2 - ~rotor / 3 * SPACE.e1).exp()), SPACE.e12.split(), rotor.norm(), rotor.terms()
    (factors * factors.inverse()).coefficients(["1"]), factors.expand(), list(factors)
    for failure in (
        lambda: spinlift.lift([matrix, 2 * matrix]),
        lambda: spinlift.lift(matrix, form="full", basis=np.ones((3, 2, 2))),
        lambda: rotor / (1 + SPACE.e1),
        lambda: rotor * "text",
        lambda: rotor.sandwich(Algebra(2).e1),
        lambda: SPACE.e1.split(),
        lambda: Factors.from_bytes(SPACE, b"damaged"),
    ):
        with pytest.raises((ValueError, TypeError)):
            failure()


def bytes_from_malloc():
    class Totals(ctypes.Structure):
        _fields_ = [("counts", ctypes.c_size_t * 10)]

    mallinfo2 = ctypes.CDLL(None).mallinfo2
    mallinfo2.restype = Totals
    return mallinfo2().counts[7]


def test_nothing_leaks():
    matrix, out, rounds = ROTATION.copy(), np.empty(4), 300
    watched = [matrix, out, SPACE, Algebra, spinlift.Multivector, Factors, _core.Plan, Refusal]

    def totals_after(count):
        for _ in range(count):
            use_everything(matrix, out)
        gc.collect()
        sys._clear_type_cache()  # It keeps names alive, more or fewer by chance.
        return list(map(sys.getrefcount, watched)), sys.getallocatedblocks(), bytes_from_malloc()

    before, after = totals_after(50), totals_after(rounds)
    assert after[0] == before[0]
    assert after[1] - before[1] < rounds
    assert after[2] - before[2] < rounds * 32


def test_declining_an_operand_keeps_python_s_own_objects_alive():
    """Python 3.11 counts references to NotImplemented, although newer headers do not."""
    operands = [SPACE, SPACE.e1, Factors(SPACE)]
    names = ["mul", "rmul", "add", "radd", "sub", "truediv", "xor", "or", "and", "eq", "ne", "lt"]
    methods = [getattr(x, f"__{name}__", None) for x in operands for name in names]
    before = sys.getrefcount(NotImplemented)
    declined = sum(method(object()) is NotImplemented for method in methods if method)
    assert sys.getrefcount(NotImplemented) == before and declined > 10


def test_the_extension_checks_every_buffer():
    plan = _job.job_for(("lift",), "+++").plan
    unaligned = np.zeros(33, np.uint8)[1:].view(float)
    for matrix, out, statuses in [
        (np.array([ROTATION, ROTATION]), np.empty(4), None),
        (np.array([ROTATION, ROTATION]), np.empty((3, 4)), None),
        (ROTATION, np.empty(3), None),
        (ROTATION, unaligned, None),
        (ROTATION, np.empty(4, np.int64), None),
        (ROTATION.T, np.empty(4), None),
        (ROTATION, np.empty(4), np.empty(0, np.intc)),
        (np.empty(0), np.empty(0), None),
    ]:
        with pytest.raises(ValueError, match="buffer|contiguous"):
            plan.run([matrix], [out], 0.01, statuses, None, None)


@settings(max_examples=300)
@given(
    st.sampled_from(
        [
            spinlift.lift,
            spinlift.cover,
            spinlift.exp,
            spinlift.log,
            spinlift.nearest,
            spinlift.normalize,
            spinlift.polar,
        ]
    ),
    arrays(float, st.sampled_from([(2, 2, 2), (3, 3), (2, 4, 4), (2, 6), (2, 8)]) | array_shapes()),
    st.text("+-0", min_size=1, max_size=4),
)
def test_any_numbers_give_finite_results_or_statuses(function, values, metric):
    with contextlib.suppress(ValueError):
        result, *_, status = function(values, metric, return_status=True)
        assert np.isfinite(result[status == 0]).all()
        assert np.isnan(result[status != 0]).all()


def test_the_import_needs_only_numpy():
    script = "import sys; print(*{name.partition('.')[0] for name in sys.modules})"
    foreign = set(run_python(script).split()) - set(sys.stdlib_module_names)
    assert {name for name in foreign if name[0] != "_"} - {"sitecustomize"} == {"numpy", "spinlift"}


def test_group_is_public_although_it_is_loaded_late():
    program = """
import pickle, sys, spinlift
assert "Group" in dir(spinlift) and "spinlift._group" not in sys.modules
assert not hasattr(spinlift, "Groups")
assert pickle.loads(sys.stdin.buffer.read()) == spinlift.Group("+++")
"""
    stored = pickle.dumps(spinlift.Group("+++"))
    assert b"spinlift._" not in stored
    subprocess.run([sys.executable, "-c", program], input=stored, check=True)
