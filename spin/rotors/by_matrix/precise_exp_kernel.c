/* The exponential of one bivector b in pairs of doubles, for those that exp_kernel.c doubts.
 *
 * With C = cosh(bG) and S = sinh(bG), the form of exp(b) without a pivot has T = S C^-1 G, and the
 * square of its scale is det C. Near a half-turn C is singular. Rows of GC and S are then
 * exchanged, and their axes become the pivot. The rotor's matrix is never formed, so a boost enters
 * only with half its rapidity. That leaves the sign, which follows from exp(b) being the square of
 * either rotor of b / 2. */
#define REAL_IS_PAIR 1
#include "clifford/simd/lanes_math.h"
#include "spin/rotors/by_matrix/eliminate.h"
#include "spin/rotors/by_matrix/form.h"

#include <float.h>

/* The series are summed in x = (bG)^2, by Horner's rule in x^POWERS, once the norm of that is at
 * most 1. The first terms that are left out are then 1 / 32! and 1 / 25!. */
enum { POWERS = 4 };
static const real_series cosh_terms = {16, cosh_series, 11, cosh_series_tails};
static const real_series sinh_terms = {12, sinh_series, 0, NULL};

/* This many doublings reach half angles of a thousand. */
enum { MOST_DOUBLINGS = 10 };

/* The largest norm of x and of C. Products of such matrices cancel, and pairs then still leave an
 * error below eps. It allows a conformal translation by 4000. */
static const double largest_norm = 0x1p25;

/* powers[k] is x^(k + 1). */
static void sum_series(const square_shape *shape, square *sum, const square *powers,
                       real_series series) {
    square_clear(shape, sum);
    for (unsigned end = series.count; end > 0; end -= POWERS) {
        if (end < series.count)
            square_multiply(shape, sum, sum, powers + POWERS - 1);
        for (unsigned k = 0; k < POWERS; k++) {
            const real coefficient = real_coefficient(series, end - POWERS + k);
            const square *power = k ? powers + k - 1 : &shape->identity;
            for (size_t v = 0; v < shape->vectors; v++)
                sum->vectors[v] = real_fma(coefficient, power->vectors[v], sum->vectors[v]);
        }
    }
}

static void double_angles(const square_shape *shape, square *cosh, square *sinh) {
    square second;
    square_multiply(shape, sinh, sinh, cosh);
    square_scale(shape, sinh, 2, sinh);
    square_multiply(shape, &second, cosh, cosh);
    square_combine(shape, cosh, 2, &second, -1, &shape->identity);
}

/* Finds the cosh and the sinh of m / 2. */
static bool find_halves(const square_shape *shape, square *cosh, square *sinh, const square *m) {
    square powers[POWERS];
    square_multiply(shape, powers, m, m);
    if (!(square_norm(shape, m) < largest_norm && square_norm(shape, powers) < largest_norm))
        return false;
    for (size_t k = 1; k < POWERS; k++)
        square_multiply(shape, powers + k, powers + k - 1, powers);
    const double size = square_norm(shape, powers + POWERS - 1);
    const int halvings = size > 1 ? ilogb(size) / (2 * POWERS) + 1 : 1;
    if (halvings > MOST_DOUBLINGS)
        return false;
    for (int k = 0; k < POWERS; k++)
        square_scale(shape, powers + k, ldexp(1, -2 * halvings * (k + 1)), powers + k);
    sum_series(shape, cosh, powers, cosh_terms);
    sum_series(shape, sinh, powers, sinh_terms);
    square_multiply(shape, sinh, sinh, m);
    square_scale(shape, sinh, ldexp(1, -halvings), sinh);
    for (int k = 1; k < halvings; k++) {
        double_angles(shape, cosh, sinh);
        if (!(square_norm(shape, cosh) < largest_norm))
            return false;
    }
    return true;
}

/* Finds the form with a positive scale, from the transposes of C and S. Returns false unless its T
 * is antisymmetric to the last digit, which would show that rounding has got through. */
static bool find_form(const square_shape *shape, rotor_form *form, const square *cosh,
                      const square *sinh) {
    const size_t n = shape->n, width = shape->stride / LANES;
    square left, right;
    for (size_t v = 0; v < shape->vectors; v++) {
        const lanes signs = lanes_load(shape->metric + v % width * LANES);
        left.vectors[v] = (real){cosh->vectors[v].head * signs, cosh->vectors[v].tail * signs};
        right.vectors[v] = sinh->vectors[v];
    }
    form->pivot = 0;
    form->scale = sqrt(fabs(eliminate(shape, &left, &right, &form->pivot)));
    bool sound = square_norm(shape, cosh) < largest_norm && form->scale > 0 &&
                 !clifford_blade_is_odd(form->pivot);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j <= i; j++) {
            const double lower = square_value(shape, &right, j, i);
            const double upper = square_value(shape, &right, i, j);
            sound &= fabs(lower + upper) <= 4 * DBL_EPSILON;
            form->t[i * n + j] = (lower - upper) / 2;
            form->t[j * n + i] = (upper - lower) / 2;
        }
    return sound;
}

bool CLIFFORD_KERNEL(spin_medium_precise_exp)(const clifford_algebra *algebra, double *rotor,
                                              const double *bivector) {
    square_shape shape;
    square m, cosh, sinh;
    square_shape_of(algebra, &shape);
    square_clear(&shape, &m);
    for (size_t j = 1; j < shape.n; j++)
        for (size_t i = 0; i < j; i++, bivector++) {
            square_set(&shape, &m, j, i, real_all(*bivector * shape.metric[j]));
            square_set(&shape, &m, i, j, real_all(-*bivector * shape.metric[i]));
        }
    rotor_form half, whole;
    if (!find_halves(&shape, &cosh, &sinh, &m) || !find_form(&shape, &half, &cosh, &sinh))
        return false;
    double_angles(&shape, &cosh, &sinh);
    if (!find_form(&shape, &whole, &cosh, &sinh))
        return false;
    _Alignas(CLIFFORD_CACHE_LINE) double root[SPIN_MEDIUM_TERMS];
    expand_form(algebra, root, &half);
    expand_form(algebra, rotor, &whole);
    /* The reverse of the root, times the rotor, must give the root again. */
    const double sign = quotient_term(algebra, half.pivot, root, rotor) / half.scale;
    for (size_t k = 0, length = spin_rotor_length(algebra); sign < 0 && k < length; k++)
        rotor[k] = 0 - rotor[k];
    return fabs(fabs(sign) - 1) < 1e-6;
}
