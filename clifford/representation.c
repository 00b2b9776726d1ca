/* Finds real matrices that represent a subalgebra, in the form that representation.h describes. A
 * "unit" here is a basis blade with a sign. */
#include "clifford/representation.h"

#include "clifford/span.h"

typedef struct unit_list {
    unsigned count;
    clifford_unit units[CLIFFORD_DENSE_BITS];
} unit_list;

static void append(unit_list *list, clifford_unit unit) {
    list->units[list->count++] = unit;
}

static void append_all(unit_list *list, const unit_list *more) {
    for (unsigned k = 0; k < more->count; k++)
        append(list, more->units[k]);
}

static clifford_unit take(unit_list *list, unsigned place) {
    const clifford_unit unit = list->units[place];
    list->units[place] = list->units[--list->count];
    return unit;
}

static bool squares_to_minus_one(clifford_unit unit) {
    return __builtin_parity(unit.sign_mask & unit.index);
}

static bool anticommute(clifford_unit a, clifford_unit b) {
    return __builtin_parity((a.sign_mask & b.index) ^ (b.sign_mask & a.index));
}

/* The index of the first unit in the list that anticommutes with this one, or the length of the
 * list if none does. */
static unsigned find_partner(const unit_list *list, clifford_unit unit) {
    unsigned place = 0;
    while (place < list->count && !anticommute(unit, list->units[place]))
        place++;
    return place;
}

/* Makes every unit in the list commute with both x and z, which anticommute, by multiplying it by z
 * or x where needed. This is a step of Gram-Schmidt over GF(2). */
static void separate(unit_list *list, clifford_unit x, clifford_unit z) {
    for (clifford_unit *unit = list->units; unit < list->units + list->count; unit++) {
        if (anticommute(*unit, x))
            *unit = clifford_unit_product(*unit, z);
        if (anticommute(*unit, z))
            *unit = clifford_unit_product(*unit, x);
    }
}

typedef struct sorted_units {
    unit_list x, z, central;
    unit_list imaginary; /* none, a complex unit, or two quaternion units */
} sorted_units;

/* Adds an anticommuting pair of which at most one squares to -1. That one is replaced by the
 * product of the two, which squares to +1. */
static void add_real_pair(sorted_units *sorted, clifford_unit x, clifford_unit z) {
    const clifford_unit both = clifford_unit_product(x, z);
    append(&sorted->x, squares_to_minus_one(x) ? both : x);
    append(&sorted->z, squares_to_minus_one(z) ? both : z);
}

static void add_pair(sorted_units *sorted, clifford_unit x, clifford_unit z) {
    if (!squares_to_minus_one(x) || !squares_to_minus_one(z)) {
        add_real_pair(sorted, x, z);
    } else if (!sorted->imaginary.count) {
        append(&sorted->imaginary, x);
        append(&sorted->imaginary, z);
    } else { /* two copies of the quaternions make the real matrices of side 4 */
        const clifford_unit j = take(&sorted->imaginary, 1), i = take(&sorted->imaginary, 0);
        add_real_pair(sorted, clifford_unit_product(i, x), j);
        add_real_pair(sorted, x, clifford_unit_product(j, z));
    }
}

/* Adds a unit that commutes with all the others. */
static void add_central(sorted_units *sorted, clifford_unit unit) {
    unit_list *imaginary = &sorted->imaginary;
    if (!squares_to_minus_one(unit)) {
        append(&sorted->central, unit);
    } else if (imaginary->count == 1) {
        append(&sorted->central, clifford_unit_product(unit, imaginary->units[0]));
    } else {
        if (imaginary->count) { /* complex quaternions are complex matrices of side 2 */
            const clifford_unit j = take(imaginary, 1), i = take(imaginary, 0);
            add_real_pair(sorted, clifford_unit_product(i, unit), clifford_unit_product(j, unit));
        }
        append(imaginary, unit);
    }
}

