/* The matrix of a sparse versor; the formulas are in cover.h. */
#include "spin/cover/formulas.h"

#include "spin/batch/batch.h"
#include "spin/checks.h"

#include <math.h>
#include <stdlib.h>

/* From this many axes on, a rotor with one in DENSE_SHARE of its terms is covered as a dense one.
 */
enum { DENSE_AXES = 10, DENSE_SHARE = 16 };

/* The terms of the versor's own parity, scaled by a power of two so that no square overflows. */
typedef struct scaled_versor {
    const clifford_algebra *algebra;
    const clifford_multivector *x;
    bool odd;
    long double scale;
} scaled_versor;

static long double value_at(const scaled_versor *v, size_t k) {
    const clifford_term term = v->x->terms[k];
    return clifford_blade_is_odd(term.blade) == v->odd ? term.value * v->scale : 0;
}

/* P or Q: pairs the blades that hold from, of the plane's two axes, with those that hold the rest.
 * Both sides come in rising order, so one walk finds every pair. */
static long double sum_pairs(const scaled_versor *v, clifford_blade plane, clifford_blade from) {
    const clifford_term *terms = v->x->terms;
    const clifford_blade low = plane & -plane, between = (plane ^ low) - 2 * low;
    long double sum = 0;
    for (size_t k = 0, partner = 0; k < v->x->count; k++) {
        if ((terms[k].blade & plane) != from)
            continue;
        const clifford_blade wanted = terms[k].blade ^ plane, rest = terms[k].blade & ~plane;
        while (partner < v->x->count && terms[partner].blade < wanted)
            partner++;
        if (partner == v->x->count || terms[partner].blade != wanted)
            continue;
        const int sign = clifford_blade_is_odd(rest & between) ? -1 : 1;
        sum += sign * spin_blade_weight(v->algebra, rest) * value_at(v, k) * value_at(v, partner);
    }
    return sum;
}

/* Writes the matrix, given 1 / N in the versor's scale. */
static void fill_matrix(const scaled_versor *v, double *matrix, long double inverse_norm) {
    const clifford_algebra *algebra = v->algebra;
    const size_t n = algebra->n;
    clifford_blade varying = 0;
    for (size_t k = 0; k < v->x->count; k++)
        varying |= v->x->terms[k].blade ^ v->x->terms[0].blade;
    for (size_t j = 0; j < n; j++) {
        const clifford_blade high = (clifford_blade)1 << j;
        /* Of N's parts with and without the axis, the smaller carries the less rounding. */
        long double part[2] = {0, 0}, size[2] = {0, 0};
        for (size_t k = 0; k < v->x->count; k++) {
            const clifford_blade blade = v->x->terms[k].blade;
            const long double square =
                spin_blade_weight(algebra, blade) * value_at(v, k) * value_at(v, k);
            part[blade >> j & 1] += square;
            size[blade >> j & 1] += fabsl(square);
        }
        matrix[j * n + j] = (double)(size[1] <= size[0] ? 1 - 2 * part[1] * inverse_norm
                                                        : 2 * part[0] * inverse_norm - 1);
        for (size_t i = 0; i < j; i++) {
            const clifford_blade low = (clifford_blade)1 << i, plane = low | high;
            const bool paired = (varying & plane) == plane;
            const long double p = paired ? 2 * sum_pairs(v, plane, 0) * inverse_norm : 0;
            const long double q = paired ? 2 * sum_pairs(v, plane, low) * inverse_norm : 0;
            /* Adding zero turns -0 into 0. */
            matrix[i * n + j] = (double)(clifford_axis_square(algebra, j) * (p - q)) + 0.0;
            matrix[j * n + i] = (double)(-clifford_axis_square(algebra, i) * (p + q)) + 0.0;
        }
    }
}

static spin_norm norm_of(const scaled_versor *v) {
    spin_norm norm = {.unit = v->scale * v->scale};
    for (size_t k = 0; k < v->x->count; k++) {
        const int weight = spin_blade_weight(v->algebra, v->x->terms[k].blade);
        const long double square = weight ? value_at(v, k) * value_at(v, k) : 0;
        norm.value += weight * square;
        norm.squares += square;
    }
    return norm;
}

clifford_status spin_norm_settle(spin_norm *norm, unsigned n, double defect, bool sign_is_open) {
    const long double cancelled = norm->squares - fabsl(norm->value);
    const long double doubt = SPIN_NORM_ROUNDING * n * norm->squares + 4 * defect * cancelled;
    const bool positive = fabsl(norm->value - norm->unit) <= doubt;
    const bool negative = fabsl(norm->value + norm->unit) <= doubt;
    if (positive && negative && sign_is_open)
        return CLIFFORD_PRECISION_LOST;
    if (positive || negative)
        norm->value = positive ? norm->unit : -norm->unit;
    else if (fabsl(norm->value) <= doubt)
        return CLIFFORD_NOT_VERSOR;
    return CLIFFORD_OK;
}

double spin_cover_rounding(const spin_norm *norm, size_t n, const double *matrix) {
    const double largest = fmax(1, clifford_largest(n * n, matrix));
    return (double)fminl(1, DBL_EPSILON * norm->squares / fabsl(norm->value) / largest);
}

clifford_status spin_cover_sparse(const clifford_algebra *algebra, double *matrix,
                                  const clifford_multivector *versor, const spin_options *options) {
    const clifford_term largest = clifford_largest_term(versor);
    double largest_solid = 0;
    for (size_t k = 0; k < versor->count; k++) {
        const clifford_term term = versor->terms[k];
        if (!(term.blade & algebra->null))
            largest_solid = fmax(largest_solid, fabs(term.value));
    }
    const double defect = versor->count ? spin_versor_defect(versor, largest) : 0;
    if (options->defects)
        *options->defects = defect;
    if (largest_solid == 0 || defect > options->tolerance)
        return CLIFFORD_NOT_VERSOR;

    const scaled_versor v = {algebra, versor, clifford_blade_is_odd(largest.blade),
                             ldexpl(1, -ilogb(largest_solid))};
    spin_norm norm = norm_of(&v);
    const clifford_status status =
        spin_norm_settle(&norm, algebra->n, defect, v.odd || options->flags & SPIN_PIN);
    if (status)
        return status;
    fill_matrix(&v, matrix, 1 / norm.value);
    if (options->defects)
        *options->defects = fmax(defect, spin_cover_rounding(&norm, algebra->n, matrix));
    const bool finite = clifford_all_finite((size_t)algebra->n * algebra->n, matrix);
    return finite ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

static bool is_dense_rotor(const clifford_algebra *algebra, const clifford_multivector *x) {
    return algebra->n >= DENSE_AXES && algebra->n <= SPIN_BATCH_AXES && !algebra->r &&
           x->count >= ((size_t)1 << (algebra->n - 1)) / DENSE_SHARE && clifford_is_even(x);
}

clifford_status spin_cover(const clifford_algebra *algebra, double *matrix,
                           const clifford_multivector *versor, const spin_options *options) {
    spin_options settings;
    clifford_status status = clifford_check_operand(algebra, matrix, versor);
    if (status || (status = spin_options_read(&settings, options)))
        return status;
    if (!is_dense_rotor(algebra, versor))
        return spin_cover_sparse(algebra, matrix, versor, &settings);
    double *dense = malloc(sizeof *dense << (algebra->n - 1));
    if (!dense)
        return CLIFFORD_NO_MEMORY;
    clifford_to_dense_even(algebra, dense, versor);
    status = spin_cover_batch(algebra, 1, dense, matrix, NULL, &settings);
    free(dense);
    return status;
}
