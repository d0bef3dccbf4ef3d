// A record in brief: as a card on the board, and as a row in a list.
import { type ComponentChildren, createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Card, Mention, Standing, Step } from '../../protocol/replies.ts';
import { Avatar } from './controls.tsx';
import { Icon, Ring, StateIcon } from './icons.tsx';
import { classes, numeral, shortDate, spaced } from './words.ts';

const MOST_CHIPS = 3;

/** Where a link to a record leads. The live page and the status page each have their own addresses. */
export const RecordAddress = createContext((_record: Mention): string => '');

export const People = ({ people }: Pick<Card, 'people'>) => (
  <span class="people">
    {people.slice(0, 3).map((name) => (
      <Avatar key={name} name={name} />
    ))}
  </span>
);

export function Progress({ boxes, children }: Pick<Card, 'boxes' | 'children'>) {
  return (
    <>
      {boxes && (
        <span class="chip" title="Boxes ticked">
          <Ring {...boxes} />
          {boxes.done}/{boxes.total}
        </span>
      )}
      {children && (
        <span class="chip" title="Children done">
          <Icon name="children" />
          {children.done}/{children.total}
        </span>
      )}
    </>
  );
}

export const BlockedChip = () => (
  <span class="chip tinted blocked">
    <Icon name="blocked" />
    Blocked
  </span>
);

export function Chips({ card }: { card: Card }) {
  const { isBlocked, due, boxes, children } = card;
  const [chips, more] = [card.chips.slice(0, MOST_CHIPS), card.chips.slice(MOST_CHIPS)];
  return (
    <span class="chips">
      {isBlocked && <BlockedChip />}
      {due && (
        <span class={classes('chip', due.isLate && 'tinted late')} title={due.isLate ? 'Overdue' : 'Due'}>
          <Icon name="calendar" />
          {shortDate(due.date)}
        </span>
      )}
      <Progress {...{ boxes, children }} />
      {chips.map(({ field, text, isUrgent }, index) => (
        <span key={field + text} class={classes('chip', isUrgent && 'urgent')} title={spaced(field)}>
          {isUrgent && <Icon name="up" />}
          <span>{text}</span>
          {index === MOST_CHIPS - 1 && more.length > 0 && (
            <small title={more.map((one) => one.text).join(', ')}>+{more.length}</small>
          )}
        </span>
      ))}
    </span>
  );
}

export function Row({ record, children }: { record: Mention; children?: ComponentChildren }) {
  const addressOf = useContext(RecordAddress);
  return (
    <a class="row" href={addressOf(record)} data-ref={record.ref} title={record.ref}>
      <StateIcon state={record.state} />
      {record.state && <span class="unseen">{record.state.label}: </span>}
      <span class="title">{record.title}</span>
      {record.code && <span class="code">{record.code}</span>}
      {children}
    </a>
  );
}

export function ColumnHeading(props: {
  label: string;
  standing: Standing;
  count: number;
  children?: ComponentChildren;
}) {
  return (
    <header>
      <StateIcon state={props} />
      <h2>{props.label}</h2>
      <span class="count">{numeral(props.count)}</span>
      {props.children}
    </header>
  );
}

export function ShowMore({ left, onClick }: { left: number; onClick(): void }) {
  if (left <= 0) return null;
  return (
    <li>
      <button type="button" class="more" onClick={onClick}>
        Show more ({numeral(left)})
      </button>
    </li>
  );
}

export const Steps = ({ steps }: { steps: Step[] }) => (
  <ol class="steps" aria-label="Steps">
    {steps.map(({ name, mark }) => (
      <li key={name} class={mark} aria-current={mark === 'current' ? 'step' : undefined}>
        <span>{name.toLowerCase()}</span>
      </li>
    ))}
  </ol>
);
