/* One run of a verb. The verb fills in a plan; the pipeline reads, converts and writes by it. */
#ifndef SPINLIFT_CLI_PIPELINE_JOB_H
#define SPINLIFT_CLI_PIPELINE_JOB_H

#include "read/input.h"
#include "write/writer.h"

#include <spinlift/bases.h>

/* Up to here a dense rotor is cheaper than a sparse one, whatever the matrix. */
#define CLI_MAX_BATCH_AXES 10

/* A defect above this is worth a word. */
#define CLI_NOTABLE_DEFECT 1e-5

/* How much better another metric must fit to put a guessed one in doubt. */
#define CLI_MUCH_BETTER 100

typedef struct cli_job cli_job;

typedef enum cli_source {
    CLI_FROM_MATRICES, /* or poses: both get --transpose and --nearest */
    CLI_FROM_ARRAYS,
    CLI_FROM_MULTIVECTORS,
    CLI_FROM_FACTORS
} cli_source;

/* How items get from the input to the results. */
typedef struct cli_route {
    cli_source source;
    cli_shape shape; /* of matrices and arrays */
    /* Converts job->count items, and returns the first failure. */
    clifford_status (*convert)(cli_job *job);
    /* The route takes many items at once, sets job->statuses, and gives rotors as dense rows. */
    bool batch;
} cli_route;

/* The blades of --blades. */
typedef struct cli_blade_list {
    size_t count;
    char *text;
    const char **names;
    spin_blade *blades;
    unsigned *axes;
    int *signs; /* of sorting each name's axes, and of reversing them under --rigid */
    spin_coefficient *coefficients;
    bool underflow_noted;
} cli_blade_list;

struct cli_job {
    const cli_options *options;
    clifford_algebra *algebra;
    size_t n;
    bool guessed; /* the signature comes from the first matrix */
    spin_options spin;
    cli_input *input;

    /* The plan */
    cli_route route;
    cli_route dense_route; /* if it has a converter, for an input that holds dense rotors */
    cli_layout layout;
    bool writes_group_matrices; /* or poses: both get --transpose */
    bases_basis *basis;
    bases_form form;
    cli_blade_list blades;

    /* The items in hand */
    size_t capacity, count;
    double *inputs, *results, *defects;
    clifford_status *statuses;
    clifford_multivector *multivectors[2];
    spin_factors *factors;
    const char *cause; /* of a refusal, where the status would not say it */

    /* The result before, for --continuous */
    double *previous_row;
    clifford_multivector *previous_versor;

    cli_writer writer;
    uint64_t refusals;
    bool misfit_seen;             /* by --nearest */
    bool quaternion_noted;        /* by cover */
    bool power_noted, term_noted; /* by eval */
    double worst_defect;
    char worst_place[CLI_INPUT_PLACE_SIZE];
};

/* ---- job.c ---- */

/* Makes the algebra, from the first matrix if no signature was given. */
cli_exit cli_job_begin(cli_job *job, const cli_options *options);

/* Once the plan is made: allocates room for the items, and opens the output. */
cli_exit cli_job_open(cli_job *job);

/* Closes the output and frees everything. Returns the exit status of the run. */
cli_exit cli_job_end(cli_job *job, cli_exit outcome);

/* Parts of a plan. */
void cli_plan_matrix_input(cli_job *job, clifford_status (*convert)(cli_job *job), bool batch);
void cli_plan_array_output(cli_job *job, size_t members, const cli_shape *shape);
void cli_plan_matrix_output(cli_job *job, size_t members);
cli_exit cli_plan_multivector_output(cli_job *job, size_t members, cli_span span);

/* Refuses more axes than a multivector has, and names the way round. */
cli_exit cli_need_multivectors(const cli_job *job);

/* ---- basis.c ---- */

/* Makes job->basis, and gives the shape of its matrices of a form. */
cli_exit cli_plan_basis(cli_job *job, cli_form form, cli_shape *shape);

/* ---- blades.c ---- */

cli_exit cli_plan_blades(cli_job *job);
void cli_blade_list_clear(cli_blade_list *list);

/* ---- matrices.c ---- */

/* Applies --transpose and --nearest to the inputs. */
clifford_status cli_prepare_matrices(cli_job *job);

/* The one input as a matrix of the group, and the options to go on with. A pose becomes the matrix
 * of its inverse motion, since only that keeps a translation beside a large boost. */
clifford_status cli_input_matrix(cli_job *job, spin_options *options);

/* Under --rigid, reverses the one multivector: between a motion and its inverse. */
clifford_status cli_reverse_motion(cli_job *job);

/* Under --rigid, replaces the one result, a matrix, by the pose that is read from it. */
typedef clifford_status cli_pose_reader(const clifford_algebra *algebra, double *pose,
                                        const double *matrix);
clifford_status cli_cut_pose(cli_job *job, cli_pose_reader *reader);

/* Applies --transpose to the results. */
clifford_status cli_finish_matrices(cli_job *job);

/* ---- pipeline.c ---- */

/* Opens the job, and takes every item of every input through its plan. */
cli_exit cli_run_pipeline(cli_job *job);

/* After a refusal has been reported: stops the run, or under --keep-going holds its place. */
cli_exit cli_pass_refusal(cli_job *job);

/* Reports progress, unless results are appearing on a terminal. */
void cli_job_progress(const cli_job *job, double fraction);

/* ---- refusal.c ---- */

/* Says why an item in hand was refused, and what would help. */
void cli_explain_refusal(const cli_job *job, size_t item, clifford_status status);

/* The same for input that could not be read. */
void cli_explain_damage(const cli_job *job);

/* ---- fit.c ---- */

/* Whether the matrix is within the tolerance of the group of some other metric. The flags that
 * name the likeliest are appended. */
bool cli_find_metrics(cli_sentence *flags, const clifford_algebra *tried, const double *matrix,
                      double tolerance);

/* Whether an item that passed under a guessed signature is not plainly orthogonal after all: a slow
 * boost is within the tolerance of a rotation. */
bool cli_belies_guess(const cli_job *job, size_t item);

/* Whether matrices are read without --rigid, though the metric suits it. */
bool cli_could_take_poses(const cli_job *job);

/* Whether an item then passed only because it is a pose whose translation is short. */
bool cli_hides_translation(const cli_job *job, size_t item);

/* Whether the last row, or the last column if transposed, is 0 ... 0 1. */
bool cli_ends_like_pose(size_t n, const double *matrix, bool transposed);

/* ---- The verbs ---- */

cli_exit cli_run_lift(cli_job *job);
cli_exit cli_run_cover(cli_job *job);
cli_exit cli_run_polar(cli_job *job);
cli_exit cli_run_log(cli_job *job);
cli_exit cli_run_exp(cli_job *job);
cli_exit cli_run_basis(cli_job *job);
cli_exit cli_run_eval(cli_job *job);
cli_exit cli_run_random(cli_job *job);

#endif
