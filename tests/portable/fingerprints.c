/* Prints a hash of the results, statuses and defects of each released batch function, on each back
 * end. .ci/interface runs this with the last release and with today's library, and compares the
 * two. Stored hashes would not do, since libm and LAPACK round differently between machines.
 *
 * The items are generic, apart from one that is not finite. Half-turns and large boosts are left to
 * the tests of accuracy, since a better method may change their bits. */
#include "tests/support/element.h"

#include <inttypes.h>
#include <math.h>
#include <spinlift/bases.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The count leaves a tail on every back end. No item is longer than a spin matrix of 8 axes. */
enum { COUNT = 43, BAD_ITEM = 11, MOST_AXES = 8, ROOM = (COUNT + 1) * 512 };

static double matrices[ROOM], poses[ROOM], rotors[ROOM], numbers[ROOM], results[ROOM], kept[ROOM];
static double defects[COUNT];
static clifford_status each[COUNT];
static spin_options options = SPIN_OPTIONS_INIT;

static uint64_t mix(uint64_t hash, double value) {
    uint64_t bits = 0;
    if (!isnan(value))
        memcpy(&bits, &value, sizeof bits);
    hash = (hash ^ bits) * 0x100000001b3U;
    return hash ^ hash >> 32;
}

static void print(const clifford_algebra *algebra, const char *call, const char *what,
                  uint64_t hash) {
    printf("%s %s %s %s: %016" PRIx64 "\n", clifford_algebra_backend(algebra), call,
           clifford_algebra_metric(algebra), what, hash);
}

/* Prints what a call has written, moves its results to kept, and clears the rest. */
static void report(const clifford_algebra *algebra, const char *call, clifford_status status) {
    uint64_t of_results = 0, of_statuses = status, of_defects = 0;
    for (size_t k = 0; k < ROOM; k++)
        of_results = mix(of_results, results[k]);
    for (size_t k = 0; k < COUNT; k++) {
        of_statuses = mix(of_statuses, each[k]);
        of_defects = mix(of_defects, each[k] ? 0 : defects[k]);
    }
    print(algebra, call, "results", of_results);
    print(algebra, call, "statuses", of_statuses);
    print(algebra, call, "defects", of_defects);
    memcpy(kept, results, sizeof kept);
    memset(results, 0, sizeof results);
    memset(defects, 0, sizeof defects);
    memset(each, 0, sizeof each);
}

/* Calls a function that has these arguments, and then results, each and options. */
#define REPORT(function, ...)                                                                      \
    report(algebra, #function, function(__VA_ARGS__, results, each, &options))

static void make_items(const char *metric) {
    const size_t n = strlen(metric), length = (size_t)1 << (n - 1);
    uint64_t seed = n;
    for (size_t k = 0; k <= COUNT; k++) {
        static test_element element;
        element = (test_element){.metric = metric};
        test_element_randomize(&element, &seed, 1);
        test_element_matrix(&element, matrices + k * n * n);
        test_element_rotor(&element, rotors + k * length);
    }
    for (size_t k = 0; k < ROOM; k++)
        numbers[k] = test_uniform(&seed, -0.5, 0.5);
    matrices[BAD_ITEM * n * n] = rotors[BAD_ITEM * length] = NAN;
}

static void report_arithmetic(const clifford_algebra *algebra) {
    const double *others = rotors + ((size_t)1 << (clifford_algebra_axes(algebra) - 1));
    REPORT(spin_lift_batch, algebra, COUNT, matrices);
    REPORT(spin_cover_batch, algebra, COUNT, rotors);
    REPORT(spin_exp_batch, algebra, COUNT, numbers);
    REPORT(spin_log_batch, algebra, COUNT, rotors);
    REPORT(spin_normalize_batch, algebra, COUNT, rotors);
    REPORT(spin_nearest_batch, algebra, COUNT, matrices);
    REPORT(spin_interpolate_batch, algebra, COUNT, rotors, others, numbers);
    report(algebra, "spin_multiply_batch",
           spin_multiply_batch(algebra, COUNT, rotors, others, results));
    report(algebra, "spin_apply_batch", spin_apply_batch(algebra, COUNT, rotors, numbers, results));
}

static void report_poses(const clifford_algebra *algebra) {
    REPORT(spin_cover_poses, algebra, COUNT, rotors);
    memcpy(poses, kept, sizeof poses);
    REPORT(spin_lift_poses, algebra, COUNT, poses);
    for (spin_pose_form form = 0; form <= SPIN_DUAL_QUATERNION; form++) {
        REPORT(spin_lift_pose_quaternions, algebra, form, SPIN_XYZW, COUNT, poses);
        REPORT(spin_cover_pose_quaternions, algebra, form, SPIN_XYZW, COUNT, kept);
    }
}

static void report_spin_matrices(const clifford_algebra *algebra) {
    bases_basis *basis;
    if (bases_basis_new(algebra, &basis))
        abort();
    for (bases_form form = 0; form <= BASES_COMPACT; form++) {
        REPORT(bases_lift_batch, basis, form, COUNT, matrices);
        REPORT(bases_cover_batch, basis, form, COUNT, kept);
    }
    bases_basis_free(basis);
}

int main(void) {
    static const char *const backends[] = {"baseline", "avx2", "avx512"};
    static const char *const metrics[] = {"++",    "+-",    "+++",    "++-",    "++0",     "+-0",
                                          "++++",  "+++-",  "+---",   "++--",   "+++0",    "0+++",
                                          "++++-", "+++-0", "++++++", "+++++-", "++++++++"};
    options.defects = defects;
    for (size_t m = 0; m < sizeof metrics / sizeof *metrics; m++) {
        make_items(metrics[m]);
        for (size_t b = 0; b < sizeof backends / sizeof *backends; b++) {
            clifford_algebra *algebra;
            setenv("SPINLIFT_BACKEND", backends[b], 1);
            if (clifford_algebra_from_metric(&algebra, metrics[m])) {
                printf("%s is skipped, since this processor lacks it\n", backends[b]);
                continue;
            }
            report_arithmetic(algebra);
            (strchr(metrics[m], '0') ? report_poses : report_spin_matrices)(algebra);
            clifford_algebra_free(algebra);
        }
    }
    return 0;
}
