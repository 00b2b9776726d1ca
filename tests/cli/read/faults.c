/* Tests that damaged or ambiguous input gets a message with the line and the cause, and that the
 * items after it are still read correctly. */
#include "support/quote.h"
#include "tests/cli/transcript.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

SUITE_THAT_MAY_HANG(input_faults);

#define ONE "<1 0 0 0 1 0 0 0 1>"
#define ROWS "1 0 0\n0 1 0\n0 0 1\n"
#define FLAT "1,0,0,0,1,0,0,0,1\n"
#define JSON "[[1,0,0],[0,1,0],[0,0,1]]"

static void reads(const char *text, const char *expected) {
    test_reads(READ_MATRICES(3), text, expected);
}

Test(input_faults, a_damaged_row_is_no_title) {
    const char *const rows[] = {"l 0 0",    "1 O O",    "1.0.0 0 0", "O.9 O.1 O", "n/a n/a n/a",
                                "- - -",    "#N/A,0,0", "#####,0,0", "abc,0,def", ",0,0",
                                "1 0",      "1 0 0 0",  "(1),0,0",   "1-,0,0",    "1-0 0 0",
                                "1m 0m 0m", "0x1 0 0",  "1/2/3 0 0", "\"1,0,0",   "\x01\x02 0 0"};
    for (size_t k = 0; k < COUNT_OF(rows); k++) {
        char text[256];
        snprintf(text, sizeof text, "%s\n0 1 0\n0 0 1\n" ROWS, rows[k]);
        reads(text, "<! in:1: ~>" ONE);
        snprintf(text, sizeof text, ROWS "1 0 0\n%s\n0 0 1\n" ROWS, rows[k]);
        reads(text, ONE "<! in:5: ~>" ONE);
    }
    reads("abc,0,0,0,1,0,0,0,1\n" FLAT, "<! in:1: 'abc' is not a number>" ONE);
    reads(FLAT "sensor timed out\n" FLAT, ONE "<! in:2: 'sensor' is not a number>" ONE);
    reads("one zero zero\n0 1 0\n0 0 1\n", "<! in:2: ~2 rows~>");
    reads(FLAT "\nERROR timeout\n\n" FLAT, ONE "<! in:3: 'ERROR' is not a number>" ONE);
    reads("just words\n", "<!! in:1: no numbers~>");
}

Test(input_faults, each_damaged_item_is_lost_alone) {
    reads("1 0 0\n0 1\n0 0 1\n" ROWS, "<! in:2: 2 numbers~>" ONE);
    reads("1,0,0\n0,,0\n0,0,1\n" ROWS, "<! in:2: cell 2 is empty>" ONE);
    reads("1 0 0\n0 1 0\n\n" ROWS "\n" ROWS, "<! in:1: ~2 rows~>" ONE ONE);
    reads("1 0 0 0 1 0\n0 0 1\n" ROWS, "<! in:1: 6 numbers~>" ONE);
    reads(FLAT "1,0,0\n" FLAT "1,0,0,0,1\n" FLAT "1,0,0,0",
          ONE "<! in:2: ~>" ONE "<! in:4: 5 ~>" ONE "<! in:6: 4 ~>");
    reads("1,0\n" FLAT, "<! in:1: 2 numbers~>" ONE);
    reads(ROWS "nan\n" ROWS "null\n", ONE "<! in:4: ~finite~>" ONE "<! in:8: ~finite~>");
    reads("[null, null, " JSON ", null, null, " JSON "]",
          "<! ~finite~><! ~finite~>" ONE "<! ~finite~><! ~finite~>" ONE);
    reads("[[1,0,0],[0,1,0]]\n" JSON, "<! in:1: ~2 rows~>" ONE);
    reads("[[1,0,0],[0,1,0],[0,0,1],[0,0,1]]\n" JSON, "<! in:1: ~4 rows~>" ONE);
    reads("[[1,0,0],[0,null,0],[0,,1]]\n" JSON, "<! in:1: 'null' is not a number>" ONE);
    reads("[[1,0,0],[],[0,0,1]]\n" JSON, "<! in:1: 0 numbers~>" ONE);
    reads("[[1,0,0],[0,1\n" JSON "\n[[1,0,0],\n" JSON "\n[[1,0,0],[0,1,0],[0,0,1]",
          "<! in:1: ~not closed>" ONE "<! in:3: ~not closed>" ONE "<! in:5: ~not closed>");
    reads("{\"R\": [[1,0\n{\"R\": " JSON "}\n", "<! in:1: invalid JSON~>" ONE);
    reads("{\n\"R\": " JSON "\n}\n{\n\"a\": 1\n\"R\": " JSON "}\n{\"a\": [1}, \"R\": " JSON "]",
          ONE "<! in:6: invalid JSON: ~'\"R\": [[1~><! in:7: invalid JSON: ~'}, ~>");
    reads("{\"R\": " JSON ", \"R\": " JSON "}", "<! in:1: both 'R' and 'R'~>");
}

