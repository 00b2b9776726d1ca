/* Opens a reader, by making the state of each stage, and closes it. */
#include "read/item/state.h"

#include <stdlib.h>
#include <string.h>

cli_input *cli_input_open(const char *path, const cli_input_flags *flags) {
    cli_input *in = calloc(1, sizeof *in);
    if (!in)
        return NULL;
    const bool standard = strcmp(path, "-") == 0;
    const char *const name = standard ? "<stdin>" : path;
    cli_escape(in->name, sizeof in->name, name, strlen(name), SIZE_MAX);
    in->flags = *flags;
    in->columns = flags->columns;
    in->carried_count = input_list_carried(in->carried, flags->carry);
    in->shape.parts = 1;
    input_set_budget(in, 0);
    in->item = cli_pool_zeros(&in->pool, 1, sizeof *in->item);
    if (!in->item || !input_format_new(in) || !input_header_new(in) ||
        !input_stream_open(in, standard ? NULL : path)) {
        cli_input_close(in);
        return NULL;
    }
    in->item->report = &in->failure_report;
    input_name_carried(in, NULL, 0);
    return in;
}

void cli_input_close(cli_input *input) {
    if (!input)
        return;
    if (input->source)
        input_stream_close(input);
    cli_pool_free(&input->pool);
    free(input);
}
