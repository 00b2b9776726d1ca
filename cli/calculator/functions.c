/* The table of the calculator's functions. The library does the mathematics; the code here checks
 * arguments and puts refusals into words. */
#include "calculator/functions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool cli_is_scalar(const clifford_multivector *x) {
    const size_t count = clifford_multivector_count(x);
    return !count || !clifford_multivector_terms(x)[count - 1].blade;
}

/* An infinite value can only be the result of a computation, and so is an overflow. */
static clifford_status set_scalar(const clifford_algebra *algebra, clifford_multivector *out,
                                  double value) {
    return isinf(value) ? CLIFFORD_OVERFLOW
                        : clifford_from_terms(algebra, out, 1, &(clifford_term){0, value});
}

static bool is_whole(double number, double low, double high) {
    return number >= low && number <= high && number == floor(number);
}

static clifford_status call_grade(cli_call *call) {
    if (!is_whole(call->number, 0, INFINITY)) {
        call->cause = "a grade is a whole number, 0 or more";
        return CLIFFORD_BAD_ARGUMENT;
    }
    const unsigned grade = (unsigned)fmin(call->number, CLIFFORD_MAX_BLADE_AXES + 1);
    return clifford_grade_part(call->algebra, call->arguments[0], call->arguments[0], grade);
}

static clifford_status call_prune(cli_call *call) {
    return clifford_prune(call->algebra, call->arguments[0], call->arguments[0], call->number);
}

static clifford_status call_interpolate(cli_call *call) {
    return spin_interpolate(call->algebra, call->arguments[0], call->arguments[0],
                            call->arguments[1], call->number);
}

static clifford_status call_split(cli_call *call) {
    clifford_multivector *parts[CLIFFORD_MAX_BLADE_AXES / 2] = {0}, *x = call->arguments[0];
    const size_t room = clifford_algebra_axes(call->algebra) / 2;
    if (!is_whole(call->number, 1, (double)room)) {
        call->cause = "the parts count from 1 to half the number of axes";
        return CLIFFORD_BAD_ARGUMENT;
    }
    clifford_status status = CLIFFORD_OK;
    size_t count;
    for (size_t k = 0; k < room && !status; k++)
        status = clifford_multivector_new(&parts[k]);
    if (!status && !(status = spin_split(call->algebra, parts, &count, x)))
        status = clifford_copy(call->algebra, x, parts[(size_t)call->number - 1]);
    for (size_t k = 0; k < room; k++)
        clifford_multivector_free(parts[k]);
    return status;
}

static clifford_status norm(const clifford_algebra *algebra, clifford_multivector *out,
                            const clifford_multivector *x) {
    double value;
    const clifford_status status = clifford_norm(algebra, &value, x);
    return status ? status : set_scalar(algebra, out, value);
}

static clifford_status scalar_product(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *a,
                                      const clifford_multivector *b) {
    double value;
    const clifford_status status = clifford_scalar_product(algebra, &value, a, b);
    return status ? status : set_scalar(algebra, out, value);
}

static clifford_status call_normalize(cli_call *call) {
    clifford_multivector *x = call->arguments[0];
    const clifford_status status = spin_multivector_normalize(call->algebra, x, x);
    if (status == CLIFFORD_ZERO_DIVISOR)
        call->cause = "the norm is zero";
    else if (status == CLIFFORD_NOT_VERSOR || status == CLIFFORD_TIME_REVERSED)
        call->cause = "found no unit rotor for this value; x/norm(x) would only scale it";
    return status;
}

/* Whether the library failed to confirm the logarithm of x although x is a multiple of a rotor. */
static bool is_unconfirmed_rotor(const cli_call *call) {
    return !spin_normalize(call->algebra, call->spare, call->arguments[0]) &&
           spin_log(call->algebra, call->spare, call->spare) == CLIFFORD_NO_CONVERGENCE;
}

/* Says why the first argument has no logarithm, where the status alone does not. */
static void explain_log(cli_call *call, clifford_status status) {
    if (status == CLIFFORD_NO_LOGARITHM)
        call->cause = clifford_multivector_count(call->arguments[0])
                          ? "no real logarithm: no bivector has this rotor as its exponential"
                          : "zero has no logarithm";
    else if (status == CLIFFORD_NO_CONVERGENCE && !is_unconfirmed_rotor(call))
        call->cause = "found no real logarithm: the value is not a rotor, and has an eigenvalue on "
                      "or near the negative axis or zero";
}

static clifford_status call_log(cli_call *call) {
    clifford_multivector *x = call->arguments[0];
    const clifford_status status = spin_multivector_log(call->algebra, x, x);
    explain_log(call, status);
    return status;
}

