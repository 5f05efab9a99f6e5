cimport cython

@cython.final
cdef class Automaton:
    cdef list bounds, bound_classes, spellings, irregular
    cdef int width
    cdef int[::1] classes, moves, kinds

    @cython.locals(
        kinds="long long[::1]", texts=list, indexes="long long[::1]", skips_spaces=bint,
        classes="int[::1]", moves="int[::1]",
        width=int, cached=Py_ssize_t, length=Py_ssize_t, state=int, rank=int, end=Py_ssize_t,
        offset=Py_ssize_t, code=int, char=Py_UCS4, kind=int, blank=int, stray=int,
    )
    cpdef tuple scan(self, str text, Py_ssize_t start, Py_ssize_t count)
    cdef int rare_class(self, int code) except -1
