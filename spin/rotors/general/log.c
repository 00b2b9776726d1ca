/* The logarithm of a rotor R: a bivector b with exp(b) = R, sign included.
 *
 * The closed form for one plane is tried first. Otherwise the rotor is balanced and goes through
 * the three steps of log.h. Every result is verified by taking its exponential, which is also how
 * the need for step 3 is discovered. */
#include "spin/rotors/general/log.h"
#include "spin/rotors/general/general.h"

#include "spin/rotors/general/cayley/balance.h"
#include "spin/rotors/general/exp.h"

#include <math.h>
#include <string.h>

/* Balancing magnifies rounding errors by up to the square of its stretch. Past this stretch they
 * reach about SPIN_VERIFIED, and can move eigenvalues to the negative axis. A failure to pair those
 * off is then reported as CLIFFORD_PRECISION_LOST, and not as proof that no logarithm exists. */
static const spin_wide trusted_stretch = 1e4L;

spin_space spin_log_space(const clifford_algebra *algebra, spin_pool *pool, clifford_blade axes) {
    clifford_blade unused[2] = {algebra->all & ~algebra->negative & ~algebra->null & ~axes,
                                algebra->negative & ~axes};
    /* Two unused axes of the same sign span a plane that can rotate, and one such plane is enough.
     * Failing that, a single unused axis may still form a plane with one in use. */
    for (size_t sign = 0; sign < 2; sign++) {
        const clifford_blade others = unused[sign] & (unused[sign] - 1);
        if (others)
            return spin_space_of(algebra, pool, axes | (unused[sign] ^ (others & (others - 1))));
    }
    return spin_space_of(algebra, pool, axes | unused[0] | unused[1]);
}

clifford_status spin_read_unit_rotor(const clifford_algebra *algebra, const spin_space *space,
                                     spin_cayley_form *out, spin_wide *slack,
                                     const clifford_multivector *rotor) {
    double drift;
    spin_norms norms;
    CLIFFORD_TRY(spin_cayley_read(algebra, space, out, &drift, rotor, SPIN_DEFAULT_TOLERANCE));
    CLIFFORD_TRY(spin_cayley_norms(out, &norms));
    /* The form was built from only some of the rotor's terms, so the drift can move its norm by a
     * share of its whole size, even where nothing cancels. */
    const clifford_norm_verdict verdict =
        spin_judge_norm(&norms, 2 * SPIN_DEFAULT_TOLERANCE + norms.rounding +
                                    CLIFFORD_NORM_PER_DEFECT * drift * norms.size);
    if (!verdict.plus_one)
        return verdict.minus_one ? CLIFFORD_NO_LOGARITHM : CLIFFORD_NOT_VERSOR;
    /* The norm of a large boost is the difference of large numbers. Dividing by it would make a
     * small drift into a large error. */
    const bool mild = norms.size <= SPIN_MILD_SIZE * norms.norm;
    if (mild)
        out->scale /= sqrtl(norms.norm);
    const bool is_unit = mild || spin_judge_norm(&norms, norms.rounding).plus_one;
    *slack = is_unit ? 0 : fminl(fabsl(norms.norm - 1), 2 * SPIN_DEFAULT_TOLERANCE);
    return CLIFFORD_OK;
}

/* Checks that exp(b) is the rotor or its negative, and says which in *same_sign. It also completes
 * b. Terms in two null axes commute with every bivector and leave no trace in the matrix, so the
 * earlier steps cannot find them. They are whatever exp(b) still lacks of the rotor. */
static clifford_status verify(spin_wide *b, bool *same_sign, const spin_cayley_form *rotor,
                              spin_wide slack, bool as_doubles) {
    const spin_space *space = rotor->space;
    const size_t n = space->n;
    if (spin_largest(n * n, b) > DBL_MAX)
        return CLIFFORD_PRECISION_LOST;
    for (size_t k = 0; k < n * n && as_doubles; k++)
        b[k] = (double)b[k];
    spin_cayley_form image;
    const clifford_status status = spin_cayley_exp(space, &image, b);
    if (status == CLIFFORD_NO_MEMORY)
        return status;
    if (status || spin_cayley_align(&image, rotor) > SPIN_VERIFIED + slack)
        return CLIFFORD_PRECISION_LOST;
    *same_sign = (image.scale > 0) == (rotor->scale > 0);
    for (size_t i = 0; i < n && *same_sign; i++)
        for (size_t j = 0; j < n && !space->square[i]; j++) {
            const spin_wide lack = rotor->t[i * n + j] - image.t[i * n + j];
            if (!space->square[j] && fabsl(lack) > DBL_EPSILON * fabsl(rotor->t[i * n + j]))
                b[i * n + j] += lack;
        }
    return CLIFFORD_OK;
}

static clifford_status copy_form(spin_cayley_form *out, const spin_cayley_form *x) {
    *out = *x;
    if (!(out->t = spin_matrices(x->space, 1)))
        return CLIFFORD_NO_MEMORY;
    memcpy(out->t, x->t, x->space->n * x->space->n * sizeof *x->t);
    return CLIFFORD_OK;
}

