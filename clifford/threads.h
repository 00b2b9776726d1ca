/* Shares a list of independent tasks among threads.
 *
 * The threads are made for one call and joined before it returns. A pool would save some tens of
 * microseconds, but its threads would outlive the call: a child made by fork would wait for threads
 * that it does not have, and dlclose would unmap the code that they are running. */
#ifndef SPINLIFT_CLIFFORD_THREADS_H
#define SPINLIFT_CLIFFORD_THREADS_H

#include <stddef.h>

/* A thread is worth making for about this many doubles read or written by a fast kernel. That is
 * some 100 microseconds of work, a few times what it costs to make and join the thread. */
#define CLIFFORD_DOUBLES_A_THREAD ((size_t)1 << 18)

typedef void clifford_task(void *context, size_t index);

/* Runs task(context, index) once for each index below count, in any order, on at most most_threads
 * threads, of which the caller is one. It uses no more than the host allows (see host.h). It cannot
 * fail: if a thread cannot be made, the others do its work. */
void clifford_share_tasks(size_t most_threads, size_t count, clifford_task *task, void *context);

#endif
