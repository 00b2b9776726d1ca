/* Tests reading multivectors and lists of factors, in each notation that the command writes. */
#include "tests/cli/transcript.h"

#define ROTOR "<1:0.8 e12:-0.6>"

static void reads(const char *text, const char *expected) {
    test_reads(READ_MULTIVECTORS("+++"), text, expected);
}

Test(input_rotors, each_notation) {
    const char *const texts[] = {"0.8 - 0.6*e12",
                                 "Rotor of frame 7\nR = 0.8+0.6 * e21; # turn\n",
                                 "\u22120.6*e12 + 8e-01\r\n",
                                 "\"0.8 - 0.6*e12\"\n",
                                 "{\"1\": 0.8, \"e12\": -0.6}",
                                 "[{\n \"e21\": \"0.6\",\n \"1\": 0.8,\n \"e3\": 0\n}]",
                                 "{\"name\": \"a\", \"rotor\": {\"1\": 0.8, \"e12\": -0.6}}",
                                 "0.8 -0.6 0 0",
                                 "[0.8, 0, 0, -0.6, 0, 0, 0, 0]",
                                 "1,e12,e13,e23\n0.8,-0.6,0,0\n",
                                 "E12;1\n-0,6;0,8\n",
                                 ",e23,e13,e12,1\n0,0,0,-0.6,0.8\n",
                                 "Unnamed: 0,1,e12\n0,0.8,-0.6\n",
                                 "# scalar e12\n0.8 -0.6\n",
                                 "1 e12\n0.8 -0.6\n"};
    for (size_t k = 0; k < COUNT_OF(texts); k++)
        reads(texts[k], ROTOR);
    reads("e12\n-e23\n1\n-1\n0\n{}\ne1 + e2\n", "<e12:1><e23:-1><1:1><1:-1><><><e1:1 e2:1>");
    reads("1e-05*e12\n1.5e+20 + 2*e12\n", "<e12:1e-05><1:1.5e+20 e12:2>");
    reads("1,e12\n1,0\n1,e13\n0,1\n", "<1:1><e13:1>");
    reads("scalar\n0.5\n0.25\n", "<1:0.5><1:0.25>");
    test_reads(READ_MULTIVECTORS(test_metric(64, 0, 0)), "e12 - e3_64\n{\"e1_10\": 2}",
               "<e12:1 e3_64:-1><e1_10:2>");
    test_reading picked = READ_MULTIVECTORS("+++");
    picked.columns = "2-";
    test_reads(picked, "time,e12,1\n5,-0.6,0.8\n", ROTOR);
    test_reads(picked, "5,0.8 - 0.6*e12\n", ROTOR);
}

Test(input_rotors, scalars_and_rows_are_not_confused) {
    reads("2\n", "<1:2>");
    reads("e12\n0.5\n", "<e12:1><! in:2: lone numbers~>");
    reads("x0.8 - 0.6*e12\n1\n", "<! in:1: ~breaks off at 'x0.8~><1:1>");
    reads("0.8\n-0.6\n", "<! in:1: lone numbers~><! in:2: lone numbers~>");
    reads("0.8 -0.6\n", "<! in:1: 2 numbers~>");
    reads("0.8 - 0.6e12\n", "<! in:1: ambiguous at '0.6e12'~>");
    reads("0.8-0.6e12\n", "<! in:1: ambiguous at '0.6e12'~>");
    reads("w,x,y,z\n1,0,0,0\n", "<! in:2: ~--given quaternion>");
    test_reads(READ_MULTIVECTORS("++"), "0.8 -0.6\n0.8 - 0.6*e12\n", ROTOR ROTOR);
    test_reads(READ_MULTIVECTORS("++"), "0.8 - 0.6\n", "<! in:1: ~>");
}

Test(input_rotors, an_unnamed_scalar_part_is_not_dropped_as_an_index) {
    reads(",e12,e13,e23\n0.8,-0.6,0,0\n", "<! in:2: the first column has no name~>");
    reads("Unnamed: 0,e12,e13\n0.8,-0.6,0\n", "<! in:2: the first column has no name~>");
    reads("e12 e13\n0.8 -0.6 0\n", "<! in:2: the first column has no name~>");
    reads(",e12,e13\n7,-0.6,0\n", "<e12:-0.6>");
    reads("time,e12,e13\n0.25,-0.6,0\n", "<e12:-0.6>");
    reads(",1,e12\n0.25,0.8,-0.6\n", ROTOR);
}

