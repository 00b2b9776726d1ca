/* The verdicts of spin_judge, as records. Each refuses an item if that function does. */
#ifndef SPINLIFT_SPIN_DIAGNOSIS_RECORDS_H
#define SPINLIFT_SPIN_DIAGNOSIS_RECORDS_H

#include "spin/items/items.h"

/* Under this flag of a setting, a noted item gets SPIN_STATUS_NOTED, which no public function
 * returns. The caller then words the note, and runs the item again without the flag. So the many
 * items that get no note need no array to say so. */
enum { SPIN_STOPS_AT_NOTES = 1 << 3 };
#define SPIN_STATUS_NOTED ((clifford_status)255)

/* Gives a square pose without its last row. */
extern const clifford_operation spin_cut_pose_operation;

/* These give nothing. The first reads a matrix under a metric that the user gave. The next two read
 * a matrix or a pose under a guessed metric, and then its defect. The last reads a motor. */
extern const clifford_operation spin_judge_matrix_operation, spin_judge_guessed_matrix_operation,
    spin_judge_guessed_pose_operation, spin_judge_motor_operation;

#endif
