"""The double groups of all 32 point groups, with spglib's operations and spgrep's spin matrices."""

import numpy as np
import pytest
import spglib
from spgrep.spinor import get_spinor_factor_system

import spinlift
from references import assert_close

# spglib announces a change to its errors at every call.
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

HALL_NUMBERS = range(1, 531)


@pytest.fixture(scope="module")
def point_groups():
    """For each point group, its distinct lists of operations in the standard settings."""
    groups, seen = {}, set()
    for hall in HALL_NUMBERS:
        kind = spglib.get_spacegroup_type(hall)
        if kind.number not in seen:
            seen.add(kind.number)
            operations = np.unique(spglib.get_symmetry_from_database(hall)["rotations"], axis=0)
            groups.setdefault(kind.pointgroup_international, {})[operations.tobytes()] = operations
    assert len(groups) == 32
    return [operations for settings in groups.values() for operations in settings.values()]


def random_lattice(operations, rng):
    """Averaging any inner product over the group gives one that the group keeps."""
    vectors = np.diag(rng.uniform(2, 9, 3)) + rng.uniform(-1, 1, (3, 3))
    gram = np.mean(operations.swapaxes(1, 2) @ vectors @ vectors.T @ operations, axis=0)
    return np.linalg.cholesky(gram)


def product_indices(operations):
    products = operations[:, None] @ operations
    return (products[:, :, None] == operations).all(axis=(3, 4)).argmax(axis=2)


def signs_between(a, b, within):
    signs = np.sign(np.sum(a * b.conj(), axis=(-2, -1)).real)
    assert_close(a, signs[..., None, None] * b, within)
    return signs


def spin_matrices(operations, lattice):
    return spinlift.lift(operations, frame=lattice, proper=True, form="compact")


def sign_table(operations, lattice, within):
    spins = spin_matrices(operations, lattice)
    return signs_between(spins[:, None] @ spins, spins[product_indices(operations)], within)


def test_the_double_groups_are_spgreps_up_to_each_sign(point_groups):
    rng = np.random.default_rng(1)
    for operations in point_groups:
        lattice = random_lattice(operations, rng)
        their_table, their_spins = get_spinor_factor_system(lattice, operations)
        # spgrep takes an angle from its cosine, which keeps half the digits at a half-turn.
        signs = signs_between(spin_matrices(operations, lattice), their_spins, 1e-7)
        expected = their_table * np.outer(signs, signs) * signs[product_indices(operations)]
        assert_close(sign_table(operations, lattice, 1e-13), expected, 1e-7)


def test_the_signs_do_not_depend_on_the_lattice_constants(point_groups):
    rng = np.random.default_rng(2)
    for operations in point_groups:
        expected = sign_table(operations, random_lattice(operations, rng), 1e-13)
        for _ in range(10):
            lattice = random_lattice(operations, rng)
            assert (sign_table(operations, lattice, 1e-13) == expected).all()
            assert (sign_table(operations, lattice.round(6), 1e-5) == expected).all()
