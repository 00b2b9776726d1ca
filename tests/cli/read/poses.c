/* Tests the layouts of pose files, and that a bad pose among good ones is lost alone. */
#include "tests/cli/transcript.h"

#define SEVEN "<5 6 7 0.8 0 0 0.6>"
#define POSE "<0 -1 0 5 1 0 0 6 0 0 1 7>"
#define THREE_ROWS "0 -1 0 5\n1 0 0 6\n0 0 1 7\n"
#define ROWS THREE_ROWS "0 0 0 1\n"
#define LOST_ROW "-inf -inf -inf -inf\n"
#define LOST LOST_ROW LOST_ROW LOST_ROW LOST_ROW
#define INFINITIES "<-inf -inf -inf -inf -inf -inf -inf -inf -inf -inf -inf -inf>"
#define BAD "<! ~>"

static test_reading row_of(cli_array_kind kind, size_t width) {
    return (test_reading){.shape = {kind, 1, width, 1}};
}

Test(input_poses, a_position_is_found_beside_the_quaternion) {
    const char *const texts[] = {
        "5 6 7 0.8 0 0 0.6\n",
        "#timestamp, v_R_x [m s^-1], v_R_y [m s^-1], v_R_z [m s^-1], p_R_x [m], p_R_y [m], p_R_z "
        "[m], "
        "q_R_w [], q_R_x [], q_R_y [], q_R_z []\n1,2,3,4,5,6,7,0.8,0,0,0.6\n",
        "%time,f.frame_id,f.position.x,f.position.y,f.position.z,f.orientation.x,f.orientation.y,"
        "f.orientation.z,f.orientation.w,f.linear.x,f.linear.y,f.linear.z\n1,map,5,6,7,0,0,0.6,0.8,"
        "1,2,3\n",
        "# Two lines for each image:\n#  IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME\n"
        "#  POINTS2D[] as (X, Y, POINT3D_ID)\n1 0.8 0 0 0.6 5 6 7 1 a.jpg\n10.5 20.5 -1 30.5 40.5 "
        "8\n",
        "t [s] z [m] y [m] x [m] qx qy qz qw\n1 7 6 5 0 0 0.6 0.8\n",
        "time,east,north,up,qx,qy,qz,qw\n1,5,6,7,0,0,0.6,0.8\n",
        ("{\"stamp\": 1, \"rotation\": {\"x\": 0, \"y\": 0, \"z\": 0.6, \"w\": 0.8}, "
         "\"translation\": {\"x\": 5, \"y\": 6, \"z\": 7}}"),
    };
    for (size_t k = 0; k < COUNT_OF(texts); k++)
        test_reads(row_of(CLI_ARRAY_WXYZ, 7), texts[k], SEVEN);
    test_reads(row_of(CLI_ARRAY_WXYZ, 7),
               "px,py,pz,tx,ty,tz,qx,qy,qz,qw\n1,2,3,5,6,7,0,0,0.6,0.8\n", "<! in:2: ~--columns~>");
    test_reads(row_of(CLI_ARRAY_WXYZ, 7), "time,vx,vy,vz,qx,qy,qz,qw\n1,5,6,7,0,0,0.6,0.8\n",
               "<! in:2: ~--columns~>");
}

Test(input_poses, columns_are_named_with_or_without_units) {
    test_reading reading = row_of(CLI_ARRAY_MATRIX, 2);
    reading.columns = "b,a [px]";
    test_reads(reading, "a [m],a [px],b (rad)\n1,2,3\n", "<3 2>");
}

Test(input_poses, tum_rows) {
    test_reading tum = row_of(CLI_ARRAY_TUM, 7);
    test_reads(tum, "1.5 5 6 7 0.8 0 0 0.6\n5 6 7 0.8 0 0 0.6\n1 2 5 6 7 0.8 0 0 0.6\n",
               SEVEN "<! in:2: 7 cells~><! in:3: 9 cells~>");
    test_reads(tum, "# timestamp tx ty tz qw qx qy qz\n1 5 6 7 0.6 0.8 0 0\n", SEVEN);
    tum.carry = "1";
    test_reads(tum, "1.50 5 6 7 0.8 0 0 0.6\n2 5 6 7 0.8 0 0 0.6 9\n",
               "{column_1=1.50}" SEVEN "{column_1=2}<! in:2: 9 cells~>");
}

