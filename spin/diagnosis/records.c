/* Runs spin_judge over a batch, and turns each verdict into a status. */
#include "spin/diagnosis/records.h"

#include "spin/diagnosis/questions.h"
#include "spin/poses/general.h"

#include <math.h>
#include <string.h>

static clifford_status status_of(const clifford_setting *setting, const spin_claim *claim,
                                 clifford_status refusal) {
    const spin_ruling ruling = spin_judge(setting->algebra, claim).ruling;
    return ruling == SPIN_REFUSED                                         ? refusal
           : ruling == SPIN_NOTED && setting->flags & SPIN_STOPS_AT_NOTES ? SPIN_STATUS_NOTED
                                                                          : CLIFFORD_OK;
}

static clifford_status cut_poses(const clifford_block *items) {
    const size_t n = items->setting->algebra->n, length = (n - 1) * n;
    for (size_t k = 0; k < items->count; k++) {
        const double *const pose = items->in[0] + k * n * n, *const last = pose + length;
        memcpy(items->out[0] + k * length, pose, length * sizeof *pose);
        bool exact = last[n - 1] == 1;
        for (size_t j = 0; j + 1 < n; j++)
            exact &= last[j] == 0;
        if (!exact &&
            spin_judge(NULL, &(spin_claim){SPIN_SUBJECT_LAST_ROW, 0, n - 1, pose, .last_row = last})
                .ruling)
            return clifford_all_finite(n, last) ? CLIFFORD_NOT_IN_GROUP : CLIFFORD_NOT_FINITE;
    }
    return CLIFFORD_OK;
}

/* Under a metric that was given, the only doubt is a pose, which ends in 1. */
static clifford_status judge_matrices(const clifford_block *items) {
    const size_t n = items->setting->algebra->n;
    spin_claim claim = {SPIN_SUBJECT_MATRIX, .rows = n, .tolerance = items->setting->tolerance};
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; k < items->count && !status; k++) {
        claim.numbers = items->in[0] + k * n * n;
        if (fabs(claim.numbers[n * n - 1] - 1) <= SPIN_LAYOUT_ERROR)
            status = status_of(items->setting, &claim, CLIFFORD_NOT_IN_GROUP);
    }
    return status;
}

/* Under a guess, every doubt needs a notable defect, which most blocks do not have. The variant is
 * the number of rows that an item lacks. */
static clifford_status judge_guesses(const clifford_block *items) {
    const size_t n = items->setting->algebra->n;
    const double *const defects = items->in[1];
    /* Eight maxima side by side do not wait for each other. */
    double most[8] = {0};
    size_t first = 0;
    for (; first + 8 <= items->count; first += 8)
#pragma GCC unroll 8
        for (size_t k = 0; k < 8; k++)
            most[k] = defects[first + k] > most[k] ? defects[first + k] : most[k];
    if (clifford_largest(8, most) > SPIN_NOTABLE_DEFECT)
        first = 0;
    spin_claim claim = {SPIN_SUBJECT_MATRIX, SPIN_CLAIM_GUESSED, n - items->variant,
                        .tolerance = items->setting->tolerance};
    clifford_status status = CLIFFORD_OK;
    for (size_t k = first; k < items->count && !status; k++) {
        claim.numbers = items->in[0] + k * claim.rows * n;
        claim.distance = defects[k];
        status = status_of(items->setting, &claim, CLIFFORD_NOT_IN_GROUP);
    }
    return status;
}

static clifford_status judge_motors(const clifford_block *items) {
    spin_claim claim = {SPIN_SUBJECT_EIGHT, .tolerance = items->setting->tolerance};
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; k < items->count && items->setting->algebra->n == 4 && !status; k++) {
        claim.numbers = items->in[0] + 8 * k;
        status = status_of(items->setting, &claim, CLIFFORD_NOT_VERSOR);
    }
    return status;
}

const clifford_operation spin_cut_pose_operation = {
    .name = "cut_pose",
    .in = {&spin_square_pose_type},
    .out = {&spin_pose_type},
    .tiers = {CLIFFORD_IN_BULK(1)},
    .general = cut_poses,
};

const clifford_operation spin_judge_matrix_operation = {
    .name = "judge_matrix",
    .in = {&spin_matrix_type},
    .tiers = {CLIFFORD_IN_BULK(1)},
    .general = judge_matrices,
};

const clifford_operation spin_judge_guessed_matrix_operation = {
    .name = "judge_guessed_matrix",
    .in = {&spin_matrix_type, &spin_number_type},
    .tiers = {CLIFFORD_IN_BULK(1)},
    .general = judge_guesses,
};

const clifford_operation spin_judge_guessed_pose_operation = {
    .name = "judge_guessed_pose",
    .in = {&spin_pose_type, &spin_number_type},
    .tiers = {CLIFFORD_IN_BULK(1)},
    .general = judge_guesses,
    .variant = 1,
};

const clifford_operation spin_judge_motor_operation = {
    .name = "judge_motor",
    .in = {&spin_rotor_type},
    .check = spin_check_motors,
    .tiers = {CLIFFORD_IN_BULK(1)},
    .general = judge_motors,
};
