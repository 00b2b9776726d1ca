/* The mean of a sequence of rotors: the m at which the pull, the weighted mean of minus(m, x),
 * vanishes.
 *
 * It starts from a member in the thick of the others, and repeats m = plus(m, stride * pull). A
 * stride of 1 falls short among rotations that are far apart, and overshoots among such boosts. So
 * each stride is the one that would have removed the last pull, judging by how much of it is kept.
 */
#include "spin/group/steps.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    MOST_ROUNDS = 200,
    CANDIDATES = 8,      /* for the start */
    CHUNK_NUMBERS = 1024 /* in the rotors whose differences are taken together */
};

static const double longest_stride = 2;

/* In units of the rounding of one difference: a pull below the first is zero, and so is one below
 * the second that has stopped shrinking. */
static const double settled = 1, stalled = 0x1p12;

/* The sums of the squares of all coefficients, and of those without a null axis. Measuring the
 * second apart keeps a long translation from hiding an error in the rotation. */
typedef struct squares {
    double all, non_null;
} squares;

typedef struct sequence {
    spin_work work;
    size_t count, chunk;
    double *members, *weights;              /* only those of positive weight, which add up to 1 */
    squares largest;                        /* among the members, with light ones scaled down */
    double *copies, *differences, *scratch; /* for one chunk */
} sequence;

static bool is_null(const sequence *s, clifford_blade blade) {
    return blade & s->work.block->setting->algebra->null;
}

static squares rotor_squares(const sequence *s, const double *x) {
    squares sum = {0, 0};
    for (size_t k = 0; k < s->work.rotor; k++) {
        sum.all += x[k] * x[k];
        sum.non_null += is_null(s, clifford_even_blade(k)) ? 0 : x[k] * x[k];
    }
    return sum;
}

static squares bivector_products(const sequence *s, const double *a, const double *b) {
    squares sum = {0, 0};
    for (size_t j = 1, k = 0; j < s->work.block->setting->algebra->n; j++)
        for (size_t i = 0; i < j; i++, k++) {
            sum.all += a[k] * b[k];
            sum.non_null +=
                is_null(s, (clifford_blade)1 << i | (clifford_blade)1 << j) ? 0 : a[k] * b[k];
        }
    return sum;
}

/* Drops the members that have no weight, since they need not even have a difference from m. */
static clifford_status weigh_members(sequence *s, const double *weights, size_t length) {
    if (!clifford_all_finite(length, weights))
        return CLIFFORD_NOT_FINITE;
    long double total = 0;
    for (size_t k = 0; k < length; k++) {
        if (weights[k] < 0)
            return CLIFFORD_NEGATIVE_WEIGHT;
        total += weights[k];
    }
    if (total == 0)
        return CLIFFORD_UNDETERMINED;
    const long double share = 1 / total;
    for (size_t k = 0; k < length; k++) {
        if (weights[k] == 0)
            continue;
        double *member = s->members + s->count * s->work.rotor;
        if (s->count < k)
            memcpy(member, s->members + k * s->work.rotor, s->work.rotor * sizeof *member);
        const double weight = s->weights[s->count++] = (double)(weights[k] * share);
        /* A light member adds little rounding to the pull, however far away it is. */
        const double heft = fmin(1, weight * (double)length);
        const squares own = rotor_squares(s, member);
        s->largest.all = fmax(s->largest.all, heft * heft * own.all);
        s->largest.non_null = fmax(s->largest.non_null, heft * heft * own.non_null);
    }
    return CLIFFORD_OK;
}

/* The sum of the squared distances of the candidates' coefficients from those of x. */
static double spread_about(const sequence *s, const double *const *sample, const double *x) {
    const bool either_sign = s->work.block->setting->flags & SPIN_SHORT_WAY;
    double spread = 0;
    for (size_t member = 0; member < CANDIDATES; member++) {
        double same = 0, opposite = 0;
        for (size_t k = 0; k < s->work.rotor; k++)
            if (!is_null(s, clifford_even_blade(k))) {
                same += (x[k] - sample[member][k]) * (x[k] - sample[member][k]);
                opposite += (x[k] + sample[member][k]) * (x[k] + sample[member][k]);
            }
        spread += either_sign && opposite < same ? opposite : same;
    }
    return spread;
}

/* From an outlier, the other members may pull in opposite directions and balance far from them all.
 * So a few are drawn at even steps of the weight, and the one nearest the others is the start. */
static const double *choose_start(const sequence *s) {
    const double *sample[CANDIDATES], *best = NULL;
    double passed = 0, least = INFINITY;
    for (size_t drawn = 0, k = 0; drawn < CANDIDATES; drawn++) {
        while (k + 1 < s->count && (passed + s->weights[k]) * CANDIDATES < (double)drawn + 0.5)
            passed += s->weights[k++];
        sample[drawn] = s->members + k * s->work.rotor;
    }
    for (size_t k = 0; k < CANDIDATES; k++) {
        const double spread = spread_about(s, sample, sample[k]);
        if (!best || spread < least) {
            least = spread;
            best = sample[k];
        }
    }
    return best;
}

