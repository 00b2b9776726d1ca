/* Converts between doubles and decimal text with <charconv>. */
#include "support/digits.h"

#include <algorithm>
#include <cfloat>
#include <charconv>
#include <cmath>
#include <cstring>

const char *cli_read_double(const char *start, const char *end, double *value) {
    const std::from_chars_result read = std::from_chars(start, end, *value);
    return read.ec == std::errc() ? read.ptr : start;
}

/* Turns "d.ddd", which ends at mark and stands for d.ddd * 10^exponent, into a number without an
 * exponent. Returns its end. */
static char *move_point(char *first, const char *mark, int exponent) {
    char digits[DBL_DECIMAL_DIG];
    const int count =
        static_cast<int>(std::remove_copy<const char *>(first, mark, digits, '.') - digits);
    if (exponent < 0) {
        char *next = std::fill_n(first, 1 - exponent, '0');
        first[1] = '.';
        return std::copy_n(digits, count, next);
    }
    const int whole = exponent + 1;
    char *next = std::copy_n(digits, std::min(count, whole), first);
    if (count <= whole)
        return std::fill_n(next, whole - count, '0');
    *next++ = '.';
    return std::copy_n(digits + whole, count - whole, next);
}

size_t cli_write_double(char text[CLIFFORD_NUMBER_SIZE], double value) {
    if (value != 0 && !std::isnormal(value))
        return clifford_format_number(text, value);
    char *end =
        std::to_chars(text, text + CLIFFORD_NUMBER_SIZE, value, std::chars_format::scientific).ptr;
    char *const first = text + std::signbit(value);
    const char *const mark = end[-4] == 'e' ? end - 4 : end - 5;
    int exponent = 0;
    std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
    /* This is the rule of printf's %g, at a precision of at least 15 digits. */
    if (exponent >= -4 && exponent < std::max<ptrdiff_t>(DBL_DIG, mark - first - 1))
        end = move_point(first, mark, exponent);
    *end = '\0';
    return static_cast<size_t>(end - text);
}

double cli_round_to_digits(double value, int digits) {
    char text[CLIFFORD_NUMBER_SIZE];
    const char *end =
        std::to_chars(text, text + sizeof text, value, std::chars_format::scientific, digits - 1)
            .ptr;
    /* Rounding up from near the largest double would leave the range. The value then stays. */
    cli_read_double(text, end, &value);
    return value;
}
