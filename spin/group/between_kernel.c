/* The rotor that takes the direction of a to that of b, in their plane.
 *
 * Scale both so that their squares are s = 1 or -1, and let c = s a.b, which is the cosine of their
 * angle or the cosh of their rapidity. The rotor is a multiple of
 *
 *     1 + b / a = 1 + c + s b ^ a.
 *
 * Both parts cancel as b nears -a. So for c < 0 they are found from the sum d = a + b, which is
 * then short and exact, and from the middle m = (a - b) / 2: 1 + c = s d.d / 2, and b ^ a = d ^ m.
 * If d vanishes, any vector that is orthogonal to m takes its place, and gives a half-turn. */
#include "spin/group/kernels.h"
#include "spin/group/scale.h"
#include "spin/rotors/closed_form/stages.h"

/* The directions are opposite if d is at most this share of m, which their rounding explains. */
static const double opposite_share = 8 * DBL_EPSILON;

typedef struct space {
    unsigned n;
    double squares[SPIN_BATCH_AXES];
} space;

/* The rotor scalar + left ^ right. The masks have a bit for each lane. */
typedef struct plane_rotor {
    lanes scalar, left[SPIN_BATCH_AXES], right[SPIN_BATCH_AXES];
    unsigned has_lengths, exists;
} plane_rotor;

KERNEL_INLINE void read_space(space *out, const clifford_algebra *algebra) {
    out->n = algebra->n;
    for (unsigned i = 0; i < out->n; i++)
        out->squares[i] = clifford_axis_square(algebra, i);
}

/* An inner product, and the sum of the magnitudes of its terms, which sets its rounding. */
typedef struct inner {
    lanes value, size;
} inner;

KERNEL_INLINE inner dot(const space *axes, const lanes *a, const lanes *b) {
    inner sum = {lanes_all(0), lanes_all(0)};
    for (unsigned i = 0; i < axes->n; i++) {
        const lanes weighted = axes->squares[i] * a[i];
        sum.value = lanes_fma(weighted, b[i], sum.value);
        sum.size += lanes_abs(weighted * b[i]);
    }
    return sum;
}

KERNEL_INLINE unsigned is_above_rounding(const space *axes, lanes value, lanes size) {
    return lanes_greater_bits(value, axes->n * DBL_EPSILON * size);
}

/* Scales x so that its square is *sign, and returns the lanes in which it has a length. */
KERNEL_INLINE unsigned make_unit(const space *axes, lanes *x, lanes *sign) {
    lanes largest = lanes_all(0);
    for (unsigned i = 0; i < axes->n; i++)
        largest = lanes_max_abs(axes->squares[i] * x[i], largest);
    const lanes into_range = scale_towards_one(largest);
    for (unsigned i = 0; i < axes->n; i++)
        x[i] *= into_range;
    const inner square = dot(axes, x, x);
    const lanes scale = 1 / lanes_sqrt(lanes_abs(square.value));
    for (unsigned i = 0; i < axes->n; i++)
        x[i] *= scale;
    *sign = lanes_times_sign(lanes_all(1), square.value);
    return is_above_rounding(axes, lanes_abs(square.value), square.size);
}

/* In the chosen lanes, makes d a vector that is orthogonal to m and has a square of its sign. Of
 * the axes with that sign, it takes the one on which m is least, and removes from it what m has on
 * all of them. With only one such axis, d becomes zero. */
KERNEL_INLINE void choose_plane(const space *axes, lanes *d, const lanes *m, lanes sign,
                                unsigned chosen) {
    lanes part[SPIN_BATCH_AXES], least = lanes_all(INFINITY), place = lanes_all(-1);
    lanes squares = lanes_all(0), share = lanes_all(0);
    for (unsigned i = 0; i < axes->n; i++) {
        const unsigned alike = lanes_greater_bits(axes->squares[i] * sign, lanes_all(0));
        const unsigned is_least = alike & lanes_greater_bits(least, lanes_abs(m[i]));
        part[i] = lanes_select(alike, m[i], lanes_all(0));
        squares = lanes_fma(part[i], part[i], squares);
        least = lanes_select(is_least, lanes_abs(m[i]), least);
        share = lanes_select(is_least, m[i], share);
        place = lanes_select(is_least, lanes_all(i), place);
    }
    for (unsigned i = 0; i < axes->n; i++) {
        const lanes axis =
            lanes_if_greater(lanes_abs(place - (double)i), lanes_all(0), lanes_all(0), squares);
        d[i] = lanes_select(chosen, axis - share * part[i], d[i]);
    }
}

/* Replaces the rotor in the chosen lanes by the one for c < 0, and returns its norm. On entry,
 * out->left is d and out->right is a. */
