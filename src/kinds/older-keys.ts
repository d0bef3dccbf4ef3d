// The deprecated keys of kind.yaml, each said again as rules, effects, files and views. No other file knows them.

import { toList } from '../util/value.ts';
import { capitalize, counted, spaced } from '../util/words.ts';
import type { Effect, FileEntry, Kind, KindRule } from './kind.ts';
import { LINK_NAMES } from './link-names.ts';
import {
  type Condition,
  type FieldSpec,
  type KindSpec,
  SAME_TEXT,
  SIMILAR_TITLE,
  type StateSpec,
} from './schema.ts';
import { describeMoves } from './states.ts';
import type { View } from './views.ts';

/** By where they stand. */
export const OLDER_KEYS = {
  kind: [
    'steps',
    'tally',
    'setup',
    'scaffold',
    'newFile',
    'index',
    'brief',
    'mirrors',
    'stale',
    'removable',
    'review',
    'similar',
    'repeats',
  ],
  field: ['except', 'backlink', 'replaces'],
  state: ['why', 'requires', 'guard', 'cascade', 'becomes', 'tickAll', 'dropSection', 'note'],
  from: ['remove'],
  check: ['needs'],
  links: ['inverse'],
  imitate: ['templates', 'unless'],
} as const;

/** These are deprecated too, but need no translation: they say outright what `toSpec` gathers from the fields. */
export const GATHERED_KEYS = {
  kind: ['start', 'variants'],
  field: ['many'],
  default: ['file', 'key'],
} as const;

export type OlderKey<Where extends keyof typeof OLDER_KEYS> = (typeof OLDER_KEYS)[Where][number];

/** The rule that `check.needs` stands for. `check.rules` may name it in any kind. */
export const NEEDS_OPEN = 'needs-open';

interface Translation {
  rules: KindRule[];
  effects: Effect[];
  files: FileEntry[];
  views: View[];
  /** Fields that the older keys declare by the way. */
  fields: Record<string, FieldSpec>;
}

export function translateOlderKeys(name: string, spec: KindSpec): Translation {
  const result: Translation = {
    rules: [],
    effects: [],
    files: translateFiles(spec),
    views: translateViews(name, spec),
    fields: {},
  };
  for (const [key, field] of Object.entries(spec.fields ?? {})) translateField(key, field, result);
  translateSteps(spec, result);
  for (const [key, state] of Object.entries(spec.states ?? {})) translateState(key, state ?? {}, result);
  translateTally(name, spec, result);
  for (const [source, { remove }] of Object.entries(spec.from ?? {}))
    if (remove)
      result.effects.push({
        at: ['from', source],
        changing: 'source',
        each: `added.source kind=${source}`,
        remove,
      });
  if (spec.removable === false) result.rules.unshift(neverRemoved(name, spec));
  const needs = spec.check?.needs;
  if (needs)
    result.rules.push({
      at: ['check', 'needs'],
      name: NEEDS_OPEN,
      when: `is=open ${toClauses(needs.when, 'this.')}`,
      some: `${needs.kind} ${needs.field}=this is=open`,
      warn: `It has no next ${needs.kind}: no open ${needs.kind} refers to it`,
    });
  return result;
}

function neverRemoved(name: string, { states = {} }: KindSpec): KindRule {
  const closed = Object.keys(states).filter((state) => states[state]?.closed);
  const instead = closed.length ? ` Move it to ${closed.join(' or ')} instead.` : '';
  return {
    at: ['removable'],
    on: 'remove',
    refuse: `records of the kind '${name}' are never deleted.${instead}`,
  };
}

/** The severities that `similar` and `repeats` stand for. */
export const olderSeverities = ({ similar, repeats }: KindSpec): Record<string, 'warning' | 'off'> => ({
  ...(similar && { [SIMILAR_TITLE]: 'warning' }),
  ...(repeats && { [SAME_TEXT]: 'off' }),
});

/** A list of templates, or the older form that also named the field which chooses a layout. */
export function readImitate({ imitate, fields = {} }: KindSpec): Kind['imitate'] {
  if (!Array.isArray(imitate)) return imitate && Object.assign([...imitate.templates], imitate);
  return Object.assign([...imitate], {
    templates: imitate,
    unless: Object.keys(fields).find((name) => fields[name]?.detect),
  });
}

