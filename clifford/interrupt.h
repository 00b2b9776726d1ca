/* Lets a binding stop a long call, as Python must when the user types Ctrl-C.
 *
 * The binding installs a listener on its own thread. Methods that can take many seconds ask it now
 * and then, and give up if it says so. Without a listener nothing is ever stopped. */
#ifndef SPINLIFT_CLIFFORD_INTERRUPT_H
#define SPINLIFT_CLIFFORD_INTERRUPT_H

#include "clifford/clifford.h"

#include <stdbool.h>

/* A stopped call returns this status. Every caller cleans up after it and tries nothing else, and
 * the binding knows the true cause. */
#define CLIFFORD_INTERRUPTED CLIFFORD_NO_MEMORY

/* wants_stop is asked often, so it must be quick. Once it has said yes, it must keep saying so. */
typedef struct clifford_listener {
    bool (*wants_stop)(struct clifford_listener *self);
} clifford_listener;

/* Installs a listener, or none for NULL, on this thread. Returns the one before. */
clifford_listener *clifford_listen(clifford_listener *listener);

/* CLIFFORD_INTERRUPTED if this thread's listener wants the call to stop. */
clifford_status clifford_check_interrupt(void);

#endif
