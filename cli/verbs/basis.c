/* The verb basis, which writes the one-vectors as matrices. For a basis given with --basis it
 * also reports which of the paper's properties BP1 and BP2 hold. */
#include "pipeline/adapt.h"
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "support/progress.h"
#include "verbs/verbs.h"

static cli_exit report_properties(cli_job *job) {
    const unsigned properties = bases_basis_properties(job->basis);
    if (cli_writer_flush(&job->writer))
        return CLI_FAILED;
    cli_say("%s: BP1 %s, BP2 %s, and the basis is %sfaithful", job->options->flags[CLI_FLAG_BASIS],
            properties & BASES_BP1 ? "holds" : "fails", properties & BASES_BP2 ? "holds" : "fails",
            properties & BASES_FAITHFUL ? "" : "not ");
    return CLI_DONE;
}

/* Under --gram the one-vectors are those of the frame, whose anticommutators are twice its entries.
 */
static clifford_status find_vector(cli_job *job, unsigned axis) {
    if (!job->frame)
        return bases_basis_vector(job->basis, job->results, axis);
    const clifford_term vector = {(clifford_blade)1 << (axis - 1), 1};
    clifford_status status = clifford_from_terms(job->algebra, job->multivectors[0], 1, &vector);
    if (status || (status = cli_prepare_multivector(job)))
        return status;
    return bases_from_multivector(job->basis, BASES_FULL, job->results, job->multivectors[0]);
}

cli_exit cli_run_basis(cli_job *job) {
    cli_shape shape;
    cli_exit outcome = cli_plan_basis(job, CLI_FULL, &shape);
    cli_plan_array_output(job, 1, shape);
    job->layout.known_count = job->n;
    job->layout.one_list = true;
    if (!outcome)
        outcome = cli_job_open(job);
    for (unsigned axis = 1; !outcome && axis <= job->n; axis++) {
        outcome = cli_check(find_vector(job, axis));
        if (!outcome)
            outcome = cli_write_arrays(&job->writer, 1, job->results);
        cli_progress(job->writer.items, axis / (double)job->n);
    }
    return !outcome && cli_has(job->options, CLI_FLAG_BASIS) ? report_properties(job) : outcome;
}
