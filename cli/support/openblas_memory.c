/* Fits OpenBLAS under a cap on memory, in two ways: it checks that one buffer fits before the
 * first call, and it limits OpenBLAS to one thread if the cap is too low for a thread on every
 * core. */
#include "support/openblas_memory.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* The 128 MiB buffer of one OpenBLAS thread, and 1 MiB to spare for its alignment. */
#define BUFFER_BYTES ((size_t)129 << 20)

static rlim_t memory_cap(void) {
    struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY}, data = space;
    getrlimit(RLIMIT_AS, &space);
    getrlimit(RLIMIT_DATA, &data);
    return space.rlim_cur < data.rlim_cur ? space.rlim_cur : data.rlim_cur;
}

bool cli_reserve_blas(void) {
    static bool reserved;
    if (reserved || memory_cap() == RLIM_INFINITY)
        return true;
    void *volatile room = malloc(BUFFER_BYTES);
    if (!room)
        return false;
    free(room);
    /* Any factorisation makes OpenBLAS map its buffer, which it then keeps. */
    double one = 1;
    lapack_int pivot;
    LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, 1, 1, &one, 1, &pivot);
    reserved = true;
    return true;
}

#ifdef __GLIBC__
#include <sys/auxv.h>

/* The memory allowed for each thread: its buffer, stack and heap, and as much again for the work
 * itself. If the cap is below this much for every core, the command runs on one thread. */
#define BYTES_A_THREAD ((rlim_t)512 << 20)

/* OpenBLAS starts its threads as it is loaded, before main, and only an environment variable can
 * prevent that. The C library would undo a setenv made this early, so the command executes
 * itself again with the variable set. */
static void restart_on_one_thread(int count, char **words, char **environment) {
    static char one_blas_thread[] = "OPENBLAS_NUM_THREADS=1", one_thread[] = "OMP_NUM_THREADS=1";
    (void)count;
    const rlim_t cap = memory_cap();
    if (cap == RLIM_INFINITY || (*environment && strcmp(*environment, one_blas_thread) == 0) ||
        cap / BYTES_A_THREAD >= (rlim_t)sysconf(_SC_NPROCESSORS_CONF))
        return;
    size_t size = 0;
    while (environment[size])
        size++;
    char **changed = calloc(size + 3, sizeof *changed);
    if (!changed)
        return;
    changed[0] = one_blas_thread;
    changed[1] = one_thread;
    memcpy(changed + 2, environment, size * sizeof *changed);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel passes the path as a number. */
    execve((const char *)getauxval(AT_EXECFN), words, changed);
    free(changed);
}

__attribute__((used, section(".preinit_array"))) static void (*const before_libraries)(
    int, char **, char **) = restart_on_one_thread;
#endif
