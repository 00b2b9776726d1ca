/* Lifts batches under a metric with one null axis. Such a matrix is that of the other axes,
 * followed by the shears in the null axis's row, as spin/lift/factorize.c explains. The first is
 * lifted in lockstep, and its rotor is multiplied by the shears. The result is called a motor. */
#define CONSTANT_SIZES 0
#include "spin/lift/tuned/lockstep.h"

#include "clifford/simd/lanes_io.h"

/* With the squares of the shears below this, no term of the motor can overflow. */
static const double LONGEST_SQUARED = 0x1p600;

unsigned CLIFFORD_KERNEL(spin_settle_motors)(const lockstep *lift, lanes *motor, unsigned null,
                                             unsigned set) {
    const size_t length = (size_t)1 << lift->n;
    lanes largest = lanes_all(0), sign = largest;
    for (size_t k = 0; k < length; k++)
        if (clifford_even_blade(k) & null)
            largest = lanes_max_abs(motor[k], largest);
    const lanes noise = SPIN_TRANSLATION_NOISE * lift->uncertainty * largest;
    const lanes rounding = spin_lift_rounding(lift->n + 1, 1) * largest;
    unsigned dropping = set, doubtful = 0;
    for (size_t k = 0; set; k++) {
        const lanes size = lanes_abs(motor[k]);
        unsigned deciding = set & lanes_non_zero_bits(size);
        if (clifford_even_blade(k) & null) {
            doubtful |= set & lanes_greater_bits(rounding / 2, lanes_abs(size - noise));
            deciding &= lanes_greater_bits(size, noise);
            dropping &= set & ~lanes_greater_bits(size, rounding);
            motor[k] = lanes_select(dropping, lanes_all(0), motor[k]);
        }
        sign = lanes_select(deciding, motor[k], sign);
        set ^= deciding;
    }
    for (size_t k = 0; k < length; k++)
        motor[k] = lanes_times_sign(motor[k], sign) + 0.0;
    return doubtful;
}

/* Multiplies the rotor of the non-null axes by 1 - g s e e_null / 2 for each of those axes e, where
 * g is its square and s its entry in the row of shears. */
static void shear(const clifford_algebra *algebra, lanes *motor, const lanes *rotor,
                  const lanes *row) {
    const size_t length = spin_rotor_length(algebra);
    const clifford_blade null = algebra->null;
    memset(motor, 0, length * sizeof *motor);
    for (size_t k = 0; k < length / 2; k++) {
        const clifford_blade packed = clifford_even_blade(k), blade = packed + (packed & -null);
        motor[blade >> 1] = rotor[k];
        for (unsigned j = 0; j < algebra->n; j++) {
            const clifford_blade axis = (clifford_blade)1 << j;
            /* These axes of the blade change the sign, as e and e_null pass them or meet them. */
            const clifford_blade signs = (-axis ^ -null ^ axis) ^ (axis & algebra->negative);
            const bool odd =
                clifford_blade_is_odd(blade & signs) ^ (axis > null) ^ !(axis & algebra->negative);
            if (axis != null)
                motor[(blade ^ axis ^ null) >> 1] += (odd ? -0.5 : 0.5) * row[j] * rotor[k];
        }
    }
}

static uint64_t lift_vector(const clifford_block *block, lockstep *lift, size_t first,
                            size_t count) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t n = algebra->n, null = clifford_low_axis(algebra->null);
    const size_t length = spin_rotor_length(algebra);
    lanes x[SPIN_NULL_LIFT_AXES * SPIN_NULL_LIFT_AXES], motor[1U << (SPIN_NULL_LIFT_AXES - 1)];
    lanes *next = lift->x, squares = lanes_all(0), stray = squares;
    load_items(x, block->in[0] + first * n * n, n * n, count);
    for (size_t i = 0; i < n; i++) {
        squares += x[null * n + i] * x[null * n + i] + x[i * n + null] * x[i * n + null];
        stray = lanes_max_abs(x[i * n + null] - (i == null ? 1.0 : 0.0), stray);
        for (size_t j = 0; j < n && i != null; j++)
            if (j != null)
                *next++ = x[i * n + j];
    }
    /* The null axis's column may stray from the identity's only by a rounding that is too small to
     * add to the uncertainty. */
    unsigned sound = CLIFFORD_KERNEL(spin_lift_in_lockstep)(lift) &
                     lanes_greater_bits(lanes_all(LONGEST_SQUARED), squares) &
                     ~lanes_greater_bits(stray, lanes_all(spin_lift_rounding(n - 1, 1) / 2)) &
                     ~lanes_greater_bits(stray, lanes_all(lift->tolerance));
    shear(algebra, motor, lift->rotor, x + null * n);
    sound &= ~CLIFFORD_KERNEL(spin_settle_motors)(lift, motor, (unsigned)algebra->null, sound);
    store_items(block->out[0] + first * length, length, motor, length, count);
    if (block->defects)
        store_values(block->defects + first, lanes_max(stray, lift->defect), count);
    return clifford_doubt(first, ~sound & first_lanes(count));
}

uint64_t CLIFFORD_KERNEL(spin_lift_null)(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const clifford_blade below = algebra->null - 1, negative = algebra->negative;
    lanes room[1U << (SPIN_NULL_LIFT_AXES - 1)];
    lockstep lift;
    lockstep_begin(&lift, algebra->n - 1, (negative & below) | (negative >> 1 & ~below),
                   block->setting->tolerance, room);
    uint64_t doubtful = 0;
    for (size_t first = 0; first < block->count; first += LANES)
        doubtful |= lift_vector(block, &lift, first, items_from(first, block->count));
    return doubtful;
}
