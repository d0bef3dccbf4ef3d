import type { UpdateResult } from '../api/write/update-records.ts';
import type { TouchedText } from '../engine/edits/text-edit.ts';
import { quoted } from '../util/words.ts';

const VERBS: Record<TouchedText['action'], string> = {
  set: 'Rewrote',
  append: 'Added to',
  replace: 'Replaced text in',
};

/** A line for each box and section that an edit touched, each after a line break. */
export function touchedLines({
  boxes = [],
  sections = [],
}: Pick<UpdateResult, 'boxes' | 'sections'>): string {
  const lines = [
    ...sections.map(({ ref, action, section }) => ({
      ref,
      text: `${VERBS[action]} the ${section === null ? 'body' : `section ${quoted(section)}`}`,
    })),
    ...boxes.map(({ ref, number, text, ticked }) => ({
      ref,
      text: `${ticked ? 'Ticked' : 'Cleared'} box ${number}: ${text}`,
    })),
  ];
  const areSeveral = lines.some(({ ref }) => ref !== lines[0]?.ref);
  return lines.map(({ ref, text }) => `\n${areSeveral ? `${ref}: ` : ''}${text}`).join('');
}
