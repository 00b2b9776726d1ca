#include "write/encoder.h"

#include <errno.h>
#include <string.h>

size_t cli_format_number(char text[CLIFFORD_NUMBER_SIZE], double value) {
    return clifford_format_number(text, value == 0 ? 0 : value);
}

void cli_put_number(FILE *stream, double value) {
    char text[CLIFFORD_NUMBER_SIZE];
    fwrite(text, 1, cli_format_number(text, value), stream);
}

clifford_blade cli_first_blade(cli_span span) {
    return span == CLI_SPAN_BIVECTORS ? 3 : 0;
}

clifford_blade cli_next_blade(cli_span span, clifford_blade blade) {
    if (span == CLI_SPAN_ALL)
        return blade + 1;
    if (span == CLI_SPAN_EVEN) {
        const clifford_blade upper = (blade | 1) + 1;
        return upper | (clifford_blade)__builtin_parityll(upper);
    }
    const clifford_blade raised = blade + (blade & -blade);
    return raised & (raised - 1) ? raised : raised | 1;
}

void cli_spread(cli_writer *writer, clifford_multivector *const *members,
                void (*put)(FILE *stream, size_t index, double value)) {
    const cli_layout *layout = &writer->layout;
    for (size_t member = 0, index = 0; member < layout->members; member++) {
        const clifford_term *terms = clifford_multivector_terms(members[member]);
        const size_t count = clifford_multivector_count(members[member]);
        clifford_blade blade = cli_first_blade(layout->span);
        for (size_t column = 0, next = 0; column < layout->columns; column++) {
            const bool present = next < count && terms[next].blade == blade;
            put(writer->stream, index++, present ? terms[next++].value : 0);
            blade = cli_next_blade(layout->span, blade);
        }
    }
}

static cli_exit count_columns(cli_layout *layout, cli_format format, size_t n) {
    /* With no header to name them, or one that would read as a bivector, the columns are those of
     * a dense rotor. */
    if (layout->span == CLI_SPAN_BIVECTORS && (format == CLI_NPY || n <= 2))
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
                                                  [CLI_NPY] = &cli_npy_encoder};
    *writer =
        (cli_writer){.encoder = encoders[options->format], .algebra = algebra, .layout = *layout};
    if (layout->value == CLI_VALUE_MULTIVECTOR && writer->encoder->dense &&
        count_columns(&writer->layout, options->format, clifford_algebra_axes(algebra)))
        return CLI_FAILED;
    if (cli_check(clifford_multivector_new(&writer->scratch)) ||
        cli_target_open(&writer->target, options->flags[CLI_FLAG_OUTPUT]))
        return CLI_FAILED;
    writer->stream = writer->target.stream;
    if (options->format == CLI_NPY && writer->target.terminal)
        return cli_wrong_call("a .npy file is not for a terminal; add -o FILE, or a pipe");
    return CLI_DONE;
}

/* Reports the first failure, while errno still holds its cause. */
static cli_exit settle(cli_writer *writer, clifford_status status) {
    if (writer->failed)
        return CLI_FAILED;
    if (ferror(writer->target.stream))
        cli_target_fail(&writer->target);
    else if (status == CLIFFORD_IO_FAILED || ferror(writer->stream))
        cli_fail("cannot hold the .npy file in TMPDIR until its length is known: %s; -o FILE "
                 "needs no such room",
                 strerror(errno));
    else if (!cli_check(status))
        return CLI_DONE;
    writer->failed = true;
    return CLI_FAILED;
}

/* A header waits for the first item, so that a run which is refused at once writes nothing. */
static cli_exit begin(cli_writer *writer) {
    if (writer->begun)
        return CLI_DONE;
    writer->begun = true;
    return settle(writer, writer->encoder->begin ? writer->encoder->begin(writer) : CLIFFORD_OK);
}

static cli_exit end_item(cli_writer *writer, clifford_status status) {
    writer->items++;
    return settle(writer, status);
}

static clifford_status write_dense_rotor(cli_writer *writer, const double *rotor) {
    const clifford_status status =
        clifford_from_dense_even(writer->algebra, writer->scratch, rotor);
    return status ? status : writer->encoder->multivectors(writer, &writer->scratch);
}

cli_exit cli_write_arrays(cli_writer *writer, size_t count, const double *items) {
    if (count == 0)
        return CLI_DONE;
    if (begin(writer))
        return CLI_FAILED;
    const size_t length = cli_item_length(&writer->layout);
    if (!writer->encoder->array) {
        fwrite(items, length * sizeof *items, count, writer->stream);
        writer->items += count;
        return settle(writer, CLIFFORD_OK);
    }
    const bool as_terms = writer->layout.value == CLI_VALUE_MULTIVECTOR && !writer->encoder->dense;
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
    return settle(writer, CLIFFORD_OK);
}

cli_exit cli_writer_close(cli_writer *writer, bool complete) {
    if (writer->stream) {
        if (complete)
            begin(writer);
        if (writer->begun && !writer->failed && writer->encoder->end)
            settle(writer, writer->encoder->end(writer));
        cli_writer_flush(writer);
        if (writer->stream != writer->target.stream)
            fclose(writer->stream);
    }
    clifford_multivector_free(writer->scratch);
    const cli_exit closed = cli_target_close(&writer->target, complete && !writer->failed);
    return writer->failed ? CLI_FAILED : closed;
}
