#include "tests/spin/rotors/reference.h"

#include <float.h>
#include <math.h>
#include <string.h>

static unsigned blade_of(size_t index) {
    return (unsigned)(2 * index) + (unsigned)__builtin_parityll(index);
}

static int sign_of_product(const char *metric, unsigned a, unsigned b) {
    int sign = 1;
    for (; b; b &= b - 1) {
        const int axis = __builtin_ctz(b);
        sign *= __builtin_parity(a >> (axis + 1)) ? -1 : 1;
        if (a >> axis & 1)
            sign *= (metric[axis] == '+') - (metric[axis] == '-');
    }
    return sign;
}

void space_from_metric(space *out, const char *metric) {
    const size_t n = strlen(metric);
    cr_assert(n >= 1 && n <= MOST_AXES);
    *out = (space){.n = n, .terms = ((size_t)1 << n) / 2, .planes = n * (n - 1) / 2};
    memcpy(out->metric, metric, n + 1);
    for (unsigned axis = 0; axis < n; axis++)
        out->null |= (unsigned)(metric[axis] == '0') << axis;
    for (unsigned a = 0; a < 1U << n; a++)
        for (unsigned b = 0; b < 1U << n; b++)
            out->sign[a][b] = (signed char)sign_of_product(metric, a, b);
}

bool space_next(space *out, unsigned *index) {
    unsigned rest = (*index)++, n = 2;
    for (unsigned metrics = 9; rest >= metrics; metrics *= 3, n++)
        rest -= metrics;
    if (n > 5)
        return false;
    char metric[MOST_AXES] = "";
    for (unsigned axis = 0; axis < n; axis++, rest /= 3)
        metric[axis] = "+-0"[rest % 3];
    space_from_metric(out, metric);
    return true;
}

static bool is_plane(size_t index) {
    return __builtin_popcount(blade_of(index)) == 2;
}

even even_from_rotor(const space *s, const double *rotor) {
    even x = {{0}};
    for (size_t k = 0; k < s->terms; k++)
        x.at[k] = rotor[k];
    return x;
}

even even_from_bivector(const space *s, const double *bivector) {
    even x = {{0}};
    for (size_t k = 0; k < s->terms; k++)
        x.at[k] = is_plane(k) ? *bivector++ : 0;
    return x;
}

void even_to_rotor(const space *s, double *rotor, even x) {
    for (size_t k = 0; k < s->terms; k++)
        rotor[k] = (double)x.at[k];
}

void even_to_bivector(const space *s, double *bivector, even x) {
    for (size_t k = 0; k < s->terms; k++)
        if (is_plane(k))
            *bivector++ = (double)x.at[k];
}

even even_scaled(even x, long double factor) {
    for (size_t k = 0; k < MOST_TERMS; k++)
        x.at[k] *= factor;
    return x;
}

even even_reverse(even x) {
    for (size_t k = 0; k < MOST_TERMS; k++)
        x.at[k] *= __builtin_popcount(blade_of(k)) & 2 ? -1 : 1;
    return x;
}

even even_grade(even x, int grade) {
    for (size_t k = 0; k < MOST_TERMS; k++)
        x.at[k] *= __builtin_popcount(blade_of(k)) == grade;
    return x;
}

even even_product(const space *s, even a, even b) {
    even product = {{0}};
    for (size_t k = 0; k < s->terms; k++) {
        long double sum = 0;
        for (size_t i = 0; i < s->terms; i++)
            if (a.at[i] != 0)
                sum += s->sign[blade_of(i)][blade_of(i ^ k)] * a.at[i] * b.at[i ^ k];
        product.at[k] = sum;
    }
    return product;
}

even even_exp(const space *s, even x) {
    const int squarings = ilogb(1 + sqrt(even_size(s, x))) + 3;
    even sum = {{0}};
    for (int k = 16; k > 0; k--) {
        sum = even_scaled(even_product(s, x, sum), ldexpl(1, -squarings) / k);
        sum.at[0] += 1;
    }
    for (int k = 0; k < squarings; k++)
        sum = even_product(s, sum, sum);
    return sum;
}

void even_apply(const space *s, double *image, even rotor, const double *vector) {
    const even reverse = even_reverse(rotor);
    for (unsigned i = 0; i < s->n; i++) {
        long double sum = 0;
        for (unsigned j = 0; j < s->n; j++)
            for (size_t k = 0; k < s->terms; k++) {
                const unsigned half = blade_of(k) ^ 1U << j, right = half ^ 1U << i;
                sum += s->sign[blade_of(k)][1U << j] * s->sign[half][right] * rotor.at[k] *
                       vector[j] * reverse.at[right / 2];
            }
        image[i] = (double)sum;
    }
}

static long double squares_without(even x, unsigned axes) {
    long double sum = 0;
    for (size_t k = 0; k < MOST_TERMS; k++)
        sum += blade_of(k) & axes ? 0 : x.at[k] * x.at[k];
    return sum;
}

double even_squares(even x) {
    return (double)squares_without(x, 0);
}

double even_size(const space *s, even x) {
    return (double)squares_without(x, s->null);
}

double even_error(const space *s, even x, even exact, double least) {
    for (size_t k = 0; k < s->terms; k++)
        x.at[k] -= exact.at[k];
    const long double all = squares_without(x, 0), non_null = squares_without(x, s->null);
    if (isnan(all))
        return INFINITY;
    const long double worst = fmaxl(all == 0 ? 0 : all / fmaxl(least, squares_without(exact, 0)),
                                    non_null == 0 ? 0 : non_null / squares_without(exact, s->null));
    return (double)sqrtl(worst) / DBL_EPSILON;
}

even random_bivector(const space *s, uint64_t *seed, double size) {
    even x = {{0}};
    for (size_t k = 0; k < s->terms; k++)
        x.at[k] = is_plane(k) ? test_uniform(seed, -size, size) : 0;
    return x;
}

static double awkward_angle(uint64_t *seed) {
    static const double angles[] = {
        0, 1e-200, 1e-9,       1e-4,        0.3,  1, M_PI_2 - 1e-4, M_PI_2 - 1e-9, M_PI_2,
        2, 2.7,    M_PI - 0.1, M_PI - 1e-7, M_PI, 4, 5.5,           7.2,           12,
        40};
    const double angle = angles[test_random_bits(seed) % COUNT_OF(angles)];
    return test_random_bits(seed) & 1 ? angle : -angle;
}

static size_t random_plane(const space *s, uint64_t *seed) {
    size_t index;
    do
        index = test_random_bits(seed) % s->terms;
    while (!is_plane(index));
    return index;
}

even awkward_bivector(const space *s, uint64_t *seed) {
    even x = {{0}};
    const double first = awkward_angle(seed);
    /* Equal angles are isoclinic in planes that are apart, and may be null in two that meet. */
    const double second[] = {0, first, -first, awkward_angle(seed)};
    x.at[random_plane(s, seed)] = second[test_random_bits(seed) % COUNT_OF(second)];
    x.at[random_plane(s, seed)] = first;
    if (test_random_bits(seed) % 3) {
        const even frame = even_exp(s, random_bivector(s, seed, 0.5));
        x = even_product(s, even_product(s, frame, x), even_reverse(frame));
    }

    for (size_t k = 0; k < s->terms; k++)
        x.at[k] = is_plane(k) ? (double)x.at[k] : 0;
    return x;
}

even even_stretched(const space *s, even x, double factor) {
    for (size_t k = 0; k < s->terms; k++)
        x.at[k] *= blade_of(k) & s->null & -s->null ? factor : 1;
    return x;
}
