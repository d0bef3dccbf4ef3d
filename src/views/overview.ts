import type { Changelog } from '../api/read/get-changelog.ts';
import type { ContextRecord } from '../api/read/get-context.ts';
import type { SpecStatus, Status } from '../api/read/get-status.ts';
import type { Waves } from '../api/read/list-next.ts';
import { describePeriod, shippedMarkdown } from '../insights/shipped/shipped-markdown.ts';
import type { Boxes, OverviewRecord, Suggestion } from '../insights/survey.ts';
import { UNKNOWN_STATE } from '../kinds/states.ts';
import { escapeInline } from '../syntax/markdown/escape.ts';
import { groupBy } from '../util/value.ts';
import { counted } from '../util/words.ts';
import { claimNote, NO_RECORDS } from './records.ts';
import { bold, cyan, dim, green, red, yellow } from './style.ts';

const MOST_LINES = 10;

export const recordLine = ({ ref, title }: OverviewRecord): string => `${cyan(ref)} ${title}`;

const withClaim = (record: OverviewRecord & { reason?: string }): string =>
  [record.reason, claimNote(record)].filter(Boolean).join(', ');

function bar({ ticked, total }: Boxes): string {
  const full = Math.round((ticked / total) * 10);
  return total ? `${green('█'.repeat(full))}${dim('░'.repeat(10 - full))} ${ticked}/${total} boxes` : '';
}

function section(heading: string, lines: string[], most = MOST_LINES): string[] {
  const more = lines.length > most ? [dim(`and ${lines.length - most} more`)] : [];
  return lines.length ? [[heading, ...lines.slice(0, most), ...more].join('\n  ')] : [];
}

export function statusView({
  kinds,
  specs,
  parents = [],
  active,
  overdue,
  blocked,
  stale,
  notices,
}: Status): string {
  const width = Math.max(...kinds.map(({ kind }) => kind.length));
  const kindLines = kinds.map(({ kind, total, states, boxes }) => {
    const counts = Object.entries(states).map(([state, count]) => `${count} ${state}`);
    return [`${cyan(kind.padEnd(width))} ${String(total).padStart(4)}`, dim(counts.join(', ')), bar(boxes)]
      .filter(Boolean)
      .join('  ');
  });
  const progressLine = (spec: SpecStatus): string =>
    [
      recordLine(spec),
      spec.parts.total && dim(`${spec.parts.done} of ${counted(spec.parts.total, 'part')} done`),
      bar(spec.boxes),
    ]
      .filter(Boolean)
      .join('  ');
  const listed = (heading: string, records: (OverviewRecord & { reason?: string })[]): string[] =>
    section(
      `${heading} ${dim(String(records.length))}`,
      records.map((record) => `${recordLine(record)}  ${dim(withClaim(record))}`.trimEnd()),
    );
  return (
    [
      ...section(bold('Records'), kindLines, Infinity),
      ...section(bold('Specs'), specs.map(progressLine)),
      ...section(bold('Parents'), parents.map(progressLine)),
      ...listed(bold('In progress'), active),
      ...listed(red('Overdue'), overdue),
      ...listed(yellow('Blocked'), blocked),
      ...listed(bold('Stale'), stale),
      ...notices.map((notice) => `${yellow('notice')}: ${notice}`),
    ].join('\n\n') || NO_RECORDS
  );
}

export function nextView(records: Suggestion[]): string {
  return records
    .map((record, index) => `${index + 1}. ${recordLine(record)}\n   ${dim(withClaim(record))}`)
    .join('\n');
}

export function wavesView({ records, held }: Waves): string {
  const waves = [...groupBy(records, ({ wave }) => wave)];
  return [
    ...waves.flatMap(([wave, inWave]) => section(bold(`Wave ${wave}`), inWave.map(recordLine), Infinity)),
    ...section(
      yellow('Held, in no wave'),
      held.map((record) => `${recordLine(record)}  ${dim(record.reason)}`),
    ),
  ].join('\n\n');
}

export function contextLine(record: ContextRecord): string {
  const facts = [
    withClaim(record),
    [record.state !== UNKNOWN_STATE && record.state, record.role].filter(Boolean).join(' '),
  ].join(' · ');
  const excerpt = record.excerpt && record.excerpt !== record.title ? `\n  ${record.excerpt}` : '';
  const notes = (record.notes ?? []).map((note) => `\n  ${dim('See also')} ${recordLine(note)}`).join('');
  const refs = (record.links ?? [])
    .map(({ ref }) => ref)
    .filter((ref) => !record.reason.split(' ').includes(ref));
  const links = refs.length ? `\n  ${dim('See')} ${refs.join(', ')}` : '';
  return `${recordLine(record)}\n  ${dim(`${facts} · ${record.path}`)}${excerpt}${links}${notes}`;
}

export function contextView(records: ContextRecord[]): string {
  return [...groupBy(records, ({ group }) => group)]
    .map(([group, ofGroup]) =>
      [...(group ? [bold(`${group} (${ofGroup.length})`)] : []), ...ofGroup.map(contextLine)].join('\n'),
    )
    .join('\n\n');
}

export function changelogView({ since, finished, undated, active, blocked, shipped }: Changelog): string {
  const item = (record: OverviewRecord, aside?: string): string =>
    `- ${escapeInline(record.title)} (\`${record.ref}\`${aside ? `, ${aside}` : ''})`;
  const block = (heading: string, lines: string[]): string =>
    `## ${heading}\n\n${lines.join('\n') || 'Nothing.'}`;
  const items = (records: typeof finished): string[] => records.map((record) => item(record, record.date));
  const blocks =
    active && blocked
      ? [
          block('Finished', items(finished)),
          block(
            'In progress',
            active.map((record) => item(record, escapeInline(claimNote(record)))),
          ),
          block(
            'Blocked',
            blocked.map((record) => `${item(record)}: ${escapeInline(record.reason)}`),
          ),
        ]
      : [...groupBy(finished, ({ group }) => group)].map(([group, records]) => block(group, items(records)));
  if (shipped) blocks.unshift(`## What shipped\n\n${shippedMarkdown(shipped, 3)}`);
  return [
    `# ${active ? 'Standup' : 'Changes'} ${escapeInline(describePeriod(shipped ?? { from: since }))}`,
    ...(blocks.length
      ? blocks
      : [undated.length ? 'Nothing with a date was finished.' : 'Nothing was finished.']),
    ...(undated.length ? [`Left out for want of a date: ${counted(undated.length, 'finished entry')}.`] : []),
  ].join('\n\n');
}

export { briefMarkdown as briefView } from '../insights/living/brief.ts';
