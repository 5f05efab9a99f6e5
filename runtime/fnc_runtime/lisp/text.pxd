cimport cython
from fnc_runtime.data.cells cimport Cons, Symbol

cdef bint _IS_COMPILED
cdef list _NUMERALS

cpdef to_string(value)
@cython.locals(text=str, whole="long long", digit=Py_UCS4)
cpdef to_number(value)
@cython.locals(symbol=Symbol)
cpdef string_downcase(text)