static clifford_status call_pow(cli_call *call) {
    clifford_multivector *x = call->arguments[0];
    const clifford_status status = spin_multivector_power(call->algebra, x, x, call->number);
    /* A power can also fail in its exponential, so the logarithm is tried alone before it is
     * blamed. */
    if (status == CLIFFORD_NO_LOGARITHM ||
        (status == CLIFFORD_NO_CONVERGENCE && spin_multivector_log(call->algebra, call->spare, x)))
        explain_log(call, status);
    return status;
}

static clifford_status call_sqrt(cli_call *call) {
    call->number = 0.5;
    return call_pow(call);
}

static clifford_status call_pi(cli_call *call) {
    return set_scalar(call->algebra, call->arguments[0], M_PI);
}

static clifford_status call_pseudoscalar(cli_call *call) {
    const clifford_term all = {UINT64_MAX >> (64 - clifford_algebra_axes(call->algebra)), 1};
    return clifford_from_terms(call->algebra, call->arguments[0], 1, &all);
}

/* ---- The conformal model ---- */

static clifford_status explain_conformal(cli_call *call, clifford_status status) {
    if (status == CLIFFORD_WRONG_SIGNATURE)
        call->cause =
            "the conformal model needs the last two axes to square to +1 and -1, as in -s 4,1";
    else if (status == CLIFFORD_WRONG_GRADE)
        call->cause = "the argument is not a vector; grade(x, 1) keeps the part that is";
    else if (status == CLIFFORD_NO_SUCH_AXIS)
        call->cause = "the vector must lie in space, with no term in the last two axes";
    else if (status == CLIFFORD_ZERO_DIVISOR || status == CLIFFORD_PRECISION_LOST)
        call->cause = "this is a plane or infinity, or a point too far away to be told from them";
    return status;
}

static clifford_status call_origin(cli_call *call) {
    return explain_conformal(call, clifford_conformal_origin(call->algebra, call->arguments[0]));
}

static clifford_status call_infinity(cli_call *call) {
    return explain_conformal(call, clifford_conformal_infinity(call->algebra, call->arguments[0]));
}

static clifford_status call_up(cli_call *call) {
    clifford_multivector *x = call->arguments[0];
    return explain_conformal(call, clifford_conformal_up(call->algebra, x, x));
}

static clifford_status call_down(cli_call *call) {
    clifford_multivector *x = call->arguments[0];
    return explain_conformal(call, clifford_conformal_down(call->algebra, x, x));
}

/* ---- Products ---- */

/* In a frame, a product is summed from the Gram matrix, so that its exact zeros stay exact. */
static clifford_status multiply(cli_call *call, spin_frame_product_kind kind) {
    static cli_binary *const on_the_axes[] = {[SPIN_GEOMETRIC_PRODUCT] = clifford_product,
                                              [SPIN_LEFT_CONTRACTION] = clifford_left_contraction,
                                              [SPIN_RIGHT_CONTRACTION] = clifford_right_contraction,
                                              [SPIN_INNER_PRODUCT] = clifford_inner_product,
                                              [SPIN_SCALAR_PRODUCT] = scalar_product,
                                              [SPIN_COMMUTATOR] = clifford_commutator,
                                              [SPIN_SANDWICH] = clifford_sandwich};
    clifford_multivector *a = call->arguments[0], *b = call->arguments[1];
    return call->frame ? spin_frame_product(call->frame, a, a, b, kind)
                       : on_the_axes[kind](call->algebra, a, a, b);
}

/* Divides each term by a number. Multiplying by the reciprocal would round twice, and 49/49 would
 * not be 1. */
static clifford_status divide_terms(const clifford_algebra *algebra, clifford_multivector *x,
                                    double divisor) {
    const size_t count = clifford_multivector_count(x);
    clifford_term *terms = malloc((count + 1) * sizeof *terms);
    if (!terms)
        return CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < count; k++) {
        terms[k] = clifford_multivector_terms(x)[k];
        terms[k].value /= divisor;
    }
    const clifford_status status = clifford_from_terms(algebra, x, count, terms);
    free(terms);
    return status == CLIFFORD_NOT_FINITE ? CLIFFORD_OVERFLOW : status;
}

static clifford_status call_divide(cli_call *call) {
    clifford_multivector *divisor = call->arguments[1];
    if (!clifford_multivector_count(divisor)) {
        call->cause = "division by zero";
        return CLIFFORD_ZERO_DIVISOR;
    }
    if (cli_is_scalar(divisor))
        return divide_terms(call->algebra, call->arguments[0],
                            clifford_multivector_coefficient(divisor, 0));
    cli_call inversion = *call;
    inversion.arguments[0] = divisor;
    const clifford_status status =
        cli_function_call(cli_function_find("inverse", strlen("inverse")), &inversion);
    return status ? status : multiply(call, SPIN_GEOMETRIC_PRODUCT);
}

/* ---- The tables ---- */

