/* The tuned methods that take elements to dense rotors or bivectors, run the records for those, and
 * bring the results back. They doubt every element that is not a multiple of a rotor, or for exp a
 * scalar plus a bivector. */
#include "spin/arrays/formula.h"
#include "spin/rotors/operations.h"

#include <stdlib.h>

/* The records have tuned methods in up to this many axes. */
enum { MOST_AXES = 12 };

/* Past the small kernels, a dense rotor is worth its length if the result fills this share of it.
 */
enum { SPARSEST = 4 };

/* The logarithm of a rotor that has drifted by more than this is not just a bivector. */
static const double LARGEST_DRIFT = 1e-13;

/* The general method judges whether an angle that is larger than this still has its digits. */
static const double LARGEST_ANGLE = 0x1p20;

typedef enum layout { AS_ROTOR, AS_BIVECTOR } layout;

/* A block in dense form. A rotor has a scale beside it, and a bivector the logarithm of that. */
typedef struct dense_block {
    const clifford_block *block;
    const spin_formula *formula;
    size_t lengths[2]; /* by layout */
    double *rotors, *others, *bivectors;
    double scalars[CLIFFORD_BLOCK_ITEMS], defects[CLIFFORD_BLOCK_ITEMS];
    uint64_t doubtful;
} dense_block;

static bool begin(dense_block *d, const clifford_block *block) {
    const spin_formula *f = block->setting->context;
    const size_t n = f->algebra->n, count = block->count;
    if (!count || n < 2 || n > MOST_AXES)
        return false;
    const size_t length = spin_rotor_length(f->algebra), planes = spin_bivector_length(n);
    if (n > SPIN_SMALL_AXES && SPARSEST * f->result.count < length)
        return false;
    double *memory = calloc(count * (2 * length + planes), sizeof *memory);
    if (!memory)
        clifford_lack_memory(block);
    else
        *d = (dense_block){block,
                           f,
                           {length, planes},
                           memory,
                           memory + count * length,
                           .bivectors = memory + 2 * count * length};
    return memory;
}

static uint64_t finish(dense_block *d) {
    free(d->rotors);
    return d->doubtful;
}

static void doubt(dense_block *d, size_t item, bool is_doubtful) {
    d->doubtful |= (uint64_t)is_doubtful << item;
}

/* The place of a blade in a layout, or CLIFFORD_NOT_LISTED. */
static size_t dense_place(layout form, clifford_blade blade) {
    if (form == AS_ROTOR)
        return clifford_blade_is_odd(blade) ? CLIFFORD_NOT_LISTED : blade >> 1;
    return clifford_blade_grade(blade) == 2 ? spin_plane_index(blade) : CLIFFORD_NOT_LISTED;
}

/* Fills dense items from an input. The scalar of a bivector goes beside it. Returns the elements
 * that have any other term without a place. */
static uint64_t scatter(dense_block *d, double *dense, layout form, unsigned input) {
    const clifford_blade_list *list = input ? &d->formula->b : &d->formula->a;
    const size_t length = d->lengths[form], count = d->block->count;
    uint64_t misfits = 0;
    for (size_t k = 0; k < list->count; k++) {
        const double *from = d->block->in[input] + clifford_place(list, k);
        const size_t place = dense_place(form, list->terms[k].blade);
        for (size_t item = 0; item < count; item++, from += list->count)
            if (place != CLIFFORD_NOT_LISTED)
                dense[item * length + place] = *from;
            else if (!list->terms[k].blade)
                d->scalars[item] = *from;
            else
                misfits |= (uint64_t)(*from != 0) << item;
    }
    return misfits;
}

/* Moves dense items to the results, and doubts those that leave something behind. The elements that
 * are skipped keep the results that they have. */
