// The template that a log keeps in its own folder. It was written for people to copy, so its
// placeholders come in every style: TITLE, {title}, {{ TITLE }}, NNNN, YYYY-MM-DD.

import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { inDir } from '../../kinds/kind.ts';
import { isTemplateName } from '../../kinds/places/numbered-name.ts';
import { renderPair, setFrontMatter } from '../../syntax/front-matter/edit-front-matter.ts';
import { startOfBody } from '../../syntax/front-matter/read-front-matter.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { withoutComments } from '../../syntax/markdown/scanner/html-blocks.ts';
import { readLines } from '../../syntax/markdown/scanner/lines.ts';
import { appendBlock, headingKey, replaceSection } from '../../syntax/markdown/sections.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { templateFile } from '../../templates/compile.ts';
import { today } from '../../util/dates.ts';
import { labelWords } from '../../util/languages.ts';
import { toText } from '../../util/value.ts';
import { collectionOf } from '../collection.ts';
import type { StoredRecord } from '../record.ts';
import type { Identity } from '../template-values.ts';
import { templateValues } from '../template-values.ts';
import { withBody } from './render-file.ts';

export interface OwnTemplate {
  path: string;
  text: string;
}

/**
 * Finds the log's template: a file that the kind names, else one whose name says that it is a template. A template
 * that docketry put there counts only once someone has edited it.
 */
export function findOwnTemplate(draft: Draft, kind: Kind, identity: Identity): OwnTemplate | undefined {
  const read = (path: string): OwnTemplate | [] => {
    const text = draft.read(path);
    return text?.trim() ? { path, text } : [];
  };
  if (kind.imitate) {
    const found = [...collectionOf(draft, kind).otherPaths()]
      .filter((path) => posix.dirname(path) === (kind.dir || '.') && isTemplateName(posix.basename(path)))
      .sort((a, b) => a.length - b.length);
    return [...kind.imitate.map((name) => inDir(kind, name)), ...found].flatMap(read)[0];
  }
  const { path: file, template: source } =
    kind.files.find(({ path }) => /^template\.md$/i.test(path ?? '')) ?? {};
  const [template] = file && source ? [read(inDir(kind, file))].flat() : [];
  const isEdited =
    source &&
    template?.text !== templateFile(kind, source).render(templateValues(draft.workspace, kind, identity));
  return isEdited ? template : undefined;
}

const inBraces = (names: string): string =>
  String.raw`\\?\{\{?\s*\.?(?:${names})\s*\\?\}\}?|\$\{(?:${names})\}`;
const NUMBER = new RegExp(
  String.raw`${inBraces('number|no|num|nr|id|n+|x+')}|[<[](?:number|no|id|n+|x+)[>\]]|\b(?:number|n{3,}|x{3,}|0{3,})\b|#{3,}|(?<=adr[- ])[nx]{1,2}\b`,
  'i',
);
const PLACEHOLDER = new RegExp(
  `${inBraces('number|no|title|date|status')}|\\b(?:number|title|date|status|n{3,})\\b`,
  'gi',
);

/** The number for a placeholder. `NNNN` is padded with zeros, and `{number}` only if the model's heading is. */
function numberFor(placeholder: string, { number = '' }: Identity, model: StoredRecord | undefined): string {
  const width = /[nx0#]{3,}/i.exec(placeholder)?.[0].length;
  const heading = model && new MarkdownDocument(model.text).heading?.title;
  const isPadded = width !== undefined || (placeholder !== 'NUMBER' && /^\D*0\d/.test(heading ?? ''));
  return isPadded ? number : String(Number(number));
}

/** What the template's heading puts before the title. Undefined when it gives no sign of that. */
export function numberingIn(
  template: string,
  identity: Identity,
  model: StoredRecord | undefined,
): string | undefined {
  const heading = withoutComments(
    readSections(template, readLines(template, startOfBody(template))).find(({ level }) => level === 1)
      ?.title ?? '',
  );
  const match = NUMBER.exec(heading);
  if (!match || match.index > 20) return /^\W*TITLE\W*$/.test(heading) ? '' : undefined;
  if (!identity.number) return '';
  const after = /^[\]).:]*\s*(?:[-–—:|]\s+)?/.exec(heading.slice(match.index + match[0].length))?.[0] ?? '';
  const before = heading.slice(0, match.index);
  // The word is only a part of a placeholder, as in `{ADR-NUMBER}`.
  if (/[{<]/.test(before)) return undefined;
  return `${before.includes('[') && !after.includes(']') ? before.replace('[', '') : before}${numberFor(match[0], identity, model)}${after.trimEnd()} `;
}

export function fillOwnTemplate(
  kind: Kind,
  template: string,
  identity: Identity,
  body: string,
  model: StoredRecord | undefined,
): string {
  const words: Record<string, string> = {
    title: toText(identity.fields.title),
    date: today(),
    status: identity.state ?? '',
  };
  const fill = (text: string): string =>
    text.replace(PLACEHOLDER, (found, at: number) => {
      const name = found.replace(/\W/g, '');
      // Without braces, only a word in capitals is a placeholder, and not where it names a heading or a label.
      const isLabel =
        /^\W{0,3}:/.test(text.slice(at + found.length, at + found.length + 4)) &&
        name !== 'NUMBER' &&
        name[0] !== 'N';
      const isWord =
        name === found &&
        (name !== name.toUpperCase() || isLabel || /##+ $/.test(text.slice(Math.max(0, at - 3), at)));
      return isWord ? found : (words[name.toLowerCase()] ?? numberFor(found, identity, model));
    });
  const document = new MarkdownDocument(template.replace(/^(---|\+\+\+)\n[\s\S]*?\n\1\n/, quoteBraces));
  const head = Object.entries(document.frontMatter.fields).reduce(
    (text, [key, value]) =>
      typeof value === 'string' && fill(value) !== value ? setFrontMatter(text, key, fill(value)) : text,
    document.text.slice(0, document.frontMatter.bodyStart),
  );
  return head + withBodyInFirstSection(kind, fill(document.body), body);
}

/** What `body` has for no section of its own goes in the first section that holds no field. */
export function withBodyInFirstSection(kind: Kind, filled: string, body: string): string {
  const labels = kind.fields.flatMap((field) => labelWords(field.label));
  const place = (rest: string): string => {
    if (!rest) return filled;
    const first = readSections(filled).find(
      ({ level, title }) => level === 2 && !labels.includes(headingKey(title)),
    );
    return first ? replaceSection(filled, first, rest) : appendBlock(filled, rest);
  };
  return withBody(place, body);
}

/** A template's `date: {YYYY-MM-DD when …}` is a hint for people, and to YAML a mapping. */
function quoteBraces(frontMatter: string): string {
  if (frontMatter.startsWith('+++'))
    return frontMatter.replace(
      /^([\w-]+ *= *)(.*\{\{.*)$/gm,
      (_line, key: string, hint: string) => key + JSON.stringify(hint),
    );
  return frontMatter.replace(/^([\w-]+): (\{.*)$/gm, (_line, key: string, hint: string) =>
    renderPair(key, hint).trimEnd(),
  );
}
