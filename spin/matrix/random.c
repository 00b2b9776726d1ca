/* Makes random matrices of SO+(p,q), with random shears for any null axes. Each is a uniform
 * rotation of each sign's axes, times boosts in separate planes, times another such rotation. */
#include "clifford/multivector.h"
#include "spin/spin.h"

#include <math.h>
#include <string.h>

/* Returns a uniform number strictly between 0 and 1, from the top 52 bits of the generator
 * SplitMix64 (Steele, Lea and Flood). The constants are part of its definition. */
static double uniform(uint64_t *state) {
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return ((double)((bits ^ bits >> 31) >> 12) + 0.5) * 0x1p-52;
}

/* Returns a standard normal number, by the Box-Muller method. */
static double normal(uint64_t *state) {
    const double radius = sqrt(-2 * log(uniform(state)));
    return radius * cos(2 * M_PI * uniform(state));
}

/* Multiplies two rows by [diagonal, upper; lower, diagonal]. */
static void mix_rows(size_t n, double *restrict first, double *restrict second, double diagonal,
                     double upper, double lower) {
#pragma omp simd
    for (size_t k = 0; k < n; k++) {
        const double a = first[k], b = second[k];
        first[k] = diagonal * a + upper * b;
        second[k] = lower * a + diagonal * b;
    }
}

/* Multiplies by a uniform rotation of each sign's axes. Such a rotation is one that takes the first
 * axis in a uniform direction, times a uniform rotation of the rest. */
static void rotate(const clifford_algebra *algebra, double *matrix, uint64_t *state,
                   double *cosines, double *sines) {
    const size_t n = algebra->n;
    const char *metric = algebra->metric;
    for (size_t i = n; i-- > 0;) {
        if (metric[i] == '0')
            continue;
        double length = normal(state);
        for (size_t j = i + 1; j < n; j++) {
            if (metric[j] != metric[i])
                continue;
            const double before = length, component = normal(state);
            length = hypot(before, component);
            cosines[j] = before / length;
            sines[j] = component / length;
        }
        for (size_t j = n - 1; j > i; j--)
            if (metric[j] == metric[i])
                mix_rows(n, matrix + i * n, matrix + j * n, cosines[j], -sines[j], sines[j]);
    }
}

/* Multiplies by boosts that pair the positive axes with the negative ones, in order. The first has
 * the given rapidity, and each other a uniform fraction of it. */
static void boost(const clifford_algebra *algebra, double *matrix, uint64_t *state,
                  double rapidity) {
    const size_t n = algebra->n;
    const char *metric = algebra->metric;
    double angle = rapidity;
    for (const char *plus = strchr(metric, '+'), *minus = strchr(metric, '-'); plus && minus;
         plus = strchr(plus + 1, '+'), minus = strchr(minus + 1, '-')) {
        mix_rows(n, matrix + (size_t)(plus - metric) * n, matrix + (size_t)(minus - metric) * n,
                 cosh(angle), sinh(angle), sinh(angle));
        angle = rapidity * uniform(state);
    }
}

clifford_status spin_random(const clifford_algebra *algebra, double *matrix, uint64_t *state,
                            double rapidity) {
    if (!algebra || !matrix || !state || rapidity < 0)
        return CLIFFORD_BAD_ARGUMENT;
    if (!isfinite(rapidity))
        return CLIFFORD_NOT_FINITE;
    const size_t n = algebra->n;
    CLIFFORD_SCRATCH double *angles = clifford_zeros(2 * n, sizeof *angles);
    if (!angles)
        return CLIFFORD_NO_MEMORY;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            const bool shear = algebra->metric[i] == '0' && algebra->metric[j] != '0';
            matrix[i * n + j] = shear ? normal(state) : i == j;
        }
    rotate(algebra, matrix, state, angles, angles + n);
    if (algebra->p && algebra->q) {
        boost(algebra, matrix, state, rapidity);
        rotate(algebra, matrix, state, angles, angles + n);
    }
    return clifford_all_finite(n * n, matrix) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}