static void gather(dense_block *d, double *dense, layout form, uint64_t skipped) {
    const clifford_blade_list *list = &d->formula->result;
    const size_t length = d->lengths[form], count = d->block->count;
    for (size_t k = 0; k < list->count; k++) {
        double *to = d->block->out[0] + clifford_place(list, k);
        const size_t place = dense_place(form, list->terms[k].blade);
        for (size_t item = 0; item < count; item++, to += list->count)
            if (skipped >> item & 1) {
                continue;
            } else if (place == CLIFFORD_NOT_LISTED) {
                *to = list->terms[k].blade ? 0 : d->scalars[item];
            } else {
                *to = dense[item * length + place];
                dense[item * length + place] *= 0; /* which leaves an infinity behind, as NaN */
            }
    }
    for (size_t item = 0; item < count; item++) {
        double rest = 0;
        for (size_t k = 0; k < length; k++)
            rest += fabs(dense[item * length + k]);
        doubt(d, item, rest != 0 && !(skipped >> item & 1));
    }
}

/* Makes 1 of the rotors that will not be used, since a record is slow to refuse an item. */
static void neutralize(const dense_block *d, double *rotors, uint64_t items) {
    for (; items; items &= items - 1)
        for (size_t k = 0; k < d->lengths[AS_ROTOR]; k++)
            rotors[(size_t)__builtin_ctzll(items) * d->lengths[AS_ROTOR] + k] = k == 0;
}

/* A refused item becomes NaN, and is doubted when it is gathered. */
static void run(dense_block *d, const clifford_operation *operation, double *out, const double *a,
                const double *b, const double *t) {
    const clifford_setting setting = {d->formula->algebra, .tolerance = SPIN_DEFAULT_TOLERANCE};
    clifford_block batch = {
        &setting, d->block->count, {a, b, t}, .defects = d->defects, .shared = true};
    batch.out[0] = out;
    if (clifford_run_many(operation, &batch, NULL) == CLIFFORD_NO_MEMORY)
        d->doubtful = clifford_lack_memory(d->block);
}

static void multiply_items(const dense_block *d, double *dense, layout form, size_t item,
                           double factor) {
    for (size_t k = 0; factor != 1 && k < d->lengths[form]; k++)
        dense[item * d->lengths[form] + k] *= factor;
}

/* Takes the scalars and bivectors to the results. */
static uint64_t exponentiate(dense_block *d) {
    run(d, &spin_exp_operation, d->rotors, d->bivectors, NULL, NULL);
    for (size_t item = 0; item < d->block->count; item++) {
        const double scale = d->scalars[item] == 0 ? 1 : exp(d->scalars[item]);
        doubt(d, item, !isnormal(scale));
        multiply_items(d, d->rotors, AS_ROTOR, item, scale);
    }
    gather(d, d->rotors, AS_ROTOR, 0);
    return finish(d);
}

/* Takes the first input to scalars and bivectors. */
static void take_logarithms(dense_block *d) {
    double norms[CLIFFORD_BLOCK_ITEMS], cancellations[CLIFFORD_BLOCK_ITEMS];
    d->doubtful =
        scatter(d, d->rotors, AS_ROTOR, 0) | spin_find_norms(d->block, norms, cancellations);
    for (size_t item = 0; item < d->block->count; item++) {
        const double norm = norms[item];
        doubt(d, item, norm < 0);
        if (norm > 0 && fabs(norm * norm - 1) > d->formula->norm_rounding * cancellations[item]) {
            d->scalars[item] = log(norm);
            multiply_items(d, d->rotors, AS_ROTOR, item, 1 / norm);
        }
    }
    neutralize(d, d->rotors, d->doubtful);
    run(d, &spin_log_operation, d->bivectors, d->rotors, NULL, NULL);
    const double rounding = 4 * spin_epsilon(d->block);
    for (size_t item = 0; item < d->block->count; item++)
        doubt(d, item, !(d->defects[item] <= LARGEST_DRIFT + rounding * cancellations[item]));
}

