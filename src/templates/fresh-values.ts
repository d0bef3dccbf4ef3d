import { localTime, timestamp } from '../util/dates.ts';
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

/** Names that are worked out each time that a template uses them. */
export const FRESH_VALUES: Record<string, (values: object) => string> = {
  now: timestamp,
  clock: () => localTime(new Date()),
  uuid: () => crypto.randomUUID(),
  ulid,
  gitUser: (values) => (ROOT in values && gitUserName(String(values[ROOT]))) || '',
};
