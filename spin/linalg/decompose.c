/* Computes the decompositions of decompose.h. Each converts its input to doubles, calls LAPACK, and
 * converts the result back. */
#include "spin/linalg/decompose.h"

#include <lapacke.h>
#include <math.h>

/* The numbers of workspace given to LAPACK for each row of a matrix. The routines called here need
 * at most 8, and can use more to work in blocks. */
enum { WORK_PER_ROW = 64 };

/* An eigenvalue is moved ahead of another only if its modulus is larger by this factor. Exchanging
 * nearly equal eigenvalues would add rounding and gain nothing. */
static const double sorting_slack = 1.01;

/* The power of two to divide a matrix by so that it fits in doubles, or 0 if it is not finite. */
static spin_wide unit_of(size_t count, const spin_wide *matrix) {
    const spin_wide largest = spin_largest(count, matrix);
    return isinf(largest) ? 0 : largest > 0 ? ldexpl(1, ilogbl(largest)) : 1;
}

static void to_columns(size_t n, double complex *out, const spin_wide *matrix, spin_wide unit) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            out[j * n + i] = (double)(matrix[i * n + j] / unit);
}

static void from_columns(size_t n, spin_complex *out, const double complex *matrix,
                         spin_wide unit) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            out[i * n + j] = unit * matrix[j * n + i];
}

typedef struct schur_work {
    double complex *upper, *divisor, *basis, *alpha, *beta, *work;
    double *real_work;
} schur_work;

static clifford_status prepare_schur(spin_pool *pool, spin_schur *out, schur_work *w, size_t n) {
    spin_complex *results = spin_pool_take(pool, 3 * n * n, sizeof *results);
    double complex *block = spin_pool_take(pool, n * (3 * n + 2 + WORK_PER_ROW), sizeof *block);
    double *real_work = spin_pool_take(pool, n * WORK_PER_ROW, sizeof *real_work);
    if (!results || !block || !real_work)
        return CLIFFORD_NO_MEMORY;
    double complex *vectors = block + 3 * n * n;
    *out = (spin_schur){n, results, results + n * n, results + 2 * n * n};
    *w = (schur_work){block,       block + n * n,   block + 2 * n * n, vectors,
                      vectors + n, vectors + 2 * n, real_work};
    return CLIFFORD_OK;
}

clifford_status spin_schur_of(spin_pool *pool, spin_schur *out, size_t n, const spin_wide *matrix) {
    const spin_wide unit = unit_of(n * n, matrix);
    const lapack_int size = (lapack_int)n;
    lapack_int selected;
    schur_work w;
    if (unit == 0)
        return CLIFFORD_NO_CONVERGENCE;
    CLIFFORD_TRY(prepare_schur(pool, out, &w, n));
    to_columns(n, w.upper, matrix, unit);
    if (LAPACKE_zgees_work(LAPACK_COL_MAJOR, 'V', 'N', NULL, size, w.upper, size, &selected,
                           w.alpha, w.basis, size, w.work, size * WORK_PER_ROW, w.real_work, NULL))
        return CLIFFORD_NO_CONVERGENCE;
    from_columns(n, out->basis, w.basis, 1);
    from_columns(n, out->upper, w.upper, unit);
    return CLIFFORD_OK;
}

/* Puts the eigenvalues in falling order of modulus. Each is a quotient of two diagonal entries, and
 * they are compared by cross-multiplying, since a divisor may be zero. */
static void sort_pencil(size_t n, const schur_work *w) {
    const lapack_int size = (lapack_int)n;
    for (size_t k = 0; k < n; k++) {
        size_t best = k;
        for (size_t m = k + 1; m < n; m++)
            if (cabs(w->upper[m * (n + 1)] * w->divisor[best * (n + 1)]) >
                cabs(w->upper[best * (n + 1)] * w->divisor[m * (n + 1)]) * sorting_slack)
                best = m;
        /* If LAPACK refuses a swap, the Schur form is still valid, and the caller verifies its
         * final result anyway. */
        if (best != k)
            LAPACKE_ztgexc_work(LAPACK_COL_MAJOR, true, false, size, w->upper, size, w->divisor,
                                size, w->basis, size, w->work, size, (lapack_int)best + 1,
                                (lapack_int)k + 1);
    }
}

clifford_status spin_schur_of_pencil(spin_pool *pool, spin_schur *out, size_t n,
                                     const spin_wide *numerator, const spin_wide *divisor) {
    const lapack_int size = (lapack_int)n;
    lapack_int selected;
    schur_work w;
    if (unit_of(n * n, numerator) == 0)
        return CLIFFORD_NO_CONVERGENCE;
    CLIFFORD_TRY(prepare_schur(pool, out, &w, n));
    to_columns(n, w.upper, numerator, 1);
    to_columns(n, w.divisor, divisor, 1);
    if (LAPACKE_zgges_work(LAPACK_COL_MAJOR, 'V', 'N', 'N', NULL, size, w.upper, size, w.divisor,
                           size, &selected, w.alpha, w.beta, w.basis, size, NULL, 1, w.work,
                           size * WORK_PER_ROW, w.real_work, NULL))
        return CLIFFORD_NO_CONVERGENCE;
    sort_pencil(n, &w);
    from_columns(n, out->basis, w.basis, 1);
    from_columns(n, out->upper, w.upper, 1);
    from_columns(n, out->divisor, w.divisor, 1);
    return CLIFFORD_OK;
}

/* The result S is filled in from the diagonal outwards. Where eigenvalues i and j get the same
 * sign, entry (i, j) follows from S^2 = 1. Where they do not, it follows from SU = US, which
 * divides by their difference. */
