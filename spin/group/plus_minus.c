/* Plus and minus, as steps of other methods and as operations of their own. */
#include "spin/group/kernels.h"
#include "spin/group/steps.h"
#include "spin/rotors/operations.h"

#include <math.h>

void spin_step_units(spin_work *work, double *units, unsigned input, size_t members) {
    const clifford_block *block = work->block;
    const size_t count = block->count * members;
    spin_step(work, &spin_as_unit_operation, count, units, block->in[input], NULL);
    for (size_t k = 0; block->defects && k < count; k++) {
        double defect = NAN;
        const clifford_block one = {.setting = block->setting,
                                    .count = 1,
                                    .in = {block->in[input] + k * work->rotor},
                                    .out = {units + k * work->rotor},
                                    .defects = &defect};
        const clifford_status status = clifford_run(&spin_as_unit_operation, &one, NULL);
        work->status = work->status ? work->status : status;
        double *largest = block->defects + k / members;
        *largest = input || k % members ? fmax(*largest, defect) : defect;
    }
}

void spin_step_plus(spin_work *work, size_t count, double *out, const double *rotors,
                    const double *bivectors, double *scratch) {
    spin_step(work, &spin_exp_operation, count, scratch, bivectors, NULL);
    spin_step(work, &spin_multiply_operation, count, out, rotors, scratch);
}

/* The steps ~a b go to scratch, which may be a. */
static void compose_minus(spin_work *work, size_t count, double *bivectors, const double *a,
                          const double *b, double *scratch) {
    spin_step(work, &spin_reverse_operation, count, scratch, a, NULL);
    spin_step(work, &spin_multiply_operation, count, scratch, scratch, b);
    if (work->block->setting->flags & SPIN_SHORT_WAY)
        spin_step(work, &spin_shorten_operation, count, scratch, scratch, NULL);
    spin_step(work, &spin_log_operation, count, bivectors, scratch, NULL);
}

void spin_step_minus(spin_work *work, size_t count, double *bivectors, const double *a,
                     const double *b, double *scratch) {
    if (spin_is_small(work->block->setting))
        spin_step(work, &spin_minus_operation, count, bivectors, a, b);
    else
        compose_minus(work, count, bivectors, a, b, scratch);
}

static clifford_status plus(const clifford_block *block) {
    spin_work work = spin_begin_work(block);
    CLIFFORD_ROOM scratch;
    double *room = clifford_room_for(&scratch, block->count * work.rotor, sizeof(double));
    if (!room)
        return CLIFFORD_NO_MEMORY;
    spin_step_plus(&work, block->count, block->out[0], block->in[0], block->in[1], room);
    return work.status;
}

static clifford_status minus(const clifford_block *block) {
    spin_work work = spin_begin_work(block);
    const size_t numbers = block->count * work.rotor;
    CLIFFORD_ROOM scratch;
    double *a = clifford_room_for(&scratch, 2 * numbers, sizeof(double));
    if (!a)
        return CLIFFORD_NO_MEMORY;
    double *b = a + numbers;
    spin_step_units(&work, a, 0, 1);
    spin_step_units(&work, b, 1, 1);
    compose_minus(&work, block->count, block->out[0], a, b, a);
    return work.status;
}

const clifford_operation spin_plus_operation = {
    .name = "plus",
    .in = {&spin_rotor_type, &spin_bivector_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_IN_STEPS(3)},
    .general = plus,
};

const clifford_operation spin_minus_operation = {
    .name = "minus",
    .in = {&spin_rotor_type, &spin_rotor_type},
    .out = {&spin_bivector_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORMS(minus_block, 3), SPIN_IN_STEPS(5)},
    .general = minus,
};

clifford_status spin_plus_batch(const clifford_algebra *algebra, size_t count, const double *rotors,
                                const double *bivectors, double *moved, clifford_status *each) {
    return spin_run(&spin_plus_operation, &(clifford_setting){.algebra = algebra},
                    &(clifford_block){.count = count, .in = {rotors, bivectors}, .out = {moved}},
                    each, NULL);
}

clifford_status spin_minus_batch(const clifford_algebra *algebra, spin_signs signs, size_t count,
                                 const double *a, const double *b, double *bivectors,
                                 clifford_status *each, const spin_options *options) {
    clifford_setting setting = spin_setting_with_signs(algebra, signs);
    return spin_run(&spin_minus_operation, &setting,
                    &(clifford_block){.count = count, .in = {a, b}, .out = {bivectors}}, each,
                    options);
}
