/* Decides whether an item is accepted, noted or refused. An item in doubt is refused where nothing
 * that the user said speaks for it, and is noted where the user has given the metric. */
#include "spin/diagnosis/questions.h"

#include "clifford/multivector.h"
#include "spin/poses.h"

#include <math.h>

/* Another metric casts doubt on the one in use only if it makes the defect this many times smaller.
 * Noise in the entries gives a similar defect under every metric, so it does not reach this. */
#define MUCH_BETTER 100

/* A matrix of three axes that is laid out as a pose may yet be a rotation about a nearly vertical
 * axis, if it is nearer the group than this. Rounding to two decimals stays below it. */
#define MOST_NOISE 0.05

/* A first number above this is taken for a clock's stamp rather than for the scale of a versor. */
#define LEAST_CLOCK_STAMP 1e6

static spin_verdict rule(const spin_claim *claim, bool refused, spin_doubt doubt) {
    return (spin_verdict){refused ? SPIN_REFUSED : SPIN_NOTED, doubt, claim->tolerance};
}

static spin_verdict acquit(const spin_claim *claim) {
    return (spin_verdict){SPIN_ACCEPTED, SPIN_DOUBT_NONE, claim->tolerance};
}

/* ---- The last row of a pose ---- */

/* Whether count numbers, stride apart, are nearly zero. */
static bool are_zeros(const double *numbers, size_t count, size_t stride, double slack) {
    bool zeros = true;
    for (size_t k = 0; k < count; k++)
        zeros &= fabs(numbers[k * stride]) <= slack;
    return zeros;
}

static spin_verdict judge_last_row(const spin_claim *claim) {
    const size_t rows = claim->rows;
    const double *const last = claim->last_row;
    const double slack = claim->flags & SPIN_CLAIM_TRANSPOSED
                             ? fmax(claim->tolerance, SPIN_LAST_ROW_TOLERANCE)
                             : SPIN_LAST_ROW_TOLERANCE;
    const bool ends_in_one = fabs(last[rows] - 1) <= slack;
    if (ends_in_one && are_zeros(last, rows, 1, slack))
        return spin_find_layout(rows + 1, claim->numbers, last) == SPIN_FOUND_POSE_BY_COLUMNS
                   ? rule(claim, true, SPIN_DOUBT_BY_COLUMNS)
                   : acquit(claim);
    const bool by_columns = ends_in_one && clifford_all_finite(rows, last) &&
                            are_zeros(claim->numbers + rows, rows, rows + 1, slack);
    return rule(claim, true, by_columns ? SPIN_DOUBT_BY_COLUMNS : SPIN_DOUBT_LAST_ROW);
}

/* ---- Matrices ---- */

/* Whether what looks like a translation lies wholly in the rows of null axes. Those rows hold
 * shears, which the lift keeps. */
static bool holds_shears(const clifford_algebra *algebra, const double *matrix,
                         spin_finding layout) {
    const size_t last = algebra->n - 1;
    if (layout == SPIN_FOUND_POSE_BY_COLUMNS)
        return algebra->metric[last] == '0';
    for (size_t row = 0; row < last; row++)
        if (algebra->metric[row] != '0' &&
            fabs(matrix[row * algebra->n + last]) > SPIN_NOTABLE_DEFECT)
            return false;
    return true;
}

static spin_verdict judge_translation(const clifford_algebra *algebra, const spin_claim *claim,
                                      spin_finding layout) {
    const bool guessed = claim->flags & SPIN_CLAIM_GUESSED;
    if (algebra->r == 1)
        return rule(claim, layout == SPIN_FOUND_POSE, SPIN_DOUBT_TRANSLATION);
    if (claim->flags & SPIN_CLAIM_MOVED && claim->distance >= MOST_NOISE)
        return rule(claim, guessed, SPIN_DOUBT_TRANSLATION);
    /* Whoever names three axes means a rotation, not a pose of the plane, and whoever names a
     * metric with boosts means a boost. */
    if (!guessed && !algebra->r && (algebra->n == 3 || (algebra->p && algebra->q)))
        return acquit(claim);
    return rule(claim, guessed && algebra->n > 3, SPIN_DOUBT_TRANSLATION);
}

