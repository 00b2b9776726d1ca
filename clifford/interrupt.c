/* Holds each thread's listener. */
#include "clifford/interrupt.h"

static _Thread_local clifford_listener *current;

clifford_listener *clifford_listen(clifford_listener *listener) {
    clifford_listener *before = current;
    current = listener;
    return before;
}

clifford_status clifford_check_interrupt(void) {
    return current && current->wants_stop(current) ? CLIFFORD_INTERRUPTED : CLIFFORD_OK;
}
