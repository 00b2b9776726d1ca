/* lift --steps: lifts a matrix by the paper's four steps, and shows the outcome of each.
 *
 *   1. spin_factorize writes the matrix as a product of Givens factors.
 *   2. spin_factor_log gives the bivector of each factor.
 *   3. spin_exp_simple gives the exponential of each bivector, which is the factor's rotor.
 *   4. clifford_product multiplies those rotors.
 *
 * The steps are written as comments before the result, so that cover can still read the output.
 * The product is either of the two lifts. To choose between them exactly as a plain lift does, even
 * where the first term is as small as rounding, the plain lift is run too, and lends its sign. */
#include "verbs/lift_steps.h"
#include "pipeline/plan.h"

#include "support/factor_names.h"

#include <math.h>
#include <stdlib.h>

typedef struct steps {
    cli_route plain; /* the route that the lift would take without --steps */
    clifford_multivector *bivector, *versor, *product;
    FILE *stream; /* collects the comments of the current item in text */
    char *text;
    size_t length;
} steps;

static void clear_steps(void *state) {
    steps *s = state;
    clifford_multivector_free(s->bivector);
    clifford_multivector_free(s->versor);
    clifford_multivector_free(s->product);
    free(s->text);
}

/* Ends the current line of the comments with a multivector. */
static clifford_status show_value(const cli_job *job, const steps *s,
                                  const clifford_multivector *value) {
    char *text;
    const clifford_status status = clifford_format(job->algebra, &text, value);
    if (status)
        return status;
    fprintf(s->stream, "%s\n", text);
    free(text);
    return CLIFFORD_OK;
}

static void show_factors(const steps *s, size_t count, const spin_factor *factors) {
    static const char *const parameters[CLI_FACTOR_KINDS] = {
        [SPIN_ROTATION] = "angle", [SPIN_BOOST] = "rapidity", [SPIN_SHEAR] = "amount"};
    fputs("# Step 1: the Givens factors, whose product from left to right is the matrix\n",
          s->stream);
    if (count == 0)
        fputs("#   There are none, since the matrix is the identity.\n", s->stream);
    for (size_t k = 0; k < count; k++) {
        const spin_factor *factor = &factors[k];
        fprintf(s->stream, "#   G%zu = %s", k + 1, cli_factor_name(factor->kind));
        if (factor->kind == SPIN_REFLECTION) {
            fprintf(s->stream, " of axis %d\n", factor->plane[0]);
            continue;
        }
        char number[CLIFFORD_NUMBER_SIZE];
        clifford_format_number(number, spin_factor_angle(factor));
        fprintf(s->stream, " of axes %d and %d, with %s %s\n", factor->plane[0], factor->plane[1],
                parameters[factor->kind], number);
    }
}

static clifford_status show_bivectors(const cli_job *job, const steps *s, size_t count,
                                      const spin_factor *factors) {
    fputs("# Step 2: the bivector of each factor\n", s->stream);
    for (size_t k = 0; k < count; k++) {
        if (factors[k].kind == SPIN_REFLECTION) {
            fprintf(s->stream, "#   G%zu has none, since a reflection has no logarithm.\n", k + 1);
            continue;
        }
        fprintf(s->stream, "#   B%zu = ", k + 1);
        clifford_status status = spin_factor_log(job->algebra, s->bivector, &factors[k]);
        if (status || (status = show_value(job, s, s->bivector)))
            return status;
    }
    return CLIFFORD_OK;
}

/* Sets s->versor to the exponential of the factor's bivector, or to the axis of a reflection. */
static clifford_status find_versor(const cli_job *job, const steps *s, const spin_factor *factor) {
    if (factor->kind == SPIN_REFLECTION) {
        const clifford_term axis = {(clifford_blade)1 << (factor->plane[0] - 1), 1};
        return clifford_from_terms(job->algebra, s->versor, 1, &axis);
    }
    clifford_status status = spin_factor_log(job->algebra, s->bivector, factor);
    if (status || (status = spin_exp_simple(job->algebra, s->versor, s->bivector)))
        return status;
    /* No double is exactly pi / 2, so an exact half-turn comes out with a scalar part of 6e-17.
     * Left in, each of those would double the number of terms in the product. */
    return factor->cosine == 0 ? clifford_grade_part(job->algebra, s->versor, s->versor, 2)
                               : CLIFFORD_OK;
}

