/* The records that fit the axes to the columns of a matrix X. That minimises |X - G| in the
 * Frobenius norm over the G of the group, or with a scale |X - s G|. */
#include "spin/diagnosis.h"
#include "spin/fit/pairs.h"
#include "spin/fit/records.h"
#include "spin/poses/general.h"

#include <math.h>

/* The poses whose blocks are unscaled in one call. */
enum { POSES_AT_ONCE = 256 };

static clifford_status fit_axes(const clifford_algebra *algebra, double *out, double *scale,
                                int *is_unique, const double *matrix) {
    const size_t n = algebra->n;
    spin_fit *fit = NULL;
    CLIFFORD_SCRATCH double *pair = clifford_zeros(2 * n, sizeof *pair);
    clifford_status status =
        pair ? spin_fit_new(algebra, &fit, SPIN_FIT_MATRIX) : CLIFFORD_NO_MEMORY;
    for (size_t j = 0; !status && j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            pair[i] = i == j;
            pair[n + i] = matrix[i * n + j];
        }
        status = spin_fit_add(fit, 1, pair, pair + n, NULL, NULL);
    }
    if (!status)
        status = spin_fit_solve_scaled(fit, out, scale, NULL, is_unique);
    spin_fit_free(fit);
    return status;
}

static bool is_small(const clifford_setting *setting) {
    return spin_fit_is_small(setting->algebra, false);
}

/* ---- The nearest rotation ---- */

static clifford_status check_definite(const clifford_setting *setting) {
    const clifford_algebra *algebra = setting->algebra;
    return algebra->n && (algebra->p == algebra->n || algebra->q == algebra->n)
               ? CLIFFORD_OK
               : CLIFFORD_WRONG_SIGNATURE;
}

static clifford_status find_rotation(const clifford_block *item) {
    int is_unique;
    return fit_axes(item->setting->algebra, item->out[0], NULL, &is_unique, item->in[0]);
}

const clifford_operation spin_nearest_rotation_operation = {
    .name = "nearest_rotation",
    .in = {&spin_matrix_type},
    .out = {&spin_matrix_type},
    .check = check_definite,
    .tiers = {{is_small, CLIFFORD_COPIES_OF(spin_fit_small_axes), CLIFFORD_BLOCK_ITEMS, 16}},
    .general = find_rotation,
};

clifford_status spin_nearest_rotation_batch(const clifford_algebra *algebra, size_t count,
                                            const double *matrices, double *rotations,
                                            clifford_status *each) {
    return spin_run_unary(&spin_nearest_rotation_operation, algebra, count, matrices, rotations,
                          each, NULL);
}

/* ---- Scales ---- */

/* |X - s G| / |X|. The shears always fit, and are left out so that long ones hide nothing. */
static double defect_of(const clifford_algebra *algebra, const double *x, const double *g,
                        double scale) {
    const size_t n = algebra->n;
    double errors = 0, squares = 0;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            if (algebra->r && !clifford_axis_square(algebra, i) && clifford_axis_square(algebra, j))
                continue;
            const double entry = x[i * n + j] / scale, error = entry - g[i * n + j];
            errors += error * error;
            squares += entry * entry;
        }
    return sqrt(errors / squares);
}

static clifford_status unscale(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    const double *x = item->in[0];
    double *g = item->out[0], *scale = item->out[1];
    if (!clifford_all_finite(spin_matrix_length(algebra), x))
        return CLIFFORD_NOT_FINITE;
    int is_found = 0;
    if (algebra->n == 4 && algebra->p * algebra->q == 3) {
        is_found = spin_fit_lorentz(algebra, g, scale, x);
    } else {
        const clifford_status status = fit_axes(algebra, g, scale, &is_found, x);
        if (status && status != CLIFFORD_NO_CONVERGENCE)
            return status;
    }
    const double defect = is_found ? defect_of(algebra, x, g, *scale) : NAN;
    if (item->defects)
        *item->defects = defect;
    return defect <= item->setting->tolerance ? CLIFFORD_OK : CLIFFORD_NOT_IN_GROUP;
}

