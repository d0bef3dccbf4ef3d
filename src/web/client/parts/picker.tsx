import type { ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useState } from 'preact/hooks';
import { fold } from '../../../util/words.ts';
import { show } from '../state/overlay.ts';
import { Dialog } from './dialog.tsx';
import { Icon } from './icons.tsx';

export interface Option {
  key: string;
  label: string;
  icon?: ComponentChildren;
  hint?: string | undefined;
  choose(): void;
}

export const matching = (options: Option[], typed: string): Option[] =>
  options.filter(({ label }) => fold(label).includes(fold(typed.trim())));

/** The state of a list that is steered from a text field, as a combobox is. `first` is -1 to begin with no choice. */
export function useOptions(options: Option[], typed: string, first = 0) {
  const id = useId();
  const [index, setIndex] = useState(first);
  const active = Math.min(index, options.length - 1);
  useLayoutEffect(() => setIndex(first), [typed]);
  useLayoutEffect(() => {
    document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [active]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing || !options.length) return;
    if (event.key === 'ArrowDown') setIndex((active + 1) % options.length);
    else if (event.key === 'ArrowUp') setIndex((active < 1 ? options.length : active) - 1);
    else if (event.key === 'Enter' && options[active]) options[active].choose();
    else return;
    event.preventDefault();
  };
  const input = {
    role: 'combobox',
    autocomplete: 'off',
    spellcheck: false,
    'aria-expanded': options.length > 0,
    'aria-controls': id,
    'aria-activedescendant': active < 0 ? undefined : `${id}-${active}`,
    onKeyDown,
  } as const;
  const list = (
    <div
      id={id}
      class="options"
      role="listbox"
      aria-label="Suggestions"
      tabIndex={-1}
      hidden={!options.length}
    >
      {options.map(({ key, label, icon, hint, choose }, at) => (
        // biome-ignore lint/a11y/useKeyWithClickEvents: the keys are handled by the combobox, which keeps the focus
        <div
          key={key}
          id={`${id}-${at}`}
          role="option"
          tabIndex={-1}
          aria-selected={at === active}
          onMouseMove={() => setIndex(at)}
          onMouseDown={(event) => event.preventDefault()}
          onClick={choose}
        >
          {icon}
          <span class="label">{label}</span>
          {hint && <span class="hint">{hint}</span>}
        </div>
      ))}
    </div>
  );
  return { input, list };
}

interface Props {
  label: string;
  options: Option[];
  typed: string;
  onType(text: string): void;
  whenEmpty?: string;
}

/** A dialog in which one types to choose. */
export function Picker({ label, options, typed, onType, whenEmpty = 'Nothing matches.' }: Props) {
  const { input, list } = useOptions(options, typed);
  return (
    <Dialog label={label} class="picker" onClose={() => show()}>
      <div class="query">
        <Icon name="search" />
        <input
          {...input}
          data-autofocus
          aria-label={label}
          placeholder={`${label}…`}
          value={typed}
          onInput={(event) => onType(event.currentTarget.value)}
        />
      </div>
      {list}
      {!options.length && <p class="nothing">{whenEmpty}</p>}
    </Dialog>
  );
}
