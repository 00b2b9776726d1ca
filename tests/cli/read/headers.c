/* Tests that names, comments and labels are either obeyed or refused, and that the remedies work.
 */
#include "tests/cli/command.h"
#include "tests/cli/transcript.h"

#define XYZW "1 2 3 0 0 0.6 0.8"
#define CSV "1,2,3,0,0,0.6,0.8"
#define POSE "<" XYZW ">"

static void reads(cli_array_kind kind, size_t width, const char *columns, const char *carry,
                  const char *text, const char *expected) {
    test_reads(
        (test_reading){.shape = {kind, width > 0, width, 1}, .columns = columns, .carry = carry},
        text, expected);
}

Test(input_headers, an_extra_cell_shifts_nothing) {
    reads(CLI_ARRAY_WXYZ, 4, NULL, NULL, "# x y z w\n0 0 0 0.6 0.8\n0.6 0 0 0.8 7\n",
          "<0.8 0 0 0.6><! in:3: 5 cells~>");
    reads(CLI_ARRAY_WXYZ, 4, NULL, NULL, "# w x y z\n1 0 0 0 5\n0 1 0 0 5\n",
          "<! in:2: 5 cells~><! in:3: 5 cells~>");
    reads(CLI_ARRAY_WXYZ, 4, NULL, NULL, "# w x y z\n0.5 1.6 1.2 0 0\n", "<1.6 1.2 0 0>");
    reads(CLI_ARRAY_WXYZ, 4, NULL, NULL, "# x y z w\n0.25 0 0 0.6 0.8\n", "<0.8 0 0 0.6>");
    reads(CLI_ARRAY_WXYZ, 4, NULL, NULL,
          "# IMAGE_ID, QW, QX, QY, QZ, NAME\n1 0.8 0 0 0.6 a 1.jpg\n2 0.8 0 0 0.6 \"a 2.jpg\"\n",
          "<! in:2: 7 cells, but the header has 6~><0.8 0 0 0.6>");
    reads(CLI_ARRAY_TUM, 7, NULL, "time", "# time tx ty tz qx qy qz qw\n1.5 " XYZW " 0\n",
          "{time=1.5}<! in:2: 9 cells, but the header has 8~>");
    reads(CLI_ARRAY_TUM, 7, NULL, NULL, "time tx ty tz qx qy qz qw\n1.5 " XYZW " 0\n",
          "<! in:2: 9 cells~>");
    reads(CLI_ARRAY_TUM, 7, NULL, NULL, "# tx ty tz qw qx qy qz\n1.5 1 2 3 0.8 0 0 0.6\n", POSE);
}

Test(input_headers, carry_loses_no_row) {
    reads(CLI_ARRAY_TUM, 7, NULL, "1", "1.5 " XYZW " # start, keyframe\n", "{column_1=1.5}" POSE);
    reads(CLI_ARRAY_TUM, 7, NULL, "1", "# t tx ty tz qx qy qz qw\n1.5 " XYZW ",ok\n",
          "{column_1=\"1.5 " XYZW "\"}<! in:2: ~>");
    reads(CLI_ARRAY_TUM, 7, NULL, "1", "a.png," XYZW "\n", "{column_1=\"a.png\"}" POSE);
    reads(CLI_ARRAY_TUM, 7, NULL, "%time", "%time,x,y,z,qx,qy,qz,qw\n9," CSV "\n", "{time=9}" POSE);
}

Test(input_headers, a_stated_order_is_obeyed_or_refused) {
    reads(CLI_ARRAY_TUM, 7, "1-8", NULL, "time,cx,cy,cz,qw,qx,qy,qz\n9,1,2,3,0.8,0,0,0.6\n", POSE);
    reads(CLI_ARRAY_XYZW, 7, "x,y,z,qx,qy,qz,w", NULL, "x,y,z,qx,qy,qz,w\n" CSV, POSE);
    reads(CLI_ARRAY_WXYZ, 4, NULL, NULL, "x,y,z,qx,qy,qz,w\n" CSV, "<! in:2: ~--columns>");
    reads(CLI_ARRAY_WXYZ, 4, NULL, NULL, "x,y,z,x.1,y.1,z.1,w\n" CSV, "<! in:2: ~--columns>");
    reads(CLI_ARRAY_WXYZ, 7, NULL, NULL, "# format: tx ty tz qx qy qz qw\n" XYZW,
          "<1 2 3 0.8 0 0 0.6>");
    reads(CLI_ARRAY_WXYZ, 7, NULL, NULL, "# stored as qw qx qy qz tx ty tz\n" XYZW,
          "<! in:2: line 1 names~>");
    const char *const texts[] = {"x,y,z,x,y,z,w\n" CSV, "a,b,c,X_rot,Y_rot,Z_rot,W_rot\n" CSV,
                                 "# a position and then (x, y, z, w)\n" XYZW};
    for (size_t k = 0; k < COUNT_OF(texts); k++) {
        reads(CLI_ARRAY_WXYZ, 7, NULL, NULL, texts[k], "<! in:2: ~--order xyzw~>");
        reads(CLI_ARRAY_XYZW, 7, NULL, NULL, texts[k], POSE);
    }
}

