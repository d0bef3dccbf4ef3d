// A record that is made from others of its kind, or from several: their sections of one name become one section.

import { fieldOf, inDir, type Kind } from '../../kinds/kind.ts';
import { LINK_KEYS } from '../../links/link.ts';
import { fieldOfSection } from '../../storage/section-fields.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { findLabel } from '../../syntax/markdown/labels/labels.ts';
import { rebaseLinks } from '../../syntax/markdown/link-edit.ts';
import { definitionsFor, headingKey, sectionText } from '../../syntax/markdown/sections.ts';
import { insertAt, trimBlankLines } from '../../util/splice.ts';
import { type Fields, groupBy, toList } from '../../util/value.ts';
import { bodyAsDocument } from '../edits/whole-body.ts';
import { placeholdersOf, type Source } from './source.ts';

interface Piece {
  /** Empty for the text above the first section. */
  heading: string;
  text: string;
  /** The title of the source. The caller's own text has none. */
  origin?: string | undefined;
}

/** A body for the new record: the caller's own text, and below it in each section what the sources say there. */
export function mergedText(kind: Kind, own: string, sources: readonly Source[]): string {
  const bodies = sources.map(({ body, path }) => rebaseLinks(body, path, inDir(kind, '_')));
  const pieces = [
    ...piecesOf(kind, own, true),
    ...sources.flatMap((source, at) => {
      const hints = placeholdersOf(source);
      return piecesOf(kind, bodies[at] ?? '', false)
        .filter(({ text }) => !text.split('\n').every((line) => !line.trim() || hints.has(line)))
        .map((piece): Piece => ({ ...piece, origin: sources.length > 1 ? source.title : undefined }));
    }),
  ];
  const groups = [...groupBy(pieces, ({ heading }) => headingKey(heading) || heading).values()];
  const text = groups
    .sort((a, b) => Number(!!a[0]?.heading) - Number(!!b[0]?.heading))
    .flatMap((group) => [
      ...(group[0]?.heading ? [`## ${group[0].heading}`] : []),
      ...group.map(({ origin, text }) => (origin ? `### ${origin}\n\n${lowered(text)}` : text)),
    ])
    .join('\n\n');
  return [text, ...bodies.map((body) => definitionsFor(text, body).trimEnd())].filter(Boolean).join('\n\n');
}

/** A source's title, status and date are its own, so they are left out. */
function piecesOf(kind: Kind, body: string, keepsFields: boolean): Piece[] {
  const document = bodyAsDocument(`${body}\n`);
  const { text, heading, lines, labels } = document;
  const level = document.sections.filter((one) => one.level === 1).length > 1 ? 1 : 2;
  const sections = document.sections.filter((one) => one.level === level && one !== heading);
  const labelled = keepsFields ? [] : kind.fields.map(({ label }) => findLabel(labels, label)?.line);
  const opening = lines.filter(
    (line) =>
      line.start >= (heading?.content.start ?? 0) &&
      line.start < (sections[0]?.start ?? text.length) &&
      !labelled.includes(line) &&
      line.block !== 'definition',
  );
  const isProse = (title: string): boolean =>
    keepsFields || (fieldOfSection(kind, title)?.multiline ?? !fieldOfSection(kind, title));
  return [
    { heading: '', text: trimBlankLines(opening.map((line) => line.text).join('\n')) },
    ...sections
      .filter(({ title }) => isProse(title))
      .map((section) => ({ heading: section.title, text: sectionText(text, section) })),
  ].filter((piece) => piece.text);
}

const lowered = (text: string): string =>
  readSections(`${text}\n`).reduceRight(
    (soFar, { start, level }) => (soFar[start] === '#' && level < 6 ? insertAt(soFar, start, '#') : soFar),
    text,
  );

/** The items of the sources' lists, such as their tags. Links are not handed on. */
export function inheritedLists(kind: Kind, sources: readonly Source[]): Fields {
  const lists: Fields = {};
  for (const { fields } of sources.filter(({ record }) => record?.kind === kind))
    for (const [name, value] of Object.entries(fields)) {
      const field = fieldOf(kind, name);
      const isOwn = field
        ? field.type === 'list' && field.input !== false && field.homes[0] === 'front-matter'
        : !/super[sc]ed/i.test(name);
      if (
        isOwn &&
        !LINK_KEYS.has(name) &&
        Array.isArray(value) &&
        value.length &&
        value.every((item) => typeof item === 'string')
      )
        lists[name] = [...new Set([...toList(lists[name]), ...value])];
    }
  return lists;
}
