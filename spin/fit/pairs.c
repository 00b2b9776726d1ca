/* Makes a fit, sorts its pairs into bands, and collects them into blocks. */
#include "spin/fit/pairs.h"

#include "clifford/multivector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The weights of a band lie within a factor of 2 to this power. The rounding of its heaviest pair
 * is then at most 2^16 eps of its lightest. */
enum { BAND_BITS = 32 };

clifford_status spin_fit_new(const clifford_algebra *algebra, spin_fit **out, spin_fit_kind kind) {
    if (out)
        *out = NULL;
    if (!algebra || !out || (kind != SPIN_FIT_MATRIX && kind != SPIN_FIT_POSE))
        return CLIFFORD_BAD_ARGUMENT;
    const bool is_pose = kind == SPIN_FIT_POSE;
    if (algebra->r == algebra->n || (is_pose && algebra->r != 1))
        return CLIFFORD_WRONG_SIGNATURE;
    const size_t length = algebra->n - is_pose, width = is_pose + 2 * length;
    const size_t bytes = sizeof(spin_fit) + (width + 1) * width * sizeof(spin_wide) +
                         (width + (width + 1) * SPIN_FIT_BLOCK) * sizeof(double) +
                         length * sizeof(size_t);
    spin_fit *fit = calloc(1, bytes);
    if (!fit)
        return CLIFFORD_NO_MEMORY;
    *fit = (spin_fit){.is_pose = is_pose, .length = length, .width = width, .bytes = bytes};
    const clifford_status status = clifford_algebra_new(&fit->space, algebra->p, algebra->q, 0);
    if (status) {
        free(fit);
        return status;
    }
    size_t *place = spin_fit_places(fit);
    size_t positive = 0, negative = algebra->p, null = algebra->p + algebra->q;
    for (size_t axis = 0; axis < algebra->n; axis++) {
        const int square = clifford_axis_square(algebra, axis);
        if (square || !is_pose)
            *place++ = square > 0 ? positive++ : square < 0 ? negative++ : null++;
    }
    *out = fit;
    return CLIFFORD_OK;
}

void spin_fit_free(spin_fit *fit) {
    if (fit)
        clifford_algebra_free(fit->space);
    while (fit) {
        spin_fit *next = fit->next;
        free(fit);
        fit = next;
    }
}

/* Moves the origin to the block's heaviest pair, if that outweighs it. In the triangle that changes
 * only the first row, which holds the means. */
static void choose_origin(spin_fit *fit) {
    const double *weights = spin_fit_column(fit, fit->width);
    for (size_t k = 0; k < fit->waiting; k++) {
        if (weights[k] <= fit->origin_weight)
            continue;
        fit->origin_weight = weights[k];
        double *origin = spin_fit_origin(fit);
        for (size_t j = 1; j < fit->width; j++) {
            const double moved = spin_fit_column(fit, j)[k];
            fit->triangle[j] -= fit->triangle[0] * ((spin_wide)moved - origin[j]);
            origin[j] = moved;
        }
    }
}

void spin_fit_flush(spin_fit *fit) {
    if (fit->is_pose) {
        choose_origin(fit);
        for (size_t k = 0; k < fit->waiting; k++)
            spin_fit_column(fit, 0)[k] = 1;
    }
    for (size_t j = 0; j <= fit->width; j++)
        memset(spin_fit_column(fit, j) + fit->waiting, 0,
               (SPIN_FIT_BLOCK - fit->waiting) * sizeof(double));
    CLIFFORD_PICK_KERNEL(fit->space, spin_fit_fold)(fit);
    fit->waiting = 0;
}

/* The first weight lies in the middle of level 0, so that ordinary weights share the first band. */
static bool is_ordinary(const spin_fit *fit, double weight) {
    const double reach = 1 << BAND_BITS / 2;
    return weight < fit->first_weight * reach && weight * reach > fit->first_weight;
}

