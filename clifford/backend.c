/* Chooses the vector unit: the widest that the processor has, or the one that SPINLIFT_BACKEND
 * names. */
#include "clifford/backend.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

const char *clifford_backend_name(clifford_backend backend) {
    static const char *const names[] = {"baseline", "avx2", "avx512"};
    return names[backend];
}

/* The compiler's probe also asks whether the operating system saves the wide registers. */
static clifford_backend widest_backend(void) {
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                          __builtin_cpu_supports("avx512vl");
        return wide ? CLIFFORD_AVX512 : CLIFFORD_AVX2;
    }
#endif
    return CLIFFORD_BASELINE;
}

clifford_status clifford_backend_choose(clifford_backend *out) {
    const clifford_backend widest = widest_backend();
    const char *forced = getenv("SPINLIFT_BACKEND");
    *out = widest;
    if (!forced || !*forced)
        return CLIFFORD_OK;
    for (unsigned backend = 0; backend <= widest; backend++) {
        *out = (clifford_backend)backend;
        if (strcmp(forced, clifford_backend_name(*out)) == 0)
            return CLIFFORD_OK;
    }
    return CLIFFORD_BAD_BACKEND;
}
