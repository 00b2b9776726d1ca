/* Tests the output formats, and that the command reads back whatever it writes. */
#include "tests/cli/command.h"

SUITE_THAT_MAY_HANG(writer);

/* x.npy goes through lift and cover in each format, and must come back. Whatever the format, cover
 * must see the very same numbers. */
static void round_trip(const char *make, const char *shared, const char *form, const char *more) {
    const test_outcome got = test_shell(
        "set -e; k=$(ls | wc -l); mkdir $k; cd $k; %s\n"
        "for to in text json csv npy; do\n"
        "  spinlift lift x.npy %s --as %s %s --to $to | spinlift cover %s --given %s -o $to.npy\n"
        "done\n"
        "cmp text.npy json.npy; cmp text.npy csv.npy",
        make, shared, form, more, shared, form);
    cr_assert(got.status == 0 && !*got.err, "%s --as %s: %s%s", shared, form, got.out, got.err);
}

static void check_round_trips(void) {
    test_numpy("import glob\n"
               "assert glob.glob('*/')\n"
               "for folder in glob.glob('*/'):\n"
               "    for name in 'text.npy', 'npy.npy':\n"
               "        np.testing.assert_allclose(np.load(folder + name), "
               "np.load(folder + 'x.npy'), rtol=0, atol=1e-12, err_msg=folder + name)");
}

#define RANDOM(flags) "spinlift random --count 3 --seed 5 -o x.npy " flags, flags

Test(writer, cover_reads_whatever_lift_writes) {
    round_trip(RANDOM("-s 1,0"), "rotor", "");
    round_trip(RANDOM("-s 3,1"), "rotor", "");
    round_trip(RANDOM("-s 2,1,2"), "rotor", "");
    round_trip(RANDOM("-s 10,1"), "rotor", "");
    round_trip(RANDOM("--metric=0+++ --rigid"), "rotor", "");
    round_trip(RANDOM("-s 3,0,1 --rigid"), "factors", "");
    round_trip(RANDOM("-s 1,0"), "factors", "");
    round_trip(RANDOM("-s 3,2"), "factors", "");
    round_trip("spinlift random -s 3,0 --count 4 -o x.npy --seed 1", "-s 3,0 --order xyzw",
               "quaternion", "");
    round_trip(RANDOM("-s 2,0"), "compact", "");
    round_trip(RANDOM("-s 2,2"), "compact", "");
    round_trip(RANDOM("-s 3,1"), "compact", "--method polar");
    round_trip(RANDOM("-s 4,1"), "compact", "");
    round_trip(RANDOM("-s 4,0"), "full", "");
    round_trip("spinlift random -s 1,3 -o x.npy --seed 1", "-s 1,3 --basis dirac", "full", "");
    check_round_trips();
}

Test(writer, odd_versors_come_back_too) {
    const char *const make = "printf '2 factors\\nreflection 2\\nboost 1 3 0.5\\n0 factors\\n"
                             "2 factors\\nreflection 1\\nreflection 3\\n' | spinlift cover -s 2,1 "
                             "--given factors -o x.npy";
    round_trip(make, "-s 2,1", "rotor", "--pin");
    round_trip(make, "-s 2,1", "factors", "--pin");
    round_trip("spinlift random -s 2,1 -o x.npy --seed 1", "-s 2,1 --pin", "factors", "");
    round_trip(make, "-s 2,1", "full", "--pin");
    check_round_trips();
}

Test(writer, text_is_aligned_and_has_no_negative_zero) {
    test_prints("echo '1 - 3*e12' | spinlift cover -s 3,0 | cut -c 1 | tr '\\n' ,", "-, , ,");
    test_prints("echo e12 | spinlift cover -s 3,0", "-1   0  0\n 0  -1  0\n 0   0  1\n");
    test_prints("spinlift basis -s 0,3 | tail -n 2", "k   0\n0  -k\n");
    test_prints("echo 0 0 1  1 0 0  0 1 0 | spinlift lift --as compact | sed 's/[0-9.]*[0-9]/x/g' "
                "| tr -d ' '",
                "x-xi-x-xi\nx-xix+xi\n");
    test_prints("for to in text json csv; do echo 1 -0 0  0 1 0  0 0 1 | "
                "spinlift lift --as quaternion --to $to; done",
                "1 0 0 0\n[1, 0, 0, 0]\nw,x,y,z\n1,0,0,0\n");
}

