/* Runs a plan on NumPy arrays. An array's leading axes are those before the axes of its items, and
 * they broadcast as in NumPy. Every buffer is checked against the plan, so that no mistake in
 * Python makes the library read or write past one. */
#include "plan.h"

enum { MOST_ARRAYS = 12, MOST_LEADING_AXES = 64 };

/* Up to this cost, letting other threads run would take a good share of the time. */
enum { COST_WITH_GIL = 1 << 10 };

/* The inputs and then the results of one call. */
typedef struct call {
    unsigned held;
    Py_buffer buffers[MOST_ARRAYS];
    int leading_axes[MOST_ARRAYS];
    clifford_array arrays[MOST_ARRAYS];
    /* The leading axes that all share, the last one first. */
    int axes;
    Py_ssize_t sizes[MOST_LEADING_AXES], strides[MOST_LEADING_AXES][MOST_ARRAYS];
} call;

static void release(call *c) {
    while (c->held)
        PyBuffer_Release(&c->buffers[--c->held]);
}

/* Whether the buffer has aligned native numbers, and ends in an item whose numbers are adjacent. */
static bool has_items(const Py_buffer *buffer, const clifford_shape *shape) {
    const char *format = buffer->format;
    if ((shape->is_complex && *format++ != 'Z') || (*format != 'd' && *format != 'f') ||
        format[1] || buffer->ndim < (int)shape->axes || buffer->ndim > MOST_LEADING_AXES)
        return false;
    uintptr_t addresses = (uintptr_t)buffer->buf;
    Py_ssize_t stride = buffer->itemsize;
    for (int axis = buffer->ndim - 1, own = (int)shape->axes - 1; axis >= 0; axis--, own--) {
        const bool is_used = buffer->shape[axis] > 1 && buffer->len;
        if (own >= 0 && ((size_t)buffer->shape[axis] != shape->sizes[own] ||
                         (is_used && buffer->strides[axis] != stride)))
            return false;
        stride *= own >= 0 ? buffer->shape[axis] : 1;
        addresses |= is_used ? (uintptr_t)buffer->strides[axis] : 0;
    }
    return !buffer->len || addresses % (*format == 'f' ? sizeof(float) : sizeof(double)) == 0;
}

/* Takes the next array of the call. Returns false, perhaps with an error, if it does not fit. */
static bool hold(call *c, PyObject *array, int access, const clifford_shape *shape) {
    static double nothing;
    const unsigned a = c->held;
    Py_buffer *buffer = &c->buffers[a];
    if (!array || a == MOST_ARRAYS || PyObject_GetBuffer(array, buffer, access))
        return false;
    c->held++;
    if (!has_items(buffer, shape))
        return false;
    c->leading_axes[a] = buffer->ndim - (int)shape->axes;
    c->arrays[a] = (clifford_array){buffer->len ? buffer->buf : &nothing, 0,
                                    buffer->format[shape->is_complex] == 'f'};
    return true;
}

/* Finds the leading axes of the arrays held so far, and returns their number of items, or -1. */
static Py_ssize_t broadcast(call *c) {
    c->axes = 0;
    for (unsigned a = 0; a < c->held; a++)
        c->axes = c->leading_axes[a] > c->axes ? c->leading_axes[a] : c->axes;
    Py_ssize_t count = 1;
    for (int axis = 0; axis < c->axes; axis++) {
        c->sizes[axis] = 1;
        for (unsigned a = 0; a < c->held; a++) {
            const int own = c->leading_axes[a] - 1 - axis;
            const Py_ssize_t size = own < 0 ? 1 : c->buffers[a].shape[own];
            if (size != 1 && c->sizes[axis] != 1 && size != c->sizes[axis])
                return -1;
            c->sizes[axis] = size == 1 ? c->sizes[axis] : size;
            c->strides[axis][a] = size == 1 ? 0 : c->buffers[a].strides[own];
        }
        if (__builtin_mul_overflow(count, c->sizes[axis], &count))
            return -1;
    }
    return count;
}

