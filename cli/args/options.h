/* The command line: its verbs, its flags, and what a call asks for. */
#ifndef SPINLIFT_CLI_ARGS_OPTIONS_H
#define SPINLIFT_CLI_ARGS_OPTIONS_H

#include "support/message.h"

#include <spinlift/spin.h>

typedef enum cli_verb {
    CLI_LIFT,
    CLI_COVER,
    CLI_POLAR,
    CLI_LOG,
    CLI_EXP,
    CLI_FIT,
    CLI_BASIS,
    CLI_EVAL,
    CLI_RANDOM,
    CLI_VERBS
} cli_verb;

typedef enum cli_flag {
    CLI_FLAG_SIGNATURE,
    CLI_FLAG_METRIC,
    CLI_FLAG_FRAME,
    CLI_FLAG_GRAM,
    CLI_FLAG_FIRST_AXIS,
    CLI_FLAG_AS,
    CLI_FLAG_GIVEN,
    CLI_FLAG_ORDER,
    CLI_FLAG_BASIS,
    CLI_FLAG_METHOD,
    CLI_FLAG_ADJACENT,
    CLI_FLAG_STEPS,
    CLI_FLAG_PIN,
    CLI_FLAG_PROPER,
    CLI_FLAG_RIGID,
    CLI_FLAG_CONTINUOUS,
    CLI_FLAG_NEAREST,
    CLI_FLAG_TRANSPOSE,
    CLI_FLAG_INVERT,
    CLI_FLAG_BLADES,
    CLI_FLAG_SIGN_LOG,
    CLI_FLAG_TOL,
    CLI_FLAG_KEY,
    CLI_FLAG_COLUMNS,
    CLI_FLAG_CARRY,
    CLI_FLAG_KEEP_GOING,
    CLI_FLAG_COUNT,
    CLI_FLAG_SEED,
    CLI_FLAG_RAPIDITY,
    CLI_FLAG_TO,
    CLI_FLAG_DIGITS,
    CLI_FLAG_OUTPUT,
    CLI_FLAG_HELP,
    CLI_FLAGS
} cli_flag;

/* The ways to write down an element of the spin group, for --as and --given. */
typedef enum cli_form {
    CLI_ROTOR,
    CLI_FACTORS,
    CLI_COMPACT,
    CLI_FULL,
    CLI_QUATERNION,
    CLI_DUAL_QUATERNION,
    CLI_TUM
} cli_form;

typedef enum cli_format { CLI_TEXT, CLI_JSON, CLI_CSV, CLI_NPY, CLI_ROWS } cli_format;

typedef struct cli_verb_entry {
    const char *name, *operands, *summary, *details, *example;
} cli_verb_entry;

typedef struct cli_flag_entry {
    const char *name;
    const char *value; /* NULL for a switch */
    char letter;       /* or 0 */
    unsigned verbs;    /* bit k is set if verb k takes the flag */
    const char *help;
} cli_flag_entry;

extern const cli_verb_entry cli_verbs[CLI_VERBS];
extern const cli_flag_entry cli_flags[CLI_FLAGS];

typedef struct cli_options {
    cli_verb verb;
    const char *flags[CLI_FLAGS]; /* each value as typed: "" for a switch, NULL if absent */
    char **operands;
    size_t operand_count;
    unsigned signature[3], first_axis;
    int digits;    /* or 0 for as many as read back exactly */
    cli_form form; /* the value of --as or --given; no call has both */
    cli_format format;
    spin_quaternion_order order;
    bool polar_method;
    double tolerance, rapidity;
    uint64_t count, seed;
} cli_options;

static inline bool cli_has(const cli_options *options, cli_flag flag) {
    return options->flags[flag] != NULL;
}

static inline bool cli_is_spin_matrix(cli_form form) {
    return form == CLI_COMPACT || form == CLI_FULL;
}

static inline bool cli_holds_quaternion(cli_form form) {
    return form == CLI_QUATERNION || form == CLI_DUAL_QUATERNION || form == CLI_TUM;
}

/* The library's name for a form that holds a quaternion, under --rigid. */
static inline spin_pose_form cli_pose_form(cli_form form) {
    return form == CLI_DUAL_QUATERNION ? SPIN_DUAL_QUATERNION : SPIN_TRANSLATION_QUATERNION;
}

/* A metric, and how many of its axes square to +1, -1 and 0. */
typedef struct cli_metric {
    const char *signs;
    size_t p, q, r;
    bool boosts; /* It has axes of both signs. */
} cli_metric;

/* Parses the words of a call, of which the first is the verb. It gathers the operands right
 * after the verb, overwriting words, and options points to them there. */
cli_exit cli_options_parse(cli_options *options, int count, char **words);

/* These refuse a call in which a flag is missing or would have no effect. The first looks at the
 * flags alone. The second is called once the metric is known, which may be only after reading a
 * matrix. */
cli_exit cli_check_flags(const cli_options *options);
cli_exit cli_check_metric(const cli_options *options, const cli_metric *metric);

/* Print the help of the command and of one verb. */
void cli_print_overview(FILE *stream);
void cli_print_help(FILE *stream, cli_verb verb);

#endif
