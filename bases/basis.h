/* The inside of a basis. Axes count from 0 here. */
#ifndef SPINLIFT_BASES_BASIS_H
#define SPINLIFT_BASES_BASIS_H

#include "bases/bases.h"
#include "bases/word.h"
#include "spin/factors/factors.h"

/* A matrix as a list of its non-zero doubles: each is value times a unit, at a row and column. */
typedef struct bases_sparse {
    size_t count;
    struct bases_entry {
        uint32_t row, column;
        unsigned unit;
        double value;
    } * entries;
} bases_sparse;

/* One form of a basis.
 *
 * The compact form has no one-vectors, but e_i e_j = (e_i e_a)(e_a^-1 e_j) for a fixed axis a.
 * So a product of vectors takes its factors from two lists in turn, sides[0] first. In the full
 * form both lists hold the one-vectors. */
typedef struct bases_projector {
    const clifford_algebra *algebra;
    bases_form form;
    size_t field, size;
    /* Re tr(product of all one-vectors) / size: +-1 if the basis is not faithful, and otherwise 0
     * unless it holds more copies of one half of a split algebra than of the other. */
    double volume;
    bases_word sides[2][BASES_MAX_AXES];
    bases_sparse *vectors; /* the one-vectors if they are not words, or NULL */
} bases_projector;

struct bases_basis {
    clifford_algebra *algebra;
    unsigned properties;
    bases_projector forms[2];
};

/* Makes a basis that has only its compact form so far. */
clifford_status bases_basis_start(const clifford_algebra *algebra, bases_basis **out);

/* Checks that the pointers are there and that the form's matrices are within the limit. */
clifford_status bases_choose(const bases_basis *basis, bases_form form,
                             const bases_projector **projector, const void *out, const void *in);

/* Whether a square matrix is within the limit. */
bool bases_fits(size_t field, size_t size);

static inline size_t bases_row_length(const bases_projector *projector) {
    return projector->field * projector->size;
}

static inline size_t bases_matrix_length(const bases_projector *projector) {
    return bases_row_length(projector) * projector->size;
}

/* Whether an odd element has a matrix that no even one has. */
static inline bool bases_holds_odd(const bases_projector *projector) {
    return projector->form == BASES_FULL && projector->volume != 1 && projector->volume != -1;
}

/* ---- Rows of matrices (rows.c) ---- */

/* out += scale row word */
void bases_add_word(const bases_projector *projector, double *out, double scale, const double *row,
                    bases_word word);

/* out += scale row e_axis, where side tells an even place in a product (0) from an odd one. */
void bases_add_axis(const bases_projector *projector, double *out, double scale, const double *row,
                    unsigned side, unsigned axis);

/* The word of a blade, which in the compact form is even. */
bases_word bases_blade_word(const bases_projector *projector, clifford_blade blade);

void bases_identity(const bases_projector *projector, double *spin);
void bases_negate(const bases_projector *projector, double *spin);

/* Re tr(spin) / size, which is the scalar part of an even element. */
double bases_trace(const bases_projector *projector, const double *spin);

/* ---- Products of factors (lift.c) ---- */

struct spin_boosts;

/* spin = spin times the factors, times the boosts unless they are NULL. Factors whose product the
 * form cannot hold are refused first. */
clifford_status bases_multiply(const bases_projector *projector, double *spin,
                               const spin_factors *factors, const struct spin_boosts *boosts);

/* The same product alone, with the sign that makes its first term positive. */
clifford_status bases_lift_product(const bases_projector *projector, double *spin,
                                   const spin_factors *factors, const struct spin_boosts *boosts);

/* ---- Multivectors (transform.c, project.c) ---- */

/* The matrix of x, and the x of a matrix's part in the algebra. Neither checks its arguments. */
clifford_status bases_write(const bases_projector *projector, double *spin,
                            const clifford_multivector *x);
clifford_status bases_read(const bases_projector *projector, clifford_multivector *x,
                           const double *spin);

/* bases_to_multivector with options that have been read. */
clifford_status bases_read_checked(const bases_projector *projector, clifford_multivector *x,
                                   const double *spin, const spin_options *options);

/* Drops the terms whose grade is not in the set, which has bit g for grade g. Returns the largest
 * of them over the largest of all. */
double bases_keep_grades(clifford_multivector *x, uint32_t grades);

#define BASES_EVEN_GRADES 0x55555555U

/* Records a defect if it is the largest so far, and tells whether it is within the tolerance. */
bool bases_tolerates(const spin_options *options, double defect);

/* ---- Involutions of words, as signed permutations of the entries (symmetry.c) ---- */

/* Y -> by^-1 Y by, after the adjoint if that is set. */
typedef struct bases_symmetry {
    bool adjoint;
    bases_word by;
} bases_symmetry;

/* Reversion; and Y -> e_a^-1 Y e_a in the compact form, the grade involution in the full one.
 * Returns false if the basis is not made of words, or has no such map for want of faithfulness. */
bool bases_find_reversion(const bases_projector *projector, bases_symmetry *out);
bool bases_find_flip(const bases_projector *projector, bases_symmetry *out);

void bases_apply_symmetry(const bases_projector *projector, double *out,
                          const bases_symmetry *symmetry, const double *spin);

/* ---- Covers (cover.c) ---- */

/* bases_cover with options that have been read. It also gives the versor. */
clifford_status bases_cover_versor(const bases_projector *projector, double *matrix,
                                   clifford_multivector *versor, const double *spin,
                                   const spin_options *options);

#endif