static void find_pull(sequence *s, double *pull, const double *m) {
    const size_t rotor = s->work.rotor, planes = s->work.bivector;
    for (size_t k = 0; k < s->chunk && k < s->count; k++)
        memcpy(s->copies + k * rotor, m, rotor * sizeof *m);
    memset(pull, 0, planes * sizeof *pull);
    for (size_t first = 0; first < s->count && !s->work.status; first += s->chunk) {
        const size_t count = s->count - first < s->chunk ? s->count - first : s->chunk;
        spin_step_minus(&s->work, count, s->differences, s->copies, s->members + first * rotor,
                        s->scratch);
        for (size_t plane = 0; plane < planes; plane++) {
            double sum = 0;
            for (size_t k = 0; k < count; k++)
                sum += s->weights[first + k] * s->differences[k * planes + plane];
            pull[plane] += sum;
        }
    }
}

/* The length of the pull, in units of the rounding of one difference from m. */
static double excess(const sequence *s, const double *pull, const double *m) {
    const squares own = rotor_squares(s, m), length = bivector_products(s, pull, pull);
    const double boost = fmax(own.non_null, s->largest.non_null);
    const double of_all = length.all / fmax(own.all, s->largest.all);
    return sqrt(fmax(of_all, length.non_null / boost) / own.non_null) / DBL_EPSILON;
}

static bool are_all_equal(const sequence *s) {
    for (size_t k = s->work.rotor; k < s->count * s->work.rotor; k++)
        if (s->members[k] != s->members[k - s->work.rotor])
            return false;
    return true;
}

static clifford_status settle(sequence *s, double *m) {
    enum { MOST_PLANES = SPIN_BATCH_AXES * (SPIN_BATCH_AXES - 1) / 2 };
    double pull[MOST_PLANES], last_pull[MOST_PLANES], stride = 1, last_excess = INFINITY;
    memcpy(m, choose_start(s), s->work.rotor * sizeof *m);
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        find_pull(s, pull, m);
        if (s->work.status)
            break;
        const double left = excess(s, pull, m);
        /* Near 1 even a tiny pull has all its digits, so the first is followed however short. */
        if ((left <= settled && (round || are_all_equal(s))) ||
            (left <= stalled && left >= last_excess))
            return CLIFFORD_OK;
        if (round) {
            const double kept = bivector_products(s, pull, last_pull).non_null /
                                bivector_products(s, last_pull, last_pull).non_null;
            if (last_excess > stalled)
                stride = kept < 1 - stride / longest_stride ? stride / (1 - kept) : 1;
        }
        last_excess = left;
        for (size_t k = 0; k < s->work.bivector; k++) {
            last_pull[k] = pull[k];
            pull[k] *= stride;
        }
        spin_step_plus(&s->work, 1, s->copies, m, pull, s->scratch);
        memcpy(m, s->copies, s->work.rotor * sizeof *m);
    }
    return s->work.status == CLIFFORD_NO_MEMORY ? CLIFFORD_NO_MEMORY : CLIFFORD_NO_CONVERGENCE;
}

static clifford_status mean(const clifford_block *item) {
    const size_t length = item->setting->length;
    sequence s = {.work = spin_begin_work(item)};
    const size_t rotor = s.work.rotor, most = rotor < CHUNK_NUMBERS ? CHUNK_NUMBERS / rotor : 1;
    s.chunk = length < most ? length : most;
    CLIFFORD_ROOM scratch;
    if (!(s.members =
              clifford_room_for(&scratch, (length + 3 * s.chunk) * rotor + length, sizeof(double))))
        return CLIFFORD_NO_MEMORY;
    s.copies = s.members + length * rotor;
    s.differences = s.copies + s.chunk * rotor;
    s.scratch = s.differences + s.chunk * rotor;
    s.weights = s.scratch + s.chunk * rotor;
    spin_step_units(&s.work, s.members, 0, length);
    clifford_status status = s.work.status;
    if (!status && !(status = weigh_members(&s, item->in[1], length)))
        status = settle(&s, item->out[0]);
    return status;
}

CLIFFORD_ITEM_TYPE(static, weights_type, "sequence of weights", 1, setting->length);

const clifford_operation spin_mean_operation = {
    .name = "mean",
    .in = {&spin_sequence_type, &weights_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .general = mean,
    .general_cost = 64,
};

clifford_status spin_mean_batch(const clifford_algebra *algebra, spin_signs signs, size_t count,
                                size_t length, const double *rotors, const double *weights,
                                double *means, clifford_status *each, const spin_options *options) {
    static const clifford_recipe recipe = {2, {{&spin_mean_operation, {0, 1}}}};
    clifford_setting setting = spin_setting_with_signs(algebra, signs);
    setting.length = length;
    CLIFFORD_ROOM scratch;
    double *ones = clifford_room_for(&scratch, weights ? 0 : length, sizeof(double));
    if (!ones)
        return clifford_refuse_all(count, each, CLIFFORD_NO_MEMORY);
    for (size_t k = 0; !weights && k < length; k++)
        ones[k] = 1;
    clifford_block batch = {.count = count, .in = {rotors, weights ? weights : ones}};
    batch.out[0] = means;
    batch.repeated = weights ? 0 : 1U << 1;
    return spin_run_recipe(&recipe, setting, batch, each, options);
}
