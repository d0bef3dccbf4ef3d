import type { ComponentChildren } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Refusal, Vocabulary } from '../../protocol/replies.ts';
import { Empty, IconButton, Problem } from '../parts/controls.tsx';
import { Icon } from '../parts/icons.tsx';
import { matching, type Option, useOptions } from '../parts/picker.tsx';
import { capitalize, spaced } from '../parts/words.ts';
import { useRead } from '../state/live.ts';
import { adjust, route } from '../state/route.ts';
import { kindNamed } from '../state/workspace.ts';
import { NewButton } from './header.tsx';

const TYPING_MS = 200;

/** Completes the last word: a name, or after its operator a value. */
function completions({ names }: Vocabulary, typed: string, type: (text: string) => void): Option[] {
  const [, name, partial = ''] = /(?:^|\s)([\w.-]+)(?:!=|[<>]=?|[=~])(?:\S*,)?([^\s,]*)$/.exec(typed) ?? [];
  const word = name ? partial : (/\S*$/.exec(typed)?.[0] ?? '');
  const before = typed.slice(0, typed.length - word.length);
  const option = (label: string, after: string, hint?: string): Option => ({
    key: label,
    label,
    hint,
    choose: () => type(before + label + after),
  });
  const options = name
    ? (names.find((one) => one.name === name)?.values ?? []).map((value) => option(value, ' '))
    : names.map((one) => option(one.name, '=', one.values.slice(0, 4).join(', ')));
  return matching(options, word).filter(({ label }) => !name || label !== word);
}

function Choice({ name, names }: { name: 'sort' | 'group'; names: string[] }) {
  const value = route.value[name] ?? '';
  const labelOf = (one: string): string => capitalize(spaced(one.replace(/^-(.*)/, '$1, reversed')));
  return (
    <label class="choice">
      <span>{capitalize(name)}</span>
      <select value={value} onInput={(event) => adjust({ [name]: event.currentTarget.value })}>
        <option value="">{name === 'sort' ? 'Default' : 'None'}</option>
        {[...new Set([...names, value])].filter(Boolean).map((one) => (
          <option key={one} value={one}>
            {labelOf(one)}
          </option>
        ))}
      </select>
    </label>
  );
}

export function FilterBar({ error, children }: { error: Refusal | undefined; children?: ComponentChildren }) {
  const { view, kind, where = '', all } = route.value;
  const { data: vocabulary = { names: [] } } = useRead('vocabulary', { kind });
  const [typed, setTyped] = useState(where);
  const [isSuggesting, setSuggesting] = useState(false);
  useLayoutEffect(() => setTyped((old) => (old.trim() === where ? old : where)), [where]);
  useEffect(() => {
    // A name with nothing after its operator is a valid filter, but while typing it is only half of one.
    if (isSuggesting && /[=<>~,]$/.test(typed)) return;
    const timer = setTimeout(() => adjust({ where: typed.trim() }), TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed, isSuggesting]);
  const { input, list } = useOptions(isSuggesting ? completions(vocabulary, typed, setTyped) : [], typed, -1);

  const onKeyDown = (event: KeyboardEvent): void => {
    input.onKeyDown(event);
    if (event.defaultPrevented || !['Enter', 'Escape'].includes(event.key)) return;
    adjust({ where: typed.trim() });
    document.querySelector('main')?.focus();
  };
  return (
    <>
      <search class="bar filters">
        <div class="query">
          <Icon name="filter" />
          <input
            {...input}
            id="filter"
            aria-label="Filter"
            aria-keyshortcuts="/"
            placeholder="Filter by words, or field=value"
            value={typed}
            onKeyDown={onKeyDown}
            onInput={(event) => setTyped(event.currentTarget.value)}
            onFocus={() => setSuggesting(true)}
            onBlur={() => setSuggesting(false)}
          />
          {typed && <IconButton icon="close" label="Clear the filter" onClick={() => setTyped('')} />}
          {list}
        </div>
        {children}
        {view === 'table' && (
          <>
            <label class="choice">
              <input type="checkbox" checked={!!all} onInput={() => adjust({ all: all ? undefined : '1' })} />
              <span>Closed</span>
            </label>
            <Choice
              name="group"
              names={vocabulary.names.flatMap(({ name, canGroup }) => (canGroup ? name : []))}
            />
          </>
        )}
        <Choice name="sort" names={vocabulary.names.flatMap(({ name }) => (name === 'is' ? [] : name))} />
      </search>
      <Problem error={error} />
    </>
  );
}

/** Says why a list is empty, and what to do about it. */
export function NoRecords() {
  const { view, kind: name, where, all } = route.value;
  const kind = kindNamed(name);
  const mayBeClosed = view === 'table' && !all && (kind ? kind.total > kind.open : !!where);
  const showClosed = mayBeClosed && (
    <button type="button" class="button" onClick={() => adjust({ all: '1' })}>
      Show closed records
    </button>
  );
  if (where)
    return (
      <Empty icon="filter" title="No record matches">
        <p>
          A filter is words to look for, then conditions such as <code>due&lt;=today</code> or{' '}
          <code>title~gate</code>.
        </p>
        <div class="actions">
          <button type="button" class="button" onClick={() => adjust({ where: undefined })}>
            Clear the filter
          </button>
          {showClosed}
        </div>
      </Empty>
    );
  return (
    <Empty
      icon="note"
      title={
        kind?.total || (!kind && !all)
          ? 'Nothing is open'
          : `No ${kind?.heading.toLowerCase() ?? 'records'} yet`
      }
    >
      <p>{kind?.description}</p>
      <div class="actions">
        <NewButton kind={name} />
        {showClosed}
      </div>
    </Empty>
  );
}
