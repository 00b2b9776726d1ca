/* Tests reading matrices as people save, print and paste them. */
#include "tests/cli/transcript.h"

#include <iconv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TURN "<0.8 -0.6 0 0.6 0.8 0 0 0 1>"
#define ROWS "0.8 -0.6 0\n0.6 0.8 0\n0 0 1\n"
#define FLAT "0.8 -0.6 0 0.6 0.8 0 0 0 1\n"
#define CSV "0.8,-0.6,0\n0.6,0.8,0\n0,0,1\n"
#define JSON "[[0.8, -0.6, 0], [0.6, 0.8, 0], [0, 0, 1]]"

/* Checks that each text gives the expected items, both when the size is given and when it is not.
 */
static void all_read_as(const char *const *texts, size_t count, const char *expected) {
    for (size_t k = 0; k < count; k++) {
        test_reads(READ_MATRICES(3), texts[k], expected);
        test_reads(READ_MATRICES(0), texts[k], expected);
    }
}

Test(input_forms, separators_and_quotes) {
    const char *const texts[] = {
        ROWS,
        FLAT,
        CSV,
        "0.8 -0.6 0\n0.6 0.8 0\n0 0 1",
        "\t0.8\t\t-0.6\t0\t\n\t0.6\t0.8\t0\n0 \t0 1\n",
        "0.8, -0.6, 0,\n0.6 ,\t0.8 , 0,\n0,0,1,,,\n,,\n",
        "0,8;-0,6;0\n0,6;0,8;0\n0;0;1\n",
        "sep=;\n0.8;-0.6;0;\n0.6; 0.8; 0;\n;;\n0;0;1;\n",
        "0,8\t-0,6\t0\n0,6\t0,8\t0\n0\t0\t1\n",
        "0,8 -0,6 0\n0,6 0,8 0\n0 0 1\n",
        "\"0.8\",\"-0.6\",\"0\"\n'0.6','0.8','0'\n\" 0\",\"0\",\"1\",\"\"\n",
        "\"0,8\",\"-0,6\",0\n\"0,6\",\"0,8\",0\n0,0,1\n",
        "0.8 -0.6 0; 0.6 0.8 0; 0 0 1\n",
        "0.8,-0.6,0;0.6,0.8,0;0,0,1\n",
        "| x | y | z |\n|---|--:|---|\n| 0.8 | -0.6 | 0 |\n| 0.6 | 0.8 | 0 |\n| 0 | 0 | 1 |\n",
        "\\begin{pmatrix}\n0.8 & -0.6 & 0 \\\\\n0.6 & 0.8 & 0 \\\\\n0 & 0 & 1\n\\end{pmatrix}\n",
        "```text\n0.8 -0.6 0\n0.6 0.8 0\n0 0 1\n```\n",
        "0.8 -0.6 0\r0.6 0.8 0\r\n\r\r\n0 0 1\n\x1a",
        "0.8 -0.6 0\n\n0.6 0.8 0\n \n0 0 1\n",
    };
    all_read_as(texts, COUNT_OF(texts), TURN);
}

Test(input_forms, spellings_of_numbers) {
    const char *const texts[] = {
        "8.0D-01 -6.0d-01 0.0E+00\n.6 +.8 -0.\n0 0e0 1.0+000\n",
        "4/5 -3/5 0\n3//5 4//5 0\n0 0 1\n",
        "0.8\u00a0\u22120.6\u20090\n\uff10.\uff16 8e\u22121 0\n\u22c5 \u22c5 1\n",
        "\x1b[32m0.8\x1b[0m \u20130.6 0\n6\u00d710^-1 0.8f0 0\n0 0 1\n",
        "0.8+0i -0.6 0\n0.6000 + 0.0000i 0.8 0\n0 0 sqrt(4)/2\n",
    };
    all_read_as(texts, COUNT_OF(texts), TURN);
    test_reads(READ_MATRICES(2), "nan -Inf Infinity 1e999", "<nan -inf inf inf>");
}

