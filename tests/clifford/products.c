#include "tests/clifford/reference.h"

#include <math.h>

static bool outer(int r, int s, int grade) {
    return grade == r + s;
}

static bool left(int r, int s, int grade) {
    return grade == s - r;
}

static bool right(int r, int s, int grade) {
    return grade == r - s;
}

static bool inner(int r, int s, int grade) {
    return left(r, s, grade) || right(r, s, grade);
}

static bool anticommuting(int r, int s, int grade) {
    return (r * s - (r + s - grade) / 2) % 2;
}

static const struct {
    binary_operation *operation;
    slow_filter *keeps;
} PRODUCTS[] = {{clifford_product, NULL},          {clifford_outer_product, outer},
                {clifford_left_contraction, left}, {clifford_right_contraction, right},
                {clifford_inner_product, inner},   {clifford_commutator, anticommuting}};

static void check_products(const clifford_algebra *algebra, const clifford_multivector *a,
                           const clifford_multivector *b, size_t kinds) {
    for (size_t k = 0; k < kinds; k++) {
        const clifford_multivector *got = binary(PRODUCTS[k].operation, algebra, a, b);
        const clifford_multivector *expected = slow_product(algebra, a, b, PRODUCTS[k].keeps);
        ASSERT_NEAR(algebra, got, expected, 1e-14);
        cr_assert_eq(clifford_multivector_count(got), clifford_multivector_count(expected));
    }
}

Test(products, match_their_definitions) {
    uint64_t seed = 1;
    for (unsigned trial = 0; trial < 90; trial++) {
        const unsigned n = trial % 3 ? 1 + trial % 10 : 64 - trial / 2;
        const clifford_algebra *algebra = slow_random_algebra(&seed, n, trial % 2 ? "+-" : "++--0");
        const unsigned rank = trial % 4 ? 0 : 6;
        const clifford_multivector *a = slow_random(algebra, &seed, trial % 41, rank, trial);
        const clifford_multivector *b = slow_random(algebra, &seed, 1 + trial % 29, rank, trial);
        check_products(algebra, a, b, COUNT_OF(PRODUCTS));
        double scalar;
        ASSERT_OK(clifford_scalar_product(algebra, &scalar, a, b));
        cr_assert_float_eq(
            scalar, clifford_multivector_coefficient(slow_product(algebra, a, b, NULL), 0), 1e-14);
    }
}

Test(products, dense_operands_get_no_unreachable_terms) {
    static const unsigned grades[][2] = {
        {EVEN_GRADES, EVEN_GRADES}, {EVEN_GRADES, ODD_GRADES}, {0xF, 0x1F}, {1 << 4, 0xFF}};
    static const char *const metrics[] = {"+++++-+--", "+-+0++-++", "0+-++0+-+"};
    uint64_t seed = 2;
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        const clifford_algebra *algebra = test_algebra(metrics[m]);
        for (size_t k = 0; k < COUNT_OF(grades); k++) {
            const clifford_multivector *a = slow_random_grades(algebra, &seed, grades[k][0]);
            check_products(algebra, a, slow_random_grades(algebra, &seed, grades[k][1]), 1);
        }
    }
}

Test(products, dense_subalgebras_of_64_axes) {
    uint64_t seed = 3;
    FOR_EACH_BACKEND(backend) {
        for (unsigned trial = 0; trial < 6; trial++) {
            const clifford_algebra *algebra = slow_random_algebra(&seed, 64, "+-");
            const uint64_t family = test_random_bits(&seed);
            const clifford_multivector *a = slow_random(algebra, &seed, 200, 7 + trial % 2, family);
            check_products(algebra, a, slow_random(algebra, &seed, 200, 7 + trial % 2, family), 1);
        }
    }
}

/* A term far from the others forces the sorting method, and must not change one bit of theirs. */
Test(products, both_methods_sum_in_one_order) {
    uint64_t seed = 4;
    const clifford_algebra *small = test_algebra("++-+0"), *large = test_algebra("++-+0++++++++++");
    const clifford_multivector *a = slow_random_grades(small, &seed, ALL_GRADES);
    const clifford_multivector *b = slow_random_grades(small, &seed, ALL_GRADES);
    const clifford_multivector *far =
        test_parse(large, "e6 + e7 + e8 + e9 + e10 + e11 + e12 + e13 + e14 + e15");
    const clifford_multivector *by_array = binary(clifford_product, small, a, b);
    const clifford_multivector *by_sorting =
        binary(clifford_product, large, binary(clifford_add, large, a, far), b);
    for (clifford_blade blade = 0; blade < 32; blade++)
        cr_assert_eq(clifford_multivector_coefficient(by_array, blade),
                     clifford_multivector_coefficient(by_sorting, blade));
}

