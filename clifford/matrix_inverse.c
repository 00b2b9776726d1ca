/* The inverse of a multivector that has no null axes. It is converted to the block matrices of
 * representation.h, each block is inverted by LU decomposition, and the result is converted
 * back. */
#include "clifford/matrix_inverse.h"

#include "clifford/dense.h"
#include "clifford/lu.h"
#include "clifford/span.h"

#include <float.h>
#include <math.h>

/* x counts as a zero divisor from this condition number on. The rounding of a few products, some 64
 * eps, could then be all that separates it from a singular matrix. */
static const double SINGULAR_CONDITION = 1 / (64 * DBL_EPSILON);

/* The equations x y = 1 for one block. A complex or quaternion entry is written out in reals. */
typedef struct linear_system {
    size_t side, rest, order;  /* order = side rest */
    size_t stride;             /* from a block to the same one for the next product of the rest */
    double *matrix, *solution; /* column-major, with order and side columns */
    lapack_int *pivots;
} linear_system;

static void fill_system(const clifford_representation *representation, const linear_system *system,
                        const double *block) {
    const size_t side = system->side, order = system->order;
    for (size_t i = 0; i < system->rest; i++) {
        const size_t mask = clifford_rest_sign_mask(representation, i);
        for (size_t j = 0; j < system->rest; j++) {
            const double sign = clifford_blade_is_odd(mask & j) ? -1 : 1;
            double *corner = system->matrix + j * side * order + (i ^ j) * side;
            for (size_t row = 0; row < side; row++)
                for (size_t column = 0; column < side; column++)
                    corner[column * order + row] =
                        sign * block[i * system->stride + row * side + column];
        }
    }
    for (size_t column = 0; column < side; column++)
        for (size_t row = 0; row < order; row++)
            system->solution[column * order + row] = row == column;
}

static void store_solution(const linear_system *system, double *block) {
    const size_t side = system->side;
    for (size_t i = 0; i < system->rest; i++)
        for (size_t row = 0; row < side; row++)
            for (size_t column = 0; column < side; column++)
                block[i * system->stride + row * side + column] =
                    system->solution[column * system->order + i * side + row];
}

static bool solve(const linear_system *system) {
    const lapack_int order = (lapack_int)system->order;
    if (order == 1) { /* commuting blades can make millions of these */
        *system->solution /= *system->matrix;
        return *system->matrix != 0;
    }
    return !clifford_lu_factor(order, system->matrix, system->pivots) &&
           !LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', order, (lapack_int)system->side,
                                system->matrix, order, system->pivots, system->solution, order);
}

/* The 1-norm of a matrix, from its first `side` columns. The other columns hold the same entries,
 * reordered and with other signs, so they have the same sums. */
static double one_norm(const linear_system *system, const double *columns) {
    const lapack_int order = (lapack_int)system->order;
    return LAPACKE_dlange_work(LAPACK_COL_MAJOR, '1', order, (lapack_int)system->side, columns,
                               order, NULL);
}

static bool invert_blocks(const clifford_representation *representation,
                          const linear_system *system, double *matrices) {
    double norm = 0, inverse_norm = 0;
    for (size_t block = 0; block < system->stride; block += system->side * system->side) {
        fill_system(representation, system, matrices + block);
        norm = fmax(norm, one_norm(system, system->matrix));
        if (!solve(system))
            return false;
        inverse_norm = fmax(inverse_norm, one_norm(system, system->solution));
        store_solution(system, matrices + block);
    }
    return norm * inverse_norm < SINGULAR_CONDITION;
}

clifford_status clifford_matrix_inverse(const clifford_algebra *algebra, clifford_multivector *out,
                                        const clifford_multivector *x) {
    clifford_span span = {0};
    clifford_span_include(algebra, &span, x);
    if (!clifford_span_fits(&span))
        return CLIFFORD_TOO_MANY_TERMS;
    clifford_representation representation;
    clifford_representation_init(&representation, algebra, &span);
    const size_t length = (size_t)1 << span.rank;
    const size_t side = (size_t)1 << representation.side_bits;
    const size_t rest = (size_t)1 << representation.rest_bits, order = side * rest;
    if (order * order > CLIFFORD_MAX_MATRIX_BYTES / sizeof(double))
        return CLIFFORD_MATRIX_TOO_LARGE;

    CLIFFORD_SCRATCH double *coefficients =
        clifford_zeros(2 * length + order * (order + side), sizeof *coefficients);
    CLIFFORD_SCRATCH lapack_int *pivots = clifford_allocate(order, sizeof *pivots);
    if (!coefficients || !pivots)
        return CLIFFORD_NO_MEMORY;
    double *matrices = coefficients + length, *work = matrices + length;
    const linear_system system = {side,  rest, order, length / rest, work, work + order * order,
                                  pivots};
    clifford_span_scatter(&span, coefficients, x);
    CLIFFORD_PICK_KERNEL(algebra, clifford_to_matrices)
    (&representation, matrices, coefficients);
    const bool inverted = invert_blocks(&representation, &system, matrices) &&
                          CLIFFORD_PICK_KERNEL(algebra, clifford_from_matrices)(
                              &representation, coefficients, matrices);
    return inverted ? clifford_span_collect(&span, out, coefficients) : CLIFFORD_ZERO_DIVISOR;
}
