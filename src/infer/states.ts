// Which field says a record's state, and which states there are.

import type { Kind } from '../kinds/kind.ts';
import type { FieldSpec, KindSpec, StateSpec } from '../kinds/schema.ts';
import { readState, recognizeTranslation, UNKNOWN_STATE } from '../kinds/states.ts';
import { readStatus } from '../storage/status.ts';
import type { MarkdownDocument } from '../syntax/markdown-document.ts';
import { sectionFor } from '../syntax/markdown-document.ts';
import { labelWords } from '../util/languages.ts';
import { kebabCase } from '../util/slug.ts';
import { groupBy } from '../util/value.ts';
import { capitalize, fold, spaced } from '../util/words.ts';
import type { Corpus, Sample } from './folder/corpus.ts';
import { topicOf } from './folder/sample.ts';
import { locate } from './spelling.ts';
import { isFirstState, isStateName, KNOWN_STATES, rankOfState } from './state-words.ts';
import { commonest, oneOf, shareOf, tally } from './tally.ts';
import { inferType } from './value-type.ts';

/** Makes a kind from these keys alone, so that files are read here just as they will be later. */
export type Resolve = (spec: Pick<KindSpec, 'fields' | 'states'>) => Kind;

export interface StateField {
  name: string;
  spec: FieldSpec;
  /** The topics that it stands for, so that they become no other field. */
  topics: string[];
  states: Record<string, StateSpec>;
  /** The marks around a status in the newest records, such as `**`. */
  marks: string;
}

const isOtherName = oneOf('state stage lifecycle phase maturity [a-z]+status');

export function inferStates(
  corpus: Corpus,
  resolve: Resolve,
  template: MarkdownDocument | undefined,
): StateField | undefined {
  const topics = tally(corpus.all.flatMap(({ statements }) => [...statements.keys()])).map(
    ([topic]) => topic,
  );
  const statusTopics = labelWords('status').map(topicOf);
  const candidates = [
    statusTopics,
    ...topics.filter((topic) => isOtherName(topic) && !statusTopics.includes(topic)).map((topic) => [topic]),
  ];
  for (const candidate of candidates) {
    const found = fromWords(corpus, candidate, resolve, template);
    if (found) return found;
  }
  return fromFlag(corpus, 'draft', true) ?? fromFlag(corpus, 'published', false);
}

/** `draft: true`, where a file without the key is published. */
function fromFlag({ all }: Corpus, topic: string, isDraft: boolean): StateField | undefined {
  const stated = all
    .flatMap(({ statements }) => statements.get(topic) ?? [])
    .filter(({ home }) => home === 'front-matter');
  if (shareOf(stated, ({ value }) => typeof value === 'boolean') < 0.5) return undefined;
  const states = {
    draft: { label: String(isDraft) },
    published: { label: String(!isDraft), means: 'settled' as const },
  };
  return {
    name: topic,
    spec: { type: 'state', ...locate(topic, stated), default: !isDraft },
    topics: [topic],
    states,
    marks: '',
  };
}

