import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Editable, Part, RecordView } from '../../protocol/replies.ts';
import { Icon } from '../parts/icons.tsx';
import { draftKey, drafts, setDraft } from '../state/drafts.ts';
import { canWrite } from '../state/workspace.ts';
import { act } from '../state/writes.ts';
import { Editor, fieldPiece, isEditing, type Piece, plainField, startEditing } from './editor.tsx';

function toPiece({ label, section, field, text, value }: Editable): Piece {
  const view = plainField(label, true);
  if (field) return fieldPiece({ ...view, name: field }, text, value ?? null);
  return {
    name: `text ${section ?? ''}`,
    field: view,
    now: { text },
    edit: (body, base) => ({ section, body, expected: { text: base.text } }),
  };
}

/** The server's HTML, with boxes that write to the file. */
function Markdown({ html, record }: { html: string; record: RecordView }) {
  const element = useRef<HTMLDivElement>(null);
  const isWritable = canWrite.value;
  useLayoutEffect(() => {
    if (!element.current) return;
    const boxes = () => [...(element.current?.querySelectorAll<HTMLInputElement>('[data-box]') ?? [])];
    const focused = boxes().find((box) => box === document.activeElement)?.dataset.box;
    element.current.innerHTML = html;
    // What scrolls sideways must be reachable by keyboard.
    for (const block of element.current.querySelectorAll<HTMLElement>('pre, table'))
      if (block.scrollWidth > block.clientWidth) block.tabIndex = 0;
    for (const box of boxes()) {
      box.disabled = !isWritable;
      if (box.dataset.box === focused) box.focus();
    }
  }, [html, isWritable]);

  const tick = async ({ target }: Event): Promise<void> => {
    if (!(target instanceof HTMLInputElement)) return;
    const position = Number(target.dataset.box);
    const expected = { boxes: { [position]: record.boxTexts[position - 1] ?? '' } };
    const [edit, verb] = target.checked
      ? [{ tick: [position] }, 'Ticked']
      : [{ untick: [position] }, 'Cleared'];
    if (!(await act('edit', { ref: record.ref, ...edit, expected }, `${verb} the box`)))
      target.checked = target.defaultChecked;
  };
  return <div ref={element} class="prose" onChange={tick} />;
}

function Section({ part, record }: { part: Part; record: RecordView }) {
  const { ref } = record;
  const pieces = canWrite.value ? part.editables.map(toPiece) : [];
  const [edited, idle] = [
    pieces.filter((one) => isEditing(ref, one)),
    pieces.filter((one) => !isEditing(ref, one)),
  ];
  const isSection = part.editables.some(({ section }) => section);
  return (
    <section class={isSection ? 'part' : 'part loose'} data-piece>
      {!(isSection && edited.length) && <Markdown html={part.html} record={record} />}
      {edited.map((piece) => (
        <Editor key={piece.name} recordRef={ref} piece={piece} />
      ))}
      {idle.length > 0 && (
        <div class="actions">
          {idle.map((piece) => (
            <button
              key={piece.name}
              type="button"
              class="button quiet"
              aria-label={`Edit ${piece.field.label}`}
              onClick={() => startEditing(ref, piece)}
            >
              <Icon name="edit" />
              {isSection ? 'Edit' : piece.field.label}
            </button>
          ))}
        </div>
      )}
    </section>
  );
}

export function Body({ record }: { record: RecordView }) {
  const prefix = draftKey(record.ref, 'text ');
  const keys = record.parts.flatMap(({ editables }) =>
    editables.map((one) => draftKey(record.ref, toPiece(one).name)),
  );
  const whole = record.parts.find(({ isWhole }) => isWhole && drafts.value.has(prefix));
  const orphans = [...drafts.value].filter(
    ([key]) => !record.file && key.startsWith(prefix) && !keys.includes(key),
  );
  return (
    <>
      {orphans.map(([key, { text }]) => (
        <div key={key} class="editor theirs" role="alert">
          <p>
            The section “{key.slice(prefix.length)}” is no longer in the file. This is what you had typed:
          </p>
          <pre>{text}</pre>
          <button type="button" class="button" onClick={() => setDraft(key, undefined)}>
            Discard
          </button>
        </div>
      ))}
      {(whole ? [whole] : record.parts).map((part) => (
        <Section key={part.key} part={part} record={record} />
      ))}
    </>
  );
}
