/* The Euler angles of a block of rotors, in the notation of angles.h.
 *
 * Read I(a) J(b) I(c) = w + x i + y j + z k as two complex numbers:
 *
 *     sum        = w + x i = cos(b/2) exp(i (a + c) / 2),
 *     difference = y + z i = sin(b/2) exp(i (a - c) / 2).
 *
 * So a and c are the arguments of their product and of their quotient. Near gimbal lock one of them
 * is tiny, and rounding decides its argument. But a and c then both follow that same argument, and
 * still give the rotor back. Three different axes are the same case, because
 * I(a) J(b) K(c) (1 + j) is a multiple of I(a) J(b + pi/2) I(-c). */
#include "clifford/simd/lanes_math.h"
#include "spin/group/angles.h"
#include "spin/group/kernels.h"
#include "spin/group/scale.h"
#include "spin/rotors/closed_form/stages.h"

/* Gimbal lock is where one of the two numbers is at most this share of the other. */
static const double locked_share = 4 * DBL_EPSILON;

typedef struct point {
    lanes x, y;
} point;

KERNEL_INLINE lanes argument(lanes y, lanes x) {
    return lanes_times_sign(lanes_atan2(lanes_abs(y), x), y + 0.0);
}

KERNEL_INLINE lanes modulus(point z) {
    return lanes_sqrt(lanes_fma(z.x, z.x, z.y * z.y));
}

KERNEL_INLINE point select_point(unsigned bits, point yes, point no) {
    return (point){lanes_select(bits, yes.x, no.x), lanes_select(bits, yes.y, no.y)};
}

/* Returns the lanes whose rotor is finite and not zero. */
KERNEL_INLINE unsigned find_angles(lanes *angles, const lanes *rotor, const spin_euler_order *order,
                                   bool is_signed) {
    const lanes scale = scale_of_four(rotor);
    lanes q[4];
    EACH_BELOW(k, 4)
        q[k] = rotor[order->parts[k].index] * (scale * order->parts[k].sign);
    point sum = {q[0], q[1]}, difference = {q[2], q[3]};
    if (!order->repeats) {
        sum = (point){q[0] - q[2], q[1] - q[3]};
        difference = (point){q[0] + q[2], q[1] + q[3]};
    }
    const lanes cosine = modulus(sum), sine = modulus(difference);
    /* The second form keeps the digits of a small angle, which subtracting pi / 2 would lose. */
    angles[1] = order->repeats ? 2 * lanes_atan2(sine, cosine)
                               : argument(2 * lanes_fma(q[0], q[2], q[1] * q[3]), cosine * sine);
    sum = select_point(lanes_greater_bits(locked_share * sine, cosine), difference, sum);
    difference = select_point(lanes_greater_bits(locked_share * cosine, sine), sum, difference);
    const lanes xx = sum.x * difference.x, yy = sum.y * difference.y;
    const lanes yx = sum.y * difference.x, xy = sum.x * difference.y;
    const double last_sign = order->repeats ? 1 : -order->handedness;
    angles[0] = argument(yx + xy, xx - yy);
    angles[2] = argument(last_sign * (yx - xy), xx + yy);
    if (is_signed) {
        /* Half of a + c is the argument of the sum, unless the angles give the other sign. */
        const lanes gap = 0.5 * (angles[0] + last_sign * angles[2]) - argument(sum.y, sum.x);
        const lanes other = angles[2] + lanes_if_greater(angles[2], lanes_all(0),
                                                         lanes_all(-2 * M_PI), lanes_all(2 * M_PI));
        angles[2] = lanes_if_greater(lanes_all(M_PI / 2), lanes_abs(lanes_abs(gap) - M_PI), other,
                                     angles[2]);
    }
    return lanes_finite_bits(q, 4) & lanes_greater_bits(cosine + sine, lanes_all(0));
}

uint64_t CLIFFORD_KERNEL(spin_to_angles_block)(const clifford_block *block) {
    const spin_euler_order order = spin_euler_order_of(block->setting);
    const bool is_signed = !(block->setting->flags & SPIN_SHORT_WAY);
    lanes rotors[BLOCK_VECTORS * 4], angles[BLOCK_VECTORS * 3];
    load_stage(rotors, block->in[0], 4, block->count);
    uint64_t sound = 0;
    for (size_t v = 0; v < vectors_in(block); v++)
        sound |= (uint64_t)find_angles(angles + 3 * v, rotors + 4 * v, &order, is_signed)
                 << v * LANES;
    store_stage(block->out[0], angles, 3, block->count);
    return ~sound;
}
