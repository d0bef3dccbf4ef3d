// What an effect does to one record, said as an update of it.

import type { Draft } from '../../changes/draft.ts';
import { type Effect, fieldOf, type Kind } from '../../kinds/kind.ts';
import { parseState } from '../../kinds/states.ts';
import { progressIn } from '../../query/derived-properties.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import type { Update } from '../../storage/storage.ts';
import { type BodyEdit, inTurn } from '../../storage/storage.ts';
import { editJson } from '../../syntax/data-file.ts';
import { headingKey } from '../../syntax/markdown/sections.ts';
import { fill } from '../../templates/compile.ts';
import { timestamp } from '../../util/dates.ts';
import { DocketryError } from '../../util/errors.ts';
import { type Fields, isMapping } from '../../util/value.ts';
import { acceptValue } from '../answers.ts';
import { removeSectionNamed } from '../edits/edit-body.ts';
import { rewordBox, type Scope, setAllBoxes, setBoxByText, setLabel } from '../edits/edit-by-text.ts';
import { placeholdersOf } from '../sources/source.ts';

/** `kind` has the effect, and `values` fill its templates. `target` is the record as the update so far leaves it. */
export function withActions(
  draft: Draft,
  kind: Kind,
  effect: Effect,
  values: Fields,
  target: StoredRecord,
  update: Update,
): Update {
  const fields = { ...update.fields };
  const known = { ...values };
  const setByEffects = [...(update.setByEffects ?? [])];
  let ownNote = update.note;
  const render = (template: string): string => fill(kind, template, known).trim();
  const { count, move, status, note, dropSection } = effect;
  if (effect.section !== undefined && isMapping(known.other))
    known.other = { ...known.other, progress: progressIn(draft, target, render(effect.section)) };
  if (count) {
    const total = count.file
      ? countInLedger(draft, count.file, render(count.key ?? ''))
      : (Number(target.fields[count.field]) || 0) + 1;
    fields[count.field] = total;
    known[count.field] = total;
  }
  if (effect.section === undefined)
    for (const [name, value] of Object.entries(effect.set ?? {})) {
      const field = fieldOf(target.kind, name);
      if (!field)
        throw new DocketryError(
          'invalid-kind',
          `An effect of '${kind.name}' sets '${name}', which the kind '${target.kind.name}' does not have`,
        );
      // A note that goes in a field is not added to the text as well. One of several lines needs a field that can hold it.
      const takesNote = String(value).includes('{{note}}') && ownNote !== undefined;
      if (takesNote && ownNote?.includes('\n') && !field.multiline) continue;
      if (takesNote) ownNote = undefined;
      fields[name] = acceptValue(draft, field, typeof value === 'string' ? render(value) : value);
      setByEffects.push(name);
    }
  // What the template put in the section is nobody's text.
  if (dropSection) draft.expected.lines.push([...placeholdersOf({ record: target })].join('\n'));
  const inText = textEdits(draft, effect, target, render);
  return {
    ...update,
    fields,
    setByEffects,
    state: move ? parseState(target.kind, move) : update.state,
    status: status ? render(status) : update.status,
    note: [note && render(note), ownNote].filter(Boolean).join('. ') || undefined,
    editBoxes: inTurn([update.editBoxes, ...inText]),
    editBody: inTurn([
      update.editBody,
      dropSection ? removeSectionNamed(draft, render(dropSection)) : undefined,
    ]),
  };
}

function textEdits(
  draft: Draft,
  effect: Effect,
  target: StoredRecord,
  render: (template: string) => string,
): BodyEdit[] {
  const { section, tick, untick, reword, set } = effect;
  const scope: Scope = {
    section: section && render(section),
    // An edit runs for each preview and for the write, but should be heard of once.
    onMissing: (what) => draft.warn(`${refOf(target)} has no ${what}, so that was not updated`),
  };
  const ticking = (text: string | undefined, ticked: boolean): BodyEdit[] =>
    text === undefined
      ? []
      : [text === 'all' ? setAllBoxes(scope, ticked) : setBoxByText(scope, render(text), ticked)];
  return [
    ...Object.entries(reword ?? {}).map(([from, to]) => rewordBox(scope, render(from), render(to))),
    ...ticking(tick, true),
    ...ticking(untick, false),
    ...Object.entries(section === undefined ? {} : (set ?? {})).flatMap(([label, value]) => {
      const text = render(String(value));
      return text ? setLabel(scope, label, text) : [];
    }),
  ];
}

// A JSON ledger that counts by a key: `{ sections: { key: { passes, lastAt } } }`.

/** Adds one to the key's count, and gives the count. */
function countInLedger(draft: Draft, file: string, wanted: string): number {
  const loosely = (key: string): string =>
    key
      .split('::')
      .map((part) => headingKey(part.trim()))
      .join('::');
  if (!draft.exists(file)) draft.create(file, '{\n  "schemaVersion": 1\n}\n');
  let count = 0;
  draft.edit(file, (text) =>
    editJson(text, (ledger) => {
      const sections = isMapping(ledger.sections) ? ledger.sections : {};
      const key = Object.keys(sections).find((other) => loosely(other) === loosely(wanted)) ?? wanted;
      const old = isMapping(sections[key]) ? sections[key] : {};
      count = (Number(old.passes) || 0) + 1;
      return { ...ledger, sections: { ...sections, [key]: { ...old, passes: count, lastAt: timestamp() } } };
    }),
  );
  return count;
}
