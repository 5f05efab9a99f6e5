"""Seeded inputs of about a given number of characters."""

import json
from collections.abc import Callable
from random import Random
from typing import Any

_WORDS = "id name version license path size tags owner created résumé dependencies checksum".split()


def _repeated(size: int, piece: Callable[[], str]) -> list[str]:
    """Up to a megabyte of distinct pieces, which are then used again."""
    pieces, length = [], 0
    while length < min(size, 1_000_000):
        pieces.append(piece())
        length += len(pieces[-1]) + 2
    return pieces * max(round(size / length), 1)


def expression(size: int) -> str:
    random = Random(1)

    def sum_of_terms(depth: int, names: str) -> str:
        return " + ".join(term(depth, names) for _ in range(random.randint(1, 3)))

    def term(depth: int, names: str) -> str:
        product = " * ".join(primary(depth, names) for _ in range(random.randint(1, 3)))
        return product + " mod 97" * (random.random() < 0.2)

    def primary(depth: int, names: str) -> str:
        roll = random.random()
        if depth and roll < 0.15:
            return f"({sum_of_terms(depth - 1, names)})"
        if depth and roll < 0.18:
            name = random.choice("abc")
            return f"let {name} = {term(0, names)} in {sum_of_terms(depth - 1, names + name)} end"
        return random.choice(names) if roll < 0.55 else str(random.randrange(1000))

    return "\n+ ".join(_repeated(size, lambda: sum_of_terms(3, "xyz")))


def json_text(size: int) -> str:
    random = Random(2)

    def value(depth: int) -> Any:
        roll = random.random()
        if depth and roll < 0.2:
            return record(depth - 1)
        if depth and roll < 0.35:
            return [value(depth - 1) for _ in range(random.randrange(6))]
        if roll < 0.7:
            return " ".join(random.choices(_WORDS, k=random.randint(1, 3))) + "\n" * (roll < 0.03)
        return random.choice(
            [random.randrange(10**6), random.randrange(100), roll * 1e3, True, None]
        )

    def record(depth: int) -> dict[str, Any]:
        return {key: value(depth) for key in random.sample(_WORDS, random.randint(1, 6))}

    pieces = _repeated(size, lambda: json.dumps(record(3), indent=1, ensure_ascii=False))
    return "[" + ",\n".join(pieces) + "]"


def binary_number(size: int) -> str:
    """Mostly a fraction: a float can't hold a whole part of over 1,023 digits."""
    random = Random(3)
    return "1101." + "".join(random.choices("01", k=size))


def toml_text(size: int) -> str:
    """Gives an array of tables such as a lock file has, with each kind of value."""
    random = Random(4)

    def words() -> str:
        return json.dumps(" ".join(random.choices(_WORDS, k=random.randint(1, 3))))

    def value(depth: int) -> str:
        roll = random.random()
        if depth and roll < 0.15:
            return f"[{', '.join(value(depth - 1) for _ in range(random.randrange(5)))}]"
        if depth and roll < 0.25:
            return f"{{ {', '.join(pairs(depth - 1, 3))} }}"
        if roll < 0.7:
            return words()
        date = f"20{random.randrange(10, 30)}-05-{random.randrange(10, 28)}"
        return random.choice([str(random.randrange(10**6)), f"{roll * 1e3:.3f}", "true", date])

    def pairs(depth: int, most: int) -> list[str]:
        keys = random.sample([word for word in _WORDS if word.isascii()], random.randint(1, most))
        return [f"{key} = {value(depth)}" for key in keys]

    def package() -> str:
        return "\n".join(
            ["[[package]]  # one more", *pairs(2, 8), "[package.meta]", *pairs(1, 3), ""]
        )

    return "\n".join(_repeated(size, package))
