/* Batches of matrices and dense rotors. */
#include "spin/cover.h"
#include "spin/options.h"

#include <math.h>

static clifford_status run(const clifford_algebra *algebra, size_t count, const double *in,
                           double *out, clifford_status *each, const spin_options *options,
                           bool lift) {
    spin_options settings;
    if (!algebra || (count && (!in || !out)) || spin_options_read(&settings, options))
        return CLIFFORD_BAD_ARGUMENT;
    if (algebra->n > 28)
        return CLIFFORD_TOO_MANY_TERMS;
    const size_t entries = (size_t)algebra->n * algebra->n, terms = (size_t)1 << (algebra->n - 1);
    clifford_status first = CLIFFORD_OK;
    for (size_t k = 0; k < count; k++) {
        clifford_multivector rotor = {0};
        clifford_status status;
        if (lift) {
            status = spin_lift(algebra, &rotor, in + k * entries, &settings);
            if (!status && clifford_to_dense_even(algebra, out + k * terms, &rotor))
                status = CLIFFORD_REFLECTION;
        } else {
            status = clifford_from_dense_even(algebra, &rotor, in + k * terms);
            if (!status)
                status = spin_cover(algebra, out + k * entries, &rotor, &settings);
        }
        clifford_multivector_clear(&rotor);
        const size_t length = lift ? terms : entries;
        for (size_t j = 0; status && j < length; j++)
            out[k * length + j] = NAN;
        if (each)
            each[k] = status;
        if (settings.defects)
            settings.defects++;
        first = first ? first : status;
    }
    return first;
}

clifford_status spin_lift_batch(const clifford_algebra *algebra, size_t count,
                                const double *matrices, double *rotors, clifford_status *each,
                                const spin_options *options) {
    return run(algebra, count, matrices, rotors, each, options, true);
}

clifford_status spin_cover_batch(const clifford_algebra *algebra, size_t count,
                                 const double *rotors, double *matrices, clifford_status *each,
                                 const spin_options *options) {
    return run(algebra, count, rotors, matrices, each, options, false);
}
