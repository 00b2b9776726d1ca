/* The records that read or write the call's subject: a multivector or a list of factors. */
#include "plan.h"

/* ---- Spin matrices and spinors, in the subject's basis ---- */

static clifford_setting in_basis(const clifford_setting *setting) {
    const py_subject *subject = setting->context;
    return (clifford_setting){setting->algebra, subject->basis, .flags = setting->flags};
}

static clifford_status check_matrix(const clifford_setting *setting) {
    const clifford_setting basis = in_basis(setting);
    return basis.context ? bases_check_form(&basis) : CLIFFORD_BAD_ARGUMENT;
}

static clifford_shape matrix_shape(const clifford_setting *setting) {
    const clifford_setting basis = in_basis(setting);
    return bases_spin_matrix_type.shape(&basis);
}

static clifford_status find_spinor_shape(const clifford_setting *setting, clifford_shape *shape) {
    bases_field field = BASES_REAL;
    size_t size = 0;
    const clifford_status status =
        bases_spinor_shape(in_basis(setting).context, bases_form_of(setting), &field, &size);
    *shape =
        (clifford_shape){field == BASES_QUATERNIONIC ? 2 : 1, {size, 4}, field == BASES_COMPLEX};
    return status;
}

static clifford_status check_spinor(const clifford_setting *setting) {
    return find_spinor_shape(setting, &(clifford_shape){0});
}

static clifford_shape spinor_shape(const clifford_setting *setting) {
    clifford_shape shape;
    find_spinor_shape(setting, &shape);
    return shape;
}

static const clifford_item_type spin_matrix = {"spin matrix", matrix_shape},
                                spinor = {"spinor", spinor_shape};

/* ---- The methods ---- */

/* The arguments that a method passes on. */
typedef struct arguments {
    const clifford_algebra *algebra;
    const bases_basis *basis;
    bases_form form;
    clifford_multivector *value;
    spin_factors *factors;
    size_t count;
    const double *in;
    double *out;
    spin_options options;
} arguments;

static arguments arguments_of(const clifford_block *items) {
    const py_subject *subject = items->setting->context;
    return (arguments){items->setting->algebra,
                       subject->basis,
                       bases_form_of(items->setting),
                       subject->value,
                       subject->factors,
                       items->count,
                       items->in[0],
                       items->out[0],
                       spin_options_of(items)};
}

/* Defines a method that is one call of the library, with its arguments in c. */
#define METHOD(name, call)                                                                         \
    static clifford_status name(const clifford_block *items) {                                     \
        const arguments c = arguments_of(items);                                                   \
        return call;                                                                               \
    }

METHOD(from_dense, clifford_from_dense(c.algebra, c.value, c.in))
METHOD(to_dense, clifford_to_dense(c.algebra, c.out, c.value))
METHOD(from_rotor, clifford_from_dense_even(c.algebra, c.value, c.in))
METHOD(to_rotor, clifford_to_dense_even(c.algebra, c.out, c.value))
METHOD(from_spin, bases_to_multivector(c.basis, c.form, c.value, c.in, &c.options))
METHOD(to_spin, bases_from_multivector(c.basis, c.form, c.out, c.value))
METHOD(lift_versor, spin_lift(c.algebra, c.value, c.in, &c.options))
METHOD(cover_versor, spin_cover(c.algebra, c.out, c.value, &c.options))
METHOD(cover_motor, spin_cover_pose(c.algebra, c.out, c.value, &c.options))
METHOD(apply_versor, spin_apply(c.algebra, c.out, c.value, c.count, c.in))
METHOD(factorize, spin_factorize(c.algebra, c.factors, c.in, &c.options))
METHOD(factorize_pose, spin_factorize_pose(c.algebra, c.factors, c.in, &c.options))
METHOD(factorize_adjacent, spin_factorize_adjacent(c.algebra, c.factors, c.in, &c.options))
METHOD(cover_factors, spin_factors_cover(c.algebra, c.out, c.factors))
METHOD(apply_factors, spin_factors_apply(c.algebra, c.out, c.factors, c.count, c.in))
METHOD(expand, spin_factors_expand(c.algebra, c.value, c.factors))
METHOD(factors_to_spin, bases_from_factors(c.basis, c.form, c.out, c.factors))

static clifford_status apply_to_spinors(const clifford_block *items) {
    const arguments c = arguments_of(items);
    if (c.out != c.in)
        memcpy(c.out, c.in,
               c.count * clifford_item_numbers(&spinor, items->setting) * sizeof *c.out);
    return bases_apply_factors(c.basis, c.form, c.factors, c.count, c.out);
}

/* A record that reads one item, one that writes one, and one that applies its subject to many. */
#define READS(method, type, check)                                                                 \
    { #method, {&(type) }, {NULL }, "subject", check, .general = (method) }
#define WRITES(method, type, check)                                                                \
    { #method, {NULL }, {&(type) }, "subject", check, .general = (method) }
#define APPLIES(method, type, check)                                                               \
    {                                                                                              \
#method, {&(type) }, {&(type) }, "subject", check,                                         \
                              {CLIFFORD_IN_BULK(1) }, method, .is_self_contained = true            \
    }

const clifford_operation py_object_steps[] = {
    READS(from_dense, spin_multivector_type, spin_check_all_blades),
    WRITES(to_dense, spin_multivector_type, spin_check_all_blades),
    READS(from_rotor, spin_rotor_type, spin_check_dense),
    WRITES(to_rotor, spin_rotor_type, spin_check_dense),
    READS(from_spin, spin_matrix, check_matrix),
    WRITES(to_spin, spin_matrix, check_matrix),
    READS(lift_versor, spin_matrix_type, NULL),
    WRITES(cover_versor, spin_matrix_type, NULL),
    WRITES(cover_motor, spin_pose_type, NULL),
    APPLIES(apply_versor, spin_vector_type, NULL),
    READS(factorize, spin_matrix_type, NULL),
    READS(factorize_pose, spin_pose_type, NULL),
    READS(factorize_adjacent, spin_matrix_type, NULL),
    WRITES(cover_factors, spin_matrix_type, NULL),
    APPLIES(apply_factors, spin_vector_type, NULL),
    WRITES(factors_to_spin, spin_matrix, check_matrix),
    APPLIES(apply_to_spinors, spinor, check_spinor),
    {"expand", .context = "subject", .general = expand},
    {0},
};
