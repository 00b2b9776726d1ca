/* Looks for signs that an accepted item is not what the flags say. A slow boost passes for a
 * rotation, a pose with a short translation for a rotation of one more axis, and --nearest lets
 * nearly anything pass. Such an item is refused where the command has guessed the signature, and
 * gets a note where the user has given it. A short translation gets a note in either case, since a
 * rotation that was rounded can look just the same. */
#include "pipeline/review.h"
#include "pipeline/advice.h"

#include <math.h>

/* Another metric casts doubt on the one in use only if it makes the defect this many times smaller.
 * Noise in the entries gives a similar defect under every metric, so it does not reach this. */
#define MUCH_BETTER 100

/* A dropped scale is reported if it differs from 1 by more than this. Entries that were rounded to
 * four decimals stay below it. */
#define NOTABLE_SCALE 1e-3

/* Whether what looks like a translation lies wholly in the rows of null axes. Those rows hold
 * shears, which the lift keeps. */
static bool holds_shears(const cli_job *job, const double *matrix, spin_finding layout) {
    const char *const metric = clifford_algebra_metric(job->algebra);
    const size_t last = job->n - 1;
    if (layout == SPIN_FOUND_POSE_BY_COLUMNS)
        return metric[last] == '0';
    for (size_t row = 0; row < last; row++)
        if (metric[row] != '0' && fabs(matrix[row * job->n + last]) > CLI_NOTABLE_DEFECT)
            return false;
    return true;
}

/* Under a metric such as 0+++, a pose that moves along x has the very entries of a shear. It is in
 * the group, so it gets a note and is not refused. */
static void note_shear_like_pose(cli_job *job, size_t item) {
    const double *const matrix = job->inputs + item * job->n * job->n;
    if (spin_find_pose(job->n, matrix) != SPIN_FOUND_POSE ||
        !holds_shears(job, matrix, SPIN_FOUND_POSE))
        return;
    char place[CLI_INPUT_PLACE_SIZE];
    cli_job_place(job, item, place);
    cli_say("%s: note: the last column is taken for a shear; if the matrix is a pose, add --rigid",
            place);
    job->review.doubt_noted = true;
}

static spin_finding find_hidden_pose(const cli_job *job, size_t item) {
    if (job->rigid || job->frame || cli_holds_quaternion(job->options->form))
        return SPIN_FOUND_NOTHING;
    const double *const matrix = job->inputs + item * job->n * job->n;
    const spin_finding layout = spin_find_pose(job->n, matrix);
    return layout && !holds_shears(job, matrix, layout) ? layout : SPIN_FOUND_NOTHING;
}

/* Whether a matrix that is laid out as a pose is refused, rather than noted. */
static bool refuses_pose(const cli_job *job, size_t item, spin_finding layout, double distance) {
    if (cli_could_take_poses(job))
        return layout == SPIN_FOUND_POSE;
    if (!job->guessed || !job->moved || distance <= job->spin.tolerance)
        return false;
    spin_diagnosis diagnosis;
    cli_diagnose(job, &diagnosis, item, job->spin.tolerance);
    return diagnosis.defect > job->spin.tolerance && !cli_may_be_rotation(&diagnosis);
}

/* Says in text why an item is in doubt, if it is. distance is how far it was from the group. */
static bool find_doubt(const cli_job *job, cli_sentence *text, size_t item, double distance,
                       bool pose) {
    const bool far = job->moved && distance > job->spin.tolerance;
    spin_diagnosis diagnosis;
    cli_diagnose(job, &diagnosis, item,
                 far || pose ? job->spin.tolerance
                             : fmin(distance, job->spin.tolerance) / MUCH_BETTER);
    const spin_finding finding = diagnosis.finding;
    const bool mendable =
        finding == SPIN_FOUND_IN_GROUP || finding == SPIN_FOUND_DRIFT ||
        ((finding == SPIN_FOUND_SCALE || (finding == SPIN_FOUND_SCALED_AXES && !job->guessed)) &&
         !cli_has_boosts(clifford_algebra_metric(job->algebra)));
    /* Whoever names three axes that are not null means a rotation, not a pose of the plane. */
    if (pose && job->n == 3 && !job->guessed && !cli_could_take_poses(job) &&
        cli_may_be_rotation(&diagnosis))
        return false;
    if (!pose &&
        (far ? mendable || (!finding && !job->guessed) : finding != SPIN_FOUND_OTHER_METRIC))
        return false;
    *text = (cli_sentence){0};
    if (pose)
        cli_append(text, "the matrix seems to hold a translation, which would be lost");
    else if (far)
        cli_append(text, "the matrix has not just drifted, so --nearest may hide a mistake");
    else
        cli_append(text,
                   "the matrix is nearly in the group (defect %.2g), but much nearer that of "
                   "another metric",
                   diagnosis.defect);
    if (!pose && job->guessed)
        cli_append(text, "; give a signature (-s or --metric)");
    cli_add_advice(text, job, &diagnosis);
    return true;
}

