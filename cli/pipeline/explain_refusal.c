/* Writes the message for a refused item: its place, the cause, and a remedy in terms of the
 * command's flags. */
#include "pipeline/advice.h"
#include "pipeline/explain.h"

#include <math.h>
#include <string.h>

typedef struct refusal {
    const cli_job *job;
    size_t item;
    double defect;
    cli_sentence text;
} refusal;

static void add_defect(refusal *r) {
    const double tolerance = r->job->options->tolerance;
    if (!(r->defect > tolerance))
        return;
    /* A defect just over the tolerance gets more digits, or the two numbers would look the same. */
    cli_append(&r->text, ": its defect %.*g is over the tolerance %g",
               r->defect < 1.1 * tolerance ? 8 : 2, r->defect, tolerance);
}

static void explain_not_in_group(refusal *r) {
    const cli_job *job = r->job;
    const char *subject = job->rigid ? "the pose's square block" : "the matrix";
    spin_diagnosis diagnosis;
    cli_diagnose(job, &diagnosis, r->item, job->options->tolerance);
    cli_sentence columns = {0};
    const bool misplaced = cli_add_pose_columns(&columns, job, r->item);
    const bool wants_signature = !misplaced && (diagnosis.finding == SPIN_FOUND_OTHER_METRIC ||
                                                diagnosis.finding == SPIN_FOUND_NOTHING);
    if (job->guessed) {
        cli_append(&r->text, "%s%s is not orthogonal",
                   wants_signature ? "give a signature (-s or --metric), as " : "", subject);
    } else {
        cli_append(&r->text, "%s%s is not in O(%zu,%zu", subject,
                   job->frame ? ", taken from the frame to the axes," : "", job->metric.p,
                   job->metric.q);
        cli_append(&r->text, job->metric.r && !job->rigid ? ",%zu)" : ")", job->metric.r);
    }
    add_defect(r);
    if (misplaced)
        cli_append(&r->text, "%s", columns.text);
    else
        cli_add_advice(&r->text, job, &diagnosis);
}

static void explain_lost_precision(refusal *r) {
    if (r->job->options->verb == CLI_EXP) {
        cli_append(&r->text, "an angle is so large that its rounding would decide the result%s",
                   r->job->metric.r > 1 ? ", or long translations cancel" : "");
    } else if (!r->job->metric.boosts) {
        cli_append(&r->text, "%s", clifford_status_message(CLIFFORD_PRECISION_LOST));
    } else {
        cli_append(&r->text, "a boost is so large that doubles no longer hold the answer");
        if (r->defect > r->job->options->tolerance)
            add_defect(r);
        else
            cli_append(&r->text, ": rounding hides its defect");
        cli_append(&r->text, "; keep so large a boost along an axis, or as factors");
    }
}

/* For a remedy that names a form which does not take --order. */
static void add_without_order(refusal *r) {
    if (cli_has(r->job->options, CLI_FLAG_ORDER))
        cli_append(&r->text, ", without --order");
}

/* Explains a reflection or a time reversal: a matrix of O(p,q) that lies outside SO+(p,q). */
static void explain_component(refusal *r, clifford_status status) {
    const cli_options *options = r->job->options;
    cli_append(&r->text, "%s; ", clifford_status_message(status));
    if (cli_has(options, CLI_FLAG_GIVEN) && options->form == CLI_COMPACT)
        cli_append(&r->text, "a compact matrix must be in the spin group, with R ~R = 1");
    else if (cli_has(options, CLI_FLAG_PIN))
        cli_append(&r->text, "this basis is not faithful, so --pin needs another");
    else if (options->verb != CLI_LIFT)
        cli_append(&r->text, "only lift --pin takes all of O(p,q)");
    else if (options->form == CLI_COMPACT || cli_holds_quaternion(options->form))
        cli_append(&r->text, "--pin lifts it to a versor, with %s",
                   r->job->rigid ? "--rigid --as rotor" : "--as rotor or --as full");
    else
        cli_append(&r->text, "--pin lifts it to a versor");
    if (options->verb == CLI_LIFT && options->polar_method)
        cli_append(&r->text, ", without --method polar");
    add_without_order(r);
    if (r->job->frame && r->job->route.source == CLI_FROM_MATRICES && r->job->rows % 2 &&
        strspn(r->job->metric.signs, "+") == r->job->rows)
        cli_append(&r->text, "; --proper first multiplies it by the inversion");
}

