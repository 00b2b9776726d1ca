/* Transposes a batch of square matrices in place. */
#include "clifford/algebra.h"
#include "spin/spin.h"

/* This many rows are handled together. Eight doubles fill a cache line, so each line that is
 * fetched from a column is used in full. */
enum { TILE = 8 };

static void transpose(size_t n, double *matrix) {
    for (size_t top = 0; top < n; top += TILE)
        for (size_t j = top + 1; j < n; j++)
            for (size_t i = top; i < top + TILE && i < j; i++) {
                const double upper = matrix[i * n + j];
                matrix[i * n + j] = matrix[j * n + i];
                matrix[j * n + i] = upper;
            }
}

clifford_status spin_transpose(const clifford_algebra *algebra, size_t count, double *matrices) {
    if (!algebra || (count && !matrices))
        return CLIFFORD_BAD_ARGUMENT;
    for (size_t k = 0; k < count; k++)
        transpose(algebra->n, matrices + k * algebra->n * algebra->n);
    return CLIFFORD_OK;
}
