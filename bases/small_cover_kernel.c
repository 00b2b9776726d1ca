/* The dense rotors of a small form's spin matrices Y, and the matrices X that they cover. Under a
 * large boost, Y is judged and X is found from the entries, as cover.c explains. */
#include "bases/small_form_lanes.h"
#include "clifford/unit_norm.h"

/* Up to this share of its largest entry, what Y has beside its rotor is taken for rounding, and
 * counts as its defect. Past it, the general methods tell an odd part from a part outside the
 * algebra. */
static const double ROUNDED_REST = 1e-5;

/* What a vector of spin matrices shows. */
typedef struct reading {
    lanes defect;
    lanes norm, squares; /* as in clifford_versor_norm */
    unsigned sound;      /* the lanes that are clearly finite and even */
} reading;

/* The sizes of SU(2). For one such matrix, walking the tables would take longer than multiplying
 * by all the weights, zeros included. */
enum { TINY_BLADES = 4, TINY_LENGTH = 8 };

/* weights has a row for each input. */
KERNEL_INLINE void apply_weights(const double (*weights)[BASES_SHORT_LENGTH], size_t inputs,
                                 size_t outputs, lanes *out, const lanes *in) {
    UNROLL
    for (size_t k = 0; k < outputs; k++) {
        out[k] = lanes_all(0);
        UNROLL
        for (size_t i = 0; i < inputs; i++)
            out[k] = lanes_fma(lanes_all(weights[i][k]), in[i], out[k]);
    }
}

KERNEL_INLINE reading read_rotors(const clifford_block *block, size_t first, size_t count,
                                  double *rotors, bool is_tiny) {
    const bases_small_form *small = bases_projector_of(block->setting)->small;
    const size_t length = is_tiny ? TINY_LENGTH : small->to_rotor.inputs;
    const size_t blades = is_tiny ? TINY_BLADES : small->to_rotor.outputs;
    lanes spin[BASES_SMALL_LENGTH], rotor[BASES_SMALL_BLADES];
    load_items(spin, block->in[0] + first * length, length, count);
    if (is_tiny)
        apply_weights(small->to_rotor.weights, TINY_LENGTH, TINY_BLADES, rotor, spin);
    else
        apply_map(&small->to_rotor, rotor, spin);
    store_items(rotors + first * blades, blades, rotor, blades, count);
    reading found = {lanes_all(0), lanes_all(0), lanes_all(0), 0};
#pragma GCC unroll 4
    for (size_t k = 0; k < blades; k++) {
        const lanes square = rotor[k] * rotor[k];
        const clifford_blade negative = clifford_even_blade(k) & block->setting->algebra->negative;
        found.norm += clifford_blade_is_odd(negative) ? -square : square;
        found.squares += square;
    }
    /* With as many doubles as blades, every matrix is that of a rotor. */
    if (length > blades) {
        lanes rebuilt[BASES_SMALL_LENGTH], rest = lanes_all(0), largest = rest, sum = rest;
        if (is_tiny)
            apply_weights(small->to_spin.weights, TINY_BLADES, TINY_LENGTH, rebuilt, rotor);
        else
            apply_map(&small->to_spin, rebuilt, rotor);
#pragma GCC unroll 8
        for (size_t k = 0; k < length; k++) {
            rest = lanes_max_abs(rebuilt[k] - spin[k], rest);
            largest = lanes_max_abs(spin[k], largest);
            sum += spin[k];
        }
        /* The sum brings in a NaN for any entry that is not finite. */
        found.defect = rest / largest + 0 * sum;
    }
    const double allowed = block->setting->tolerance / (double)length - DBL_EPSILON;
    found.sound = lanes_finite_bits(&found.squares, 1) &
                  lanes_greater_bits(lanes_all(allowed < ROUNDED_REST ? allowed : ROUNDED_REST),
                                     found.defect);
    return found;
}

uint64_t CLIFFORD_KERNEL(bases_spins_to_rotors)(const clifford_block *block) {
    uint64_t doubtful = 0;
    for (size_t first = 0; first < block->count; first += LANES) {
        const size_t count = items_from(first, block->count);
        const reading found = read_rotors(block, first, count, block->out[0], false);
        if (block->defects)
            store_values(block->defects + first, found.defect, count);
        doubtful |= clifford_doubt(first, ~found.sound & first_lanes(count));
    }
    return doubtful;
}

/* The sizes of a form: its axes, the rows of its spin matrix, and the doubles of an entry. */
typedef struct sizes {
    size_t n, rows, field;
} sizes;

/* In the functions below, both holds the doubles of Y and then their negatives. */
KERNEL_INLINE lanes trace_of(size_t length, const lanes *both, const uint16_t *left,
                             const uint16_t *right) {
    lanes even = lanes_all(0), odd = even;
#pragma GCC unroll 4
    for (size_t k = 0; k < length; k += 2) {
        even = lanes_fma(both[left[k]], both[right[k]], even);
        odd = lanes_fma(both[left[k + 1]], both[right[k + 1]], odd);
    }
    return even + odd;
}

