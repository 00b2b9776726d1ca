/* Keeps OpenBLAS from hanging under a cap on memory (ulimit -v or -d). It maps 128 MiB for each of
 * its threads, and tries again for ever if that fails. */
#ifndef SPINLIFT_CLI_SUPPORT_OPENBLAS_MEMORY_H
#define SPINLIFT_CLI_SUPPORT_OPENBLAS_MEMORY_H

#include "support/message.h"

/* Call before any work that may reach BLAS. Under a cap, makes it take its room now, or fails. */
cli_exit cli_reserve_blas(void);

#endif