function fromWords(
  { all, recent }: Corpus,
  topics: string[],
  resolve: Resolve,
  template: MarkdownDocument | undefined,
): StateField | undefined {
  const stated = all.flatMap(({ statements }) => topics.flatMap((topic) => statements.get(topic) ?? []));
  const isStatus = topics.includes('status');
  const inSection = isStatus ? all.filter(({ document }) => sectionFor(document, 'Status')).length : 0;
  if (!stated.length && !inSection) return undefined;
  const name = topics[0] === 'stage' ? 'stage' : 'status';
  const place = stated.length ? locate(name, stated) : { in: [] };
  const homes = [place.in ?? 'front-matter'].flat();
  // The label Status is found in any language.
  const spec: FieldSpec = {
    type: 'state',
    ...place,
    quote: inferType(name, stated)?.quote,
    ...(isStatus && { label: undefined }),
  };
  if (inSection)
    spec.in = !stated.length
      ? 'section'
      : inSection > stated.length
        ? ['section', ...homes]
        : [...homes, 'section'];

  const known = resolve({ fields: { [name]: spec }, states: Object.fromEntries(KNOWN_STATES) });
  const bare = { ...known, states: [] };
  const statusOf = ({ side, document }: Sample): string | undefined =>
    (side && readStatus(known, side)) || readStatus(known, document);
  const statuses = all.flatMap((sample) => statusOf(sample) ?? []);
  const wordings = new Map([...new Set(statuses)].map((status) => [status, wordingOf(bare, status)]));
  const groups = groupBy(
    statuses.flatMap((status) => wordings.get(status) ?? []),
    (one) => one.name,
  );
  const isKept = (state: string, count: number): boolean => {
    const words = state.split('-');
    const base = words
      .map((_word, at) => words.slice(0, at).join('-'))
      .find((one) => isStateName(one) || groups.has(one));
    return (
      isStateName(state) ||
      (count > 1 ? !base || !groups.has(base) : !base && words.length < 4 && statuses.length < 40)
    );
  };
  // "Approved design" is the state approved.
  const named = [...groups].flatMap(([state, group]) => {
    if (isKept(state, group.length)) return group;
    const base = readState(known, state);
    return isStateName(base)
      ? group.map(({ label }) => ({
          name: base,
          label: label.split(/[ _-]/).slice(0, base.split('-').length).join(' '),
        }))
      : [];
  });
  const counts = tally(named.map((one) => one.name));
  const knownShare = shareOf(named, (one) => isStateName(one.name));
  const isUsed = statuses.length >= 0.25 * all.length || shareOf(recent, statusOf) >= 0.5;
  if (!counts.length || !isUsed || (knownShare < 0.5 && counts.length > Math.max(4, statuses.length / 2)))
    return undefined;

  const hint = (template && readStatus(known, template)) ?? '';
  const offered = hint
    .split(/\s*(?:[|/,]|\bor\b)\s*/)
    .flatMap((one) => wordingOf(bare, one) ?? [])
    .filter((one) => isStateName(one.name) || groups.has(one.name));
  const labels = groupBy([...named, ...offered, ...listedIn(template?.text ?? '', bare)], (one) => one.name);
  const isCapital = shareOf(named, ({ label }) => /^\p{Lu}/u.test(label)) > 0.5;
  const first =
    offered.length === 1 && !KNOWN_STATES.get(offered[0]?.name ?? '')?.closed
      ? offered[0]?.name
      : offered.find((one) => isFirstState(one.name))?.name;
  const states = toStates(
    [...new Set([...counts.map(([state]) => state), ...labels.keys()])],
    first,
    (state) => {
      const wording = commonest(
        labels
          .get(state)
          ?.map(({ label }) => label)
          .slice(-20) ?? [],
      );
      return wording ?? (isCapital ? capitalize(spaced(state)) : state);
    },
  );
  const marks =
    commonest(statuses.slice(-10).map((status) => /^(?:\*\*|[*_`])?/.exec(status)?.[0] ?? '')) ?? '';
  return { name, spec, topics, states, marks };
}

/** The states that a template lists in its advice, as in "one of `draft`, `final` or `withdrawn`". */
function listedIn(text: string, bare: Kind): { name: string; label: string }[] {
  const lines = text.slice(0, 5000).split('\n');
  const lists = lines.map((line) =>
    line
      .split(/[,|/:#(){}<>[\]]|\b(?:or|of)\b/)
      .flatMap((one) => (one.trim().split(' ').length < 4 && wordingOf(bare, one.trim())) || [])
      .filter(({ name }) => isStateName(name)),
  );
  return lists.find(({ length }) => length > 2) ?? [];
}

/** A status without its bold, its emoji and its detail: the state's name, and its words as the file has them. */
function wordingOf(bare: Kind, status: string): { name: string; label: string } | undefined {
  const name = readState(bare, status);
  if (name === UNKNOWN_STATE || /^(?:tbd|n-a|none|null)$/.test(name)) return undefined;
  const visible = status.replace(/:[a-z_]+:|<[^<>]*>|^!!! \w+|^This \w+ (?:is|was|has been) /g, '');
  const word = String.raw`[\p{L}\p{N}\p{M}'’]+`;
  const label =
    new RegExp(`${word}(?:[ _-]${word}){0,${name.split('-').length - 1}}`, 'u').exec(visible)?.[0] ?? name;
  const translated =
    !isStateName(name) && fold(label) !== name.replace(/^[^-]*$/, '') && recognizeTranslation(label)?.name;
  return { name: translated || name, label };
}

/** A new record starts in the first. Where all the records are past that, a first state is added. */
export function toStates(
  names: readonly string[],
  first: string | undefined,
  labelOf: (name: string) => string,
): Record<string, StateSpec> {
  const sorted = names.toSorted(
    (a, b) => Number(b === first) - Number(a === first) || rankOfState(a) - rankOfState(b),
  );
  const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  if (!first && rankOfState(sorted[0] ?? '') > 1.5)
    sorted.unshift(
      has(/^(accepted|rejected|implemented)$/)
        ? 'proposed'
        : has(/^(resolved|closed|fixed|done)$/)
          ? 'open'
          : 'draft',
    );
  return Object.fromEntries(
    sorted.map((name, index) => {
      const label = labelOf(name);
      // A state's name is in ASCII, and a number alone would change its place in the list.
      const key =
        /^[a-z\d-]+$/.test(name) && /[a-z]/.test(name)
          ? kebabCase(name)
          : `state-${/^\d+$/.test(name) ? name : index + 1}`;
      return [key, { ...(label !== key && { label }), ...KNOWN_STATES.get(name) }];
    }),
  );
}