/* Joins neighbouring axes along which every array has one stride, so that the runner gets more. */
static void merge_axes(call *c) {
    int last = 0;
    for (int axis = 1; axis < c->axes; axis++) {
        bool joins = c->sizes[last] != 1;
        for (unsigned a = 0; a < c->held; a++)
            joins &= c->strides[axis][a] == c->sizes[last] * c->strides[last][a];
        if (joins || c->sizes[axis] == 1) {
            c->sizes[last] *= c->sizes[axis];
            continue;
        }
        last += c->sizes[last] != 1;
        c->sizes[last] = c->sizes[axis];
        memmove(c->strides[last], c->strides[axis], sizeof *c->strides);
    }
    c->axes = c->axes ? last + 1 : 0;
}

/* The runner takes the longest axis, and this loops over the others. Statuses and defects are in C
 * order, so with those it takes the last. Returns a refusal, which is then also the first. */
static clifford_status run_axes(call *c, const clifford_chain *chain, Py_ssize_t count,
                                clifford_status *each, double *defects) {
    merge_axes(c);
    int inner = 0;
    for (int axis = 1; axis < c->axes && !each && !defects; axis++)
        inner = c->sizes[axis] > c->sizes[inner] ? axis : inner;
    const Py_ssize_t length = c->axes ? c->sizes[inner] : 1;
    clifford_status refusal = CLIFFORD_OK;
    for (Py_ssize_t done = 0, row = 0; done < count; done += length, row++) {
        clifford_array arrays[MOST_ARRAYS];
        for (unsigned a = 0; a < c->held; a++) {
            arrays[a] = c->arrays[a];
            arrays[a].stride = c->axes ? c->strides[inner][a] : 0;
        }
        Py_ssize_t rest = row;
        for (int axis = 0; rest; axis++) {
            const Py_ssize_t size = axis == inner ? 1 : c->sizes[axis];
            for (unsigned a = 0; a < c->held; a++)
                arrays[a].data = (char *)arrays[a].data + rest % size * c->strides[axis][a];
            rest /= size;
        }
        const clifford_status status =
            clifford_run_chain(chain, (size_t)length, arrays, arrays + chain->input_count,
                               each ? each + done : NULL, defects ? defects + done : NULL);
        refusal = refusal ? refusal : status;
    }
    return refusal;
}

/* The subject is None, a Multivector, a Factors, or a tuple with one of each. */
static void take_subject(py_subject *out, PyObject *subject) {
    const bool several = PyTuple_Check(subject);
    for (Py_ssize_t k = 0; k < (several ? PyTuple_Size(subject) : 1); k++) {
        PyObject *object = several ? PyTuple_GetItem(subject, k) : subject;
        if (PyObject_TypeCheck(object, py_multivector_type))
            out->value = ((py_multivector *)object)->value;
        if (PyObject_TypeCheck(object, py_factors_type))
            out->factors = ((py_factors *)object)->list;
    }
}

/* Holds the arrays of plan.run, and returns their number of items, or -1 after an error. */
static Py_ssize_t hold_all(call *c, const py_plan *self, PyObject *inputs, PyObject *results) {
    const clifford_chain *chain = &self->chain;
    bool fit = true;
    for (unsigned i = 0; fit && i < chain->input_count; i++)
        fit = hold(c, PyList_GetItem(inputs, i), PyBUF_RECORDS_RO, &self->shapes[i]);
    for (unsigned r = 0; fit && r < chain->result_count; r++)
        fit = hold(c, PyList_GetItem(results, r), PyBUF_RECORDS, &self->shapes[chain->results[r]]);
    const Py_ssize_t count = fit ? broadcast(c) : -1;
    for (unsigned a = chain->input_count; count >= 0 && a < c->held; a++) {
        const size_t numbers = chain->numbers[chain->results[a - chain->input_count]];
        fit &= (size_t)c->buffers[a].len ==
               (size_t)count * numbers * (c->arrays[a].is_float ? sizeof(float) : sizeof(double));
    }
    if (fit && count >= 0 && (chain->result_count || count == 1))
        return count;
    if (!PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, "a buffer does not fit the plan");
    return -1;
}

/* Holds a buffer with one entry for each item, unless the object is None. */
static bool hold_entries(Py_buffer *buffer, PyObject *object, Py_ssize_t count, size_t size) {
    return object == Py_None || (!PyObject_GetBuffer(object, buffer, PyBUF_WRITABLE) &&
                                 py_holds(buffer, (size_t)count, size));
}

