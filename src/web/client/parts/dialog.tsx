import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { dismiss, toasts } from '../state/toasts.ts';
import { IconButton } from './controls.tsx';
import { Icon } from './icons.tsx';

/** The open dialogs, the uppermost last. */
const stack = signal<string[]>([]);

interface Props {
  label: string;
  class: string;
  onClose(): void;
  onKeyDown?(event: KeyboardEvent): void;
  children: ComponentChildren;
}

/** The browser's own modal dialog, which keeps the focus inside it. */
export function Dialog({ label, onClose, onKeyDown, children, ...props }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const [element, opener] = [dialog.current, document.activeElement];
    element?.showModal();
    (element?.querySelector<HTMLElement>('[data-autofocus]') ?? element)?.focus();
    stack.value = [...stack.value, id];
    return () => {
      element?.close();
      stack.value = stack.value.filter((other) => other !== id);
      // The card that opened it may since have been drawn again in another column.
      const ref = opener instanceof HTMLElement && !opener.isConnected && opener.dataset.ref;
      if (ref) document.querySelector<HTMLElement>(`[data-ref="${CSS.escape(ref)}"]`)?.focus();
    };
  }, []);
  return (
    <dialog
      ref={dialog}
      class={props.class}
      aria-label={label}
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onCancel={(event) => {
        event.preventDefault();
        onClose();
      }}
      onMouseDown={(event) => event.target === dialog.current && onClose()}
    >
      <div class="sheet">{children}</div>
      <Toasts within={id} />
    </dialog>
  );
}

export const DialogHeader = ({ title, onClose }: { title: string; onClose(): void }) => (
  <header class="bar">
    <h2>{title}</h2>
    <IconButton icon="close" label="Close" class="end" onClick={onClose} />
  </header>
);

/** A modal dialog makes all else inert, so messages are shown inside the uppermost one. */
export function Toasts({ within }: { within?: string }) {
  return (
    <div class="toasts" aria-live="polite">
      {stack.value.at(-1) === within &&
        toasts.value.map((toast) => (
          <div
            key={toast}
            class={`toast is-${toast.tone}`}
            role={toast.tone === 'error' ? 'alert' : 'status'}
          >
            <Icon name={toast.tone === 'done' ? 'check' : 'warning'} />
            <div>
              <p>{toast.text}</p>
              {toast.details?.map((line) => (
                <p key={line} class="muted">
                  {line}
                </p>
              ))}
            </div>
            {toast.action && (
              <button
                type="button"
                class="button"
                onClick={() => {
                  dismiss(toast);
                  toast.action?.run();
                }}
              >
                {toast.action.label}
              </button>
            )}
            <IconButton icon="close" label="Dismiss" onClick={() => dismiss(toast)} />
          </div>
        ))}
    </div>
  );
}
