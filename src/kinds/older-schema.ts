// The deprecated keys at the top of kind.yaml, which every release must go on accepting.
import * as z from 'zod/mini';

export function olderKindKeys<Variants extends z.ZodMiniType>(
  fieldName: z.ZodMiniString<string>,
  variants: Variants,
) {
  const text = z.optional(z.string());
  const flag = z.optional(z.boolean());
  const count = z.optional(z.int().check(z.positive()));
  const names = z.optional(z.array(z.string()));
  return {
    start: z.optional(
      z.strictObject({
        name: z.optional(fieldName),
        description: text,
        states: names,
        required: flag,
        default: text,
      }),
    ),
    variants: z.optional(
      z.strictObject({
        field: z.string(),
        folder: text,
        of: variants,
      }),
    ),
    review: z.optional(z.strictObject({ field: text, days: z.optional(z.int()) })),
    similar: flag,
    repeats: flag,
    steps: z.optional(
      z.strictObject({
        field: z.string(),
        order: z.record(z.string(), z.array(z.string())),
        limit: z.optional(
          z.strictObject({ step: z.string(), field: z.string(), max: z.int(), state: z.string() }),
        ),
      }),
    ),
    tally: z.optional(
      z.strictObject({ file: z.string(), key: z.string(), field: z.string(), max: z.int(), why: text }),
    ),
    setup: z.optional(z.record(z.string(), z.string())),
    scaffold: flag,
    newFile: z.optional(
      z.strictObject({ frontMatter: z.optional(z.record(z.string(), z.string())), template: text }),
    ),
    index: z.optional(
      z.strictObject({
        file: z.string(),
        template: z.string(),
        section: text,
        columns: z.optional(z.record(z.string(), z.string())),
        linked: names,
      }),
    ),
    brief: z.optional(
      z.array(
        z.strictObject({
          heading: z.string(),
          file: text,
          section: text,
          key: text,
          kind: text,
          where: names,
          days: count,
        }),
      ),
    ),
    mirrors: z.optional(
      z.array(
        z.strictObject({
          in: z.enum(['heading', 'label', 'section']),
          label: text,
          extract: text,
          text: z.string(),
        }),
      ),
    ),
    stale: z.optional(z.strictObject({ field: z.string(), minutes: z.int() })),
    removable: flag,
  };
}
