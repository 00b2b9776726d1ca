/* Writes and reads numbers, blade names and multivectors as text, in the same way in every
 * locale. */
#include "clifford/multivector.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define SPACES " \t\r\n"

/* In an algebra of up to this many axes, each digit of a blade's name is an axis, as in e134. In a
 * larger one an axis may need two digits, so underscores separate them. */
enum { ONE_DIGIT_AXES = 9 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* ---- Writing ---- */

/* Copies a number, with a full stop in place of the decimal point that printf took from the locale.
 * That may be several bytes long. */
static size_t restore_decimal_point(char *to, const char *from) {
    size_t length = 0;
    while (*from) {
        const size_t foreign = strcspn(from, DIGITS "+-einfa");
        to[length++] = (char)(foreign ? '.' : *from);
        from += foreign ? foreign : 1;
    }
    to[length] = '\0';
    return length;
}

/* Writes a number to so many digits, and tells whether that text stands for the value. */
static bool reads_back(char text[CLIFFORD_NUMBER_SIZE], int digits, long double number,
                       double value) {
    snprintf(text, CLIFFORD_NUMBER_SIZE, "%.*Lg", digits, number);
    return strtod(text, NULL) == value;
}

size_t clifford_format_number(char text[CLIFFORD_NUMBER_SIZE], double value) {
    char local[CLIFFORD_NUMBER_SIZE];
    if (!text)
        return 0;
    /* Above a power of two, doubles are twice as far apart as below it. So the nearest 16 digits
     * can miss the value from below while the next ones, above it, still read back. Those are the
     * nearest to the middle of the range that reads back. */
    int exponent;
    const bool power_of_two = fabs(frexp(value, &exponent)) == 0.5;
    if (!reads_back(local, DBL_DIG, value, value) &&
        !reads_back(local, DBL_DIG + 1, value, value) &&
        !(power_of_two && reads_back(local, DBL_DIG + 1, value * (1 + 0x1p-55L), value)))
        snprintf(local, sizeof local, "%.*g", DBL_DECIMAL_DIG, value);
    return restore_decimal_point(text, local);
}

static size_t write_name(const clifford_algebra *algebra, char *name, clifford_blade blade) {
    size_t length = 0;
    name[length++] = blade ? 'e' : '1';
    for (; blade; blade &= blade - 1) {
        const unsigned axis = clifford_low_axis(blade) + algebra->first_axis;
        if (length > 1 && algebra->n > ONE_DIGIT_AXES)
            name[length++] = '_';
        if (axis >= 10)
            name[length++] = DIGITS[axis / 10];
        name[length++] = DIGITS[axis % 10];
    }
    name[length] = '\0';
    return length;
}

clifford_status clifford_format_blade(const clifford_algebra *algebra,
                                      char name[CLIFFORD_BLADE_NAME_SIZE], clifford_blade blade) {
    CLIFFORD_TRY(clifford_check_result(algebra, name));
    if (blade > algebra->all)
        return CLIFFORD_NO_SUCH_AXIS;
    write_name(algebra, name, blade);
    return CLIFFORD_OK;
}

static size_t write_term(const clifford_algebra *algebra, char *text, clifford_term term,
                         bool first) {
    const char *sign = term.value < 0 ? (first ? "-" : " - ") : (first ? "" : " + ");
    char *next = stpcpy(text, sign);
    if (!term.blade || fabs(term.value) != 1) {
        next += clifford_format_number(next, fabs(term.value));
        if (term.blade)
            *next++ = '*';
    }
    if (term.blade)
        next += write_name(algebra, next, term.blade);
    return (size_t)(next - text);
}

clifford_status clifford_format(const clifford_algebra *algebra, char **text,
                                const clifford_multivector *x) {
    CLIFFORD_TRY(clifford_check_operand(algebra, text, x));
    size_t room = sizeof "0";
    for (size_t k = 0; k < x->count; k++)
        room += sizeof " - *e" + CLIFFORD_NUMBER_SIZE +
                strlen("64_") * clifford_blade_grade(x->terms[k].blade);
    char *next = *text = malloc(room);
    if (!next)
        return CLIFFORD_NO_MEMORY;
    memcpy(next, "0", sizeof "0");
    for (size_t k = 0; k < x->count; k++)
        next += write_term(algebra, next, x->terms[k], k == 0);
    return CLIFFORD_OK;
}

/* ---- Reading. Each reader moves *at past what it reads, or to the fault. ---- */

static clifford_status insert_axis(unsigned *axes, size_t *count, int *sign, unsigned axis) {
    size_t place = *count;
    while (place > 0 && axes[place - 1] > axis)
        place--;
    if (place > 0 && axes[place - 1] == axis)
        return CLIFFORD_SYNTAX;
    memmove(axes + place + 1, axes + place, (*count - place) * sizeof *axes);
    axes[place] = axis;
    *sign = (*count - place) % 2 ? -*sign : *sign;
    ++*count;
    return CLIFFORD_OK;
}

static clifford_status read_axes(const clifford_algebra *algebra, unsigned *axes, size_t *count,
                                 int *sign, const char **at) {
    *count = 0;
    *sign = 1;
    if (**at == '1' && !is_digit((*at)[1])) {
        ++*at;
        return CLIFFORD_OK;
    }
    if (**at != 'e')
        return CLIFFORD_SYNTAX;
    ++*at;
    const bool separated = algebra->n > ONE_DIGIT_AXES || (*at)[strspn(*at, DIGITS)] == '_';
    for (;;) {
        if (!is_digit(**at))
            return CLIFFORD_SYNTAX;
        const size_t digits = separated ? strspn(*at, DIGITS) : 1;
        unsigned name = 0;
        for (size_t k = 0; k < digits && name <= algebra->n; k++)
            name = 10 * name + (unsigned)((*at)[k] - '0');
        /* A leading zero is refused, because other programs write e01 for a bivector with an axis
         * 0, and it must not be read as e1. */
        const unsigned axis = name + 1 - algebra->first_axis;
        if ((**at == '0' && digits > 1) || axis == 0 || axis > algebra->n)
            return CLIFFORD_NO_SUCH_AXIS;
        CLIFFORD_TRY(insert_axis(axes, count, sign, axis));
        *at += digits;
        if (separated ? **at != '_' : !is_digit(**at))
            return CLIFFORD_OK;
        *at += separated;
    }
}

static clifford_status read_blade(const clifford_algebra *algebra, clifford_term *out,
                                  const char **at) {
    unsigned axes[CLIFFORD_MAX_BLADE_AXES];
    size_t count;
    int sign;
    CLIFFORD_TRY(read_axes(algebra, axes, &count, &sign, at));
    *out = (clifford_term){0, sign};
    for (size_t k = 0; k < count; k++)
        out->blade |= (clifford_blade)1 << (axes[k] - 1);
    return CLIFFORD_OK;
}

/* Reads an unsigned decimal number. The caller has put the thread in the C locale, for strtod. */
static clifford_status read_number(double *value, const char **at) {
    char *end;
    *value = strtod(*at, &end);
    const size_t length = (size_t)(end - *at);
    if (!length || **at == '+' || **at == '-')
        return CLIFFORD_SYNTAX;
    if (!isfinite(*value))
        return CLIFFORD_NOT_FINITE;
    for (; *at < end; ++*at)
        if (!strchr(DIGITS ".eE+-", **at))
            return CLIFFORD_SYNTAX;
    return CLIFFORD_OK;
}

static void skip_spaces(const char **at) {
    *at += strspn(*at, SPACES);
}

static clifford_status read_term(const clifford_algebra *algebra, clifford_term *term,
                                 const char **at, bool first) {
    double value = **at == '-' ? -1 : 1;
    if (**at == '+' || **at == '-')
        ++*at;
    else if (!first)
        return CLIFFORD_SYNTAX;
    skip_spaces(at);
    bool named = **at == 'e';
    if (!named) {
        double magnitude;
        CLIFFORD_TRY(read_number(&magnitude, at));
        value *= magnitude;
        skip_spaces(at);
        named = **at == '*';
        *at += named;
        skip_spaces(at);
    }
    *term = (clifford_term){0, 1};
    if (named)
        CLIFFORD_TRY(read_blade(algebra, term, at));
    term->value *= value;
    return CLIFFORD_OK;
}

static clifford_status read_sum(const clifford_algebra *algebra, clifford_multivector *out,
                                const char **at) {
    size_t room = 1, count = 0;
    for (const char *c = *at + (**at != '\0'); *c; c++)
        room += (*c == '+' || *c == '-') && c[-1] != 'e' && c[-1] != 'E';
    clifford_term *terms;
    clifford_status status = clifford_terms_new(&terms, room);
    skip_spaces(at);
    while (!status && (count == 0 || **at)) {
        clifford_term term;
        status = read_term(algebra, &term, at, count == 0);
        if (!status) {
            terms[count++] = term;
            skip_spaces(at);
        }
    }
    if (!status)
        return clifford_adopt_terms(out, terms, count);
    free(terms);
    return status;
}

static clifford_status report_end(clifford_status status, size_t *end, const char *text,
                                  const char *at) {
    if (end)
        *end = text ? (size_t)(at - text) : 0;
    return status;
}

clifford_status clifford_parse_axes(const clifford_algebra *algebra, unsigned *axes, size_t *count,
                                    int *sign, const char *text, size_t *end) {
    const char *at = text;
    clifford_status status = CLIFFORD_BAD_ARGUMENT;
    if (algebra && axes && count && sign && text)
        status = read_axes(algebra, axes, count, sign, &at);
    return report_end(status, end, text, at);
}

clifford_status clifford_parse_blade(const clifford_algebra *algebra, clifford_term *out,
                                     const char *text, size_t *end) {
    const char *at = text;
    clifford_status status = text ? clifford_check_result(algebra, out) : CLIFFORD_BAD_ARGUMENT;
    if (!status)
        status = read_blade(algebra, out, &at);
    return report_end(status, end, text, at);
}

clifford_status clifford_parse(const clifford_algebra *algebra, clifford_multivector *out,
                               const char *text, size_t *end) {
    const char *at = text;
    clifford_status status = text ? clifford_check_result(algebra, out) : CLIFFORD_BAD_ARGUMENT;
    if (status)
        return report_end(status, end, text, at);
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return report_end(CLIFFORD_NO_MEMORY, end, text, at);
    const locale_t before = uselocale(plain);
    status = read_sum(algebra, out, &at);
    uselocale(before);
    freelocale(plain);
    return report_end(status, end, text, at);
}
