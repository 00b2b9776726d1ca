/* Writes a stream of results: picks the encoder of the format, passes it each item, counts the
 * items, and reports a failed write once. */
#include "support/progress.h"
#include "write/encoder.h"

#include <errno.h>
#include <string.h>

/* Sets the number of columns that a multivector has as a dense row. */
static cli_exit count_columns(cli_layout *layout, cli_format format, size_t n) {
    /* A row of bivector coefficients alone can be read back only by its header. Rows and .npy
     * files have none, and in two axes the header "e12" would itself read as a bivector. In those
     * cases the bivector is written with all the columns of a dense rotor. */
    if (layout->span == CLI_SPAN_BIVECTORS && (format != CLI_CSV || n <= 2))
        layout->span = CLI_SPAN_EVEN;
    const size_t bits = n - (layout->span == CLI_SPAN_EVEN);
    if (layout->span == CLI_SPAN_BIVECTORS)
        layout->columns = n * (n - 1) / 2;
    else if (bits < 32 && (size_t)1 << bits <= CLIFFORD_MAX_TERMS)
        layout->columns = (size_t)1 << bits;
    else
        return cli_fail(
            "a row of 2^%zu coefficients is past the limit of 2^27 terms; --to text and "
            "--to json write only those that are not zero",
            bits);
    return CLI_DONE;
}

cli_exit cli_writer_open(cli_writer *writer, const cli_options *options,
                         const clifford_algebra *algebra, const cli_layout *layout) {
    static const cli_encoder *const encoders[] = {[CLI_TEXT] = &cli_text_encoder,
                                                  [CLI_JSON] = &cli_json_encoder,
                                                  [CLI_CSV] = &cli_csv_encoder,
                                                  [CLI_NPY] = &cli_npy_encoder,
                                                  [CLI_ROWS] = &cli_rows_encoder};
    *writer = (cli_writer){.encoder = encoders[options->format],
                           .algebra = algebra,
                           .layout = *layout,
                           .digits = options->digits};
    if (cli_has(options, CLI_FLAG_CARRY))
        writer->carried = cli_input_carry_count(options->flags[CLI_FLAG_CARRY]);
    /* A matrix that has cells before it takes one line, so that the output is a table again. */
    if (writer->carried && options->format == CLI_TEXT && layout->value == CLI_VALUE_MATRIX)
        writer->encoder = &cli_rows_encoder;
    if (layout->value == CLI_VALUE_MULTIVECTOR && writer->encoder->dense &&
        count_columns(&writer->layout, options->format, clifford_algebra_axes(algebra)))
        return CLI_FAILED;
    if (cli_check(clifford_multivector_new(&writer->scratch)) ||
        cli_output_file_open(&writer->output, options->flags[CLI_FLAG_OUTPUT]))
        return CLI_FAILED;
    writer->stream = writer->output.stream;
    if (options->format == CLI_NPY && writer->output.terminal)
        return cli_wrong_call("a .npy file is not for a terminal; add -o FILE, or a pipe");
    return CLI_DONE;
}

/* Checks the status and the streams after a write. Only the first failure is reported, and at
 * once, while errno still holds its cause. */
static cli_exit check_written(cli_writer *writer, clifford_status status) {
    if (writer->failed)
        return CLI_FAILED;
    if (ferror(writer->output.stream))
        cli_output_file_fail(&writer->output);
    else if (status == CLIFFORD_IO_FAILED || ferror(writer->stream))
        cli_fail("cannot hold the .npy file in TMPDIR until its length is known: %s; -o FILE "
                 "needs no such room",
                 strerror(errno));
    else if (!cli_check(status))
        return CLI_DONE;
    writer->failed = true;
    return CLI_FAILED;
}

/* Writes the format's header. That waits for the first item, so that a run whose first item is
 * refused writes nothing. */
static cli_exit begin(cli_writer *writer) {
    if (writer->begun)
        return CLI_DONE;
    writer->begun = true;
    if (writer->output.terminal)
        cli_progress_stop();
    return check_written(writer,
                         writer->encoder->begin ? writer->encoder->begin(writer) : CLIFFORD_OK);
}

static cli_exit end_item(cli_writer *writer, clifford_status status) {
    writer->items++;
    writer->source_item++;
    return check_written(writer, status);
}

static clifford_status write_dense_rotor(cli_writer *writer, const double *rotor) {
    const clifford_status status =
        clifford_from_dense_even(writer->algebra, writer->scratch, rotor);
    return status ? status : writer->encoder->multivectors(writer, &writer->scratch);
}

cli_exit cli_write_arrays(cli_writer *writer, size_t count, const double *items) {
    if (begin(writer))
        return CLI_FAILED;
    const cli_layout *layout = &writer->layout;
    const bool as_terms = layout->value == CLI_VALUE_MULTIVECTOR &&
                          (!writer->encoder->dense || layout->span != CLI_SPAN_EVEN);
    const size_t length = as_terms ? (size_t)1 << (clifford_algebra_axes(writer->algebra) - 1)
                                   : cli_item_length(layout);
    if (writer->encoder == &cli_npy_encoder && !as_terms && !layout->stamped) {
        fwrite(items, length * sizeof *items, count, writer->stream);
        writer->items += count;
        return check_written(writer, CLIFFORD_OK);
    }
    for (const double *item = items; count--; item += length)
        if (end_item(writer, (as_terms ? write_dense_rotor : writer->encoder->array)(writer, item)))
            return CLI_FAILED;
    return CLI_DONE;
}

cli_exit cli_write_multivectors(cli_writer *writer, clifford_multivector *const *members) {
    return begin(writer) ? CLI_FAILED
                         : end_item(writer, writer->encoder->multivectors(writer, members));
}

cli_exit cli_write_factors(cli_writer *writer, const spin_factors *factors) {
    if (begin(writer))
        return CLI_FAILED;
    writer->encoder->factors(writer, spin_factors_count(factors), spin_factors_items(factors));
    return end_item(writer, CLIFFORD_OK);
}

cli_exit cli_write_refused(cli_writer *writer) {
    if (begin(writer))
        return CLI_FAILED;
    writer->encoder->refused(writer);
    return end_item(writer, CLIFFORD_OK);
}

cli_exit cli_writer_flush(cli_writer *writer) {
    fflush(writer->stream);
    return check_written(writer, CLIFFORD_OK);
}

cli_exit cli_writer_close(cli_writer *writer, bool complete) {
    if (writer->stream) {
        if (complete)
            begin(writer);
        if (writer->begun && !writer->failed && writer->encoder->end)
            check_written(writer, writer->encoder->end(writer));
        cli_writer_flush(writer);
        if (writer->stream != writer->output.stream)
            fclose(writer->stream);
    }
    clifford_multivector_free(writer->scratch);
    const cli_exit closed = cli_output_file_close(&writer->output, complete && !writer->failed);
    return writer->failed ? CLI_FAILED : closed;
}
