/* The action of a list of factors on long vectors, in a basis of words: on spinors from the left,
 * and on the rows of a spin matrix from the right.
 *
 * Number the doubles of a vector, over any field, from 0. A word then only exchanges them in pairs
 * and changes signs. So a factor, cosine + sine W for a word W, is the step
 *
 *     v[k] <- cosine v[k] + sine (-1)^(the number of bits in k & z) v[k ^ x].
 *
 * One such step is too little arithmetic for a trip through memory. But the masks x of many steps
 * span a small subspace under exclusive or, and those steps never mix two of its cosets. So a pass
 * copies each coset in turn into a block that fits the first-level cache, applies all those steps
 * to it, and copies it back. */
#ifndef SPINLIFT_BASES_ACTION_H
#define SPINLIFT_BASES_ACTION_H

#include "bases/basis.h"

/* A block has at most 2^12 doubles, or 32 KiB, which is the first-level cache of most processors.
 * Each further bit would let a pass take more steps, but make every step slower. */
#define BASES_BLOCK_BITS 12U

/* A block is made of runs of 2^5 doubles that lie together in memory. Shorter runs are slow to
 * fetch, and longer ones leave fewer of the block's bits for the steps. */
#define BASES_RUN_BITS 5U

/* The most steps in a pass, and in the queue that they are chosen from. A random matrix of SO(52),
 * the largest for spinors in the full form, has 1,326 factors, so the search for steps that fit a
 * pass sees most of them. Longer lists are taken in parts. */
#define BASES_PASS_STEPS 1024U

typedef struct bases_step {
    double cosine, sine;
    uint32_t x, z;
} bases_step;

typedef struct bases_pass {
    /* A basis of the subspace. Index k of a block stands for the block's start, with directions[b]
     * added by exclusive or for each bit b of k. The first directions are 1, 2, 4, ... of a run. */
    unsigned bits;
    uint32_t directions[BASES_BLOCK_BITS];
    /* The highest bit of each direction, which no later direction has. The starts of the blocks are
     * the indices without any of these bits. */
    uint32_t pivots;
    size_t count;
    bases_step steps[BASES_PASS_STEPS]; /* with x and z as masks over a block's indices */
    uint32_t start_z[BASES_PASS_STEPS]; /* each step's own z, for the sign of a block's start */
} bases_pass;

/* Applies a pass to the blocks with numbers from first up to, but not including, end. The vectors
 * have total doubles in all. Returns whether all results are finite. */
typedef bool bases_pass_kernel(const bases_pass *pass, double *vectors, size_t total, size_t first,
                               size_t end);
CLIFFORD_DECLARE_KERNEL(bases_pass_kernel, bases_run_pass);

/* Replaces each of count vectors by R v if from_left is set, and otherwise by v R, where R is the
 * product of the factors. The projector must be made of words, and the form must be able to hold R.
 * Nothing is allocated, and the one failure is CLIFFORD_OVERFLOW. */
clifford_status bases_act(const bases_projector *projector, const spin_factors *factors,
                          bool from_left, size_t count, double *vectors);

/* In a boost, cosine - |sine| cancels, and it is an entry of the matrix diag(E, 1/E). This tells
 * whether that would cost more than two bits. If so, a vector is split into the part that grows and
 * the part that shrinks, and these are scaled by E = cosine + |sine| and by 1/E. */
static inline bool bases_is_large_boost(double cosine, double sine) {
    return cosine > 1 && (sine > 1 || sine < -1);
}

#endif
