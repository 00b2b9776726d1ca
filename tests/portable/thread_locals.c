/* A host with nearly a megabyte of thread-local storage, which the C library takes out of every
 * new thread's stack. A worker must still have the 512 KiB that any function may need. */
#include "clifford/threads.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

static _Thread_local volatile char storage[960 << 10];
static atomic_int arrived;

/* Each of two tasks waits for the other, so one of them runs on a worker. */
static void use_stack(void *context, size_t index) {
    (void)context;
    volatile char frame[512 << 10];
    for (size_t k = sizeof frame; k-- > 0;)
        frame[k] = storage[index];
    for (arrived++; arrived < 2;)
        sched_yield();
}

int main(void) {
    setenv("OMP_NUM_THREADS", "2", 1);
    clifford_share_tasks(2, 2, use_stack, NULL);
    printf("thread_locals: 1 passed, 0 failed\n");
    return 0;
}
