// The words of kind.yaml. docs/kind-reference.md explains each.
import * as z from 'zod/mini';
import { olderKindKeys } from './older-schema.ts';

export const LINK_TYPES = ['related', 'implements', 'extends', 'depends_on', 'supersedes', 'parent'] as const;

/** The name of a link type as seen from the record that it points at. */
export const INVERSE_NAMES = {
  implements: 'implemented_by',
  extends: 'extended_by',
  depends_on: 'blocks',
  supersedes: 'superseded_by',
  parent: 'children',
} as const;

/** In the order in which `context` ranks them. */
export const ROLES = ['rule', 'decision', 'spec', 'work', 'note'] as const;

export const RULE_NAMES = [
  'unquoted-value',
  'missing-field',
  'invalid-field',
  'unknown-state',
  'path-mismatch',
  'state-mismatch',
  'stale-mirror',
  'duplicate',
  'dangling-ref',
  'claimed-twice',
  'missing-section',
  'broken-link',
  'unclosed-block',
  'file-name',
  'single-title',
  'heading-level',
  'heading-punctuation',
  'fence-language',
  'emoji',
] as const;

/** Rules that are tested when an entry is added. The first is off by default. */
export const SIMILAR_TITLE = 'similar-title';
export const SAME_TEXT = 'same-text';

export const MEANINGS = ['active', 'blocked', 'parked', 'settled', 'dropped'] as const;

/** What the filter `is` can ask. */
export const IS_WORDS = ['open', 'closed', ...MEANINGS, 'done', 'claimed'];

/** A function, because building it takes longer than most commands can spare. */
export function kindSchema() {
  const text = z.optional(z.string());
  const flag = z.optional(z.boolean());
  const count = z.optional(z.int().check(z.positive()));
  const scalar = z.union([z.string(), z.number(), z.boolean()]);
  const scalars = z.union([scalar, z.array(scalar)]);
  const names = z.optional(z.array(z.string()));
  const condition = z.record(z.string(), scalars);
  const when = z.optional(condition);
  const flagOrCondition = z.optional(z.union([z.boolean(), condition]));
  const home = z.enum(['front-matter', 'heading', 'quote', 'label', 'section', 'none']);
  const fieldName = z
    .string()
    .check(z.regex(/^[A-Za-z][\w-]*$/, 'must be a letter, then letters, digits, _ or -'));
  const stateName = z
    .string()
    .check(z.regex(/^[a-z\d]+(-[a-z\d]+)*$/, 'must be lower-case words joined by hyphens'));
  const referrers = z.strictObject({ kind: z.string(), field: z.string() });
  const byLinkType = z.optional(z.partialRecord(z.enum(LINK_TYPES), z.string()));
  const setting = z.strictObject({ file: z.string(), key: text });

  const variants = z.record(
    z.string(),
    z.strictObject({ prefix: text, states: z.array(z.string()).check(z.minLength(1)) }),
  );

  const field = z.strictObject({
    type: z.enum([
      'text',
      'choice',
      'date',
      'time',
      'list',
      'number',
      'boolean',
      'ref',
      'state',
      'start',
      'mirror',
    ]),
    description: text,
    required: flagOrCondition,
    default: z.optional(z.union([scalars, setting])),
    when,
    input: flag,
    ask: flag,
    choices: z.optional(z.union([z.array(scalar).check(z.minLength(1)), z.literal('areas'), variants])),
    setting: text,
    aliases: names,
    pattern: text,
    word: flag,
    maxLength: count,
    multiline: flag,
    folders: flag,
    includes: z.optional(z.array(z.strictObject({ when, oneOf: z.array(z.string()).check(z.minLength(1)) }))),
    touch: flag,
    steps: flag,
    file: text,
    in: z.optional(z.union([home, z.array(home)])),
    label: text,
    key: text,
    extract: text,
    format: text,
    blank: text,
    detect: z.optional(z.record(z.string(), z.string())),
    computed: text,
    quote: z.optional(z.enum(['single', 'double'])),
    list: z.optional(z.enum(['indented', 'flush', 'inline', 'commas', 'boxes', 'numbered-boxes'])),
    marker: z.optional(z.string().check(z.regex(/^[A-Z][A-Z\d_:]*$/, 'must be capitals, such as NOTES'))),
    tag: text,
    kind: text,
    many: flag,
    except: names,
    link: z.optional(z.enum(LINK_TYPES)),
    blocks: flag,
    backlink: text,
    replaces: z.optional(z.strictObject({ state: z.string(), status: z.string(), remark: z.string() })),
  });

  const state = z.strictObject({
    label: text,
    aliases: names,
    mark: text,
    closed: flag,
    means: z.optional(z.enum(MEANINGS)),
    to: names,
    why: text,
    requires: when,
    stamp: text,
    once: flag,
    note: z.optional(z.strictObject({ required: flag, field: text, format: text })),
    becomes: text,
    drop: names,
    set: z.optional(z.record(z.string(), scalar)),
    guard: z.optional(referrers),
    cascade: z.optional(z.strictObject({ ...referrers.shape, state: z.string() })),
    tickAll: flag,
    dropSection: text,
    boxes: z.optional(z.enum(['absent', 'none', 'some', 'all'])),
  });

  const event = z.enum(['create', 'update', 'remove']);
  const oneOrMore = z.optional(z.union([z.string(), z.array(z.string())]));
  const trigger = {
    on: z.optional(z.union([event, z.array(event)])),
    entering: oneOrMore,
    changing: oneOrMore,
    when: text,
  };

  const rule = z.strictObject({
    ...trigger,
    name: text,
    require: text,
    none: text,
    some: text,
    refuse: text,
    warn: text,
  });

  const effect = z.strictObject({
    ...trigger,
    unless: text,
    each: text,
    move: text,
    set: z.optional(z.record(z.string(), scalar)),
    count: text,
    note: text,
    section: text,
    tick: text,
    untick: text,
    reword: z.optional(z.record(z.string(), z.string())),
    become: text,
    repeat: text,
    remove: flag,
    link: text,
    listUnder: text,
    remark: text,
  });

  const fileEntry = z.strictObject({
    path: text,
    template: text,
    when: z.optional(z.union([z.string(), condition])),
    insert: text,
    after: text,
    before: text,
    keep: flag,
    once: flag,
  });

  const view = z.strictObject({
    name: z.optional(z.enum(['brief', 'stale', 'review'])),
    file: oneOrMore,
    template: text,
    where: text,
    columns: z.optional(z.record(z.string(), z.string())),
    section: text,
  });

  return z.strictObject({
    description: z.string(),
    plural: text,
    role: text,
    partOf: text,
    dir: z.optional(
      z.union([z.string(), z.array(z.union([z.string(), setting, z.strictObject({ ifUsed: z.string() })]))]),
    ),
    path: text,
    paths: z.optional(z.array(z.strictObject({ path: z.string(), when, readOnly: flag }))),
    ignore: names,
    only: when,
    signature: text,
    entries: text,
    id: text,
    template: text,
    files: z.optional(z.array(fileEntry)),
    folder: z.optional(z.union([z.boolean(), z.array(z.string())])),
    config: names,
    optIn: flag,
    message: text,
    frontMatter: flagOrCondition,
    imitate: z.optional(
      z.union([z.array(z.string()), z.strictObject({ templates: z.array(z.string()), unless: text })]),
    ),
    number: z.optional(
      z.strictObject({
        digits: z.int().check(z.gte(1), z.lte(7)),
        per: text,
        dotted: flag,
        reusedAfter: text,
        sideFiles: flag,
        sharedWith: names,
      }),
    ),
    slug: z.optional(
      z.strictObject({
        separator: z.optional(z.enum(['-', '_', ' ', ''])),
        maxLength: count,
        maxWords: count,
        pattern: text,
        fixed: flag,
        keepCase: flag,
      }),
    ),
    uniquePer: names,
    linkText: text,
    fields: z.optional(z.record(fieldName, field)),
    states: z.optional(z.record(stateName, z.nullable(state))),
    rules: z.optional(z.array(rule)),
    effects: z.optional(z.array(effect)),
    views: z.optional(z.array(view)),
    links: z.optional(
      z.strictObject({
        id: text,
        keys: z.optional(z.union([z.literal(false), z.partialRecord(z.enum(LINK_TYPES), z.string())])),
        phrases: z.optional(
          z.partialRecord(z.enum([...LINK_TYPES, ...Object.values(INVERSE_NAMES)]), z.string()),
        ),
        inverse: byLinkType,
        relations: text,
      }),
    ),
    from: z.optional(
      z.record(
        z.string(),
        z.strictObject({
          remove: flag,
          field: text,
          file: text,
          split: names,
          openBoxes: text,
          parent: text,
          into: text,
          chain: text,
        }),
      ),
    ),
    notes: z.optional(z.strictObject({ section: text, format: text, before: text })),
    check: z.optional(
      z.strictObject({
        sections: names,
        trust: z.optional(z.literal('fields')),
        needs: z.optional(z.strictObject({ ...referrers.shape, when })),
        rules: z.optional(z.record(z.string(), z.enum(['error', 'warning', 'off']))),
      }),
    ),
    tool: z.optional(z.strictObject({ description: text, always: flag, fieldsOnly: flag })),
    ...olderKindKeys(fieldName, variants),
  });
}

