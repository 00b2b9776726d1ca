#include "tests/support/ordinary_calls.h"

#include <stdlib.h>
#include <string.h>

static double *new_doubles(size_t count) {
    double *values = calloc(count + 1, sizeof *values);
    if (!values)
        abort();
    return values;
}

static void make_pair(const test_sample *sample, test_kind kind, size_t item, uint64_t *seed) {
    const clifford_algebra *algebra = sample->algebra;
    const size_t length = spin_rotor_length(algebra), bytes = length * sizeof(double);
    const double *own = sample->rotors + item * length;
    double *first = sample->firsts + item * length, *partner = sample->partners + item * length;
    double *bivector = new_doubles(spin_matrix_length(algebra));
    memcpy(first, own, bytes);
    if (item % 3 == 0) {
        memcpy(partner, sample->rotors + (item + 1) % sample->count * length, bytes);
    } else if (item % 3 == 1) {
        test_ordinary_element(algebra, kind, seed, bivector, partner);
        for (size_t k = 0; k < spin_bivector_length(algebra->n); k++)
            bivector[k] *= 0.01;
        spin_exp_batch(algebra, 1, bivector, partner, NULL, NULL);
        spin_multiply_batch(algebra, 1, own, partner, partner);
    } else {
        /* A further boost would take the partner of a large rotor beyond what is ordinary. */
        test_ordinary_element(algebra, kind < TEST_FAST ? TEST_GENERIC : TEST_IDENTITY, seed,
                              bivector, first);
        spin_multiply_batch(algebra, 1, first, own, partner);
    }
    free(bivector);
}

bool test_sample_new(test_sample *out, const clifford_algebra *algebra, test_kind kind,
                     size_t count, uint64_t seed) {
    const size_t planes = spin_bivector_length(algebra->n), length = spin_rotor_length(algebra);
    *out = (test_sample){algebra, NULL, count, .bivectors = new_doubles(count * planes)};
    out->rotors = new_doubles(count * length);
    out->firsts = new_doubles(count * length);
    out->partners = new_doubles(count * length);
    for (size_t k = 0; k < count; k++)
        if (!test_ordinary_element(algebra, kind, &seed, out->bivectors + k * planes,
                                   out->rotors + k * length)) {
            test_sample_free(out);
            return false;
        }
    for (size_t k = 0; k < count; k++)
        make_pair(out, kind, k, &seed);
    if (bases_basis_new(algebra, &out->basis))
        out->basis = NULL;
    return true;
}

void test_sample_free(test_sample *sample) {
    bases_basis_free(sample->basis);
    free(sample->bivectors);
    free(sample->rotors);
    free(sample->firsts);
    free(sample->partners);
}

static bool set_up(clifford_setting *setting, const clifford_operation *operation,
                   const test_sample *sample) {
    *setting = (clifford_setting){sample->algebra, .tolerance = SPIN_DEFAULT_TOLERANCE};
    if (operation->context && !strcmp(operation->context, "basis"))
        setting->context = sample->basis;
    clifford_work work;
    return !clifford_begin_work(&work, operation, setting);
}

static const double *stock_of(const test_sample *sample, const clifford_item_type *type) {
    if (type == &spin_bivector_type)
        return sample->bivectors;
    return type == &spin_rotor_type ? sample->rotors : NULL;
}

static bool derive(double *items, const clifford_item_type *type, const test_sample *sample) {
    for (const clifford_operation *const *maker = bases_operations; *maker; maker++) {
        const double *stock = stock_of(sample, (*maker)->in[0]);
        clifford_setting setting;
        if (stock && !(*maker)->in[1] && (*maker)->out[0] == type && !(*maker)->out[1] &&
            set_up(&setting, *maker, sample))
            return !clifford_run(
                *maker, &(clifford_block){&setting, sample->count, {stock}, .out = {items}}, NULL);
    }
    return false;
}

static bool fill(double *items, size_t numbers, const clifford_operation *operation, unsigned input,
                 const test_sample *sample) {
    const clifford_item_type *type = operation->in[input];
    const double *stock = stock_of(sample, type);
    if (operation->in[0] == &spin_rotor_type && operation->in[1] == &spin_rotor_type && input < 2)
        stock = input ? sample->partners : sample->firsts;
    if (stock) {
        memcpy(items, stock, numbers * sizeof *items);
        return true;
    }
    if (type != &spin_number_type && type != &spin_vector_type)
        return derive(items, type, sample);
    uint64_t seed = input;
    for (size_t k = 0; k < numbers; k++)
        items[k] = test_uniform(&seed, type == &spin_number_type ? 0 : -1, 1);
    return true;
}

/* The number that goes with a matrix to its verdict is the defect that its lift has found. */
static void measure_defects(const test_call *call) {
    const clifford_algebra *algebra = call->setting.algebra;
    double *rotors = new_doubles(call->block.count * spin_rotor_length(algebra));
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = call->in[1];
    spin_lift_batch(algebra, call->block.count, call->in[0], rotors, NULL, &options);
    free(rotors);
}

bool test_call_new(test_call *out, const clifford_operation *operation, const test_sample *sample,
                   test_storage storage) {
    *out = (test_call){.block = {&out->setting, .count = sample->count}};
    if (!set_up(&out->setting, operation, sample))
        return false;
    for (unsigned i = 0; i < CLIFFORD_MOST_INPUTS && operation->in[i]; i++) {
        const size_t numbers =
            sample->count * clifford_item_numbers(operation->in[i], &out->setting);
        out->block.in[i] = out->in[i] = new_doubles(numbers);
        if (!fill(out->in[i], numbers, operation, i, sample)) {
            test_call_free(out);
            return false;
        }
        test_store(storage, numbers, out->in[i]);
    }
    if (!strcmp(operation->name, "judge_guessed_matrix"))
        measure_defects(out);
    for (unsigned r = 0; r < CLIFFORD_MOST_RESULTS && operation->out[r]; r++)
        out->block.out[r] =
            new_doubles(sample->count * clifford_item_numbers(operation->out[r], &out->setting));
    return true;
}

void test_call_free(test_call *call) {
    for (unsigned i = 0; i < CLIFFORD_MOST_INPUTS; i++)
        free(call->in[i]);
    for (unsigned r = 0; r < CLIFFORD_MOST_RESULTS; r++)
        free(call->block.out[r]);
}
