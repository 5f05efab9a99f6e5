from fnc_runtime.cells cimport Cons, Symbol

cpdef to_string(value)
