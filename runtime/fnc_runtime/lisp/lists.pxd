cimport cython
from fnc_runtime.data.cells cimport Cons, Symbol, as_list, check_end, cons, elements, from_items

cdef object _ABSENT

@cython.locals(cell=Cons)
cpdef car(value)
@cython.locals(cell=Cons)
cpdef cdr(value)
cpdef ncons(head)
cpdef xcons(tail, head)
cpdef null(value)
cpdef eq(left, right)
@cython.locals(cell=Cons, other=Cons, pending=list)
cpdef equal(left, right)
cdef _equal_atoms(left, right)
@cython.locals(cell=Cons, couple=Cons)
cpdef assq(key, pairs)
@cython.locals(cell=Cons, by_identity=bint)
cpdef memq(item, items)
@cython.locals(cell=Cons)
cpdef reverse(items)
@cython.locals(cell=Cons, count=Py_ssize_t)
cpdef length(items)
@cython.locals(cell=Cons, atoms=list, pending=list)
cpdef list atoms_of(tree)
@cython.locals(found=list)
cpdef list elements_reversed(items)
