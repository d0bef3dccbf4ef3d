import { COMMIT_TYPES, type CommitType } from '../../syntax/commit-message.ts';
import { escapeInline } from '../../syntax/markdown/escape.ts';
import { groupBy } from '../../util/value.ts';
import { counted } from '../../util/words.ts';
import type { Shipped, ShippedChange } from './find-shipped.ts';

const HEADINGS: Record<CommitType, string> = {
  feat: 'Features',
  fix: 'Fixes',
  perf: 'Performance',
  revert: 'Reverts',
  refactor: 'Refactoring',
  docs: 'Documentation',
  test: 'Tests',
  build: 'Build and dependencies',
  ci: 'Continuous integration',
  style: 'Style',
  chore: 'Chores',
  other: 'Other changes',
};

const MOST_RECORDS = 5;

const asText = (text: string): string => escapeInline(text.replace(/\p{Cc}/gu, ' '));

export function describePeriod({ from, to }: Pick<Shipped, 'from' | 'to'>): string {
  return `since ${from}${to ? ` until ${to}` : ''}`;
}

/** A list for each type of change, under headings of this level. */
export function shippedMarkdown({ changes }: Pick<Shipped, 'changes'>, level: number): string {
  const byType = groupBy(changes, ({ type }) => type);
  const blocks = COMMIT_TYPES.flatMap((type) => {
    const items = byType.get(type)?.map(item).join('\n');
    if (!items) return [];
    return type === 'other' && byType.size === 1
      ? items
      : `${'#'.repeat(Math.min(level, 6))} ${HEADINGS[type]}\n\n${items}`;
  });
  return blocks.join('\n\n') || 'Nothing has shipped.';
}

function item({
  title,
  scope,
  breaking,
  pullRequest,
  commit,
  date,
  files,
  folders,
  records,
}: ShippedChange): string {
  const where = folders.length ? ` in ${folders.map(asText).join(', ')}` : '';
  const facts = [
    pullRequest ? `#${pullRequest}` : commit.slice(0, 7),
    date,
    files && counted(files, 'file') + where,
  ];
  const words = asText(scope ? `${scope}: ${title}` : title || 'No message');
  const more = records.length > MOST_RECORDS ? [`and ${records.length - MOST_RECORDS} more`] : [];
  return [
    `- ${breaking ? '**Breaking:** ' : ''}${words} (${facts.filter(Boolean).join(', ')})`,
    ...records
      .slice(0, MOST_RECORDS)
      .map((record) => `\`${record.ref}\` ${asText(record.title)} (${record.touch})`),
    ...more,
  ].join('\n  - ');
}
