/* Every function must work on a thread with a stack of 512 KiB. These are the calls that reach BLAS
 * and LAPACK, at sizes where OpenBLAS turns to its threaded routines, which need the most. */
#include "tests/support/support.h"

#include <cblas.h>
#include <pthread.h>
#include <spinlift/bases.h>

enum { STACK_BYTES = 512 << 10 };

static double *random_matrix(const clifford_algebra *algebra) {
    const size_t n = clifford_algebra_axes(algebra);
    double *matrix = test_doubles(n * n);
    uint64_t seed = 3;
    ASSERT_OK(spin_random(algebra, matrix, &seed, 0.5));
    return matrix;
}

static void use_factors(const clifford_algebra *algebra) {
    const size_t n = clifford_algebra_axes(algebra);
    double *matrix = random_matrix(algebra), *out = test_doubles(n * n);
    spin_factors *factors = test_factors();
    const spin_blade plane = {2, (const unsigned[]){1, 2}};
    spin_coefficient found;
    ASSERT_OK(spin_lift_coefficients(algebra, &found, matrix, 1, &plane, NULL));
    ASSERT_OK(spin_factorize(algebra, factors, matrix, NULL));
    ASSERT_OK(spin_factors_coefficients(algebra, &found, factors, 1, &plane));
    ASSERT_OK(spin_factors_product(algebra, factors, factors, factors));
    ASSERT_OK(spin_polar(algebra, out, NULL, NULL, matrix, NULL));
    ASSERT_OK(spin_nearest(algebra, out, matrix));
}

static void use_multivectors(const clifford_algebra *algebra) {
    const size_t n = clifford_algebra_axes(algebra);
    double *matrix = random_matrix(algebra), *rotor = test_doubles((size_t)1 << (n - 1));
    clifford_multivector *x = test_multivector(), *y = test_multivector();
    ASSERT_OK(spin_lift_batch(algebra, 1, matrix, rotor, NULL, NULL));
    ASSERT_OK(spin_cover_batch(algebra, 1, rotor, matrix, NULL, NULL));
    ASSERT_OK(spin_lift(algebra, x, matrix, NULL));
    ASSERT_OK(spin_sqrt(algebra, y, x));
    ASSERT_OK(clifford_add(algebra, y, y, test_parse(algebra, "3 + e1")));
    ASSERT_OK(clifford_inverse(algebra, y, y));
    ASSERT_OK(clifford_product(algebra, y, y, x));

    bases_basis *basis;
    double *spin = test_doubles((size_t)4 << n), *unitary = test_doubles((size_t)4 << n);
    ASSERT_OK(bases_basis_new(algebra, &basis));
    ASSERT_OK(bases_lift(basis, BASES_COMPACT, spin, matrix, NULL));
    ASSERT_OK(bases_polar(basis, BASES_COMPACT, unitary, NULL, spin, NULL));
    bases_basis_free(basis);
}

/* The plan of a pass and its block lie on the stack. */
static void use_spinors(const clifford_algebra *algebra) {
    spin_factors *factors = test_factors();
    bases_basis *basis;
    bases_amplitude vacuum;
    ASSERT_OK(spin_factorize_adjacent(algebra, factors, random_matrix(algebra), NULL));
    ASSERT_OK(bases_vacuum_amplitude(algebra, &vacuum, factors));
    ASSERT_OK(bases_basis_from_name(algebra, &basis, "jordan-wigner"));
    if (clifford_algebra_axes(algebra) == 24)
        ASSERT_OK(bases_apply_factors(basis, BASES_FULL, factors, 1, test_doubles(2 << 12)));
    bases_basis_free(basis);
}

static void *use_the_library(void *finished) {
    use_spinors(test_algebra(test_metric(24, 0, 0)));
    use_spinors(test_algebra(test_metric(140, 0, 0)));
    use_factors(test_algebra(test_metric(140, 0, 0)));
    use_factors(test_algebra(test_metric(110, 110, 0)));
    use_multivectors(test_algebra(test_metric(9, 5, 0)));
    const clifford_algebra *largest = test_algebra(test_metric(60, 4, 0));
    ASSERT_OK(spin_matrix_log(largest, test_multivector(), random_matrix(largest), NULL));
    *(bool *)finished = true;
    return NULL;
}

Test(small_stack, serves_the_calls_that_reach_lapack) {
#ifdef OPENBLAS_VERSION
    openblas_set_num_threads(2);
#endif
    pthread_attr_t attributes;
    pthread_t thread;
    bool finished = false;
    cr_assert_eq(pthread_attr_init(&attributes), 0);
    cr_assert_eq(pthread_attr_setstacksize(&attributes, STACK_BYTES), 0);
    /* A guard this wide makes a large frame crash, where it could otherwise jump over the guard. */
    cr_assert_eq(pthread_attr_setguardsize(&attributes, (size_t)32 * STACK_BYTES), 0);
    cr_assert_eq(pthread_create(&thread, &attributes, use_the_library, &finished), 0);
    cr_assert_eq(pthread_join(thread, NULL), 0);
    cr_assert(finished);
    pthread_attr_destroy(&attributes);
}
