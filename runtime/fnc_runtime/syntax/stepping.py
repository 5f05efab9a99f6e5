"""The part of the front end that goes one token at a time. Most runs never need it."""

from collections.abc import Iterable, Iterator
from typing import Any

from fnc_runtime.context.run import Run
from fnc_runtime.sources.lazy import lazy_property
from fnc_runtime.sources.messages import Source
from fnc_runtime.syntax.contextual import Contexts, ContextualTokens
from fnc_runtime.syntax.edits import Edit
from fnc_runtime.syntax.indentation import IndentedTokens
from fnc_runtime.syntax.matching import Matcher, Patterns
from fnc_runtime.syntax.parser import Parser
from fnc_runtime.syntax.recovery import Recovery
from fnc_runtime.syntax.replay import Replay
from fnc_runtime.syntax.scanner import Batch, Scanner
from fnc_runtime.syntax.tables import BLANK, END, Tables
from fnc_runtime.syntax.tokens import ListedTokens, Tokens
from fnc_runtime.syntax.trial import EMPTY, Stacks
from fnc_runtime.syntax.unclosed import FlawFinder


class Stepper:
    """Scans under the parser's guidance, recovers from syntax errors, and finds comments.

    `is_guided` tells whether the grammar has `%contextual` or `%indentation`.
    """

    def __init__(
        self, tables: Tables, scanner: Scanner, description: dict[str, Any], is_guided: bool
    ) -> None:
        self.tables = tables
        self._scanner = scanner
        self._patterns = Patterns(scanner, description)
        self._is_guided = is_guided

    @lazy_property
    def _contexts(self) -> Contexts:
        return Contexts(self.tables, self._patterns)

    def batches(self, text: str) -> Iterator[Batch]:
        """Gives the tokens of a text. They may end at a syntax error."""
        tokens = self.tokens(text)
        if isinstance(tokens, IndentedTokens) and not self._contexts.are_used:
            return tokens.line_by_line(self._scanner)
        if type(tokens) is ContextualTokens:
            return tokens.ahead_of_the_parser()
        return tokens.batches(tokens.first, EMPTY, tokens.last)

    def tokens(self, text: str) -> Tokens:
        """Gives the tokens of a text, in the way that the grammar's directives call for."""
        stacks = Stacks(self.tables)
        if not self._is_guided:
            return ListedTokens(text, stacks, self._scanner)
        kind = IndentedTokens if self.tables.layout else ContextualTokens
        return kind(text, stacks, self._contexts)

    def mended(self, run: Run, readings: list[Source], parser: Parser) -> Any:
        """Reports the syntax errors of a source, and gives its repaired tree, or None.

        `readings` ends with the source. It may begin with the same and a final line end, and the
        one that has fewer mistakes becomes the run's.
        """
        length = len(readings[-1].text)

        def badness(attempt: tuple[Source, Recovery]) -> tuple[int, bool]:
            """On a tie the added line end stays, unless an edit takes it away again."""
            recovery = attempt[1]
            removals = [edit for edit in recovery.edits if edit.removed is not None]
            is_unwanted = any(recovery.tokens.end_before(e.end) > length + 1 for e in removals)
            return len(recovery.mistakes), is_unwanted

        attempts = [(source, self.recovery(source.text, run.recovers)) for source in readings]
        run.source, recovery = min(attempts, key=badness)
        run.recovery = recovery
        replay = Replay(recovery, run)
        if not replay.report():
            return None
        run.find_comments = self.comments
        return replay.tree(parser)

    def recovery(self, text: str, recovers: bool) -> Recovery:
        """Gives the mistakes in a text, with the edits that mend them if it `recovers`."""
        tokens = self.tokens(text)
        return Recovery(tokens, FlawFinder(tokens, Matcher(self._patterns, text)), recovers)

    def comments(self, run: Run) -> dict[int, list[str]]:
        """Gives the comments before each token of the run's source, by scanning it again."""
        text = run.source.text
        replay = run.recovery and Replay(run.recovery, run)
        parts: Iterable[Batch | Edit] = replay.parts() if replay else self.batches(text)
        spans = []
        for part in parts:
            if not isinstance(part, Edit):
                spans += [
                    (index, index + len(token))
                    for kind, token, index in zip(*part, strict=True)
                    if kind == END or (token and kind != BLANK)
                ]
            elif replay and (end := replay.end_of(part)):
                spans.append((part.token.start, end))
        return self.comments_between(text, spans)

    def comments_between(self, text: str, spans: list[tuple[int, int]]) -> dict[int, list[str]]:
        """Gives the comments before each of these spans of tokens, by the span's first index."""
        return Matcher(self._patterns, text).comments(spans)
