/* The quick test that spares nearly all arrays of floats the search for a lost norm. */
#include "objects.h"

#include <float.h>

/* Every processor has vectors of this size. They are read from rows that start anywhere. */
typedef float four_floats __attribute__((vector_size(4 * sizeof(float)), aligned(4), may_alias));
typedef int four_ints __attribute__((vector_size(4 * sizeof(int))));

/* The sums of neighbours, first those in a and then those in b. */
static four_floats fold(four_floats a, four_floats b) {
    return (four_floats){a[0], a[2], b[0], b[2]} + (four_floats){a[1], a[3], b[1], b[3]};
}

/* The sums of weighted squares for four rows, whose starts are a stride apart. */
static four_floats four_sums(size_t length, size_t stride, const float *rows,
                             const float *weights) {
    four_floats parts[4] = {{0}};
    size_t k = 0;
    for (; k + 4 <= length; k += 4)
#pragma GCC unroll 4
        for (size_t r = 0; r < 4; r++) {
            const four_floats x = *(const four_floats *)(rows + r * stride + k);
            parts[r] += *(const four_floats *)(weights + k) * x * x;
        }
    four_floats sums = fold(fold(parts[0], parts[1]), fold(parts[2], parts[3]));
    for (; k < length; k++) {
        const four_floats x = {rows[k], rows[stride + k], rows[2 * stride + k],
                               rows[3 * stride + k]};
        sums += weights[k] * x * x;
    }
    return sums;
}

static bool are_positive(size_t count, size_t length, const float *rows, const float *weights) {
    for (size_t done = 0; done < count;) {
        /* The last rows go one at a time, each in all four lanes. */
        const bool has_four = done + 4 <= count;
        const four_floats sums =
            four_sums(length, has_four ? length : 0, rows + done * length, weights);
        const four_ints normal = (sums >= FLT_MIN) & (sums <= FLT_MAX);
        if (!(normal[0] & normal[1] & normal[2] & normal[3]))
            return false;
        done += has_four ? 4 : 1;
    }
    return true;
}

PyObject *py_are_positive(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PY_HELD Py_buffer rows = {0}, weights = {0};
    if (!PyArg_ParseTuple(arguments, "y*y*", &rows, &weights))
        return NULL;
    const size_t length = (size_t)weights.len / sizeof(float);
    const size_t count = length ? (size_t)(rows.len / weights.len) : 0;
    if (!py_holds(&weights, length, sizeof(float)) ||
        !py_holds(&rows, count * length, sizeof(float)))
        return NULL;
    bool positive;
    WITHOUT_GIL(positive = are_positive(count, length, rows.buf, weights.buf));
    return PyBool_FromLong(positive);
}
