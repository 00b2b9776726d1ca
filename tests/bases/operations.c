/* Walks the list of all records, so that an operation is tested by being listed. Its result for an
 * item must not depend on the length of the batch, the strides, broadcasting, aliasing, threads,
 * floats or bad neighbours. Whether that result is right is for the operation's own tests.
 *
 * Valid input is found without being described: random bivectors go through exp, the rotors through
 * cover, and so on for as long as some record gives a new kind of item. */
#include "bases/operations.h"

#include "spin/rotors/operations.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A batch is longer than a piece of the runner, unless its items are slow. */
enum { MANY = 211, FEW = 21, SLOW_COST = 600, MEMBERS = 4, MOST_KINDS = 64, MOST_RECORDS = 256 };

enum { ARRAYS = CLIFFORD_MOST_INPUTS + CLIFFORD_MOST_RESULTS };

/* FEW valid items of each kind, in one algebra. */
typedef struct samples {
    clifford_setting setting;
    bases_basis *basis;
    uint64_t seed;
    size_t count;
    const clifford_item_type *types[MOST_KINDS];
    double *items[MOST_KINDS];
} samples;

/* The packed inputs and results of a run, in that order. */
typedef struct batch {
    clifford_chain chain;
    size_t count;
    double *values[ARRAYS], defects[MANY];
    clifford_status each[MANY];
} batch;

/* Returns false if the operation has no meaning in this algebra. */
static bool prepare(clifford_chain *chain, const clifford_operation *operation, const samples *s) {
    *chain =
        (clifford_chain){.step_count = 1, .steps = {{operation, s->setting, .in = {0, 1, 2, 3}}}};
    while (chain->input_count < CLIFFORD_MOST_INPUTS && operation->in[chain->input_count])
        chain->input_count++;
    for (unsigned r = 0; r < CLIFFORD_MOST_RESULTS && operation->out[r]; r++)
        chain->results[chain->result_count++] = (unsigned char)(chain->input_count + r);
    if (operation->context) {
        cr_assert_str_eq(operation->context, "basis", "%s needs a context here", operation->name);
        chain->steps->setting.context = s->basis;
    }
    return !clifford_prepare_chain(chain);
}

static double *numbers_for(size_t count) {
    double *numbers = calloc(count + 1, sizeof *numbers);
    cr_assert(numbers);
    return numbers;
}

static clifford_status run_packed(batch *b) {
    clifford_block block = {&b->chain.steps->setting, b->count, .defects = b->defects};
    for (unsigned v = 0; v < b->chain.value_count; v++)
        if (v < b->chain.input_count)
            block.in[v] = b->values[v];
        else
            block.out[v - b->chain.input_count] = b->values[v];
    return clifford_run(b->chain.steps->operation, &block, b->each);
}

static void free_batch(batch *b) {
    for (unsigned v = 0; v < b->chain.value_count; v++)
        free(b->values[v]);
}

static const double *sample_of(const samples *s, const clifford_item_type *type) {
    for (size_t k = 0; k < s->count; k++)
        if (s->types[k] == type)
            return s->items[k];
    return NULL;
}

static void add_sample(samples *s, const clifford_item_type *type, double *items) {
    cr_assert_lt(s->count, MOST_KINDS);
    s->types[s->count] = type;
    s->items[s->count++] = items;
}

/* A sequence, such as "rotors", repeats the samples of the kind that its noun begins with. Anything
 * else gets random numbers between 0.1 and 0.6. */
static void make_up_sample(samples *s, const clifford_item_type *type, size_t numbers) {
    double *items = numbers_for(FEW * numbers);
    for (size_t k = 0; k < FEW * numbers; k++) {
        s->seed = s->seed * 6364136223846793005U + 1442695040888963407U;
        items[k] = 0.1 + (double)(s->seed >> 11) * 0x1p-54;
    }
    for (size_t t = 0; t < s->count; t++) {
        const clifford_item_type *member = s->types[t];
        if (strncmp(type->noun, member->noun, strlen(member->noun)) != 0)
            continue;
        const size_t length = clifford_item_numbers(member, &s->setting);
        for (size_t k = 0; numbers == MEMBERS * length && k < FEW * numbers; k++)
            items[k] = s->items[t][k % (FEW * length)];
    }
    add_sample(s, type, items);
}

/* Fills a batch from the samples. Two inputs of one kind get different items. */
static void fill(batch *b, samples *s, size_t count) {
    b->count = count;
    for (unsigned v = 0; v < b->chain.value_count; v++)
        b->values[v] = numbers_for(count * b->chain.numbers[v]);
    for (unsigned i = 0; i < b->chain.input_count; i++) {
        const clifford_item_type *type = b->chain.steps->operation->in[i];
        const size_t numbers = b->chain.numbers[i];
        if (!sample_of(s, type))
            make_up_sample(s, type, numbers);
        const double *items = sample_of(s, type);
        for (size_t k = 0; k < count * numbers; k++)
            b->values[i][k] = items[(k + i * numbers) % (FEW * numbers)];
    }
}