Test(input_poses, dual_quaternions_and_plain_rows) {
    test_reads(row_of(CLI_ARRAY_XYZW, 8), "dw,dx,dy,dz,qw,qx,qy,qz\n8,5,6,7,4,1,2,3\n",
               "<1 2 3 4 5 6 7 8>");
    const test_reading rows = {.shape.kind = CLI_ARRAY_ROW};
    test_reads(rows, "0 1 2 3 4\n1 1 2 3 4\n2 1 2 3 4\n1 2 3 4\n",
               "<0 1 2 3 4><1 1 2 3 4><2 1 2 3 4><! in:4: 4 numbers~>");
    test_reads(rows, "weight,ax,ay,bx,by\n9,1,2,3,4\n", "<1 2 3 4 9>");
    test_reads(rows, "time,ax,ay,bx,by\n9,1,2,3,4\n", "<1 2 3 4>");
    test_reads(rows, "t,x,t2,x2,weight\n1,2,3,4,5\n", "<1 2 3 4 5>");
    test_reads(READ_BASIS(1), "0 1 1 0\n1 0 0 0\n1 0 1 0\n0 0 0 1\n",
               "<0 1 1 0 1 0 0 0 1 0 1 0 0 0 0 1>");
    test_reads(READ_BASIS(1), "1 0 0\n0 1 0\n", "<!! in:1: ~cannot be one square matrix>");
}

Test(input_poses, printouts) {
    const char *const texts[] = {
        "<Matrix 4x4 (0.0, -1.0, 0.0, 5.0)\n   (1, 0, 0, 6)\n   (0, 0, 1, 7)\n   (0, 0, 0, 1)>\n",
        "Matrix(((0, -1, 0, 5),\n   (1, 0, 0, 6),\n   (0, 0, 1, 7),\n   (0, 0, 0, 1)))\n",
        "(0, -1, 0, 5)\n(1, 0, 0, 6)\n(0, 0, 1, 7)\n",
        "model: mat4x4((0, 1, 0, 0), (-1, 0, 0, 0), (0, 0, 1, 0), (5, 6, 7, 1))\n",
        "dmat4x3((0, 1, 0), (-1, 0, 0), (0, 0, 1), (5, 6, 7))\n",
        "a:1\t0 -1 0 5\na:2\t1 0 0 6\na:3\t0 0 1 7\na:4\t0 0 0 1\n",
    };
    for (size_t k = 0; k < COUNT_OF(texts); k++) {
        test_reads(READ_POSES(3), texts[k], POSE);
        test_reads(READ_POSES(0), texts[k], POSE);
    }
    test_reads(READ_MATRICES(2), "mat2x2((0, 1), (-1))\nmat2x2((0, 1), (-1, 0\n", BAD BAD);
    test_reads(READ_MATRICES(2), "mat2x2((0, 1), (-1, 0))\nmat2x2((0, 1), (-1, 0))",
               "<0 -1 1 0><0 -1 1 0>");
}

Test(input_poses, a_lost_pose_is_one_item) {
    test_reads(READ_POSES(3), LOST, BAD);
    test_reads(READ_POSES(3), LOST LOST LOST ROWS LOST ROWS, BAD BAD BAD POSE BAD POSE);
    test_reads(READ_POSES(0), LOST "\n" ROWS, BAD POSE);
    test_reads(READ_POSES(3), LOST_ROW LOST_ROW LOST_ROW THREE_ROWS THREE_ROWS,
               INFINITIES POSE POSE);
    test_reads(READ_POSES(3), THREE_ROWS "0 0 0.5 1\n" ROWS ROWS, BAD POSE POSE);
    test_reads(READ_POSES(3), THREE_ROWS "0 0 O 1\n" ROWS, BAD POSE);
    test_reads(READ_POSES(3), ROWS "0 -1 0 5\n0 0 1 7\n0 0 0 1\n" ROWS,
               POSE "<! in:7: ~after 2 of~>" POSE);
    test_reads(READ_POSES(3), ROWS THREE_ROWS ROWS LOST ROWS, POSE POSE POSE BAD POSE);
    test_reads(READ_POSES(3), ROWS "0 -1 0 5\n" ROWS, POSE BAD POSE);
}

Test(input_poses, a_stray_line_costs_no_good_item) {
#define LOG(item) "0 0 1\n" item "1 1 2\n" item "2 2 3\n" item "3 3 4\n" item
    test_reads(READ_POSES(3), LOG(ROWS), BAD POSE BAD POSE BAD POSE BAD POSE);
    test_reads(READ_POSES(0), LOG(ROWS), BAD POSE BAD POSE BAD POSE BAD POSE);
    test_reads(READ_POSES(3), LOG(THREE_ROWS), BAD POSE BAD POSE BAD POSE BAD POSE);
    test_reads(READ_POSES(3), "0 0 1\n" LOST "1 1 2\n" ROWS, BAD BAD BAD POSE);
#define MATRIX_ROWS "1 0 0\n0 1 0\n0 0 1\n"
#define MATRIX "<1 0 0 0 1 0 0 0 1>"
    test_reads(READ_MATRICES(3), "7 8\n" MATRIX_ROWS "8 9\n" MATRIX_ROWS, BAD MATRIX BAD MATRIX);
    test_reads(READ_MATRICES(3), MATRIX_ROWS "sensor timed out\n" MATRIX_ROWS MATRIX_ROWS,
               MATRIX BAD MATRIX MATRIX);
    test_reads(READ_MATRICES(3),
               "1 0\n0 1 0\n0 0 1\n" MATRIX_ROWS "1 0 0\n0 1\n0 0 1\n" MATRIX_ROWS,
               BAD MATRIX BAD MATRIX);
}
