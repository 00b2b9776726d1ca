/* Adds advice on flags to the reader's message. The advice follows from the reader's clue, and
 * never from the message, which holds the user's own text. */
#include "pipeline/advice.h"
#include "pipeline/explain.h"

/* Whether a row of that width may belong to a pose, where a real square matrix was expected. */
static bool has_width_of_pose(const cli_shape *shape, size_t width) {
    const size_t n = shape->rows;
    return shape->kind == CLI_ARRAY_MATRIX && n > 1 && shape->parts == 1 &&
           (width == n + 1 || width == n * (n + 1) || width == (n + 1) * (n + 1));
}

static void add_missing_flag(cli_sentence *text, const cli_job *job, const cli_input_fault *fault) {
    const cli_options *options = job->options;
    const bool given = cli_has(options, CLI_FLAG_GIVEN);
    const bool has_signature =
        cli_has(options, CLI_FLAG_SIGNATURE) || cli_has(options, CLI_FLAG_METRIC);
    /* A TUM row has eight numbers, or seven once its stamp has been dropped. */
    const bool tum_width = fault->width == 7 || fault->width == 8;
    const bool pose_width = has_width_of_pose(&job->route.shape, fault->width);
    const bool too_wide = !pose_width && fault->width > job->route.shape.columns &&
                          !cli_has(options, CLI_FLAG_COLUMNS);
    if (pose_width)
        cli_append(text,
                   "; check the signature, or %s--rigid for poses or --columns to pick numbers",
                   cli_way_to_poses(job, "use "));
    if (too_wide)
        cli_append(text, "; --columns picks numbers from a wider row");

    if (fault->clue == CLI_CLUE_POSE_BY_COLUMNS) {
        cli_append(text, "; if the pose is stored by columns, add --transpose");
    } else if (job->guessed) {
        cli_add_guess(text, job);
    } else if (tum_width && job->route.source == CLI_FROM_MATRICES && job->n <= 4) {
        cli_append(text, "; %s", CLI_TUM_ADVICE);
    } else if (options->verb == CLI_COVER && !given) {
        cli_append(text, "; any form but a rotor needs --given");
    } else if (given && options->form == CLI_FULL && !cli_has(options, CLI_FLAG_BASIS)) {
        cli_append(text, "; any basis but the built-in one needs --basis");
    } else if (too_wide && given && (job->rigid || tum_width) && options->form == CLI_QUATERNION) {
        cli_append(text, ", with --order xyzw if qw is last; TUM rows need --given tum");
    } else if (pose_width) {
        if (has_signature && !job->metric.r)
            cli_append(text, "; --rigid needs a null axis too, as in -s 3,0,1");
    } else if (cli_could_take_poses(job)) {
        cli_append(text, "; poses need --rigid");
    } else if (too_wide && !cli_has(options, CLI_FLAG_CARRY) && options->format != CLI_NPY) {
        cli_append(text, ", and --carry 1 keeps a stamp before them");
    }
}

void cli_explain_damage(const cli_job *job) {
    const clifford_status status = cli_input_status(job->input);
    const cli_input_fault *fault = cli_input_last_fault(job->input);
    /* When the very first item cannot be read, a missing flag is more likely than a damaged file.
     * Once one has been read, the flags and the guessed shape are known to be right. A file that
     * cannot be read, or that a flag does not apply to, says nothing about the other flags. */
    const bool flags_in_doubt = job->writer.items == 0 && status != CLIFFORD_IO_FAILED &&
                                status != CLIFFORD_NO_MEMORY && status != CLIFFORD_BAD_ARGUMENT;
    cli_sentence text = {0};
    if (fault->clue == CLI_CLUE_AXIS_ZERO && job->options->first_axis != 0)
        cli_append(&text, "; --first-axis 0 names the axes from 0");
    else if (flags_in_doubt && fault->clue != CLI_CLUE_REMEDY_GIVEN)
        add_missing_flag(&text, job, fault);
    cli_say("%s%s", fault->message, text.text);
}
