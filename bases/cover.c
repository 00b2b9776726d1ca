/* The matrix X of O(p,q) that a spin matrix Y covers: the paper's map Phi on matrices.
 *
 * Y is first read as a multivector and covered by spin_cover. That tells whether Y is a versor, and
 * gives X with an error of about eps times its largest entry. But a large boost looks like diag(E,
 * 1/E), and in the multivector's coefficients (E +- 1/E) / 2 the small entry is lost. The
 * determinant of Y, and any rotation beside the boost, depend on that entry. So if each one-vector
 * of the basis is a word (see word.h), X is computed again from the entries of Y:
 *
 *     X[i][j] = Re tr(e_i^-1 Y e_j ~Y) / Re tr(Y ~Y),    or the negative of that for an odd Y. */
#include "bases/basis.h"
#include "clifford/unit_norm.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Returns Re tr(a b*) over the number of rows. In place of squares it sums the magnitudes of the
 * products, which bound its rounding error in the same way. */
static clifford_versor_norm norm_of_entries(const bases_projector *projector, const double *a,
                                            const double *b) {
    clifford_versor_norm sum = {.unit = 1};
    for (size_t k = 0; k < bases_matrix_length(projector); k++) {
        const long double product = (long double)a[k] * b[k];
        sum.value += product;
        sum.squares += fabsl(product);
    }
    return (clifford_versor_norm){sum.value / projector->size, sum.squares / projector->size, 1};
}

/* Checks that the norm is +1 or -1, and sets the number to divide by. Any entry may carry the
 * rounding error of the largest, and doubt is how far that can move the norm. A norm within doubt
 * of +1 or -1 is taken to be exactly that. Under a huge boost it may be within doubt of both. It is
 * then taken as +1, unless it is -1 to within the rounding of just the products that it was summed
 * from. */
static clifford_status judge_norm(const bases_projector *projector, double *divisor,
                                  clifford_versor_norm found, long double doubt,
                                  const spin_options *options) {
    const long double sharp = clifford_norm_doubt(&found, projector->algebra->n, 0);
    const long double margin = clifford_judge_norm(&found, sharp).minus_one ? sharp : doubt;
    const double sign = found.value >= 0 || clifford_judge_norm(&found, margin).plus_one ? 1 : -1;
    const double defect = fmax(0, (double)(fabsl(found.value - sign) - doubt));
    *divisor = defect > 0 ? (double)found.value : sign;
    if (!bases_tolerates(options, defect))
        return CLIFFORD_NOT_IN_GROUP;
    return sign < 0 && projector->form == BASES_COMPACT ? CLIFFORD_TIME_REVERSED : CLIFFORD_OK;
}

/* Estimates how far a b* is from the given scalar, by multiplying one row vector by both. Beside a
 * large boost, this is the only sign of some faults, such as a determinant that is not real. row is
 * working space that starts as zeros. */
static long double distance_from_scalar(const bases_projector *projector, const double *a,
                                        const double *b, long double scalar, double *row) {
    const size_t length = bases_row_length(projector), field = projector->field;
    for (size_t r = 0; r < projector->size; r++) {
        const double weight = bases_probe_weight(r);
        for (size_t k = 0; k < length; k++)
            row[k] += weight * a[r * length + k];
    }
    long double distance = 0;
    for (size_t r = 0; r < projector->size; r++)
        for (unsigned unit = 0; unit < field; unit++) {
            long double sum = unit ? 0 : -scalar * bases_probe_weight(r);
            for (size_t k = 0; k < length; k++) {
                const long double product = (long double)row[k ^ unit] * b[r * length + k];
                sum += bases_units_negate(unit, (unsigned)(k & (field - 1))) ? -product : product;
            }
            distance = fmaxl(distance, fabsl(sum));
        }
    return distance;
}

/* Adds the part of Re tr(s_i^-1 a s_j b*) that comes from row r of a, with s the second side of
 * the projector. That is the product of row r of a s_j with row r of s_i b. */
static void add_row_traces(const bases_projector *projector, double *matrix, size_t r,
                           const double *a, const double *b, double *rows) {
    const size_t n = projector->algebra->n, length = bases_row_length(projector);
    double *left = rows + n * length;
    memset(rows, 0, n * length * sizeof *rows);
    for (size_t j = 0; j < n; j++)
        bases_add_word(projector, rows + j * length, 1 / (double)projector->size, a + r * length,
                       projector->sides[1][j]);
    for (size_t i = 0; i < n; i++) {
        bases_word_times_matrix(projector, left, projector->sides[1][i], b, r);
        for (size_t j = 0; j < n; j++) {
            double sum = 0;
#pragma omp simd reduction(+ : sum)
            for (size_t k = 0; k < length; k++)
                sum += left[k] * rows[j * length + k];
            matrix[i * n + j] += sum;
        }
    }
}

