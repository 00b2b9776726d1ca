/* The outermorphism, and products of multivectors that are written in a frame. */
#include "tests/spin/frame/frames.h"

#include <float.h>
#include <math.h>

/* The minor of two sets of rows and columns, by expansion along the first column. */
static long double minor_of(size_t n, const double *matrix, uint64_t rows, uint64_t columns) {
    if (!rows || !columns)
        return rows == columns;
    long double sum = 0, sign = 1;
    for (size_t i = 0; i < n; i++)
        if (rows >> i & 1) {
            sum += sign * matrix[i * n + (size_t)__builtin_ctzll(columns)] *
                   minor_of(n, matrix, rows ^ (uint64_t)1 << i, columns & (columns - 1));
            sign = -sign;
        }
    return sum;
}

Test(outermorphism, agrees_with_minors_also_for_singular_matrices) {
    uint64_t seed = 1;
    for (unsigned trial = 0; trial < 120; trial++) {
        const unsigned n = 1 + trial % 6;
        const bool is_whole = trial >= 30;
        const clifford_algebra *algebra = test_algebra(test_metric(0, n - 1, 1));
        double matrix[36], expected[64], got[64];
        for (size_t k = 0; k < (size_t)n * n; k++)
            matrix[k] = is_whole ? test_whole_number(&seed, 1) : test_uniform(&seed, -1, 1);
        clifford_multivector *x = test_full_multivector(algebra, &seed, is_whole);
        for (uint64_t rows = 0; rows < 1U << n; rows++) {
            long double sum = 0;
            for (uint64_t columns = 0; columns < 1U << n; columns++)
                sum += clifford_multivector_coefficient(x, columns) *
                       minor_of(n, matrix, rows, columns);
            expected[rows] = (double)sum;
        }
        ASSERT_OK(spin_outermorphism(algebra, x, matrix, x));
        ASSERT_OK(clifford_to_dense(algebra, got, x));
        cr_assert_leq(test_gap(1U << n, got, expected), is_whole ? 0 : 4 * DBL_EPSILON, "%u",
                      trial);
    }
}

Test(outermorphism, sparse_input_stays_cheap_in_64_axes) {
    const clifford_algebra *algebra = test_algebra(test_metric(64, 0, 0));
    const size_t size = (size_t)64 * 64;
    double *matrix = test_doubles(size);
    for (size_t k = 0; k < size; k++)
        matrix[k] = 1 + (k % 65 == 0);
    clifford_multivector *x = test_multivector();
    const clifford_term terms[] = {{(uint64_t)1 << 63, 1}, {UINT64_MAX, 1}, {UINT32_MAX, 1}};
    ASSERT_OK(clifford_from_terms(algebra, x, 2, terms));
    ASSERT_OK(spin_outermorphism(algebra, x, matrix, x));
    cr_assert_eq(clifford_multivector_count(x), 65);
    cr_assert_float_eq(clifford_multivector_coefficient(x, UINT64_MAX), 65, 65 * DBL_EPSILON);
    cr_assert_float_eq(clifford_multivector_coefficient(x, terms[0].blade), 2, 2 * DBL_EPSILON);
    ASSERT_OK(clifford_from_terms(algebra, x, 1, terms + 2));
    ASSERT_STATUS(spin_outermorphism(algebra, x, matrix, x), CLIFFORD_TOO_MANY_TERMS);

    for (size_t k = 0; k < size; k++)
        matrix[k] *= k / 64 / 2 == k % 64 / 2;
    ASSERT_OK(clifford_from_terms(algebra, x, 1, &(clifford_term){0x55555fffffffU, 1}));
    ASSERT_OK(spin_outermorphism(algebra, x, matrix, x));
    cr_assert_eq(clifford_multivector_count(x), 1024);
}

