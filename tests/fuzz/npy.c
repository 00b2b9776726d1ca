/* Fuzzes the reader with .npy files. Input that does not start as one is rejected, since text.c
 * covers it. */
#include "tests/fuzz/reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char magic[] = "\x93NUMPY";
    if (size < strlen(magic) || memcmp(data, magic, strlen(magic)) != 0)
        return -1;
    fuzz_read(data, size, NULL);
    return 0;
}
