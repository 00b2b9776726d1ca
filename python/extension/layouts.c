/* Gives the array shape of one item, such as a matrix, a rotor or a spinor, in a given algebra or
 * basis. plan.h lists these kinds of item, and calls them layouts. */
#include "plan.h"

/* 2^exponent coefficients, or a refusal if a multivector cannot hold that many. */
static clifford_status dense(py_shape *out, const char *noun, size_t exponent) {
    if (exponent > (size_t)__builtin_ctzll(CLIFFORD_MAX_TERMS))
        return CLIFFORD_TOO_MANY_TERMS;
    *out = (py_shape){noun, 1, .sizes = {(size_t)1 << exponent}};
    return CLIFFORD_OK;
}

/* NumPy has no quaternions, so a quaternionic entry is a last axis of four. */
static clifford_status spin_matrix(py_shape *out, const py_setting *setting) {
    bases_field field;
    size_t size;
    const clifford_status status = bases_basis_shape(setting->basis, setting->form, &field, &size);
    if (!status)
        *out = (py_shape){"spin matrix", field == BASES_QUATERNIONIC ? 3 : 2,
                          .sizes = {size, size, 4}, .is_complex = field == BASES_COMPLEX};
    return status;
}

static clifford_status spinor(py_shape *out, const py_setting *setting) {
    bases_field field;
    size_t size;
    const clifford_status status = bases_spinor_shape(setting->basis, setting->form, &field, &size);
    if (!status)
        *out = (py_shape){"spinor", field == BASES_QUATERNIONIC ? 2 : 1, .sizes = {size, 4},
                          .is_complex = field == BASES_COMPLEX};
    return status;
}

static clifford_status single_shape(py_shape *out, const py_setting *setting, py_layout layout) {
    const size_t n = setting->n;
    const py_shape plain[] = {
        [PY_NOTHING] = {"nothing", 1, .sizes = {0}},
        [PY_NUMBER] = {"number", 0, .sizes = {0}},
        [PY_VECTOR] = {"vector", 1, .sizes = {n}},
        [PY_BIVECTOR] = {"bivector", 1, .sizes = {n * (n - 1) / 2}},
        [PY_MATRIX] = {"matrix", 2, .sizes = {n, n}},
        [PY_POSE] = {"pose", 2, .sizes = {n - 1, n}},
        [PY_SQUARE_POSE] = {"pose", 2, .sizes = {n, n}},
        [PY_QUATERNION] = {"quaternion", 1, .sizes = {4}},
        [PY_POSE_QUATERNION] = {"translation and quaternion", 1, .sizes = {7}},
        [PY_DUAL_QUATERNION] = {"dual quaternion", 1, .sizes = {8}},
    };
    switch (layout) {
    case PY_ROTOR:
        return dense(out, "rotor", n - 1);
    case PY_MULTIVECTOR:
        return dense(out, "multivector", n);
    case PY_SPIN_MATRIX:
        return spin_matrix(out, setting);
    case PY_SPINOR:
        return spinor(out, setting);
    default:
        *out = plain[layout];
        return CLIFFORD_OK;
    }
}

clifford_status py_find_shape(py_shape *out, const py_setting *setting, py_layout layout,
                              bool pair) {
    const clifford_status status = single_shape(out, setting, layout);
    if (status)
        return status;
    if (pair) {
        for (int k = out->axes++; k > 0; k--)
            out->sizes[k] = out->sizes[k - 1];
        out->sizes[0] = 2;
    }
    out->doubles = out->is_complex ? 2 : 1;
    for (int k = 0; k < out->axes; k++)
        out->doubles *= out->sizes[k];
    return CLIFFORD_OK;
}