static void learn_from(samples *s, const clifford_operation *operation) {
    batch b;
    bool ready = prepare(&b.chain, operation, s) && b.chain.result_count;
    for (unsigned i = 0; ready && i < b.chain.input_count; i++)
        ready = sample_of(s, operation->in[i]);
    if (!ready || sample_of(s, operation->out[0]))
        return;
    fill(&b, s, FEW);
    if (!run_packed(&b)) {
        add_sample(s, operation->out[0], b.values[b.chain.input_count]);
        b.values[b.chain.input_count] = NULL;
    }
    free_batch(&b);
}

/* No record gives a pose its last row. */
static void square_poses(samples *s) {
    const size_t n = s->setting.algebra->n;
    const double *poses = sample_of(s, &spin_pose_type);
    if (!poses || sample_of(s, &spin_square_pose_type))
        return;
    double *items = numbers_for(FEW * n * n);
    for (size_t k = 0; k < FEW; k++) {
        memcpy(items + k * n * n, poses + k * (n - 1) * n, (n - 1) * n * sizeof *items);
        items[(k + 1) * n * n - 1] = 1;
    }
    add_sample(s, &spin_square_pose_type, items);
}

static void gather_samples(samples *s, const char *metric, uint64_t flags) {
    *s = (samples){{test_algebra(metric), NULL, MEMBERS, SPIN_DEFAULT_TOLERANCE, flags}, .seed = 1};
    if (!strchr(metric, '0'))
        ASSERT_OK(bases_basis_new(s->setting.algebra, &s->basis));
    make_up_sample(s, &spin_number_type, 1);
    make_up_sample(s, &spin_vector_type, strlen(metric));
    make_up_sample(s, &spin_bivector_type, spin_bivector_length(strlen(metric)));
    learn_from(s, &spin_exp_operation);
    for (size_t known = 0; known < s->count;) {
        known = s->count;
        for (const clifford_operation *const *listed = bases_operations; *listed; listed++)
            learn_from(s, *listed);
        square_poses(s);
    }
}

static bool is_same(double a, double b) {
    return isnan(a) ? isnan(b) : a == b && signbit(a) == signbit(b);
}

/* How a run differs from the packed one. */
typedef struct way {
    const char *name;
    size_t first, count; /* the items that it takes; a count of 0 stands for all */
    ptrdiff_t spacing;   /* the stride in items, or 0 for 1 */
    unsigned broadcast;  /* a bit for each input */
    bool floats, threads, in_place;
} way;

static double number_at(clifford_array array, size_t item, size_t k) {
    const void *at = (char *)array.data + (ptrdiff_t)item * array.stride;
    return array.is_float ? ((const float *)at)[k] : ((const double *)at)[k];
}

static clifford_array lay_out(const batch *b, unsigned v, way w, void **memory) {
    const size_t numbers = b->chain.numbers[v], size = w.floats ? sizeof(float) : sizeof(double);
    const ptrdiff_t stride = w.broadcast >> v & 1 ? 0 : w.spacing * (ptrdiff_t)(numbers * size);
    char *data = *memory = numbers_for(w.count * numbers * (size_t)labs(w.spacing));
    data -= stride < 0 ? stride * (ptrdiff_t)(w.count - 1) : 0;
    for (size_t k = 0; v < b->chain.input_count && k < w.count * numbers; k++) {
        void *item = data + (ptrdiff_t)(k / numbers) * stride;
        const double value = b->values[v][w.first * numbers + k];
        if (w.floats)
            ((float *)item)[k % numbers] = (float)value;
        else
            ((double *)item)[k % numbers] = value;
    }
    return (clifford_array){data, stride, w.floats};
}

static bool matches(const batch *b, way w, const clifford_array *arrays, size_t k,
                    clifford_status status, double defect) {
    const size_t item = w.first + k;
    bool same = status == b->each[item] && is_same(defect, b->defects[item]);
    for (unsigned v = b->chain.input_count; v < b->chain.value_count; v++)
        for (size_t j = 0; j < b->chain.numbers[v]; j++) {
            const double expected = b->values[v][item * b->chain.numbers[v] + j];
            same &= is_same(number_at(arrays[v], k, j), w.floats ? (float)expected : expected) &&
                    (!status || isnan(expected));
        }
    return same;
}

