/* The matrix that a sparse versor covers, summed term by term in long double. formulas.h gives the
 * formulas and the notation. */
#include "spin/cover/cover.h"
#include "spin/cover/formulas.h"
#include "spin/cover/norm.h"
#include "spin/cover/versor_check.h"

#include <math.h>

/* A view of the versor, scaled by a power of two so that no square overflows. Terms whose parity
 * differs from the largest term's are within the tolerance, and read as zero. */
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

/* Returns the sum P of a plane if from is 0, and Q if from is the plane's lower axis. Each blade
 * that shares exactly from with the plane is paired with the blade that differs from it in both
 * axes. The partners come in rising order too, so one pass finds them all. */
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
    /* These are the axes that some terms have and others lack. Only their planes have pairs. */
    clifford_blade varying = 0;
    for (size_t k = 0; k < v->x->count; k++)
        varying |= v->x->terms[k].blade ^ v->x->terms[0].blade;
    for (size_t j = 0; j < n; j++) {
        const clifford_blade high = (clifford_blade)1 << j;
        /* N is the sum of two parts, from the blades without and with this axis, and either part
         * gives the diagonal entry. The one with the smaller terms has less rounding error. */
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
            /* Adding zero changes -0 to 0. */
            matrix[i * n + j] = (double)(clifford_axis_square(algebra, j) * (p - q)) + 0.0;
            matrix[j * n + i] = (double)(-clifford_axis_square(algebra, i) * (p + q)) + 0.0;
        }
    }
}

static clifford_versor_norm norm_of(const scaled_versor *v) {
    clifford_versor_norm norm = {.unit = v->scale * v->scale};
    for (size_t k = 0; k < v->x->count; k++) {
        const int weight = spin_blade_weight(v->algebra, v->x->terms[k].blade);
        const long double square = weight ? value_at(v, k) * value_at(v, k) : 0;
        norm.value += weight * square;
        norm.squares += square;
    }
    return norm;
}

clifford_status spin_cover_sparse(const clifford_algebra *algebra, double *matrix,
                                  const clifford_multivector *versor, const spin_options *options) {
    const clifford_term largest = clifford_largest_term(versor);
    double largest_non_null = 0;
    for (size_t k = 0; k < versor->count; k++) {
        const clifford_term term = versor->terms[k];
        if (!(term.blade & algebra->null))
            largest_non_null = fmax(largest_non_null, fabs(term.value));
    }
    const double defect = versor->count ? spin_versor_defect(versor, largest) : 0;
    if (options->defects)
        *options->defects = defect;
    if (largest_non_null == 0 || defect > options->tolerance)
        return CLIFFORD_NOT_VERSOR;

    const scaled_versor v = {algebra, versor, clifford_blade_is_odd(largest.blade),
                             ldexpl(1, -ilogb(largest_non_null))};
    clifford_versor_norm norm = norm_of(&v);
    CLIFFORD_TRY(spin_norm_settle(&norm, algebra->n, defect, v.odd || options->flags & SPIN_PIN));
    fill_matrix(&v, matrix, 1 / norm.value);
    if (options->defects)
        *options->defects = fmax(defect, spin_cover_rounding(&norm, algebra->n, matrix));
    const bool finite = clifford_all_finite((size_t)algebra->n * algebra->n, matrix);
    return finite ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}
