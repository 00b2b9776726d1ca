/* Lifts matrices to spin matrices and covers them back, one at a time or in batches.
 *
 * A small form, such as SU(2) or SL(2,C), goes by way of dense rotors: their batch kernels do the
 * work, and a table converts between rotors and spin matrices (see small_form.h). That method keeps
 * only items that are clearly valid, and whose digits a rotor can hold. The others, and all items
 * of a larger form, go to the general methods of lift.c and cover.c, which alone refuse. */
#include "bases/operations.h"
#include "clifford/unit_norm.h"

#include <math.h>

/* The items that go through each stage of a lift together. Their rotors stay in the first-level
 * cache, and with fewer the cost of each call would show. */
enum { LIFT_ITEMS = 192 };

/* The same for a cover, which keeps a spin matrix for each item too. */
enum { COVER_ITEMS = 48 };

/* A rotor with a coefficient past this holds a large boost, of a rapidity over 4. Up to it, going
 * through the rotor moves no entry of the spin matrix by more than a few eps. */
static const double LARGE_COEFFICIENT = 4;

/* Beside a large boost, an entry is small if the largest is more than this many times its size.
 * As a sum of a rotor's coefficients it would lose over six bits, so the general method is used. */
static const double SMALL_ENTRY_RATIO = 64;

/* A spin matrix is clearly in the group if its defect, times the sum of its rotor's squares, is
 * below this. It lets through the rounding of doubles up to a rapidity of about 12. Past it, the
 * general method judges a boosted matrix from its entries. */
static const double CLEAN_DEFECT = 1e-9;

/* The cost of the general methods, in the units of clifford/batch/operation.h. */
enum { GENERAL_COST = 64 };

static clifford_status lift_item(const clifford_block *item) {
    const spin_options options = spin_options_of(item);
    return bases_lift_general(bases_projector_of(item->setting), item->out[0], item->in[0],
                              &options);
}

static clifford_status cover_item(const clifford_block *item) {
    const spin_options options = spin_options_of(item);
    return bases_cover_general(bases_projector_of(item->setting), item->out[0], item->in[0],
                               &options);
}

/* Whether a rotor's spin matrix has a small entry beside a large boost, as diag(E, 1/E) does. */
static bool has_small_entry(const bases_projector *projector, const double *spin,
                            const double *rotor) {
    const size_t field = projector->field;
    double largest = 0, least = INFINITY;
    for (uint64_t rest = projector->small->entries_in_use; rest; rest &= rest - 1) {
        const double *entry = spin + (size_t)__builtin_ctzll(rest) * field;
        double size = fabs(entry[0]);
        for (size_t unit = 1; unit < field; unit++)
            size = size > fabs(entry[unit]) ? size : fabs(entry[unit]);
        largest = largest > size ? largest : size;
        least = least < size ? least : size;
    }
    return largest > SMALL_ENTRY_RATIO * least &&
           clifford_largest(projector->small->to_spin.inputs, rotor) > LARGE_COEFFICIENT;
}

/* The options for the kernels on rotors. Without SPIN_PIN they refuse all that is outside the spin
 * group, and so leave it to the general method, which knows what the form can hold. */
static spin_options rotor_options(const clifford_block *block, double *defects) {
    return (spin_options){sizeof(spin_options), block->setting->tolerance, defects, 0};
}

static uint64_t lift_small(const clifford_block *block) {
    const bases_projector *projector = bases_projector_of(block->setting);
    const clifford_algebra *algebra = projector->algebra;
    const bases_linear_map *map = &projector->small->to_spin;
    bases_map_kernel *const map_items = CLIFFORD_PICK_KERNEL(algebra, bases_map_items);
    bases_above_kernel *const any_above = CLIFFORD_PICK_KERNEL(algebra, bases_any_above);
    const size_t count = block->count;
    const spin_options options = rotor_options(block, block->defects);
    _Alignas(CLIFFORD_CACHE_LINE) double rotors[LIFT_ITEMS * BASES_SMALL_BLADES];
    double *spins = block->out[0];
    const bool refused = spin_lift_batch(algebra, count, block->in[0], rotors, NULL, &options);
    map_items(map, count, rotors, spins, block->streaming ? count * map->outputs : 0);
    if (!refused &&
        !(algebra->p && algebra->q && any_above(count * map->inputs, rotors, LARGE_COEFFICIENT)))
        return 0;
    uint64_t doubtful = 0;
    for (size_t k = 0; k < count; k++)
        doubtful |= clifford_doubt(
            k, isnan(rotors[k * map->inputs]) ||
                   has_small_entry(projector, spins + k * map->outputs, rotors + k * map->inputs));
    return doubtful;
}

