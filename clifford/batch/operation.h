/* The record that describes an operation on a batch. runner.h executes it.
 *
 * An item is one matrix, rotor or other unit of a batch. An operation has a general method, which
 * takes any one item and is the only source of refusals. It may also have tiers of tuned methods.
 * The kernel of a tier takes a block of items, and says which of them it doubts. Those go on to the
 * next tier, and what is left goes to the general method. So where a kernel suits every setting and
 * doubts only bad items, the general method need only name their fault.
 *
 * A method sees only doubles laid end to end, and results that lie apart from its inputs. What it
 * gives for an item must not depend on that item's place or neighbours. Then strides, threads and
 * the length of the batch cannot change a result either. */
#ifndef SPINLIFT_CLIFFORD_BATCH_OPERATION_H
#define SPINLIFT_CLIFFORD_BATCH_OPERATION_H

#include "clifford/algebra.h"
#include "clifford/scratch.h"

enum {
    CLIFFORD_MOST_INPUTS = 4,
    CLIFFORD_MOST_RESULTS = 4,
    CLIFFORD_MOST_TIERS = 3,
    CLIFFORD_MOST_ITEM_AXES = 4,
    CLIFFORD_BLOCK_ITEMS = 64 /* one for each bit of a kernel's answer */
};

/* What all items of a call share. */
typedef struct clifford_setting {
    const clifford_algebra *algebra;
    const void *context; /* a basis, a frame or whatever else the record asks for */
    size_t length;       /* where an item is a sequence, the number of its members */
    double tolerance;
    uint64_t flags;
} clifford_setting;

/* The axes of one item. A complex entry is two numbers. */
typedef struct clifford_shape {
    unsigned axes;
    size_t sizes[CLIFFORD_MOST_ITEM_AXES];
    bool is_complex;
} clifford_shape;

typedef struct clifford_item_type {
    const char *noun; /* what messages call the item */
    clifford_shape (*shape)(const clifford_setting *setting);
} clifford_item_type;

/* Defines a type of real items from its noun and the sizes of its axes. Those may read `setting`,
 * and `n` for the number of axes. linkage is static, or is left empty. */
#define CLIFFORD_ITEM_TYPE(linkage, name, noun, axis_count, ...)                                   \
    static clifford_shape name##_shape(const clifford_setting *setting) {                          \
        const size_t n = setting->algebra->n;                                                      \
        (void)n;                                                                                   \
        return (clifford_shape){axis_count, {__VA_ARGS__}, false};                                 \
    }                                                                                              \
    linkage const clifford_item_type name = {noun, name##_shape}

static inline size_t clifford_item_numbers(const clifford_item_type *type,
                                           const clifford_setting *setting) {
    const clifford_shape shape = type->shape(setting);
    size_t numbers = shape.is_complex ? 2 : 1;
    for (unsigned axis = 0; axis < shape.axes; axis++)
        numbers *= shape.sizes[axis];
    return numbers;
}

/* The items that a method works on. For the general method there is one. */
typedef struct clifford_block {
    const clifford_setting *setting;
    size_t count;
    const double *in[CLIFFORD_MOST_INPUTS];
    double *out[CLIFFORD_MOST_RESULTS];
    double *defects;    /* one for each item, or NULL if they are not wanted */
    bool *lacks_memory; /* see clifford_lack_memory */
    unsigned repeated;  /* bit i promises that all the items of in[i] are copies of the first */
    unsigned variant;   /* that of the record */
    bool streaming;     /* the arrays go on far beyond the cache, so it pays to fetch ahead */
    bool shared;        /* other threads are at work, so the method should make none */
} clifford_block;

/* Returns the set of the items that it doubts, with bit k for item k. It may leave anything in
 * their results, and the bits past the last item are ignored. */
typedef uint64_t clifford_kernel(const clifford_block *block);
#define CLIFFORD_DOUBT_ALL UINT64_MAX

/* The part of a kernel's answer for a set of items, whose lowest bit stands for the item first. */
static inline uint64_t clifford_doubt(size_t first, uint64_t items) {
    return items << first % CLIFFORD_BLOCK_ITEMS;
}

/* The answer of a kernel that cannot allocate. Its items are refused, and not handed over, since
 * their bits would then depend on the memory that happens to be free. */
static inline uint64_t clifford_lack_memory(const clifford_block *block) {
    if (block->lacks_memory)
        *block->lacks_memory = true;
    return CLIFFORD_DOUBT_ALL;
}

/* The answer of a kernel that has run another operation, and got these statuses for its items. */
static inline uint64_t clifford_doubts_of(const clifford_block *block,
                                          const clifford_status *each) {
    uint64_t doubtful = 0;
    for (size_t k = 0; k < block->count; k++)
        doubtful |= each[k] == CLIFFORD_NO_MEMORY ? clifford_lack_memory(block)
                                                  : clifford_doubt(k, each[k] != CLIFFORD_OK);
    return doubtful;
}

typedef clifford_status clifford_method(const clifford_block *item);

/* A cost is the rough time for each number read or written, where a lift in three axes has 1. It
 * decides how many threads a batch is worth. */
typedef struct clifford_tier {
    bool (*suits)(const clifford_setting *setting); /* NULL if it suits every setting */
    clifford_kernel *kernel[CLIFFORD_BACKENDS];
    /* The most items in a block. A kernel with a costly start may ask for more than
     * CLIFFORD_BLOCK_ITEMS. Its answer then says only whether it doubts any item, and if it does,
     * it is asked again in smaller blocks. */
    unsigned items;
    unsigned cost;
} clifford_tier;

/* The tier of a general method that can take many items at once, and is quicker that way. It has no
 * kernel. If the method refuses a block, it is given those items again one at a time. */
#define CLIFFORD_IN_BULK(cost)                                                                     \
    { NULL, {NULL}, 1 << 16, cost }

typedef struct clifford_operation {
    const char *name;
    const clifford_item_type *in[CLIFFORD_MOST_INPUTS], *out[CLIFFORD_MOST_RESULTS];
    const char *context; /* the noun for what the setting must point to, or NULL */
    /* Refuses a setting in which the operation has no meaning, or its items are too large. Shapes
     * are asked for only after that. NULL accepts every setting. */
    clifford_status (*check)(const clifford_setting *setting);
    clifford_tier tiers[CLIFFORD_MOST_TIERS];
    clifford_method *general;
    unsigned general_cost; /* 0 stands for CLIFFORD_GENERAL_COST */
    unsigned variant;      /* tells records apart that share their methods */
    /* The methods wrap a function that makes its own threads, and that may write its result over
     * its input. A single item, which may be huge, then needs no second copy. */
    bool is_self_contained;
} clifford_operation;

/* The least cost of a method that allocates multivectors for each item. */
enum { CLIFFORD_GENERAL_COST = 256 };

#endif
