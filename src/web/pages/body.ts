// A record's text as HTML, cut into the parts that can be edited one at a time.
import { posix } from 'node:path';
import { contentsOf } from '../../changes/whole-folder.ts';
import { replaceableText, tickableBoxes } from '../../engine/edits/assert-as-expected.ts';
import { captionOf } from '../../kinds/fields/inputs.ts';
import type { Field } from '../../kinds/kind.ts';
import { bodyOf, namedFolderOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { startOfBody } from '../../syntax/front-matter/read-front-matter.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { decodeTarget, isMarkdown, resolveLink } from '../../syntax/markdown/link-targets.ts';
import { markdownRenderer, type RenderOptions } from '../../syntax/markdown/render.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { isBlank, own } from '../../util/value.ts';
import type { Editable, Part } from '../protocol/replies.ts';
import { toTyped } from './fields.ts';
import type { Snapshot } from './snapshot.ts';

const MOST = { siblings: 30, editableSections: 200 };

/** Whether a field is shown with the record's text, and so not among its other fields. */
export function isInText({ entry }: StoredRecord, { type, multiline, tag, homes }: Field): boolean {
  return homes[0] === 'section' || (entry?.shown !== undefined && (!!multiline || (type === 'list' && !tag)));
}

function addresses({ survey, viewer }: Snapshot, from: string): RenderOptions {
  const pathOf = (target: string): string => resolveLink(from, decodeTarget(target.replace(/[?#].*/s, '')));
  return {
    pictureAt: (target) => viewer.pictureAddress(pathOf(target)),
    linkTo(target) {
      const path = pathOf(target);
      const record = survey.records.find(({ ownPath }) => ownPath === path);
      return record && `?${new URLSearchParams({ open: refOf(record) })}`;
    },
  };
}

/** What is shown may leave some of the record's lines out, so each box is matched to the next one with its words. */
function boxNumbers(record: StoredRecord): RenderOptions['numberOf'] {
  const boxes = tickableBoxes(record);
  let next = 0;
  return ({ text }) => {
    let at = next;
    while (at < boxes.length && boxes[at]?.text !== text) at++;
    if (at === boxes.length) return undefined;
    next = at + 1;
    return next;
  };
}

export function partsOf(snapshot: Snapshot, record: StoredRecord): Part[] {
  const body = bodyOf(record);
  const render = markdownRenderer(body, {
    ...addresses(snapshot, record.path),
    numberOf: record.boxText === undefined ? boxNumbers(record) : undefined,
    breaks: record.entry !== undefined,
  });
  if (record.entry) return [{ key: '', html: render(), editables: entryEditables(record) }];

  const [first, ...others] = readSections(body);
  const title = first?.level === 1 && !record.isTitledByName ? first : undefined;
  const below = title || !first ? others : [first, ...others];
  const sections = below.filter(({ start }, index) => !below.slice(0, index).some(({ end }) => end > start));
  const introEnd = sections[0]?.start ?? body.length;
  const intro =
    render({ start: 0, end: title?.start ?? 0 }) +
    render({ start: title?.content.start ?? 0, end: introEnd });
  return [
    ...(intro ? [{ key: '', html: intro, editables: [] }] : []),
    ...sections.map((span, index) => {
      const section = `${'#'.repeat(span.level)} ${span.title}`;
      const text = index < MOST.editableSections ? replaceableText(record, section) : undefined;
      const editables = text === undefined ? [] : [{ label: span.title, section, text }];
      return { key: text === undefined ? `${index}` : section, html: render(span), editables };
    }),
    {
      key: 'whole',
      isWhole: true,
      html: '',
      editables: [{ label: 'Whole text', text: replaceableText(record, undefined) ?? '' }],
    },
  ];
}

function entryEditables(record: StoredRecord): Editable[] {
  const fields = record.kind.fields.flatMap((field) => {
    const value = own(record.fields, field.name);
    const isOffered = !isBlank(value) || (field.input !== false && field.ask !== false);
    return isInText(record, field) && field.homes[0] !== 'section' && isOffered
      ? { label: captionOf(field), field: field.name, text: toTyped(value, true), value }
      : [];
  });
  return [...fields, { label: 'Notes', text: replaceableText(record, undefined) ?? '' }];
}

/** The other Markdown files of a record that is a folder, from that folder. The one with its boxes comes first. */
export function siblingsOf({ survey: { draft } }: Snapshot, record: StoredRecord): string[] {
  const folder = record.kind.folder && namedFolderOf(record.file);
  const contents = folder ? attempt(() => contentsOf(draft, folder)) : undefined;
  if (!folder || !contents || contents instanceof DocketryError) return [];
  const rank = (name: string): number => (name === record.kind.folder?.boxes ? 0 : name.split('/').length);
  return contents.files
    .filter((path) => path !== record.path && isMarkdown(path))
    .map((path) => posix.relative(folder, path))
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MOST.siblings);
}

export function siblingPart(snapshot: Snapshot, record: StoredRecord, name: string): Part {
  const path = `${namedFolderOf(record.file)}/${name}`;
  const text = snapshot.survey.draft.read(path) ?? '';
  const numberOf = name === record.kind.folder?.boxes ? boxNumbers(record) : undefined;
  const render = markdownRenderer(text.slice(startOfBody(text)), { ...addresses(snapshot, path), numberOf });
  return { key: path, html: render(), editables: [] };
}
