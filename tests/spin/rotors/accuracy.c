/* Holds every kernel to the error bounds of docs/rotors.md, in every metric of two to five axes
 * and on every back end. Each item must get the verdict of the general method. Its result must be
 * that method's own, or else lie within the bound of the reference. */
#include "spin/polar/nearest.h"
#include "spin/rotors/general/general.h"
#include "tests/spin/rotors/reference.h"

#include <float.h>
#include <math.h>

/* More than a block, and no multiple of any vector. The first items are ordinary, and the kernel
 * must take them itself. The others are awkward. */
enum { COUNT = 43, ORDINARY = 11, MOST_ENTRIES = 25 };

typedef struct trial {
    space s;
    uint64_t seed;
    size_t in_length, second_length, out_length;
    double in[COUNT * MOST_ENTRIES], second[COUNT * MOST_ENTRIES], t[COUNT];
    even paths[COUNT]; /* for interpolation, b is a exp(path), or its negative if negated */
    bool negated[COUNT];
} trial;

typedef struct subject {
    /* Sets the lengths and fills in one item. */
    void (*make)(trial *x, size_t item);
    clifford_status (*batch)(const clifford_algebra *algebra, size_t count, const trial *x,
                             double *out, clifford_status *each);
    clifford_method *general;
    /* The error of a result, as a share of its bound. */
    double (*excess)(const trial *x, size_t item, const double *result, const double *general);
    /* With a null axis, the general normalisation cannot confirm some results whose terms differ
     * vastly in size. The kernel may answer those, and is then held to the reference alone. */
    bool may_outdo_general;
} subject;

static void check_metric(const subject *job, trial *x) {
    double general[COUNT * MOST_ENTRIES], out[COUNT * MOST_ENTRIES];
    clifford_status verdicts[COUNT], each[COUNT];
    const clifford_algebra *plain = test_algebra(x->s.metric);
    for (size_t k = 0; k < COUNT; k++) {
        job->make(x, k);
        verdicts[k] = job->general(&(clifford_block){
            &(clifford_setting){plain, .tolerance = SPIN_DEFAULT_TOLERANCE},
            1,
            {x->in + k * x->in_length, x->second + k * x->second_length, x->t + k},
            .out = {general + k * x->out_length}});
    }
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra(x->s.metric);
        const size_t allocations = test_allocation_count();
        ASSERT_OK(job->batch(algebra, ORDINARY, x, out, NULL));
        cr_assert_eq(test_allocation_count(), allocations, "no kernel ran in %s", x->s.metric);
        job->batch(algebra, COUNT, x, out, each);
        for (size_t k = 0; k < COUNT; k++) {
            const double *result = out + k * x->out_length, *other = general + k * x->out_length;
            if (job->may_outdo_general && x->s.null && !each[k] &&
                verdicts[k] == CLIFFORD_PRECISION_LOST)
                other = result;
            else if (each[k] != verdicts[k])
                cr_assert_fail("status %d, not %d, for item %zu in %s", each[k], verdicts[k], k,
                               x->s.metric);
            if (each[k] ||
                (k >= ORDINARY && !verdicts[k] && test_gap(x->out_length, result, other) == 0))
                continue;
            const double excess = job->excess(x, k, result, other);
            if (!(excess <= 1))
                cr_assert_fail("%g times the bound for item %zu in %s", excess, k, x->s.metric);
        }
    }
}

static void check_every_metric(subject job) {
    static trial x = {.seed = 1};
    EACH_METRIC(&x.s)
    check_metric(&job, &x);
}

static even bivector_for(trial *x, size_t item) {
    return item < ORDINARY ? random_bivector(&x->s, &x->seed, 0.4)
                           : awkward_bivector(&x->s, &x->seed);
}

/* A short translation may be what is left of a longer one, and would take its rounding along. */
static double stretch_for(const space *s, size_t item, even x) {
    const bool is_short = even_squares(even_stretched(s, x, 0)) > 0.999 * even_squares(x);
    return item >= ORDINARY && item % 7 < 2 && !is_short ? 1e9 : 1;
}

