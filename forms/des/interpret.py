"""From the grammar's tree to a form's values."""

from collections.abc import Mapping, Sequence

from forms import scalars, validation
from forms.catalogue import Definition, Field
from forms.des import envelope, grammar
from forms.des.envelope import Copy
from forms.des.grammar import GrammarError, Node
from forms.reference import REFERENCE, ROW_ID, Lineage, next_row_id
from forms.values import Values, is_blank, squeeze, unknown_key

_MODES = {code: mode for mode, code in envelope.MODE_CODES.items()}


class Interpreter:
    """Reads on past an error, so that `copy` is all that could be read."""

    def __init__(self, form: str, definition: Definition | None, nodes: list[Node]) -> None:
        self.copy = Copy(form, {})
        self.warnings: list[str] = []
        self.error: GrammarError | None = None
        self.check: str | None = None
        rest = self._take_envelope(self._distinct(nodes))
        if definition:
            rest = _resolve_addresses(definition, rest)
            self.copy.values = self._values(definition.fields, definition.names, rest, "")
        else:
            self.copy.values = self._values((), {}, rest, "")
        self.digest = envelope.check_of(form, nodes)
        self.is_verified = self.check == self.digest

    def _refuse(self, cause: str, node: Node) -> None:
        self.error = self.error or GrammarError(cause, node.offset)

    def _distinct(self, nodes: list[Node]) -> list[Node]:
        first: dict[int, Node] = {}
        for node in nodes:
            earlier = first.setdefault(node.code, node)
            if earlier is not node and not self.error and _differ(earlier, node):
                self._refuse(f"Code {node.code} is repeated with another value.", node)
        return list(first.values())

    def _take_envelope(self, nodes: list[Node]) -> list[Node]:
        by_code = {node.code: node for node in nodes}
        # Upper-casing other scripts could make letters of the alphabet.
        texts = {
            code: text.upper() if (text := squeeze(node.text)).isascii() else text
            for code, node in by_code.items()
            if envelope.REFERENCE <= code <= envelope.BASE
        }

        def take(code: int) -> str:
            by_code.pop(code).text = texts[code]
            return texts[code]

        if REFERENCE.fullmatch(texts.get(envelope.REFERENCE, "")):
            self.copy.reference = take(envelope.REFERENCE)
            self.copy.mode = "actual"
            if lineage := Lineage.parse(texts.get(envelope.REVISION, "")):
                take(envelope.REVISION)
                self.copy.lineage = lineage
            if (base := Lineage.parse(texts.get(envelope.BASE, ""))) and not base.seen:
                take(envelope.BASE)
                self.copy.base = base.stamp
        if texts.get(envelope.MODE) in _MODES:
            self.copy.mode = _MODES[take(envelope.MODE)]
        if envelope.CHECK in texts:
            self.check = take(envelope.CHECK)
        elif f"{envelope.CHECK}~" in texts.get(envelope.REFERENCE, ""):
            # The | between them was lost, which would hide both.
            self.check = texts[envelope.REFERENCE]
        return list(by_code.values())

    def _values(
        self, fields: Sequence[Field], names: Mapping[str, str], nodes: list[Node], within: str
    ) -> Values:
        by_code = {field.code: field for field in fields}
        values: Values = {}
        for node in self._distinct(nodes):
            field = by_code.get(node.code)
            if field and (field.type == "rows") == (node.rows is not None):
                key, name = field.key, names[field.key]
            else:
                key, name = unknown_key(node.code), within + validation.code_name(node.code)
                self.warnings.append(
                    f"{names[field.key]} is not {scalars.noun(field)}. It is kept as typed."
                    if field
                    else validation.unknown(within, node.code)
                )
                field = None
            value = (
                self._rows(field, node.rows, name) if node.rows else self._scalar(field, node, name)
            )
            if not is_blank(value):
                values[key] = value
        return values

    def _scalar(self, field: Field | None, node: Node, name: str) -> object:
        read = scalars.read(field, node.text) if field else scalars.Read(node.text)
        if field and read and scalars.ignores_space(field):
            # The check is worked out over the text without the white space that was ignored.
            node.text = squeeze(node.text)
        else:
            self.warnings += (f"{name}: {warning}" for warning in node.warnings)
        if read is None:
            assert field
            self.warnings.append(validation.misfit(name, field, node.text))
            return node.text
        if read.warning:
            self.warnings.append(f"{name}: {read.warning}")
        return read.value

    def _rows(self, table: Field | None, rows: list[list[Node]], name: str) -> list[Values]:
        result = []
        row_id, used = "", set()
        for index, nodes in enumerate(rows, 1):
            row: Values = {}
            if self.copy.reference:
                named = next((node for node in nodes if node.code == envelope.ROW_ID), None)
                if named:
                    named.text = squeeze(named.text)
                row["id"] = row_id = named.text if named else next_row_id(row_id)
                if row_id in used or not ROW_ID.fullmatch(row_id):
                    self._refuse("This row's id is damaged or repeated.", named or nodes[0])
                used.add(row_id)
                nodes = [node for node in self._distinct(nodes) if node is not named]
            within = validation.row_prefix(name, index)
            names = validation.column_names(table, within) if table else {}
            if columns := self._values(table.columns if table else (), names, nodes, within):
                result.append(row | columns)
        return result


def _differ(one: Node, other: Node) -> bool:
    return grammar.write([one]) != grammar.write([other])


def _resolve_addresses(definition: Definition, nodes: list[Node]) -> list[Node]:
    """Give To and From the code of the name or the position, whichever they hold."""
    addresses = {block.address: block.fields for block in definition.blocks if block.address}
    resolved = []
    for node in nodes:
        if node.code in addresses and node.rows is None:
            name, position = addresses[node.code]
            code = (position if scalars.bare_position_code(node.text) else name).code
            assert code
            resolved.append(Node(code, node.text, offset=node.offset, warnings=node.warnings))
        else:
            resolved.append(node)
    return resolved
