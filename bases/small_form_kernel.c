/* Applies a small linear map to many items, such as the map from rotors to spin matrices.
 *
 * The lanes run along one result, so nothing is transposed: each input is copied to all lanes and
 * multiplied by its image. */
#include "bases/small_form.h"
#include "clifford/simd/lanes.h"

/* The items or vectors in one round of a loop, which share the cost of the loop itself. */
enum { ROUND = 4 };

/* Sums the images of one item. Starting from +0 keeps -0 out of the results. */
KERNEL_INLINE lanes map_item(const lanes *images, const double *item, size_t inputs) {
    lanes sum = lanes_all(0);
    UNROLL
    for (size_t k = 0; k < inputs; k++)
        sum = lanes_fma(images[k], lanes_all(item[k]), sum);
    return sum;
}

/* Writes LANES doubles of each item's result, from the output numbered start on. A store that
 * reaches past the end of an item spoils the following items. That is harmless, because map_all
 * goes from the last outputs to the first, and items are written in order, so the spoilt places are
 * written later. */
KERNEL_INLINE void map_vector(const bases_linear_map *map, size_t inputs, size_t outputs,
                              size_t start, size_t count, const double *in, double *out,
                              size_t ahead) {
    lanes images[BASES_SMALL_LENGTH];
    UNROLL
    for (size_t k = 0; k < inputs; k++)
        images[k] = lanes_load(map->images + k * bases_padded(outputs) + start);
    for (; count >= ROUND && (count - ROUND + 1) * outputs >= start + LANES; count -= ROUND) {
        UNROLL
        for (size_t k = 0; k < ROUND && ahead; k++)
            __builtin_prefetch(out + ahead + k * outputs + start, 0, 2);
        UNROLL
        for (size_t k = 0; k < ROUND; k++, in += inputs, out += outputs)
            lanes_store(out + start, map_item(images, in, inputs));
    }
    for (; count > 0; count--, in += inputs, out += outputs) {
        const lanes result = map_item(images, in, inputs);
        if (start + LANES <= outputs)
            lanes_store(out + start, result);
        else
            for (size_t lane = 0; start + lane < outputs; lane++)
                out[start + lane] = result[lane];
    }
}

KERNEL_INLINE void map_all(const bases_linear_map *map, size_t inputs, size_t outputs, size_t count,
                           const double *in, double *out, size_t ahead) {
    for (size_t vector = (outputs + LANES - 1) / LANES; vector-- > 0;)
        map_vector(map, inputs, outputs, vector * LANES, count, in, out, ahead);
}

/* A map of four inputs to eight outputs, as for SU(2), has so few images that all stay in
 * registers. One pass then writes each result whole, and reads each input once. */
static void map_four_to_eight(const bases_linear_map *map, size_t count, const double *restrict in,
                              double *restrict out, size_t ahead) {
    enum { INPUTS = 4, OUTPUTS = 8, VECTORS = OUTPUTS / LANES };
    lanes images[VECTORS][INPUTS];
    UNROLL
    for (size_t k = 0; k < (size_t)VECTORS * INPUTS; k++)
        images[k / INPUTS][k % INPUTS] =
            lanes_load(map->images + k % INPUTS * bases_padded(OUTPUTS) + k / INPUTS * LANES);
    for (; count > 0; count--, in += INPUTS, out += OUTPUTS) {
        __builtin_prefetch(out + ahead, 0, 2);
        UNROLL
        for (size_t v = 0; v < VECTORS; v++)
            lanes_store(out + v * LANES, map_item(images[v], in, INPUTS));
    }
}

/* Picks a copy of the loop in which the usual sizes are constants, so that it is unrolled. Eight
 * doubles are a complex 2 x 2 matrix, or a rotor of four axes. */
void CLIFFORD_KERNEL(bases_map_items)(const bases_linear_map *map, size_t count, const double *in,
                                      double *out, size_t ahead) {
    const size_t inputs = map->inputs, outputs = map->outputs;
    if (inputs == 4 && outputs == 8)
        map_four_to_eight(map, count, in, out, ahead);
    else if (inputs == 8 && outputs == 8)
        map_all(map, 8, 8, count, in, out, ahead);
    else if (inputs == 4)
        map_all(map, 4, outputs, count, in, out, ahead);
    else if (inputs == 8)
        map_all(map, 8, outputs, count, in, out, ahead);
    else if (inputs == 16)
        map_all(map, 16, outputs, count, in, out, ahead);
    else
        map_all(map, inputs, outputs, count, in, out, ahead);
}

bool CLIFFORD_KERNEL(bases_any_above)(size_t count, const double *values, double limit) {
    lanes largest[ROUND] = {{0}};
    size_t done = 0;
    for (; done + (size_t)ROUND * LANES <= count; done += (size_t)ROUND * LANES) {
        UNROLL
        for (size_t k = 0; k < ROUND; k++)
            largest[k] = lanes_max_abs(lanes_load(values + done + k * LANES), largest[k]);
    }
    unsigned above = 0;
    UNROLL
    for (size_t k = 0; k < ROUND; k++)
        above |= lanes_greater_bits(largest[k], lanes_all(limit));
    for (; done < count; done++)
        above |= fabs(values[done]) > limit;
    return above;
}