static even stretch_some(const space *s, size_t item, even x) {
    return even_stretched(s, x, stretch_for(s, item, x));
}

/* Where there are several null axes, the bounds grow with the length of the translations. */
static double translation_factor(const space *s, even x) {
    return s->null & (s->null - 1) ? 1 + sqrt(even_squares(x)) : 1;
}

/* The general method has an error of its own, so the distance from its result may be twice as much.
 */
static double error_from_both(const space *s, even got, even exact, const double *general,
                              double least) {
    return fmax(even_error(s, got, exact, least),
                even_error(s, got, even_from_rotor(s, general), least) / 2);
}

/* ---- exp ---- */

static void make_bivector(trial *x, size_t item) {
    x->in_length = x->s.planes;
    x->out_length = x->s.terms;
    even_to_bivector(&x->s, x->in + item * x->in_length,
                     stretch_some(&x->s, item, bivector_for(x, item)));
}

static clifford_status run_exp(const clifford_algebra *algebra, size_t count, const trial *x,
                               double *out, clifford_status *each) {
    return spin_exp_batch(algebra, count, x->in, out, each, NULL);
}

static double exp_excess(const trial *x, size_t item, const double *result, const double *general) {
    const space *s = &x->s;
    const even b = even_from_bivector(s, x->in + item * s->planes),
               got = even_from_rotor(s, result);
    const double bound = 2 * (1 + even_size(s, b)) * translation_factor(s, b);
    return error_from_both(s, got, even_exp(s, b), general, even_squares(b)) / bound;
}

Test(batch_accuracy, exp) {
    check_every_metric((subject){make_bivector, run_exp, spin_exp_item, exp_excess, false});
}

/* ---- log ---- */

static even rotor_for(trial *x, size_t item) {
    const even rotor = even_exp(&x->s, bivector_for(x, item));
    return even_scaled(stretch_some(&x->s, item, rotor),
                       item >= ORDINARY && item % 4 == 0 ? -1 : 1);
}

static void make_rotor(trial *x, size_t item) {
    x->in_length = x->s.terms;
    x->out_length = x->s.planes;
    even_to_rotor(&x->s, x->in + item * x->in_length, rotor_for(x, item));
}

static clifford_status run_log(const clifford_algebra *algebra, size_t count, const trial *x,
                               double *out, clifford_status *each) {
    return spin_log_batch(algebra, count, x->in, out, each, NULL);
}

/* Two results that differ by more than this many eps are on different branches. */
static const double other_branch = 1e8;

/* Whether an eigenvalue of the scalar and four-vector part is within the distance of -1, or of the
 * real axis below it. On that cut there are several logarithms, and a kernel's must be no longer
 * than the general method's. */
static bool is_near_the_cut(const space *s, even rotor, double distance) {
    const even four_vector = even_grade(rotor, 4);
    const long double square = even_product(s, four_vector, four_vector).at[0];
    const long double spread = sqrtl(fabsl(square)), scalar = rotor.at[0];
    distance *= sqrt(even_size(s, rotor));
    return square < 0 ? spread < distance && scalar < distance - 1 : scalar - spread < distance - 1;
}

static double scalar_square(const space *s, const double *bivector) {
    const even b = even_from_bivector(s, bivector);
    return (double)even_product(s, b, b).at[0];
}

static double log_excess(const trial *x, size_t item, const double *result, const double *general) {
    const space *s = &x->s;
    const even rotor = even_from_rotor(s, x->in + item * s->terms),
               b = even_from_bivector(s, result);
    const double bound = 16 * (1 + even_size(s, b)) * translation_factor(s, b);
    const double gap = is_near_the_cut(s, rotor, 1e-6)
                           ? fmax(0, scalar_square(s, general) - scalar_square(s, result))
                           : test_gap(s->planes, result, general);
    return fmax(even_error(s, even_exp(s, b), rotor, even_squares(b)) / bound,
                gap / DBL_EPSILON / other_branch / (1 + sqrt(even_squares(b))));
}

Test(batch_accuracy, log) {
    check_every_metric((subject){make_rotor, run_log, spin_log_item, log_excess, false});
}

