/* The logarithm of a rotor, which is verified by taking its exponential. */
#include "spin/explog/log.h"

#include "spin/cayley/balance.h"

#include <math.h>
#include <string.h>

static const spin_wide trusted_stretch = 1e4L;

spin_space spin_log_space(const clifford_algebra *algebra, spin_pool *pool, clifford_blade axes) {
    clifford_blade unused[2] = {algebra->all & ~algebra->negative & ~algebra->null & ~axes,
                                algebra->negative & ~axes};
    /* One spare plane is enough. Without it, a spare axis may still complete a plane. */
    for (size_t sign = 0; sign < 2; sign++) {
        const clifford_blade others = unused[sign] & (unused[sign] - 1);
        if (others)
            return spin_space_of(algebra, pool, axes | (unused[sign] ^ (others & (others - 1))));
    }
    return spin_space_of(algebra, pool, axes | unused[0] | unused[1]);
}

clifford_status spin_read_unit_rotor(const clifford_algebra *algebra, const spin_space *space,
                                     spin_form *out, spin_wide *slack,
                                     const clifford_multivector *rotor) {
    double drift;
    spin_norms norms;
    clifford_status status =
        spin_form_read(algebra, space, out, &drift, rotor, SPIN_DEFAULT_TOLERANCE);
    if (status || (status = spin_form_norms(out, &norms)))
        return status;
    const spin_wide allowed = 2 * SPIN_DEFAULT_TOLERANCE + norms.rounding + 4 * drift * norms.size;
    const spin_wide excess = fabsl(norms.norm - 1);
    if (excess > allowed)
        return fabsl(norms.norm + 1) <= allowed ? CLIFFORD_NO_LOGARITHM : CLIFFORD_NOT_VERSOR;
    /* Dividing a large boost by its norm would turn a small drift into a large error. */
    const bool mild = norms.size <= SPIN_MILD_SIZE * norms.norm;
    if (mild)
        out->scale /= sqrtl(norms.norm);
    *slack = mild || excess <= norms.rounding ? 0 : fminl(excess, 2 * SPIN_DEFAULT_TOLERANCE);
    return CLIFFORD_OK;
}

/* Verifies b up to the sign of its exponential. Terms in two null axes commute with everything and
 * leave no trace in the matrix, so they are whatever the exponential still lacks. */
