/* _core.Plan: a chain of steps as a Python object. It checks the size of every buffer against the
 * layouts of its steps, so that no mistake in Python makes the library read or write past one. */
#include "plan.h"

typedef struct py_plan {
    PyObject base;
    PyObject *sources; /* the constructor's arguments, which own what the chain points to */
    py_chain chain;
} py_plan;

static const py_step *find_step(const char *name) {
    const py_step *const tables[] = {py_array_steps, py_pose_steps, py_frame_steps,
                                     py_object_steps};
    for (size_t t = 0; t < sizeof tables / sizeof(const py_step *); t++)
        for (const py_step *step = tables[t]; step->name; step++)
            if (strcmp(step->name, name) == 0)
                return step;
    return NULL;
}

static clifford_status add_step(py_chain *chain, const py_step *step) {
    const size_t s = chain->step_count++;
    chain->steps[s] = step;
    chain->reach = step->reach > chain->reach ? step->reach : chain->reach;
    chain->reads_defects |= step->reads_defects;
    if (s > 0 && (step->inputs[0] != chain->steps[s - 1]->result || step->inputs[1]))
        return CLIFFORD_BAD_ARGUMENT;
    clifford_status status =
        py_find_shape(&chain->results[s], &chain->setting, step->result, step->gives_pair);
    for (size_t i = 0; s == 0 && i < PY_MAX_INPUTS && step->inputs[i] && !status; i++)
        status = py_find_shape(&chain->inputs[chain->input_count++], &chain->setting,
                               step->inputs[i], false);
    return status;
}

static clifford_status add_steps(py_chain *chain, const char *const *names) {
    clifford_status status = CLIFFORD_OK;
    for (size_t s = 0; s < PY_MAX_STEPS && names[s] && !status; s++) {
        const py_step *step = find_step(names[s]);
        status = step ? add_step(chain, step) : CLIFFORD_BAD_ARGUMENT;
    }
    if (!status && chain->doubts && chain->steps[0]->inputs[0] != PY_MATRIX)
        return CLIFFORD_BAD_ARGUMENT;
    return status;
}

/* Plan(algebra, names of the steps, basis or None, frame or None, compact, xyzw, pin, doubts) */
static PyObject *plan_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    (void)keywords;
    const py_algebra *owner;
    PyObject *steps, *basis, *frame;
    const char *names[PY_MAX_STEPS] = {0};
    int compact, xyzw, pin, doubts;
    if (!PyArg_ParseTuple(arguments, "O!O!OOpppp", py_algebra_type, &owner, &PyTuple_Type, &steps,
                          &basis, &frame, &compact, &xyzw, &pin, &doubts) ||
        !PyArg_ParseTuple(steps, "s|sssss", &names[0], &names[1], &names[2], &names[3], &names[4],
                          &names[5]))
        return NULL;
    const py_setting setting = {
        .algebra = owner->algebra,
        .n = clifford_algebra_axes(owner->algebra),
        .basis = PyObject_TypeCheck(basis, py_basis_type) ? ((py_basis *)basis)->basis : NULL,
        .form = compact ? BASES_COMPACT : BASES_FULL,
        .frame = PyObject_TypeCheck(frame, py_frame_type) ? ((py_frame *)frame)->frame : NULL,
        .order = xyzw ? SPIN_XYZW : SPIN_WXYZ,
        .flags = pin ? SPIN_PIN : 0,
    };
    if (setting.frame && !py_same_metric(spin_frame_algebra(setting.frame), setting.algebra))
        return NULL;
    py_plan *self = (py_plan *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    self->sources = Py_NewRef(arguments);
    self->chain = (py_chain){.setting = setting, .doubts = doubts};
    return py_result(self, add_steps(&self->chain, names));
}

static void plan_free(py_plan *self) {
    Py_XDECREF(self->sources);
    py_free(self);
}

static PyObject *describe(const py_shape *shape) {
    static const char *const formats[] = {"()", "(n)", "(nn)", "(nnn)", "(nnnn)"};
    const size_t *sizes = shape->sizes;
    PyObject *tuple = Py_BuildValue(formats[shape->axes], sizes[0], sizes[1], sizes[2], sizes[3]);
    return Py_BuildValue("sNN", shape->noun, tuple, PyBool_FromLong(shape->is_complex));
}

/* The noun, the shape and whether it is complex, for each input and then for the result. */
static PyObject *get_layouts(py_plan *self, void *unused) {
    (void)unused;
    const py_chain *chain = &self->chain;
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i <= chain->input_count; i++) {
        PyObject *layout = describe(
            i < chain->input_count ? &chain->inputs[i] : &chain->results[chain->step_count - 1]);
        if (!layout || PyList_Append(list, layout))
            Py_CLEAR(list);
        Py_XDECREF(layout);
    }
    return list;
}

