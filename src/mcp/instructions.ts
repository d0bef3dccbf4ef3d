// What an agent is told first: when it connects, and in the brief form of list_kinds.
import { type KindInfo, listKinds } from '../api/read/list-kinds.ts';
import { kindsInUse } from '../insights/kinds-in-use.ts';
import { shorten } from '../util/words.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { withWarnings } from './replies.ts';

const MOST_NAMED = 15;

/** A built-in kind's description ends with the tool that its format comes from. */
export const withoutSource = (description: string): string => description.replace(/ \([^()]*\)$/, '');

const purposeOf = ({ description }: { description: string }): string =>
  shorten(withoutSource(description).replace(/\s+/g, ' '), 80);

export function instructionsFor(workspace: Workspace, { readOnly }: { readOnly: boolean }): string {
  const inUse = kindsInUse(workspace);
  const lines = inUse.slice(0, MOST_NAMED).map((kind) => `- ${kind.name}: ${purposeOf(kind)}`);
  if (inUse.length > MOST_NAMED) lines.push(`- and ${inUse.length - MOST_NAMED} more`);
  const reading = [
    'list_kinds {brief: true} sums up every kind, and list_kinds {kind} gives the fields and states of one.',
    'A ref names a record: kind:id, a bare id, a title or a path.',
    'To see where things stand, call get_overview with the view status, next or review.',
    'check_records also finds the projects that have no next action.',
    'For a long list, pass fields (such as ["title", "due"]) or count. For a long record, pass section.',
  ];
  const writing = [
    'For a new record, choose a kind in use if one fits, else the closest other kind. create_record makes any.',
    'Before you work on a record that others could take, call claim_record.',
    'Every tool that writes takes dry_run, and `as` for your name. undo {mine: true} takes back your last write.',
  ];
  return [
    `docketry keeps records as Markdown files in ${workspace.root}.${readOnly ? ' This server is read-only.' : ''}`,
    inUse.length ? 'Kinds in use here:' : 'No kind of record is in use here yet.',
    ...lines,
    ...reading,
    ...(readOnly ? [] : writing),
  ].join('\n');
}

export function briefKinds(workspace: Workspace): string {
  const { kinds, warnings } = listKinds(workspace);
  const used = kindsInUse(workspace).map(({ name }) => name);
  const line = (kind: KindInfo): string =>
    `${kind.name}: ${purposeOf(kind)}${kind.generator ? ' (makes files)' : ''}`;
  const fullLine = (kind: KindInfo): string => {
    const required = kind.fields.flatMap((field) => (field.required ? field.name : []));
    return [
      line(kind),
      required.length && `Needs ${required.join(', ')}`,
      kind.states.length && `States ${kind.states.join('|')}`,
    ]
      .filter(Boolean)
      .join('. ');
  };
  const group = (heading: string, lines: string[]): string[] => (lines.length ? [heading, ...lines] : []);
  const lines = [
    ...group('In use:', kinds.filter(({ name }) => used.includes(name)).map(fullLine)),
    ...group('Not in use:', kinds.filter(({ name }) => !used.includes(name)).map(line)),
  ];
  return withWarnings(warnings, lines.join('\n'));
}
