import { fieldOf } from '../../kinds/kind.ts';
import { recognizeState } from '../../kinds/states.ts';
import { readStatus } from '../../storage/file/status.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import type { BodyEdit } from '../../storage/storage.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { readFrontMatter, storedKey } from '../../syntax/front-matter/read-front-matter.ts';
import { DocketryError } from '../../util/errors.ts';
import { bodyAsDocument } from './whole-body.ts';

/** A new state or title has rules, effects and a file name that go with it, so no edit of the text may bring one. */
export function keepingIdentity(record: StoredRecord, edit: BodyEdit): BodyEdit {
  const { kind, title } = record;
  if (!storageOf(kind).hasOwnPath) return edit;
  const isInHeading =
    fieldOf(kind, 'title') && storedKey(readFrontMatter(record.text).fields, 'title') === undefined;
  return (body, aim) => {
    const text = edit(body, aim);
    const [old, fresh] = [body, text].map((one) => {
      const document = bodyAsDocument(one);
      const status = readStatus(kind, document);
      return { state: status && recognizeState(kind, status)?.name, heading: document.heading?.title };
    });
    const refuse = (what: string, instead: string): DocketryError =>
      new DocketryError(
        'not-allowed',
        `The edit would change the ${what} of ${refOf(record)}. Use ${instead} for that`,
      );
    if (fresh?.state !== old?.state && (old?.state || fresh?.state !== record.state))
      throw refuse('state', 'move');
    if (
      isInHeading &&
      old?.heading?.includes(title) &&
      !fresh?.heading?.endsWith(old.heading.slice(old.heading.indexOf(title)))
    )
      throw refuse('title', 'rename');
    return text;
  };
}
