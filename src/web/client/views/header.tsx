import { IconButton } from '../parts/controls.tsx';
import { Icon } from '../parts/icons.tsx';
import { capitalize, spaced } from '../parts/words.ts';
import { show, showForm } from '../state/overlay.ts';
import { addressOf, route } from '../state/route.ts';
import { canWrite, kindNamed } from '../state/workspace.ts';

export function NewButton({ kind }: { kind: string | undefined }) {
  if (!canWrite.value) return null;
  return (
    <button type="button" class="button primary new" aria-keyshortcuts="C" onClick={() => showForm(kind)}>
      <Icon name="plus" />
      <span>New {spaced(kind ?? 'record')}</span>
    </button>
  );
}

export function Header({ title }: { title: string }) {
  const here = route.value;
  const kind = kindNamed(here.kind);
  return (
    <header class="bar top">
      <IconButton icon="menu" label="Menu" class="on-phone" onClick={() => show({ type: 'menu' })} />
      <h1 title={kind?.description}>{title}</h1>
      {!!kind?.states.length && (
        <nav class="tabs" aria-label="Layout">
          {(['board', 'table'] as const).map((view) => (
            <a
              key={view}
              href={addressOf({ ...here, view })}
              aria-current={view === here.view ? 'page' : undefined}
            >
              <Icon name={view} />
              <span>{capitalize(view)}</span>
            </a>
          ))}
        </nav>
      )}
      <span class="end" />
      <NewButton kind={kind?.name} />
    </header>
  );
}