Test(input_forms, numbers_round_as_strtod_does) {
    enum { COUNT = 20000, SIZE = 48 };
    char *text = malloc((size_t)COUNT * SIZE), *end = text;
    double *expected = test_doubles(COUNT), *got = test_doubles(COUNT);
    unsigned short seed[3] = {1, 2, 3};
    for (size_t k = 0; k < COUNT; k++) {
        const double value =
            ldexp(erand48(seed), (int)(nrand48(seed) % (k % 8 ? 90 : 2080)) - (k % 8 ? 45 : 1070));
        /* Rounding twice goes wrong near the midpoint of two doubles, so print such midpoints to 15
         * to 21 digits. */
        const long double halfway = ((long double)value + nextafter(value, INFINITY)) / 2;
        const int length = snprintf(end, SIZE, "%.*Le\n", (int)(14 + k % 7), halfway);
        expected[k] = strtod(end, NULL);
        end += length;
    }
    cli_input *input =
        cli_input_open(test_input_of(text, (size_t)(end - text)), &(cli_input_flags){0});
    size_t count;
    cr_assert_eq(cli_input_read_arrays(input, &READ_MATRICES(1).shape, COUNT, got, &count),
                 CLI_INPUT_OK);
    cr_assert_eq(count, COUNT);
    cr_assert_arr_eq(got, expected, COUNT * sizeof *got);
    cli_input_close(input);
    free(text);
}

Test(input_forms, titles_headers_and_index_columns) {
    const char *const texts[] = {
        "# frame 7\n% exported\n// by hand\n0.8 -0.6 0 # x\n! y\n0.6 0.8 0 % y\n0 0 1\n",
        "Camera 2 attitude\n\nx,y,z\n" CSV,
        "Run 3 of 5\nExported 2024-01-02 10:00\nRotation [rad]\n(see the notes)\n" ROWS,
        "Cam\xe9ra \x96 2\n\x83\x4a\x83\x81\n" ROWS,
        "3x3 rotation\nx [m],y [m],z [m]\n" CSV,
        "\"first\naxis\",\"y, up\",z\n" CSV,
        "0,1,2\n" CSV,
        ",0,1,2\n0,0.8,-0.6,0\n1,0.6,0.8,0\n2,0,0,1\n",
        "Unnamed: 0,0,1,2\n0,0.8,-0.6,0\n1,0.6,0.8,0\n2,0,0,1\n",
        "     0    1  2\n0  0.8 -0.6  0\n1  0.6  0.8  0\n2  0.0  0.0  1\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0.8,-0.6,0\n\"2\",0.6,0.8,0\n\"3\",0,0,1\n",
        "     [,1] [,2] [,3]\n[1,]  0.8 -0.6    0\n[2,]  0.6  0.8    0\n[3,]  0.0  0.0    1\n",
        "1 0.8 -0.6 0\n2 0.6 0.8 0\n3 0 0 1\n",
        "x 0.8 -0.6 0\ny 0.6 0.8 0\nz 0 0 1\n",
        "Tr: " FLAT,
        "Frame 1: " FLAT,
        "R = " FLAT,
        "id,a,b,c,d,e,f,g,h,i\n17,0.8,-0.6,0,0.6,0.8,0,0,0,1\n",
        "R11,R21,R31,R12,R22,R32,R13,R23,R33\n0.8,0.6,0,-0.6,0.8,0,0,0,1\n",
        "time,m00,m01,m02,m10,m11,m12,m20,m21,m22,note\n0.5,0.8,-0.6,0,0.6,0.8,0,0,0,1,fine\n",
    };
    all_read_as(texts, COUNT_OF(texts), TURN);
}

