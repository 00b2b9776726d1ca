#include "spin/lift/givens_kernel.h"
#include "clifford/lanes.h"

/* Four independent chains through the pivot row hide the latency of a multiply-add. */
#define CHAINS 4U
#define CHUNK ((size_t)CHAINS * LANES)

static void gather_rows(double *columns, const spin_gather *gather) {
    double *pivot_row = columns + gather->pivot * SPIN_STRIP;
    const spin_row_rotation *const end = gather->rotations + gather->count;
    lanes pivot[CHAINS];
    UNROLL
    for (size_t v = 0; v < CHAINS; v++)
        pivot[v] = lanes_load(pivot_row + v * LANES);
    for (const spin_row_rotation *rotation = gather->rotations; rotation < end; rotation++) {
        const lanes cosine = lanes_all(rotation->cosine), sine = lanes_all(rotation->sine);
        double *row = columns + rotation->row * SPIN_STRIP;
        UNROLL
        for (size_t v = 0; v < CHAINS; v++) {
            const lanes entry = lanes_load(row + v * LANES);
            lanes_store(row + v * LANES, lanes_fnma(sine, pivot[v], cosine * entry));
            pivot[v] = lanes_fma(cosine, pivot[v], sine * entry);
        }
    }
    UNROLL
    for (size_t v = 0; v < CHAINS; v++)
        lanes_store(pivot_row + v * LANES, pivot[v]);
}

/* The inverse boost would cancel. But it is known to leave zeros in the pivot row, so the other
 * row is itself over cosh, and what the pivot row holds beyond tanh times that row is defect. */
static double finish_columns(double *strip, size_t rows, size_t start, size_t first, size_t width,
                             const spin_sweep *sweep, double defect) {
    const double *own = strip + sweep->like.pivot * SPIN_STRIP + start;
    double *other = strip + sweep->unlike.pivot * SPIN_STRIP + start;
    lanes discarded = lanes_load(own);
    if (sweep->boosted)
        discarded = lanes_fnma(lanes_all(sweep->tanh), lanes_load(other), discarded);
    discarded = lanes_abs(discarded);

    /* A scale is at least 1, so most columns cannot raise the defect and need no scale. */
    bool matters = false;
    const size_t low = first > start ? first - start : 0;
    const size_t high = width - start < LANES ? width - start : LANES;
    for (size_t lane = low; lane < high; lane++)
        matters |= !(discarded[lane] <= defect);
    if (matters) {
        lanes scale = lanes_all(1);
        for (size_t row = sweep->like.pivot; row < rows; row++)
            scale = lanes_max(lanes_abs(lanes_load(strip + row * SPIN_STRIP + start)), scale);
        for (size_t lane = low; lane < high; lane++)
            defect = spin_worse(defect, discarded[lane] / scale[lane]);
    }
    if (sweep->boosted)
        lanes_store(other, lanes_load(other) / sweep->cosh);
    return defect;
}

double CLIFFORD_KERNEL(spin_sweep_strip)(double *strip, size_t rows, size_t first, size_t width,
                                         const spin_sweep *sweep, double defect) {
    for (size_t start = first / CHUNK * CHUNK; start < width; start += CHUNK) {
        gather_rows(strip + start, &sweep->like);
        if (sweep->unlike.count)
            gather_rows(strip + start, &sweep->unlike);
    }
    for (size_t start = first / LANES * LANES; start < width; start += LANES)
        defect = finish_columns(strip, rows, start, first, width, sweep, defect);
    return defect;
}
