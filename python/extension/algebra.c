/* _core.Algebra: a metric, and the names of its blades. */
#include "multivector.h"

/* Algebra(metric, first_axis=1, is_framed=False) */
static PyObject *algebra_new(PyTypeObject *type, PyObject *arguments,
                             PyObject *Py_UNUSED(keywords)) {
    const char *metric;
    unsigned char first_axis = 1;
    int is_framed = false;
    if (!PyArg_ParseTuple(arguments, "s|bp", &metric, &first_axis, &is_framed))
        return NULL;
    py_algebra *self = (py_algebra *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    self->is_framed = is_framed;
    clifford_status status = clifford_algebra_from_metric(&self->algebra, metric);
    if (!status && first_axis != 1) {
        clifford_algebra *named_from_one = self->algebra;
        self->algebra = NULL;
        status = clifford_algebra_name_axes_from(&self->algebra, named_from_one, first_axis);
        clifford_algebra_free(named_from_one);
    }
    return py_result(self, status);
}

static void algebra_free(py_algebra *self) {
    clifford_algebra_free(self->algebra);
    py_free(self);
}

static PyObject *get_metric(py_algebra *self, void *Py_UNUSED(unused)) {
    return PyUnicode_FromString(clifford_algebra_metric(self->algebra));
}

static PyObject *get_first_axis(py_algebra *self, void *Py_UNUSED(unused)) {
    return PyLong_FromLong(clifford_algebra_first_axis(self->algebra));
}

static PyObject *get_backend(py_algebra *self, void *Py_UNUSED(unused)) {
    return PyUnicode_FromString(clifford_algebra_backend(self->algebra));
}

static PyObject *blade_name(py_algebra *self, PyObject *mask) {
    const clifford_blade blade = PyLong_AsUnsignedLongLong(mask);
    if (PyErr_Occurred())
        return NULL;
    char name[CLIFFORD_BLADE_NAME_SIZE];
    const clifford_status status = clifford_format_blade(self->algebra, name, blade);
    return status ? py_refuse(status) : PyUnicode_FromString(name);
}

/* Returns the sign of sorting a blade's axes, and the sorted axes as the bytes of C unsigneds. */
static PyObject *blade_axes(py_algebra *self, PyObject *arguments) {
    const char *name;
    if (!PyArg_ParseTuple(arguments, "s", &name))
        return NULL;
    unsigned axes[CLIFFORD_MAX_AXES];
    size_t count, end;
    int sign;
    const clifford_status status =
        clifford_parse_axes(self->algebra, axes, &count, &sign, name, &end);
    if (status || name[end])
        return py_refuse(status ? status : CLIFFORD_SYNTAX);
    return Py_BuildValue("iy#", sign, (const char *)axes, (Py_ssize_t)(count * sizeof *axes));
}

static PyGetSetDef properties[] = {
    {"metric", (getter)get_metric, NULL, "The square of each axis: '+', '-' or '0'.", NULL},
    {"first_axis", (getter)get_first_axis, NULL, "The number in the first axis's name.", NULL},
    {"backend", (getter)get_backend, NULL, "The vector unit: baseline, avx2 or avx512.", NULL},
    {0},
};

static PyMethodDef methods[] = {
    {"_blade_name", (PyCFunction)blade_name, METH_O, NULL},
    {"_from_row", (PyCFunction)(void (*)(void))py_from_row, METH_FASTCALL, NULL},
    {"_table", (PyCFunction)py_table, METH_VARARGS, NULL},
    {"_table_of_entries", (PyCFunction)py_table_of_entries, METH_VARARGS, NULL},
    {"_entries", (PyCFunction)py_entries, METH_O, NULL},
    {"_formula", (PyCFunction)py_formula, METH_VARARGS, NULL},
    {"_blade_axes", (PyCFunction)blade_axes, METH_VARARGS, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_new, algebra_new},
    {Py_tp_dealloc, algebra_free},
    {Py_tp_getset, properties},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec py_algebra_spec = {"spinlift._core.Algebra", sizeof(py_algebra), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};
