/* Cuts a large batch into parts for threads, and records refusals. */
#include "spin/batch/driver.h"

#include "clifford/threads.h"

#include <math.h>
#include <string.h>

/* A threaded batch is cut into at most this many parts. Each thread then takes several, which keeps
 * the work even when one of them starts late. */
enum { MOST_PARTS = 192 };

/* The lanes of the widest back end. A part has a multiple of this many items, so that only the last
 * part can end in a vector that is not full. */
enum { WIDEST_VECTOR = 8 };

void spin_batch_refuse(spin_batch *batch, size_t item, size_t length, clifford_status status) {
    for (size_t k = 0; k < length; k++)
        batch->out[item * length + k] = NAN;
    if (batch->each)
        batch->each[item] = status;
    if (!batch->first_failure)
        batch->first_failure = status;
}

spin_options spin_batch_item_options(const spin_batch *batch, size_t item) {
    spin_options options = batch->options;
    if (options.defects) {
        options.defects += item;
        *options.defects = NAN;
    }
    return options;
}

typedef struct parts {
    const spin_batch *whole;
    spin_batch_kernel *kernel;
    spin_batch_sizes sizes;
    size_t items; /* in each part but the last */
    clifford_status first_failures[MOST_PARTS];
} parts;

static void run_part(void *context, size_t index) {
    parts *all = context;
    spin_batch part = *all->whole;
    const size_t first = index * all->items;
    part.count = part.count - first < all->items ? part.count - first : all->items;
    part.in += first * all->sizes.in;
    part.second = part.second ? part.second + first * all->sizes.second : NULL;
    part.third = part.third ? part.third + first * all->sizes.third : NULL;
    part.out += first * all->sizes.out;
    part.each = part.each ? part.each + first : NULL;
    part.options.defects = part.options.defects ? part.options.defects + first : NULL;
    part.shared = true;
    all->kernel(&part);
    all->first_failures[index] = part.first_failure;
}

clifford_status spin_batch_run_many(spin_batch *batch, spin_batch_kernel *kernel,
                                    spin_batch_sizes sizes) {
    if (batch->each)
        memset(batch->each, 0, batch->count * sizeof *batch->each);
    const size_t doubles = batch->count * (sizes.in + sizes.second + sizes.third + sizes.out);
    const size_t threads =
        doubles * (sizes.slowness ? sizes.slowness : 1) / CLIFFORD_DOUBLES_A_THREAD;
    if (threads < 2 || batch->count <= WIDEST_VECTOR) {
        kernel(batch);
        return batch->first_failure;
    }
    const size_t vectors = (batch->count - 1) / WIDEST_VECTOR / MOST_PARTS + 1;
    parts all = {batch, kernel, sizes, vectors * WIDEST_VECTOR, {CLIFFORD_OK}};
    const size_t count = (batch->count - 1) / all.items + 1;
    clifford_share_tasks(threads, count, run_part, &all);
    for (size_t k = 0; k < count && !batch->first_failure; k++)
        batch->first_failure = all.first_failures[k];
    return batch->first_failure;
}
