/* Fuzzes the reader with matrices, multivectors and factors as text, CSV and JSON. */
#include "tests/fuzz/reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_read(data, size, NULL);
    return 0;
}
