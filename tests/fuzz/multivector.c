/* Fuzzes the parsers of multivectors and of blade names. Names change form past nine axes, so the
 * algebras lie on both sides of that, and at the library's limits. */
#include "tests/fuzz/fuzz.h"

static void parse_sum(const clifford_algebra *algebra, const char *text) {
    clifford_multivector *x = fuzz_multivector();
    size_t end;
    const clifford_status status = clifford_parse(algebra, x, text, &end);
    REQUIRE(end <= strlen(text));
    if (status)
        REQUIRE(clifford_multivector_count(x) == 0);
    else
        fuzz_round_trip(algebra, x);
    clifford_multivector_free(x);
}

static void parse_axes(const clifford_algebra *algebra, const char *text) {
    const unsigned n = clifford_algebra_axes(algebra);
    unsigned *axes = malloc(n * sizeof *axes);
    size_t count, end;
    int sign;
    if (!clifford_parse_axes(algebra, axes, &count, &sign, text, &end))
        for (size_t k = 0; k < count; k++)
            REQUIRE(axes[k] > (k ? axes[k - 1] : 0) && axes[k] <= n);
    REQUIRE(end <= strlen(text));
    free(axes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const unsigned axes[] = {3, 9, 10, CLIFFORD_MAX_BLADE_AXES, CLIFFORD_MAX_AXES};
    static clifford_algebra *algebras[COUNT_OF(axes)];
    char *text = fuzz_string(data, size);
    for (size_t k = 0; k < COUNT_OF(axes); k++) {
        if (!algebras[k])
            algebras[k] = fuzz_algebra(axes[k] - 2, 1, 1);
        parse_sum(algebras[k], text);
        parse_axes(algebras[k], text);
    }
    free(text);
    return 0;
}