KERNEL_INLINE lanes turn_back(const space *axes, plane_rotor *out, lanes sign, unsigned chosen) {
    lanes d[SPIN_BATCH_AXES], m[SPIN_BATCH_AXES];
    for (unsigned i = 0; i < axes->n; i++)
        m[i] = out->right[i] - 0.5 * out->left[i];
    /* The rounding of the two lengths leaves a little of m in d. */
    const inner middle = dot(axes, m, m);
    const lanes along = dot(axes, out->left, m).value / middle.value;
    for (unsigned i = 0; i < axes->n; i++)
        d[i] = lanes_fnma(along, m[i], out->left[i]);
    inner sum = dot(axes, d, d);
    const unsigned opposite =
        chosen & lanes_greater_bits(opposite_share * opposite_share * middle.size, sum.size);
    if (opposite) {
        choose_plane(axes, d, m, sign, opposite);
        sum = dot(axes, d, d);
    }
    const lanes scalar = lanes_select(opposite, lanes_all(0), 0.5 * sign * sum.value);
    out->scalar = lanes_select(chosen, scalar, out->scalar);
    for (unsigned i = 0; i < axes->n; i++) {
        out->left[i] = lanes_select(chosen, d[i], out->left[i]);
        out->right[i] = lanes_select(chosen, m[i], out->right[i]);
    }
    out->exists &= ~chosen | is_above_rounding(axes, sign * sum.value, sum.size);
    return lanes_fma(scalar, scalar, sum.value * middle.value);
}

/* On entry, out->right is a and out->left is b. */
KERNEL_INLINE void find_rotor(const space *axes, plane_rotor *out) {
    lanes *a = out->right, *d = out->left, sign, sign_of_b;
    out->has_lengths = make_unit(axes, a, &sign) & make_unit(axes, d, &sign_of_b);
    out->exists = out->has_lengths & lanes_greater_bits(sign * sign_of_b, lanes_all(0));
    const inner product = dot(axes, a, d);
    const lanes c = sign * product.value;
    const unsigned backward = lanes_greater_bits(lanes_all(0), c);
    for (unsigned i = 0; i < axes->n; i++)
        d[i] += lanes_select(backward, a[i], -a[i]);
    /* For fast particles that move alike, a.b cancels, while the square of b - a does not. */
    const inner gap = dot(axes, d, d);
    out->scalar = lanes_if_greater(product.size, gap.size, 2 - 0.5 * sign * gap.value, 1 + c);
    lanes norm = 2 * out->scalar;
    if (backward)
        norm = lanes_select(backward, turn_back(axes, out, sign, backward), norm);
    const lanes scale = 1 / lanes_sqrt(norm);
    out->scalar *= scale;
    for (unsigned i = 0; i < axes->n; i++)
        d[i] *= sign * scale;
}

/* The coefficient of the plane i < j. Adding zero changes -0 to 0. */
KERNEL_INLINE lanes plane_term(const plane_rotor *rotor, unsigned i, unsigned j) {
    return rotor->left[i] * rotor->right[j] - rotor->left[j] * rotor->right[i] + 0.0;
}

KERNEL_INLINE size_t plane_place(unsigned i, unsigned j) {
    return ((size_t)1 << i | (size_t)1 << j) >> 1;
}

uint64_t CLIFFORD_KERNEL(spin_between_block)(const clifford_block *block) {
    space axes;
    read_space(&axes, block->setting->algebra);
    const size_t length = rotor_length(block);
    lanes a[BLOCK_VECTORS * SPIN_SMALL_AXES], b[BLOCK_VECTORS * SPIN_SMALL_AXES];
    lanes rotors[BLOCK_ROTORS];
    load_stage(a, block->in[0], axes.n, block->count);
    load_stage(b, block->in[1], axes.n, block->count);
    memset(rotors, 0, vectors_in(block) * length * sizeof *rotors);
    uint64_t sound = 0;
    for (size_t v = 0; v < vectors_in(block); v++) {
        plane_rotor rotor;
        for (unsigned i = 0; i < axes.n; i++) {
            rotor.right[i] = a[v * axes.n + i];
            rotor.left[i] = b[v * axes.n + i];
        }
        find_rotor(&axes, &rotor);
        lanes *out = rotors + v * length, sum = out[0] = rotor.scalar;
        for (unsigned j = 1; j < axes.n; j++)
            for (unsigned i = 0; i < j; i++)
                sum += out[plane_place(i, j)] = plane_term(&rotor, i, j);
        sound |= (uint64_t)(rotor.exists & lanes_finite_bits(&sum, 1)) << v * LANES;
    }
    store_stage(block->out[0], rotors, length, block->count);
    return ~sound;
}

clifford_status CLIFFORD_KERNEL(spin_between_item)(const clifford_block *item) {
    space axes;
    read_space(&axes, item->setting->algebra);
    if (!clifford_all_finite(axes.n, item->in[0]) || !clifford_all_finite(axes.n, item->in[1]))
        return CLIFFORD_NOT_FINITE;
    plane_rotor rotor;
    for (unsigned i = 0; i < axes.n; i++) {
        rotor.right[i] = lanes_all(item->in[0][i]);
        rotor.left[i] = lanes_all(item->in[1][i]);
    }
    find_rotor(&axes, &rotor);
    if (!(rotor.exists & 1))
        return rotor.has_lengths & 1 ? CLIFFORD_UNLIKE_VECTORS : CLIFFORD_ZERO_DIVISOR;
    const size_t length = spin_rotor_length(item->setting->algebra);
    double *out = memset(item->out[0], 0, length * sizeof *out);
    out[0] = rotor.scalar[0];
    for (unsigned j = 1; j < axes.n; j++)
        for (unsigned i = 0; i < j; i++)
            out[plane_place(i, j)] = plane_term(&rotor, i, j)[0];
    return clifford_all_finite(length, out) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}
