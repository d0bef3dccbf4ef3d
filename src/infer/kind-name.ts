// A name for the kind of a folder's records.

import { kebabCase } from '../util/slug.ts';
import type { Layout } from './folder/layout.ts';
import { commonest, oneOf } from './tally.ts';

export const saysNothing = oneOf(
  'texts? content docs? documentation data src md markdown en files site website main core accepted active implemented',
);

const RECORDS = `rfcs? rfds? [a-z]{1,2}[ie]ps? adrs? decisions? proposals? enhancements? designs? design-docs specs? plans? post-?mortems? incidents?
  retros? retrospectives? minutes meetings? meeting-notes agendas? runbooks? playbooks? alerts? advisories posts? blogs? articles news announcements skills? journal til`;
const namesOnlyRecords = oneOf(RECORDS);

/** Whether a folder's name, in kebab case, says that it holds records: `rfcs`, or `team-meetings`. */
export const namesRecords = (name: string): boolean =>
  !/^(?:tips|deps|steps|ships|clips)$/.test(name) &&
  (namesOnlyRecords(name) ||
    /-(?:rfcs|proposals|postmortems|incidents|reports|minutes|meetings|runbooks|posts|skills|decisions|records)$/.test(
      name,
    ));

function singular(name: string): string {
  if (name === 'blog') return 'post';
  return /(?:news|series|minutes|ss|us|is)$/.test(name)
    ? name
    : name.replace(/ies$/, 'y').replace(/(?<=x|ch|sh|ss)es$|s$/, '');
}

/** `trail` is the workspace's own name, then the folders down to the records. */
export function nameKind(trail: readonly string[], { records }: Layout, taken: readonly string[]): string {
  const folders = trail
    .map(kebabCase)
    .filter((folder) => /^[a-z][a-z\d-]*$/.test(folder) && !saysNothing(folder));
  const [own, parent] = folders.reverse().map(singular);
  const prefix = kebabCase(
    commonest(
      records.map(({ name }) => (name.number ? name.prefix : '')),
      0.5,
    ) ?? '',
  );
  const isNamed = !saysNothing(kebabCase(trail.at(-1) ?? '')) && trail.length > 1;
  const said = trail.flatMap((folder) => kebabCase(folder).split('-')).findLast(namesRecords);
  const names = [
    isNamed ? own : prefix,
    isNamed ? prefix : said && singular(said),
    own,
    parent && `${parent}-${own}`,
    `${own ?? 'my'}-record`,
    'record',
  ];
  const name = names.find((one) => one && /^[a-z][a-z\d-]*$/.test(one) && !taken.includes(one));
  return name ?? `record-${taken.length}`;
}
