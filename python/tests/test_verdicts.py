"""The command and the package give one verdict for one input."""

import subprocess
import warnings
from pathlib import Path

import numpy as np
import pytest

import spinlift
from spinlift import _job

COMMAND = Path(spinlift.__file__).parents[2] / "spinlift"
TURN = np.array([[0.28, -0.96, 0], [0.96, 0.28, 0], [0, 0, 1]])
MOTOR = np.array([0.8, -0.6, 0, 0, 1.6, -1.2, 0, 0])


def changed(n, **entries):
    """The identity, with entries such as m03=0.004."""
    matrix = np.eye(n)
    for name, value in entries.items():
        matrix[int(name[1]), int(name[2])] = value
    return matrix


def pose(last_row):
    return np.vstack([np.column_stack([TURN, [5, 6, 7]]), last_row])


SLOW_BOOST = changed(3, m02=0.002, m20=0.002, m00=np.cosh(0.002), m22=np.cosh(0.002))
BOOSTED_POSE = np.column_stack([SLOW_BOOST, [5, 6, 7]])

CASES = [
    ("lift", pose([0, 0, 0, 1]), None, True, "accepted"),
    ("lift", pose([0, 1e-4, 0, 1.0009]), None, True, "accepted"),
    ("lift", pose([0, 2e-3, 0, 1]), None, True, "refused"),
    ("lift", pose([0, 0, np.nan, 1]), "+++0", True, "refused"),
    ("lift", pose([0, 0, 0, 1]).T, None, True, "refused"),
    ("lift", changed(4, m30=0.0004), None, True, "refused"),
    ("lift", changed(4, m30=1e-7), None, True, "accepted"),
    ("lift", changed(4, m13=0.004), None, False, "refused"),
    ("lift", changed(4, m31=0.004), None, False, "refused"),
    ("lift", changed(4, m13=0.004), "++++", False, "noted"),
    ("lift", changed(4, m13=0.004), "+++-", False, "accepted"),
    ("lift", changed(4, m13=0.004), "+++0", False, "refused"),
    ("lift", changed(4, m13=0.004), "0+++", False, "refused"),
    ("lift", changed(4, m31=0.004), "0+++", False, "noted"),
    ("lift", changed(4, m03=5), "0+++", False, "noted"),
    ("lift", changed(4, m31=5), "+++0", False, "accepted"),
    ("lift", changed(3, m02=0.001), None, False, "noted"),
    ("lift", changed(3, m02=0.001), "+++", False, "accepted"),
    ("lift", changed(3, m02=0.001), "++0", False, "refused"),
    ("lift", SLOW_BOOST, None, False, "refused"),
    ("lift", SLOW_BOOST, "++-", False, "accepted"),
    ("lift", BOOSTED_POSE, None, True, "refused"),
    ("lift", np.vstack([BOOSTED_POSE, [0, 0, 0, 1]]), None, True, "refused"),
    ("lift", BOOSTED_POSE, "++-0", True, "accepted"),
    ("cover", MOTOR, "+++0", True, "accepted"),
    ("cover", 2 * MOTOR, "+++0", True, "accepted"),
    ("cover", [1, 0, 0, 0, 1, 0, 0, 0], "+++0", True, "accepted"),
    ("cover", [2, 0, 0, 0, 1, 0, 0, 0], "+++0", True, "noted"),
    ("cover", [1.7e9, 1, 2, 3, 0, 0, 0.6, 0.8], "+++0", True, "refused"),
    ("cover", [12.5, 1, 2, 3, 0, 0, 0.6, 0.8], "0+++", True, "refused"),
    ("cover", [1.7e9, 0.8, 0, 0, 0.6, 5, 6, 7], "+++0", True, "refused"),
    ("cover", [0.8, 0, 0, 0.6, -210, 380, 90, 280], "+++0", True, "refused"),
    ("cover", [2.4, -1.8, 0, 0, 4000, 3000, 800.1, -600], "+++0", True, "accepted"),
    ("cover", [1, 0, 0, 0, 0, 0, 0, 3], "+++0", True, "refused"),
]


