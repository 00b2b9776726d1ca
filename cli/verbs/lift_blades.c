/* lift --blades: writes chosen coefficients of a rotor without computing the rest, so it works
 * where the whole rotor would be too large. */
#include "pipeline/adapt.h"
#include "pipeline/plan.h"
#include "verbs/verbs.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Up to this many axes, the coefficients of a pose are taken from its whole motor, so that a
 * half-turn has the sign of a plain lift. spin_lift_coefficients keeps that sign for a matrix to
 * the same size. */
#define MAX_WHOLE_MOTOR_AXES 16

/* The blades that --blades names, in the order given. */
typedef struct blade_list {
    size_t count;
    char *text; /* a copy of the flag's value, which the names point into */
    const char **names;
    spin_blade *blades;
    unsigned *axes; /* the axes of all the blades, one blade after another */
    int *signs;     /* each takes a coefficient to that of the name as typed, as e21 is -e12 */
    spin_coefficient *coefficients;
    bool underflow_noted;
} blade_list;

static void note_underflow(const cli_job *job, blade_list *list, size_t blade) {
    cli_say("%s: note: the coefficient of %.60s is too small for a double; --sign-log keeps it",
            cli_job_place(job, 0).text, list->names[blade]);
    list->underflow_noted = true;
}

static clifford_status look_up_in_motor(cli_job *job, blade_list *list) {
    const clifford_status status = cli_lift_versor(job, job->multivectors[0]);
    for (size_t k = 0; !status && k < list->count; k++) {
        clifford_blade blade = 0;
        for (size_t axis = 0; axis < list->blades[k].grade; axis++)
            blade |= (clifford_blade)1 << (list->blades[k].axes[axis] - 1);
        const double value = clifford_multivector_coefficient(job->multivectors[0], blade);
        list->coefficients[k] =
            (spin_coefficient){value, log(fabs(value)), (value > 0) - (value < 0)};
    }
    return status;
}

static clifford_status find_coefficients(cli_job *job, blade_list *list) {
    if (job->rigid && job->n <= MAX_WHOLE_MOTOR_AXES)
        return look_up_in_motor(job, list);
    const double *matrix;
    spin_options options;
    clifford_status status = cli_group_matrix(job, 0, &matrix, &options);
    if (!status)
        status = spin_lift_coefficients(job->algebra, list->coefficients, matrix, list->count,
                                        list->blades, &options);
    /* A pose is lifted through its inverse, whose motor is the reverse of the one wanted.
     * Reversing negates the grades 2, 3, 6, 7 and so on. */
    for (size_t k = 0; !status && job->rigid && k < list->count; k++)
        if (list->blades[k].grade & 2) {
            list->coefficients[k].value = -list->coefficients[k].value;
            list->coefficients[k].sign = -list->coefficients[k].sign;
        }
    return status;
}

static clifford_status lift_coefficients(cli_job *job) {
    blade_list *list = job->state;
    clifford_status status = find_coefficients(job, list);
    for (size_t k = 0; !status && k < list->count; k++) {
        const spin_coefficient *coefficient = &list->coefficients[k];
        if (job->layout.parts == 2) {
            job->results[2 * k] = list->signs[k] * coefficient->sign;
            job->results[2 * k + 1] = coefficient->logarithm;
        } else if (!isfinite(coefficient->value)) {
            job->causes[0] =
                "a coefficient is too large to be a finite double; --sign-log keeps it";
            status = CLIFFORD_OVERFLOW;
        } else {
            job->results[k] = list->signs[k] * coefficient->value;
            if (coefficient->sign && fabs(coefficient->value) < DBL_MIN && !list->underflow_noted)
                note_underflow(job, list, k);
        }
    }
    return status;
}

static bool is_listed(const blade_list *list, const spin_blade *blade) {
    for (const spin_blade *other = list->blades; other < blade; other++)
        if (other->grade == blade->grade &&
            memcmp(other->axes, blade->axes, blade->grade * sizeof *blade->axes) == 0)
            return true;
    return false;
}

static cli_exit parse_names(const cli_job *job, blade_list *list) {
    const unsigned first = job->options->first_axis;
    char *rest = list->text;
    unsigned *axes = list->axes;
    for (size_t k = 0; k < list->count; k++) {
        const char *name = list->names[k] = rest + strspn(rest, " ");
        rest += strcspn(rest, ",");
        *rest++ = '\0';
        size_t end = 0;
        spin_blade *blade = &list->blades[k];
        const clifford_status status =
            clifford_parse_axes(job->algebra, axes, &blade->grade, &list->signs[k], name, &end);
        if (status == CLIFFORD_NO_SUCH_AXIS)
            return cli_wrong_call("--blades: '%.60s' has an axis outside %u to %zu", name, first,
                                  job->n - 1 + first);
        if (status || name[end])
            return cli_wrong_call("--blades: '%.60s' is not a blade's name, such as 1 or %s", name,
                                  job->n > 9 ? "e1_2" : "e12");
        blade->axes = axes;
        axes += blade->grade;
        if (is_listed(list, blade))
            return cli_wrong_call("--blades names the blade '%.60s' twice", name);
        if (blade->grade == 1 && blade->axes[0] - 1 + first > 9 &&
            !cli_has(job->options, CLI_FLAG_PIN))
            cli_say("note: %.60s is one axis, and so has no part in a rotor; past nine axes a "
                    "bivector is named like e1_2",
                    name);
    }
    return CLI_DONE;
}

cli_exit cli_plan_blades(cli_job *job) {
    cli_pool *pool = &job->pool;
    blade_list *list = job->state = cli_pool_zeros(pool, 1, sizeof *list);
    if (!list)
        return cli_check(CLIFFORD_NO_MEMORY);
    const char *given = job->options->flags[CLI_FLAG_BLADES];
    const size_t size = strlen(given) + 1;
    list->count = 1;
    for (const char *c = given; *c; c++)
        list->count += *c == ',';
    list->text = cli_pool_zeros(pool, size, 1);
    list->names = cli_pool_zeros(pool, list->count, sizeof *list->names);
    list->blades = cli_pool_zeros(pool, list->count, sizeof *list->blades);
    list->axes = cli_pool_zeros(pool, size + job->n, sizeof *list->axes);
    list->signs = cli_pool_zeros(pool, list->count, sizeof *list->signs);
    list->coefficients = cli_pool_zeros(pool, list->count, sizeof *list->coefficients);
    if (pool->failed)
        return cli_check(CLIFFORD_NO_MEMORY);
    memcpy(list->text, given, size);
    cli_plan_matrix_input(job, lift_coefficients, false);
    const size_t parts = cli_has(job->options, CLI_FLAG_SIGN_LOG) ? 2 : 1;
    job->layout =
        (cli_layout){CLI_VALUE_COEFFICIENTS, 1, 1, list->count, parts, .names = list->names};
    return parse_names(job, list);
}