/* A diagnosis costs far more than a lift. So unless the item may have to be refused, only one that
 * is the worst so far gets it. */
static bool is_refused_matrix(cli_job *job, size_t item, double distance, bool worst) {
    cli_review *review = &job->review;
    const spin_finding layout = find_hidden_pose(job, item);
    const bool pose = layout != SPIN_FOUND_NOTHING;
    const bool strict = pose ? refuses_pose(job, item, layout, distance) : job->guessed;
    const bool examined = strict ? pose || worst || distance > job->spin.tolerance
                                 : !review->doubt_noted && (pose || (worst && job->moved));
    if (!examined || !find_doubt(job, &review->cause, item, distance, pose))
        return false;
    if (strict) {
        job->statuses[item] = CLIFFORD_WRONG_SIGNATURE;
        job->causes[item] = review->cause.text;
        return true;
    }
    char place[CLI_INPUT_PLACE_SIZE];
    cli_job_place(job, item, place);
    cli_say("%s: note: %s", place, review->cause.text);
    review->doubt_noted = true;
    return false;
}

static bool passes_move(cli_job *job, size_t item) {
    cli_review *review = &job->review;
    const size_t offset = item * job->rows * job->n;
    spin_move move;
    if (spin_measure_move(job->algebra, &move, job->rows, job->inputs + offset,
                          job->moved + offset) ||
        move.distance <= CLI_NOTABLE_DEFECT)
        return true;
    if (is_refused_matrix(job, item, move.distance, move.distance > review->worst_move))
        return false;
    if (move.distance > review->worst_move) {
        review->worst_move = move.distance;
        cli_job_place(job, item, review->move_place);
    }
    if (fabs(move.scale - 1) > NOTABLE_SCALE) {
        review->least_scale =
            review->least_scale > 0 ? fmin(review->least_scale, move.scale) : move.scale;
        review->greatest_scale = fmax(review->greatest_scale, move.scale);
    }
    return true;
}

static bool passes_defect(cli_job *job, size_t item) {
    cli_review *review = &job->review;
    const double defect = job->defects[item];
    if (job->route.source == CLI_FROM_MATRICES &&
        is_refused_matrix(job, item, defect, defect > review->worst_defect))
        return false;
    if (defect > review->worst_defect) {
        review->worst_defect = defect;
        cli_job_place(job, item, review->defect_place);
    }
    return true;
}

size_t cli_review_items(cli_job *job, size_t first) {
    size_t item = first;
    while (item < job->count && !job->statuses[item] && (!job->moved || passes_move(job, item)) &&
           (!(job->defects[item] > CLI_NOTABLE_DEFECT) || passes_defect(job, item)))
        item++;
    if (cli_could_take_poses(job) && !job->frame)
        for (size_t passed = first; passed < item && !job->review.doubt_noted; passed++)
            note_shear_like_pose(job, passed);
    return item;
}

static void note_move(const cli_review *review) {
    cli_sentence scales = {0};
    if (review->least_scale > 0)
        cli_append(&scales, ", and dropped a scale of %.6g", review->least_scale);
    if (review->greatest_scale > review->least_scale)
        cli_append(&scales, " to %.6g", review->greatest_scale);
    cli_say("%s: note: --nearest moved the worst matrix by %.2g%s", review->move_place,
            review->worst_move, scales.text);
}

/* A cover may accept an item whose defect is past the tolerance: a quaternion of any length, or a
 * versor whose boosts are so large that the defect is only rounding. */
static void note_defect(const cli_job *job) {
    const cli_options *options = job->options;
    const char *place = job->review.defect_place;
    const double defect = job->review.worst_defect;
    const bool boosted =
        options->verb == CLI_COVER && cli_has_boosts(clifford_algebra_metric(job->algebra));
    const char *remedy = "; lift --as factors and cover --given factors keep such a motion whole";
    if (defect <= options->tolerance)
        cli_say("%s: note: the worst defect, %.2g, is within the tolerance %g%s", place, defect,
                options->tolerance,
                boosted && job->rigid ? "; under boosts, the translation may be off by that share"
                                      : "");
    else if (cli_holds_quaternion(options->form))
        cli_say("%s: warning: a quaternion is far from a unit (defect %.2g), and was normalised; "
                "check that the translation comes first, or pick the columns with --columns",
                place, defect);
    else if (boosted)
        cli_say("%s: warning: boosts have swamped the %s, whose relative error may be %.2g%s",
                place, job->rigid ? "translation" : "matrix", defect, remedy);
    else
        cli_say("%s: warning: rounding may have left the result a relative error of %.2g", place,
                defect);
}

void cli_finish_review(const cli_job *job) {
    if (job->review.worst_move > 0)
        note_move(&job->review);
    if (job->review.worst_defect > 0)
        note_defect(job);
}
