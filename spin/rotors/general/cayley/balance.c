/* Chooses the boosts that balance a bivector, and conjugates bivectors, matrices and Cayley forms
 * by them. balance.h explains why. */
#include "spin/rotors/general/cayley/balance.h"

#include <math.h>
#include <stdlib.h>

/* A boost that would stretch by less than 4 to this power is skipped, because it gains too little
 * to pay for the rounding of its sums and differences. */
enum { LEAST_EXPONENT = 2 };

/* No boost stretches by more than 4 to this power, which is 2^48. A larger one would magnify the
 * rounding of a double to about the size of the value itself. */
enum { MAX_EXPONENT = 24 };

/* A bivector is nearly null if a diagonal entry of b G b is this many times the trace of (bG)^2,
 * and this many times 1. Below that, the least boost above would shrink it too little. */
static const spin_wide nearly_null = 256;

/* Two coefficients count as a pair along a null direction if their magnitudes differ by less than
 * this share. */
static const spin_wide paired = 0.125L;

/* Near -1, a rotor is balanced for the sine of its half angle, but not for a sine whose square is
 * below this. The stretch would then magnify rounding past SPIN_VERIFIED. */
static const spin_wide least_sine_squared = 1e-12L;

/* Multiplies x + y by 4^exponent, and divides x - y by it. */
static void boost_pair(spin_wide *x, spin_wide *y, int exponent) {
    const spin_wide sum = ldexpl(*x + *y, 2 * exponent - 1);
    const spin_wide difference = ldexpl(*x - *y, -2 * exponent - 1);
    *x = sum + difference;
    *y = sum - difference;
}

static void boost_bivector(size_t n, spin_wide *b, size_t i, size_t j, int exponent) {
    for (size_t k = 0; k < n; k++) {
        if (k == i || k == j)
            continue;
        boost_pair(&b[i * n + k], &b[j * n + k], exponent);
        boost_pair(&b[k * n + i], &b[k * n + j], exponent);
    }
}

/* The exponent of the best boost in the plane of i and j, or 0 for none. `along` and `across` are
 * the sums of b's squared terms in e_i + e_j and in e_i - e_j, and total is that of all its
 * non-null terms. The larger of the two is shrunk until it is as small as the other one, or as the
 * rest of b. A boost scales these sums by 2^(4 exponent), hence the division by 4. */
static int best_exponent(const spin_space *space, const spin_wide *b, size_t i, size_t j,
                         spin_wide total) {
    const size_t n = space->n;
    spin_wide along = 0, across = 0;
    for (size_t k = 0; k < n; k++)
        if (k != i && k != j && space->square[k]) {
            const spin_wide x = b[i * n + k], y = b[j * n + k];
            along += (x + y) * (x + y) / 2;
            across += (x - y) * (x - y) / 2;
        }
    const spin_wide large = fmaxl(along, across), rest = fmaxl(1, total - along - across);
    const spin_wide excess = large / fmaxl(rest, sqrtl(along * across));
    const int exponent = excess > 1 ? (int)fminl(logbl(excess) / 4, MAX_EXPONENT) : 0;
    return exponent < LEAST_EXPONENT ? 0 : along > across ? -exponent : exponent;
}

static spin_wide sum_non_null_squares(const spin_space *space, const spin_wide *b) {
    spin_wide sum = 0;
    for (size_t j = 0; j < space->n; j++)
        for (size_t i = 0; i < j; i++)
            if (space->square[i] && space->square[j])
                sum += b[i * space->n + j] * b[i * space->n + j];
    return sum;
}

spin_balancing spin_balance_by_boosts(const spin_space *space, spin_wide *b) {
    spin_balancing found = {0};
    spin_wide total = sum_non_null_squares(space, b);
    for (size_t j = 0; j < space->n; j++)
        for (size_t i = 0; i < j && found.count < SPIN_MAX_BALANCING_BOOSTS; i++) {
            const bool opposite = space->square[i] * space->square[j] < 0;
            const int exponent = opposite ? best_exponent(space, b, i, j, total) : 0;
            if (!exponent)
                continue;
            found.items[found.count++] = (struct spin_balancing_boost){i, j, exponent};
            boost_bivector(space->n, b, i, j, exponent);
            total = sum_non_null_squares(space, b);
        }
    return found;
}

/* A long translation makes the terms in e_i + e_j, or in e_i - e_j, the largest of a rotor, so the
 * pivot has one of the two axes. This exchanges it for its largest neighbour that has both or
 * neither. A boost in their plane commutes with that pivot, and so acts on T as on a bivector. */
static void pivot_off_plane(spin_cayley_form *x, size_t i, size_t j) {
    const size_t n = x->space->n;
    size_t own = i, other = i;
    for (size_t k = 0; k < 2 * n; k++) {
        const size_t row = k < n ? i : j, column = k % n;
        if (column != i && column != j && x->space->square[column] &&
            fabsl(x->t[row * n + column]) > fabsl(x->t[own * n + other])) {
            own = row;
            other = column;
        }
    }
    if (own != other)
        spin_cayley_exchange(x, own < other ? own : other, own < other ? other : own);
}

