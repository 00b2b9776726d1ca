/* Tests --frame, --gram and --proper in each verb, and the verb fit. */
#include "tests/cli/command.h"

SUITE_THAT_MAY_HANG(frames);

/* Saves a frame A of (2,1), its Gram matrix, matrices X on the axes, and the same as W in the
 * frame. */
static void save_framed_matrices(void) {
    test_prints("spinlift random -s 2,1 --count 20 --seed 1 -o x.npy", "");
    test_numpy("a = np.array([[2, 0.3, 0.1], [-0.7, 1.5, 0.2], [0.1, 0.4, 3]])\n"
               "np.savetxt('a', a); np.savetxt('g', a @ np.diag([1, 1, -1]) @ a.T)\n"
               "w = np.linalg.inv(a.T) @ np.load('x.npy') @ a.T\n"
               "np.save('w.npy', w); np.save('t.npy', w.transpose(0, 2, 1).copy())");
}

Test(frames, rotors_stay_on_the_axes_under_frame) {
    save_framed_matrices();
    test_prints("set -e; run() { spinlift \"$@\" -s 2,1; }\n"
                "run lift x.npy -o r.npy; run lift t.npy --frame a --transpose -o r2.npy\n"
                "run cover r.npy --frame a --transpose -o t2.npy\n"
                "run log x.npy | run exp --frame a -o w2.npy\n"
                "run random --count 20 --seed 1 --frame a -o w3.npy\n"
                "run polar w.npy --frame a -o p.npy",
                "");
    test_numpy(
        "for name in 'r2', 't2', 'w2', 'w3':\n"
        "    assert abs(np.load(name + '.npy') - np.load(name[0] + '.npy')).max() < 1e-13, name\n"
        "p = np.load('p.npy')\n"
        "assert abs(p[:, 0] @ p[:, 1] - np.load('w.npy')).max() < 1e-13");
}

/* The blade e_i e_j of the frame is the outer product of rows i and j of A. */
Test(frames, blades_are_those_of_the_frame_under_gram) {
    save_framed_matrices();
    test_prints("set -e; run() { spinlift \"$@\" --gram g; }\n"
                "spinlift lift -s 2,1 x.npy -o r.npy; run lift w.npy -o dense.npy\n"
                "run lift w.npy --pin -o all.npy; run basis -o basis.npy\n"
                "run cover dense.npy -o w1.npy; run lift w.npy | run cover -o w2.npy\n"
                "run log w.npy | run exp -o w3.npy; run log w.npy --to npy | run exp -o w4.npy\n"
                "run lift w.npy --as compact | run cover --given compact -o w5.npy",
                "");
    test_numpy(
        "a, dense, planes = np.loadtxt('a'), np.load('dense.npy'), [(0, 1), (0, 2), (1, 2)]\n"
        "minors = np.array([[np.linalg.det(a[np.ix_(p, q)]) for q in planes] for p in planes])\n"
        "assert abs(np.c_[dense[:, 0], dense[:, 1:] @ minors] - np.load('r.npy')).max() < 1e-13\n"
        "assert abs(np.load('all.npy')[:, [0, 3, 5, 6]] - dense).max() < 1e-13\n"
        "for k in range(1, 6):\n"
        "    assert abs(np.load(f'w{k}.npy') - np.load('w.npy')).max() < 1e-12, k\n"
        "e = np.load('basis.npy')\n"
        "products = np.einsum('iab,jba->ij', e, e) / len(e[0])\n"
        "assert abs(products - np.loadtxt('g')).max() < 1e-13");
}

Test(frames, a_path_in_an_oblique_frame_goes_once_round_to_minus_one) {
    test_prints(
        "printf '%s\\n' '-1 0 0 -1' '-1 1 -1 0' '0 1 -1 1' '1 0 0 1' > x; echo 2 -1 -1 2 > g\n"
        "for pin in '' --pin; do spinlift lift --gram g --continuous --digits 2 $pin x; done",
        "0.58*e12\n0.5 + 0.5*e12\n0.87 + 0.29*e12\n1\n0.58*e12\n0.5 + 0.5*e12\n0.87 + "
        "0.29*e12\n1\n");
}

Test(frames, a_space_group_operation_becomes_a_pose) {
    test_prints("echo 0 1 0 0  -1 1 0 0  0 0 -1 0.5 | spinlift lift --rigid --as quaternion "
                "--proper --digits 6 "
                "--frame <(echo 2 0 0  -1 1.7320508075688772 0  0 0 5)",
                "0 0 2.5 0.5 0 0 0.866025\n");
}

Test(frames, a_bad_frame_is_refused_with_its_cause) {
    test_says("echo 1 2 2 4 > f; spinlift lift -s 2,0 --frame f", 1, "dependent");
    test_says("spinlift lift -s 3,0 --frame f", 1, "f holds 2 vectors, but there are 3 axes");
    test_says("echo 1 2 3 4 > g; spinlift lift --gram g", 1, "symmetric");
    test_says("spinlift lift --gram absent", 1, "--gram: absent");
}

Test(frames, fit_finds_the_weighted_rotation_and_its_residual) {
    test_numpy(
        "rng = np.random.default_rng(1)\n"
        "a, w = rng.normal(size=(9000, 3)), rng.uniform(size=9000)\n"
        "b = a[:, [1, 2, 0]] + rng.normal(size=a.shape) / 10\n"
        "np.savetxt('x', np.c_[a, b, w][:4000]); np.save('y.npy', np.c_[a, b, w][4000:])\n"
        "u, _, v = np.linalg.svd(b.T * w @ a)\n"
        "np.save('best.npy', u @ v)\n"
        "residual = np.sqrt(w @ ((a @ (u @ v).T - b) ** 2).sum(1))\n"
        "open('expected', 'w').write(f'residual is {residual:.6g}, from 9000 pairs with weights')");
    test_prints("set -e; for form in rotor quaternion compact full factors; do\n"
                "  spinlift fit x y.npy --as $form 2> said | spinlift cover -s 3,0 --given $form "
                "-o got-$form.npy 2> noted\n"
                "done; grep -c -f expected said; wc -l < said",
                "1\n1\n");
    test_numpy("for form in 'rotor', 'quaternion', 'compact', 'full', 'factors':\n"
               "    assert abs(np.load(f'got-{form}.npy') - np.load('best.npy')).max() < 1e-13");
}

Test(frames, fit_takes_points_in_a_frame) {
    test_prints_about("printf '%s\\n' '0 0 1 1' '1 0 1 3' '0 1 0.5 1' > x; echo 2 0 0 1 > f\n"
                      "spinlift fit --metric=0++ --rigid --frame f x 2> said | spinlift cover "
                      "--metric=0++ --rigid",
                      "0 -1 2\n1 0 1\n", 1e-14);
}

Test(frames, fit_says_what_is_wrong_with_its_pairs) {
    test_says("echo 1 0 0 0 1 0 | spinlift fit -s 3,0", 0, "leave the answer open");
    test_says("printf '1 0 0 1 1\\n0 1 -1 0 -1\\n' | spinlift fit -s 2,0", 1, "<stdin>:2: ");
    test_says("echo 1 0 0 1 | spinlift fit -s 3,0", 1, "a pair of vectors has 6, or 7");
    test_says("echo 1 1 0 0 | spinlift fit -s 1,1", 1, "does not converge");
    test_says("spinlift fit -s 3,0", 1, "no pairs");
}
