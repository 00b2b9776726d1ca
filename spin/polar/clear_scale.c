/* Decides whether a matrix with boosts has been scaled, or has only drifted. A scale must be
 * divided out, or it would be taken for a change of the rapidity. But dividing by what is only
 * noise would change the boost just as wrongly. nearest.h defines the evidence. */
#include "spin/polar/nearest.h"

#include <float.h>
#include <math.h>

/* A scale must make the defect "explained" times smaller. Its "move" is about how far noise would
 * have to change the entries to pass for it, and one above past_drift is more than drift. In fewer
 * than four axes, too few numbers measure the noise, and so more is asked. */
typedef struct limits {
    double explained, past_drift;
} limits;

static const limits FEW_AXES = {4, 0.03}, MANY_AXES = {2, 0.012};

/* The largest move that rounding explains, going by the digits of one entry. It may have been
 * rounded to two decimals or to a float, and otherwise four decimals are allowed for. */
static double rounding_of(double entry) {
    const bool is_short = fabs(1000 * entry - nearbyint(1000 * entry)) < 1e-6;
    const bool is_float = entry < FLT_MAX && (double)(float)entry == entry;
    return fmax(is_short ? 0.015 : 3e-4, is_float ? 2 * FLT_EPSILON * entry : 0);
}

bool spin_scale_is_clear(const spin_scale_evidence *evidence) {
    const double scale = evidence->scale, noise = evidence->noise + 32 * DBL_EPSILON;
    const limits least = evidence->axes < 4 ? FEW_AXES : MANY_AXES;
    const double defect = fabs(1 - 1 / scale / scale) * evidence->weight;
    if (!(scale > 0 && isfinite(scale) && defect > least.explained * noise))
        return false;
    const double move = fabs(scale - 1 / scale) * sqrt(evidence->weight) / 2;
    /* A slight scale must also show in the directions that the boosts stretch, which the noise
     * hardly counts. Otherwise a rounded rotation beside an exact boost would pass. */
    const double stretch = fmax(1, evidence->largest / scale);
    return move > rounding_of(evidence->largest) &&
           (move > least.past_drift || defect > FEW_AXES.explained * noise * stretch * stretch);
}
