/* Words the library's verdict on each item that a conversion has accepted, and keeps account of the
 * worst defect and of what --nearest has changed. */
#include "pipeline/advice.h"
#include "pipeline/explain.h"

#include <math.h>

/* A dropped scale is reported if it differs from 1 by more than this. Entries that were rounded to
 * four decimals stay below it. */
#define NOTABLE_SCALE 1e-3

static void word_doubt(const cli_job *job, cli_sentence *text, size_t item, spin_verdict verdict) {
    *text = (cli_sentence){0};
    if (verdict.doubt == SPIN_DOUBT_SHEAR) {
        cli_append(text,
                   "the last column is taken for a shear; if the matrix is a pose, add --rigid");
        return;
    }
    if (verdict.doubt == SPIN_DOUBT_NO_DRIFT) {
        cli_append(text, "the matrix has not just drifted, so --nearest may hide a mistake");
        if (cli_add_pose_columns(text, job, item))
            return;
    }
    spin_diagnosis diagnosis;
    cli_diagnose(job, &diagnosis, item, verdict.tolerance);
    if (verdict.doubt == SPIN_DOUBT_TRANSLATION)
        cli_append(text, "the matrix seems to hold a translation, which would be lost");
    else if (verdict.doubt == SPIN_DOUBT_OTHER_METRIC)
        cli_append(text,
                   "the matrix is nearly in the group (defect %.2g), but much nearer that of "
                   "another metric",
                   diagnosis.defect);
    if (verdict.doubt != SPIN_DOUBT_TRANSLATION && job->guessed)
        cli_append(text, "; give a signature (-s or --metric)");
    cli_add_advice(text, job, &diagnosis);
}

/* Only the first note is written. The search for one is costly, so it is made only for an item that
 * is the worst so far. distance is how far the item was from the group. */
static bool passes_verdict(cli_job *job, size_t item, double distance, bool worst) {
    cli_review *review = &job->review;
    const bool no_pose = job->frame || cli_holds_quaternion(job->options->form);
    const unsigned flags = (job->guessed ? SPIN_CLAIM_GUESSED : 0U) |
                           (job->moved ? SPIN_CLAIM_MOVED : 0U) |
                           (no_pose ? SPIN_CLAIM_NO_POSE : 0U) |
                           (review->doubt_noted || !worst ? SPIN_CLAIM_HURRIED : 0U);
    const spin_verdict verdict =
        spin_judge(job->algebra, &(spin_claim){SPIN_SUBJECT_MATRIX, flags, job->rows,
                                               job->inputs + item * job->rows * job->n, NULL,
                                               distance, job->spin.tolerance});
    if (!verdict.ruling || (verdict.ruling == SPIN_NOTED && review->doubt_noted))
        return true;
    word_doubt(job, &review->cause, item, verdict);
    if (verdict.ruling == SPIN_REFUSED) {
        job->statuses[item] = CLIFFORD_WRONG_SIGNATURE;
        job->causes[item] = review->cause.text;
        return false;
    }
    cli_say("%s: note: %s", cli_job_place(job, item).text, review->cause.text);
    review->doubt_noted = true;
    return true;
}

static bool passes_move(cli_job *job, size_t item) {
    cli_review *review = &job->review;
    const size_t offset = item * job->rows * job->n;
    spin_move move = {0};
    spin_measure_move(job->algebra, &move, job->rows, job->inputs + offset, job->moved + offset);
    if (!passes_verdict(job, item, move.distance, move.distance > review->worst_move))
        return false;
    if (move.distance <= SPIN_NOTABLE_DEFECT)
        return true;
    if (move.distance > review->worst_move) {
        review->worst_move = move.distance;
        review->move_place = cli_job_place(job, item);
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
    if (job->route.source == CLI_FROM_MATRICES && !job->moved &&
        !passes_verdict(job, item, defect, true))
        return false;
    if (defect > SPIN_NOTABLE_DEFECT && defect > review->worst_defect) {
        review->worst_defect = defect;
        review->defect_place = cli_job_place(job, item);
    }
    return true;
}

/* Returns the next item that needs a look. A matrix without a notable defect can be in doubt only
 * as a pose, which ends in a 1. A verdict on each would slow a stream of small ones by a sixth. */
static size_t skip_plain_items(const cli_job *job, size_t item) {
    const bool squares = job->route.source == CLI_FROM_MATRICES && !job->rigid;
    const size_t length = job->n * job->n;
    while (item < job->count && !job->statuses[item] && job->defects[item] <= SPIN_NOTABLE_DEFECT &&
           !(squares && fabs(job->inputs[(item + 1) * length - 1] - 1) <= SPIN_LAST_ROW_TOLERANCE))
        item++;
    return item;
}

size_t cli_review_items(cli_job *job, size_t first) {
    for (size_t item = first;; item++) {
        item = job->moved ? item : skip_plain_items(job, item);
        if (item == job->count || job->statuses[item] || (job->moved && !passes_move(job, item)) ||
            !passes_defect(job, item))
            return item;
    }
}

static void note_move(const cli_review *review) {
    cli_sentence scales = {0};
    if (review->least_scale > 0)
        cli_append(&scales, ", and dropped a scale of %.6g", review->least_scale);
    if (review->greatest_scale > review->least_scale)
        cli_append(&scales, " to %.6g", review->greatest_scale);
    cli_say("%s: note: --nearest moved the worst matrix by %.2g%s", review->move_place.text,
            review->worst_move, scales.text);
}

/* A cover may accept an item whose defect is past the tolerance: a quaternion of any length, or a
 * versor whose boosts are so large that the defect is only rounding. */
static void note_defect(const cli_job *job) {
    const cli_options *options = job->options;
    const char *place = job->review.defect_place.text;
    const double defect = job->review.worst_defect;
    const bool boosted = options->verb == CLI_COVER && job->metric.boosts;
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
