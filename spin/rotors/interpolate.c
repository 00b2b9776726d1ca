/* The record of interpolation. In six to twelve axes it composes a exp(t log(~a b)) from the
 * records of those operations, so it is as fast as they are, and needs no kernel of its own. */
#include "spin/cover/formulas.h"
#include "spin/cover/tuned/kernels.h"
#include "spin/rotors/by_matrix/medium.h"
#include "spin/rotors/closed_form/kernels.h"
#include "spin/rotors/general/dense.h"
#include "spin/rotors/operations.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The largest sum of squares that a or b may have, which a rapidity of 4.8 reaches, and the largest
 * |t|. Both multiply the rounding of ~a b, which the general method forms in long double. */
static const double largest_size = 64, longest_reach = 16;

/* A rotor within this of a unit, times its axes and its sum of squares, is used as it stands. */
static const double rounding = 2 * DBL_EPSILON;

/* What the stages have found of a block's items. */
typedef struct findings {
    const clifford_block *block;
    uint64_t doubtful;
    double defects[SPIN_MEDIUM_ITEMS];
} findings;

/* Runs a record on count items from first on, and doubts those that it refuses. */
static void run(findings *found, const clifford_operation *operation, size_t first, size_t count,
                const double *a, const double *b, double *out, double *defects) {
    const clifford_setting setting = {found->block->setting->algebra,
                                      .tolerance = SPIN_DEFAULT_TOLERANCE};
    clifford_block batch = {&setting, count, {a, b}, .shared = true};
    batch.out[0] = out;
    batch.defects = defects;
    clifford_status each[SPIN_MEDIUM_ITEMS];
    clifford_run(operation, &batch, each);
    for (size_t k = 0; k < count; k++)
        found->doubtful |= each[k] == CLIFFORD_NO_MEMORY
                               ? clifford_lack_memory(found->block)
                               : clifford_doubt(first + k, each[k] != CLIFFORD_OK);
}

/* Copies rotors that are units, and normalises those that have drifted a little. */
static void read_units(findings *found, double *units, const double *rotors, double *matrices) {
    const clifford_block *block = found->block;
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t length = spin_rotor_length(algebra);
    const double sure = SPIN_SURE_SHARE * fmin(block->setting->tolerance, SPIN_DEFAULT_TOLERANCE);
    double defects[SPIN_MEDIUM_ITEMS];
    run(found, &spin_cover_operation, 0, block->count, rotors, NULL, matrices, defects);
    memcpy(units, rotors, block->count * length * sizeof *units);
    for (size_t k = 0; k < block->count; k++, rotors += length, units += length) {
        double norm = 0, size = 0;
        for (size_t j = 0; j < length; j++) {
            norm += spin_blade_weight(algebra, clifford_even_blade(j)) * rotors[j] * rotors[j];
            size += rotors[j] * rotors[j];
        }
        double defect = fmax(defects[k], fabs(norm - 1) / 2);
        if (size <= largest_size && defect > rounding * algebra->n * size && defect < sure)
            run(found, &spin_normalize_operation, k, 1, rotors, NULL, units, &defect);
        found->doubtful |= clifford_doubt(k, !(size <= largest_size && defect < sure));
        found->defects[k] = fmax(found->defects[k], defect);
    }
}

static uint64_t compose(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t count = block->count, length = spin_rotor_length(algebra),
                 planes = spin_bivector_length(algebra->n);
    double *a = malloc(count * (3 * length + spin_matrix_length(algebra)) * sizeof *a);
    if (!a)
        return clifford_lack_memory(block);
    double *b = a + count * length, *step = b + count * length, *scratch = step + count * length;
    findings found = {block, 0, {0}};
    read_units(&found, a, block->in[0], scratch);
    read_units(&found, b, block->in[1], scratch);
    double *reverse = block->out[0], *bivectors = scratch;
    for (size_t k = 0; k < count * length; k++)
        reverse[k] = clifford_blade_grade(clifford_even_blade(k & (length - 1))) % 4 ? -a[k] : a[k];
    run(&found, &spin_multiply_operation, 0, count, reverse, b, step, NULL);
    run(&found, &spin_log_operation, 0, count, step, NULL, bivectors, NULL);
    for (size_t k = 0; k < count * planes; k++)
        bivectors[k] *= block->in[2][k / planes];
    run(&found, &spin_exp_operation, 0, count, bivectors, NULL, step, NULL);
    run(&found, &spin_multiply_operation, 0, count, a, step, block->out[0], NULL);
    free(a);
    for (size_t k = 0; k < count; k++) {
        const double t = block->in[2][k];
        found.doubtful |= clifford_doubt(k, !(fabs(t) < longest_reach));
        /* At the two ends the result is the input itself, to the last bit. */
        if (t == 0 || t == 1)
            memcpy(block->out[0] + k * length, block->in[t == 1] + k * length, length * sizeof t);
        if (block->defects)
            block->defects[k] = found.defects[k];
    }
    return found.doubtful;
}

const clifford_operation spin_interpolate_operation = {
    .name = "interpolate",
    .in = {&spin_rotor_type, &spin_rotor_type, &spin_number_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORMS(interpolate_block, 4), SPIN_BY_MATRIX(compose)},
    .general = spin_interpolate_item,
};

clifford_status spin_interpolate_batch(const clifford_algebra *algebra, size_t count,
                                       const double *a, const double *b, const double *t,
                                       double *rotors, clifford_status *each,
                                       const spin_options *options) {
    return spin_run(&spin_interpolate_operation, &(clifford_setting){.algebra = algebra},
                    &(clifford_block){.count = count, .in = {a, b, t}, .out = {rotors}}, each,
                    options);
}
