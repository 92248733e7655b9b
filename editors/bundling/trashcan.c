/*
 * Frees deeply nested objects without deep recursion. It is linked into the core for Pyodide.
 *
 * Python's own "trashcan" does that once the C stack is nearly full. But WebAssembly keeps most
 * frames on the engine's stack, which Python cannot see, and whose overflow ends the worker. So
 * this one counts levels. Past the deepest, it holds on to objects until the outermost is freed.
 */

#include <Python.h>

#define DEEPEST 50

static int depth;
static PyObject **held;
static size_t count, room;

/* With no memory for the list, the object is freed as it would have been. */
static int make_room(void) {
    if (count < room) return 1;
    size_t larger = 2 * room + 64;
    PyObject **moved = PyMem_RawRealloc(held, larger * sizeof *held);
    if (!moved) return 0;
    held = moved;
    room = larger;
    return 1;
}

static int hold(PyObject *object, void *unused) {
    if (make_room()) held[count++] = Py_NewRef(object);
    return 0;
}

static void descend(destructor release, PyObject *object) {
    depth++;
    release(object);
    while (depth == 1 && count > 0) Py_DECREF(held[--count]);
    depth--;
}

/* The linker sends the core's own calls of _Py_Dealloc here. */
void __real__Py_Dealloc(PyObject *object);
static void free_now(PyObject *object) { __real__Py_Dealloc(object); }
void __wrap__Py_Dealloc(PyObject *object) {
    if (depth < DEEPEST || !make_room()) descend(free_now, object);
    else hold(object, NULL);
}

/* A subclass may have begun to free a container, so it is the items that are held. */
#define GUARD(type)                                                     \
    static destructor type##_free;                                      \
    static void type##_guard(PyObject *object) {                        \
        if (depth >= DEEPEST) type.tp_traverse(object, hold, NULL);     \
        descend(type##_free, object);                                   \
    }                                                                   \
    __attribute__((constructor)) static void type##_install(void) {     \
        type##_free = type.tp_dealloc;                                  \
        type.tp_dealloc = type##_guard;                                 \
    }

GUARD(PyTuple_Type)
GUARD(PyList_Type)
GUARD(PyDict_Type)
