/* Checks that the flags of a call go together. A flag that would have no effect is refused
 * rather than ignored, since the user expected something of it. The first rule that is broken is
 * reported. */
#include "args/options.h"
#include "read/input.h"

#include <string.h>
#include <strings.h>

typedef struct rule {
    bool broken;
    const char *message;
} rule;

static cli_exit check_rules(size_t count, const rule *rules) {
    for (size_t k = 0; k < count; k++)
        if (rules[k].broken)
            return cli_wrong_call("%s", rules[k].message);
    return CLI_DONE;
}

static bool names_standard_input(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static size_t count_uses_of_standard_input(const cli_options *options) {
    static const cli_flag files[] = {CLI_FLAG_BASIS, CLI_FLAG_FRAME, CLI_FLAG_GRAM};
    size_t uses = 0;
    for (size_t k = 0; k < sizeof files / sizeof *files; k++)
        uses += names_standard_input(options->flags[files[k]]);
    for (size_t k = 0; k < options->operand_count; k++)
        uses += names_standard_input(options->operands[k]);
    return uses + (options->operand_count == 0 && options->verb != CLI_BASIS &&
                   options->verb != CLI_RANDOM);
}

/* Whether the extension is that of a binary format that spinlift does not write. Other programs
 * would take a text file with such a name for a damaged one. */
static bool names_foreign_format(const char *path) {
    static const char *const endings[] = {".npz", ".mat", ".h5", ".hdf5", ".xls", ".xlsx", ".gz"};
    const char *dot = path ? strrchr(path, '.') : NULL;
    for (size_t k = 0; dot && k < sizeof endings / sizeof *endings; k++)
        if (strcasecmp(dot, endings[k]) == 0)
            return true;
    return false;
}

/* The rules about the signature, the operands and the files. */
static cli_exit check_call(const cli_options *options) {
    const cli_verb verb = options->verb;
    const bool by_counts = cli_has(options, CLI_FLAG_SIGNATURE);
    const bool by_signs = cli_has(options, CLI_FLAG_METRIC);
    const bool by_gram = cli_has(options, CLI_FLAG_GRAM);
    const bool reads_matrices = verb == CLI_LIFT || verb == CLI_LOG ||
                                (verb == CLI_POLAR && !cli_has(options, CLI_FLAG_GIVEN));
    const bool can_guess =
        options->given == CLI_QUATERNION || (reads_matrices && !cli_has(options, CLI_FLAG_BASIS));
    const char *columns = options->flags[CLI_FLAG_COLUMNS];
    const rule rules[] = {
        {by_counts && by_signs, "give either -s or --metric, not both"},
        {by_gram && (by_counts || by_signs || cli_has(options, CLI_FLAG_FRAME)),
         "--gram says all there is to say of the axes, so it takes no -s, --metric or --frame"},
        {!by_counts && !by_signs && !by_gram && !can_guess,
         "a signature is needed: -s P,Q[,R] as in -s 3,1, or --metric as in --metric=-+++"},
        {(verb == CLI_BASIS || verb == CLI_RANDOM) && options->operand_count,
         "this verb reads no file; -o names its output"},
        {verb == CLI_EVAL && options->operand_count > 1,
         "eval takes one expression; put it in quotes"},
        {verb == CLI_EVAL && options->operand_count && cli_has(options, CLI_FLAG_KEEP_GOING),
         "--keep-going has no effect on one expression; it is for lines on standard input"},
        {count_uses_of_standard_input(options) > 1, "standard input can be read only once"},
        {!cli_has(options, CLI_FLAG_TO) && names_foreign_format(options->flags[CLI_FLAG_OUTPUT]),
         "the extension of -o names a format that spinlift does not write; use .txt, .json, .csv "
         "or .npy, or choose with --to"},
        {options->digits && options->format == CLI_NPY,
         "--digits has no effect on a .npy file, which holds whole doubles"},
        {columns && !cli_input_columns_valid(columns),
         "--columns takes numbers from 1, ranges and header names, as in 2-4,7,qw,9-"},
    };
    return check_rules(sizeof rules / sizeof *rules, rules);
}

/* The rules about the form that is read or written, and the flags that depend on it. */
static cli_exit check_forms(const cli_options *options) {
    const cli_verb verb = options->verb;
    const bool given = cli_has(options, CLI_FLAG_GIVEN);
    const cli_form form = given ? options->given : options->as;
    const bool pin = cli_has(options, CLI_FLAG_PIN), rigid = cli_has(options, CLI_FLAG_RIGID);
    const bool blades = cli_has(options, CLI_FLAG_BLADES);
    const bool continuous = cli_has(options, CLI_FLAG_CONTINUOUS);
    const bool steps = cli_has(options, CLI_FLAG_STEPS);
    const rule rules[] = {
        {steps && (blades || form == CLI_FACTORS || options->polar_method),
         "--steps multiplies the Givens factors out to the whole rotor, so it does not go with "
         "--blades, --as factors or --method polar"},
        {steps && continuous,
         "--steps explains each matrix by itself, so it does not go with --continuous"},
        {steps && options->format != CLI_TEXT,
         "--steps writes text for reading, not JSON, CSV or .npy; use --to text, or --as factors "
         "without --steps to get the factors as data"},
        {verb == CLI_POLAR && given && !cli_is_spin_matrix(form),
         "polar --given takes compact or full"},
        {verb == CLI_POLAR && (form == CLI_FACTORS || form == CLI_QUATERNION),
         "polar --as takes rotor, compact or full"},
        {verb == CLI_POLAR && given &&
             (cli_has(options, CLI_FLAG_AS) || cli_has(options, CLI_FLAG_NEAREST) ||
              cli_has(options, CLI_FLAG_TRANSPOSE)),
         "polar --given writes the form that it reads, and takes no --as, --nearest or "
         "--transpose"},
        {cli_has(options, CLI_FLAG_ORDER) && form != CLI_QUATERNION,
         "--order has no effect without --as quaternion or --given quaternion"},
        {cli_has(options, CLI_FLAG_BASIS) && verb != CLI_BASIS && form != CLI_FULL,
         "--basis has no effect without --as full or --given full; a compact matrix follows from "
         "the metric alone"},
        {cli_has(options, CLI_FLAG_SIGN_LOG) && !blades,
         "--sign-log has no effect without --blades"},
        {blades && form != CLI_ROTOR, "--blades picks coefficients of the rotor, so drop --as"},
        {pin && (form == CLI_COMPACT || form == CLI_QUATERNION),
         "--pin has no effect on a compact matrix or a quaternion, which hold no reflection or "
         "time reversal; use the form rotor or full"},
        {rigid && (cli_is_spin_matrix(form) || form == CLI_QUATERNION),
         "--rigid goes with the forms rotor and factors; the others hold no translation, but "
         "--columns can pick out a pose's rotation"},
        {continuous && (blades || form == CLI_FACTORS),
         "--continuous needs whole rotors to compare, so it does not go with --blades or --as "
         "factors"},
        {options->polar_method && (blades || form == CLI_FACTORS || pin || rigid),
         "--method polar does not go with --blades, --as factors, --pin or --rigid"},
        {given && form == CLI_FACTORS && cli_has(options, CLI_FLAG_TOL),
         "--tol has no effect on --given factors: any list of factors is in the group"},
        {given && form == CLI_QUATERNION && cli_has(options, CLI_FLAG_TOL),
         "--tol has no effect on --given quaternion: any but zero is normalised"},
    };
    return check_rules(sizeof rules / sizeof *rules, rules);
}

cli_exit cli_check_flags(const cli_options *options) {
    return check_call(options) ? CLI_WRONG_CALL : check_forms(options);
}

cli_exit cli_check_metric(const cli_options *options, const char *metric) {
    const char *null_axis = strchr(metric, '0');
    const bool spin_matrices = options->verb == CLI_BASIS || cli_is_spin_matrix(options->as) ||
                               cli_is_spin_matrix(options->given);
    const rule rules[] = {
        {cli_has(options, CLI_FLAG_RIGID) &&
             (!null_axis || strchr(null_axis + 1, '0') || strlen(metric) < 2),
         "--rigid needs a metric with exactly one null axis, such as -s 3,0,1 or --metric=0+++"},
        {(options->as == CLI_QUATERNION || options->given == CLI_QUATERNION) &&
             strcmp(metric, "+++") != 0,
         "a quaternion is a rotor of three dimensions, and needs -s 3,0"},
        {null_axis && spin_matrices,
         "a null axis has no matrix, so the basis and the forms compact "
         "and full need a metric without one"},
        {null_axis && (options->verb == CLI_POLAR || options->polar_method),
         "the polar decomposition needs a metric without null axes"},
        {cli_has(options, CLI_FLAG_RAPIDITY) && !(strchr(metric, '+') && strchr(metric, '-')),
         "--rapidity has no effect: a boost needs axes of both signs"},
    };
    return check_rules(sizeof rules / sizeof *rules, rules);
}
