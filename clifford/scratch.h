/* Working memory for one function. The compiler frees it wherever its variable goes out of scope,
 * so that the function may return at its first failure and leak nothing. */
#ifndef SPINLIFT_CLIFFORD_SCRATCH_H
#define SPINLIFT_CLIFFORD_SCRATCH_H

#include "clifford/backend.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* Makes a call that gives a status. If that is a failure, the calling function returns it. */
#define CLIFFORD_TRY(...)                                                                          \
    do {                                                                                           \
        const clifford_status tried_status = (__VA_ARGS__);                                        \
        if (tried_status)                                                                          \
            return tried_status;                                                                   \
    } while (0)

/* Marks a local pointer that owns what it points to. It must start as NULL, or as a result of one
 * of the two functions below. It may also hold a new algebra, which is one block. The mark covers
 * every variable of its declaration. */
#define CLIFFORD_SCRATCH __attribute__((cleanup(clifford_free_scratch)))
void clifford_free_scratch(void *variable);

/* As malloc and calloc, for count items. They return NULL only if memory is short. */
void *clifford_allocate(size_t count, size_t size);
void *clifford_zeros(size_t count, size_t size);

/* Room for vector code. It starts at a cache line, and is on the stack unless it is large. Declare
 * it as a CLIFFORD_ROOM, and call clifford_room_for exactly once, before any return. */
typedef struct clifford_room {
    void *heap;
    _Alignas(CLIFFORD_CACHE_LINE) double stack[4096];
} clifford_room;
#define CLIFFORD_ROOM __attribute__((cleanup(clifford_leave_room))) clifford_room

/* Returns NULL if memory is short. */
static inline void *clifford_room_for(clifford_room *room, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX)
        return room->heap = NULL;
    const bool fits = bytes <= sizeof room->stack;
    room->heap = fits ? NULL : clifford_allocate(1, bytes + CLIFFORD_CACHE_LINE);
    return fits ? room->stack : room->heap ? clifford_aligned(room->heap) : NULL;
}

static inline void clifford_leave_room(const clifford_room *room) {
    if (room->heap)
        free(room->heap);
}

#endif