static PyObject *get_itemwise(py_plan *self, void *unused) {
    (void)unused;
    return PyBool_FromLong(self->chain.reach == PY_ONE_ITEM);
}

/* The buffers of one call: the inputs, the result, the statuses and the defects. */
typedef struct loans {
    size_t count;
    Py_buffer buffers[PY_MAX_INPUTS + 3];
} loans;

/* Returns the data of an array of count items, or NULL after an error. */
static void *borrow(loans *held, PyObject *array, int access, size_t count, size_t item_bytes) {
    static double nothing;
    Py_buffer *buffer = &held->buffers[held->count];
    if (!array || PyObject_GetBuffer(array, buffer, access))
        return NULL;
    held->count++;
    if (!py_holds(buffer, count, item_bytes))
        return NULL;
    return buffer->len ? buffer->buf : &nothing;
}

enum { COUNT, INPUTS, RESULT, TOLERANCE, STATUSES, DEFECTS, SUBJECT, ARGUMENT_COUNT };

static bool borrow_arrays(py_call *call, loans *held, const py_chain *chain,
                          PyObject *const *arguments) {
    for (size_t i = 0; i < chain->input_count; i++) {
        call->in[i] = borrow(held, PyList_GetItem(arguments[INPUTS], (Py_ssize_t)i), PyBUF_SIMPLE,
                             call->count, chain->inputs[i].doubles * sizeof(double));
        if (!call->in[i])
            return false;
    }
    call->out = borrow(held, arguments[RESULT], PyBUF_WRITABLE, call->count,
                       chain->results[chain->step_count - 1].doubles * sizeof(double));
    if (call->out && arguments[STATUSES] != Py_None)
        call->each =
            borrow(held, arguments[STATUSES], PyBUF_WRITABLE, call->count, sizeof *call->each);
    if (!PyErr_Occurred() && arguments[DEFECTS] != Py_None)
        call->options.defects =
            borrow(held, arguments[DEFECTS], PyBUF_WRITABLE, call->count, sizeof(double));
    return !PyErr_Occurred();
}

/* The subject is None, a Multivector, a Factors, or a tuple with one of each. */
static void take_subject(py_call *call, PyObject *subject) {
    const bool several = PyTuple_Check(subject);
    for (Py_ssize_t k = 0; k < (several ? PyTuple_Size(subject) : 1); k++) {
        PyObject *object = several ? PyTuple_GetItem(subject, k) : subject;
        if (PyObject_TypeCheck(object, py_multivector_type))
            call->value = ((py_multivector *)object)->value;
        if (PyObject_TypeCheck(object, py_factors_type))
            call->factors = ((py_factors *)object)->list;
    }
}

/* plan.run(count, inputs, result, tolerance, statuses, defects, subject) returns a status. */
static PyObject *run(py_plan *self, PyObject *const *arguments, Py_ssize_t argument_count) {
    if (argument_count != ARGUMENT_COUNT)
        return PyErr_Format(PyExc_TypeError, "run takes %d arguments", ARGUMENT_COUNT);
    py_call call = {.setting = self->chain.setting, .options = SPIN_OPTIONS_INIT};
    call.options.flags = call.setting.flags;
    call.count = PyLong_AsSize_t(arguments[COUNT]);
    if (!PyErr_Occurred())
        call.options.tolerance = PyFloat_AsDouble(arguments[TOLERANCE]);
    take_subject(&call, arguments[SUBJECT]);
    loans held;
    held.count = 0;
    const bool ready = !PyErr_Occurred() && borrow_arrays(&call, &held, &self->chain, arguments);
    clifford_status status = CLIFFORD_OK;
    if (ready)
        WITHOUT_GIL(status = py_run_chain(&self->chain, &call));
    while (held.count)
        PyBuffer_Release(&held.buffers[--held.count]);
    if (status == CLIFFORD_NO_MEMORY)
        return PyErr_NoMemory();
    return ready ? PyLong_FromLong(status) : NULL;
}

static PyGetSetDef properties[] = {
    {"layouts", (getter)get_layouts, NULL, NULL, NULL},
    {"itemwise", (getter)get_itemwise, NULL, NULL, NULL},
    {0},
};

static PyMethodDef methods[] = {
    {"run", (PyCFunction)(void (*)(void))run, METH_FASTCALL, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_new, plan_new},
    {Py_tp_dealloc, plan_free},
    {Py_tp_getset, properties},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec py_plan_spec = {"spinlift._core.Plan", sizeof(py_plan), 0, Py_TPFLAGS_DEFAULT, slots};
