// What the page may ask of the server. The server checks each request against these, and the client takes its types from them.
import * as z from 'zod/mini';

const text = z.string();
const maybe = z.optional(text);
const count = z.int().check(z.positive());
const ref = z.strictObject({ ref: text });
const nothing = z.strictObject({});
const answers = z.record(text, text);
const link = z.strictObject({ ref: text, type: text, to: text });

const expected = z.optional(
  z.strictObject({
    state: z.optional(z.nullable(text)),
    fields: z.optional(z.record(text, z.unknown())),
    text: maybe,
    boxes: z.optional(z.record(text, text)),
  }),
);

export const READS = {
  changes: z.strictObject({ since: maybe }),
  workspace: nothing,
  overview: nothing,
  board: z.strictObject({ kind: text, where: maybe, sort: maybe, limit: count, keep: maybe }),
  table: z.strictObject({
    kind: maybe,
    where: maybe,
    sort: maybe,
    group: maybe,
    all: z.boolean(),
    limit: count,
  }),
  vocabulary: z.strictObject({ kind: maybe }),
  search: z.strictObject({ words: text }),
  record: z.strictObject({ ref: text, file: maybe }),
  history: ref,
  form: z.strictObject({ kind: text }),
  field: z.strictObject({ ref: text, name: text }),
  preview: z.strictObject({ kind: text, answers }),
};

export const WRITES = {
  create: z.strictObject({ kind: text, answers }),
  move: z.strictObject({ ref: text, state: text, note: maybe, fields: z.optional(answers), expected }),
  edit: z.strictObject({
    ref: text,
    fields: z.optional(answers),
    tick: z.optional(z.array(count)),
    untick: z.optional(z.array(count)),
    note: maybe,
    section: maybe,
    body: maybe,
    expected,
  }),
  link,
  unlink: link,
  claim: ref,
  drop: ref,
  remove: ref,
  undo: z.strictObject({ step: count }),
  redo: nothing,
};

export type Reads = { [Name in keyof typeof READS]: z.infer<(typeof READS)[Name]> };
export type Writes = { [Name in keyof typeof WRITES]: z.infer<(typeof WRITES)[Name]> };
