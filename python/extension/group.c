/* What spinlift.Group needs of the library beside its records: time stamps and Euler's axes. */
#include "objects.h"

#include "spin/group/records.h"
#include "spin/group/stamps.h"

static spin_stamps stamps_in(const Py_buffer *buffer, bool are_ticks) {
    return (spin_stamps){(size_t)buffer->len / sizeof(double), are_ticks ? NULL : buffer->buf,
                         are_ticks ? buffer->buf : NULL};
}

/* locate(are_ticks, times, at, cells, fractions, spacings or an empty array) fills the last three,
 * as stamps.h says. It returns the status of the times, and the first that is at fault. */
PyObject *py_locate(PyObject *module, PyObject *arguments) {
    (void)module;
    enum { TIMES, AT, CELLS, FRACTIONS, SPACINGS, BUFFERS };
    int are_ticks;
    Py_buffer all[BUFFERS];
    if (!PyArg_ParseTuple(arguments, "py*y*w*w*w*", &are_ticks, &all[TIMES], &all[AT], &all[CELLS],
                          &all[FRACTIONS], &all[SPACINGS]))
        return NULL;
    const spin_stamps times = stamps_in(&all[TIMES], are_ticks),
                      at = stamps_in(&all[AT], are_ticks);
    const size_t counts[] = {times.count, at.count, at.count, at.count,
                             all[SPACINGS].len ? 2 * at.count : 0};
    bool fit = true;
    for (size_t k = 0; k < BUFFERS; k++)
        fit = fit && py_holds(&all[k], counts[k], sizeof(double));
    size_t fault = 0;
    const clifford_status status = fit ? spin_check_stamps(&times, &fault) : CLIFFORD_BAD_ARGUMENT;
    if (!status)
        WITHOUT_GIL(spin_locate(&times, &at, all[CELLS].buf, all[FRACTIONS].buf,
                                all[SPACINGS].len ? all[SPACINGS].buf : NULL));
    for (size_t k = 0; k < BUFFERS; k++)
        PyBuffer_Release(&all[k]);
    return fit ? Py_BuildValue("in", (int)status, (Py_ssize_t)fault) : NULL;
}

/* euler_flags(letters) returns the flags of a setting, or None if the letters are no order. */
PyObject *py_euler_flags(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *letters;
    uint64_t flags = 0;
    if (!PyArg_ParseTuple(arguments, "s", &letters))
        return NULL;
    return spin_read_euler_axes(letters, &flags) ? PyLong_FromUnsignedLongLong(flags)
                                                 : Py_NewRef(Py_None);
}
