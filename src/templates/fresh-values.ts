import { localTime, timestamp } from '../util/dates.ts';
import type { Fields, Value } from '../util/value.ts';
import { gitUserName } from '../workspace/run-git.ts';

/** Among a template's values, the workspace's root. No template can name it. */
export const ROOT = Symbol('root');

const CROCKFORD = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

/** 48 bits of time and 80 random ones, which sort by age. */
function ulid(): string {
  const time = [...Date.now().toString(32).padStart(10, '0')].map((digit) => Number.parseInt(digit, 32));
  return [...time, ...crypto.getRandomValues(new Uint8Array(16))]
    .map((value) => CROCKFORD[value % 32])
    .join('');
}

const MAKERS: Record<string, (values: object) => string> = {
  now: timestamp,
  clock: () => localTime(new Date()),
  uuid: () => crypto.randomUUID(),
  ulid,
  gitUser: (values) => (ROOT in values && gitUserName(String(values[ROOT]))) || '',
};

/** Among a template's values, what gives a fresh value as an earlier rendering had it. No template can name it. */
export const RECALL = Symbol('recall');

export type Recall = (name: string, make: () => string, item: Value | undefined) => string;

/** Names that are worked out each time that a template uses them. */
export const FRESH_VALUES = Object.fromEntries(
  Object.entries(MAKERS).map(([name, make]) => [
    name,
    (values: Fields & { [RECALL]?: Recall }): string =>
      values[RECALL]?.(name, () => make(values), values.item) ?? make(values),
  ]),
);
