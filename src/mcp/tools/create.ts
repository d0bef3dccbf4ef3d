import { basename, join } from 'node:path';
import * as z from 'zod/mini';
import { describePlopGenerator, type FieldInfo } from '../../api/read/list-kinds.ts';
import { createFromRecord } from '../../api/write/create-from-record.ts';
import { createRecord } from '../../api/write/create-record.ts';
import { createRecords } from '../../api/write/create-records.ts';
import { type GenerateOptions, generate } from '../../api/write/generate.ts';
import type { WriteOptions } from '../../changes/commit.ts';
import type { Answers } from '../../engine/answers.ts';
import type { RecordsResult } from '../../engine/finalize-records.ts';
import { loadKind } from '../../kinds/catalog.ts';
import {
  captionOf,
  inputsOf,
  isMandatory,
  isNaming,
  plainPrompt,
  startName,
} from '../../kinds/fields/inputs.ts';
import { holdsMany, missing } from '../../kinds/fields/values.ts';
import type { Field, Kind } from '../../kinds/kind.ts';
import { mayBePlopGenerator } from '../../kinds/plop-generators.ts';
import { changesOthersOnCreate } from '../../kinds/triggers.ts';
import { mayLackTitle } from '../../storage/title.ts';
import { DocketryError } from '../../util/errors.ts';
import { toList, toText } from '../../util/value.ts';
import { shorten } from '../../util/words.ts';
import { refFor } from '../../views/records.ts';
import type { PlopGenerator } from '../../workspace/plopfile.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { withoutSource } from '../instructions.ts';
import { recordLine, written } from '../replies.ts';
import type { JsonSchema } from '../schemas.ts';
import { defineTool, described, dryRun, optionalText, type Reply, type Tool, values } from '../tool.ts';

async function runGenerator(
  workspace: Workspace,
  name: string,
  answers: Answers,
  options: GenerateOptions,
): Promise<Reply> {
  const made = await generate(workspace, name, answers, options);
  const headline = [`Generated ${name}`, ...toList(made.message)].join('\n');
  return written(made, headline, made.customActions ? headline : undefined);
}

async function create(
  workspace: Workspace,
  kind: Kind,
  answers: Answers,
  options: WriteOptions,
): Promise<Reply> {
  if (kind.isGenerator) return runGenerator(workspace, kind.name, answers, options);
  const result = await createRecord(workspace, kind.name, answers, options);
  const { record, root } = result;
  const facts = inputsOf(kind)
    .filter((input) => isMandatory(input))
    .map(
      (input) =>
        `${captionOf(input)}: ${input.name === startName(kind) ? record.state : toText(record.fields[input.name])}`,
    );
  const lines = [
    `Created ${refFor(workspace, record)}`,
    `Path: ${join(root, record.path)}`,
    `Filename: ${basename(record.path)}`,
    ...facts,
    ...toList(result.message),
  ];
  return written(result, lines.join('\n'));
}

const GENERATOR_OPTIONS: Record<string, JsonSchema> = {
  dest: { type: 'string', description: 'The folder, from the root, at which its paths start' },
  force: { type: 'boolean', description: 'Overwrite existing files' },
};

/** A generator's tool takes `dest`, `force` and `cwd` too, unless it has a field of that name. */
function generatorTool(name: string, tool: Omit<Tool, 'run'>): Tool {
  const { properties = {} } = tool.inputSchema;
  return {
    ...tool,
    // With `force`, any generator overwrites.
    effect: 'changes',
    inputSchema: { ...tool.inputSchema, properties: { ...properties, ...GENERATOR_OPTIONS, ...properties } },
    run(workspace, input, options) {
      const answers = { ...input };
      const take = (key: string): unknown => {
        if (key in properties) return undefined;
        delete answers[key];
        return input[key];
      };
      const [dest, cwd] = [take('dest'), take('cwd')].map((path) =>
        path === undefined ? path : String(path),
      );
      return runGenerator(workspace, name, answers, { ...options, dest, cwd, force: take('force') === true });
    },
  };
}

