// After the incoming record has taken a new number: rewrites the references that the incoming side wrote, and no others.

import type { Draft } from '../../changes/draft.ts';
import { changedPaths, filesAt } from '../../git/commits.ts';
import type { Meeting } from '../../git/meetings.ts';
import type { Repository } from '../../git/repository.ts';
import { loadKind, loadKinds } from '../../kinds/catalog.ts';
import { markdownFiles } from '../../links/markdown-files.ts';
import { collectionOf } from '../../storage/collection.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { lineTargets } from '../../syntax/markdown/proof.ts';
import { readText } from '../../syntax/text-file.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { groupBy } from '../../util/value.ts';
import { LINKS_FILE } from '../companions.ts';
import type { Renumbering } from '../renumberings.ts';
import { mapVersions } from '../versions.ts';
import { attributeLines } from './attribute-lines.ts';
import { Mentions, type SourceLine, sourceLines } from './mentions.ts';
import type { Repair } from './repair.ts';

export interface Renumbered extends Renumbering {
  meeting: Meeting;
}

export function mendReferences(draft: Draft, repository: Repository, all: readonly Renumbered[]): Repair[] {
  const mentionsOf = ({ kind, from, to }: Renumbering): Mentions =>
    new Mentions(draft, loadKind(draft.workspace, kind), from, to);
  const everyMention = all.map(mentionsOf);
  /** A line as it is compared: the same whether its numbers and links have been mended yet or not. */
  const comparable = (line: SourceLine): SourceLine => {
    const plain = (text: string, label: string): string =>
      everyMention
        .reduce((result, mentions) => mentions.rewrite({ ...line, label, text: result }), text)
        .replace(/\[[^\]]*\]\([^()]*\)/g, (link) => link.replace(/\d+/g, ''))
        .trim();
    const path = draft.moves.get(line.path) ?? line.path;
    return { ...line, path, text: plain(line.text, line.label), heading: plain(line.heading, '') };
  };

  const paths = [...new Set([...markdownFiles(draft), LINKS_FILE, ...entryFiles(draft)])];
  return all.flatMap((renumbered) => {
    const { kind, from, to, meeting } = renumbered;
    const mentions = mentionsOf(renumbered);
    const mended = mentionsOf({ ...renumbered, from: to, to: from });
    const linesIn = (texts: [string, unknown][], ...wanted: Mentions[]): SourceLine[] =>
      texts.flatMap(([path, text]) =>
        typeof text === 'string' && mentions.mayBeIn(text)
          ? sourceLines(path, text).filter((line) => wanted.some((one) => one.rewrite(line) !== line.text))
          : [],
      );
    // A line that is mended already still accounts for its original.
    const texts = paths.map((path): [string, unknown] => [path, attempt(() => draft.readScanned(path))]);
    const lines = new Map(linesIn(texts, mentions, mended).map((line) => [comparable(line), line]));
    const wanted = pathsToCompare(repository, meeting, paths, [...lines.values()]);
    const versions = mapVersions<string | undefined, SourceLine[]>(meeting, (commit, name) => {
      if (!commit) return name === 'theirs' ? [...lines.keys()] : [];
      const files = [...filesAt(repository, commit, wanted)];
      const old = files.map(([path, bytes]): [string, unknown] => [path, attempt(() => readText(bytes))]);
      return linesIn(old, mentions).map(comparable);
    });

    const edits: (SourceLine & { fresh: string })[] = [];
    const unclear: string[] = [];
    for (const [key, author] of attributeLines([...lines.keys()], versions)) {
      const line = lines.get(key) ?? key;
      const rewritten = mentions.rewrite(line);
      if (rewritten === line.text || author === 'base' || author === 'ours') continue;
      // The driver, or an earlier fix, has seen to a line that names both.
      if (author !== 'theirs' && mended.rewrite(line) !== line.text) continue;
      const fresh = author === 'theirs' ? rewritten : author === 'both' && namingBoth(line, rewritten);
      if (fresh) edits.push({ ...line, fresh });
      else unclear.push(`${line.path}:${line.index + 1}`);
    }
    const [before, after] = [from, to].map((id) => (/^\d/.test(id) ? `${kind}:${id}` : id));
    if (unclear.length)
      draft.notices.push(
        `These name ${before}, which could mean the record that is now ${after}, and were left as they are: ${unclear.join(', ')}`,
      );
    const message = `${before} was written for the record that a merge has made ${after}`;
    return [...groupBy(edits, ({ path }) => path)].flatMap(([path, ofFile]) =>
      rewriteLines(draft, path, ofFile)
        ? ofFile.map(({ index }) => ({ path, line: index + 1, rule: 'renumbered-ref', message }))
        : [],
    );
  });
}

/** Those that are not Markdown too, such as a to-do.txt. */
function entryFiles(draft: Draft): string[] {
  const { kinds } = loadKinds(draft.workspace);
  return kinds.flatMap((kind) => (kind.entries ? collectionOf(draft, kind).readablePaths() : []));
}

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

function rewriteLines(
  draft: Draft,
  path: string,
  edits: readonly (SourceLine & { fresh: string })[],
): boolean {
  const refusal = attempt(() =>
    draft.edit(path, (text, aim) => {
      const byIndex = new Map(edits.map(({ index, fresh }) => [index, fresh]));
      let start = 0;
      const lines = text.split('\n').map((line, index) => {
        if (byIndex.has(index)) aim(lineTargets(text, { start, end: start + line.length }));
        start += line.length + 1;
        return byIndex.get(index) ?? line;
      });
      return lines.join('\n');
    }),
  );
  if (refusal instanceof DocketryError)
    draft.notices.push(`References in ${path} were not updated: ${refusal.message}`);
  return !(refusal instanceof DocketryError);
}
