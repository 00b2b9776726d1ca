/* Closed forms for the rotation vectors w and twists (v, w) of Euclidean space: the Jacobian of
 * exp, its inverse, the adjoint, and the gradient that passes back through exp.
 *
 * Write [w] for the matrix of the cross product with w, and z for the square of the angle |w|. With
 * S = sin(angle / 2) / angle and B = (angle - sin angle) / angle^3, both functions of z,
 *
 *     J = 1 - 2 S^2 [w] + B [w]^2,      J^-1 = 1 + [w] / 2 - (2 S' / S) [w]^2.
 *
 * For a twist, either matrix has that block twice on its diagonal. The block in its upper right
 * corner is the derivative of that block as w moves along v. */
#define CONSTANT_SIZES 1
#include "spin/derivatives/blocks.h"

/* S and B with their derivatives. */
typedef struct angle_functions {
    lanes s, ds, dds, b, db;
} angle_functions;

/* The formulas above cancel for small angles, and their derivatives cancel more. So up to a little
 * past a half-turn each function is a series in z, which is cut off below 1e-18 of its value. */
static const double series_radius = 10.5;
enum { TERMS = 14 };

/* A derivative of the series of S or of B. Their terms are (-z / 4)^k / (2k + 1)! / 2 and
 * (-z)^k / (2k + 3)!, whose coefficients the compiler works out. */
KERNEL_INLINE lanes sum_series(lanes z, bool is_s, unsigned order) {
    double derived[TERMS], divisor = is_s ? 2 : 6;
    UNROLL
    for (unsigned k = 0; k < TERMS; k++) {
        if (k >= order)
            derived[k - order] = 1 / divisor * (order ? k : 1) * (order > 1 ? k - 1 : 1);
        divisor *= is_s ? -4.0 * (2 * k + 2) * (2 * k + 3) : -1.0 * (2 * k + 4) * (2 * k + 5);
    }
    return lanes_polynomial(z, TERMS - order, derived);
}

static void mend_large_angles(angle_functions *f, lanes squares, unsigned large) {
    for (unsigned lane = 0; lane < LANES; lane++) {
        if (!(large >> lane & 1))
            continue;
        const double z = squares[lane], angle = sqrt(z);
        const double s = sin(angle / 2) / angle, c = cos(angle / 2);
        f->s[lane] = s;
        f->ds[lane] = (c / 2 - s) / (2 * z);
        f->dds[lane] = -(s / 8 + 3 * f->ds[lane]) / (2 * z);
        f->b[lane] = (1 - 2 * s * c) / z;
        f->db[lane] = (2 * s * s - 3 * f->b[lane]) / (2 * z);
    }
}

KERNEL_INLINE angle_functions functions_of(lanes z) {
    angle_functions f = {sum_series(z, true, 0), sum_series(z, true, 1), sum_series(z, true, 2),
                         sum_series(z, false, 0), sum_series(z, false, 1)};
    const unsigned large = lanes_greater_bits(z, lanes_all(series_radius));
    if (large) {
        angle_functions mended = {0};
        mend_large_angles(&mended, z, large);
        f = (angle_functions){
            lanes_select(large, mended.s, f.s), lanes_select(large, mended.ds, f.ds),
            lanes_select(large, mended.dds, f.dds), lanes_select(large, mended.b, f.b),
            lanes_select(large, mended.db, f.db)};
    }
    return f;
}

#define EACH_AXIS(i)                                                                               \
    UNROLL                                                                                         \
    for (unsigned(i) = 0; (i) < 3; (i)++)

KERNEL_INLINE lanes dot(const lanes *a, const lanes *b) {
    return lanes_fma(a[0], b[0], lanes_fma(a[1], b[1], a[2] * b[2]));
}

KERNEL_INLINE void cross(lanes *out, const lanes *a, const lanes *b) {
    EACH_AXIS(i) {
        const unsigned j = (i + 1) % 3, k = (i + 2) % 3;
        out[i] = lanes_fnma(a[k], b[j], a[j] * b[k]);
    }
}

/* Writes diagonal + [u] + (w x' + x w') - 2 (w.x), whose last two terms are [w][x] + [x][w]. */
KERNEL_INLINE void write_block(lanes *out, size_t stride, double diagonal, const lanes *u,
                               const lanes *w, const lanes *x) {
    EACH_AXIS(i) {
        const unsigned j = (i + 1) % 3, k = (i + 2) % 3;
        const lanes symmetric = lanes_fma(w[j], x[k], w[k] * x[j]);
        out[i * stride + i] = diagonal - 2 * lanes_fma(w[j], x[j], w[k] * x[k]);
        out[j * stride + k] = symmetric - u[i];
        out[k * stride + j] = symmetric + u[i];
    }
}

/* Completes a matrix on twists, whose upper three rows are written. */
KERNEL_INLINE void write_lower_half(lanes *matrix) {
    UNROLL
    for (size_t k = 0; k < 9; k++) {
        lanes *entry = matrix + k / 3 * 6 + k % 3;
        entry[18] = lanes_all(0);
        entry[21] = *entry;
    }
}

