#include "spin/cayley/balance.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_EXPONENT = 2, MAX_EXPONENT = 24 };

static void dilate_pair(spin_wide *x, spin_wide *y, int exponent) {
    const spin_wide sum = ldexpl(*x + *y, 2 * exponent - 1);
    const spin_wide difference = ldexpl(*x - *y, -2 * exponent - 1);
    *x = sum + difference;
    *y = sum - difference;
}

static void dilate_skew(size_t n, spin_wide *skew, size_t i, size_t j, int exponent) {
    for (size_t k = 0; k < n; k++) {
        if (k == i || k == j)
            continue;
        dilate_pair(&skew[i * n + k], &skew[j * n + k], exponent);
        dilate_pair(&skew[k * n + i], &skew[k * n + j], exponent);
    }
}

/* The larger of the two null directions shrinks until it meets the other, or the rest. */
static int best_exponent(const spin_space *space, const spin_wide *skew, size_t i, size_t j,
                         spin_wide total) {
    const size_t n = space->n;
    spin_wide along = 0, across = 0;
    for (size_t k = 0; k < n; k++)
        if (k != i && k != j && space->square[k]) {
            const spin_wide x = skew[i * n + k], y = skew[j * n + k];
            along += (x + y) * (x + y) / 2;
            across += (x - y) * (x - y) / 2;
        }
    const spin_wide large = fmaxl(along, across), rest = fmaxl(1, total - along - across);
    const spin_wide excess = large / fmaxl(rest, sqrtl(along * across));
    const int exponent = excess > 1 ? (int)fminl(logbl(excess) / 4, MAX_EXPONENT) : 0;
    return exponent < LEAST_EXPONENT ? 0 : along > across ? -exponent : exponent;
}

static spin_wide sum_regular_squares(const spin_space *space, const spin_wide *skew) {
    spin_wide sum = 0;
    for (size_t j = 0; j < space->n; j++)
        for (size_t i = 0; i < j; i++)
            if (space->square[i] && space->square[j])
                sum += skew[i * space->n + j] * skew[i * space->n + j];
    return sum;
}

spin_dilations spin_dilate_skew(const spin_space *space, spin_wide *skew) {
    spin_dilations found = {0};
    spin_wide total = sum_regular_squares(space, skew);
    for (size_t j = 0; j < space->n; j++)
        for (size_t i = 0; i < j && found.count < SPIN_MAX_DILATIONS; i++) {
            const bool opposite = space->square[i] * space->square[j] < 0;
            const int exponent = opposite ? best_exponent(space, skew, i, j, total) : 0;
            if (!exponent)
                continue;
            found.items[found.count++] = (struct spin_dilation){i, j, exponent};
            dilate_skew(space->n, skew, i, j, exponent);
            total = sum_regular_squares(space, skew);
        }
    return found;
}

spin_wide spin_dilations_stretch(const spin_dilations *dilations) {
    int total = 0;
    for (size_t k = 0; k < dilations->count; k++)
        total += abs(dilations->items[k].exponent);
    return ldexpl(1, 2 * total);
}

static void dilate_form(spin_form *form, struct spin_dilation d, int direction) {
    const spin_wide root = ldexpl(1, direction * d.exponent);
    for (int side = 0; side < 2; side++) {
        spin_form_turn(form, d.i, d.j, (root + 1 / root) / 2,
                       -form->space->square[d.i] * (root - 1 / root) / 2);
        spin_form_reverse(form);
    }
}

void spin_dilate_form(const spin_dilations *dilations, spin_form *form) {
    for (size_t k = 0; k < dilations->count; k++)
        dilate_form(form, dilations->items[k], 1);
}

void spin_undilate_form(const spin_dilations *dilations, spin_form *form) {
    for (size_t k = dilations->count; k-- > 0;)
        dilate_form(form, dilations->items[k], -1);
}

void spin_undilate_skew(const spin_dilations *dilations, size_t n, spin_wide *skew) {
    for (size_t k = dilations->count; k-- > 0;) {
        const struct spin_dilation d = dilations->items[k];
        dilate_skew(n, skew, d.i, d.j, -d.exponent);
    }
}

void spin_undilate_matrix(const spin_dilations *dilations, size_t n, spin_wide *matrix) {
    for (size_t k = dilations->count; k-- > 0;) {
        const struct spin_dilation d = dilations->items[k];
        for (size_t m = 0; m < n; m++)
            dilate_pair(&matrix[d.i * n + m], &matrix[d.j * n + m], -d.exponent);
        for (size_t m = 0; m < n; m++)
            dilate_pair(&matrix[m * n + d.i], &matrix[m * n + d.j], d.exponent);
    }
}
