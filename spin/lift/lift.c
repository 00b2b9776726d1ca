/* The lift: from a matrix X of SO+(p,q), the rotor that covers it.
 *
 * The method is the "agnostic inversion" of the paper, which docs/paper.md cites in full: the last
 * remark of its section 6.1, on the Givens decomposition of its section 2.4. Each step has a file:
 *
 *     1. givens.c, factorize.c   X = G_1 G_2 ... G_m, each G_k in one plane    spin_factorize
 *     2. bivector.c              B_k, the inverse of Psi at log G_k            spin_factor_log
 *     3. exp_simple.c            R_k = exp(B_k), in closed form                spin_exp_simple
 *     4. product.c               R = R_1 R_2 ... R_m                           spin_factors_expand
 *     5. sign.c                  R or -R, which the paper leaves open
 *
 * This file takes a shortcut: it never forms the logarithm and the exponential. For a factor of
 * angle t, step 2 gives -g (t/2) e_i e_j, where g is the square of e_i, and step 3 makes that
 * cos(t/2) - g sin(t/2) e_i e_j. But step 1 already stores the factor as cos(t/2) and sin(t/2), or
 * cosh and sinh for a boost, which it finds from the entries of X with square roots. Steps 2 and 3
 * would only compute t from those two numbers, and the same two numbers from t. Leaving them out
 * gives the same rotor with less rounding, and keeps the zeros of a half-turn exact.
 *
 * `spinlift lift --steps` takes all the steps. spin_lift, in tuned/lift.c, gives a dense
 * matrix to the kernels there, which take further shortcuts, and any other matrix to this file. */
#include "spin/lift/lift.h"

#include "clifford/norms.h"
#include "spin/lift/givens.h"
#include "spin/lift/sign.h"

/* Replaces x by left x. clifford_product would bring BLAS into a program that only lifts. */
static clifford_status multiply_left(const clifford_algebra *algebra, clifford_multivector *x,
                                     const clifford_multivector *left) {
    clifford_term *terms;
    const size_t count = left->count * x->count;
    CLIFFORD_TRY(clifford_terms_new(&terms, count));
    for (size_t k = 0; k < count; k++) {
        const clifford_term a = left->terms[k % left->count], b = x->terms[k / left->count];
        const int sign = clifford_blade_sign(algebra, a.blade, b.blade);
        terms[k] = (clifford_term){a.blade ^ b.blade, sign * a.value * b.value};
    }
    return clifford_adopt_terms(x, terms, count);
}

/* Step 5 for a product that ends in shears. The noise is in the rotations and boosts, so it is
 * dropped from their product, which is the part without null axes. The shears are then applied
 * again, and so keep their size. */
static clifford_status settle_with_shears(const clifford_algebra *algebra,
                                          clifford_multivector *product, const spin_factors *shears,
                                          spin_uncertainty uncertainty) {
    CLIFFORD_TEMPORARY clifford_multivector non_null = {0};
    CLIFFORD_TRY(clifford_non_null_part(algebra, &non_null, product));
    if (spin_count_noise(&non_null, uncertainty)) {
        CLIFFORD_TRY(spin_settle_sign(algebra, &non_null, uncertainty));
        CLIFFORD_TRY(spin_factors_expand(algebra, product, shears));
        CLIFFORD_TRY(multiply_left(algebra, product, &non_null));
    }
    spin_settle_null_terms(algebra, product, uncertainty);
    return CLIFFORD_OK;
}

static clifford_status settle(const clifford_algebra *algebra, clifford_multivector *product,
                              const spin_factors *factors, spin_uncertainty uncertainty) {
    size_t first_shear = factors->count;
    while (first_shear > 0 && factors->items[first_shear - 1].kind == SPIN_SHEAR)
        first_shear--;
    if (first_shear == factors->count)
        return spin_settle_sign(algebra, product, uncertainty);
    const spin_factors shears = {.count = factors->count - first_shear,
                                 .items = factors->items + first_shear};
    return settle_with_shears(algebra, product, &shears, uncertainty);
}

clifford_status spin_lift_with_uncertainty(const clifford_algebra *algebra,
                                           clifford_multivector *rotor,
                                           spin_uncertainty *uncertainty, const double *matrix,
                                           const spin_options *options) {
    SPIN_TEMPORARY_FACTORS spin_factors factors = {0};
    clifford_multivector product = {0};
    double defect;
    clifford_status status =
        spin_factorize_with_defect(algebra, &factors, &defect, matrix, options);
    if (!status && !(status = spin_factors_expand(algebra, &product, &factors))) {
        *uncertainty = spin_lift_uncertainty(algebra->p + algebra->q,
                                             spin_largest_entry(algebra, matrix), defect);
        status = settle(algebra, &product, &factors, *uncertainty);
    }
    clifford_multivector_clear(status ? &product : rotor);
    if (!status)
        *rotor = product;
    return status;
}

clifford_status spin_lift_sparse(const clifford_algebra *algebra, clifford_multivector *rotor,
                                 const double *matrix, const spin_options *options) {
    spin_uncertainty uncertainty;
    return spin_lift_with_uncertainty(algebra, rotor, &uncertainty, matrix, options);
}

clifford_status spin_match_lift(const clifford_algebra *algebra, clifford_multivector *versor,
                                const double *matrix, const spin_options *options) {
    CLIFFORD_TEMPORARY clifford_multivector model = {0};
    spin_uncertainty uncertainty;
    CLIFFORD_TRY(spin_lift_with_uncertainty(algebra, &model, &uncertainty, matrix, options));
    if (spin_signs_differ(versor, &model))
        spin_negate(versor);
    const clifford_blade first = model.terms[0].blade;
    size_t noise = 0;
    while (noise + 1 < versor->count && versor->terms[noise].blade < first)
        noise++;
    CLIFFORD_TRY(spin_zero_leading(algebra, versor, noise, uncertainty));
    /* The two may still begin differently if the lift has had to keep its noise. */
    if (versor->terms[0].blade != first || versor->terms[0].value < 0)
        CLIFFORD_TRY(clifford_copy(algebra, versor, &model));
    return CLIFFORD_OK;
}