/* Empties the pool into the three sets: real pairs, central units and imaginary units. */
static void sort_units(sorted_units *sorted, unit_list *pool) {
    unit_list unpaired = {0};
    while (pool->count) {
        const clifford_unit x = take(pool, 0);
        const unsigned partner = find_partner(pool, x);
        if (partner == pool->count) {
            append(&unpaired, x);
        } else {
            const clifford_unit z = take(pool, partner);
            separate(pool, x, z);
            add_pair(sorted, x, z);
        }
    }
    for (unsigned k = 0; k < unpaired.count; k++)
        add_central(sorted, unpaired.units[k]);
}

/* Fills the table that leads from one row or column to the next. Number i stands for the product of
 * the units that its bits select, with the highest on the left. Adding 1 to i clears its lowest k
 * bits and sets bit k, so step k removes the lowest k units and multiplies by unit k. */
static void fill_steps(clifford_unit *steps, const unit_list *list) {
    clifford_unit lowest = {0};
    for (unsigned k = 0; k < list->count; k++) {
        clifford_unit inverse = lowest;
        inverse.negated ^= squares_to_minus_one(lowest);
        steps[k] = clifford_unit_product(inverse, list->units[k]);
        lowest = clifford_unit_product(list->units[k], lowest);
    }
}

static clifford_unit generator_unit(const clifford_algebra *algebra, const clifford_span *span,
                                    unsigned k) {
    const clifford_blade mask = clifford_sign_mask(algebra, span->generator[k]);
    clifford_unit unit = {.index = 1U << k};
    for (unsigned j = 0; j < span->rank; j++)
        unit.sign_mask |= (uint32_t)clifford_blade_is_odd(mask & span->generator[j]) << j;
    return unit;
}

void clifford_representation_init(clifford_representation *representation,
                                  const clifford_algebra *algebra, const clifford_span *span) {
    unit_list pool = {0}, null = {0};
    for (unsigned k = 0; k < span->rank; k++)
        append(span->generator[k] & algebra->null ? &null : &pool,
               generator_unit(algebra, span, k));
    sorted_units sorted = {0};
    sort_units(&sorted, &pool);
    for (unsigned k = 0; k < sorted.x.count; k++)
        separate(&null, sorted.x.units[k], sorted.z.units[k]);

    unit_list rows = sorted.z, rest = null;
    append_all(&rest, &sorted.imaginary);
    for (unsigned k = 0; k < sorted.central.count; k++) {
        const clifford_unit unit = sorted.central.units[k];
        append(find_partner(&null, unit) == null.count ? &rows : &rest, unit);
    }
    *representation = (clifford_representation){.rank = span->rank,
                                                .side_bits = sorted.x.count,
                                                .block_bits = rows.count - sorted.z.count,
                                                .rest_bits = rest.count,
                                                .rest_null = (1U << null.count) - 1};
    append_all(&rows, &rest);
    fill_steps(representation->column_step, &sorted.x);
    fill_steps(representation->row_step, &rows);
    for (unsigned k = 0; k < rest.count; k++) {
        uint32_t mask = (uint32_t)squares_to_minus_one(rest.units[k]) << k;
        for (unsigned j = k + 1; j < rest.count; j++)
            mask |= (uint32_t)anticommute(rest.units[k], rest.units[j]) << j;
        representation->rest_sign_mask[k] = mask;
    }
}

uint32_t clifford_rest_sign_mask(const clifford_representation *representation, size_t i) {
    uint32_t mask = 0;
    for (; i; i &= i - 1)
        mask ^= representation->rest_sign_mask[__builtin_ctzll(i)];
    return mask;
}

double clifford_representation_cost(const clifford_representation *representation) {
    /* Rough times in nanoseconds: to transform one coefficient, to start one matrix product, and
     * for one multiply-add within it. They only steer the choice of method. */
    const double per_coefficient = 3, per_matrix = 30, per_multiply_add = 0.03;
    const double side = (double)(1U << representation->side_bits);
    double matrices = (double)(1U << representation->block_bits);
    for (unsigned k = 0; k < representation->rest_bits; k++)
        matrices *= representation->rest_null >> k & 1 ? 3 : 4;
    return per_coefficient * (double)(1U << representation->rank) +
           matrices * (per_matrix + per_multiply_add * side * side * side);
}
