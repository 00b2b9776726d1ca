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
enum { NEAR = SHIROKOV_NEAR, BLOCK = SHIROKOV_BLOCK };

static void fill_signs(shirokov *s) {
    for (unsigned i = 0; i < NEAR; i++)
        for (unsigned k = 0; k < 2 * BLOCK; k++) {
            s->left[i][k / BLOCK][k % BLOCK] = sign_of(left_flips(blade_at(k, 1), i, s->negative));
            s->right[i][k / BLOCK][k % BLOCK] =
                sign_of(right_flips(blade_at(k, 0), i, s->negative));
        }
}

INLINE void multiply_by_column(double *restrict t, const double *restrict m, const double *column,
                               const shirokov *s, unsigned near) {
    const size_t n = s->n, size = (size_t)1 << (near - 1), blocks = (size_t)1 << (n - near);
    const size_t negative = s->negative >> near;
    double terms[2][NEAR][BLOCK], far[32][2];
    for (size_t odd = 0; odd < 2 && odd < blocks; odd++) {
        UNROLL
        for (size_t i = 0; i < near; i++) {
            UNROLL
            for (size_t v = 0; v < size; v++)
                terms[odd][i][v] = column[i * n] * s->left[i][odd][v];
        }
    }
    for (size_t i = near; i < n; i++) {
        far[i - near][0] = column[i * n];
        far[i - near][1] = -column[i * n];
    }
    for (size_t block = 0; block < blocks; block++) {
        const unsigned odd = parity((unsigned)block);
        const double *own = m + block * size;
        double sum[BLOCK];
        UNROLL
        for (size_t v = 0; v < size; v++) {
            sum[v] = terms[odd][0][v] * own[v];
            UNROLL
            for (size_t i = 1; i < near; i++)
                sum[v] += terms[odd][i][v] * own[v ^ (size_t)1 << i >> 1];
        }
        /* Bit i is the parity of the target's axes below the far axis i. */
        size_t flips = block << 1 | !odd;
        UNROLL
        for (unsigned shift = 1; shift < 32; shift *= 2)
            flips ^= flips << shift;
        flips ^= negative & ~block;
        for (size_t i = 0; i < n - near; i++, flips >>= 1) {
            const double term = far[i][flips & 1], *other = m + (block ^ (size_t)1 << i) * size;
            UNROLL
            for (size_t v = 0; v < size; v++)
                sum[v] += term * other[v];
        }
        UNROLL
        for (size_t v = 0; v < size; v++)
            t[block * size + v] = sum[v];
    }
}

INLINE void add_times_inverse_axis(double *restrict m, const double *restrict t, unsigned k,
                                   const shirokov *s, unsigned near) {
    const size_t size = (size_t)1 << (near - 1), length = (size_t)1 << (s->n - 1);
    UNROLL
    for (unsigned axis = 0; axis < near; axis++)
        for (size_t start = 0; axis == k && start < length; start += size) {
            const double *sign = s->right[axis][parity((unsigned)start)];
            UNROLL
            for (size_t v = 0; v < size; v++)
                m[start + v] += sign[v] * t[start + (v ^ (size_t)1 << axis >> 1)];
        }
    for (size_t start = 0; k >= near && start < length; start += size) {
        const double sign = sign_of(right_flips((unsigned)start << 1, k, s->negative));
        const double *other = t + (start ^ (size_t)1 << k >> 1);
        UNROLL
        for (size_t v = 0; v < size; v++)
            m[start + v] += sign * other[v];
    }
}

INLINE void nest(const shirokov *s, size_t count, const double *matrices, double *rotors,
                 unsigned near) {
    const size_t n = s->n, length = (size_t)1 << (n - 1);
    for (size_t item = 0; item < count; item++) {
        const double *x = matrices + item * n * n;
        double *m = memset(rotors + item * length, 0, length * sizeof *m);
        begin(m, x, s->n, s->negative);
        for (unsigned k = s->n - 1; k-- > 0;) {
            multiply_by_column(s->work, m, x + k, s, near);
            add_times_inverse_axis(m, s->work, k, s, near);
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

/* ---- Set-up, which is not timed ---- */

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
    fill_signs(&s);
    return s;
}

void shirokov_free(shirokov *s) {
    free(s->work);
    free(s->by_grade);
}
