/* Product tables, against the product from its definition. */
#include "clifford/tables.h"

#include "tests/clifford/reference.h"

#include <math.h>

enum { MOST_BLADES = 21, MOST_ITEMS = 75 };

typedef struct array {
    size_t length;
    clifford_blade blades[MOST_BLADES];
    double values[MOST_ITEMS * MOST_BLADES];
} array;

/* The blades are in falling order, so that their places differ from their ranks. */
static void fill(array *x, const clifford_algebra *algebra, uint64_t *seed, size_t count) {
    const clifford_multivector *model = slow_random(algebra, seed, count, 5, 1);
    x->length = clifford_multivector_count(model);
    for (size_t k = 0; k < x->length; k++)
        x->blades[x->length - 1 - k] = clifford_multivector_terms(model)[k].blade;
    for (size_t k = 0; k < COUNT_OF(x->values); k++)
        x->values[k] = sin((double)(k * k + count));
}

static const clifford_multivector *element(const clifford_algebra *algebra, size_t length,
                                           const clifford_blade *blades, const double *values) {
    clifford_term terms[32];
    for (size_t k = 0; k < length; k++)
        terms[k] = (clifford_term){blades[k], values[k]};
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_from_terms(algebra, x, length, terms));
    return x;
}

static bool is_outer(int r, int s, int grade) {
    return grade == r + s;
}

static void check_table(const clifford_algebra *algebra, bool outer, const array *a, const array *b,
                        size_t count) {
    clifford_bilinear *product = outer ? clifford_outer_product : clifford_product;
    clifford_table *table;
    ASSERT_OK(
        clifford_table_new(algebra, &table, product, a->length, a->blades, b->length, b->blades));
    const size_t length = clifford_table_count(table);
    double *out = test_doubles(count * length + 1);
    ASSERT_OK(clifford_table_multiply(algebra, count, table, a->values, b->values, out, NULL));
    for (size_t k = 0; k < count; k++) {
        const clifford_multivector *x = element(algebra, a->length, a->blades,
                                                a->values + k * a->length),
                                   *y = element(algebra, b->length, b->blades,
                                                b->values + k * b->length),
                                   *got = element(algebra, length, clifford_table_blades(table),
                                                  out + k * length);
        ASSERT_NEAR(algebra, got, slow_product(algebra, x, y, outer ? is_outer : NULL), 1e-13);
        ASSERT_NEAR(algebra, got, binary(product, algebra, x, y), 0);
    }
    clifford_table_free(table);
}

Test(tables, multiply_lists_of_any_length_with_the_bits_of_single_products) {
    static array a, b;
    FOR_EACH_BACKEND(backend) {
        uint64_t seed = 1;
        for (size_t length = 0; length <= MOST_BLADES; length++) {
            const clifford_algebra *algebra =
                slow_random_algebra(&seed, length % 3 ? 5 : 64, "++--0");
            fill(&a, algebra, &seed, length);
            fill(&b, algebra, &seed, 1 + length % 4);
            check_table(algebra, length % 2, &a, &b, MOST_ITEMS - 3 * length);
        }
    }
}

Test(tables, refuse_single_pairs_and_go_on) {
    const clifford_algebra *line = test_algebra("-");
    const clifford_blade vector = 1;
    const double x[] = {3, 1e200, NAN, 2};
    double out[4];
    clifford_status each[4];
    clifford_table *table;
    ASSERT_OK(clifford_table_new(line, &table, clifford_product, 1, &vector, 1, &vector));
    ASSERT_STATUS(clifford_table_multiply(line, 4, table, x, x, out, each), CLIFFORD_OVERFLOW);
    cr_assert(out[0] == -9 && isnan(out[1]) && isnan(out[2]) && out[3] == -4);
    cr_assert(!each[0] && each[1] == CLIFFORD_OVERFLOW && each[2] == CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(clifford_table_multiply(line, 4, NULL, x, x, out, each), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(clifford_table_multiply(line, 4, table, x, NULL, out, NULL),
                  CLIFFORD_BAD_ARGUMENT);
    clifford_table_free(table);
}

Test(tables, refuse_bad_lists) {
    const clifford_algebra *wide = test_algebra(test_metric(11, 0, 0));
    static clifford_blade all[2049];
    for (size_t k = 0; k < COUNT_OF(all); k++)
        all[k] = k;
    const clifford_blade twice[] = {3, 1, 3};
    clifford_table *table = NULL;
    ASSERT_STATUS(clifford_table_new(wide, &table, clifford_product, 1025, all, 1024, all),
                  CLIFFORD_TOO_MANY_TERMS);
    ASSERT_STATUS(clifford_table_new(wide, &table, clifford_product, 1, all, 2049, all),
                  CLIFFORD_NO_SUCH_AXIS);
    ASSERT_STATUS(clifford_table_new(wide, &table, clifford_product, 3, twice, 1, all),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(clifford_table_new(wide, &table, clifford_product, 1, NULL, 1, all),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(clifford_table_new(wide, &table, NULL, 1, all, 1, all), CLIFFORD_BAD_ARGUMENT);
    cr_assert_null(table);
}

static clifford_status make_table(void *algebra) {
    const clifford_blade blades[] = {4, 2, 1};
    clifford_table *table = NULL;
    const clifford_status status =
        clifford_table_new(algebra, &table, clifford_product, 3, blades, 3, blades);
    clifford_table_free(table);
    return status;
}

Test(tables, survive_failed_allocations) {
    test_fail_each_allocation(make_table, test_algebra("++0"));
}
