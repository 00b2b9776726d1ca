/* Takes every item of every input file through the job's plan: reads it, converts it, and writes
 * the result or explains the refusal. All the verbs that read files share this loop. */
#include "pipeline/loop.h"
#include "pipeline/adapt.h"
#include "pipeline/explain.h"
#include "pipeline/files.h"

#include <string.h>

static cli_input_result read_items(cli_job *job) {
    const cli_route *route = &job->route;
    job->count = 1;
    if (route->source == CLI_FROM_MULTIVECTORS)
        return cli_input_read_multivector(job->input, job->algebra, job->multivectors[0]);
    if (route->source == CLI_FROM_FACTORS)
        return cli_input_read_factors(job->input, job->algebra, job->factors);
    return cli_input_read_arrays(job->input, &route->shape, route->batch ? job->capacity : 1,
                                 job->inputs, &job->count);
}

/* Converts the current items, and leaves a status for each. It returns a failure only if that
 * belongs to no single item, as a lack of memory in a batch does. */
static clifford_status convert_items(cli_job *job) {
    const size_t count = job->count;
    memset(job->causes, 0, count * sizeof *job->causes);
    memset(job->statuses, 0, count * sizeof *job->statuses);
    memset(job->early_statuses, 0, count * sizeof *job->early_statuses);
    memset(job->defects, 0, count * sizeof *job->defects);
    clifford_status status =
        job->route.source == CLI_FROM_MATRICES ? cli_prepare_matrices(job) : CLIFFORD_OK;
    if (status)
        return status;
    if (count > 1 || !job->early_statuses[0])
        status = job->route.convert(job);
    if (count == 1 && status)
        job->statuses[0] = status;
    bool any_refused = false;
    for (size_t item = 0; item < count; item++) {
        any_refused |= job->statuses[item] != CLIFFORD_OK;
        job->statuses[item] =
            job->early_statuses[item] ? job->early_statuses[item] : job->statuses[item];
    }
    if (status && !any_refused)
        return status;
    return job->writes_group_matrices ? cli_finish_matrices(job) : CLIFFORD_OK;
}

static cli_exit write_results(cli_job *job, size_t first, size_t count) {
    if (count == 0)
        return CLI_DONE;
    const cli_value value = job->layout.value;
    if (value == CLI_VALUE_FACTORS)
        return cli_write_factors(&job->writer, job->factors);
    if (value != CLI_VALUE_MULTIVECTOR || job->route.batch)
        return cli_check(cli_finish_arrays(job, first, count))
                   ? CLI_FAILED
                   : cli_write_arrays(&job->writer, count,
                                      job->results + first * cli_item_length(&job->layout));
    return cli_check(cli_finish_multivector(job))
               ? CLI_FAILED
               : cli_write_multivectors(&job->writer, job->multivectors);
}

cli_exit cli_pass_refusal(cli_job *job) {
    if (!cli_has(job->options, CLI_FLAG_KEEP_GOING))
        return CLI_FAILED;
    job->refusals++;
    return cli_write_refused(&job->writer);
}

/* Each run of results between refusals is written in one call. */
cli_exit cli_pass_items(cli_job *job) {
    if (cli_check(convert_items(job)))
        return CLI_FAILED;
    for (size_t first = 0;;) {
        const size_t refused = cli_review_items(job, first);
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

static cli_exit pass_file(cli_job *job, size_t file) {
    for (;;) {
        /* Whoever feeds the pipe may be waiting for the results so far. */
        if (cli_input_would_wait(job->input) && cli_writer_flush(&job->writer))
            return CLI_FAILED;
        const cli_input_result result = read_items(job);
        job->writer.source = job->input;
        job->writer.source_item = 0;
        if (result == CLI_INPUT_END)
            return CLI_DONE;
        if (result == CLI_INPUT_OK) {
            if (cli_pass_items(job))
                return CLI_FAILED;
        } else {
            const cli_exit flushed = cli_writer_flush(&job->writer);
            cli_explain_damage(job);
            if (flushed || result == CLI_INPUT_FAILED || cli_pass_refusal(job))
                return CLI_FAILED;
        }
        cli_file_progress(job, file, job->writer.items);
    }
}

cli_exit cli_run_pipeline(cli_job *job) {
    const cli_route usual = job->route;
    cli_exit outcome = cli_job_open(job);
    for (size_t file = 0; !outcome && file < cli_count_files(job); file++) {
        if (cli_open_file(job, file))
            return CLI_FAILED;
        const bool dense =
            job->dense_route.convert && cli_input_holds_dense_rotors(job->input, job->algebra);
        job->route = dense ? job->dense_route : usual;
        const uint64_t before = job->writer.items;
        outcome = pass_file(job, file);
        if (!outcome && job->writer.items == before)
            cli_say("%s: note: it holds no items", cli_file_name(job, file));
        cli_close_file(job);
    }
    /* The notes are to follow the results, also on a terminal. */
    if (job->writer.stream && cli_writer_flush(&job->writer))
        outcome = CLI_FAILED;
    cli_finish_review(job);
    return outcome;
}
