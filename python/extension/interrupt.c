/* The listener that runs Python's signal handlers during a call of the library. */
#include "interrupt.h"

#include <time.h>

/* Taking the GIL may wait some milliseconds for another thread, so it is done only this often. */
static const double SECONDS_BETWEEN_CHECKS = 0.1;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static bool wants_stop(clifford_listener *base) {
    py_listener *self = (py_listener *)base;
    if (!self->stopped && now() >= self->next_check) {
        /* A handler may call the library itself. */
        py_stop_listening(self);
        const bool raised = PyErr_CheckSignals() != 0;
        py_start_listening(self);
        self->stopped = raised;
    }
    return self->stopped;
}

void py_start_listening(py_listener *listener) {
    *listener = (py_listener){{wants_stop}, .next_check = now() + SECONDS_BETWEEN_CHECKS};
    listener->before = clifford_listen(&listener->base);
    listener->thread = PyEval_SaveThread();
}

void py_stop_listening(py_listener *listener) {
    PyEval_RestoreThread(listener->thread);
    clifford_listen(listener->before);
}
