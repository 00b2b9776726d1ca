/* Converts between doubles and decimal text, exactly and in any locale.
 *
 * C's strtod and printf would take most of the time of a run on a text file. C++'s <charconv> is
 * about ten times as fast, and this is the only part of the project that is written in C++. */
#ifndef SPINLIFT_CLI_SUPPORT_DIGITS_H
#define SPINLIFT_CLI_SUPPORT_DIGITS_H

#include <spinlift/clifford.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Reads the decimal number, "inf" or "nan" that starts the text from start up to end. It may have a
 * minus sign, but no plus sign and no space before it. Returns where the number ends. Returns
 * start, and leaves *value alone, if there is none or if it is outside the range of doubles. */
const char *cli_read_double(const char *start, const char *end, double *value);

/* Writes the same text as clifford_format_number, and returns its length. */
size_t cli_write_double(char text[CLIFFORD_NUMBER_SIZE], double value);

/* The value rounded to from 1 to 17 significant digits. Writing it then takes no more than those.
 */
double cli_round_to_digits(double value, int digits);

#ifdef __cplusplus
}
#endif
#endif