/* ---- Interpolation ---- */

static void make_pair(trial *x, size_t item) {
    const space *s = &x->s;
    x->in_length = x->second_length = x->out_length = s->terms;
    const even a = item % 3 ? even_exp(s, random_bivector(s, &x->seed, 0.4)) : rotor_for(x, item);
    even_to_rotor(s, x->in + item * s->terms, a);
    const even path = bivector_for(x, item), rotor = even_exp(s, path);
    x->paths[item] = even_stretched(s, path, stretch_for(s, item, rotor));
    x->negated[item] = item >= ORDINARY && item % 4 == 0;
    const even step = even_scaled(stretch_some(s, item, rotor), x->negated[item] ? -1 : 1);
    even_to_rotor(s, x->second + item * s->terms, even_product(s, a, step));
    x->t[item] = item % 5 ? test_uniform(&x->seed, -1, 2) : (double)(item % 2);
}

static clifford_status run_interpolate(const clifford_algebra *algebra, size_t count,
                                       const trial *x, double *out, clifford_status *each) {
    return spin_interpolate_batch(algebra, count, x->in, x->second, x->t, out, each, NULL);
}

/* Whether every half angle of a bivector is clearly below a right angle. They are at most as large
 * as its part in the planes of rotation. */
static bool is_short_way(const space *s, even path) {
    long double squares = 0;
    for (size_t k = 0; k < s->terms; k++) {
        const size_t blade = k << 1 | (size_t)__builtin_parityll(k);
        squares += s->sign[blade][blade] < 0 ? path.at[k] * path.at[k] : 0;
    }
    return squares < 2.25L;
}

/* A step that goes the short way must follow the path that it was made from. Any other has a choice
 * of paths, and must follow that of the logarithm, which is tested above. */
static double interpolate_excess(const trial *x, size_t item, const double *result,
                                 const double *general) {
    const space *s = &x->s;
    const even a = even_from_rotor(s, x->in + item * s->terms),
               b = even_from_rotor(s, x->second + item * s->terms);
    double step[MOST_TERMS], bivector[MOST_TERMS];
    even_to_rotor(s, step, even_product(s, even_reverse(a), b));
    if (x->t[item] == 0 || x->t[item] == 1)
        return even_error(s, even_from_rotor(s, result), x->t[item] == 0 ? a : b, 0) > 0 ? INFINITY
                                                                                         : 0;
    const bool is_known = !x->negated[item] && is_short_way(s, x->paths[item]);
    cr_assert(is_known || item >= ORDINARY);
    even_to_bivector(s, bivector, x->paths[item]);
    const clifford_status status =
        is_known ? CLIFFORD_OK
                 : spin_log_batch(test_algebra(s->metric), 1, step, bivector, NULL, NULL);
    /* Rounding the step may have cost it its logarithm. That leaves only the general method. */
    if (status)
        return even_error(s, even_from_rotor(s, result), even_from_rotor(s, general), 0) /
               other_branch;
    const even path = even_from_bivector(s, bivector), got = even_from_rotor(s, result);
    const even exact = even_product(s, a, even_exp(s, even_scaled(path, x->t[item])));
    const double bound = 16 * (1 + fabs(x->t[item])) * (1 + even_size(s, path)) *
                         fmax(even_size(s, a), even_size(s, b)) * translation_factor(s, a) *
                         translation_factor(s, b);
    const double least = even_squares(a) + even_squares(b) + even_squares(path);
    if (!is_near_the_cut(s, even_from_rotor(s, step), 1e-2))
        return error_from_both(s, got, exact, general, least) / bound;
    /* There the rounding of the step moves the planes of its logarithm, but not the angles. So the
     * part of the step that was taken must have the right scalar, and commute with the whole. */
    const even part = even_product(s, even_reverse(a), got), whole = even_from_rotor(s, step);
    even same_angles = part;
    same_angles.at[0] = even_product(s, even_reverse(a), exact).at[0];
    return fmax(even_error(s, part, same_angles, least),
                even_error(s, even_product(s, part, whole), even_product(s, whole, part), least)) /
           bound;
}

