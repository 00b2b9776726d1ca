/* Binds spin_diagnose, which says what a matrix is if it is not in the group. */
#include "plan.h"

#include <spinlift/diagnosis.h>

PyObject *py_diagnose(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const py_algebra *owner;
    unsigned short rows;
    PY_HELD Py_buffer matrix = {0};
    spin_options options = SPIN_OPTIONS_INIT;
    double defect;
    if (!PyArg_ParseTuple(arguments, "O!Hy*dd", py_algebra_type, &owner, &rows, &matrix,
                          &options.tolerance, &defect) ||
        !py_holds(&matrix, rows, clifford_algebra_axes(owner->algebra) * sizeof(double)))
        return NULL;
    if (defect <= options.tolerance) {
        const spin_claim claim = {
            SPIN_SUBJECT_MATRIX, SPIN_CLAIM_GUESSED, rows, matrix.buf, NULL, defect,
            options.tolerance};
        options.tolerance = spin_judge(owner->algebra, &claim).tolerance;
    }
    spin_diagnosis found;
    clifford_status status;
    WITHOUT_GIL(status = spin_diagnose(owner->algebra, &found, rows, matrix.buf, &options));
    if (status)
        return py_refuse(status);
    return Py_BuildValue("iddss", (int)found.finding, found.least_scale, found.greatest_scale,
                         found.metrics[0], found.metrics[1]);
}