Test(outermorphism, refuses_and_leaves_the_result) {
    const clifford_algebra *plane = test_algebra("++");
    clifford_multivector *x = test_parse(plane, "e12");
    ASSERT_STATUS(spin_outermorphism(plane, x, (double[]){1e200, 0, 0, 1e200}, x),
                  CLIFFORD_OVERFLOW);
    ASSERT_STATUS(spin_outermorphism(plane, x, (double[]){1, NAN, 0, 1}, x), CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(spin_outermorphism(test_algebra("+"), x, (double[]){1}, x),
                  CLIFFORD_NO_SUCH_AXIS);
    cr_assert_eq(test_distance(x, test_parse(plane, "e12")), 0);
}

static clifford_status scalar_product(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *a,
                                      const clifford_multivector *b) {
    ASSERT_OK(clifford_product(algebra, out, a, b));
    return clifford_grade_part(algebra, out, out, 0);
}

/* Eight axes have too many summands for the Gram matrix, and so take the other road. */
Test(frame_product, agrees_with_the_product_on_the_axes) {
    clifford_status (*const on_axes[])(const clifford_algebra *, clifford_multivector *,
                                       const clifford_multivector *,
                                       const clifford_multivector *) = {clifford_product,
                                                                        clifford_left_contraction,
                                                                        clifford_right_contraction,
                                                                        clifford_inner_product,
                                                                        scalar_product,
                                                                        clifford_commutator};
    const char *metrics[] = {"+-", "+-+", "+0-+", "++--+", "+++--+-0"};
    uint64_t seed = 2;
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        const clifford_algebra *algebra = test_algebra(metrics[m]);
        const size_t n = clifford_algebra_axes(algebra);
        double vectors[64];
        for (size_t k = 0; k < n * n; k++)
            vectors[k] = test_uniform(&seed, -0.3, 0.3) + (k % (n + 1) == 0);
        spin_frame *frame = test_frame_of_vectors(metrics[m], n, vectors);
        for (unsigned kind = 0; kind < COUNT_OF(on_axes); kind++) {
            clifford_multivector *a = test_full_multivector(algebra, &seed, false);
            clifford_multivector *b = test_full_multivector(algebra, &seed, false);
            clifford_multivector *got = test_multivector();
            ASSERT_OK(spin_frame_product(frame, got, a, b, (spin_frame_product_kind)kind));
            ASSERT_OK(spin_frame_convert(frame, got, got, SPIN_FRAME_TO_AXES));
            ASSERT_OK(spin_frame_convert(frame, a, a, SPIN_FRAME_TO_AXES));
            ASSERT_OK(spin_frame_convert(frame, b, b, SPIN_FRAME_TO_AXES));
            ASSERT_OK(on_axes[kind](algebra, a, a, b));
            cr_assert_leq(test_distance(got, a), 1e-13, "%s, kind %u", metrics[m], kind);
        }
        spin_frame_free(frame);
    }
}

static void check_exact(const spin_frame *frame, const char *a, const char *b,
                        const char *expected) {
    const clifford_algebra *algebra = spin_frame_algebra(frame);
    clifford_multivector *x = test_parse(algebra, a);
    ASSERT_OK(spin_frame_product(frame, x, x, test_parse(algebra, b), SPIN_GEOMETRIC_PRODUCT));
    cr_assert_eq(test_distance(x, test_parse(algebra, expected)), 0, "(%s)(%s)", a, b);
}

Test(frame_product, has_no_noise_terms) {
    spin_frame *frame = test_frame_of_gram(5, TEST_CONFORMAL_GRAM);
    check_exact(frame, "e4", "e5", "-1 + e45");
    check_exact(frame, "e45", "e45", "1");
    check_exact(frame, "0.1*e15 + 0.7*e25 + 0.3*e35", "0.9*e15 + 0.2*e25 + 0.6*e35", "0");
    check_exact(frame, "0.5*e1 + 1e20*e5", "0.5*e1 + 1e20*e5", "0.25");
    check_exact(frame, "1e-20*e4 + e5", "e1", "-1e-20*e14 - e15");
    spin_frame_free(frame);
    frame = test_frame_of_gram(3, (double[]){3.1, 0.1, 0.2, 0.1, -2.9, 0.7, 0.2, 0.7, 3.3});
    check_exact(frame, "e1", "e2", "0.1 + e12");
    check_exact(frame, "0.1 + e12", "e3", "e123 + 0.7*e1 - 0.2*e2 + 0.1*e3");
    spin_frame_free(frame);
}