static void compare(const batch *b, way w) {
    w.count = w.count ? w.count : b->count;
    w.spacing = w.spacing ? w.spacing : 1;
    clifford_chain chain = b->chain;
    chain.cost = w.threads ? 1 << 20 : 0;
    clifford_array arrays[ARRAYS];
    void *memory[ARRAYS];
    for (unsigned v = 0; v < chain.value_count; v++)
        arrays[v] = lay_out(b, v, w, &memory[v]);
    for (unsigned i = 0; w.in_place && chain.result_count && i < chain.input_count; i++)
        if (chain.numbers[i] == chain.numbers[chain.input_count])
            arrays[chain.input_count] = arrays[i];
    clifford_status each[MANY], first_refusal = CLIFFORD_OK;
    double defects[MANY];
    const clifford_status status =
        clifford_run_chain(&chain, w.count, arrays, arrays + chain.input_count, each, defects);
    size_t k = 0;
    for (; k < w.count && matches(b, w, arrays, k, each[k], defects[k]); k++)
        first_refusal = first_refusal ? first_refusal : each[k];
    const clifford_algebra *algebra = chain.steps->setting.algebra;
    if (k < w.count || status != first_refusal)
        cr_assert_fail("%s in %s on %s, %s: item %zu of %zu differs", chain.steps->operation->name,
                       algebra->metric, clifford_algebra_backend(algebra), w.name, k, w.count);
    for (unsigned v = 0; v < chain.value_count; v++)
        free(memory[v]);
}

/* Makes one item NaN, one zero and one too large, and rounds another to floats. */
static void spoil(batch *b, size_t first) {
    for (unsigned i = 0; i < b->chain.input_count; i++) {
        const size_t numbers = b->chain.numbers[i];
        double *items = b->values[i] + first * numbers;
        for (size_t k = 0; k < numbers; k++) {
            items[k] = NAN;
            items[2 * numbers + k] = 0;
            items[3 * numbers + k] *= 3;
            items[5 * numbers + k] = (float)items[5 * numbers + k];
        }
    }
}

static void walk_one(batch *b, samples *s) {
    const size_t count = b->count;
    spoil(b, 2);
    spoil(b, count - 7);
    run_packed(b);
    bool shows_nan = b->each[2] || !b->chain.result_count;
    for (unsigned v = b->chain.input_count; v < b->chain.value_count; v++)
        shows_nan |=
            !clifford_all_finite(b->chain.numbers[v], b->values[v] + 2 * b->chain.numbers[v]);
    cr_assert(shows_nan || !b->chain.numbers[0], "%s makes numbers of NaN in %s",
              b->chain.steps->operation->name, s->setting.algebra->metric);
    for (size_t tail = 1; tail < 10; tail++)
        compare(b, (way){"a tail", .first = tail, .count = tail});
    compare(b, (way){"strided", .spacing = -2});
    compare(b, (way){"in place", .in_place = true});
    compare(b, (way){"threaded", .threads = true});

    for (unsigned i = 0; i < b->chain.input_count; i++)
        for (size_t k = 0; k < count * b->chain.numbers[i]; k++)
            b->values[i][k] = (float)b->values[i][k];
    run_packed(b);
    compare(b, (way){"floats", .floats = true});

    for (unsigned i = 0; i < b->chain.input_count; i++) {
        for (size_t k = b->chain.numbers[i]; k < count * b->chain.numbers[i]; k++)
            b->values[i][k] = b->values[i][k - b->chain.numbers[i]];
        run_packed(b);
        compare(b, (way){"broadcast", .broadcast = (2U << i) - 1});
    }
}

Test(operations, give_each_item_one_result_however_it_is_run) {
    static const char *const metrics[] = {"+-", "+++", "+++0", "0+++", "+---", "++++-", "++++++"};
    setenv("OMP_NUM_THREADS", "2", 1);
    bool has_accepted[MOST_RECORDS] = {false};
    FOR_EACH_BACKEND(backend) {
        for (size_t m = 0; m < COUNT_OF(metrics); m++) {
            samples s;
            gather_samples(&s, metrics[m], (m + backend) % 2 ? SPIN_COMPACT | SPIN_SCALAR_LAST : 0);
            for (size_t r = 0; bases_operations[r]; r++) {
                batch b;
                if (!prepare(&b.chain, bases_operations[r], &s))
                    continue;
                fill(&b, &s, b.chain.cost < SLOW_COST ? MANY : FEW);
                run_packed(&b);
                has_accepted[r] |= !b.each[0];
                walk_one(&b, &s);
                free_batch(&b);
            }
            for (size_t k = 0; k < s.count; k++)
                free(s.items[k]);
            bases_basis_free(s.basis);
        }
    }
    for (size_t r = 0; bases_operations[r]; r++)
        cr_assert(has_accepted[r], "%s has refused every sample", bases_operations[r]->name);
}
