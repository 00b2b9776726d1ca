/* The steps that read or write the call's multivector or list of factors. Two of them in a chain
 * take arrays to arrays by way of a sparse multivector. */
#include "plan.h"

/* ---- Multivectors from and to arrays ---- */

static clifford_status from_dense(const py_call *c) {
    return clifford_from_dense(c->setting.algebra, c->value, c->in[0]);
}

static clifford_status to_dense(const py_call *c) {
    return clifford_to_dense(c->setting.algebra, c->out, c->value);
}

static clifford_status from_rotor(const py_call *c) {
    return clifford_from_dense_even(c->setting.algebra, c->value, c->in[0]);
}

static clifford_status to_rotor(const py_call *c) {
    return clifford_to_dense_even(c->setting.algebra, c->out, c->value);
}

static clifford_status from_spin(const py_call *c) {
    return bases_to_multivector(c->setting.basis, c->setting.form, c->value, c->in[0], &c->options);
}

static clifford_status to_spin(const py_call *c) {
    return bases_from_multivector(c->setting.basis, c->setting.form, c->out, c->value);
}

/* ---- Versors ---- */

static clifford_status lift_versor(const py_call *c) {
    return spin_lift(c->setting.algebra, c->value, c->in[0], &c->options);
}

static clifford_status cover_versor(const py_call *c) {
    return spin_cover(c->setting.algebra, c->out, c->value, &c->options);
}

static clifford_status apply_versor(const py_call *c) {
    return spin_apply(c->setting.algebra, c->out, c->value, c->count, c->in[0]);
}

/* ---- Factors ---- */

static clifford_status factorize(const py_call *c) {
    return spin_factorize(c->setting.algebra, c->factors, c->in[0], &c->options);
}

static clifford_status factorize_pose(const py_call *c) {
    return spin_factorize_pose(c->setting.algebra, c->factors, c->in[0], &c->options);
}

static clifford_status factorize_adjacent(const py_call *c) {
    return spin_factorize_adjacent(c->setting.algebra, c->factors, c->in[0], &c->options);
}

static clifford_status cover_factors(const py_call *c) {
    return spin_factors_cover(c->setting.algebra, c->out, c->factors);
}

static clifford_status apply_factors(const py_call *c) {
    return spin_factors_apply(c->setting.algebra, c->out, c->factors, c->count, c->in[0]);
}

static clifford_status expand(const py_call *c) {
    return spin_factors_expand(c->setting.algebra, c->value, c->factors);
}

static clifford_status factors_to_spin(const py_call *c) {
    return bases_from_factors(c->setting.basis, c->setting.form, c->out, c->factors);
}

/* The result may be the input, and then no memory is used beside the spinors. */
static clifford_status apply_to_spinors(const py_call *c) {
    py_shape shape;
    const clifford_status status = py_find_shape(&shape, &c->setting, PY_SPINOR, false);
    if (status)
        return status;
    if (c->out != c->in[0])
        memmove(c->out, c->in[0], c->count * shape.doubles * sizeof *c->out);
    return bases_apply_factors(c->setting.basis, c->setting.form, c->factors, c->count, c->out);
}

const py_step py_object_steps[] = {
    {"from_dense", {PY_MULTIVECTOR}, PY_NOTHING, .adapter = from_dense, PY_ONE_ITEM},
    {"to_dense", {PY_NOTHING}, PY_MULTIVECTOR, .adapter = to_dense, PY_ONE_ITEM},
    {"from_rotor", {PY_ROTOR}, PY_NOTHING, .adapter = from_rotor, PY_ONE_ITEM},
    {"to_rotor", {PY_NOTHING}, PY_ROTOR, .adapter = to_rotor, PY_ONE_ITEM},
    {"from_spin", {PY_SPIN_MATRIX}, PY_NOTHING, .adapter = from_spin, PY_ONE_ITEM},
    {"to_spin", {PY_NOTHING}, PY_SPIN_MATRIX, .adapter = to_spin, PY_ONE_ITEM},

    {"lift_versor", {PY_MATRIX}, PY_NOTHING, .adapter = lift_versor, PY_ONE_ITEM},
    {"cover_versor", {PY_NOTHING}, PY_MATRIX, .adapter = cover_versor, PY_ONE_ITEM},
    {"apply_versor", {PY_VECTOR}, PY_VECTOR, .adapter = apply_versor, PY_ONE_STATUS},

    {"factorize", {PY_MATRIX}, PY_NOTHING, .adapter = factorize, PY_ONE_ITEM},
    {"factorize_pose", {PY_POSE}, PY_NOTHING, .adapter = factorize_pose, PY_ONE_ITEM},
    {"factorize_adjacent", {PY_MATRIX}, PY_NOTHING, .adapter = factorize_adjacent, PY_ONE_ITEM},
    {"cover_factors", {PY_NOTHING}, PY_MATRIX, .adapter = cover_factors, PY_ONE_ITEM},
    {"apply_factors", {PY_VECTOR}, PY_VECTOR, .adapter = apply_factors, PY_ONE_STATUS},
    {"expand", {PY_NOTHING}, PY_NOTHING, .adapter = expand, PY_ONE_ITEM},
    {"factors_to_spin", {PY_NOTHING}, PY_SPIN_MATRIX, .adapter = factors_to_spin, PY_ONE_ITEM},
    {"apply_to_spinors", {PY_SPINOR}, PY_SPINOR, .adapter = apply_to_spinors, PY_ONE_STATUS},
    {0},
};
