/* The product of two Jordan-Wigner axes is a Pauli string, which takes amplitude k ^ x to k with a
 * sign and perhaps a factor of i. This reads and writes each cache line of the state once. */
#include "one_pass.h"

#include <stdbool.h>

/* Four amplitudes, as real and imaginary parts. */
typedef double line __attribute__((vector_size(64)));

/* One pass, in which double k of a line comes from double k ^ flip of its partner. */
#define PASS(flip)                                                                                 \
    case flip:                                                                                     \
        for (size_t k = 0; k < count; k = ((k | pivot) + 1) & ~pivot) {                            \
            const line a = lines[k], b = lines[k ^ x];                                             \
            lines[k] = cosine * a + sines[__builtin_parityll(k & z)] * FLIPPED(b, flip);           \
            lines[k ^ x] = cosine * b + sines[__builtin_parityll((k ^ x) & z)] * FLIPPED(a, flip); \
        }                                                                                          \
        break;
#define FLIPPED(v, f)                                                                              \
    ((line){(v)[f], (v)[(f) ^ 1], (v)[(f) ^ 2], (v)[(f) ^ 3], (v)[(f) ^ 4], (v)[(f) ^ 5],          \
            (v)[(f) ^ 6], (v)[(f) ^ 7]})

void one_pass(double *state, unsigned modes, const spin_factor *factor) {
    /* The string is i^power (-1)^(the number of bits in k & signs) times the exchange. */
    size_t exchange = 0, signs = 0;
    unsigned power = 2;
    for (unsigned end = 0; end < 2; end++) {
        const unsigned axis = factor->plane[end] - 1U;
        const size_t own = (size_t)1 << (modes - 1 - axis / 2);
        const size_t string = ((size_t)1 << modes) - (axis % 2 ? own : 2 * own);
        power += 3 * (axis % 2) + 2 * (unsigned)__builtin_parityll(exchange & string);
        exchange ^= own;
        signs ^= string;
    }
    line sines[2];
    for (unsigned k = 0; k < 8; k++) {
        const bool negative = __builtin_parityll(k / 2 & signs) != ((power + !(k % 2)) % 4 >= 2);
        sines[0][k] = negative ? -factor->sine : factor->sine;
        sines[1][k] = -sines[0][k];
    }
    line *lines = (line *)state;
    const double cosine = factor->cosine;
    const size_t count = (size_t)1 << (modes - 2), x = exchange / 4, z = signs / 4;
    const size_t pivot = x ? (size_t)1 << (63 - __builtin_clzll(x)) : 0;
    switch (exchange % 4 * 2 + power % 2) {
        PASS(0) PASS(1) PASS(2) PASS(3) PASS(4) PASS(5) PASS(6) PASS(7)
    }
}
