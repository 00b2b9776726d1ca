/* The command's fast digits must be those of the library, and read back exactly. */
#include "support/digits.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

static void expect_same_text(double value) {
    char fast[CLIFFORD_NUMBER_SIZE], plain[CLIFFORD_NUMBER_SIZE];
    const size_t length = cli_write_double(fast, value);
    double back = 0;
    if (length != clifford_format_number(plain, value) || strcmp(fast, plain) != 0 ||
        cli_read_double(fast, fast + length, &back) != fast + length || back != value)
        cr_assert_fail("%a is written as %s, where the library writes %s", value, fast, plain);
}

Test(digits, agree_with_the_library_and_read_back) {
    uint64_t seed = 1;
    for (int exponent = -1022; exponent <= 1023; exponent++)
        expect_same_text(ldexp(1, exponent));
    for (int k = 0; k < 20000; k++) {
        const double value = test_uniform(&seed, -1, 1) * pow(10, k % 30 - 8);
        expect_same_text(value);
        expect_same_text(cli_round_to_digits(value, k % 17 + 1));
    }
    const double edges[] = {
        0, -0.0, 1e15, 1e16, 1e-4, 1e-5, 1e100, -INFINITY, 123456789012345680.0};
    for (size_t k = 0; k < COUNT_OF(edges); k++)
        expect_same_text(edges[k]);
    char text[CLIFFORD_NUMBER_SIZE];
    cli_write_double(text, 0x1p-44);
    cr_assert_str_eq(text, "5.684341886080802e-14");
}

Test(digits, round_to_significant_digits) {
    cr_assert_eq(cli_round_to_digits(0.70710678, 3), 0.707);
    cr_assert_eq(cli_round_to_digits(-1996.0, 3), -2000);
    cr_assert_eq(cli_round_to_digits(1.7e308, 1), 1.7e308);
    cr_assert(isnan(cli_round_to_digits(NAN, 3)));
}
