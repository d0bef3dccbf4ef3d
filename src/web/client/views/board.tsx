import {
  draggable,
  dropTargetForElements,
  monitorForElements,
} from '@atlaskit/pragmatic-drag-and-drop/adapter/element-adapter';
import { signal } from '@preact/signals';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { BoardView, Card } from '../../protocol/replies.ts';
import { Chips, ColumnHeading, People, ShowMore } from '../parts/card.tsx';
import { IconButton, Loading } from '../parts/controls.tsx';
import { StateIcon } from '../parts/icons.tsx';
import { classes, shortDate, spaced } from '../parts/words.ts';
import { useRead } from '../state/live.ts';
import { showForm } from '../state/overlay.ts';
import { addressOfRecord, route } from '../state/route.ts';
import { canWrite, kindNamed } from '../state/workspace.ts';
import { lastMoved, move, movesUnderWay } from '../state/writes.ts';
import { type CardKeys, useCardKeys } from './card-keys.ts';
import { FilterBar, NoRecords } from './filter-bar.tsx';

type Column = BoardView['columns'][number];

const PAGE = 40;

const dragged = signal<Card | undefined>(undefined);

function withMoves(columns: Column[], moves: ReadonlyMap<string, string>): Column[] {
  const moving = columns.flatMap(({ cards }) => cards.filter(({ ref }) => moves.has(ref)));
  return columns.map((column) => {
    const staying = column.cards.filter(({ ref }) => (moves.get(ref) ?? column.name) === column.name);
    const arriving = moving.filter((card) => moves.get(card.ref) === column.name && !staying.includes(card));
    const cards = [...arriving, ...staying];
    return { ...column, cards, count: column.count + cards.length - column.cards.length };
  });
}

export function Board({ kind }: { kind: string }) {
  const { where, sort } = route.value;
  const [limit, setLimit] = useState(PAGE);
  const { data, error } = useRead('board', { kind, where, sort, limit, keep: lastMoved.value });
  const columns = withMoves(data?.columns ?? [], movesUnderWay.value);
  const keys = useCardKeys(
    columns.map(({ cards }) => cards),
    (card, side) => {
      const ordered = side > 0 ? columns : columns.toReversed();
      const beyond = ordered.slice(ordered.findIndex(({ cards }) => cards.includes(card)) + 1);
      // With no column open to it, the next one's refusal says why.
      const target = beyond.find(({ name }) => card.moves.includes(name)) ?? beyond[0];
      if (target) move(card, target.name);
    },
  );
  const isEmpty = data && columns.every(({ count }) => !count);
  const scrollTo = (index: number): void =>
    document.querySelectorAll('.column')[index]?.scrollIntoView({ inline: 'start', block: 'nearest' });
  return (
    <>
      <FilterBar error={error} />
      {!data && !error && <Loading />}
      {isEmpty ? (
        <NoRecords />
      ) : (
        <>
          <nav class="jumps on-phone" aria-label="Columns">
            {columns.map((column, index) => (
              <button key={column.name} type="button" class="chip" onClick={() => scrollTo(index)}>
                <StateIcon state={column} />
                {column.label} <span class="count">{column.count}</span>
              </button>
            ))}
          </nav>
          <div class="board">
            {columns.map((column) => (
              <BoardColumn key={column.name} {...{ kind, column, keys }} onMore={() => setLimit(limit * 2)} />
            ))}
          </div>
        </>
      )}
    </>
  );
}

function BoardColumn(props: { kind: string; column: Column; keys: CardKeys; onMore(): void }) {
  const { kind, column, keys, onMore } = props;
  const { name, label, count, cards } = column;
  const element = useRef<HTMLElement>(null);
  const [isOver, setOver] = useState(false);
  useLayoutEffect(() => {
    if (!element.current) return;
    return dropTargetForElements({
      element: element.current,
      canDrop: () => (dragged.value?.state?.name ?? '') !== name,
      onDragEnter: () => setOver(true),
      onDragLeave: () => setOver(false),
      onDrop: ({ source }) => {
        setOver(false);
        // A column that is barred takes the drop too, so that the refusal can say why.
        move(source.data.card as Card, name);
      },
    });
  }, [name]);
  const card = dragged.value;
  const isBarred = card && card.state?.name !== name && !card.moves.includes(name);
  return (
    <section
      ref={element}
      class={classes('column', !count && 'vacant', isOver && 'over', isBarred && 'barred')}
      aria-label={label}
    >
      <ColumnHeading {...column}>
        {canWrite.value && kindNamed(kind)?.starts.includes(name) && (
          <IconButton
            icon="plus"
            class="end"
            label={`New ${spaced(kind)} in ${label}`}
            onClick={() => showForm(kind, name)}
          />
        )}
      </ColumnHeading>
      <ul>
        {cards.map((one) => (
          <BoardCard key={one.ref} card={one} keys={keys} />
        ))}
        <ShowMore left={count - cards.length} onClick={onMore} />
      </ul>
    </section>
  );
}

function BoardCard({ card, keys }: { card: Card; keys: CardKeys }) {
  const element = useRef<HTMLAnchorElement>(null);
  const latest = useRef(card);
  latest.current = card;
  useLayoutEffect(() => {
    if (!element.current) return;
    return draggable({
      element: element.current,
      canDrag: () => canWrite.value,
      getInitialData: () => ({ card: latest.current }),
      onDragStart: () => {
        dragged.value = latest.current;
      },
    });
  }, []);
  const { ref, code, title, parent, people, date } = card;
  const isFaint = dragged.value?.ref === ref || movesUnderWay.value.has(ref);
  const above = [code, date && shortDate(date), parent].filter(Boolean).join(' · ');
  return (
    <li>
      <a
        ref={element}
        class={classes('card', isFaint && 'faint')}
        href={addressOfRecord(ref)}
        {...keys(card)}
      >
        <People people={people} />
        {above && <span class="above">{above}</span>}
        <span class="title">{title}</span>
        <Chips card={card} />
      </a>
    </li>
  );
}

// The card that is being dragged may leave the page meanwhile, so the end of a drag is watched for here.
monitorForElements({
  onDrop() {
    dragged.value = undefined;
  },
});
