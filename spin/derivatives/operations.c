/* The records and the entry points of the derivatives. */
#include "spin/derivatives/operations.h"

#include "spin/cover/tuned/kernels.h"
#include "spin/derivatives.h"
#include "spin/group/steps.h"
#include "spin/poses/general.h"

#include <math.h>

/* ---- Items and settings ---- */

static size_t planes_of(const clifford_setting *setting) {
    return spin_bivector_length(setting->algebra->n);
}

CLIFFORD_ITEM_TYPE(static, twist_type, "tangent", 1, planes_of(setting));
CLIFFORD_ITEM_TYPE(static, tangent_map_type, "matrix on tangents", 2, planes_of(setting),
                   planes_of(setting));
CLIFFORD_ITEM_TYPE(static, gradient_type, "gradient", 1, planes_of(setting) + 1);
CLIFFORD_ITEM_TYPE(static, square_type, "square matrix", 2, setting->length, setting->length);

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

/* The largest coefficient of a tangent, apart from its translations. */
static double largest_turn(const clifford_block *item) {
    const size_t m = planes_of(item->setting);
    if (spin_derivative_operations[item->variant].in[0] == &twist_type)
        return clifford_largest(3, item->in[0] + m - 3);
    double largest = 0;
    clifford_blade plane = SPIN_FIRST_PLANE;
    for (size_t k = 0; k < m; k++, plane = spin_next_plane(plane))
        if (!(plane & item->setting->algebra->null))
            largest = fmax(largest, fabs(item->in[0][k]));
    return largest;
}

/* The general method of every record. It gets only what a kernel has doubted, so all it has to do
 * is name the cause. */
static clifford_status refuse(const clifford_block *item) {
    const unsigned variant = item->variant;
    const clifford_item_type *const *in = spin_derivative_operations[variant].in;
    for (unsigned i = 0; in[i]; i++)
        if (!clifford_all_finite(clifford_item_numbers(in[i], item->setting), item->in[i]))
            return CLIFFORD_NOT_FINITE;
    if (variant > SPIN_INVERSE_TWIST_JACOBIAN)
        return variant == SPIN_MATRIX_INVERSE ? CLIFFORD_ZERO_DIVISOR : CLIFFORD_OVERFLOW;
    /* A row of ad t has fewer than 2 n entries, each twice a coefficient. Short of that limit, an
     * inverse can overflow only through a translation of absurd length. */
    if (4 * item->setting->algebra->n * largest_turn(item) > SPIN_LARGEST_TANGENT)
        return CLIFFORD_PRECISION_LOST;
    const bool inverts = variant == SPIN_INVERSE_JACOBIAN || variant == SPIN_INVERSE_TWIST_JACOBIAN;
    return inverts && clifford_largest(planes_of(item->setting), item->in[0]) < 1e100
               ? CLIFFORD_ZERO_DIVISOR
               : CLIFFORD_OVERFLOW;
}

/* ---- Records ---- */

/* The last arguments are the types of the inputs. */
#define RECORD(place, its_name, its_check, kernel, cost, result, ...)                              \
    [place] = {.name = (its_name),                                                                 \
               .in = {__VA_ARGS__},                                                                \
               .out = {result},                                                                    \
               .check = (its_check),                                                               \
               .tiers = {{NULL, CLIFFORD_COPIES_OF(kernel), CLIFFORD_BLOCK_ITEMS, cost}},          \
               .general = refuse,                                                                  \
               .variant = (place)}

