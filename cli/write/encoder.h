/* What the writer asks of each format. An encoder leaves failed writes on the stream, and returns
 * any other failure. */
#ifndef SPINLIFT_CLI_WRITE_ENCODER_H
#define SPINLIFT_CLI_WRITE_ENCODER_H

#include "support/factor_names.h"
#include "write/writer.h"

typedef struct cli_encoder {
    bool dense; /* a multivector is a row with a column for each blade of the span */
    clifford_status (*begin)(cli_writer *writer);                     /* or NULL */
    clifford_status (*array)(cli_writer *writer, const double *item); /* NULL for raw doubles */
    clifford_status (*multivectors)(cli_writer *writer, clifford_multivector *const *members);
    void (*factors)(cli_writer *writer, size_t count, const spin_factor *factors);
    void (*refused)(cli_writer *writer);
    clifford_status (*end)(cli_writer *writer); /* or NULL */
} cli_encoder;

extern const cli_encoder cli_text_encoder, cli_json_encoder, cli_csv_encoder, cli_npy_encoder;

/* Never "-0". Returns the length. */
size_t cli_format_number(char text[CLIFFORD_NUMBER_SIZE], double value);
void cli_put_number(FILE *stream, double value);

/* The blades of a span, in order of bitmask. */
clifford_blade cli_next_blade(cli_span span, clifford_blade blade);
clifford_blade cli_first_blade(cli_span span);

/* Calls put with each number of the members' dense rows, and its index among them. */
void cli_spread(cli_writer *writer, clifford_multivector *const *members,
                void (*put)(FILE *stream, size_t index, double value));

#endif
