import { fieldOf } from '../../kinds/kind.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import type { BodyEdit } from '../../storage/storage.ts';
import { readFrontMatter, storedKey } from '../../syntax/front-matter/read-front-matter.ts';
import { DocketryError } from '../../util/errors.ts';
import { bodyAsDocument } from './whole-body.ts';

/** A new title has rules, effects and a file name that go with it, so no edit of the text may bring one. */
export function keepingIdentity(record: StoredRecord, edit: BodyEdit): BodyEdit {
  const { kind, title } = record;
  const isInHeading =
    record.ownPath &&
    fieldOf(kind, 'title') &&
    storedKey(readFrontMatter(record.text).fields, 'title') === undefined;
  if (!isInHeading) return edit;
  return (body, aim) => {
    const text = edit(body, aim);
    const [old, fresh] = [body, text].map((one) => bodyAsDocument(one).heading?.title);
    if (old?.includes(title) && !fresh?.endsWith(old.slice(old.indexOf(title))))
      throw new DocketryError(
        'not-allowed',
        `The edit would change the title of ${refOf(record)}. Use rename for that`,
      );
    return text;
  };
}
