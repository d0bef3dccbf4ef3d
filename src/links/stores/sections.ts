import type { Kind } from '../../kinds/kind.ts';
import { refOf } from '../../storage/record.ts';
import { removeItem } from '../../syntax/entries/list-items.ts';
import { startOfBody } from '../../syntax/front-matter/read-front-matter.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { markdownLink, resolveLink } from '../../syntax/markdown/link-targets.ts';
import { linksOnLine } from '../../syntax/markdown/links.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import { type Line, readLines } from '../../syntax/markdown/scanner/lines.ts';
import { assertNoRunaway } from '../../syntax/markdown/scanner/open-blocks.ts';
import { appendToSection, findSection, removeSection, sectionText } from '../../syntax/markdown/sections.ts';
import { DocketryError } from '../../util/errors.ts';
import type { KeptLink, NewLink, Store } from '../link.ts';

const WEB_ADDRESS = /^https?:\/\/[^\s<>]+$/i;

/** The heading for each link type that `links.keys` gives one, as in `related: "## Related"`. */
export const linkHeadings = ({ links }: Kind): Map<string, string> =>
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
