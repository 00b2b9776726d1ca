/* The logarithm of a matrix X: a bivector b such that exp(b) covers X.
 *
 * X is first reduced to Givens factors, so that it is accepted or refused exactly as in a lift.
 * Each component then becomes a Cayley form: the product of its factors or, if it has boosts, that
 * of its polar factors. The forms go through steps 1 and 2 of log.h. Step 3 is not needed, since a
 * matrix has no sign to match. Finally the matrix of exp(b) is compared with X. */
#include "spin/checks.h"
#include "spin/factors/factors.h"
#include "spin/rotors/general/exp.h"
#include "spin/rotors/general/log.h"
#include "spin/rotors/general/polar_form.h"

#include <math.h>

/* hides_eigenvalues applies only to a matrix with an entry above this. Rounding disturbs the
 * eigenvalues of a null rotation by an amount that grows like eps times the square of its entries,
 * and from about this size on that nears 1. */
static const double large_entry = 1e7;

/* It also needs that entry to be this many times the trace. A plain boost has a trace as large as
 * its entries, and eigenvalues that can be trusted. A null rotation has a trace of only n. */
static const double trace_margin = 1e3;

/* The rounding of a matrix leaves an error of eps |X| in its logarithm, and the check allows for
 * that up to this size, which a conformal translation of 2e6 reaches. Past it so few digits remain
 * that the allowance could hide a wrong branch, and only SPIN_VERIFIED is allowed. */
static const spin_wide largest_allowance = 1e-3L;

typedef struct matrix_log {
    const clifford_algebra *algebra;
    spin_factors factors;
    double tolerance;
    spin_space space;
    spin_wide *matrix; /* X, over the space */
    spin_wide *links;  /* non-zero in the plane of each factor */
    spin_partial_log log;
    int exponents[CLIFFORD_MAX_BLADE_AXES]; /* of the balancing of the null axes */
} matrix_log;

static clifford_blade plane_of(const spin_factor *factor) {
    return spin_axis(factor->plane[0] - 1U) | spin_axis(factor->plane[1] - 1U);
}

/* Multiplies into the form those factors that lie in its space, or only the shears among them. */
static void multiply_factors(spin_cayley_form *product, const matrix_log *m, bool only_shears) {
    for (size_t k = m->factors.count; k-- > 0;) {
        double scalar;
        const clifford_term term = spin_factor_versor(m->algebra, &m->factors.items[k], &scalar);
        const spin_axes plane =
            spin_axes_inward(product->space, spin_axes_inward(&m->space, term.blade));
        if (plane && (!only_shears || plane & product->space->null))
            spin_cayley_multiply_plane(product, clifford_low_axis(plane), clifford_high_axis(plane),
                                       scalar, term.value);
    }
}

/* Makes the form of one component. A boost in the plane of two axes is a single factor, and exact.
 * Any other boost is taken from the polar factors, unless rounding has defeated those. The shears
 * come last in the list of factors, so they are multiplied in first. */
static clifford_status lift_component(const spin_space *part, spin_cayley_form *rotor,
                                      const matrix_log *m) {
    const spin_axes non_null = part->all & ~part->null;
    if (part->negative && part->negative != non_null && clifford_blade_grade(non_null) > 2) {
        const spin_wide *block = spin_take_block(part, &m->space, m->matrix);
        if (!block || spin_cayley_new(part, rotor))
            return CLIFFORD_NO_MEMORY;
        multiply_factors(rotor, m, true);
        const clifford_status status = spin_multiply_by_polar_lift(rotor, block, m->tolerance);
        if (!status || status == CLIFFORD_NO_MEMORY)
            return status;
    }
    if (spin_cayley_new(part, rotor))
        return CLIFFORD_NO_MEMORY;
    multiply_factors(rotor, m, false);
    return CLIFFORD_OK;
}

/* Step 1 for one component. A form keeps only its largest rapidity exactly, in its scale. Giving
 * each component a form of its own lets each keep one. */
static clifford_status log_component(matrix_log *m, spin_axes axes) {
    const spin_space part = spin_subspace(&m->space, axes);
    spin_cayley_form rotor;
    spin_partial_log log;
    spin_norms norms;
    int exponents[CLIFFORD_MAX_BLADE_AXES];
    bool simple;
    if (lift_component(&part, &rotor, m) || spin_partial_log_new(&part, &log))
        return CLIFFORD_NO_MEMORY;
    if (!isnormal(rotor.scale))
        return CLIFFORD_PRECISION_LOST;
    spin_balance_null_axes(&part, rotor.t, exponents, 1);
    clifford_status status = spin_cayley_norms(&rotor, &norms);
    if (!status && norms.size <= SPIN_MILD_SIZE * norms.norm)
        rotor.scale /= sqrtl(norms.norm);
    if (status || (status = spin_simple_log(log.generator, &simple, &rotor, true)) ||
        (!simple && (status = spin_principal_log(&log, &rotor))))
        return status;
    if (simple)
        spin_times_metric(&part, log.generator, 2, log.generator);
    spin_put_block(&part, &m->space, m->log.generator, log.generator);
    spin_put_block(&part, &m->space, m->log.negated, log.negated);
    m->log.doubt = fmaxl(m->log.doubt, log.doubt);
    for (size_t k = 0; k < part.n; k++)
        m->exponents[part.axis[k]] = exponents[k];
    return CLIFFORD_OK;
}

