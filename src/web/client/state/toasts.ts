import { signal } from '@preact/signals';

export interface Toast {
  tone: 'done' | 'warning' | 'error';
  text: string;
  details?: string[];
  action?: { label: string; run(): void } | undefined;
}

const SHOWN_MS = 7000;

export const toasts = signal<Toast[]>([]);

export function dismiss(toast: Toast): void {
  toasts.value = toasts.value.filter((other) => other !== toast);
}

/** Good news goes by itself, or with the next message. A warning or a refusal stays until it has been followed by two more. */
export function notify(toast: Toast): void {
  const kept = toasts.value.filter(({ tone, text }) => tone !== 'done' && text !== toast.text);
  toasts.value = [...kept.slice(-1), toast];
  if (toast.tone === 'done') setTimeout(() => dismiss(toast), SHOWN_MS);
}
