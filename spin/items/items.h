/* The kinds of item that operations on rotors read and write, and what their public entry points
 * share. clifford/batch/operation.h says what an operation is. */
#ifndef SPINLIFT_SPIN_ITEMS_ITEMS_H
#define SPINLIFT_SPIN_ITEMS_ITEMS_H

#include "clifford/batch/runner.h"
#include "spin/checks.h"

/* The small kernels are fully unrolled, for 2 axes up to this many. A rotor of five axes has 16
 * coefficients; with more, the work no longer fits the vector registers. */
#define SPIN_SMALL_AXES CLIFFORD_SMALL_AXES
#define SPIN_SMALL_BLADES (1U << (SPIN_SMALL_AXES - 1))

/* A rotor whose defect is below this share of the tolerance is accepted by the general methods too,
 * although they measure the defect in another way. A kernel leaves any other to them. */
#define SPIN_SURE_SHARE (1.0 / 16)

/* The flags of a setting, beside the public SPIN_PIN. A record passes its setting on to others, so
 * no two flags may share a bit. There are more in the records.h of diagnosis/, fit/ and group/, and
 * in rotors/closed_form/kernels.h. */
enum {
    SPIN_SCALAR_LAST = 1 << 1, /* quaternions are stored as x y z w */
    SPIN_COMPACT = 1 << 2      /* spin matrices have the compact form, and not the full one */
};

/* A pose is [A t], and a square pose has the last row 0 ... 0 1 too. A rotor or a multivector is
 * dense. A pose quaternion is a translation and then a quaternion. */
extern const clifford_item_type spin_number_type, spin_vector_type, spin_bivector_type,
    spin_rotor_type, spin_multivector_type, spin_matrix_type, spin_pose_type, spin_square_pose_type,
    spin_quaternion_type, spin_pose_quaternion_type, spin_dual_quaternion_type;

static inline size_t spin_matrix_length(const clifford_algebra *algebra) {
    return (size_t)algebra->n * algebra->n;
}

static inline size_t spin_rotor_length(const clifford_algebra *algebra) {
    return (size_t)(algebra->all >> 1) + 1;
}

static inline size_t spin_bivector_length(size_t n) {
    return n * (n - 1) / 2;
}

/* The order of the sum is the compiler's choice, so that it can use vector instructions. */
static inline double spin_sum_of_squares(size_t length, const double *item) {
    double squares = 0;
#pragma omp simd reduction(+ : squares)
    for (size_t k = 0; k < length; k++)
        squares += item[k] * item[k];
    return squares;
}

/* The place of a blade of grade 2 in a dense bivector. */
static inline size_t spin_plane_index(clifford_blade plane) {
    return spin_bivector_length(clifford_high_axis(plane)) + clifford_low_axis(plane);
}

/* The planes in the order of a dense bivector. The low axis of a plane moves up until it meets the
 * high one, which then moves instead. */
#define SPIN_FIRST_PLANE 3U
static inline clifford_blade spin_next_plane(clifford_blade plane) {
    const clifford_blade low = plane & -plane;
    return plane == 3 * low ? 4 * low + 1 : plane + low;
}

/* The check of a record that reads or writes dense rotors. */
static inline clifford_status spin_check_dense(const clifford_setting *setting) {
    return setting->algebra->n <= SPIN_BATCH_AXES ? CLIFFORD_OK : CLIFFORD_TOO_MANY_TERMS;
}

/* The same for multivectors with all their coefficients. */
clifford_status spin_check_all_blades(const clifford_setting *setting);

/* The check of a record that reads or writes poses. */
clifford_status spin_check_poses(const clifford_setting *setting);

/* Whether one multivector is worth passing through a batch. In fewer than three axes a rotor has at
 * most two terms, and stays with the sparse methods. */
static inline bool spin_has_dense_rotors(const clifford_algebra *algebra) {
    return algebra->n >= 3 && algebra->n <= SPIN_BATCH_AXES;
}

/* Whether the small kernels suit a setting. */
static inline bool spin_is_small(const clifford_setting *setting) {
    return setting->algebra->n >= 2 && setting->algebra->n <= SPIN_SMALL_AXES;
}

/* Whether it has too many axes for those, and none of them is null. */
static inline bool spin_is_large_without_null(const clifford_setting *setting) {
    return setting->algebra->n > SPIN_SMALL_AXES && !setting->algebra->r;
}

static inline spin_quaternion_order spin_order_of(const clifford_setting *setting) {
    return setting->flags & SPIN_SCALAR_LAST ? SPIN_XYZW : SPIN_WXYZ;
}

/* The options with which a method calls the public functions on its items. */
static inline spin_options spin_options_of(const clifford_block *block) {
    return (spin_options){sizeof(spin_options), block->setting->tolerance, block->defects,
                          block->setting->flags & SPIN_PIN};
}

/* Completes a setting and a block from the options of a public function. */
static inline __attribute__((always_inline)) clifford_status
spin_take_options(clifford_setting *setting, clifford_block *batch, const spin_options *options) {
    spin_options given;
    CLIFFORD_TRY(spin_options_read(&given, options));
    setting->tolerance = given.tolerance;
    setting->flags |= given.flags;
    batch->setting = setting;
    batch->defects = given.defects;
    return CLIFFORD_OK;
}

/* These run a recipe or an operation for a public function. The block needs only its count and its
 * arrays. */
static inline clifford_status spin_run_recipe(const clifford_recipe *recipe,
                                              clifford_setting setting, clifford_block batch,
                                              clifford_status *each, const spin_options *options) {
    return spin_take_options(&setting, &batch, options)
               ? clifford_refuse_all(batch.count, each, CLIFFORD_BAD_ARGUMENT)
               : clifford_run_recipe(recipe, &batch, each);
}

static inline __attribute__((always_inline)) clifford_status
spin_run(const clifford_operation *operation, clifford_setting *setting, clifford_block *batch,
         clifford_status *each, const spin_options *options) {
    return spin_take_options(setting, batch, options)
               ? clifford_refuse_all(batch->count, each, CLIFFORD_BAD_ARGUMENT)
               : clifford_run(operation, batch, each);
}

/* The same for the many functions that have the arguments of spin_lift_batch. */
static inline __attribute__((always_inline)) clifford_status
spin_run_unary(const clifford_operation *operation, const clifford_algebra *algebra, size_t count,
               const double *in, double *out, clifford_status *each, const spin_options *options) {
    return spin_run(operation, &(clifford_setting){.algebra = algebra},
                    &(clifford_block){.count = count, .in = {in}, .out = {out}}, each, options);
}

#endif
