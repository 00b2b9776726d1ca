/* The product of two lists of factors, as a list no longer than a factorisation, with its sign.
 *
 * The two lists end to end are already the product, but repeated products would grow without limit.
 * So the matrix of that long list is factored again. The matrix has lost the sign, and the new list
 * gets it back from the Pfaffian form of the long one. */
#include "spin/pfaffian/match.h"

/* The largest defect that the product's matrix may have. Both lists are versors, so any defect is
 * rounding that boosts have enlarged. Past this, fewer than the promised five digits are left, and
 * the product is CLIFFORD_PRECISION_LOST. */
static const double LARGEST_DEFECT = 1e-5;

static clifford_status factorize_again(const clifford_algebra *algebra, spin_factors *out,
                                       const spin_factors *factors) {
    CLIFFORD_SCRATCH double *matrix = clifford_allocate(algebra->n, algebra->n * sizeof *matrix);
    if (!matrix)
        return CLIFFORD_NO_MEMORY;
    CLIFFORD_TRY(spin_factors_cover(algebra, matrix, factors));
    return spin_factorize_computed(algebra, out, matrix, LARGEST_DEFECT);
}

clifford_status spin_factors_product(const clifford_algebra *algebra, spin_factors *out,
                                     const spin_factors *a, const spin_factors *b) {
    if (!out)
        return CLIFFORD_BAD_ARGUMENT;
    SPIN_TEMPORARY_FACTORS spin_factors both = {0}, product = {0};
    CLIFFORD_TRY(spin_factors_join(algebra, &both, 2, (const spin_factors *[]){a, b}));
    CLIFFORD_TRY(factorize_again(algebra, &product, &both));
    SPIN_TEMPORARY_WORK spin_elimination work = {0};
    SPIN_TEMPORARY_FORM spin_pfaffian_form versor = {0};
    CLIFFORD_TRY(spin_pfaffian_form_from_factors(algebra, &work, &versor, &both));
    CLIFFORD_TRY(spin_factors_match(algebra, &work, &product, &versor, &both));
    spin_factors_move(out, &product);
    return CLIFFORD_OK;
}
