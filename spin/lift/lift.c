/* The lift: from a matrix X of SO+(p,q), the rotor that covers it.
 *
 * The method is the "agnostic inversion" of the paper, which docs/paper.md cites in full: the last
 * remark of its section 6.1, on the Givens decomposition of its section 2.4. Each step has a file:
 *
 *     1. givens.c, factorize.c   X = G_1 G_2 ... G_m, each G_k in one plane    spin_factorize
 *     2. bivector.c              B_k, the inverse of Psi at log G_k            spin_factor_log
 *     3. exp_simple.c            R_k = exp(B_k), in closed form                spin_exp_simple
 *     4. product.c               R = R_1 R_2 ... R_m                           spin_factors_expand
 *
 * spin_lift takes a shortcut: it never forms the logarithm and the exponential. For a factor of
 * angle t, step 2 gives -g (t/2) e_i e_j, where g is the square of e_i, and step 3 makes that
 * cos(t/2) - g sin(t/2) e_i e_j. But step 1 already stores the factor as cos(t/2) and sin(t/2), or
 * cosh and sinh for a boost, which it finds from the entries of X with square roots. Steps 2 and 3
 * would only compute t from those two numbers, and the same two numbers from t. Leaving them out
 * gives the same rotor with less rounding, and keeps the zeros of a half-turn exact.
 *
 * `spinlift lift --steps` takes all four steps. The kernels of spin/batch/ take further shortcuts,
 * which fused_reduce.h describes. */
#include "spin/factors/factors.h"

clifford_status spin_lift(const clifford_algebra *algebra, clifford_multivector *rotor,
                          const double *matrix, const spin_options *options) {
    spin_factors factors = {0};
    clifford_status status = clifford_check_result(algebra, rotor);
    if (!status && !(status = spin_factorize(algebra, &factors, matrix, options)))
        status = spin_factors_expand(algebra, rotor, &factors);
    spin_factors_clear(&factors);
    /* R and -R cover the same matrix. The lift is the one whose first term is positive. */
    if (!status && rotor->count && rotor->terms[0].value < 0)
        for (size_t k = 0; k < rotor->count; k++)
            rotor->terms[k].value = -rotor->terms[k].value;
    return status;
}