uint64_t spin_exp_by_rotors(const clifford_block *block) {
    dense_block d;
    if (!begin(&d, block))
        return CLIFFORD_DOUBT_ALL;
    d.doubtful = scatter(&d, d.bivectors, AS_BIVECTOR, 0);
    return exponentiate(&d);
}

uint64_t spin_log_by_rotors(const clifford_block *block) {
    dense_block d;
    if (!begin(&d, block))
        return CLIFFORD_DOUBT_ALL;
    take_logarithms(&d);
    gather(&d, d.bivectors, AS_BIVECTOR, 0);
    return finish(&d);
}

/* A whole power is multiplied out by the general method, and so is exact where it can be. */
uint64_t spin_power_by_rotors(const clifford_block *block) {
    dense_block d;
    if (!begin(&d, block))
        return CLIFFORD_DOUBT_ALL;
    take_logarithms(&d);
    for (size_t item = 0; item < block->count; item++) {
        const double t = block->in[1][item];
        doubt(&d, item, !(fabs(t) < LARGEST_ANGLE) || t == floor(t));
        d.scalars[item] *= t;
        multiply_items(&d, d.bivectors, AS_BIVECTOR, item, t);
    }
    return exponentiate(&d);
}

uint64_t spin_interpolate_by_rotors(const clifford_block *block) {
    dense_block d;
    if (!begin(&d, block))
        return CLIFFORD_DOUBT_ALL;
    d.doubtful = scatter(&d, d.rotors, AS_ROTOR, 0) | scatter(&d, d.others, AS_ROTOR, 1);
    run(&d, &spin_interpolate_operation, d.rotors, d.rotors, d.others, block->in[2]);
    gather(&d, d.rotors, AS_ROTOR, 0);
    return finish(&d);
}

/* The elements that have a term whose grade, modulo the period, is not the given one. */
static uint64_t with_other_grades(const clifford_block *block, unsigned grade, unsigned period) {
    const clifford_blade_list *list = &((const spin_formula *)block->setting->context)->a;
    uint64_t items = 0;
    for (size_t k = 0; k < list->count; k++) {
        const double *values = block->in[0] + clifford_place(list, k);
        if (clifford_blade_grade(list->terms[k].blade) % period != grade)
            for (size_t item = 0; item < block->count; item++)
                items |= (uint64_t)(values[item * list->count] != 0) << item;
    }
    return items;
}

/* An element with odd terms is only divided by its norm, and so is one of a single grade whose norm
 * is negative. That works in any number of axes. */
uint64_t spin_normalize_by_rotors(const clifford_block *block) {
    const spin_formula *f = block->setting->context;
    const uint64_t all = UINT64_MAX >> (CLIFFORD_BLOCK_ITEMS - block->count);
    uint64_t scaled = with_other_grades(block, 0, 2), doubtful = 0;
    if (scaled || (f->algebra->negative && f->a.count)) {
        double norms[CLIFFORD_BLOCK_ITEMS], cancellations[CLIFFORD_BLOCK_ITEMS];
        uint64_t negative = 0;
        doubtful = spin_find_norms(block, norms, cancellations);
        for (size_t item = 0; item < block->count; item++) {
            negative |= (uint64_t)(norms[item] < 0) << item;
            norms[item] = fabs(norms[item]);
        }
        const unsigned grade = clifford_blade_grade(f->a.terms[0].blade);
        if (negative & ~scaled)
            doubtful |= ~scaled & with_other_grades(block, grade, CLIFFORD_MAX_BLADE_AXES + 1);
        if ((scaled |= negative))
            doubtful |= spin_divide_elements(block, norms, 0);
    }
    dense_block d;
    if (scaled == all || !begin(&d, block))
        return doubtful | ~scaled;
    scatter(&d, d.others, AS_ROTOR, 0);
    neutralize(&d, d.others, scaled);
    run(&d, &spin_normalize_operation, d.rotors, d.others, NULL, NULL);
    gather(&d, d.rotors, AS_ROTOR, scaled);
    return (doubtful & scaled) | finish(&d);
}
