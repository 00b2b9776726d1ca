/* Shirokov's determinant formula: M = sum det X[a,b] e_a e_b^-1 is a multiple of the rotor.
 * It checks nothing, and M is zero at a half-turn. */
#ifndef SPINLIFT_BENCH_SHIROKOV_H
#define SPINLIFT_BENCH_SHIROKOV_H

#include <stdbool.h>
#include <stddef.h>

typedef enum shirokov_norm {
    SHIROKOV_PUBLISHED,  /* divide by the root of M ~M */
    SHIROKOV_SCALAR_PART /* divide by the root of 2^n <M>, which is the same number and cheaper */
} shirokov_norm;

enum { SHIROKOV_NEAR = 4, SHIROKOV_BLOCK = 1 << (SHIROKOV_NEAR - 1) };

typedef struct shirokov {
    unsigned n, negative; /* the axes, and a mask of those that square to -1 */
    shirokov_norm norm;
    double *work;       /* (n + 1) 2^n doubles */
    unsigned *by_grade; /* the blades in order of grade */
    size_t grade_start[32];
    /* the signs within a block, by axis and the block's parity */
    double left[SHIROKOV_NEAR][2][SHIROKOV_BLOCK], right[SHIROKOV_NEAR][2][SHIROKOV_BLOCK];
} shirokov;

shirokov shirokov_new(const char *metric);
void shirokov_free(shirokov *s);

typedef void shirokov_form(const shirokov *s, size_t count, const double *matrices, double *rotors);

/* As published, with each minor built from smaller ones. */
shirokov_form shirokov_by_minors;

/* M <- M + (X e_k) M e_k^-1 for k = n ... 1, in loops that serve any signature. */
shirokov_form shirokov_nested;

/* The same, unrolled for one metric with its signs compiled in; NULL if there is no such copy. */
shirokov_form *shirokov_unrolled(const shirokov *s);

#endif
