/* Tests --key on labelled lines, JSON and YAML, in the layouts of common calibration files. */
#include "tests/cli/transcript.h"

#include <string.h>

#define POSE "<0 -1 0 5 1 0 0 6 0 0 1 7>"
#define LINE "0 -1 0 5 1 0 0 6 0 0 1 7"
#define LIST "[0, -1, 0, 5, 1, 0, 0, 6, 0, 0, 1, 7]"

/* Checks the text both when the size is given and when it is not. */
static void reads(const char *text, const char *expected) {
    test_reads((test_reading){.shape = {CLI_ARRAY_POSE, 3, 4, 1}, .key = "T"}, text, expected);
    test_reads((test_reading){.shape.kind = CLI_ARRAY_POSE, .key = "T"}, text, expected);
}

static void refuses(const char *text, const char *expected) {
    test_reads((test_reading){.shape = {CLI_ARRAY_POSE, 3, 4, 1}, .key = "T"}, text, expected);
}

Test(input_keys, labelled_lines) {
    reads("date: 09-Jan-2012 13:57:47\nK: 7 0 6\nT: " LINE "\nT2: 1 2 3\nT:QUAT 1\n", POSE);
    reads("\ufeffT " LINE "\r\n# T 1\r\n  T = " LINE " # second\r\n", POSE POSE);
    reads("\"T\",0,-1,0,5,1,0,0,6,0,0,1,7\nT;0;-1;0;5,0;1;0;0;6;0;0;1;7\n", POSE POSE);
    reads("[INFO] ready\nT:\t" LINE "\nT = " LIST "\n", POSE POSE);
    reads("K:\n1 0\n0 1\nT:\n0 -1 0 5\n1 0 0 6\n\n0 0 1 7\nD:\n1 2 3 4\n", POSE);
    reads("T: [[0 -1 0 5]\n [1 0 0 6]\n [0 0 1 7]]\nK: [[1 0]\n [0 1]]\n", POSE);
    test_reads((test_reading){.shape = {CLI_ARRAY_POSE, 3, 4, 1}, .key = "Tr:"}, "Tr: " LINE, POSE);
}

Test(input_keys, columns_count_from_after_the_label) {
    const test_reading g2o = {.shape = {CLI_ARRAY_XYZW, 1, 7, 1},
                              .key = "VERTEX_SE3:QUAT",
                              .columns = "2-8",
                              .carry = "1"};
    test_reads(g2o,
               "VERTEX_SE3:QUAT 4 5 6 7 0 0 0.6 0.8\nEDGE_SE3:QUAT 4 5 1 0 0 0 0 0 1 9\nFIX 4\n"
               "VERTEX_SE3:QUAT 5 1 2 3 0 0 0 1\n",
               "{column_1=4}<5 6 7 0 0 0.6 0.8>{column_1=5}<1 2 3 0 0 0 1>");
}

Test(input_keys, json_at_any_depth) {
    reads("{\"a\": [1, \"]}\\\"\", {\"K\": [[1]], \"T\": " LIST "}], \"b\": {\"\\u0054\": " LIST
          "}}",
          POSE POSE);
    reads("[\n {\"T\": {\"rows\": 3, \"cols\": 4, \"size\": [3, 4], \"data\": " LIST
          "}},\n {\"t\": 1}\n]",
          POSE);
    reads("{\"T\": \"" LINE "\"}\n{\"K\": " LIST "}\n{\"T\": [[0,-1,0,5],[1,0,0,6],[0,0,1,7]]}\n",
          POSE POSE);
    refuses("{\n\"a\": {\"T\": null},\n\"b\": {\"T\": [1,\n2]},\n\"T\": " LIST "}",
            "<! in:2: ~finite~><! in:3: 2 numbers~>" POSE);
    refuses("{\"T\": [0, -1\n{\"T\": " LIST "}\n", "<! in:1: invalid JSON~>" POSE);
    refuses("[{\"T\": " LIST "},", POSE "<! in:1: ~not closed>");
}

