/* Part of step 1 of a lift (the paper's section 2.4): undoes one column's rotations and boost in a
 * strip of other columns, on vector instructions. Most of the O(n^3) work is here. */
#include "spin/lift/givens_kernel.h"
#include "clifford/simd/lanes.h"

/* Each rotation needs the pivot row that the one before has written. Working on four vectors of
 * columns at once keeps the processor busy while it waits for a multiply-add. */
#define VECTORS 4U
#define CHUNK ((size_t)VECTORS * LANES)

KERNEL_INLINE void rotate_rows(double *columns, const spin_row_rotations *chain, bool fused) {
    double *pivot_row = columns + chain->pivot * SPIN_STRIP;
    const spin_row_rotation *const end = chain->rotations + chain->count;
    lanes pivot[VECTORS];
    UNROLL
    for (size_t v = 0; v < VECTORS; v++)
        pivot[v] = lanes_load(pivot_row + v * LANES);
    for (const spin_row_rotation *rotation = chain->rotations; rotation < end; rotation++) {
        const lanes cosine = lanes_all(rotation->cosine), sine = lanes_all(rotation->sine);
        const lanes pivot_sine = chain->hyperbolic ? -sine : sine;
        double *row = columns + rotation->row * SPIN_STRIP;
        UNROLL
        for (size_t v = 0; v < VECTORS; v++) {
            const lanes entry = lanes_load(row + v * LANES);
            const lanes kept = cosine * entry, taken = pivot_sine * entry;
            lanes_store(row + v * LANES,
                        fused ? lanes_fnma(sine, pivot[v], kept) : kept - sine * pivot[v]);
            pivot[v] = fused ? lanes_fma(cosine, pivot[v], taken) : cosine * pivot[v] + taken;
        }
    }
    UNROLL
    for (size_t v = 0; v < VECTORS; v++)
        lanes_store(pivot_row + v * LANES, pivot[v]);
}

static void apply_chain(double *columns, const spin_row_rotations *chain, bool fused) {
    if (fused && !chain->hyperbolic)
        rotate_rows(columns, chain, true);
    else
        rotate_rows(columns, chain, false);
}

/* Undoes the boost in one vector of columns, and returns the defect so far.
 *
 * The inverse boost takes the two pivot rows (own, other) to (cosh own - sinh other, cosh other -
 * sinh own), and for a large boost both differences cancel. But in a matrix of the group the first
 * is zero, so own = tanh other, and the second is other / cosh. That quotient is stored, and own -
 * tanh other, relative to the size of its column, counts as defect. */
static double finish_columns(double *strip, size_t rows, size_t start, size_t first, size_t width,
                             const spin_column_step *step, double defect) {
    const double *own = strip + step->like.pivot * SPIN_STRIP + start;
    double *other = strip + step->unlike.pivot * SPIN_STRIP + start;
    lanes discarded = lanes_load(own);
    if (step->boosted)
        discarded -= step->tanh * lanes_load(other);
    discarded = lanes_abs(discarded);

    /* The size that a column's error is divided by is at least 1. So an error below the defect so
     * far cannot raise it, and most columns are spared the search for their size. */
    bool matters = false;
    const size_t low = first > start ? first - start : 0;
    const size_t high = width - start < LANES ? width - start : LANES;
    for (size_t lane = low; lane < high; lane++)
        matters |= !(discarded[lane] <= defect);
    if (matters) {
        lanes scale = lanes_all(1);
        for (size_t row = step->like.pivot; row < rows; row++)
            scale = lanes_max(lanes_abs(lanes_load(strip + row * SPIN_STRIP + start)), scale);
        for (size_t lane = low; lane < high; lane++)
            defect = spin_worse(defect, discarded[lane] / scale[lane]);
    }
    if (step->boosted)
        lanes_store(other, lanes_load(other) / step->cosh);
    return defect;
}

double CLIFFORD_KERNEL(spin_givens_strip)(double *strip, size_t rows, size_t first, size_t width,
                                          const spin_column_step *step, double defect) {
    for (size_t start = first / CHUNK * CHUNK; start < width; start += CHUNK) {
        apply_chain(strip + start, &step->like, step->fused);
        if (step->unlike.count)
            apply_chain(strip + start, &step->unlike, step->fused);
    }
    for (size_t start = first / LANES * LANES; start < width; start += LANES)
        defect = finish_columns(strip, rows, start, first, width, step, defect);
    return defect;
}