Test(writer, csv_names_its_columns) {
    test_prints("header() { spinlift \"$@\" --to csv | sed -n 1p | cut -d , -f 1-4,11; }\n"
                "header random -s 3,0; header random -s 10,0; header basis -s 3,0\n"
                "header basis -s 0,2",
                "m11,m12,m13,m21\nm1_1,m1_2,m1_3,m1_4,m2_1\nm11_re,m11_im,m12_re,m12_im\n"
                "m11_w,m11_x,m11_y,m11_z\n");
}

Test(writer, numpy_reads_each_shape_from_files_and_pipes) {
    test_prints("set -e; spinlift random -s 3,1 --count 5 --to npy | cat > x.npy\n"
                "lift() { spinlift lift -s 3,1 x.npy \"$@\"; }\n"
                "lift -o rotor.npy; lift --to npy | cmp - rotor.npy\n"
                "lift --to npy >> appended; cmp appended rotor.npy\n"
                "{ echo; lift --to npy; echo; } > inner; tail -c +2 inner | head -c -1 | "
                "cmp - rotor.npy\n"
                "lift --as compact --to npy | cat > compact.npy; lift --pin -o pin.npy\n"
                "lift --as factors -o factors.npy; lift --blades 1,e12,e34 --sign-log -o logs.npy\n"
                "spinlift polar -s 3,1 x.npy -o polar.npy; spinlift basis -s 4,0 -o basis.npy\n"
                "spinlift random -s 2,0 --count 0 -o none.npy",
                "");
    test_numpy(
        "for name, shape in dict(x=(5, 4, 4), rotor=(5, 8), pin=(5, 16), factors=(30, 5),\n"
        "        compact=(5, 2, 2), logs=(5, 3, 2), polar=(5, 3, 4, 4), basis=(4, 2, 2, 4),\n"
        "        none=(0, 2, 2)).items():\n"
        "    assert np.load(name + '.npy').shape == shape, name\n"
        "y = np.load('compact.npy')\n"
        "assert y.dtype == complex and np.allclose(np.linalg.det(y), 1)\n"
        "v, p, _ = np.load('polar.npy').swapaxes(0, 1)\n"
        "assert np.allclose(v @ p, np.load('x.npy'))");
}

Test(writer, the_extension_picks_the_format_unless_told) {
    test_prints("for o in a.json b.JSONL c.csv d.dat 'e.csv --to text' -; do "
                "echo 1 | spinlift lift -o $o; done; cat a.json b.JSONL c.csv d.dat e.csv",
                "1\n{\"1\": 1}\n{\"1\": 1}\nscalar\n1\n1\n1\n");
}

Test(writer, refused_items_keep_their_place_there_and_back) {
    test_says("printf '1 0 0 1\\n1 1 0 1\\n1 x 0 1\\n-1 0 0 -1\\n' > x\n"
              "for to in text json csv npy; do for as in rotor factors full; do\n"
              "  spinlift lift -s 2,0 x --keep-going --as $as --to $to | "
              "spinlift cover -s 2,0 --keep-going --given $as -o $to-$as.npy\n"
              "done; done",
              1, "refused 2 of 4");
    test_numpy("import glob\n"
               "assert len(glob.glob('*.npy')) == 12\n"
               "for name in glob.glob('*.npy'):\n"
               "    np.testing.assert_allclose(np.load(name)[:, 0, 0], [1, np.nan, np.nan, -1], "
               "err_msg=name)");
}

Test(writer, a_pipe_gets_each_result_at_once) {
    test_prints("talk() {\n"
                "  coproc spinlift \"${@:2}\"\n"
                "  for k in 1 2; do echo \"$1\" >&${COPROC[1]}; read -t 20 -u ${COPROC[0]} line; "
                "echo \"$line\"; done\n"
                "  exec {COPROC[1]}>&-; wait\n"
                "}\n"
                "talk '1 0 0 1' lift -s 2,0; talk e1 cover -s 1,0 --to json; talk 2+3 eval -s 1,0",
                "1\n1\n[[-1]]\n[[-1]]\n5\n5\n");
}