Test(input_forms, printouts) {
    const char *const texts[] = {
        JSON,
        "[\n  [\n    0.8,\n    -0.6,\n    0\n  ],\n  [\"0.6\", \"0.8\", 0],\n\n  [0, 0, 1],\n]\n",
        "[0.8, -0.6, 0,\n 0.6, 0.8, 0,\n 0, 0, 1]",
        "[[\"x\", \"y\", \"z\"], [0.8, -0.6, 0], [0.6, 0.8, 0], [0, 0, 1]]",
        "[[ 0.8 -0.6  0. ]\n [ 0.6  0.8  0. ]\n [ 0.   0.   1. ]]\n",
        "Out[3]:\narray([[ 0.8, -0.6,\n   0. ],\n [ 0.6,  0.8,  0. ],\n [ 0. ,  0. ,  1. ]], "
        "shape=(3, 3), dtype=float32)\n",
        "R = np.array(((0.8, -0.6, 0), (0.6, np.float64(0.8), 0), (0, 0, 1)))  # turn\n",
        "tensor(" JSON ", device='cuda:0')\n",
        "[0.8 -0.6 0]\n[0.6 0.8 0]\n[0 0 1]\n",
        "R = [0.8 -0.6 0; 0.6 0.8 0; 0 0 1];\n",
        "R = [\n 0.8 -0.6 0 % x\n 0.6 ...\n 0.8 0;\n 0 0 1\n];\n",
        ">> R\n\nR =\n\n    0.8000   -0.6000         0\n    0.6000    0.8000         0\n         0 "
        "        0    1.0000\n\n",
        "R =\n\n   1.0e+03 *\n\n  0.0008 -0.0006 0\n  0.0006 0.0008 0\n  0 0 0.0010\n",
        "R =\n\n 1.0e-01 *\n\n  Columns 1 through 2\n\n 8 -6\n 6 8\n 0 0\n\n  Column 3\n\n 0\n 0\n "
        "10\n",
        "R =\n\n Columns 1 and 2:\n\n 0.8 -0.6\n 0.6 0.8\n 0 0\n\n Column 3:\n\n 0\n 0\n 1\n",
        "julia> R\n3\u00d73 Matrix{Float64}:\n 0.8  -0.6  0.0\n 0.6   0.8  0.0\n 0.0   0.0  1.0\n",
        "Float32[0.8 -0.6 0.0; 0.6 0.8 0.0; 0.0 0.0 1.0]\n",
        "Out[1]= {{0.8`, -6.*^-1, 0}, {3/5, 0.8`20., 0},\n {0, 0, 1}} // MatrixForm\n",
        "{{Sqrt[16]/5, -(3/Sqrt[25]), 0}, {3/5, 4/5, 0}, {0, 0, 1}}\n",
        "\u23a10.8 -0.6 0\u23a4\n\u23a20.6 0.8 0\u23a5\n\u23a30 0 1\u23a6\n",
        "{\"name\": \"cam\xe9ra \x95\\s\", \"t\": [1, 2, 3],\n \"pose\": {\"R\": " JSON "}}\n",
    };
    all_read_as(texts, COUNT_OF(texts), TURN);
}

Test(input_forms, several_items) {
    const char *const texts[] = {
        ROWS ROWS,
        ROWS "\n" ROWS,
        FLAT FLAT,
        FLAT ROWS,
        "Frame 1\n" ROWS "Frame 2\n" ROWS,
        "x,y,z\n" CSV "x,y,z\n" CSV,
        "0 " FLAT "1 " FLAT,
        "2024-01-02T10:00:00 " FLAT "2024-01-02T10:00:01 " FLAT,
        JSON "\n" JSON "\n",
        JSON JSON,
        "[" JSON ",\n" JSON "]",
        "[array(" JSON "), array(" JSON ", dtype=float32)]",
        "[[0.8,-0.6,0,0.6,0.8,0,0,0,1],[0.8,-0.6,0,0.6,0.8,0,0,0,1]]",
        "{\"t\": 0, \"R\": " JSON "}\n{\"R\": " JSON ", \"t\": 1}\n",
        "{\"n\": 2, \"frames\": [{\"R\": " JSON "}, {\"R\": " JSON "}]}",
        "{\"orthogonal\": " JSON ", \"positive\": " JSON ", \"logarithm\": " JSON "}",
        "ans(:,:,1) =\n\n 1.0e+01 *\n\n .08 -.06 0\n .06 .08 0\n 0 0 .1\n\nans(:,:,2) =\n\n" ROWS,
        "3\u00d73\u00d72 Array{Float64, 3}:\n[:, :, 1] =\n" ROWS "\n[:, :, 2] =\n" ROWS,
    };
    all_read_as(texts, COUNT_OF(texts), TURN TURN);
    test_reads(READ_MATRICES(3), "[ 0.8 -0.6  0.   0.6  0.8  0.\n  0.   0.   1. ]", TURN);
    test_reads(READ_MATRICES(3), "", "");
    test_reads(READ_MATRICES(3), "# nothing\n[]\n", "");
}

