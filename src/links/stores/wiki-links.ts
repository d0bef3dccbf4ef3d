import { refOf, type StoredRecord } from '../../storage/record.ts';
import { startOfBody } from '../../syntax/front-matter/read-front-matter.ts';
import { replaceAll, unlink } from '../../syntax/markdown/link-edit.ts';
import { type Link, readLinks } from '../../syntax/markdown/links.ts';
import { lineTargets } from '../../syntax/markdown/proof.ts';
import { readLines } from '../../syntax/markdown/scanner/lines.ts';
import type { KeptLink, Store } from '../link.ts';
import { linkLines } from '../markdown-files.ts';

/** Double brackets have other uses: `[[ -f x ]]` in a shell, `[[1]]` in a citation, and `[[_TOC_]]`. */
const isName = (text: string, { whole, target }: Link): boolean =>
  !/^(?:_?(?:toc|tosp)_?|[\d\s,.]*)$/i.test(target) &&
  !/^\[\[(?: .* |["'].*["'],.*|-?[\d.]+,[\d\s.,-]*)\]\]$/.test(text.slice(whole.start, whole.end)) &&
  !/^\[[^[]/.test(text.slice(whole.end, whole.end + 2));

/** Front matter is left out, as there a key gives the link its type. */
function linksIn({ text, entry }: StoredRecord): Link[] {
  const start = entry ? 0 : startOfBody(text);
  // An entry's lines may be indented by any amount, which makes no code of them.
  const lines = entry
    ? readLines(text.replace(/^[ \t]+/gm, (indent) => indent.replace(/./g, '>')))
    : linkLines(text);
  return readLinks(lines).filter(
    (link) => link.form === 'wiki' && link.whole.start >= start && isName(text, link),
  );
}

/** A `[[Title]]` in a record's text is a `related` link. */
export const wikiLinks: Store = {
  read(_draft, index) {
    const links: KeptLink[] = [];
    for (const from of index.records) {
      if (!from.text.includes('[[')) continue;
      for (const { target, line } of linksIn(from)) {
        const to = index.named(target, from);
        if (to === from) continue;
        const written = { from: refOf(from), type: 'related', to: `[[${target}]]` };
        const place = { path: from.path, line: line + (from.line ?? 1) - 1 };
        links.push({ from, type: written.type, to, store: wikiLinks, ...place, written });
      }
    }
    return links;
  },

  /** A link that is taken away leaves its words. */
  write(draft, changes) {
    for (const { old } of changes) {
      if (!old) continue;
      draft.edit(old.path, (text, aim) => {
        const lines = linkLines(text).filter(({ number }) => number === old.line);
        const found = readLinks(lines.map((line) => ({ ...line, block: 'paragraph', opens: true }))).filter(
          ({ form, target }) => form === 'wiki' && `[[${target}]]` === old.written.to,
        );
        aim(found.flatMap(({ whole }) => lineTargets(text, whole)));
        return replaceAll(
          text,
          found.flatMap((link) => unlink(text, link, [])),
        );
      });
    }
  },
};
