/* Where a bound on the whole result says too little: small terms, exact zeros, and the last digits
 * of an angle. Also the functions of one multivector, which share the kernels. */
#include "spin/rotors/general/general.h"
#include "tests/spin/rotors/reference.h"

#include <float.h>
#include <math.h>

Test(batch_digits, angles_of_a_plane_are_within_two_eps_all_round) {
    enum { COUNT = 20000 };
    double *angles = test_doubles(COUNT), *rotors = test_doubles(2 * (size_t)COUNT),
           *back = test_doubles(COUNT);
    uint64_t seed = 1;
    for (size_t k = 0; k < COUNT; k++)
        angles[k] =
            test_uniform(&seed, -M_PI, M_PI) * (k % 8 ? 1 : pow(10, test_uniform(&seed, -300, 0)));
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra("++");
        ASSERT_OK(spin_exp_batch(algebra, COUNT, angles, rotors, NULL, NULL));
        ASSERT_OK(spin_log_batch(algebra, COUNT, rotors, back, NULL, NULL));
        long double exp_error = 0, log_error = 0;
        for (size_t k = 0; k < COUNT; k++) {
            const double cosine = rotors[2 * k], sine = rotors[2 * k + 1];
            exp_error =
                fmaxl(exp_error, fabsl(cosine - cosl(angles[k])) / fmax(1, fabs(angles[k])));
            exp_error = fmaxl(exp_error, fabsl((sine - sinl(angles[k])) / angles[k]));
            log_error = fmaxl(log_error, fabsl(back[k] / atan2l(sine, cosine) - 1));
        }
        cr_assert_leq(exp_error, 2 * DBL_EPSILON, "%Lg eps", exp_error / DBL_EPSILON);
        cr_assert_leq(log_error, 2 * DBL_EPSILON, "%Lg eps", log_error / DBL_EPSILON);
    }
}

Test(batch_digits, tiny_angles_and_boosts_keep_their_relative_accuracy) {
    static const double sizes[] = {0, 1e-300, 1e-160, 1e-20, 1e-8, 1e-3};
    space s;
    uint64_t seed = 2;
    EACH_METRIC(&s)
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra(s.metric);
        for (size_t k = 0; k < COUNT_OF(sizes); k++) {
            const even b = random_bivector(&s, &seed, sizes[k]);
            double bivector[MOST_TERMS], rotor[MOST_TERMS], exact[MOST_TERMS], back[MOST_TERMS];
            even_to_bivector(&s, bivector, b);
            even_to_rotor(&s, exact, even_exp(&s, b));
            ASSERT_OK(spin_exp_batch(algebra, 1, bivector, rotor, NULL, NULL));
            ASSERT_OK(spin_log_batch(algebra, 1, exact, back, NULL, NULL));
            const double gap = fmax(test_gap(s.terms - 1, rotor + 1, exact + 1),
                                    test_gap(s.planes, back, bivector));
            cr_assert_leq(gap, 4 * DBL_EPSILON * sizes[k], "at %g in %s", sizes[k], s.metric);
        }
    }
}

Test(batch_digits, the_scalar_of_a_half_turn_keeps_its_digits) {
    FOR_EACH_BACKEND(backend) {
        double rotor[4];
        ASSERT_OK(
            spin_exp_batch(test_algebra("+++"), 1, (double[]){0, M_PI_2, 0}, rotor, NULL, NULL));
        cr_assert_float_eq(rotor[0], cos(M_PI_2), 1e-31);
    }
}

static void assert_same_terms(const clifford_multivector *x, const clifford_multivector *general,
                              const char *text) {
    cr_assert_eq(clifford_multivector_count(x), clifford_multivector_count(general), "from %s",
                 text);
    for (size_t k = 0; k < clifford_multivector_count(x); k++)
        cr_assert_eq(clifford_multivector_terms(x)[k].blade,
                     clifford_multivector_terms(general)[k].blade);
    cr_assert_leq(test_distance(x, general), 8 * DBL_EPSILON, "from %s", text);
}

