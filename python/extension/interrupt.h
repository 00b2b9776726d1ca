/* Lets Ctrl-C stop one long call of the library. */
#ifndef SPINLIFT_PYTHON_INTERRUPT_H
#define SPINLIFT_PYTHON_INTERRUPT_H

#include "objects.h"

#include "clifford/interrupt.h"

typedef struct py_listener {
    clifford_listener base, *before;
    PyThreadState *thread;
    double next_check; /* in seconds */
    bool stopped;
} py_listener;

/* The first releases the GIL, and the second takes it back. */
void py_start_listening(py_listener *listener);
void py_stop_listening(py_listener *listener);

/* As WITHOUT_GIL, but Python's signal handlers run about ten times a second. If one raises, the
 * library's call fails, and py_refuse leaves that exception in place. */
#define HEARING_SIGNALS(statement)                                                                 \
    do {                                                                                           \
        py_listener listener;                                                                      \
        py_start_listening(&listener);                                                             \
        statement;                                                                                 \
        py_stop_listening(&listener);                                                              \
    } while (0)

#endif
