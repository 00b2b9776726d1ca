/* Tests reading .npy files that NumPy itself wrote, whole and damaged. */
#include "tests/cli/command.h"
#include "tests/cli/transcript.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Has NumPy write files, and changes to the directory that holds them. */
static void write_files(const char *statements) {
    test_numpy(statements);
    cr_assert_eq(chdir(test_shell("printf %%s \"$PWD\"").out), 0);
}

/* Makes a file arrive through a pipe on standard input. */
static void reads_piped(test_reading reading, const char *path, const char *expected) {
    char bytes[4096];
    int ends[2];
    FILE *file = fopen(path, "rb");
    cr_assert(file && !pipe(ends));
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    cr_assert_eq(write(ends[1], bytes, size), (ssize_t)size);
    cr_assert_eq(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
    fclose(file);
    close(ends[0]);
    close(ends[1]);
    test_reads_file(reading, "-", expected);
}

Test(input_npy, every_version_type_and_order) {
    enum { TYPES = 7, FILES = TYPES * 2 * 2 };
    write_files("a = np.arange(-5, 13).reshape(2, 3, 3)\n"
                "types = [e + t for t in 'f8 f4 f2 i8 i4 i2 i1'.split() for e in '<>']\n"
                "for k, (t, order) in enumerate((t, o) for t in types for o in 'CF'):\n"
                "    with open(f'{k}.npy', 'wb') as f:\n"
                "        np.lib.format.write_array(f, a.astype(t, order=order), (1 + k % 3, 0))\n"
                "np.save('unsigned', np.array([[255, 0], [0, 1]], 'u1'))\n"
                "np.save('wide', np.array([[2**63, 0], [0, 1]], '>u8'))\n");
    const char *const expected = "<-5 -4 -3 -2 -1 0 1 2 3><4 5 6 7 8 9 10 11 12>";
    for (int k = 0; k < FILES; k++) {
        char path[16];
        snprintf(path, sizeof path, "%d.npy", k);
        test_reads_file(READ_MATRICES(3), path, expected);
        test_reads_file(READ_MATRICES(0), path, expected);
        reads_piped(READ_MATRICES(3), path, expected);
    }
    test_reads_file(READ_MATRICES(0), "unsigned.npy", "<255 0 0 1>");
    test_reads_file(READ_MATRICES(0), "wide.npy", "<9.22337203685478e+18 0 0 1>");
}

Test(input_npy, every_kind_of_item) {
    write_files(
        "np.save('flat', np.array([[0, -1, 1, 0]] * 4))\n"
        "np.save('grid', np.asfortranarray(np.arange(16.).reshape(1, 2, 2, 2, 2)))\n"
        "np.save('none', np.zeros((0, 3, 3)))\n"
        "np.save('poses', np.array([[[0, -1, 5], [1, 0, 6], [0, 0, k]] for k in (1, 2, 1)]))\n"
        "z = np.array([[[1 + 2j, 3], [4j, 5]]] * 2)\n"
        "np.save('complex', z)\n"
        "np.save('complex64', z.astype('>c8', order='F'))\n"
        "np.save('quaternionic', np.arange(8.).reshape(2, 1, 1, 4))\n"
        "np.save('rotors', [[0.8, -0.6, 0, 0], [np.nan] * 4])\n"
        "np.save('factors', [[1, 1, 1, 2, .5], [1, 4, 3, 3, 0], [2, 0, 0, 0, 0],\n"
        "    [3] + [np.nan] * 4, [4, 2, 1, 2, .5], [5, 7, 1, 2, .5]])\n"
        "with open('twice.npy', 'wb') as f:\n"
        "    np.save(f, np.eye(2)); np.save(f, np.array([[1, 2], [3, 4]], order='F')); np.save(f, "
        "np.eye(2))\n");
    test_reads_file(READ_MATRICES(0), "flat.npy", "<0 -1 1 0><0 -1 1 0><0 -1 1 0><0 -1 1 0>");
    test_reads_file(READ_MATRICES(0), "grid.npy", "<0 1 2 3><4 5 6 7><8 9 10 11><12 13 14 15>");
    test_reads_file(READ_MATRICES(3), "none.npy", "");
    test_reads_file(READ_POSES(0), "poses.npy",
                    "<0 -1 5 1 0 6><! poses.npy: item 2: the last row~><0 -1 5 1 0 6>");
    const char *const twice = "<1 2 3 0 0 4 5 0><1 2 3 0 0 4 5 0>";
    test_reads_file(READ_SPIN_MATRICES(2, 2), "complex.npy", twice);
    test_reads_file(READ_SPIN_MATRICES(2, 2), "complex64.npy", twice);
    test_reads_file(READ_BASIS(2), "complex.npy", twice);
    test_reads_file(READ_MATRICES(2), "complex.npy", "<!! ~is complex~>");
    test_reads_file(READ_SPIN_MATRICES(1, 4), "quaternionic.npy", "<0 1 2 3><4 5 6 7>");
    test_reads_file(READ_BASIS(2), "quaternionic.npy", "<0 1 2 3><4 5 6 7>");
    test_reads_file(READ_MULTIVECTORS("+++"), "rotors.npy",
                    "<1:0.8 e12:-0.6><! rotors.npy: item 2: ~finite~>");
    test_reads_file(READ_FACTORS("+++"), "factors.npy",
                    "<R12:0.5 M33:0><><! ~item 3: ~finite~><! ~not a boost><! ~a kind is~>");
    test_reads_file(READ_MATRICES(2), "twice.npy", "<1 0 0 1><1 2 3 4><1 0 0 1>");
    reads_piped(READ_MATRICES(2), "twice.npy", "<1 0 0 1><1 2 3 4><1 0 0 1>");
    test_reads_file(READ_SPIN_MATRICES(2, 2), "twice.npy",
                    "<1 0 0 0 0 0 1 0><1 0 2 0 3 0 4 0><1 0 0 0 0 0 1 0>");
    test_reading picked = READ_MATRICES(1);
    picked.columns = "2";
    test_reads_file(picked, "rotors.npy", "<-0.6><nan>");
    cli_input *input = cli_input_open("rotors.npy", &(cli_input_flags){0});
    cr_expect(cli_input_holds_dense_rotors(input, test_algebra("+++")));
    cr_expect_not(cli_input_holds_dense_rotors(input, test_algebra("++")));
    cli_input_close(input);
}

Test(input_npy, long_stacks_come_in_bulk) {
    enum { COUNT = 70001, BATCH = 4096 };
    write_files("a = np.arange(70001 * 9.).reshape(-1, 3, 3)\n"
                "np.save('c', a); np.save('f', a.astype('f4', order='F'))\n");
    double *items = test_doubles((size_t)BATCH * 9);
    for (int order = 0; order < 2; order++) {
        cli_input *input = cli_input_open(order ? "f.npy" : "c.npy", &(cli_input_flags){0});
        cli_shape shape;
        cr_assert_eq(cli_input_infer_shape(input, CLI_ARRAY_MATRIX, &shape), CLI_INPUT_OK);
        const size_t allocations = test_allocation_count();
        size_t count, numbers = 0, wrong = 0;
        cli_place place = {""};
        while (cli_input_read_arrays(input, &shape, BATCH, items, &count) == CLI_INPUT_OK) {
            for (size_t k = 0; k < 9 * count; k++)
                wrong += items[k] != (double)numbers++;
            place = cli_input_place(input, count - 1);
        }
        cr_expect(numbers == (size_t)COUNT * 9 && !wrong);
        cr_expect_str_eq(place.text + 1, ".npy: item 70001");
        cr_expect_lt(test_allocation_count() - allocations, 10);
        cli_input_close(input);
    }
}

static clifford_status read_fortran_file(void *path) {
    clifford_status status;
    test_transcript(path, READ_MATRICES(0), &status);
    return status;
}

Test(input_npy, lies_and_damage_are_refused) {
    write_files(
        "def lie(name, shape, fortran=False):\n"
        "    with open(name + '.npy', 'wb') as f:\n"
        "        np.lib.format.write_array_header_1_0(f, dict(descr='<f8', fortran_order=fortran, "
        "shape=shape))\n"
        "        f.write(np.eye(2).tobytes() + b'1234')\n"
        "lie('many', (10**12, 2, 2)); lie('vast', (2**62, 2**62, 2)); lie('few', (1, 2, 2))\n"
        "lie('large', (10**5, 10**5)); lie('long', (10**10,)); lie('fortran', (10**9, 2, 2), "
        "True)\n"
        "np.save('text', ['a']); np.save('fields', np.zeros(2, 'f8,f8')); np.save('objects', "
        "[None])\n"
        "np.save('poses', np.asfortranarray([np.eye(3, 4)] * 5))\n"
        "np.save('good', np.zeros((5, 3, 3), order='F'))\n"
        "good = open('good.npy', 'rb').read()\n"
        "open('cut.npy', 'wb').write(good[:40])\n"
        "open('later.npy', 'wb').write(good[:6] + b'\\4' + good[7:])\n"
        "open('garbled.npy', 'wb').write(good.replace(b'shape', b'sh\\ape'))\n"
        "open('header.npy', 'wb').write(good[:6] + b'\\2\\0\\xff\\xff\\xff\\xff')\n");
    const char *const refusals[][2] = {
        {"many.npy", "<!! ~promises 32000000000000 bytes of data, but 36 follow>"},
        {"vast.npy", "<!! ~past the limit~>"},
        {"few.npy", "<1 0 0 1><!! ~more data follow~>"},
        {"text.npy", "<!! ~type is '<U1'~>"},
        {"fields.npy", "<!! ~named fields~>"},
        {"objects.npy", "<!! ~type is '|O'~>"},
        {"cut.npy", "<!! ~cut short~>"},
        {"later.npy", "<!! ~version 4~>"},
        {"garbled.npy", "<!! ~damaged>"},
        {"header.npy", "<!! ~past the limit~>"}};
    for (size_t k = 0; k < COUNT_OF(refusals); k++)
        test_reads_file(READ_MATRICES(2), refusals[k][0], refusals[k][1]);
    test_reads_file(READ_MATRICES(3), "poses.npy", "<!! ~shape (5, 3, 4)~>");
    test_reads_file(READ_MATRICES(0), "poses.npy", "<!! ~shape (5, 3, 4)~>");
    reads_piped(READ_MATRICES(2), "many.npy", "<1 0 0 1><!! ~cut short~>");
    reads_piped(READ_MATRICES(2), "fortran.npy", "<!! ~cut short~>");
    reads_piped(READ_MATRICES(0), "large.npy", "<!! ~limit of 4096>");
    reads_piped(READ_MATRICES(0), "long.npy", "<!! ~limit of 1 GiB>");
    test_fail_each_allocation(read_fortran_file, (char[]){"good.npy"});
}
