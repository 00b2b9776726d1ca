/* Loads the shared library, lifts a batch on threads and unloads it, several times over, as a host
 * of plug-ins does. A thread that outlived the library would crash this program. */
#include <dlfcn.h>
#include <spinlift/spin.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 5, COUNT = 200000 };

static double matrices[COUNT][9], rotors[COUNT][4];

#define FIND(library, name) ((__typeof__(name) *)dlsym(library, #name))

static bool lifts(void *library) {
    clifford_algebra *algebra;
    if (FIND(library, clifford_algebra_new)(&algebra, 3, 0, 0))
        return false;
    rotors[COUNT - 1][0] = 0;
    const clifford_status status =
        FIND(library, spin_lift_batch)(algebra, COUNT, matrices[0], rotors[0], NULL, NULL);
    FIND(library, clifford_algebra_free)(algebra);
    return !status && rotors[COUNT - 1][0] == 1;
}

int main(int count, char **words) {
    for (size_t k = 0; k < COUNT; k++)
        matrices[k][0] = matrices[k][4] = matrices[k][8] = 1;
    setenv("OMP_NUM_THREADS", "3", 1);
    int passed = 0;
    for (int round = 0; round < ROUNDS && count == 2; round++) {
        void *library = dlopen(words[1], RTLD_NOW);
        passed += library && lifts(library) && dlclose(library) == 0;
        nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
    }
    printf("unload: %d passed, %d failed\n", passed, ROUNDS - passed);
    return passed != ROUNDS;
}
