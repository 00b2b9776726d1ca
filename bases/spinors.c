/* Spinors: their shape, and the action of a list of factors on them, with its checks. action.c does
 * the arithmetic for a basis of words. */
#include "bases/action.h"

#include <string.h>

static clifford_status choose_spinors(const bases_basis *basis, bases_form form,
                                      const bases_projector **projector) {
    if (!basis || (form != BASES_FULL && form != BASES_COMPACT))
        return CLIFFORD_BAD_ARGUMENT;
    *projector = &basis->forms[form];
    return (*projector)->size <= CLIFFORD_MAX_MATRIX_BYTES / sizeof(double) / (*projector)->field
               ? CLIFFORD_OK
               : CLIFFORD_MATRIX_TOO_LARGE;
}

clifford_status bases_spinor_shape(const bases_basis *basis, bases_form form, bases_field *field,
                                   size_t *size) {
    const bases_projector *projector;
    if (!field || !size)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(choose_spinors(basis, form, &projector));
    *field = (bases_field)projector->field;
    *size = projector->size;
    return CLIFFORD_OK;
}

/* Writes the product of a spin matrix and a spinor. */
static void multiply_spinor(const bases_projector *projector, double *out, const double *spin,
                            const double *spinor) {
    const size_t field = projector->field, length = bases_row_length(projector);
    memset(out, 0, length * sizeof *out);
    for (size_t r = 0; r < projector->size; r++)
        for (size_t k = 0; k < length; k++) {
            const unsigned left = (unsigned)(k % field);
            for (unsigned right = 0; right < field; right++) {
                const double product = spin[r * length + k] * spinor[k - left + right];
                out[r * field + (left ^ right)] +=
                    bases_units_negate(left, right) ? -product : product;
            }
        }
}

/* Forms the spin matrix of the factors, and multiplies each spinor by it. This serves one-vectors
 * that are not words. The caller gave those as whole matrices, so one more of that size is
 * affordable. */
static clifford_status apply_as_matrix(const bases_basis *basis, bases_form form,
                                       const spin_factors *factors, size_t count, double *spinors) {
    const bases_projector *projector = &basis->forms[form];
    const size_t length = bases_row_length(projector);
    CLIFFORD_SCRATCH double *image =
        clifford_allocate(length + bases_matrix_length(projector), sizeof *image);
    if (!image)
        return CLIFFORD_NO_MEMORY;
    double *spin = image + length;
    clifford_status status = bases_from_factors(basis, form, spin, factors);
    for (size_t k = 0; k < count && !status; k++) {
        multiply_spinor(projector, image, spin, spinors + k * length);
        memcpy(spinors + k * length, image, length * sizeof *image);
        status = clifford_all_finite(length, image) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
    }
    return status;
}

clifford_status bases_apply_factors(const bases_basis *basis, bases_form form,
                                    const spin_factors *factors, size_t count, double *spinors) {
    const bases_projector *projector;
    CLIFFORD_TRY(choose_spinors(basis, form, &projector));
    CLIFFORD_TRY(spin_factors_check(basis->algebra, basis, factors));
    CLIFFORD_TRY(bases_check_component(projector, factors));
    if (count == 0)
        return CLIFFORD_OK;
    const size_t length = bases_row_length(projector);
    if (!spinors || count > SIZE_MAX / sizeof *spinors / length)
        return CLIFFORD_BAD_ARGUMENT;
    if (!clifford_all_finite(count * length, spinors))
        return CLIFFORD_NOT_FINITE;
    return projector->vectors ? apply_as_matrix(basis, form, factors, count, spinors)
                              : bases_act(projector, factors, true, count, spinors);
}