Test(input_headers, the_flag_overrules_prose_but_not_the_names_of_columns) {
    test_prints_about("printf '# converted from x y z w order\\n0.8 0.6 0 0\\n' > x\n"
                      "spinlift cover --given quaternion --order wxyz --to rows x",
                      "1 0 0 0 0.28 -0.96 0 0.96 0.28\n", 1e-15);
    test_says("spinlift cover --given quaternion x", 1, "another order");
    test_says("printf '# X_rot Y_rot Z_rot W_rot\\n0.6 0 0 0.8\\n' |"
              "spinlift cover --given quaternion --order wxyz",
              1, "--order xyzw");
}

Test(input_headers, only_a_named_column_is_a_weight) {
    reads(CLI_ARRAY_ROW, 0, NULL, NULL, "w,ax,ay,bx,by\n9,1,2,3,4\n", "<1 2 3 4 9>");
    reads(CLI_ARRAY_ROW, 0, NULL, NULL, "# time weights ax ay bx by\n7 9 1 2 3 4\n", "<1 2 3 4 9>");
    reads(CLI_ARRAY_ROW, 0, NULL, NULL, "w,x,y,z,w2,x2,y2,z2\n1,2,3,4,5,6,7,8\n",
          "<1 2 3 4 5 6 7 8>");
    reads(CLI_ARRAY_ROW, 0, NULL, NULL, "ax,ay,bx,by,sigma\n1,2,3,4,9\n", "<!! in:2: ~--columns>");
    reads(CLI_ARRAY_ROW, 0, NULL, NULL, "point,ax,ay,bx,by,w\n7,1,2,3,4,9\n",
          "<!! in:2: ~--columns>");
    reads(CLI_ARRAY_ROW, 0, "1-5", NULL, "ax,ay,bx,by,sigma\n1,2,3,4,9\n", "<1 2 3 4 9>");
}

Test(input_headers, a_named_array_gives_its_numbers) {
    reads(CLI_ARRAY_XYZW, 7, "p,a.q", "t",
          "{\"a\": {\"q\": [0, 0, 0.6, 0.8]}, \"p\": [1,2,3], \"t\": 9}", "{t=9}" POSE);
}

Test(input_headers, rows_under_a_labelled_row) {
    test_reading keyed = {.shape = {CLI_ARRAY_MATRIX, 2, 2, 1}, .key = "R"};
    test_reads(keyed, "R: 0 -1\n   1 0\nK: 5 6\n   7 8\nR: 1 0\n   0 1\n", "<0 -1 1 0><1 0 0 1>");
    keyed.notes = true;
    test_reads(keyed, "R: 0 -1\n1 0\n", "<? in:2: ~indent it><! in:1: ~1 row~>");
}

Test(input_headers, notes_and_remedies) {
    test_says("echo 1.5 " XYZW
              " | spinlift cover --given tum --carry 1 --to csv | spinlift lift --as tum",
              0, "--carry 1 keeps it");
    test_says("echo 1.5 " XYZW
              " | spinlift cover --given tum --carry 1 --to json | spinlift lift --as tum",
              0, "'column_1' is left out");
    test_says("printf 'cam0:\\n  T:\\n  - [0, -1]\\n  - [1, 0]\\n' | spinlift lift", 1, "--key");
    test_says("echo VERTEX_SE3:QUAT 0 " XYZW " | spinlift cover --rigid --given quaternion", 1,
              "--key");
    test_says("echo 1 0 0 0 1 0 5 6 1 | spinlift lift -s 2,0,1 --rigid", 1, "add --transpose");
    test_says("echo 1 0 0 0 1 0 0 0 2 | spinlift lift -s 2,0,1 --rigid", 1, "0 ... 0 1\n");
}
