/* An element is first set up in coordinate planes, as an antisymmetric matrix of half angles, and
 * is then turned into a random frame. */
#include "tests/support/ordinary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const test_kind_names[TEST_KINDS] = {
    "generic",      "identity", "tiny",    "half-turn on axes", "half-turn", "near a half-turn",
    "half-turns",   "−1",       "near −1", "isoclinic",         "null",      "fast",
    "fast, turned", "far"};
const char *const test_storage_names[TEST_STORAGES] = {"doubles", "float32", "six decimals"};

enum { MOST_AXES = 12, MOST_TERMS = 1 << (MOST_AXES - 1) };

/* Space has the axes of the commoner sign, and time those of the other. */
typedef struct plan {
    const char *metric;
    size_t n, spaces, times, nulls;
    unsigned space[MOST_AXES], time[MOST_AXES], null[MOST_AXES];
    double b[MOST_AXES][MOST_AXES];
    uint64_t *seed;
} plan;

static plan plan_of(const clifford_algebra *algebra, uint64_t *seed) {
    plan p = {.metric = clifford_algebra_metric(algebra)};
    p.seed = seed;
    p.n = strlen(p.metric);
    int balance = 0;
    for (size_t k = 0; k < p.n; k++)
        balance += (p.metric[k] == '+') - (p.metric[k] == '-');
    for (unsigned k = 0; k < p.n; k++)
        if (p.metric[k] == '0')
            p.null[p.nulls++] = k;
        else if (p.metric[k] == (balance >= 0 ? '+' : '-'))
            p.space[p.spaces++] = k;
        else
            p.time[p.times++] = k;
    return p;
}

static void set(plan *p, unsigned i, unsigned j, double value) {
    p->b[i][j] = value;
    p->b[j][i] = -value;
}

static double within(const plan *p, double size) {
    return test_uniform(p->seed, -size, size);
}

/* Either sign, and evenly spread in the exponent. */
static double between(const plan *p, double least, double most) {
    return copysign(least * pow(most / least, test_uniform(p->seed, 0, 1)), within(p, 1));
}

/* Rotates the planes of the first count axes of space by random half angles up to the size. */
static void rotate(plan *p, size_t count, double size) {
    for (size_t k = 0; k + 1 < count; k += 2)
        set(p, p->space[k], p->space[k + 1], within(p, size));
}

static void rotate_alike(plan *p, double half_angle) {
    for (size_t k = 0; k + 1 < p->spaces; k += 2)
        set(p, p->space[k], p->space[k + 1], half_angle);
}

static void translate(plan *p, double length) {
    for (size_t k = 0; k < p->nulls * p->spaces; k++)
        set(p, p->space[k % p->spaces], p->null[k / p->spaces], within(p, length / 2));
}

/* The last axis of space and the first of time add up to the point at infinity. */
static void translate_conformally(plan *p, double length) {
    for (size_t k = 0; k + 1 < p->spaces; k++) {
        const double part = within(p, length / 2);
        set(p, p->space[k], p->space[p->spaces - 1], part);
        set(p, p->space[k], p->time[0], part);
    }
}

/* Boosts the last axis of space, and moves the others in any way. */
static void move(plan *p, double rapidity) {
    rotate(p, p->spaces - (p->times > 0), M_PI_2);
    if (p->times)
        set(p, p->space[p->spaces - 1], p->time[0], rapidity / 2);
    translate(p, 2);
}

static bool set_half_turn(plan *p, double offset) {
    if (p->spaces > 2 || !p->times)
        move(p, within(p, 2));
    set(p, p->space[0], p->space[1], M_PI_2 + offset);
    return p->spaces >= 2;
}

static void set_all(plan *p, double size) {
    for (unsigned j = 1; j < p->n; j++)
        for (unsigned i = 0; i < j; i++)
            set(p, i, j, within(p, size));
}