/* Computes X from the entries by the trace formula. rows is working space for n + 1 rows. */
static clifford_status cover_entries(const bases_projector *projector, double *matrix,
                                     const double *flipped, const double *partner, double divisor,
                                     double *rows) {
    const size_t n = projector->algebra->n;
    memset(matrix, 0, n * n * sizeof *matrix);
    for (size_t r = 0; r < projector->size; r++)
        add_row_traces(projector, matrix, r, flipped, partner, rows);
    for (size_t k = 0; k < n * n; k++)
        matrix[k] = matrix[k] / divisor + 0.0;
    return clifford_all_finite(n * n, matrix) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

/* Checks the norm. If the boost is large, also replaces the matrix that the multivector gave by one
 * computed from the entries. rough is the norm of the multivector. */
static clifford_status finish(const bases_projector *projector, double *matrix,
                              const clifford_multivector *versor, clifford_versor_norm rough,
                              const double *spin, const spin_options *options) {
    const long double doubt = clifford_norm_doubt(&rough, projector->algebra->n, 0);
    double divisor;
    if (rough.squares <= BASES_BOOSTED)
        return judge_norm(projector, &divisor, rough, doubt, options);

    const size_t length = bases_matrix_length(projector);
    CLIFFORD_SCRATCH double *partner = clifford_zeros(
        2 * length + (projector->algebra->n + 1) * bases_row_length(projector), sizeof *partner);
    if (!partner)
        return CLIFFORD_NO_MEMORY;
    double *flipped = partner + length, *rows = flipped + length;
    if (!bases_prepare_traces(projector, partner, flipped, spin)) {
        return judge_norm(projector, &divisor, rough, doubt, options);
    }
    const clifford_versor_norm found = norm_of_entries(projector, spin, partner);
    const long double rest =
        distance_from_scalar(projector, spin, partner, found.value, rows) - doubt;
    CLIFFORD_TRY(bases_tolerates(options, (double)(rest / fmaxl(1, fabsl(found.value))))
                     ? judge_norm(projector, &divisor, found, doubt, options)
                     : CLIFFORD_NOT_VERSOR);
    return cover_entries(projector, matrix, flipped, partner,
                         clifford_blade_is_odd(versor->terms->blade) ? -divisor : divisor, rows);
}

/* The entries of X are sums of terms as large as the versor's squares, which with two boosts far
 * exceed the entries. If the rounding of those terms could exceed the default tolerance, X is
 * accepted only if it can be factorised, which shows that it is in the group. */
static clifford_status check_precision(const clifford_algebra *algebra, const double *matrix,
                                       clifford_versor_norm rough) {
    const double largest = clifford_largest((size_t)algebra->n * algebra->n, matrix);
    if (DBL_EPSILON * rough.squares <= SPIN_DEFAULT_TOLERANCE * largest)
        return CLIFFORD_OK;
    const spin_options any_component = {sizeof any_component, SPIN_DEFAULT_TOLERANCE, NULL,
                                        SPIN_PIN};
    spin_factors factors = {0};
    const clifford_status status = spin_factorize(algebra, &factors, matrix, &any_component);
    spin_factors_clear(&factors);
    return status && status != CLIFFORD_NO_MEMORY ? CLIFFORD_PRECISION_LOST : status;
}

/* Drops the terms whose parity differs from the largest term's, and returns their size. */
static double keep_parity(clifford_multivector *x) {
    const bool odd = clifford_blade_is_odd(clifford_largest_term(x).blade);
    return bases_keep_grades(x, odd ? ~BASES_EVEN_GRADES : BASES_EVEN_GRADES);
}

clifford_status bases_cover_versor(const bases_projector *projector, double *matrix,
                                   clifford_multivector *versor, const double *spin,
                                   const spin_options *options) {
    CLIFFORD_TRY(bases_read_checked(projector, versor, spin, options));
    if (!bases_tolerates(options, keep_parity(versor)))
        return CLIFFORD_NOT_VERSOR;
    double defect = 0;
    spin_options inner = *options;
    inner.defects = &defect;
    if (projector->form == BASES_COMPACT)
        inner.flags &= ~(uint64_t)SPIN_PIN;
    clifford_status status = spin_cover(projector->algebra, matrix, versor, &inner);
    bases_tolerates(options, defect);
    const clifford_versor_norm rough = clifford_sum_norm(projector->algebra, versor);
    status = status ? status : finish(projector, matrix, versor, rough, spin, options);
    return status ? status : check_precision(projector->algebra, matrix, rough);
}

clifford_status bases_cover_general(const bases_projector *projector, double *matrix,
                                    const double *spin, const spin_options *options) {
    CLIFFORD_TEMPORARY clifford_multivector versor = {0};
    return bases_cover_versor(projector, matrix, &versor, spin, options);
}
