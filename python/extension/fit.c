/* _core.Fit: the sums of a least-squares fit. Unlike the other objects it changes, so the package
 * uses each within one call and never hands it out. */
#include "objects.h"

#include <spinlift/fit.h>

typedef struct py_fit {
    PyObject base;
    py_algebra *owner;
    spin_fit *fit;
    size_t length; /* of a vector, and the number of rows in the result */
} py_fit;

/* Fit(algebra, rigid) */
static PyObject *fit_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    (void)keywords;
    py_algebra *owner;
    int rigid;
    if (!PyArg_ParseTuple(arguments, "O!p", py_algebra_type, &owner, &rigid))
        return NULL;
    py_fit *self = (py_fit *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    self->owner = (py_algebra *)Py_NewRef((PyObject *)owner);
    self->length = clifford_algebra_axes(owner->algebra) - (size_t)rigid;
    return py_result(
        self, spin_fit_new(owner->algebra, &self->fit, rigid ? SPIN_FIT_POSE : SPIN_FIT_MATRIX));
}

static void fit_free(py_fit *self) {
    spin_fit_free(self->fit);
    Py_XDECREF((PyObject *)self->owner);
    py_free(self);
}

/* fit.add(count, before, after, weights or None) returns the status and the first bad pair. */
static PyObject *add(py_fit *self, PyObject *arguments) {
    Py_ssize_t count;
    PY_HELD Py_buffer before = {0}, after = {0}, weights = {0};
    if (!PyArg_ParseTuple(arguments, "ny*y*z*", &count, &before, &after, &weights))
        return NULL;
    const size_t pairs = (size_t)count, bytes = self->length * sizeof(double);
    if (!py_holds(&before, pairs, bytes) || !py_holds(&after, pairs, bytes) ||
        (weights.buf && !py_holds(&weights, pairs, sizeof(double))))
        return NULL;
    size_t fault = 0;
    clifford_status status;
    WITHOUT_GIL(status =
                    spin_fit_add(self->fit, pairs, before.buf, after.buf, weights.buf, &fault));
    return Py_BuildValue("in", (int)status, (Py_ssize_t)fault);
}

/* fit.solve(out) writes the matrix or the pose, and returns the status, the residual and whether
 * the result is unique. */
static PyObject *solve(py_fit *self, PyObject *arguments) {
    const size_t n = clifford_algebra_axes(self->owner->algebra);
    PY_HELD Py_buffer out = {0};
    if (!PyArg_ParseTuple(arguments, "w*", &out) ||
        !py_holds(&out, self->length, n * sizeof(double)))
        return NULL;
    double residual = 0;
    int is_unique = 0;
    clifford_status status;
    WITHOUT_GIL(status = spin_fit_solve(self->fit, out.buf, &residual, &is_unique));
    return Py_BuildValue("idi", (int)status, residual, is_unique);
}

static PyMethodDef methods[] = {
    {"add", (PyCFunction)add, METH_VARARGS, NULL},
    {"solve", (PyCFunction)solve, METH_VARARGS, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_new, fit_new},
    {Py_tp_dealloc, fit_free},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec py_fit_spec = {"spinlift._core.Fit", sizeof(py_fit), 0, Py_TPFLAGS_DEFAULT, slots};
