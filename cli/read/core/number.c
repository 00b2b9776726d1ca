/* Parses one entry of a matrix, in the notations that common programs print. Examples are 0.8,
 * -6,0D-01, 6.*^-1, 4/5, 1/Sqrt[2], 0.5-0.5i+0.7k and (1+2j).
 *
 * An entry is a sum of terms, and a term is a product or quotient of factors. The grammar is kept
 * narrow on purpose, so that a date or a range is refused rather than evaluated. */
#include "read/core/words.h"
#include "support/digits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* An exponent stops growing here, where every entry has overflowed or underflowed anyway. */
    HUGE_EXPONENT = 100000,
    /* The limit on nested parentheses, which bounds the recursion. A deeper entry is a word. */
    MAX_PARENTHESES = 8
};

typedef struct parser {
    const char *at, *end;
    unsigned depth;
    char mark;
    bool has_root;
} parser;

static char ahead(const parser *p, size_t offset) {
    return (char)(offset < (size_t)(p->end - p->at) ? p->at[offset] : '\0');
}

/* Moves past the given lower-case word if it comes next, in either case. */
static bool take(parser *p, const char *word) {
    size_t length = 0;
    for (; word[length]; length++) {
        const char c = ahead(p, length);
        if ((input_is_letter(c) ? c | ' ' : c) != word[length])
            return false;
    }
    p->at += length;
    return true;
}

static void skip_blanks(parser *p) {
    while (input_is_blank(ahead(p, 0)))
        p->at++;
}

/* ---- Decimal numbers ---- */

/* Returns digits * 10^exponent, correctly rounded. The digits have no decimal mark, so the locale
 * cannot affect strtod. Their buffer must have room for an exponent after them. */
static double to_double(char *digits, size_t count, long exponent) {
    const int added = snprintf(digits + count, sizeof "e-1000000000", "e%d", (int)exponent);
    double value = 0;
    /* Only strtod turns a number past the range of doubles into zero or infinity. */
    return count && cli_read_double(digits, digits + count + added, &value) == digits
               ? strtod(digits, NULL)
               : value;
}

const char *input_read_plain_number(const char *text, const char *end, double *value) {
    const char *const first = text + (text < end && *text == '-');
    return first < end && input_is_digit(*first) ? cli_read_double(text, end, value) : text;
}

/* Reads an exponent if one comes next, and otherwise returns 0. The letters D and Q are Fortran's,
 * f is Julia's, and *^ is Mathematica's. */
static long read_exponent(parser *p, bool after_mark) {
    const parser before = *p;
    const char first = ahead(p, 0);
    /* Fortran leaves the letter out of an exponent of three digits. */
    const bool bare = after_mark && input_is_sign(first) && p->end - p->at == 4 &&
                      input_is_digit(p->at[2]) && input_is_digit(p->at[3]);
    if (first && strchr("eEdDfQ", first))
        p->at++;
    else if (!bare && !take(p, "*^") && !take(p, "*10^") &&
             !take(p, "\xc3\x97"
                      "10^"))
        return 0;
    const bool negative = ahead(p, 0) == '-';
    p->at += input_is_sign(ahead(p, 0));
    if (!input_is_digit(ahead(p, 0))) {
        *p = before;
        return 0;
    }
    long exponent = 0;
    for (; input_is_digit(ahead(p, 0)); p->at++)
        if (exponent < HUGE_EXPONENT)
            exponent = 10 * exponent + (*p->at - '0');
    return negative ? -exponent : exponent;
}

/* Reads an unsigned decimal number, whose decimal mark may be a point or a comma. */
static bool read_decimal(parser *p, double *value) {
    char digits[INPUT_LONGEST_ENTRY + sizeof "e-1000000000"];
    size_t count = 0;
    long exponent = 0;
    bool any = false, after_mark = false;
    const char *at = p->at;
    for (; at < p->end; at++) {
        if (input_is_digit(*at)) {
            digits[count] = *at;
            count += count || *at != '0';
            exponent -= after_mark;
            any = true;
        } else if ((*at == '.' || *at == ',') && !after_mark) {
            after_mark = true;
            p->mark = *at;
        } else {
            break;
        }
    }
    if (!any)
        return false;
    p->at = at;
    if (at < p->end) {
        /* Mathematica appends the precision after a backquote. */
        if (take(p, "`"))
            while (input_is_digit(ahead(p, 0)) || ahead(p, 0) == '.' || ahead(p, 0) == '`')
                p->at++;
        exponent += read_exponent(p, after_mark);
    }
    *value = to_double(digits, count, exponent);
    return true;
}

/* ---- Products and sums ---- */

static bool read_sum(parser *p, input_entry *sum);

/* Reads an imaginary unit. Returns 1, 2 or 3 for i, j or k, and 0 if there is none. */
static size_t read_unit(parser *p) {
    if (take(p, "im") || take(p, "i"))
        return 1;
    return take(p, "j") ? 2 : take(p, "k") ? 3 : 0;
}

static bool read_enclosed(parser *p, input_entry *inner) {
    const char *const closer = take(p, "(") ? ")" : take(p, "[") ? "]" : NULL;
    if (!closer || p->depth == MAX_PARENTHESES)
        return false;
    p->depth++;
    const bool read = read_sum(p, inner) && take(p, closer);
    p->depth--;
    return read;
}

