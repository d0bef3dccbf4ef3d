// After the incoming record has taken a new number: rewrites the references that the incoming side wrote, and no others.

import type { Draft } from '../../changes/draft.ts';
import { changedPaths } from '../../git/commits.ts';
import type { Meeting } from '../../git/meetings.ts';
import type { Repository } from '../../git/repository.ts';
import { loadKind } from '../../kinds/catalog.ts';
import {
  filesWithMentions,
  Mentions,
  numbersIn,
  rewriteLines,
  type SourceLine,
  sourceLines,
} from '../../links/mentions.ts';
import { textsAt } from '../../storage/versions.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { attempt } from '../../util/errors.ts';
import { groupBy } from '../../util/value.ts';
import { compareText, quoted } from '../../util/words.ts';
import type { Renumbering } from '../renumberings.ts';
import { mapVersions } from '../versions.ts';
import { attributeLines } from './attribute-lines.ts';

/** A finding that has been mended. */
export interface Repair {
  path: string;
  line: number;
  rule: string;
  message: string;
}

export interface Renumbered extends Renumbering {
  meeting: Meeting;
}

type Lines = Map<string, SourceLine[]>;

export function mendReferences(draft: Draft, repository: Repository, all: readonly Renumbered[]): Repair[] {
  if (!all.length) return [];
  const mentionsOf = ({ kind, from, to }: Renumbering): Mentions =>
    new Mentions(draft, loadKind(draft.workspace, kind), from, to);
  const byOldNumber = groupBy(all.map(mentionsOf), ({ numbers }) => numbers.from);
  const wanted = new Set(
    [...byOldNumber.values()].flat().flatMap(({ numbers }) => [numbers.from, numbers.to]),
  );
  /** Each file is read and split once, however many records have a new number. */
  const byNumber = (texts: Iterable<readonly [string, unknown]>): Lines => {
    const lines: Lines = new Map([...wanted].map((number) => [number, []]));
    for (const [path, text] of texts)
      if (typeof text === 'string' && numbersIn(text).some((number) => wanted.has(number)))
        for (const line of sourceLines(path, text))
          for (const number of numbersIn(line.text)) lines.get(number)?.push(line);
    return lines;
  };
  /** A line as it is compared: the same whether its numbers and links have been mended yet or not. */
  const comparable = (line: SourceLine): SourceLine => {
    const plain = (text: string, label: string): string =>
      numbersIn(text)
        .flatMap((number) => byOldNumber.get(number) ?? [])
        .reduce((result, mentions) => mentions.rewrite({ ...line, label, text: result }), text)
        .replace(/\[[^\]]*\]\([^()]*\)/g, (link) => link.replace(/\d+/g, ''))
        .trim();
    const path = draft.moves.get(line.path) ?? line.path;
    return { ...line, path, text: plain(line.text, line.label), heading: plain(line.heading, '') };
  };

  const paths = filesWithMentions(draft);
  const current = byNumber(paths.map((path) => [path, attempt(() => draft.readScanned(path))]));
  /** `incoming` is the line with every new number, and `text` what is written: for a line of both sides', more. */
  const edits = new Map<SourceLine, { incoming: string; text: string; messages: string[] }>();
  for (const group of groupBy(all, ({ meeting }) => JSON.stringify(meeting)).values()) {
    const { meeting } = group[0] ?? {};
    if (!meeting) continue;
    const compared = pathsToCompare(repository, meeting, paths, [...current.values()].flat());
    const past = mapVersions<string | undefined, Lines | undefined>(meeting, (commit) =>
      commit ? byNumber(textsAt(repository, commit, compared)) : undefined,
    );
    for (const renumbered of group) {
      const { kind, from, to, title } = renumbered;
      const [mentions, mended] = [mentionsOf(renumbered), mentionsOf({ ...renumbered, from: to, to: from })];
      const naming = (lines: Lines | undefined, one: Mentions): SourceLine[] =>
        lines?.get(one.numbers.from)?.filter((line) => one.rewrite(line) !== line.text) ?? [];
      // A line that is mended already still accounts for its original.
      const named = [...new Set([...naming(current, mentions), ...naming(current, mended)])].sort(byPlace);
      const lines = new Map(named.map((line) => [comparable(line), line]));
      const versions = mapVersions(past, (old, name) =>
        !old && name === 'theirs' ? [...lines.keys()] : naming(old, mentions).map(comparable),
      );
      const [before, after] = [from, to].map((id) => (/^\d/.test(id) ? `${kind}:${id}` : id));
      const message = `${before} here means the incoming ${quoted(title)}, whose new number is ${after}`;
      const unclear: string[] = [];
      for (const [key, author] of attributeLines([...lines.keys()], versions)) {
        const line = lines.get(key) ?? key;
        if (mentions.rewrite(line) === line.text || author === 'base' || author === 'ours') continue;
        // The driver, or an earlier fix, has seen to a line that names both.
        if (author !== 'theirs' && mended.rewrite(line) !== line.text) continue;
        const earlier = edits.get(line);
        const incoming = mentions.rewrite({ ...line, text: earlier?.incoming ?? line.text });
        const text = author === 'theirs' ? incoming : author === 'both' && namingBoth(line, incoming);
        if (text) edits.set(line, { incoming, text, messages: [...(earlier?.messages ?? []), message] });
        else unclear.push(`${line.path}:${line.index + 1}`);
      }
      if (unclear.length)
        draft.notices.push(
          `These name ${before}, which could mean the record that is now ${after}, and were left as they are: ${unclear.join(', ')}`,
        );
    }
  }
  return [...groupBy([...edits.keys()], ({ path }) => path)].flatMap(([path, ofFile]) =>
    rewriteLines(
      draft,
      path,
      ofFile.map((line) => ({ ...line, text: edits.get(line)?.text ?? line.text })),
    )
      ? ofFile.flatMap((line) =>
          (edits.get(line)?.messages ?? []).map((message) => ({
            path,
            line: line.index + 1,
            rule: 'renumbered-ref',
            message,
          })),
        )
      : [],
  );
}

const byPlace = (a: SourceLine, b: SourceLine): number => compareText(a.path, b.path) || a.index - b.index;

/** A line that one side wrote is in a file which that side changed, although the merge may have moved it since. */
function pathsToCompare(
  repository: Repository,
  { base, ours, theirs }: Meeting,
  readable: readonly string[],
  lines: readonly SourceLine[],
): string[] {
  const known = new Set(readable);
  const changed = [ours, theirs].flatMap((side) =>
    side ? changedPaths(repository, base ?? ours, side) : [],
  );
  return [
    ...new Set([
      ...lines.map(({ path }) => path),
      ...changed.filter((one) => isMarkdown(one) || known.has(one)),
    ]),
  ];
}

/** For a line that both sides wrote, each about its own record: a list gets both items. */
function namingBoth({ text, label }: SourceLine, rewritten: string): string | undefined {
  if (/^\s*[-*+] /.test(text)) return `${text}\n${rewritten}`;
  if (!label || !/^\*\*|\]\s*$/.test(text)) return undefined;
  const [olds, news] = [text, rewritten].map((line) => line.split(/((?<=[:=]\**) +\[? *|, *| *\]\s*$)/));
  const isRef = (item: string): boolean => /^["']?[\w:/-]+["']?$/.test(item);
  const items = olds?.map((item, index) => {
    const fresh = news?.[index];
    return item === fresh ? item : isRef(item) ? `${item}, ${fresh}` : undefined;
  });
  return items?.includes(undefined) ? undefined : items?.join('');
}
