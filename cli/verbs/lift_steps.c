/* lift --steps: lifts a matrix by the paper's four steps, and shows the outcome of each.
 *
 *   1. spin_factorize writes the matrix as a product of Givens factors.
 *   2. spin_factor_log gives the bivector of each factor.
 *   3. spin_exp_simple gives the exponential of each bivector, which is the factor's rotor.
 *   4. clifford_product multiplies those rotors.
 *
 * The steps are written as comments before the result, so that cover can still read the output.
 * The product is either of the two lifts. The result is always the plain lift, which has exact
 * zeros at a half-turn where the product has rounding. */
#include "pipeline/adapt.h"
#include "pipeline/loop.h"
#include "verbs/verbs.h"
#include "write/encoder.h"

#include <stdlib.h>

typedef struct steps {
    cli_route plain; /* the route that the lift would take without --steps */
    clifford_multivector *bivector, *versor, *product;
    cli_writer writer; /* a copy of the job's, which writes to the next member */
    FILE *stream;      /* collects the comments of the current item in text */
    char *text;
    size_t length;
} steps;

/* Ends the current line of the comments with a multivector. */
static void show_value(const steps *s, const clifford_multivector *value) {
    cli_put_multivector(&s->writer, value);
    fputc('\n', s->stream);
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
            fprintf(s->stream, " of axis %d\n", cli_axis_name(&s->writer, factor->plane[0]));
            continue;
        }
        char number[CLIFFORD_NUMBER_SIZE];
        cli_format_number(&s->writer, number, spin_factor_angle(factor));
        fprintf(s->stream, " of axes %d and %d, with %s %s\n",
                cli_axis_name(&s->writer, factor->plane[0]),
                cli_axis_name(&s->writer, factor->plane[1]), parameters[factor->kind], number);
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
        const clifford_status status = spin_factor_log(job->algebra, s->bivector, &factors[k]);
        if (status)
            return status;
        show_value(s, s->bivector);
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
        if ((status = find_versor(job, s, &factors[k])))
            break;
        show_value(s, s->versor);
        status = clifford_product(job->algebra, s->product, s->product, s->versor);
    }
    if (status)
        return status;
    fputs("# Step 4: their product\n#   ", s->stream);
    for (size_t k = 0; k < count; k++)
        fprintf(s->stream, "R%zu %s", k + 1, k + 1 == count ? "= " : "");
    show_value(s, s->product);
    return CLIFFORD_OK;
}

/* Finds whether the lift is the product or its negative. */
static clifford_status compare_with_lift(cli_job *job, const steps *s, bool *negated) {
    clifford_status status = cli_lift_versor(job, s->versor);
    if (status || !clifford_multivector_count(s->product))
        return status;
    const double before = clifford_multivector_terms(s->product)->value;
    status = spin_follow(job->algebra, s->product, s->versor);
    *negated = (clifford_multivector_terms(s->product)->value < 0) != (before < 0);
    return status;
}

static clifford_status take_steps(cli_job *job, const steps *s) {
    static const char *const forms[] = {[CLI_ROTOR] = "",
                                        [CLI_COMPACT] = ", as a compact matrix",
                                        [CLI_FULL] = ", as a full matrix",
                                        [CLI_QUATERNION] = ", as a quaternion",
                                        [CLI_DUAL_QUATERNION] = ", as a dual quaternion",
                                        [CLI_TUM] = ", as a TUM row"};
    clifford_status status = cli_factorize_item(job, 0);
    if (status)
        return status;
    const size_t count = spin_factors_count(job->factors);
    const spin_factor *factors = spin_factors_items(job->factors);
    bool negated = false;
    show_factors(s, count, factors);
    if ((status = show_bivectors(job, s, count, factors)) ||
        (status = show_product(job, s, count, factors)) ||
        (status = compare_with_lift(job, s, &negated)))
        return status;
    fprintf(s->stream,
            "# The product and its negative both cover the matrix. The lift is the %s%s:\n",
            negated ? "negative" : "product", forms[job->options->form]);
    return CLIFFORD_OK;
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
    s->writer = job->writer;
    s->writer.stream = s->stream;
    status = take_steps(job, s);
    const bool write_failed = ferror(s->stream);
    if (fclose(s->stream) != 0 || write_failed || !s->text)
        return CLIFFORD_NO_MEMORY;
    job->writer.preface = s->text;
    return status;
}

cli_exit cli_run_steps(cli_job *job) {
    steps s = {.plain = job->route};
    job->state = &s;
    job->route.convert = lift_by_steps;
    const bool made = !clifford_multivector_new(&s.bivector) &&
                      !clifford_multivector_new(&s.versor) && !clifford_multivector_new(&s.product);
    const cli_exit outcome = made ? cli_run_pipeline(job) : cli_check(CLIFFORD_NO_MEMORY);
    job->state = NULL;
    job->writer.preface = NULL;
    clifford_multivector_free(s.bivector);
    clifford_multivector_free(s.versor);
    clifford_multivector_free(s.product);
    free(s.text);
    return outcome;
}
