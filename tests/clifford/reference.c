#include "tests/clifford/reference.h"

#include <stdlib.h>
#include <string.h>

int slow_sign(const char *metric, clifford_blade a, clifford_blade b) {
    int sign = 1, passed = 0;
    for (size_t axis = strlen(metric); axis-- > 0;) {
        const bool in_a = a >> axis & 1, in_b = b >> axis & 1;
        if (in_b && passed % 2)
            sign = -sign;
        if (in_a && in_b && metric[axis] != '+')
            sign *= metric[axis] == '-' ? -1 : 0;
        passed += in_a;
    }
    return sign;
}

static void *zeros(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory)
        abort();
    return memory;
}

static clifford_multivector *from_terms(const clifford_algebra *algebra, size_t count,
                                        clifford_term *terms) {
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_from_terms(algebra, x, count, terms));
    free(terms);
    return x;
}

clifford_multivector *slow_product(const clifford_algebra *algebra, const clifford_multivector *a,
                                   const clifford_multivector *b, slow_filter *keeps) {
    const size_t a_count = clifford_multivector_count(a), b_count = clifford_multivector_count(b);
    const clifford_term *left = clifford_multivector_terms(a);
    const clifford_term *right = clifford_multivector_terms(b);
    size_t slots = 1, count = 0;
    while (slots < 2 * a_count * b_count)
        slots *= 2;
    struct slot {
        clifford_blade blade;
        bool used;
        long double sum;
    } *table = zeros(slots, sizeof *table);
    for (size_t pair = 0; pair < a_count * b_count; pair++) {
        const clifford_term u = left[pair / b_count], v = right[pair % b_count];
        const clifford_blade blade = u.blade ^ v.blade;
        if (keeps && !keeps(__builtin_popcountll(u.blade), __builtin_popcountll(v.blade),
                            __builtin_popcountll(blade)))
            continue;
        size_t place = (blade * 0x9E3779B97F4A7C15U >> 32) % slots;
        while (table[place].used && table[place].blade != blade)
            place = (place + 1) % slots;
        const long double sign = slow_sign(clifford_algebra_metric(algebra), u.blade, v.blade);
        table[place] = (struct slot){blade, true, table[place].sum + sign * u.value * v.value};
    }
    clifford_term *terms = zeros(slots, sizeof *terms);
    for (size_t k = 0; k < slots; k++)
        if (table[k].used)
            terms[count++] = (clifford_term){table[k].blade, (double)table[k].sum};
    free(table);
    return from_terms(algebra, count, terms);
}

double slow_coefficient(const char *metric, const double *a, const double *b, size_t blade) {
    const size_t length = (size_t)1 << strlen(metric);
    long double sum = 0;
    for (size_t k = 0; k < length; k++)
        sum += (long double)slow_sign(metric, k, k ^ blade) * a[k] * b[k ^ blade];
    return (double)sum;
}

clifford_multivector *slow_exp(const clifford_algebra *algebra, const clifford_multivector *x) {
    enum { LENGTH = 64, DEGREE = 50 };
    const clifford_term *factor = clifford_multivector_terms(x);
    const clifford_blade length = (clifford_blade)1 << clifford_algebra_axes(algebra);
    long double sum[LENGTH] = {1};
    for (unsigned degree = DEGREE; degree > 0; degree--) {
        long double next[LENGTH] = {1};
        for (size_t k = 0; k < clifford_multivector_count(x); k++)
            for (clifford_blade blade = 0; blade < length; blade++)
                next[factor[k].blade ^ blade] +=
                    sum[blade] / degree * factor[k].value *
                    slow_sign(clifford_algebra_metric(algebra), factor[k].blade, blade);
        memcpy(sum, next, sizeof sum);
    }
    clifford_term *terms = zeros(length, sizeof *terms);
    for (clifford_blade blade = 0; blade < length; blade++)
        terms[blade] = (clifford_term){blade, (double)sum[blade]};
    return from_terms(algebra, length, terms);
}

const clifford_algebra *slow_random_algebra(uint64_t *seed, unsigned n, const char *signs) {
    char metric[CLIFFORD_MAX_BLADE_AXES + 1] = {0};
    for (unsigned k = 0; k < n; k++)
        metric[k] = signs[test_random_bits(seed) % strlen(signs)];
    return test_algebra(metric);
}

clifford_multivector *slow_random(const clifford_algebra *algebra, uint64_t *seed, size_t count,
                                  unsigned rank, uint64_t family) {
    const unsigned unused = 64 - clifford_algebra_axes(algebra);
    clifford_term *terms = zeros(count, sizeof *terms);
    for (size_t k = 0; k < count; k++) {
        const uint64_t chosen = test_random_bits(seed);
        uint64_t stream = family, blade = rank ? 0 : chosen;
        for (unsigned j = 0; j < rank; j++)
            blade ^= test_random_bits(&stream) * (chosen >> j & 1);
        terms[k] = (clifford_term){blade >> unused, test_uniform(seed, -1, 1)};
    }
    return from_terms(algebra, count, terms);
}

clifford_multivector *slow_random_grades(const clifford_algebra *algebra, uint64_t *seed,
                                         unsigned grades) {
    const size_t length = (size_t)1 << clifford_algebra_axes(algebra);
    clifford_term *terms = zeros(length, sizeof *terms);
    for (size_t blade = 0; blade < length; blade++)
        if (grades >> __builtin_popcountll(blade) & 1)
            terms[blade] = (clifford_term){blade, test_uniform(seed, -1, 1)};
    return from_terms(algebra, length, terms);
}

clifford_multivector *unary(unary_operation *operation, const clifford_algebra *algebra,
                            const clifford_multivector *x) {
    clifford_multivector *out = test_multivector();
    ASSERT_OK(operation(algebra, out, x));
    return out;
}

clifford_multivector *binary(binary_operation *operation, const clifford_algebra *algebra,
                             const clifford_multivector *a, const clifford_multivector *b) {
    clifford_multivector *out = test_multivector();
    ASSERT_OK(operation(algebra, out, a, b));
    return out;
}

clifford_multivector *scaled(const clifford_algebra *algebra, const clifford_multivector *x,
                             double factor) {
    clifford_multivector *out = test_multivector();
    ASSERT_OK(clifford_scale(algebra, out, x, factor));
    return out;
}

typedef struct call {
    unary_operation *of_one;
    binary_operation *of_two;
    const clifford_algebra *algebra;
    const clifford_multivector *a, *b;
} call;

static clifford_status make_call(void *context) {
    const call *c = context;
    clifford_multivector *out;
    clifford_status status = clifford_multivector_new(&out);
    if (!status && !(status = clifford_from_terms(c->algebra, out, 1, &(clifford_term){0, 7}))) {
        status =
            c->of_one ? c->of_one(c->algebra, out, c->a) : c->of_two(c->algebra, out, c->a, c->b);
        const bool unchanged =
            clifford_multivector_count(out) == 1 && clifford_multivector_coefficient(out, 0) == 7;
        if (status && !unchanged)
            status = CLIFFORD_BAD_ARGUMENT;
    }
    clifford_multivector_free(out);
    return status;
}

void fail_allocations(unary_operation *of_one, binary_operation *of_two,
                      const clifford_algebra *algebra, const clifford_multivector *a,
                      const clifford_multivector *b) {
    test_fail_each_allocation(make_call, &(call){of_one, of_two, algebra, a, b});
}
