/* Makes the basis for spin matrices: the built-in one, a named one such as Dirac's, or one read
 * from the file that --basis names. */
#include "pipeline/files.h"
#include "pipeline/plan.h"

#include <string.h>
#include <unistd.h>

static cli_exit check_size(clifford_status status) {
    if (status == CLIFFORD_MATRIX_TOO_LARGE)
        return cli_fail("a spin matrix of this signature is past the limit of 1 GiB; keep the "
                        "rotor as factors (--as factors), or ask for single --blades");
    return cli_check(status);
}

/* Makes the basis from the user's one-vectors, or says which of them break the algebra's rules. */
static cli_exit adopt_vectors(cli_job *job, const char *path, const cli_shape *shape,
                              const double *vectors) {
    unsigned pair[2] = {0};
    const unsigned shift = 1 - job->options->first_axis;
    double error = 0;
    const clifford_status status = bases_basis_from_vectors(
        job->algebra, &job->basis, pair, &error, (bases_field)shape->parts, shape->rows, vectors);
    if (status == CLIFFORD_BAD_BASIS && pair[0] && pair[0] == pair[1])
        return cli_fail("%s: the square of e%u is not %c1, as the metric asks: it is off by %.2g",
                        path, pair[0] - shift, job->metric.signs[pair[0] - 1], error);
    if (status == CLIFFORD_BAD_BASIS && pair[0])
        return cli_fail("%s: e%u and e%u do not anticommute: they are off by %.2g", path,
                        pair[0] - shift, pair[1] - shift, error);
    return status ? cli_fail("%s: %s", path, clifford_status_message(status)) : CLI_DONE;
}

static cli_exit read_basis(cli_job *job, const char *path) {
    /* A bare word that names no file is most likely a misspelt name of a basis. */
    if (!strpbrk(path, "./-") && access(path, F_OK) != 0)
        return cli_fail("--basis: '%.60s' is not dirac, weyl, majorana or jordan-wigner, and no "
                        "file has that name",
                        path);
    cli_shape shape;
    double *vectors;
    if (cli_read_matrices(job, CLI_FLAG_BASIS, job->n, &shape, &vectors) ||
        adopt_vectors(job, path, &shape, vectors))
        return CLI_FAILED;
    cli_close_file(job);
    return CLI_DONE;
}

static cli_exit make_basis(cli_job *job) {
    const char *name = job->options->flags[CLI_FLAG_BASIS];
    if (!name)
        return check_size(bases_basis_new(job->algebra, &job->basis));
    const bool modes = strcmp(name, "jordan-wigner") == 0;
    if (!modes && strcmp(name, "dirac") != 0 && strcmp(name, "weyl") != 0 &&
        strcmp(name, "majorana") != 0)
        return read_basis(job, name);
    const clifford_status status = bases_basis_from_name(job->algebra, &job->basis, name);
    if (status == CLIFFORD_WRONG_SIGNATURE && modes)
        return cli_wrong_call(
            "--basis jordan-wigner needs an even number of axes, two for each mode");
    if (status == CLIFFORD_WRONG_SIGNATURE)
        return cli_wrong_call("--basis %s needs one time axis and three of space, such as -s 1,3 "
                              "or --metric=-+++",
                              name);
    return check_size(status);
}

cli_exit cli_plan_basis(cli_job *job, cli_form form, cli_shape *shape) {
    bases_field field = BASES_REAL;
    size_t size = 0;
    job->form = form == CLI_COMPACT ? BASES_COMPACT : BASES_FULL;
    cli_exit outcome = make_basis(job);
    if (!outcome)
        outcome = check_size(bases_basis_shape(job->basis, job->form, &field, &size));
    *shape = (cli_shape){CLI_ARRAY_MATRIX, size, size, field};
    return outcome;
}
