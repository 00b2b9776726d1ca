/* Fuzzes spin_factors_load. Whatever it accepts must be saved again as the same bytes. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static clifford_algebra *algebra;
    if (!algebra)
        algebra = fuzz_algebra(2, 1, 1);
    char *bytes = fuzz_string(data, size), *saved;
    spin_factors *factors;
    FILE *stream = fmemopen(bytes, size, "rb");
    REQUIRE(!spin_factors_new(&factors));
    if (stream && !spin_factors_load(algebra, factors, stream)) {
        size_t saved_size;
        FILE *again = open_memstream(&saved, &saved_size);
        REQUIRE(again && !spin_factors_save(algebra, again, factors) && !fclose(again));
        REQUIRE(saved_size == (size_t)ftell(stream) && memcmp(saved, data, saved_size) == 0);
        free(saved);
    } else {
        REQUIRE(spin_factors_count(factors) == 0);
    }
    if (stream)
        fclose(stream);
    spin_factors_free(factors);
    free(bytes);
    return 0;
}
