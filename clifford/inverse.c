/* The inverse of any multivector, and the sandwich product that is built on it.
 *
 * Most multivectors in use have a "partner" y for which xy is a scalar, and their inverse is y over
 * that scalar. For any other, the non-null part is inverted as a matrix, and the terms with null
 * axes then add a finite series. */
#include "clifford/matrix_inverse.h"
#include "clifford/norms.h"
#include "clifford/rounding.h"
#include "clifford/small.h"
#include "clifford/unit_norm.h"

#include <float.h>
#include <math.h>

/* An inverse is refused if the norm is within this share of the sum of the squared coefficients:
 * a change in their last bits could then make x a zero divisor. This is a test of x as it stands,
 * and so is narrower than the doubt in unit_norm.h, which allows for the way x was computed. */
static const double LAST_BIT_OF_NORM = 2 * DBL_EPSILON;

/* What the steps of one inversion share. They work on an x that has been scaled by a power of two,
 * so that its squares neither overflow nor underflow. */
typedef struct inversion {
    const clifford_algebra *algebra;
    double unit;   /* what the scaling has made of a norm of 1 */
    bool is_rotor; /* if so, a norm that may be either 0 or 1 is taken to be 1 */
} inversion;

/* Divides a partner by its scalar product with x, the norm. For a large boost that sum cancels, so
 * a norm that is +1 or -1 within rounding is taken to be exactly that. But if 1 itself lies in the
 * last bits of the squares, rounding has decided the sign too, and x counts as a zero divisor. */
static clifford_status divide_by_norm(inversion task, clifford_multivector *partner,
                                      const clifford_multivector *x) {
    const double length = clifford_length(x, task.algebra->null);
    double norm = (double)clifford_scalar_part(task.algebra, x, partner);
    const clifford_versor_norm found = {norm, length * length, task.unit};
    const clifford_norm_verdict may_be = clifford_judge_norm(
        &found, clifford_norm_doubt(&found, clifford_non_null_axes(task.algebra, x), 0));
    const double least = LAST_BIT_OF_NORM * (double)found.squares;
    if (task.is_rotor && task.unit > 0 && may_be.plus_one)
        norm = task.unit;
    else if (fabs(norm) <= least || (may_be.zero && task.unit <= least))
        return CLIFFORD_ZERO_DIVISOR;
    else if (may_be.plus_one || may_be.minus_one)
        norm = copysign(task.unit, norm);
    return clifford_divide_terms(task.algebra, partner, partner, norm);
}

/* Tries two partners, and sets *found if one serves. The reverse is the partner of a blade or a
 * versor. For a scalar plus a blade, the partner is that scalar minus the blade. */
static clifford_status invert_by_partner(inversion task, clifford_multivector *out,
                                         const clifford_multivector *x, bool *found) {
    CLIFFORD_TRY(clifford_reverse(task.algebra, out, x));
    CLIFFORD_TRY(clifford_product_is_scalar(task.algebra, found, x, out));
    if (!*found && !x->terms[0].blade) {
        task.is_rotor = false;
        for (size_t k = 1; k < x->count; k++)
            out->terms[k].value = -x->terms[k].value;
        CLIFFORD_TRY(clifford_product_is_scalar(task.algebra, found, x, out));
    }
    return *found ? divide_by_norm(task, out, x) : CLIFFORD_OK;
}

/* On entry y is the inverse of the non-null part of x, and on return that of x. With u = y
 * (non_null - x), the inverse is (1 + u)(1 + u^2)(1 + u^4)... y. The product ends because every
 * term of u has a null axis, so that some power of u is zero. */
static clifford_status add_null_part(const clifford_algebra *algebra, clifford_multivector *y,
                                     const clifford_multivector *non_null,
                                     const clifford_multivector *x) {
    CLIFFORD_TEMPORARY clifford_multivector power = {0}, step = {0};
    CLIFFORD_TRY(clifford_subtract(algebra, &power, non_null, x));
    CLIFFORD_TRY(clifford_product(algebra, &power, y, &power));
    while (power.count) {
        CLIFFORD_TRY(clifford_product(algebra, &step, &power, y));
        CLIFFORD_TRY(clifford_add(algebra, y, y, &step));
        CLIFFORD_TRY(clifford_product(algebra, &power, &power, &power));
    }
    return CLIFFORD_OK;
}