/* Takes steps 3 and 4 together, so that only one exponential is held at a time. */
static clifford_status show_product(const cli_job *job, const steps *s, size_t count,
                                    const spin_factor *factors) {
    fputs("# Step 3: the exponential of each bivector\n", s->stream);
    clifford_status status =
        clifford_from_terms(job->algebra, s->product, 1, &(clifford_term){0, 1});
    for (size_t k = 0; !status && k < count; k++) {
        if (factors[k].kind == SPIN_REFLECTION)
            fprintf(s->stream, "#   R%zu = the reflected axis = ", k + 1);
        else
            fprintf(s->stream, "#   R%zu = exp(B%zu) = ", k + 1, k + 1);
        status = find_versor(job, s, &factors[k]);
        if (!status)
            status = show_value(job, s, s->versor);
        if (!status)
            status = clifford_product(job->algebra, s->product, s->product, s->versor);
    }
    if (status)
        return status;
    fputs("# Step 4: their product\n#   ", s->stream);
    for (size_t k = 0; k < count; k++)
        fprintf(s->stream, "R%zu %s", k + 1, k + 1 == count ? "= " : "");
    return show_value(job, s, s->product);
}

/* Replaces the plain lift, a multivector, by the product or its negative, whichever is nearer. The
 * two are compared at the largest term, whose sign rounding cannot change. */
static clifford_status replace_multivector(cli_job *job, const steps *s, bool *negated) {
    clifford_multivector *result = job->multivectors[0];
    const clifford_status status =
        s->plain.batch ? clifford_from_dense_even(job->algebra, result, job->results) : CLIFFORD_OK;
    if (status)
        return status;
    const clifford_term *terms = clifford_multivector_terms(result);
    clifford_term largest = {0, 0};
    for (size_t k = 0; k < clifford_multivector_count(result); k++)
        if (fabs(terms[k].value) > fabs(largest.value))
            largest = terms[k];
    *negated =
        (clifford_multivector_coefficient(s->product, largest.blade) < 0) != (largest.value < 0);
    return clifford_scale(job->algebra, result, s->product, *negated ? -1 : 1);
}

static clifford_status product_to_array(cli_job *job, const steps *s) {
    if (job->options->as != CLI_QUATERNION)
        return bases_from_multivector(job->basis, job->form, job->results, s->product);
    const clifford_status status = clifford_to_dense_even(job->algebra, job->results, s->product);
    return status ? status
                  : spin_to_quaternions(job->algebra, 1, job->results, job->results,
                                        job->options->order);
}

/* Finds the sign in the same way where the plain lift is a spin matrix or a quaternion, but
 * keeps the plain lift as the result. Under a large boost, a matrix made from the product would
 * lose its small entries, which are differences of large terms. */
static clifford_status compare_array(cli_job *job, const steps *s, bool *negated) {
    const size_t length = cli_item_length(&job->layout);
    size_t largest = 0;
    for (size_t k = 1; k < length; k++)
        if (fabs(job->results[k]) > fabs(job->results[largest]))
            largest = k;
    const bool plain_is_negative = job->results[largest] < 0;
    const clifford_status status = product_to_array(job, s);
    *negated = (job->results[largest] < 0) != plain_is_negative;
    return status ? status : s->plain.convert(job);
}

static clifford_status take_steps(cli_job *job, const steps *s) {
    static const char *const forms[] = {[CLI_ROTOR] = "",
                                        [CLI_COMPACT] = ", as a compact matrix",
                                        [CLI_FULL] = ", as a full matrix",
                                        [CLI_QUATERNION] = ", as a quaternion"};
    clifford_status status =
        (cli_has(job->options, CLI_FLAG_RIGID) ? spin_factorize_pose : spin_factorize)(
            job->algebra, job->factors, job->inputs, &job->spin);
    if (status)
        return status;
    const size_t count = spin_factors_count(job->factors);
    const spin_factor *factors = spin_factors_items(job->factors);
    show_factors(s, count, factors);
    if ((status = show_bivectors(job, s, count, factors)) ||
        (status = show_product(job, s, count, factors)))
        return status;
    bool negated = false;
    status =
        (job->options->as == CLI_ROTOR ? replace_multivector : compare_array)(job, s, &negated);
    fprintf(s->stream,
            "# The product and its negative both cover the matrix. The lift is the %s%s:\n",
            negated ? "negative" : "product", forms[job->options->as]);
    return status;
}

static clifford_status lift_by_steps(cli_job *job) {
    steps *s = job->state;
    clifford_status status = s->plain.convert(job);
    if (status)
        return status;
    free(s->text);
    job->writer.preface = s->text = NULL;
    if (!(s->stream = open_memstream(&s->text, &s->length)))
        return CLIFFORD_NO_MEMORY;
    status = take_steps(job, s);
    const bool write_failed = ferror(s->stream);
    if (fclose(s->stream) != 0 || write_failed || !s->text)
        return CLIFFORD_NO_MEMORY;
    job->writer.preface = s->text;
    return status;
}

cli_exit cli_plan_steps(cli_job *job) {
    steps *s = cli_plan_state(job, sizeof *s, clear_steps);
    if (!s || clifford_multivector_new(&s->bivector) || clifford_multivector_new(&s->versor) ||
        clifford_multivector_new(&s->product))
        return cli_check(CLIFFORD_NO_MEMORY);
    s->plain = job->route;
    job->route.convert = lift_by_steps;
    job->route.batch = false;
    return CLI_DONE;
}
