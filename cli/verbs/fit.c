/* The verb fit, which streams pairs of vectors into the library's least-squares fit, and then
 * lifts the matrix or pose that it finds, as the verb lift would. */
#include "pipeline/files.h"
#include "pipeline/loop.h"
#include "verbs/verbs.h"

#include <inttypes.h>
#include <spinlift/fit.h>
#include <string.h>

/* Pairs are read about this many doubles at a time, which stay in the second-level cache. */
#define BATCH_DOUBLES 16384

typedef struct fitting {
    spin_fit *fit;
    size_t size;     /* of one vector */
    size_t capacity; /* in pairs */
    double *rows, *before, *after, *weights, *padded;
    uint64_t pairs;
    bool weighted;
} fitting;

/* Takes one vector from the frame to the axes. A point has no coordinate for the null axis, and is
 * given a zero there meanwhile. */
static clifford_status take_to_axes(const cli_job *job, const fitting *f, double *vector) {
    const size_t gap = job->rigid ? strcspn(job->metric.signs, "0") : job->n;
    memset(f->padded, 0, job->n * sizeof *f->padded);
    for (size_t k = 0; k < f->size; k++)
        f->padded[k + (k >= gap)] = vector[k];
    const clifford_status status =
        spin_frame_convert_vectors(job->frame, 1, f->padded, f->padded, SPIN_FRAME_TO_AXES);
    for (size_t k = 0; k < f->size; k++)
        vector[k] = f->padded[k + (k >= gap)];
    return status;
}

static cli_exit refuse_pair(const cli_job *job, size_t pair, clifford_status status) {
    return cli_fail("%s: %s%s", cli_job_place(job, pair).text, clifford_status_message(status),
                    status == CLIFFORD_NEGATIVE_WEIGHT
                        ? "; if the last column holds no weights, pick the pairs with --columns"
                        : "");
}

static cli_exit add_pairs(const cli_job *job, fitting *f, size_t count, size_t width) {
    const bool weighted = width % 2;
    for (size_t pair = 0; pair < count; pair++) {
        const double *row = f->rows + pair * width;
        double *a = f->before + pair * f->size, *b = f->after + pair * f->size;
        memcpy(a, row, f->size * sizeof *a);
        memcpy(b, row + f->size, f->size * sizeof *b);
        f->weights[pair] = row[width - 1];
        clifford_status status = CLIFFORD_OK;
        if (job->frame &&
            ((status = take_to_axes(job, f, a)) || (status = take_to_axes(job, f, b))))
            return refuse_pair(job, pair, status);
    }
    size_t fault = 0;
    const clifford_status status =
        spin_fit_add(f->fit, count, f->before, f->after, weighted ? f->weights : NULL, &fault);
    f->pairs += count;
    f->weighted |= weighted;
    if (status == CLIFFORD_NO_MEMORY)
        return cli_check(status);
    return status ? refuse_pair(job, fault, status) : CLI_DONE;
}

static cli_exit read_pairs(cli_job *job, fitting *f, size_t file) {
    cli_shape shape;
    cli_input_result result = cli_input_infer_shape(job->input, CLI_ARRAY_ROW, &shape);
    if (result == CLI_INPUT_OK && shape.columns / 2 != f->size)
        return cli_fail("%s: a row has %zu numbers, but a pair of vectors has %zu, or %zu with its "
                        "weight; %s",
                        cli_file_name(job, file), shape.columns, 2 * f->size, 2 * f->size + 1,
                        shape.columns < 2 * f->size
                            ? "join two files with paste A B (paste -d, A B for CSV)"
                            : "--columns can pick them");
    size_t count;
    while (result == CLI_INPUT_OK &&
           (result = cli_input_read_arrays(job->input, &shape, f->capacity, f->rows, &count)) ==
               CLI_INPUT_OK) {
        if (add_pairs(job, f, count, shape.columns))
            return CLI_FAILED;
        cli_file_progress(job, file, f->pairs);
    }
    return result == CLI_INPUT_END ? CLI_DONE
                                   : cli_fail("%s", cli_input_last_fault(job->input)->message);
}

static cli_exit write_fit(cli_job *job, const fitting *f) {
    if (f->pairs == 0)
        return cli_fail("the input holds no pairs");
    double residual;
    int is_unique;
    const clifford_status status = spin_fit_solve(f->fit, job->inputs, &residual, &is_unique);
    if (status == CLIFFORD_NO_CONVERGENCE)
        return cli_fail("the fit does not converge: no boost fits the pairs best, or it is too "
                        "large for doubles to locate");
    if (status == CLIFFORD_NOT_FINITE)
        return cli_fail("several pairs have an infinite weight, and no motion holds them all");
    /* The matrix is on the axes and in the group, so it needs neither adapting nor review. */
    job->route.source = CLI_FROM_ARRAYS;
    job->count = 1;
    if (cli_check(status) || cli_pass_items(job) || cli_writer_flush(&job->writer))
        return CLI_FAILED;
    cli_say("note: the residual is %.6g, from %" PRIu64 " pair%s%s", residual, f->pairs,
            f->pairs == 1 ? "" : "s", f->weighted ? " with weights in the last column" : "");
    if (!is_unique)
        cli_say("note: the pairs leave the answer open; of the motions that fit best, this is the "
                "nearest to the identity");
    return CLI_DONE;
}

static cli_exit fit_files(cli_job *job, fitting *f) {
    f->size = job->rows;
    f->capacity = BATCH_DOUBLES / (2 * f->size + 1);
    f->rows = cli_pool_zeros(&job->pool, f->capacity * (2 * f->size + 1), sizeof(double));
    f->before = cli_pool_zeros(&job->pool, f->capacity * f->size, sizeof(double));
    f->after = cli_pool_zeros(&job->pool, f->capacity * f->size, sizeof(double));
    f->weights = cli_pool_zeros(&job->pool, f->capacity, sizeof(double));
    f->padded = cli_pool_zeros(&job->pool, job->n, sizeof(double));
    if (job->pool.failed)
        return cli_check(CLIFFORD_NO_MEMORY);
    if (cli_check(
            spin_fit_new(job->algebra, &f->fit, job->rigid ? SPIN_FIT_POSE : SPIN_FIT_MATRIX)))
        return CLI_FAILED;
    for (size_t file = 0; file < cli_count_files(job); file++) {
        if (cli_open_file(job, file) || read_pairs(job, f, file))
            return CLI_FAILED;
        cli_close_file(job);
    }
    return write_fit(job, f);
}

cli_exit cli_run_fit(cli_job *job) {
    /* Two files of plain vectors look like pairs in one axis, where any fit is trivial. */
    if (job->guessed && job->rows == 1)
        return cli_fail(
            "%s: its rows would be pairs in one axis, as both vectors of a pair stand on "
            "one line; join two files with paste A B (paste -d, A B for CSV), or say -s %s",
            cli_file_name(job, 0), job->rigid ? "1,0,1" : "1,0");
    fitting f = {0};
    cli_exit outcome = cli_plan_lift(job);
    if (!outcome)
        outcome = cli_job_open(job);
    if (!outcome)
        outcome = fit_files(job, &f);
    spin_fit_free(f.fit);
    return outcome;
}
