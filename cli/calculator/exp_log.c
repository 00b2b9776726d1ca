/* The calculator's exp, log and powers. Rotors, scaled or not, go to the spin functions, which
 * know about half-turns and sheets. Any other multivector gets its principal logarithm. */
#include "calculator/functions.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MAX_STEPS = 64, SERIES_TERMS = 28 };

static const double series_radius = 0.25;
static const double exact_gap = 1e-12, largest_gap = 1e-8;
static const double largest_whole_exponent = 1024;

static double sum_of_magnitudes(const clifford_multivector *x) {
    double sum = 0;
    for (size_t k = 0; k < clifford_multivector_count(x); k++)
        sum += fabs(clifford_multivector_terms(x)[k].value);
    return sum;
}

static double distance_from_one(const clifford_multivector *x) {
    const double scalar = clifford_multivector_coefficient(x, 0);
    return sum_of_magnitudes(x) - fabs(scalar) + fabs(scalar - 1);
}

static clifford_status add_scalar(const clifford_algebra *algebra, clifford_multivector *x,
                                  double value, clifford_multivector *spare) {
    const clifford_status status = cli_set_scalar(algebra, spare, value);
    return status ? status : clifford_add(algebra, x, x, spare);
}

/* out and x must differ. */
static clifford_status exponential(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *x) {
    const double scalar = clifford_multivector_coefficient(x, 0), scale = exp(scalar);
    clifford_status status = clifford_grade_part(algebra, out, x, 2);
    if (status)
        return status;
    if (clifford_multivector_count(out) + (scalar != 0) != clifford_multivector_count(x) ||
        !isnormal(scale))
        return clifford_exp(algebra, out, x);
    status = spin_exp(algebra, out, out);
    return status ? status : clifford_scale(algebra, out, out, scale);
}

clifford_status cli_exp(cli_call *call) {
    const clifford_status status = exponential(call->algebra, call->spares[0], call->arguments[0]);
    return status ? status : clifford_copy(call->algebra, call->arguments[0], call->spares[0]);
}

/* How far exp(logarithm) is from x, relative to x. */
static clifford_status measure_gap(const clifford_algebra *algebra, double *gap,
                                   const clifford_multivector *logarithm,
                                   const clifford_multivector *x, clifford_multivector *spare) {
    clifford_status status = exponential(algebra, spare, logarithm);
    if (!status && !(status = clifford_subtract(algebra, spare, spare, x)))
        *gap = sum_of_magnitudes(spare) / sum_of_magnitudes(x);
    return status;
}

static clifford_status log_of_scaled_rotor(const clifford_algebra *algebra,
                                           clifford_multivector *out, const clifford_multivector *x,
                                           clifford_multivector *spare) {
    double norm, size;
    clifford_status status = clifford_norm(algebra, &norm, x);
    if (status || (status = clifford_coefficient_norm(algebra, &size, x)))
        return status;
    /* The norm of a large boost is 1 only within a rounding that grows with its size. */
    if (fabs((norm - 1) / size * ((norm + 1) / size)) <= 64 * DBL_EPSILON)
        norm = 1;
    if (!isnormal(norm))
        return CLIFFORD_NOT_VERSOR;
    if ((status = clifford_scale(algebra, out, x, 1 / norm)) ||
        (status = spin_log(algebra, out, out)))
        return status;
    return add_scalar(algebra, out, log(norm), spare);
}

/* The iteration of Denman and Beavers, in which x becomes its root and y the root's inverse. */
static clifford_status take_root(const clifford_algebra *algebra, clifford_multivector *x,
                                 clifford_multivector *const spares[3]) {
    clifford_multivector *y = spares[0], *x_inverse = spares[1], *y_inverse = spares[2];
    clifford_status status = cli_set_scalar(algebra, y, 1);
    bool close = false;
    for (int step = 0; step < MAX_STEPS && !status; step++) {
        if ((status = clifford_inverse(algebra, x_inverse, x)) ||
            (status = clifford_inverse(algebra, y_inverse, y)) ||
            (status = clifford_add(algebra, x, x, y_inverse)) ||
            (status = clifford_add(algebra, y, y, x_inverse)) ||
            (status = clifford_scale(algebra, x, x, 0.5)) ||
            (status = clifford_scale(algebra, y, y, 0.5)) || close ||
            (status = clifford_product(algebra, x_inverse, x, y)))
            return status;
        close = distance_from_one(x_inverse) < sqrt(DBL_EPSILON);
    }
    return status ? status : CLIFFORD_NO_CONVERGENCE;
}

/* Takes roots until the series of log(1 + z) converges quickly. Works in place. */
static clifford_status principal_log(const clifford_algebra *algebra, clifford_multivector *x,
                                     clifford_multivector *const spares[3]) {
    const double scale = distance_from_one(x) > series_radius ? sum_of_magnitudes(x) : 1;
    clifford_multivector *sum = spares[0], *spare = spares[1];
    clifford_status status = clifford_scale(algebra, x, x, 1 / scale);
    int roots = 0;
    for (; !status && distance_from_one(x) > series_radius; roots++)
        status = roots < MAX_STEPS ? take_root(algebra, x, spares) : CLIFFORD_NO_CONVERGENCE;
    if (status || (status = add_scalar(algebra, x, -1, spare)))
        return status;
    status = cli_set_scalar(algebra, sum, 0);
    for (int k = SERIES_TERMS; k > 0 && !status; k--)
        if (!(status = add_scalar(algebra, sum, (k % 2 ? 1.0 : -1.0) / k, spare)))
            status = clifford_product(algebra, sum, sum, x);
    if (status || (status = clifford_scale(algebra, x, sum, ldexp(1, roots))))
        return status;
    return add_scalar(algebra, x, log(scale), spare);
}

