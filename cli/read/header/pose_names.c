/* Finds the columns of a quaternion by their names in the header, such as qw or q_WB_w, and puts
 * them in order. It also finds the position of a pose, or the second half of a dual quaternion.
 * Names are in lower case here. */
#include "read/header/state.h"

#include <string.h>

/* Only this many columns are tried as the start of a set of names, since each try searches the
 * whole header. The columns past it can still be named with --columns. */
enum { WIDEST = 1024 };

/* Columns whose names are one prefix and then the letters of the parts. */
typedef struct name_set {
    const char *prefix;
    size_t length;
    size_t cells[4];
} name_set;

/* Whether a prefix speaks of a position, as "t", "p_wb_" and "pose.position." do. A velocity has
 * the same three letters after another prefix. */
static bool is_position(const name_set *set) {
    size_t end = set->length;
    while (end && !input_is_letter(set->prefix[end - 1]))
        end--;
    size_t start = end;
    while (start && input_is_letter(set->prefix[start - 1]))
        start--;
    const char *const words = "p t pos position trans translation loc location";
    return !end || input_is_one_of(set->prefix + start, end - start, words) ||
           input_is_one_of(set->prefix, strcspn(set->prefix, "_ "), words);
}

/* Finds the sets that have a column for each of the letters, and keeps the first two. Returns how
 * many there are. If quaternion is given, only the positions beside it count. */
static size_t find_sets(const cli_input *in, const input_row *header, size_t shift,
                        const char *letters, const name_set *quaternion, name_set sets[2]) {
    size_t count = 0;
    for (size_t k = 0; k < in->selection->pick_count && k < WIDEST; k++) {
        name_set set = {.prefix = input_pick_name(in, header, k, shift)};
        set.length = strlen(set.prefix);
        if (!set.length || set.prefix[--set.length] != 'x' ||
            !input_find_picks(in, header, shift, set.prefix, set.length, letters, set.cells) ||
            (quaternion && (set.prefix == quaternion->prefix || !is_position(&set))))
            continue;
        if (count < 2)
            sets[count] = set;
        count++;
    }
    return count;
}

/* Takes the columns beside the quaternion as its position, if there are just three. Unless the user
 * picked them, they must not end in x, y or z, since such names have been found to mean something
 * else. */
static bool take_others(const cli_input *in, const input_row *header, size_t shift,
                        const name_set *quaternion, size_t *cells) {
    size_t count = 0;
    for (size_t k = 0; k < in->selection->pick_count; k++) {
        const size_t cell = in->selection->picks[k];
        const char *const name = input_pick_name(in, header, k, shift);
        bool taken = !input_columns_apply(in) && (cell < shift || input_names_stamp(name, cell));
        for (size_t part = 0; part < 4; part++)
            taken |= cell == quaternion->cells[part];
        if (taken)
            continue;
        const char last = (char)(*name ? name[strlen(name) - 1] : '?');
        if (count == 3 || (!input_columns_apply(in) && strchr("xyz", last)))
            return false;
        cells[count++] = cell;
    }
    return count == 3;
}

bool input_has_quaternion(const cli_input *in, const input_row *header, size_t shift) {
    name_set sets[2];
    return find_sets(in, header, shift, "wxyz", NULL, sets) > 0;
}

bool input_pick_quaternions(cli_input *in, const input_row *header, size_t shift) {
    const bool scalar_last = in->shape.kind == CLI_ARRAY_XYZW || in->shape.kind == CLI_ARRAY_TUM;
    const size_t count = in->content == INPUT_ARRAYS ? in->shape.columns : 4;
    name_set sets[2], positions[2];
    size_t cells[8];
    if (find_sets(in, header, shift, scalar_last ? "xyzw" : "wxyz", NULL, sets) != count / 4)
        return false;
    if (count == 8) {
        /* The real half comes first, unless only its prefix starts with the d of "dual". */
        const bool swapped = *sets[0].prefix == 'd' && *sets[1].prefix != 'd';
        memcpy(cells, sets[swapped].cells, sizeof sets->cells);
        sets[0] = sets[!swapped];
    } else if (count == 7) {
        if (find_sets(in, header, shift, "xyz", sets, positions) == 1)
            memcpy(cells, positions->cells, 3 * sizeof *cells);
        else if (!take_others(in, header, shift, sets, cells))
            return false;
    }
    memcpy(cells + count - 4, sets->cells, sizeof sets->cells);
    memcpy(in->selection->picks, cells, count * sizeof *cells);
    in->selection->pick_count = count;
    return true;
}
