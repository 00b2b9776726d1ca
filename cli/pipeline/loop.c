/* Takes every item of every input file through the job's plan: reads it, converts it, and writes
 * the result or explains the refusal. All the verbs that read files share this loop. */
#include "pipeline/loop.h"
#include "pipeline/adapt_matrices.h"
#include "pipeline/explain_refusal.h"
#include "pipeline/guess_metric.h"

#include <math.h>
#include <string.h>

static cli_input_result read_items(cli_job *job) {
    const cli_route *route = &job->route;
    job->count = 1;
    if (route->source == CLI_FROM_MULTIVECTORS)
        return cli_input_read_multivector(job->input, job->algebra, job->multivectors[0]);
    if (route->source == CLI_FROM_FACTORS)
        return cli_input_read_factors(job->input, job->algebra, job->factors);
    /* Two preparations can refuse a matrix before it is converted: --nearest, and the check of a
     * transposed pose's last column. With either, items are read one at a time. */
    const bool many = route->batch && !cli_has(job->options, CLI_FLAG_NEAREST) &&
                      !(cli_has(job->options, CLI_FLAG_RIGID) &&
                        route->source == CLI_FROM_MATRICES && route->shape.kind != CLI_ARRAY_POSE);
    return cli_input_read_arrays(job->input, &route->shape, many ? job->capacity : 1, job->inputs,
                                 &job->count);
}

/* Converts the current items, and leaves a status for each. It returns a failure only if that
 * belongs to no single item, as a lack of memory in a batch does. */
static clifford_status convert_items(cli_job *job) {
    job->cause = NULL;
    memset(job->statuses, 0, job->count * sizeof *job->statuses);
    memset(job->defects, 0, job->count * sizeof *job->defects);
    clifford_status status =
        job->route.source == CLI_FROM_MATRICES ? cli_prepare_matrices(job) : CLIFFORD_OK;
    if (!status)
        status = job->route.convert(job);
    if (job->count == 1)
        job->statuses[0] = status;
    size_t first = 0;
    while (status && first < job->count && !job->statuses[first])
        first++;
    if (first == job->count)
        return status;
    return job->writes_group_matrices ? cli_finish_matrices(job) : CLIFFORD_OK;
}

static bool results_are_arrays(const cli_job *job) {
    return job->route.batch ||
           (job->layout.value != CLI_VALUE_MULTIVECTOR && job->layout.value != CLI_VALUE_FACTORS);
}

static cli_exit write_results(cli_job *job, size_t first, size_t count) {
    const bool continuous = cli_has(job->options, CLI_FLAG_CONTINUOUS);
    if (count == 0)
        return CLI_DONE;
    if (results_are_arrays(job)) {
        const size_t length = cli_item_length(&job->layout);
        double *rows = job->results + first * length;
        if (continuous &&
            cli_check(spin_make_continuous(job->algebra, count, length, rows, job->previous_row)))
            return CLI_FAILED;
        return cli_write_arrays(&job->writer, count, rows);
    }
    if (job->layout.value == CLI_VALUE_FACTORS)
        return cli_write_factors(&job->writer, job->factors);
    if (continuous &&
        cli_check(spin_follow(job->algebra, job->multivectors[0], job->previous_versor)))
        return CLI_FAILED;
    return cli_write_multivectors(&job->writer, job->multivectors);
}

cli_exit cli_pass_refusal(cli_job *job) {
    if (!cli_has(job->options, CLI_FLAG_KEEP_GOING))
        return CLI_FAILED;
    job->refusals++;
    return cli_write_refused(&job->writer);
}

/* Returns the index of the first refused item from the given one on, or job->count if there is
 * none. On the way it records the worst defect, and refuses an item whose defect shows that a
 * flag is missing. */
static size_t accept_items(cli_job *job, size_t item) {
    double worst = fmax(job->worst_defect, CLI_NOTABLE_DEFECT);
    for (; item < job->count && !job->statuses[item]; item++) {
        if (!(job->defects[item] > worst))
            continue;
        if (cli_contradicts_guess(job, item) || cli_hides_translation(job, item)) {
            job->statuses[item] = CLIFFORD_WRONG_SIGNATURE;
            break;
        }
        job->worst_defect = worst = job->defects[item];
        cli_input_place(job->input, item, job->worst_place);
    }
    return item;
}

/* Converts the current items, and writes each run of results between refusals in one call. */
static cli_exit pass_items(cli_job *job) {
    if (cli_check(convert_items(job)))
        return CLI_FAILED;
    for (size_t first = 0;;) {
        const size_t refused = accept_items(job, first);
        if (write_results(job, first, refused - first))
            return CLI_FAILED;
        if (refused == job->count)
            return CLI_DONE;
        /* Flush first, so that on a terminal the message follows the results that came before
         * it. */
        if (cli_writer_flush(&job->writer))
            return CLI_FAILED;
        cli_explain_refusal(job, refused, job->statuses[refused]);
        if (cli_pass_refusal(job))
            return CLI_FAILED;
        first = refused + 1;
    }
}

void cli_job_progress(const cli_job *job, double fraction) {
    if (!job->writer.output.terminal)
        cli_progress(job->writer.items, fraction);
}

static cli_exit pass_file(cli_job *job, size_t file, size_t files) {
    for (;;) {
        /* Whoever feeds the pipe may be waiting for the results so far. */
        if (cli_input_would_wait(job->input) && cli_writer_flush(&job->writer))
            return CLI_FAILED;
        const cli_input_result result = read_items(job);
        if (result == CLI_INPUT_END)
            return CLI_DONE;
        if (result == CLI_INPUT_OK) {
            if (pass_items(job))
                return CLI_FAILED;
        } else {
            const cli_exit flushed = cli_writer_flush(&job->writer);
            cli_explain_damage(job);
            if (flushed || result == CLI_INPUT_FAILED || cli_pass_refusal(job))
                return CLI_FAILED;
        }
        const double size = (double)cli_input_bytes_total(job->input);
        const double share = size > 0 ? (double)cli_input_bytes_read(job->input) / size : 0;
        cli_job_progress(job, ((double)file + share) / (double)files);
    }
}

cli_exit cli_run_pipeline(cli_job *job) {
    const cli_options *options = job->options;
    const cli_route usual = job->route;
    const size_t files = options->operand_count ? options->operand_count : 1;
    cli_exit outcome = cli_job_open(job);
    for (size_t file = 0; !outcome && file < files; file++) {
        const char *path = options->operand_count ? options->operands[file] : "-";
        if (!job->input && !(job->input = cli_input_open(path, options->flags[CLI_FLAG_COLUMNS])))
            return cli_check(CLIFFORD_NO_MEMORY);
        const bool dense =
            job->dense_route.convert && cli_input_holds_dense_rotors(job->input, job->algebra);
        job->route = dense ? job->dense_route : usual;
        const uint64_t before = job->writer.items;
        outcome = pass_file(job, file, files);
        if (!outcome && job->writer.items == before)
            cli_say("%s: note: it holds no items", strcmp(path, "-") != 0 ? path : "<stdin>");
        cli_input_close(job->input);
        job->input = NULL;
    }
    return outcome;
}
