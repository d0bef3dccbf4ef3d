import { Draft } from '../../changes/draft.ts';
import { loadKinds } from '../../kinds/catalog.ts';
import { inDir, type Kind } from '../../kinds/kind.ts';
import { gather } from '../../query/gather-records.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { readJson } from '../../syntax/json-file.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { withoutComments } from '../../syntax/markdown/html-blocks.ts';
import { headingKey, sectionText } from '../../syntax/markdown/sections.ts';
import { addDays, today } from '../../util/dates.ts';
import { DocketryError, inFile } from '../../util/errors.ts';
import { own, toList, toText } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { listRecords } from './list-records.ts';

export interface Brief {
  title: string;
  date: string;
  /** Those that have something to say. */
  sections: { heading: string; text: string }[];
}

type Part = NonNullable<Kind['brief']>[number];

const MOST_ITEMS = 12;

/** A summary in the words of the files themselves, as the first kind with a `brief` and a record lays it out. */
export function getBrief(workspace: Workspace): Brief {
  const draft = new Draft(workspace);
  const { records } = gather(draft, undefined, { isWanted: (kind) => kind.brief !== undefined });
  const [record] = records;
  if (!record) {
    const kind = loadKinds(workspace).kinds.find(({ brief }) => brief);
    const hint = kind ? `. Start one with: docketry new ${kind.name}` : '';
    throw new DocketryError('not-found', `There is no ${kind?.name ?? 'record'} to summarize${hint}`);
  }
  const sections = (record.kind.brief ?? []).map((part) => ({
    heading: part.heading,
    text: textOf(draft, record, part),
  }));
  return { title: record.title, date: today(), sections: sections.filter(({ text }) => text) };
}

function textOf(
  draft: Draft,
  record: StoredRecord,
  { file, section, key, kind, where = [], days }: Part,
): string {
  const bullets = (items: string[]): string => items.map((item) => `- ${item}`).join('\n');
  if (kind) {
    const recent = days ? [`date>${addDays(today(), -days)}`] : [];
    const { records } = listRecords(draft.workspace, { kind, all: true, where: [...where, ...recent] });
    return bullets([...new Set(records.map(({ title }) => title))].slice(-MOST_ITEMS));
  }
  const path = file ? inDir(record.kind, file) : record.path;
  const text = draft.read(path);
  if (!text) return '';
  if (key)
    return bullets(
      toList(
        own(
          inFile(path, () => readJson(text)),
          key,
        ),
      ).map(toText),
    );
  const found = readSections(text).find(({ title }) =>
    `${headingKey(title)} `.startsWith(`${headingKey(section ?? '')} `),
  );
  return found ? withoutComments(sectionText(text, found)).trim() : '';
}
