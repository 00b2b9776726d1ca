/* Keeps account of a read, whatever the kind of item: how many items have come, where each one
 * starts, and which result and message the caller gets. */
#include "read/item/state.h"

void input_begin_read(cli_input *in, input_content content, size_t numbers) {
    input_set_budget(in, numbers);
    in->content = content;
    in->item->first_item = in->items;
    input_start(in);
}

cli_input_result input_item_read(cli_input *in, bool whole) {
    in->items++;
    if (whole)
        return CLI_INPUT_OK;
    /* What looks like damage may be a row that there was no memory to finish. */
    if (in->failure == CLIFFORD_NO_MEMORY)
        return input_ended(in);
    in->item->message = in->damage_message;
    return CLI_INPUT_DAMAGED;
}

cli_input_result input_ended(cli_input *in) {
    input_check_data_followed(in);
    in->item->message = in->failure_message;
    return in->failure ? CLI_INPUT_FAILED : CLI_INPUT_END;
}

cli_input_result input_end_with_damage(cli_input *in) {
    input_make_damage_fatal(in);
    return input_ended(in);
}

bool input_mark(cli_input *in, size_t item, uint64_t line) {
    if (!INPUT_RESERVE(in, in->item->lines, in->item->line_room, item + 1))
        return false;
    in->item->lines[item] = line;
    return true;
}

void cli_input_place(const cli_input *input, size_t item, char place[CLI_INPUT_PLACE_SIZE]) {
    const bool has_line = !input->is_npy && item < input->item->line_room;
    input_write_place(input, place, has_line ? input->item->lines[item] : 0,
                      input->item->first_item + item + 1);
}

const char *cli_input_message(const cli_input *input) {
    return input->item->message;
}

bool cli_input_would_wait(const cli_input *input) {
    return !input_first_waiting(input) && !input_has_scanned_rows(input) && !input->failure &&
           !input->item->damage_pending && input_source_would_wait(input);
}

uint64_t cli_input_bytes_read(const cli_input *input) {
    return input_bytes_scanned(input);
}

uint64_t cli_input_bytes_total(const cli_input *input) {
    return input_source_size(input);
}
