// The keyboard on a board or in a table. Tab stops at one record, and the arrows go to the others.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Card } from '../../protocol/replies.ts';
import { show } from '../state/overlay.ts';
import { isForOthers } from '../state/shortcuts.ts';
import { canWrite } from '../state/workspace.ts';
import { lastMoved } from '../state/writes.ts';

const DIRECTIONS: Record<string, [across: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  h: [-1, 0],
  l: [1, 0],
  k: [0, -1],
  j: [0, 1],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const elementsOf = (root: ParentNode): HTMLElement[] => [
  ...root.querySelectorAll<HTMLElement>('main [data-ref]'),
];

/** `columns` are in the order of the page. `shift` moves a card to the next column on one side. */
export function useCardKeys(columns: Card[][], shift?: (card: Card, side: number) => void) {
  const [current, setCurrent] = useState<string>();
  const focused = useRef<HTMLElement | undefined>(undefined);
  const cards = columns.flat();
  const stop = cards.find(({ ref }) => ref === current) ?? cards[0];

  // A card that changes its column is a new element, and may have a new ref. The focus goes with it.
  useLayoutEffect(() => {
    if (focused.current?.isConnected !== false || document.activeElement !== document.body) return;
    const find = (ref?: string) => elementsOf(document).find(({ dataset }) => dataset.ref === ref);
    (find(current) ?? find(lastMoved.value))?.focus();
  });

  const onKeyDown = (event: KeyboardEvent, card: Card): void => {
    if (isForOthers(event)) return;
    const [across, down = 0] = DIRECTIONS[event.key] ?? DIRECTIONS[event.key.toLowerCase()] ?? [];
    if (event.key === 'm' && canWrite.value) show({ type: 'states', card });
    else if (across === undefined) return;
    else if (event.shiftKey && across && canWrite.value) shift?.(card, across);
    else {
      const filled = columns.filter((column) => column.length);
      const from = filled.findIndex((column) => column.includes(card));
      const column = filled[from + across] ?? [];
      const row = Math.max(0, Math.min((filled[from]?.indexOf(card) ?? 0) + down, column.length - 1));
      const target = column[row];
      if (target) elementsOf(document)[cards.indexOf(target)]?.focus();
    }
    event.preventDefault();
  };

  return (card: Card) => ({
    'data-ref': card.ref,
    tabIndex: card === stop ? 0 : -1,
    onKeyDown: (event: KeyboardEvent) => onKeyDown(event, card),
    onFocus: ({ currentTarget }: { currentTarget: HTMLElement }) => {
      focused.current = currentTarget;
      setCurrent(card.ref);
    },
  });
}

export type CardKeys = ReturnType<typeof useCardKeys>;
