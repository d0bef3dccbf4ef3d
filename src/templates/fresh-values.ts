import { localTime, timestamp } from '../util/dates.ts';

const CROCKFORD = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

/** 48 bits of time and 80 random ones, which sort by age. */
function ulid(): string {
  const time = [...Date.now().toString(32).padStart(10, '0')].map((digit) => Number.parseInt(digit, 32));
  return [...time, ...crypto.getRandomValues(new Uint8Array(16))]
    .map((value) => CROCKFORD[value % 32])
    .join('');
}

/** Names that are worked out each time that a template uses them. */
export const FRESH_VALUES: Record<string, () => string> = {
  now: timestamp,
  clock: () => localTime(new Date()),
  uuid: () => crypto.randomUUID(),
  ulid,
};
