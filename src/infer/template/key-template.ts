// The front matter of a new record: the keys that most records have, in their order and language.

import { renderPair } from '../../syntax/front-matter/edit-front-matter.ts';
import { yamlScalar } from '../../syntax/front-matter/yaml.ts';
import type { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { groupBy, isBlank, toList, toText } from '../../util/value.ts';
import type { InferredField } from '../fields.ts';
import type { Corpus } from '../folder/corpus.ts';
import { keyStatements, type Statement, topicOf } from '../folder/sample.ts';
import { verbatim } from '../repeated-values.ts';
import { commonest, shareOf } from '../tally.ts';

/** How far down the newest records have a field, from 0 to 1. */
export function placeOfField({ recent, all }: Corpus, { topics }: InferredField): number {
  const placesIn = (samples: Corpus['all']): number[] =>
    samples.flatMap(({ statements }) => {
      const at = [...statements.keys()].findIndex((topic) => topics.includes(topic));
      return at === -1 ? [] : at / statements.size;
    });
  const places = [placesIn(recent.slice(-30)), placesIn(all)].find(({ length }) => length) ?? [];
  return places.reduce((sum, place) => sum + place, 0) / (places.length || 1);
}

/**
 * The lines between the fences, for the main file or for the side file `file`. Values are left empty, since docketry
 * writes those with the quotes that each needs.
 */
export function keyLines(
  corpus: Corpus,
  fields: readonly InferredField[],
  isToml: boolean,
  file: string | undefined,
  own?: MarkdownDocument,
): string {
  const pairs = fields.flatMap((field): [string, string][] => {
    const { name, spec, topics } = field;
    if (spec.file !== file || (toList(spec.in)[0] ?? 'front-matter') !== 'front-matter') return [];
    const stated = corpus.recent.flatMap(({ statements }) =>
      topics.flatMap((topic) => statements.get(topic) ?? []),
    );
    const isFilled = name === 'title' || spec.type === 'state' || spec.required || spec.default !== undefined;
    const inOwn = own && keyStatements(own).find(({ written }) => topics.includes(topicOf(written)));
    const least = inOwn ? 0.3 : own?.frontMatter.span ? 0.9 : 0.6;
    if (!isFilled && stated.length < least * corpus.recent.length) return [];
    // The title is in the main file already, so it would not be written here afterwards.
    if (file && name === 'title') return [[spec.key ?? name, '{{json title}}']];
    // A value in the folder's template that records also have is a default, and no hint.
    const kept =
      !isFilled &&
      !isToml &&
      stated.find(({ value }) => typeof value === 'string' && /^\w/.test(value) && value === inOwn?.value);
    if (kept) return [[spec.key ?? name, verbatim(yamlScalar(kept.value, spec.quote))]];
    const blank = isToml ? blankInToml(field, !!isFilled) : isFilled ? '' : blankInYaml(field, stated);
    return blank === undefined ? [] : [[spec.key ?? name, blank]];
  });
  const known = new Set(corpus.all.flatMap(({ statements }) => [...statements.keys()]));
  // A key that only the folder's template has is too new for any record to show.
  const added = (own ? keyStatements(own) : []).filter(
    ({ written }) => !known.has(topicOf(written)) && /^[\w-]+$/.test(written) && written !== 'title',
  );
  const extra = added.map(({ written, value }): [string, string] => [
    written,
    isToml || typeof value === 'string'
      ? '""'
      : renderPair('k', Array.isArray(value) ? [] : value)
          .slice(2)
          .trim(),
  ]);
  const tables = groupBy([...pairs, ...extra], ([key]) =>
    /^[\w-]+\.[\w-]+$/.test(key) ? key.split('.')[0] : undefined,
  );
  const line = ([key, blank]: [string, string], table = ''): string => {
    const own = key.slice(table ? table.length + 1 : 0);
    const name = /^[\w-]+$/.test(own) ? own : verbatim(JSON.stringify(own));
    return isToml ? `${name} = ${blank}\n` : `${table && '  '}${name}:${blank && ` ${blank}`}\n`;
  };
  const block = (table: string): string =>
    (isToml ? `\n[${table}]\n` : `${table}:\n`) +
    (tables.get(table) ?? []).map((pair) => line(pair, table)).join('');
  if (isToml)
    return [
      ...(tables.get(undefined) ?? []).map((pair) => line(pair)),
      ...[...tables.keys()].map((table) => (table ? block(table) : '')),
    ].join('');
  return [...pairs, ...extra]
    .map((pair) => {
      const table = [...tables].find(([, group]) => group.includes(pair))?.[0];
      return !table ? line(pair) : tables.get(table)?.[0] === pair ? block(table) : '';
    })
    .join('');
}

/** A site may refuse a key with no value, so an empty one is written as the records write it, or else typed. */
function blankInYaml(
  { spec: { type, list } }: InferredField,
  stated: readonly Statement[],
): string | undefined {
  const blanks = stated
    .filter(({ value }) => isBlank(value))
    .map(({ value }) => (value === null ? '' : JSON.stringify(value)));
  if (blanks.length) return commonest(blanks);
  if (type === 'list') return list === 'commas' ? '""' : '[]';
  return type === 'text'
    ? '""'
    : type === 'choice' && shareOf(stated, ({ value }) => toText(value))
      ? ''
      : undefined;
}

/** TOML has no empty value. */
function blankInToml({ name, spec }: InferredField, isFilled: boolean): string | undefined {
  const text = spec.quote === 'single' ? "''" : '""';
  if (spec.type === 'list') return spec.list === 'commas' ? text : '[]';
  if (spec.type === 'state') return typeof spec.default === 'boolean' ? '{{status}}' : text;
  if (spec.type === 'text' || (isFilled && (spec.type === 'choice' || spec.quote))) return text;
  return isFilled ? `{{${name}}}` : undefined;
}
