/* Keeps OpenBLAS from hanging under a cap on memory (ulimit -v or -d). OpenBLAS maps 128 MiB for
 * each of its threads, and if that fails it tries again for ever. */
#ifndef SPINLIFT_CLI_SUPPORT_OPENBLAS_MEMORY_H
#define SPINLIFT_CLI_SUPPORT_OPENBLAS_MEMORY_H

#include <stdbool.h>

/* Call this before any work that may use BLAS. Under a cap it makes OpenBLAS map its buffer at
 * once, or returns false if the buffer does not fit. */
bool cli_reserve_blas(void);

#endif
