import { computed, signal } from '@preact/signals';
import type { KindView, WorkspaceView } from '../../protocol/replies.ts';
import type { Route } from './route.ts';

export const workspace = signal<WorkspaceView | undefined>(undefined);

export const canWrite = computed(() => workspace.value?.isReadOnly === false);

export const kindNamed = (name: string | undefined): KindView | undefined =>
  workspace.value?.kinds.find((kind) => kind.name === name);

/** Where a kind's name in a menu leads. */
export const homeOf = ({ name, states }: KindView): Route => ({
  view: states.length ? 'board' : 'table',
  kind: name,
});
