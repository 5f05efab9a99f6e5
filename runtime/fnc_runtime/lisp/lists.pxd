cimport cython
from fnc_runtime.cells cimport Cons, Symbol, check_end, cons, elements, from_items

@cython.locals(cell=Cons)
cpdef car(value)
@cython.locals(cell=Cons)
cpdef cdr(value)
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
