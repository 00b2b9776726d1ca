/* Tests that the reader ignores nothing in silence: a line, a column or a name is read, refused or
 * noted. "<? ...>" is a note, and ASSUMED stands for what the command says of its layout. */
#include "tests/cli/command.h"
#include "tests/cli/transcript.h"

SUITE_THAT_MAY_HANG(input_notes);

#define HEADER "name,qx,qy,qz,qw\n"
#define CELLS ",0,0,0.6,0.8\n"
#define Q "<0.8 0 0 0.6>"
#define AS_TYPED "<0 0 0.6 0.8>"
#define LEFT_OUT "<? in:~column 1 is left out~--carry 1 keeps it>"
#define TURN "<0.28 -0.96 0 0.96 0.28 0 0 0 1>"
#define BY_ROWS "0.28,-0.96,0,0.96,0.28,0,0,0,1\n"
#define BY_COLUMNS "0.28,0.96,0,-0.96,0.28,0,0,0,1\n"
#define XSENS                                                                                      \
    "Mat[1][1],Mat[2][1],Mat[3][1],Mat[1][2],Mat[2][2],Mat[3][2],Mat[1][3],Mat[2][3],Mat[3][3]\n"

static void quaternions(const char *text, const char *expected) {
    test_reads((test_reading){.shape = {CLI_ARRAY_WXYZ, 1, 4, 1}, .notes = true}, text, expected);
}

static void matrices(const char *columns, const char *text, const char *expected) {
    test_reads(
        (test_reading){.shape = {CLI_ARRAY_MATRIX, 3, 3, 1}, .columns = columns, .notes = true},
        text, expected);
}

Test(input_notes, what_is_understood_gets_none) {
    quaternions("# by hand, on 2 May\nqx,qy,qz,qw # scalar last, mind\n0,0,0.6,0.8 # a, 1, 2\n", Q);
    quaternions("qx qy qz qw # x, y, z, w\n0 0 0.6 0.8 % a, b, c, d, e\n# 0 0 0 1\n\n", Q);
    quaternions("qx;qy;qz;qw # a, b, c, d, e\n0;0;0,6;0,8 # a, b, c, d\n", Q);
    quaternions("qx,qy,qz,qw % a, b, c, d, e\n0 0 0.6 0.8 # a,b,c,d\n", Q);
    matrices(NULL, "# frame 7\n" BY_ROWS, TURN);
    matrices(NULL, XSENS BY_COLUMNS, TURN);
    matrices("2-10", "n,m11,m12,m13,m21,m22,m23,m31,m32,m33\n7," BY_ROWS, TURN);
}

Test(input_notes, a_comment_mark_inside_a_cell_is_text) {
    quaternions("Frame #,qx,qy,qz,qw\n1" CELLS, LEFT_OUT Q);
    quaternions("a,b,c,d,go !,qx,qy,qz,qw\n1,2,3,4,now !" CELLS, LEFT_OUT Q);
    quaternions(HEADER "cam #1" CELLS "at 5 % speed" CELLS "a // b # c" CELLS, LEFT_OUT Q Q Q);
    quaternions("name;qx;qy;qz;qw\ncam #1;0;0;0,6;0,8\n", LEFT_OUT Q);
    quaternions("id\tname\tqx\tqy\tqz\tqw\n1\t#1\t0\t0\t0.6\t0.8\t# a, b\n", LEFT_OUT Q);
    quaternions(HEADER "a" CELLS "(none)" CELLS "{12-34}" CELLS "[x]" CELLS "\\data\\a" CELLS,
                LEFT_OUT Q Q Q Q Q);
}

Test(input_notes, a_line_that_may_be_a_row_is_named) {
    quaternions(HEADER "a" CELLS "//host/b.png" CELLS ",,,,\n\"#c\"" CELLS,
                LEFT_OUT "<? in:3: ~as a comment~><? in:4: ~empty cells~>" Q Q);
    quaternions("qx\tqy\tqz\tqw\n\t\t\t\n#0\t0\t0\t1\n\"\",\"\"\n,,\n0\t0\t0.6\t0.8\n",
                "<? in:2: ~><? in:3: ~><? in:4: ~later such lines get no note>" Q);
    quaternions("Run 7\n" HEADER "a" CELLS, "<? in:1: ~skipped as a title>" LEFT_OUT Q);
}