static const cli_function functions[] = {
    {"I", 0, .assignable = true, .general = call_pseudoscalar},
    {"acos", 1, true, .real = acos},
    {"asin", 1, true, .real = asin},
    {"atan", 1, true, .real = atan},
    {"commutator", 2, false, CLI_IN_ANY_FRAME, .product = SPIN_COMMUTATOR},
    {"conjugate", 1, false, CLI_IN_ANY_FRAME, .unary = clifford_conjugate},
    {"cos", 1, true, .real = cos},
    {"cosh", 1, true, .real = cosh},
    {"down", 1, false, CLI_IN_NO_FRAME, .assignable = true, .general = call_down},
    {"dual", 1, .unary = clifford_dual},
    {"exp", 1, .unary = spin_multivector_exp},
    {"grade", 2, true, CLI_IN_ANY_FRAME, .general = call_grade},
    {"interpolate", 3, true, .general = call_interpolate},
    {"inverse", 1, .unary = clifford_inverse},
    {"involute", 1, false, CLI_IN_ANY_FRAME, .unary = clifford_grade_involution},
    {"log", 1, .general = call_log},
    {"ni", 0, false, CLI_IN_NO_FRAME, .assignable = true, .general = call_infinity},
    {"no", 0, false, CLI_IN_NO_FRAME, .assignable = true, .general = call_origin},
    {"norm", 1, .unary = norm},
    {"normalize", 1, .general = call_normalize},
    {"pi", 0, .general = call_pi},
    {"pow", 2, true, .general = call_pow},
    {"prune", 2, true, CLI_IN_ANY_FRAME, .general = call_prune},
    {"reverse", 1, false, CLI_IN_ANY_FRAME, .unary = clifford_reverse},
    {"sandwich", 2, false, CLI_IN_ANY_FRAME, .product = SPIN_SANDWICH},
    {"scalar", 2, false, CLI_IN_ANY_FRAME, .product = SPIN_SCALAR_PRODUCT},
    {"sin", 1, true, .real = sin},
    {"sinh", 1, true, .real = sinh},
    {"split", 2, true, .general = call_split},
    {"sqrt", 1, .general = call_sqrt},
    {"tan", 1, true, .real = tan},
    {"tanh", 1, true, .real = tanh},
    {"undual", 1, .unary = clifford_undual},
    {"up", 1, false, CLI_IN_NO_FRAME, .assignable = true, .general = call_up},
};

static const cli_function operators[] = {
    {"*", 2, false, CLI_IN_ANY_FRAME, .level = 4, .product = SPIN_GEOMETRIC_PRODUCT},
    {"/", 2, false, CLI_IN_ANY_FRAME, .level = 4, .general = call_divide},
    {"^", 2, false, CLI_IN_ANY_FRAME, .level = 3, .binary = clifford_outer_product},
    {"&", 2, .level = 2, .binary = clifford_regressive_product},
    {"|", 2, false, CLI_IN_ANY_FRAME, .level = 1, .product = SPIN_INNER_PRODUCT},
    {"<<", 2, false, CLI_IN_ANY_FRAME, .level = 1, .product = SPIN_LEFT_CONTRACTION},
    {">>", 2, false, CLI_IN_ANY_FRAME, .level = 1, .product = SPIN_RIGHT_CONTRACTION},
};

const cli_function *cli_function_find(const char *name, size_t length) {
    for (size_t k = 0; k < sizeof functions / sizeof *functions; k++)
        if (!strncmp(functions[k].name, name, length) && !functions[k].name[length])
            return &functions[k];
    return NULL;
}

const cli_function *cli_operator_find(int symbol) {
    for (size_t k = 0; k < sizeof operators / sizeof *operators; k++)
        if (*operators[k].name == symbol)
            return &operators[k];
    return NULL;
}

static clifford_status call_as_written(const cli_function *function, cli_call *call) {
    clifford_multivector *x = call->arguments[0];
    if (function->unary)
        return function->unary(call->algebra, x, x);
    if (function->binary)
        return function->binary(call->algebra, x, x, call->arguments[1]);
    if (function->general)
        return function->general(call);
    if (!function->real)
        return multiply(call, function->product);
    const double value = function->real(call->number);
    if (isnan(value)) {
        call->cause = "the argument is outside the function's domain";
        return CLIFFORD_BAD_ARGUMENT;
    }
    return set_scalar(call->algebra, x, value);
}

clifford_status cli_function_call(const cli_function *function, cli_call *call) {
    if (!call->frame || function->frame_use == CLI_IN_ANY_FRAME)
        return call_as_written(function, call);
    if (function->frame_use == CLI_IN_NO_FRAME) {
        call->cause = "this needs -s or --metric; under --gram, write the null vectors as blades";
        return CLIFFORD_WRONG_SIGNATURE;
    }
    clifford_multivector *const *x = call->arguments;
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; k < function->arity && !status; k++)
        status = spin_frame_convert(call->frame, x[k], x[k], SPIN_FRAME_TO_AXES);
    if (status || (status = call_as_written(function, call)))
        return status;
    return spin_frame_convert(call->frame, x[0], x[0], SPIN_AXES_TO_FRAME);
}
