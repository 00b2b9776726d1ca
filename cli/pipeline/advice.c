/* Puts the library's diagnosis of a matrix into words, with a remedy in terms of the command's
 * flags. A remedy is named only where it gives the right answer. */
#include "pipeline/advice.h"

#include "support/openblas_memory.h"

#include <math.h>
#include <string.h>

/* A metric with more axes than this is too long to read in a message, so it is named only by -s. */
#define MAX_SPELLED_AXES 32

/* A matrix that is laid out as a pose may yet be a rotation with noise, if its defect is below
 * this. Rounding to two decimals stays below it. */
#define MAX_NOISE 0.05

/* A boost stretches one light ray as much as it shrinks another. Two scales could be those if their
 * product is this near 1, or nearer in proportion if they differ by less than 1. */
#define RECIPROCAL_ERROR 0.05

static bool is_pose(const spin_diagnosis *diagnosis) {
    return diagnosis->finding == SPIN_FOUND_POSE ||
           diagnosis->finding == SPIN_FOUND_POSE_BY_COLUMNS;
}

bool cli_may_be_rotation(const spin_diagnosis *diagnosis) {
    return is_pose(diagnosis) && diagnosis->defect < MAX_NOISE && diagnosis->metrics[0][0] &&
           !strchr(diagnosis->metrics[0], '-');
}

void cli_diagnose(const cli_job *job, spin_diagnosis *diagnosis, size_t item, double tolerance) {
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = tolerance;
    if (!cli_reserve_blas() || spin_diagnose(job->algebra, diagnosis, job->rows,
                                             job->inputs + item * job->rows * job->n, &options)) {
        diagnosis->finding = SPIN_FOUND_NOTHING;
        diagnosis->defect = job->defects[item];
    }
    /* A pose of the plane has no quaternion, so it cannot be what the user meant. */
    if (is_pose(diagnosis) && cli_holds_quaternion(job->options->form))
        diagnosis->finding = cli_may_be_rotation(diagnosis) ? SPIN_FOUND_DRIFT : SPIN_FOUND_NOTHING;
}

bool cli_could_take_poses(const cli_job *job) {
    return job->metric.r == 1 && job->route.source == CLI_FROM_MATRICES && !job->rigid;
}

const char *cli_way_to_poses(const cli_job *job, const char *usual) {
    const cli_options *options = job->options;
    return options->verb == CLI_POLAR || options->polar_method ||
                   cli_is_spin_matrix(options->form) || cli_has(options, CLI_FLAG_ADJACENT)
               ? "use a plain lift with "
               : usual;
}

void cli_add_guess(cli_sentence *text, const cli_job *job) {
    const cli_shape *shape = &job->route.shape;
    cli_append(text, "; with no signature, the items were taken to be %zu by %zu", shape->rows,
               shape->columns);
    /* A pose on one line has k (k + 1) numbers, and looks like one row of a larger matrix. */
    const size_t k = (size_t)sqrt((double)job->n);
    if (job->n == 7 || job->n == 8)
        cli_append(text, " (%s)", CLI_TUM_ADVICE);
    if (job->rigid)
        return;
    if (k > 1 && k * (k + 1) == job->n)
        cli_append(text, " (if each line is a pose, %s--rigid)", cli_way_to_poses(job, "add "));
    else if (job->n == 2)
        cli_append(text, " (if they are 3 by 4 poses, %s--rigid)", cli_way_to_poses(job, "add "));
}

static bool is_rotation(const double *x) {
    bool fits = true;
    for (size_t i = 0; i < 9; i += 3)
        for (size_t j = 0; j <= i; j += 3)
            fits &= fabs(x[i] * x[j] + x[i + 1] * x[j + 1] + x[i + 2] * x[j + 2] - (i == j)) <
                    MAX_NOISE;
    return fits;
}

bool cli_add_pose_columns(cli_sentence *text, const cli_job *job, size_t item) {
    /* Without a signature, eleven such lines are taken for the rows of one pose. */
    if (!job->rigid || (job->n != 4 && !(job->n == 12 && job->guessed)) || job->frame ||
        cli_has(job->options, CLI_FLAG_TRANSPOSE))
        return false;
    const double *const numbers = job->inputs + item * job->rows * job->n;
    const size_t entries = is_rotation(numbers) ? 0 : 3, translation = entries ? 0 : 9;
    if (!is_rotation(numbers + entries))
        return false;
    cli_append(text, "; if a line has %s, use --columns ",
               entries ? "a translation and then nine entries"
                       : "nine entries and then a translation");
    for (size_t row = 0; row < 3; row++) {
        size_t columns[4];
        for (size_t k = 0; k < 4; k++)
            columns[k] =
                cli_input_column(job->input, k < 3 ? entries + 3 * row + k : translation + row);
        const bool range = columns[1] == columns[0] + 1 && columns[2] == columns[0] + 2;
        cli_append(text, "%s%zu", row ? "," : "", columns[0]);
        if (!range)
            cli_append(text, ",%zu", columns[1]);
        cli_append(text, "%c%zu,%zu", range ? '-' : ',', columns[2], columns[3]);
    }
    return true;
}

