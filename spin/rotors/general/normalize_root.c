/* The unit rotor X (~X X)^(-1/2) of an even X in up to five axes, in closed form.
 *
 * There ~X X = s + Q, with a scalar s and a four-vector Q whose square q is a scalar. Its
 * eigenvalues are s + sqrt(q) and s - sqrt(q), and it has a principal root unless one of them is
 * zero or negative. With d = sqrt(s^2 - q), which is their geometric mean,
 *
 *     (s + Q)^(-1/2) = (s + d - Q) / (d sqrt(2 (s + d))).
 *
 * For a large boost, s + Q is what remains when huge terms cancel. A part of it that the rounding
 * of X explains is therefore left out, since dividing by it would spoil every coefficient. */
#include "spin/rotors/general/normalize.h"

#include "clifford/norms.h"
#include "clifford/rounding.h"

#include <math.h>

/* The formula is applied until ~X X is 1 within rounding. Once is enough unless s + Q is nearly
 * singular, and then the second pass starts close to a rotor. After this many passes the status is
 * CLIFFORD_PRECISION_LOST. */
enum { MAX_PASSES = 3 };

/* X counts as a large boost if its size is this many times the eigenvalues of s + Q. From here on,
 * rounding a unit rotor to four digits can change those by as much as they are. */
static const spin_wide large_boost = 0x1p13L;

/* In a large boost, sqrt|q| shows how far drift may have moved s too. If it exceeds this share of
 * s, hardly a digit of the scale is known, and the status is CLIFFORD_PRECISION_LOST. */
static const spin_wide swamping_share = 1 / 32.0L;

/* Drift gives Q coefficients of about sqrt|q|. If one is this many times larger, Q is instead a
 * modest four-vector seen from afar, as between two circles that are far from the origin, and X is
 * not refused. */
static const spin_wide distant_ratio = 4;

/* A negative s with a sqrt|q| below this share of it belongs to a versor that reverses time, and
 * has drifted by no more than four decimals explain. If q is negative a root still exists, but it
 * is a multiple of Q, so the drift would choose the result. */
static const spin_wide drift_share = 1e-3L;

/* ~X X. Each term of Q lacks one of five axes, so there are at most five. */
typedef struct norm_parts {
    spin_wide scalar, square; /* s and q */
    spin_wide size, rounding; /* as in spin_norms */
    spin_wide largest;        /* among the terms of Q without null axes */
    size_t count;
    clifford_blade blades[SPIN_CLOSED_FORM_AXES];
    spin_wide values[SPIN_CLOSED_FORM_AXES];
    bool is_one; /* within rounding */
} norm_parts;

spin_product_term spin_quotient_term(const clifford_algebra *algebra, clifford_blade blade,
                                     const clifford_multivector *a, const clifford_multivector *b) {
    spin_wide sum = 0, error = 0, magnitude = 0;
    for (size_t k = 0; k < a->count; k++) {
        const clifford_term term = a->terms[k];
        const clifford_blade other = term.blade ^ blade;
        const int sign = clifford_blade_sign(algebra, term.blade, other);
        const spin_wide left = (clifford_blade_grade(term.blade) & 2 ? -sign : sign) * term.value;
        const spin_wide right = clifford_multivector_coefficient(b, other);
        clifford_add_product(&sum, &error, left, right);
        magnitude += fabsl(left * right);
    }
    return (spin_product_term){sum + error, magnitude};
}

/* Finds ~X X, and leaves out what is only the rounding of a large boost. The terms without null
 * axes go or stay together, because q would change if only some of them went. */