static clifford_status invert_scaled(inversion task, clifford_multivector *out,
                                     const clifford_multivector *x) {
    bool found = false;
    clifford_status status = invert_by_partner(task, out, x, &found);
    if (status || found)
        return status;
    CLIFFORD_TEMPORARY clifford_multivector non_null = {0};
    status = clifford_non_null_part(task.algebra, &non_null, x);
    if (!status && non_null.count == x->count)
        status = clifford_matrix_inverse(task.algebra, out, x);
    else if (!status && !(status = invert_scaled(task, out, &non_null)))
        status = add_null_part(task.algebra, out, &non_null, x);
    clifford_drop_impossible_grades(out, x);
    return status;
}

/* Sets scaled to x / 2^exponent, which is near unit size, and inverse to the inverse of that. */
static clifford_status scale_and_invert(const clifford_algebra *algebra,
                                        clifford_multivector *scaled, clifford_multivector *inverse,
                                        int *exponent, const clifford_multivector *x,
                                        bool is_rotor) {
    if (clifford_length(x, algebra->null) == 0)
        return CLIFFORD_ZERO_DIVISOR;
    *exponent = clifford_exponent(x, algebra->null);
    const clifford_status status = clifford_shift(algebra, scaled, x, -*exponent);
    const inversion task = {algebra, ldexp(1, -2 * *exponent), is_rotor};
    return status ? status : invert_scaled(task, inverse, scaled);
}

clifford_status clifford_inverse(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *x) {
    CLIFFORD_TEMPORARY clifford_multivector scaled = {0}, inverse = {0};
    int exponent;
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    CLIFFORD_TRY(scale_and_invert(algebra, &scaled, &inverse, &exponent, x, false));
    return clifford_shift(algebra, out, &inverse, -exponent);
}

/* In the grades that the middle factor lacks, clears the terms of a sandwich that are only
 * rounding. If rounding could account for the whole sandwich, it is refused. */
static clifford_status clear_rounding(const clifford_algebra *algebra,
                                      clifford_multivector *sandwich,
                                      const clifford_multivector *const factors[3]) {
    bool present[CLIFFORD_MAX_BLADE_AXES + 1] = {0};
    for (size_t k = 0; k < factors[1]->count; k++)
        present[clifford_blade_grade(factors[1]->terms[k].blade)] = true;
    clifford_sizes rounding;
    clifford_product_rounding(algebra, &rounding, 3, factors);
    if (clifford_length(sandwich, algebra->null) < rounding.by_null_axes[0])
        return CLIFFORD_PRECISION_LOST;
    for (size_t k = 0; k < sandwich->count; k++) {
        clifford_term *term = sandwich->terms + k;
        const unsigned null_axes = clifford_blade_grade(term->blade & algebra->null);
        if (!present[clifford_blade_grade(term->blade)] &&
            fabs(term->value) <= rounding.by_null_axes[null_axes])
            term->value = 0;
    }
    return CLIFFORD_OK;
}

clifford_status clifford_sandwich(const clifford_algebra *algebra, clifford_multivector *out,
                                  const clifford_multivector *versor,
                                  const clifford_multivector *x) {
    clifford_status status = clifford_check_operands(algebra, out, versor, x);
    if (status || clifford_small_sandwich(algebra, out, versor, x, &status))
        return status;
    const unsigned classes = clifford_grade_classes(versor);
    const bool odd = classes & ~CLIFFORD_EVEN_CLASSES;
    if (odd && classes & CLIFFORD_EVEN_CLASSES)
        return CLIFFORD_NOT_VERSOR;
    CLIFFORD_TEMPORARY clifford_multivector scaled = {0}, inverse = {0}, result = {0};
    const clifford_multivector *const factors[] = {&scaled, x, &inverse};
    int exponent;
    CLIFFORD_TRY(scale_and_invert(algebra, &scaled, &inverse, &exponent, versor, !odd));
    CLIFFORD_TRY((odd ? clifford_grade_involution : clifford_copy)(algebra, &result, x));
    CLIFFORD_TRY(clifford_product(algebra, &result, &scaled, &result));
    CLIFFORD_TRY(clifford_product(algebra, &result, &result, &inverse));
    CLIFFORD_TRY(clear_rounding(algebra, &result, factors));
    return clifford_copy(algebra, out, &result);
}
