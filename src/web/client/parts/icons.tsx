import type { Fraction, Standing } from '../../protocol/replies.ts';

const PATHS = {
  overview: 'M2.5 2.5h4.5v6h-4.5zM9.5 2.5h4v3h-4zM9.5 8h4v5.5h-4zM2.5 11h4.5v2.5h-4.5z',
  board: 'M2.5 2.5h4v11h-4zM9.5 2.5h4v7h-4z',
  table: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  note: 'M4 2h5l3.5 3.5v8.5h-8.5zM9 2v3.5h3.5',
  work: 'M4.5 2.5h7a2 2 0 0 1 2 2v7a2 2 0 0 1-2 2h-7a2 2 0 0 1-2-2v-7a2 2 0 0 1 2-2zM5.5 8.2l1.8 1.8l3.2-3.8',
  decision: 'M8 1.8l6.2 6.2l-6.2 6.2l-6.2-6.2z',
  rule: 'M8 2l5 1.8v4.2c0 3-2.2 5-5 6c-2.8-1-5-3-5-6v-4.2z',
  spec: 'M3.5 2h9v12h-9zM6 5.5h4M6 8h4M6 10.5h2',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9zM10.5 10.5l3 3',
  filter: 'M2.5 4h11M4.5 8h7M6.5 12h3',
  plus: 'M8 3.5v9M3.5 8h9',
  close: 'M4 4l8 8M12 4l-8 8',
  menu: 'M2.5 4.5h11M2.5 8h11M2.5 11.5h11',
  check: 'M3.5 8.5l3 3l6-7',
  edit: 'M3 13l.7-3l7.3-7.3l2.3 2.3l-7.3 7.3zM9.5 4.2l2.3 2.3',
  copy: 'M6 6h7.5v7.5h-7.5zM3.5 10h-1v-7.5h7.5v1',
  trash: 'M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9',
  warning: 'M8 2.5l6 10.5h-12zM8 6.8v2.5M8 11.2v.1',
  calendar: 'M2.5 3.5h11v10h-11zM2.5 6.5h11M5.5 2v2M10.5 2v2',
  blocked: 'M8 2.5a5.5 5.5 0 1 0 0 11a5.5 5.5 0 0 0 0-11zM4.2 4.2l7.6 7.6',
  children: 'M4 2.5v6.5a2 2 0 0 0 2 2h6.5M10 8.5l2.5 2.5l-2.5 2.5',
  keyboard: 'M1.5 4h13v8h-13zM4.5 6.7h.1M8 6.7h.1M11.5 6.7h.1M5 9.5h6',
  undo: 'M5.5 3l-3 3l3 3M2.5 6h7a3.5 3.5 0 0 1 0 7h-2.5',
  up: 'M8 12.5v-9M4.5 7l3.5-3.5l3.5 3.5',
  down: 'M8 3.5v9M4.5 9l3.5 3.5l3.5-3.5',
};

export type IconName = keyof typeof PATHS;

export const Icon = ({ name }: { name: IconName }) => (
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);

/** Each standing has a shape as well as a colour. */
const MARKS: Record<Standing, string> = {
  open: '',
  parked: '',
  active: 'M8 4.5a3.5 3.5 0 0 1 0 7z',
  blocked: 'M5.5 8h5',
  settled: 'M5.3 8.2l1.9 1.9l3.5-4',
  done: 'M5.3 8.2l1.9 1.9l3.5-4',
  dropped: 'M5.9 5.9l4.2 4.2M10.1 5.9l-4.2 4.2',
};

export function StateIcon({ state }: { state: { standing: Standing; label?: string } | null }) {
  if (!state) return <Icon name="note" />;
  return (
    <svg class={`icon state ${state.standing}`} viewBox="0 0 16 16" aria-hidden="true">
      <circle cx="8" cy="8" r="6" />
      <path d={MARKS[state.standing]} />
    </svg>
  );
}

export const Ring = ({ done, total }: Fraction) => (
  <svg class={`icon ring ${done === total ? 'done' : 'active'}`} viewBox="0 0 16 16" aria-hidden="true">
    <circle cx="8" cy="8" r="5.5" />
    <circle cx="8" cy="8" r="5.5" pathLength={total} stroke-dasharray={`${done} ${total}`} />
  </svg>
);
