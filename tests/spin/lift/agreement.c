/* Every method, form and back end gives a matrix the same verdict and the same sign, and noise does
 * not decide that sign. Tiny boosts keep their digits. */
#include "spin/lift/lift.h"
#include "tests/support/ordinary.h"
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <spinlift/bases.h>
#include <string.h>

enum { MOST_AXES = 6, MOST_ENTRIES = MOST_AXES * MOST_AXES, MOST_BLADES = 1 << (MOST_AXES - 1) };

static size_t first_non_zero(const double *rotor) {
    size_t k = 0;
    while (rotor[k] == 0)
        k++;
    return k;
}

static void check_same_start(size_t length, const double *got, const double *model, double within) {
    const size_t first = first_non_zero(model);
    if (first_non_zero(got) != first || got[first] < 0 || !(test_gap(length, got, model) <= within))
        cr_assert_fail("%zu coefficients: %g in place of %g", length, got[first], model[first]);
}

static void check_other_forms(const clifford_algebra *algebra, const double *matrix,
                              const double *model, double within) {
    const size_t length = (size_t)1 << (clifford_algebra_axes(algebra) - 1);
    clifford_multivector *rotor = test_multivector();
    double got[MOST_BLADES], spin[4 * MOST_BLADES];
    ASSERT_OK(spin_lift_by_polar(algebra, rotor, matrix, NULL));
    ASSERT_OK(clifford_to_dense_even(algebra, got, rotor));
    check_same_start(length, got, model, within);
    bases_basis *basis;
    ASSERT_OK(bases_basis_new(algebra, &basis));
    for (unsigned k = 0; k < 4; k++) {
        const bases_form form = k % 2 ? BASES_FULL : BASES_COMPACT;
        ASSERT_OK((k < 2 ? bases_lift : bases_lift_polar)(basis, form, spin, matrix, NULL));
        ASSERT_OK(bases_to_multivector(basis, form, rotor, spin, NULL));
        for (size_t index = 0; index < length; index++)
            got[index] = clifford_multivector_coefficient(
                rotor, index << 1 | (unsigned)__builtin_parityll(index));
        cr_assert_leq(test_gap(length, got, model), within);
    }
    bases_basis_free(basis);
    const spin_blade blades[] = {{0, NULL}, {2, (const unsigned[]){1, 2}}};
    spin_coefficient some[2];
    ASSERT_OK(spin_lift_coefficients(algebra, some, matrix, 2, blades, NULL));
    cr_assert_eq(some[0].sign, model[0] > 0);
    cr_assert_leq(fabs(some[1].value - model[1]), within);
}

/* Checks that the lifts agree and are unit rotors, and writes one of them. */
static void lift_every_way(const char *metric, double *model, const double *matrix, double within) {
    const size_t length = (size_t)1 << (strlen(metric) - 1);
    clifford_multivector *rotor = test_multivector(), *norm = test_multivector();
    const clifford_algebra *algebra = test_algebra(metric);
    ASSERT_OK(spin_lift_sparse(algebra, rotor, matrix, NULL));
    ASSERT_OK(clifford_to_dense_even(algebra, model, rotor));
    ASSERT_OK(clifford_reverse(algebra, norm, rotor));
    ASSERT_OK(clifford_product(algebra, norm, rotor, norm));
    cr_assert_leq(test_distance(norm, test_parse(algebra, "1")), 1e-13, "%s", metric);
    if (!strchr(metric, '0'))
        check_other_forms(algebra, matrix, model, within);
    FOR_EACH_BACKEND(backend) {
        double got[MOST_BLADES];
        ASSERT_OK(spin_lift_batch(test_algebra(metric), 1, matrix, got, NULL, NULL));
        check_same_start(length, got, model, within);
    }
}

/* A rotation by pi - offset in a random frame, with a boost or rotation of two other axes. */
static void near_half_turn(const char *metric, double *matrix, double *rotor, double offset,
                           uint64_t *seed) {
    const unsigned n = (unsigned)strlen(metric), axis = metric[0] != metric[1];
    test_element element = {.metric = metric};
    test_element_randomize(&element, seed, 0.3);
    const size_t frame = element.count;
    test_element_append(&element, axis, axis + 1, TEST_PI - offset);
    if (n > 3)
        test_element_append(&element, axis ? 0 : 2, 3, 0.7);
    test_element_undo(&element, frame);
    test_element_matrix(&element, matrix);
    test_element_rotor(&element, rotor);
}

