/* Rewrites the YAML document ahead as JSON, so that one search for --key serves both. libyaml
 * parses it. Every value stays on its line, and every number keeps its digits. Tags are ignored.
 * Aliases are refused, since a few of them can stand for more data than any memory holds. */
#include "read/format/state.h"

#include <string.h>
#include <yaml.h>

typedef struct conversion {
    cli_input *in;
    input_texts *out; /* Its bytes are the JSON so far. */
    size_t line;      /* The line of the document that the JSON has reached, from 0. */
    size_t last_line; /* An empty value at the very end must not move the JSON past this one. */
    size_t depth;
    struct {
        bool mapping;
        size_t count; /* The values so far, counting the keys of a mapping too. */
    } open[CLI_INPUT_MAX_DEPTH];
    const char *fault; /* Why the document is refused, or NULL. */
    size_t fault_line;
} conversion;

bool input_is_yaml_marker(const char *text, const char *marker) {
    const size_t length = strlen(marker);
    return strncmp(text, marker, length) == 0 && strchr(" \t\n", text[length]);
}

/* The length of the document ahead, which ends at a line "---" or "..." after some content. It also
 * blanks a Markdown fence, and the line %YAML, which OpenCV writes in a form that libyaml refuses.
 */
static size_t document_length(cli_input *in, bool *has_content) {
    size_t at = 0;
    while (input_byte(in, at) && input_check_whole_size(in, at, "YAML document")) {
        const size_t end = input_line_end(in, at);
        char *const line = input_window(in) + at;
        const bool marker = input_is_yaml_marker(line, "---") || input_is_yaml_marker(line, "...");
        const char *const rest = line + (marker ? strlen("---") : 0);
        const bool fence = strncmp(line, "```", strlen("```")) == 0;
        const bool blank = fence || *line == '%' || strchr("#\n", rest[strspn(rest, INPUT_BLANKS)]);
        const size_t next = end + (line[end - at] == '\n');
        in->scanner->from_opencv |= strncmp(line, "%YAML:", strlen("%YAML:")) == 0;
        if (strncmp(line, "%YAML", strlen("%YAML")) == 0 || fence)
            memset(line, ' ', end - at);
        if (marker && *has_content)
            return blank ? next : at;
        *has_content |= !blank;
        at = next;
    }
    input_check_whole_size(in, at, "YAML document");
    return at;
}

static void put(conversion *c, const char *text, size_t length) {
    input_texts *out = c->out;
    if (INPUT_RESERVE(c->in, out->bytes, out->byte_room, out->length + length)) {
        memcpy(out->bytes + out->length, text, length);
        out->length += length;
    }
}

static void put_scalar(conversion *c, const yaml_event_t *event, bool key) {
    const char *const text = (const char *)event->data.scalar.value;
    const size_t length = event->data.scalar.length;
    if (!key && length && event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
        input_json_number_length(text) == length) {
        put(c, text, length);
        return;
    }
    put(c, "\"", 1);
    for (size_t k = 0; k < length; k++) {
        char escape[sizeof "\\u0000"];
        if ((unsigned char)text[k] < ' ' || text[k] == '"' || text[k] == '\\')
            put(c, escape, (size_t)snprintf(escape, sizeof escape, "\\u%04x", (unsigned)text[k]));
        else
            put(c, text + k, 1);
    }
    put(c, "\"", 1);
}

/* Writes a scalar, or the start of a list or mapping, after the separator that it needs. */
static void put_value(conversion *c, const yaml_event_t *event) {
    const bool scalar = event->type == YAML_SCALAR_EVENT;
    const size_t before = c->open[c->depth].count++;
    const bool mapping = c->open[c->depth].mapping, key = mapping && before % 2 == 0;
    if (before)
        put(c, mapping && !key ? ":" : ",", 1);
    for (; c->line < event->start_mark.line && c->line < c->last_line; c->line++)
        put(c, "\n", 1);
    if (scalar) {
        put_scalar(c, event, key);
    } else if (key) {
        c->fault = "a list or a mapping is used as a key";
    } else if (c->depth + 1 == CLI_INPUT_MAX_DEPTH) {
        input_fail_nesting(c->in);
    } else {
        c->open[++c->depth].mapping = event->type == YAML_MAPPING_START_EVENT;
        c->open[c->depth].count = 0;
        put(c, c->open[c->depth].mapping ? "{" : "[", 1);
    }
}

