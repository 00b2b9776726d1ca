/* Arithmetic on complex upper triangular matrices, and their logarithm.
 *
 * The logarithm uses inverse scaling and squaring. Square roots are taken until the matrix is 1 + E
 * with a small E. After k roots, the result is 2^k (E - E^2/2 + E^3/3 - ...), the Mercator
 * series. */
#include "spin/linalg/triangular.h"

#include <math.h>

/* The most square roots that are taken. Each halves the logarithm, so a matrix that needs more is
 * singular, not finite or far too large, and gives CLIFFORD_PRECISION_LOST. */
enum { MAX_ROOTS = 200 };

/* The number of terms summed. Within the radius below, the first omitted term is about 2^-60 of the
 * result, which is less than the rounding in the Schur form. */
enum { MERCATOR_TERMS = 14 };

/* Roots are taken until no row of E has a larger sum of magnitudes than this. A smaller radius
 * would need more roots, each of which doubles the rounding error. */
static const spin_wide mercator_radius = 1.0L / 16;

void spin_triangular_multiply(size_t n, spin_complex *a, const spin_complex *b) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = n; j-- > i;) {
            spin_complex sum = 0;
            for (size_t k = i; k <= j; k++)
                sum += a[i * n + k] * b[k * n + j];
            a[i * n + j] = sum;
        }
}

void spin_triangular_divide(size_t n, spin_complex *a, const spin_complex *b) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = i; j < n; j++) {
            for (size_t k = i; k < j; k++)
                a[i * n + j] -= a[i * n + k] * b[k * n + j];
            a[i * n + j] /= b[j * n + j];
        }
}

/* Replaces a by its principal square root R, solving R^2 = a from the diagonal outwards. */
static void take_root(size_t n, spin_complex *a) {
    for (size_t j = 0; j < n; j++) {
        a[j * n + j] = csqrtl(a[j * n + j]);
        for (size_t i = j; i-- > 0;) {
            for (size_t k = i + 1; k < j; k++)
                a[i * n + j] -= a[i * n + k] * a[k * n + j];
            a[i * n + j] /= a[i * n + i] + a[j * n + j];
        }
    }
}

static bool is_near_identity(size_t n, const spin_complex *a) {
    for (size_t i = 0; i < n; i++) {
        spin_wide sum = 0;
        for (size_t j = i; j < n; j++)
            sum += fabsl(creall(a[i * n + j]) - (i == j)) + fabsl(cimagl(a[i * n + j]));
        if (!(sum <= mercator_radius))
            return false;
    }
    return true;
}

clifford_status spin_triangular_log(size_t n, spin_complex *out, spin_complex *a) {
    int roots = 0;
    for (; !is_near_identity(n, a); roots++) {
        if (roots == MAX_ROOTS)
            return CLIFFORD_PRECISION_LOST;
        take_root(n, a);
    }
    for (size_t k = 0; k < n; k++)
        a[k * n + k] -= 1;
    for (int power = MERCATOR_TERMS; power > 0; power--) {
        for (size_t k = 0; k < n; k++)
            out[k * n + k] += ldexpl(power % 2 ? 1 : -1, roots) / power;
        spin_triangular_multiply(n, out, a);
    }
    return CLIFFORD_OK;
}