Test(input_notes, a_row_with_missing_values_keeps_its_place) {
    const char *const lost[] = {",,,,", ",NA,NA,NA,NA", ",-,-,-,-", "\t\t\t\t"};
    test_reading carried = {.shape = {CLI_ARRAY_WXYZ, 1, 4, 1}, .carry = "name"};
    for (size_t k = 0; k < COUNT_OF(lost); k++) {
        char text[256];
        snprintf(text, sizeof text, HEADER "f1.png%s\nf2.png" CELLS "f3.png%s\n", lost[k], lost[k]);
        test_reads(carried, text,
                   "{name=\"f1.png\"}<! in:2: ~>{name=\"f2.png\"}" Q
                   "{name=\"f3.png\"}<! in:4: ~>");
        test_reads((test_reading){.shape = carried.shape}, text, "<! in:2: ~>" Q "<! in:4: ~>");
    }
    test_reads((test_reading){.shape = carried.shape}, "Title,,,,\n" HEADER "[s],,,,\na" CELLS, Q);
}

Test(input_notes, a_header_that_speaks_plainly_is_honoured_or_refused) {
    const char *const last[] = {"qi,qj,qk,qr", "q1,q2,q3,q0", "i,j,k,real", "qx,qy,qz,q0",
                                "# e1 e2 e3 e0"};
    for (size_t k = 0; k < COUNT_OF(last); k++) {
        char text[64];
        snprintf(text, sizeof text, "%s\n0,0,0.6,0.8\n", last[k]);
        quaternions(text, "<! in:2: line 1 ~--order xyzw~>");
        test_reads((test_reading){.shape = {CLI_ARRAY_XYZW, 1, 4, 1}}, text, AS_TYPED);
    }
    /* Parts that are counted from 0 may be in either order. */
    test_reads((test_reading){.shape = {CLI_ARRAY_XYZW, 1, 4, 1}}, "q0,q1,q2,q3\n0,0,0.6,0.8\n",
               AS_TYPED);
    quaternions("W_rot,Z_rot,Y_rot,X_rot\n0.8,0.6,0,0\n", "<! in:2: line 1 ~out of order~>");
    test_reads((test_reading){.shape.kind = CLI_ARRAY_ROW}, "az,ay,ax,bz,by,bx\n1,2,3,4,5,6\n",
               "<!! in:2: line 1 ~out of order~--columns~>");
    test_reads((test_reading){.shape.kind = CLI_ARRAY_ROW}, "p,x,y,z,x,y,z\na,1,2,3,4,5,6\n",
               "<1 2 3 4 5 6>");
    matrices("2-10", "n," XSENS "7," BY_COLUMNS, "<! in:2: line 1 ~--transpose~>");
    test_prints("printf '" XSENS BY_COLUMNS "' > x\n"
                "for flags in '' '--transpose' '--transpose --columns 1-9'; do\n"
                "  spinlift lift --digits 6 $flags x 2> said; done",
                "0.8 - 0.6*e12\n0.8 - 0.6*e12\n0.8 - 0.6*e12\n");
}

Test(input_notes, a_comment_among_the_data_is_a_header_if_it_fits) {
    quaternions("# qw qx qy qz\n0.8 0 0 0.6\n# t qx qy qz qw\n1 0 0 0.6 0.8\n", LEFT_OUT Q Q);
    quaternions("# qx qy qz qw\n0 0 0.6 0.8\n# from here w x y z are raw\n0 0 0.6 0.8\n",
                "<? in:3: ~not used>" Q Q);
    test_reads(READ_POSES(1), "1 2.500\n# about 1,5 m\n1 2.500\n", "<1 2.5><1 2.5>");
}

