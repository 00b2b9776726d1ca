/* Finds the pose [A t] of a motor, or of a row in any other layout of layout.h. This is the general
 * method, which gives every refusal.
 *
 * It covers the reversed motor, which gives the matrix of the inverse motion, and reads the pose
 * from that. There t is not mixed with A, so a large boost costs it no accuracy in the reading. */
#include "clifford/unit_norm.h"
#include "spin/cover/formulas.h"
#include "spin/poses/general.h"

#include <math.h>

/* The tolerance for a row that has already been judged by its own defect. It is just below 1, the
 * limit on any tolerance, so that the cover does not judge the row again. */
#define ANY_DEFECT 0.99

/* The relative error that boosts cause in t. Each entry of t is a sum of products that are as large
 * as |t| times the squares of R, and that cancel down to |t| times the norm. */
static double translation_loss(const clifford_algebra *algebra,
                               const clifford_multivector *versor) {
    const double largest = fabs(clifford_largest_term(versor).value);
    const long double scale = ldexpl(1, -ilogb(largest));
    clifford_versor_norm norm = {.unit = scale * scale};
    bool translates = false;
    for (size_t k = 0; k < versor->count; k++) {
        const int weight = spin_blade_weight(algebra, versor->terms[k].blade);
        const long double value = weight ? versor->terms[k].value * scale : 0;
        norm.value += weight * value * value;
        norm.squares += value * value;
        translates |= !weight;
    }
    const long double cancelled = norm.squares - fabsl(norm.value);
    if (!translates || cancelled <= 0)
        return 0;
    const clifford_norm_verdict may_be =
        clifford_judge_norm(&norm, clifford_norm_doubt(&norm, algebra->n, 0));
    const long double divisor = may_be.plus_one || may_be.minus_one ? norm.unit : fabsl(norm.value);
    return (double)fminl(1, spin_translation_rounding(algebra->n) * cancelled / divisor);
}

clifford_status spin_cover_pose(const clifford_algebra *algebra, double *pose,
                                const clifford_multivector *versor, const spin_options *options) {
    CLIFFORD_TEMPORARY clifford_multivector reversed = {0};
    CLIFFORD_TRY(spin_pose_check(algebra, pose, versor));
    CLIFFORD_TRY(clifford_reverse(algebra, &reversed, versor));
    CLIFFORD_SCRATCH double *inverse =
        clifford_allocate(spin_matrix_length(algebra), sizeof *inverse);
    if (!inverse)
        return CLIFFORD_NO_MEMORY;
    CLIFFORD_TRY(spin_cover(algebra, inverse, &reversed, options));
    CLIFFORD_TRY(spin_pose_from_inverse(algebra, pose, inverse));
    if (options && options->defects)
        *options->defects = fmax(*options->defects, translation_loss(algebra, versor));
    return CLIFFORD_OK;
}

static clifford_status cover_dense(const clifford_algebra *algebra, double *pose,
                                   const double *dense, const spin_options *options) {
    CLIFFORD_TEMPORARY clifford_multivector motor = {0};
    CLIFFORD_TRY(clifford_from_dense_even(algebra, &motor, dense));
    return spin_cover_pose(algebra, pose, &motor, options);
}

static clifford_status cover_quaternions(const clifford_algebra *algebra,
                                         const spin_pose_layout *layout, double *pose,
                                         const double *row, spin_options options) {
    if (!clifford_all_finite(spin_row_length(layout), row))
        return CLIFFORD_NOT_FINITE;
    const bool dual = layout->kind == SPIN_ROW_DUAL_QUATERNION;
    const double defect = spin_row_defect(layout, row);
    if (options.defects)
        *options.defects = defect;
    if (dual && defect > options.tolerance)
        return CLIFFORD_NOT_VERSOR;
    const spin_pose_layout dense = spin_motor_layout(algebra);
    double motor[8] = {0};
    for (size_t k = 0; k < (dual ? 8 : 4); k++) {
        const spin_place from = spin_place_in_row(layout, k), to = spin_place_in_row(&dense, k);
        motor[to.index] = to.sign * from.sign * row[from.index];
    }
    options.defects = NULL;
    options.tolerance = ANY_DEFECT;
    const clifford_status status = cover_dense(algebra, pose, motor, &options);
    for (size_t i = 0; !dual && i < 3; i++)
        pose[4 * i + 3] = row[i];
    return status;
}

clifford_status spin_cover_pose_general(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    const spin_pose_layout layout = spin_layout_of(item);
    const spin_options options = spin_options_of(item);
    return layout.kind == SPIN_ROW_MOTOR
               ? cover_dense(algebra, item->out[0], item->in[0], &options)
               : cover_quaternions(algebra, &layout, item->out[0], item->in[0], options);
}
