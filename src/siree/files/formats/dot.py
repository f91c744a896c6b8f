"""Graphviz's DOT language: its nodes, edges and their attributes, through any subgraphs."""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from siree.core.errors import InputError
from siree.files.formats.records import Records, Values, plain_value
from siree.files.limits import MAX_DEPTH
from siree.files.listing import Listing
from siree.files.text.contents import Source, excerpt

Token = tuple[str, str, int]  # "id", a keyword or a sign; its text; and its line

_TOKEN = re.compile(
    r"""\s*+(?:(?P<comment>//.*|\#.*|/\*(?s:.*?)(?:\*/|\Z))|(?P<sign>--|->|[][{};,=:+])
    |(?P<quoted>"(?:[^"\\]|\\(?s:.))*+")|(?P<word>-?[\w.\x80-\U0010ffff]++)|(?P<other>\S))""",
    re.X,
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
# {a b} -- {c d} is four edges, each with every default attribute, so a
# small file can hold billions.
_SPARE_ITEMS, _ITEMS_PER_BYTE = 1_000_000, 4


def read_dot(source: Source) -> Listing:
    records = _DotParser(source).graph()
    numbers = all(key.isdigit() for key in records.positions)  # as igraph and Boost write them
    return records.listing("DOT", ["name", "label"] if numbers else [])


def _tokens(source: Source) -> Iterator[Token]:
    text, at, line, counted_to = source.text, 0, 1, 0
    while token := _TOKEN.match(text, at):
        kind = token.lastgroup or ""
        word, start, at = token[kind], token.start(kind), token.end()
        line, counted_to = line + text.count("\n", counted_to, start), start
        if kind == "quoted":
            yield "id", word[1:-1].replace('\\"', '"').replace("\\\n", ""), line
        elif kind == "word":
            yield word.lower() if word.lower() in _KEYWORDS else "id", word, line
        elif word == "<":
            at = _end_of_html(text, start)
            yield "id", text[start + 1 : at - 1], line
        elif kind != "comment":
            yield word, word, line
    while True:
        yield "end", "the end", line


def _end_of_html(text: str, start: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        if not (depth := depth + (1 if angle[0] == "<" else -1)):
            return angle.end()
    return len(text)


class _DotParser:
    def __init__(self, source: Source) -> None:
        self.source, self.records = source, Records(source)
        self.tokens = _tokens(source)
        self.kind, self.text, self.line = next(self.tokens)
        self.items_left = _SPARE_ITEMS + _ITEMS_PER_BYTE * len(source.data)

    def graph(self) -> Records:
        self.accept("strict")
        if self.accept("graph", "digraph") is None:
            raise self.error()
        self.accept("id")
        self.block({"node": {}, "edge": {}}, depth=0)
        if self.kind in ("strict", "graph", "digraph"):
            raise self.source.error("this DOT file holds more than one graph", self.line)
        self.accept(";")
        self.expect("end")
        return self.records

    def error(self) -> InputError:
        return self.source.error(f"truncated or malformed DOT at {excerpt(self.text)}", self.line)

    def count_items(self, items: int) -> None:
        self.items_left -= items
        if self.items_left < 0:
            problem = "its subgraphs and defaults expand above the limit for a file of its size"
            raise self.source.error(problem, self.line)

    def accept(self, *kinds: str) -> str | None:
        if self.kind not in kinds:
            return None
        text = self.text
        self.kind, self.text, self.line = next(self.tokens)
        return text

    def expect(self, kind: str) -> str:
        if (text := self.accept(kind)) is None:
            raise self.error()
        return text

    def name(self) -> str:
        parts = [self.expect("id")]
        while self.accept("+"):
            parts.append(self.expect("id"))
        return "".join(parts)

    def block(self, outer: dict[str, Values], depth: int) -> list[str]:
        """Returns the nodes inside. Defaults that are set here end with it."""
        if depth > MAX_DEPTH:
            problem = f"subgraphs are nested above the limit of {MAX_DEPTH} deep"
            raise self.source.error(problem, self.line)
        defaults, inside = dict(outer), dict[str, None]()
        self.expect("{")
        while not self.accept("}"):
            if owner := self.accept("graph", "node", "edge"):
                defaults[owner.lower()] = defaults.get(owner.lower(), {}) | self.attributes()
            elif not self.accept(";", ","):
                inside |= dict.fromkeys(self.statement(defaults, depth))
        return list(inside)

    def statement(self, defaults: dict[str, Values], depth: int) -> list[str]:
        line, is_node = self.line, self.kind == "id"
        groups, signs = [self.group(defaults, depth)], []
        while sign := self.accept("--", "->"):
            signs.append(sign)
            groups.append(self.group(defaults, depth))
        values = self.attributes()
        if is_node and not signs:
            for node in groups[0]:
                self.records.node_values.put(self.records.mention(node), values)
        values = defaults["edge"] | values
        for sign, (sources, targets) in zip(signs, pairwise(groups), strict=True):
            self.count_items(len(sources) * len(targets) * (1 + len(values)))
            one_way = sign == "->" and values.get("dir") not in ("both", "none")
            for ends in product(sources, targets):
                self.records.add_link(ends, values, line, one_way)
        return [node for group in groups for node in group]

    def group(self, defaults: dict[str, Values], depth: int) -> list[str]:
        """A subgraph's nodes, or those of a list; none if it was the graph's own `key = value`."""
        if self.accept("subgraph"):
            self.accept("id")
        if self.kind == "{":
            return self.block(defaults, depth + 1)
        nodes: list[str] = []
        while not nodes or self.accept(","):
            nodes.append(self.name())
            if self.accept("="):
                self.name()
                return []
            while self.accept(":"):  # a port
                self.name()
            if nodes[-1] not in self.records.positions:
                self.count_items(len(defaults["node"]))
                self.records.add_node(nodes[-1], _not_placeholders(defaults["node"]))
        return nodes

    def attributes(self) -> Values:
        values: Values = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                text = self.name() if self.accept("=") else "true"
                values[key] = text if key in ("name", "label") else plain_value(text)
                self.accept(",", ";")
        return values


def _not_placeholders(values: Values) -> Values:
    """Graphviz writes the label \\N for a node's own id."""
    return {key: value for key, value in values.items() if value != "\\N"}
