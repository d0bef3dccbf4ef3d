import type { Draft } from '../../changes/draft.ts';
import { lastingRef } from '../../storage/record.ts';
import { parseYaml } from '../../syntax/front-matter/yaml.ts';
import { DocketryError, inFile } from '../../util/errors.ts';
import { isMapping, toList, toText } from '../../util/value.ts';
import type { KeptLink, Store } from '../link.ts';

export const LINKS_FILE = '.docketry/links.yaml';
const HEAD = ['# Links between records whose own format has no place for them.', 'version: 1', 'links:'];
const LINE = /^ {2}- \{ from: ("(?:[^"\\]|\\["\\])*"), type: (\w+), to: ("(?:[^"\\]|\\["\\])*") \}$/;

const lineFor = ({ from, type, to }: KeptLink['written']): string =>
  `  - { from: ${JSON.stringify(from)}, type: ${type}, to: ${JSON.stringify(to)} }`;
const unquote = (text: string): string => text.slice(1, -1).replace(/\\(.)/g, '$1');

/**
 * The file's lines with one link on each, a layout that merges well and is quick to read. A file in any other layout
 * is parsed as YAML and converted.
 */
function readLines(draft: Draft): string[] {
  const text = draft.read(LINKS_FILE);
  if (!text?.trim()) return HEAD;
  const lines = text.trimEnd().split('\n');
  const isPlain = (line: string): boolean =>
    (line.length < 4000 && LINE.test(line)) || HEAD.includes(line) || /^\s*(#|$)/.test(line);
  if (lines.every(isPlain) && lines.indexOf('version: 1') < lines.indexOf('links:')) return lines;
  return inFile(LINKS_FILE, () => {
    const { value } = parseYaml(text);
    if (!isMapping(value) || value.version !== 1)
      throw new DocketryError('unreadable', "Expected 'version: 1'. A later version needs a newer docketry");
    const written = toList(value.links).map((link) => {
      if (isMapping(link) && link.from && link.to && /^\w+$/.test(toText(link.type)))
        return lineFor({ from: toText(link.from), type: toText(link.type), to: toText(link.to) });
      throw new DocketryError('unreadable', "Each link needs 'from', 'type' and 'to'");
    });
    return [...HEAD, ...written];
  });
}

/** The fallback store, which accepts any link. */
export const linksFile: Store = {
  read: (draft, index) =>
    readLines(draft).flatMap((text, at): KeptLink | [] => {
      const [, from, type, to] = LINE.exec(text) ?? [];
      if (!from || !type || !to) return [];
      const written = { from: unquote(from), type, to: unquote(to) };
      return {
        from: index.find(written.from),
        type,
        to: index.find(written.to),
        store: linksFile,
        path: LINKS_FILE,
        line: at + 1,
        written,
      };
    }),

  accepts: () => true,

  write(draft, changes) {
    const replaced = new Map<string, string[]>();
    const added: string[] = [];
    for (const { old, now } of changes) {
      const lines = now
        ? [
            lineFor({
              from: lastingRef(now.from),
              type: now.type,
              to: typeof now.to === 'string' ? now.to : lastingRef(now.to),
            }),
          ]
        : [];
      if (old) replaced.set(lineFor(old.written), lines);
      else added.push(...lines);
    }
    const text = `${[...readLines(draft).flatMap((line) => replaced.get(line) ?? line), ...added].join('\n')}\n`;
    if (draft.exists(LINKS_FILE)) draft.edit(LINKS_FILE, () => text);
    else draft.create(LINKS_FILE, text);
  },
};
