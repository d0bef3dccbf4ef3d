import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Card, FieldView, Refusal } from '../../protocol/replies.ts';
import { Problem, submitOnCtrlEnter } from '../parts/controls.tsx';
import { Dialog, DialogHeader } from '../parts/dialog.tsx';
import { LabelledField } from '../parts/field-input.tsx';
import { nameOf } from '../parts/words.ts';
import { read } from '../state/api.ts';
import { show } from '../state/overlay.ts';
import { kindNamed } from '../state/workspace.ts';
import { sendMove } from '../state/writes.ts';

/** Asks for what a move was refused without. If the next try needs something more, it asks for that too. */
export function MoveDialog({ card, state, refusal: first }: { card: Card; state: string; refusal: Refusal }) {
  const [refusal, setRefusal] = useState(first);
  const [fields, setFields] = useState<FieldView[]>([]);
  const [answers, setAnswers] = useState<Record<string, string>>({});
  const form = useRef<HTMLFormElement>(null);
  const name = refusal.field;
  useLayoutEffect(() => {
    if (name && !fields.some((field) => field.name === name))
      read('field', { ref: card.ref, name }).then(({ data }) => data && setFields([...fields, data]));
  }, [name]);
  useLayoutEffect(
    () => form.current?.querySelector<HTMLElement>('[data-autofocus]')?.focus(),
    [fields, refusal],
  );

  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    const { note, ...values } = answers;
    const { error } = await sendMove(card, state, { note: note || undefined, fields: values });
    if (error) setRefusal(error);
    else show();
  };
  const label = kindNamed(card.kind)?.states.find((one) => one.name === state)?.label ?? state;
  const title = `Move ${nameOf(card)} to ${label}`;
  const isOnlyAsking = refusal === first && refusal.code === 'missing-value';
  return (
    <Dialog label={title} class="small" onClose={() => show()}>
      <DialogHeader title={title} onClose={() => show()} />
      <form ref={form} onSubmit={submit} onKeyDown={submitOnCtrlEnter}>
        <div class="fields padded">
          {fields.map((field) => (
            <LabelledField
              key={field.name}
              field={field}
              isRequired
              isFirst={field.name === name}
              error={field.name === name && !isOnlyAsking ? refusal.message : undefined}
              value={answers[field.name] ?? ''}
              onChange={(value) => setAnswers({ ...answers, [field.name]: value })}
            />
          ))}
          <Problem error={name ? undefined : refusal} />
        </div>
        <footer class="bar">
          <button type="button" class="button end" onClick={() => show()}>
            Cancel
          </button>
          <button type="submit" class="button primary">
            Move
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
