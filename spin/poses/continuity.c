/* Chooses the signs of a sequence of rotors so that they form a continuous path.
 *
 * R and -R cover the same matrix, and each rotor gets the sign that is nearer to the rotor before.
 * That is decided by their overlap: the Euclidean dot product of their coefficients. The invariant
 * product <a ~b> would not do, since under a large boost it cancels to noise and a small rotation
 * can change its sign. Blades with a null axis are left out, because they hold the translation of a
 * motor, which should not affect the sign. */
#include "clifford/multivector.h"
#include "spin/poses.h"

#include <math.h>
#include <string.h>

/* The scale of both rotors for a second try at an overlap that has overflowed or may have
 * underflowed. It moves the products by 2^1080, a little more than the range of doubles on either
 * side of 1. */
static double scale_into_range(double sum) {
    return isfinite(sum) ? 0x1p540 : 0x1p-540;
}

static double overlap_of_rows(size_t length, const double *a, const double *b, clifford_blade null,
                              double scale) {
    double sum = 0;
    for (size_t k = 0; k < length; k++)
        if (!(clifford_even_blade(k) & null))
            sum += (a[k] * scale) * (b[k] * scale);
    return sum;
}

static double overlap_of_terms(const clifford_multivector *a, const clifford_multivector *b,
                               clifford_blade null, double scale) {
    double sum = 0;
    for (size_t i = 0, j = 0; i < a->count && j < b->count;) {
        const clifford_term x = a->terms[i], y = b->terms[j];
        if (x.blade == y.blade && !(x.blade & null))
            sum += (x.value * scale) * (y.value * scale);
        i += x.blade <= y.blade;
        j += y.blade <= x.blade;
    }
    return sum;
}

/* The parts of a row of length doubles. Everything from start on changes sign together, and the
 * first compared doubles of that decide, leaving out the blades with an axis in null. */
typedef struct row_shape {
    size_t length, start, compared;
    clifford_blade null;
} row_shape;

static clifford_status follow_rows(row_shape shape, size_t count, double *rows, double *previous) {
    if (!previous || (count && !rows))
        return CLIFFORD_BAD_ARGUMENT;
    if (!clifford_all_finite(shape.compared, previous))
        return CLIFFORD_NOT_FINITE;
    const double *last = previous;
    for (size_t k = 0; k < count; k++) {
        if (!clifford_all_finite(shape.length, rows + k * shape.length))
            continue;
        double *row = rows + k * shape.length + shape.start;
        double overlap = overlap_of_rows(shape.compared, row, last, shape.null, 1);
        if (!isnormal(overlap))
            overlap =
                overlap_of_rows(shape.compared, row, last, shape.null, scale_into_range(overlap));
        for (size_t j = 0; overlap < 0 && j < shape.length - shape.start; j++)
            row[j] = 0 - row[j];
        last = row;
    }
    memmove(previous, last, shape.compared * sizeof *previous);
    return CLIFFORD_OK;
}

clifford_status spin_make_continuous(const clifford_algebra *algebra, size_t count, size_t length,
                                     double *rows, double *previous) {
    if (!algebra || (algebra->r && (algebra->n > 32 || length != (size_t)1 << (algebra->n - 1))))
        return CLIFFORD_BAD_ARGUMENT;
    return follow_rows((row_shape){length, 0, length, algebra->null}, count, rows, previous);
}

clifford_status spin_make_poses_continuous(spin_pose_form form, size_t count, double *rows,
                                           double *previous) {
    /* A translation before the quaternion keeps its sign. A dual quaternion changes sign as a
     * whole, and its first four doubles, the rotation, decide. */
    if (form == SPIN_TRANSLATION_QUATERNION)
        return follow_rows((row_shape){7, 3, 4, 0}, count, rows, previous);
    if (form == SPIN_DUAL_QUATERNION)
        return follow_rows((row_shape){8, 0, 4, 0}, count, rows, previous);
    return CLIFFORD_BAD_ARGUMENT;
}

clifford_status spin_follow(const clifford_algebra *algebra, clifford_multivector *versor,
                            clifford_multivector *previous) {
    CLIFFORD_TRY(clifford_check_operands(algebra, previous, versor, previous));
    double overlap = overlap_of_terms(versor, previous, algebra->null, 1);
    if (!isnormal(overlap))
        overlap = overlap_of_terms(versor, previous, algebra->null, scale_into_range(overlap));
    CLIFFORD_TRY(clifford_scale(algebra, previous, versor, overlap < 0 ? -1 : 1));
    for (size_t k = 0; k < versor->count; k++)
        versor->terms[k] = previous->terms[k];
    return CLIFFORD_OK;
}
