/* Applies a versor to many vectors. It covers the versor once, and multiplies the vectors by that
 * matrix with BLAS. */
#include "clifford/multivector.h"
#include "spin/spin.h"

#include <cblas.h>
#include <string.h>

/* Results are computed in blocks of this many doubles. A block of 32 KiB stays in the cache while
 * it is checked for overflow and copied out. */
enum { BLOCK_SIZE = 4096 };

clifford_status spin_apply(const clifford_algebra *algebra, double *out,
                           const clifford_multivector *versor, size_t count,
                           const double *vectors) {
    CLIFFORD_TRY(clifford_check_operand(algebra, versor, versor));
    const size_t n = algebra->n, block_rows = BLOCK_SIZE / n;
    if ((count && (!out || !vectors)) || count > SIZE_MAX / sizeof *out / n)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_SCRATCH double *matrix = clifford_allocate(n * n + BLOCK_SIZE, sizeof *matrix);
    if (!matrix)
        return CLIFFORD_NO_MEMORY;
    double *block = matrix + n * n;
    clifford_status status = spin_cover(algebra, matrix, versor, NULL);
    for (size_t done = 0; done < count && !status; done += block_rows) {
        const size_t rows = count - done < block_rows ? count - done : block_rows;
        const double *from = vectors + done * n;
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)rows, (int)n, (int)n, 1, from,
                    (int)n, matrix, (int)n, 0, block, (int)n);
        if (clifford_all_finite(rows * n, block))
            memcpy(out + done * n, block, rows * n * sizeof *out);
        else
            status = clifford_all_finite(rows * n, from) ? CLIFFORD_OVERFLOW : CLIFFORD_NOT_FINITE;
    }
    return status;
}