/* Writes the bivector of a generator that was found for the balanced rotor. */
static void unbalance(const spin_space *space, spin_wide *b, const spin_wide *generator,
                      const spin_balancing *balancing) {
    spin_bivector_from_generator(space, b, generator);
    spin_balancing_undo_bivector(balancing, space->n, b);
}

/* Balances the rotor by boosts, takes the principal logarithm, adds the half-turns that it lacks,
 * and then adds a full rotation if the sign calls for one. log.h describes those steps. */
static clifford_status general_log(spin_wide *b, const spin_cayley_form *rotor, spin_wide slack,
                                   bool as_doubles) {
    const spin_space *space = rotor->space;
    spin_cayley_form balanced, spare;
    if (copy_form(&balanced, rotor) || copy_form(&spare, rotor))
        return CLIFFORD_NO_MEMORY;
    const spin_balancing balancing = spin_balancing_for_log(&spare);
    spin_balancing_apply_to_form(&balancing, &balanced);
    spin_partial_log log;
    bool same_sign;
    CLIFFORD_TRY(spin_principal_log(&log, &balanced));

    clifford_status status = spin_add_half_turns(space, &log);
    if (status == CLIFFORD_NO_LOGARITHM && spin_balancing_stretch(&balancing) > trusted_stretch)
        return CLIFFORD_PRECISION_LOST;
    if (status)
        return status;
    unbalance(space, b, log.generator, &balancing);
    if ((status = verify(b, &same_sign, rotor, slack, as_doubles)) || same_sign)
        return status;

    CLIFFORD_TRY(spin_add_full_rotation(space, &log));
    unbalance(space, b, log.generator, &balancing);
    if ((status = verify(b, &same_sign, rotor, slack, as_doubles)) || same_sign)
        return status;
    return CLIFFORD_NO_CONVERGENCE;
}

/* The logarithm of a rotor whose null axes are balanced. */
static clifford_status balanced_log(spin_wide *b, const spin_cayley_form *rotor, spin_wide slack,
                                    bool as_doubles) {
    bool simple, done = false;
    if (spin_simple_log(b, &simple, rotor, false) ||
        (simple && verify(b, &done, rotor, slack, as_doubles) == CLIFFORD_NO_MEMORY))
        return CLIFFORD_NO_MEMORY;
    return done ? CLIFFORD_OK : general_log(b, rotor, slack, as_doubles);
}

/* Two long translations along different null axes give exp(b) a huge term in both axes. If the
 * rotor lacks that term, b has to cancel it with a huge one of its own. This says whether rounding
 * b to doubles would then spoil the result. */
static bool null_terms_cancel(const spin_wide *b, const spin_cayley_form *rotor) {
    const size_t n = rotor->space->n;
    const spin_wide allowed = SPIN_VERIFIED * fmaxl(1, spin_largest(n * n, rotor->t));
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n && !rotor->space->square[i]; j++)
            if (!rotor->space->square[j] && DBL_EPSILON * fabsl(b[i * n + j]) > allowed)
                return true;
    return false;
}

clifford_status spin_cayley_log(spin_wide **bivector, spin_cayley_form *rotor, spin_wide slack,
                                bool as_doubles) {
    const spin_space *space = rotor->space;
    if (!(*bivector = spin_matrices(space, 1)))
        return CLIFFORD_NO_MEMORY;
    int exponents[CLIFFORD_MAX_BLADE_AXES], enlarged[CLIFFORD_MAX_BLADE_AXES];
    spin_balance_null_axes(space, rotor->t, exponents, 1);
    clifford_status status = balanced_log(*bivector, rotor, slack, as_doubles);
    if (status && status != CLIFFORD_NO_MEMORY && space->null) {
        /* Balancing enlarges short translations, and one of them may have been mere rounding. So
         * try again with those at their original size. */
        for (size_t k = 0; k < space->n; k++) {
            enlarged[k] = exponents[k] < 0 ? exponents[k] : 0;
            exponents[k] -= enlarged[k];
        }
        spin_unbalance_null_axes(space, rotor->t, enlarged);
        const clifford_status again = balanced_log(*bivector, rotor, slack, as_doubles);
        status = again && again != CLIFFORD_NO_MEMORY ? status : again;
    }
    spin_unbalance_null_axes(space, *bivector, exponents);
    spin_unbalance_null_axes(space, rotor->t, exponents);
    return !status && null_terms_cancel(*bivector, rotor) ? CLIFFORD_PRECISION_LOST : status;
}

clifford_status spin_general_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                                 const clifford_multivector *rotor) {
    CLIFFORD_TRY(clifford_check_operand(algebra, bivector, rotor));
    SPIN_TEMPORARY_POOL spin_pool pool = {0};
    const spin_space space = spin_log_space(algebra, &pool, clifford_axes_in_use(rotor));
    spin_cayley_form form;
    spin_wide slack, *b;
    CLIFFORD_TRY(spin_read_unit_rotor(algebra, &space, &form, &slack, rotor));
    CLIFFORD_TRY(spin_cayley_log(&b, &form, slack, true));
    CLIFFORD_TRY(spin_check_translations(algebra, &space, rotor, b));
    return spin_bivector_write(&space, bivector, b);
}
