/* Finds a boosted frame in which a bivector is small (see exp.h).
 *
 * A rotation seen from a fast frame has a huge bivector, whose squarings would cancel. Take unit
 * vectors u and v in the positive and in the negative axes. A boost in their plane stretches the
 * terms of the bivector along u + v and shrinks those along u - v, or the reverse. So the pair is
 * sought for which these two parts differ most. It is turned onto two axes, a boost evens the parts
 * out, and that is repeated while it helps. */
#include "spin/pfaffian/exp.h"

#include <cblas.h>
#include <string.h>

/* One boost is enough with one time axis. A direction that is worth a boost stands out so clearly
 * that a few rounds of the power method find it. */
enum { MOST_BOOSTS = 16, ROUNDS = 6 };

/* A boost is made only if the larger part's sum of squares is this large, and shrinks by this
 * factor. Anything less would gain too little for the longer list. */
static const double LEAST_PART = 256, LEAST_GAIN = 8;

/* Sets out to the part of b times x that lies in the axes of one sign, or of both signs for 0. */
static void multiply(const clifford_algebra *algebra, double *out, const double *b, const double *x,
                     int sign) {
    const int n = (int)algebra->n;
    cblas_dgemv(CblasRowMajor, CblasNoTrans, n, n, 1, b, n, x, 1, 0, out, 1);
    for (size_t k = 0; k < algebra->n; k++) {
        const int square = clifford_axis_square(algebra, k);
        out[k] = square && square != -sign ? out[k] : 0;
    }
}

/* The two parts differ by twice (bu).(bv), which the power method makes largest. It starts from
 * weights with no pattern, and leaves zeros if the parts are equal for every pair. */
static void find_pair(const clifford_algebra *algebra, double *u, double *v, const double *b,
                      double *spare) {
    const int n = (int)algebra->n;
    for (size_t k = 0; k < algebra->n; k++)
        v[k] = clifford_axis_square(algebra, k) < 0 ? sin((double)k + 1) : 0;
    for (int half = 0; half < 2 * ROUNDS; half++) {
        double *next = half % 2 ? v : u;
        multiply(algebra, spare, b, half % 2 ? u : v, 0);
        multiply(algebra, next, b, spare, half % 2 ? -1 : 1);
        const double length = cblas_dnrm2(n, next, 1);
        cblas_dscal(n, isnormal(length) ? 1 / length : 0, next, 1);
    }
}

/* The rapidity by which to stretch the part along u + v, or 0. x and y are scratch. */
static double choose_rapidity(const clifford_algebra *algebra, const double *b, const double *u,
                              const double *v, double *x, double *y) {
    const int n = (int)algebra->n;
    multiply(algebra, x, b, u, 0);
    multiply(algebra, y, b, v, 0);
    const double in_plane = cblas_ddot(n, x, 1, v, 1); /* which the boost does not change */
    double along = 0, across = 0;
    for (int k = 0; k < n; k++) {
        const double first = x[k] - in_plane * v[k], second = y[k] + in_plane * u[k];
        along += (first + second) * (first + second) / 2;
        across += (first - second) * (first - second) / 2;
    }
    const double large = fmax(along, across), gain = large / fmax(1, sqrt(along * across));
    return large < LEAST_PART || gain < LEAST_GAIN ? 0 : copysign(log(gain) / 2, across - along);
}

clifford_status spin_append_angle(const clifford_algebra *algebra, spin_factors *list, size_t i,
                                  size_t j, double angle) {
    spin_factor factor;
    CLIFFORD_TRY(spin_factor_from_angle(algebra, &factor, (unsigned)(i < j ? i : j) + 1,
                                        (unsigned)(i < j ? j : i) + 1, angle));
    return spin_factors_push(list, factor);
}

/* Appends rotations that take x[first] times that axis to x, once x[first] has been updated. */
static clifford_status append_turn(const clifford_algebra *algebra, spin_factors *list, double *x,
                                   size_t first) {
    clifford_status status = CLIFFORD_OK;
    for (size_t k = first + 1; k < algebra->n && !status; k++)
        if (x[k] != 0) {
            status = spin_append_angle(algebra, list, first, k, atan2(x[k], x[first]));
            x[first] = hypot(x[first], x[k]);
        }
    return status;
}

/* Replaces the bivector B by L^-1 B L, and the list L by its inverse. */
static clifford_status enter_frame(const clifford_algebra *algebra, double *b, spin_factors *list) {
    const size_t n = algebra->n;
    clifford_status status = spin_factors_inverse(algebra, list, list);
    for (int side = 0; side < 2 && !status; side++)
        if (!(status = spin_factors_apply(algebra, b, list, n, b)))
            status = spin_transpose(algebra, 1, b);
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i <= j; i++) {
            b[i * n + j] = (b[i * n + j] - b[j * n + i]) / 2;
            b[j * n + i] = -b[i * n + j];
        }
    return status;
}

static clifford_status add_boost(const clifford_algebra *algebra, spin_factors *frame, double *b,
                                 double *u, double *v, double rapidity) {
    const size_t i = strcspn(algebra->metric, "+"), j = strcspn(algebra->metric, "-");
    SPIN_TEMPORARY_FACTORS spin_factors step = {0};
    CLIFFORD_TRY(append_turn(algebra, &step, u, i));
    CLIFFORD_TRY(append_turn(algebra, &step, v, j));
    CLIFFORD_TRY(spin_append_angle(algebra, &step, i, j, u[i] * v[j] > 0 ? -rapidity : rapidity));
    CLIFFORD_TRY(spin_factors_append(frame, step.count, step.items));
    return enter_frame(algebra, b, &step);
}

clifford_status spin_find_exp_frame(const clifford_algebra *algebra, spin_factors *frame,
                                    double *stretch, double *b) {
    const size_t n = algebra->n;
    *stretch = 1;
    if (!algebra->p || !algebra->q)
        return CLIFFORD_OK;
    CLIFFORD_SCRATCH double *u = clifford_zeros(4 * n, sizeof *u);
    if (!u)
        return CLIFFORD_NO_MEMORY;
    double *v = u + n, *x = v + n, *y = x + n;
    clifford_status status = CLIFFORD_OK;
    for (int boosts = 0; boosts < MOST_BOOSTS && !status; boosts++) {
        find_pair(algebra, u, v, b, x);
        const double rapidity = choose_rapidity(algebra, b, u, v, x, y);
        if (rapidity == 0)
            break;
        *stretch *= exp(fabs(rapidity));
        status = add_boost(algebra, frame, b, u, v, rapidity);
    }
    return status;
}
