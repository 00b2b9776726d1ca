/* Makes a frame from its Gram matrix G, the inner products of its vectors. It finds axes that are
 * orthonormal under G, and their metric.
 *
 * The axes start as the frame's vectors. Each in turn is subtracted from those that remain until it
 * is orthogonal to them, and is then scaled to a square of +1 or -1. That is the factorisation G =
 * L' D L, and unlike an eigendecomposition it is exact for a null basis. No step changes the
 * orientation.
 *
 * The last vector goes first, so that axis k is made of the vectors from k on. A multivector's
 * first coefficient then has the same blade and sign in the frame as on the axes. Only an
 * indefinite G can force another order. Where it has no safe pivot at all, two nearly null vectors
 * are first replaced by their sum and difference (the 2x2 pivot of Bunch and Parlett). */
#include "spin/frame/basis.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A pivot is safe if it changes no other row by more than this times that row's largest entry.
 * Every pivot of a definite matrix is safe at 1. Up to 2, the sum and the difference of a pair
 * with no safe pivot are sure to have squares of opposite signs. */
static const spin_wide SAFE_GROWTH = 2;

/* An inner product is taken for zero below this times the sum of the magnitudes that it was made
 * of, since the rounding of G explains it. That decides which axes are null. */
static const spin_wide ROUNDING = 4 * DBL_EPSILON;

/* The same for the magnitudes that the reduction itself has rounded. */
static const spin_wide OWN_ROUNDING = 16 * LDBL_EPSILON;

/* G may differ from its transpose by this times n times the size of the two rows, as it does after
 * being computed in doubles. Past that it is refused. */
static const double ASYMMETRY = 4 * DBL_EPSILON;

typedef struct reduction {
    size_t n;
    const spin_wide *gram;
    spin_wide *axes;     /* row k is axis k in the frame's coordinates */
    spin_wide *to_axes;  /* the inverse of the transpose of that */
    spin_wide *products; /* the inner products of the axes that remain */
    spin_wide *spare;    /* one row */
    char *metric;        /* zero for an axis that remains */
} reduction;

static bool remains(const reduction *r, size_t axis) {
    return !r->metric[axis];
}

/* Adds to the spare row the rounding that the steps so far may have left in the inner products of
 * axis k with the frame's vectors. The steps are exact for a G that is off by a few roundings of
 * |L'| |D| |L|, which unlike the rounding of G itself also reaches its zeros. */
static void add_own_rounding(const reduction *r, size_t k) {
    const size_t n = r->n;
    for (size_t done = 0; done < n; done++) {
        if (remains(r, done) || r->metric[done] == '0')
            continue;
        const spin_wide *row = r->to_axes + done * n;
        spin_wide overlap = 0;
        for (size_t j = 0; j < n; j++)
            overlap += fabsl(r->axes[k * n + j] * row[j]);
        for (size_t j = 0; j < n && overlap != 0; j++)
            r->spare[j] += OWN_ROUNDING * overlap * fabsl(row[j]);
    }
}

/* Zeroes those inner products of axis k that are only rounding. */
static void drop_rounding(const reduction *r, size_t k) {
    const size_t n = r->n;
    memset(r->spare, 0, n * sizeof *r->spare);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n && r->axes[k * n + i] != 0; j++)
            r->spare[j] += ROUNDING * fabsl(r->axes[k * n + i] * r->gram[i * n + j]);
    add_own_rounding(r, k);
    for (size_t i = 0; i < n; i++) {
        spin_wide rounding = 0;
        for (size_t j = 0; j < n && r->products[k * n + i] != 0; j++)
            rounding += fabsl(r->axes[i * n + j]) * r->spare[j];
        if (fabsl(r->products[k * n + i]) <= rounding)
            r->products[k * n + i] = r->products[i * n + k] = 0;
    }
}

static bool is_safe_pivot(const reduction *r, size_t k) {
    const size_t n = r->n;
    const spin_wide *row = r->products + k * n;
    for (size_t i = 0; i < n; i++)
        if (row[i] != 0 &&
            row[i] * row[i] > SAFE_GROWTH * fabsl(row[k]) * spin_largest(n, r->products + i * n))
            return false;
    return true;
}

/* Makes the other axes orthogonal to axis k, and gives it its length and its sign. */
static void finish_axis(const reduction *r, size_t k) {
    const size_t n = r->n;
    spin_wide *row = r->products + k * n;
    const spin_wide square = row[k], length = square == 0 ? 1 : sqrtl(fabsl(square));
    for (size_t i = 0; i < n; i++) {
        if (i == k || row[i] == 0)
            continue;
        const spin_wide factor = row[i] / square;
        spin_add_multiple(n, r->axes + i * n, -factor, r->axes + k * n);
        spin_add_multiple(n, r->to_axes + k * n, factor, r->to_axes + i * n);
        for (size_t j = 0; j <= i; j++)
            if (j != k)
                r->products[j * n + i] = r->products[i * n + j] -= factor * row[j];
    }
    for (size_t j = 0; j < n; j++) {
        row[j] = r->products[j * n + k] = 0;
        r->axes[k * n + j] /= length;
        r->to_axes[k * n + j] *= length;
    }
    r->metric[k] = (char)(square > 0 ? '+' : square < 0 ? '-' : '0');
}

