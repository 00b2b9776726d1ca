/* The table of the calculator's functions. The library does the mathematics; the code here checks
 * arguments and puts refusals into words. */
#include "calculator/functions.h"

#include "calculator/values.h"

#include <math.h>
#include <string.h>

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
    return status ? status : cli_set_scalar(algebra, out, value);
}

static clifford_status scalar_product(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *a,
                                      const clifford_multivector *b) {
    double value;
    const clifford_status status = clifford_scalar_product(algebra, &value, a, b);
    return status ? status : cli_set_scalar(algebra, out, value);
}

/* A rotor that is scaled or has drifted goes to the unit rotor next to it. Anything else is divided
 * by its norm. */
static clifford_status call_normalize(cli_call *call) {
    clifford_multivector *x = call->arguments[0];
    clifford_status status =
        cli_is_even(x) ? spin_normalize(call->algebra, x, x) : CLIFFORD_NOT_VERSOR;
    if (status != CLIFFORD_NOT_VERSOR && status != CLIFFORD_TIME_REVERSED)
        return status;
    double size;
    if ((status = clifford_norm(call->algebra, &size, x)))
        return status;
    if (size == 0) {
        call->cause = "the norm is zero";
        return CLIFFORD_ZERO_DIVISOR;
    }
    return clifford_scale(call->algebra, x, x, 1 / size);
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

static const cli_function functions[] = {
    {"acos", 1, true, .real = acos},
    {"asin", 1, true, .real = asin},
    {"atan", 1, true, .real = atan},
    {"commutator", 2, .binary = clifford_commutator},
    {"conjugate", 1, .unary = clifford_conjugate},
    {"cos", 1, true, .real = cos},
    {"cosh", 1, true, .real = cosh},
    {"dual", 1, .unary = clifford_dual},
    {"exp", 1, .unary = spin_multivector_exp},
    {"grade", 2, true, .general = call_grade},
    {"interpolate", 3, true, .general = call_interpolate},
    {"inverse", 1, .unary = clifford_inverse},
    {"involute", 1, .unary = clifford_grade_involution},
    {"log", 1, .general = call_log},
    {"norm", 1, .unary = norm},
    {"normalize", 1, .general = call_normalize},
    {"pow", 2, true, .general = call_pow},
    {"prune", 2, true, .general = call_prune},
    {"reverse", 1, .unary = clifford_reverse},
    {"sandwich", 2, .binary = clifford_sandwich},
    {"scalar", 2, .binary = scalar_product},
    {"sin", 1, true, .real = sin},
    {"sinh", 1, true, .real = sinh},
    {"split", 2, true, .general = call_split},
    {"sqrt", 1, .general = call_sqrt},
    {"tan", 1, true, .real = tan},
    {"tanh", 1, true, .real = tanh},
    {"undual", 1, .unary = clifford_undual},
};

const cli_function *cli_function_find(const char *name, size_t length) {
    for (size_t k = 0; k < sizeof functions / sizeof *functions; k++)
        if (!strncmp(functions[k].name, name, length) && !functions[k].name[length])
            return &functions[k];
    return NULL;
}

clifford_status cli_function_call(const cli_function *function, cli_call *call) {
    clifford_multivector *x = call->arguments[0];
    if (function->unary)
        return function->unary(call->algebra, x, x);
    if (function->binary)
        return function->binary(call->algebra, x, x, call->arguments[1]);
    if (function->general)
        return function->general(call);
    const double value = function->real(call->number);
    if (isnan(value)) {
        call->cause = "the argument is outside the function's domain";
        return CLIFFORD_BAD_ARGUMENT;
    }
    return cli_set_scalar(call->algebra, x, value);
}
