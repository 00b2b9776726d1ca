/* Multivectors and dense rotors, converted between a frame and the axes, and the sign of a lift
 * that is written in a frame. */
#include "spin/checks.h"
#include "spin/frame/basis.h"
#include "spin/frame/outermorphism.h"

#include <math.h>

/* What comes from the axes has been rounded to doubles there. A sum below this times its summands
 * is that rounding, and becomes zero in the frame. */
static const spin_wide ROUNDED_CANCELLATION = 4 * DBL_EPSILON;

/* A lift's coefficients are uncertain by this times its defect, or times n eps if that is more,
 * relative to the largest. One that is smaller does not decide the sign. */
static const double UNCERTAINTY = 4;

clifford_status spin_frame_convert(const spin_frame *frame, clifford_multivector *out,
                                   const clifford_multivector *x, spin_frame_direction direction) {
    if (!frame || !spin_frame_is_direction(direction))
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(clifford_check_operand(frame->algebra, out, x));
    return spin_outermorphism_wide(frame->algebra, out, spin_frame_forward(frame, direction), x,
                                   direction == SPIN_AXES_TO_FRAME ? ROUNDED_CANCELLATION
                                                                   : SPIN_WIDE_CANCELLATION);
}

/* Whether each axis is a positive multiple of its own vector, plus later vectors. The first
 * coefficient on the axes is then the first in the frame too, and has the same sign. */
static bool keeps_first_term(const spin_frame *frame) {
    const size_t n = frame->n;
    for (size_t i = 0; i < n; i++)
        if (frame->to_frame[i * n + i] <= 0 ||
            spin_largest(n - i - 1, frame->to_frame + i * n + i + 1) != 0)
            return false;
    return true;
}

/* The most that a coefficient in the frame can be, for a multivector of norm 1 on the axes. */
static double amplification(const spin_frame *frame, clifford_blade blade) {
    spin_wide square = 1;
    for (; blade; blade &= blade - 1) {
        const spin_wide *row = frame->to_frame + clifford_low_axis(blade) * frame->n;
        spin_wide sum = 0;
        for (size_t j = 0; j < frame->n; j++)
            sum += row[j] * row[j];
        square *= sum;
    }
    return (double)sqrtl(square);
}

/* The index of the first term in the frame that is too large to come from the given noise on the
 * axes, or 0 if there is none. */
static size_t deciding_term(const spin_frame *frame, const clifford_multivector *x, double noise) {
    for (size_t k = 0; k < x->count; k++)
        if (fabs(x->terms[k].value) > noise * amplification(frame, x->terms[k].blade))
            return k;
    return 0;
}

/* The largest coefficient without a null axis: a long translation does not blur a rotation. */
static double rotation_size(const clifford_algebra *algebra, const clifford_multivector *x) {
    double size = 0;
    for (size_t k = 0; k < x->count; k++)
        if (!(x->terms[k].blade & algebra->null))
            size = fmax(size, fabs(x->terms[k].value));
    return size;
}

clifford_status spin_frame_convert_lift(const spin_frame *frame, clifford_multivector *out,
                                        const clifford_multivector *versor, double defect) {
    if (!frame || !versor || !(defect >= 0))
        return CLIFFORD_BAD_ARGUMENT;
    const double size = UNCERTAINTY * rotation_size(frame->algebra, versor);
    const double rounding = (double)frame->n * DBL_EPSILON;
    const clifford_status status = spin_frame_convert(frame, out, versor, SPIN_AXES_TO_FRAME);
    /* A scalar part is the same in every frame, so the lift has already judged it. */
    if (status || out->count == 0 || out->terms[0].blade == 0 || keeps_first_term(frame))
        return status;
    /* Leading terms that are only rounding are dropped. Larger ones within the defect do not decide
     * the sign either, but they are kept, since without them the rest would not be a versor. */
    const size_t first = deciding_term(frame, out, size * rounding);
    const size_t deciding = deciding_term(frame, out, size * fmax(defect, rounding));
    const double sign = out->terms[deciding > first ? deciding : first].value < 0 ? -1 : 1;
    out->count -= first;
    for (size_t k = 0; k < out->count; k++) {
        out->terms[k] = out->terms[first + k];
        out->terms[k].value *= sign;
    }
    return CLIFFORD_OK;
}

/* With are_lifts, the signs are settled too, and defects is as for spin_frame_convert_lifts. */
static clifford_status convert_rotors(const spin_frame *frame, size_t count, const double *in,
                                      double *out, spin_frame_direction direction, bool are_lifts,
                                      const double *defects) {
    if (!frame || (count && (!in || !out)) || !spin_frame_is_direction(direction))
        return CLIFFORD_BAD_ARGUMENT;
    if (frame->n > SPIN_BATCH_AXES)
        return CLIFFORD_TOO_MANY_TERMS;
    const size_t size = (size_t)1 << (frame->n - 1);
    clifford_status first_failure = CLIFFORD_OK;
    for (size_t k = 0; k < count; k++, in += size, out += size) {
        CLIFFORD_TEMPORARY clifford_multivector x = {0};
        clifford_status status = clifford_from_dense_even(frame->algebra, &x, in);
        if (!status)
            status = are_lifts ? spin_frame_convert_lift(frame, &x, &x, defects ? defects[k] : 0)
                               : spin_frame_convert(frame, &x, &x, direction);
        if (!status)
            status = clifford_to_dense_even(frame->algebra, out, &x);
        for (size_t j = 0; j < size && status; j++)
            out[j] = NAN;
        if (!first_failure && status != CLIFFORD_NOT_FINITE)
            first_failure = status;
    }
    return first_failure;
}

clifford_status spin_frame_convert_rotors(const spin_frame *frame, size_t count, const double *in,
                                          double *out, spin_frame_direction direction) {
    return convert_rotors(frame, count, in, out, direction, false, NULL);
}

clifford_status spin_frame_convert_lifts(const spin_frame *frame, size_t count, const double *in,
                                         const double *defects, double *out) {
    return convert_rotors(frame, count, in, out, SPIN_AXES_TO_FRAME, true, defects);
}
