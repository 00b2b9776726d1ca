/* Tests that --carry gives each item's cells exactly as they were typed. */
#include "tests/cli/transcript.h"

#define STAMP "1700000000123456789"
#define ITEM "<0 -1 1 0>"

static void carries(const char *list, const char *text, const char *expected) {
    test_reads((test_reading){.shape = {CLI_ARRAY_MATRIX, 2, 2, 1}, .carry = list}, text, expected);
}

Test(input_carry, cells_of_a_table) {
    carries("1", STAMP " 0 -1 1 0\n007 0 -1 1 0\nR&D 0 -1 1 0\n\"a b\" 0 -1 1 0\n",
            "{column_1=" STAMP "}" ITEM "{column_1='007'}" ITEM "{column_1=\"R&D\"}" ITEM
            "{column_1=\"a b\"}" ITEM);
    carries("name,TIME",
            "Time [ns];a;b;c;d;Name\n-1,50;0;\u22121;1;0;\uff21\u2013b #3 | 50 %\n2;0;-1;1;0;\n",
            "{Name=\"\uff21\u2013b #3 | 50 %\"}{Time [ns]='-1,50'}" ITEM
            "{Name=\"\"}{Time [ns]=2}" ITEM);
    carries("1", "=1+2,0,-1,1,0\n\"a,\"\"b\"\"\nc\",0,-1,1,0\nx=3,0,-1,1,0\nrun 1 2,0,-1,1,0\n",
            "{column_1=\"=1+2\"}" ITEM "{column_1=\"a,\"b\"\nc\"}" ITEM "{column_1=\"x=3\"}" ITEM
            "{column_1=\"run 1 2\"}" ITEM);
    carries("t", "\"#t [s]\",a,b,c,d\n1,0,-1,1,0\n2,,-1,1,0\n",
            "{#t [s]=1}" ITEM "{#t [s]=2}<! in:3: cell 2 is empty>");
    carries("t", "# t a b c d\n1.50 0 -1 1 0\n", "{t=1.50}" ITEM);
    carries("1", "... 0 -1 1 0\n", "{column_1=\"...\"}" ITEM);
    carries("1", "first 0 -1\nsecond 1 0\n", "{column_1=\"first\"}" ITEM);
    test_reads((test_reading){.shape.kind = CLI_ARRAY_MATRIX, .carry = "6,1", .columns = "2-5"},
               "1 0 -1 1 0 a 9\n", "{column_6=\"a\"}{column_1=1}" ITEM);
}

Test(input_carry, members_of_json) {
    carries(
        "t",
        "{\"R\": [[0, -1], [1, 0]], \"t\": " STAMP "}\n{\"t\": \"1\", \"R\": [0, -1, 1, 0]}\n"
        "{\"t\": \"a\\\"\\u00e9\u2028\u2212\", \"m11\": 0, \"m12\": -1, \"m21\": 1, \"m22\": 0}\n",
        "{t=" STAMP "}" ITEM "{t='1'}" ITEM "{t=\"a\"\u00e9\u2028\u2212\"}" ITEM);
    carries("run,t",
            "{\"all\": [{\"t\": 1.0, \"R\": [0, -1, 1, 0]}, {\"R\": [0, -1, 1, 0]}], \"run\": 4}",
            "{run=4}{t=1.0}" ITEM "{run=4}{t=\"\"}<! in:1: --carry: ~'t'>");
    carries("1", "[[" STAMP ", 0, -1, 1, 0], [\"a\\\\\", 0, -1, 1, 0]]",
            "{column_1=" STAMP "}" ITEM "{column_1=\"a\\\"}" ITEM);
    test_reads(READ_MATRICES(2), "{\"name\": \"a\u2028b\xc2\x85\", \"R\": [0, -1, 1, 0]}", ITEM);
}

Test(input_carry, a_lost_item_keeps_its_cells) {
    carries("t", "t,a,b,c,d\n1,0,-1,1,0\n2,0,x,1,0\n3,0\n4,0,-1,1,0\n",
            "{t=1}" ITEM "{t=2}<! in:3: 'x'~>{t=3}<! in:4: ~>{t=4}" ITEM);
    carries("1", "1 0 -1 1 0\n2 nan\n", "{column_1=1}" ITEM "{column_1=2}<! in:2: ~finite~>");
    carries("t", "1 0 -1 1 0\n", "{t=\"\"}<! in:1: --carry: this item has no column 't'>");
}

Test(input_carry, multivectors) {
    test_reading reading = READ_MULTIVECTORS("++");
    reading.carry = "1";
    test_reads(reading, "1.50 0.8 - 0.6*e12\n\"a b\" e12\n3 1\n4 0.8 0.6\n",
               "{column_1=1.50}<1:0.8 e12:-0.6>{column_1=\"a "
               "b\"}<e12:1>{column_1=3}<1:1>{column_1=4}<1:0.8 e12:0.6>");
    reading.carry = "t";
    test_reads(reading, "t,e12,1\n5,0.6,0.8\n", "{t=5}<1:0.8 e12:0.6>");
    test_reads(reading, "{\"t\": 5, \"e12\": 1}\n{\"t\": 6, \"rotor\": {\"1\": 1}}",
               "{t=5}<e12:1>{t=6}<1:1>");
}

Test(input_carry, lists) {
    cr_expect_eq(cli_input_carry_count("2-4,name,1"), 5);
    cr_expect_eq(cli_input_carry_count("1-256"), CLI_INPUT_MAX_CARRIED);
    const char *const malformed[] = {"", "0", "2-", "1,,2", "1-257", "1-256,a"};
    for (size_t k = 0; k < COUNT_OF(malformed); k++)
        cr_expect_eq(cli_input_carry_count(malformed[k]), 0, "%s", malformed[k]);
}
