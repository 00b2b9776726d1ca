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
    const bool input_tells_size = verb == CLI_LIFT || verb == CLI_LOG || verb == CLI_FIT ||
                                  (verb == CLI_POLAR && !cli_has(options, CLI_FLAG_GIVEN));
    const bool can_guess = cli_holds_quaternion(options->form) ||
                           cli_has(options, CLI_FLAG_FRAME) ||
                           (input_tells_size && !cli_has(options, CLI_FLAG_BASIS));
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
        {columns && !cli_input_columns_valid(columns),
         "--columns takes numbers from 1, ranges and header names, as in 2-4,7,qw,9-"},
    };
    return check_rules(sizeof rules / sizeof *rules, rules);
}

/* The rules about the format that is written, and the cells that are carried into it. */
static cli_exit check_output(const cli_options *options) {
    const char *carry = options->flags[CLI_FLAG_CARRY];
    const bool as = cli_has(options, CLI_FLAG_AS);
    const rule rules[] = {
        {options->digits && options->format == CLI_NPY,
         "--digits has no effect on a .npy file, which holds whole doubles"},
        {carry && !cli_input_carry_count(carry), "--carry takes up to 256 columns: numbers from 1, "
                                                 "ranges and header names, as in 1-2,name"},
        {carry && options->format == CLI_NPY,
         "a .npy file holds only doubles, so it cannot keep the cells of --carry as they were "
         "typed; write text, rows, CSV or JSON"},
        {carry && as && options->form == CLI_TUM && cli_input_carry_count(carry) != 1,
         "a TUM row has one stamp; to carry more columns, use --rigid --as quaternion --order "
         "xyzw"},
        {carry && !as && options->form == CLI_FACTORS,
         "a list of factors has no one row to take the cells of --carry from"},
        {as && options->form == CLI_FACTORS && options->format == CLI_ROWS,
         "lists of factors differ in length, and so make no rows; --to json writes one a line"},
    };
    return check_rules(sizeof rules / sizeof *rules, rules);
}

/* The rules about the form that is read or written, and the flags that depend on it. */
static cli_exit check_forms(const cli_options *options) {
    const cli_verb verb = options->verb;
    const bool given = cli_has(options, CLI_FLAG_GIVEN);
    const cli_form form = options->form;
    const bool quaternion = cli_holds_quaternion(form);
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
        {steps && options->format != CLI_TEXT, "--steps writes text for reading, not rows, JSON, "
                                               "CSV or .npy; use --to text, or --as factors "
                                               "without --steps to get the factors as data"},
        {verb == CLI_POLAR && given && !cli_is_spin_matrix(form),
         "polar --given takes compact or full"},
        {verb == CLI_POLAR && (form == CLI_FACTORS || quaternion),
         "polar --as takes rotor, compact or full"},
        {verb == CLI_POLAR && given &&
             (cli_has(options, CLI_FLAG_AS) || cli_has(options, CLI_FLAG_NEAREST) ||
              cli_has(options, CLI_FLAG_TRANSPOSE) || cli_has(options, CLI_FLAG_FRAME) ||
              cli_has(options, CLI_FLAG_PROPER)),
         "polar --given writes the form that it reads, and takes no --as, --nearest, --transpose, "
         "--frame or --proper"},
        {cli_has(options, CLI_FLAG_GRAM) && (steps || blades || cli_has(options, CLI_FLAG_BASIS)),
         "--steps, --blades and --basis work on orthonormal axes, so they do not go with --gram; "
         "give the vectors with --frame"},
        {cli_has(options, CLI_FLAG_ADJACENT) && form != CLI_FACTORS,
         "--adjacent has no effect without --as factors"},
        {cli_has(options, CLI_FLAG_ORDER) && (!quaternion || form == CLI_TUM),
         "--order goes with the forms quaternion and dual-quaternion; tum is always xyzw"},
        {cli_has(options, CLI_FLAG_BASIS) && verb != CLI_BASIS && form != CLI_FULL,
         "--basis has no effect without --as full or --given full; a compact matrix follows from "
         "the metric alone"},
        {cli_has(options, CLI_FLAG_SIGN_LOG) && !blades,
         "--sign-log has no effect without --blades"},
        {blades && form != CLI_ROTOR, "--blades picks coefficients of the rotor, so drop --as"},
        {pin && (form == CLI_COMPACT || quaternion),
         "--pin has no effect on a compact matrix or a quaternion, which hold no reflection or "
         "time reversal; use the form rotor"},
        {rigid && cli_is_spin_matrix(form),
         "a spin matrix holds no translation, so --rigid does not go with the forms compact and "
         "full; without it, --columns can pick out a pose's rotation"},
        {continuous && (blades || form == CLI_FACTORS),
         "--continuous needs whole rotors to compare, so it does not go with --blades or --as "
         "factors"},
        {options->polar_method && (blades || form == CLI_FACTORS || pin || rigid),
         "--method polar does not go with --blades, --as factors, --pin or --rigid"},
        {given && form == CLI_FACTORS && cli_has(options, CLI_FLAG_TOL),
         "--tol has no effect on --given factors: any list of factors is in the group"},
        {given && (form == CLI_QUATERNION || form == CLI_TUM) && cli_has(options, CLI_FLAG_TOL),
         "--tol has no effect on --given quaternion or tum: any quaternion but zero is normalised"},
    };
    return check_rules(sizeof rules / sizeof *rules, rules);
}

cli_exit cli_check_flags(const cli_options *options) {
    return check_call(options) || check_forms(options) ? CLI_WRONG_CALL : check_output(options);
}

cli_exit cli_check_metric(const cli_options *options, const cli_metric *metric) {
    const size_t n = strlen(metric->signs), null_axes = metric->r;
    const bool rigid = cli_has(options, CLI_FLAG_RIGID);
    const bool spin_matrices = options->verb == CLI_BASIS || cli_is_spin_matrix(options->form);
    const rule rules[] = {
        {cli_holds_quaternion(options->form) && (metric->p != 3 || metric->q || null_axes != rigid),
         "a quaternion needs -s 3,0 for a rotation, or -s 3,0,1 --rigid for a pose"},
        {rigid && (null_axes != 1 || n < 2),
         "--rigid needs a metric with exactly one null axis, such as -s 3,0,1 or --metric=0+++"},
        {cli_has(options, CLI_FLAG_PROPER) && (n - null_axes) % 2 == 0,
         "--proper has no effect in an even number of axes, where negating a matrix keeps its "
         "determinant; lift --pin takes reflections"},
        {cli_has(options, CLI_FLAG_ADJACENT) && (null_axes || metric->boosts),
         "--adjacent needs a definite signature, such as -s 8,0"},
        {options->verb == CLI_FIT && null_axes == n, "fit needs an axis that is not null"},
        {null_axes && spin_matrices,
         "a null axis has no matrix, so the basis and the forms compact "
         "and full need a metric without one"},
        {null_axes && (options->verb == CLI_POLAR || options->polar_method),
         "the polar decomposition needs a metric without null axes"},
        {cli_has(options, CLI_FLAG_RAPIDITY) && !metric->boosts,
         "--rapidity has no effect: a boost needs axes of both signs"},
    };
    return check_rules(sizeof rules / sizeof *rules, rules);
}
