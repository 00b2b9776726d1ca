/* These stay out of line, since a static analyser that saw the allocation would not see the
 * compiler's call that frees it, and would report a leak. */
#include "clifford/scratch.h"

#include <string.h>

void clifford_free_scratch(void *variable) {
    void *block;
    memcpy(&block, variable, sizeof block);
    free(block);
}

void *clifford_allocate(size_t count, size_t size) {
    size_t bytes;
    return __builtin_mul_overflow(count, size, &bytes) ? NULL : malloc(bytes ? bytes : 1);
}

void *clifford_zeros(size_t count, size_t size) {
    return calloc(count ? count : 1, size);
}
