/* Tests what each verb computes, by running the command. */
#include "tests/cli/command.h"

SUITE_THAT_MAY_HANG(verbs);

/* Feeds the command a rotation in the plane of axes 1 and 2, whose rotor is 0.8 - 0.6 e12. */
#define ROTATION "echo 0.28 -0.96 0  0.96 0.28 0  0 0 1 | spinlift "

/* Feeds the command a boost of (1,1), whose rotor is 1.25 - 0.75 e12. */
#define BOOST "echo 2.125 1.875 1.875 2.125 | spinlift "

Test(verbs, lift_writes_each_form) {
    test_prints_about(ROTATION "lift", "0.8 - 0.6*e12\n", 1e-15);
    test_prints_about(ROTATION "lift --method polar", "0.8 - 0.6*e12\n", 1e-15);
    test_prints_about(ROTATION "lift --as factors", "1 factor\nrotation 1 2 1.2870022175865687\n",
                      1e-15);
    test_prints_about(ROTATION "lift --as compact", "0.8-0.6i 0\n0 0.8+0.6i\n", 1e-15);
    test_prints_about(ROTATION "lift --as quaternion", "0.8 0 0 0.6\n", 1e-15);
    test_prints_about(ROTATION "lift --as quaternion --order xyzw --method polar", "0 0 0.6 0.8\n",
                      1e-15);
    test_prints_about(ROTATION "lift --transpose", "0.8 + 0.6*e12\n", 1e-15);
    test_prints_about(BOOST "lift -s 1,1 --as full", "2 0\n0 0.5\n", 1e-15);
    test_prints("echo 1 0 0 -1 | spinlift lift --pin --to json", "{\"e2\": 1}\n");
}

Test(verbs, blades_keep_their_order_and_spelling) {
    test_prints_about(ROTATION "lift --blades e21,1,e13", "0.6*e21 + 0.8 + 0*e13\n", 1e-15);
    test_prints_about(ROTATION "lift --blades e12,e1 --sign-log",
                      "e12 -1 -0.5108256237659907\ne1 0 -inf\n", 1e-15);
    test_prints(ROTATION "lift --blades e1 --sign-log --to json",
                "{\"e1\": {\"sign\": 0, \"logarithm\": null}}\n");
    test_prints_about(ROTATION "lift --blades 1 --to csv", "scalar\n0.8\n", 1e-15);
}

Test(verbs, a_coefficient_that_underflows_is_noted) {
    test_says("printf 'rotation 1 2 1e-200\\nrotation 3 4 1e-200\\n' | "
              "spinlift cover -s 4,0 --given factors | spinlift lift --blades e1234",
              0, "--sign-log");
}

Test(verbs, a_few_planes_of_64_axes_stay_sparse) {
    test_prints(
        "printf 'rotation 1 40 1\\nrotation 6 7 3\\nboost 8 64 1.5\\nrotation 42 51 2\\n' | "
        "spinlift cover -s 40,24 --given factors | spinlift lift -s 40,24 --to json | "
        "grep -o : | wc -l",
        "16\n");
}

