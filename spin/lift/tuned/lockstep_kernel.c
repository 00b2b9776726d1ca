/* Steps 4 and 5 of a lift in lockstep: the product of the factors, as in spin/lift/product.c, and
 * the rule for the sign, which spin/lift/sign.c explains. A set of lanes has a bit for each. */
#define CONSTANT_SIZES 0
#include "spin/lift/tuned/lockstep.h"

#include "clifford/simd/lanes_io.h"

/* The last factors involve only the last axes, so the product starts with few blades. */
static void multiply_factors(lockstep *lift, size_t length) {
    lanes *rotor = lift->rotor;
    for (size_t k = 0; k < length; k++)
        rotor[k] = lanes_all(k == 0);
    unsigned low = lift->n - 1;
    for (size_t f = lift->count; f-- > 0;) {
        const unsigned plane = lift->planes[f], first = plane & -plane, second = plane ^ first;
        const unsigned signs = (second - first) ^ (plane & lift->negative);
        const lanes scalar = lift->scalars[f], term[] = {lift->terms[f], -lift->terms[f]};
        const bool squares_to_minus_one = clifford_blade_is_odd(plane & signs);
        low = first >> low ? low : clifford_low_axis(first);
        /* Each pair of blades is named by the one without the second axis. Its lowest axis follows
         * from the others, since it is even. */
        const unsigned others = (2 * (unsigned)length - (2U << low)) & ~second;
        unsigned rest = 0;
        do {
            const unsigned own = rest | (unsigned)clifford_blade_is_odd(rest) << low;
            const bool odd = clifford_blade_is_odd(own & signs);
            lanes *const a = rotor + (own >> 1), *const b = rotor + ((own ^ plane) >> 1);
            const lanes sum = scalar * *a + term[odd != squares_to_minus_one] * *b;
            *b = scalar * *b + term[odd] * *a;
            *a = sum;
            rest = (rest - others) & others;
        } while (rest);
    }
}

/* Cancels the coefficient of a blade that differs from the pivot in the two axes of a plane. */
static void cancel_neighbour(lanes *x, size_t length, clifford_blade pivot, clifford_blade plane,
                             lanes ratio) {
    const clifford_blade low = plane & -plane, between = (plane ^ low) - 2 * low;
    const lanes factors[] = {-ratio, ratio};
    /* A blade's difference from the pivot is even and outside the plane. So its first axis follows
     * from the others. */
    const clifford_blade outside = (2 * length - 1) & ~plane, first = outside & -outside;
    const clifford_blade others = outside ^ first;
    clifford_blade rest = 0;
    do {
        const clifford_blade difference = rest | first * clifford_blade_is_odd(rest);
        const size_t k = (difference ^ pivot) >> 1;
        x[k ^ plane >> 1] += factors[clifford_blade_is_odd(difference & between)] * x[k];
        rest = (rest - others) & others;
    } while (rest);
}

/* Makes the coefficients before the pivot zero in a set of lanes, and keeps their rotors unit ones.
 * A lane is left as it is if the square of that change would be more than allowed. */
static void start_at_pivot(lockstep *lift, size_t length, size_t pivot, unsigned set,
                           lanes allowed) {
    lanes *rotor = lift->rotor, *moved = rotor + length, growth = lanes_all(0), change = growth;
    memcpy(moved, rotor, length * sizeof *moved);
    for (size_t k = 0; k < pivot; k++)
        if (clifford_blade_grade(clifford_even_blade(k ^ pivot)) == 2)
            cancel_neighbour(moved, length, clifford_even_blade(pivot),
                             clifford_even_blade(k ^ pivot), rotor[k] / rotor[pivot]);
    for (size_t k = 0; k < length; k++) {
        moved[k] = k < pivot ? lanes_all(0) : moved[k];
        const lanes gain = (moved[k] - rotor[k]) * (moved[k] + rotor[k]);
        growth += clifford_blade_is_odd(clifford_even_blade(k) & lift->negative) ? -gain : gain;
    }
    const lanes scale = 1 / lanes_sqrt(1 + growth);
    for (size_t k = 0; k < length; k++) {
        moved[k] *= scale;
        change += (moved[k] - rotor[k]) * (moved[k] - rotor[k]);
    }
    set &= lanes_greater_bits(allowed, change);
    for (size_t k = 0; k < length; k++)
        rotor[k] = lanes_select(set, moved[k], rotor[k]);
}

