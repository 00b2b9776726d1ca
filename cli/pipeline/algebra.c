/* Makes a job's algebra and frame from -s, --metric, --frame, --gram and --first-axis. Without a
 * signature, the size of the frame or of the first item decides the number of axes. */
#include "pipeline/files.h"

/* Finds the number of non-null axes from the size of the first item. The file stays open with
 * that item still unread, because a pipe cannot be opened twice. */
static cli_exit count_axes(cli_job *job, size_t *count) {
    const cli_options *options = job->options;
    const bool pairs = options->verb == CLI_FIT;
    const bool poses = job->rigid && !cli_has(options, CLI_FLAG_TRANSPOSE);
    const cli_array_kind kind = pairs ? CLI_ARRAY_ROW : poses ? CLI_ARRAY_POSE : CLI_ARRAY_MATRIX;
    if (cli_open_file(job, 0))
        return CLI_FAILED;
    cli_shape shape;
    const cli_input_result result = cli_input_infer_shape(job->input, kind, &shape);
    if (result == CLI_INPUT_END)
        return cli_fail("the input holds no item to tell the signature from");
    if (result != CLI_INPUT_OK)
        return cli_fail("%s", cli_input_last_fault(job->input)->message);
    *count = pairs ? shape.columns / 2 : shape.columns - job->rigid;
    return *count ? CLI_DONE : cli_fail("the first item is too small to tell the signature from");
}

static cli_exit check_axes(clifford_status status) {
    if (status == CLIFFORD_TOO_MANY_AXES)
        return cli_fail("the signature is past the limit of %u axes; lift apart any blocks that do "
                        "not mix",
                        CLIFFORD_MAX_AXES);
    return cli_check(status);
}

/* Without a signature, the axes are positive, and poses add a null one. frame_size is 0 if there is
 * no frame. */
static cli_exit make_from_signature(cli_job *job, clifford_algebra **algebra, size_t frame_size) {
    const cli_options *options = job->options;
    const unsigned *counts = options->signature;
    if (cli_has(options, CLI_FLAG_METRIC))
        return check_axes(clifford_algebra_from_metric(algebra, options->flags[CLI_FLAG_METRIC]));
    if (cli_has(options, CLI_FLAG_SIGNATURE))
        return check_axes(clifford_algebra_new(algebra, counts[0], counts[1], counts[2]));
    size_t count = cli_holds_quaternion(options->form) ? 3 : frame_size;
    job->guessed = count == 0;
    if (job->guessed && count_axes(job, &count))
        return CLI_FAILED;
    return check_axes(clifford_algebra_new(algebra, (unsigned)count, 0, job->rigid));
}

static cli_exit make_frame(cli_job *job, clifford_algebra **algebra, size_t size,
                           const double *vectors) {
    const char *const path = job->options->flags[CLI_FLAG_FRAME];
    if (make_from_signature(job, algebra, size))
        return CLI_FAILED;
    const size_t expected = clifford_algebra_axes(*algebra) - job->rigid;
    const clifford_status status = spin_frame_from_vectors(*algebra, &job->frame, size, vectors);
    if (status == CLIFFORD_WRONG_SIGNATURE || (job->rigid && size != expected))
        return cli_fail("--frame: %s holds %zu vectors, but there are %zu axes%s", path, size,
                        expected, job->rigid ? " of space" : "");
    return status ? cli_fail("--frame: %s: %s", path, clifford_status_message(status)) : CLI_DONE;
}

static cli_exit make_gram_frame(cli_job *job, size_t size, const double *gram) {
    const char *const path = job->options->flags[CLI_FLAG_GRAM];
    size_t place[2];
    const clifford_status status = spin_frame_from_gram(&job->frame, place, size, gram, job->rigid);
    if (status == CLIFFORD_NOT_SYMMETRIC || status == CLIFFORD_NOT_FINITE)
        return cli_fail("--gram: %s, row %zu and column %zu: %s", path, place[0] + 1, place[1] + 1,
                        clifford_status_message(status));
    return status ? cli_fail("--gram: %s: %s", path, clifford_status_message(status)) : CLI_DONE;
}

/* Makes the frame of --frame or --gram. Under --gram it has its own algebra, and *algebra stays. */
static cli_exit read_frame(cli_job *job, cli_flag flag, clifford_algebra **algebra) {
    cli_shape shape;
    double *entries;
    if (cli_read_matrices(job, flag, 1, &shape, &entries))
        return CLI_FAILED;
    if (shape.parts != 1)
        return cli_fail("--%s: %s must hold one real square matrix", cli_flags[flag].name,
                        job->options->flags[flag]);
    const cli_exit outcome = flag == CLI_FLAG_GRAM ? make_gram_frame(job, shape.rows, entries)
                                                   : make_frame(job, algebra, shape.rows, entries);
    cli_close_file(job);
    return outcome;
}

cli_exit cli_make_algebra(cli_job *job) {
    const cli_options *options = job->options;
    const cli_flag flag = cli_has(options, CLI_FLAG_GRAM) ? CLI_FLAG_GRAM : CLI_FLAG_FRAME;
    clifford_algebra *axes = NULL;
    cli_exit outcome =
        cli_has(options, flag) ? read_frame(job, flag, &axes) : make_from_signature(job, &axes, 0);
    if (!outcome)
        outcome = cli_check(clifford_algebra_name_axes_from(
            &job->algebra, axes ? axes : spin_frame_algebra(job->frame), options->first_axis));
    clifford_algebra_free(axes);
    return outcome;
}
