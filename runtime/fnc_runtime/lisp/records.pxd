cimport cython
from cpython.object cimport Py_TYPE

cdef class Record:
    pass

cdef inline int _set_slot(descriptor, owner, value) except -1:
    if Py_TYPE(descriptor).tp_descr_set == NULL:
        raise TypeError("this is not the descriptor of a slot")
    return Py_TYPE(descriptor).tp_descr_set(descriptor, owner, value)

@cython.locals(setters=tuple, position=Py_ssize_t)
cdef _fill(record, tuple values)
