/* Records for functions of the library that take one item from an array to an array. */
#include "plan.h"

/* Gives the second rotor the sign that is nearest the first, as on a path of two. */
static clifford_status align(const clifford_block *items) {
    const size_t length = spin_rotor_length(items->setting->algebra);
    CLIFFORD_SCRATCH double *previous = clifford_allocate(length, sizeof *previous);
    clifford_status status = previous ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
    memcpy(items->out[0], items->in[1], items->count * length * sizeof *previous);
    for (size_t k = 0; k < items->count && !status; k++) {
        memcpy(previous, items->in[0] + k * length, length * sizeof *previous);
        status = spin_make_continuous(items->setting->algebra, 1, length,
                                      items->out[0] + k * length, previous);
    }
    return status;
}

/* The bits of the first input are the seed, and the second is the rapidity. */
static clifford_status random_matrix(const clifford_block *item) {
    uint64_t state;
    memcpy(&state, item->in[0], sizeof state);
    return spin_random(item->setting->algebra, item->out[0], &state, *item->in[1]);
}

static clifford_status one_vector(const clifford_block *item) {
    const double axis = *item->in[0];
    if (bases_form_of(item->setting) != BASES_FULL || !(axis >= 1 && axis <= CLIFFORD_MAX_AXES))
        return CLIFFORD_BAD_ARGUMENT;
    return bases_basis_vector(item->setting->context, item->out[0], (unsigned)axis);
}

/* ---- Poses ---- */

static clifford_status pad_pose(const clifford_block *items) {
    const size_t n = items->setting->algebra->n, length = (n - 1) * n;
    for (size_t k = 0; k < items->count; k++) {
        double *pose = items->out[0] + k * n * n;
        memcpy(pose, items->in[0] + k * length, length * sizeof *pose);
        for (size_t j = 0; j < n; j++)
            pose[length + j] = j + 1 == n;
    }
    return CLIFFORD_OK;
}

static clifford_status pose_from_inverse(const clifford_block *item) {
    return spin_pose_from_inverse(item->setting->algebra, item->out[0], item->in[0]);
}

/* ---- Versors, which have all 2^n coefficients ---- */

static clifford_status lift_pin(const clifford_block *item) {
    const spin_options options = spin_options_of(item);
    CLIFFORD_TEMPORARY clifford_multivector versor = {0};
    CLIFFORD_TRY(spin_lift(item->setting->algebra, &versor, item->in[0], &options));
    return clifford_to_dense(item->setting->algebra, item->out[0], &versor);
}

static clifford_status cover_pin(const clifford_block *item) {
    const spin_options options = spin_options_of(item);
    CLIFFORD_TEMPORARY clifford_multivector versor = {0};
    CLIFFORD_TRY(clifford_from_dense(item->setting->algebra, &versor, item->in[0]));
    return spin_cover(item->setting->algebra, item->out[0], &versor, &options);
}

/* ---- The polar decomposition, whose two parts are one item with a first axis of two ---- */

#define DEFINE_PAIR(name, noun, type)                                                              \
    static clifford_shape name##_shape(const clifford_setting *setting) {                          \
        const clifford_shape one = (type).shape(setting);                                          \
        return (clifford_shape){                                                                   \
            one.axes + 1, {2, one.sizes[0], one.sizes[1], one.sizes[2]}, one.is_complex};          \
    }                                                                                              \
    static const clifford_item_type name = {noun, name##_shape}

DEFINE_PAIR(matrices, "matrix", spin_matrix_type);
DEFINE_PAIR(rotors, "rotor", spin_rotor_type);
DEFINE_PAIR(spin_matrices, "spin matrix", bases_spin_matrix_type);

static clifford_status polar(const clifford_block *item) {
    const spin_options options = spin_options_of(item);
    double *positive = item->out[0] + spin_matrix_length(item->setting->algebra);
    return spin_polar(item->setting->algebra, item->out[0], positive, NULL, item->in[0], &options);
}

static clifford_status polar_rotors(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    const spin_options options = spin_options_of(item);
    CLIFFORD_TEMPORARY clifford_multivector turn = {0}, boost = {0};
    clifford_status status = spin_lift_polar(algebra, &turn, &boost, item->in[0], &options);
    if (!status)
        status = clifford_to_dense_even(algebra, item->out[0], &turn);
    double *second = item->out[0] + spin_rotor_length(algebra);
    return status ? status : clifford_to_dense_even(algebra, second, &boost);
}

static clifford_status polar_spin(const clifford_block *item) {
    const spin_options options = spin_options_of(item);
    double *positive = item->out[0] + bases_matrix_length(bases_projector_of(item->setting));
    return bases_polar(item->setting->context, bases_form_of(item->setting), item->out[0], positive,
                       item->in[0], &options);
}

#define NUMBER &spin_number_type
#define MATRIX &spin_matrix_type
#define POSE &spin_pose_type
#define ROTOR &spin_rotor_type
#define VERSOR &spin_multivector_type
#define SPIN &bases_spin_matrix_type

const clifford_operation py_array_steps[] = {
    {"align",
     {ROTOR, ROTOR},
     {ROTOR},
     NULL,
     spin_check_dense,
     {CLIFFORD_IN_BULK(2)},
     .general = align},
    {"random", {NUMBER, NUMBER}, {MATRIX}, .general = random_matrix},
    {"one_vector", {NUMBER}, {SPIN}, "basis", bases_check_form, .general = one_vector},
    {"pad_pose", {POSE}, {&spin_square_pose_type}, .tiers = {CLIFFORD_IN_BULK(1)}, pad_pose},
    {"pose_from_inverse", {MATRIX}, {POSE}, .general = pose_from_inverse},
    {"lift_pin", {MATRIX}, {VERSOR}, NULL, spin_check_all_blades, .general = lift_pin},
    {"cover_pin", {VERSOR}, {MATRIX}, NULL, spin_check_all_blades, .general = cover_pin},
    {"polar", {MATRIX}, {&matrices}, .general = polar},
    {"polar_rotors", {MATRIX}, {&rotors}, NULL, spin_check_dense, .general = polar_rotors},
    {"polar_spin", {SPIN}, {&spin_matrices}, "basis", bases_check_form, .general = polar_spin},
    {0},
};