static bool set_kind(plan *p, test_kind kind) {
    const size_t first = test_random_bits(p->seed) % p->spaces;
    switch (kind) {
    case TEST_GENERIC:
        move(p, within(p, 2));
        return true;
    case TEST_TINY:
        set_all(p, between(p, 1e-12, 1e-3));
        return true;
    case TEST_AXIS_HALF_TURN:
        set(p, p->space[first], p->space[(first + 1) % p->spaces], M_PI_2);
        translate(p, 2);
        return p->spaces >= 2;
    case TEST_HALF_TURN:
    case TEST_NEAR_HALF_TURN:
        return set_half_turn(p, kind == TEST_HALF_TURN ? 0 : between(p, 1e-12, 1e-3));
    case TEST_HALF_TURNS:
    case TEST_ISOCLINIC:
        rotate_alike(p, kind == TEST_HALF_TURNS ? M_PI_2 : within(p, M_PI_2));
        return p->spaces >= 4;
    case TEST_MINUS_ONE:
        translate(p, p->spaces % 2 ? 2 : 0);
        return p->spaces >= 2;
    case TEST_NEAR_MINUS_ONE: {
        const double distance = between(p, 1e-4, 0.1);
        rotate(p, p->spaces, distance);
        set(p, p->space[0], p->space[1], distance);
        translate(p, 2);
        return p->spaces >= 2;
    }
    case TEST_NULL:
        (p->times ? translate_conformally : translate)(p, 4);
        return p->nulls || (p->times && p->spaces >= 2);
    case TEST_FAST:
    case TEST_FAST_TURNED:
        move(p, test_uniform(p->seed, 2.5, 10));
        return p->times && (kind == TEST_FAST || p->spaces >= 3);
    case TEST_FAR:
        rotate(p, p->spaces - (p->times > 0), M_PI_2);
        if (p->times)
            translate_conformally(p, between(p, 20, 1e3));
        else
            translate(p, between(p, 1e3, 1e6));
        return p->times ? p->times == 1 && p->spaces >= 3 && !p->nulls : p->nulls == 1;
    default:
        return true;
    }
}

/* A random rotation of the first count axes of space. */
static void append_rotation(test_element *element, const plan *p, size_t count) {
    for (size_t j = 1; j < count; j++)
        for (size_t i = 0; i < j; i++)
            test_element_append(element, p->space[i], p->space[j], within(p, M_PI));
}

/* Writes the dense bivector, as seen in a frame in which that many axes of space are turned. */
static void write_bivector(const plan *p, size_t turned, double *bivector) {
    test_element element = {.metric = p->metric};
    double frame[MOST_AXES * MOST_AXES];
    append_rotation(&element, p, turned);
    test_element_matrix(&element, frame);
    for (size_t j = 1; j < p->n; j++)
        for (size_t i = 0; i < j; i++) {
            long double sum = 0;
            for (size_t k = 0; k < p->n * p->n; k++)
                sum += (long double)frame[i * p->n + k / p->n] * frame[j * p->n + k % p->n] *
                       p->b[k / p->n][k % p->n];
            *bivector++ = (double)sum;
        }
}

static void require(clifford_status status) {
    if (status)
        abort();
}

static void turn_rotor(const clifford_algebra *algebra, const plan *p, double *rotor) {
    test_element element = {.metric = p->metric};
    double turn[MOST_TERMS], product[MOST_TERMS];
    append_rotation(&element, p, p->spaces);
    test_element_rotor(&element, turn);
    require(spin_multiply_batch(algebra, 1, rotor, turn, product));
    memcpy(rotor, product, (sizeof *rotor) << (p->n - 1));
}

bool test_ordinary_element(const clifford_algebra *algebra, test_kind kind, uint64_t *seed,
                           double *bivector, double *rotor) {
    plan p = plan_of(algebra, seed);
    if (!p.spaces || !set_kind(&p, kind))
        return false;
    const size_t turned = kind == TEST_FAR && p.times ? p.spaces - 1 : p.spaces;
    write_bivector(&p, kind == TEST_AXIS_HALF_TURN ? 0 : turned, bivector);
    require(spin_exp_batch(algebra, 1, bivector, rotor, NULL, NULL));
    const bool negated = kind == TEST_MINUS_ONE || kind == TEST_NEAR_MINUS_ONE ||
                         (kind == TEST_ISOCLINIC && test_random_bits(seed) & 1);
    for (size_t k = 0; k < (size_t)1 << (p.n - 1); k++)
        if (kind == TEST_AXIS_HALF_TURN && fabs(rotor[k]) < 1e-15)
            rotor[k] = 0;
        else if (negated)
            rotor[k] = 0 - rotor[k];
    if (kind == TEST_FAST_TURNED)
        turn_rotor(algebra, &p, rotor);
    /* A rotor that has no logarithm keeps the bivector that it had before it was changed. */
    double logarithm[MOST_AXES * MOST_AXES];
    if ((negated || kind == TEST_FAST_TURNED) &&
        !spin_log_batch(algebra, 1, rotor, logarithm, NULL, NULL))
        memcpy(bivector, logarithm, p.n * (p.n - 1) / 2 * sizeof *bivector);
    return true;
}

void test_store(test_storage storage, size_t count, double *values) {
    for (size_t k = 0; k < count && storage != TEST_DOUBLES; k++)
        values[k] = storage == TEST_FLOATS ? (float)values[k] : round(1e6 * values[k]) / 1e6;
}
