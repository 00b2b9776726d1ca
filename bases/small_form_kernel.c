/* Applies a small linear map to many items, such as the map from rotors to spin matrices.
 *
 * The lanes run along one result, so nothing is transposed: each input is copied to all lanes and
 * multiplied by its image. */
#include "bases/small_form.h"
#include "clifford/lanes.h"

/* Sums the images of one item. Starting from +0 keeps -0 out of the results. */
KERNEL_INLINE lanes map_item(const lanes *images, const double *item, size_t inputs) {
    lanes sum = lanes_all(0);
    UNROLL
    for (size_t k = 0; k < inputs; k++)
        sum = lanes_fma(images[k], lanes_all(item[k]), sum);
    return sum;
}

/* Writes the vector of each result that begins at the output start. Where that vector reaches past
 * its item, it spoils the following ones, which are written later. */
KERNEL_INLINE lanes map_vector(const bases_linear_map *map, size_t inputs, size_t start,
                               size_t count, const double *in, double *out) {
    const size_t outputs = map->outputs;
    const double *const end = out + count * outputs;
    lanes images[BASES_SMALL_LENGTH], largest[2] = {lanes_all(0), lanes_all(0)};
    UNROLL
    for (size_t k = 0; k < inputs; k++)
        images[k] = lanes_load(map->images + k * bases_padded(outputs) + start);
    size_t left = count * outputs - start;
    /* Two items at a time, so that the search for the largest does not wait for itself. */
    for (; left >= 2 * outputs + LANES; left -= 2 * outputs) {
        UNROLL
        for (size_t k = 0; k < 2; k++, in += inputs, out += outputs) {
            const lanes result = map_item(images, in, inputs);
            largest[k] = lanes_max_abs(result, largest[k]);
            lanes_store(out + start, result);
        }
    }
    for (; out < end; in += inputs, out += outputs) {
        const lanes result = map_item(images, in, inputs);
        largest[0] = lanes_max_abs(result, largest[0]);
        UNROLL
        for (size_t lane = 0; lane < LANES; lane++)
            if (start + lane < outputs)
                out[start + lane] = result[lane];
    }
    return lanes_max(largest[0], largest[1]);
}

KERNEL_INLINE double map_all(const bases_linear_map *map, size_t inputs, size_t count,
                             const double *in, double *out) {
    lanes largest = lanes_all(0);
    for (size_t vector = (map->outputs + LANES - 1) / LANES; vector-- > 0;)
        largest = lanes_max(map_vector(map, inputs, vector * LANES, count, in, out), largest);
    UNROLL
    for (unsigned flip = LANES / 2; flip > 0; flip /= 2)
        largest = lanes_max(largest, lanes_flip(largest, flip));
    return largest[0];
}

double CLIFFORD_KERNEL(bases_map_items)(const bases_linear_map *map, size_t count, const double *in,
                                        double *out) {
    switch (map->inputs) {
    case 2:
        return map_all(map, 2, count, in, out);
    case 4:
        return map_all(map, 4, count, in, out);
    case 8:
        return map_all(map, 8, count, in, out);
    case 16:
        return map_all(map, 16, count, in, out);
    default:
        return map_all(map, map->inputs, count, in, out);
    }
}