const clifford_operation spin_derivative_operations[SPIN_DERIVATIVES] = {
    RECORD(SPIN_JACOBIAN, "jacobian", spin_check_dense, spin_series_block, 8, &tangent_map_type,
           &spin_bivector_type),
    RECORD(SPIN_INVERSE_JACOBIAN, "inverse_jacobian", spin_check_dense, spin_series_block, 8,
           &tangent_map_type, &spin_bivector_type),
    RECORD(SPIN_TWIST_JACOBIAN, "twist_jacobian", check_twists, spin_twist_block, 1,
           &tangent_map_type, &twist_type),
    RECORD(SPIN_INVERSE_TWIST_JACOBIAN, "inverse_twist_jacobian", check_twists, spin_twist_block, 1,
           &tangent_map_type, &twist_type),
    RECORD(SPIN_ADJOINT, "adjoint", spin_check_dense, spin_adjoint_block, 4, &tangent_map_type,
           &spin_rotor_type),
    RECORD(SPIN_TWIST_ADJOINT, "twist_adjoint", spin_check_pose_quaternions, spin_twist_block, 1,
           &tangent_map_type, &spin_pose_type),
    RECORD(SPIN_EXP_GRADIENT, "exp_gradient", check_twists, spin_twist_block, 1, &twist_type,
           &twist_type, &gradient_type),
    RECORD(SPIN_EXP_SERIES, "exp_series", check_square, spin_series_block, 8, &square_type,
           &square_type),
    RECORD(SPIN_MATRIX_INVERSE, "matrix_inverse", check_square, spin_series_block, 2, &square_type,
           &square_type),
};

/* ---- Entry points ---- */

/* The adjoint on rotation vectors is the matrix of the rotation itself. */
clifford_status spin_adjoint_batch(const clifford_algebra *algebra, spin_tangents kind,
                                   size_t count, const double *rotors, double *matrices,
                                   clifford_status *each, const spin_options *options) {
    enum { ROTOR, UNIT, POSE };
    static const clifford_recipe on_bivectors = {
        1,
        {{&spin_as_unit_operation, {ROTOR}}, {&spin_derivative_operations[SPIN_ADJOINT], {UNIT}}}};
    static const clifford_recipe on_rotation_vectors = {
        1, {{&spin_as_unit_operation, {ROTOR}}, {&spin_cover_operation, {UNIT}}}};
    static const clifford_recipe on_twists = {
        1,
        {{&spin_as_unit_operation, {ROTOR}},
         {&spin_cover_pose_operations[SPIN_ROW_MOTOR], {UNIT}},
         {&spin_derivative_operations[SPIN_TWIST_ADJOINT], {POSE}}}};
    const clifford_setting setting = {.algebra = algebra};
    if (!algebra || (unsigned)kind > SPIN_TWISTS)
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    if (kind == SPIN_TWISTS && check_twists(&setting))
        return clifford_refuse_all(count, each, CLIFFORD_WRONG_SIGNATURE);
    const clifford_recipe *recipe = kind == SPIN_BIVECTORS ? &on_bivectors
                                    : algebra->r           ? &on_twists
                                                           : &on_rotation_vectors;
    return spin_run_recipe(recipe, setting,
                           (clifford_block){.count = count, .in = {rotors}, .out = {matrices}},
                           each, options);
}

static clifford_status run_jacobians(const clifford_algebra *algebra, spin_tangents kind,
                                     bool inverse, size_t count, const double *tangents,
                                     double *matrices, clifford_status *each) {
    if ((unsigned)kind > SPIN_TWISTS)
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    const int place = (kind == SPIN_TWISTS ? SPIN_TWIST_JACOBIAN : SPIN_JACOBIAN) + inverse;
    return spin_run_unary(&spin_derivative_operations[place], algebra, count, tangents, matrices,
                          each, NULL);
}

clifford_status spin_jacobian_batch(const clifford_algebra *algebra, spin_tangents kind,
                                    size_t count, const double *tangents, double *matrices,
                                    clifford_status *each) {
    return run_jacobians(algebra, kind, false, count, tangents, matrices, each);
}

clifford_status spin_inverse_jacobian_batch(const clifford_algebra *algebra, spin_tangents kind,
                                            size_t count, const double *tangents, double *matrices,
                                            clifford_status *each) {
    return run_jacobians(algebra, kind, true, count, tangents, matrices, each);
}
