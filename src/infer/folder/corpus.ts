// The records of a folder, read once, in the order in which they were written.

import { posix } from 'node:path';
import { asDocument } from '../../storage/siblings.ts';
import { findTitle } from '../../storage/title.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { blankConflictMarkers } from '../../syntax/merge-conflict.ts';
import { readDate } from '../../util/dates.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import type { Span } from '../../util/splice.ts';
import { toText } from '../../util/value.ts';
import { compareText } from '../../util/words.ts';
import { commonest, spread } from '../tally.ts';
import type { Layout, NamedUnit } from './layout.ts';
import { keyStatements, labelStatements, type ReadText, type Statement, topicOf } from './sample.ts';
import { isFolderUnit } from './units.ts';

export interface Sample extends NamedUnit {
  document: MarkdownDocument;
  /** Its YAML or TOML side file, as a document. */
  side: MarkdownDocument | undefined;
  /** The heading that is its title. */
  heading: { title: string; titleSpan: Span } | undefined;
  /** By topic. The first that a file has counts. */
  statements: Map<string, Statement>;
}

export interface Corpus {
  /** The oldest first, as far as that can be told. */
  all: Sample[];
  /** The newest, which show how a record is written today. Where no age is known, some of all. */
  recent: Sample[];
  /** The name of the YAML or TOML file that most records' folders have. */
  sideFile: string | undefined;
}

const RECENT = 30;

/** `dataFiles` are the folder's YAML and TOML files. A record that cannot be read is left out. */
export function readCorpus({ records, style }: Layout, dataFiles: readonly string[], read: ReadText): Corpus {
  const folders = new Set(records.filter(isFolderUnit).map(({ path }) => posix.dirname(path)));
  const beside = dataFiles
    .filter((path) => folders.has(posix.dirname(path)))
    .map((path) => posix.basename(path));
  const usual = commonest(beside);
  // The main path must be a folder, and the name goes into a template.
  const isUsable = /^[\w.-]+$/.test(usual ?? '') && folders.size >= 0.8 * records.length;
  const sideFile =
    beside.filter((name) => name === usual).length * 2 >= records.length && isUsable ? usual : undefined;

  const all = records.flatMap((unit) => {
    const sample = attempt(() => readSample(unit, sideFile, read));
    return sample instanceof DocketryError ? [] : sample;
  });
  const ranks = new Map(all.map((sample) => [sample, rankOf(sample, style)]));
  all.sort((a, b) => compareText(ranks.get(a) ?? '', ranks.get(b) ?? ''));
  const ranked = all.filter((sample) => ranks.get(sample));
  return {
    all,
    recent: ranked.length * 2 > all.length ? ranked.slice(-RECENT) : spread(all, 10 * RECENT),
    sideFile,
  };
}

function readSample(unit: NamedUnit, sideFile: string | undefined, read: ReadText): Sample {
  const document = new MarkdownDocument(blankConflictMarkers(read(unit.path)));
  const parsed =
    sideFile && isFolderUnit(unit)
      ? attempt(
          () => new MarkdownDocument(asDocument(sideFile, read(posix.join(unit.path, '..', sideFile))).text),
        )
      : undefined;
  const side = parsed instanceof DocketryError ? undefined : parsed;
  const statements = new Map<string, Statement>();
  for (const one of [
    ...(side ? keyStatements(side, sideFile) : []),
    ...keyStatements(document),
    ...labelStatements(document),
  ])
    if (topicOf(one.written) && !statements.has(topicOf(one.written)))
      statements.set(topicOf(one.written), one);
  const { slug = '', number = '' } = unit.name;
  return { ...unit, document, side, statements, heading: findTitle(document, { values: { slug, number } }) };
}

/** Sorts as text. Empty where nothing tells the record's age. */
function rankOf({ name, statements }: Sample, style: Layout['style']): string {
  if (style === 'number') return name.number ? (name.year ?? '') + name.number.padStart(7, '0') : '';
  if (style === 'date') return name.date ?? '';
  for (const [topic, { value }] of statements) {
    const date = /date|created|time|publish/.test(topic) && readDate(toText(value));
    if (date) return date;
  }
  return '';
}
