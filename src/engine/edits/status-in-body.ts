import type { Kind } from '../../kinds/kind.ts';
import { isBareStatus, recognizeState } from '../../kinds/states.ts';
import type { NewRecordValues } from '../../storage/storage.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { findSection, sectionText } from '../../syntax/markdown/sections.ts';
import { readDate } from '../../util/dates.ts';
import { DocketryError } from '../../util/errors.ts';
import { splice, trimBlankLines } from '../../util/splice.ts';
import { quoted } from '../../util/words.ts';

/**
 * A body that someone wrote as a whole document says its status and date in sections. A log may keep
 * those elsewhere, so they are taken out of the body and become answers. Gives the status as it was worded.
 */
export function liftFromBody(kind: Kind, given: NewRecordValues): string | undefined {
  let status: string | undefined;
  for (const field of kind.imitate && given.body ? kind.fields : []) {
    const body = `${given.body}\n`;
    const section = field.homes.includes('section') && findSection(readSections(body), field.label);
    const text = section ? sectionText(body, section) : '';
    if (!section || text.includes('\n')) continue;
    const [state, date] = [
      field.type === 'state' && recognizeState(kind, text),
      field.type === 'date' && readDate(text),
    ];
    if (state && (given.state ?? state.name) !== state.name)
      throw new DocketryError(
        'invalid-value',
        `The body's status is ${quoted(text)}, but the state is ${given.state}`,
      );
    if (state) [given.state, status] = [state.name, isBareStatus(kind, text) ? undefined : text];
    else if (date && (given.fields[field.name] ?? date) === date) given.fields[field.name] = date;
    else continue;
    given.body = trimBlankLines(splice(body, section, ''));
  }
  return status;
}