Test(input_forms, encodings) {
    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    for (size_t k = 0; k < 2 * COUNT_OF(encodings); k++) {
        char text[] = "\ufeffCam\u00e9ra\r\n0.8\t\u22120.6\t0\r\n0.6\t0.8\t0\r\n0\t0\t1\r\n",
             bytes[256] = "";
        char *from = text + (k % 2 ? strlen("\ufeff") : 0), *to = bytes;
        size_t left = strlen(from), room = sizeof bytes;
        iconv_t converter = iconv_open(encodings[k / 2], "UTF-8");
        cr_assert_eq(iconv(converter, &from, &left, &to, &room), 0);
        iconv_close(converter);
        test_reads_bytes(READ_MATRICES(3), bytes, sizeof bytes - room, TURN);
    }
}

Test(input_forms, sizes_are_inferred) {
    test_reads(READ_MATRICES(0), "1\n", "<1>");
    test_reads(READ_MATRICES(0), "0 -1\n1 0\n", "<0 -1 1 0>");
    test_reads(READ_MATRICES(0), "1 0 0 1\n0 -1 1 0\n1 0 0 1\n0 1 -1 0\n",
               "<1 0 0 1><0 -1 1 0><1 0 0 1><0 1 -1 0>");
    test_reads(READ_MATRICES(0), "1 0 0 0\n0 1 0 0\n0 0 1.25 0.75\n0 0 0.75 1.25\n",
               "<1 0 0 0 0 1 0 0 0 0 1.25 0.75 0 0 0.75 1.25>");
    test_reads(READ_MATRICES(0), "1.25 0.75 0.75 1.25\n", "<1.25 0.75 0.75 1.25>");
    test_reads(READ_MATRICES(0), "1 0 0 0\n0 1 0 0\n0 0 1 0\n",
               "<! in:1: this matrix has 3 rows~>");
    test_reads(READ_MATRICES(0), "null\n" JSON, "<! in:1: ~finite~>" TURN);
}

Test(input_forms, poses) {
#define POSE "<0 -1 0 5 1 0 0 6 0 0 1 7>"
#define POSE_ROWS "0 -1 0 5\n1 0 0 6\n0 0 1 7\n"
    const char *const texts[] = {
        POSE_ROWS POSE_ROWS,
        POSE_ROWS "0 0 0 1\n" POSE_ROWS "\n0 0 0 1\n",
        "0 -1 0 5 1 0 0 6 0 0 1 7\n0 -1 0 5 1 0 0 6 0 0 1 7 0 0 0 1\n",
        "0 -1 0 5 1 0 0 6 0 0 1 7 0 0 0 1\n[[0,-1,0,5],[1,0,0,6],[0,0,1,7],[0,0,0,1]]",
        ("tx,ty,tz,r11,r12,r13,r21,r22,r23,r31,r32,r33\n"
         "5,6,7,0,-1,0,1,0,0,0,0,1\n5,6,7,0,-1,0,1,0,0,0,0,1\n"),
    };
    for (size_t k = 0; k < COUNT_OF(texts); k++) {
        test_reads(READ_POSES(3), texts[k], POSE POSE);
        test_reads(READ_POSES(0), texts[k], POSE POSE);
    }
    test_reads(READ_POSES(0), "0 -1 5 1 0 6\n", "<0 -1 5 1 0 6>");
    test_reads(READ_POSES(3), POSE_ROWS "0 0 0 2\n" POSE_ROWS, "<! in:4: the last row~>" POSE);
    test_reads(READ_POSES(3), "1 0 0 0\n0 1 0 0\n0 0 1 0\n5 6 7 1\n", "<! in:4: the last row~>");
    test_reads(READ_POSES(3), "1 0 0 0 0 1 0 0 0 0 1 0 5 6 7 1", "<! in:1: the last row~>");
}

