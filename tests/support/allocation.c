/* The linker sends the project's allocations here: see WRAPPED in tests.mk. */
#include "tests/support/support.h"

#include <stdatomic.h>

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *counted_malloc(size_t size) __asm__("__wrap_malloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *counted_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counted_free(void *block) __asm__("__wrap_free");

static atomic_size_t made;
static atomic_size_t doomed; /* the allocation that is to fail, or 0 */
static atomic_long live;

static bool is_doomed(void) {
    return ++made == doomed;
}

static void *count_live(void *block) {
    live += block != NULL;
    return block;
}

void *counted_malloc(size_t size) {
    return is_doomed() ? NULL : count_live(real_malloc(size));
}

void *counted_calloc(size_t count, size_t size) {
    return is_doomed() ? NULL : count_live(real_calloc(count, size));
}

void *counted_realloc(void *block, size_t size) {
    if (!block)
        return counted_malloc(size);
    return is_doomed() ? NULL : real_realloc(block, size);
}

void counted_free(void *block) {
    live -= block != NULL;
    real_free(block);
}

size_t test_allocation_count(void) {
    return made;
}

void test_fail_each_allocation(clifford_status (*operation)(void *context), void *context) {
    for (size_t failing = 1;; failing++) {
        const long live_before = live;
        doomed = made + failing;
        const clifford_status status = operation(context);
        const bool reached = made >= doomed;
        const long leaked = live - live_before;
        doomed = 0;
        cr_assert_leq(leaked, 0, "%ld blocks leak when allocation %zu fails", leaked, failing);
        cr_assert_eq(status, reached ? CLIFFORD_NO_MEMORY : CLIFFORD_OK, "allocation %zu: %s",
                     failing, clifford_status_message(status));
        if (!reached) {
            cr_assert_gt(failing, 1, "the operation allocates nothing");
            return;
        }
    }
}
