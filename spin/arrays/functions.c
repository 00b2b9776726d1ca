/* The list of named functions. */
#include "spin/arrays/functions.h"

#include "clifford/norms.h"
#include "spin/spin.h"

#include <string.h>

typedef const clifford_algebra *algebra_in;
typedef const clifford_multivector *value_in;
typedef clifford_multivector *value_out;

clifford_status spin_divide(algebra_in algebra, value_out out, value_in a, value_in b) {
    if (clifford_is_scalar(b))
        return clifford_divide_terms(algebra, out, a, clifford_multivector_coefficient(b, 0));
    CLIFFORD_TRY(clifford_inverse(algebra, out, b));
    return clifford_product(algebra, out, a, out);
}

static clifford_status grade_part(algebra_in algebra, value_out out, value_in x, double grade) {
    const bool exists = grade >= 0 && grade <= CLIFFORD_MAX_BLADE_AXES;
    return exists ? clifford_grade_part(algebra, out, x, (unsigned)grade)
                  : clifford_set_scalar(out, 0);
}

static clifford_status scalar_product(algebra_in algebra, value_out out, value_in a, value_in b) {
    double value;
    CLIFFORD_TRY(clifford_scalar_product(algebra, &value, a, b));
    return clifford_set_scalar(out, value);
}

static const spin_function functions[] = {
    {"and", .binary = clifford_regressive_product},
    {"coefficient_norm", .measure = clifford_coefficient_norm},
    {"commutator", .binary = clifford_commutator},
    {"conjugate", .unary = clifford_conjugate},
    {"divide", .unary_with_number = clifford_divide_terms},
    {"down", .unary = clifford_conformal_down},
    {"dual", .unary = clifford_dual},
    {"exp", .unary = spin_multivector_exp},
    {"grade", .unary_with_number = grade_part},
    {"interpolate", .binary_with_number = spin_interpolate},
    {"inverse", .unary = clifford_inverse},
    {"involute", .unary = clifford_grade_involution},
    {"keep", .unary = clifford_copy},
    {"log", .unary = spin_multivector_log},
    {"lshift", .binary = clifford_left_contraction},
    {"mul", .binary = clifford_product},
    {"ni", .constant = clifford_conformal_infinity},
    {"no", .constant = clifford_conformal_origin},
    {"norm", .measure = clifford_norm},
    {"norm_squared", .measure = clifford_norm_squared},
    {"normalize", .unary = spin_multivector_normalize},
    {"or", .binary = clifford_inner_product},
    {"power", .unary_with_number = spin_multivector_power},
    {"prune", .unary_with_number = clifford_prune},
    {"reverse", .unary = clifford_reverse},
    {"rshift", .binary = clifford_right_contraction},
    {"sandwich", .binary = clifford_sandwich},
    {"scalar_product", .binary = scalar_product},
    {"trim", .unary = clifford_copy},
    {"undual", .unary = clifford_undual},
    {"up", .unary = clifford_conformal_up},
    {"xor", .binary = clifford_outer_product},
};

const spin_function *spin_find_function(const char *name) {
    for (size_t k = 0; k < sizeof functions / sizeof *functions; k++)
        if (*functions[k].name == *name && strcmp(functions[k].name, name) == 0)
            return &functions[k];
    return NULL;
}

clifford_status spin_call_function(const spin_function *function, algebra_in algebra, value_out out,
                                   value_in a, value_in b, double t) {
    if (function->constant)
        return function->constant(algebra, out);
    if (function->unary)
        return function->unary(algebra, out, a);
    if (function->binary)
        return function->binary(algebra, out, a, b);
    if (function->unary_with_number)
        return function->unary_with_number(algebra, out, a, t);
    if (function->binary_with_number)
        return function->binary_with_number(algebra, out, a, b, t);
    double number;
    CLIFFORD_TRY(function->measure(algebra, &number, a));
    return clifford_set_scalar(out, number);
}
