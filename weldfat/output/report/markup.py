"""Pieces of HTML. Whatever is not `Markup` already is escaped."""

from collections.abc import Iterable, Sequence
from html import escape

from weldfat.output.words import printable

_INLINE_TAGS = ("td", "th", "code", "span", "b")  # no new line follows these


class Markup(str):
    """Text that is safe to put into a page as it is."""


def _escaped(text: str) -> str:
    return text if isinstance(text, Markup) else escape(printable(text))


def join(parts: Iterable[str]) -> Markup:
    return Markup("".join(map(_escaped, parts)))


def escaped_lines(lines: Iterable[str], line_break: str) -> Markup:
    return Markup(line_break.join(map(_escaped, lines)))


def tag(name: str, *parts: str, kind: str = "") -> Markup:
    """An element that holds the parts. `kind` is its class in the style sheet."""
    start = f'<{name} class="{kind}">' if kind else f"<{name}>"
    end = f"</{name}>" if name in _INLINE_TAGS else f"</{name}>\n"
    return Markup(f"{start}{join(parts)}{end}")


def bullets(items: Iterable[str]) -> Markup:
    return tag("ul", *(tag("li", item) for item in items))


def table(header: Sequence[str], rows: Iterable[Sequence[str]], numbers: Iterable[int]) -> Markup:
    """`numbers` are the columns that are aligned to the right."""
    right = set(numbers)

    def row(cell_tag: str, texts: Sequence[str]) -> Markup:
        cells = [
            tag(cell_tag, text, kind="number" if column in right else "")
            for column, text in enumerate(texts)
        ]
        return tag("tr", *cells)

    body = tag("tbody", *(row("td", texts) for texts in rows))
    return tag("div", tag("table", tag("thead", row("th", header)), body), kind="wide")


def preformatted(text: str) -> Markup:
    return tag("pre", escaped_lines(text.split("\n"), "\n"))
