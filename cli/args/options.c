/* Parses the command line: first sorts its words into flags and operands, then reads the value
 * of each flag. */
#include "args/options.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <getopt.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* getopt_long identifies a flag by its letter. Flags without one are numbered from here, past
 * every character. */
#define FIRST_CODE 256

/* The values of the flags that offer a choice, each list in the order of its enum. */
static const char *const form_names[] = {"rotor",      "factors",         "compact", "full",
                                         "quaternion", "dual-quaternion", "tum",     NULL};
static const char *const format_names[] = {"text", "json", "csv", "npy", "rows", NULL};
static const char *const order_names[] = {"wxyz", "xyzw", NULL};
static const char *const method_names[] = {"givens", "polar", NULL};
static const char *const first_axis_names[] = {"0", "1", NULL};

static int code_of(int flag) {
    return cli_flags[flag].letter ? cli_flags[flag].letter : FIRST_CODE + flag;
}

/* Returns CLI_FLAGS if no flag has the code. */
static cli_flag flag_of(int code) {
    int flag = 0;
    while (flag < CLI_FLAGS && code_of(flag) != code)
        flag++;
    return (cli_flag)flag;
}

/* Tells an operand from a flag. That takes care for eval, whose expression may start with minus
 * signs, as -e12, -sqrt(2) and --e1 do. */
static bool is_operand(cli_verb verb, const char *word) {
    if (word[0] != '-' || !word[1])
        return true;
    if (verb != CLI_EVAL)
        return false;
    if (word[1] == '-') {
        const char after_name = word[2 + strspn(word + 2, "abcdefghijklmnopqrstuvwxyz-")];
        return after_name && after_name != '=';
    }
    const bool joined_signature = word[1] == 's' && isdigit((unsigned char)word[2]) &&
                                  word[2 + strspn(word + 2, "0123456789")] == ',';
    return !joined_signature && (word[2] || flag_of(word[1]) == CLI_FLAGS);
}

/* getopt_long also accepts the start of a flag's name. The command does not, because a flag
 * added later could make the abbreviation ambiguous and break a user's script. */
static bool is_shortened(const char *word, cli_flag flag) {
    return word[1] == '-' && strcspn(word + 2, "=") != strlen(cli_flags[flag].name);
}

static bool looks_like_flag(const char *word) {
    return word[0] == '-' && word[1] == '-' && islower((unsigned char)word[2]);
}

static cli_exit take_flag(cli_options *options, int code, const char *word) {
    const char *verb = cli_verbs[options->verb].name;
    const bool faulty = code == '?' || code == ':';
    const cli_flag flag = flag_of(faulty ? optopt : code);
    if (flag == CLI_FLAGS || is_shortened(word, flag))
        return cli_wrong_call("there is no flag '%.60s'; see spinlift %s --help", word, verb);
    const cli_flag_entry *entry = &cli_flags[flag];
    if (!(entry->verbs >> options->verb & 1))
        return cli_wrong_call("%s takes no --%s; see spinlift %s --help", verb, entry->name, verb);
    if (entry->value && (faulty || looks_like_flag(optarg)))
        return cli_wrong_call("--%s needs a value: %s", entry->name, entry->help);
    if (faulty)
        return cli_wrong_call("--%s takes no value", entry->name);
    if (cli_has(options, flag))
        return cli_wrong_call("--%s is given twice", entry->name);
    if (entry->value && !*optarg)
        return cli_wrong_call("the value of --%s is empty", entry->name);
    options->flags[flag] = entry->value ? optarg : "";
    return CLI_DONE;
}

static cli_exit sort_words(cli_options *options, int count, char **words) {
    struct option table[CLI_FLAGS + 1] = {{0}};
    for (int flag = 0; flag < CLI_FLAGS; flag++)
        table[flag] = (struct option){cli_flags[flag].name,
                                      cli_flags[flag].value ? required_argument : no_argument, NULL,
                                      code_of(flag)};
    options->operands = words + 1;
    bool flags_ended = false;
    optind = 1;
    while (optind < count && !cli_has(options, CLI_FLAG_HELP)) {
        char *word = words[optind];
        if (flags_ended || is_operand(options->verb, word)) {
            options->operands[options->operand_count++] = word;
            optind++;
        } else if (strcmp(word, "--") == 0) {
            flags_ended = true;
            optind++;
        } else if (take_flag(options, getopt_long(count, words, "+:s:o:h", table, NULL), word)) {
            return CLI_WRONG_CALL;
        }
    }
    return CLI_DONE;
}

static cli_exit refuse_value(const cli_options *options, cli_flag flag, const char *expected) {
    return cli_wrong_call("--%s takes %s, not '%.60s'", cli_flags[flag].name, expected,
                          options->flags[flag]);
}

/* The readers below leave the default in place if the flag is absent. */

static cli_exit read_choice(const cli_options *options, cli_flag flag, const char *const *names,
                            int *choice) {
    if (!cli_has(options, flag))
        return CLI_DONE;
    cli_sentence list = {0};
    for (*choice = 0; names[*choice]; ++*choice) {
        if (strcmp(names[*choice], options->flags[flag]) == 0)
            return CLI_DONE;
        cli_append(&list, "%s%s",
                   !*choice             ? ""
                   : names[*choice + 1] ? ", "
                                        : " or ",
                   names[*choice]);
    }
    return refuse_value(options, flag, list.text);
}

