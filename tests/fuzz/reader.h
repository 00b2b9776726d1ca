/* Reads the same bytes in each way that the command can, going on after every damaged item. */
#ifndef SPINLIFT_TESTS_FUZZ_READER_H
#define SPINLIFT_TESTS_FUZZ_READER_H

#include "tests/cli/bytes.h"
#include "tests/fuzz/fuzz.h"

enum {
    /* The items in one read. So few make short inputs span several reads. */
    FUZZ_BATCH = 3,
    /* An inferred matrix with more rows is not read, since its buffer would slow the fuzzer. */
    FUZZ_LARGEST_INFERRED = 64
};

/* Checks the result of a read, and says whether to read on. Every item uses up at least one byte,
 * so a reader that makes no progress runs out of reads_left. */
static inline bool fuzz_goes_on(const cli_input *in, cli_input_result result, size_t *reads_left) {
    REQUIRE(--*reads_left > 0);
    if (result == CLI_INPUT_DAMAGED || result == CLI_INPUT_FAILED)
        fuzz_check_message(cli_input_last_fault(in)->message);
    if (result == CLI_INPUT_FAILED)
        REQUIRE(cli_input_status(in) && cli_input_status(in) != CLIFFORD_NO_MEMORY);
    return result == CLI_INPUT_OK || result == CLI_INPUT_DAMAGED;
}

static inline void fuzz_read_arrays(cli_input *in, cli_shape shape, size_t reads_left) {
    if (!shape.rows &&
        (!fuzz_goes_on(in, cli_input_infer_shape(in, shape.kind, &shape), &reads_left) ||
         shape.rows > FUZZ_LARGEST_INFERRED))
        return;
    double *items = malloc(FUZZ_BATCH * shape.rows * shape.columns * shape.parts * sizeof *items);
    cli_input_result result;
    do {
        size_t count;
        result = cli_input_read_arrays(in, &shape, FUZZ_BATCH, items, &count);
        REQUIRE((count > 0) == (result == CLI_INPUT_OK) && count <= FUZZ_BATCH);
        if (count)
            cli_input_place(in, count - 1);
        const cli_cell cell = cli_input_carried(in, count ? count - 1 : 0, 0);
        REQUIRE(strlen(cell.text) || cell.kind == CLI_CELL_TEXT);
    } while (fuzz_goes_on(in, result, &reads_left));
    free(items);
}

static inline void fuzz_read_multivectors(cli_input *in, const clifford_algebra *algebra,
                                          size_t reads_left) {
    clifford_multivector *x = fuzz_multivector();
    cli_input_holds_dense_rotors(in, algebra);
    while (fuzz_goes_on(in, cli_input_read_multivector(in, algebra, x), &reads_left))
        continue;
    fuzz_round_trip(algebra, x);
    clifford_multivector_free(x);
}

static inline void fuzz_read_factors(cli_input *in, const clifford_algebra *algebra,
                                     size_t reads_left) {
    spin_factors *factors;
    REQUIRE(!spin_factors_new(&factors));
    while (fuzz_goes_on(in, cli_input_read_factors(in, algebra, factors), &reads_left))
        continue;
    spin_factors_free(factors);
}

static inline void fuzz_read_basis(cli_input *in, size_t count, size_t reads_left) {
    cli_shape shape;
    double *matrices;
    fuzz_goes_on(in, cli_input_read_basis(in, count, &shape, &matrices), &reads_left);
}

static inline void fuzz_read(const uint8_t *data, size_t size, const char *key) {
    static const cli_shape shapes[] = {
        {CLI_ARRAY_MATRIX, 0, 0, 1}, {CLI_ARRAY_MATRIX, 1, 1, 1}, {CLI_ARRAY_MATRIX, 3, 3, 1},
        {CLI_ARRAY_MATRIX, 2, 2, 2}, {CLI_ARRAY_MATRIX, 2, 2, 4}, {CLI_ARRAY_POSE, 0, 0, 1},
        {CLI_ARRAY_POSE, 3, 4, 1},   {CLI_ARRAY_XYZW, 1, 4, 1},   {CLI_ARRAY_WXYZ, 1, 7, 1},
        {CLI_ARRAY_WXYZ, 1, 8, 1},   {CLI_ARRAY_TUM, 1, 7, 1},    {CLI_ARRAY_ROW, 0, 0, 1}};
    static const char *const columns[] = {NULL, NULL, NULL, "2-", "4,1-3", "R", "qx,qy,3,qw"};
    static const char *const carried[] = {NULL, NULL, NULL, "1", "id,a.b"};
    static clifford_algebra *algebra;
    if (!algebra)
        algebra = fuzz_algebra(2, 1, 1);
    for (size_t way = 0; way < COUNT_OF(shapes) + 3; way++) {
        const cli_input_flags flags = {.columns = columns[size % COUNT_OF(columns)],
                                       .key = key,
                                       .carry = carried[size % COUNT_OF(carried)],
                                       .transposed = size % 3 == 0,
                                       .assumption = "in order",
                                       .listener = fuzz_check_message};
        cli_input *in = cli_input_open(test_input_of(data, size), &flags);
        REQUIRE(in);
        if (way < COUNT_OF(shapes))
            fuzz_read_arrays(in, shapes[way], size + 4);
        else if (way == COUNT_OF(shapes))
            fuzz_read_multivectors(in, algebra, size + 4);
        else if (way == COUNT_OF(shapes) + 1)
            fuzz_read_factors(in, algebra, size + 4);
        else
            fuzz_read_basis(in, 2, size + 4);
        cli_input_close(in);
    }
}

#endif
