/* Batches of products and of rotated vectors, against the reference. */
#include "tests/spin/rotors/reference.h"

#include <float.h>
#include <math.h>

/* More than a block, and no multiple of any vector. */
enum { COUNT = 37 };

static void check_products(const space *s, uint64_t *seed) {
    double a[COUNT * MOST_TERMS], b[COUNT * MOST_TERMS], out[COUNT * MOST_TERMS];
    /* Small whole numbers make every product exact, so no sign can hide in a bound. */
    for (size_t k = 0; k < COUNT * s->terms; k++) {
        a[k] = round(test_uniform(seed, -99, 99));
        b[k] = round(test_uniform(seed, -99, 99));
    }
    FOR_EACH_BACKEND(backend) {
        ASSERT_OK(spin_multiply_batch(test_algebra(s->metric), COUNT, a, b, out));
        double worst = 0;
        for (size_t at = 0; at < COUNT * s->terms; at += s->terms) {
            const even exact =
                even_product(s, even_from_rotor(s, a + at), even_from_rotor(s, b + at));
            worst = fmax(worst, even_error(s, even_from_rotor(s, out + at), exact, 0));
        }
        cr_assert_eq(worst, 0, "in %s", s->metric);
    }
}

Test(batch_products, multiply_is_exact_on_whole_numbers) {
    space s;
    uint64_t seed = 1;
    EACH_METRIC(&s)
    check_products(&s, &seed);
    static const char *const others[] = {"-", "+-+0++"};
    for (size_t k = 0; k < COUNT_OF(others); k++) {
        space_from_metric(&s, others[k]);
        check_products(&s, &seed);
    }
}

static void check_images(const space *s, uint64_t *seed) {
    double rotors[COUNT * MOST_TERMS], vectors[COUNT * MOST_AXES], exact[COUNT * MOST_AXES];
    double out[COUNT * MOST_AXES], bounds[COUNT];
    for (size_t k = 0; k < COUNT; k++) {
        even rotor;
        do
            rotor = even_exp(s, k % 2 && s->n > 1 ? awkward_bivector(s, seed)
                                                  : random_bivector(s, seed, 1));
        while (even_size(s, rotor) > 1e9);
        for (size_t i = 0; i < s->n; i++)
            vectors[k * s->n + i] = test_uniform(seed, -1, 1);
        even_apply(s, exact + k * s->n, rotor, vectors + k * s->n);
        const double scale = even_size(s, rotor) > 2 || k % 3 ? 1 : k % 4 ? -3 : 1e100;
        even_to_rotor(s, rotors + k * s->terms, even_scaled(rotor, scale));
        bounds[k] = 8 * (double)s->n * DBL_EPSILON * even_squares(rotor);
    }
    FOR_EACH_BACKEND(backend) {
        ASSERT_OK(spin_apply_batch(test_algebra(s->metric), COUNT, rotors, vectors, out));
        double worst = 0;
        for (size_t k = 0; k < COUNT; k++)
            worst = fmax(worst, test_gap(s->n, out + k * s->n, exact + k * s->n) / bounds[k]);
        cr_assert_leq(worst, 1, "%g times the bound in %s", worst, s->metric);
    }
}

Test(batch_products, apply_is_the_sandwich) {
    space s;
    uint64_t seed = 2;
    EACH_METRIC(&s)
    check_images(&s, &seed);
    static const char *const others[] = {"-", "+-+0++", "++++++"};
    for (size_t k = 0; k < COUNT_OF(others); k++) {
        space_from_metric(&s, others[k]);
        check_images(&s, &seed);
    }
}

Test(batch_products, overflow_is_refused_and_a_huge_result_is_not) {
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra("++");
        double out[2];
        ASSERT_STATUS(
            spin_multiply_batch(algebra, 1, (double[]){1e200, 0}, (double[]){0, 1e200}, out),
            CLIFFORD_OVERFLOW);
        cr_assert(isnan(out[0]) && isnan(out[1]));
        const double huge[] = {1.7e308, 1.7e308};
        ASSERT_OK(spin_multiply_batch(algebra, 1, (double[]){1, 0}, huge, out));
        cr_assert_eq(test_gap(2, out, huge), 0);
        ASSERT_OK(spin_apply_batch(algebra, 1, (double[]){1, 0}, huge, out));
        cr_assert_eq(test_gap(2, out, huge), 0);
        ASSERT_STATUS(spin_apply_batch(algebra, 1, (double[]){cos(0.4), sin(0.4)}, huge, out),
                      CLIFFORD_OVERFLOW);
    }
}

Test(batch_products, apply_judges_a_rotor_as_a_cover_does) {
    static const char *const metrics[] = {"++++", "+++0", "+++-", "++-0+"};
    uint64_t seed = 3;
    space s;
    for (size_t k = 0; k < 1200; k++) {
        space_from_metric(&s, metrics[k % COUNT_OF(metrics)]);
        double rotor[MOST_TERMS], matrix[25], image[5];
        even_to_rotor(&s, rotor, even_exp(&s, random_bivector(&s, &seed, 1)));
        const double drift = pow(10, test_uniform(&seed, -5, -1));
        for (size_t e = 0; e < s.terms; e++)
            rotor[e] += test_uniform(&seed, -drift, drift);
        FOR_EACH_BACKEND(backend) {
            const clifford_algebra *algebra = test_algebra(s.metric);
            ASSERT_STATUS(spin_apply_batch(algebra, 1, rotor, (double[]){1, 2, 3, 4, 5}, image),
                          spin_cover_batch(algebra, 1, rotor, matrix, NULL, NULL));
        }
    }
}
