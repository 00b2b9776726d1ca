/* Everything that the reader makes of an input, as one string that a test can compare. */
#ifndef SPINLIFT_TESTS_TRANSCRIPT_H
#define SPINLIFT_TESTS_TRANSCRIPT_H

#include "tests/cli/bytes.h"
#include "tests/support/support.h"

typedef enum test_content { TEST_ARRAYS, TEST_MULTIVECTORS, TEST_FACTORS, TEST_BASIS } test_content;

typedef struct test_reading {
    test_content content;
    cli_shape shape;    /* with no rows, it is inferred; of a basis, rows is the count */
    const char *metric; /* for multivectors and factors */
    const char *columns, *key, *carry;
    bool from_zero; /* the input names axes from 0 */
    bool notes;     /* the transcript has each note, as "<? note>" */
} test_reading;

#define READ_MATRICES(n) ((test_reading){.shape = {CLI_ARRAY_MATRIX, n, n, 1}})
#define READ_POSES(n) ((test_reading){.shape = {CLI_ARRAY_POSE, n, (n) + 1, 1}})
#define READ_SPIN_MATRICES(n, parts) ((test_reading){.shape = {CLI_ARRAY_MATRIX, n, n, parts}})
#define READ_MULTIVECTORS(signs) ((test_reading){.content = TEST_MULTIVECTORS, .metric = (signs)})
#define READ_FACTORS(signs) ((test_reading){.content = TEST_FACTORS, .metric = (signs)})
#define READ_BASIS(count) ((test_reading){.content = TEST_BASIS, .shape.rows = (count)})

/* Items are "<1 0 0 1>", damaged ones "<! message>" and a failure "<!! message>". Carried cells
 * come before their item: {id=7} is a number, {id='07'} a numeral and {id="a"} text. The
 * string is valid until the next call; *status is the reader's. */
const char *test_transcript(const char *path, test_reading reading, clifford_status *status);

/* In expected, a ~ stands for any text within one item. The input is called "in". */
void test_reads_bytes(test_reading reading, const char *bytes, size_t size, const char *expected);
void test_reads(test_reading reading, const char *text, const char *expected);
void test_reads_file(test_reading reading, const char *path, const char *expected);

#endif
