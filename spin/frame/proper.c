/* Makes matrices of determinant -1 proper, by multiplying them by the inversion, which negates
 * every non-null axis.
 *
 * The determinant of a whole matrix is lost to cancellation under a large boost. But in O(p,q) it
 * has the sign of the product of two others, those of the blocks of the positive and of the
 * negative axes, and neither block has a singular value below 1. */
#include "spin/frame.h"
#include "spin/linalg/wide.h"

/* Whether the block on the axes of one sign has a negative determinant. metric has a sign for each
 * row of the matrix, columns is the length of a row, and block is working space. */
static bool block_reflects(const char *metric, char sign, size_t columns, const double *matrix,
                           spin_wide *block) {
    size_t size = 0, filled = 0;
    for (size_t i = 0; metric[i]; i++) {
        size += metric[i] == sign;
        for (size_t j = 0; metric[j] && metric[i] == sign; j++)
            if (metric[j] == sign)
                block[filled++] = matrix[i * columns + j];
    }
    return spin_determinant(size, block) < 0;
}

static clifford_status make_proper(const clifford_algebra *algebra, size_t count, double *items,
                                   int *signs, bool are_poses) {
    if (!algebra || (count && !items))
        return CLIFFORD_BAD_ARGUMENT;
    if ((algebra->p + algebra->q) % 2 == 0 || (are_poses && algebra->r != 1))
        return CLIFFORD_WRONG_SIGNATURE;
    const size_t n = algebra->n, rows = n - are_poses;
    CLIFFORD_SCRATCH spin_wide *block = clifford_allocate(n * n, sizeof *block);
    if (!block)
        return CLIFFORD_NO_MEMORY;
    char metric[CLIFFORD_MAX_AXES + 1] = {0};
    for (size_t axis = 0, row = 0; axis < n; axis++)
        if (!are_poses || clifford_axis_square(algebra, axis))
            metric[row++] = algebra->metric[axis];
    for (size_t k = 0; k < count; k++, items += rows * n) {
        const bool is_improper = block_reflects(metric, '+', n, items, block) !=
                                 block_reflects(metric, '-', n, items, block);
        for (size_t i = 0; i < rows && is_improper; i++)
            for (size_t j = 0; j < rows; j++)
                if (metric[j] != '0')
                    items[i * n + j] = 0.0 - items[i * n + j]; /* never -0 */
        if (signs)
            signs[k] = is_improper ? -1 : 1;
    }
    return CLIFFORD_OK;
}

clifford_status spin_make_proper(const clifford_algebra *algebra, size_t count, double *matrices,
                                 int *signs) {
    return make_proper(algebra, count, matrices, signs, false);
}

clifford_status spin_make_poses_proper(const clifford_algebra *algebra, size_t count, double *poses,
                                       int *signs) {
    return make_proper(algebra, count, poses, signs, true);
}