/* Whether a spin matrix is clearly that of the rotor which was read from it, and that rotor clearly
 * a unit. *defect holds the rotor's defect as a versor, and is raised to that of its norm. */
static bool is_clearly_unit(const clifford_block *block, const double *spin, const double *rotor,
                            const double *rebuilt, double *defect) {
    const bases_projector *projector = bases_projector_of(block->setting);
    const bases_linear_map *map = &projector->small->to_spin;
    double norm = 0, squares = 0, outside = 0;
#pragma omp simd reduction(+ : norm, squares)
    for (size_t k = 0; k < map->inputs; k++) {
        norm += projector->small->norm_signs[k] * rotor[k] * rotor[k];
        squares += rotor[k] * rotor[k];
    }
#pragma omp simd reduction(+ : outside)
    for (size_t k = 0; k < map->outputs; k++)
        outside += (rebuilt[k] - spin[k]) * (rebuilt[k] - spin[k]);
    const double rounding = clifford_norm_rounding(block->setting->algebra->n);
    if (!(outside <= rounding * rounding * squares))
        return false;
    const double excess = fabs(norm - 1) - rounding * squares;
    *defect = excess > *defect ? excess : *defect;
    /* The general method rounds differently, so half of the tolerance is left as a margin. */
    const double worst = *defect + rounding, allowed = block->setting->tolerance / 2;
    if (squares <= BASES_BOOSTED)
        return worst < allowed;
    return worst * squares < allowed && worst * squares < CLEAN_DEFECT &&
           !has_small_entry(projector, spin, rotor);
}

static uint64_t cover_small(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const bases_small_form *small = bases_projector_of(block->setting)->small;
    bases_map_kernel *const map_items = CLIFFORD_PICK_KERNEL(algebra, bases_map_items);
    const size_t blades = small->to_spin.inputs, length = small->to_spin.outputs;
    double rotors[COVER_ITEMS * BASES_SMALL_BLADES], rebuilt[COVER_ITEMS * BASES_SMALL_LENGTH],
        own_defects[COVER_ITEMS], *defects = block->defects ? block->defects : own_defects;
    clifford_status each[COVER_ITEMS];
    const spin_options options = rotor_options(block, defects);
    const double *spins = block->in[0];
    map_items(&small->to_rotor, block->count, spins, rotors, 0);
    map_items(&small->to_spin, block->count, rotors, rebuilt, 0);
    spin_cover_batch(algebra, block->count, rotors, block->out[0], each, &options);
    uint64_t doubtful = 0;
    for (size_t k = 0; k < block->count; k++)
        doubtful |= clifford_doubt(
            k, each[k] || !is_clearly_unit(block, spins + k * length, rotors + k * blades,
                                           rebuilt + k * length, &defects[k]));
    return doubtful;
}

const clifford_operation bases_lift_operation = {
    .name = "lift_spin",
    .in = {&spin_matrix_type},
    .out = {&bases_spin_matrix_type},
    .context = "basis",
    .check = bases_check_form,
    .tiers = {{bases_is_small, CLIFFORD_ONE_COPY(lift_small), LIFT_ITEMS, 1}},
    .general = lift_item,
    .general_cost = GENERAL_COST,
};

const clifford_operation bases_cover_operation = {
    .name = "cover_spin",
    .in = {&bases_spin_matrix_type},
    .out = {&spin_matrix_type},
    .context = "basis",
    .check = bases_check_form,
    .tiers = {{bases_is_small, CLIFFORD_ONE_COPY(cover_small), COVER_ITEMS, 1}},
    .general = cover_item,
    .general_cost = GENERAL_COST,
};

clifford_status bases_lift_batch(const bases_basis *basis, bases_form form, size_t count,
                                 const double *matrices, double *spins, clifford_status *each,
                                 const spin_options *options) {
    return bases_run(&bases_lift_operation, basis, form,
                     &(clifford_block){.count = count, .in = {matrices}, .out = {spins}}, each,
                     options);
}

clifford_status bases_cover_batch(const bases_basis *basis, bases_form form, size_t count,
                                  const double *spins, double *matrices, clifford_status *each,
                                  const spin_options *options) {
    return bases_run(&bases_cover_operation, basis, form,
                     &(clifford_block){.count = count, .in = {spins}, .out = {matrices}}, each,
                     options);
}

clifford_status bases_lift(const bases_basis *basis, bases_form form, double *spin,
                           const double *matrix, const spin_options *options) {
    return bases_lift_batch(basis, form, 1, matrix, spin, NULL, options);
}

clifford_status bases_cover(const bases_basis *basis, bases_form form, double *matrix,
                            const double *spin, const spin_options *options) {
    return bases_cover_batch(basis, form, 1, spin, matrix, NULL, options);
}