Test(products, obey_the_identities) {
    uint64_t seed = 5;
    for (unsigned trial = 0; trial < 40; trial++) {
        const clifford_algebra *g = slow_random_algebra(&seed, 1 + trial % 9, "++--0");
        const clifford_multivector *a = slow_random_grades(g, &seed, ALL_GRADES);
        const clifford_multivector *b = slow_random_grades(g, &seed, ALL_GRADES);
        const clifford_multivector *c = slow_random_grades(g, &seed, ALL_GRADES);
        const clifford_multivector *v = slow_random_grades(g, &seed, 1 << 1);
        binary_operation *const associative[] = {clifford_product, clifford_outer_product,
                                                 clifford_regressive_product};
        for (size_t k = 0; k < COUNT_OF(associative); k++) {
            binary_operation *times = associative[k];
            ASSERT_NEAR(g, binary(times, g, binary(times, g, a, b), c),
                        binary(times, g, a, binary(times, g, b, c)), 1e-13);
        }
        binary_operation *wedge = clifford_outer_product, *onto = clifford_left_contraction;
        binary_operation *by = clifford_right_contraction;
        ASSERT_NEAR(g, binary(onto, g, binary(wedge, g, a, b), c),
                    binary(onto, g, a, binary(onto, g, b, c)), 1e-13);
        ASSERT_NEAR(g, binary(by, g, binary(onto, g, a, b), c),
                    binary(onto, g, a, binary(by, g, b, c)), 1e-13);
        ASSERT_NEAR(g, binary(clifford_add, g, binary(onto, g, v, a), binary(wedge, g, v, a)),
                    binary(clifford_product, g, v, a), 1e-14);
    }
}

Test(products, results_may_be_operands) {
    uint64_t seed = 6;
    for (unsigned n = 2; n <= 8; n += 3) {
        const clifford_algebra *algebra = slow_random_algebra(&seed, n, "++--0");
        const clifford_multivector *a = slow_random_grades(algebra, &seed, ALL_GRADES);
        const clifford_multivector *b = slow_random_grades(algebra, &seed, ALL_GRADES);
        for (size_t k = 0; k <= COUNT_OF(PRODUCTS); k++) {
            binary_operation *times =
                k < COUNT_OF(PRODUCTS) ? PRODUCTS[k].operation : clifford_regressive_product;
            clifford_multivector *x = scaled(algebra, a, 1), *y = scaled(algebra, b, 1);
            ASSERT_OK(times(algebra, x, x, b));
            ASSERT_NEAR(algebra, x, binary(times, algebra, a, b), 0);
            ASSERT_OK(times(algebra, y, y, y));
            ASSERT_NEAR(algebra, y, binary(times, algebra, b, b), 0);
        }
    }
}

Test(products, duals) {
    uint64_t seed = 7;
    for (unsigned trial = 0; trial < 40; trial++) {
        const unsigned n = trial < 30 ? 1 + trial % 8 : 64;
        const clifford_algebra *algebra = slow_random_algebra(&seed, n, "+-0");
        char metric[65] = {0};
        clifford_term volume = {UINT64_MAX >> (64 - n), 1};
        for (unsigned k = 0; k < n; k++) {
            metric[k] = clifford_algebra_metric(algebra)[k] == '-' ? '-' : '+';
            volume.value *= metric[k] == '-' ? -1 : 1;
        }
        clifford_multivector *x = slow_random(algebra, &seed, 20, 0, 0), *i = test_multivector();
        ASSERT_OK(clifford_from_terms(algebra, i, 1, &volume));
        const clifford_multivector *dual = unary(clifford_dual, algebra, x);
        const clifford_multivector *reverse = unary(clifford_reverse, algebra, x);
        ASSERT_NEAR(algebra, dual, slow_product(test_algebra(metric), reverse, i, NULL), 0);
        ASSERT_NEAR(algebra, unary(clifford_undual, algebra, dual), x, 0);
        const clifford_multivector *y = slow_random(algebra, &seed, 20, 0, 0);
        ASSERT_NEAR(algebra, binary(clifford_regressive_product, algebra, x, y),
                    binary(clifford_regressive_product, test_algebra(test_metric(n, 0, 0)), x, y),
                    0);
    }
    const clifford_algebra *space = test_algebra("+++");
    ASSERT_NEAR(space,
                binary(clifford_regressive_product, space, test_parse(space, "e12"),
                       test_parse(space, "e23")),
                test_parse(space, "e2"), 0);
}

