/* Opens and closes a reader, by making and freeing the state of each stage. */
#include "read/item/state.h"

#include <stdlib.h>
#include <string.h>

cli_input *cli_input_open(const char *path, const char *columns) {
    const bool standard = !path || strcmp(path, "-") == 0;
    cli_input *in = calloc(1, sizeof *in);
    if (!in)
        return NULL;
    in->item = calloc(1, sizeof *in->item);
    if (!in->item || !input_stream_new(in) || !input_format_new(in) || !input_header_new(in)) {
        cli_input_close(in);
        return NULL;
    }
    input_set_name(in, standard ? "<stdin>" : path);
    in->columns = columns;
    in->shape.parts = 1;
    input_set_budget(in, 0);
    in->item->report = &in->failure_report;
    input_source_open(in, standard ? NULL : path);
    return in;
}

void cli_input_set_flags(cli_input *input, const cli_input_flags *flags) {
    input->flags = *flags;
    input->carried_count = input_list_carried(input->carried, flags->carry);
    input_name_carried(input, NULL, 0);
}

void cli_input_close(cli_input *input) {
    if (!input)
        return;
    if (input->item) {
        free(input->item->lines);
        free(input->item->terms);
        free(input->item->blades);
        free(input->item->factors);
        input_free_texts(&input->item->carried);
        free(input->item);
    }
    input_header_free(input);
    input_format_free(input);
    input_stream_free(input);
    input_rows_free(input);
    free(input);
}
