/* A versor in O(n^2) numbers, from which any coefficient follows by one Pfaffian.
 *
 * Every versor is  scale e_S exp^(sum A_ij e_i e_j),  where exp^ is the exponential of the outer
 * product, whose coefficient at a blade C is the Pfaffian of A on C. The pivot blade S is one with
 * a large coefficient, so A stays modest at half-turns and under boosts alike.
 *
 * The product of two such forms is an antisymmetric matrix in which some variables are hidden:
 * they take part in every Pfaffian. Eliminating them gives the same form again, sign included. */
#ifndef SPINLIFT_SPIN_PFAFFIAN_PFAFFIAN_FORM_H
#define SPINLIFT_SPIN_PFAFFIAN_PFAFFIAN_FORM_H

#include "spin/factors/factors.h"

#include <math.h>

/* mantissa 2^exponent, for products that leave the range of a double. */
typedef struct spin_scaled {
    double mantissa;
    int64_t exponent;
} spin_scaled;

static inline void spin_scaled_times(spin_scaled *x, double factor) {
    const double product = x->mantissa * factor;
    if (fabs(product) > 0x1p-500 && fabs(product) < 0x1p500) {
        x->mantissa = product;
        return;
    }
    int own, other;
    x->mantissa = frexp(x->mantissa, &own) * frexp(factor, &other);
    x->exponent += own + other;
}

/* The nearest double, which may be zero or infinite. */
static inline double spin_scaled_value(spin_scaled x) {
    return ldexp(x.mantissa, (int)fmax(-4096, fmin(4096, (double)x.exponent)));
}

/* A stretch of an axis: of the factors that touch the axis, those from first to last. Until the
 * stretches of an axis are joined, each counts as an axis of its own. A null axis has only one,
 * since its products are outer products, which need no order. */
typedef struct spin_wire {
    uint32_t first, last;
    uint16_t axis; /* counted from 1 */
    int8_t square;
    bool in_pivot; /* never on a null axis */
} spin_wire;

/* Starts as {0} and ends with spin_gaussian_clear. */
typedef struct spin_gaussian {
    spin_scaled scale;
    size_t count;
    double *pairs;    /* A: count rows, of which only the part right of the diagonal is used */
    spin_wire *wires; /* by axis, then by first; part of the allocation of pairs */
} spin_gaussian;

/* Room that one elimination after another reuses. Starts as {0}; free its block with free. */
typedef struct spin_elimination {
    size_t capacity, size, hidden;
    void *block;
    double *pairs; /* as in a form, with size rows: the hidden variables, then the wires */
    size_t *spare; /* 2 size, for the caller */
} spin_elimination;

/* Makes a form of count wires and a scale of 1, and leaves the rest for the caller to fill. */
clifford_status spin_gaussian_new(spin_gaussian *out, size_t count);
void spin_gaussian_clear(spin_gaussian *form);

/* Makes room for up to that many variables. */
clifford_status spin_elimination_reserve(spin_elimination *work, size_t most);

/* Starts a matrix of zeros. */
void spin_elimination_start(spin_elimination *work, size_t hidden, size_t wires);

/* Eliminates the hidden variables: updates the form's scale and pivot, and writes its pairs. If
 * the whole is zero, so is the scale. Returns the least magnitude of a pivot, at most 1. */
double spin_eliminate(spin_elimination *work, spin_gaussian *form);

/* The product ab, with the stretches that meet joined. Boosts that cancel down to their rounding
 * are CLIFFORD_PRECISION_LOST. */
clifford_status spin_gaussian_join(spin_elimination *work, spin_gaussian *out,
                                   const spin_gaussian *a, const spin_gaussian *b);

/* The form of a whole list, with one wire for each axis that the list touches. */
clifford_status spin_gaussian_from_factors(const clifford_algebra *algebra, spin_elimination *work,
                                           spin_gaussian *out, const spin_factors *factors);

/* The same up to sign, for a definite metric, in a tenth of the time for a long list. Leaves out
 * at {0} where that would be less accurate. */
clifford_status spin_gaussian_by_cayley(const clifford_algebra *algebra, spin_gaussian *out,
                                        const spin_factors *factors);

/* Makes out's scale the coefficient of a blade. With keep_null, the blade has no null axis, and
 * out is the form over the null axes that multiplies it. */
clifford_status spin_gaussian_restrict(spin_elimination *work, spin_gaussian *out,
                                       const spin_gaussian *form, spin_blade blade, bool keep_null);

#endif
