/* Creates and checks single factors, and manages the list that holds them. A factor is a rotation,
 * boost or shear in the plane of two axes, or the reflection of one axis. It stores the cosine and
 * sine of half its angle (cosh and sinh for a boost), which are the coefficients of its rotor. */
#include "spin/factors/factors.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A caller's factor is refused if cosine^2 + sine^2 of a rotation, or cosine / sqrt(1 + sine^2) of
 * a boost, is further than this from 1. It admits numbers written with 13 digits or more. Factors
 * are never normalised, so a larger error would pass into every result. */
static const double UNIT_TOLERANCE = 1e-12;

/* Finds the kind of factor that the axes i <= j, counted from 1, can have. */
static clifford_status kind_of_plane(const clifford_algebra *algebra, unsigned i, unsigned j,
                                     spin_factor_kind *kind) {
    if (i == 0 || j == 0 || i > algebra->n || j > algebra->n)
        return CLIFFORD_NO_SUCH_AXIS;
    if (i > j)
        return CLIFFORD_BAD_ARGUMENT;
    const int first = clifford_axis_square(algebra, i - 1);
    const int second = clifford_axis_square(algebra, j - 1);
    if (!first && !second)
        return CLIFFORD_WRONG_SIGNATURE;
    *kind = i == j               ? SPIN_REFLECTION
            : first == second    ? SPIN_ROTATION
            : first * second < 0 ? SPIN_BOOST
                                 : SPIN_SHEAR;
    return CLIFFORD_OK;
}

static clifford_status check_plane(const clifford_algebra *algebra, const spin_factor *factor) {
    spin_factor_kind kind;
    CLIFFORD_TRY(kind_of_plane(algebra, factor->plane[0], factor->plane[1], &kind));
    return kind == factor->kind ? CLIFFORD_OK : CLIFFORD_WRONG_SIGNATURE;
}

static bool is_unit(const spin_factor *factor) {
    const double c = factor->cosine, s = factor->sine;
    switch (factor->kind) {
    case SPIN_ROTATION:
        return fabs(c * c + s * s - 1) <= UNIT_TOLERANCE;
    case SPIN_BOOST:
        return fabs(c / hypot(1, s) - 1) <= UNIT_TOLERANCE;
    case SPIN_SHEAR:
        return c == 1;
    case SPIN_REFLECTION:
        return c == 1 && s == 0;
    }
    return false;
}

clifford_status spin_factor_check(const clifford_algebra *algebra, const spin_factor *factor) {
    CLIFFORD_TRY(check_plane(algebra, factor));
    if (!isfinite(factor->cosine) || !isfinite(factor->sine))
        return CLIFFORD_NOT_FINITE;
    return is_unit(factor) ? CLIFFORD_OK : CLIFFORD_BAD_ARGUMENT;
}

clifford_status spin_factor_from_angle(const clifford_algebra *algebra, spin_factor *out,
                                       unsigned i, unsigned j, double angle) {
    if (!algebra || !out)
        return CLIFFORD_BAD_ARGUMENT;
    spin_factor factor = {SPIN_SHEAR, {(uint16_t)i, (uint16_t)j}, 1, angle / 2};
    CLIFFORD_TRY(kind_of_plane(algebra, i, j, &factor.kind));
    if (!isfinite(angle))
        return CLIFFORD_NOT_FINITE;
    if (factor.kind == SPIN_REFLECTION && angle != 0)
        return CLIFFORD_BAD_ARGUMENT;
    if (factor.kind == SPIN_ROTATION) {
        /* The double nearest pi stands for pi, so that a stored half-turn stays one term. */
        factor.cosine = fabs(angle) == M_PI ? 0 : cos(angle / 2);
        factor.sine = fabs(angle) == 2 * M_PI ? 0 : sin(angle / 2);
    } else if (factor.kind == SPIN_BOOST) {
        factor.cosine = cosh(angle / 2);
        factor.sine = sinh(angle / 2);
        if (isinf(factor.cosine))
            return CLIFFORD_OVERFLOW;
    }
    *out = factor;
    return CLIFFORD_OK;
}

double spin_factor_angle(const spin_factor *factor) {
    if (!factor)
        return NAN;
    if (factor->kind == SPIN_ROTATION)
        return 2 * atan2(factor->sine, factor->cosine);
    return 2 * (factor->kind == SPIN_BOOST ? asinh(factor->sine) : factor->sine);
}