spin_balancing spin_balancing_for_log(spin_cayley_form *rotor) {
    const spin_space *space = rotor->space;
    const size_t n = space->n;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < j; i++)
            if (space->square[i] * space->square[j] < 0 &&
                (rotor->pivot >> i ^ rotor->pivot >> j) & 1 &&
                fabsl(fabsl(rotor->t[i * n + j]) - 1) < paired)
                pivot_off_plane(rotor, i, j);
    /* The logarithm of a rotor near -1 is about pi T over that sine. */
    const spin_wide sine_squared = 1 - rotor->scale * rotor->scale;
    if (!rotor->pivot && rotor->scale < 0 && sine_squared > least_sine_squared)
        for (size_t k = 0; k < n * n; k++)
            rotor->t[k] /= sqrtl(sine_squared);
    return spin_balance_by_boosts(space, rotor->t);
}

/* Writes the block of H in the axes of one sign: the Householder reflection that takes that part of
 * the direction to its largest axis. */
static void reflect_to_axis(const spin_space *space, spin_wide *reflection,
                            const spin_wide *direction, int sign) {
    const size_t n = space->n;
    spin_wide normal[CLIFFORD_MAX_BLADE_AXES] = {0}, squares = 0;
    size_t axis = 0;
    for (size_t k = 0; k < n; k++) {
        normal[k] = space->square[k] == sign ? direction[k] : 0;
        squares += normal[k] * normal[k];
        axis = fabsl(normal[k]) > fabsl(normal[axis]) ? k : axis;
    }
    const spin_wide length = copysignl(sqrtl(squares), normal[axis]);
    normal[axis] += length;
    for (size_t i = 0; i < n && squares > 0; i++)
        for (size_t j = 0; j < n; j++)
            reflection[i * n + j] -= normal[i] * normal[j] / (length * normal[axis]);
}

/* If b is nearly a multiple of u ^ a for a null u, every row of b G b is nearly a multiple of u. */
bool spin_find_aligning_reflection(const spin_space *space, spin_wide *reflection,
                                   const spin_wide *b) {
    const size_t n = space->n;
    spin_wide largest = 0, trace = 0, direction[CLIFFORD_MAX_BLADE_AXES] = {0};
    size_t row = 0;
    for (size_t i = 0; i < n; i++) {
        spin_wide entry = 0;
        for (size_t k = 0; k < n && space->square[i]; k++)
            entry += b[i * n + k] * space->square[k] * b[k * n + i];
        trace += space->square[i] * entry;
        row = fabsl(entry) > largest ? i : row;
        largest = fmaxl(largest, fabsl(entry));
    }
    if (largest <= nearly_null * fmaxl(1, fabsl(trace)))
        return false;
    for (size_t j = 0; j < n; j++)
        for (size_t k = 0; k < n; k++)
            direction[j] += b[row * n + k] * space->square[k] * b[k * n + j];
    spin_add_identity(n, reflection, 1);
    reflect_to_axis(space, reflection, direction, 1);
    reflect_to_axis(space, reflection, direction, -1);
    return true;
}

spin_wide spin_balancing_stretch(const spin_balancing *balancing) {
    int total = 0;
    for (size_t k = 0; k < balancing->count; k++)
        total += abs(balancing->items[k].exponent);
    return ldexpl(1, 2 * total);
}

/* Replaces x by B x ~B, where B is the boost's rotor, or its inverse if direction is -1. It
 * multiplies from the left and reverses, twice, since ~(B ~(B x)) = B x ~B. */
static void boost_form(spin_cayley_form *form, struct spin_balancing_boost d, int direction) {
    const spin_wide root = ldexpl(1, direction * d.exponent);
    for (int side = 0; side < 2; side++) {
        spin_cayley_multiply_plane(form, d.i, d.j, (root + 1 / root) / 2,
                                   -form->space->square[d.i] * (root - 1 / root) / 2);
        spin_cayley_reverse(form);
    }
}

void spin_balancing_apply_to_form(const spin_balancing *balancing, spin_cayley_form *form) {
    for (size_t k = 0; k < balancing->count; k++)
        boost_form(form, balancing->items[k], 1);
}

void spin_balancing_undo_form(const spin_balancing *balancing, spin_cayley_form *form) {
    for (size_t k = balancing->count; k-- > 0;)
        boost_form(form, balancing->items[k], -1);
}

void spin_balancing_undo_bivector(const spin_balancing *balancing, size_t n, spin_wide *b) {
    for (size_t k = balancing->count; k-- > 0;) {
        const struct spin_balancing_boost d = balancing->items[k];
        boost_bivector(n, b, d.i, d.j, -d.exponent);
    }
}

void spin_balancing_undo_matrix(const spin_balancing *balancing, size_t n, spin_wide *matrix) {
    for (size_t k = balancing->count; k-- > 0;) {
        const struct spin_balancing_boost d = balancing->items[k];
        for (size_t m = 0; m < n; m++)
            boost_pair(&matrix[d.i * n + m], &matrix[d.j * n + m], -d.exponent);
        for (size_t m = 0; m < n; m++)
            boost_pair(&matrix[m * n + d.i], &matrix[m * n + d.j], d.exponent);
    }
}
