/* How a basis is stored, and the functions that the files of bases/ share. Axes count from 0 here.
 * Y is a spin matrix, and Y* its adjoint, the conjugate transpose. */
#ifndef SPINLIFT_BASES_BASIS_H
#define SPINLIFT_BASES_BASIS_H

#include "bases/bases.h"
#include "bases/small_form.h"
#include "bases/word.h"
#include "spin/factors/factors.h"

#include <math.h>

/* A matrix as a list of its non-zero doubles. Each stands for value times a unit (1, i, j or k,
 * numbered from 0) at a row and a column. */
typedef struct bases_sparse {
    size_t count;
    struct bases_entry {
        uint32_t row, column;
        unsigned unit;
        double value;
    } * entries;
} bases_sparse;

/* The map from multivectors to spin matrices, for one form of a basis.
 *
 * The compact form holds only even elements, so a single axis has no matrix in it. But for a fixed
 * axis a, e_i e_j = (e_i e_a)(e_a^-1 e_j), and both of those factors are even. So sides[0][i] is
 * the matrix of e_i e_a, sides[1][j] is that of e_a^-1 e_j, and a product of vectors takes its
 * factors from the two lists alternately, sides[0] first. In the full form both lists hold the
 * one-vectors. */
typedef struct bases_projector {
    const clifford_algebra *algebra;
    bases_form form;
    size_t field, size; /* size is SIZE_MAX past BASES_MAX_WORDS axes, where no words are kept */
    /* Re tr(I) / size, where the volume element I is the product of all one-vectors. It is usually
     * 0. If p - q is 1 mod 4, the algebra is a sum of two halves, in which I is 1 and -1, and a
     * caller's basis may hold more copies of one half than of the other. If it holds only one half,
     * this is +-1 and the basis is not faithful. */
    double volume;
    bases_word sides[2][BASES_MAX_WORDS];
    bases_sparse *vectors;   /* the one-vectors if they are not words, or NULL */
    bases_small_form *small; /* NULL unless the form is small */
} bases_projector;

struct bases_basis {
    clifford_algebra *algebra;
    unsigned properties;
    bases_projector forms[2];
};

/* Makes a basis with its compact form, and refuses more than most_axes axes. The caller fills in
 * the full form and the properties, and then calls bases_basis_finish. */
clifford_status bases_basis_start(const clifford_algebra *algebra, bases_basis **out,
                                  unsigned most_axes);

/* Completes a basis and hands it to *out. If status is a failure, or if this fails, it frees the
 * basis instead. Returns the final status. */
clifford_status bases_basis_finish(bases_basis *basis, bases_basis **out, clifford_status status);

/* Gives each form that is small its tables (small_form.c). */
clifford_status bases_tabulate_small_forms(bases_basis *basis);

/* Gives the projector of a form. First checks that basis, out and in are not NULL, and that the
 * form's matrices are within CLIFFORD_MAX_MATRIX_BYTES. */
clifford_status bases_choose(const bases_basis *basis, bases_form form,
                             const bases_projector **projector, const void *out, const void *in);

/* Whether a square matrix of size rows is within CLIFFORD_MAX_MATRIX_BYTES. */
bool bases_fits(size_t field, size_t size);

static inline size_t bases_row_length(const bases_projector *projector) {
    return projector->field * projector->size;
}

static inline size_t bases_matrix_length(const bases_projector *projector) {
    return bases_row_length(projector) * projector->size;
}

/* Whether odd elements have matrices of their own, which differ from those of even elements. */
static inline bool bases_holds_odd(const bases_projector *projector) {
    return projector->form == BASES_FULL && projector->volume != 1 && projector->volume != -1;
}

/* ---- Rows of matrices (rows.c) ---- */

/* Adds to the row out the product scale * row * word. */
void bases_add_word(const bases_projector *projector, double *out, double scale, const double *row,
                    bases_word word);

/* Adds to the row out the product scale * row * e_axis. The side is 0 if the axis is the first,
 * third, ... vector of a product, and 1 if it is the second, fourth, .... */
void bases_add_axis(const bases_projector *projector, double *out, double scale, const double *row,
                    unsigned side, unsigned axis);

/* Writes row r of the product word * spin. */
void bases_word_times_matrix(const bases_projector *projector, double *out, bases_word word,
                             const double *spin, size_t r);

/* The word of a blade. In the compact form the blade must be even. */
bases_word bases_blade_word(const bases_projector *projector, clifford_blade blade);

void bases_identity(const bases_projector *projector, double *spin);
void bases_negate(const bases_projector *projector, double *spin);

