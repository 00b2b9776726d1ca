/* The record and the entry point for the running products of a sequence of rotors. */
#include "spin/group/kernels.h"
#include "spin/group/steps.h"
#include "spin/rotors/operations.h"

#include <math.h>

CLIFFORD_ITEM_TYPE(, spin_sequence_type, "rotor sequence", 2, setting->length,
                   spin_rotor_length(setting->algebra));

static clifford_status accumulate(const clifford_block *item) {
    const size_t length = spin_rotor_length(item->setting->algebra);
    const size_t numbers = item->setting->length * length;
    double *out = item->out[0];
    spin_work work = spin_begin_work(item);
    size_t sound = 0;
    while (sound < numbers && !work.status) {
        const double *before = sound ? out + sound - length : item->in[0];
        spin_step(&work, &spin_multiply_operation, 1, out + sound, before, item->in[1] + sound);
        sound += work.status ? 0 : length;
    }
    for (size_t k = sound; k < numbers; k++)
        out[k] = NAN;
    return work.status == CLIFFORD_NO_MEMORY ? work.status : CLIFFORD_OK;
}

const clifford_operation spin_accumulate_operation = {
    .name = "accumulate",
    .in = {&spin_rotor_type, &spin_sequence_type},
    .out = {&spin_sequence_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORM(spin_accumulate_block, 1)},
    .general = accumulate,
};

clifford_status spin_accumulate(const clifford_algebra *algebra, size_t count, const double *rotors,
                                double *products, clifford_status *each) {
    clifford_setting setting = {.algebra = algebra, .length = count};
    clifford_status status = algebra && (!count || rotors != products) ? spin_check_dense(&setting)
                                                                       : CLIFFORD_BAD_ARGUMENT;
    if (status || !count)
        return clifford_refuse_all(count, each, status);
    const size_t length = spin_rotor_length(algebra);
    CLIFFORD_ROOM scratch;
    double *one = clifford_room_for(&scratch, length, sizeof(double));
    for (size_t k = 0; one && k < length; k++)
        one[k] = k == 0;
    clifford_block batch = {.count = 1, .in = {one, rotors}, .out = {products}};
    status = one ? spin_run(&spin_accumulate_operation, &setting, &batch, NULL, NULL)
                 : CLIFFORD_NO_MEMORY;
    if (status)
        return clifford_refuse_all(count, each, status);
    size_t sound = count;
    while (sound && isnan(products[(sound - 1) * length]))
        sound--;
    if (sound < count)
        status = clifford_all_finite(length, rotors + sound * length) ? CLIFFORD_OVERFLOW
                                                                      : CLIFFORD_NOT_FINITE;
    for (size_t k = 0; each && k < count; k++)
        each[k] = k < sound ? CLIFFORD_OK : status;
    return status;
}
