/* A job is one run of a verb: its options, its algebra, its plan and its buffers.
 *
 * The verb fills in the plan, which has two halves. The route says how items are read and which
 * function converts them, and the layout says what the results look like. The loop in loop.c
 * then reads items into the job, calls that function, and writes what it leaves in the job. */
#ifndef SPINLIFT_CLI_PIPELINE_JOB_H
#define SPINLIFT_CLI_PIPELINE_JOB_H

#include "read/input.h"
#include "support/pool.h"
#include "write/writer.h"

#include <spinlift/bases.h>
#include <spinlift/diagnosis.h>
#include <spinlift/frame.h>

typedef struct cli_job cli_job;

/* What the reader is asked for. */
typedef enum cli_item_source {
    CLI_FROM_MATRICES, /* matrices of the group or poses, which cli_prepare_matrices adapts */
    CLI_FROM_ARRAYS,   /* other arrays: spin matrices, quaternions and dense rotors */
    CLI_FROM_MULTIVECTORS,
    CLI_FROM_FACTORS
} cli_item_source;

/* How items get from the input to the results. */
typedef struct cli_route {
    cli_item_source source;
    cli_shape shape; /* of one item, if the items are matrices or arrays */
    /* Converts the job->count current items, and returns a failure unless job->statuses has it.
     * Matrices are read from job->matrices and other arrays from job->inputs, and arrays are left
     * in job->results. A multivector is read from job->multivectors[0] and left there, and a list
     * of factors likewise in job->factors. */
    clifford_status (*convert)(cli_job *job);
    /* Whether convert takes many items at once. It then sets job->statuses, and rotors are dense
     * rows rather than multivectors. */
    bool batch;
} cli_route;

/* What the accepted items have shown, for the notes of review.c. */
typedef struct cli_review {
    double worst_defect, worst_move, least_scale, greatest_scale;
    cli_place defect_place, move_place;
    bool doubt_noted;
    cli_sentence cause; /* of the latest item that the review has refused */
} cli_review;

struct cli_job {
    const cli_options *options;
    clifford_algebra *algebra; /* with its axes named as --first-axis asks */
    cli_metric metric;
    spin_frame *frame; /* from --frame or --gram, or NULL */
    size_t n;          /* the number of axes */
    size_t rows;       /* of a matrix of the group, or of a pose: n or n - 1 */
    bool rigid;
    bool guessed; /* no signature was given, so the matrices are taken to be orthogonal */
    spin_options spin;
    cli_input *input;
    cli_pool pool; /* owns the buffers below, and any that the verb needs */

    /* The plan */
    cli_route route;
    cli_route dense_route; /* if set, replaces route for a .npy file of dense rotors */
    cli_layout layout;
    bool writes_group_matrices; /* the results are matrices or poses, so --transpose applies */
    size_t work_length; /* the doubles of job->work that the converter needs for each item */
    bases_basis *basis;
    bases_form form;
    void *state; /* the verb's own data */

    /* The current items: there are count of them, in buffers with room for capacity */
    size_t capacity, count;
    double *inputs, *work, *results, *defects;
    double *square;         /* room for one n by n matrix, under --rigid */
    double *moved;          /* the inputs after --nearest, or NULL */
    double *inverted;       /* the inverses of those, under lift --invert, or NULL */
    const double *matrices; /* the last of these that there are */
    clifford_status *statuses;
    clifford_status *early_statuses; /* from before the conversion, which they overrule */
    clifford_multivector *multivectors[2];
    spin_factors *factors;
    const char **causes; /* for each item, the whole explanation of its refusal, or NULL */

    /* The previous result, whose sign --continuous follows */
    double *previous_row;
    clifford_multivector *previous_versor;
    bool path_begun;

    cli_writer writer;
    uint64_t refusals;
    cli_review review;
    bool bare_noted;              /* cover has warned of four or eight bare numbers */
    bool power_noted, term_noted; /* eval has warned of x^2, and of 2e1 */
};

/* Starts a job and makes its algebra. If no signature was given, the size of the first matrix
 * decides it. */
cli_exit cli_job_begin(cli_job *job, const cli_options *options);

/* For cli_job_begin: sets job->algebra, and job->frame under --frame or --gram. */
cli_exit cli_make_algebra(cli_job *job);

/* Opens the output and allocates the buffers. Call it once the plan is made. */
cli_exit cli_job_open(cli_job *job);

/* Where one of the current items comes from, for a message. */
cli_place cli_job_place(const cli_job *job, size_t item);

/* Closes the output and frees everything. Returns the exit status of the run. */
cli_exit cli_job_end(cli_job *job, cli_exit outcome);

#endif
