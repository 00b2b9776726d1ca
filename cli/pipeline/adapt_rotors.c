/* Carries out --gram and --continuous on rotors. Nearness along a path is always measured on the
 * axes, since the coefficients in an oblique frame distort it. */
#include "pipeline/adapt.h"

static bool blades_are_in_frame(const cli_job *job) {
    return cli_has(job->options, CLI_FLAG_GRAM);
}

/* Whether the frame decides the sign of the next result. A logarithm has no sign to choose, and a
 * path has it chosen only at its start. */
static bool frame_decides_sign(const cli_job *job) {
    return blades_are_in_frame(job) && job->options->verb != CLI_LOG && !job->path_begun;
}

clifford_status cli_prepare_multivector(cli_job *job) {
    clifford_multivector *x = job->multivectors[0];
    return blades_are_in_frame(job) ? spin_frame_convert(job->frame, x, x, SPIN_FRAME_TO_AXES)
                                    : CLIFFORD_OK;
}

clifford_status cli_prepare_dense_rotors(cli_job *job) {
    if (!blades_are_in_frame(job))
        return CLIFFORD_OK;
    const clifford_status status = spin_frame_convert_rotors(job->frame, job->count, job->inputs,
                                                             job->inputs, SPIN_FRAME_TO_AXES);
    /* A rotor that has overflowed is now NaN, and will be refused in its turn. */
    return status == CLIFFORD_OVERFLOW ? CLIFFORD_OK : status;
}

clifford_status cli_finish_multivector(cli_job *job) {
    const bool continuous = cli_has(job->options, CLI_FLAG_CONTINUOUS);
    clifford_multivector *x = job->multivectors[0];
    clifford_status status = CLIFFORD_OK;
    if (frame_decides_sign(job)) {
        status = spin_frame_convert_lift(job->frame, x, x, job->defects[0]);
        job->path_begun = continuous;
        return status || !continuous
                   ? status
                   : spin_frame_convert(job->frame, job->previous_versor, x, SPIN_FRAME_TO_AXES);
    }
    if (continuous)
        status = spin_follow(job->algebra, x, job->previous_versor);
    return status || !blades_are_in_frame(job)
               ? status
               : spin_frame_convert(job->frame, x, x, SPIN_AXES_TO_FRAME);
}

clifford_status cli_finish_arrays(cli_job *job, size_t first, size_t count) {
    const bool continuous = cli_has(job->options, CLI_FLAG_CONTINUOUS);
    const bool rotors = job->layout.value == CLI_VALUE_MULTIVECTOR;
    const size_t length = cli_item_length(&job->layout);
    double *rows = job->results + first * length;
    clifford_status status = CLIFFORD_OK;
    if (rotors && frame_decides_sign(job)) {
        status = spin_frame_convert_lifts(job->frame, continuous ? 1 : count, rows,
                                          job->defects + first, rows);
        if (status || !continuous)
            return status;
        job->path_begun = true;
        status =
            spin_frame_convert_rotors(job->frame, 1, rows, job->previous_row, SPIN_FRAME_TO_AXES);
        rows += length;
        count--;
    }
    if (!status && continuous && job->rigid && !rotors)
        status = spin_make_poses_continuous(cli_pose_form(job->options->form), count, rows,
                                            job->previous_row);
    else if (!status && continuous)
        status = spin_make_continuous(job->algebra, count, length, rows, job->previous_row);
    if (!status && rotors && blades_are_in_frame(job))
        status = spin_frame_convert_rotors(job->frame, count, rows, rows, SPIN_AXES_TO_FRAME);
    return status;
}