Test(input_forms, complex_and_quaternionic_entries) {
    const char *const texts[] = {
        "0.6-0.8i -i\n2i 1\n",
        "0.6-0.8i,-1i,0+2i,1\n",
        "m11_re,m11_im,m12_re,m12_im,m21_re,m21_im,m22_re,m22_im\n0.6,-0.8,0,-1,0,2,1,0\n",
        "[[[0.6, -0.8], [0, -1]], [[0, 2], [1, 0]]]",
        "[[[[0.6, -0.8], [0, -1]], [[0, 2], 1]]]",
        "{\"U\": [[[0.6, -0.8], [0, -1]], [[0, 2], [1, 0]]]}",
        "[[[0.6-0.8j 0. -1.j ]\n  [0. +2.j  1. +0.j ]]]\n",
        "[[(0.6-0.8j), -1j], [2j, (1+0j)]]",
        " (6.0e-01-8.0e-01j)  (0.0e+00-1.0e+00j)\n (0.0e+00+2.0e+00j)  (1.0e+00+0.0e+00j)\n",
        "U =\n\n   0.6000 - 0.8000i   0.0000 - 1.0000i\n   0.0000 + 2.0000i   1.0000 + 0.0000i\n",
        "2\u00d72 Matrix{ComplexF64}:\n 0.6-0.8im  0.0-1.0im\n 0.0+2.0im  1.0+0.0im\n",
        "{{0.6 - 0.8 I, -I}, {2*I, 1}}",
    };
    for (size_t k = 0; k < COUNT_OF(texts); k++)
        test_reads(READ_SPIN_MATRICES(2, 2), texts[k], "<0.6 -0.8 0 -1 0 2 1 0>");
    test_reads(READ_SPIN_MATRICES(2, 2), "i 0\n0 -i\n[[1, 0], [0, 1]]",
               "<0 1 0 0 0 0 0 -1><1 0 0 0 0 0 1 0>");
    test_reads(READ_SPIN_MATRICES(2, 4), "i j\nk -j\n", "<0 1 0 0 0 0 1 0 0 0 0 1 0 0 -1 0>");
    test_reads(READ_SPIN_MATRICES(1, 4), "1+2i-3j+4e-05k\n[[[1, 2, 3, 4]]]\n5,6,7,8\n",
               "<1 2 -3 4e-05><1 2 3 4><5 6 7 8>");
    test_reads(READ_SPIN_MATRICES(1, 2), "1+k\n1+i+j\n", "<! ~not a complex~><! ~not a complex~>");
    test_reads(READ_MATRICES(1), "1+i\n", "<! in:1: '1+i' is not a real number>");
}

