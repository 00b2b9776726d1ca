/* The logarithm of a matrix. It goes through the Givens factors, which judge and mend the input as
 * a lift does, and hold a large boost without cancellation. */
#include "spin/checks.h"
#include "spin/explog/log.h"
#include "spin/factors/factors.h"

#include <math.h>

/* A matrix is nearly null if an entry passes the first, and the trace times the second. */
static const double large_entry = 1e7, trace_margin = 1e3;

typedef struct matrix_log {
    const clifford_algebra *algebra;
    spin_factors factors;
    spin_space space;
    spin_wide *links; /* non-zero in the plane of each factor */
    spin_partial_log log;
    int exponents[CLIFFORD_MAX_BLADE_AXES];
} matrix_log;

static clifford_blade plane_of(const spin_factor *factor) {
    return spin_axis(factor->plane[0] - 1U) | spin_axis(factor->plane[1] - 1U);
}

static void multiply_factors(spin_form *product, const matrix_log *m) {
    for (size_t k = m->factors.count; k-- > 0;) {
        double scalar;
        const clifford_term term = spin_factor_versor(m->algebra, &m->factors.items[k], &scalar);
        const spin_axes plane =
            spin_axes_inward(product->space, spin_axes_inward(&m->space, term.blade));
        if (plane)
            spin_form_turn(product, clifford_low_axis(plane), clifford_high_axis(plane), scalar,
                           term.value);
    }
}

/* Components are taken one by one, so that each keeps its own rapidity however large. */
static clifford_status log_component(matrix_log *m, spin_axes axes) {
    const spin_space part = spin_subspace(&m->space, axes);
    spin_form rotor;
    spin_partial_log log;
    spin_norms norms;
    int exponents[CLIFFORD_MAX_BLADE_AXES];
    bool simple;
    if (spin_form_new(&part, &rotor) || spin_partial_log_new(&part, &log))
        return CLIFFORD_NO_MEMORY;
    multiply_factors(&rotor, m);
    if (!isnormal(rotor.scale))
        return CLIFFORD_PRECISION_LOST;
    spin_skew_balance(&part, rotor.t, exponents, 1);
    clifford_status status = spin_form_norms(&rotor, &norms);
    if (!status && norms.size <= SPIN_MILD_SIZE * norms.norm)
        rotor.scale /= sqrtl(norms.norm);
    if (status || (status = spin_simple_log(log.generator, &simple, &rotor, true)) ||
        (!simple && (status = spin_principal_log(&log, &rotor))))
        return status;
    if (simple)
        spin_times_metric(&part, log.generator, 2, log.generator);
    spin_scatter(&part, &m->space, m->log.generator, log.generator);
    spin_scatter(&part, &m->space, m->log.negated, log.negated);
    m->log.doubt = fmaxl(m->log.doubt, log.doubt);
    for (size_t k = 0; k < part.n; k++)
        m->exponents[part.axis[k]] = exponents[k];
    return CLIFFORD_OK;
}

/* Each row is judged against the largest entry of its component; a null row may be larger still. */
static clifford_status verify(const matrix_log *m, spin_wide *b, const double *matrix,
                              double defect) {
    const spin_space *space = &m->space;
    const size_t n = space->n;
    spin_wide *image = spin_matrices(space, 1), row_sizes[CLIFFORD_MAX_BLADE_AXES];
    if (!image)
        return CLIFFORD_NO_MEMORY;
    if (spin_largest(n * n, b) > DBL_MAX)
        return CLIFFORD_PRECISION_LOST;
    for (size_t k = 0; k < n * n; k++)
        b[k] = (double)b[k];
    const clifford_status status = spin_covered_exp(space, image, b);
    if (status)
        return status == CLIFFORD_NO_MEMORY ? status : CLIFFORD_PRECISION_LOST;
    for (size_t i = 0; i < n; i++) {
        row_sizes[i] = spin_largest(n, image + i * n);
        for (size_t j = 0; j < n; j++)
            image[i * n + j] -= matrix[space->axis[i] * (size_t)m->algebra->n + space->axis[j]];
    }
    for (size_t i = 0; i < n; i++) {
        const spin_axes peers = spin_component(space, m->links, spin_axis(i)) & ~space->null;
        spin_wide size = 0;
        for (size_t k = 0; k < n; k++)
            size = peers >> k & 1 ? fmaxl(size, row_sizes[k]) : size;
        size = fmaxl(1, space->square[i] ? size : fmaxl(1, size) * row_sizes[i]);
        const spin_wide lift_error = fmaxl(defect, fminl(DBL_EPSILON * size, SPIN_VERIFIED));
        if (spin_largest(n, image + i * n) > (SPIN_VERIFIED + 4 * n * lift_error) * size)
            return CLIFFORD_PRECISION_LOST;
    }
    return CLIFFORD_OK;
}

static clifford_status log_factors(matrix_log *m, spin_pool *pool) {
    clifford_blade used = 0;
    for (size_t k = 0; k < m->factors.count; k++)
        used |= plane_of(&m->factors.items[k]);
    m->space = spin_space_of(m->algebra, pool, used);
    const spin_space *space = &m->space;
    if (!(m->links = spin_matrices(space, 1)) || spin_partial_log_new(space, &m->log))
        return CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < m->factors.count; k++) {
        const spin_axes plane = spin_axes_inward(space, plane_of(&m->factors.items[k]));
        spin_skew_set(space->n, m->links, clifford_low_axis(plane), clifford_high_axis(plane), 1);
    }
    clifford_status status = CLIFFORD_OK;
    for (spin_axes left = space->all, axes; left && !status; left &= ~axes) {
        axes = spin_component(space, m->links, left);
        status = log_component(m, axes);
    }
    return status ? status : spin_add_half_turns(space, &m->log);
}

/* Rounding can move the eigenvalues of a large, nearly null rotation to the negative axis. */
static bool hides_eigenvalues(const spin_space *space, size_t n, const double *matrix) {
    spin_wide largest = 0, trace = 0;
    for (size_t i = 0; i < space->n; i++) {
        const double *row = matrix + space->axis[i] * n;
        trace += row[space->axis[i]];
        for (size_t j = 0; j < n && space->square[i]; j++)
            largest = fmaxl(largest, fabs(row[j]));
    }
    return largest > fmaxl(large_entry, trace_margin * fabsl(trace));
}

clifford_status spin_matrix_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                                const double *matrix, const spin_options *options) {
    spin_options settings;
    clifford_status status = clifford_check_result(algebra, bivector);
    if (status || (status = spin_options_read(&settings, options)))
        return status;
    double own_defect = 0;
    settings.defects = settings.defects ? settings.defects : &own_defect;
    settings.flags = 0;
    spin_pool pool = {0};
    matrix_log m = {.algebra = algebra};
    if (!(status = spin_factorize(algebra, &m.factors, matrix, &settings)) &&
        !(status = log_factors(&m, &pool))) {
        spin_wide *b = m.log.generator;
        spin_skew_from_generator(&m.space, b, b);
        spin_skew_unbalance(&m.space, b, m.exponents);
        if (!(status = verify(&m, b, matrix, *settings.defects)))
            status = spin_skew_write(&m.space, bivector, b);
    }
    if (status == CLIFFORD_NO_LOGARITHM && hides_eigenvalues(&m.space, algebra->n, matrix))
        status = CLIFFORD_PRECISION_LOST;
    spin_factors_clear(&m.factors);
    return spin_pool_free(&pool, status);
}
