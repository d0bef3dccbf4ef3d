// The state as a file words it: in front matter, under a heading or after a label.

import type { Field, Kind } from '../../kinds/kind.ts';
import { isBareStatus } from '../../kinds/states.ts';
import { insertBelowHeading, locateInBody, sectionFor, writeSpot } from '../../syntax/body-location.ts';
import { setFrontMatter } from '../../syntax/front-matter/edit-front-matter.ts';
import { storedPath, valueAt } from '../../syntax/front-matter/read-front-matter.ts';
import { findLabel } from '../../syntax/markdown/labels/labels.ts';
import { type Aim, lineTargets } from '../../syntax/markdown/proof.ts';
import { needsGap } from '../../syntax/markdown/sections.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { labelWords } from '../../util/languages.ts';
import { insertAt } from '../../util/splice.ts';
import { toText } from '../../util/value.ts';
import { asWritten, keyIn } from './field-keys.ts';
import { extendTrail, findStatusPlace, presentStatus, type StatusPlace } from './status-place.ts';
import { writeFieldKey } from './write-field.ts';

type FieldLocation = 'front-matter' | 'label' | 'section';

function homesOf({ stateField }: Kind): FieldLocation[] {
  return (stateField?.homes ?? []).filter(
    (home) => home === 'front-matter' || home === 'label' || home === 'section',
  );
}

function placeIn(kind: Kind, document: MarkdownDocument, home: FieldLocation): StatusPlace | undefined {
  if (home !== 'front-matter') return findStatusPlace(kind, document, home);
  const { text, frontMatter } = document;
  const name = kind.stateField?.name ?? '';
  const others = kind.imitate && frontMatter.span ? ['state', ...labelWords(name), `extra.${name}`] : [];
  const key =
    (kind.stateField && keyIn(frontMatter.fields, kind.stateField)) ??
    others
      .map((word) => storedPath(frontMatter.fields, word))
      .find((one) => one && typeof valueAt(frontMatter.fields, one) === 'string');
  if (key === undefined) return undefined;
  const old = toText(valueAt(frontMatter.fields, key));
  const replace = (status: string): string =>
    setFrontMatter(text, key, kind.stateField ? asWritten(kind.stateField, status) : status);
  const isTrail = extendTrail(kind, old, '') !== undefined;
  return {
    status: presentStatus(kind, old),
    extent: { start: 0, end: 0 },
    replace,
    append: isTrail ? (status) => replace(extendTrail(kind, old, status) ?? status) : undefined,
  };
}

/** Every wording of the status that the file has, by where it is. A label under the Status heading counts once. */
export function readStatuses(
  kind: Kind,
  document: MarkdownDocument,
): { home: FieldLocation; status: string }[] {
  const seen = new Set<number>();
  return homesOf(kind).flatMap((home) => {
    const place = placeIn(kind, document, home);
    if (!place?.status || seen.has(place.extent.start)) return [];
    if (home !== 'front-matter') seen.add(place.extent.start);
    return { home, status: place.status };
  });
}

export function readStatus(kind: Kind, document: MarkdownDocument): string | undefined {
  for (const home of homesOf(kind)) {
    const status = placeIn(kind, document, home)?.status;
    if (status) return status;
  }
  return undefined;
}

export interface NewStatus {
  short: string;
  /** A longer wording, such as "Superseded by …", for the body. */
  long?: string | undefined;
  /** Whether to keep the old status's remarks and history. False where the old status is only a template's hint. */
  keepsRemarks?: boolean;
}

/** Rewords the status wherever the file has it. With `add`, a file that has none gets one. */
export function writeStatus(kind: Kind, text: string, status: NewStatus, add: boolean, aim?: Aim): string {
  const field = kind.stateField;
  if (!field) return text;
  const document = new MarkdownDocument(text);
  const found = readStatuses(kind, document).map(({ home }) => home);
  const long = status.long ?? status.short;
  const empty =
    add && !found.length ? homesOf(kind).find((home) => placeIn(kind, document, home)) : undefined;
  if (add && !found.length && !empty) return addStatus(field, document, long);
  return (empty ? [empty] : found).reduce((result, home) => {
    const place = placeIn(kind, new MarkdownDocument(result), home);
    if (!place) return result;
    if (home !== 'front-matter') aim?.(lineTargets(result, place.extent));
    const fresh = home !== 'front-matter' || found.length < 2 ? long : status.short;
    const wording = inMarksOf(place.status, fresh);
    if (!status.keepsRemarks) return place.replace(wording);
    return place.append?.(wording) ?? place.replace(withRemarksOf(kind, place.status, wording));
  }, text);
}