def verdict_of_command(verb, items, metric, rigid, folder):
    np.save(folder / "in.npy", items)
    flags = [f"--metric={metric}"] * bool(metric) + ["--rigid"] * rigid
    call = [COMMAND, verb, *flags, folder / "in.npy", "-o", folder / "out.npy"]
    done = subprocess.run(call, capture_output=True, text=True, check=False)
    assert done.returncode in (0, 1), done.stderr
    if done.returncode:
        assert "item 2" in done.stderr
        return "refused", None
    notes = [line for line in done.stderr.splitlines() if "the worst defect" not in line]
    return "noted" if notes else "accepted", np.load(folder / "out.npy")


def verdict_of_package(verb, items, metric, rigid):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = getattr(spinlift, verb)(items, metric, rigid=rigid)
        except spinlift.Refusal as refusal:
            return ("refused" if refusal.index == (1,) else "misplaced"), None
    return "noted" if caught else "accepted", result


@pytest.mark.parametrize(("verb", "item", "metric", "rigid", "expected"), CASES)
def test_the_command_and_the_package_agree(verb, item, metric, rigid, expected, tmp_path):
    # A noisier neighbour comes first, since a verdict must not depend on what came before.
    first = np.eye(*np.shape(item)) if verb == "lift" else np.eye(8)[0]
    if verb == "lift":
        first[1, 1] += 0.008
    items = np.array([first, item], float)
    by_command, written = verdict_of_command(verb, items, metric, rigid, tmp_path)
    by_package, result = verdict_of_package(verb, items, metric, rigid)
    assert by_command == by_package == expected
    if expected != "refused":
        np.testing.assert_allclose(
            result[:, :3] if verb == "cover" else result, written, 1e-14, 1e-14
        )


def test_a_noted_item_is_computed_and_named_beside_a_refused_one():
    items = [2 * np.eye(4), np.eye(4), changed(4, m13=0.004)]
    with pytest.warns(RuntimeWarning, match=r"item \[2\].*rigid=True") as caught:
        rotors, status = spinlift.lift(items, "++++", return_status=True)
    assert caught[0].filename == __file__
    assert status.tolist() == [spinlift.Status.NOT_IN_GROUP, 0, 0]
    assert np.isfinite(rotors[1:]).all()
    with pytest.warns(RuntimeWarning), pytest.raises(spinlift.Refusal, match=r"item \[2\].*scaled"):
        spinlift.lift(items[::-1], "++++")


def test_a_refusal_names_the_cause_that_the_verdict_found():
    with pytest.raises(spinlift.Refusal, match="swapaxes"):
        spinlift.lift(changed(4, m30=0.0004), rigid=True)
    with pytest.raises(spinlift.Refusal, match=r"fits the metric '\+\+-0'"):
        spinlift.lift(BOOSTED_POSE, rigid=True)


@pytest.mark.parametrize("metric", ["+++0", "0+++"])
def test_a_group_judges_the_matrix_that_it_was_given(metric):
    group = spinlift.Group(metric)
    np.testing.assert_array_equal(group.nearest(np.eye(4)), np.eye(8)[0])
    with pytest.raises(spinlift.Refusal, match="rigid=True"):
        group.nearest(changed(4, m13=0.004))


@pytest.mark.parametrize("metric", ["+", "++", "--", "+++", "---", "+-", "++-", "+++-", "-++++"])
def test_the_verdict_is_skipped_only_where_it_has_no_doubt(metric, monkeypatch):
    steps, n = ("lift", "judge_matrix"), len(metric)
    assert _job.Job(steps, metric).steps == ("lift",)
    monkeypatch.setattr(_job, "_is_needless", lambda *_: False)
    pose = np.eye(n) + 1e-3 * np.eye(n, k=n - 1)
    assert _job.Job(steps, metric).takes(np.array([pose, pose.T]), 0.01)
    assert not _job.Job(steps, "++++").takes(np.eye(4) + 1e-3 * np.eye(4, k=3), 0.01)