static norm_parts find_norm(const clifford_algebra *algebra, const clifford_multivector *x) {
    const clifford_blade axes = clifford_axes_in_use(x);
    const spin_wide share = clifford_norm_rounding(clifford_non_null_axes(algebra, x));
    const spin_product_term scalar = spin_quotient_term(algebra, 0, x, x);
    norm_parts norm = {scalar.value, 0, scalar.magnitude, share * scalar.magnitude, .count = 0};
    const bool mild = norm.size <= SPIN_MILD_SIZE * fabsl(norm.scalar);
    bool non_null_is_rounding = true, null_is_rounding = true;
    for (clifford_blade blade = axes; blade; blade = (blade - 1) & axes) {
        if (clifford_blade_grade(blade) != 4)
            continue;
        const spin_product_term term = spin_quotient_term(algebra, blade, x, x);
        const bool null = blade & algebra->null;
        /* A term with null axes is rounded like the largest translation along them, even if its own
         * addends are far smaller, and no better than the smallest doubles. */
        const spin_wide reach =
            term.magnitude +
            sqrtl(norm.size) * (clifford_largest_like(algebra, x, blade) + DBL_MIN);
        const bool is_rounding = fabsl(term.value) <= (null ? share * reach : norm.rounding);
        *(null ? &null_is_rounding : &non_null_is_rounding) &= is_rounding;
        norm.blades[norm.count] = blade;
        norm.values[norm.count++] = null && is_rounding && !mild ? 0 : term.value;
    }
    const bool scalar_is_one = non_null_is_rounding && fabsl(norm.scalar - 1) <= norm.rounding;
    norm.is_one = scalar_is_one && null_is_rounding;
    if (scalar_is_one && !mild) {
        norm.scalar = 1;
        norm.rounding = 0;
    }
    spin_wide error = 0;
    for (size_t k = 0; k < norm.count; k++) {
        if (non_null_is_rounding && !mild && !(norm.blades[k] & algebra->null))
            norm.values[k] = 0;
        const int sign = clifford_blade_sign(algebra, norm.blades[k], norm.blades[k]);
        norm.largest = fmaxl(norm.largest, fabsl(sign * norm.values[k]));
        clifford_add_product(&norm.square, &error, sign * norm.values[k], norm.values[k]);
    }
    norm.square += error;
    return norm;
}

/* Says whether the eigenvalues are clear of zero and of the negative axis, by more than rounding.
 */
static clifford_status check_root(const norm_parts *norm) {
    const spin_wide s = norm->scalar, spread = sqrtl(fabsl(norm->square));
    const bool shows_drift =
        norm->size > large_boost * (fabsl(s) + spread) && norm->largest < distant_ratio * spread;
    if (shows_drift && spread > swamping_share * fabsl(s))
        return CLIFFORD_PRECISION_LOST;
    if (s < -norm->rounding && (shows_drift || spread <= -drift_share * s))
        return CLIFFORD_TIME_REVERSED;
    const bool real = norm->square >= 0 || spread <= norm->rounding;
    if (!real || s - spread > norm->rounding)
        return CLIFFORD_OK;
    return s + spread < -norm->rounding ? CLIFFORD_TIME_REVERSED : CLIFFORD_NOT_VERSOR;
}

/* Replaces X by X (s + Q)^(-1/2), summing each coefficient before it is rounded. */
static clifford_status divide(const clifford_algebra *algebra, clifford_multivector *x,
                              const norm_parts *norm) {
    const spin_wide s = norm->scalar, mean = sqrtl(s * s - norm->square);
    const spin_wide sum = s >= 0 ? s + mean : -norm->square / (mean - s);
    const spin_wide divisor = mean * sqrtl(2 * sum);
    const clifford_blade axes = clifford_axes_in_use(x);
    clifford_term terms[1U << SPIN_CLOSED_FORM_AXES];
    size_t count = 0;
    clifford_blade blade = 0;
    do {
        const spin_wide own = sum / divisor * clifford_multivector_coefficient(x, blade);
        spin_wide value = own;
        for (size_t k = 0; k < norm->count; k++) {
            const clifford_blade other = blade ^ norm->blades[k];
            value -= norm->values[k] / divisor *
                     clifford_blade_sign(algebra, other, norm->blades[k]) *
                     clifford_multivector_coefficient(x, other);
        }
        if (!isfinite((double)value))
            return CLIFFORD_OVERFLOW;
        /* A term that was all drift cancels down to its own rounding, which is dropped. */
        if (fabsl(value) > 2 * DBL_EPSILON * fminl(fabsl(own), 1))
            terms[count++] = (clifford_term){blade, (double)value};
        blade = (blade - axes) & axes;
    } while (blade);
    return clifford_from_terms(algebra, x, count, terms);
}

clifford_status spin_divide_by_root(const clifford_algebra *algebra, clifford_multivector *x) {
    norm_parts norm = find_norm(algebra, x);
    for (int pass = 0; pass < MAX_PASSES; pass++) {
        clifford_status status = check_root(&norm);
        if (status || (status = divide(algebra, x, &norm)))
            return pass && status != CLIFFORD_NO_MEMORY ? CLIFFORD_PRECISION_LOST : status;
        norm = find_norm(algebra, x);
        if (norm.is_one)
            return clifford_check_translations(algebra, x, x);
    }
    return CLIFFORD_PRECISION_LOST;
}
