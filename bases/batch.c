/* Lifts matrices to spin matrices and covers them back, one at a time or in batches.
 *
 * A small form, such as SU(2) or SL(2,C), goes by way of dense rotors: their batch kernels do the
 * work, and a table converts between rotors and spin matrices (see small_form.h). That method keeps
 * only items that are clearly valid, and whose digits a rotor can hold. The others, and all items
 * of a larger form, go to the general methods of lift.c and cover.c, which alone refuse. */
#include "bases/basis.h"
#include "clifford/unit_norm.h"
#include "spin/batch/driver.h"

#include <math.h>

/* The items that go through each stage of a lift together. Their rotors stay in the first-level
 * cache, and with fewer the cost of each call would show. */
enum { LIFT_CHUNK = 192 };

/* The same for a cover, which keeps a spin matrix for each item too. */
enum { COVER_CHUNK = 48 };

/* A batch that writes at least this many doubles, or 256 KiB, is taken to lie outside the cache.
 * The memory for each chunk's results is then asked for a chunk early. */
enum { UNCACHED_DOUBLES = 1 << 15 };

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

/* Roughly how many times longer the general method takes than a small lift, for each double. The
 * driver uses it to decide how many threads a batch is worth. */
enum { GENERAL_SLOWNESS = 64 };

typedef clifford_status general_method(const bases_projector *projector, double *out,
                                       const double *in, const spin_options *options);

static void run_general(spin_batch *batch, general_method *method, size_t item, size_t in,
                        size_t out) {
    const spin_options options = spin_batch_item_options(batch, item);
    const clifford_status status =
        method(batch->context, batch->out + item * out, batch->in + item * in, &options);
    if (status)
        spin_batch_refuse(batch, item, out, status);
}

static void lift_item(spin_batch *batch, size_t item) {
    run_general(batch, bases_lift_general, item, spin_matrix_length(batch->algebra),
                bases_matrix_length(batch->context));
}

static void cover_item(spin_batch *batch, size_t item) {
    run_general(batch, bases_cover_general, item, bases_matrix_length(batch->context),
                spin_matrix_length(batch->algebra));
}

static void lift_each(spin_batch *batch) {
    for (size_t item = 0; item < batch->count; item++)
        lift_item(batch, item);
}