/** The phrases, sorted by the direction that their names give, with those of the older key `inverse`. */
export function readLinkSettings({ links }: KindSpec): Kind['links'] {
  if (!links?.phrases) return links;
  const having = (direction: 'in' | 'out') =>
    Object.entries(links.phrases ?? {}).flatMap(([name, words]) => {
      const link = LINK_NAMES.get(name);
      return link?.type && (link.direction === 'in') === (direction === 'in') ? [[link.type, words]] : [];
    });
  return {
    ...links,
    phrases: Object.fromEntries(having('out')),
    inverse: { ...links.inverse, ...Object.fromEntries(having('in')) },
  };
}

function translateFiles({ setup = {}, scaffold, newFile }: KindSpec): FileEntry[] {
  const own = { ...newFile, keep: scaffold, at: ['newFile'], isUnchecked: true };
  return [
    ...(newFile || scaffold ? [own] : []),
    ...Object.entries(setup).map(([path, template]) => ({
      path,
      template: template || undefined,
      keep: true,
      once: !scaffold,
      isInDir: true,
      at: ['setup', path],
    })),
  ];
}

function translateViews(name: string, { index, brief, mirrors = [], stale, review }: KindSpec): View[] {
  const views: View[] = mirrors.map((mirror, position) => ({ ...mirror, at: ['mirrors', position] }));
  if (index) views.push({ linked: [], ...index, at: ['index'] });
  if (stale)
    views.push({ at: ['stale'], name: 'stale', where: `${stale.field}<=-${Math.max(stale.minutes, 0)}min` });
  if (review)
    views.push({
      at: ['review'],
      name: 'review',
      where: review.field && `${review.field}<=-${Math.max(review.days ?? 0, 0)}d`,
    });
  if (brief)
    views.push({
      at: ['brief'],
      name: 'brief',
      text: brief.map((part) => translateBriefPart(name, part)).join('\n'),
    });
  return views;
}

/** A section of a page's template, with one living view. */
function translateBriefPart(owner: string, part: NonNullable<KindSpec['brief']>[number]): string {
  const { heading, file, section = '', key, kind, where = [], days } = part;
  const literal = (text: string): string => text.replaceAll('{{', '\\{{');
  const word = (text: string): string => literal(JSON.stringify(text));
  const filters = [...where, ...(days ? [`date>-${days}d`] : [])].map((filter) => `--where ${word(filter)}`);
  const source = file ? `${owner} --file ${word(file)}` : owner;
  const query = kind
    ? `list ${kind} --all ${filters.join(' ')} --format bullets --columns title --last 12`
    : `quote ${source} ${key ? `--key ${word(key)}` : `--section ${word(section)}`}`;
  return `## ${literal(heading)}\n\n<!-- docketry:${query} -->\n<!-- docketry:end-${kind ? 'list' : 'quote'} -->\n`;
}

function toClauses(condition: Condition | undefined, side: string): string {
  return Object.entries(condition ?? {})
    .map(([name, wanted]) => `${side}${name}=${toList(wanted).join(',')}`)
    .join(' ');
}

function translateField(name: string, field: FieldSpec, { rules, effects }: Translation): void {
  const { except, backlink, replaces } = field;
  if (field.type !== 'ref') return;
  if (except?.length) {
    const [at, states] = [['fields', name, 'except'], `state=${except.join(',')}`];
    const refuse = `The ${field.kind} '{{other.id}}' is {{other.state}}`;
    rules.push(
      {
        at,
        isUnchecked: true,
        changing: name,
        none: `added.${name} ${states}`,
        refuse: `${refuse}, so nothing new can refer to it`,
      },
      {
        at,
        isUnchecked: true,
        name: 'dangling-ref',
        when: 'is=open',
        none: `this.${name} ${states}`,
        refuse,
      },
    );
  }
  if (backlink)
    effects.push({
      at: ['fields', name, 'backlink'],
      on: ['create', 'update', 'remove'],
      each: `this.${name}`,
      listUnder: backlink,
    });
  if (replaces) {
    const { state: move, status, remark } = replaces;
    const at = ['fields', name, 'replaces'];
    rules.push({
      at,
      changing: name,
      none: `added.${name} path=this.path`,
      refuse: '{{other.ref}} cannot replace itself',
    });
    effects.push({ at, changing: name, each: `added.${name}`, move, status, remark });
  }
}

