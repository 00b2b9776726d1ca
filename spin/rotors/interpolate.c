/* The record of interpolation. In six to twelve axes it composes a exp(t log(~a b)) from the
 * records of those operations, so it is as fast as they are, and needs no kernel of its own. */
#include "spin/rotors/by_matrix/medium.h"
#include "spin/rotors/closed_form/kernels.h"
#include "spin/rotors/general/general.h"
#include "spin/rotors/operations.h"

#include <math.h>
#include <string.h>

/* The largest sum of squares that a or b may have, which a rapidity of 16.6 reaches, and the
 * largest |t|. Both multiply the rounding of ~a b. */
static const double largest_size = 0x1p23, longest_reach = 16;

/* Runs a record on the block's items, and returns those that it refuses. */
static uint64_t run(const clifford_block *block, const clifford_operation *operation,
                    const double *a, const double *b, double *out) {
    const clifford_setting setting = {block->setting->algebra, .tolerance = SPIN_DEFAULT_TOLERANCE};
    clifford_block batch = {&setting, block->count, {a, b}, .shared = true};
    batch.out[0] = out;
    clifford_status each[SPIN_MEDIUM_ITEMS];
    clifford_run(operation, &batch, each);
    return clifford_doubts_of(block, each);
}

static uint64_t compose(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t count = block->count, length = spin_rotor_length(algebra),
                 planes = spin_bivector_length(algebra->n);
    CLIFFORD_SCRATCH double *a = clifford_allocate(count * (3 * length + planes), sizeof *a);
    if (!a)
        return clifford_lack_memory(block);
    double *b = a + count * length, *step = b + count * length, *bivectors = step + count * length;
    spin_medium_units from, to;
    spin_medium_read_units(block, 0, a, &from);
    spin_medium_read_units(block, 1, b, &to);
    uint64_t doubtful = from.doubtful | to.doubtful;
    double *reverse = block->out[0];
    for (size_t k = 0; k < count * length; k++)
        reverse[k] = clifford_blade_grade(clifford_even_blade(k & (length - 1))) % 4 ? -a[k] : a[k];
    doubtful |= run(block, &spin_multiply_operation, reverse, b, step);
    doubtful |= run(block, &spin_log_operation, step, NULL, bivectors);
    for (size_t k = 0; k < count * planes; k++)
        bivectors[k] *= block->in[2][k / planes];
    doubtful |= run(block, &spin_exp_operation, bivectors, NULL, step);
    doubtful |= run(block, &spin_multiply_operation, a, step, block->out[0]);
    for (size_t k = 0; k < count; k++) {
        const double t = block->in[2][k], size = fmax(from.sizes[k], to.sizes[k]);
        doubtful |= clifford_doubt(k, !(fabs(t) < longest_reach && size < largest_size));
        /* At the two ends the result is the input itself, to the last bit. */
        if (t == 0 || t == 1)
            memcpy(block->out[0] + k * length, block->in[t == 1] + k * length, length * sizeof t);
        if (block->defects)
            block->defects[k] = fmax(from.defects[k], to.defects[k]);
    }
    return doubtful;
}

const clifford_operation spin_interpolate_operation = {
    .name = "interpolate",
    .in = {&spin_rotor_type, &spin_rotor_type, &spin_number_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORMS(interpolate_block, 4), SPIN_BY_MATRIX(CLIFFORD_ONE_COPY(compose))},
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
