import type { Kind } from '../../kinds/kind.ts';
import { linkPhrases } from '../../kinds/link-names.ts';
import { placeOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { isMarkdown, resolveLink } from '../../syntax/markdown/link-targets.ts';
import { linksOnLine } from '../../syntax/markdown/links.ts';
import type { Line } from '../../syntax/markdown/scanner/lines.ts';
import { DocketryError } from '../../util/errors.ts';
import { splice } from '../../util/splice.ts';
import type { KeptLink, Store } from '../link.ts';
import { linkLines } from '../markdown-files.ts';
import type { RecordIndex } from '../record-index.ts';

interface Phrase {
  type: string;
  isInverse: boolean;
  pattern: RegExp;
}

function phrasesOf(kind: Kind): Phrase[] {
  return linkPhrases(kind).map(({ type, isInverse, words }) => ({
    type,
    isInverse,
    pattern: new RegExp(
      `^[^\\p{L}\\n]{0,12}(?:status[^\\p{L}\\n]{1,12})?(?:${words})(?![\\p{L}])(.*)`,
      'imu',
    ),
  }));
}

/** Lines such as "Supersedes [ADR-7](0007-x.md)" or "Superseded by ADR-9". */
export const phrases: Store = {
  read(_draft, index) {
    const records = index.records.filter(({ kind }) => kind.links);
    const byKind = new Map(
      [...new Set(records.map(({ kind }) => kind))].map((kind) => [kind, phrasesOf(kind)]),
    );
    return records.flatMap((record) => {
      const present = byKind.get(record.kind)?.filter(({ pattern }) => pattern.test(record.text));
      if (!present?.length) return [];
      return linkLines(record.text).flatMap((line) =>
        present.flatMap((phrase) => readPhrase(index, record, line, phrase)),
      );
    });
  },

  write(draft, changes) {
    for (const { old } of changes.toSorted((a, b) => (b.old?.line ?? 0) - (a.old?.line ?? 0))) {
      if (!old?.to) continue;
      if (old.path === old.to.path) {
        throw new DocketryError(
          'not-allowed',
          `The link is part of the status in ${placeOf(old)}. Move ${refOf(old.to)} to another state first`,
        );
      }
      draft.edit(old.path, (text, aim) => {
        const line = linkLines(text)[(old.line ?? 0) - 1];
        if (line && /^[^[]*\[.*\]\([^()]*\)\W{0,3}$/.test(line.text) && linksOnLine(line).length === 1) {
          aim([{ line: line.text }]);
          const isAlone = text[line.start - 2] === '\n' && text[line.end] === '\n';
          return splice(text, { start: line.start, end: line.end + Number(isAlone) }, '');
        }
        throw new DocketryError('not-allowed', 'The link is part of a sentence. Edit it by hand', {
          line: old.line ?? 1,
        });
      });
    }
  },
};

function readPhrase(
  index: RecordIndex,
  record: StoredRecord,
  line: Line,
  { type, isInverse, pattern }: Phrase,
): KeptLink[] {
  const rest = line.hidden ? undefined : pattern.exec(line.text)?.at(-1);
  if (rest === undefined) return [];
  const linked = linksOnLine(line).filter(({ target, form }) => isMarkdown(target) && form === 'inline');
  const named = /^[\s:*]{0,6}([A-Za-z]{2,6}[- ]\d{1,7})\b/.exec(rest)?.[1];
  const targets = linked.length
    ? linked.map(({ target }) => ({ text: target, found: index.atPath(resolveLink(record.path, target)) }))
    : named?.toLowerCase().startsWith(record.kind.name)
      ? [{ text: named, found: index.inKind(record.kind, named, record) }]
      : [];
  return targets.map(({ text, found }) => {
    const [from, to] = isInverse ? [found, record] : [record, found];
    const written = { from: isInverse ? text : refOf(record), type, to: isInverse ? refOf(record) : text };
    return { from, type, to, store: phrases, path: record.path, line: line.number, written };
  });
}
