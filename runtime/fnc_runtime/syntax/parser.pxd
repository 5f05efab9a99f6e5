cimport cython
from fnc_runtime.data.cells cimport Cons, Node, Symbol, cons
from fnc_runtime.syntax.reductions cimport Call, Reduction

cdef int SAME, CELLS, LINKED_NODES, LEAF, ONE, TWO, THREE, LINKED_FIELDS, CALL, EMPTY_CALL
cdef Py_ssize_t _LONGEST_REMEMBERED, _MOST_REMEMBERED

@cython.final
cdef class Parser:
    cdef long long[::1] actions, keeps, states, openings, conversions
    cdef public list reductions, values, indexes, ends, damage, inherited, functions
    cdef list parts, definitions
    cdef public bint noting_ends, noting_indexes
    cdef public object symbols, stored_states
    cdef public Py_ssize_t top, state
    cdef public dict damaged_nodes, node_ends, converted_texts

    @cython.locals(
        actions="long long[::1]", states="long long[::1]", kinds="long long[::1]",
        keeps="long long[::1]", starts="long long[::1]",
        reductions=list, values=list, indexes=list, reduction=Reduction,
        top=Py_ssize_t, damaged=Py_ssize_t, position=Py_ssize_t, kind=Py_ssize_t,
        action=Py_ssize_t, state=Py_ssize_t, how=Py_ssize_t, kept=Py_ssize_t, text=object,
        noting_ends=bint, noting_indexes=bint, inherits=bint, converts=bint,
    )
    cpdef bint feed(self, token_kinds, list texts, token_starts) except -1
    @cython.locals(ends=list, indexes=list, noted=list, son=Py_ssize_t)
    cdef note_ends(self, Reduction reduction, Py_ssize_t top, end)
    @cython.locals(parts=list, part=list, arguments=list, kind=Py_ssize_t, offset=Py_ssize_t)
    cdef called(self, Call call, Py_ssize_t top)
    @cython.locals(known=dict)
    cdef converted(self, Py_ssize_t function, str text)
    @cython.locals(opening=Py_ssize_t)
    cdef hand_down(self, Py_ssize_t cell, Py_ssize_t top)
    cpdef make_room(self, Py_ssize_t top)
    @cython.locals(below=Py_ssize_t)
    cpdef skip(self, Py_ssize_t popped, Py_ssize_t nonterminal, index, end)
    cdef build(self, Reduction reduction, Py_ssize_t top)
    @cython.locals(values=list, offset=Py_ssize_t, node=Node)
    cdef build_cells(self, Reduction reduction, Py_ssize_t top)
    @cython.locals(values=list, indexes=list, node=list, offset=Py_ssize_t, position=Py_ssize_t)
    cdef build_fields(self, Reduction reduction, Py_ssize_t top, index)
