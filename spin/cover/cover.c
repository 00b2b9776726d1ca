/* The cover: from a versor, the matrix by which it acts on vectors. This file chooses between the
 * sparse method (sparse.c) and the dense one (dense.c). */
#include "spin/cover/cover.h"

#include "spin/checks.h"

#include <math.h>
#include <stdlib.h>

/* With fewer axes than this a rotor has at most 256 terms. The sparse method is then quick enough,
 * and needs no memory. */
enum { DENSE_AXES = 10 };

/* The dense method visits every coefficient, zero or not, but at a far lower cost for each. It
 * takes a rotor if at least one in this many of its coefficients is non-zero. */
enum { DENSE_SHARE = 16 };

static bool is_dense_rotor(const clifford_algebra *algebra, const clifford_multivector *x) {
    return algebra->n >= DENSE_AXES && algebra->n <= SPIN_BATCH_AXES && !algebra->r &&
           x->count >= ((size_t)1 << (algebra->n - 1)) / DENSE_SHARE && clifford_is_even(x);
}

/* The dense method uses the matrix as working space. So a refusal fills it with NaN, which cannot
 * be mistaken for a result. */
static clifford_status cover_as_dense(const clifford_algebra *algebra, double *matrix,
                                      const clifford_multivector *rotor,
                                      const spin_options *options) {
    const size_t length = (size_t)1 << (algebra->n - 1);
    double *dense = malloc(2 * length * sizeof *dense + CLIFFORD_CACHE_LINE), defect;
    if (!dense)
        return CLIFFORD_NO_MEMORY;
    clifford_to_dense_even(algebra, dense, rotor);
    double *scratch = clifford_aligned(dense + length);
    const bool covered = spin_cover_dense(algebra, matrix, dense, scratch, options, &defect);
    free(dense);
    if (covered && options->defects)
        *options->defects = defect;
    const clifford_status status =
        covered ? CLIFFORD_OK : spin_cover_sparse(algebra, matrix, rotor, options);
    for (size_t k = 0; status && k < (size_t)algebra->n * algebra->n; k++)
        matrix[k] = NAN;
    return status;
}

clifford_status spin_cover(const clifford_algebra *algebra, double *matrix,
                           const clifford_multivector *versor, const spin_options *options) {
    spin_options settings;
    clifford_status status = clifford_check_operand(algebra, matrix, versor);
    if (status || (status = spin_options_read(&settings, options)))
        return status;
    return is_dense_rotor(algebra, versor) ? cover_as_dense(algebra, matrix, versor, &settings)
                                           : spin_cover_sparse(algebra, matrix, versor, &settings);
}
