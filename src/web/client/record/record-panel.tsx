import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { RecordView } from '../../protocol/replies.ts';
import { ActivityList } from '../parts/activity.tsx';
import { People, Row, Steps } from '../parts/card.tsx';
import { Bar, IconButton, Loading, Problem, submitOnCtrlEnter } from '../parts/controls.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { Icon } from '../parts/icons.tsx';
import { nameOf } from '../parts/words.ts';
import { draftKey, drafts, setDraft } from '../state/drafts.ts';
import { outage, useRead } from '../state/live.ts';
import { show } from '../state/overlay.ts';
import { openRecord } from '../state/route.ts';
import { isForOthers } from '../state/shortcuts.ts';
import { notify } from '../state/toasts.ts';
import { canWrite, kindNamed } from '../state/workspace.ts';
import { act } from '../state/writes.ts';
import { Body } from './body.tsx';
import { Editor, fieldPiece, isEditing, plainField, startEditing } from './editor.tsx';
import { Properties } from './properties.tsx';

const close = (): void => openRecord(undefined);

export function RecordPanel({ recordRef }: { recordRef: string }) {
  const [file, setFile] = useState<string>();
  const { data: record, error } = useRead('record', { ref: recordRef, file });
  const scroller = useRef<HTMLElement>(null);
  // Following a link removes it from the page, and the focus must not be lost with it.
  useLayoutEffect(() => {
    scroller.current?.scrollTo(0, 0);
    if (document.activeElement?.matches('body, .panel')) scroller.current?.focus();
  }, [record?.ref]);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'm' || isForOthers(event) || !record || !canWrite.value) return;
    event.preventDefault();
    show({ type: 'states', card: record });
  };
  return (
    <Dialog label={record?.title ?? recordRef} class="panel" onClose={close} onKeyDown={onKeyDown}>
      <header class="bar">
        <p class="label crumbs">
          <span class="muted">{kindNamed(record?.kind)?.heading}</span>
          <span>{record ? record.code || record.title : recordRef}</span>
        </p>
        <span class="end" />
        {record && <Actions record={record} />}
        <IconButton icon="close" label="Close" onClick={close} />
      </header>
      <Problem error={outage.value ?? error} />
      {!record && !error && <Loading />}
      {record && (
        <article ref={scroller} class="record" tabIndex={-1}>
          <Title record={record} />
          <Properties record={record} />
          <div class="content">
            <Files record={record} onChoose={setFile} />
            <Body record={record} />
            <Children record={record} />
            {canWrite.value && <NoteForm recordRef={record.ref} />}
            <History key={record.ref} recordRef={record.ref} />
          </div>
        </article>
      )}
    </Dialog>
  );
}

function Actions({ record }: { record: RecordView }) {
  const { ref, claim, canClaim } = record;
  const name = nameOf(record);
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(ref).then(
      () => notify({ tone: 'done', text: `Copied ${ref}` }),
      () => notify({ tone: 'error', text: `The browser would not copy ${ref}` }),
    );
  return (
    <>
      {canWrite.value && (canClaim || claim?.isMine || claim?.isStale) && (
        <button
          type="button"
          class="button"
          onClick={() =>
            claim ? act('drop', { ref }, `Gave back ${name}`) : act('claim', { ref }, `Claimed ${name}`)
          }
        >
          {claim ? 'Give back' : 'Claim'}
        </button>
      )}
      <IconButton icon="copy" label="Copy its ref" onClick={copy} />
      {canWrite.value && (
        <IconButton
          icon="trash"
          label="Remove"
          onClick={async () => (await act('remove', { ref }, `Removed ${name}`)) && close()}
        />
      )}
    </>
  );
}

function Title({ record }: { record: RecordView }) {
  const { ref, title, obstacle, steps } = record;
  const piece = fieldPiece({ ...plainField('Title', false), name: 'title' }, title, title);
  return (
    <header class="head" data-piece>
      {isEditing(ref, piece) ? (
        <Editor recordRef={ref} piece={piece} />
      ) : (
        <div class="name">
          <h2>{title}</h2>
          {canWrite.value && (
            <IconButton icon="edit" label="Edit the title" onClick={() => startEditing(ref, piece)} />
          )}
        </div>
      )}
      {obstacle && (
        <p class="obstacle blocked">
          <Icon name="blocked" />
          {obstacle}
        </p>
      )}
      {steps.length > 0 && <Steps steps={steps} />}
    </header>
  );
}

function Files({ record, onChoose }: { record: RecordView; onChoose(file: string | undefined): void }) {
  if (!record.siblings.length) return null;
  return (
    <nav class="files" aria-label="Files">
      {[undefined, ...record.siblings].map((name) => (
        <button
          key={name}
          type="button"
          class="chip"
          aria-pressed={name === record.file}
          onClick={() => onChoose(name)}
        >
          <span>{name ?? record.place.split('/').at(-1)}</span>
        </button>
      ))}
    </nav>
  );
}

function Children({ record: { childRecords, children } }: { record: RecordView }) {
  if (!childRecords.length) return null;
  return (
    <section class="block" aria-label="Children">
      <header>
        <h3>Children</h3>
        {children && (
          <>
            <span class="count">
              {children.done}/{children.total}
            </span>
            <Bar {...children} label="Children done" />
          </>
        )}
      </header>
      <ul class="rows">
        {childRecords.map((child) => (
          <li key={child.ref}>
            <Row record={child}>
              <span class="reason">{child.state?.label}</span>
              <People people={child.people} />
            </Row>
          </li>
        ))}
      </ul>
    </section>
  );
}

function NoteForm({ recordRef: ref }: { recordRef: string }) {
  const key = draftKey(ref, 'note');
  const note = drafts.value.get(key)?.text ?? '';
  const type = (text: string): void => setDraft(key, text ? { text, base: { text: '' } } : undefined);
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (!note.trim()) return;
    // Cleared at once, so that a second press cannot add it twice.
    type('');
    if (!(await act('edit', { ref, note }, 'Added the note')))
      type(note + (drafts.value.get(key)?.text ?? ''));
  };
  return (
    <form class="block note" onSubmit={submit} onKeyDown={submitOnCtrlEnter}>
      <textarea
        aria-label="Note"
        placeholder="Add a dated note…"
        rows={2}
        value={note}
        onInput={(event) => type(event.currentTarget.value)}
      />
      <button type="submit" class={note.trim() ? 'button primary' : 'button'}>
        Add note
      </button>
    </form>
  );
}

function History({ recordRef }: { recordRef: string }) {
  const { data } = useRead('history', { ref: recordRef });
  if (!data?.activity.length) return null;
  return (
    <section class="block" aria-label="History">
      <header>
        <h3>History</h3>
      </header>
      <ActivityList activity={data.activity} />
    </section>
  );
}
