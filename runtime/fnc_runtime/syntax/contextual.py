"""Tokens that depend on what the parser can take next: `%contextual` and `%immediate`."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from unicodedata import category

from fnc_runtime.syntax.automaton import Reader
from fnc_runtime.syntax.guided import Guide
from fnc_runtime.syntax.matching import NO_MATCH, Matcher, Patterns, Selection
from fnc_runtime.syntax.scanner import BATCH_SIZE, Batch
from fnc_runtime.syntax.tables import BLANK, END, FIRST_TERMINAL, STRAY, Tables
from fnc_runtime.syntax.tokens import LONGEST_STRAY, UNGUIDED, Flaw, Token, Tokens
from fnc_runtime.syntax.trial import EMPTY, REFUSED, Stacks

# A token's kind and its two offsets; then that of the last line begun before it, or SAME_LINE.
Scanned = tuple[int, int, int, int]
SAME_LINE = -1

_WORD = re.compile(r"\w")


class Context(NamedTuple):
    """Holds the terminals that may come at some place, and the ways to try them."""

    kinds: frozenset[int]
    ordinary: Selection  # those that may follow skipped text, and what is skipped
    immediate: Selection | None
    terminals: Selection  # all of them, and nothing that is skipped


class Contexts:
    """Takes a grammar's tables and patterns, and makes the contexts, which all texts share."""

    def __init__(self, tables: Tables, patterns: Patterns) -> None:
        description = patterns.description
        self.patterns = patterns
        self.are_used: bool = description.get("contextual", False)
        self.immediate = frozenset(description.get("immediate", ()))
        self.words = frozenset(description.get("words", ()))  # literals such as `if`
        self._tables = tables
        self._by_kinds: dict[frozenset[int], Context] = {}
        self._by_state: dict[int, Context] = {}
        self.any = self.of(frozenset(range(FIRST_TERMINAL, tables.first_nonterminal)))

    def of(self, kinds: frozenset[int]) -> Context:
        """Gives the context in which these kinds may come."""
        if kinds not in self._by_kinds:
            select, immediate = self.patterns.of, kinds & self.immediate
            ordinary = select(kinds - immediate | {BLANK, STRAY})
            touching = select(immediate) if immediate else None
            self._by_kinds[kinds] = Context(kinds, ordinary, touching, select(kinds))
        return self._by_kinds[kinds]

    def of_state(self, state: int) -> Context:
        """Gives the context of all that a state has an action for, which may be too much."""
        if state not in self._by_state:
            actions = self._tables.actions
            self._by_state[state] = self.of(
                frozenset(k for k in self.any.kinds if actions[state + k])
            )
        return self._by_state[state]