static int level_of(const spin_fit *fit, double weight) {
    if (is_ordinary(fit, weight))
        return 0;
    if (isinf(weight))
        return SPIN_FIT_INFINITE;
    return (int)floor((logb(weight) - logb(fit->first_weight)) / BAND_BITS + 0.5);
}

/* The band for a positive weight, which is made if there is none. NULL if memory has run out. */
static spin_fit *band_for(spin_fit *fit, double weight) {
    if (fit->first_weight == 0 && isfinite(weight))
        fit->first_weight = weight;
    const int level = level_of(fit, weight);
    spin_fit *band = fit;
    while (band && band->level != level)
        band = band->next;
    if (band || !(band = calloc(1, fit->bytes)))
        return band;
    *band = (spin_fit){.next = fit->next,
                       .level = level,
                       .space = fit->space,
                       .is_pose = fit->is_pose,
                       .length = fit->length,
                       .width = fit->width,
                       .bytes = fit->bytes};
    return fit->next = band;
}

/* Adds pairs of positive weight, for which the band's block has room. */
static inline void add_pairs(spin_fit *band, const size_t *place, size_t count,
                             const double *before, const double *after, const double *weights) {
    const size_t length = band->length;
    for (size_t j = 0; j < length; j++) {
        double *a = spin_fit_column(band, band->is_pose + place[j]) + band->waiting;
        double *b = a + length * SPIN_FIT_BLOCK;
        for (size_t k = 0; k < count; k++) {
            a[k] = before[k * length + j];
            b[k] = after[k * length + j];
        }
    }
    double *column = spin_fit_column(band, band->width) + band->waiting;
    if (weights && band->level != SPIN_FIT_INFINITE)
        memcpy(column, weights, count * sizeof *column);
    else
        for (size_t k = 0; k < count; k++)
            column[k] = 1;
    band->count += count;
    if ((band->waiting += count) == SPIN_FIT_BLOCK)
        spin_fit_flush(band);
}

static clifford_status check_pairs(size_t length, size_t count, const double *before,
                                   const double *after, const double *weights, size_t *fault) {
    const bool all_finite =
        clifford_all_finite(count * length, before) && clifford_all_finite(count * length, after);
    for (size_t k = 0; k < count && (weights || !all_finite); k++) {
        const double weight = weights ? weights[k] : 1;
        const bool is_finite = all_finite || (clifford_all_finite(length, before + k * length) &&
                                              clifford_all_finite(length, after + k * length));
        if (is_finite && weight >= 0)
            continue;
        if (fault)
            *fault = k;
        return is_finite && isfinite(weight) ? CLIFFORD_NEGATIVE_WEIGHT : CLIFFORD_NOT_FINITE;
    }
    return CLIFFORD_OK;
}

clifford_status spin_fit_add(spin_fit *fit, size_t count, const double *before, const double *after,
                             const double *weights, size_t *fault) {
    if (!fit || (count && (!before || !after)))
        return CLIFFORD_BAD_ARGUMENT;
    const size_t length = fit->length;
    CLIFFORD_TRY(check_pairs(length, count, before, after, weights, fault));
    /* All bands are made first, so that a lack of memory adds no pair either. */
    for (size_t k = 0; k < count && weights; k++)
        if (weights[k] > 0 && !is_ordinary(fit, weights[k]) && !band_for(fit, weights[k]))
            return CLIFFORD_NO_MEMORY;
    for (size_t k = 0, run; k < count; k += run) {
        run = 1;
        if (weights && weights[k] == 0)
            continue;
        spin_fit *band = band_for(fit, weights ? weights[k] : 1);
        if (!band)
            return CLIFFORD_NO_MEMORY; /* without weights, this is the first pair */
        while (k + run < count && band->waiting + run < SPIN_FIT_BLOCK &&
               (!weights || (band == fit && is_ordinary(fit, weights[k + run]))))
            run++;
        add_pairs(band, spin_fit_places(fit), run, before + k * length, after + k * length,
                  weights ? weights + k : NULL);
    }
    return CLIFFORD_OK;
}
