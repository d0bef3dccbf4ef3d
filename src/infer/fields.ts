// The fields that a folder's records have in common.

import type { FieldSpec } from '../kinds/schema.ts';
import { isReservedFieldName } from '../kinds/validate/kind-mistakes.ts';
import { LINK_KEYS } from '../links/link.ts';
import { stemOf } from '../storage/record.ts';
import { groupBy, isBlank, toList, toText } from '../util/value.ts';
import type { Corpus } from './folder/corpus.ts';
import { type Statement, topicOf, wordsOfKey } from './folder/sample.ts';
import { sharedTemplate } from './repeated-values.ts';
import { locate, usualSpelling } from './spelling.ts';
import { commonest, oneOf, shareOf } from './tally.ts';
import { inferType, namesPeople } from './value-type.ts';

export interface InferredField {
  name: string;
  spec: FieldSpec;
  /** The topics that it stands for. */
  topics: string[];
}

const MOST_FIELDS = 16;
/** Fewer records than this prove nothing by all having a field. */
const ENOUGH_RECORDS = 3;
const isLater = oneOf(
  '.*(?:due|end|expir|releas|resol|clos|review|until|deadline|target|next|finish|complet|merge|accept|approv|implement).*',
);

/** `taken` are the topics of the title and the state. */
export function inferFields(corpus: Corpus, kindName: string, taken: readonly string[]): InferredField[] {
  const { all, recent } = corpus;
  const byTopic = groupBy(
    all.flatMap(({ statements }) => [...statements]),
    ([topic]) => topic,
  );
  const tables = new Set(
    all.flatMap(({ statements }) =>
      [...statements.values()]
        .flatMap(({ written }) => /^([\w-]+)\.[\w-]+$/.exec(written)?.[1] ?? [])
        .map(topicOf),
    ),
  );
  const haveKeys = shareOf(all, ({ document }) => document.frontMatter.span) >= 0.8;
  const found = [...byTopic].flatMap(([topic, pairs]) => {
    const everywhere = pairs.map(([, statement]) => statement);
    const keys = everywhere.filter(({ home }) => home === 'front-matter');
    // Beside a key, a rare line with the same word is prose.
    const stated = keys.length >= 0.85 * everywhere.length ? keys : everywhere;
    const use = Math.max(
      stated.length / all.length,
      shareOf(recent, ({ statements }) => statements.has(topic)),
    );
    const isKey = stated.some(({ home }) => home === 'front-matter');
    const isCommon = use >= (isKey ? 0.1 : 0.2) && stated.length >= Math.min(2, all.length);
    const isBrokenLink = (isKey || isCommon) && holdsOtherThanLinks(corpus, stated);
    if (taken.includes(topic) || tables.has(topic) || !(isCommon || isBrokenLink)) return [];
    const type = inferType(topic, stated) ?? (isBrokenLink ? { type: 'text' as const } : undefined);
    // A label that never has a value on its line is the heading of a list.
    if (!type || (!isKey && stated.every(({ value }) => isBlank(value)))) return [];
    // Where the records have front matter, a bold word that starts a sentence is seldom a field.
    if (!isKey && haveKeys && (use < 0.5 || shareOf(stated, ({ typed }) => typed.length > 60) > 0.5))
      return [];
    const name = nameFor(usualSpelling(stated), kindName, isBrokenLink);
    if (LINK_KEYS.has(name) && isKey) return [];
    const spec = { ...type, ...needs(corpus, topic, type, stated), ...locate(name, stated) };
    return { name, spec, topics: [topic], use: isBrokenLink ? 1 : use };
  });
  return found.sort((a, b) => b.use - a.use).slice(0, MOST_FIELDS);
}

/** A key such as `related` is read as links to records. Where it holds other things, its field needs another name. */
function holdsOtherThanLinks({ all }: Corpus, stated: readonly Statement[]): boolean {
  const linking = stated.filter(
    ({ written }) => LINK_KEYS.has(written) || LINK_KEYS.has(wordsOfKey(written)),
  );
  if (!linking.length) return false;
  const ids = new Set(all.map(({ name, stem }) => (name.number ? String(Number(name.number)) : stem)));
  const files = new Set(all.map(({ path }) => stemOf(path)));
  const isLink = (text: string): boolean =>
    ids.has(text.replace(/^(?:[A-Za-z]+-)?0*(?=\d+$)/, '')) ||
    (text.endsWith('.md') && files.has(stemOf(text)));
  return !linking.every(({ value }) => toList(value).map(toText).every(isLink));
}

function nameFor(written: string, kindName: string, isBrokenLink: boolean): string {
  const words = (/^[a-z]\w*$/.test(written) ? written : wordsOfKey(written)).replace(/[^\w-]/g, '');
  if (isBrokenLink) return `${words}-text`;
  if (!/^[a-z]/i.test(words))
    return `field-${words.replace(/^-+$/, '') || Buffer.from(written).toString('hex').slice(-6)}`;
  return isReservedFieldName(words) || /^no[-_]|^(?:status|title|today|id|path)$/.test(words)
    ? `${kindName}-${words}`
    : words;
}

/** What a new record gets by itself, and what it must be given. */
function needs(
  { all, recent }: Corpus,
  topic: string,
  { type }: FieldSpec,
  stated: readonly Statement[],
): Pick<FieldSpec, 'default' | 'required' | 'input' | 'ask'> {
  const filled = recent.flatMap((sample) => {
    const value = sample.statements.get(topic)?.value;
    return isBlank(value) ? [] : { value, sample };
  });
  const use = filled.length / recent.length;
  const isEverywhere =
    all.length >= ENOUGH_RECORDS && stated.filter(({ value }) => !isBlank(value)).length === all.length;
  const required = isEverywhere || undefined;
  // A program may depend on a key. A label, such as an incident's duration, can be filled in later.
  const isKey = stated.at(-1)?.home === 'front-matter';
  if (use < 0.5) return {};
  if (type === 'date')
    return isLater(topic) || (/updat|modif|mod$/.test(topic) && use < 0.7)
      ? {}
      : { required, default: 'today', ask: false };

  const texts = filled.map(({ value, sample }) => [toText(value), sample] as const);
  const echo = type === 'list' ? undefined : sharedTemplate(texts, 0.6);
  if (echo?.includes('{{')) return { default: echo, ask: false };
  const constant = commonest(
    filled.map(({ value }) => JSON.stringify(value)),
    0.9,
  );
  const value = filled.find((one) => JSON.stringify(one.value) === constant)?.value;
  if (value !== undefined && use >= 0.8 && filled.length >= ENOUGH_RECORDS && !/\{\{|\n/.test(toText(value)))
    return {
      required: isKey ? required : undefined,
      default: Array.isArray(value) ? value.map(toText) : typeof value === 'object' ? undefined : value,
    };
  if (type === 'boolean') return { default: commonest(filled.map((one) => one.value === true)) };
  return { required: isKey || namesPeople(topic) ? required : undefined };
}