static void put_event(conversion *c, const yaml_event_t *event) {
    c->fault_line = event->start_mark.line;
    if (event->type == YAML_ALIAS_EVENT)
        c->fault = "an alias is not followed; write its value out in its place";
    else if (event->type == YAML_SEQUENCE_END_EVENT || event->type == YAML_MAPPING_END_EVENT)
        put(c, c->open[c->depth--].mapping ? "}" : "]", 1);
    else if (event->type == YAML_SCALAR_EVENT || event->type == YAML_SEQUENCE_START_EVENT ||
             event->type == YAML_MAPPING_START_EVENT)
        put_value(c, event);
}

/* OpenCV may leave out the space after a key's colon, and writes an apostrophe as \'. libyaml takes
 * neither, so this mends the next length bytes. Returns their new length. */
static size_t mend_opencv(conversion *c, size_t length) {
    const char *const text = input_window(c->in);
    bool quoted = false, in_key = true, braced = false;
    input_clear_texts(c->out);
    for (const char *at = text; at < text + length; at++) {
        quoted = *at != '\n' && quoted != (*at == '"');
        if (quoted && *at == '\\' && at + 1 < text + length && *++at != '\'')
            put(c, "\\", 1);
        put(c, at, 1);
        if (!quoted && in_key && *at == ':')
            put(c, " ", 1);
        braced = *at == '{' || (braced && *at != '}');
        in_key = strchr("\n{", *at) || (*at == ',' && braced) || (in_key && *at != ':');
    }
    return input_replace(c->in, length, c->out->bytes, c->out->length) ? c->out->length : length;
}

static size_t count_lines(const char *text, size_t length) {
    size_t lines = 0;
    for (size_t k = 0; k < length; k++)
        lines += text[k] == '\n';
    return lines;
}

/* Converts the next length bytes to one JSON list. Returns false if they are not UTF-8. */
static bool convert(conversion *c, size_t length) {
    const char *const text = input_window(c->in);
    yaml_parser_t parser;
    c->last_line = count_lines(text, length - 1);
    input_clear_texts(c->out);
    put(c, "[", 1);
    if (!yaml_parser_initialize(&parser))
        return !input_fail_memory(c->in);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text, length);
    yaml_parser_set_encoding(&parser, YAML_UTF8_ENCODING);
    for (bool more = true; more && !c->fault && !c->in->failure;) {
        yaml_event_t event;
        if (!yaml_parser_parse(&parser, &event)) {
            /* libyaml names a problem for every error but a lack of memory. */
            c->fault = parser.problem;
            c->fault_line = parser.error == YAML_READER_ERROR
                                ? count_lines(text, parser.problem_offset)
                                : parser.problem_mark.line;
            if (!c->fault)
                input_fail_memory(c->in);
            break;
        }
        put_event(c, &event);
        more = event.type != YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
    }
    const bool decoded = parser.error != YAML_READER_ERROR;
    yaml_parser_delete(&parser);
    put(c, "]", 1);
    for (const size_t lines = count_lines(text, length); c->line < lines; c->line++)
        put(c, "\n", 1);
    return decoded;
}

bool input_convert_yaml(cli_input *in) {
    bool has_content = false;
    size_t length = document_length(in, &has_content);
    if (has_content && !in->failure) {
        conversion c = {.in = in, .out = &in->scanner->scratch};
        length = in->scanner->from_opencv ? mend_opencv(&c, length) : length;
        /* Text in a legacy code page is masked, unless --carry might copy it. In Shift JIS, the
         * second byte of a character may look like a backslash. */
        if (!convert(&c, length) && !in->carried_count) {
            for (char *text = input_window(in), *at = text + length; at > text;)
                if (*--at & 0x80 || (*at == '\\' && at > text && at[-1] & 0x80))
                    *at = '?';
            c = (conversion){.in = in, .out = c.out};
            convert(&c, length);
        }
        if (!c.fault && !in->failure)
            return input_replace(in, length, c.out->bytes, c.out->length);
        input_row *row = in->failure ? NULL : input_add_row(in, INPUT_CELLS);
        if (row) {
            input_break_row(in, row, "invalid YAML: %s", c.fault);
            row->line += c.fault_line;
        }
        /* The key may be in this document, so its absence must not be reported instead. */
        in->scanner->key_found = true;
    }
    input_skip(in, length);
    return false;
}
