/* The steps that take arrays to arrays. Each adapter passes a call on to one function of the
 * library, and the table at the end says what the items are. */
#include "plan.h"

static size_t rotor_length(const py_call *c) {
    return (size_t)1 << (c->setting.n - 1);
}

/* ---- Quaternions ---- */

static clifford_status to_quaternion(const py_call *c) {
    return spin_to_quaternions(c->setting.algebra, c->count, c->in[0], c->out, c->setting.order);
}

static clifford_status from_quaternion(const py_call *c) {
    return spin_from_quaternions(c->setting.algebra, c->count, c->in[0], c->out, c->setting.order);
}

/* A quaternion is as long as its rotor, so the conversion needs no room between the two. */
static clifford_status lift_quaternion(const py_call *c) {
    if (c->setting.n != 3)
        return CLIFFORD_WRONG_SIGNATURE;
    const clifford_status status =
        spin_lift_batch(c->setting.algebra, c->count, c->in[0], c->out, c->each, &c->options);
    const clifford_status conversion =
        spin_to_quaternions(c->setting.algebra, c->count, c->out, c->out, c->setting.order);
    return status ? status : conversion;
}

/* ---- Computing with rotors ---- */

static clifford_status multiply(const py_call *c) {
    return spin_multiply_batch(c->setting.algebra, c->count, c->in[0], c->in[1], c->out);
}

static clifford_status apply(const py_call *c) {
    return spin_apply_batch(c->setting.algebra, c->count, c->in[0], c->in[1], c->out);
}

static clifford_status interpolate(const py_call *c) {
    return spin_interpolate_batch(c->setting.algebra, c->count, c->in[0], c->in[1], c->in[2],
                                  c->out, c->each, &c->options);
}

/* Gives each second rotor the sign that is nearest the first, as on a path of two. */
static clifford_status align(const py_call *c) {
    const size_t length = rotor_length(c);
    double *previous = malloc(length * sizeof *previous);
    clifford_status status = previous ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
    memcpy(c->out, c->in[1], c->count * length * sizeof *previous);
    for (size_t k = 0; k < c->count && !status; k++) {
        memcpy(previous, c->in[0] + k * length, length * sizeof *previous);
        status = spin_make_continuous(c->setting.algebra, 1, length, c->out + k * length, previous);
    }
    free(previous);
    return status;
}

/* The bits of the first input are the seed, and the second is the rapidity. */
static clifford_status random_matrix(const py_call *c) {
    uint64_t state;
    memcpy(&state, c->in[0], sizeof state);
    return spin_random(c->setting.algebra, c->out, &state, *c->in[1]);
}

/* ---- Spin matrices ---- */

static clifford_status lift_spin(const py_call *c) {
    return bases_lift_batch(c->setting.basis, c->setting.form, c->count, c->in[0], c->out, c->each,
                            &c->options);
}

static clifford_status cover_spin(const py_call *c) {
    return bases_cover_batch(c->setting.basis, c->setting.form, c->count, c->in[0], c->out, c->each,
                             &c->options);
}

static clifford_status one_vector(const py_call *c) {
    const double axis = *c->in[0];
    if (c->setting.form != BASES_FULL || !(axis >= 1 && axis <= CLIFFORD_MAX_AXES))
        return CLIFFORD_BAD_ARGUMENT;
    return bases_basis_vector(c->setting.basis, c->out, (unsigned)axis);
}

/* ---- The polar decomposition ---- */

static clifford_status polar(const py_call *c) {
    double *positive = c->out + c->setting.n * c->setting.n;
    return spin_polar(c->setting.algebra, c->out, positive, NULL, c->in[0], &c->options);
}

static clifford_status polar_rotors(const py_call *c) {
    const clifford_algebra *algebra = c->setting.algebra;
    clifford_multivector *positive = NULL;
    clifford_status status = clifford_multivector_new(&positive);
    if (!status)
        status = spin_lift_polar(algebra, c->value, positive, c->in[0], &c->options);
    if (!status)
        status = clifford_to_dense_even(algebra, c->out, c->value);
    if (!status)
        status = clifford_to_dense_even(algebra, c->out + rotor_length(c), positive);
    clifford_multivector_free(positive);
    return status;
}

static clifford_status polar_spin(const py_call *c) {
    py_shape shape;
    const clifford_status status = py_find_shape(&shape, &c->setting, PY_SPIN_MATRIX, false);
    return status ? status
                  : bases_polar(c->setting.basis, c->setting.form, c->out, c->out + shape.doubles,
                                c->in[0], &c->options);
}

const py_step py_array_steps[] = {
    {"lift", {PY_MATRIX}, PY_ROTOR, .batch = spin_lift_batch},
    {"cover", {PY_ROTOR}, PY_MATRIX, .batch = spin_cover_batch},
    {"nearest", {PY_MATRIX}, PY_MATRIX, .batch = spin_nearest_batch},
    {"random", {PY_NUMBER, PY_NUMBER}, PY_MATRIX, .adapter = random_matrix, PY_ONE_ITEM},

    {"lift_quaternion", {PY_MATRIX}, PY_QUATERNION, .adapter = lift_quaternion},
    {"to_quaternion", {PY_ROTOR}, PY_QUATERNION, .adapter = to_quaternion},
    {"from_quaternion", {PY_QUATERNION}, PY_ROTOR, .adapter = from_quaternion},

    {"exp", {PY_BIVECTOR}, PY_ROTOR, .batch = spin_exp_batch},
    {"log", {PY_ROTOR}, PY_BIVECTOR, .batch = spin_log_batch},
    {"normalize", {PY_ROTOR}, PY_ROTOR, .batch = spin_normalize_batch},
    {"multiply", {PY_ROTOR, PY_ROTOR}, PY_ROTOR, .adapter = multiply, PY_ONE_STATUS},
    {"apply", {PY_ROTOR, PY_VECTOR}, PY_VECTOR, .adapter = apply, PY_ONE_STATUS},
    {"align", {PY_ROTOR, PY_ROTOR}, PY_ROTOR, .adapter = align, PY_ONE_STATUS},
    {"interpolate", {PY_ROTOR, PY_ROTOR, PY_NUMBER}, PY_ROTOR, .adapter = interpolate},

    {"lift_spin", {PY_MATRIX}, PY_SPIN_MATRIX, .adapter = lift_spin},
    {"cover_spin", {PY_SPIN_MATRIX}, PY_MATRIX, .adapter = cover_spin},
    {"one_vector", {PY_NUMBER}, PY_SPIN_MATRIX, .adapter = one_vector, PY_ONE_ITEM},

    {"polar", {PY_MATRIX}, PY_MATRIX, .adapter = polar, PY_ONE_ITEM, true},
    {"polar_rotors", {PY_MATRIX}, PY_ROTOR, .adapter = polar_rotors, PY_ONE_ITEM, true},
    {"polar_spin", {PY_SPIN_MATRIX}, PY_SPIN_MATRIX, .adapter = polar_spin, PY_ONE_ITEM, true},
    {0},
};
