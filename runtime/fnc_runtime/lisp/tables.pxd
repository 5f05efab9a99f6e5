cimport cython
from fnc_runtime.cells cimport Cons, Symbol

@cython.final
@cython.trashcan(True)
cdef class Table:
    cdef readonly object entries, find
