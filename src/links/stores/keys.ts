// Links that a record's own file lists by their type: under a key of its front matter, or under the heading that
// `links.keys` gives instead.

import type { Kind } from '../../kinds/kind.ts';
import { fieldOf } from '../../kinds/kind.ts';
import { lastingRef, refOf, type StoredRecord, stemOf } from '../../storage/record.ts';
import { KeyPlace } from '../../storage/value-places.ts';
import { removeItem } from '../../syntax/entries/list-items.ts';
import { locateFrontMatter, startOfBody } from '../../syntax/front-matter/read-front-matter.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import {
  decodeTarget,
  isMarkdown,
  linkTarget,
  markdownLink,
  resolveLink,
} from '../../syntax/markdown/link-targets.ts';
import { linksOnLine } from '../../syntax/markdown/links.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import { type Line, readLines } from '../../syntax/markdown/scanner/lines.ts';
import { assertNoRunaway } from '../../syntax/markdown/scanner/open-blocks.ts';
import { appendToSection, findSection, removeSection, sectionText } from '../../syntax/markdown/sections.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { fill } from '../../templates/compile.ts';
import { DocketryError } from '../../util/errors.ts';
import { groupBy, own, toList, toText } from '../../util/value.ts';
import { type KeptLink, LINK_KEYS, type LinkChange, linkTypeIn, type NewLink, type Store } from '../link.ts';

