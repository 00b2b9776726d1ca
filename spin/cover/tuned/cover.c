/* The record of the cover, and its entry points. One dense rotor is covered as a batch of one, and
 * any other versor by the sparse method of spin/cover/. */
#include "spin/cover/cover.h"
#include "spin/cover/tuned/kernels.h"

#include <string.h>

/* A dense cover visits every coefficient, zero or not, but at a far lower cost for each. Past
 * FEW_AXES it takes a rotor if more than one in this many of its coefficients is non-zero. Up to
 * there it takes one with more than half, since the sparse method is then quick enough. */
enum { FEW_AXES = 9, DENSE_SHARE = 16 };

static uint64_t cover_large(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t length = spin_rotor_length(algebra), entries = spin_matrix_length(algebra);
    const spin_options options = spin_options_of(block);
    CLIFFORD_ROOM room;
    double *scratch = clifford_room_for(&room, length, sizeof *scratch), defect;
    if (!scratch)
        return clifford_lack_memory(block);
    uint64_t doubtful = 0;
    for (size_t k = 0; k < block->count; k++)
        if (!spin_cover_dense(algebra, block->out[0] + k * entries, block->in[0] + k * length,
                              scratch, &options, &defect))
            doubtful |= clifford_doubt(k, 1);
        else if (block->defects)
            block->defects[k] = defect;
    return doubtful;
}

static clifford_status cover_item(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    const spin_options options = spin_options_of(item);
    CLIFFORD_TEMPORARY clifford_multivector rotor = {0};
    CLIFFORD_TRY(clifford_from_dense_even(algebra, &rotor, item->in[0]));
    return spin_cover_sparse(algebra, item->out[0], &rotor, &options);
}

const clifford_operation spin_cover_operation = {
    .name = "cover",
    .in = {&spin_rotor_type},
    .out = {&spin_matrix_type},
    .check = spin_check_dense,
    .tiers = {{spin_is_small, CLIFFORD_COPIES_OF(spin_cover_small), 512, 1},
              {spin_is_large_without_null, CLIFFORD_ONE_COPY(cover_large), CLIFFORD_BLOCK_ITEMS,
               1}},
    .general = cover_item,
};

clifford_status spin_cover_batch(const clifford_algebra *algebra, size_t count,
                                 const double *rotors, double *matrices, clifford_status *each,
                                 const spin_options *options) {
    return spin_run_unary(&spin_cover_operation, algebra, count, rotors, matrices, each, options);
}

static bool is_dense_rotor(const clifford_algebra *algebra, const clifford_multivector *x) {
    if (!spin_has_dense_rotors(algebra) || (algebra->r && algebra->n > SPIN_SMALL_AXES))
        return false;
    return x->count > spin_rotor_length(algebra) / (algebra->n > FEW_AXES ? DENSE_SHARE : 2);
}

/* Writes the dense rotor of x, and returns false if x has an odd term. */
static bool spread_terms(double *dense, const clifford_multivector *x, size_t length) {
    if (x->count < length)
        memset(dense, 0, length * sizeof *dense);
    bool odd = false;
    for (const clifford_term *term = x->terms, *end = term + x->count; term < end; term++) {
        dense[term->blade >> 1] = term->value;
        odd |= clifford_blade_is_odd(term->blade);
    }
    return !odd;
}

clifford_status spin_cover(const clifford_algebra *algebra, double *matrix,
                           const clifford_multivector *versor, const spin_options *options) {
    spin_options settings;
    CLIFFORD_TRY(clifford_check_operand(algebra, matrix, versor));
    CLIFFORD_TRY(spin_options_read(&settings, options));
    if (!is_dense_rotor(algebra, versor))
        return spin_cover_sparse(algebra, matrix, versor, &settings);
    CLIFFORD_ROOM room;
    double *dense = clifford_room_for(&room, spin_rotor_length(algebra), sizeof *dense);
    if (!dense)
        return CLIFFORD_NO_MEMORY;
    if (!spread_terms(dense, versor, spin_rotor_length(algebra)))
        return spin_cover_sparse(algebra, matrix, versor, &settings);
    CLIFFORD_TRY(spin_cover_batch(algebra, 1, dense, matrix, NULL, &settings));
    const size_t entries = spin_matrix_length(algebra);
#pragma omp simd
    for (size_t k = 0; k < entries; k++)
        matrix[k] += 0.0; /* adding zero makes 0 of -0 */
    return CLIFFORD_OK;
}
