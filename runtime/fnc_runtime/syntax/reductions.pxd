cimport cython

@cython.final
cdef class Call:
    cdef public Py_ssize_t number, count, first, second, third, first_part, second_part, third_part
    cdef public list arguments

@cython.final
cdef class Reduction:
    cdef public object number
    cdef public Py_ssize_t size, drop, left, how, first, second, third
    cdef public list fields, blank, links
    cdef public Call call
