cimport cython

cdef Py_ssize_t _LONGEST_SHARED, _LAST_SLOT, _CHECKPOINT_MASK

@cython.final
cdef class Automaton:
    cdef list bounds, bound_classes, spellings, recent
    cdef int width
    cdef int[::1] classes, moves, kinds, verdicts, recent_hashes, ignored

    cdef int rare_class(self, int code) except -1
    @cython.locals(known=str, slot=Py_ssize_t)
    cdef str cut(self, str text, Py_ssize_t start, Py_ssize_t end, int mixed)

@cython.final
cdef class Reader:
    cdef Automaton automaton
    cdef str text
    cdef readonly int rank
    cdef int mixed
    cdef int[::1] verdicts
    cdef set dead_ends

    @cython.locals(
        automaton=Automaton, text=str, width=int, cached=Py_ssize_t, state=int, rank=int,
        verdict=int, column=int, mixed=int,
        end=Py_ssize_t, offset=Py_ssize_t, code=int, checkpoint=Py_ssize_t,
    )
    cpdef Py_ssize_t longest(self, Py_ssize_t start) except? -1
    cdef spelling(self, Py_ssize_t start, Py_ssize_t end)
    @cython.locals(
        automaton=Automaton, text=str, kinds="long long[::1]", indexes="long long[::1]", texts=list,
        is_regular=bint, code=int, length=Py_ssize_t, end=Py_ssize_t, char=Py_UCS4, kind=int, blank=int,
        stray=int,
    )
    cpdef tuple scan(self, Py_ssize_t start, Py_ssize_t count, list irregular)