static clifford_status verify(spin_wide *b, bool *same_sign, const spin_form *rotor,
                              spin_wide slack, bool as_doubles) {
    const spin_space *space = rotor->space;
    const size_t n = space->n;
    if (spin_largest(n * n, b) > DBL_MAX)
        return CLIFFORD_PRECISION_LOST;
    for (size_t k = 0; k < n * n && as_doubles; k++)
        b[k] = (double)b[k];
    spin_form image;
    const clifford_status status = spin_form_exp(space, &image, b);
    if (status == CLIFFORD_NO_MEMORY)
        return status;
    if (status || spin_form_align(&image, rotor) > SPIN_VERIFIED + slack)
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

static clifford_status copy_form(spin_form *out, const spin_form *x) {
    if (spin_form_new(x->space, out))
        return CLIFFORD_NO_MEMORY;
    memcpy(out->t, x->t, x->space->n * x->space->n * sizeof *x->t);
    out->scale = x->scale;
    out->pivot = x->pivot;
    return CLIFFORD_OK;
}

/* The bivector part shows what dilations a rotor needs. With no pivot, it is the scale times T. */
static clifford_status dilate(spin_form *out, spin_dilations *dilations, const spin_form *rotor) {
    spin_form unpivoted;
    if (copy_form(out, rotor) || copy_form(&unpivoted, rotor))
        return CLIFFORD_NO_MEMORY;
    spin_form_set_pivot(&unpivoted, 0);
    for (size_t k = 0; k < rotor->space->n * rotor->space->n; k++)
        unpivoted.t[k] *= unpivoted.scale;
    *dilations =
        unpivoted.pivot ? (spin_dilations){0} : spin_dilate_skew(rotor->space, unpivoted.t);
    spin_dilate_form(dilations, out);
    return CLIFFORD_OK;
}

static clifford_status general_log(spin_wide *b, const spin_form *rotor, spin_wide slack,
                                   bool as_doubles) {
    const spin_space *space = rotor->space;
    spin_form dilated;
    spin_dilations dilations;
    spin_partial_log log;
    clifford_status status = dilate(&dilated, &dilations, rotor);
    if (status || (status = spin_principal_log(&log, &dilated)))
        return status;
    for (int stage = 0; stage < 2; stage++) {
        bool same_sign;
        status = (stage ? spin_add_full_turn : spin_add_half_turns)(space, &log);
        /* A dilation enlarges rounding too, and nothing has confirmed these eigenvalues yet. */
        if (status == CLIFFORD_NO_LOGARITHM && !stage &&
            spin_dilations_stretch(&dilations) > trusted_stretch)
            return CLIFFORD_PRECISION_LOST;
        if (status)
            return status;
        spin_skew_from_generator(space, b, log.generator);
        spin_undilate_skew(&dilations, space->n, b);
        if ((status = verify(b, &same_sign, rotor, slack, as_doubles)) || same_sign)
            return status;
    }
    return CLIFFORD_NO_CONVERGENCE;
}

static clifford_status balanced_log(spin_wide *b, const spin_form *rotor, spin_wide slack,
                                    bool as_doubles) {
    bool simple, done = false;
    if (spin_simple_log(b, &simple, rotor, false) ||
        (simple && verify(b, &done, rotor, slack, as_doubles) == CLIFFORD_NO_MEMORY))
        return CLIFFORD_NO_MEMORY;
    return done ? CLIFFORD_OK : general_log(b, rotor, slack, as_doubles);
}

/* Two long translations make a huge term in their null axes, which b may have to take back. */
static bool null_terms_cancel(const spin_wide *b, const spin_form *rotor) {
    const size_t n = rotor->space->n;
    const spin_wide allowed = SPIN_VERIFIED * fmaxl(1, spin_largest(n * n, rotor->t));
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n && !rotor->space->square[i]; j++)
            if (!rotor->space->square[j] && DBL_EPSILON * fabsl(b[i * n + j]) > allowed)
                return true;
    return false;
}

clifford_status spin_form_log(spin_wide **bivector, spin_form *rotor, spin_wide slack,
                              bool as_doubles) {
    const spin_space *space = rotor->space;
    if (!(*bivector = spin_matrices(space, 1)))
        return CLIFFORD_NO_MEMORY;
    int exponents[CLIFFORD_MAX_BLADE_AXES], enlarged[CLIFFORD_MAX_BLADE_AXES];
    spin_skew_balance(space, rotor->t, exponents, 1);
    clifford_status status = balanced_log(*bivector, rotor, slack, as_doubles);
    if (status && status != CLIFFORD_NO_MEMORY && space->null) {
        /* A short translation that balancing has enlarged may be no more than rounding. */
        for (size_t k = 0; k < space->n; k++) {
            enlarged[k] = exponents[k] < 0 ? exponents[k] : 0;
            exponents[k] -= enlarged[k];
        }
        spin_skew_unbalance(space, rotor->t, enlarged);
        const clifford_status again = balanced_log(*bivector, rotor, slack, as_doubles);
        status = again && again != CLIFFORD_NO_MEMORY ? status : again;
    }
    spin_skew_unbalance(space, *bivector, exponents);
    spin_skew_unbalance(space, rotor->t, exponents);
    return !status && null_terms_cancel(*bivector, rotor) ? CLIFFORD_PRECISION_LOST : status;
}

clifford_status spin_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                         const clifford_multivector *rotor) {
    clifford_status status = clifford_check_operand(algebra, bivector, rotor);
    if (status)
        return status;
    spin_pool pool = {0};
    const spin_space space = spin_log_space(algebra, &pool, clifford_axes_in_use(rotor));
    spin_form form;
    spin_wide slack, *b;
    if (!(status = spin_read_unit_rotor(algebra, &space, &form, &slack, rotor)) &&
        !(status = spin_form_log(&b, &form, slack, true)) &&
        !(status = spin_check_translations(algebra, &space, rotor, b)))
        status = spin_skew_write(&space, bivector, b);
    return spin_pool_free(&pool, status);
}
