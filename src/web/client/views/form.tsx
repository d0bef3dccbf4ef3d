// A new record: its kind's questions, and the file that the answers would make.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { FormView, Preview, Refusal } from '../../protocol/replies.ts';
import { Problem, submitOnCtrlEnter } from '../parts/controls.tsx';
import { Dialog, DialogHeader } from '../parts/dialog.tsx';
import { LabelledField } from '../parts/field-input.tsx';
import { spaced } from '../parts/words.ts';
import { draftKey, drafts, setDraft } from '../state/drafts.ts';
import { useRead } from '../state/live.ts';
import { show } from '../state/overlay.ts';
import { openRecord, route } from '../state/route.ts';
import { kindNamed } from '../state/workspace.ts';
import { write } from '../state/writes.ts';

const TYPING_MS = 150;

export function Form({ kind, state }: { kind: string; state: string | undefined }) {
  const { data, error } = useRead('form', { kind });
  const title = `New ${spaced(kind)}`;
  return (
    <Dialog label={title} class="form" onClose={() => show()}>
      <DialogHeader title={title} onClose={() => show()} />
      <Problem error={error} />
      {data && <Questions {...{ kind, state }} form={data} />}
    </Dialog>
  );
}

function Questions({ kind, state, form }: { kind: string; state: string | undefined; form: FormView }) {
  const keyOf = (name: string): string => draftKey(`new ${kind}`, name);
  const answer = (name: string, text: string): void => setDraft(keyOf(name), { text, base: { text: '' } });
  const answers = Object.fromEntries(
    form.fields.flatMap(({ name }) => {
      const text = drafts.value.get(keyOf(name))?.text;
      return text ? [[name, text]] : [];
    }),
  );
  const { data: preview } = useRead('preview', { kind, answers }, TYPING_MS);
  const [left, setLeft] = useState<string[]>([]);
  const [tries, setTries] = useState(0);
  const [refusal, setRefusal] = useState<Refusal>();
  const [isBusy, setBusy] = useState(false);
  const element = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    if (state && form.fields.some(({ name }) => name === form.start))
      setDraft(keyOf(form.start), { text: state, base: { text: state } });
  }, []);
  useLayoutEffect(() => {
    const find = (selector: string) => element.current?.querySelector<HTMLElement>(selector);
    (find('[aria-invalid=true]') ?? find('.input'))?.focus();
  }, [tries]);
  useLayoutEffect(() => setRefusal(undefined), [JSON.stringify(answers)]);

  // Closing the form in any other way keeps the answers for next time.
  const discard = (): void => {
    for (const { name } of form.fields) setDraft(keyOf(name), undefined);
    show();
  };
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (isBusy) return;
    setBusy(true);
    const { data, error } = await write('create', { kind, answers }, `Created “${answers.title?.trim()}”`);
    setBusy(false);
    setRefusal(error);
    if (!data) return setTries(tries + 1);
    discard();
    // In its own list it is in sight already.
    if (route.value.kind !== kind) openRecord(data.ref);
  };

  // A field is not scolded until the user has been in it, or has tried to create the record.
  const errorOf = (name: string): string | undefined =>
    (tries > 0 || (left.includes(name) && answers[name]) ? preview?.errors[name] : undefined) ??
    (refusal?.field === name ? refusal.message : undefined);
  const fields = form.fields.filter(({ name }) => !preview?.hidden.includes(name));
  const isNeeded = ({ name, isRequired }: FormView['fields'][number]): boolean =>
    preview?.needed.includes(name) ?? isRequired;
  const render = (field: FormView['fields'][number]) => (
    <LabelledField
      key={field.name}
      field={field}
      fallback={field.fallback}
      isRequired={isNeeded(field)}
      error={errorOf(field.name)}
      value={answers[field.name] ?? ''}
      onChange={(text) => answer(field.name, text)}
      onLeave={() => setLeft([...left, field.name])}
    />
  );
  const rare = fields.filter(({ isRare }) => isRare);
  const isPlaced = fields.some(({ name }) => name === refusal?.field);
  return (
    <form ref={element} noValidate onSubmit={submit} onKeyDown={submitOnCtrlEnter}>
      <div class="halves">
        <div class="fields padded">
          {fields.filter(({ isRare }) => !isRare).map(render)}
          {rare.length > 0 && (
            <details
              class="wide"
              open={rare.some((field) => isNeeded(field) || errorOf(field.name)) || undefined}
            >
              <summary>More fields</summary>
              <div class="fields">{rare.map(render)}</div>
            </details>
          )}
        </div>
        <FilePreview preview={preview} />
      </div>
      <Problem error={isPlaced ? undefined : refusal} />
      <footer class="bar">
        <span class="label muted">{kindNamed(kind)?.description}</span>
        <button type="button" class="button end" onClick={discard}>
          Cancel
        </button>
        <button type="submit" class="button primary" aria-disabled={isBusy}>
          Create
        </button>
      </footer>
    </form>
  );
}

function FilePreview({ preview }: { preview: Preview | undefined }) {
  return (
    <section class="preview padded" aria-label="Preview">
      {preview?.files.map(({ path, isNew, text }) => (
        <figure key={path}>
          <figcaption>
            <span class="chip">{isNew ? 'New file' : 'Added to'}</span>
            <code>{path}</code>
          </figcaption>
          <pre>{text}</pre>
        </figure>
      ))}
      {!preview?.files.length && (
        <p class="nothing">
          {preview?.problem ?? 'The file will appear here once the fields marked * are filled in.'}
        </p>
      )}
    </section>
  );
}