Test(products, norms_keep_their_range) {
    const clifford_algebra *algebra = test_algebra("+-0");
    const clifford_multivector *x = test_parse(algebra, "3*e1 + 5*e12 + 8*e23");
    double value;
    ASSERT_OK(clifford_norm_squared(algebra, &value, x));
    cr_assert_eq(value, -16);
    for (int exponent = -1000; exponent <= 1000; exponent += 1000) {
        const clifford_multivector *y = scaled(algebra, x, ldexp(1, exponent));
        ASSERT_OK(clifford_norm(algebra, &value, y));
        cr_assert_eq(value, ldexp(4, exponent));
        ASSERT_OK(clifford_coefficient_norm(algebra, &value, y));
        cr_assert_eq(value, ldexp(sqrt(98), exponent));
    }
    ASSERT_STATUS(clifford_norm_squared(algebra, &value, scaled(algebra, x, 1e200)),
                  CLIFFORD_OVERFLOW);
}

Test(products, refusals) {
    uint64_t seed = 8;
    const clifford_algebra *plane = test_algebra("++"), *wide = test_algebra(test_metric(64, 0, 0));
    clifford_multivector *out = test_parse(plane, "7"), *huge = test_parse(plane, "1e200*e1");
    const clifford_multivector *many = slow_random(wide, &seed, 12000, 0, 0);
    ASSERT_STATUS(clifford_product(plane, out, huge, huge), CLIFFORD_OVERFLOW);
    ASSERT_STATUS(clifford_product(plane, out, huge, NULL), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(clifford_product(plane, out, huge, many), CLIFFORD_NO_SUCH_AXIS);
    ASSERT_STATUS(clifford_product(test_algebra(test_metric(65, 0, 0)), out, huge, huge),
                  CLIFFORD_TOO_MANY_AXES);
    const size_t allocations = test_allocation_count();
    ASSERT_STATUS(clifford_product(wide, out, many, many), CLIFFORD_TOO_MANY_TERMS);
    cr_assert_eq(test_allocation_count(), allocations);
    ASSERT_NEAR(plane, out, test_parse(plane, "7"), 0);
}

/* One pair in 300 has a product. To count those up to the limit would take over a minute. */
Test(products, a_product_of_which_few_pairs_are_kept_is_refused_from_a_sample) {
    enum { TERMS = 1 << 19, SHARED_AXES = 20 };
    const clifford_algebra *wide = test_algebra(test_metric(64, 0, 0));
    clifford_multivector *operands[2] = {test_multivector(), test_multivector()};
    clifford_term *terms = (clifford_term *)test_doubles(2 * (size_t)TERMS);
    for (unsigned side = 0; side < 2; side++) {
        for (uint64_t k = 0; k < TERMS; k++) {
            const clifford_blade shared = k * 0x9E3779B97F4A7C15U >> (64 - SHARED_AXES);
            terms[k] = (clifford_term){k << (side + 1) * SHARED_AXES | shared, 1};
        }
        ASSERT_OK(clifford_from_terms(wide, operands[side], TERMS, terms));
    }
    ASSERT_STATUS(clifford_outer_product(wide, operands[0], operands[0], operands[1]),
                  CLIFFORD_TOO_MANY_TERMS);
}

Test(products, survive_failed_allocations) {
    uint64_t seed = 9;
    const clifford_algebra *algebra = test_algebra("++++-+++-");
    enum { OPERANDS = 4 };
    const clifford_multivector *operands[OPERANDS] = {
        test_parse(algebra, "1 + e12"), slow_random_grades(algebra, &seed, 1 << 1),
        slow_random_grades(algebra, &seed, 1 << 2),
        slow_random_grades(algebra, &seed, EVEN_GRADES)};
    for (size_t k = 0; k < OPERANDS; k++) {
        fail_allocations(NULL, clifford_product, algebra, operands[k], operands[k]);
        fail_allocations(NULL, clifford_regressive_product, algebra, operands[k], operands[3]);
    }
}
