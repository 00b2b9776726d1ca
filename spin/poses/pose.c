/* Converts one pose to its motor or to factors, and from the matrix that its motor covers. A pose
 * [A t] is the rigid motion x -> A x + t, and a motor is the rotor for it in an algebra with one
 * null axis. */
#include "spin/factors/factors.h"
#include "spin/lift/lift.h"
#include "spin/lift/sign.h"
#include "spin/poses/general.h"

#include <math.h>

/* The algebra's axis for an axis of the pose, both counted from 0. */
static size_t around(size_t null, size_t axis) {
    return axis + (axis >= null);
}

static clifford_status check_matrix(const clifford_algebra *algebra, const double *pose,
                                    const double *matrix) {
    CLIFFORD_TRY(spin_pose_check(algebra, pose, matrix));
    const size_t n = algebra->n, null = spin_null_axis(algebra);
    if (!clifford_all_finite(n * n, matrix))
        return CLIFFORD_NOT_FINITE;
    for (size_t i = 0; i < n; i++)
        if (fabs(matrix[i * n + null] - (i == null)) > SPIN_DEFAULT_TOLERANCE)
            return CLIFFORD_NOT_IN_GROUP;
    return CLIFFORD_OK;
}

clifford_status spin_pose_from_inverse(const clifford_algebra *algebra, double *pose,
                                       const double *inverse) {
    CLIFFORD_TRY(check_matrix(algebra, pose, inverse));
    const size_t n = algebra->n, null = spin_null_axis(algebra);
    /* The null axis's row holds the inner products <t, e_i>, unmixed with A, so a large boost in A
     * costs t no accuracy. */
    for (size_t i = 0; i + 1 < n; i++)
        for (size_t j = 0; j < n; j++) {
            const size_t row = j + 1 < n ? around(null, j) : null, column = around(null, i);
            const double sign = clifford_axis_square(algebra, column) *
                                (row == null ? 1 : clifford_axis_square(algebra, row));
            pose[i * n + j] = 0 + sign * inverse[row * n + column];
        }
    return CLIFFORD_OK;
}

clifford_status spin_pose_from_matrix(const clifford_algebra *algebra, double *pose,
                                      const double *matrix) {
    CLIFFORD_TRY(check_matrix(algebra, pose, matrix));
    const size_t n = algebra->n, null = spin_null_axis(algebra);
    /* The null axis's row holds -<t, A e_j>, and A preserves the inner product. */
    for (size_t i = 0; i + 1 < n; i++) {
        double shift = 0;
        for (size_t j = 0; j + 1 < n; j++) {
            const size_t column = around(null, j);
            const double entry = pose[i * n + j] = matrix[around(null, i) * n + column];
            shift -= clifford_axis_square(algebra, column) * entry * matrix[null * n + column];
        }
        pose[i * n + n - 1] = shift;
    }
    return clifford_all_finite((n - 1) * n, pose) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

/* Writes the factors of a pose: the shears of its translation, then the factors of A with their
 * axes renumbered around the null axis. */
static clifford_status join(const clifford_algebra *algebra, spin_factors *out,
                            const spin_factors *linear, const double *pose) {
    const size_t n = algebra->n, null = spin_null_axis(algebra);
    SPIN_TEMPORARY_FACTORS spin_factors joined = {0};
    for (size_t i = 0; i + 1 < n; i++) {
        const size_t axis = around(null, i);
        const double sine = -clifford_axis_square(algebra, axis) * pose[i * n + n - 1] / 2;
        if (sine != 0)
            CLIFFORD_TRY(spin_factors_push(&joined, spin_shear(axis + 1, null + 1, sine)));
    }
    for (size_t k = 0; k < linear->count; k++) {
        spin_factor factor = linear->items[k];
        for (size_t end = 0; end < 2; end++)
            factor.plane[end] = (uint16_t)(around(null, factor.plane[end] - 1U) + 1);
        CLIFFORD_TRY(spin_factors_push(&joined, factor));
    }
    spin_factors_move(out, &joined);
    return CLIFFORD_OK;
}

/* Makes the matrix A of a pose, and the algebra of its axes. */
static clifford_status take_linear_part(const clifford_algebra *algebra, double **linear,
                                        clifford_algebra **space, const double *pose) {
    const size_t axes = algebra->n - 1;
    if (!(*linear = clifford_allocate(axes * axes, sizeof **linear)))
        return CLIFFORD_NO_MEMORY;
    spin_copy_linear_parts(axes, 1, *linear, pose);
    return spin_make_space(algebra, space);
}

clifford_status spin_factorize_pose(const clifford_algebra *algebra, spin_factors *out,
                                    const double *pose, const spin_options *options) {
    CLIFFORD_SCRATCH double *linear = NULL;
    CLIFFORD_SCRATCH clifford_algebra *space = NULL;
    SPIN_TEMPORARY_FACTORS spin_factors factors = {0};
    CLIFFORD_TRY(spin_pose_check(algebra, out, pose));
    CLIFFORD_TRY(take_linear_part(algebra, &linear, &space, pose));
    CLIFFORD_TRY(spin_factorize(space, &factors, linear, options));
    return join(algebra, out, &factors, pose);
}

/* Sets motor to (1 + t e_null / 2) R, with the axes of R renumbered around the null axis. The
 * product is written out, because clifford_product would make every caller link with BLAS. */
static clifford_status translate(const clifford_algebra *algebra, clifford_multivector *motor,
                                 const clifford_multivector *rotor, const double *pose) {
    const size_t n = algebra->n, null = spin_null_axis(algebra);
    size_t factors = 1, count = 0;
    for (size_t i = 0; i + 1 < n; i++)
        factors += pose[i * n + n - 1] != 0;
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, factors * rotor->count));
    for (size_t k = 0; k < rotor->count; k++) {
        const clifford_term own = rotor->terms[k];
        const clifford_blade blade = own.blade + (own.blade >> null << null);
        const clifford_blade with_null = blade | algebra->null;
        const double half = 0.5 * clifford_blade_sign(algebra, algebra->null, blade);
        terms[count++] = (clifford_term){blade, own.value};
        for (size_t i = 0; i + 1 < n; i++) {
            const clifford_blade axis = (clifford_blade)1 << around(null, i);
            const double t = clifford_blade_sign(algebra, axis, with_null) * pose[i * n + n - 1];
            if (t != 0)
                terms[count++] = (clifford_term){axis ^ with_null, half * t * own.value};
        }
    }
    return clifford_adopt_terms(motor, terms, count);
}

clifford_status spin_lift_pose(const clifford_algebra *algebra, clifford_multivector *motor,
                               const double *pose, const spin_options *options) {
    CLIFFORD_SCRATCH double *linear = NULL;
    CLIFFORD_SCRATCH clifford_algebra *space = NULL;
    CLIFFORD_TEMPORARY clifford_multivector rotor = {0};
    spin_uncertainty uncertainty;
    CLIFFORD_TRY(spin_pose_check(algebra, motor, pose));
    CLIFFORD_TRY(clifford_check_result(algebra, motor));
    CLIFFORD_TRY(take_linear_part(algebra, &linear, &space, pose));
    CLIFFORD_TRY(spin_lift_with_uncertainty(space, &rotor, &uncertainty, linear, options));
    CLIFFORD_TRY(translate(algebra, motor, &rotor, pose));
    spin_settle_null_terms(algebra, motor, uncertainty);
    return CLIFFORD_OK;
}
