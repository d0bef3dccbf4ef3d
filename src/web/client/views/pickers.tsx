import { useState } from 'preact/hooks';
import type { Card, KindView } from '../../protocol/replies.ts';
import { Icon, type IconName, StateIcon } from '../parts/icons.tsx';
import { matching, type Option, Picker } from '../parts/picker.tsx';
import { capitalize, nameOf, spaced } from '../parts/words.ts';
import { useRead } from '../state/live.ts';
import { show, showForm } from '../state/overlay.ts';
import { go, openRecord, type Route } from '../state/route.ts';
import { canWrite, homeOf, kindNamed, workspace } from '../state/workspace.ts';
import { act, move } from '../state/writes.ts';

const TYPING_MS = 120;

const closing = (action: () => unknown) => (): void => {
  show();
  action();
};

function useHits(words: string, choose: (ref: string) => unknown): Option[] {
  const { data } = useRead('search', words.trim() ? { words } : undefined, TYPING_MS);
  return (words.trim() && data ? data.hits : []).map(({ ref, title, state, kind, code, excerpt }) => ({
    key: ref,
    label: title,
    icon: <StateIcon state={state} />,
    hint: [`${spaced(kind)} ${code}`.trim(), excerpt].filter(Boolean).join(' · '),
    choose: closing(() => choose(ref)),
  }));
}

const creating = ({ name, description }: KindView): Option => ({
  key: `new ${name}`,
  label: `New ${spaced(name)}`,
  icon: <Icon name="plus" />,
  hint: description,
  choose: () => showForm(name),
});

export function Palette() {
  const [typed, setTyped] = useState('');
  const hits = useHits(typed, openRecord);
  const kinds = workspace.value?.kinds.filter(({ isInUse }) => isInUse) ?? [];
  const view = (label: string, icon: IconName, to: Route): Option => ({
    key: `go ${to.view} ${to.kind}`,
    label,
    icon: <Icon name={icon} />,
    choose: closing(() => go(to)),
  });
  const commands = [
    view('Overview', 'overview', { view: 'overview' }),
    view('All records', 'table', { view: 'table' }),
    ...kinds.map((kind) => view(kind.heading, kind.role, homeOf(kind))),
    ...(canWrite.value ? kinds.map(creating) : []),
  ];
  return (
    <Picker
      label="Find a record or a view"
      options={[...matching(commands, typed), ...hits]}
      typed={typed}
      onType={setTyped}
    />
  );
}

export function KindPicker() {
  const [typed, setTyped] = useState('');
  const kinds = workspace.value?.kinds.toSorted((a, b) => Number(b.isInUse) - Number(a.isInUse)) ?? [];
  return (
    <Picker
      label="Choose a kind"
      options={matching(kinds.map(creating), typed)}
      typed={typed}
      onType={setTyped}
    />
  );
}

export function StatePicker({ card }: { card: Card }) {
  const [typed, setTyped] = useState('');
  const options = (kindNamed(card.kind)?.states ?? [])
    .filter(({ name }) => card.moves.includes(name))
    .map((state) => ({
      key: state.name,
      label: state.label,
      icon: <StateIcon state={state} />,
      choose: closing(() => move(card, state.name)),
    }));
  return (
    <Picker
      label={`Move ${nameOf(card)} to`}
      options={matching(options, typed)}
      typed={typed}
      onType={setTyped}
      whenEmpty={options.length ? undefined : 'There is no state that it can be moved to.'}
    />
  );
}

/** First the type of link, then the record. */
export function LinkPicker({ from, types }: { from: string; types: string[] }) {
  const [typed, setTyped] = useState('');
  const [type, setType] = useState('');
  const hits = useHits(type && typed, (to) => act('link', { ref: from, type, to }, 'Added the link'));
  const options = types.map((name) => ({
    key: name,
    label: capitalize(spaced(name)),
    choose() {
      setType(name);
      setTyped('');
    },
  }));
  return (
    <Picker
      label={type ? `${capitalize(spaced(type))}: find a record` : 'Type of link'}
      options={type ? hits.filter(({ key }) => key !== from) : matching(options, typed)}
      typed={typed}
      onType={setTyped}
      whenEmpty={typed ? undefined : 'Type a word of its title, or its id.'}
    />
  );
}
