/* The Pfaffian form of a versor: O(n^2) numbers, from which any of its 2^n coefficients follows by
 * one Pfaffian. It serves versors that are too large to expand. Every versor can be written as
 *
 *     scale e_S exp^(sum over i < j of A_ij e_i e_j),
 *
 * where A is antisymmetric and exp^ is the exponential of the outer product. The coefficient of
 * exp^ at a blade C is the Pfaffian of the rows and columns of A that belong to the axes of C. The
 * pivot blade e_S is a blade at which the versor has a large coefficient. Taking it out keeps the
 * entries of A modest at half-turns, where the scalar part is zero, and under boosts.
 *
 * Each row of an antisymmetric matrix is called a variable here. The product of two forms is a
 * larger antisymmetric matrix in which some variables are hidden: they stand for no axis of the
 * result, and take part in every Pfaffian. Eliminating them gives a form again, with its sign.
 *
 * spin_cayley_form, in spin/rotors/general/cayley/, writes a versor in the same way, for another
 * job. Exponentials and logarithms need extra digits, so that form is in long double, and holds
 * only even versors of up to 64 axes. This one has to reach 4,096 axes, which takes doubles and
 * BLAS. It also holds odd versors, and parts of a list of factors (see spin_wire). */
#ifndef SPINLIFT_SPIN_PFAFFIAN_PFAFFIAN_FORM_H
#define SPINLIFT_SPIN_PFAFFIAN_PFAFFIAN_FORM_H

#include "spin/factors/factors.h"

#include <math.h>

/* The number mantissa * 2^exponent. A product of thousands of pivots can leave the range of a
 * double. */
typedef struct spin_scaled {
    double mantissa;
    int64_t exponent;
} spin_scaled;

/* Multiplies x by a factor. The mantissa is brought back near 1 only once it leaves 2^-500 to
 * 2^500, about half the range of a double, so that most calls are one multiplication. */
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

/* The nearest double, which may be zero or infinite. The exponent is clamped so that it fits an
 * int; 2^4096 overflows, and 2^-4096 underflows, whatever the mantissa. */
static inline double spin_scaled_value(spin_scaled x) {
    return ldexp(x.mantissa, (int)fmax(-4096, fmin(4096, (double)x.exponent)));
}

/* The natural logarithm of the magnitude, which is -infinity for zero. */
static inline double spin_scaled_logarithm(spin_scaled x) {
    return log(fabs(x.mantissa)) + (double)x.exponent * M_LN2;
}

/* A wire is the piece of an axis that runs through consecutive factors. Number the factors of a
 * list that touch the axis from 0: the wire runs from number first to number last. A form of only
 * some of the factors may have several wires on one axis, and until they are joined each counts as
 * an axis of its own. A null axis has only one wire, because along it the geometric product is the
 * outer product, for which the order of the factors does not matter. */
typedef struct spin_wire {
    uint32_t first, last;
    uint16_t axis; /* counted from 1 */
    int8_t square; /* of the axis: 1, -1 or 0 */
    bool in_pivot; /* whether the pivot blade has this wire; never on a null axis */
} spin_wire;

typedef struct spin_pfaffian_form {
    spin_scaled scale;
    size_t count;     /* of wires */
    double *pairs;    /* A: count rows, of which only the part right of the diagonal is used */
    spin_wire *wires; /* sorted by axis, then by first; in the allocation of pairs */
} spin_pfaffian_form;

/* The matrix of an elimination, in memory that one elimination after another reuses. */
typedef struct spin_elimination {
    size_t capacity, size, hidden;
    void *block;
    double *pairs;      /* as in a form, with size rows: the hidden variables, then the wires */
    size_t *spare;      /* room for 2 * size indices, which the caller may use */
    double least_pivot; /* of the last elimination, or 1; a small one shows cancellation */
} spin_elimination;

/* Both start as {0}. A local one that has its mark is cleared as it goes out of scope. */
#define SPIN_TEMPORARY_FORM __attribute__((cleanup(spin_pfaffian_form_clear)))
#define SPIN_TEMPORARY_WORK __attribute__((cleanup(spin_elimination_clear)))
void spin_pfaffian_form_clear(spin_pfaffian_form *form);
void spin_elimination_clear(spin_elimination *work);

/* Makes a form of count wires and a scale of 1, and leaves the rest for the caller to fill. */
clifford_status spin_pfaffian_form_new(spin_pfaffian_form *out, size_t count);

/* The same with one wire for each axis of the algebra, and an empty pivot blade. */
clifford_status spin_pfaffian_form_on_axes(const clifford_algebra *algebra,
                                           spin_pfaffian_form *out);

/* Makes room for a matrix of up to most variables. Any earlier matrix may be lost. */
clifford_status spin_elimination_reserve(spin_elimination *work, size_t most);

/* Starts a matrix of zeros, with the given numbers of hidden variables and of wires. */
void spin_elimination_start(spin_elimination *work, size_t hidden, size_t wires);

/* Eliminates the hidden variables. This updates the form's scale and pivot blade, and writes its
 * matrix A. If every coefficient is zero, the scale becomes zero. It fails only if it is
 * interrupted. */
clifford_status spin_eliminate(spin_elimination *work, spin_pfaffian_form *form);

/* The product ab. Where one wire ends just before another on the same axis begins, the two become
 * one. If boosts undo each other until little but rounding is left, the status is
 * CLIFFORD_PRECISION_LOST. */
clifford_status spin_pfaffian_form_join(spin_elimination *work, spin_pfaffian_form *out,
                                        const spin_pfaffian_form *a, const spin_pfaffian_form *b);

/* The form of a whole list, with one wire for each axis that the list touches. */
clifford_status spin_pfaffian_form_from_factors(const clifford_algebra *algebra,
                                                spin_elimination *work, spin_pfaffian_form *out,
                                                const spin_factors *factors);

/* The same form up to its sign, found from the list's matrix. The metric must be definite. For a
 * long list this takes about a tenth of the time. Where it would be less accurate, it succeeds but
 * leaves out at {0}, and the caller uses the function above instead. */
clifford_status spin_pfaffian_form_from_matrix(const clifford_algebra *algebra,
                                               spin_pfaffian_form *out,
                                               const spin_factors *factors);

/* Finds the coefficient of a blade, and gives it as out's scale. With keep_null, the blade must
 * have no null axis. The versor's terms in that blade and any null axes are then the blade times a
 * form over the null axes alone, and out is that form. */
clifford_status spin_pfaffian_form_restrict(spin_elimination *work, spin_pfaffian_form *out,
                                            const spin_pfaffian_form *form, spin_blade blade,
                                            bool keep_null);

#endif
