/* The functions of arrays of multivectors that are not tables: the inverse, exp, log and so on.
 *
 * A formula is such a function, prepared for operands with given lists of blades. Those lists alone
 * decide the blades of the result. Its general method calls the function for single multivectors,
 * which is therefore the only definition. Its tuned method takes the ordinary elements.
 *
 * The inputs are an element a, perhaps an element b, and perhaps a number t. */
#ifndef SPINLIFT_SPIN_ARRAYS_FORMULA_H
#define SPINLIFT_SPIN_ARRAYS_FORMULA_H

#include "clifford/batch/table.h"
#include "spin/arrays/functions.h"

#include <float.h>
#include <math.h>

/* The flag of a setting whose inputs were stored as floats, and so have their rounding. */
enum { SPIN_FROM_FLOATS = 1 };

static inline double spin_epsilon(const clifford_block *block) {
    return block->setting->flags & SPIN_FROM_FLOATS ? FLT_EPSILON : DBL_EPSILON;
}

/* The tables with which versor_kernel.c inverts V, and then moves x. It defines their results. */
enum { SPIN_SQUARE, SPIN_DETERMINANT, SPIN_PARTNER, SPIN_LEFT, SPIN_RIGHT, SPIN_VERSOR_TABLES };

typedef struct spin_formula {
    clifford_operation operation; /* the record, whose context is this formula */
    const spin_function *function;
    const struct spin_definition *definition;
    const clifford_algebra *algebra;
    clifford_blade_list a, b, result;
    clifford_table *tables[SPIN_VERSOR_TABLES];
    double norm_rounding; /* of an element on the list a, as clifford/unit_norm.h defines it */
} spin_formula;

/* The names are in formula.c. "keep", "trim" and "down" have one operand, and b lists the blades of
 * their result. The algebra must outlive the formula. */
clifford_status spin_formula_new(const clifford_algebra *algebra, spin_formula **out,
                                 const char *name, size_t a_count, const clifford_blade *a_blades,
                                 size_t b_count, const clifford_blade *b_blades);

void spin_formula_free(spin_formula *formula);

/* A step in the making of a formula. */
typedef clifford_status spin_preparation(spin_formula *formula);

/* ---- blades.c: each of these sets the result's list from those of the operands ---- */

/* The most blades that a formula may give an element, if they are more than its operands have. */
#define SPIN_MOST_BLADE_BITS 20U

spin_preparation spin_blades_of_product, spin_blades_of_series, spin_blades_of_inverse,
    spin_blades_of_sandwich, spin_blades_of_unit, spin_blades_of_path;

/* ---- The tuned methods ---- */

/* Their cost, in the units of clifford/batch/operation.h. */
enum { SPIN_FORMULA_COST = 4 };

/* They take an element whose sum of squares lies between this and its reciprocal, so that nothing
 * overflows or underflows on the way. */
#define SPIN_LARGEST_SQUARES 0x1p200

/* That sum may be this many times the squared norm, as in a boost of rapidity about 14. The general
 * method sums with more digits. */
#define SPIN_MOST_CANCELLATION 0x1p20

/* versor_tables.c: gives an inverse or a sandwich its tables and the kernel that runs them, unless
 * they would be too large. */
spin_preparation spin_make_versor_tables;
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_versor_kernel);

/* points_kernel.c: a quicker tier for rotors on the points of common algebras. Each
 * kind of point has the number of axes, the masks of the negative and the null ones, and a grade.
 */
#define SPIN_EACH_KIND_OF_POINT(f)                                                                 \
    f(3, 0, 0, 1) f(4, 0, 1, 3) f(4, 0, 8, 3) f(4, 8, 0, 1) f(4, 14, 0, 1) f(5, 16, 0, 1)
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_moved_points_kernel);

/* by_rotors.c */
clifford_kernel spin_exp_by_rotors, spin_log_by_rotors, spin_power_by_rotors,
    spin_interpolate_by_rotors, spin_normalize_by_rotors;

/* scaling.c */
clifford_kernel spin_norms, spin_coefficient_norms, spin_quotients, spin_points_down,
    spin_kept_blades, spin_trimmed_blades, spin_simple_exps;

/* Writes each element of the first input on the result's blades, divided by its own number unless
 * those are NULL. Returns the elements that are not finite then, or that have more than the share
 * of their size on other blades. */
uint64_t spin_divide_elements(const clifford_block *block, const double *divisors, double share);

/* Finds each element's norm, with the sign of its square, and how many times larger its squares are
 * than the squared norm. Returns the elements for which that cancels too far or is out of range. */
uint64_t spin_find_norms(const clifford_block *block, double *norms, double *cancellations);

/* Below this share of an element's largest coefficient, a term on a blade that the result does not
 * have is taken for noise. For doubles it is the share that clifford_conformal_down allows. */
static inline double spin_stray_share(const clifford_block *block) {
    return block->setting->flags & SPIN_FROM_FLOATS ? 3e-4 : 1e-5;
}

#endif
