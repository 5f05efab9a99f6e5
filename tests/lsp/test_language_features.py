"""`fnc lsp G.ag`, feature by feature, through the protocol. Positions count from 0."""

from itertools import count

import pytest

from benchmarks.editor import Editor
from tests.helpers import EXAMPLES, SCALE, command

TINY = """\
let n = 1;
while n < 4 {
  let n = n * 2;  # hides the outer one
  print n;
}
print n;
"""
PETS = """\
class Pet(object):
    age: int = 0
class Cat(Pet):
    def older(self: "Cat", other: Pet) -> bool:
        global count
        count = count + 1
        print(count)
        return self.age > other.age
count: int = 0
print(Cat().older(Pet()))
"""
_numbers = count()


def served(example):
    with Editor(EXAMPLES / example / f"{example}.ag") as editor:
        yield editor
        assert "Traceback" not in editor.log()


@pytest.fixture(scope="module")
def tiny():
    yield from served("tiny")


@pytest.fixture(scope="module")
def chocopy():
    yield from served("chocopy")


def opened(editor, text):
    path = EXAMPLES / f"never saved {next(_numbers)}.txt"
    editor.write(path, text)
    return path


def corners(thing):
    place = thing["range"]
    return (*place["start"].values(), *place["end"].values())


def starts(things):
    return [corners(thing)[:2] for thing in things]


def edited(text, change):
    lines = text.split("\n")
    [edits] = change["changes"].values()
    for edit in reversed(edits):
        line, start, _, end = corners(edit)
        lines[line] = lines[line][:start] + edit["newText"] + lines[line][end:]
    return "\n".join(lines)


def labels(editor, text, at):
    return {item["label"] for item in editor.ask("completion", opened(editor, text), at)}


def test_messages_come_with_their_spans_and_go_when_mended(tiny):
    path = opened(tiny, "let spare = 1;\nprint missing;")
    assert [(corners(d), d["severity"], d["message"]) for d in tiny.diagnostics(path)] == [
        ((0, 4, 0, 9), 2, "spare is never used"),
        ((1, 6, 1, 13), 1, "missing is not declared"),
    ]
    tiny.write(path, "let spare = 1;\nprint spare;")
    assert tiny.diagnostics(path) == []


def test_closing_a_file_takes_its_messages_away(tiny):
    path = opened(tiny, "print missing;")
    assert tiny.diagnostics(path)
    tiny.close(path)
    assert tiny.diagnostics(path) == []


def test_keywords_comments_strings_and_numbers_are_coloured(chocopy):
    legend = chocopy.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    data = chocopy.ask("semanticTokens/full", opened(chocopy, 'if x:  # so\n  f("a", 12)\n'))[
        "data"
    ]
    found = [(*data[k : k + 3], legend[data[k + 3]]) for k in range(0, len(data), 5)]
    assert [row for row in found if row[3] != "operator"] == [
        (0, 0, 2, "keyword"),
        (0, 3, 4, "comment"),  # 3 after the colon
        (1, 4, 3, "string"),
        (0, 5, 2, "number"),
    ]


def test_blocks_fold(tiny, chocopy):
    folds = tiny.ask("foldingRange", opened(tiny, TINY))
    assert [(fold["startLine"], fold["endLine"]) for fold in folds] == [(1, 4)]
    folds = chocopy.ask("foldingRange", opened(chocopy, PETS))
    assert [(fold["startLine"], fold["endLine"]) for fold in folds] == [(0, 1), (2, 7), (3, 7)]


def test_a_selection_grows_node_by_node(tiny):
    at = [{"line": 2, "character": 14}]
    [selection] = tiny.ask("selectionRange", opened(tiny, TINY), positions=at)
    found = []
    while selection:
        found.append(corners(selection))
        selection = selection.get("parent")
    assert found == [(2, 14, 2, 15), (2, 10, 2, 15), (2, 2, 2, 16), (1, 0, 4, 1), (0, 0, 5, 8)]


def test_completion_gives_what_can_come_next(tiny):
    assert labels(tiny, "let a = 1;\n", (1, 0)) == {"let", "print", "while", "a"}
    assert labels(tiny, "let a = 1; let b = 2;\nprint ", (1, 6)) == {"a", "b"}
    assert labels(tiny, "let letter = 1;\nprint let", (1, 9)) == {"letter"}
    assert labels(tiny, "let a = 1; # l", (0, 14)) == set()
    assert labels(tiny, "let a = 1 ", (0, 10)) == set()


def test_completion_knows_members_classes_and_blocks(chocopy):
    assert labels(chocopy, PETS + "Cat().", (10, 6)) == {"__init__", "age", "older"}
    classes = {"Pet", "Cat", "object", "int", "bool", "str"}
    assert labels(chocopy, "x: \n" + PETS, (0, 3)) == classes
    assert "elif" in labels(chocopy, "if True:\n    pass\nel", (2, 2))
    assert "elif" not in labels(chocopy, "if True:\n    pass\n    el", (2, 6))


