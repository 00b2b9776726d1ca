/* Applies each rotor R of a block to its own vector v, in up to five axes. The image is
 * R v ~R / (~R R). */
#define CONSTANT_SIZES 1
#include "clifford/simd/lanes_io.h"
#include "clifford/unit_norm.h"
#include "spin/rotors/closed_form/stages.h"

/* A rotor's norm may be off from 1 by this factor either way, which cannot make the products
 * underflow for a vector of any ordinary length. The general method takes any scale. */
static const double widest_scale = 0x1p20;

/* Finds the norm to divide by, and returns the lanes that hold a rotor at an ordinary scale. */
KERNEL_INLINE unsigned check_rotor(metric m, lanes *norm, const lanes *rotor, double limit) {
    lanes square[SPIN_SMALL_BLADES];
    reverse_times_self(m, square, rotor);
    *norm = square[0];
    const unsigned scaled = lanes_greater_bits(*norm, lanes_all(1 / widest_scale)) &
                            lanes_greater_bits(lanes_all(widest_scale), *norm);
    if (m.n == 3 && !m.squares)
        return scaled;
    const lanes size = non_null_squares(m, rotor, EVEN), all = all_squares(m, rotor, EVEN);
    const lanes rounding = clifford_norm_rounding(m.n) * size;
    /* As in a cover, the norm of a large boost is taken as 1 if rounding explains the difference.
     */
    const unsigned mild = lanes_greater_bits(SPIN_MILD_SIZE * *norm, size);
    const unsigned trusted = ~mild & lanes_greater_bits(rounding, lanes_abs(*norm - 1)) &
                             lanes_greater_bits(lanes_all(LARGEST_UNIT_SIZE), size);
    *norm = lanes_select(trusted, lanes_all(1), *norm);
    /* For a versor, ~R R has no four-vector part. */
    const lanes allowed =
        lanes_select(mild, SPIN_SURE_SHARE * SPIN_DEFAULT_TOLERANCE * *norm, rounding);
    const lanes bound = allowed * allowed;
    return scaled & (mild | trusted) & lanes_greater_bits(limit * size, all) &
           lanes_greater_bits(bound, non_null_squares(m, square, FOUR_VECTOR)) &
           lanes_greater_bits(bound * all, size * all_squares(m, square, FOUR_VECTOR));
}

/* Writes R v ~R times the scale. */
KERNEL_INLINE void sandwich(metric m, lanes *image, const lanes *rotor, const lanes *vector,
                            lanes scale) {
    /* R v is odd. Its blade at index k is the even one with the first axis added or taken out. */
    lanes half[SPIN_SMALL_BLADES];
    EACH_OF(k, m, EVEN) {
        half[k] = lanes_all(0);
        EACH_BELOW(axis, m.n) {
            const unsigned left = blade_at(k) ^ 1 ^ 1U << axis;
            half[k] = add_term(m, half[k], false, left, rotor[left >> 1], 1U << axis, vector[axis]);
        }
    }
    EACH_BELOW(axis, m.n) {
        lanes sum = lanes_all(0);
        EACH_OF(k, m, EVEN) {
            const unsigned left = blade_at(k) ^ 1U << axis;
            sum = add_term(m, sum, has_grade(k, BIVECTOR), left, half[left >> 1], blade_at(k),
                           rotor[k]);
        }
        image[axis] = sum * scale;
    }
}

/* Adds to sum one coefficient of the inner product of the rotor's bivector part with a vector. */
KERNEL_INLINE lanes add_inner(metric m, lanes sum, unsigned axis, const lanes *rotor,
                              const lanes *vector) {
    EACH_BELOW(other, m.n)
        if (other != axis) {
            const unsigned plane = 1U << axis | 1U << other;
            sum = add_term(m, sum, false, plane, rotor[plane >> 1], 1U << other, vector[other]);
        }
    return sum;
}

/* Below four axes R is c + P, with P in one plane. With u = P.v, the image is then
 * v + 2 (c u + P.u) / (~R R), which takes a third fewer products. */
KERNEL_INLINE void rotate_in_plane(metric m, lanes *image, const lanes *rotor, const lanes *vector,
                                   lanes norm) {
    lanes inner[SPIN_SMALL_AXES];
    EACH_BELOW(axis, m.n)
        inner[axis] = add_inner(m, lanes_all(0), axis, rotor, vector);
    EACH_BELOW(axis, m.n)
        image[axis] = lanes_fma(2 / norm, add_inner(m, rotor[0] * inner[axis], axis, rotor, inner),
                                vector[axis]);
}

/* Replaces the vector by its image. */
KERNEL_INLINE unsigned apply_vector(metric m, lanes *vector, const lanes *rotor, double limit) {
    lanes norm, image[SPIN_SMALL_AXES];
    const unsigned sound = check_rotor(m, &norm, rotor, limit);
    if (m.n < 4)
        rotate_in_plane(m, image, rotor, vector, norm);
    else
        sandwich(m, image, rotor, vector, 1 / norm);
    EACH_BELOW(axis, m.n)
        vector[axis] = image[axis];
    return sound & lanes_finite_bits(image, m.n);
}

KERNEL_INLINE uint32_t apply_all(metric m, const clifford_block *block, lanes *vectors,
                                 const lanes *rotors) {
    const double limit = most_squares(spin_metric_of(block));
    uint32_t sound = 0;
    for (size_t v = 0, count = vectors_in(block); v < count; v++)
        sound |= apply_vector(m, vectors + v * m.n, rotors + v * even_length(m), limit)
                 << v * LANES;
    return sound;
}

/* Takes a full block in the metric +++ straight from memory to registers and back. The work is so
 * short that going through the arrays of stages.h would double its time. */
static uint32_t apply_quaternions(const double *rotors, const double *vectors, double *out) {
    uint32_t sound = 0;
    UNROLL
    for (size_t item = 0; item < SPIN_BLOCK_ITEMS; item += LANES) {
        lanes rotor[4], vector[3];
        load_items(rotor, rotors + 4 * item, 4, LANES);
        load_items(vector, vectors + 3 * item, 3, LANES);
        sound |= apply_vector((metric){3, 0, 0, NULL}, vector, rotor, INFINITY) << item;
        store_items(out + 3 * item, 3, vector, 3, LANES);
    }
    return sound;
}

uint64_t CLIFFORD_KERNEL(spin_apply_block)(const clifford_block *block) {
    if (block->count == SPIN_BLOCK_ITEMS && is_metric(spin_metric_of(block), 3, 0, 0))
        return ~apply_quaternions(block->in[0], block->in[1], block->out[0]);
    lanes rotors[BLOCK_ROTORS], vectors[BLOCK_VECTORS * SPIN_SMALL_AXES];
    load_stage(rotors, block->in[0], rotor_length(block), block->count);
    load_stage(vectors, block->in[1], spin_metric_of(block)->n, block->count);
    const uint32_t sound = WITH_METRIC(spin_metric_of(block), apply_all, block, vectors, rotors);
    store_stage(block->out[0], vectors, spin_metric_of(block)->n, block->count);
    return ~sound;
}
