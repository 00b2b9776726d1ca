/* _core.Factors: a list of Givens factors, and what is computed from such lists alone. Whatever
 * joins a list with arrays is a step of a plan instead (see steps.c). */
#include "interrupt.h"

static py_factors *empty_list(PyTypeObject *type, py_algebra *owner) {
    py_factors *self = (py_factors *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    self->owner = (py_algebra *)Py_NewRef((PyObject *)owner);
    return (py_factors *)py_result(self, spin_factors_new(&self->list));
}

/* Factors(algebra, items), where items is a buffer of spin_factor. */
static PyObject *factors_new(PyTypeObject *type, PyObject *arguments,
                             PyObject *Py_UNUSED(keywords)) {
    py_algebra *owner;
    PY_HELD Py_buffer items = {0};
    if (!PyArg_ParseTuple(arguments, "O!y*", py_algebra_type, &owner, &items))
        return NULL;
    const size_t count = (size_t)items.len / sizeof(spin_factor);
    py_factors *self =
        py_holds(&items, count, sizeof(spin_factor)) ? empty_list(type, owner) : NULL;
    return self ? py_result(self, spin_factors_set(owner->algebra, self->list, count, items.buf))
                : NULL;
}

static void factors_free(py_factors *self) {
    spin_factors_free(self->list);
    Py_XDECREF((PyObject *)self->owner);
    py_free(self);
}

/* Factors._encode(algebra, i, j, angle) gives the bytes of one spin_factor. */
static PyObject *encode(PyObject *Py_UNUSED(unused), PyObject *arguments) {
    const py_algebra *owner;
    int i, j;
    double angle;
    if (!PyArg_ParseTuple(arguments, "O!iid", py_algebra_type, &owner, &i, &j, &angle))
        return NULL;
    spin_factor factor;
    const clifford_status status =
        spin_factor_from_angle(owner->algebra, &factor, (unsigned)i, (unsigned)j, angle);
    return status ? py_refuse(status)
                  : PyBytes_FromStringAndSize((const char *)&factor, sizeof factor);
}

static Py_ssize_t length(py_factors *self) {
    return (Py_ssize_t)spin_factors_count(self->list);
}

/* Returns the kind, the two axes and the angle of one factor. */
static PyObject *item(py_factors *self, PyObject *index) {
    const size_t k = PyLong_AsSize_t(index);
    if (k >= spin_factors_count(self->list))
        return PyErr_Format(PyExc_IndexError, "the list has no such factor");
    const spin_factor *factor = spin_factors_items(self->list) + k;
    return Py_BuildValue("iiid", (int)factor->kind, factor->plane[0], factor->plane[1],
                         spin_factor_angle(factor));
}

typedef clifford_status list_function(const clifford_algebra *, spin_factors *,
                                      const spin_factors *);

static PyObject *transformed(py_factors *self, list_function *function) {
    py_factors *out = empty_list(self->base.ob_type, self->owner);
    clifford_status status = CLIFFORD_OK;
    if (out)
        WITHOUT_GIL(status = function(self->owner->algebra, out->list, self->list));
    return py_result(out, status);
}

static PyObject *inverse(py_factors *self, PyObject *Py_UNUSED(unused)) {
    return transformed(self, spin_factors_inverse);
}

static PyObject *negative(py_factors *self, PyObject *Py_UNUSED(unused)) {
    return transformed(self, spin_factors_negative);
}

/* f._join(a, b, ...) makes a new list f the others end to end. */
static PyObject *join(py_factors *self, PyObject *others) {
    const size_t count = (size_t)PyTuple_Size(others);
    CLIFFORD_SCRATCH const spin_factors **lists =
        clifford_zeros(count, sizeof(const spin_factors *));
    if (!lists)
        return PyErr_NoMemory();
    for (size_t k = 0; k < count; k++) {
        const py_factors *other;
        if (!PyArg_Parse(PyTuple_GetItem(others, (Py_ssize_t)k), "O!", py_factors_type, &other) ||
            !py_same_algebra(self->owner, other->owner))
            return NULL;
        lists[k] = other->list;
    }
    clifford_status status;
    WITHOUT_GIL(status = spin_factors_join(self->owner->algebra, self->list, count, lists));
    return py_none(status);
}

/* f._exp(bivector) makes a new list f the exponential of a dense bivector. */
static PyObject *exponential(py_factors *self, PyObject *argument) {
    const clifford_algebra *algebra = self->owner->algebra;
    const size_t n = clifford_algebra_axes(algebra);
    PY_HELD Py_buffer bivector = {0};
    if (!PyArg_Parse(argument, "y*", &bivector) ||
        !py_holds(&bivector, n * (n - 1) / 2, sizeof(double)))
        return NULL;
    clifford_status status;
    HEARING_SIGNALS(status = spin_factors_exp(algebra, self->list, bivector.buf));
    return py_none(status);
}

static PyObject *multiply(PyObject *left, PyObject *right) {
    if (!PyObject_TypeCheck(left, py_factors_type) || !PyObject_TypeCheck(right, py_factors_type))
        Py_RETURN_NOTIMPLEMENTED;
    const py_factors *a = (py_factors *)left, *b = (py_factors *)right;
    py_factors *out =
        py_same_algebra(a->owner, b->owner) ? empty_list(a->base.ob_type, a->owner) : NULL;
    clifford_status status = CLIFFORD_OK;
    if (out)
        HEARING_SIGNALS(status =
                            spin_factors_product(a->owner->algebra, out->list, a->list, b->list));
    return py_result(out, status);
}

/* Takes a tuple of blades, each as the bytes that Algebra._blade_axes makes of its axes. Returns
 * the bytes of a spin_coefficient for each. */
static PyObject *coefficients(py_factors *self, PyObject *arguments) {
    PyObject *tuple;
    if (!PyArg_ParseTuple(arguments, "O!", &PyTuple_Type, &tuple))
        return NULL;
    const size_t count = (size_t)PyTuple_Size(tuple);
    CLIFFORD_SCRATCH spin_blade *blades = clifford_zeros(count, sizeof *blades);
    CLIFFORD_SCRATCH spin_coefficient *values = clifford_zeros(count, sizeof *values);
    if (!blades || !values)
        return PyErr_NoMemory();
    for (size_t k = 0; k < count; k++) {
        char *axes;
        Py_ssize_t size;
        if (PyBytes_AsStringAndSize(PyTuple_GetItem(tuple, (Py_ssize_t)k), &axes, &size))
            return NULL;
        blades[k] = (spin_blade){(size_t)size / sizeof(unsigned), (const void *)axes};
    }
    clifford_status status;
    HEARING_SIGNALS(status = spin_factors_coefficients(self->owner->algebra, values, self->list,
                                                       count, blades));
    const Py_ssize_t bytes = (Py_ssize_t)(count * sizeof *values);
    return status ? py_refuse(status) : PyBytes_FromStringAndSize((const char *)values, bytes);
}

/* f._amplitudes(count, bras, kets, out) fills out with a bases_amplitude for each pair of states.
 * Those that are lost under a boost are NaN, and the call is then refused. */
static PyObject *amplitudes(py_factors *self, PyObject *arguments) {
    Py_ssize_t given;
    PY_HELD Py_buffer bras = {0}, kets = {0}, out = {0};
    if (!PyArg_ParseTuple(arguments, "ny*y*w*", &given, &bras, &kets, &out))
        return NULL;
    const clifford_algebra *algebra = self->owner->algebra;
    const size_t count = (size_t)given, modes = clifford_algebra_axes(algebra) / 2;
    if (!py_holds(&out, count, sizeof(bases_amplitude)) || !py_holds(&bras, count * modes, 1) ||
        !py_holds(&kets, count * modes, 1))
        return NULL;
    clifford_status status;
    HEARING_SIGNALS(
        status = bases_amplitudes(algebra, out.buf, self->list, count, bras.buf, kets.buf, NULL));
    return py_none(status);
}

static PyObject *to_bytes(py_factors *self, PyObject *Py_UNUSED(unused)) {
    CLIFFORD_SCRATCH char *data = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&data, &size);
    if (!stream)
        return PyErr_NoMemory();
    clifford_status status;
    WITHOUT_GIL(status = spin_factors_save(self->owner->algebra, stream, self->list));
    /* A stream in memory can only fail for lack of memory. */
    const bool failed = fclose(stream) != 0 || status;
    return failed ? PyErr_NoMemory() : PyBytes_FromStringAndSize(data, (Py_ssize_t)size);
}

