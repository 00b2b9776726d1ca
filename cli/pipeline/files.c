/* Opens and closes the input files of a job, with the flags that steer the reader. */
#include "pipeline/files.h"

#include "support/progress.h"

#include <string.h>

size_t cli_count_files(const cli_job *job) {
    return job->options->operand_count ? job->options->operand_count : 1;
}

static const char *path_of(const cli_job *job, size_t file) {
    return job->options->operand_count ? job->options->operands[file] : "-";
}

const char *cli_file_name(const cli_job *job, size_t file) {
    return strcmp(path_of(job, file), "-") != 0 ? path_of(job, file) : "<stdin>";
}

cli_exit cli_open_file(cli_job *job, size_t file) {
    const char *const *flags = job->options->flags;
    if (job->input)
        return CLI_DONE;
    job->input = cli_input_open(path_of(job, file), flags[CLI_FLAG_COLUMNS]);
    if (!job->input)
        return cli_check(CLIFFORD_NO_MEMORY);
    cli_input_set_key(job->input, flags[CLI_FLAG_KEY]);
    cli_input_set_carry(job->input, flags[CLI_FLAG_CARRY]);
    if (cli_has(job->options, CLI_FLAG_ORDER))
        cli_input_trust_order(job->input);
    return CLI_DONE;
}

void cli_close_file(cli_job *job) {
    cli_input_close(job->input);
    job->writer.source = job->input = NULL;
}

void cli_file_progress(const cli_job *job, size_t file, uint64_t items) {
    const double size = (double)cli_input_bytes_total(job->input);
    const double share = size > 0 ? (double)cli_input_bytes_read(job->input) / size : 0;
    cli_progress(items, ((double)file + share) / (double)cli_count_files(job));
}
