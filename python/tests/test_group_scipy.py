"""The manual's tables from SciPy to Group, row by row."""

import numpy as np
import pytest
from scipy.spatial.transform import RigidTransform, Rotation, Slerp

from peer_tables import SO3, assert_same, rows, variables


def transform(pose):
    return RigidTransform.from_components(pose[:3], Rotation.from_quat(pose[3:]))


@pytest.mark.parametrize(("theirs", "ours"), rows("Rotation") + rows("RigidTransform"))
def test_a_row_of_scipy(theirs, ours):
    names = variables()
    objects = {name: Rotation.from_quat(names[name]) for name in ("p", "q", "qs")}
    objects |= {name: transform(names[name]) for name in "xy"}
    objects |= {kind.__name__: kind for kind in (Rotation, RigidTransform, Slerp)}
    value = eval(theirs, names | objects)
    if isinstance(value, RigidTransform):
        value = np.r_[value.translation, value.rotation.as_quat()]
    assert_same(eval(ours, names), value.as_quat() if isinstance(value, Rotation) else value)


def test_scipys_mean_is_another_one_that_is_near_for_a_tight_cluster():
    t = np.random.default_rng(1).normal(size=(9, 3))
    for spread in 0.3, 0.03:
        q = SO3.exp(spread * t)
        gap = SO3.log(SO3.mean(q)) - Rotation.from_quat(q).mean().as_rotvec()
        assert 1e-3 < np.linalg.norm(gap) / spread**3 < 1