Test(input_rotors, faults_have_a_place_and_a_cause) {
    reads("0.8 - 0.6*f12\n1\n", "<! in:1: ~breaks off at 'f12'><1:1>");
    reads("1\n0.8 - 0.6*e14\n", "<1:1><! in:2: at 'e14': ~axis~>");
    reads("nan\nnull\nnan,nan,nan,nan\ne12\n",
          "<! in:1: ~finite~><! in:2: ~finite~><! in:3: ~finite~><e12:1>");
    reads(
        "{\"1\": 1, \"note\": 2}\n{\"e4\": 1}\n{\"1\": true}\nnull\n{\"1\": 1}",
        "<! in:1: 'note' is no blade~><! in:2: the blade 'e4'~><! in:3: 'true'~><! in:4: ~><1:1>");
    reads("1,e12,e13,e23\n1,0,0\n1,0,0,0\n", "<! in:2: 3 cells, but the header has 4><1:1>");
}

#define LISTS "<R12:0.7 B34:-1.25 S15:2 M33:0><><! in:~finite~><R23:4>"

static void reads_factors(const char *text, const char *expected) {
    test_reads(READ_FACTORS("+++-0"), text, expected);
}

Test(input_rotors, factors_in_each_notation) {
    reads_factors("4 factors\nrotation 1 2 0.7\n\nboost 3 4 -1.25\nshear 1 5 2\nreflection 3\n\n"
                  "0 factors\nnan\n1 factor\nrotation 2 3 4\n",
                  LISTS);
    reads_factors("By hand\nrotation 1 2 0.7\nBoost 3 4 -5/4\nshear 1 5 2\nreflection 3\n\n"
                  "identity\n\nnan\n\nrotation 2 3 4\n",
                  LISTS);
    reads_factors(
        "item,kind,i,j,angle\n1,rotation,1,2,0.7\n1,boost,3,4,-1.25\n1,shear,1,5,2\n"
        "1,reflection,3,,\n2,identity,,,\n3,refused,,,\nitem,kind,i,j,angle\n3,rotation,2,3,4\n",
        LISTS);
#define FIRST_LIST                                                                                 \
    "[{\"kind\": \"rotation\", \"plane\": [1, 2], \"angle\": 0.7}, "                               \
    "{\"kind\": \"boost\", \"plane\": [3, 4], \"angle\": -1.25},\n"                                \
    "{\"angle\": 2, \"kind\": \"shear\", \"plane\": [1, 5]}, {\"kind\": \"reflection\", "          \
    "\"axis\": 3}]"
#define LAST_FACTOR "{\"kind\": \"rotation\", \"plane\": [2, 3], \"angle\": 4}"
    reads_factors(FIRST_LIST "\n[]\nnull\n[" LAST_FACTOR "]\n", LISTS);
    reads_factors("[" FIRST_LIST ", [], null, [" LAST_FACTOR "]]", LISTS);
    reads_factors("{\"factors\": [" LAST_FACTOR "]}", "<R23:4>");
}

Test(input_rotors, axes_may_be_named_from_zero) {
    test_reading reading = READ_MULTIVECTORS("+++");
    reading.from_zero = true;
    test_reads(reading, "0.8 - 0.6*e01\ne0\n{\"e20\": 1}\ne3\n1,e01\n0.8,0.6\n",
               "<1:0.8 e01:-0.6><e0:1><e02:-1><! in:4: ~axis~><1:0.8 e01:0.6>");
    reading.content = TEST_FACTORS;
    test_reads(reading, "rotation 0 2 0.5\n\nreflection 3\n", "<R13:0.5><! in:3: ~from 0 to 2>");
}

Test(input_rotors, faulty_factors) {
    reads_factors(
        "rotation 3 4 1\n\nrotation 2 1 1\n\nrotation 1 6 1\n\nrotation 1.5 2 1\n\nreflection 5\n",
        "<! in:1: ~has a boost, not a rotation><! in:3: ~must rise~><! in:5: ~1 to 5>"
        "<! in:7: ~whole~><! in:9: ~not null>");
    reads_factors(
        "2 factors\nrotation 1 2 1\n1 factor\nturn 1 2 1\n1 factor\nboost 1 4\n0 factors\n",
        "<! in:1: ~not as long~><! in:4: 'turn'~><! in:6: ~two axes and an angle><>");
    reads_factors("[{\"kind\": \"rotation\", \"plane\": [1, 2]}, " LAST_FACTOR "]\n[" LAST_FACTOR
                  "]\n[" LAST_FACTOR,
                  "<! in:1: a factor needs~><R23:4><! in:3: ~not closed>");
    reads_factors("[" LAST_FACTOR ", {\"kind\"\n[" LAST_FACTOR "]\n[]\n",
                  "<! in:1: invalid JSON~><R23:4><>");
    reads_factors(LAST_FACTOR "\n" LAST_FACTOR "\n", "<R23:4><R23:4>");
}