/* Puts a pose together from its unscaled block. The last row of the given one is 0 ... 0 1 for a
 * similarity, and that times the scale if the whole matrix was scaled. */
static clifford_status finish_pose(size_t n, double *pose, const double *block, double scale,
                                   const double *given, double tolerance) {
    const size_t axes = n - 1;
    const double *row = given + axes * n, corner = row[axes];
    if (!clifford_all_finite(n, row))
        return CLIFFORD_NOT_FINITE;
    if (!(fabs(corner - 1) <= SPIN_LAST_ROW_TOLERANCE || fabs(corner / scale - 1) <= tolerance) ||
        clifford_largest(axes, row) > SPIN_LAST_ROW_TOLERANCE * corner)
        return CLIFFORD_NOT_IN_GROUP;
    for (size_t i = 0; i < axes; i++) {
        memcpy(pose + i * n, block + i * axes, axes * sizeof *pose);
        pose[i * n + axes] = given[i * n + axes] / corner;
    }
    return clifford_all_finite(axes * n, pose) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

static clifford_status unscale_poses(const clifford_block *poses) {
    const size_t n = poses->setting->algebra->n, size = (n - 1) * (n - 1);
    clifford_setting setting = *poses->setting;
    CLIFFORD_SCRATCH clifford_algebra *space = NULL;
    CLIFFORD_SCRATCH double *blocks = clifford_allocate(2 * poses->count * size, sizeof *blocks);
    clifford_status status = blocks ? spin_make_space(setting.algebra, &space) : CLIFFORD_NO_MEMORY;
    setting.algebra = space;
    for (size_t k = 0; !status && k < poses->count; k++)
        spin_copy_linear_parts(n - 1, 1, blocks + k * size, poses->in[0] + k * n * n);
    double *unscaled = status ? NULL : blocks + poses->count * size;
    const clifford_block batch = {&setting,       poses->count,
                                  {blocks},       {unscaled, poses->out[1]},
                                  poses->defects, .shared = poses->shared};
    if (!status)
        status = clifford_run(&spin_unscale_operations[SPIN_FIT_MATRIX], &batch, NULL);
    for (size_t k = 0; !status && k < poses->count; k++)
        status = finish_pose(n, poses->out[0] + k * (n - 1) * n, unscaled + k * size,
                             poses->out[1][k], poses->in[0] + k * n * n, setting.tolerance);
    return status;
}

static clifford_status check_matrices(const clifford_setting *setting) {
    return setting->algebra->r < setting->algebra->n ? CLIFFORD_OK : CLIFFORD_WRONG_SIGNATURE;
}

const clifford_operation spin_unscale_operations[] = {
    [SPIN_FIT_MATRIX] =
        {
            .name = "unscale",
            .in = {&spin_matrix_type},
            .out = {&spin_matrix_type, &spin_number_type},
            .check = check_matrices,
            .tiers = {{is_small, CLIFFORD_COPIES_OF(spin_fit_small_axes), CLIFFORD_BLOCK_ITEMS,
                       16}},
            .general = unscale,
        },
    [SPIN_FIT_POSE] =
        {
            .name = "unscale_pose",
            .in = {&spin_square_pose_type},
            .out = {&spin_pose_type, &spin_number_type},
            .check = spin_check_poses,
            .tiers = {{.items = POSES_AT_ONCE, .cost = 16}},
            .general = unscale_poses,
            .variant = SPIN_FIT_POSE,
        },
};

clifford_status spin_unscale_batch(const clifford_algebra *algebra, spin_fit_kind kind,
                                   size_t count, const double *scaled, double *out, double *scales,
                                   clifford_status *each, const spin_options *options) {
    if (kind != SPIN_FIT_MATRIX && kind != SPIN_FIT_POSE)
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    return spin_run(&spin_unscale_operations[kind], &(clifford_setting){.algebra = algebra},
                    &(clifford_block){.count = count, .in = {scaled}, .out = {out, scales}}, each,
                    options);
}