/** A status in bold, in italics or in a code span stays so. */
function inMarksOf(old: string, fresh: string): string {
  const [, opening, closing] = /^(<[^<>]+>|!!! \w+ ")[^<>"]+(<\/\w+>|")$/.exec(old) ?? [];
  if (opening) return opening + fresh + closing;
  const [, marks] = /^[^\p{L}\p{N}*_`]{0,8}(\*{1,3}|_{1,2}|`)[^*_`]+\1/u.exec(old) ?? [];
  if (!marks) return fresh;
  const isIconOutside = !old.startsWith(marks);
  const words = isIconOutside ? /\p{L}[^[]*?(?=$| \S+ \[| \[)/u : /^[^[]+?(?=$| \S+ \[| \[)/u;
  return fresh.replace(words, (found) => marks + found + marks);
}

/** Keeps an old status that says more than its name: "Deprecated (was: Accepted by the board in May)". */
function withRemarksOf(kind: Kind, old: string, fresh: string): string {
  const at = old.indexOf(' (was: ');
  const [own, earlier] = at === -1 ? [old, ''] : [old.slice(0, at), old.slice(at)];
  // One more record of the same sort joins the list: "Superseded by [A](a.md), [B](b.md)".
  const words = /^[^[]+(?=\[)/.exec(fresh)?.[0];
  if (words && own.startsWith(`${words}[`) && own.endsWith(')') && own !== fresh)
    return (own.includes(fresh.slice(words.length)) ? own : `${own}, ${fresh.slice(words.length)}`) + earlier;
  return fresh + (!own || own === fresh || isBareStatus(kind, own) ? '' : ` (was: ${own})`) + earlier;
}

function addStatus(field: Field, document: MarkdownDocument, status: string): string {
  const { text, frontMatter, sections } = document;
  // If a Status section exists but names no state, its text stays below the new status.
  const section = field.homes.includes('section') && sectionFor(document, field.label);
  if (section) {
    const offset = section.content.start;
    return insertAt(text, offset, `\n${status}\n${needsGap(text, offset) ? '\n' : ''}`);
  }
  const hasLabels =
    field.homes.includes('label') &&
    document.labels.some(({ line }) => line.depth > 0 || line.text.startsWith('**'));
  const home = field.homes.find((one) => one !== 'front-matter' || frontMatter.span) ?? 'front-matter';
  if (home === 'front-matter') return writeFieldKey(text, field, status);
  if (home !== 'section' || hasLabels)
    return writeSpot(document, { in: 'label', label: field.label }, status);
  const first = sections.find(({ level }) => level > 1);
  if (first && document.heading) {
    const gap = text.endsWith('\n\n', first.start) ? '' : '\n';
    return insertAt(text, first.start, `${gap}## ${field.label}\n\n${status}\n\n`);
  }
  if (!field.homes.includes('label'))
    return writeSpot(document, { in: 'section', label: field.label }, status);
  // Use a label. A new section would swallow the text below it, which has no heading of its own.
  return writeSpot(document, { in: 'label', label: field.label }, status);
}

/** Adds a remark, such as a link to a replaced record, as close below the status as the file allows. */
export function addRemark(kind: Kind, text: string, remark: string): string {
  const document = new MarkdownDocument(text);
  const name = kind.stateField?.label ?? '';
  const section = locateInBody(document, { in: 'section', label: name });
  if (section) return insertAt(text, section.end, `\n\n${remark}`);
  const { line } = findLabel(document.labels, name) ?? {};
  if (!line) return insertBelowHeading(document, remark);
  if (line.block === 'paragraph')
    return insertAt(text, line.end, `${text.slice(line.start, line.content)}${remark}\n`);
  const end =
    document.lines.find((other) => other.start > line.start && other.block !== line.block)?.start ??
    text.length;
  return insertAt(text, end, `\n${remark}\n${needsGap(text, end) ? '\n' : ''}`);
}
