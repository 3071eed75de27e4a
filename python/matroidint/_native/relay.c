/* The way from the library back into Python.
 *
 * A signal handler may raise at any instruction of a Python function, its very first included, so no
 * `try` inside a ctypes callback can catch everything, and what escapes is printed and lost. These
 * callbacks call Python themselves instead, and keep whatever it raises until relay_raise. So no
 * handler ever has to be wrapped or replaced.
 *
 * A callback's user pointer is a tuple of Python functions, and each callback knows its place in it.
 * Only the stable ABI is used, and declared here, so that one build serves every version of Python. */
#include <stddef.h>
#include <stdint.h>

typedef struct PyObject PyObject;
int PyGILState_Ensure(void);
void PyGILState_Release(int state);
void PyErr_Fetch(PyObject **type, PyObject **value, PyObject **traceback);
void PyErr_Restore(PyObject *type, PyObject *value, PyObject *traceback);
PyObject *PyErr_Occurred(void);
int PyErr_CheckSignals(void);
PyObject *Py_BuildValue(const char *format, ...);
PyObject *PyObject_CallObject(PyObject *function, PyObject *arguments);
PyObject *PyObject_CallFunctionObjArgs(PyObject *function, ...);
int PyObject_IsTrue(PyObject *object);
PyObject *PyTuple_GetItem(PyObject *tuple, ptrdiff_t at);
PyObject *PyList_New(ptrdiff_t count);
int PyList_SetItem(PyObject *list, ptrdiff_t at, PyObject *item);
PyObject *PyByteArray_FromStringAndSize(const char *bytes, ptrdiff_t count);
PyObject *PyLong_FromLongLong(long long number);
long long PyLong_AsLongLong(PyObject *number);
void Py_IncRef(PyObject *object);
void Py_DecRef(PyObject *object);
extern PyObject _Py_NoneStruct;

static _Thread_local struct failure {
    PyObject *type, *value, *traceback;
} held;

/* Called with the GIL. It raises what this thread's callbacks did, if anything. */
void relay_raise(void) {
    if (held.type) PyErr_Restore(held.type, held.value, held.traceback);
    held.type = NULL;
}

/* Ends a callback: keeps what it raised, releases the GIL and gives the status. */
static int32_t leave(int gil) {
    if (PyErr_Occurred()) PyErr_Fetch(&held.type, &held.value, &held.traceback);
    PyGILState_Release(gil);
    return held.type != NULL;
}

/* Takes over the arguments, which are NULL if they could not be built, and releases the GIL. */
static int32_t call(int gil, PyObject *functions, int at, PyObject *arguments, int64_t *answer) {
    PyObject *result = arguments ? PyObject_CallObject(PyTuple_GetItem(functions, at), arguments) : NULL;
    if (result && answer) *answer = PyLong_AsLongLong(result);
    Py_DecRef(result);
    Py_DecRef(arguments);
    return leave(gil);
}

#define RELAY(at, answer, ...)         \
    if (held.type) return 1;           \
    int gil = PyGILState_Ensure();     \
    return call(gil, functions, at, Py_BuildValue(__VA_ARGS__), answer)
#define L(number) ((long long)(number))

static PyObject *listed(const int64_t *set, int64_t count) {
    PyObject *list = PyList_New(count);
    for (int64_t i = 0; list && i < count; i++) {
        /* Ten million elements take a quarter of a second to list. */
        PyObject *element = (i + 1) % 65536 == 0 && PyErr_CheckSignals() ? NULL : PyLong_FromLongLong(set[i]);
        if (!element) {
            Py_DecRef(list);
            return NULL;
        }
        PyList_SetItem(list, i, element);
    }
    return list;
}

int32_t relay_progress(void *functions, double value, double bound, double seconds) {
    RELAY(0, NULL, "(ddd)", value, bound, seconds);
}

/* For calls so brief that running Python would show in their time. The log is a count, then as many
 * triples; the last triple is overwritten once it is full. _Log in calls.py has the same room. */
int32_t relay_log(double *log, double value, double bound, double seconds) {
    enum { ROOM = 32 };
    if (bound - bound != 0) return 0; /* infinite or NaN */
    int count = (int)log[0];
    if (count > 0 && log[3 * count - 1] == value && log[3 * count] == bound) return 0;
    if (count < ROOM) log[0] = ++count;
    log[3 * count - 2] = seconds;
    log[3 * count - 1] = value;
    log[3 * count] = bound;
    return 0;
}