/* (u, v) becomes (a u + s b v, b v - s a u), for n pairs that lie a stride apart. */
static void mix(size_t n, size_t stride, spin_wide *u, spin_wide *v, spin_wide a, spin_wide b,
                spin_wide s) {
    for (size_t k = 0; k < n * stride; k += stride) {
        const spin_wide first = a * u[k], second = b * v[k];
        u[k] = first + s * second;
        v[k] = second - s * first;
    }
}

/* Makes two nearly null axes i < j into a positive and a negative one. With g their inner product,
 * 2 a b |g| = 1 gives those squares of +1 and -1. b is a power of two near a, so that nothing is
 * rounded if g is a power of two as well. */
static void finish_pair(const reduction *r, size_t i, size_t j) {
    const size_t n = r->n;
    const spin_wide g = r->products[i * n + j], s = g > 0 ? 1 : -1;
    const spin_wide b = ldexpl(1, -(int)floor(ilogbl(g) / 2.0) - 1), a = 1 / (2 * b * fabsl(g));
    mix(n, 1, r->axes + i * n, r->axes + j * n, a, b, s);
    mix(n, 1, r->to_axes + i * n, r->to_axes + j * n, b * fabsl(g), 1 / (2 * b), s);
    mix(n, 1, r->products + i * n, r->products + j * n, a, b, s);
    mix(n, n, r->products + i, r->products + j, a, b, s);
    finish_axis(r, j);
    finish_axis(r, i);
}

/* Finishes the axes of the largest inner product, unless that turns out to be rounding. */
static void pivot_on_largest(const reduction *r) {
    const size_t n = r->n;
    size_t i = 0, j = 0;
    for (size_t row = 0; row < n; row++)
        for (size_t column = row; column < n; column++)
            if (fabsl(r->products[row * n + column]) > fabsl(r->products[i * n + j])) {
                i = row;
                j = column;
            }
    drop_rounding(r, i);
    drop_rounding(r, j);
    if (r->products[i * n + j] == 0)
        return;
    if (is_safe_pivot(r, j))
        finish_axis(r, j);
    else if (is_safe_pivot(r, i))
        finish_axis(r, i);
    else
        finish_pair(r, i, j);
}

static void reduce(const reduction *r) {
    for (size_t k = r->n; k-- > 0;)
        while (remains(r, k)) {
            drop_rounding(r, k);
            if (is_safe_pivot(r, k))
                finish_axis(r, k);
            else
                pivot_on_largest(r);
        }
}

static clifford_status check_entry(size_t n, const double *gram, size_t i, size_t j) {
    const double entry = gram[i * n + j], mirrored = gram[j * n + i];
    if (!isfinite(entry))
        return CLIFFORD_NOT_FINITE;
    if (entry == mirrored || !isfinite(mirrored))
        return CLIFFORD_OK;
    const double size =
        sqrt(clifford_largest(n, gram + i * n)) * sqrt(clifford_largest(n, gram + j * n));
    return fabs(entry - mirrored) > ASYMMETRY * (double)n * size ? CLIFFORD_NOT_SYMMETRIC
                                                                 : CLIFFORD_OK;
}

static clifford_status check_gram(size_t place[2], size_t n, const double *gram) {
    for (size_t k = 0; k < n * n; k++) {
        const clifford_status status = check_entry(n, gram, k / n, k % n);
        if (status && place) {
            place[0] = k / n;
            place[1] = k % n;
        }
        if (status)
            return status;
    }
    return CLIFFORD_OK;
}

clifford_status spin_frame_from_gram(spin_frame **out, size_t place[2], size_t count,
                                     const double *gram, unsigned null_axes) {
    if (out)
        *out = NULL;
    if (!out || !gram || count == 0)
        return CLIFFORD_BAD_ARGUMENT;
    if (count > CLIFFORD_MAX_AXES || null_axes > CLIFFORD_MAX_AXES - count)
        return CLIFFORD_TOO_MANY_AXES;
    CLIFFORD_TRY(check_gram(place, count, gram));
    const size_t n = count + null_axes;
    spin_frame *frame = spin_frame_allocate(n);
    CLIFFORD_SCRATCH spin_wide *room = frame ? clifford_zeros((2 * n + 1) * n, sizeof *room) : NULL;
    if (!room) {
        spin_frame_free(frame);
        return CLIFFORD_NO_MEMORY;
    }
    char metric[CLIFFORD_MAX_AXES + 1] = {0};
    const reduction r = {n,     frame->gram, room, frame->to_axes, room + n * n, room + 2 * n * n,
                         metric};
    spin_add_identity(n, r.axes, 1);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            r.products[i * n + j] = frame->gram[i * n + j] =
                ((spin_wide)gram[i * count + j] + gram[j * count + i]) / 2;
    reduce(&r);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            frame->to_frame[i * n + j] = r.axes[j * n + i];
    return spin_frame_finish(out, frame, metric);
}
