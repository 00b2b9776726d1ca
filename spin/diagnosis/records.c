/* Runs spin_judge over a batch, and turns each verdict into a status. */
#include "spin/diagnosis/records.h"

#include "spin/diagnosis/questions.h"
#include "spin/poses/general.h"

#include <math.h>
#include <string.h>

enum { GUESSED = 1, POSES = 2 };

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

static clifford_status judge_matrices(const clifford_block *items) {
    const size_t n = items->setting->algebra->n, rows = n - !!(items->variant & POSES);
    const bool guessed = items->variant & GUESSED;
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; k < items->count && !status; k++) {
        const double *const matrix = items->in[0] + k * rows * n;
        const double defect = guessed ? items->in[1][k] : 0;
        /* Every doubt needs a notable defect, or the 1 with which a pose ends. */
        if (defect > SPIN_NOTABLE_DEFECT ||
            (rows == n && fabs(matrix[n * n - 1] - 1) <= SPIN_LAYOUT_ERROR))
            status = status_of(items->setting,
                               &(spin_claim){SPIN_SUBJECT_MATRIX, guessed ? SPIN_CLAIM_GUESSED : 0,
                                             rows, matrix, NULL, defect, items->setting->tolerance},
                               CLIFFORD_NOT_IN_GROUP);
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

const clifford_operation spin_cut_pose_operation = {"cut_pose",
                                                    {&spin_square_pose_type},
                                                    {&spin_pose_type},
                                                    .tiers = {CLIFFORD_IN_BULK(1)},
                                                    cut_poses};

const clifford_operation spin_judge_matrix_operation = {
    "judge_matrix", {&spin_matrix_type}, .tiers = {CLIFFORD_IN_BULK(1)}, judge_matrices};

const clifford_operation spin_judge_guessed_matrix_operation = {
    "judge_guessed_matrix",
    {&spin_matrix_type, &spin_number_type},
    .tiers = {CLIFFORD_IN_BULK(1)},
    judge_matrices,
    .variant = GUESSED};

const clifford_operation spin_judge_guessed_pose_operation = {"judge_guessed_pose",
                                                              {&spin_pose_type, &spin_number_type},
                                                              .tiers = {CLIFFORD_IN_BULK(1)},
                                                              judge_matrices,
                                                              .variant = GUESSED | POSES};

const clifford_operation spin_judge_motor_operation = {"judge_motor",
                                                       {&spin_rotor_type},
                                                       .check = spin_check_motors,
                                                       {CLIFFORD_IN_BULK(1)},
                                                       judge_motors};
