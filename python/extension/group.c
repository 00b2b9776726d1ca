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
PyObject *py_locate(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int are_ticks;
    PY_HELD Py_buffer known = {0}, sought = {0}, cells = {0}, fractions = {0}, spacings = {0};
    if (!PyArg_ParseTuple(arguments, "py*y*w*w*w*", &are_ticks, &known, &sought, &cells, &fractions,
                          &spacings))
        return NULL;
    const spin_stamps times = stamps_in(&known, are_ticks), at = stamps_in(&sought, are_ticks);
    const size_t size = sizeof(double);
    if (!py_holds(&known, times.count, size) || !py_holds(&sought, at.count, size) ||
        !py_holds(&cells, at.count, size) || !py_holds(&fractions, at.count, size) ||
        (spacings.len && !py_holds(&spacings, at.count, 2 * size)))
        return NULL;
    size_t fault = 0;
    const clifford_status status = spin_check_stamps(&times, &fault);
    if (!status)
        WITHOUT_GIL(
            spin_locate(&times, &at, cells.buf, fractions.buf, spacings.len ? spacings.buf : NULL));
    return Py_BuildValue("in", (int)status, (Py_ssize_t)fault);
}

/* euler_flags(letters) returns the flags of a setting, or None if the letters are no order. */
PyObject *py_euler_flags(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const char *letters;
    uint64_t flags = 0;
    if (!PyArg_ParseTuple(arguments, "s", &letters))
        return NULL;
    return spin_read_euler_axes(letters, &flags) ? PyLong_FromUnsignedLongLong(flags)
                                                 : Py_NewRef(Py_None);
}