static cli_exit read_real(const cli_options *options, cli_flag flag, double below,
                          const char *expected, double *value) {
    if (!cli_has(options, flag))
        return CLI_DONE;
    char *end;
    *value = strtod(options->flags[flag], &end);
    return !*end && *value >= 0 && *value < below ? CLI_DONE
                                                  : refuse_value(options, flag, expected);
}

static cli_exit read_whole(const cli_options *options, cli_flag flag, uint64_t least, uint64_t most,
                           uint64_t *value) {
    const char *text = options->flags[flag];
    if (!text)
        return CLI_DONE;
    char *end;
    errno = 0;
    *value = strtoumax(text, &end, 10);
    if (isdigit((unsigned char)*text) && !*end && !errno && *value >= least && *value <= most)
        return CLI_DONE;
    cli_sentence range = {0};
    cli_append(&range, "a whole number from %" PRIu64 " to %" PRIu64, least, most);
    return refuse_value(options, flag, range.text);
}

static cli_exit read_signature(cli_options *options) {
    const char *metric = options->flags[CLI_FLAG_METRIC],
               *text = options->flags[CLI_FLAG_SIGNATURE];
    if (metric && metric[strspn(metric, "+-0")])
        return refuse_value(options, CLI_FLAG_METRIC, "one of +, - and 0 for each axis");
    if (!text)
        return CLI_DONE;
    if (strpbrk(text, "+-") && !text[strspn(text, "+-0")])
        return cli_wrong_call("-s takes counts, as in 3,1; for signs use --metric=%.60s", text);
    unsigned axes = 0;
    for (int k = 0; k < 3 && isdigit((unsigned char)*text); k++) {
        char *end;
        const uintmax_t number = strtoumax(text, &end, 10);
        /* The count is clamped so that it fits. It is still past the limit, and is refused
         * later. */
        options->signature[k] =
            number > CLIFFORD_MAX_AXES ? CLIFFORD_MAX_AXES + 1 : (unsigned)number;
        axes += options->signature[k];
        if (!*end && k > 0 && axes > 0)
            return CLI_DONE;
        text = end + (*end == ',');
    }
    return refuse_value(options, CLI_FLAG_SIGNATURE,
                        "P,Q or P,Q,R with at least one axis, as in 3,0");
}

static int format_by_extension(const char *path) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    if (dot && (strcasecmp(dot, ".jsonl") == 0 || strcasecmp(dot, ".ndjson") == 0))
        return CLI_JSON;
    for (int format = 0; dot && format < CLI_ROWS; format++)
        if (strcasecmp(dot + 1, format_names[format]) == 0)
            return format;
    return CLI_TEXT;
}

static cli_exit read_values(cli_options *options) {
    int form = CLI_ROTOR, order = SPIN_WXYZ, method = 0, first_axis = 1;
    uint64_t digits = 0;
    int format = format_by_extension(options->flags[CLI_FLAG_OUTPUT]);
    if (read_signature(options) || read_choice(options, CLI_FLAG_AS, form_names, &form) ||
        read_choice(options, CLI_FLAG_GIVEN, form_names, &form) ||
        read_choice(options, CLI_FLAG_ORDER, order_names, &order) ||
        read_choice(options, CLI_FLAG_METHOD, method_names, &method) ||
        read_choice(options, CLI_FLAG_TO, format_names, &format) ||
        read_real(options, CLI_FLAG_TOL, 1, "a number of at least 0 and below 1",
                  &options->tolerance) ||
        read_real(options, CLI_FLAG_RAPIDITY, INFINITY, "a finite number of at least 0",
                  &options->rapidity) ||
        read_whole(options, CLI_FLAG_COUNT, 0, UINT64_MAX, &options->count) ||
        read_whole(options, CLI_FLAG_SEED, 0, UINT64_MAX, &options->seed) ||
        read_whole(options, CLI_FLAG_DIGITS, 1, DBL_DECIMAL_DIG, &digits) ||
        read_choice(options, CLI_FLAG_FIRST_AXIS, first_axis_names, &first_axis))
        return CLI_WRONG_CALL;
    options->form = (cli_form)form;
    if (form == CLI_DUAL_QUATERNION || form == CLI_TUM)
        options->flags[CLI_FLAG_RIGID] = "";
    options->order = form == CLI_TUM ? SPIN_XYZW : (spin_quaternion_order)order;
    options->polar_method = method == 1;
    options->format = (cli_format)format;
    options->first_axis = (unsigned)first_axis;
    options->digits = (int)digits;
    return CLI_DONE;
}

cli_exit cli_options_parse(cli_options *options, int count, char **words) {
    int verb = 0;
    while (verb < CLI_VERBS && strcmp(cli_verbs[verb].name, words[0]) != 0)
        verb++;
    if (verb == CLI_VERBS)
        return cli_wrong_call("'%.60s' is not a verb, which must come first; see spinlift --help",
                              words[0]);
    *options = (cli_options){
        .verb = (cli_verb)verb, .tolerance = SPIN_DEFAULT_TOLERANCE, .rapidity = 1, .count = 1};
    if (sort_words(options, count, words))
        return CLI_WRONG_CALL;
    if (cli_has(options, CLI_FLAG_HELP))
        return CLI_DONE;
    return read_values(options) ? CLI_WRONG_CALL : cli_check_flags(options);
}