/* How far Y ~Y is from the scalar norm, measured as the function of this name in cover.c does. */
KERNEL_INLINE lanes distance_from_scalar(sizes form, const lanes *both, const uint16_t *partner,
                                         lanes norm) {
    const size_t length = form.rows * form.field;
    lanes row[BASES_SMALL_LENGTH], distance = lanes_all(0);
    for (size_t k = 0; k < length; k++) {
        row[k] = lanes_all(0);
        for (size_t r = 0; r < form.rows; r++)
            row[k] += bases_probe_weight(r) * both[r * length + k];
    }
    for (size_t r = 0; r < form.rows; r++)
        for (unsigned unit = 0; unit < form.field; unit++) {
            lanes sum = unit ? lanes_all(0) : -bases_probe_weight(r) * norm;
#pragma GCC unroll 4
            for (size_t k = 0; k < length; k++) {
                const lanes other = both[partner[r * length + k]];
                const bool negates = bases_units_negate(unit, (unsigned)(k & (form.field - 1)));
                sum += row[k ^ unit] * (negates ? -other : other);
            }
            distance = lanes_max_abs(sum, distance);
        }
    return distance;
}

KERNEL_INLINE lanes cover_sized(const clifford_block *block, sizes form, size_t first, size_t count,
                                unsigned set, lanes norm, lanes divisor) {
    const bases_small_form *small = bases_projector_of(block->setting)->small;
    const size_t n = form.n, length = form.rows * form.rows * form.field;
    lanes both[2 * BASES_SMALL_LENGTH], x[BASES_SMALL_AXES * BASES_SMALL_AXES];
    load_items(both, block->in[0] + first * length, length, count);
    for (size_t k = 0; k < length; k++)
        both[length + k] = -both[k];
    double *matrices = block->out[0] + first * n * n;
    load_items(x, matrices, n * n, count);
    const lanes scale = 1 / (divisor * (double)form.rows);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            const lanes trace = trace_of(length, both, small->left[i], small->right[j]);
            x[i * n + j] = lanes_select(set, trace * scale + 0.0, x[i * n + j]);
        }
    store_items(matrices, n * n, x, n * n, count);
    return lanes_select(set, distance_from_scalar(form, both, small->partner, norm), lanes_all(0));
}

/* Replaces X in a set of lanes, and returns how far Y ~Y is from a scalar there. divisor is the
 * norm, or 1 where it may be 1. SL(2,C) has a copy with constant sizes. */
static lanes cover_entries(const clifford_block *block, size_t first, size_t count, unsigned set,
                           lanes norm, lanes divisor) {
    const bases_projector *projector = bases_projector_of(block->setting);
    const sizes form = {projector->algebra->n, projector->size, projector->field};
    return form.n == 4 && form.rows == 2 && form.field == 2
               ? cover_sized(block, (sizes){4, 2, 2}, first, count, set, norm, divisor)
               : cover_sized(block, form, first, count, set, norm, divisor);
}

/* Completes a vector whose rotors have been covered. defects holds their defects as versors.
 * Returns the lanes that are final. */
KERNEL_INLINE unsigned finish(const clifford_block *block, size_t first, size_t count,
                              const reading *found, const double *defects) {
    const lanes doubt = clifford_norm_rounding(block->setting->algebra->n) * found->squares;
    const lanes excess = lanes_abs(found->norm - 1) - doubt;
    lanes defect;
    load_items(&defect, defects + first, 1, count);
    defect = lanes_max(lanes_max(excess, found->defect), defect);
    const unsigned boosted =
        found->sound & lanes_greater_bits(found->squares, lanes_all(BASES_BOOSTED));
    if (boosted && bases_projector_of(block->setting)->small->has_traces) {
        const lanes divisor = lanes_if_greater(excess, lanes_all(0), found->norm, lanes_all(1));
        const lanes distance = cover_entries(block, first, count, boosted, found->norm, divisor);
        defect = lanes_max(distance - doubt, defect);
    }
    if (block->defects)
        store_values(block->defects + first, defect, count);
    /* The general method rounds differently, which the doubt allows for. */
    return found->sound & lanes_greater_bits(lanes_all(block->setting->tolerance), defect + doubt);
}

KERNEL_INLINE uint64_t cover_all(const clifford_block *block, size_t count, bool is_tiny) {
    double rotors[BASES_COVER_ITEMS * BASES_SMALL_BLADES], defects[BASES_COVER_ITEMS];
    reading found[BASES_COVER_ITEMS / LANES];
    size_t done = 0;
    do
        found[done / LANES] = read_rotors(block, done, items_from(done, count), rotors, is_tiny);
    while ((done += LANES) < count);
    clifford_status each[BASES_COVER_ITEMS];
    const spin_options options = rotor_options(block, defects);
    uint64_t doubtful = 0;
    if (spin_cover_batch(block->setting->algebra, count, rotors, block->out[0], each, &options))
        doubtful = clifford_doubts_of(block, each);
    for (size_t first = 0; first < count; first += LANES) {
        const unsigned final =
            finish(block, first, items_from(first, count), &found[first / LANES], defects);
        doubtful |= clifford_doubt(first, ~final & LANES_ALL_BITS);
    }
    return doubtful;
}

/* One item has a copy of its own, in which loads and stores need no shuffles. */
uint64_t CLIFFORD_KERNEL(bases_cover_by_rotors)(const clifford_block *block) {
    const bases_linear_map *map = &bases_projector_of(block->setting)->small->to_spin;
    if (block->count > 1)
        return cover_all(block, block->count, false);
    return map->inputs == TINY_BLADES && map->outputs == TINY_LENGTH ? cover_all(block, 1, true)
                                                                     : cover_all(block, 1, false);
}
