/* The inverse, and the sandwich product that is built on it. */
#include "clifford/matrix_inverse.h"
#include "clifford/norms.h"
#include "clifford/pairs.h"
#include "clifford/rounding.h"
#include "clifford/unit_norm.h"

#include <float.h>
#include <math.h>

/* An inverse is refused if the norm is within this share of the sum of the squared coefficients:
 * a change in their last bits could then make x a zero divisor. This is a test of x as it stands,
 * and so is narrower than the doubt in unit_norm.h, which allows for the way x was computed. */
static const double LAST_BIT_OF_NORM = 2 * DBL_EPSILON;

/* x has been scaled so that its squares are in range. */
typedef struct inversion {
    const clifford_algebra *algebra;
    double unit;   /* what a norm of 1 has become */
    bool is_rotor; /* the caller says so, which decides where 0 and 1 cannot be told apart */
} inversion;

/* Bit g is set if x has a term whose grade is g modulo 4. */
static unsigned grade_classes(const clifford_multivector *x) {
    unsigned classes = 0;
    for (size_t k = 0; k < x->count; k++)
        classes |= 1U << clifford_blade_grade(x->terms[k].blade) % 4;
    return classes;
}

enum { EVEN_CLASSES = 1 << 0 | 1 << 2, ODD_CLASSES = 1 << 1 | 1 << 3 };

/* Divides a partner by its scalar product with x. That cancels for a large boost, where dividing by
 * what is left of a norm of 1 would only add error. */
static clifford_status divide_by_norm(inversion task, clifford_multivector *partner,
                                      const clifford_multivector *x) {
    const double length = clifford_length(x, task.algebra->null);
    double norm = (double)clifford_scalar_part(task.algebra, x, partner);
    const clifford_versor_norm found = {norm, length * length, task.unit};
    const clifford_norm_verdict may_be = clifford_judge_norm(
        &found, clifford_norm_doubt(&found, clifford_non_null_axes(task.algebra, x), 0));
    if (task.is_rotor && task.unit > 0 && may_be.plus_one)
        norm = task.unit;
    else if (fabs(norm) <= LAST_BIT_OF_NORM * found.squares)
        return CLIFFORD_ZERO_DIVISOR;
    else if (may_be.plus_one || may_be.minus_one)
        norm = copysign(task.unit, norm);
    for (size_t k = 0; k < partner->count; k++)
        partner->terms[k].value /= norm;
    return clifford_copy(task.algebra, partner, partner); /* checks the range of the quotients */
}

/* Tries the reverse, which serves blades and versors, and then x with all but its scalar negated,
 * which serves a scalar plus a blade. */
static clifford_status invert_by_partner(inversion task, clifford_multivector *out,
                                         const clifford_multivector *x, bool *found) {
    clifford_status status = clifford_reverse(task.algebra, out, x);
    if (status || (status = clifford_product_is_scalar(task.algebra, found, x, out)))
        return status;
    if (!*found && !x->terms[0].blade) {
        task.is_rotor = false;
        for (size_t k = 1; k < x->count; k++)
            out->terms[k].value = -x->terms[k].value;
        status = clifford_product_is_scalar(task.algebra, found, x, out);
    }
    return status || !*found ? status : divide_by_norm(task, out, x);
}

/* If an involution keeps or negates x, it does the same to the inverse. So an x within two classes
 * of grades has an inverse within them too, and all else in it is rounding. */
static clifford_status drop_impossible_grades(const clifford_algebra *algebra,
                                              clifford_multivector *inverse,
                                              const clifford_multivector *x) {
    const unsigned classes = grade_classes(x);
    if (clifford_blade_grade(classes) > 2)
        return CLIFFORD_OK;
    for (size_t k = 0; k < inverse->count; k++)
        if (!(classes >> clifford_blade_grade(inverse->terms[k].blade) % 4 & 1))
            inverse->terms[k].value = 0;
    return clifford_copy(algebra, inverse, inverse);
}

