/* Finishes the items of a batch that a kernel could not: redoes them by the sparse methods, records
 * refusals, and corrects signs. */
#include "spin/batch/fallback.h"

#include "spin/cover/cover.h"

void spin_batch_lift_again(spin_batch *batch, size_t first, unsigned items) {
    const clifford_algebra *algebra = batch->algebra;
    for (; items; items &= items - 1) {
        const size_t item = first + (size_t)__builtin_ctz(items),
                     length = spin_rotor_length(algebra);
        const spin_options options = spin_batch_item_options(batch, item);
        clifford_multivector rotor = {0};
        clifford_status status =
            spin_lift(algebra, &rotor, batch->in + item * spin_matrix_length(algebra), &options);
        if (!status && clifford_to_dense_even(algebra, batch->out + item * length, &rotor))
            status = CLIFFORD_REFLECTION;
        clifford_multivector_clear(&rotor);
        if (status)
            spin_batch_refuse(batch, item, length, status);
    }
}

void spin_batch_cover_again(spin_batch *batch, size_t first, unsigned items) {
    const clifford_algebra *algebra = batch->algebra;
    for (; items; items &= items - 1) {
        const size_t item = first + (size_t)__builtin_ctz(items),
                     length = spin_matrix_length(algebra);
        const spin_options options = spin_batch_item_options(batch, item);
        clifford_multivector rotor = {0};
        clifford_status status = clifford_from_dense_even(
            algebra, &rotor, batch->in + item * spin_rotor_length(algebra));
        if (!status)
            status = spin_cover_sparse(algebra, batch->out + item * length, &rotor, &options);
        clifford_multivector_clear(&rotor);
        if (status)
            spin_batch_refuse(batch, item, length, status);
    }
}

void spin_batch_fix_signs(const spin_batch *batch, size_t first, unsigned items) {
    const size_t length = spin_rotor_length(batch->algebra);
    for (; items; items &= items - 1) {
        double *rotor = batch->out + (first + (size_t)__builtin_ctz(items)) * length;
        size_t leading = 0;
        while (leading + 1 < length && rotor[leading] == 0)
            leading++;
        if (rotor[leading] >= 0)
            continue;
#pragma omp simd
        for (size_t k = leading; k < length; k++)
            rotor[k] = -rotor[k];
    }
}
