// The side of the record's panel: its state, fields and links.
import type { ComponentChildren } from 'preact';
import { groupBy } from '../../../util/value.ts';
import type { RecordView } from '../../protocol/replies.ts';
import { Row } from '../parts/card.tsx';
import { Avatar, IconButton } from '../parts/controls.tsx';
import { StateIcon } from '../parts/icons.tsx';
import { ago, classes, shortDate } from '../parts/words.ts';
import { show } from '../state/overlay.ts';
import { canWrite } from '../state/workspace.ts';
import { act } from '../state/writes.ts';
import { Editor, fieldPiece, isEditing, startEditing } from './editor.tsx';

function Property(props: { label: string; onClick?: (() => void) | false; children: ComponentChildren }) {
  const { label, onClick, children } = props;
  return (
    <>
      <dt>{label}</dt>
      <dd>
        {onClick && canWrite.value ? (
          <button type="button" class="value" onClick={onClick}>
            <span class="unseen">Change {label}: </span>
            {children}
          </button>
        ) : (
          <span class="value">{children}</span>
        )}
      </dd>
    </>
  );
}

function Field({ record, field }: { record: RecordView; field: RecordView['fields'][number] }) {
  const { name, label, type, text, value, isMany, isEditable } = field;
  const piece = fieldPiece(field, text, value);
  const items = isMany && Array.isArray(value) ? value.map(String) : [];
  return (
    <div data-piece>
      {isEditing(record.ref, piece) ? (
        <>
          <dt>{label}</dt>
          <dd class="editing">
            <Editor recordRef={record.ref} piece={piece} />
          </dd>
        </>
      ) : (
        <Property label={label} onClick={isEditable && (() => startEditing(record.ref, piece))}>
          {items.map((item) => (
            <span key={item} class="chip">
              <span>{item}</span>
            </span>
          ))}
          {!items.length && (
            <span class={classes(!text && 'blank', name === 'due' && record.due?.isLate && 'error')}>
              {type === 'date' || type === 'time' ? shortDate(text) || 'None' : text || 'None'}
            </span>
          )}
        </Property>
      )}
    </div>
  );
}

/** A link to an address, a file or a commit, or to a record that is gone. */
const LooseEnd = ({ to }: { to: string }) => (
  <a
    class="row muted"
    href={/^https?:\/\//.test(to) ? to : undefined}
    target="_blank"
    rel="noreferrer"
    title={to}
  >
    <span class="label">{to}</span>
  </a>
);

function Links({ record: { ref, links, linkTypes } }: { record: RecordView }) {
  if (!links.length && !canWrite.value) return null;
  return (
    <section class="links" aria-label="Links">
      <header>
        <h3>Links</h3>
        {canWrite.value && (
          <IconButton
            icon="plus"
            label="Add a link"
            onClick={() => show({ type: 'link', ref, types: linkTypes })}
          />
        )}
      </header>
      {[...groupBy(links, ({ label }) => label)].map(([label, group]) => (
        <div key={label}>
          <h4>{label}</h4>
          <ul>
            {group.map(({ type, isOwn, record, ref: to }) => (
              <li key={to}>
                {record ? <Row record={record} /> : <LooseEnd to={to} />}
                {isOwn && canWrite.value && (
                  <IconButton
                    icon="close"
                    label={`Remove the link to ${record?.title ?? to}`}
                    onClick={() => act('unlink', { ref, type, to }, 'Removed the link')}
                  />
                )}
              </li>
            ))}
          </ul>
        </div>
      ))}
    </section>
  );
}

export function Properties({ record }: { record: RecordView }) {
  const { state, moves, claim, fields, place } = record;
  return (
    <aside class="properties" aria-label="Fields and links">
      <dl>
        {state && (
          <div>
            <Property
              label="State"
              onClick={moves.length > 0 && (() => show({ type: 'states', card: record }))}
            >
              <StateIcon state={state} />
              {state.label}
            </Property>
          </div>
        )}
        {claim && (
          <div>
            <Property label="Claimed by">
              <Avatar name={claim.actor} />
              <span title={claim.since ? ago(claim.since) : undefined}>{claim.actor}</span>
              {claim.isStale && <span class="muted">stale</span>}
            </Property>
          </div>
        )}
        {fields
          .filter(({ text, isEditable }) => text || (isEditable && canWrite.value))
          .map((field) => (
            <Field key={field.name} record={record} field={field} />
          ))}
      </dl>
      <Links record={record} />
      <p class="place">{place}</p>
    </aside>
  );
}
