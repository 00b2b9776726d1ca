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
static size_t find_sets(const cli_input *in, const char *letters, const name_set *quaternion,
                        name_set sets[2]) {
    size_t count = 0;
    for (size_t k = 0; k < in->selection->pick_count && k < WIDEST; k++) {
        name_set set = {.prefix = input_pick_name(in, k)};
        set.length = strlen(set.prefix);
        if (!set.length || set.prefix[--set.length] != 'x' ||
            !input_find_picks(in, set.prefix, set.length, letters, set.cells) ||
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
static bool take_others(const cli_input *in, const name_set *quaternion, size_t *cells) {
    size_t count = 0;
    for (size_t k = 0; k < in->selection->pick_count; k++) {
        const size_t cell = in->selection->picks[k];
        const char *const name = input_pick_name(in, k);
        bool taken = !input_columns_apply(in) &&
                     (cell < in->selection->shift || input_names_stamp(name, cell));
        /* Of eight picked columns of a TUM row, the first is the stamp. */
        taken |= input_columns_apply(in) && in->shape.kind == CLI_ARRAY_TUM &&
                 in->selection->pick_count == 8 && k == 0;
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

/* ---- Names that show an order, but share no prefix ---- */

/* Whether two names have the same letters, but for one place where they have these two. Digits
 * count as letters only if one of the two is a digit. */
static bool differ_in(const char *a, const char *b, const char letters[2]) {
    const bool digits = input_is_digit(letters[0]) || input_is_digit(letters[1]);
    size_t differences = 0;
    for (;; a++, b++) {
        while (*a && !input_is_letter(*a) && !(digits && input_is_digit(*a)))
            a++;
        while (*b && !input_is_letter(*b) && !(digits && input_is_digit(*b)))
            b++;
        if (!*a || !*b)
            return *a == *b && differences == 1;
        differences += *a == *b ? 0 : *a == letters[0] && *b == letters[1] ? 1 : 2;
    }
}

/* Whether a name is that of the scalar part beside a neighbour, which is the part of that letter. A
 * 0 before a 1 says nothing, since the parts may just be counted from 0. */
static bool is_scalar_part(const char *name, const char *neighbour, char letter) {
    const char *const word = strrchr(name, ' ');
    name = word && !strchr(neighbour, ' ') ? word + 1 : name;
    bool found = differ_in(name, "x", "wx") || input_is_one_of(name, strlen(name), "real scalar");
    for (const char *scalar = letter == '1' ? "wsr" : "wsr0"; *scalar; scalar++)
        found |= differ_in(name, neighbour, (const char[]){*scalar, letter});
    return found;
}

static const char *name_at(const input_row *header, size_t cell) {
    const char *const name = input_word_at(header, cell);
    return name ? name : "";
}

bool input_names_vector(const input_row *header) {
    for (size_t k = 1; k < header->count; k++)
        if (differ_in(name_at(header, k - 1), name_at(header, k), "xy"))
            return true;
    return false;
}

bool input_shuffles_axes(const cli_input *in) {
    const size_t count = in->selection->pick_count;
    const bool pairs = in->shape.kind == CLI_ARRAY_ROW, square = in->shape.kind == CLI_ARRAY_MATRIX;
    /* The cells form vectors of this length. One starts at first, after any label or position. */
    const size_t length = pairs                           ? count / 2
                          : input_expects_quaternions(in) ? 4
                          : square && count == 3          ? 3
                                                          : 1;
    const size_t first = pairs ? count % 2 && !in->selection->weighted : count == 7 ? 3 : 0;
    for (size_t k = 1; k < count && in->content == INPUT_ARRAYS; k++) {
        const char *const a = input_pick_name(in, k - 1);
        const char *const b = input_pick_name(in, k);
        if (k % length != first % length &&
            (differ_in(a, b, "yx") || differ_in(a, b, "zy") || differ_in(a, b, "zx")))
            return true;
    }
    return false;
}

const char *input_check_order(const cli_input *in, const input_row *header, bool aligned) {
#define MISORDERED(remedy)                                                                         \
    "names a quaternion's parts in another order than they would be read in; " remedy              \
    "put one name on each column there, with qw, qx, qy and qz for those parts"
    const input_selection *selection = in->selection;
    /* If --columns reorders cells that have no names, the user has seen to the order. */
    if (!input_expects_quaternions(in) || (!aligned && input_columns_reorder(in)))
        return NULL;
    const size_t count = aligned ? selection->pick_count : header->count;
    const char *a = "", *b = "", *c = "";
    size_t end = 0, first_z = 0, last_z = 0;
    bool scalar_last = false;
    /* The last match counts, since in x y z w x y z the first three are the position. */
    for (size_t k = 0; k < count; k++) {
        a = b;
        b = c;
        c = aligned ? input_pick_name(in, k) : name_at(header, k);
        last_z = differ_in(b, c, "yz") ? k + 1 : last_z;
        first_z = first_z ? first_z : last_z;
        for (const char *axes = "xyzijk123"; *axes; axes += 3) {
            const bool ends = differ_in(a, b, axes + 1) && is_scalar_part(c, b, axes[2]);
            if (ends || (differ_in(b, c, axes) && is_scalar_part(a, b, axes[0]))) {
                scalar_last = ends;
                end = ends ? k + 1 : k + 2;
            }
        }
    }
    /* No flag reads a pose whose position follows its quaternion. */
    if (end && in->shape.columns == 7 &&
        (aligned ? count == 7 && end < count
                 : !input_columns_apply(in) && first_z + 1 >= end && last_z > end))
        return MISORDERED("");
    if (!end || scalar_last == (in->shape.kind != CLI_ARRAY_WXYZ))
        return NULL;
    return in->shape.kind == CLI_ARRAY_TUM ? MISORDERED("")
           : scalar_last                   ? MISORDERED("give --order xyzw, or ")
                                           : MISORDERED("give --order wxyz, or ");
}

/* Whether a bare w may belong to another x, y and z than the bare ones, as it does in
 * x,y,z,qx,qy,qz,w and in pandas' x,y,z,x.1,y.1,z.1,w. */
static bool has_rival(const cli_input *in, const name_set *set, size_t w) {
    size_t low = w, high = w;
    for (size_t part = 0; part < 4; part++) {
        low = set->cells[part] < low ? set->cells[part] : low;
        high = set->cells[part] > high ? set->cells[part] : high;
    }
    for (size_t k = 1; !set->length && k < in->selection->pick_count; k++) {
        const char *const x = input_pick_name(in, k - 1);
        const size_t cell = in->selection->picks[k - 1];
        const name_set other = {.prefix = x, .length = strlen(x) - 1};
        if (x != set->prefix && differ_in(x, input_pick_name(in, k), "xy") &&
            (*x == 'q' || strncmp(x, "x.", 2) == 0 ||
             (high - low > 3 && (cell == w + 1 || cell + 3 == w) && !is_position(&other))))
            return true;
    }
    return false;
}

/* ---- Picking ---- */

bool input_has_quaternion(const cli_input *in) {
    name_set sets[2];
    return find_sets(in, "wxyz", NULL, sets) > 0;
}

bool input_pick_quaternions(cli_input *in) {
    const bool scalar_last = in->shape.kind == CLI_ARRAY_XYZW || in->shape.kind == CLI_ARRAY_TUM;
    const size_t count = in->content == INPUT_ARRAYS ? in->shape.columns : 4;
    name_set sets[2] = {0}, positions[2];
    size_t cells[8];
    if (find_sets(in, scalar_last ? "xyzw" : "wxyz", NULL, sets) != count / 4 ||
        (count < 8 && has_rival(in, sets, sets->cells[scalar_last ? 3 : 0])))
        return false;
    if (count == 8) {
        /* The real half comes first, unless only its prefix starts with the d of "dual". */
        const bool swapped = *sets[0].prefix == 'd' && *sets[1].prefix != 'd';
        memcpy(cells, sets[swapped].cells, sizeof sets->cells);
        sets[0] = sets[!swapped];
    } else if (count == 7) {
        if (find_sets(in, "xyz", sets, positions) == 1)
            memcpy(cells, positions->cells, 3 * sizeof *cells);
        else if (!take_others(in, sets, cells))
            return false;
    }
    memcpy(cells + count - 4, sets->cells, sizeof sets->cells);
    memcpy(in->selection->picks, cells, count * sizeof *cells);
    in->selection->pick_count = count;
    return true;
}
