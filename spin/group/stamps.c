/* Checks time stamps, and searches them. Ticks stay integers until they have been subtracted. */
#include "spin/group/stamps.h"

#include <math.h>
#include <stdbool.h>

/* The time from stamp i of a to stamp j of b, which is not earlier. */
static inline double elapsed(const spin_stamps *a, size_t i, const spin_stamps *b, size_t j) {
    return a->ticks ? (double)((uint64_t)b->ticks[j] - (uint64_t)a->ticks[i])
                    : b->seconds[j] - a->seconds[i];
}

static inline bool is_at_most(const spin_stamps *a, size_t i, const spin_stamps *b, size_t j) {
    return a->ticks ? a->ticks[i] <= b->ticks[j] : a->seconds[i] <= b->seconds[j];
}

static clifford_status check_stamp(const spin_stamps *stamps, size_t k) {
    if (stamps->seconds && !isfinite(stamps->seconds[k]))
        return CLIFFORD_NOT_FINITE;
    if (k && is_at_most(stamps, k, stamps, k - 1))
        return CLIFFORD_NOT_INCREASING;
    return k && isinf(elapsed(stamps, k - 1, stamps, k)) ? CLIFFORD_OVERFLOW : CLIFFORD_OK;
}

clifford_status spin_check_stamps(const spin_stamps *stamps, size_t *index) {
    if (!stamps || (stamps->count && !stamps->seconds == !stamps->ticks))
        return CLIFFORD_BAD_ARGUMENT;
    for (size_t k = 0; k < stamps->count; k++) {
        const clifford_status status = check_stamp(stamps, k);
        if (status) {
            if (index)
                *index = k;
            return status;
        }
    }
    return CLIFFORD_OK;
}

/* Searches for this many times in step and without branches, so that their loads overlap. */
enum { SEARCHES = 16 };

static void find_cells(const spin_stamps times, const spin_stamps at, int64_t *cells) {
    for (size_t k = 0; k < at.count; k++)
        cells[k] = 0;
    for (size_t first = 0; first < at.count && times.count; first += SEARCHES) {
        const size_t end = at.count - first < SEARCHES ? at.count : first + SEARCHES;
        for (size_t left = times.count - 1; left > 1; left -= left / 2)
            for (size_t k = first; k < end; k++)
                cells[k] +=
                    (int64_t)(left / 2 * is_at_most(&times, (size_t)cells[k] + left / 2, &at, k));
    }
}

void spin_locate(const spin_stamps *times, const spin_stamps *at, int64_t *cells, double *fractions,
                 double *spacings) {
    find_cells(*times, *at, cells);
    for (size_t k = 0; k < at->count; k++) {
        const bool inside = times->count && is_at_most(times, 0, at, k) &&
                            is_at_most(at, k, times, times->count - 1);
        const size_t cell = inside ? (size_t)cells[k] : 0;
        const double length = times->count > 1 ? elapsed(times, cell, times, cell + 1) : 1;
        cells[k] = (int64_t)cell;
        fractions[k] = inside ? elapsed(times, cell, at, k) / length : NAN;
        if (spacings) {
            spacings[2 * k] = cell ? elapsed(times, cell - 1, times, cell) / length : 0;
            spacings[2 * k + 1] =
                cell + 2 < times->count ? elapsed(times, cell + 1, times, cell + 2) / length : 0;
        }
    }
}