Test(verbs, a_translation_comes_back_from_beside_a_large_boost) {
    test_prints("spinlift random -s 3,1 --rapidity 20 --seed 1 --count 3 -o a.npy", "");
    test_numpy("a = np.load('a.npy')\n"
               "np.save('p.npy', np.concatenate([a, np.arange(1., 13).reshape(3, 4, 1)], 2))");
    test_prints("set -e; run() { spinlift \"$@\" -s 3,1,1 --rigid; }\n"
                "run lift p.npy | run cover -o text.npy\n"
                "run lift p.npy --to npy | run cover -o dense.npy\n"
                "run lift p.npy --to npy | run cover --transpose -o transposed.npy\n"
                "run lift p.npy --as factors | run cover --given factors -o factors.npy\n"
                "run lift p.npy --pin | run cover -o pin.npy\n"
                "run lift p.npy --to csv --blades $(run lift p.npy --to csv | sed -n 1p) |\n"
                "    run cover -o blades.npy\n"
                "run log p.npy -o log.npy; run exp log.npy -o exp.npy",
                "");
    test_numpy("p = np.load('p.npy')\n"
               "bound = 20 * 2.**-52 * abs(p).max() * 12\n"
               "names = 'text', 'dense', 'factors', 'pin', 'blades'\n"
               "got = [np.load(name + '.npy') for name in names]\n"
               "square = np.load('transposed.npy').transpose(0, 2, 1)\n"
               "assert (square[:, 4] == [0, 0, 0, 0, 1]).all()\n"
               "for back in got + [square[:, :4]]:\n"
               "    np.testing.assert_allclose(back[..., 4], p[..., 4], rtol=0, atol=bound)");
    /* Rounding the logarithm B to doubles alone moves t by up to eps |B| |A|. */
    test_numpy("p, b, back = (np.load(name + '.npy') for name in ('p', 'log', 'exp'))\n"
               "bound = 2 * 2.**-52 * abs(b).max(1) * abs(p).max((1, 2))\n"
               "assert (abs(back - p)[..., 4].max(1) <= bound).all()");
}

Test(verbs, a_half_turn_of_a_pose_has_a_positive_first_term_by_every_route) {
    const char *const motor = "e12 - 2*e24\n";
    test_prints("echo -1 0 0 -4  0 -1 0 0  0 0 1 0 | spinlift lift --rigid", motor);
    test_prints("echo -1 0 0 -4  0 -1 0 0  0 0 1 0 | spinlift lift --rigid --pin", motor);
}

Test(verbs, poses_in_each_arrangement) {
    const char *const motor = "1 + 2*e14\n";
    test_prints("echo 1 0 0 4  0 1 0 0  0 0 1 0 | spinlift lift --rigid", motor);
    test_prints("echo 1 0 0 4  0 1 0 0  0 0 1 0 | spinlift lift --rigid --pin", motor);
    test_prints_about("echo 2 0 0 4  0 2 0 0  0 0 2 0 | spinlift lift --rigid --nearest 2> said",
                      motor, 1e-15);
    test_prints("echo 1 0 0 0  0 1 0 0  0 0 1 0  4 0 0 1 | spinlift lift --rigid --transpose",
                motor);
    test_prints("echo '1 + 2*e14' | spinlift cover -s 3,0,1 --rigid",
                "1  0  0  4\n0  1  0  0\n0  0  1  0\n");
    test_prints("echo '1 + 2*e14' | spinlift cover -s 3,0,1 --rigid --transpose",
                "1  0  0  0\n0  1  0  0\n0  0  1  0\n4  0  0  1\n");
    test_says("echo 1 0 0 4  0 1 0 0  0 0 1 0  0 0 0 1 | spinlift lift --rigid --transpose", 1,
              "drop --transpose");
}

Test(verbs, a_path_is_continuous_across_batches_files_and_refusals) {
    test_numpy("t = np.linspace(0, 40, 9000)\n"
               "x = np.zeros((9000, 3, 3))\n"
               "x[:, 0, 0] = x[:, 1, 1] = np.cos(t)\n"
               "x[:, 1, 0], x[:, 0, 1], x[:, 2, 2] = np.sin(t), -np.sin(t), 1\n"
               "x[1000] = 0\n"
               "np.save('a.npy', x[:6000]); np.save('b.npy', x[6000:])");
    test_says(
        "for flags in '' --pin '--as quaternion' '--as compact'; do spinlift lift a.npy b.npy "
        "--continuous --keep-going $flags -o path$((++k)).npy; done",
        1, "refused 1 of 9000");
    test_numpy("half = np.cos(np.linspace(0, 20, 9000)); half[1000] = np.nan\n"
               "for k in range(1, 5):\n"
               "    got = np.load(f'path{k}.npy').reshape(9000, -1)[:, 0].real\n"
               "    np.testing.assert_allclose(got, half, atol=1e-14)");
}

