/* The records and the entry points of the derivatives. Each record has one kernel, which doubts
 * only what must be refused. So its general method runs that kernel again, and names the cause. */
#include "spin/derivatives/operations.h"

#include "spin/cover/tuned/kernels.h"
#include "spin/derivatives.h"
#include "spin/derivatives/kernels.h"
#include "spin/group/steps.h"
#include "spin/poses/general.h"

#include <math.h>

/* ---- Items and settings ---- */

static size_t planes_of(const clifford_setting *setting) {
    return spin_bivector_length(setting->algebra->n);
}

static clifford_shape twist_shape(const clifford_setting *setting) {
    return (clifford_shape){1, {planes_of(setting)}, false};
}

static clifford_shape tangent_map_shape(const clifford_setting *setting) {
    return (clifford_shape){2, {planes_of(setting), planes_of(setting)}, false};
}

static clifford_shape gradient_shape(const clifford_setting *setting) {
    return (clifford_shape){1, {planes_of(setting) + 1}, false};
}

static clifford_shape square_shape(const clifford_setting *setting) {
    return (clifford_shape){2, {setting->length, setting->length}, false};
}

static const clifford_item_type twist_type = {"tangent", twist_shape},
                                tangent_map_type = {"matrix on tangents", tangent_map_shape},
                                gradient_type = {"gradient", gradient_shape},
                                square_type = {"square matrix", square_shape};

static clifford_status check_twists(const clifford_setting *setting) {
    const clifford_algebra *algebra = setting->algebra;
    return algebra->p == 3 && !algebra->q && algebra->r <= 1 ? CLIFFORD_OK
                                                             : CLIFFORD_WRONG_SIGNATURE;
}

/* The kernels keep seven matrices in each lane, and at this size those fill half a GiB. */
enum { MOST_ROWS = 1024 };

static clifford_status check_square(const clifford_setting *setting) {
    return setting->length <= MOST_ROWS ? CLIFFORD_OK : CLIFFORD_MATRIX_TOO_LARGE;
}

/* ---- Refusals ---- */

/* Runs the record's kernel on one item, and gives the status `cause` if that doubts it. */
static clifford_status judge(const clifford_operation *operation, const clifford_block *item,
                             clifford_status cause) {
    const clifford_setting *setting = item->setting;
    if (!clifford_all_finite(clifford_shape_numbers(operation->in[0]->shape(setting)), item->in[0]))
        return CLIFFORD_NOT_FINITE;
    const uint64_t doubts = operation->tiers[0].kernel[setting->algebra->backend](item);
    return doubts == CLIFFORD_DOUBT_ALL ? CLIFFORD_NO_MEMORY : doubts ? cause : CLIFFORD_OK;
}

/* The variant of a Jacobian's record is a set of these, and is also its place among the four. */
enum { TWIST = 1, INVERSE = 2 };

/* The largest coefficient of a tangent, apart from its translations. */
static double largest_turn(const clifford_block *item) {
    const size_t m = planes_of(item->setting);
    if (item->variant & TWIST)
        return clifford_largest(3, item->in[0] + m - 3);
    double largest = 0;
    clifford_blade plane = SPIN_FIRST_PLANE;
    for (size_t k = 0; k < m; k++, plane = spin_next_plane(plane))
        if (!(plane & item->setting->algebra->null))
            largest = fmax(largest, fabs(item->in[0][k]));
    return largest;
}

/* A row of ad t has fewer than 2 n entries, each twice a coefficient. Short of that limit, an
 * inverse can overflow only through a translation of absurd length. */
static clifford_status jacobian_item(const clifford_block *item) {
    clifford_status cause = CLIFFORD_OVERFLOW;
    if (4 * item->setting->algebra->n * largest_turn(item) > SPIN_LARGEST_TANGENT)
        cause = CLIFFORD_PRECISION_LOST;
    else if (item->variant & INVERSE &&
             clifford_largest(planes_of(item->setting), item->in[0]) < 1e100)
        cause = CLIFFORD_ZERO_DIVISOR;
    return judge(&spin_jacobian_operations[item->variant], item, cause);
}

static clifford_status adjoint_item(const clifford_block *item) {
    return judge(&spin_adjoint_operation, item, CLIFFORD_OVERFLOW);
}

static clifford_status exp_series_item(const clifford_block *item) {
    return judge(&spin_exp_series_operation, item, CLIFFORD_OVERFLOW);
}

static clifford_status matrix_inverse_item(const clifford_block *item) {
    return judge(&spin_matrix_inverse_operation, item, CLIFFORD_ZERO_DIVISOR);
}

static clifford_status twist_adjoint_item(const clifford_block *item) {
    return judge(&spin_twist_adjoint_operation, item, CLIFFORD_OVERFLOW);
}

static clifford_status exp_gradient_item(const clifford_block *item) {
    return clifford_all_finite(planes_of(item->setting) + 1, item->in[1])
               ? judge(&spin_exp_gradient_operation, item, CLIFFORD_OVERFLOW)
               : CLIFFORD_NOT_FINITE;
}

/* ---- Records ---- */

#define TIER(block, cost)                                                                          \
    { NULL, CLIFFORD_COPIES_OF(block), CLIFFORD_BLOCK_ITEMS, cost }