/* An oracle has these two, and so has a stream, which goes on with the next three. */
int32_t relay_first_query(void *functions, const int64_t *set, int64_t count, int64_t *answer) {
    RELAY(0, answer, "(N)", listed(set, count));
}

int32_t relay_second_query(void *functions, const int64_t *set, int64_t count, int64_t *answer) {
    RELAY(1, answer, "(N)", listed(set, count));
}

/* The same two, for an oracle that takes arrays. Each set is copied into a bytearray. */
int32_t relay_first_array(void *functions, const int64_t *set, int64_t count, int64_t *answer) {
    RELAY(0, answer, "(N)", PyByteArray_FromStringAndSize((const char *)set, count * sizeof *set));
}

int32_t relay_second_array(void *functions, const int64_t *set, int64_t count, int64_t *answer) {
    RELAY(1, answer, "(N)", PyByteArray_FromStringAndSize((const char *)set, count * sizeof *set));
}

int32_t relay_rewind(void *functions, const void *prices) { RELAY(2, NULL, "(L)", L(prices)); }

int32_t relay_next(void *functions, void *batch) { RELAY(3, NULL, "(L)", L(batch)); }

int32_t relay_keep(void *functions, const int64_t *rows, int64_t count, int64_t only) {
    RELAY(4, NULL, "(LLL)", L(rows), L(count), L(only));
}

/* The state of a user's set is a tuple with these places, which sets.py fills. The state owns it. */
enum { LABELS, TRUTH, TEST, CHANGE, REMOVE, CIRCUIT };
enum { NO_ELEMENT = -1 };

int32_t relay_open(void *functions, PyObject **state) {
    *state = NULL;
    if (held.type) return 1;
    int gil = PyGILState_Ensure();
    *state = PyObject_CallObject(PyTuple_GetItem(functions, 0), NULL);
    return leave(gil);
}

/* It also runs after a failure, which is set aside in case the set's finalizer calls the library. */
void relay_close(PyObject *state) {
    int gil = PyGILState_Ensure();
    struct failure earlier = held;
    held.type = NULL;
    Py_DecRef(state);
    held = earlier;
    PyGILState_Release(gil);
}

static PyObject *label_of(PyObject *state, int64_t element) {
    PyObject *labels = PyTuple_GetItem(state, LABELS);
    if (labels == &_Py_NoneStruct) return PyLong_FromLongLong(element);
    PyObject *label = PyTuple_GetItem(labels, element);
    Py_IncRef(label);
    return label;
}

/* A solve comes here millions of times, so no tuple is built, and no Python runs but the method. */
static int32_t method(PyObject *state, int at, int64_t element, int64_t *answer) {
    if (held.type) return 1;
    int gil = PyGILState_Ensure();
    PyObject *label = element == NO_ELEMENT ? NULL : label_of(state, element);
    if (!label && element != NO_ELEMENT) return leave(gil);
    PyObject *result = PyObject_CallFunctionObjArgs(PyTuple_GetItem(state, at), label, NULL);
    if (answer && result == &_Py_NoneStruct) {
        /* Python words the refusal. */
        Py_DecRef(PyObject_CallFunctionObjArgs(PyTuple_GetItem(state, TRUTH), result, NULL));
    } else if (answer && result) {
        *answer = PyObject_IsTrue(result);
    }
    Py_DecRef(result);
    Py_DecRef(label);
    return leave(gil);
}

int32_t relay_can_add(void *state, int64_t element, int64_t *answer) { return method(state, TEST, element, answer); }

int32_t relay_add(void *state, int64_t element) { return method(state, CHANGE, element, NULL); }

int32_t relay_remove(void *state, int64_t element) { return method(state, REMOVE, element, NULL); }

int32_t relay_circuit(void *functions, int64_t element, int64_t *out, int64_t room, int64_t *count) {
    RELAY(CIRCUIT, count, "(LLL)", L(element), L(out), L(room));
}

int32_t relay_try_add(void *state, int64_t element, int64_t *added) { return method(state, TEST, element, added); }

int32_t relay_undo(void *state) { return method(state, CHANGE, NO_ELEMENT, NULL); }