/* The relative error that is excused in a matrix whose entries have this size. */
static spin_wide allowance(spin_wide size) {
    return DBL_EPSILON * size <= largest_allowance ? DBL_EPSILON * size : SPIN_VERIFIED;
}

/* Rounds b to doubles, and checks that exp(b) covers the matrix. A row's error is measured against
 * the largest entry in the non-null rows of its component. For the row of a null axis, which holds
 * a translation, that is multiplied by the row's own size. The bound also allows for the input's
 * defect, and for the error that a lift of this size has. */
static clifford_status verify(const matrix_log *m, spin_wide *b, double defect) {
    const spin_space *space = &m->space;
    const size_t n = space->n;
    spin_wide *image = spin_matrices(space, 1), row_sizes[CLIFFORD_MAX_BLADE_AXES];
    if (!image)
        return CLIFFORD_NO_MEMORY;
    if (spin_largest(n * n, b) > DBL_MAX)
        return CLIFFORD_PRECISION_LOST;
    for (size_t k = 0; k < n * n; k++)
        b[k] = (double)b[k];
    const clifford_status status = spin_covered_exp(
        space, image, b, SPIN_VERIFIED + allowance(spin_non_null_norm(space, m->matrix) / n));
    if (status)
        return status == CLIFFORD_NO_MEMORY ? status : CLIFFORD_PRECISION_LOST;
    for (size_t i = 0; i < n; i++)
        row_sizes[i] = spin_largest(n, image + i * n);
    spin_add_multiple(n * n, image, -1, m->matrix);
    for (size_t i = 0; i < n; i++) {
        const spin_axes peers = spin_component(space, m->links, spin_axis(i)) & ~space->null;
        spin_wide size = 0;
        for (size_t k = 0; k < n; k++)
            size = peers >> k & 1 ? fmaxl(size, row_sizes[k]) : size;
        const spin_wide lift_error = fmaxl(defect, allowance(size));
        size = fmaxl(1, space->square[i] ? size : fmaxl(1, size) * row_sizes[i]);
        if (spin_largest(n, image + i * n) > (SPIN_VERIFIED + 4 * n * lift_error) * size)
            return CLIFFORD_PRECISION_LOST;
    }
    return CLIFFORD_OK;
}

/* Steps 1 and 2, in the space of the axes that the factors use. */
static clifford_status log_factors(matrix_log *m, spin_pool *pool, const double *matrix) {
    clifford_blade used = 0;
    for (size_t k = 0; k < m->factors.count; k++)
        used |= plane_of(&m->factors.items[k]);
    m->space = spin_space_of(m->algebra, pool, used);
    const spin_space *space = &m->space;
    if (!(m->links = spin_matrices(space, 2)) || spin_partial_log_new(space, &m->log))
        return CLIFFORD_NO_MEMORY;
    m->matrix = m->links + space->n * space->n;
    for (size_t i = 0; i < space->n; i++)
        for (size_t j = 0; j < space->n; j++)
            m->matrix[i * space->n + j] =
                matrix[space->axis[i] * (size_t)m->algebra->n + space->axis[j]];
    for (size_t k = 0; k < m->factors.count; k++) {
        const spin_axes plane = spin_axes_inward(space, plane_of(&m->factors.items[k]));
        spin_bivector_set(space->n, m->links, clifford_low_axis(plane), clifford_high_axis(plane),
                          1);
    }
    clifford_status status = CLIFFORD_OK;
    for (spin_axes left = space->all, axes; left && !status; left &= ~axes) {
        axes = spin_component(space, m->links, left);
        status = log_component(m, axes);
    }
    return status ? status : spin_add_half_turns(space, &m->log);
}

/* Whether the matrix looks like a large null rotation. Rounding can move the eigenvalues of such a
 * matrix to the negative axis, so finding them there does not prove that it has no logarithm. */
static bool hides_eigenvalues(const spin_space *space, const spin_wide *matrix) {
    const size_t n = space->n;
    spin_wide largest = 0;
    for (size_t i = 0; i < n; i++)
        largest = space->square[i] ? fmaxl(largest, spin_largest(n, matrix + i * n)) : largest;
    return largest > fmaxl(large_entry, trace_margin * fabsl(spin_trace(n, matrix)));
}

clifford_status spin_matrix_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                                const double *matrix, const spin_options *options) {
    spin_options settings;
    CLIFFORD_TRY(clifford_check_result(algebra, bivector));
    CLIFFORD_TRY(spin_options_read(&settings, options));
    double own_defect = 0;
    settings.defects = settings.defects ? settings.defects : &own_defect;
    settings.flags = 0;
    SPIN_TEMPORARY_POOL spin_pool pool = {0};
    matrix_log m = {.algebra = algebra, .tolerance = settings.tolerance};
    clifford_status status = spin_factorize(algebra, &m.factors, matrix, &settings);
    if (!status && !(status = log_factors(&m, &pool, matrix))) {
        spin_wide *b = m.log.generator;
        spin_bivector_from_generator(&m.space, b, b);
        spin_unbalance_null_axes(&m.space, b, m.exponents);
        if (!(status = verify(&m, b, *settings.defects)))
            status = spin_bivector_write(&m.space, bivector, b);
    }
    if (status == CLIFFORD_NO_LOGARITHM && hides_eigenvalues(&m.space, m.matrix))
        status = CLIFFORD_PRECISION_LOST;
    spin_factors_clear(&m.factors);
    return status;
}