Test(input_keys, json_as_python_writes_it) {
    reads("{\"score\": NaN, \"far\": [Infinity, -Infinity], \"T\": " LIST "}", POSE);
    refuses("{\"T\": [NaN, -1, 0, 5, 1, 0, 0, 6, 0, 0, 1, 7]}", "<nan -1 0 5 1 0 0 6 0 0 1 7>");
    test_reads(READ_POSES(3), "{\"score\": NaN, \"T\": " LIST "}", POSE);
}

Test(input_keys, yaml_as_opencv_writes_it) {
    reads("%YAML:1.0\nname: \"the left\\'s: \\\"a\\\" \\\\\"\nView.Size:2\nat: 12:30, 13:30\n"
          "points:\n  - { x:167, y:49 }\nT: !!opencv-matrix\n  rows:3\n  cols: 4\n  data:" LIST,
          POSE);
    test_reads((test_reading){.shape = {CLI_ARRAY_WXYZ, 1, 4, 1}, .key = "q", .carry = "name"},
               "%YAML:1.0\nname: \"it\\'s a:b\"\nq: { x:0, y:0, z:0.6, w:0.8 }\n",
               "{name=\"it's a:b\"}<0.8 0 0 0.6>");
}

Test(input_keys, yaml) {
    reads(
        "# sensor\nkind: camera\nnote: a, b\nT:\n  cols: 4\n  rows: 4\n  data: [0, -1.0, 0, 5,\n"
        "         1, 0, 0, 6,\n         0, 0, 1, 7,\n         0, 0, 0, 1]\nsize: [752, 480] #px\n",
        POSE);
    reads("left:\n  T:\n  - [0, -1, 0, 5]\n  - [1, 0, 0, 6]\n  - [0, 0, 1, 7]\n  seen: [1]\n"
          "right:\n  text: |\n    T: 1 2 3\n  T: " LIST "\n",
          POSE POSE);
    reads("%YAML:1.0\n---\n# cam\xe9ra\nT: !!opencv-matrix\n   rows: 3\n   cols: 4\n   dt: d\n"
          "   data: [ 0., -1., 0., .5e+1, 1., 0., 0., 6., 0.,\n       0., 1., 7. ]\n",
          POSE);
    reads("```yaml\na:\n  T: " LIST "\n```\n", POSE);
    reads("%YAML 1.2\n---\nT: " LINE "\n...\n---\n- {T: " LIST "}\n---\n", POSE POSE);
    const test_reading ros = {
        .shape = {CLI_ARRAY_WXYZ, 1, 7, 1}, .key = "pose", .carry = "header.stamp"};
    test_reads(
        ros,
        "header:\n  stamp: 1700000000123456789\npose:\n  position:\n    x: 5\n    y: 6\n    z: 7\n"
        "  orientation: {x: 0, y: 0, z: 0.6, w: 0.8}\n---\n",
        "{header.stamp=1700000000123456789}<5 6 7 0.8 0 0 0.6>");
}

Test(input_keys, faults_have_a_place_and_a_cause) {
    reads("K: 1 2\nTT: 3\n", "<!! in: no label~'T'>");
    reads("a:\n  b: 1\n", "<!! in: no label~'T'>");
    reads("{\"t\": 1}", "<!! in: no label~'T'>");
    reads("", "<!! in: no label~'T'>");
    refuses("T: not yet known\nT:\nK 1\nT: " LINE,
            "<! in:1: 'not' is not a number><! in:2: no numbers~>" POSE);
    refuses("a:\n  T:\n  b: 1\n", "<! in:2: no numbers~>");
    refuses("a: &x " LIST "\nT: *x\n", "<! in:2: ~alias~>");
    refuses("a:\n  T: [1, 2\nb: 3\n---\nT: " LIST, "<! in:3: invalid YAML: ~>" POSE);
    refuses("---\na: 1\n---\nb: 2\nT: [1,\n  x]\n", "<! in:5: 'x' is not a number>");
    refuses("T:\n  rows: 4\n  cols: 3\n  data: " LIST, "<! in:2: its rows and cols~>");
    refuses("---\n? [1]\n: 2\n", "<! in:2: ~as a key>");
    char deep[2 * CLI_INPUT_MAX_DEPTH] = "---\n";
    memset(deep + strlen(deep), '[', CLI_INPUT_MAX_DEPTH + 1);
    refuses(deep, "<!! in:1: ~256 levels~>");
}