static void explain_not_finite(refusal *r) {
    const cli_job *job = r->job;
    const cli_shape *shape = &job->route.shape;
    cli_append(&r->text, "a number is not finite");
    /* A change of frame has spread the fault over the whole matrix. */
    if (shape->rows < 2 || job->frame)
        return;
    const bool matrices = job->route.source == CLI_FROM_MATRICES;
    const bool transposed = matrices && cli_has(job->options, CLI_FLAG_TRANSPOSE);
    const size_t length = (matrices ? job->rows : shape->rows) * shape->columns * shape->parts;
    for (size_t k = 0; k < length; k++)
        if (!isfinite(job->inputs[r->item * length + k])) {
            const size_t entry = k / shape->parts;
            const size_t place[] = {entry / shape->columns + 1, entry % shape->columns + 1};
            cli_append(&r->text, ", in row %zu and column %zu", place[transposed],
                       place[!transposed]);
            return;
        }
}

static void explain(refusal *r, clifford_status status) {
    const bool from_matrices = r->job->route.source == CLI_FROM_MATRICES;
    const cli_options *options = r->job->options;
    const bool spin_matrix = !from_matrices && cli_is_spin_matrix(options->form);
    if (r->job->causes[r->item]) {
        cli_append(&r->text, "%s", r->job->causes[r->item]);
    } else if (status == CLIFFORD_NOT_FINITE) {
        explain_not_finite(r);
    } else if (status == CLIFFORD_NOT_IN_GROUP && from_matrices) {
        explain_not_in_group(r);
    } else if (status == CLIFFORD_PRECISION_LOST) {
        explain_lost_precision(r);
    } else if (status == CLIFFORD_REFLECTION || status == CLIFFORD_TIME_REVERSED) {
        explain_component(r, status);
    } else if (spin_matrix && (status == CLIFFORD_NOT_IN_GROUP || status == CLIFFORD_NOT_VERSOR)) {
        cli_append(&r->text, "the matrix is not in the spin group, as %s",
                   status == CLIFFORD_NOT_VERSOR ? "it stands for no versor"
                                                 : "it is scaled (its determinant is not 1)");
        add_defect(r);
    } else if (status == CLIFFORD_NOT_VERSOR &&
               (options->form == CLI_QUATERNION || options->form == CLI_TUM)) {
        cli_append(&r->text, "the quaternion is zero");
    } else if (status == CLIFFORD_NOT_VERSOR && options->form == CLI_DUAL_QUATERNION) {
        cli_append(&r->text, "the dual quaternion is not a unit");
        add_defect(r);
        cli_append(&r->text,
                   "; if the row is a stamp, a translation and a quaternion, use --given tum");
        add_without_order(r);
    } else if (status == CLIFFORD_NOT_VERSOR || status == CLIFFORD_NOT_IN_ALGEBRA) {
        cli_append(&r->text, "%s", clifford_status_message(status));
        add_defect(r);
    } else if (status == CLIFFORD_WRONG_GRADE && options->verb == CLI_EXP) {
        cli_append(&r->text, "exp takes a bivector, with no term of another grade; eval has the "
                             "exponential of any multivector");
    } else if (status == CLIFFORD_TOO_MANY_TERMS && (from_matrices || options->verb == CLI_FIT)) {
        cli_append(&r->text, "the rotor is past the limit of 2^27 terms; use lift --as factors, or "
                             "--blades for single coefficients");
    } else {
        cli_append(&r->text, "%s", clifford_status_message(status));
    }
}

/* Past nine axes, someone who types e12 for a bivector gets the twelfth axis instead. */
static void add_naming_hint(refusal *r) {
    const clifford_multivector *x = r->job->multivectors[0];
    const clifford_term *terms = clifford_multivector_terms(x);
    for (size_t k = 0; k < clifford_multivector_count(x); k++)
        if (terms[k].blade >> 9 && __builtin_popcountll(terms[k].blade) == 1) {
            cli_append(&r->text, "; past nine axes, e12 is one axis and e1_2 a bivector");
            return;
        }
}

void cli_explain_refusal(const cli_job *job, size_t item, clifford_status status) {
    refusal r = {job, item, .defect = job->defects[item]};
    explain(&r, status);
    if (job->route.source == CLI_FROM_MULTIVECTORS &&
        (status == CLIFFORD_NOT_VERSOR || status == CLIFFORD_WRONG_GRADE))
        add_naming_hint(&r);
    cli_say("%s: %s", cli_job_place(job, item).text, r.text.text);
}