/** `create_<kind>`. The core checks the arguments, so that a refusal reads the same in every front end. */
export function createTool(kind: Kind): Tool {
  const inputs = inputsOf(kind).filter(
    (input) => !isNaming(kind, input) || (input.name === 'slug' ? kind.slug?.pattern : mayLackTitle(kind)),
  );
  const isBuiltIn = kind.ownFiles.homes()[0]?.origin === 'built-in';
  const body = kind.tool?.fieldsOnly || kind.isGenerator ? undefined : { body: { type: 'string' } };
  const tool: Tool = {
    name: `create_${kind.name}`,
    description:
      kind.tool?.description ?? `Create: ${isBuiltIn ? withoutSource(kind.description) : kind.description}`,
    effect: changesOthersOnCreate(kind) || kind.files.some(({ insert }) => insert) ? 'changes' : 'adds',
    inputSchema: {
      type: 'object',
      properties: { ...Object.fromEntries(inputs.map((input) => [input.name, propertyFor(input)])), ...body },
      required: inputs.filter(isMandatory).map((input) => input.name),
    },
    run: (workspace, answers, options) => create(workspace, kind, answers, options),
  };
  return kind.isGenerator && !kind.tool?.fieldsOnly ? generatorTool(kind.name, tool) : tool;
}

/** The same for a generator of the plopfile, whose name may be any text. */
export function plopTool(generator: PlopGenerator): Tool {
  const { name, description, fields } = describePlopGenerator(generator);
  const propertyOf = ({ type, choices, description }: FieldInfo): JsonSchema => {
    const one = {
      type: ['number', 'boolean'].includes(type) ? type : 'string',
      ...(choices && { enum: choices }),
    };
    return {
      ...(type === 'list' ? { type: 'array', items: one } : one),
      ...(description && { description }),
    };
  };
  return generatorTool(name, {
    name: `create_${name.replace(/[^\w-]+/g, '_')}`.slice(0, 64),
    description: `Create: ${description || name}`,
    effect: 'changes',
    inputSchema: {
      type: 'object',
      properties: Object.fromEntries(fields.map((field) => [field.name, propertyOf(field)])),
      required: fields.flatMap((field) => (field.required ? field.name : [])),
    },
    // A prompt with no default cannot be left out, so this is the only way to leave it blank, or to tick no box.
    keepsEmpty: fields.flatMap((field) =>
      (field.required && field.type === 'text') || field.type === 'list' ? field.name : [],
    ),
  });
}

function propertyFor(input: Field): JsonSchema {
  const one = {
    type: input.type === 'number' || input.type === 'boolean' ? input.type : 'string',
    // The workspace's own choices match in any letter case, which an enum would forbid.
    ...(input.choices && !input.choicesVary && { enum: input.choices.map((choice) => choice.name) }),
  };
  const listed =
    input.choicesFrom && `One of: ${shorten(input.choices?.map(({ name }) => name).join(', ') ?? '', 500)}`;
  const help = [input.description ?? plainPrompt(input), listed].filter(Boolean);
  return {
    ...(holdsMany(input) ? { type: 'array', items: one } : one),
    ...(help.length > 0 && { description: help.join('. ') }),
    ...(input.type === 'date' && { pattern: '^\\d{4}-\\d{2}-\\d{2}$' }),
  };
}

export const createRecordTool = defineTool({
  name: 'create_record',
  description: 'Create a record of any kind. list_kinds gives its fields.',
  // A new record may supersede another, or consume the one that it is made from.
  effect: 'changes',
  input: {
    kind: optionalText(),
    title: optionalText(),
    fields: values('Values by field name'),
    body: optionalText("Markdown. Its ## sections fill the template's"),
    from_record: described(z.optional(z.union([z.string(), z.array(z.string())])), 'Refs or Markdown paths'),
    records: described(
      z.optional(z.array(z.record(z.string(), z.unknown()))),
      'A whole plan, all or none: [{kind, title, as, depends_on, …fields}]. `as` names an item for refs',
    ),
    dry_run: dryRun,
  },
  async run(workspace, input, options) {
    const { kind, title, body, fields = {}, from_record: source } = input;
    const many = (result: RecordsResult): Reply =>
      written(
        result,
        ['Created', ...result.records.map((record) => recordLine(workspace, record))].join('\n'),
      );
    if (input.records && (title || body || source || input.fields))
      throw new DocketryError('usage', 'With records, each item holds its own title, fields and body');
    if (input.records) return many(await createRecords(workspace, input.records, { ...options, kind }));
    if (!kind) throw missing('kind');
    const answers = { ...fields, title: title ?? fields.title, body: body ?? fields.body };
    if (!source && mayBePlopGenerator(workspace, kind))
      return runGenerator(workspace, kind, answers, options);
    if (!source) return create(workspace, loadKind(workspace, kind), answers, options);
    return many(await createFromRecord(workspace, kind, source, answers, options));
  },
});
