/* Makes lists of blades, and converts between a multivector and its coefficients on a list. */
#include "clifford/batch/blade_list.h"

clifford_status clifford_list_blades(const clifford_algebra *algebra, clifford_blade_list *out,
                                     size_t count, const clifford_blade *blades) {
    CLIFFORD_SCRATCH clifford_term *terms = NULL;
    if (count && !blades)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(clifford_terms_new(&terms, count));
    for (size_t k = 0; k < count; k++)
        terms[k] = (clifford_term){blades[k], (double)(k + 1)};
    clifford_status status = clifford_from_terms(algebra, out, count, terms);
    return !status && out->count < count ? CLIFFORD_BAD_ARGUMENT : status;
}

void clifford_list_terms(clifford_multivector *x) {
    for (size_t k = 0; k < x->count; k++)
        x->terms[k].value = (double)(k + 1);
}

clifford_status clifford_read_element(clifford_multivector *out, const clifford_blade_list *list,
                                      const double *values) {
    clifford_term *terms;
    if (!clifford_all_finite(list->count, values))
        return CLIFFORD_NOT_FINITE;
    CLIFFORD_TRY(clifford_terms_new(&terms, list->count));
    for (size_t k = 0; k < list->count; k++)
        terms[k] = (clifford_term){list->terms[k].blade, values[clifford_place(list, k)]};
    return clifford_adopt_terms(out, terms, list->count);
}
