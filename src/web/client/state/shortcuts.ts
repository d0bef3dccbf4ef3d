import { overlay, show, showForm } from './overlay.ts';
import { go, route } from './route.ts';
import { canWrite, kindNamed } from './workspace.ts';
import { undo } from './writes.ts';

export const SHORTCUTS: [keys: string[], action: string][] = [
  [['Ctrl', 'K'], 'Find a record or a view'],
  [['/'], 'Filter'],
  [['O'], 'Go to the overview'],
  [['V'], 'Switch between board and table'],
  [['←', '↑', '↓', '→'], 'Go from record to record (or H, K, J, L)'],
  [['Enter'], 'Open the record'],
  [['M'], 'Move the record to another state'],
  [['Shift', '← →'], 'Move the card one column'],
  [['C'], 'Create a record'],
  [['U'], 'Undo your last change'],
  [['Ctrl', 'Enter'], 'Save what you are typing'],
  [['Esc'], 'Close'],
  [['?'], 'Show these keys'],
];

/** Whether a key is meant for the browser, or for the field that has the focus. */
export const isForOthers = ({ target, ctrlKey, metaKey, altKey, defaultPrevented }: KeyboardEvent): boolean =>
  defaultPrevented ||
  ctrlKey ||
  metaKey ||
  altKey ||
  (target instanceof Element && target.matches('input:not([type=checkbox]), textarea, select'));

function actionFor(key: string): (() => void) | undefined {
  const { view, kind, open } = route.value;
  if (key === '?') return () => show({ type: 'help' });
  if (key === 'u' && canWrite.value) return () => undo();
  if (key === 'c' && canWrite.value) return () => showForm(kind);
  if (open) return undefined;
  if (key === 'o') return () => go({ view: 'overview' });
  if (key === 'v' && kindNamed(kind)?.states.length)
    return () => go({ ...route.value, view: view === 'board' ? 'table' : 'board' });
  if (key === '/')
    return () =>
      view === 'overview' ? show({ type: 'palette' }) : document.getElementById('filter')?.focus();
  const isIdle = document.activeElement === document.body || document.activeElement?.matches('main');
  if (isIdle && ['j', 'ArrowDown'].includes(key))
    return () => document.querySelector<HTMLElement>('main [data-ref]')?.focus();
  return undefined;
}

export function listenForShortcuts(): void {
  addEventListener('keydown', (event) => {
    if (overlay.value) return;
    const isFind = event.key === 'k' && (event.ctrlKey || event.metaKey);
    const action = isFind ? () => show({ type: 'palette' }) : !isForOthers(event) && actionFor(event.key);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
