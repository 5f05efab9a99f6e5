cimport cython
from fnc_runtime.syntax.automaton cimport Reader

@cython.final
cdef class Guide:
    cdef dict readers, outcomes
    cdef object stacks, choose
    cdef frozenset words
    cdef Py_ssize_t width

    @cython.locals(
        kinds=list, texts=list, starts=list, reader=Reader, text=str, kind=int, blank=int,
        first_terminal=int, start=Py_ssize_t, end=Py_ssize_t, char=Py_UCS4,
    )
    cpdef tuple scan(self, Py_ssize_t offset, Py_ssize_t stack, tuple batch, Py_ssize_t count)
