/* Writes the message for a refused item: its place, the cause, and a remedy in terms of the
 * command's flags. */
#include "pipeline/explain_refusal.h"
#include "pipeline/guess_metric.h"

#include <math.h>
#include <string.h>

/* A defect below this may come from accumulated rounding or noise, so the message suggests
 * --tol. A larger one more likely comes from a wrong entry, and the message says to check the
 * entries. */
#define MAX_DRIFT 0.2

typedef struct refusal {
    const cli_job *job;
    const double *array; /* the item, unless it is a multivector or factors */
    double defect;
    bool rigid;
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

static void add_group(refusal *r) {
    const char *metric = clifford_algebra_metric(r->job->algebra);
    size_t p = 0, q = 0;
    for (const char *sign = metric; *sign; sign++) {
        p += *sign == '+';
        q += *sign == '-';
    }
    cli_append(&r->text, "O(%zu,%zu", p, q);
    if (p + q < r->job->n && !r->rigid)
        cli_append(&r->text, ",%zu", r->job->n - p - q);
    cli_append(&r->text, ")");
}

/* Names a metric that the matrix fits, or the flags for a pose if it looks like one. Returns
 * whether it found either. */
static bool suggest_metric(refusal *r, double tolerance) {
    const size_t n = r->job->n;
    cli_sentence flags = {0};
    if (r->rigid)
        return false;
    const bool by_row = cli_ends_like_pose(n, r->array, false),
               by_column = cli_ends_like_pose(n, r->array, true);
    if (cli_find_metrics(&flags, r->job->algebra, r->array, tolerance))
        cli_append(&r->text, "; it fits %s", flags.text);
    else if (by_row != by_column)
        cli_append(&r->text, "; if it is a pose, use -s %zu,0,1 --rigid%s", n - 1,
                   by_row == cli_has(r->job->options, CLI_FLAG_TRANSPOSE) ? " --transpose" : "");
    else
        return false;
    return true;
}

/* Says which shape was guessed for the items, and which poses could have been mistaken for that
 * shape. */
static void add_guess(cli_sentence *text, const cli_job *job) {
    const cli_shape *shape = &job->route.shape;
    cli_append(text, "; with no signature, the items were taken to be %zu by %zu", shape->rows,
               shape->columns);
    /* A pose on one line has k (k + 1) numbers, and looks like one row of a larger matrix. */
    const size_t k = (size_t)sqrt((double)job->n);
    if (cli_has(job->options, CLI_FLAG_RIGID))
        return;
    if (k > 1 && k * (k + 1) == job->n)
        cli_append(text, " (if each line is a pose, add --rigid)");
    else if (job->n == 2)
        cli_append(text, " (if they are 3 by 4 poses, add --rigid)");
}

static void explain_not_in_group(refusal *r) {
    const char *subject = r->rigid ? "the pose's square block" : "the matrix";
    if (r->job->guessed) {
        cli_append(&r->text, "give a signature (-s or --metric), as %s is not orthogonal", subject);
    } else {
        cli_append(&r->text, "%s is not in ", subject);
        add_group(r);
    }
    add_defect(r);
    if (suggest_metric(r, r->job->options->tolerance))
        return;
    if (r->job->guessed)
        add_guess(&r->text, r->job);
    else if (r->defect < MAX_DRIFT)
        cli_append(&r->text, "; if it has only drifted, raise --tol or add --nearest");
    else
        cli_append(&r->text, "; check its entries, or add --nearest to move it to the group");
}

static void explain_doubtful_guess(refusal *r) {
    cli_append(
        &r->text,
        "give a signature (-s or --metric), as the matrix is nearly orthogonal (defect %.2g) "
        "but nearer a boost",
        r->defect);
    suggest_metric(r, r->defect / CLI_MUCH_BETTER);
}

static void explain_lost_precision(refusal *r) {
    cli_append(&r->text, "a boost is so large that doubles no longer hold the answer");
    if (r->defect > r->job->options->tolerance)
        add_defect(r);
    else
        cli_append(&r->text, ": rounding hides its defect");
    cli_append(&r->text, "; keep so large a boost along an axis, or as factors");
}

/* Explains a reflection or a time reversal: a matrix of O(p,q) that lies outside SO+(p,q). */
static void explain_component(refusal *r, clifford_status status) {
    const cli_options *options = r->job->options;
    cli_append(&r->text, "%s; ", clifford_status_message(status));
    if (options->given == CLI_COMPACT)
        cli_append(&r->text, "a compact matrix must be in the spin group, with R ~R = 1");
    else if (cli_has(options, CLI_FLAG_PIN))
        cli_append(&r->text, "this basis is not faithful, so --pin needs another");
    else if (options->verb != CLI_LIFT)
        cli_append(&r->text, "only lift --pin takes all of O(p,q)");
    else if (options->as == CLI_COMPACT || options->as == CLI_QUATERNION)
        cli_append(&r->text, "--pin lifts it to a versor, with --as rotor or --as full");
    else
        cli_append(&r->text, "--pin lifts it to a versor%s",
                   options->polar_method ? ", without --method polar" : "");
}

static void explain_not_finite(refusal *r) {
    const cli_shape *shape = &r->job->route.shape;
    cli_append(&r->text, "a number is not finite");
    if (!r->array || shape->rows == 1)
        return;
    const bool transposed =
        r->job->route.source == CLI_FROM_MATRICES && cli_has(r->job->options, CLI_FLAG_TRANSPOSE);
    for (size_t k = 0; k < shape->rows * shape->columns * shape->parts; k++)
        if (!isfinite(r->array[k])) {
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
    const bool spin_matrix = cli_is_spin_matrix(options->given);
    if (r->job->cause) {
        cli_append(&r->text, "%s", r->job->cause);
    } else if (status == CLIFFORD_NOT_FINITE) {
        explain_not_finite(r);
    } else if (status == CLIFFORD_NOT_IN_GROUP && from_matrices) {
        explain_not_in_group(r);
    } else if (status == CLIFFORD_WRONG_SIGNATURE && r->job->guessed) {
        explain_doubtful_guess(r);
    } else if (status == CLIFFORD_WRONG_SIGNATURE && cli_could_take_poses(r->job)) {
        cli_append(&r->text, "the matrix looks like a pose, whose translation would be lost; add "
                             "--rigid");
    } else if (status == CLIFFORD_PRECISION_LOST) {
        explain_lost_precision(r);
    } else if (status == CLIFFORD_REFLECTION || status == CLIFFORD_TIME_REVERSED) {
        explain_component(r, status);
    } else if (spin_matrix && (status == CLIFFORD_NOT_IN_GROUP || status == CLIFFORD_NOT_VERSOR)) {
        cli_append(&r->text, "the matrix is not in the spin group, as %s",
                   status == CLIFFORD_NOT_VERSOR ? "it stands for no versor"
                                                 : "it is scaled (its determinant is not 1)");
        add_defect(r);
    } else if (status == CLIFFORD_NOT_VERSOR && options->given == CLI_QUATERNION) {
        cli_append(&r->text, "the quaternion is zero");
    } else if (status == CLIFFORD_NOT_VERSOR || status == CLIFFORD_NOT_IN_ALGEBRA) {
        cli_append(&r->text, "%s", clifford_status_message(status));
        add_defect(r);
    } else if (status == CLIFFORD_WRONG_GRADE && options->verb == CLI_EXP) {
        cli_append(&r->text, "exp takes a bivector, with no term of another grade; eval has the "
                             "exponential of any multivector");
    } else if (status == CLIFFORD_TOO_MANY_TERMS && from_matrices) {
        cli_append(&r->text, "the rotor is past the limit of 2^27 terms; use lift --as factors, or "
                             "lift --blades for single coefficients");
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
    const cli_shape *shape = &job->route.shape;
    const size_t length = shape->rows * shape->columns * shape->parts;
    refusal r = {job, length ? job->inputs + item * length : NULL, job->defects[item],
                 .rigid = cli_has(job->options, CLI_FLAG_RIGID)};
    explain(&r, status);
    if (job->route.source == CLI_FROM_MULTIVECTORS &&
        (status == CLIFFORD_NOT_VERSOR || status == CLIFFORD_WRONG_GRADE))
        add_naming_hint(&r);
    char place[CLI_INPUT_PLACE_SIZE];
    cli_input_place(job->input, item, place);
    cli_say("%s: %s", place, r.text.text);
}

/* When the very first item cannot be read, a missing flag is more likely than a damaged file. */
static void add_missing_flag(cli_sentence *text, const cli_job *job, const char *message) {
    const cli_options *options = job->options;
    if (options->verb == CLI_COVER && !cli_has(options, CLI_FLAG_GIVEN)) {
        if (!strstr(message, "--given"))
            cli_append(text, "; any form but a rotor needs --given");
    } else if (options->given == CLI_FULL && !cli_has(options, CLI_FLAG_BASIS)) {
        cli_append(text, "; any basis but the built-in one needs --basis");
    } else if (cli_could_take_poses(job) && !strstr(message, "--rigid")) {
        cli_append(text, "; poses need --rigid");
    }
}

void cli_explain_damage(const cli_job *job) {
    cli_sentence text = {0};
    /* Hints are for the first item only. Once one has been read, the flags and the guessed shape
     * are known to be right. */
    if (job->guessed && job->writer.items == 0)
        add_guess(&text, job);
    else if (job->writer.items == 0 && cli_input_status(job->input) != CLIFFORD_IO_FAILED &&
             cli_input_status(job->input) != CLIFFORD_NO_MEMORY)
        add_missing_flag(&text, job, cli_input_message(job->input));
    cli_say("%s%s", cli_input_message(job->input), text.text);
}