function translateState(name: string, state: StateSpec, { rules, effects }: Translation): void {
  const { why, to, requires, guard, cascade, becomes, tickAll, dropSection, note } = state;
  const at = (key: string): string[] => ['states', name, key];
  const move = { on: 'update', entering: name } as const;
  if (why && to) {
    const when = `was.state=${name}${to.length ? ` state!=${to.join(',')}` : ''}`;
    const refuse = `${describeMoves(name, to)}. ${why}`;
    rules.push({ at: at('why'), on: 'update', changing: 'state', when, refuse });
  }
  if (requires) rules.push({ at: at('requires'), ...move, require: toClauses(requires, 'was.') });
  if (guard) rules.push({ at: at('guard'), ...move, none: `${guard.kind} ${guard.field}=this is=open` });
  if (cascade)
    effects.push({
      at: at('cascade'),
      ...move,
      each: `${cascade.kind} ${cascade.field}=this`,
      move: cascade.state,
    });
  const { required, field, format = '{{note}}' } = note ?? {};
  if (required)
    rules.push({ at: at('note'), ...move, when: field && `this.${field}=was.${field}`, require: 'note!=' });
  if (field) effects.push({ at: at('note'), ...move, when: 'note!=', set: { [field]: format } });
  if (becomes) effects.push({ at: at('becomes'), ...move, become: becomes });
  if (tickAll) effects.push({ at: at('tickAll'), entering: name, tick: 'all' });
  if (dropSection) effects.push({ at: at('dropSection'), entering: name, dropSection });
}

function translateTally(kind: string, { tally }: KindSpec, { rules, effects }: Translation): void {
  if (!tally) return;
  const { file, key, field, max, why = '' } = tally;
  const refuse = `'{{title}}' has already had ${counted(max, kind)}, which is the limit. ${why}`.trim();
  effects.push({ at: ['tally'], on: 'create', count: { field, file, key } });
  rules.push({ at: ['tally'], on: 'create', require: `${field}<=${max}`, refuse });
}

function translateSteps(
  { steps, states, fields: declared }: KindSpec,
  { rules, effects, fields }: Translation,
): void {
  if (!steps) return;
  const { field, order, limit } = steps;
  fields[field] = { ...declared?.[field], type: 'choice', choices: Object.keys(order), steps: true };
  const step = { at: ['steps', 'order'], on: 'update', changing: field } as const satisfies Effect;
  const cannot = `{{ref}} cannot go to {{${field}}}:`;
  rules.push({ ...step, when: 'was.is=closed', refuse: `${cannot} it is {{was.state}}` });
  for (const [name, next] of Object.entries(order)) {
    const reason = next.length ? `after ${name} comes ${next.join(' or ')}` : `${name} is the last step`;
    const require = `${field}=${[name, ...next].join(',')}`;
    rules.push({ ...step, when: `was.${field}=${name}`, require, refuse: `${cannot} ${reason}` });
  }

  const names = Object.keys(states ?? {});
  for (const name of names) {
    const note = capitalize(spaced(states?.[name]?.label ?? name));
    effects.push({ at: step.at, on: 'update', entering: name, when: `${field}=was.${field}`, note });
  }
  // Taking a step picks up a record that was waiting.
  if (names[0]) effects.push({ ...step, when: 'is=open state=was.state', move: names[0] });
  const note = `{{#unless note}}{{#if (eq ${field} was.${field})}}Resumed{{else}}Started{{/if}}{{/unless}}`;
  effects.push({ ...step, when: limit && `${field}!=${limit.step}`, note });
  if (!limit) return;

  const { max, state } = limit;
  const attempt = { ...step, at: ['steps', 'limit'] };
  const when = `${field}=${limit.step} is=open`;
  effects.push(
    {
      ...attempt,
      when: `${when} ${limit.field}>=${max}`,
      move: state,
      note: `Gave up after ${max} attempts`,
    },
    {
      ...attempt,
      when: `${when} state!=${state}`,
      count: { field: limit.field },
      note: `Attempt {{${limit.field}}} of ${max}`,
    },
  );
  const warn = `{{ref}} is now ${state}: ${limit.step} allows ${max} attempts`;
  rules.push({ ...attempt, when: `${field}=${limit.step} state=${state}`, warn });
}