Test(verbs, polar_writes_each_form) {
    test_prints_about(
        BOOST "polar -s 1,1 --to json",
        "{\"orthogonal\": [[1, 0], [0, 1]], \"positive\": [[2.125, 1.875], [1.875, "
        "2.125]], \"logarithm\": [[0, 1.3862943611198906], [1.3862943611198906, 0]]}\n",
        1e-14);
    test_prints_about(BOOST "polar -s 1,1 --as rotor",
                      "# orthogonal\n1\n# positive\n1.25 - 0.75*e12\n", 1e-15);
    test_prints(
        "spinlift random -s 3,1 --seed 1 -o x && spinlift polar -s 3,1 x --as compact -o a.npy "
        "&& spinlift lift -s 3,1 x --as compact -o y.npy && "
        "spinlift polar -s 3,1 y.npy --given compact -o b.npy",
        "");
    test_numpy("a, b, y = (np.load(name + '.npy')[0] for name in 'aby')\n"
               "assert a.shape == (2, 2, 2) and abs(a - b).max() < 1e-13\n"
               "assert abs(a[0] @ a[1] - y).max() < 1e-13 and np.linalg.eigvalsh(a[1]).min() > 0");
}

Test(verbs, exp_undoes_log_in_every_format) {
    test_prints_about(ROTATION "log", "-0.6435011087932844*e12\n", 1e-15);
    test_prints("spinlift random -s 2,2 --seed 1 | spinlift polar -s 2,2 --as rotor --to csv | "
                "head -n 1 | cut -d , -f 1,2,9",
                "orthogonal_1,orthogonal_e12,positive_1\n");
    test_prints("echo 1 0 0 0  0 1 0 0  0 0 1 0  0 0 0 1 | spinlift log --to csv",
                "e12,e13,e23,e14,e24,e34\n0,0,0,0,0,0\n");
    test_prints("for flags in '-s 3,1' '-s 2,0' '-s 3,0,1 --rigid'; do\n"
                "  spinlift random $flags --count 3 --seed 2 -o x$((++k)).npy\n"
                "  for to in text json csv npy; do\n"
                "    spinlift log $flags x$k.npy --to $to | spinlift exp $flags -o $to$k.npy\n"
                "  done\n"
                "done",
                "");
    test_numpy("for k in '123':\n"
               "    for to in 'text', 'json', 'csv', 'npy':\n"
               "        np.testing.assert_allclose(np.load(to + k + '.npy'), np.load(f'x{k}.npy'), "
               "atol=1e-12)");
    test_says("echo 1 + e12 | spinlift exp -s 2,0", 1, "exp takes a bivector");
}

Test(verbs, a_written_basis_reads_back) {
    test_prints("spinlift basis -s 1,1", "0  1\n1  0\n\n 0  1\n-1  0\n");
    test_prints("spinlift basis -s 1,1 --to json", "[[[0, 1], [1, 0]], [[0, 1], [-1, 0]]]\n");
    test_prints("for s in 2,1 4,1 4,0; do for to in text json csv npy; do\n"
                "  spinlift basis -s $s --to $to -o b\n"
                "  spinlift basis -s $s --to $to --basis b 2> said | cmp - b\n"
                "done; done; cat said",
                "spinlift: b: BP1 holds, BP2 holds, and the basis is faithful\n");
    test_says("echo '[[[0, 1], [1, 0]], [[0, 1], [1, 0]]]' > b; spinlift basis -s 2,0 --basis b", 1,
              "e1 and e2 do not anticommute");
    test_says("spinlift basis -s 1,1 --basis b", 1, "e2");
    test_says("spinlift basis -s 1,3 --basis diarc", 1, "diarc");
}

Test(verbs, an_expression_may_start_with_a_minus_sign) {
    test_prints("spinlift eval -s 3,0 -2*e12; spinlift eval '-sqrt(4)' -s3,0\n"
                "spinlift eval -s 3,0 --to json --e1; spinlift eval -s 3,0 -- 'x = -3'",
                "-2*e12\n-2\n{\"e1\": 1}\n-3\n");
}

