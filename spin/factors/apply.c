/* Applies a list of factors to vectors, and finds its matrix by applying it to the axes. */
#include "spin/factors/apply.h"

#include <string.h>

/* From this many vectors on, the kernel is used. It always works on a full panel of vectors, so for
 * fewer of them a plain loop is quicker. */
enum { FEWEST_FOR_A_PANEL = 7 };

static void apply_singly(const clifford_algebra *algebra, double *vectors,
                         const spin_factors *factors, size_t count) {
    for (size_t k = factors->count; k-- > 0;) {
        const spin_factor *factor = &factors->items[k];
        const spin_plane_matrix m = spin_factor_plane_matrix(algebra, factor);
        const size_t i = factor->plane[0] - 1U, j = factor->plane[1] - 1U;
        for (double *v = vectors; v < vectors + count * algebra->n; v += algebra->n) {
            const double first = v[i], second = v[j];
            v[i] = m.diagonal * first + m.upper * second + 0.0; /* never -0 */
            v[j] = m.diagonal * second + m.lower * first + 0.0;
        }
    }
}

static clifford_status apply_in_place(const clifford_algebra *algebra, double *vectors,
                                      const spin_factors *factors, size_t count) {
    if (count < FEWEST_FOR_A_PANEL) {
        apply_singly(algebra, vectors, factors, count);
    } else {
        CLIFFORD_ROOM room;
        double *panel = clifford_room_for(&room, algebra->n, SPIN_PANEL_WIDTH * sizeof *panel);
        if (!panel)
            return CLIFFORD_NO_MEMORY;
        CLIFFORD_PICK_KERNEL(algebra, spin_apply_panels)(algebra, vectors, factors, count, panel);
    }
    return clifford_all_finite(count * algebra->n, vectors) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

clifford_status spin_factors_apply(const clifford_algebra *algebra, double *out,
                                   const spin_factors *factors, size_t count,
                                   const double *vectors) {
    const clifford_status status = spin_factors_check(algebra, count ? (void *)out : &out, factors);
    if (status || count == 0)
        return status;
    if (!vectors)
        return CLIFFORD_BAD_ARGUMENT;
    if (!clifford_all_finite(count * algebra->n, vectors))
        return CLIFFORD_NOT_FINITE;
    memmove(out, vectors, count * algebra->n * sizeof *out);
    return apply_in_place(algebra, out, factors, count);
}

clifford_status spin_factors_cover(const clifford_algebra *algebra, double *matrix,
                                   const spin_factors *factors) {
    CLIFFORD_TRY(spin_factors_check(algebra, matrix, factors));
    const size_t n = algebra->n;
    memset(matrix, 0, n * n * sizeof *matrix);
    for (size_t k = 0; k < n; k++)
        matrix[k * n + k] = 1;
    CLIFFORD_TRY(apply_in_place(algebra, matrix, factors, n));
    return spin_transpose(algebra, 1, matrix);
}
