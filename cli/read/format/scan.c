/* Gives the next row of the input, by choosing the scanner that suits what lies ahead. One text
 * file may mix tables, lists and JSON, so the choice is made again after each line or value. */
#include "read/format/state.h"

bool input_format_new(cli_input *in) {
    in->scanner = cli_pool_zeros(&in->pool, 1, sizeof *in->scanner);
    in->table = cli_pool_zeros(&in->pool, 1, sizeof *in->table);
    in->brackets = cli_pool_zeros(&in->pool, 1, sizeof *in->brackets);
    in->npy = cli_pool_zeros(&in->pool, 1, sizeof *in->npy);
    return !in->pool.failed;
}

/* Lets the scanner that suits the input ahead take one step. Returns false at the end. */
static bool scan(cli_input *in) {
    if (in->is_npy)
        return in->flags.key
                   ? input_fail(in, CLIFFORD_BAD_ARGUMENT, 0, "a .npy file has no names for --key")
                   : input_scan_npy(in);
    if (in->flags.key && !in->brackets->height) {
        const input_step step = input_next_keyed(in);
        if (step == INPUT_SEARCH_VALUE)
            input_open_search(in);
        if (step == INPUT_CLOSE)
            return input_scan_line(in) || input_has_scanned_rows(in);
        if (step != INPUT_READ_VALUE)
            return true;
    }
    if (!in->brackets->height) {
        if (!input_enter_brackets(in))
            return input_scan_line(in);
        input_end_table(in);
    }
    return input_scan_brackets(in);
}

input_row *input_next_row(cli_input *in) {
    while (!in->failure && !input_has_scanned_rows(in))
        if (!scan(in))
            return NULL;
    return in->failure ? NULL : input_pop(&in->scanner->scanned);
}

bool input_has_scanned_rows(const cli_input *in) {
    return in->scanner->scanned.first != NULL;
}

double cli_input_share_read(const cli_input *input) {
    const input_npy *npy = input->npy;
    const uint64_t read = npy->fortran ? npy->offset + npy->done * npy->size : input_offset(input);
    return input_source_size(input) ? (double)read / (double)input_source_size(input) : 0;
}