Test(verbs, eval_reads_lines_and_points_at_faults) {
    test_prints("printf 'x = 2*e1\\r\\n\\nx*x\\nx*e2' | spinlift eval -s 2,0 --to csv",
                "1,e1,e2,e12\n4,0,0,0\n0,0,0,2\n");
    const test_outcome got = test_says(
        "printf '1\\n2 + e7\\n3\\n' | spinlift eval -s 3,0 --keep-going", 1, "line 2, column");
    cr_assert_str_eq(got.out, "1\nnan\n3\n");
    test_says("spinlift eval -s 3,0 '2 + ) 3'", 1, "\n  2 + ) 3\n      ^\n");
    test_says("printf '1\\0+2' | spinlift eval -s 3,0", 1, "zero byte");
    test_says("spinlift eval -s 3,0 ' '", 1, "empty");
}

Test(verbs, random_repeats_only_with_a_seed) {
    test_prints("run() { spinlift random -s 3,1 --count 2 --to json \"$@\"; }\n"
                "{ run --seed 1; run --seed 1; run --seed 2; run; run; } | sort -u | wc -l",
                "8\n");
    test_prints_about("spinlift random -s 3,1 --rapidity 2 --to csv | tail -n 1 | cut -d , -f 16",
                      "3.7621956910836314\n", 1e-13);
    test_prints("spinlift random -s 3,0 --count 0", "");
}

Test(verbs, adjacent_factors_and_the_jordan_wigner_basis) {
    test_prints("spinlift random -s 6,0 --seed 1 -o x.npy; spinlift lift x.npy --as factors "
                "--adjacent > f\n"
                "awk '$3 == $2 + 1' f | wc -l; spinlift cover -s 6,0 --given factors f -o y.npy\n"
                "spinlift basis -s 4,0 --basis jordan-wigner -o b.npy 2> said",
                "15\n");
    test_numpy("assert abs(np.load('x.npy') - np.load('y.npy')).max() < 1e-14\n"
               "one, x, y, z = np.eye(2), [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], np.diag([1, -1])\n"
               "assert (np.load('b.npy') == [np.kron(*p) for p in [(x, one), (y, one), (z, x), (z, "
               "y)]]).all()");
}

/* Up to five axes a logarithm goes by way of the rotor. Adding idle axes forces the general way. */
Test(verbs, log_and_exp_agree_on_both_ways) {
    test_prints("set -e; for s in 4,0 3,1 2,2; do spinlift random -s $s --count 300 --seed 3 |\n"
                "  spinlift polar -s $s -o $s.npy; done",
                "");
    test_numpy("import subprocess\n"
               "def run(verb, metric, data):\n"
               "    np.save('in.npy', data)\n"
               "    call = f'spinlift {verb} --metric={metric} in.npy --keep-going -o out.npy'\n"
               "    subprocess.run(call.split(), capture_output=True)\n"
               "    return np.load('out.npy')\n"
               "for s, metric in ('4,0', '++++'), ('3,1', '+++-'), ('2,2', '++--'):\n"
               "    v, p, _ = np.load(s + '.npy').transpose(1, 0, 2, 3)\n"
               "    x = np.r_[v, v @ p, np.linalg.matrix_power(p, 9), [np.diag([-1., -1, 1, 1]), 2 "
               "* np.eye(4)]]\n"
               "    wide = np.tile(np.eye(6), (len(x), 1, 1)); wide[:, :4, :4] = x\n"
               "    b, general = run('log', metric, x), run('log', metric + '++', wide)[:, :8]\n"
               "    found = ~np.isnan(b[:, 0])\n"
               "    assert found[:300].all() and found[600:-1].all() and not found[-1]\n"
               "    assert abs(b - general)[found].max() < 1e-9, s\n"
               "    error = abs(run('exp', metric, b) - x).max((1, 2)) / abs(x).max((1, 2))\n"
               "    assert error[found].max() < 1e-11 and np.isnan(error[~found]).all(), s");
}
