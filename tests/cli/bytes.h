/* Gives the reader bytes from memory, for the tests and the fuzzers. */
#ifndef SPINLIFT_TESTS_BYTES_H
#define SPINLIFT_TESTS_BYTES_H

#include "read/input.h"

#include <stdlib.h>
#include <unistd.h>

/* Makes standard input a regular file of these bytes, and returns its name for the reader. */
static inline const char *test_input_of(const void *bytes, size_t size) {
    static int file = -1;
    char path[] = "/tmp/spinlift-input-XXXXXX";
    if (file < 0 && (file = mkstemp(path)) >= 0)
        unlink(path);
    if (ftruncate(file, (off_t)size) || pwrite(file, bytes, size, 0) != (ssize_t)size ||
        lseek(file, 0, SEEK_SET) || dup2(file, STDIN_FILENO) < 0)
        abort();
    return "-";
}

#endif