/* Re tr(spin) / size, which is the scalar part of an even element. */
double bases_trace(const bases_projector *projector, const double *spin);

/* ---- Products of factors (product.c, lift.c) ---- */

struct spin_boosts;

/* Refuses factors whose product the form cannot hold. An odd number of reflections needs a form
 * with odd elements. An odd number of reflections of negative axes reverses time, which the compact
 * form does not take. */
clifford_status bases_check_component(const bases_projector *projector,
                                      const spin_factors *factors);

/* Multiplies spin on the right by the factors, and then by the boosts unless they are NULL. If the
 * form cannot hold the product of the factors, it refuses before it changes spin. */
clifford_status bases_multiply(const bases_projector *projector, double *spin,
                               const spin_factors *factors, const struct spin_boosts *boosts);

/* Writes the product of the factors and the boosts of a matrix, with the sign of its lift. */
clifford_status bases_lift_product(const bases_projector *projector, double *spin,
                                   const spin_factors *factors, const struct spin_boosts *boosts,
                                   const double *matrix, const spin_options *options);

/* The general method of bases_lift. */
clifford_status bases_lift_general(const bases_projector *projector, double *spin,
                                   const double *matrix, const spin_options *options);

/* ---- Multivectors (transform.c, project.c) ---- */

/* bases_write gives the spin matrix of x. bases_read gives the x of a spin matrix, and ignores any
 * part of the matrix that lies outside the algebra. Neither checks its arguments. */
clifford_status bases_write(const bases_projector *projector, double *spin,
                            const clifford_multivector *x);
clifford_status bases_read(const bases_projector *projector, clifford_multivector *x,
                           const double *spin);

/* As bases_to_multivector, for options that spin_options_read has already checked. */
clifford_status bases_read_checked(const bases_projector *projector, clifford_multivector *x,
                                   const double *spin, const spin_options *options);

/* Drops the terms whose grade is not in the set, which has bit g for grade g. Returns the defect:
 * the largest dropped coefficient, divided by the largest of all coefficients. */
double bases_keep_grades(clifford_multivector *x, uint32_t grades);

/* The set of the even grades, for bases_keep_grades. */
#define BASES_EVEN_GRADES 0x55555555U

/* Records a defect if it is the largest so far, and tells whether it is within the tolerance. */
bool bases_tolerates(const spin_options *options, double defect);

/* ---- Involutions of words, as signed permutations of the entries (involutions.c) ---- */

/* The map from Y to by^-1 Y by, or if adjoint is set, to by^-1 Y* by. */
typedef struct bases_symmetry {
    bool adjoint;
    bases_word by;
} bases_symmetry;

/* Each finds an involution as a bases_symmetry. The first finds reversion. The second finds the
 * flip, which is the grade involution in the full form, and the map from Y to e_a^-1 Y e_a in the
 * compact form. They return false if the basis is not made of words, or if the involution is no map
 * of matrices because the basis is not faithful. */
bool bases_find_reversion(const bases_projector *projector, bases_symmetry *out);
bool bases_find_flip(const bases_projector *projector, bases_symmetry *out);

void bases_apply_symmetry(const bases_projector *projector, double *out,
                          const bases_symmetry *symmetry, const double *spin);

/* Writes the two matrices that the trace formula of cover.c takes in place of Y: the adjoint of ~Y,
 * and Y itself or, in the compact form, its flip. Returns false if the basis has no such formula.
 */
bool bases_prepare_traces(const bases_projector *projector, double *partner, double *flipped,
                          const double *spin);

/* ---- Covers (cover.c) ---- */

/* The sum of a versor's squared coefficients, which is 1 for a rotation, is compared with this. Up
 * to it, cancellation costs at most two bits, and the multivector's cover is kept. Past it, X is
 * computed again from the entries. */
#define BASES_BOOSTED 4

/* Entry k of the row vector that probes a matrix. The entries lie between 1/2 and 1 and follow no
 * regular pattern, so that the signs of a word cannot make them cancel. */
static inline double bases_probe_weight(size_t k) {
    const double turns = (double)(k * k) * M_SQRT2 * 2;
    return 1 - (turns - (double)(int64_t)turns) / 2;
}

/* The general method of bases_cover, for options that spin_options_read has already checked. */
clifford_status bases_cover_general(const bases_projector *projector, double *matrix,
                                    const double *spin, const spin_options *options);

/* The same, which also gives the versor that the spin matrix stands for. */
clifford_status bases_cover_versor(const bases_projector *projector, double *matrix,
                                   clifford_multivector *versor, const double *spin,
                                   const spin_options *options);

#endif