Test(input_faults, nothing_round_a_matrix_is_ignored) {
    const char *const texts[] = {"[1 0 0; 0 1 0; 0 0 1]'",
                                 "np.array(" JSON ").T",
                                 JSON " / 3",
                                 "R = inv(" JSON ")",
                                 "R = -[1 0 0; 0 1 0; 0 0 1]",
                                 "1/3 * [1 0 0; 0 1 0; 0 0 1]",
                                 "{{1,0,0},{0,1,0},{0,0,1}} // Transpose",
                                 "[[1,0,0],[0,1,0],[0,0,1)]"};
    for (size_t k = 0; k < COUNT_OF(texts); k++)
        reads(texts[k], "<! in:1: ~>");
}

Test(input_faults, ambiguity_is_refused) {
    test_reads(READ_POSES(1), "1.0,\"1,234\"\n", "<! in:1: '1,234' is ambiguous~>");
    test_reads(READ_POSES(1), "1,0;1.234\n", "<! in:1: '1.234' is ambiguous~>");
    test_reads(READ_POSES(1), "1;1.234,5\n", "<! in:1: '1.234,5' is not a number>");
    reads("1 0 0 5\n0 1 0 6\n0 0 1 7\n", "<! in:1: 4 numbers~>");
    reads("0.5 1 0 0 0 1 0 0 0 1\n", "<! in:1: 10 numbers~>");
    reads("{\"a\": 1, \"b\": 0, \"c\": 0}", "<! in:1: ~--columns>");
    test_reads(READ_MATRICES(2), "0 -1 0\n1 0 -1\n", "<! in:1: 3 numbers~><! in:2: 3 numbers~>");
}

Test(input_faults, a_header_keeps_other_numbers_out) {
    const test_reading quaternions = {.shape = {CLI_ARRAY_WXYZ, 1, 4, 1}};
    test_reads(quaternions, "timestamp,qx,qy,qz\n1311868163,0,0,0.6\n", "<! in:2: 3 numbers~>");
    test_reads(quaternions, "id,w,x,y,z\n1,1,0,0,0\nTotal,1,0,0,0\n",
               "<1 0 0 0><! in:3: ~sums up~>");
    test_reads(READ_MATRICES(0), "x,y,z\n1,0,\n0,1,\n0,0,\n", "<! in:2: cell 3 is empty>");
    reads("1,0,\n0,1,0\n0,0,1\n", "<! in:1: cell 3 is empty>");
    reads("y,z,x\n0,0,1\n1,0,0\n0,1,0\n", "<! in:2: ~out of order~>");
    reads("x,y,z,Remarks\n1,0,0,good\n0,1,0,\n0,0,1,7\n", ONE);
    reads("x,y,z,seen\n1,0,0,yes\n0,1,0,no\n0,0,1,no\n", "<! in:2: 'yes' ~--columns>");
    test_reads(READ_FACTORS("++"), "angle,j,i,kind\n1,2,1,rotation\n", "<!! in:1: ~in that order>");
}