@pytest.mark.parametrize(
    ("text", "title", "mended"),
    [
        ("print 1\nprint 2;", 'Insert ";"', "print 1;\nprint 2;"),
        ("whlie 1 < 2 { print 1; }", 'Replace "whlie" with "while"', "while 1 < 2 { print 1; }"),
        ("print (1));", 'Delete ")"', "print (1);"),
    ],
)
def test_a_repair_is_a_quick_fix(tiny, text, title, mended):
    path = opened(tiny, text)
    error = tiny.diagnostics(path)[0]
    fixes = tiny.ask("codeAction", path, range=error["range"], context={"diagnostics": [error]})
    [fix] = fixes
    assert (fix["title"], fix["diagnostics"]) == (title, [error])
    assert edited(text, fix["edit"]) == mended


def test_a_use_leads_to_its_own_declaration(tiny):
    path = opened(tiny, TINY)
    found = [tiny.ask("definition", path, at) for at in [(2, 10), (3, 8), (3, 9), (5, 6)]]
    assert starts(found) == [(0, 4), (2, 6), (2, 6), (0, 4)]
    assert tiny.ask("definition", path, (0, 8)) is None


def test_references_and_highlights_keep_to_one_variable(tiny):
    path = opened(tiny, TINY)
    for at in [(0, 4), (5, 6)]:
        found = tiny.ask("references", path, at, context={"includeDeclaration": False})
        assert starts(found) == [(1, 6), (2, 10), (5, 6)]
    found = tiny.ask("documentHighlight", path, (3, 8))
    assert [(*corners(each)[:2], each["kind"]) for each in found] == [(2, 6, 3), (3, 8, 2)]


@pytest.mark.parametrize(
    ("at", "old"), [((0, 6), "Pet"), ((3, 22), "Cat"), ((7, 21), "age"), ((5, 8), "count")]
)
def test_rename_changes_each_place_even_in_quotes(chocopy, at, old):
    path = opened(chocopy, PETS)
    _, start, _, end = corners({"range": chocopy.ask("prepareRename", path, at)})
    assert PETS.split("\n")[at[0]][start:end] == old
    change = chocopy.ask("rename", path, at, newName="other_name")
    assert edited(PETS, change) == PETS.replace(old, "other_name")


@pytest.mark.parametrize(
    ("at", "name", "reason"),
    [
        ((0, 4), "while", "can't be a name"),
        ((0, 4), "a b", "can't be a name"),
        ((0, 4), "", "can't be a name"),
        ((0, 4), "b", "is in use here"),
        ((0, 0), "c", "no name here"),
    ],
)
def test_a_rename_that_would_do_harm_is_refused(tiny, at, name, reason):
    path = opened(tiny, "let a = 1; let b = 2; print a + b;")
    with pytest.raises(RuntimeError, match=reason):
        tiny.ask("rename", path, at, newName=name)


def test_a_predefined_name_in_a_function_is_not_the_function(chocopy):
    path = opened(chocopy, PETS)
    assert chocopy.ask("definition", path, (6, 9)) is None
    assert chocopy.ask("prepareRename", path, (6, 9)) is None


def test_hover_shows_types_despite_an_error_elsewhere(tiny, chocopy):
    hover = tiny.ask("hover", opened(tiny, "let a = 1 < 2;\nprint ) 3 3;\nprint a;"), (2, 6))
    assert (hover["contents"]["value"], corners(hover)) == ("`a: bool`", (2, 6, 2, 7))
    path = opened(chocopy, PETS.replace("count + 1", "count + + * 1"))
    assert "older: (Cat, Pet) -> bool" in chocopy.ask("hover", path, (9, 13))["contents"]["value"]
    assert "\nbool\n" in chocopy.ask("hover", path, (7, 24))["contents"]["value"]


def test_the_outline_is_nested_as_the_nodes_are(tiny, chocopy):
    def shown(entries):
        return [(e["name"], e["kind"], *shown(e["children"])) for e in entries]

    entries = chocopy.ask("documentSymbol", opened(chocopy, PETS))
    assert shown(entries) == [("Pet", 5, ("age", 8)), ("Cat", 5, ("older", 6)), ("count", 13)]
    assert corners({"range": entries[1]["selectionRange"]}) == (2, 6, 2, 9)
    assert shown(tiny.ask("documentSymbol", opened(tiny, TINY))) == [("n", 13), ("n", 13)]


def test_typing_a_program_character_by_character(chocopy):
    text, path = PETS + "count = Cat()\nCat(.age\n", opened(chocopy, "")
    for length in range(1, len(text) + 1, 1 if SCALE > 1 else 3):
        chocopy.write(path, text[:length])
        lines = text[:length].split("\n")
        for feature in ("hover", "completion"):
            chocopy.ask(feature, path, (len(lines) - 1, len(lines[-1])))
        assert chocopy.ask("semanticTokens/full", path) is not None
    assert "Traceback" not in chocopy.log()
    for last in (text, text.removesuffix("Cat(.age\n")):
        chocopy.write(path, last)
        shown = [
            f"<stdin>:{corners(d)[0] + 1}:{corners(d)[1] + 1}: error: "
            + d["message"].split("\n")[0]
            for d in chocopy.diagnostics(path)
        ]
        ran = command("run", EXAMPLES / "chocopy" / "chocopy.ag", "-", input=last)
        assert shown == [line for line in ran.stderr.splitlines() if line.startswith("<")] != []