/* A kernel's result takes one allocation, and a general method takes several. */
#define ASSERT_BY_KERNEL(call)                                                                     \
    do {                                                                                           \
        const size_t before = test_allocation_count();                                             \
        ASSERT_OK(call);                                                                           \
        cr_assert_eq(test_allocation_count(), before + 1, "no kernel ran for %s", #call);          \
    } while (0)

Test(batch_digits, one_sparse_multivector_gives_a_sparse_result) {
    static const struct {
        unsigned p, q, r;
        const char *text;
    } cases[] = {
        {5, 0, 0, "0.4*e12 + 0.7*e34"},
        {4, 1, 0, "0.4*e12 + 0.7*e25"},
        {3, 0, 1, "0.4*e13 + 7*e24"},
        /* One oblique plane, (0.1 e1 + 0.3 e2) ^ (0.7 e3 + 1.3 e4), which has no term of grade 4.
         */
        {3, 1, 0, "0.07*e13 + 0.13*e14 + 0.21*e23 + 0.39*e24"},
        {40, 22, 2, "0.4*e3_40 + 0.3*e9_50 + 2*e9_64"},
        {40, 22, 2, "0.4*e1_2 + 0.3*e2_62"},
    };
    clifford_multivector *x = test_multivector(), *general = test_multivector(),
                         *rotor = test_multivector();
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < COUNT_OF(cases); k++) {
            const clifford_algebra *algebra =
                test_algebra(test_metric(cases[k].p, cases[k].q, cases[k].r));
            const char *text = cases[k].text;
            const clifford_multivector *bivector = test_parse(algebra, text),
                                       *one = test_parse(algebra, "1");
            ASSERT_OK(spin_general_exp(algebra, rotor, bivector));
            ASSERT_BY_KERNEL(spin_exp(algebra, x, bivector));
            assert_same_terms(x, rotor, text);
            ASSERT_BY_KERNEL(spin_log(algebra, x, x));
            assert_same_terms(x, bivector, text);
            ASSERT_OK(spin_general_power(algebra, general, rotor, 0.5));
            ASSERT_BY_KERNEL(spin_sqrt(algebra, x, rotor));
            assert_same_terms(x, general, text);
            ASSERT_BY_KERNEL(spin_interpolate(algebra, x, one, rotor, 0.5));
            assert_same_terms(x, general, text);
            ASSERT_OK(clifford_scale(algebra, x, rotor, 3));
            ASSERT_BY_KERNEL(spin_normalize(algebra, x, x));
            assert_same_terms(x, rotor, text);
        }
}

Test(batch_digits, every_power_needs_a_logarithm) {
    const clifford_algebra *algebra = test_algebra("++-");
    const clifford_multivector *rotor = test_parse(algebra, "-1 - e12 - e13");
    static const double exponents[] = {0, 0.5, 1};
    for (size_t k = 0; k < COUNT_OF(exponents); k++)
        ASSERT_STATUS(spin_power(algebra, test_multivector(), rotor, exponents[k]),
                      CLIFFORD_NO_LOGARITHM);
}

Test(batch_digits, one_call_gives_the_bits_of_a_batch) {
    static const char *const metrics[] = {"+++", "+++0", "-+++", "+0-++"};
    clifford_multivector *x = test_multivector();
    uint64_t seed = 3;
    space s;
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < COUNT_OF(metrics); k++) {
            space_from_metric(&s, metrics[k]);
            const clifford_algebra *algebra = test_algebra(s.metric);
            const even b = random_bivector(&s, &seed, 1);
            double dense[MOST_TERMS], batched[MOST_TERMS], single[MOST_TERMS];
            even_to_rotor(&s, dense, b);
            ASSERT_OK(clifford_from_dense_even(algebra, x, dense));
            ASSERT_OK(spin_exp(algebra, x, x));
            ASSERT_OK(clifford_to_dense_even(algebra, single, x));
            even_to_bivector(&s, dense, b);
            ASSERT_OK(spin_exp_batch(algebra, 1, dense, batched, NULL, NULL));
            cr_assert_eq(test_gap(s.terms, single, batched), 0);

            ASSERT_OK(spin_random(algebra, single, &seed, 1));
            single[1] += 1e-3;
            ASSERT_OK(spin_nearest_batch(algebra, 1, single, batched, NULL, NULL));
            ASSERT_OK(spin_nearest(algebra, single, single));
            cr_assert_eq(test_gap(s.n * s.n, single, batched), 0);
        }
}
