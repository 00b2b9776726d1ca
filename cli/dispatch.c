/* Parses a call of the command, and runs its verb or prints the help. */
#include "dispatch.h"

#include "verbs/verbs.h"

#include <string.h>

/* Flushes standard output, and reports it if the help or the version could not be written. */
static cli_exit finish_printing(void) {
    cli_output_file output;
    return cli_output_file_open(&output, NULL) ? CLI_FAILED : cli_output_file_close(&output, true);
}

static cli_exit run_verb(int count, char **words) {
    static cli_exit (*const verbs[CLI_VERBS])(cli_job *) = {
        [CLI_LIFT] = cli_run_lift,   [CLI_COVER] = cli_run_cover, [CLI_POLAR] = cli_run_polar,
        [CLI_LOG] = cli_run_log,     [CLI_EXP] = cli_run_exp,     [CLI_FIT] = cli_run_fit,
        [CLI_BASIS] = cli_run_basis, [CLI_EVAL] = cli_run_eval,   [CLI_RANDOM] = cli_run_random};
    cli_options options;
    if (cli_options_parse(&options, count, words))
        return CLI_WRONG_CALL;
    if (cli_has(&options, CLI_FLAG_HELP)) {
        cli_print_help(stdout, options.verb);
        return finish_printing();
    }
    cli_job job;
    const cli_exit begun = cli_job_begin(&job, &options);
    return cli_job_end(&job, begun ? begun : verbs[options.verb](&job));
}

cli_exit cli_run(int count, char **words) {
    if (count < 1) {
        cli_print_overview(stderr);
        return CLI_WRONG_CALL;
    }
    const bool help = strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0;
    if (!help && strcmp(words[0], "--version") != 0)
        return run_verb(count, words);
    if (count > 1)
        return cli_wrong_call("%s stands alone; for a verb, use spinlift VERB --help", words[0]);
    if (help)
        cli_print_overview(stdout);
    else
        printf("spinlift %s\n", clifford_version());
    return finish_printing();
}
