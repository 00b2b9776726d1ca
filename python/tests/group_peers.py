"""The manual's tables from Sophus and roma to Group, row by row.

CI runs this file by name, and gives the folder of Sophus's headers in SOPHUS_INCLUDE.
"""

import os
import subprocess

import numpy as np
import pytest
import roma
import torch

from peer_tables import assert_same, rows, variables

#: It prints the value of each row on a line: an element as tx ty tz qx qy qz qw, a matrix by rows.
SOPHUS_PROGRAM = """
#include <iostream>
#include <sophus/average.hpp>
#include <sophus/interpolate.hpp>
#include <vector>
using namespace Sophus;

template <class M> void show(const Eigen::MatrixBase<M> &m) {
    std::cout << m.format(Eigen::IOFormat(17, 0, " ", " ")) << " ";
}
void show(const SO3d &q) { show(q.unit_quaternion().coeffs()); }
void show(const SE3d &x) { show(x.translation()), show(x.so3()); }

template <int ROWS, int COLUMNS = 1> Eigen::Matrix<double, ROWS, COLUMNS> read() {
    Eigen::Matrix<double, ROWS, COLUMNS> m;
    for (int k = 0; k < ROWS * COLUMNS; k++)
        std::cin >> m(k / COLUMNS, k % COLUMNS);
    return m;
}
SO3d rotation() { return SO3d(Eigen::Quaterniond(read<4>())); }
SE3d pose() { const auto t = read<3>(); return SE3d(rotation(), t); }

int main() {
    const SO3d p = rotation(), q = rotation();
    const SE3d x = pose(), y = pose();
    const auto v = read<3>();
    const auto twist = read<6>();
    const auto T = read<4, 4>();
    const auto M = read<3, 3>();
    ROWS_OF_THE_TABLE
}
"""


def test_the_rows_of_sophus(tmp_path):
    names, table, program = variables(), rows("Sophus"), tmp_path / "rows"
    calls = "".join(f"show({theirs}), std::cout << std::endl;\n" for theirs, _ in table)
    folders = [f"-I{os.environ['SOPHUS_INCLUDE']}", "-I/usr/include/eigen3"]
    source = SOPHUS_PROGRAM.replace("ROWS_OF_THE_TABLE", calls)
    command = ["g++", "-std=c++17", *folders, "-xc++", "-", "-o", program]
    subprocess.run(command, input=source, text=True, check=True)
    numbers = [names[name].ravel() for name in ("p", "q", "x", "y", "v", "twist", "T", "M")]
    given = " ".join(map(str, np.concatenate(numbers).tolist()))
    lines = subprocess.check_output(program, input=given, text=True).splitlines()
    for (_, ours), line in zip(table, lines, strict=True):
        found = eval(ours, names)
        assert_same(found, np.array(line.split(), float).reshape(found.shape))


@pytest.mark.parametrize(("theirs", "ours"), rows("roma"))
def test_a_row_of_roma(theirs, ours):
    names = variables()
    tensors = {name: torch.tensor(x) for name, x in names.items() if isinstance(x, np.ndarray)}
    rigid = {name: roma.RigidUnitQuat(tensors[name][3:], tensors[name][:3]) for name in "xy"}
    value = eval(theirs, vars(roma) | tensors | rigid)
    if isinstance(value, roma.RigidUnitQuat):
        value = torch.cat([value.translation, value.linear])
    assert_same(eval(ours, names), value.numpy())
