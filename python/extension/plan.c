/* Makes a _core.Plan from the names of records, and tells Python what its items are. */
#include "plan.h"

/* A call of at most this cost, about a tenth of a millisecond, may always be a quick one. */
enum { QUICK_COST = 1 << 16 };

/* The record at a position in the library's list followed by the extension's, or NULL. */
static const clifford_operation *operation_at(size_t position) {
    for (const clifford_operation *const *listed = bases_operations; *listed; listed++)
        if (!position--)
            return *listed;
    const clifford_operation *const tables[] = {py_array_steps, py_frame_steps, py_object_steps,
                                                NULL};
    for (size_t t = 0; tables[t]; t++)
        for (const clifford_operation *operation = tables[t]; operation->name; operation++)
            if (!position--)
                return operation;
    return NULL;
}

static unsigned count_types(const clifford_item_type *const *types, unsigned most) {
    unsigned count = 0;
    while (count < most && types[count])
        count++;
    return count;
}

PyObject *py_list_operations(void) {
    PyObject *all = PyDict_New();
    const clifford_operation *operation;
    for (size_t position = 0; all && (operation = operation_at(position)); position++) {
        PY_OWNED PyObject *entry = Py_BuildValue(
            "nIIz", (Py_ssize_t)position, count_types(operation->in, CLIFFORD_MOST_INPUTS),
            count_types(operation->out, CLIFFORD_MOST_RESULTS), operation->context);
        if (entry && PyDict_GetItemString(all, operation->name))
            PyErr_Format(PyExc_SystemError, "two records are named %s", operation->name);
        if (PyErr_Occurred() || PyDict_SetItemString(all, operation->name, entry))
            Py_CLEAR(all);
    }
    return all;
}

/* A context is a Basis, a Frame, or a capsule that is named by the record's noun. The runner
 * refuses a record that is left without the one it needs. */
static const void *find_context(const char *noun, PyObject *object, py_subject *subject) {
    const bases_basis *basis =
        PyObject_TypeCheck(object, py_basis_type) ? ((py_basis *)object)->basis : NULL;
    if (!noun)
        return NULL;
    if (strcmp(noun, "subject") == 0) {
        subject->basis = basis;
        return subject;
    }
    if (strcmp(noun, "basis") == 0)
        return basis;
    if (strcmp(noun, "frame") == 0 && PyObject_TypeCheck(object, py_frame_type))
        return ((py_frame *)object)->frame;
    return PyCapsule_IsValid(object, noun) ? PyCapsule_GetPointer(object, noun) : NULL;
}

/* A step is (position of its record, algebra, context, flags, length, values that it reads). The
 * position -1 stands for the record that belongs to the context, a table or a formula. */
static bool read_step(py_plan *self, PyObject *description) {
    clifford_step *step = &self->chain.steps[self->chain.step_count];
    const py_algebra *owner;
    PyObject *context;
    Py_ssize_t position, length, input_count;
    unsigned long long flags;
    const char *inputs;
    if (!PyArg_ParseTuple(description, "nO!OKny#", &position, py_algebra_type, &owner, &context,
                          &flags, &length, &inputs, &input_count))
        return false;
    step->operation = position < 0 ? py_record_of(context) : operation_at((size_t)position);
    if (!step->operation || length < 0 ||
        input_count != count_types(step->operation->in, CLIFFORD_MOST_INPUTS))
        return py_refuse(CLIFFORD_BAD_ARGUMENT);
    memcpy(step->in, inputs, (size_t)input_count);
    step->setting = (clifford_setting){
        owner->algebra,
        find_context(step->operation->context, context, &self->subjects[self->chain.step_count++]),
        (size_t)length, SPIN_DEFAULT_TOLERANCE, flags};
    return true;
}

