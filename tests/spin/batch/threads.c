/* Threads change no result, and do no harm to the program around the library. */
#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct sample {
    const clifford_algebra *algebra;
    size_t count, entries, terms;
    double *matrices, *expected; /* the rotors that one thread finds */
} sample;

static void require_threads(void) {
#ifdef CLIFFORD_NO_THREADS
    cr_skip_test("the library was built without threads");
#endif
}

TestSuite(threads, .init = require_threads);

static sample make_sample(const char *metric, size_t count) {
    const size_t n = strlen(metric);
    sample s = {test_algebra(metric), count, count * n * n, count << (n - 1), NULL, NULL};
    s.matrices = test_doubles(s.entries);
    s.expected = test_doubles(s.terms);
    uint64_t seed = 6;
    for (size_t k = 0; k < count; k++)
        ASSERT_OK(spin_random(s.algebra, s.matrices + k * n * n, &seed, 1));
    setenv("OMP_NUM_THREADS", "1", 1);
    const size_t before = test_thread_count();
    ASSERT_OK(spin_lift_batch(s.algebra, count, s.matrices, s.expected, NULL, NULL));
    cr_assert_eq(test_thread_count(), before);
    setenv("OMP_NUM_THREADS", "3", 1);
    return s;
}

/* Whether the lift asks for threads, and gives the bits that one thread gave. */
static bool lifts_on_threads(const sample *s) {
    double *rotors = test_doubles(s->terms);
    const size_t before = test_thread_count();
    return !spin_lift_batch(s->algebra, s->count, s->matrices, rotors, NULL, NULL) &&
           test_thread_count() > before && test_gap(s->terms, rotors, s->expected) == 0;
}

Test(threads, give_the_same_bits_and_the_first_failure) {
    const sample samples[] = {make_sample("+---", 40001), make_sample("+++++-+", 9001),
                              make_sample("++++++++++++++++++++-+-", 1)};
    for (const sample *s = samples; s < samples + COUNT_OF(samples); s++) {
        cr_assert(lifts_on_threads(s));
        double *back = test_doubles(s->entries);
        ASSERT_OK(spin_cover_batch(s->algebra, s->count, s->expected, back, NULL, NULL));
        cr_assert_leq(test_gap(s->entries, back, s->matrices), 1e-13);
        const size_t area = s->entries / s->count;
        s->matrices[(s->count - 1) * area] = 9;
        s->matrices[s->count / 2 * area] = NAN;
        ASSERT_STATUS(spin_lift_batch(s->algebra, s->count, s->matrices, s->expected, NULL, NULL),
                      CLIFFORD_NOT_FINITE);
    }
}

Test(threads, are_not_needed_when_the_system_has_none_left) {
    const sample s = make_sample("+++", 100000);
    test_refuse_threads();
    cr_assert(lifts_on_threads(&s));
}

Test(threads, work_again_in_a_child_made_by_fork) {
    const sample s = make_sample("+++", 100000);
    cr_assert(lifts_on_threads(&s));
    const pid_t child = fork();
    if (child == 0) {
        alarm(60); /* A child that hangs must fail the test, not stall it. */
        _exit(!lifts_on_threads(&s));
    }
    int outcome;
    cr_assert_eq(waitpid(child, &outcome, 0), child);
    cr_assert(WIFEXITED(outcome) && WEXITSTATUS(outcome) == 0);
}
