/* Says what the caller expects of a row, and compares the width of a row with that. */
#include "read/core/reader.h"

#include <math.h>

/* How far from 1 a squared length may be in a unit vector. This allows for entries that were
 * rounded to two decimals. It affects only guesses at the layout, and never a result. */
static const double UNIT_SLACK = 0.1;

bool input_is_unit(const double *values, size_t count) {
    double square = 0;
    for (size_t k = 0; k < count; k++)
        square += values[k] * values[k];
    return fabs(square - 1) <= UNIT_SLACK;
}

size_t input_square_root(size_t count) {
    const size_t root = (size_t)(sqrt((double)count) + 0.5);
    return root * root == count ? root : 0;
}

bool input_fail_axes(cli_input *in, uint64_t line, size_t axes) {
    return input_fail(in, CLIFFORD_TOO_MANY_AXES, line,
                      "a matrix of %zu axes is past the limit of %u", axes, CLIFFORD_MAX_AXES);
}

bool input_columns_apply(const cli_input *in) {
    return in->columns && !in->member_chosen;
}

bool input_picks_always(const cli_input *in) {
    return input_columns_apply(in) || in->carried_count || in->shape.kind == CLI_ARRAY_TUM;
}

bool input_expects_quaternions(const cli_input *in) {
    const cli_array_kind kind = in->shape.kind;
    return kind == CLI_ARRAY_WXYZ || kind == CLI_ARRAY_XYZW || kind == CLI_ARRAY_TUM;
}

bool input_fits(const cli_input *in, size_t count) {
    const cli_shape *shape = &in->shape;
    if (in->content == INPUT_MULTIVECTORS) {
        const unsigned n = clifford_algebra_axes(in->algebra);
        /* A dense row has all the blades or the even ones. No row can hold those of 32 axes. */
        return n < 32 && (count == (size_t)1 << n || count == (size_t)1 << (n - 1));
    }
    if (!shape->rows)
        return count > 1;
    /* A line may hold one row, all the entries, all their parts, a pose with its last row, or a
     * TUM row with its stamp. */
    const size_t entries = shape->rows * shape->columns;
    return count == shape->columns || count == entries || count == entries * shape->parts ||
           (shape->kind == CLI_ARRAY_POSE && count == entries + shape->columns) ||
           (shape->kind == CLI_ARRAY_TUM && count == entries + 1);
}
