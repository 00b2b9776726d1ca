"""The command's TUM and KITTI files and the alignment of paths, against evo. CI runs this file by name."""

import runpy
import subprocess
from pathlib import Path

import numpy as np
import pytest
from evo.core import metrics
from evo.core.trajectory import PosePath3D, PoseTrajectory3D
from evo.tools import file_interface

from references import assert_close, poses

EXAMPLES = Path(__file__).resolve().parents[2] / "docs/examples"
HALF_TURNS = [np.diag(signs) for signs in ([1, -1, -1, 1], [-1, 1, -1, 1], [-1, -1, 1, 1])]
POSES = np.concatenate([poses(200).as_matrix(), HALF_TURNS])
STAMPS = 1_700_000_000 + np.arange(len(POSES)) / 32


@pytest.fixture(autouse=True)
def files_from_evo(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    trajectory = PoseTrajectory3D(poses_se3=list(POSES), timestamps=STAMPS)
    file_interface.write_tum_trajectory_file("tum.txt", trajectory)
    file_interface.write_kitti_poses_file("kitti.txt", trajectory)


def shell(line):
    subprocess.run(["bash", "-o", "pipefail", "-c", line], check=True)


def test_kitti_to_tum():
    shell("spinlift lift --as tum kitti.txt -o ours.txt")
    found = file_interface.read_tum_trajectory_file("ours.txt")
    assert_close(found.poses_se3, POSES)
    assert_close(found.timestamps, np.arange(len(POSES)), 0)


def test_tum_to_kitti():
    shell("spinlift cover --given tum --to rows tum.txt -o ours.txt")
    assert_close(file_interface.read_kitti_poses_file("ours.txt").poses_se3, POSES)


def test_stamps_survive_a_round_trip():
    shell(
        "spinlift cover --given tum --carry 1 tum.txt"
        " | spinlift lift --as tum --carry 1 --continuous -o ours.txt"
    )
    found = file_interface.read_tum_trajectory_file("ours.txt")
    assert found.check()[0]
    assert_close(found.poses_se3, POSES)
    assert_close(found.timestamps, STAMPS, 0)


def test_the_recipe_for_an_alignment_agrees_with_evo(monkeypatch):
    monkeypatch.setattr("sys.argv", ["", "aligned.png"])
    recipe = runpy.run_path(EXAMPLES / "align_trajectories.py", run_name="__main__")
    assert Path("aligned.png").stat().st_size > 0
    estimate, truth = recipe["drive"]()
    aligned, scale, error = recipe["align"](estimate, truth)
    theirs, reference = (PosePath3D(x[:, :3], x[:, [6, 3, 4, 5]]) for x in (estimate, truth))
    assert_close(scale, theirs.align(reference, correct_scale=True)[2])
    assert_close(recipe["SE3"].cover(aligned), theirs.poses_se3, 1e-10)
    errors = metrics.APE()
    errors.process_data((reference, theirs))
    assert_close(error, errors.get_statistic(metrics.StatisticsType.rmse))
