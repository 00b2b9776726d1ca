#include "shirokov.h"

#include "../support/timing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")
#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed"
#endif

shirokov shirokov_new(const char *metric) {
    shirokov s = {.n = (unsigned)strlen(metric), .norm = SHIROKOV_SCALAR_PART};
    for (unsigned axis = 0; axis < s.n; axis++)
        s.negative |= (unsigned)(metric[axis] == '-') << axis;
    s.work = bench_doubles((size_t)(s.n + 1) << s.n);
    s.by_grade = malloc(sizeof *s.by_grade << s.n);
    bench_require(s.by_grade != NULL, "allocation");
    size_t next = 0;
    for (unsigned grade = 0; grade <= s.n; grade++) {
        for (unsigned blade = 0; blade < 1U << s.n; blade++)
            if ((unsigned)__builtin_popcount(blade) == grade)
                s.by_grade[next++] = blade;
        s.grade_start[grade + 1] = next;
    }
    return s;
}

void shirokov_free(shirokov *s) {
    free(s->work);
    free(s->by_grade);
}

INLINE unsigned parity(unsigned bits) {
    return (unsigned)__builtin_parity(bits);
}

INLINE double sign_of(unsigned odd) {
    static const double signs[2] = {1, -1};
    return signs[odd];
}

INLINE unsigned blade_at(unsigned index, unsigned odd) {
    return index << 1 | (parity(index) ^ odd);
}

/* Whether e_axis times a blade gives the target with a minus sign. */
INLINE unsigned left_flips(unsigned target, unsigned axis, unsigned negative) {
    return parity(target & ((1U << axis) - 1)) ^ ((negative & ~target) >> axis & 1);
}

/* The same for a blade times e_axis^-1. */
INLINE unsigned right_flips(unsigned target, unsigned axis, unsigned negative) {
    return parity(target >> (axis + 1)) ^ ((negative & target) >> axis & 1);
}

static double square_of_norm(const shirokov *s, const double *m) {
    if (s->norm == SHIROKOV_SCALAR_PART)
        return (double)(1U << s->n) * m[0];
    double square = 0;
    for (unsigned k = 0; k < 1U << (s->n - 1); k++)
        square += sign_of(parity(blade_at(k, 0) & s->negative)) * m[k] * m[k];
    return square;
}

static void normalize(const shirokov *s, double *m) {
    const double scale = 1 / sqrt(square_of_norm(s, m));
    const size_t length = (size_t)1 << (s->n - 1);
#pragma omp simd
    for (size_t k = 0; k < length; k++)
        m[k] *= scale;
}

/* The first step, from M = 1. */
INLINE void begin(double *m, const double *x, unsigned n, unsigned negative) {
    const unsigned last = n - 1;
    m[0] = 1 + x[last * n + last];
    UNROLL
    for (unsigned i = 0; i < last; i++)
        m[(1U << i | 1U << last) >> 1] = sign_of(negative >> last & 1) * x[i * n + last];
}

/* ---- By minors ---- */

/* Adds the terms of every set of columns that extends this one upward. The minors of a set are the
 * wedge of its columns. signs has the axes whose parity gives the sign of e_a e_columns^-1. */
static void add_minors(const shirokov *s, double *m, const double *x, unsigned columns,
                       unsigned signs, unsigned grade, unsigned next) {
    const unsigned n = s->n;
    const double *smaller = s->work + ((size_t)grade << n);
    double *larger = s->work + ((size_t)(grade + 1) << n);
    for (unsigned j = next; j < n; j++) {
        const unsigned wider = columns | 1U << j;
        const unsigned wider_signs = signs ^ ~1U << j ^ (s->negative & 1U << j);
        const double inverse = sign_of(parity(wider & wider_signs));
        for (size_t k = s->grade_start[grade + 1]; k < s->grade_start[grade + 2]; k++) {
            const unsigned rows = s->by_grade[k];
            double minor = 0;
            for (unsigned left = rows; left; left &= left - 1)
                minor = x[(unsigned)__builtin_ctz(left) * n + j] * smaller[rows ^ (left & -left)] -
                        minor;
            larger[rows] = minor;
            m[(rows ^ wider) >> 1] += inverse * sign_of(parity(rows & wider_signs)) * minor;
        }
        add_minors(s, m, x, wider, wider_signs, grade + 1, j + 1);
    }
}

void shirokov_by_minors(const shirokov *s, size_t count, const double *matrices, double *rotors) {
    const size_t length = (size_t)1 << (s->n - 1);
    for (size_t item = 0; item < count; item++) {
        double *m = memset(rotors + item * length, 0, length * sizeof *m);
        m[0] = s->work[0] = 1;
        add_minors(s, m, matrices + item * s->n * s->n, 0, 0, 0, 0);
        normalize(s, m);
    }
}

/* ---- Nested, for any signature ---- */

/* A block of coefficients spans the first NEAR axes, whose signs come from a table. Each other axis
 * has one sign over the whole block, so its loop is a plain multiply-add. */
enum { NEAR = 4, BLOCK = 1 << (NEAR - 1) };

typedef struct near_signs {
    double left[NEAR][2][BLOCK], right[NEAR][2][BLOCK]; /* by axis and the block's parity */
} near_signs;

