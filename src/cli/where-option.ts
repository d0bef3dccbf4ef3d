import { repeatable } from './context.ts';

/** For `.option(...WHERE)`, the same on every command that takes a filter. */
export const WHERE = [
  '--where <filter>',
  'field=value, or with != ~ < <= > >= (repeatable)',
  repeatable,
] as const;
