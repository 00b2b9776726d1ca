/* What the process that hosts the library allows its threads: processors, and room on a stack. */
#ifndef SPINLIFT_CLIFFORD_HOST_H
#define SPINLIFT_CLIFFORD_HOST_H

#include <stddef.h>

/* The most threads that a call may use, its caller included. At least 1. */
size_t clifford_allowed_threads(void);

/* The CPU quota of a process's control group, which is how a container limits it. The quota is in
 * processors, rounded up, and is SIZE_MAX if there is none. The arguments stand for the file
 * /proc/self/cgroup and the folder /sys/fs/cgroup. */
size_t clifford_cpu_quota(const char *memberships, const char *root);

/* The bytes of thread-local storage in the program and its libraries. The C library takes these
 * out of the stack of each new thread. */
size_t clifford_thread_local_bytes(void);

#endif