Test(input_forms, columns) {
    test_reading reading = READ_MATRICES(2);
    reading.columns = "6,3-5";
    test_reads(reading, "Log of run 7\n[10:00] INFO 2 3 4 1 ok\n[10:01] WARN 6 7 8 5 slow\n",
               "<1 2 3 4><5 6 7 8>");
    test_reads(reading, "a b 2 3 4 1\na 2 3 4 1\na b c 2 3 4 1\n",
               "<1 2 3 4><! in:2: ~><! in:3: 7 columns~>");
    test_reads(reading, "a,\"b, c\",2,3,4,1\n,,6,7,8,5,more\nx,y,6,,8,5\n",
               "<1 2 3 4><5 6 7 8><! in:3: ~empty>");
    test_reads(reading, "1,2,3\n", "<! in:1: --columns '6,3-5': this row has only 3>");
    reading.columns = "A,b,3-";
    test_reads(reading, "B,a,c,d\n2,1,3,4\n", "<1 2 3 4>");
    test_reads(reading, "# b a c d\n2 1 3 4\n", "<1 2 3 4>");
    test_reads(reading, "2 1 3 4\n", "<! in:1: ~no header~>");
    reading.columns = "a,b,c,d";
    test_reads(reading, "{\"d\": 4, \"note\": [1], \"c\": 3, \"b\": 2, \"a\": 1}", "<1 2 3 4>");
    const char *const two = "{\"K\": [[5, 0], [0, 5]], \"R\": [[1, 2], [3, 4]]}";
    reading.columns = "R";
    test_reads(reading, two, "<1 2 3 4>");
    test_reads(READ_MATRICES(2), two, "<! in:1: both 'K' and 'R'~>");
    const char *const malformed[] = {"", "0", "3-2", "1,,2", "-2", "1-2-3"};
    for (size_t k = 0; k < COUNT_OF(malformed); k++)
        cr_expect_not(cli_input_columns_valid(malformed[k]), "%s", malformed[k]);
}

Test(input_forms, a_header_orders_a_quaternion) {
    test_reading reading = {.shape = {CLI_ARRAY_WXYZ, 1, 4, 1}};
    const char *const log = "# ground truth\n# timestamp tx ty tz qx qy qz qw\n0.5 7 8 9 2 3 4 1\n";
    test_reads(reading, "1 2 3 4\n[1, 2, 3, 4]\n", "<1 2 3 4><1 2 3 4>");
    test_reads(reading, "X,Y,Z,W\n2,3,4,1\n", "<1 2 3 4>");
    test_reads(reading, "[{\"x\": 2, \"y\": 3, \"z\": 4, \"w\": 1}]", "<1 2 3 4>");
    test_reads(reading, "{\"at\": {\"x\": 7}, \"turn\": {\"x\": 2, \"y\": 3, \"z\": 4, \"w\": 1}}",
               "<1 2 3 4>");
    test_reads(reading, log, "<1 2 3 4>");
    test_reads(reading, "0,1,2,3\n1,0,0,0\n", "<1 0 0 0>");
    reading.columns = "5-8";
    test_reads(reading, log, "<1 2 3 4>");
    reading.shape.kind = CLI_ARRAY_XYZW;
    test_reads(reading, log, "<2 3 4 1>");
}

Test(input_forms, bases) {
#define PAULI "<0 0 1 0 1 0 0 0><0 0 0 -1 0 1 0 0>"
    test_reads(READ_BASIS(2), "e1 =\n0 1\n1 0\n\ne2 =\n0 -i\ni 0\n", PAULI);
    test_reads(READ_BASIS(2), "[[[[0,0],[1,0]],[[1,0],[0,0]]],[[0,[0,-1]],[[0,1],0]]]", PAULI);
    test_reads(READ_BASIS(2), "[[[0, 1], [1, 0]], [[0, -1j], [1j, 0]]]", PAULI);
    test_reads(READ_BASIS(2), "0,0,1,0,1,0,0,0\n0,0,0,-1,0,1,0,0\n", PAULI);
    test_reads(READ_BASIS(2), "[[[0, 1], [1, 0]], [[1, 0], [0, -1]]]", "<0 1 1 0><1 0 0 -1>");
    test_reads(READ_BASIS(2), "i\nj\n", "<0 1 0 0><0 0 1 0>");
    test_reads(READ_BASIS(2), "m11_w,m11_x,m11_y,m11_z\n0,1,0,0\n0,0,1,0\n", "<0 1 0 0><0 0 1 0>");
    test_reads(READ_BASIS(3), "0 1\n1 0\n\n1 0\n0 -1\n",
               "<!! in:1: 4 rows of 2 entries cannot be 3~>");
    test_reads(READ_BASIS(2), "0 1\n1 0\n\n1 0\n0 -l\n", "<!! in:5: '-l' is not a number>");
    test_reads(READ_BASIS(2), "", "<!! in: there are no matrices>");
}
