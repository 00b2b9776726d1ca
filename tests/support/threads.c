/* The linker sends the project's calls of pthread_create here: see WRAPPED in tests.mk. */
#include "tests/support/support.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>

typedef int thread_maker(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
thread_maker real_create __asm__("__real_pthread_create");
thread_maker counted_create __asm__("__wrap_pthread_create");

static atomic_size_t asked_for;
static atomic_bool refused;

int counted_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                   void *argument) {
    asked_for++;
    return refused ? EAGAIN : real_create(thread, attributes, run, argument);
}

size_t test_thread_count(void) {
    return asked_for;
}

void test_refuse_threads(void) {
    refused = true;
}