INLINE void multiply_by_column(double *restrict t, const double *restrict m, const double *column,
                               const shirokov *s, const near_signs *signs, unsigned near) {
    const unsigned n = s->n, size = 1U << (near - 1);
    for (unsigned block = 0; block < 1U << (n - near); block++) {
        const unsigned odd = parity(block);
        double sum[BLOCK] = {0};
        UNROLL
        for (unsigned i = 0; i < near; i++) {
            UNROLL
            for (unsigned v = 0; v < size; v++)
                sum[v] += column[(size_t)i * n] * signs->left[i][odd][v] *
                          m[block * size + (v ^ 1U << i >> 1)];
        }
        for (unsigned i = near, flips = !odd; i < n; i++) {
            const unsigned bit = 1U << (i - near), lacks = !(block & bit);
            const double term = sign_of(flips ^ (lacks & s->negative >> i)) * column[(size_t)i * n];
            const double *other = m + (size_t)(block ^ bit) * size;
            UNROLL
            for (unsigned v = 0; v < size; v++)
                sum[v] += term * other[v];
            flips ^= !lacks;
        }
        memcpy(t + (size_t)block * size, sum, size * sizeof *sum);
    }
}

INLINE void add_times_inverse_axis(double *restrict m, const double *restrict t, unsigned k,
                                   const shirokov *s, const near_signs *signs, unsigned near) {
    const unsigned size = 1U << (near - 1), step = 1U << k >> 1;
    for (unsigned start = 0; start < 1U << (s->n - 1); start += size) {
        if (k < near) {
            const double *sign = signs->right[k][parity(start)];
            UNROLL
            for (unsigned v = 0; v < size; v++)
                m[start + v] += sign[v] * t[start + (v ^ step)];
        } else {
            const double sign = sign_of(right_flips(start << 1, k, s->negative));
            UNROLL
            for (size_t v = 0; v < size; v++)
                m[start + v] += sign * t[(start ^ step) + v];
        }
    }
}

INLINE void nest(const shirokov *s, size_t count, const double *matrices, double *rotors,
                 unsigned near) {
    const size_t n = s->n, length = (size_t)1 << (n - 1);
    near_signs signs;
    for (unsigned i = 0; i < near; i++)
        for (unsigned k = 0; k < 2 * BLOCK; k++) {
            signs.left[i][k / BLOCK][k % BLOCK] =
                sign_of(left_flips(blade_at(k, 1), i, s->negative));
            signs.right[i][k / BLOCK][k % BLOCK] =
                sign_of(right_flips(blade_at(k, 0), i, s->negative));
        }
    for (size_t item = 0; item < count; item++) {
        const double *x = matrices + item * n * n;
        double *m = memset(rotors + item * length, 0, length * sizeof *m);
        begin(m, x, s->n, s->negative);
        for (unsigned k = s->n - 1; k-- > 0;) {
            multiply_by_column(s->work, m, x + k, s, &signs, near);
            add_times_inverse_axis(m, s->work, k, s, &signs, near);
        }
        normalize(s, m);
    }
}

void shirokov_nested(const shirokov *s, size_t count, const double *matrices, double *rotors) {
    if (s->n == 2)
        nest(s, count, matrices, rotors, 2);
    else if (s->n == 3)
        nest(s, count, matrices, rotors, 3);
    else
        nest(s, count, matrices, rotors, NEAR);
}

/* ---- Nested, unrolled for one metric ---- */

INLINE void nest_unrolled(size_t count, const double *matrices, double *rotors, unsigned n,
                          unsigned negative) {
    const unsigned length = 1U << (n - 1), last = n - 1;
    for (const double *x = matrices; count--; x += (size_t)n * n, rotors += length) {
        double m[16] = {0}, t[16];
        begin(m, x, n, negative);
        UNROLL
        for (unsigned step = 0; step < last; step++) {
            const unsigned k = last - 1 - step;
            UNROLL
            for (unsigned v = 0; v < length; v++) {
                t[v] = left_flips(blade_at(v, 1), 0, negative) ? -x[k] * m[v] : x[k] * m[v];
                UNROLL
                for (unsigned i = 1; i < n; i++) {
                    const double term = x[i * n + k] * m[v ^ 1U << i >> 1];
                    t[v] += left_flips(blade_at(v, 1), i, negative) ? -term : term;
                }
            }
            UNROLL
            for (unsigned v = 0; v < length; v++) {
                const double term = t[v ^ 1U << k >> 1];
                m[v] += right_flips(blade_at(v, 0), k, negative) ? -term : term;
            }
        }
        const double scale = 1 / sqrt((double)(1U << n) * m[0]);
        UNROLL
        for (unsigned v = 0; v < length; v++)
            rotors[v] = m[v] * scale;
    }
}

#define EACH_METRIC(f)                                                                             \
    f(2, 0) f(3, 0) f(4, 0) f(4, 8) f(4, 12) f(4, 14) f(4, 1) f(5, 0) f(5, 16) f(5, 24)
#define DEFINE(axes, mask)                                                                         \
    static void unrolled_##axes##_##mask(const shirokov *s, size_t count, const double *matrices,  \
                                         double *rotors) {                                         \
        (void)s;                                                                                   \
        nest_unrolled(count, matrices, rotors, axes, mask);                                        \
    }
EACH_METRIC(DEFINE)

shirokov_form *shirokov_unrolled(const shirokov *s) {
#define PICK(axes, mask)                                                                           \
    if (s->n == (axes) && s->negative == (mask))                                                   \
        return unrolled_##axes##_##mask;
    EACH_METRIC(PICK)
    return NULL;
}
