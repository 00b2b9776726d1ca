/* The public conversions between multivectors and spin matrices, with their checks, and the maps
 * that are built on them: the change between the compact and the full form, the involutions, and
 * the paper's Psi. The paper's theta_H is here too. transform.c does the arithmetic of a
 * conversion. */
#include "bases/basis.h"
#include "spin/checks.h"

#include <math.h>

bool bases_tolerates(const spin_options *options, double defect) {
    if (options->defects)
        *options->defects = fmax(*options->defects, defect);
    return defect <= options->tolerance;
}

double bases_keep_grades(clifford_multivector *x, uint32_t grades) {
    double largest = 0, dropped = 0;
    size_t kept = 0;
    for (size_t k = 0; k < x->count; k++) {
        const clifford_term term = x->terms[k];
        largest = fmax(largest, fabs(term.value));
        if (grades >> clifford_blade_grade(term.blade) & 1)
            x->terms[kept++] = term;
        else
            dropped = fmax(dropped, fabs(term.value));
    }
    x->count = kept;
    return dropped > 0 ? dropped / largest : 0;
}

/* The largest difference between a spin matrix and the matrix of the x that was read from it,
 * divided by the largest entry. It is zero if the spin matrix lies in the algebra. */
static clifford_status measure_defect(const bases_projector *projector, double *defect,
                                      const clifford_multivector *x, const double *spin) {
    const size_t length = bases_matrix_length(projector);
    *defect = 0;
    if (length == (size_t)1 << (projector->algebra->n - !bases_holds_odd(projector)))
        return CLIFFORD_OK; /* every matrix of this size lies in the algebra */
    CLIFFORD_SCRATCH double *rest = clifford_allocate(length, sizeof *rest);
    const clifford_status status = rest ? bases_write(projector, rest, x) : CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < length && !status; k++)
        *defect = fmax(*defect, fabs(rest[k] - spin[k]));
    if (*defect > 0)
        *defect /= clifford_largest(length, spin);
    return status;
}

clifford_status bases_read_checked(const bases_projector *projector, clifford_multivector *x,
                                   const double *spin, const spin_options *options) {
    if (options->defects)
        *options->defects = NAN;
    if (!clifford_all_finite(bases_matrix_length(projector), spin))
        return CLIFFORD_NOT_FINITE;
    double defect;
    CLIFFORD_TRY(bases_read(projector, x, spin));
    CLIFFORD_TRY(measure_defect(projector, &defect, x, spin));
    return bases_tolerates(options, defect) ? CLIFFORD_OK : CLIFFORD_NOT_IN_ALGEBRA;
}

/* Checks every argument, and reads the multivector of a spin matrix. Terms whose grade is not in
 * the set are dropped if they are within the tolerance, and refused otherwise. */
static clifford_status read_grades(const bases_basis *basis, bases_form form, const void *out,
                                   clifford_multivector *x, uint32_t grades, const double *spin,
                                   const spin_options *options) {
    const bases_projector *projector;
    spin_options settings;
    CLIFFORD_TRY(bases_choose(basis, form, &projector, out, spin));
    CLIFFORD_TRY(spin_options_read(&settings, options));
    CLIFFORD_TRY(bases_read_checked(projector, x, spin, &settings));
    return bases_tolerates(&settings, bases_keep_grades(x, grades)) ? CLIFFORD_OK
                                                                    : CLIFFORD_WRONG_GRADE;
}

/* The set of grades that lets any multivector through. */
static const uint32_t ALL_GRADES = UINT32_MAX;

/* The set that holds only grade 2. */
static const uint32_t BIVECTORS = 1U << 2;

clifford_status bases_from_multivector(const bases_basis *basis, bases_form form, double *spin,
                                       const clifford_multivector *x) {
    const bases_projector *projector;
    CLIFFORD_TRY(bases_choose(basis, form, &projector, spin, x));
    CLIFFORD_TRY(clifford_check_operand(basis->algebra, spin, x));
    if (form == BASES_COMPACT && !clifford_is_even(x))
        return CLIFFORD_WRONG_GRADE;
    return bases_write(projector, spin, x);
}

