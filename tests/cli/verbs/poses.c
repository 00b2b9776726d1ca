/* Tests poses as quaternions, dual quaternions and TUM rows. */
#include "tests/cli/command.h"

SUITE_THAT_MAY_HANG(pose_forms);

/* Feeds the command a rotation about z with the quaternion 0.8 + 0.6k, and the translation 5 6 7.
 */
#define POSE "echo 0.28 -0.96 0 5  0.96 0.28 0 6  0 0 1 7 | spinlift lift --digits 12 "

Test(pose_forms, each_has_its_numbers_and_its_header) {
    test_prints(POSE "--rigid --as quaternion --to csv",
                "tx,ty,tz,qw,qx,qy,qz\n5,6,7,0.8,0,0,0.6\n");
    test_prints(POSE "--as dual-quaternion --metric=0+++", "0.8 0 0 0.6 -2.1 3.8 0.9 2.8\n");
    test_prints(POSE "--as dual-quaternion --order xyzw --to csv",
                "qx,qy,qz,qw,dx,dy,dz,dw\n0,0,0.6,0.8,3.8,0.9,2.8,-2.1\n");
    test_prints(POSE "--as tum --to csv", "timestamp,tx,ty,tz,qx,qy,qz,qw\n0,5,6,7,0,0,0.6,0.8\n");
    test_prints(POSE "--as tum --to json", "[0, 5, 6, 7, 0, 0, 0.6, 0.8]\n");
    test_prints(POSE "--as tum --steps | tail -n 1", "0 5 6 7 0 0 0.6 0.8\n");
}

Test(pose_forms, each_reads_back_from_every_format) {
    test_prints(
        "set -e; spinlift random -s 3,0,1 --rigid --count 3000 --seed 1 -o x.npy\n"
        "for form in quaternion dual-quaternion tum; do for to in text rows csv json npy; do\n"
        "  spinlift lift --rigid --as $form --to $to x.npy |\n"
        "    spinlift cover --rigid --given $form -o $form-$to.npy 2> said\n"
        "  test $form = tum -o -z \"$(grep -v -e '--order wxyz' said)\"\n"
        "done; done",
        "");
    test_numpy("import glob\n"
               "x, names = np.load('x.npy'), glob.glob('*-*.npy')\n"
               "assert len(names) == 15\n"
               "for name in names:\n"
               "    back = np.load(name)\n"
               "    assert abs(back - x).max() < 1e-14, name\n"
               "    assert 'dual' in name or (back[..., 3] == x[..., 3]).all(), name");
}

Test(pose_forms, a_path_keeps_its_translations_and_its_numbering) {
    test_numpy("t = np.linspace(0, 40, 5000)\n"
               "x = np.tile(np.eye(4), (5000, 1, 1))\n"
               "x[:, 0, 0] = x[:, 1, 1] = np.cos(t)\n"
               "x[:, 1, 0], x[:, 0, 1], x[:, 2, 3] = np.sin(t), -np.sin(t), t\n"
               "x[700, 3, 0] = x[1900, 0, 0] = 9\n"
               "np.save('x.npy', x.transpose(0, 2, 1).copy())");
    test_says("spinlift lift x.npy --as tum --transpose --continuous --keep-going -o y.npy", 1,
              "refused 2 of 5000");
    test_numpy("t = np.linspace(0, 40, 5000)\n"
               "expected = np.stack([np.arange(5000), 0*t, 0*t, t, 0*t, 0*t, np.sin(t/2), "
               "np.cos(t/2)], 1)\n"
               "expected[[700, 1900], 1:] = np.nan\n"
               "np.testing.assert_allclose(np.load('y.npy'), expected, 0, 1e-14)");
}

Test(pose_forms, a_stamp_goes_round_as_it_was_typed) {
    test_prints(
        "echo 1700000000.123456789 5 6 7 0 0 0.6 0.8 | spinlift cover --given tum --carry 1 |\n"
        "spinlift lift --as tum --carry 1 --digits 3",
        "1700000000.123456789 5 6 7 0 0 0.6 0.8\n");
}

Test(pose_forms, invert_gives_the_inverse_in_any_metric) {
    test_prints("set -e; k=0; for flags in '-s 3,0' '--metric=+-+-' '--metric=+0-0+' "
                "'-s 3,0,1 --rigid' '--metric=+0-+ --rigid'; do k=$((k + 1))\n"
                "  spinlift random $flags --count 70 --seed 1 -o x$k.npy\n"
                "  spinlift lift $flags --invert x$k.npy | spinlift cover $flags -o lift$k.npy\n"
                "  spinlift lift $flags x$k.npy | spinlift cover $flags --invert -o cover$k.npy\n"
                "done",
                "");
    test_numpy(
        "for k in range(1, 6):\n"
        "    x = np.load(f'x{k}.npy')\n"
        "    rows, n = x.shape[1:]\n"
        "    square = np.tile(np.eye(n), (70, 1, 1))\n"
        "    square[:, :rows] = x\n"
        "    for verb in 'lift', 'cover':\n"
        "        got = np.load(f'{verb}{k}.npy')\n"
        "        assert abs(got - np.linalg.inv(square)[:, :rows]).max() < 1e-12, (verb, k)");
    test_prints_about(
        "echo 0.56 1.92 0 0  -1.92 0.56 0 0  0 0 2 0  5 0 7 1 | spinlift lift --rigid "
        "--as quaternion --transpose --nearest --invert 2> said",
        "-1.4 4.8 -7 0.8 0 0 -0.6\n", 1e-14);
    test_says("echo 1 0 0 5 0 1 0 0 0 0 1 0 0 0 0 1 | spinlift lift --invert", 1,
              "3,0,1 --rigid\n");
}
