cimport cython

cdef class Cons:
    cdef public object car, cdr

cdef class Node(Cons):
    cdef public object evaluated, father, position

@cython.final
cdef class Symbol:
    cdef readonly str name
    cdef public str lower_case
    cdef object __weakref__

@cython.locals(cell=Cons)
cpdef Cons cons(head, tail)
@cython.locals(listed=list, position=Py_ssize_t)
cpdef from_items(items, tail=*)
@cython.locals(found=list, cell=Cons)
cpdef list elements(items)
cpdef as_list(items)
cpdef check_end(rest)
