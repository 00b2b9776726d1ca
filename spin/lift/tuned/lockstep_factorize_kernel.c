/* Step 1 of a lift in lockstep. It follows spin/lift/givens.c, which explains the steps and their
 * words. No multiplication and addition are fused, since they are not there either. */
#include "spin/lift/givens.h"
#include "spin/lift/tuned/lockstep.h"

/* A set of lanes has a bit for each. */
typedef struct reducer {
    lockstep *lift;
    unsigned n, negative;
    unsigned sound; /* the lanes that have met nothing extreme, and no reflection */
    unsigned awaits_half_turn[LOCKSTEP_AXES];
} reducer;

#define EACH_AFTER(k, start, r) for (unsigned(k) = (start) + 1; (k) < (r)->n; (k)++)

KERNEL_INLINE lanes *entry(const reducer *r, unsigned row, unsigned column) {
    return &r->lift->x[row * r->n + column];
}

KERNEL_INLINE bool are_like(const reducer *r, unsigned i, unsigned j) {
    return !((r->negative >> i ^ r->negative >> j) & 1);
}

KERNEL_INLINE void add_factor(const reducer *r, unsigned active, unsigned i, unsigned j,
                              lanes cosine, lanes sine) {
    lockstep *lift = r->lift;
    lift->planes[lift->count] = 1U << i | 1U << j;
    lift->scalars[lift->count] = lanes_select(active, cosine, lanes_all(1));
    lift->terms[lift->count++] =
        lanes_select(active, r->negative >> i & 1 ? sine : -sine, lanes_all(0));
}

/* Undoes a rotation or a small boost of two rows, in the columns after the given one. */
KERNEL_INLINE void turn_rows(const reducer *r, unsigned active, unsigned column, unsigned pivot,
                             unsigned row, lanes cosine, lanes sine) {
    cosine = lanes_select(active, cosine, lanes_all(1));
    sine = lanes_select(active, sine, lanes_all(0));
    const lanes pivot_sine = are_like(r, pivot, row) ? sine : -sine;
    EACH_AFTER(j, column, r) {
        const lanes a = *entry(r, pivot, j), b = *entry(r, row, j);
        *entry(r, pivot, j) = cosine * a + pivot_sine * b;
        *entry(r, row, j) = cosine * b - sine * a;
    }
}

/* Moves the column's entries into the pivot row, in the lanes that rows[row] names for each later
 * row. Returns the pivot's new entry, over the sign. */
KERNEL_INLINE lanes rotate_into(reducer *r, const unsigned *rows, unsigned column, unsigned pivot,
                                lanes sign) {
    lanes a = lanes_times_sign(*entry(r, pivot, column), sign), squares = a * a;
    EACH_AFTER(row, pivot, r) {
        const unsigned active = rows[row];
        if (!active)
            continue;
        const lanes b = lanes_times_sign(*entry(r, row, column), sign);
        squares += b * b;
        r->sound &= ~active | lanes_greater_bits(squares, lanes_all(SPIN_GIVENS_SQUARES_LOW));
        const lanes length = lanes_sqrt(squares), longer = length + lanes_abs(a);
        const lanes norm = lanes_sqrt(2 * length * longer), zero = lanes_all(0);
        turn_rows(r, active, column, pivot, row, a / length, b / length);
        add_factor(r, active, pivot, row, lanes_if_greater(zero, a, lanes_abs(b), longer) / norm,
                   lanes_if_greater(zero, a, lanes_times_sign(longer, b), b) / norm);
        a = lanes_select(active, length, a);
    }
    return a;
}

/* Gives each of the waiting lanes a row for its half-turn, which is a rotation of a zero entry. */
KERNEL_INLINE void choose_partners(reducer *r, unsigned *rows, unsigned column, unsigned waiting) {
    for (unsigned any = 0; any < 2; any++)
        EACH_AFTER(row, column, r) {
            if (!are_like(r, row, column))
                continue;
            const unsigned chosen = any ? waiting : waiting & r->awaits_half_turn[row];
            rows[row] |= chosen;
            r->awaits_half_turn[row] ^= chosen;
            waiting ^= chosen;
        }
    r->sound &= ~waiting;
}

/* Part 1 of a step. Returns the new diagonal entry. */
KERNEL_INLINE lanes rotate_like_axes(reducer *r, unsigned column) {
    unsigned rows[LOCKSTEP_AXES] = {0};
    unsigned waiting = lanes_greater_bits(lanes_all(0), *entry(r, column, column));
    EACH_AFTER(row, column, r) {
        rows[row] = are_like(r, row, column) ? lanes_non_zero_bits(*entry(r, row, column)) : 0;
        waiting &= ~rows[row];
    }
    if (waiting)
        choose_partners(r, rows, column, waiting);
    return rotate_into(r, rows, column, column, lanes_all(1));
}

