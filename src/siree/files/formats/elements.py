"""Streams the elements of an XML file, whatever its namespaces, and expands no entity."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from siree.files.limits import MAX_DEPTH, MAX_TAG
from siree.files.text.contents import Source

_CHUNK = 1 << 16  # small, so that elements are freed before the garbage collector ages them


@dataclass(slots=True, eq=False)
class Element:
    tag: str  # without its prefix
    attributes: dict[str, str]
    parent: "Element | None"
    line: int
    children: list["Element"] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.texts)

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def below(self, tag: str) -> Iterator["Element"]:
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.below(tag)

    def within(self, tag: str) -> Iterator["Element"]:
        """Itself and its ancestors that have this tag, innermost first."""
        element: Element | None = self
        while element is not None:
            if element.tag == tag:
                yield element
            element = element.parent


def elements(source: Source, kind: str, tags: Container[str]) -> Iterator[Element]:
    """Each element of `tags` as it closes. It keeps its children, except those of `tags`."""
    parser = expat.ParserCreate("utf-8")  # whatever it declares, it has been decoded
    parser.buffer_text = True
    opened = [Element("", {}, None, 0)]
    closed: list[Element] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        tag, parent, line = name.rpartition(":")[2], opened[-1], parser.CurrentLineNumber
        if len(opened) > MAX_DEPTH:
            raise source.error(f"elements are nested above the limit of {MAX_DEPTH} deep", line)
        element = Element(tag, attributes, parent, line + skipped)
        if tag not in tags:
            parent.children.append(element)
        opened.append(element)

    def end(name: str) -> None:
        if (element := opened.pop()).tag in tags:
            closed.append(element)

    def text(data: str) -> None:
        if opened[-1].texts or not data.isspace():
            opened[-1].texts.append(data)

    def refuse(*declaration: object) -> None:
        raise source.error(
            "entity and attribute declarations are not allowed, as they can expand without limit"
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse
    data = source.utf8.lstrip()
    skipped = source.utf8.count(b"\n", 0, len(source.utf8) - len(data))
    for at in range(0, len(data), _CHUNK):
        try:
            parser.Parse(data[at : at + _CHUNK], at + _CHUNK >= len(data))
        except expat.ExpatError as error:
            problem = f"truncated or malformed {kind}: {expat.ErrorString(error.code)}"
            raise source.error(problem, error.lineno + skipped) from error
        if at - parser.CurrentByteIndex > MAX_TAG:  # expat scans it anew with every chunk
            problem = f"a tag or comment is above the limit of {MAX_TAG:,} bytes"
            raise source.error(problem, parser.CurrentLineNumber + skipped)
        yield from closed
        closed.clear()
