cimport cython

@cython.final
cdef class Lines:
    cdef long long[::1] starts
    cdef Py_ssize_t length

    @cython.locals(offset=Py_ssize_t, low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
    cpdef tuple locate(self, index)
    @cython.locals(position=Py_ssize_t)
    cpdef start_of(self, line)