/* A value is what the step that gives it says, or else the first step that reads it. */
static void describe_values(py_plan *self) {
    for (unsigned s = 0; s < self->chain.step_count; s++) {
        const clifford_step *step = &self->chain.steps[s];
        for (unsigned k = 0; k < CLIFFORD_MOST_INPUTS + CLIFFORD_MOST_RESULTS; k++) {
            const bool reads = k < CLIFFORD_MOST_INPUTS;
            const unsigned r = k - CLIFFORD_MOST_INPUTS;
            const clifford_item_type *type =
                reads ? step->operation->in[k] : step->operation->out[r];
            const unsigned v = reads ? step->in[k] : step->first_result + r;
            if (type && v < self->chain.value_count && !self->nouns[v]) {
                self->nouns[v] = type->noun;
                self->shapes[v] = type->shape(&step->setting);
            }
        }
    }
}

/* Plan(steps, number of inputs, values that it gives, py_floats) */
static PyObject *plan_new(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    PyObject *steps;
    unsigned char input_count, floats;
    const char *results;
    Py_ssize_t result_count;
    if (!PyArg_ParseTuple(arguments, "O!by#b", &PyTuple_Type, &steps, &input_count, &results,
                          &result_count, &floats))
        return NULL;
    if (PyTuple_Size(steps) > CLIFFORD_MOST_STEPS || result_count > CLIFFORD_MOST_RESULTS)
        return py_refuse(CLIFFORD_BAD_ARGUMENT);
    py_plan *self = (py_plan *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    self->sources = Py_NewRef(arguments);
    self->floats = (py_floats)floats;
    self->chain.input_count = input_count;
    self->chain.result_count = (unsigned)result_count;
    memcpy(self->chain.results, results, (size_t)result_count);
    for (Py_ssize_t s = 0; s < PyTuple_Size(steps); s++)
        if (!read_step(self, PyTuple_GetItem(steps, s))) {
            Py_DECREF((PyObject *)self);
            return NULL;
        }
    const clifford_status status = clifford_prepare_chain(&self->chain);
    if (!status)
        describe_values(self);
    self->quick_items = (Py_ssize_t)(QUICK_COST / (self->chain.cost ? self->chain.cost : 1));
    return py_result(self, status);
}

static void plan_free(py_plan *self) {
    Py_XDECREF(self->sources);
    py_free(self);
}

/* The noun, the shape and whether it is complex, for each value. */
static PyObject *get_layouts(py_plan *self, void *Py_UNUSED(unused)) {
    PyObject *list = PyList_New(0);
    for (unsigned v = 0; list && v < self->chain.value_count; v++) {
        static const char *const tuples[] = {"()", "(n)", "(nn)", "(nnn)", "(nnnn)"};
        const clifford_shape *shape = &self->shapes[v];
        const size_t *sizes = shape->sizes;
        PY_OWNED PyObject *layout = Py_BuildValue(
            "sNN", self->nouns[v],
            Py_BuildValue(tuples[shape->axes], sizes[0], sizes[1], sizes[2], sizes[3]),
            PyBool_FromLong(shape->is_complex));
        if (!layout || PyList_Append(list, layout))
            Py_CLEAR(list);
    }
    return list;
}

static PyGetSetDef properties[] = {{"layouts", (getter)get_layouts, NULL, NULL, NULL}, {0}};

static PyMemberDef members[] = {
    {"quick_items", T_PYSSIZET, offsetof(py_plan, quick_items), 0, NULL},
    {"cost", T_PYSSIZET, offsetof(py_plan, chain.cost), READONLY, NULL},
    {"is_self_contained", T_BOOL, offsetof(py_plan, chain.makes_threads), READONLY, NULL},
    {0},
};

static PyMethodDef methods[] = {
    {"run", (PyCFunction)(void (*)(void))py_run_plan, METH_FASTCALL, NULL},
    {"quick", (PyCFunction)(void (*)(void))py_run_plan_quickly, METH_FASTCALL, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_new, plan_new},    {Py_tp_dealloc, plan_free}, {Py_tp_getset, properties},
    {Py_tp_members, members}, {Py_tp_methods, methods},   {0},
};

PyType_Spec py_plan_spec = {"spinlift._core.Plan", sizeof(py_plan), 0, Py_TPFLAGS_DEFAULT, slots};