/* f._load(data) reads a saved list into a new list f. The data must end where the list does. */
static PyObject *load(py_factors *self, PyObject *saved) {
    char *data;
    Py_ssize_t size;
    if (PyBytes_AsStringAndSize(saved, &data, &size))
        return NULL;
    FILE *stream = size ? fmemopen(data, (size_t)size, "rb") : NULL;
    if (!stream)
        return py_refuse(size ? CLIFFORD_NO_MEMORY : CLIFFORD_SYNTAX);
    clifford_status status;
    WITHOUT_GIL(status = spin_factors_load(self->owner->algebra, self->list, stream));
    if (!status && fgetc(stream) != EOF)
        status = CLIFFORD_SYNTAX;
    (void)fclose(stream);
    return py_none(status);
}

static PyMemberDef members[] = {
    {"algebra", T_OBJECT_EX, offsetof(py_factors, owner), READONLY,
     "The algebra that the factors belong to."},
    {0},
};

static PyMethodDef methods[] = {
    {"inverse", (PyCFunction)inverse, METH_NOARGS,
     "inverse($self, /)\n--\n\nThe factors of the inverse, with its sign."},
    {"to_bytes", (PyCFunction)to_bytes, METH_NOARGS,
     "to_bytes($self, /)\n--\n\nThe list in the library's saved format, which loses nothing."},
    {"_encode", encode, METH_VARARGS | METH_STATIC, NULL},
    {"_item", (PyCFunction)item, METH_O, NULL},
    {"_coefficients", (PyCFunction)coefficients, METH_VARARGS, NULL},
    {"_amplitudes", (PyCFunction)amplitudes, METH_VARARGS, NULL},
    {"_negative", (PyCFunction)negative, METH_NOARGS, NULL},
    {"_join", (PyCFunction)join, METH_VARARGS, NULL},
    {"_exp", (PyCFunction)exponential, METH_O, NULL},
    {"_load", (PyCFunction)load, METH_O, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_new, factors_new},
    {Py_tp_dealloc, factors_free},
    {Py_tp_members, members},
    {Py_tp_methods, methods},
    {Py_sq_length, length},
    {Py_nb_multiply, multiply},
    {0},
};

PyType_Spec py_factors_spec = {"spinlift._core.Factors", sizeof(py_factors), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};