static void add_noise(const char *metric, double *matrix, double size, uint64_t *seed) {
    for (size_t k = 0; k < strlen(metric) * strlen(metric); k++)
        matrix[k] += test_uniform(seed, -size, size);
}

static const char *const METRICS[] = {"+++",  "---",  "++-",   "++++",  "+++-",
                                      "+---", "++--", "++++-", "++++++"};

Test(agreement, noise_does_not_decide_the_sign_of_a_half_turn) {
    static const double noises[] = {0, 1e-12, 1e-8, 1e-5};
    uint64_t seed = 1;
    for (size_t m = 0; m < COUNT_OF(METRICS); m++)
        for (size_t k = 0; k < 10 * COUNT_OF(noises); k++) {
            const double noise = noises[k % COUNT_OF(noises)], within = 20 * noise + 1e-14;
            const size_t length = (size_t)1 << (strlen(METRICS[m]) - 1);
            double matrix[MOST_ENTRIES], exact[MOST_BLADES], got[MOST_BLADES];
            do
                near_half_turn(METRICS[m], matrix, exact, 0, &seed);
            while (fabs(exact[1]) < 0.3);
            add_noise(METRICS[m], matrix, noise, &seed);
            lift_every_way(METRICS[m], got, matrix, within);
            cr_assert_eq(got[0], 0, "%s, noise %g", METRICS[m], noise);
            cr_assert_gt(got[1], 0);
            cr_assert_leq(test_dense_distance_up_to_sign(length, got, exact), within);
        }
}

Test(agreement, all_forms_agree_at_the_edge_of_the_uncertainty) {
    uint64_t seed = 2;
    for (size_t m = 0; m < COUNT_OF(METRICS); m++)
        for (unsigned k = 0; k < 120; k++) {
            const double noise = k % 2 ? pow(10, -test_uniform(&seed, 4, 16)) : 0;
            const double offset = test_uniform(&seed, -20, 20) * fmax(noise, 2 * DBL_EPSILON);
            double matrix[MOST_ENTRIES], exact[MOST_BLADES], got[MOST_BLADES];
            near_half_turn(METRICS[m], matrix, exact, offset, &seed);
            add_noise(METRICS[m], matrix, noise, &seed);
            lift_every_way(METRICS[m], got, matrix, 40 * noise + 2e-14);
            const size_t n = strlen(METRICS[m]);
            if (noise == 0)
                cr_assert_leq(test_dense_distance_up_to_sign((size_t)1 << (n - 1), got, exact),
                              test_lift_bound(n, matrix));
        }
}

Test(agreement, a_measured_angle_is_not_pulled_to_a_half_turn) {
    uint64_t seed = 5;
    for (size_t m = 0; m < COUNT_OF(METRICS); m++) {
        double scalars = 0;
        for (unsigned k = 0; k < 100; k++) {
            double matrix[MOST_ENTRIES], exact[MOST_BLADES], got[MOST_BLADES];
            near_half_turn(METRICS[m], matrix, exact, k % 2 ? 0.006 : 0, &seed);
            add_noise(METRICS[m], matrix, 1.5e-3, &seed);
            lift_every_way(METRICS[m], got, matrix, 0.02);
            scalars += k % 2 ? got[0] / fabs(exact[0]) / 50 : 0;
        }
        cr_assert_leq(fabs(scalars - 1), 0.1, "%s: %g", METRICS[m], scalars);
    }
}

/* Stretching the axes slightly keeps a two-fold an exact involution, as a rounded lattice does. */
Test(agreement, a_later_coefficient_that_is_noise_becomes_zero_too) {
    const double e = 1e-6, x = 0.6, y = 0.8;
    const double right[] = {x, y, e}, left[] = {x, y, -0.3 * e};
    double matrix[9], got[4];
    for (size_t k = 0; k < 9; k++)
        matrix[k] = 2 * right[k / 3] * left[k % 3] / (1 - 0.3 * e * e) - (k % 4 == 0);
    lift_every_way("+++", got, matrix, 10 * e);
    check_same_start(4, got, (const double[]){0, 0, y, -x}, 10 * e);
}

Test(agreement, a_shear_may_come_first_at_a_half_turn) {
    const double matrix[] = {1, 0, 4, 0, 0, -1, -1e-17, 0, 0, 1e-17, -1, 0, 0, 0, 0, 1};
    double got[8];
    lift_every_way("0+++", got, matrix, 1e-15);
    check_same_start(8, got, (const double[]){0, 2, 0, copysign(1, got[3]), 0, 0, 0, 0}, 1e-15);
}