/* Writes 1 + p [w] + q [w]^2 for a tangent of m numbers, and returns the lanes that are sound. */
KERNEL_INLINE unsigned write_jacobian(size_t m, bool inverse, lanes *out, const lanes *tangent) {
    const lanes *v = tangent, *w = tangent + m - 3, z = dot(w, w);
    const angle_functions f = functions_of(z);
    const lanes over_s = 1 / f.s;
    const lanes p = inverse ? lanes_all(0.5) : -2 * f.s * f.s;
    const lanes dp = inverse ? lanes_all(0) : -4 * f.s * f.ds;
    const lanes q = inverse ? -2 * f.ds * over_s : f.b;
    const lanes dq = inverse ? 0.5 * q * q - 2 * f.dds * over_s : f.db;
    lanes u[3], x[3];
    EACH_AXIS(i) {
        u[i] = p * w[i];
        x[i] = 0.5 * q * w[i];
    }
    write_block(out, m, 1, u, w, x);
    unsigned sound = lanes_greater_bits(lanes_all(SPIN_LARGEST_TANGENT * SPIN_LARGEST_TANGENT), z);
    if (inverse)
        sound &= lanes_greater_bits(lanes_all(SPIN_LARGEST_INVERSE), lanes_abs(q) * z);
    if (m == 3)
        return sound;
    const lanes along = dot(w, v);
    EACH_AXIS(i) {
        u[i] = lanes_fma(p, v[i], 2 * along * dp * w[i]);
        x[i] = lanes_fma(q, v[i], along * dq * w[i]);
    }
    write_block(out + 3, m, 0, u, w, x);
    write_lower_half(out);
    return sound;
}

KERNEL_INLINE uint64_t jacobians(const clifford_block *block, size_t m, bool inverse) {
    uint64_t doubts = 0;
    for (size_t first = 0; first < block->count; first += LANES) {
        lanes tangent[6], matrix[36];
        load_vector(tangent, block, 0, first, m);
        const unsigned sound = write_jacobian(m, inverse, matrix, tangent);
        doubts |= store_vector(block, first, matrix, m * m, sound);
    }
    return doubts;
}

/* The adjoint of the pose [A t] has the upper blocks A and [t] A. */
static uint64_t adjoints(const clifford_block *block) {
    uint64_t doubts = 0;
    for (size_t first = 0; first < block->count; first += LANES) {
        lanes pose[12], matrix[36];
        load_vector(pose, block, 0, first, 12);
        EACH_AXIS(j) {
            const lanes column[] = {pose[j], pose[4 + j], pose[8 + j]};
            lanes moment[3];
            cross(moment, (lanes[]){pose[3], pose[7], pose[11]}, column);
            EACH_AXIS(i) {
                matrix[6 * i + j] = column[i];
                matrix[6 * i + 3 + j] = moment[i];
            }
        }
        write_lower_half(matrix);
        doubts |= store_vector(block, first, matrix, 36, LANES_ALL_BITS);
    }
    return doubts;
}

/* The gradient of g . exp(t) with respect to t. The quaternion of exp(t) is cos(angle / 2) + S w,
 * and a twist's translation is v + 2 S^2 w x v + B w x (w x v). */
KERNEL_INLINE void write_exp_gradient(size_t m, lanes *out, const lanes *tangent, const lanes *g,
                                      bool scalar_first) {
    const lanes *v = tangent, *w = tangent + m - 3, *g_quaternion = g + m - 3, z = dot(w, w);
    const lanes g_scalar = scalar_first ? g_quaternion[0] : g_quaternion[3];
    lanes g_vector[3], *turn = out + m - 3;
    const angle_functions f = functions_of(z);
    EACH_AXIS(i)
        g_vector[i] = scalar_first ? g_quaternion[i + 1] : g_quaternion[i];
    const lanes outward = 2 * f.ds * dot(w, g_vector) - 0.5 * f.s * g_scalar;
    EACH_AXIS(i)
        turn[i] = lanes_fma(f.s, g_vector[i], outward * w[i]);
    if (m == 3)
        return;
    lanes wg[3], wwg[3], vg[3];
    cross(wg, w, g);
    cross(wwg, w, wg);
    cross(vg, v, g);
    const lanes a = 2 * f.s * f.s, w_v = dot(w, v), w_g = dot(w, g);
    const lanes along_w = 2 * (f.db * dot(v, wwg) - 4 * f.s * f.ds * dot(v, wg) - f.b * dot(v, g));
    EACH_AXIS(i) {
        out[i] = lanes_fma(f.b, wwg[i], lanes_fnma(a, wg[i], g[i]));
        turn[i] += a * vg[i] + f.b * (w_v * g[i] + w_g * v[i]) + along_w * w[i];
    }
}

KERNEL_INLINE uint64_t exp_gradients(const clifford_block *block, size_t m) {
    const bool scalar_first = !(block->setting->flags & SPIN_SCALAR_LAST);
    uint64_t doubts = 0;
    for (size_t first = 0; first < block->count; first += LANES) {
        lanes tangent[6], g[7], gradient[6];
        load_vector(tangent, block, 0, first, m);
        load_vector(g, block, 1, first, m + 1);
        write_exp_gradient(m, gradient, tangent, g, scalar_first);
        doubts |= store_vector(block, first, gradient, m, LANES_ALL_BITS);
    }
    return doubts;
}

uint64_t CLIFFORD_KERNEL(spin_twist_block)(const clifford_block *block) {
    const bool moves = block->setting->algebra->r;
    if (block->variant == SPIN_TWIST_JACOBIAN)
        return moves ? jacobians(block, 6, false) : jacobians(block, 3, false);
    if (block->variant == SPIN_INVERSE_TWIST_JACOBIAN)
        return moves ? jacobians(block, 6, true) : jacobians(block, 3, true);
    if (block->variant == SPIN_EXP_GRADIENT)
        return moves ? exp_gradients(block, 6) : exp_gradients(block, 3);
    return adjoints(block);
}