clifford_term spin_factor_versor(const clifford_algebra *algebra, const spin_factor *factor,
                                 double *scalar) {
    const unsigned i = factor->plane[0] - 1U, j = factor->plane[1] - 1U;
    const clifford_blade blade = (clifford_blade)1 << i | (clifford_blade)1 << j;
    *scalar = factor->kind == SPIN_REFLECTION ? 0 : factor->cosine;
    if (factor->kind == SPIN_REFLECTION)
        return (clifford_term){blade, 1};
    /* A shear is written with its non-null axis first. If that is axis j, putting the two in rising
     * order changes the sign. */
    const int square = clifford_axis_square(algebra, i);
    return (clifford_term){blade,
                           factor->sine * (square ? -square : clifford_axis_square(algebra, j))};
}

clifford_status spin_factors_new(spin_factors **out) {
    if (!out)
        return CLIFFORD_BAD_ARGUMENT;
    *out = calloc(1, sizeof **out);
    return *out ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
}

void spin_factors_clear(spin_factors *factors) {
    free(factors->items);
    *factors = (spin_factors){0};
}

void spin_factors_free(spin_factors *factors) {
    if (factors)
        free(factors->items);
    free(factors);
}

void spin_factors_move(spin_factors *out, spin_factors *from) {
    free(out->items);
    *out = *from;
    *from = (spin_factors){0};
}

size_t spin_factors_count(const spin_factors *factors) {
    return factors ? factors->count : 0;
}

const spin_factor *spin_factors_items(const spin_factors *factors) {
    return factors ? factors->items : NULL;
}

clifford_status spin_factors_reserve(spin_factors *factors, size_t more) {
    if (more <= factors->capacity - factors->count)
        return CLIFFORD_OK;
    if (more > SIZE_MAX / 4 / sizeof(spin_factor))
        return CLIFFORD_NO_MEMORY;
    const size_t capacity = factors->count + (more > factors->count ? more : factors->count);
    spin_factor *items = realloc(factors->items, capacity * sizeof *items);
    if (!items)
        return CLIFFORD_NO_MEMORY;
    factors->items = items;
    factors->capacity = capacity;
    return CLIFFORD_OK;
}

clifford_status spin_factors_push(spin_factors *factors, spin_factor factor) {
    CLIFFORD_TRY(spin_factors_reserve(factors, 1));
    factors->items[factors->count++] = factor;
    return CLIFFORD_OK;
}

clifford_status spin_factors_append(spin_factors *factors, size_t count, const spin_factor *items) {
    const clifford_status status = spin_factors_reserve(factors, count);
    if (!status && count) {
        memcpy(factors->items + factors->count, items, count * sizeof *items);
        factors->count += count;
    }
    return status;
}

clifford_status spin_factors_check(const clifford_algebra *algebra, const void *out,
                                   const spin_factors *factors) {
    if (!algebra || !out || !factors)
        return CLIFFORD_BAD_ARGUMENT;
    for (size_t k = 0; k < factors->count; k++)
        CLIFFORD_TRY(check_plane(algebra, &factors->items[k]));
    return CLIFFORD_OK;
}

clifford_status spin_factors_set(const clifford_algebra *algebra, spin_factors *out, size_t count,
                                 const spin_factor *items) {
    if (!algebra || !out || (count && !items))
        return CLIFFORD_BAD_ARGUMENT;
    for (size_t k = 0; k < count; k++)
        CLIFFORD_TRY(spin_factor_check(algebra, &items[k]));
    spin_factors copy = {0};
    CLIFFORD_TRY(spin_factors_append(&copy, count, items));
    spin_factors_move(out, &copy);
    return CLIFFORD_OK;
}

clifford_status spin_factors_join(const clifford_algebra *algebra, spin_factors *out, size_t count,
                                  const spin_factors *const *lists) {
    if (!algebra || !out || (count && !lists))
        return CLIFFORD_BAD_ARGUMENT;
    size_t total = 0;
    for (size_t k = 0; k < count; k++) {
        CLIFFORD_TRY(spin_factors_check(algebra, out, lists[k]));
        total += spin_factors_count(lists[k]);
    }
    spin_factors joined = {0};
    CLIFFORD_TRY(spin_factors_reserve(&joined, total));
    for (size_t k = 0; k < count; k++)
        (void)spin_factors_append(&joined, lists[k]->count, lists[k]->items);
    spin_factors_move(out, &joined);
    return CLIFFORD_OK;
}
