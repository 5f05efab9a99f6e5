cimport cython
from fnc_runtime.data.cells cimport Cons, Symbol
from fnc_runtime.lisp.records cimport Record

cdef Py_ssize_t _LEAF_SIZE, _BITS, _MASK, _LAST_SHIFT

@cython.final
cdef class Table:
    cdef readonly object root
    cdef readonly Py_ssize_t count

@cython.locals(earlier=Table, new=Table)
cpdef Table table_put(old, key, value)
@cython.locals(leaf=dict, branches=list, place=Py_ssize_t)
cdef _with_entry(Table counted, node, hashable, entry, Py_ssize_t shift)
@cython.locals(searched=Table, entry=tuple, leaf=dict, branches=list, code=Py_ssize_t)
cpdef table_get(within, key, default=*)
cpdef stand_in(key)