#define JACOBIAN(its_name, its_variant, its_check, block, cost)                                    \
    [its_variant] = {.name = (its_name),                                                           \
                     .in = {(its_variant)&TWIST ? &twist_type : &spin_bivector_type},              \
                     .out = {&tangent_map_type},                                                   \
                     .check = (its_check),                                                         \
                     .tiers = {TIER(block, cost)},                                                 \
                     .general = jacobian_item,                                                     \
                     .variant = (its_variant)}

const clifford_operation spin_jacobian_operations[SPIN_JACOBIANS] = {
    JACOBIAN("jacobian", 0, spin_check_dense, spin_jacobian_block, 8),
    JACOBIAN("inverse_jacobian", INVERSE, spin_check_dense, spin_inverse_jacobian_block, 8),
    JACOBIAN("twist_jacobian", TWIST, check_twists, spin_twist_jacobian_block, 1),
    JACOBIAN("inverse_twist_jacobian", TWIST | INVERSE, check_twists,
             spin_twist_inverse_jacobian_block, 1),
};

const clifford_operation spin_adjoint_operation = {
    .name = "adjoint",
    .in = {&spin_rotor_type},
    .out = {&tangent_map_type},
    .check = spin_check_dense,
    .tiers = {TIER(spin_adjoint_block, 4)},
    .general = adjoint_item,
};

const clifford_operation spin_twist_adjoint_operation = {
    .name = "twist_adjoint",
    .in = {&spin_pose_type},
    .out = {&tangent_map_type},
    .check = spin_check_pose_quaternions,
    .tiers = {TIER(spin_twist_adjoint_block, 1)},
    .general = twist_adjoint_item,
};

const clifford_operation spin_exp_gradient_operation = {
    .name = "exp_gradient",
    .in = {&twist_type, &gradient_type},
    .out = {&twist_type},
    .check = check_twists,
    .tiers = {TIER(spin_twist_exp_gradient_block, 1)},
    .general = exp_gradient_item,
};

const clifford_operation spin_exp_series_operation = {
    .name = "exp_series",
    .in = {&square_type},
    .out = {&square_type},
    .check = check_square,
    .tiers = {TIER(spin_exp_series_block, 8)},
    .general = exp_series_item,
};

const clifford_operation spin_matrix_inverse_operation = {
    .name = "matrix_inverse",
    .in = {&square_type},
    .out = {&square_type},
    .check = check_square,
    .tiers = {TIER(spin_matrix_inverse_block, 2)},
    .general = matrix_inverse_item,
};

/* ---- Entry points ---- */

/* The adjoint on rotation vectors is the matrix of the rotation itself. */
clifford_status spin_adjoint_batch(const clifford_algebra *algebra, spin_tangents kind,
                                   size_t count, const double *rotors, double *matrices,
                                   clifford_status *each, const spin_options *options) {
    enum { ROTOR, UNIT, POSE };
    static const spin_recipe on_bivectors = {
        1, {{&spin_as_unit_operation, {ROTOR}}, {&spin_adjoint_operation, {UNIT}}}};
    static const spin_recipe on_rotation_vectors = {
        1, {{&spin_as_unit_operation, {ROTOR}}, {&spin_cover_operation, {UNIT}}}};
    static const spin_recipe on_twists = {1,
                                          {{&spin_as_unit_operation, {ROTOR}},
                                           {&spin_cover_pose_operations[SPIN_ROW_MOTOR], {UNIT}},
                                           {&spin_twist_adjoint_operation, {POSE}}}};
    const clifford_setting setting = {.algebra = algebra};
    if (!algebra || (unsigned)kind > SPIN_TWISTS)
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    if (kind == SPIN_TWISTS && check_twists(&setting))
        return clifford_refuse_all(count, each, CLIFFORD_WRONG_SIGNATURE);
    const spin_recipe *recipe = kind == SPIN_BIVECTORS ? &on_bivectors
                                : algebra->r           ? &on_twists
                                                       : &on_rotation_vectors;
    return spin_run_recipe(recipe, setting,
                           (clifford_block){.count = count, .in = {rotors}, .out = {matrices}},
                           each, options);
}

static clifford_status run_jacobians(const clifford_algebra *algebra, spin_tangents kind,
                                     unsigned inverse, size_t count, const double *tangents,
                                     double *matrices, clifford_status *each) {
    if ((unsigned)kind > SPIN_TWISTS)
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    const unsigned variant = inverse | (kind == SPIN_TWISTS ? TWIST : 0);
    return spin_run_unary(&spin_jacobian_operations[variant], algebra, count, tangents, matrices,
                          each, NULL);
}

clifford_status spin_jacobian_batch(const clifford_algebra *algebra, spin_tangents kind,
                                    size_t count, const double *tangents, double *matrices,
                                    clifford_status *each) {
    return run_jacobians(algebra, kind, 0, count, tangents, matrices, each);
}

clifford_status spin_inverse_jacobian_batch(const clifford_algebra *algebra, spin_tangents kind,
                                            size_t count, const double *tangents, double *matrices,
                                            clifford_status *each) {
    return run_jacobians(algebra, kind, INVERSE, count, tangents, matrices, each);
}