Test(batch_accuracy, interpolate) {
    check_every_metric(
        (subject){make_pair, run_interpolate, spin_interpolate_item, interpolate_excess, false});
}

/* ---- Normalisation ---- */

/* X = R (1 + W) times a scale, for a four-vector W, has the unit rotor R. That is kept in second.
 */
static void make_drifted_rotor(trial *x, size_t item) {
    const space *s = &x->s;
    x->in_length = x->second_length = x->out_length = s->terms;
    static const double drifts[] = {0, 1e-5, 0.05, 0.2, 0.5},
                        scales[] = {1, 1 + 1e-7, 3, 1e-20, 1e200};
    const size_t choices = item < ORDINARY ? 3 : 5;
    const even noise = random_bivector(s, &x->seed, drifts[test_random_bits(&x->seed) % choices]);
    const even rotor = rotor_for(x, item);
    even drift = even_product(s, noise, noise);
    drift.at[0] = 1;
    drift = even_scaled(drift, scales[test_random_bits(&x->seed) % choices]);
    even_to_rotor(s, x->in + item * s->terms, even_product(s, rotor, drift));
    even_to_rotor(s, x->second + item * s->terms, rotor);
}

static clifford_status run_normalize(const clifford_algebra *algebra, size_t count, const trial *x,
                                     double *out, clifford_status *each) {
    return spin_normalize_batch(algebra, count, x->in, out, each, NULL);
}

static double normalize_excess(const trial *x, size_t item, const double *result,
                               const double *general) {
    const space *s = &x->s;
    const even rotor = even_from_rotor(s, x->second + item * s->terms),
               got = even_from_rotor(s, result);
    /* A larger boost keeps whatever drift the rounding of its norm can hide. */
    const double size = even_size(s, rotor), share = size < 4 ? 4 : 8 * (double)(s->n + 1);
    const double bound = share * size * translation_factor(s, rotor);
    return fmax(even_error(s, got, rotor, 0) / bound,
                even_error(s, got, even_from_rotor(s, general), 0) / other_branch);
}

Test(batch_accuracy, normalize) {
    check_every_metric(
        (subject){make_drifted_rotor, run_normalize, spin_normalize_item, normalize_excess, true});
}

/* ---- The nearest matrix ---- */

/* An exact matrix, which is kept in second, with noise in all but every fourth item. */
static void make_drifted_matrix(trial *x, size_t item) {
    const size_t entries = x->s.n * x->s.n;
    x->in_length = x->second_length = x->out_length = entries;
    static const double drifts[] = {0, 1e-12, 1e-7, 1e-3, 0, 0.03, 0.3, 3};
    static test_element element;
    element.metric = x->s.metric;
    element.count = 0;
    test_element_randomize(&element, &x->seed, test_uniform(&x->seed, 0, item < ORDINARY ? 2 : 6));
    double *exact = x->second + item * entries;
    test_element_matrix(&element, exact);
    const double drift = drifts[item % (item < ORDINARY ? 4 : 8)];
    for (size_t k = 0; k < entries; k++) {
        exact[k] *= item % 3 == 0 && k < x->s.n && x->s.metric[0] != '0' ? -1 : 1;
        x->in[item * entries + k] = exact[k] + test_uniform(&x->seed, -drift, drift);
    }
}

static clifford_status run_nearest(const clifford_algebra *algebra, size_t count, const trial *x,
                                   double *out, clifford_status *each) {
    return spin_nearest_batch(algebra, count, x->in, out, each, NULL);
}

static double nearest_excess(const trial *x, size_t item, const double *result,
                             const double *general) {
    const size_t entries = x->out_length;
    const double largest = fmax(1, clifford_largest(entries, general));
    const double bound = 16 * (double)x->s.n * DBL_EPSILON * largest * largest;
    const double gap = item % 4 ? 0 : test_gap(entries, result, x->second + item * entries);
    return fmax(gap, test_gap(entries, result, general)) / bound;
}

Test(batch_accuracy, nearest) {
    check_every_metric((subject){make_drifted_matrix, run_nearest, spin_nearest_operation.general,
                                 nearest_excess, false});
}