class ContextualTokens(Tokens):
    """Scans a text one token at a time. A position is the offset just after a token."""

    def __init__(self, text: str, stacks: Stacks, contexts: Contexts) -> None:
        super().__init__(text, stacks)
        self.first, self.last = 0, len(text) + 1
        self._contexts = contexts
        self._matcher = Matcher(contexts.patterns, text)
        self._longest = self._matcher.longest
        self._misleading: set[int] = set()  # states
        self._exact_contexts: dict[int, Context] = {}  # by stack
        self._stray_ends: dict[int, int] = {}
        self._last_unguided: Scanned = (END, -1, -1, SAME_LINE)

    def read(self, position: Any, stack: int) -> Token:
        kind, start, end, _ = self.scan(position, stack)
        return Token(kind, self.text[start:end], start + 1, self.last if kind == END else end)

    def ahead_of_the_parser(self) -> Iterator[Batch]:
        """Gives the same tokens as `batches` does for the whole text, but sooner."""
        guide = Guide(self.stacks, self._plain_reader, self._contexts.words)
        position, stack = self.first, EMPTY
        while position != self.last and stack != REFUSED:
            batch: tuple[list[int], list[str], list[int]] = ([], [], [])
            kinds, texts, starts = batch
            while position != self.last and stack != REFUSED and len(kinds) < BATCH_SIZE:
                position, stack = guide.scan(position, stack, batch, BATCH_SIZE)
                kind, text, start, position = self.read(position, stack)
                stack = self.stacks.after(stack, kind)
                kinds.append(kind)
                texts.append(text)
                starts.append(start)
            yield batch

    def _plain_reader(self, stack: int) -> Reader | None:
        """Gives the automaton for what may follow a stack, unless more than that is needed."""
        state = self.stacks.state[stack]
        context = self._contexts.of_state(state)
        if state in self._misleading or context.immediate:
            context = self._exact_context(stack)
        if context.immediate or not self._matcher.is_regular(context.ordinary):
            return None
        return self._matcher.reader(context.ordinary)

    def _exact_context(self, stack: int) -> Context:
        if stack not in self._exact_contexts:
            expected = frozenset(self.stacks.expected(stack)) - {END}
            self._exact_contexts[stack] = self._contexts.of(expected)
        return self._exact_contexts[stack]

    def progress(self, position: Any) -> Any:
        return position

    def end_before(self, position: Any) -> int:
        return min(int(position), len(self.text)) + 1

    def scan(self, offset: int, stack: int, touches: bool = True) -> Scanned:
        """Finds the next token. `touches` tells whether the offset is just after the last one."""
        contexts = self._contexts
        if stack == UNGUIDED and not self.flaws:
            # Under `%indentation`, a line's first token is found once more after its NEWLINE.
            kind, start, end, _ = self._last_unguided
            if start == offset:
                return kind, start, end, SAME_LINE
            self._last_unguided = self._scan_in(contexts.any, offset, False, stack)
            return self._last_unguided
        if stack == UNGUIDED or not contexts.are_used:
            return self._scan_in(contexts.any, offset, False, stack)
        state = self.stacks.state[stack]
        context = contexts.of_state(state)
        # An immediate terminal that can't really come would stop the skipping even if it lost.
        if state not in self._misleading and not context.immediate:
            found = self._scan_in(context, offset, touches, stack)
            if found[0] not in context.kinds or self.stacks.after(stack, found[0]) != REFUSED:
                return found
            # An LALR state serves several places, and this terminal belongs to another of them.
            self._misleading.add(state)
        return self._scan_in(self._exact_context(stack), offset, touches, stack)

    def _scan_in(self, context: Context, offset: int, touches: bool, stack: int) -> Scanned:
        text, line = self.text, SAME_LINE
        may_be_immediate = touches and context.immediate and offset + 1 not in self.flaws
        if may_be_immediate and self._best(context, "immediate", offset)[0] != NO_MATCH:
            kind, end = self._best(context, "terminals", offset)
            return kind, offset, end, line
        while True:
            start = context.ordinary.blanks(text, offset).end()
            if start > offset and (line_end := text.rfind("\n", offset, start)) >= 0:
                line = line_end + 1
            if start == len(text):
                return END, start, start, line
            if self.flaws and start + 1 in self.flaws:
                return STRAY, start, self.flaws[start + 1].end, line
            kind, offset = self._best(context, "ordinary", start)
            if kind >= FIRST_TERMINAL:
                return kind, start, offset, line
            if kind == NO_MATCH and text[start].isspace():
                offset = start + 1
            elif kind != BLANK:
                kind, end = self._unexpected(start, stack)
                return kind, start, end, line
            if (line_end := _counted_line_end(text[start:offset])) >= 0:
                line = start + line_end + 1

    def _best(self, context: Context, way: str, start: int) -> tuple[int, int]:
        """Gives the longest match in one of a context's selections that splits no word."""
        while selection := getattr(context, way):
            kind, end = self._longest(selection, start)
            if kind not in self._contexts.words or not _goes_on_a_word(self.text[end : end + 1]):
                return kind, end
            context = self._contexts.of(context.kinds - {kind})
        return NO_MATCH, start

    def _unexpected(self, start: int, stack: int) -> tuple[int, int]:
        """Gives the kind and the end of what stands where none of the expected terminals does."""
        everything = self._contexts.any
        kind, end = self._best(everything, "ordinary", start)
        if kind >= FIRST_TERMINAL or end > start + 1:
            return kind, end
        if everything.immediate and stack != UNGUIDED:
            kind, end = self._best(self._exact_context(stack), "immediate", start)
            if kind != NO_MATCH:
                name = self.stacks.tables.called(kind)
                self.flaws[start + 1] = Flaw(end, f"nothing may be skipped before {name}", kind)
                return STRAY, end
        if start not in self._stray_ends:
            end = start + 1
            while end < min(len(self.text), start + LONGEST_STRAY) and self._is_stray(end):
                end += 1
            self._stray_ends[start] = end
        return STRAY, self._stray_ends[start]

    def _is_stray(self, offset: int) -> bool:
        kind, _ = self._longest(self._contexts.any.ordinary, offset)
        return kind == NO_MATCH and not self.text[offset].isspace()


def _goes_on_a_word(char: str) -> bool:
    return bool(char) and (bool(_WORD.match(char)) or category(char).startswith("M"))


def _counted_line_end(skipped: str) -> int:
    """Gives the offset of the last line end in a skipped text, if it ends a line of tokens, or -1.

    One in the middle of a comment doesn't, nor does one that a backslash takes back.
    """
    line_end = skipped.rfind("\n")
    if line_end < 0 or skipped[line_end:].strip():
        return -1
    return -1 if skipped.strip() == "\\" and skipped.count("\n") == 1 else line_end
