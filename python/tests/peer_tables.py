"""Reads the tables of docs/python-peers.md that map a peer's calls to those of Group."""

import re
from pathlib import Path

import numpy as np

from references import assert_close, poses, rotations
from spinlift import Group

PAGE = Path(__file__).parents[2] / "docs" / "python-peers.md"
SO3 = Group(form="quaternion", order="xyzw")
SE3 = Group(form="quaternion", order="xyzw", rigid=True)


def rows(heading):
    """The two calls in each row of the table under a heading."""
    section = PAGE.read_text().split(f"### {heading}\n")[1].split("\n#")[0]
    lines = [line for line in section.splitlines() if line.startswith("|")][2:]
    assert lines
    return [re.fullmatch(r"\| `(.*)` \| `(.*)` \|", line).groups() for line in lines]


def variables():
    """Those that the page names for our column. Each peer makes its own objects of them."""
    rng, (p, q), matrices = np.random.default_rng(1), rotations(2).as_quat(), poses(2).as_matrix()
    x, y = (np.r_[pose.translation, pose.rotation.as_quat()] for pose in poses(2))
    a, b = rng.normal(size=(2, 5, 3))
    names = {"np": np, "SO3": SO3, "SE3": SE3, "Group": Group, "p": p, "q": q, "x": x, "y": y}
    names |= {"X": matrices[0, :3, :3], "T": matrices[0], "M": rng.normal(size=(3, 3))}
    names |= {"a": a, "b": b, "v": a[0], "twist": rng.normal(size=6), "w": rng.uniform(0.1, 1, 5)}
    return names | {
        "qs": rotations(5).as_quat(),
        "times": np.arange(5.0),
        "at": rng.uniform(0, 1, 3),
    }


def assert_same(ours, theirs):
    """A quaternion or a dual quaternion may have the other sign."""
    ours, theirs = np.array(ours), np.array(theirs)
    if part := {4: 4, 7: 4, 8: 8}.get(ours.shape[-1] if ours.shape and ours.shape != (4, 4) else 0):
        ours[..., -part:] *= np.sign((ours * theirs)[..., -part:].sum(-1, keepdims=True))
    assert_close(ours, theirs)
