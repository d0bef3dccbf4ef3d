// The small pieces that every view uses.
import type { ComponentChildren } from 'preact';
import type { Refusal } from '../../protocol/replies.ts';
import { Icon, type IconName } from './icons.tsx';
import { classes } from './words.ts';

export function IconButton(props: { icon: IconName; label: string; class?: string; onClick(): void }) {
  const { icon, label, onClick } = props;
  return (
    <button
      type="button"
      class={classes('icon-button', props.class)}
      aria-label={label}
      title={label}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

export function Empty({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children?: ComponentChildren;
}) {
  return (
    <div class="empty">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** It appears only if the wait is long enough to be noticed. */
export const Loading = () => <p class="loading">Reading the files…</p>;

export function Problem({ error }: { error: Pick<Refusal, 'message'> | undefined }) {
  if (!error) return null;
  return (
    <p class="problem" role="alert">
      <Icon name="warning" />
      <span>{error.message}</span>
    </p>
  );
}

export function Avatar({ name }: { name: string }) {
  const letters = [...name.replace(/^@/, '')];
  const hue = letters.reduce((sum, letter) => ((sum + (letter.codePointAt(0) ?? 0)) * 137) % 359, 7);
  return (
    <span class="avatar" style={{ '--hue': hue }} title={name} role="img" aria-label={name}>
      {letters[0]?.toUpperCase()}
    </span>
  );
}

export const Bar = ({ done, total, label }: { done: number; total: number; label: string }) => (
  <progress max={total || 1} value={done} aria-label={label} />
);

/** Ctrl+Enter submits a form from any of its fields. */
export function submitOnCtrlEnter(event: KeyboardEvent & { currentTarget: HTMLFormElement }): void {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.currentTarget.requestSubmit();
}