Test(input_faults, elided_printouts_are_refused) {
    const char *const texts[] = {"[[1. 0. ... 0.]\n [0. 1. ... 0.]\n ...\n [0. 0. ... 1.]]",
                                 "array([[1., ..., 0.],\n ...,\n [0., ..., 1.]])",
                                 "9\u00d79 Matrix{Float64}:\n 1.0 \u2026 0.0\n \u22ee \u22f1\n",
                                 "{{1, <<7>>, 0}, <<8>>}", "1 0 0\n...\n0 0 1\n"};
    for (size_t k = 0; k < COUNT_OF(texts); k++)
        reads(texts[k], "<!! in:~: this printout leaves entries out~>");
    reads("Columns 4 through 6\n" ROWS, "<!! in:1: column 4 does not follow~>");
}

Test(input_faults, other_files_are_named) {
    reads("PK\3\4 and so on", "<!! in: this is a zip archive~>");
    reads("\x1f\x8b\x08 and so on", "<!! in: ~zcat>");
    test_reads_bytes(READ_MATRICES(3), ROWS "1 0\0 0\n", sizeof ROWS + 6,
                     ONE "<!! in:4: a zero byte~>");
    test_reads_bytes(READ_MATRICES(1),
                     "\xff\xfe"
                     "1\0\n\0"
                     "2\0\0\xdc\n\0",
                     12, "<1><!! in:2: ~UTF-16~>");
    test_reads_file(READ_MATRICES(3), "no\x1b such file",
                    "<!! no\\x1b such file: cannot open: No such~>");
    test_reads_file(READ_MATRICES(3), "tests", "<!! tests: cannot read: Is a directory>");
}

Test(input_faults, quotes_are_short_and_harmless) {
    char quote[CLI_QUOTE_SIZE], text[300];
    const char *const mixed = "a\x1b\u00e9\xc2\x9b\u202e\xff\u202c";
    cr_expect_str_eq(cli_quote(quote, mixed, strlen(mixed) - 3),
                     "'a\\x1b\u00e9\\xc2\\x9b\\xe2\\x80\\xae\\xff'");
    memset(text, '\a', sizeof text);
    cli_quote(quote, text, sizeof text);
    cr_expect_str_eq(quote + strlen(quote) - 8, "\\x07...'");
    cr_expect_lt(strlen(quote), sizeof quote);
}

Test(input_faults, limits) {
    char text[2 * (CLIFFORD_MAX_AXES + 1) + 1] = "";
    for (size_t depth = CLI_INPUT_MAX_DEPTH; depth <= CLI_INPUT_MAX_DEPTH + 1; depth++) {
        memset(text, '[', depth);
        text[depth] = '1';
        memset(text + depth + 1, ']', depth);
        test_reads(READ_MATRICES(1), text,
                   depth == CLI_INPUT_MAX_DEPTH ? "<1>" : "<!! in:1: ~256 levels~>");
    }
    memcpy(text, "{\"a\":", sizeof "{\"a\":" - 1);
    memset(text + strlen("{\"a\":"), '[', CLI_INPUT_MAX_DEPTH);
    test_reads(READ_MATRICES(1), text, "<!! in:1: ~256 levels~>");
    for (size_t k = 0; k + 1 < sizeof text; k++)
        text[k] = k % 2 ? ' ' : '0';
    test_reads(READ_MATRICES(0), text,
               "<!! in:1: a matrix of 4097 axes is past the limit of 4096>");
}

/* The input is long enough that the reader's chunks end at every offset within an item, even in the
 * middle of a character. */
