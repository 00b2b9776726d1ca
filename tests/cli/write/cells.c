/* Tests --carry, --digits, --first-axis and --to rows in each format. */
#include "tests/cli/command.h"

SUITE_THAT_MAY_HANG(cells);

Test(cells, other_programs_read_carried_text_as_it_was) {
    test_numpy(
        "import csv, json, subprocess\n"
        "numbers = ['1700000000123456789', '-1.50', '1e400']\n"
        "cells = numbers + ['007', '+1', 'a b', 'a,\"b\"', 'c:\\\\d', '#1', '', 'Zo\\xeb', '=1+2', "
        "'@x', '-e']\n"
        "with open('x.csv', 'w', encoding='utf-8', newline='') as file:\n"
        "    rows = [[c, 1, 0, 0, 1] for c in cells]\n"
        "    csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows([['=n', 'm11', 'm12', 'm21', "
        "'m22']] + rows)\n"
        "def lines(to):\n"
        "    call = f'spinlift lift -s 2,0 x.csv --carry 1 --digits 2 --to {to}'\n"
        "    return subprocess.check_output(call.split(), encoding='utf-8').splitlines()\n"
        "guarded = [\"'\" * (c in ('=n', '=1+2', '@x', '-e')) + c for c in ['=n'] + cells]\n"
        "assert [row[0] for row in csv.reader(lines('csv'))] == guarded, lines('csv')\n"
        "for to in 'text', 'rows':\n"
        "    assert [row[0] for row in csv.reader(lines(to), delimiter=' ')] == cells, lines(to)\n"
        "got = [json.loads(line, parse_float=str, parse_int=str) for line in lines('json')]\n"
        "assert got == [{'=n': c, 'result': {'1': '1'}} for c in cells], got");
}

Test(cells, the_command_reads_its_own_cells_back) {
    test_prints(
        "printf '\"%b\",1,0,0,1\\n' 'a\\xc2\\xa0b' 'a|b' 'a&b' '[a' 'a b' 'x=' 'a:' '\"\"' '' \\\n"
        "  '(a' '{a}' \"'a'\" '\\\\hline' '```' '___' 'Column 1' 'a*e1' > x\n"
        "run() { spinlift \"$@\" -s 2,0 --carry 1; }; run lift x --to csv > expected\n"
        "for to in text rows csv; do\n"
        "  run lift x --to $to | run cover --to $to | run lift --to csv | diff expected -\n"
        "done; wc -l < expected",
        "18\n");
}

Test(cells, a_legacy_code_page_still_gives_valid_json) {
    test_prints("printf 'Zo\\353 1 0 0 1\\n' | spinlift lift -s 2,0 --carry 1 --to json",
                "{\"column_1\": \"Zo\\u00eb\", \"result\": {\"1\": 1}}\n");
}

Test(cells, each_item_keeps_its_own_across_batches_and_refusals) {
    test_prints("seq 9000 | awk '{ print \"n\" $1, 1, ($1 % 1000 ? 0 : $1 % 2000 ? 5 : \"x\"), 0, "
                "1 }' > x\n"
                "spinlift lift -s 2,0 --carry 1 --keep-going x 2> said > y\n"
                "awk '$0 == \"n\" NR ($1 ~ /000$/ ? \" nan\" : \" 1\")' y | wc -l",
                "9000\n");
}

Test(cells, they_start_every_kind_of_result) {
    test_prints(
        "run() { echo a 0 -1 1 0 | spinlift \"$@\" -s 2,0 --carry 1 --digits 2; }\n"
        "run lift --as factors --to csv; run lift --as factors --to json; run lift --blades e12\n"
        "run lift --as compact; run log --to rows; run polar --as rotor --to json",
        "column_1,item,kind,i,j,angle\na,1,rotation,1,2,1.6\n"
        "{\"column_1\": \"a\", \"result\": [{\"kind\": \"rotation\", \"plane\": [1, 2], \"angle\": "
        "1.6}]}\n"
        "a -0.71*e12\na 0.71 0.71\na 0 -0.79\n"
        "{\"column_1\": \"a\", \"result\": {\"orthogonal\": {\"1\": 0.71, \"e12\": -0.71}, "
        "\"positive\": {\"1\": 1}}}\n");
}

Test(cells, rows_and_axes_from_zero_read_back) {
    test_prints(
        "set -e; spinlift random -s 3,1 --count 5 --seed 1 -o x.npy\n"
        "run() { spinlift \"$@\" -s 3,1 --first-axis 0; }\n"
        "for form in rotor compact full; do\n"
        "  run lift x.npy --as $form --to rows | run cover --given $form -o rows-$form.npy\n"
        "done\n"
        "for to in text csv json npy; do for form in rotor factors compact; do\n"
        "  run lift x.npy --as $form --to $to | run cover --given $form -o $to-$form.npy\n"
        "done; done\n"
        "run log x.npy --to rows | run exp --to csv | run lift | run cover -o all-three.npy",
        "");
    test_numpy("import glob\n"
               "names = glob.glob('*-*.npy')\n"
               "assert len(names) == 16\n"
               "for name in names:\n"
               "    assert abs(np.load(name) - np.load('x.npy')).max() < 1e-13, name");
    test_prints("run() { echo 0 -1 1 0 | spinlift lift --first-axis 0 --digits 2 \"$@\"; }\n"
                "run; run --as factors; run --steps | sed -n 2p",
                "0.71 - 0.71*e01\n1 factor\nrotation 0 1 1.6\n#   G1 = rotation of axes 0 and 1, "
                "with angle 1.6\n");
}
