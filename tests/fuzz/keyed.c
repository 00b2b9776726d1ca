/* Fuzzes the search for --key in labelled lines, JSON and YAML. */
#include "tests/fuzz/reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_read(data, size, "T");
    return 0;
}
