import { useLayoutEffect } from 'preact/hooks';
import { Empty, Problem } from './parts/controls.tsx';
import { Toasts } from './parts/dialog.tsx';
import { RecordPanel } from './record/record-panel.tsx';
import { outage, useRead } from './state/live.ts';
import { route } from './state/route.ts';
import { kindNamed, workspace } from './state/workspace.ts';
import { Board } from './views/board.tsx';
import { Header } from './views/header.tsx';
import { Overlays } from './views/overlays.tsx';
import { Overview } from './views/overview.tsx';
import { Sidebar } from './views/sidebar.tsx';
import { Table } from './views/table.tsx';

export function App() {
  const { data, error } = useRead('workspace', {});
  const { view, kind, open } = route.value;
  const title = view === 'overview' ? 'Overview' : (kindNamed(kind)?.heading ?? kind ?? 'All records');
  useLayoutEffect(() => {
    workspace.value = data;
  }, [data]);
  useLayoutEffect(() => {
    document.title = `${title} · ${data?.name ?? 'docketry'}`;
  }, [title, data]);

  return (
    <>
      <button type="button" class="skip button" onClick={() => document.querySelector('main')?.focus()}>
        Skip to the records
      </button>
      <Sidebar />
      <main tabIndex={-1}>
        <Header title={title} />
        <Problem error={outage.value} />
        {error ? (
          <Empty icon="warning" title="The workspace cannot be read">
            <p role="alert">{error.message}</p>
            <p>This page will carry on as soon as that is mended.</p>
          </Empty>
        ) : view === 'overview' ? (
          <Overview />
        ) : view === 'board' && kind ? (
          <Board key={kind} kind={kind} />
        ) : (
          <Table key={kind} kind={kind} />
        )}
      </main>
      {open && <RecordPanel recordRef={open} />}
      <Overlays />
      <Toasts />
    </>
  );
}