Test(agreement, a_null_axis_in_any_place_gives_the_motor_of_the_sparse_method) {
    static const char *const metrics[] = {"0-",   "+0",   "0++",   "-0+",   "0+++",  "+0++",
                                          "--0-", "+++0", "+-0++", "0+++-", "++0+++"};
    uint64_t seed = 6;
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        const clifford_algebra *algebra = test_algebra(metrics[m]);
        const size_t n = strlen(metrics[m]), length = (size_t)1 << (n - 1);
        for (unsigned k = 0; k < 4 * TEST_STORAGES * TEST_NULL; k++) {
            double bivector[MOST_ENTRIES], matrix[MOST_ENTRIES], model[MOST_BLADES],
                got[MOST_BLADES];
            if (!test_ordinary_element(algebra, (test_kind)(k / TEST_STORAGES % TEST_NULL), &seed,
                                       bivector, got))
                continue;
            ASSERT_OK(spin_cover_batch(algebra, 1, got, matrix, NULL, NULL));
            test_store((test_storage)(k % TEST_STORAGES), n * n, matrix);
            lift_every_way(metrics[m], model, matrix, 1e-14);
            cr_assert_leq(test_dense_distance_up_to_sign(length, got, model), 1e-4);
        }
    }
}

Test(agreement, matrices_near_the_tolerance_get_one_verdict) {
    static const char *const metrics[] = {"+-",   "+++",  "+-+",   "+++-",   "+---",
                                          "++--", "+-+-", "+++--", "+-----", "+++---"};
    uint64_t seed = 3;
    spin_factors *factors = test_factors();
    FOR_EACH_BACKEND(backend)
        for (size_t m = 0; m < COUNT_OF(metrics); m++) {
            const clifford_algebra *algebra = test_algebra(metrics[m]);
            const size_t entries = strlen(metrics[m]) * strlen(metrics[m]);
            unsigned refused = 0;
            for (unsigned k = 0; k < 3000; k++) {
                double matrix[MOST_ENTRIES], rotor[MOST_BLADES];
                ASSERT_OK(spin_random(algebra, matrix, &seed, test_uniform(&seed, 0, 10)));
                const double size = pow(10, -test_uniform(&seed, 1.3, 4));
                for (size_t at = k % 2 ? k / 2 % entries : 0; at < entries;
                     at += k % 2 ? entries : 1)
                    matrix[at] *= 1 + test_uniform(&seed, -size, size);
                const clifford_status status = spin_factorize(algebra, factors, matrix, NULL);
                ASSERT_STATUS(spin_lift_batch(algebra, 1, matrix, rotor, NULL, NULL), status);
                refused += status != CLIFFORD_OK;
            }
            cr_assert(refused > 30 && refused < 2970, "%s: %u", metrics[m], refused);
        }
}

Test(agreement, tiny_boosts_keep_their_relative_accuracy) {
    static const char *const metrics[] = {"+---", "-+++", "+++-", "++--", "+-+-+", "--+++"};
    static const double sizes[] = {0.05, 1e-6, 1e-12, 1e-30, 1e-100};
    uint64_t seed = 4;
    spin_factors *factors = test_factors();
    clifford_multivector *rotor = test_multivector();
    for (size_t k = 0; k < COUNT_OF(metrics) * COUNT_OF(sizes); k++) {
        test_element element = {.metric = metrics[k / COUNT_OF(sizes)]};
        const clifford_algebra *algebra = test_algebra(element.metric);
        const unsigned n = (unsigned)strlen(element.metric);
        const double size = sizes[k % COUNT_OF(sizes)];
        for (unsigned i = 0; i < n; i++)
            for (unsigned j = i + 1; j < n; j++)
                if (element.metric[i] != element.metric[j])
                    test_element_append(&element, i, j, test_uniform(&seed, -size, size));
        double matrix[MOST_ENTRIES], exact[MOST_BLADES], got[MOST_BLADES];
        test_element_matrix(&element, matrix);
        test_element_rotor(&element, exact);
        for (unsigned by_factors = 0; by_factors < 2; by_factors++) {
            ASSERT_OK(spin_factorize(algebra, factors, matrix, NULL));
            ASSERT_OK(by_factors ? spin_factors_expand(algebra, rotor, factors)
                                 : spin_lift(algebra, rotor, matrix, NULL));
            ASSERT_OK(clifford_to_dense_even(algebra, got, rotor));
            cr_assert_leq(test_gap(((size_t)1 << (n - 1)) - 1, got + 1, exact + 1),
                          4 * n * DBL_EPSILON * size, "%s, %g", element.metric, size);
        }
    }
}
