// What `lazy.zod()` returns. Naming the parts in use keeps the rest of zod out of the bundles: add a name to use it.
// This file is JavaScript because Node's own `require` loads it in the tests.
export {
  array,
  boolean,
  enum,
  gte,
  int,
  literal,
  lte,
  minLength,
  nullable,
  nullish,
  number,
  object,
  optional,
  parse,
  partialRecord,
  positive,
  record,
  regex,
  safeParse,
  strictObject,
  string,
  uint32,
  union,
} from 'zod/mini';
export { default as english } from 'zod/v4/locales/en.js';
