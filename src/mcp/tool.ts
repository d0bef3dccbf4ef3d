import * as z from 'zod/mini';
import type { WriteOptions } from '../changes/commit.ts';
import { missing } from '../kinds/fields/values.ts';
import { validate } from '../syntax/validate.ts';
import { DocketryError } from '../util/errors.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { JsonSchema } from './schemas.ts';

export interface Reply {
  /** For a model or a person to read. */
  text: string;
  /** The same shape as the command's `--json`. Absent where it would only repeat the text. */
  data?: object;
}

/** `adds` only ever makes new records; `changes` may overwrite or delete. */
export type Effect = 'reads' | 'adds' | 'changes';

export interface Tool {
  name: string;
  description: string;
  effect: Effect;
  inputSchema: JsonSchema;
  /** The arguments for which "" is a value. For any other, it means that none was given. */
  keepsEmpty?: string[];
  /** Whatever writes must pass `options` on: they hold the dry run and the cancellation. */
  run(workspace: Workspace, input: Record<string, unknown>, options: WriteOptions): Reply | Promise<Reply>;
}

export function defineTool<Shape extends z.core.$ZodLooseShape>(
  spec: Pick<Tool, 'name' | 'description' | 'effect' | 'keepsEmpty'> & {
    input: Shape;
    run(
      workspace: Workspace,
      input: z.infer<z.ZodMiniObject<Shape, z.core.$strict>>,
      options: WriteOptions,
    ): Reply | Promise<Reply>;
  },
): Tool {
  const schema = z.strictObject(spec.input);
  // Every agent pays for these schemas in every conversation, so what says nothing is left out.
  const noise = ['$schema', 'propertyNames', 'minimum', 'maximum', 'additionalProperties'];
  const inputSchema = JSON.parse(
    JSON.stringify(z.toJSONSchema(schema), (key, value) => (noise.includes(key) ? undefined : value)),
  );
  return {
    ...spec,
    inputSchema,
    run(workspace, input, options) {
      const result = validate(schema, input);
      if ('data' in result) return spec.run(workspace, result.data, options);
      const absent = result.mistakes.find(({ message }) => message.endsWith(' is missing'));
      throw absent
        ? missing(absent.path.join('.'))
        : new DocketryError('invalid-value', result.mistakes.map(({ message }) => message).join('\n'));
    },
  };
}

export function described<Schema extends z.ZodMiniType>(schema: Schema, description: string): Schema {
  z.globalRegistry.add(schema, { description });
  return schema;
}

export const ref = z.string();
export const texts = z.optional(z.array(z.string()));
export const optionalText = (description?: string): z.ZodMiniOptional<z.ZodMiniString<string>> =>
  description ? described(z.optional(z.string()), description) : z.optional(z.string());
export const values = (
  description: string,
): z.ZodMiniOptional<z.ZodMiniRecord<z.ZodMiniString<string>, z.ZodMiniUnknown>> =>
  described(z.optional(z.record(z.string(), z.unknown())), description);
/** For the tool's listing. The server takes the argument out, and hands it over in the options. */
export const dryRun = z.optional(z.boolean());
export const paging = {
  limit: z.optional(z.int().check(z.gte(1))),
  offset: z.optional(z.int().check(z.gte(0))),
};
