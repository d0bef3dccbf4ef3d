import type { Draft } from '../../changes/draft.ts';
import { contentsOf } from '../../changes/whole-folder.ts';
import { counted, shorten } from '../../util/words.ts';
import { namedFolderOf, type StoredRecord } from '../record.ts';

/** After a record's one file has left a folder that is named for it: says what else is there. */
export function noteLeftBehind(draft: Draft, { file, kind }: StoredRecord): void {
  const folder = namedFolderOf(file);
  if (!folder) return;
  const { files, others } = contentsOf(draft, folder);
  const names = [...files, ...others].map((path) => path.slice(folder.length + 1));
  draft.emptied.push(folder);
  if (names.length)
    draft.notices.push(
      `${folder} still holds ${counted(names.length, 'file')}: ${shorten(names.join(', '), 200)}. ` +
        `To have them go with their record, give the kind '${kind.name}' the setting folder: true`,
    );
}
