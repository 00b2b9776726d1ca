"""The adjoint and the Jacobians of Group, in each kind of tangent."""

import numpy as np
import pose_graph
import pytest

from spinlift import Group, Refusal, Status

GROUPS = [
    Group(form="quaternion"),
    Group(form="quaternion", order="xyzw", rigid=True),
    Group(form="dual-quaternion"),
    Group("0++", rigid=True),
    Group("+---", form="compact"),
    Group("++++---"),
]


@pytest.mark.parametrize("group", GROUPS, ids=repr)
def test_each_matrix_has_its_defining_property(group):
    t, d = np.random.default_rng(1).uniform(-0.3, 0.3, (2, 9, len(group.log(group.identity))))
    x, back = group.exp(t), group.exp(-t)
    ends = [group.log(group.multiply(back, group.exp(t + step * d))) for step in (1e-5, -1e-5)]
    change = (group.jacobian(t) @ d[..., None])[..., 0]
    np.testing.assert_allclose(change, (ends[0] - ends[1]) / 2e-5, atol=1e-9)
    np.testing.assert_allclose(group.inverse_jacobian(t) @ change[..., None], d[..., None])
    conjugate = group.log(group.multiply(group.multiply(x, group.exp(d)), back))
    np.testing.assert_allclose((group.adjoint(x) @ d[..., None])[..., 0], conjugate, atol=1e-13)
    assert group.jacobian(t.astype("f")).dtype == np.float32


def test_a_singular_jacobian_is_refused_with_its_place():
    with pytest.raises(Refusal, match=r"item \[1\]: the Jacobian is singular") as caught:
        GROUPS[0].inverse_jacobian([[0, 0, np.pi], [0, 0, 2 * np.pi]])
    assert caught.value.status is Status.ZERO_DIVISOR


def test_the_recipe_closes_a_pose_graph_to_its_noise():
    cost, expected = pose_graph.main()
    assert cost == pytest.approx(expected, rel=0.1)