/* The finding for a matrix or a pose, or none if memory is short. */
static spin_finding find(const clifford_algebra *algebra, const spin_claim *claim,
                         double tolerance) {
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = tolerance;
    spin_diagnosis diagnosis;
    return spin_diagnose(algebra, &diagnosis, claim->rows, claim->numbers, &options)
               ? SPIN_FOUND_NOTHING
               : diagnosis.finding;
}

/* Whether spin_nearest gives what the user meant, for a matrix that was past the tolerance. With
 * boosts, it cannot undo a scale for each axis. */
static bool is_mendable(const clifford_algebra *algebra, const spin_claim *claim) {
    const bool guessed = claim->flags & SPIN_CLAIM_GUESSED, boosts = algebra->p && algebra->q;
    const spin_finding finding = find(algebra, claim, claim->tolerance);
    return finding == SPIN_FOUND_IN_GROUP || finding == SPIN_FOUND_DRIFT ||
           finding == SPIN_FOUND_SCALE ||
           (!guessed && (!finding || (finding == SPIN_FOUND_SCALED_AXES && !boosts)));
}

/* A matrix that is near both a definite group and another hardly mixes some axes with the rest, so
 * that many of its entries are small. This spares most rounded rotations a diagnosis. */
static bool has_blocks(const spin_claim *claim, size_t n) {
    const double small = 4 * (double)n * claim->distance;
    size_t count = 0;
    for (size_t i = 0; i < claim->rows; i++)
        for (size_t j = 0; j < claim->rows; j++)
            count += fabs(claim->numbers[i * n + j]) <= small;
    return count >= 2 * (claim->rows - 1);
}

/* The search alone is much quicker than a whole diagnosis, but takes only a square matrix. */
static bool fits_other_metric(const clifford_algebra *algebra, const spin_claim *claim,
                              double tolerance) {
    if (claim->rows < algebra->n)
        return find(algebra, claim, tolerance) == SPIN_FOUND_OTHER_METRIC;
    spin_diagnosis diagnosis;
    diagnosis.finding = SPIN_FOUND_NOTHING;
    return !spin_find_metrics(algebra, &diagnosis, claim->numbers, tolerance) && diagnosis.finding;
}

static spin_verdict judge_distance(const clifford_algebra *algebra, const spin_claim *claim) {
    const bool guessed = claim->flags & SPIN_CLAIM_GUESSED, moved = claim->flags & SPIN_CLAIM_MOVED;
    if (!(claim->distance > SPIN_NOTABLE_DEFECT) ||
        (!guessed && (!moved || claim->flags & SPIN_CLAIM_HURRIED)))
        return acquit(claim);
    if (moved && claim->distance > claim->tolerance)
        return is_mendable(algebra, claim) ? acquit(claim)
                                           : rule(claim, guessed, SPIN_DOUBT_NO_DRIFT);
    spin_verdict verdict = rule(claim, guessed, SPIN_DOUBT_OTHER_METRIC);
    verdict.tolerance = fmin(claim->distance, claim->tolerance) / MUCH_BETTER;
    return (!guessed || has_blocks(claim, algebra->n)) &&
                   fits_other_metric(algebra, claim, verdict.tolerance)
               ? verdict
               : acquit(claim);
}

static spin_verdict judge_matrix(const clifford_algebra *algebra, const spin_claim *claim) {
    if (claim->flags & SPIN_CLAIM_GUESSED && !(claim->distance > SPIN_NOTABLE_DEFECT))
        return acquit(claim);
    const spin_finding layout = claim->rows < algebra->n || claim->flags & SPIN_CLAIM_NO_POSE
                                    ? SPIN_FOUND_NOTHING
                                    : spin_find_pose(algebra->n, claim->numbers);
    if (layout && !holds_shears(algebra, claim->numbers, layout))
        return judge_translation(algebra, claim, layout);
    /* Under a metric such as 0+++, a pose that moves along x has the very entries of a shear. */
    if (layout == SPIN_FOUND_POSE && algebra->r == 1)
        return rule(claim, false, SPIN_DOUBT_SHEAR);
    return judge_distance(algebra, claim);
}