static clifford_status refuse_log(cli_call *call, clifford_status as_rotor,
                                  clifford_status as_any) {
    if (as_rotor == CLIFFORD_NO_LOGARITHM) {
        call->cause = "no real logarithm: no bivector has this rotor as its exponential";
        return as_rotor;
    }
    if (as_rotor && as_rotor != CLIFFORD_NOT_VERSOR && as_rotor != CLIFFORD_WRONG_GRADE)
        return as_rotor;
    if (as_any == CLIFFORD_TOO_MANY_TERMS)
        return as_any;
    call->cause = "found no real logarithm: the value is not a rotor, and has an eigenvalue on or "
                  "near the negative axis or zero";
    return CLIFFORD_NO_CONVERGENCE;
}

/* With no plane to turn in, a negative axis still serves as the imaginary unit. */
static clifford_status log_along_axis(const clifford_algebra *algebra, clifford_multivector *x) {
    const size_t axis = strcspn(clifford_algebra_metric(algebra), "-");
    const clifford_term terms[] = {{0, log(-clifford_multivector_coefficient(x, 0))},
                                   {(clifford_blade)1 << axis, M_PI}};
    return clifford_from_terms(algebra, x, 2, terms);
}

clifford_status cli_log(cli_call *call) {
    const clifford_algebra *algebra = call->algebra;
    clifford_multivector *x = call->arguments[0], *result = call->spares[0];
    clifford_multivector *const *spares = call->spares + 1;
    const double scalar = clifford_multivector_coefficient(x, 0);
    if (!clifford_multivector_count(x)) {
        call->cause = "zero has no logarithm";
        return CLIFFORD_NO_LOGARITHM;
    }
    if (cli_is_scalar(x) && scalar > 0)
        return cli_set_scalar(algebra, x, log(scalar));

    double rotor_gap = INFINITY, gap = INFINITY;
    clifford_status as_rotor = log_of_scaled_rotor(algebra, result, x, spares[0]);
    if (!as_rotor)
        as_rotor = measure_gap(algebra, &rotor_gap, result, x, spares[0]);
    if (as_rotor == CLIFFORD_NO_MEMORY)
        return as_rotor;
    if (as_rotor == CLIFFORD_NO_LOGARITHM && cli_is_scalar(x) &&
        strchr(clifford_algebra_metric(algebra), '-'))
        return log_along_axis(algebra, x);
    if (rotor_gap <= exact_gap && cli_is_even(x))
        return clifford_copy(algebra, x, result);

    clifford_status status = clifford_copy(algebra, result, x);
    if (!status && !(status = principal_log(algebra, result, spares)))
        status = measure_gap(algebra, &gap, result, x, spares[0]);
    if (status == CLIFFORD_NO_MEMORY)
        return status;
    if (fmin(gap, rotor_gap) > largest_gap)
        return refuse_log(call, as_rotor, status);
    return gap <= rotor_gap ? clifford_copy(algebra, x, result)
                            : log_of_scaled_rotor(algebra, x, x, spares[0]);
}

static clifford_status whole_power(cli_call *call) {
    const clifford_algebra *algebra = call->algebra;
    clifford_multivector *x = call->arguments[0], *square = call->spares[0];
    clifford_status status =
        (call->number < 0 ? clifford_inverse : clifford_copy)(algebra, square, x);
    if (!status)
        status = cli_set_scalar(algebra, x, 1);
    for (unsigned left = (unsigned)fabs(call->number); left && !status; left /= 2) {
        if (left % 2)
            status = clifford_product(algebra, x, x, square);
        if (left > 1 && !status)
            status = clifford_product(algebra, square, square, square);
    }
    return status;
}

clifford_status cli_pow(cli_call *call) {
    clifford_multivector *x = call->arguments[0];
    const double exponent = call->number, scalar = clifford_multivector_coefficient(x, 0);
    const bool whole = exponent == floor(exponent);
    if (cli_is_scalar(x) && scalar == 0 && exponent < 0)
        return CLIFFORD_ZERO_DIVISOR;
    if (cli_is_scalar(x) && (scalar >= 0 || whole))
        return cli_set_scalar(call->algebra, x,
                              exponent == 0.5 ? sqrt(scalar) : pow(scalar, exponent));
    if (whole && fabs(exponent) <= largest_whole_exponent)
        return whole_power(call);
    clifford_status status = cli_log(call);
    if (status || (status = clifford_scale(call->algebra, x, x, exponent)))
        return status;
    return cli_exp(call);
}

clifford_status cli_sqrt(cli_call *call) {
    clifford_multivector *x = call->arguments[0];
    const bool imaginary = cli_is_scalar(x) && clifford_multivector_coefficient(x, 0) < 0;
    call->number = 0.5;
    const clifford_status status = cli_pow(call);
    if (status || !imaginary)
        return status;
    /* The cosine of a rounded right angle is not quite zero. */
    return add_scalar(call->algebra, x, -clifford_multivector_coefficient(x, 0), call->spares[0]);
}
