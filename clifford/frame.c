#include "clifford/frame.h"

#include "clifford/algebra.h"

void clifford_frame_init(clifford_frame *frame, const clifford_algebra *algebra) {
    const unsigned n = algebra->n;
    *frame = (clifford_frame){.exists = n <= CLIFFORD_FRAME_AXES && algebra->r == 0};
    if (!frame->exists)
        return;
    const bool negated = algebra->q > algebra->p;
    frame->p = negated ? algebra->q : algebra->p;
    frame->q = n - frame->p;

    unsigned axis[CLIFFORD_FRAME_AXES] = {0};
    unsigned next[2] = {0, frame->p};
    for (unsigned k = 0; k < n; k++)
        axis[next[(clifford_axis_square(algebra, k) < 0) != negated]++] = k;
    for (unsigned k = 0; k < n * n; k++)
        frame->entry[axis[k / n] * n + axis[k % n]] = (uint8_t)k;

    for (size_t index = 0; 2 * index < (size_t)1 << n; index++) {
        const clifford_blade standard = clifford_even_blade(index);
        /* Negating the metric negates each pair of vectors. */
        int sign = negated && clifford_blade_grade(standard) % 4 == 2 ? -1 : 1;
        clifford_blade blade = 0;
        for (unsigned k = 0; k < n; k++) {
            const clifford_blade vector = (standard >> k & 1) << axis[k];
            sign *= clifford_blade_sign(algebra, blade, vector);
            blade |= vector;
        }
        frame->blade[index] = (uint8_t)(blade >> 1);
        frame->sign[index] = sign;
    }
}