spin_complex *spin_schur_sign(spin_pool *pool, const spin_schur *schur, spin_axes chosen) {
    const size_t n = schur->n;
    const spin_complex *upper = schur->upper;
    spin_complex *sign = spin_pool_take(pool, n * n, sizeof *sign);
    for (size_t j = 0; j < n && sign; j++) {
        const spin_wide own = chosen >> j & 1 ? -1 : 1;
        sign[j * n + j] = own;
        for (size_t i = j; i-- > 0;) {
            const bool alike = (chosen >> i & 1) == (chosen >> j & 1);
            spin_complex sum = alike ? 0 : -2 * own * upper[i * n + j];
            for (size_t k = i + 1; k < j; k++)
                sum +=
                    alike ? sign[i * n + k] * sign[k * n + j]
                          : sign[i * n + k] * upper[k * n + j] - upper[i * n + k] * sign[k * n + j];
            sign[i * n + j] =
                alike ? sum / (-2 * own) : sum / (upper[i * n + i] - upper[j * n + j]);
        }
    }
    return sign;
}

void spin_schur_real_part(const spin_schur *schur, spin_wide *out, spin_complex factor,
                          const spin_complex *triangle) {
    const size_t n = schur->n;
    for (size_t i = 0; i < n; i++) {
        spin_complex row[CLIFFORD_MAX_BLADE_AXES] = {0};
        for (size_t j = 0; j < n; j++)
            for (size_t k = 0; k <= j; k++)
                row[j] += schur->basis[i * n + k] * triangle[k * n + j];
        for (size_t j = 0; j < n; j++) {
            spin_complex sum = 0;
            for (size_t k = 0; k < n; k++)
                sum += row[k] * conjl(schur->basis[j * n + k]);
            out[i * n + j] = creall(factor * sum);
        }
    }
}

spin_wide spin_widest_gap(size_t count, const spin_wide *values, spin_wide low, spin_wide high) {
    spin_wide widest = -1, middle = low;
    for (size_t k = 0; k <= count; k++) {
        const spin_wide start = k < count ? values[k] : low;
        spin_wide end = high;
        for (size_t m = 0; m < count; m++)
            if (values[m] > start && values[m] < end)
                end = values[m];
        if (start >= low && end - start > widest) {
            widest = end - start;
            middle = (start + end) / 2;
        }
    }
    return middle;
}

static clifford_status new_vectors(spin_pool *pool, spin_vectors *out, size_t count,
                                   size_t length) {
    spin_wide *block = spin_pool_take(pool, count * (length + 1), sizeof *block);
    if (!block)
        return CLIFFORD_NO_MEMORY;
    *out = (spin_vectors){count, length, block, block + count * length};
    return CLIFFORD_OK;
}

clifford_status spin_singular_vectors(spin_pool *pool, spin_vectors *out, size_t rows,
                                      size_t columns, const spin_wide *matrix) {
    const size_t area = rows * columns, room = rows * WORK_PER_ROW;
    const spin_wide unit = unit_of(area, matrix);
    if (unit == 0)
        return CLIFFORD_NO_CONVERGENCE;
    double *copy = spin_pool_take(pool, area + columns * (columns + 1) + room, sizeof *copy);
    if (!copy || new_vectors(pool, out, columns, columns))
        return CLIFFORD_NO_MEMORY;
    double *vectors = copy + area, *values = vectors + columns * columns;
    for (size_t k = 0; k < area; k++)
        copy[k] = (double)(matrix[k] / unit);
    /* LAPACK reads by columns and so sees the transpose, whose left singular vectors are the right
     * ones of the matrix. */
    const lapack_int width = (lapack_int)columns;
    if (LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'A', 'N', width, (lapack_int)rows, copy, width,
                            values, vectors, width, NULL, 1, values + columns, (lapack_int)room))
        return CLIFFORD_NO_CONVERGENCE;
    for (size_t k = 0; k < columns * columns; k++)
        out->entries[k] = vectors[k];
    for (size_t k = 0; k < columns; k++)
        out->values[k] = unit * values[k];
    return CLIFFORD_OK;
}

void spin_keep_kernel(spin_vectors *vectors, spin_wide tolerance, size_t least) {
    for (; vectors->count > least && vectors->values[0] > tolerance; vectors->count--) {
        vectors->entries += vectors->length;
        vectors->values++;
    }
}

clifford_status spin_diagonalize(spin_pool *pool, spin_vectors *vectors, const spin_wide *metric) {
    const spin_vectors old = *vectors;
    const size_t count = old.count, length = old.length;
    if (!count)
        return CLIFFORD_OK;
    double *gram = spin_pool_take(pool, count * (count + 1 + WORK_PER_ROW), sizeof *gram);
    if (!gram || new_vectors(pool, vectors, count, length))
        return CLIFFORD_NO_MEMORY;
    double *values = gram + count * count;
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i <= j; i++) {
            spin_wide sum = 0;
            for (size_t k = 0; k < length; k++)
                sum += old.entries[i * length + k] * metric[k] * old.entries[j * length + k];
            gram[j * count + i] = (double)sum;
        }
    const lapack_int size = (lapack_int)count;
    if (LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', size, gram, size, values, values + count,
                           size * WORK_PER_ROW))
        return CLIFFORD_NO_CONVERGENCE;
    for (size_t j = 0; j < count; j++) {
        vectors->values[j] = values[j];
        for (size_t i = 0; i < count; i++)
            spin_add_multiple(length, vectors->entries + j * length, gram[j * count + i],
                              old.entries + i * length);
    }
    return CLIFFORD_OK;
}
