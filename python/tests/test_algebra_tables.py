"""Runs the rows for clifford and kingdon in docs/python-peers.md, as they are written there."""

import re
from pathlib import Path

import clifford
import kingdon
import numpy as np
import pytest
from clifford.tools import orthoMat2Versor
from scipy.spatial.transform import Rotation

import spinlift
from references import assert_close, group_matrices

PAGE = (Path(__file__).parents[2] / "docs/python-peers.md").read_text()
TABLE = re.search(r"^## clifford(?s:.*?)^\|---.*\n((?:\|.*\n)+)", PAGE, re.M)[1]
ROWS = [[cell.strip() for cell in re.split(r"(?<!\\)\|", row)[1:-1]] for row in TABLE.splitlines()]


def calls_in(cell):
    return re.findall("`(.*?)`", cell.replace("\\|", "|"))


@pytest.mark.parametrize("axis", [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, -2, 2], [3, 4, 0]])
def test_the_sign_at_a_half_turn_is_as_the_page_says(axis):
    matrix = 2 * np.outer(axis, axis) / np.dot(axis, axis) - np.eye(3)
    x, y, z, _ = spinlift.lift(matrix, form="quaternion", order="xyzw")
    assert next(filter(None, [-z, y, -x])) > 0
    assert next(filter(None, Rotation.from_matrix(matrix).as_quat(canonical=True))) > 0


def blade_names(n):
    return ["".join(str(k + 1) for k in range(n) if mask >> k & 1) for mask in range(2**n)]


def start_clifford(statement):
    exec(statement, names := {"Cl": clifford.Cl, "orthoMat2Versor": orthoMat2Versor})
    layout = names["layout"]
    order = [layout.names.index(f"e{name}" if name else "") for name in blade_names(layout.dims)]
    return names, lambda x: layout.MultiVector(x[np.argsort(order)]), lambda x: x.value[order]


def start_kingdon(statement):
    exec(statement, names := {"Algebra": kingdon.Algebra})
    blades = [f"e{name}" for name in blade_names(names["alg"].d)]

    def make(x):
        return names["alg"].multivector({k: v for k, v in zip(blades, x, strict=True) if v})

    return names, make, lambda x: np.array([getattr(x, blade) for blade in blades], float)


def start_spinlift(statement):
    exec(statement, names := {"Algebra": spinlift.Algebra})
    return names, names["alg"].from_dense, lambda x: x.to_dense()


@pytest.fixture(scope="module", params=[(3, 0), (2, 1), (3, 1)])
def libraries(request):
    """For each column, a function that evaluates a call and gives its coefficients by bitmask."""
    algebra, rng = spinlift.Algebra(*request.param), np.random.default_rng(1)
    n, matrix = len(algebra.metric), group_matrices(algebra.metric, 1)[0]
    rotor = algebra.lift(matrix)
    a, b = rng.normal(size=(2, 2**n))
    values = {"a": a, "b": b, "R": rotor.to_dense(), "V": (3 * rotor * algebra.e1).to_dense()}

    def evaluator(start, cell):
        names, make, read = start(calls_in(cell)[0].replace("3, 1", str(request.param)[1:-1]))
        names.update({name: make(value) for name, value in values.items()}, X=matrix)
        return lambda call: x if np.isscalar(x := eval(call, names)) else read(x)

    return list(map(evaluator, (start_clifford, start_kingdon, start_spinlift), ROWS[0][1:]))


@pytest.mark.parametrize("row", ROWS[1:], ids=lambda row: row[0])
def test_a_row_for_clifford_and_kingdon(libraries, row):
    *peers, ours = (
        np.array([evaluate(call) for call in calls_in(cell)])
        for evaluate, cell in zip(libraries, row[1:], strict=True)
    )
    peers = [theirs for theirs in peers if theirs.size]
    assert peers
    for theirs in peers:
        sign = np.sign(np.vdot(ours, theirs)) if "up to sign" in row[0] else 1
        assert_close(sign * ours, theirs, 1e-10)