Test(input_faults, long_inputs_stream_without_allocating) {
    enum { COUNT = 30000 };
    const char *const pieces[] = {"[[1,\u22120,0],[0,1,0],[0,0,1.5]],",
                                  "1 \u22120 0\r\n0 1 0\r\n0 0 1.5\r\n"};
    for (size_t form = 0; form < COUNT_OF(pieces); form++) {
        char *text = malloc(COUNT * strlen(pieces[form]) + 3), *end = stpcpy(text, form ? "" : "[");
        for (size_t k = 0; k < COUNT; k++)
            end = stpcpy(end, pieces[form]);
        end = stpcpy(end, form ? "" : "]");
        cli_input *input =
            cli_input_open(test_input_of(text, (size_t)(end - text)), &(cli_input_flags){0});
        const size_t allocations = test_allocation_count();
        double item[9], sum = 0;
        size_t count;
        while (cli_input_read_arrays(input, &READ_MATRICES(3).shape, 1, item, &count) ==
               CLI_INPUT_OK)
            sum += item[8];
        cr_expect_eq(sum, 1.5 * COUNT, "%s", cli_input_last_fault(input)->message);
        cr_expect_lt(test_allocation_count() - allocations, 50);
        cr_expect_eq(cli_input_share_read(input), 1);
        cli_input_close(input);
        free(text);
    }
}

Test(input_faults, a_dry_pipe_ends_a_batch) {
    int ends[2];
    cr_assert_eq(pipe(ends), 0);
    cr_assert_eq(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
    cli_input *input = cli_input_open("-", &(cli_input_flags){0});
    const char *const pieces[] = {"# turn\n" ROWS "\n", JSON "\n", FLAT "# more to come\n"};
    const char *const places[] = {"<stdin>:2", "<stdin>:6", "<stdin>:7"};
    double items[4 * 9];
    size_t count;
    for (size_t k = 0; k < COUNT_OF(pieces); k++) {
        cr_assert_gt(write(ends[1], pieces[k], strlen(pieces[k])), 0);
        cr_assert_not(cli_input_would_wait(input));
        cr_assert_eq(cli_input_read_arrays(input, &READ_MATRICES(3).shape, 4, items, &count),
                     CLI_INPUT_OK);
        cr_assert_eq(count, 1);
        const cli_place place = cli_input_place(input, 0);
        cr_assert_str_eq(place.text, places[k]);
        cr_assert(cli_input_would_wait(input));
    }
    close(ends[1]);
    cr_assert_eq(cli_input_read_arrays(input, &READ_MATRICES(3).shape, 4, items, &count),
                 CLI_INPUT_END);
    cli_input_close(input);
}

typedef struct sample {
    test_reading reading;
    const char *text;
} sample;

static clifford_status read_sample(void *context) {
    const sample *s = context;
    clifford_status status;
    test_transcript(test_input_of(s->text, strlen(s->text)), s->reading, &status);
    return status;
}

Test(input_faults, every_allocation_may_fail) {
    sample samples[] = {
        {READ_MATRICES(0), "# note\nTitle\nid,a,b,c\n1,1,0,0\n2,0,x,0\n3,0,0,1\n"},
        {READ_MATRICES(2), "Column 1\n1\n0\nColumn 2\n0\n1\n{\"R\": [[1,0],[0,1]]}\n[1 0; 0 "
                           "1]'\nm11,m21,m12,m22\n1,0,0,1\n"},
        {{.shape = {CLI_ARRAY_WXYZ, 1, 4, 1}, .columns = "2-"}, "t x y z w\n0 0 0 0 1\n"},
        {READ_MULTIVECTORS("+++"), "0.8 - 0.6*e12\n1 0 0 0\n2\n{\"e12\": 1}\n1,e12\n1,0\n"},
        {READ_FACTORS("+++"),
         "1 factor\nrotation 1 2 3\n[{\"kind\": \"reflection\", \"axis\": 1}]"},
        {{.shape = {CLI_ARRAY_TUM, 1, 7, 1}, .carry = "t"},
         "t,a,b,c,x,y,z,w\n\"1\",2,3,4,0,0,0,1\n"},
        {{.shape = {CLI_ARRAY_MATRIX, 1, 1, 1}, .key = "R", .carry = "id"},
         "a:\n  id: \"x\\ty\"\n  R: {data: [1]}\n"},
        {READ_MATRICES(2), "mat2x2((1, 0), (0, 1))"},
        {READ_BASIS(2), "[[[[0,0],[1,0]],[[1,0],[0,0]]],[[0,[0,-1]],[[0,1],0]]]"}};
    for (size_t k = 0; k < COUNT_OF(samples); k++)
        test_fail_each_allocation(read_sample, &samples[k]);
}
