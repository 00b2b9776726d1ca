/* Keeps account of a read, whatever the kind of item: how many items have come, where each one
 * starts, and which result and message the caller gets. */
#include "read/item/state.h"

#include <string.h>

void input_begin_read(cli_input *in, input_content content, size_t numbers) {
    input_set_budget(in, numbers);
    in->content = content;
    in->item->first_item = in->items;
    if (!in->item->damage_pending) {
        input_clear_texts(&in->item->carried);
        in->item->carried_from = 0;
    }
    input_start(in);
}

cli_input_result input_item_read(cli_input *in, bool whole) {
    in->items++;
    if (whole)
        return CLI_INPUT_OK;
    /* What looks like damage may be a row that there was no memory to finish. */
    if (in->failure == CLIFFORD_NO_MEMORY)
        return input_ended(in);
    in->item->report = &in->damage_report;
    return CLI_INPUT_DAMAGED;
}

cli_input_result input_ended(cli_input *in) {
    input_check_data_followed(in);
    in->item->report = &in->failure_report;
    return in->failure ? CLI_INPUT_FAILED : CLI_INPUT_END;
}

cli_input_result input_end_with_damage(cli_input *in) {
    if (!in->failure) {
        in->failure = CLIFFORD_SYNTAX;
        in->failure_report = in->damage_report;
    }
    return input_ended(in);
}

bool input_mark(cli_input *in, size_t item, const input_row *row) {
    if (!INPUT_RESERVE(in, in->item->lines, in->item->line_room, item + 1))
        return false;
    in->item->lines[item] = row->line;
    for (size_t k = 0; k < in->carried_count; k++)
        input_copy_text(in, &in->item->carried, item * in->carried_count + k, &row->carried, k);
    return in->failure != CLIFFORD_NO_MEMORY;
}

size_t cli_input_column(const cli_input *input, size_t cell) {
    return input_cell_column(input, cell + input->item->index);
}

cli_cell cli_input_carried(const cli_input *input, size_t item, size_t column) {
    const input_texts *list = &input->item->carried;
    const size_t index = input->item->carried_from + item * input->carried_count + column;
    const char *const text = input_text_at(list, index);
    if (!text || !*text)
        return (cli_cell){"", CLI_CELL_TEXT};
    const size_t length = strlen(text);
    if (!list->texts[index].string && input_json_number_length(text) == length)
        return (cli_cell){text, CLI_CELL_NUMBER};
    input_entry entry;
    const bool numeral =
        strspn(text, INPUT_DIGITS "+-.,eE") == length && input_parse_entry(&entry, text, length);
    return (cli_cell){text, numeral ? CLI_CELL_NUMERAL : CLI_CELL_TEXT};
}

cli_place cli_input_place(const cli_input *input, size_t item) {
    const bool has_line = !input->is_npy && item < input->item->line_room;
    return input_place(input, has_line ? input->item->lines[item] : 0,
                       input->item->first_item + item + 1);
}

const cli_input_fault *cli_input_last_fault(const cli_input *input) {
    return input->item->report;
}

bool cli_input_would_wait(const cli_input *input) {
    return !input_first_waiting(input) && !input_has_scanned_rows(input) && !input->failure &&
           !input->item->damage_pending && input_stays_empty(input, 0);
}
