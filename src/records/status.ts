// The state as a file words it: in front matter, under a heading or after a label.
import { MarkdownDocument } from '../formats/document.ts';
import { storedKey } from '../formats/front-matter.ts';
import { setFrontMatter } from '../formats/front-matter-edit.ts';
import { insertBelowHeading, locateSpot, writeSpot } from '../formats/spots.ts';
import type { Field, Kind } from '../kinds/kind.ts';
import { recognizeState } from '../kinds/states.ts';
import { insertAt, type Span, splice, trimSpan } from '../text/splice.ts';
import { toText } from '../value.ts';

function locateStatus(
  kind: Kind,
  field: Field,
  document: MarkdownDocument,
  home: 'label' | 'section',
): Span | undefined {
  const { text } = document;
  const whole = locateSpot(document, { in: home, label: field.label });
  if (!whole) return undefined;
  const spans = document.lines
    .filter((line) => !line.hidden && line.end > whole.start && line.start < whole.end)
    .map((line) => {
      const start = Math.max(whole.start, line.start + (/^\s*[-*+] +/.exec(line.text)?.[0].length ?? 0));
      const comment = line.text.indexOf('<!--');
      return trimSpan(text, {
        start,
        end: Math.max(start, comment === -1 ? line.end : line.start + comment),
      });
    })
    .filter(({ start, end }) => start < end);
  // Remarks such as "Supersedes …" share the section with the status.
  return spans.find(({ start, end }) => recognizeState(kind, text.slice(start, end))) ?? spans[0];
}

/** Every wording of the status that the file has, by where it is. */
export function readStatuses(kind: Kind, document: MarkdownDocument): { home: string; status: string }[] {
  const field = kind.stateField;
  return (field?.homes ?? []).flatMap((home) => {
    if (!field || (home !== 'front-matter' && home !== 'label' && home !== 'section')) return [];
    const { fields } = document.frontMatter;
    const span = home === 'front-matter' ? undefined : locateStatus(kind, field, document, home);
    const status =
      home === 'front-matter'
        ? toText(fields[storedKey(fields, field.name) ?? ''])
        : span && document.text.slice(span.start, span.end);
    return status ? { home, status } : [];
  });
}

export function readStatus(kind: Kind, document: MarkdownDocument): string | undefined {
  const quick =
    kind.stateField?.homes[0] === 'front-matter' && document.frontMatter.fields[kind.stateField.name];
  return typeof quick === 'string' && quick ? quick : readStatuses(kind, document)[0]?.status;
}

/** Rewords the status wherever the file has it. With `add`, a file that has none gets one. */
export function writeStatus(
  kind: Kind,
  text: string,
  status: { short: string; long?: string | undefined; keepsRemarks?: boolean },
  add: boolean,
): string {
  const field = kind.stateField;
  if (!field) return text;
  const found = readStatuses(kind, new MarkdownDocument(text));
  const long = status.long ?? status.short;
  let result = text;
  for (const { home, status: old } of found) {
    const span =
      (home === 'label' || home === 'section') &&
      locateStatus(kind, field, new MarkdownDocument(result), home);
    const fresh = span || found.length === 1 ? long : status.short;
    const wording = status.keepsRemarks ? withRemarksOf(old, fresh) : fresh;
    result = span ? splice(result, span, wording) : setFrontMatter(result, field.name, wording);
  }
  return found.length || !add ? result : addStatus(field, new MarkdownDocument(text), long);
}

/** A status that says more than its name, such as who accepted it and when, is somebody's text, and stays. */
function withRemarksOf(old: string, fresh: string): string {
  const at = old.indexOf(' (was: ');
  const [own, earlier] = at === -1 ? [old, ''] : [old.slice(0, at), old.slice(at)];
  const isBare = own === fresh || (own.split(/\s+/).length <= 3 && !/[[(,.]|\d{2}/.test(own));
  return fresh + (isBare ? '' : ` (was: ${own})`) + earlier;
}

function addStatus(field: Field, document: MarkdownDocument, status: string): string {
  const { text, frontMatter, sections } = document;
  const empty = (['section', 'label'] as const).find(
    (home) => field.homes.includes(home) && locateSpot(document, { in: home, label: field.label }),
  );
  if (empty) return writeSpot(document, { in: empty, label: field.label }, status);
  const home = field.homes.find((one) => one !== 'front-matter' || frontMatter.span) ?? 'front-matter';
  if (home === 'front-matter') return setFrontMatter(text, field.name, status);
  if (home !== 'section') return writeSpot(document, { in: 'label', label: field.label }, status);
  const first = sections.find((section) => section.level > 1);
  const block = `## ${field.label}\n\n${status}`;
  return first ? insertAt(text, first.start, `${block}\n\n`) : insertBelowHeading(document, block);
}

/** Adds a remark, such as a link to a replaced record, as close below the status as the file allows. */
export function addRemark(kind: Kind, text: string, remark: string): string {
  const document = new MarkdownDocument(text);
  const field = kind.stateField;
  const section = field && locateSpot(document, { in: 'section', label: field.label });
  if (section) return insertAt(text, section.end, `\n\n${remark}`);
  const label = field && locateSpot(document, { in: 'label', label: field.label });
  const line = label && document.head.find(({ end }) => end > label.start);
  if (line) return insertAt(text, line.end, `${/^[-*+] /.exec(line.text)?.[0] ?? ''}${remark}\n`);
  return insertBelowHeading(document, remark);
}
