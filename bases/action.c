/* Applies a list of factors to long vectors: turns the factors into steps, gathers the steps into
 * passes, and shares each pass among threads. action.h explains those terms.
 *
 * Factors with no axis in common commute. So a pass need not stop at the first step that does not
 * fit it: it leaves that step waiting, and goes on to take later ones that may overtake it. */
#include "bases/action.h"

#include "clifford/threads.h"

#include <stdatomic.h>

/* The number of blocks in one task. They follow one another in memory, which a thread fetches
 * fastest. This many are 2 MiB, so the shortest vector that is worth two threads has two tasks. */
enum { BLOCKS_A_TASK = 64 };

/* A block has at least 2^6 doubles, because one round of the kernel works on eight registers of up
 * to eight lanes. */
enum { FEWEST_BITS = 6 };

/* The steps that come next, in the order in which they act. */
typedef struct queue {
    const bases_projector *projector;
    const spin_factors *factors;
    bool from_left;
    size_t factors_read, count;
    unsigned side; /* the parity of the reflections that have been read */
    struct waiting_step {
        bases_step step;
        clifford_blade axes; /* it commutes with each step that has none of these */
    } items[BASES_PASS_STEPS];
} queue;

/* The step cosine + sine word. The low bits of a double's index tell its unit, and the signs that
 * the word's own unit gives to 1, i, j and k follow the same rule of parity as those of rows. */
static bases_step step_of_word(const queue *steps, double cosine, double sine, bases_word word) {
    const uint32_t field = (uint32_t)steps->projector->field;
    bases_step step = {cosine, sine, word.x * field | word.unit, word.z * field};
    const unsigned unit = word.unit;
    const bool negates_real = unit != 0;
    for (unsigned bit = 1; bit < field; bit *= 2) {
        const bool negates = steps->from_left ? bases_units_negate(unit, bit ^ unit)
                                              : bases_units_negate(bit ^ unit, unit);
        step.z |= negates != negates_real ? bit : 0;
    }
    if (bases_word_negates_row(word, steps->from_left ? 0 : word.x) != negates_real)
        step.sine = -sine;
    return step;
}

/* From the left, the last factor acts first. Only the compact form has two different sides, and
 * there the number of reflections is even, so they may be counted from either end. */
static struct waiting_step read_factor(queue *steps) {
    const bases_projector *projector = steps->projector;
    const size_t read = steps->factors_read++;
    const spin_factor *factor =
        &steps->factors->items[steps->from_left ? steps->factors->count - 1 - read : read];
    const unsigned i = factor->plane[0] - 1U, j = factor->plane[1] - 1U, side = steps->side;
    double cosine;
    const clifford_term term = spin_factor_versor(projector->algebra, factor, &cosine);
    if (i == j) {
        steps->side ^= 1;
        const bases_word word = projector->sides[side ^ steps->from_left][i];
        return (struct waiting_step){step_of_word(steps, 0, 1, word), projector->algebra->all};
    }
    const bases_word word =
        bases_word_product(projector->sides[side][i], projector->sides[side ^ 1][j]);
    return (struct waiting_step){step_of_word(steps, cosine, term.value, word), term.blade};
}

static uint32_t highest_bit(uint32_t mask) {
    return 1U << (31 - __builtin_clz(mask));
}

/* Writes x as a sum of the pass's directions, adding a direction if that is needed and there are
 * fewer than most_bits. Returns false if x does not fit. */
static bool express(bases_pass *pass, uint32_t *in_block, uint32_t x, unsigned most_bits) {
    *in_block = 0;
    for (unsigned b = 0; b < pass->bits; b++)
        if (x & highest_bit(pass->directions[b])) {
            x ^= pass->directions[b];
            *in_block |= 1U << b;
        }
    if (x && pass->bits < most_bits) {
        *in_block |= 1U << pass->bits;
        pass->directions[pass->bits++] = x;
        pass->pivots |= highest_bit(x);
        return true;
    }
    return x == 0;
}

/* Adds the lowest single bits as directions, until the pass has that many. */
static void widen(bases_pass *pass, unsigned bits) {
    for (uint32_t bit = 1, unused; pass->bits < bits; bit *= 2)
        express(pass, &unused, bit, bits);
}

/* Moves into the pass every step that fits it and that no waiting step must precede. The first step
 * always fits, so the queue shrinks. */
static void plan_pass(bases_pass *pass, queue *steps, unsigned bits) {
    pass->bits = pass->pivots = 0;
    pass->count = 0;
    widen(pass, BASES_RUN_BITS);
    clifford_blade waiting_axes = 0;
    size_t waiting = 0;
    for (size_t k = 0; k < steps->count; k++) {
        bases_step step = steps->items[k].step;
        if (!(steps->items[k].axes & waiting_axes) && express(pass, &step.x, step.x, bits)) {
            pass->steps[pass->count++] = step;
        } else {
            waiting_axes |= steps->items[k].axes;
            steps->items[waiting++] = steps->items[k];
        }
    }
    steps->count = waiting;
    widen(pass, bits);
    for (size_t k = 0; k < pass->count; k++) {
        const uint32_t z = pass->start_z[k] = pass->steps[k].z;
        pass->steps[k].z = 0;
        for (unsigned b = 0; b < bits; b++)
            pass->steps[k].z |= (uint32_t)__builtin_parity(z & pass->directions[b]) << b;
    }
}

typedef struct shared_pass {
    const bases_pass *pass;
    bases_pass_kernel *kernel;
    double *vectors;
    size_t total, blocks;
    atomic_bool overflowed;
} shared_pass;

static void run_task(void *context, size_t index) {
    shared_pass *work = context;
    const size_t first = index * BLOCKS_A_TASK;
    const size_t end = work->blocks - first < BLOCKS_A_TASK ? work->blocks : first + BLOCKS_A_TASK;
    if (!work->kernel(work->pass, work->vectors, work->total, first, end))
        atomic_store(&work->overflowed, true);
}

/* A batch is taken as one long vector, in which the high bits of an index are the item's number. No
 * step has those bits in its masks, so items never mix, and short ones can share a block. */
clifford_status bases_act(const bases_projector *projector, const spin_factors *factors,
                          bool from_left, size_t count, double *vectors) {
    const size_t total = count * bases_row_length(projector);
    unsigned bits = FEWEST_BITS;
    while (bits < BASES_BLOCK_BITS && (size_t)1 << bits < total)
        bits++;
    /* These two are large, so their arrays are not cleared. */
    bases_pass pass;
    queue steps;
    steps.projector = projector;
    steps.factors = factors;
    steps.from_left = from_left;
    steps.factors_read = steps.count = steps.side = 0;
    shared_pass work = {.pass = &pass,
                        .kernel = CLIFFORD_PICK_KERNEL(projector->algebra, bases_run_pass),
                        .total = total,
                        .blocks = (total + ((size_t)1 << bits) - 1) >> bits};
    work.vectors = vectors;
    while (steps.count > 0 || steps.factors_read < factors->count) {
        while (steps.count < BASES_PASS_STEPS && steps.factors_read < factors->count)
            steps.items[steps.count++] = read_factor(&steps);
        plan_pass(&pass, &steps, bits);
        clifford_share_tasks(total / CLIFFORD_DOUBLES_A_THREAD,
                             (work.blocks + BLOCKS_A_TASK - 1) / BLOCKS_A_TASK, run_task, &work);
    }
    return atomic_load(&work.overflowed) ? CLIFFORD_OVERFLOW : CLIFFORD_OK;
}