static void cover_each(spin_batch *batch) {
    for (size_t item = 0; item < batch->count; item++)
        cover_item(batch, item);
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

static size_t chunk_length(const spin_batch *batch, size_t first, size_t most) {
    return batch->count - first < most ? batch->count - first : most;
}

/* The options for the kernels on rotors. Without SPIN_PIN they refuse all that is outside the spin
 * group, and so leave it to the general method, which knows what the form can hold. */
static spin_options rotor_options(const spin_batch *batch, double *defects) {
    return (spin_options){sizeof(spin_options), batch->options.tolerance, defects, 0};
}

static void lift_small(spin_batch *batch) {
    const bases_projector *projector = batch->context;
    const clifford_algebra *algebra = batch->algebra;
    const bases_linear_map *map = &projector->small->to_spin;
    bases_map_kernel *const map_items = CLIFFORD_PICK_KERNEL(algebra, bases_map_items);
    bases_above_kernel *const any_above = CLIFFORD_PICK_KERNEL(algebra, bases_any_above);
    _Alignas(CLIFFORD_CACHE_LINE) double rotors[LIFT_CHUNK * BASES_SMALL_BLADES];
    for (size_t first = 0; first < batch->count; first += LIFT_CHUNK) {
        const size_t count = chunk_length(batch, first, LIFT_CHUNK);
        double *defects = batch->options.defects, *spins = batch->out + first * map->outputs;
        const spin_options options = rotor_options(batch, defects ? defects + first : NULL);
        const double *matrices = batch->in + first * spin_matrix_length(algebra);
        const bool refused = spin_lift_batch(algebra, count, matrices, rotors, NULL, &options);
        const bool fetch_next =
            batch->count * map->outputs >= UNCACHED_DOUBLES && first + 2 * count <= batch->count;
        map_items(map, count, rotors, spins, fetch_next ? count * map->outputs : 0);
        if (!refused && !(algebra->p && algebra->q &&
                          any_above(count * map->inputs, rotors, LARGE_COEFFICIENT)))
            continue;
        for (size_t k = 0; k < count; k++)
            if (isnan(rotors[k * map->inputs]) ||
                has_small_entry(projector, spins + k * map->outputs, rotors + k * map->inputs))
                lift_item(batch, first + k);
    }
}

/* Whether a spin matrix is clearly that of the rotor which was read from it, and that rotor clearly
 * a unit. *defect holds the rotor's defect as a versor, and is raised to that of its norm. */
static bool is_clearly_unit(const spin_batch *batch, const double *spin, const double *rotor,
                            const double *rebuilt, double *defect) {
    const bases_projector *projector = batch->context;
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
    const double rounding = clifford_norm_rounding(batch->algebra->n);
    if (!(outside <= rounding * rounding * squares))
        return false;
    const double excess = fabs(norm - 1) - rounding * squares;
    *defect = excess > *defect ? excess : *defect;
    /* The general method rounds differently, so half of the tolerance is left as a margin. */
    const double worst = *defect + rounding, allowed = batch->options.tolerance / 2;
    if (squares <= BASES_BOOSTED)
        return worst < allowed;
    return worst * squares < allowed && worst * squares < CLEAN_DEFECT &&
           !has_small_entry(projector, spin, rotor);
}

static void cover_small(spin_batch *batch) {
    const bases_projector *projector = batch->context;
    const clifford_algebra *algebra = batch->algebra;
    const bases_small_form *small = projector->small;
    bases_map_kernel *const map_items = CLIFFORD_PICK_KERNEL(algebra, bases_map_items);
    const size_t blades = small->to_spin.inputs, length = small->to_spin.outputs;
    double rotors[COVER_CHUNK * BASES_SMALL_BLADES], rebuilt[COVER_CHUNK * BASES_SMALL_LENGTH],
        defects[COVER_CHUNK];
    clifford_status each[COVER_CHUNK];
    const spin_options options = rotor_options(batch, defects);
    for (size_t first = 0; first < batch->count; first += COVER_CHUNK) {
        const size_t count = chunk_length(batch, first, COVER_CHUNK);
        const double *spins = batch->in + first * length;
        map_items(&small->to_rotor, count, spins, rotors, 0);
        map_items(&small->to_spin, count, rotors, rebuilt, 0);
        spin_cover_batch(algebra, count, rotors, batch->out + first * spin_matrix_length(algebra),
                         each, &options);
        for (size_t k = 0; k < count; k++)
            if (each[k] || !is_clearly_unit(batch, spins + k * length, rotors + k * blades,
                                            rebuilt + k * length, &defects[k]))
                cover_item(batch, first + k);
            else if (batch->options.defects)
                batch->options.defects[first + k] = defects[k];
    }
}

static clifford_status run(const bases_basis *basis, bases_form form, size_t count,
                           const double *in, double *out, clifford_status *each,
                           const spin_options *options, bool lift) {
    const bases_projector *projector;
    clifford_status status = bases_choose(basis, form, &projector, basis, basis);
    if (status)
        return spin_batch_refuse_all(count, each, status);
    spin_batch batch = {
        .algebra = basis->algebra, .count = count, .in = in, .each = each, .context = projector};
    batch.out = out;
    if ((status = spin_batch_begin(&batch, options)))
        return status;
    const size_t matrix = spin_matrix_length(basis->algebra), spin = bases_matrix_length(projector);
    const spin_batch_sizes sizes = {.in = lift ? matrix : spin,
                                    .out = lift ? spin : matrix,
                                    .slowness = projector->small ? 1 : GENERAL_SLOWNESS};
    if (projector->small)
        return spin_batch_run(&batch, lift ? lift_small : cover_small, sizes);
    return spin_batch_run(&batch, lift ? lift_each : cover_each, sizes);
}

clifford_status bases_lift_batch(const bases_basis *basis, bases_form form, size_t count,
                                 const double *matrices, double *spins, clifford_status *each,
                                 const spin_options *options) {
    return run(basis, form, count, matrices, spins, each, options, true);
}

clifford_status bases_cover_batch(const bases_basis *basis, bases_form form, size_t count,
                                  const double *spins, double *matrices, clifford_status *each,
                                  const spin_options *options) {
    return run(basis, form, count, spins, matrices, each, options, false);
}

clifford_status bases_lift(const bases_basis *basis, bases_form form, double *spin,
                           const double *matrix, const spin_options *options) {
    return bases_lift_batch(basis, form, 1, matrix, spin, NULL, options);
}

clifford_status bases_cover(const bases_basis *basis, bases_form form, double *matrix,
                            const double *spin, const spin_options *options) {
    return bases_cover_batch(basis, form, 1, spin, matrix, NULL, options);
}