/* Appends the flag that selects a metric, after the given words. */
static void add_metric(cli_sentence *text, const char *words, const char *metric) {
    const size_t n = strlen(metric), p = strspn(metric, "+"), q = strspn(metric + p, "-"),
                 r = strspn(metric + p + q, "0");
    cli_sentence counts = {0};
    cli_append(&counts, r ? "-s %zu,%zu,%zu" : "-s %zu,%zu", p, q, r);
    if (p + q + r == n && (n > MAX_SPELLED_AXES || !p || !q))
        cli_append(text, "%s%s", words, counts.text);
    else if (p + q + r == n)
        cli_append(text, "%s--metric=%s (%s)", words, metric, counts.text);
    else if (n <= MAX_SPELLED_AXES)
        cli_append(text, "%s--metric=%s", words, metric);
}

/* A metric and its negative have the same group, so both are named. */
static void add_other_metrics(cli_sentence *text, const cli_job *job,
                              const spin_diagnosis *diagnosis) {
    for (size_t k = 0; k < SPIN_MOST_METRICS && diagnosis->metrics[k][0]; k++) {
        const char *metric = diagnosis->metrics[k];
        add_metric(text, k ? " or " : "; it fits ", metric);
        char negative[CLIFFORD_MAX_AXES + 1] = {0};
        for (size_t axis = 0; metric[axis]; axis++)
            negative[axis] = (char)(metric[axis] == '+' ? '-' : metric[axis] == '-' ? '+' : '0');
        if (strchr(metric, '-'))
            add_metric(text, " or ", negative);
    }
    if (cli_holds_quaternion(job->options->form))
        cli_append(text, ", with --as rotor");
}

static void add_pose(cli_sentence *text, const cli_job *job, const spin_diagnosis *diagnosis) {
    const cli_options *options = job->options;
    const bool transposed = cli_has(options, CLI_FLAG_TRANSPOSE);
    const bool by_columns = (diagnosis->finding == SPIN_FOUND_POSE_BY_COLUMNS) != transposed;
    const bool sure = diagnosis->metrics[0][0];
    cli_append(text, "; if it is a pose%s, %s", by_columns ? " stored by columns" : "",
               cli_way_to_poses(job, "use "));
    if (sure)
        add_metric(text, "", diagnosis->metrics[0]);
    else
        cli_append(text, "-s %zu,0,1", job->n - 1);
    cli_append(text, " --rigid%s",
               by_columns   ? " --transpose"
               : transposed ? ", without --transpose"
                            : "");
    if (cli_may_be_rotation(diagnosis) && (job->guessed || cli_could_take_poses(job)))
        cli_append(text, "; if it is a rotation, use -s %zu,0%s", job->n,
                   diagnosis->defect > options->tolerance ? " --nearest" : "");
}

/* With boosts, --nearest drops a common scale, but cannot undo a scale for each axis. */
static void add_scales(cli_sentence *text, const cli_job *job, const spin_diagnosis *diagnosis) {
    const bool boosts = job->metric.boosts;
    if (diagnosis->finding == SPIN_FOUND_SCALE)
        cli_append(text, "; it is one of the group times a scale of %.6g", diagnosis->least_scale);
    else
        cli_append(text, "; its axes have scales from %.6g to %.6g", diagnosis->least_scale,
                   diagnosis->greatest_scale);
    const bool by_axes = diagnosis->finding == SPIN_FOUND_SCALED_AXES;
    const double least = diagnosis->least_scale, greatest = diagnosis->greatest_scale;
    const bool reciprocal =
        by_axes && fabs(least * greatest - 1) <= RECIPROCAL_ERROR * fmin(1, greatest - least);
    if (reciprocal)
        cli_append(
            text,
            "; if it is a boost in light-cone coordinates, give those with --frame or --gram%s; "
            "if not, the scales are errors",
            boosts ? "" : " (--frame also needs the signature)");
    cli_append(text, boosts && by_axes ? ", which must be divided out" : ", which --nearest drops");
    if (by_axes && job->guessed) {
        add_metric(text, " under ", job->metric.signs);
        cli_add_guess(text, job);
    }
    if (boosts && by_axes && !reciprocal && !job->frame)
        cli_append(text, "; if it is in another frame, give that with --frame or --gram");
}

void cli_add_advice(cli_sentence *text, const cli_job *job, const spin_diagnosis *diagnosis) {
    const spin_finding finding = diagnosis->finding;
    if (finding == SPIN_FOUND_DRIFT)
        cli_append(text, "; if it has only drifted, raise --tol or add --nearest");
    else if (finding == SPIN_FOUND_SCALE || finding == SPIN_FOUND_SCALED_AXES)
        add_scales(text, job, diagnosis);
    else if (finding == SPIN_FOUND_OTHER_METRIC && !cli_has(job->options, CLI_FLAG_GRAM))
        add_other_metrics(text, job, diagnosis);
    else if (job->frame)
        cli_append(text, "; check the frame, and whether the matrix acts on columns of its "
                         "coordinates or, with --transpose, on rows");
    else if (is_pose(diagnosis))
        add_pose(text, job, diagnosis);
    else if (finding == SPIN_FOUND_OTHER_FRAME)
        cli_append(text, "; if it is written in another frame, such as a lattice, give that with "
                         "--frame or --gram");
    else if (job->guessed)
        cli_add_guess(text, job);
    else
        cli_append(text, "; check its entries");
}
