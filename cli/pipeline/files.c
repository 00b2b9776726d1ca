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

static void say_note(const char *note) {
    cli_say("%s", note);
}

cli_exit cli_read_matrices(cli_job *job, cli_flag flag, size_t count, cli_shape *shape,
                           double **matrices) {
    job->input =
        cli_input_open(job->options->flags[flag], &(cli_input_flags){.listener = say_note});
    if (!job->input)
        return cli_check(CLIFFORD_NO_MEMORY);
    if (cli_input_read_basis(job->input, count, shape, matrices) != CLI_INPUT_OK)
        return cli_fail("--%s: %s", cli_flags[flag].name,
                        cli_input_last_fault(job->input)->message);
    return CLI_DONE;
}

static bool reads_matrices(const cli_options *options) {
    return options->verb != CLI_COVER && options->verb != CLI_EXP && options->verb != CLI_FIT &&
           !cli_has(options, CLI_FLAG_GIVEN);
}

/* How the reader takes numbers that have no names, or NULL if the user has said so. */
static const char *assumption_of(const cli_job *job) {
    const cli_options *options = job->options;
    if (options->verb == CLI_FIT)
        return "each row is taken as a whole vector, then its image, and then any weight; "
               "--columns reorders them";
    if (reads_matrices(options))
        return cli_has(options, CLI_FLAG_TRANSPOSE)
                   ? NULL
                   : "each matrix is read row by row; add --transpose if it is stored by columns, "
                     "or reorder the numbers with --columns";
    if (cli_is_spin_matrix(options->form))
        return "each matrix is read row by row; --columns reorders them";
    if (!cli_holds_quaternion(options->form))
        return "they are taken as blades in the order 1, e12, e13, e23 and so on, if they are the "
               "even ones; --columns reorders them";
    if (options->form == CLI_TUM || cli_has(options, CLI_FLAG_ORDER))
        return NULL;
    return job->rigid && options->form == CLI_QUATERNION
               ? "they are taken as tx ty tz qw qx qy qz; say --order wxyz, or --order xyzw if qw "
                 "is last, or --given tum for whole TUM rows"
               : "a quaternion is taken as w x y z; say --order wxyz, or --order xyzw if w is last";
}

cli_exit cli_open_file(cli_job *job, size_t file) {
    const cli_options *options = job->options;
    if (job->input)
        return CLI_DONE;
    const cli_input_flags flags = {
        .columns = options->flags[CLI_FLAG_COLUMNS],
        .key = options->flags[CLI_FLAG_KEY],
        .carry = options->flags[CLI_FLAG_CARRY],
        .order_given = cli_has(options, CLI_FLAG_ORDER),
        .transposed = cli_has(options, CLI_FLAG_TRANSPOSE) && reads_matrices(options),
        .inverted = cli_has(options, CLI_FLAG_INVERT),
        .may_carry = options->verb != CLI_FIT && options->format != CLI_NPY,
        .assumption = assumption_of(job),
        .listener = say_note};
    job->input = cli_input_open(path_of(job, file), &flags);
    return job->input ? CLI_DONE : cli_check(CLIFFORD_NO_MEMORY);
}

void cli_close_file(cli_job *job) {
    cli_input_close(job->input);
    job->writer.source = job->input = NULL;
}

void cli_file_progress(const cli_job *job, size_t file, uint64_t items) {
    cli_progress(items,
                 ((double)file + cli_input_share_read(job->input)) / (double)cli_count_files(job));
}