/* Turns the inverse y of the body into that of x. With u = y (body - x), which is nilpotent, that
 * is (1 + u)(1 + u^2)(1 + u^4)... y. */
static clifford_status add_null_part(const clifford_algebra *algebra, clifford_multivector *y,
                                     const clifford_multivector *body,
                                     const clifford_multivector *x) {
    clifford_multivector power = {0}, step = {0};
    clifford_status status = clifford_subtract(algebra, &power, body, x);
    if (!status)
        status = clifford_product(algebra, &power, y, &power);
    while (!status && power.count) {
        if (!(status = clifford_product(algebra, &step, &power, y)) &&
            !(status = clifford_add(algebra, y, y, &step)))
            status = clifford_product(algebra, &power, &power, &power);
    }
    clifford_multivector_clear(&power);
    clifford_multivector_clear(&step);
    return status;
}

static clifford_status invert_scaled(inversion task, clifford_multivector *out,
                                     const clifford_multivector *x) {
    bool found = false;
    clifford_status status = invert_by_partner(task, out, x, &found);
    if (status || found)
        return status;
    clifford_multivector body = {0};
    status = clifford_body(task.algebra, &body, x);
    if (!status && body.count == x->count)
        status = clifford_matrix_inverse(task.algebra, out, x);
    else if (!status && !(status = invert_scaled(task, out, &body)))
        status = add_null_part(task.algebra, out, &body, x);
    clifford_multivector_clear(&body);
    return status ? status : drop_impossible_grades(task.algebra, out, x);
}

/* Gives x over a power of two, its inverse, and the exponent. */
static clifford_status scale_and_invert(const clifford_algebra *algebra,
                                        clifford_multivector *scaled, clifford_multivector *inverse,
                                        int *exponent, const clifford_multivector *x,
                                        bool is_rotor) {
    if (clifford_length(x, algebra->null) == 0)
        return CLIFFORD_ZERO_DIVISOR;
    *exponent = clifford_exponent(x, algebra->null);
    const clifford_status status = clifford_shift(scaled, x, -*exponent);
    const inversion task = {algebra, ldexp(1, -2 * *exponent), is_rotor};
    return status ? status : invert_scaled(task, inverse, scaled);
}

clifford_status clifford_inverse(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *x) {
    clifford_multivector scaled = {0}, inverse = {0};
    int exponent = 0;
    clifford_status status = clifford_check_operand(algebra, out, x);
    if (!status && !(status = scale_and_invert(algebra, &scaled, &inverse, &exponent, x, false)))
        status = clifford_shift(out, &inverse, -exponent);
    clifford_multivector_clear(&scaled);
    clifford_multivector_clear(&inverse);
    return status;
}

/* Clears the rounding from those grades of a sandwich that its middle factor lacks, and refuses a
 * sandwich that is all rounding. */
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
    if (status)
        return status;
    const unsigned classes = grade_classes(versor);
    const bool odd = classes & ODD_CLASSES;
    if (odd && classes & EVEN_CLASSES)
        return CLIFFORD_NOT_VERSOR;
    clifford_multivector scaled = {0}, inverse = {0}, result = {0};
    const clifford_multivector *const factors[] = {&scaled, x, &inverse};
    int exponent;
    if (!(status = scale_and_invert(algebra, &scaled, &inverse, &exponent, versor, !odd)) &&
        !(status = (odd ? clifford_grade_involution : clifford_copy)(algebra, &result, x)) &&
        !(status = clifford_product(algebra, &result, &scaled, &result)) &&
        !(status = clifford_product(algebra, &result, &result, &inverse)) &&
        !(status = clear_rounding(algebra, &result, factors)))
        status = clifford_copy(algebra, out, &result);
    clifford_multivector_clear(&scaled);
    clifford_multivector_clear(&inverse);
    clifford_multivector_clear(&result);
    return status;
}
