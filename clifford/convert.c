/* Converts between a multivector's list of terms and a dense array of coefficients. */
#include "clifford/multivector.h"

#include <string.h>

static clifford_status dense_length(const clifford_algebra *algebra, bool even, size_t *length) {
    const unsigned bits = algebra->n - even;
    if (bits >= 32 || (size_t)1 << bits > CLIFFORD_MAX_TERMS)
        return CLIFFORD_TOO_MANY_TERMS;
    *length = (size_t)1 << bits;
    return CLIFFORD_OK;
}

static clifford_status from_dense(const clifford_algebra *algebra, clifford_multivector *out,
                                  const double *dense, bool even) {
    size_t length = 0, count = 0;
    if (!dense)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(clifford_check_result(algebra, out));
    CLIFFORD_TRY(dense_length(algebra, even, &length));
    if (!clifford_all_finite(length, dense))
        return CLIFFORD_NOT_FINITE;
    for (size_t k = 0; k < length; k++)
        count += dense[k] != 0;
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, count));
    for (size_t k = 0, next = 0; k < length; k++)
        if (dense[k] != 0)
            terms[next++] = (clifford_term){even ? clifford_even_blade(k) : k, dense[k]};
    return clifford_adopt_terms(out, terms, count);
}

static clifford_status to_dense(const clifford_algebra *algebra, double *dense,
                                const clifford_multivector *x, bool even) {
    size_t length = 0;
    CLIFFORD_TRY(clifford_check_operand(algebra, dense, x));
    CLIFFORD_TRY(dense_length(algebra, even, &length));
    for (size_t k = 0; even && k < x->count; k++)
        if (clifford_blade_is_odd(x->terms[k].blade))
            return CLIFFORD_WRONG_GRADE;
    memset(dense, 0, length * sizeof *dense);
    for (size_t k = 0; k < x->count; k++)
        dense[x->terms[k].blade >> even] = x->terms[k].value;
    return CLIFFORD_OK;
}

clifford_status clifford_from_dense(const clifford_algebra *algebra, clifford_multivector *out,
                                    const double *dense) {
    return from_dense(algebra, out, dense, false);
}

clifford_status clifford_from_dense_even(const clifford_algebra *algebra, clifford_multivector *out,
                                         const double *dense) {
    return from_dense(algebra, out, dense, true);
}

clifford_status clifford_to_dense(const clifford_algebra *algebra, double *dense,
                                  const clifford_multivector *x) {
    return to_dense(algebra, dense, x, false);
}

clifford_status clifford_to_dense_even(const clifford_algebra *algebra, double *dense,
                                       const clifford_multivector *x) {
    return to_dense(algebra, dense, x, true);
}