static bool read_factor(parser *p, input_entry *factor) {
    *factor = (input_entry){.units = 1};
    double value = 1;
    const char *const start = p->at;
    if (read_decimal(p, &value)) {
        if (ahead(p, 0) == ' ' && ahead(p, 1) == 'I')
            p->at++;
    } else if (take(p, "nan")) {
        value = NAN;
    } else if (take(p, "infinity") || take(p, "inf")) {
        value = INFINITY;
    } else if (take(p, "sqrt")) {
        p->has_root = true;
        if (!read_enclosed(p, factor) || factor->units != 1 || factor->parts[0] < 0)
            return false;
        value = sqrt(factor->parts[0]);
        factor->parts[0] = 0;
    } else if (take(p, "np.float64") || take(p, "np.float32") || take(p, "np.int64") ||
               take(p, "np.complex128")) {
        return read_enclosed(p, factor);
    } else if (ahead(p, 0) == '(') {
        /* An accountant writes (0.6) for -0.6, so a plain number in parentheses is refused. */
        return read_enclosed(p, factor) &&
               (factor->units != 1 || p->has_root || memchr(start, '/', (size_t)(p->at - start)));
    }
    const size_t unit = p->at < p->end ? read_unit(p) : 0;
    factor->parts[unit] = value;
    factor->units = 1U << unit;
    return p->at > start;
}

/* Reads a product. Only one of its factors may be imaginary. It may have only one division, because
 * 1/2/2024 is a date. */
static bool read_term(parser *p, input_entry *term) {
    if (!read_factor(p, term))
        return false;
    for (bool divided = false; p->at < p->end;) {
        const bool divides = !divided && (take(p, "//") || take(p, "/"));
        if (!divides && !take(p, "*"))
            break;
        input_entry factor;
        if (!read_factor(p, &factor) || (factor.units != 1 && (divides || term->units != 1)))
            return false;
        const double real = factor.units == 1 ? factor.parts[0] : term->parts[0];
        if (factor.units != 1)
            *term = factor;
        for (size_t k = 0; k < INPUT_MAX_PARTS; k++)
            if (term->units >> k & 1)
                term->parts[k] = divides ? term->parts[k] / real : term->parts[k] * real;
        divided |= divides;
    }
    return true;
}

/* Reads a sum. Each part may occur only once, because 1-2 is a range or two numbers that have run
 * together. A sum with a square root, such as (1+Sqrt[5])/2, is exempt. */
static bool read_sum(parser *p, input_entry *sum) {
    *sum = (input_entry){0};
    do {
        const double sign = ahead(p, 0) == '-' ? -1 : 1;
        p->at += input_is_sign(ahead(p, 0));
        skip_blanks(p);
        input_entry term;
        if (!read_term(p, &term) || (term.units & sum->units && !p->has_root))
            return false;
        for (size_t k = 0; term.units >> k; k++)
            if (term.units >> k & 1)
                sum->parts[k] = sum->units >> k & 1 ? sum->parts[k] + sign * term.parts[k]
                                                    : sign * term.parts[k];
        sum->units |= term.units;
        skip_blanks(p);
    } while (input_is_sign(ahead(p, 0)));
    return true;
}

bool input_parse_entry(input_entry *entry, const char *text, size_t length) {
    parser p = {.at = text, .end = text + length};
    /* Julia prints a centred dot for a zero of a sparse or diagonal matrix. */
    if (length == 3 && take(&p, "\xe2\x8b\x85")) {
        *entry = (input_entry){.units = 1};
        return true;
    }
    const bool read = length <= INPUT_LONGEST_ENTRY && read_sum(&p, entry) && p.at == p.end;
    entry->mark = p.mark;
    return read;
}

/* ---- Where an entry ends ---- */

/* Finds the first stop, or the first blank outside parentheses. Mathematica's "0.8 I" is one token.
 */
static const char *token_end(const char *text, const char *stops) {
    size_t depth = 0;
    for (; *text && *text != '\n'; text++) {
        if (input_is_digit(*text) || *text == '.' || *text == '-')
            continue;
        if (*text == ' ' && text[1] == 'I' && !input_is_letter(text[2]))
            continue;
        if (*text == '(' || *text == '[')
            depth++;
        else if (depth && (*text == ')' || *text == ']'))
            depth--;
        else if ((input_is_blank(*text) && !depth) || strchr(stops, *text))
            break;
    }
    return text;
}

static bool is_imaginary(const char *text, const char *end) {
    input_entry entry;
    return input_parse_entry(&entry, text, (size_t)(end - text)) && !(entry.units & 1);
}

/* "1 + 2i" is one entry, and "1 -2i" is two. The exception is NumPy, which pads the real part with
 * spaces, so that "[1.  -2.5j]" has one entry. */
size_t input_entry_length(const char *text, const char *stops, bool bracketed) {
    const char *end = token_end(text, stops);
    for (size_t part = 1; part < INPUT_MAX_PARTS && *end == ' '; part++) {
        const char *const sign = end + strspn(end, " ");
        if (!input_is_sign(*sign) || (sign[1] != ' ' && !bracketed))
            break;
        const char *const next = sign + 1 + strspn(sign + 1, " ");
        const char *const next_end = token_end(next, stops);
        const bool padded = next_end[-1] == 'j' && end > text && !input_is_letter(end[-1]) &&
                            memchr(text, '.', (size_t)(end - text));
        if ((sign[1] != ' ' && !padded) || !is_imaginary(next, next_end))
            break;
        end = next_end;
    }
    return (size_t)(end - text);
}