/* plan.run(inputs, results, tolerance, statuses, defects, subject) returns a status. */
PyObject *py_run_plan(py_plan *self, PyObject *const *arguments, Py_ssize_t argument_count) {
    enum { INPUTS, RESULTS, TOLERANCE, STATUSES, DEFECTS, SUBJECT, ARGUMENT_COUNT };
    if (argument_count != ARGUMENT_COUNT)
        return PyErr_Format(PyExc_TypeError, "run takes %d arguments", ARGUMENT_COUNT);
    const double tolerance = PyFloat_AsDouble(arguments[TOLERANCE]);
    if (PyErr_Occurred())
        return NULL;
    clifford_chain chain = self->chain;
    py_subject subjects[CLIFFORD_MOST_STEPS];
    for (unsigned s = 0; s < chain.step_count; s++) {
        chain.steps[s].setting.tolerance = tolerance;
        if (chain.steps[s].setting.context == &self->subjects[s]) {
            subjects[s] = self->subjects[s];
            take_subject(&subjects[s], arguments[SUBJECT]);
            chain.steps[s].setting.context = &subjects[s];
        }
    }
    call c;
    c.held = 0;
    PY_HELD Py_buffer each = {0}, defects = {0};
    const Py_ssize_t count = hold_all(&c, self, arguments[INPUTS], arguments[RESULTS]);
    const bool ready = count >= 0 &&
                       hold_entries(&each, arguments[STATUSES], count, sizeof(clifford_status)) &&
                       hold_entries(&defects, arguments[DEFECTS], count, sizeof(double));
    clifford_status status = CLIFFORD_OK;
    if (ready)
        WITHOUT_GIL(status = run_axes(&c, &chain, count, each.buf, defects.buf));
    release(&c);
    if (status == CLIFFORD_NO_MEMORY)
        return PyErr_NoMemory();
    return ready ? PyLong_FromLong(status) : NULL;
}

static PyObject *new_array(const call *c, const clifford_shape *shape, bool is_float) {
    const int axes = c->axes + (int)shape->axes;
    PY_OWNED PyObject *sizes = PyTuple_New(axes);
    for (int axis = 0; sizes && axis < axes; axis++) {
        PyObject *size =
            PyLong_FromSsize_t(axis < c->axes ? c->sizes[c->axes - 1 - axis]
                                              : (Py_ssize_t)shape->sizes[axis - c->axes]);
        if (!size || PyTuple_SetItem(sizes, axis, size))
            Py_CLEAR(sizes);
    }
    PyObject *type =
        shape->is_complex || is_float ? py_numpy.types[shape->is_complex][is_float] : NULL;
    return sizes ? PyObject_CallFunctionObjArgs(py_numpy.empty, sizes, type, NULL) : NULL;
}

/* plan.quick(*inputs) returns the one result of a short call on plain arrays. It returns None for
 * any other call, and if an item is refused, since the package then has more to do or to say. */
PyObject *py_run_plan_quickly(py_plan *self, PyObject *const *inputs, Py_ssize_t input_count) {
    const clifford_chain *chain = &self->chain;
    call c;
    c.held = 0;
    bool fit = input_count && input_count == chain->input_count && chain->result_count == 1;
    bool all_floats = self->floats == PY_KEEP_FLOATS;
    for (unsigned i = 0; fit && i < chain->input_count; i++) {
        fit = Py_TYPE(inputs[i]) == py_numpy.ndarray &&
              hold(&c, inputs[i], PyBUF_RECORDS_RO, &self->shapes[i]) &&
              !(c.arrays[i].is_float && self->floats == PY_DECLINE_FLOATS);
        all_floats = fit && all_floats && c.arrays[i].is_float;
    }
    const Py_ssize_t count = fit ? broadcast(&c) : -1;
    const clifford_shape *shape = &self->shapes[chain->results[0]];
    PyObject *result = NULL;
    clifford_status status = CLIFFORD_BAD_ARGUMENT;
    if (count >= 0 && count <= self->quick_items &&
        hold(&c, result = new_array(&c, shape, all_floats), PyBUF_RECORDS, shape)) {
        broadcast(&c);
        if ((size_t)count * chain->cost <= COST_WITH_GIL)
            status = run_axes(&c, chain, count, NULL, NULL);
        else
            WITHOUT_GIL(status = run_axes(&c, chain, count, NULL, NULL));
    }
    release(&c);
    if (!status)
        return result;
    Py_XDECREF(result);
    PyErr_Clear();
    return Py_NewRef(Py_None);
}
