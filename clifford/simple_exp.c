/* The closed-form exponential of an element whose square is a scalar. */
#include "clifford/simple_exp.h"

#include "clifford/rounding.h"

#include <float.h>
#include <math.h>

/* The most that rounding may move an angle, in radians. This leaves half the digits of a double in
 * its sine and cosine. An angle that is less certain is refused. */
static const long double LARGEST_ANGLE_ERROR = 1e-8;

/* From this value of sqrt(x^2) on, cosh and sinh are written with e^-2a, which cannot overflow.
 * Below it, 1 - e^-2a would cancel. */
static const long double SMALLEST_GROWTH = 1;

void clifford_square_add(clifford_square *square, int sign, long double coefficient) {
    if (!sign || coefficient == 0)
        return;
    const long double product = coefficient * coefficient;
    clifford_add_product(&square->sum, &square->error, sign * coefficient, coefficient);
    square->others += fminl(square->largest, product);
    square->largest = fmaxl(square->largest, product);
}

/* The angle of a single term is its coefficient, which is exact however large it is. The other
 * terms move the angle by less than others/angle, and rounding cannot cost more than that. */
static long double angle_error(const clifford_square *square, long double angle) {
    return fminl(angle * LDBL_EPSILON, square->others / angle);
}

clifford_status clifford_find_closed_form(clifford_closed_form *form, const clifford_square *square,
                                          bool growth_apart) {
    const long double value = square->sum + square->error, angle = sqrtl(fabsl(value));
    if (value == 0) {
        *form = (clifford_closed_form){1, 1, 0};
    } else if (value < 0) {
        *form = (clifford_closed_form){cosl(angle), sinl(angle) / angle, 0};
        if (angle_error(square, angle) > LARGEST_ANGLE_ERROR)
            return CLIFFORD_PRECISION_LOST;
    } else if (growth_apart && angle >= SMALLEST_GROWTH) {
        const long double decay = expl(-2 * angle);
        *form = (clifford_closed_form){(1 + decay) / 2, (1 - decay) / (2 * angle), angle};
    } else {
        *form = (clifford_closed_form){coshl(angle), sinhl(angle) / angle, 0};
    }
    return isfinite(form->scalar) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

clifford_status clifford_simple_exp(const clifford_algebra *algebra, clifford_multivector *out,
                                    long double *growth, const clifford_multivector *x) {
    clifford_square square = {0};
    for (size_t k = 0; k < x->count; k++) {
        const clifford_term term = x->terms[k];
        clifford_square_add(&square, clifford_blade_sign(algebra, term.blade, term.blade),
                            term.value);
    }
    clifford_closed_form form;
    CLIFFORD_TRY(clifford_find_closed_form(&form, &square, growth != NULL));
    if (growth)
        *growth += form.growth;
    return clifford_scalar_plus_multiple(out, (double)form.scalar, form.ratio, x);
}
