import type { Draft } from '../../changes/draft.ts';
import { kindNames, loadKind } from '../../kinds/catalog.ts';
import { inDir } from '../../kinds/kind.ts';
import { findRecord } from '../../query/find-record.ts';
import { collectionOf } from '../../storage/collection.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { readJson } from '../../syntax/data-file.ts';
import { escapeInline } from '../../syntax/markdown/escape.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { withoutComments } from '../../syntax/markdown/scanner/html-blocks.ts';
import { headingKey, sectionText } from '../../syntax/markdown/sections.ts';
import { DocketryError, inFile } from '../../util/errors.ts';
import { own, toList, toText } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { NO_RECORDS } from '../format-table.ts';
import type { ViewArguments } from './view-arguments.ts';

/** A section of a record, or of another file that its kind makes. With `--key`, the items there in a JSON file. */
export function quote(
  draft: Draft,
  args: ViewArguments,
  { isTrusted }: { isTrusted?: boolean | undefined },
): string {
  const [file, section, key] = [args.text('file'), args.text('section'), args.text('key')];
  if (!args.subject || (section === undefined) === (key === undefined))
    throw new DocketryError('usage', 'quote takes a ref, and --section or --key');
  const record = recordNamed(draft, args.subject);
  if (!record) return NO_RECORDS;
  const { kind } = record;
  // Anyone who can send a Markdown file can write a view, so it must not be able to copy a private file into it.
  if (file && !isTrusted && !kind.files.some(({ path, insert }) => path === file && !insert))
    throw new DocketryError(
      'not-allowed',
      `${quoted(file)} is not a file of the kind '${kind.name}', so a view cannot quote it`,
    );
  const path = file ? inDir(kind, file) : record.path;
  const text = draft.read(path) ?? '';
  if (key !== undefined) {
    const items = text
      ? toList(
          own(
            inFile(path, () => readJson(text)),
            key,
          ),
        )
      : [];
    return items.map((item) => `- ${escapeInline(toText(item))}`).join('\n') || NO_RECORDS;
  }
  const found = readSections(text).find(({ title }) =>
    `${headingKey(title)} `.startsWith(`${headingKey(section ?? '')} `),
  );
  return (found && withoutComments(sectionText(text, found)).trim()) || NO_RECORDS;
}

/** A kind's name stands for its first record. */
function recordNamed(draft: Draft, ref: string): StoredRecord | undefined {
  const { workspace } = draft;
  return kindNames(workspace).includes(ref)
    ? collectionOf(draft, loadKind(workspace, ref)).records()[0]
    : findRecord(draft, ref);
}