/* ---- Eight bare numbers ---- */

static double length_of(double a, double b, double c, double d) {
    return sqrt(a * a + b * b + c * c + d * d);
}

/* Whether eight coefficients are plainly no versor. In three axes a versor is even or odd, and in
 * four an even one has no term of grade 4 in R ~R, whatever the metric. Unlike a defect, this test
 * does not divide by the first number, so a large stamp hides nothing. */
static bool misses_versor(size_t n, const double *r, double tolerance) {
    const double miss =
        n == 3 ? fmin(length_of(r[0], r[3], r[5], r[6]), length_of(r[1], r[2], r[4], r[7]))
               : fabs(r[0] * r[7] - r[1] * r[6] + r[2] * r[5] - r[3] * r[4]) /
                     length_of(1, r[1], r[2], r[3]);
    return miss > fmax(tolerance, SPIN_DEFAULT_TOLERANCE);
}

/* Whether a motor without boosts is far from a unit even after its scale is divided out. A cover
 * hardly sees that beside a long translation, and so takes a dual quaternion for a motor. */
static bool misses_motor(const clifford_algebra *algebra, const double *r, double tolerance) {
    double square = 0, unit[8], defect = 0;
    for (unsigned k = 0; k < 8; k++)
        square += clifford_even_blade(k) & algebra->null ? 0 : r[k] * r[k];
    for (unsigned k = 0; k < 8; k++)
        unit[k] = r[k] / sqrt(square);
    return !spin_motor_defects(algebra, 1, unit, &defect) && defect > tolerance;
}

/* A cover divides out any scale, so a TUM row passes for a versor: its huge stamp makes it nearly
 * the identity. What gives it away is that its last four numbers are a unit. */
static spin_verdict judge_eight(const clifford_algebra *algebra, const spin_claim *claim) {
    const double *const r = claim->numbers;
    const bool motor = algebra->n == 4 && algebra->r == 1, clock = r[0] > LEAST_CLOCK_STAMP;
    if (!(fabs(length_of(r[4], r[5], r[6], r[7]) - 1) <= SPIN_DEFAULT_TOLERANCE)) {
        /* Under boosts, large numbers and their rounding are ordinary. */
        if (!motor || (algebra->p && algebra->q) || !misses_versor(4, r, claim->tolerance))
            return acquit(claim);
        if (clock)
            return rule(claim, true, SPIN_DOUBT_STAMP);
        return misses_motor(algebra, r, claim->tolerance) ? rule(claim, true, SPIN_DOUBT_NO_MOTOR)
                                                          : acquit(claim);
    }
    spin_verdict verdict =
        rule(claim, clock || misses_versor(algebra->n, r, claim->tolerance), SPIN_DOUBT_STAMP);
    double defect = 0;
    if (verdict.ruling == SPIN_NOTED &&
        (!motor || spin_motor_defects(algebra, 1, r, &defect) || !(defect > claim->tolerance)))
        verdict.ruling = SPIN_ACCEPTED;
    return verdict;
}

spin_verdict spin_judge(const clifford_algebra *algebra, const spin_claim *claim) {
    const size_t n = algebra ? algebra->n : 0;
    if (claim && claim->numbers) {
        if (claim->subject == SPIN_SUBJECT_LAST_ROW && claim->last_row)
            return judge_last_row(claim);
        if (claim->subject == SPIN_SUBJECT_MATRIX && n && n - claim->rows <= 1)
            return judge_matrix(algebra, claim);
        if (claim->subject == SPIN_SUBJECT_EIGHT && (n == 3 || n == 4))
            return judge_eight(algebra, claim);
    }
    return (spin_verdict){SPIN_REFUSED, SPIN_DOUBT_NONE, 0};
}