type Present<T> = NonNullable<T>;

/** A kind.yaml as it is written. */
export type KindFile = z.infer<ReturnType<typeof kindSchema>>;
export type WrittenField = Present<KindFile['fields']>[string];
export type WrittenEffect = Present<KindFile['effects']>[number];

/** A kind.yaml as `toSpec` gathers it. */
export interface KindSpec extends Omit<KindFile, 'fields' | 'effects' | 'config' | 'folder'> {
  fields?: Record<string, FieldSpec> | undefined;
  effects?: EffectSpec[] | undefined;
  /** Another tool's settings files, and the keys there of what the kind takes from them. */
  config?:
    | ({ files: string[]; choices?: Record<string, string> | undefined } & Partial<
        Record<'states' | 'start' | 'prefix', string | undefined>
      >)
    | undefined;
  folder?: boolean | { boxes?: string | undefined; standIns: string[] } | undefined;
}

export interface FieldSpec extends Omit<WrittenField, 'type' | 'choices'> {
  type: Exclude<WrittenField['type'], 'start' | 'mirror'>;
  choices?: Extract<WrittenField['choices'], unknown[] | string> | undefined;
}

export interface EffectSpec extends Omit<WrittenEffect, 'count'> {
  count?: { field: string; file?: string; key?: string } | undefined;
  /** With `move`, how the file words the new state. */
  status?: string | undefined;
  dropSection?: string | undefined;
}

export type StateSpec = Present<Present<KindSpec['states']>[string]>;
export type Condition = Present<KindSpec['only']>;
export type FieldLocation = Extract<FieldSpec['in'], string>;
export type ForeignSetting = Extract<FieldSpec['default'], { file: string }>;
export type FileSpec = Present<KindSpec['files']>[number];
export type RuleSpec = Present<KindSpec['rules']>[number];
export type ViewSpec = Present<KindSpec['views']>[number];
export type Trigger = Pick<RuleSpec, 'on' | 'entering' | 'changing' | 'when'>;
export type RuleName = (typeof RULE_NAMES)[number];
export type LinkType = (typeof LINK_TYPES)[number];
export type Role = (typeof ROLES)[number];