/* Makes the leading noise zero, in those of the sound lanes that have a half-turn. */
static void drop_noise(lockstep *lift, size_t length, unsigned sound) {
    lanes *rotor = lift->rotor, rounding = {0}, total = {0}, squares = {0}, bivector = {0};
    for (unsigned lane = 0; lane < LANES; lane++) {
        const spin_uncertainty found =
            spin_lift_uncertainty(lift->n, lift->largest[lane], lift->defect[lane]);
        rounding[lane] = found.rounding;
        total[lane] = found.total;
    }
    lift->uncertainty = total;
    for (size_t k = 0; k < length; k++) {
        squares += rotor[k] * rotor[k];
        if (clifford_blade_grade(clifford_even_blade(k)) == 2)
            bivector += rotor[k] * rotor[k];
    }
    const double harmless = SPIN_HARMLESS_NOISE * lift->n;
    const lanes allowed = total * total * squares;
    lanes noise = rotor[0] * rotor[0];
    unsigned open = sound & ~lanes_greater_bits(noise, lanes_max(rounding * rounding * squares,
                                                                 total * total * bivector));
    for (size_t pivot = 1; open && pivot < length; pivot++) {
        const lanes more = noise + rotor[pivot] * rotor[pivot];
        const unsigned ending = open & lanes_greater_bits(more, allowed);
        const unsigned corrected =
            ending & lanes_greater_bits(noise, harmless * harmless * squares);
        for (size_t k = 0; ending && k < pivot; k++)
            rotor[k] = lanes_select(ending ^ corrected, lanes_all(0), rotor[k]);
        if (corrected)
            start_at_pivot(lift, length, pivot, corrected, allowed);
        open ^= ending;
        noise = more;
    }
}

unsigned CLIFFORD_KERNEL(spin_lift_in_lockstep)(lockstep *lift) {
    const size_t length = (size_t)1 << (lift->n - 1);
    const unsigned sound = CLIFFORD_KERNEL(spin_factorize_in_lockstep)(lift);
    lanes *rotor = lift->rotor, first = lanes_all(0);
    multiply_factors(lift, length);
    drop_noise(lift, length, sound);
    for (size_t k = 0; k < length && sound & ~lanes_non_zero_bits(first); k++)
        first = lanes_select(lanes_non_zero_bits(first), first, rotor[k]);
    /* Adding zero changes -0 to 0. */
    for (size_t k = 0; k < length; k++)
        rotor[k] = lanes_times_sign(rotor[k], first) + 0.0;
    return sound;
}

uint64_t CLIFFORD_KERNEL(spin_lift_items_in_lockstep)(lockstep *lift, const clifford_block *block,
                                                      size_t first, size_t count, unsigned set) {
    const size_t entries = (size_t)lift->n * lift->n;
    load_items(lift->x, block->in[0] + first * entries, entries, count);
    const unsigned sound = CLIFFORD_KERNEL(spin_lift_in_lockstep)(lift);
    for (size_t lane = 0; block->defects && lane < count; lane++)
        if (set >> lane & 1)
            block->defects[first + lane] = lift->defect[lane];
    return clifford_doubt(first, ~sound & set);
}

uint64_t CLIFFORD_KERNEL(spin_lift_again)(const clifford_block *block, size_t first, size_t count,
                                          unsigned set) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t length = spin_rotor_length(algebra);
    if (algebra->n > LOCKSTEP_AXES)
        return clifford_doubt(first, set);
    CLIFFORD_ROOM memory;
    lanes *room = clifford_room_for(&memory, 2 * length, sizeof *room);
    if (!room)
        return clifford_lack_memory(block);
    double *rotors = block->out[0] + first * length;
    lockstep lift;
    lockstep_begin(&lift, algebra->n, algebra->negative, block->setting->tolerance, room);
    const uint64_t doubtful =
        CLIFFORD_KERNEL(spin_lift_items_in_lockstep)(&lift, block, first, count, set);
    if (set != first_lanes(count)) {
        load_items(room + length, rotors, length, count);
        for (size_t k = 0; k < length; k++)
            room[k] = lanes_select(set, room[k], room[length + k]);
    }
    store_items(rotors, length, room, length, count);
    return doubtful;
}
