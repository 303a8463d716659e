/** From the grammar's tree to a form's values. */

import type { Definition, Field } from "../catalogue/index.ts";
import { nextRowId, parseLineage, REFERENCE, ROW_ID } from "../catalogue/reference.ts";
import * as scalars from "../catalogue/scalars.ts";
import * as validation from "../catalogue/validation.ts";
import { isBlank, squeeze, unknownKey, type Values } from "../catalogue/values.ts";
import * as envelope from "./envelope.ts";
import { GrammarError, type Node, write } from "./grammar.ts";

/** Reads on past an error, so that `copy` is all that could be read. */
export class Interpreter {
  readonly copy: envelope.Copy;
  readonly warnings: string[] = [];
  readonly digest: string;
  readonly isVerified: boolean;
  error: GrammarError | null = null;
  check: string | null = null;

  constructor(form: string, definition: Definition | undefined, nodes: Node[]) {
    this.copy = { form, values: {} };
    const rest = this.#takeEnvelope(this.#distinct(nodes));
    this.copy.values = definition
      ? this.#values(definition.fields, definition.names, resolveAddresses(definition, rest), "")
      : this.#values([], new Map(), rest, "");
    this.digest = envelope.checkOf(form, nodes);
    this.isVerified = this.check === this.digest;
  }

  #refuse(cause: string, node: Node | undefined): void {
    this.error ??= new GrammarError(cause, node?.offset ?? 0);
  }

  #distinct(nodes: Node[]): Node[] {
    const first = new Map<number, Node>();
    for (const node of nodes) {
      const earlier = first.get(node.code);
      if (!earlier) first.set(node.code, node);
      else if (!this.error && write([earlier]) !== write([node])) {
        this.#refuse(`Code ${node.code} is repeated with another value.`, node);
      }
    }
    return [...first.values()];
  }

  #takeEnvelope(nodes: Node[]): Node[] {
    const byCode = new Map(nodes.map((node) => [node.code, node]));
    const textOf = (code: number) => scalars.capitals(squeeze(byCode.get(code)?.text ?? ""));
    const take = (code: number) => {
      const text = textOf(code);
      Object.assign(byCode.get(code) ?? {}, { text });
      byCode.delete(code);
      return text;
    };
    if (REFERENCE.test(textOf(envelope.REFERENCE))) {
      this.copy.reference = take(envelope.REFERENCE);
      this.copy.mode = "actual";
      const lineage = parseLineage(textOf(envelope.REVISION));
      if (lineage) {
        take(envelope.REVISION);
        this.copy.lineage = lineage;
      }
      const base = parseLineage(textOf(envelope.BASE));
      if (base && isBlank(base.seen)) {
        take(envelope.BASE);
        this.copy.base = { tag: base.tag, number: base.number };
      }
    }
    const [mode] =
      [...envelope.MODE_CODES].find(([, code]) => code === textOf(envelope.MODE)) ?? [];
    if (mode) {
      take(envelope.MODE);
      this.copy.mode = mode;
    }
    if (byCode.has(envelope.CHECK)) this.check = take(envelope.CHECK);
    // The | between them was lost, which would hide both.
    else if (textOf(envelope.REFERENCE).includes(`${envelope.CHECK}~`))
      this.check = textOf(envelope.REFERENCE);
    return [...byCode.values()];
  }

  #values(fields: Field[], names: Map<string, string>, nodes: Node[], within: string): Values {
    const values: Values = {};
    for (const node of this.#distinct(nodes)) {
      let field = fields.find(({ code }) => code === node.code) ?? null;
      let [key, name] = [field?.key ?? "", names.get(field?.key ?? "") ?? ""];
      if (!field || (field.type === "rows") !== Boolean(node.rows)) {
        this.warnings.push(
          field
            ? `${name} is not ${scalars.noun(field)}. It is kept as typed.`
            : validation.unknown(within, node.code),
        );
        [field, key, name] = [null, unknownKey(node.code), within + validation.codeName(node.code)];
      }
      const value = node.rows
        ? this.#rows(field, node.rows, name)
        : this.#scalar(field, node, name);
      if (!isBlank(value)) values[key] = value;
    }
    return values;
  }

  #scalar(field: Field | null, node: Node, name: string): unknown {
    const read: scalars.Read | null = field ? scalars.read(field, node.text) : { value: node.text };
    if (field && read && scalars.ignoresSpace(field)) {
      // The check is worked out over the text without the white space that was ignored.
      node.text = squeeze(node.text);
    } else {
      for (const warning of node.warnings ?? []) this.warnings.push(`${name}: ${warning}`);
    }
    if (field && !read) this.warnings.push(validation.misfit(name, field, node.text));
    if (read?.warning) this.warnings.push(`${name}: ${read.warning}`);
    return read ? read.value : node.text;
  }

  #rows(table: Field | null, rows: Node[][], name: string): Values[] {
    const result: Values[] = [];
    const used = new Set<string>();
    let rowId = "";
    for (const [index, all] of rows.entries()) {
      const row: Values = {};
      let nodes = all;
      if (this.copy.reference) {
        const named = nodes.find((node) => node.code === envelope.ROW_ID);
        if (named) named.text = squeeze(named.text);
        rowId = named ? named.text : nextRowId(rowId);
        if (used.has(rowId) || !ROW_ID.test(rowId)) {
          this.#refuse("This row's id is damaged or repeated.", named ?? nodes[0]);
        }
        used.add(rowId);
        row.id = rowId;
        nodes = this.#distinct(nodes).filter((node) => node !== named);
      }
      const within = validation.rowPrefix(name, index + 1);
      const names = validation.columnNames(table, within);
      const columns = this.#values(table?.columns ?? [], names, nodes, within);
      if (!isBlank(columns)) result.push({ ...row, ...columns });
    }
    return result;
  }
}

/** Give To and From the code of the name or the position, whichever they hold. */
function resolveAddresses(definition: Definition, nodes: Node[]): Node[] {
  return nodes.map((node) => {
    const block = definition.blocks.find(({ address }) => address === node.code);
    const code = block?.fields[scalars.barePositionCode(node.text) ? 1 : 0]?.code;
    return code && !node.rows ? { ...node, code } : node;
  });
}
