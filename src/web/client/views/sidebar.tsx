import { Icon, type IconName } from '../parts/icons.tsx';
import { classes, counted } from '../parts/words.ts';
import { outage } from '../state/live.ts';
import { show } from '../state/overlay.ts';
import { addressOf, type Route, route } from '../state/route.ts';
import { canWrite, homeOf, workspace } from '../state/workspace.ts';

function Item({ to, icon, label, count }: { to: Route; icon: IconName; label: string; count?: number }) {
  const { view, kind } = route.value;
  const isCurrent = to.kind ? to.kind === kind : to.view === view && !kind;
  return (
    <a class="item" href={addressOf(to)} aria-current={isCurrent ? 'page' : undefined} onClick={() => show()}>
      <Icon name={icon} />
      <span class="label">{label}</span>
      {!!count && (
        <span class="count" title="Open records">
          {count.toLocaleString('en')}
        </span>
      )}
    </a>
  );
}

export function Sidebar() {
  const { name, root, kinds = [], warnings = [], isReadOnly } = workspace.value ?? {};
  const inUse = kinds.filter(({ isInUse }) => isInUse);
  return (
    <nav class="sidebar" aria-label="Views">
      <p class="brand" title={root}>
        <img src="/assets/icon.svg" alt="" />
        <span class="label">{name}</span>
      </p>
      <button
        type="button"
        class="item"
        aria-keyshortcuts="Control+K"
        onClick={() => show({ type: 'palette' })}
      >
        <Icon name="search" />
        <span class="label">Search</span>
        <kbd>{navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl'} K</kbd>
      </button>
      <Item to={{ view: 'overview' }} icon="overview" label="Overview" />
      <Item to={{ view: 'table' }} icon="table" label="All records" />
      <div class="kinds">
        {inUse.length > 0 && <h2>Kinds</h2>}
        {inUse.map((kind) => (
          <Item key={kind.name} to={homeOf(kind)} icon={kind.role} label={kind.heading} count={kind.open} />
        ))}
        {canWrite.value && (
          <button type="button" class="item quiet" onClick={() => show({ type: 'kinds' })}>
            <Icon name="plus" />
            <span class="label">New record</span>
          </button>
        )}
      </div>
      {warnings.length > 0 && (
        <button type="button" class="item warns" onClick={() => show({ type: 'warnings' })}>
          <Icon name="warning" />
          <span class="label">{counted(warnings.length, 'warning')}</span>
        </button>
      )}
      <button type="button" class="item quiet keys" onClick={() => show({ type: 'help' })}>
        <Icon name="keyboard" />
        <span class="label">Keys</span>
        <kbd>?</kbd>
      </button>
      <p class={classes('item quiet pulse', outage.value ? 'late' : 'done')}>
        {outage.value ? 'Not connected' : isReadOnly ? 'Live, read-only' : 'Live'}
      </p>
    </nav>
  );
}
