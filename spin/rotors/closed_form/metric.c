/* Tabulates a metric of at most five axes for the kernels. */
#include "spin/rotors/closed_form/kernels.h"

bool spin_small_metric_of(const clifford_algebra *algebra, spin_small_metric *out,
                          clifford_blade axes) {
    out->n = out->negative = out->null = 0;
    out->squares[0] = 1;
    for (; axes && out->n < SPIN_SMALL_AXES; axes &= axes - 1) {
        const int square = clifford_axis_square(algebra, clifford_low_axis(axes));
        const unsigned axis = 1U << out->n++;
        out->negative |= square < 0 ? axis : 0;
        out->null |= square == 0 ? axis : 0;
        for (unsigned others = 0; others < axis; others++)
            out->squares[axis | others] = square * out->squares[others];
    }
    return !axes && out->n >= 2;
}