/** Lists such as `depends_on: [adr:7]`, in a record that has front matter. */
export const frontMatter: Store = {
  read(_draft, index) {
    const links: KeptLink[] = [];
    for (const from of index.records) {
      for (const key in from.fields) {
        const type = linkTypeIn(from.kind, key);
        if (!type || !from.ownPath || fieldOf(from.kind, key)?.type === 'ref') continue;
        for (const item of toList(from.fields[key])) {
          const text = toText(item);
          if (!text || (text.includes('://') && (type === 'parent' || /\s/.test(text)))) continue;
          const to = index.find(text, from);
          // Site generators have a `parent` key too, which names a page in their menu.
          if (type === 'parent' && !/^[a-z][\w-]*:\S/.test(text) && !(to && /\d|\.md$|^\[\[/.test(text)))
            continue;
          const written = { from: from.id, type: key, to: text };
          links.push({
            from,
            type,
            to,
            store: frontMatter,
            path: from.path,
            written,
          });
        }
      }
    }
    return links;
  },

  accepts: ({ from, type }) =>
    from.ownPath !== undefined &&
    Boolean(from.kind.links?.keys ?? true) &&
    fieldOf(from.kind, type)?.type !== 'ref' &&
    !(type === 'parent' && hasOtherParent(from)) &&
    locateFrontMatter(from.text).span !== undefined,

  write(draft, changes) {
    for (const [path, ofFile] of groupBy(changes, ({ old, now }) => old?.path ?? now?.from.path ?? '')) {
      draft.edit(path, (text) => ofFile.reduce(applyChange, text));
    }
  },
};

/** Whether the key `parent` is taken by something that is no link of ours. */
const hasOtherParent = ({ kind, fields }: StoredRecord): boolean =>
  fieldOf(kind, 'parent') !== undefined || !/^$|^[a-z][\w-]*:\S|\d$|\.md$|^\[\[/.test(toText(fields.parent));

function applyChange(text: string, { old, now }: LinkChange): string {
  const document = new MarkdownDocument(text);
  const { fields } = document.frontMatter;
  const present = [...LINK_KEYS].find(([name, type]) => type === now?.type && name in fields)?.[0];
  const declared = own(now?.from.kind.links?.keys || {}, now?.type ?? '');
  const key =
    old?.written.type ?? present ?? (declared?.startsWith('## ') ? undefined : declared) ?? now?.type ?? '';
  const place = new KeyPlace(document, key);
  const items = toList(place.read());
  const position = old ? items.findIndex((item) => toText(item) === old.written.to) : items.length;
  if (position === -1) return text;
  const edited = items.toSpliced(position, 1, ...(now ? [nameFor(now, old)] : []));
  const isScalar = old ? !Array.isArray(place.read()) : key === 'parent' && !items.length;
  return place.write(isScalar || !edited.length ? edited[0] : edited);
}

/** A link that another tool wrote keeps its form. */
function nameFor({ from, to }: NewLink, old: KeptLink | undefined): string {
  if (typeof to === 'string') return to;
  const was = old?.written.to;
  if (
    was &&
    isMarkdown(was) &&
    to.ownPath &&
    !was.startsWith(`${old?.to?.kind.name}:`) &&
    !was.startsWith('file:')
  )
    return was === old.to?.path ? to.path : decodeTarget(linkTarget(from.path, to.path));
  if (was?.startsWith('[['))
    return was.replace(/(?<=^\[\[)[^|\]#]*/, () => (to.ownPath ? stemOf(to.ownPath) : to.id));
  if (from.kind !== to.kind || from.file.group !== to.file.group) return lastingRef(to);
  const form = /^\d{1,7}$/.test(to.id) && from.kind.links?.id;
  if (form) return fill(to.kind, form, { id: to.id, number: to.id });
  return was && !was.includes(':') ? to.id : lastingRef(to);
}

const WEB_ADDRESS = /^https?:\/\/[^\s<>]+$/i;

/** The heading for each link type that `links.keys` gives one, as in `related: "## Related"`. */
const linkHeadings = ({ links }: Kind): Map<string, string> =>
  new Map(
    Object.entries(links?.keys || {}).flatMap(([type, key]) =>
      key?.startsWith('## ') ? [[type, key.slice('## '.length)] as const] : [],
    ),
  );

/** Where a line's links lead: the paths, and the web addresses with their query and anchor. */
function targetsOn(line: Line): string[] {
  const addresses = line.text
    .replace(/`[^`]*`/g, '')
    .matchAll(/<(https?:[^\s<>]+)>|\]\((https?:[^\s()<>]+)/gi);
  return [
    ...linksOnLine(line).map(({ target }) => target),
    ...[...addresses].map(([, bare, inLink = '']) => bare ?? inLink),
  ];
}

function sectionIn(
  text: string,
  heading: string,
): { section: ReturnType<typeof findSection>; lines: Line[] } {
  const lines = readLines(text, startOfBody(text));
  const section = findSection(readSections(text, lines), heading);
  const isInside = ({ start, hidden }: Line): boolean =>
    !!section && !hidden && start >= section.content.start && start < section.end;
  return { section, lines: lines.filter(isInside) };
}

/** The Markdown links under a heading. One that leads to no record and no web page is left to `broken-link`. */
export const sections: Store = {
  read(draft, index) {
    const byKind = new Map(index.kinds.map((kind) => [kind, linkHeadings(kind)]));
    const links: KeptLink[] = [];
    for (const from of index.records) {
      for (const [type, heading] of (from.ownPath && byKind.get(from.kind)) || []) {
        // A record that is kept for long has let its text go.
        const text = from.text || (draft.readScanned(from.path) ?? '');
        if (!text.toLowerCase().includes(heading.toLowerCase())) continue;
        for (const line of sectionIn(text, heading).lines) {
          for (const target of targetsOn(line)) {
            const isWeb = WEB_ADDRESS.test(target);
            const to = isWeb ? undefined : index.atPath(resolveLink(from.path, target));
            const written = { from: refOf(from), type, to: target };
            if (isWeb || (to && to !== from))
              links.push({ from, type, to, store: sections, path: from.path, line: line.number, written });
          }
        }
      }
    }
    return links;
  },

  accepts: ({ from, type, to }) =>
    from.ownPath !== undefined &&
    linkHeadings(from.kind).has(type) &&
    (typeof to === 'string' ? WEB_ADDRESS.test(to) : to.ownPath !== undefined),

  write(draft, changes) {
    for (const { old, now } of changes) {
      // When a file moves, the Markdown links to it are mended with all others.
      if (old && now) continue;
      if (old) draft.edit(old.path, (text, aim) => withoutLink(text, old, aim));
      if (now) draft.edit(now.from.path, (text) => withLink(text, now));
    }
  },
};

function withLink(text: string, { from, type, to }: NewLink): string {
  const start = startOfBody(text);
  const body = text.slice(start);
  assertNoRunaway(body, { start: 0, end: body.length });
  const link = typeof to === 'string' ? `<${to}>` : markdownLink(to.title, from.path, to.path);
  return text.slice(0, start) + appendToSection(body, linkHeadings(from.kind).get(type) ?? '', `- ${link}`);
}

/** Only a bullet that says no more than its link, and perhaps a label, is taken out. The heading goes with the last. */
function withoutLink(text: string, { from, type, written }: KeptLink, aim: Aim): string {
  const heading = (from && linkHeadings(from.kind).get(type)) ?? '';
  const line = sectionIn(text, heading).lines.find((one) => targetsOn(one).includes(written.to));
  if (!line) return text;
  const isBare = /^\s*[-*+] (?:\*\*[^*]+\*\*:? )?(?:\[.*\]\(.*\)|<\S+>)\s*$/.test(line.text);
  if (!isBare || targetsOn(line).length > 1)
    throw new DocketryError('not-allowed', 'The link is part of a sentence. Edit it by hand', {
      line: line.number,
    });
  const rest = removeItem(text, line, aim);
  const { section } = sectionIn(rest, heading);
  if (!section || sectionText(rest, section)) return rest;
  aim([{ line: section.line.text }]);
  return removeSection(rest, section);
}