Test(input_notes, an_assumed_layout_is_said_once) {
    quaternions("0 0 0.6 0.8\n0 0 0.6 0.8\n", "<? in:1: ~ASSUMED>" AS_TYPED AS_TYPED);
    quaternions("q1,q2,q3,q4\n0,0,0.6,0.8\n", "<? in:1: ~a header~ASSUMED>" AS_TYPED);
    quaternions("0,1,2,3\n0,0,0.6,0.8\n", "<? in:1: ~a header~ASSUMED>" AS_TYPED);
    matrices(NULL, "xx,yx,zx,xy,yy,zy,xz,yz,zz\n" BY_ROWS, "<? in:1: ~ASSUMED>" TURN);
    matrices(NULL, "# a b c d e f g h i\n" BY_ROWS, "<? in:2: ~ASSUMED>" TURN);
    matrices(NULL, "# Column-major\n# by hand\n" BY_ROWS, "<? in:3: ~ASSUMED>" TURN);
    test_numpy("np.save('q.npy', [[1., 0, 0, 0]])");
    test_says("spinlift cover --given quaternion q.npy", 0, "--order xyzw");
    test_says("echo 1 0 0 0 0 0 0 0 | spinlift cover --given dual-quaternion", 0, "--order xyzw");
    test_says("printf 'name,a,b,c,d\\nx,1,0,0,0' | spinlift cover --given quaternion --carry name",
              0, "--order xyzw");
    test_says("printf 'x1,x2,y1,y2\\n1,0,0,1' | spinlift fit", 0, "--columns");
    test_prints("spinlift cover --given quaternion --order wxyz --to rows q.npy",
                "1 0 0 0 1 0 0 0 1\n");
}

Test(input_notes, columns_and_members_that_are_left_out_are_named) {
    matrices(NULL, "1 1 0 0\n2 0 1 0\n3 0 0 1\n", LEFT_OUT "<1 0 0 0 1 0 0 0 1>");
    quaternions("n\ttime\tqx\tqy\tqz\tqw\n1\t\t0\t0\t0.6\t0.8\n", LEFT_OUT Q);
    quaternions("qx,qy,qz,qw,speed\n0,0,0.6,0.8,9\n", "<? in:2: ~column 5 ~>" Q);
    matrices(NULL, "{\"R\": [" BY_ROWS "], \"t\": [1, 2, 3]}", "<? in:1: ~'t' is left out~>" TURN);
}

Test(input_notes, latex_with_cells_is_no_decoration) {
    test_reads(READ_MATRICES(2), "\\begin{pmatrix} 0 & -1 \\\\ 1 & 0 \\end{pmatrix}\n",
               "<! in:1: ~>");
    test_reads(READ_MATRICES(2), "\\cos t & -\\sin t \\\\\n\\sin t & \\cos t\n",
               "<!! in:1: no numbers~>");
}

Test(input_notes, columns_count_below_a_title) {
    matrices("2-10", "Take,a,Rate,240,Units,m,Space,Global,By,me\nt,a,b,c,d,e,f,g,h,i\n0," BY_ROWS,
             "<? in:1: ~title><? in:2: ~ASSUMED>" TURN);
    matrices("a,b,c,4-9", "Rate,240,fps\na,b,c,d,e,f,g,h,i\n" BY_ROWS, "<? in:1: ~title>" TURN);
}

Test(input_notes, colmap_is_told_of_invert) {
    test_says("printf '# IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME\\n"
              "# POINTS2D[] as (X, Y, POINT3D_ID)\\n1 0.8 0 0 0.6 5 0 7 1 a.jpg\\n1 2 -1\\n' > x\n"
              "spinlift cover --rigid --given quaternion x",
              0, "--invert");
    test_prints_about("spinlift cover --rigid --given quaternion --invert --to rows x 2> said\n"
                      "! grep -e --invert said",
                      "0.28 0.96 0 -1.4 -0.96 0.28 0 4.8 0 0 1 -7\n", 1e-14);
}

/* A search from each item to the end of the line would take minutes, and so meet the time limit. */
Test(input_notes, json_on_one_line_passes_through_a_pipe) {
    test_numpy(
        "open('x', 'w').write('{\"R\": [' + ','.join(['[1,0,0,1]'] * 400000) + '], \"pad\": \"'"
        " + 'x' * 16000000 + '\"}')");
    test_prints("cat x | spinlift lift -s 2,0 --columns R | uniq -c | tr -d ' '", "4000001\n");
}
