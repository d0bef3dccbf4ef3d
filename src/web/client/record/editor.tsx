// Editing one piece of a record. A save names the text that it began from, and is refused if that has changed.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { FieldView, Refusal } from '../../protocol/replies.ts';
import type { Writes } from '../../protocol/requests.ts';
import { Problem } from '../parts/controls.tsx';
import { FieldInput } from '../parts/field-input.tsx';
import { type Draft, draftKey, drafts, setDraft } from '../state/drafts.ts';
import { write } from '../state/writes.ts';

export interface Piece {
  /** Tells it from the record's other pieces. */
  name: string;
  field: FieldView;
  /** What the file has now. */
  now: Draft['base'];
  edit(text: string, base: Draft['base']): Omit<Writes['edit'], 'ref'>;
}

export const plainField = (label: string, isMultiline: boolean): FieldView => ({
  name: label,
  label,
  type: 'text',
  isMany: false,
  isMultiline,
});

export const fieldPiece = (field: FieldView, text: string, value: unknown): Piece => ({
  name: `field ${field.name}`,
  field,
  now: { text, value },
  edit: (typed, base) => ({
    fields: { [field.name]: typed },
    expected: { fields: { [field.name]: base.value } },
  }),
});

export const isEditing = (ref: string, { name }: Piece): boolean => drafts.value.has(draftKey(ref, name));

/** The piece that the user has just asked to edit. One that merely comes back on screen must not take the focus. */
let justStarted: string | undefined;

export function startEditing(ref: string, { name, now }: Piece): void {
  justStarted = draftKey(ref, name);
  setDraft(justStarted, { text: now.text, base: now });
}

export function Editor({ recordRef: ref, piece }: { recordRef: string; piece: Piece }) {
  const key = draftKey(ref, piece.name);
  const [refusal, setRefusal] = useState<Refusal>();
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    if (justStarted === key) form.current?.querySelector<HTMLElement>('.input')?.focus();
    justStarted = undefined;
  }, []);
  const draft = drafts.value.get(key);
  const [isBusy, setBusy] = useState(false);
  if (!draft) return null;
  const { field, now } = piece;
  const hasChanged = !isBusy && now.text !== draft.base.text;

  const finish = (finalRef = ref): void => {
    const home = form.current?.closest('[data-piece]');
    setDraft(draftKey(finalRef, piece.name), undefined);
    requestAnimationFrame(() => {
      if (document.activeElement === document.body) home?.querySelector('button')?.focus();
    });
  };
  const save = async (base: Draft['base']): Promise<void> => {
    if (isBusy) return;
    if (draft.text === base.text) return finish();
    setBusy(true);
    const { data, error } = await write(
      'edit',
      { ref, ...piece.edit(draft.text, base) },
      `Saved “${field.label}”`,
    );
    setBusy(false);
    setRefusal(error);
    if (data) finish(data.ref);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) save(draft.base);
    else if (event.key !== 'Escape') return;
    // Escape is easily hit, so it does not throw a long text away.
    else if (!field.isMultiline || draft.text === draft.base.text) finish();
    else form.current?.querySelector<HTMLElement>('.cancel')?.focus();
    event.preventDefault();
  };
  return (
    <form
      ref={form}
      class="editor"
      onKeyDown={onKeyDown}
      onSubmit={(event) => {
        event.preventDefault();
        save(draft.base);
      }}
    >
      {field.isMultiline && <p class="heading">{field.label}</p>}
      <FieldInput field={field} value={draft.text} onChange={(text) => setDraft(key, { ...draft, text })} />
      {hasChanged && (
        <div class="theirs" role="status">
          <p>This has changed since you began. The file now has:</p>
          <pre>{now.text || '(nothing)'}</pre>
        </div>
      )}
      <Problem error={refusal} />
      <div class="actions">
        <button type="submit" class="button primary" aria-disabled={isBusy}>
          Save
        </button>
        {hasChanged && (
          <button type="button" class="button" onClick={() => save(now)}>
            Replace it with mine
          </button>
        )}
        <button type="button" class="button cancel" onClick={() => finish()}>
          {hasChanged ? 'Discard mine' : 'Cancel'}
        </button>
      </div>
    </form>
  );
}