KERNEL_INLINE void add_boost(const reducer *r, unsigned active, unsigned column, unsigned row,
                             lanes cosh, lanes sinh) {
    const lanes half_cosh = lanes_sqrt(cosh * 0.5 + 0.5);
    add_factor(r, active, column, row, half_cosh, sinh / half_cosh * 0.5);
}

/* The boost of a step. A lane whose boost is large has it in the plane of one unlike row. */
typedef struct boost {
    lanes cosh, sinh;
    unsigned lanes_of_row[LOCKSTEP_AXES];
} boost;

/* Parts 2 and 3 of a step, but for undoing a large boost. */
KERNEL_INLINE void fit_boost(reducer *r, boost *out, unsigned column) {
    unsigned rows[LOCKSTEP_AXES] = {0}, some = 0, several = 0;
    lanes squares = lanes_all(0);
    for (unsigned row = r->n - 1; row > column; row--)
        if (!are_like(r, row, column)) {
            const lanes b = *entry(r, row, column);
            squares += b * b;
            rows[row] = lanes_non_zero_bits(b);
            several |= some & rows[row];
            some |= rows[row];
        }
    if (!some)
        return;
    const unsigned small =
        several & lanes_greater_bits(lanes_all(SPIN_SMALL_BOOST_SQUARED), squares);
    if (small) {
        out->cosh = lanes_sqrt(1 + squares);
        out->sinh = lanes_sqrt(squares);
    }
    unsigned large = some & ~small;
    EACH_AFTER(row, column, r) {
        const lanes b = *entry(r, row, column);
        if (rows[row] & small) {
            squares -= b * b;
            const lanes sinh = b / lanes_sqrt(1 + squares), cosh = lanes_sqrt(1 + sinh * sinh);
            turn_rows(r, rows[row] & small, column, column, row, cosh, sinh);
            add_boost(r, rows[row] & small, column, row, cosh, sinh);
        }
        const unsigned active = out->lanes_of_row[row] = rows[row] & large;
        if (!active)
            continue;
        large ^= active;
        unsigned later[LOCKSTEP_AXES] = {0};
        EACH_AFTER(k, row, r)
        later[k] = rows[k] & active;
        const lanes sinh = lanes_times_sign(rotate_into(r, later, column, row, b), b);
        const lanes cosh = lanes_sqrt(1 + sinh * sinh);
        add_boost(r, active, column, row, cosh, sinh);
        out->cosh = lanes_select(active, cosh, out->cosh);
        out->sinh = lanes_select(active, sinh, out->sinh);
    }
}

/* Takes the step for a column, and returns its defect. */
KERNEL_INLINE lanes reduce_column(reducer *r, unsigned column) {
    const lanes one = lanes_all(1), a = rotate_like_axes(r, column);
    boost found = {one, lanes_all(0), {0}};
    fit_boost(r, &found, column);
    const lanes tanh = r->negative ? found.sinh / found.cosh : found.sinh;
    lanes defect = lanes_abs(a - found.cosh) / lanes_max_abs(found.sinh, lanes_max(a, one));
    EACH_AFTER(j, column, r) {
        lanes discarded = *entry(r, column, j), scale = lanes_max_abs(discarded, one);
        EACH_AFTER(row, column, r) {
            const unsigned boosted = found.lanes_of_row[row];
            lanes *other = entry(r, row, j);
            scale = lanes_max_abs(*other, scale);
            if (boosted) {
                discarded = lanes_select(boosted, discarded - tanh * *other, discarded);
                *other = lanes_select(boosted, *other / found.cosh, *other);
            }
        }
        defect = lanes_max(lanes_abs(discarded) / scale, defect);
    }
    return defect;
}

unsigned CLIFFORD_KERNEL(spin_factorize_in_lockstep)(lockstep *lift) {
    const unsigned n = lift->n;
    reducer r = {lift, n, lift->negative, 0, {0}};
    lanes largest = lanes_all(0), sum = largest, defect = largest;
    for (unsigned k = 0; k < n * n; k++) {
        largest = lanes_max_abs(lift->x[k], largest);
        sum += lift->x[k];
    }
    r.sound = lanes_finite_bits(&sum, 1) & lanes_greater_bits(lanes_all(SPIN_HUGE_ENTRY), largest);
    for (unsigned k = 0; k < n; k++)
        r.awaits_half_turn[k] = lanes_greater_bits(lanes_all(0), *entry(&r, k, k));
    lift->count = 0;
    for (unsigned column = 0; column < n; column++)
        defect = lanes_max(reduce_column(&r, column), defect);
    lift->largest = largest;
    lift->defect = defect;
    return r.sound & ~lanes_greater_bits(defect, lanes_all(lift->tolerance));
}