clifford_status bases_to_multivector(const bases_basis *basis, bases_form form,
                                     clifford_multivector *x, const double *spin,
                                     const spin_options *options) {
    clifford_multivector found = {0};
    const clifford_status status = read_grades(basis, form, x, &found, ALL_GRADES, spin, options);
    clifford_multivector_clear(status ? &found : x);
    if (!status)
        *x = found;
    return status;
}

static clifford_status change_form(const bases_basis *basis, bases_form to, double *out,
                                   bases_form from, const double *spin,
                                   const spin_options *options) {
    const bases_projector *target;
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    CLIFFORD_TRY(bases_choose(basis, to, &target, out, spin));
    CLIFFORD_TRY(read_grades(basis, from, out, &x, BASES_EVEN_GRADES, spin, options));
    return bases_write(target, out, &x);
}

clifford_status bases_embed(const bases_basis *basis, double *full, const double *compact,
                            const spin_options *options) {
    return change_form(basis, BASES_FULL, full, BASES_COMPACT, compact, options);
}

clifford_status bases_extract(const bases_basis *basis, double *compact, const double *full,
                              const spin_options *options) {
    return change_form(basis, BASES_COMPACT, compact, BASES_FULL, full, options);
}

/* Applies reversion, or if reverse is false, the grade involution. Where the basis allows, it only
 * moves and negates entries, which is exact. Otherwise it goes through the multivector. */
static clifford_status apply_involution(const bases_basis *basis, bases_form form, double *out,
                                        bool reverse, const double *spin,
                                        const spin_options *options) {
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    CLIFFORD_TRY(read_grades(basis, form, out, &x, ALL_GRADES, spin, options));
    const bases_projector *projector = &basis->forms[form];
    bases_symmetry symmetry;
    if ((reverse ? bases_find_reversion : bases_find_flip)(projector, &symmetry)) {
        bases_apply_symmetry(projector, out, &symmetry, spin);
        return CLIFFORD_OK;
    }
    CLIFFORD_TRY((reverse ? clifford_reverse : clifford_grade_involution)(basis->algebra, &x, &x));
    return bases_write(projector, out, &x);
}

clifford_status bases_reverse(const bases_basis *basis, bases_form form, double *out,
                              const double *spin, const spin_options *options) {
    return apply_involution(basis, form, out, true, spin, options);
}

clifford_status bases_grade_involution(const bases_basis *basis, double *out, const double *full,
                                       const spin_options *options) {
    return apply_involution(basis, BASES_FULL, out, false, full, options);
}

clifford_status bases_psi(const bases_basis *basis, bases_form form, double *matrix,
                          const double *spin, const spin_options *options) {
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    CLIFFORD_TRY(read_grades(basis, form, matrix, &x, BIVECTORS, spin, options));
    return spin_psi(basis->algebra, matrix, &x);
}

clifford_status bases_psi_inverse(const bases_basis *basis, bases_form form, double *spin,
                                  const double *matrix, const spin_options *options) {
    const bases_projector *projector;
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    CLIFFORD_TRY(bases_choose(basis, form, &projector, spin, matrix));
    CLIFFORD_TRY(spin_psi_inverse(basis->algebra, &x, matrix, options));
    return bases_write(projector, spin, &x);
}

clifford_status bases_theta(double *out, size_t size, const double *quaternionic) {
    if (!out || !quaternionic || size == 0)
        return CLIFFORD_BAD_ARGUMENT;
    if (!bases_fits((size_t)4 * BASES_COMPLEX, size))
        return CLIFFORD_MATRIX_TOO_LARGE;
    if (!clifford_all_finite(size * size * BASES_QUATERNIONIC, quaternionic))
        return CLIFFORD_NOT_FINITE;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++) {
            const double *entry = quaternionic + (i * size + j) * BASES_QUATERNIONIC;
            const double blocks[2][2][2] = {{{entry[0], entry[1]}, {entry[2], entry[3]}},
                                            {{0 - entry[2], entry[3]}, {entry[0], 0 - entry[1]}}};
            for (size_t k = 0; k < 4; k++) {
                double *to = out + ((k / 2 * size + i) * 2 * size + k % 2 * size + j) * 2;
                to[0] = blocks[k / 2][k % 2][0];
                to[1] = blocks[k / 2][k % 2][1];
            }
        }
    return CLIFFORD_OK;
}
