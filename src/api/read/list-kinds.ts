import { choicesOf, isRequired, promptsOf } from '../../engine/plopfile/prompts.ts';
import { loadCreatableKinds } from '../../kinds/catalog.ts';
import { inputsOf, isMandatory, isNaming } from '../../kinds/fields/inputs.ts';
import type { Field, Kind } from '../../kinds/kind.ts';
import { plopGenerators } from '../../kinds/plop-generators.ts';
import type { Warning } from '../../util/errors.ts';
import { own } from '../../util/value.ts';
import { type PlopGenerator, tryPlopfile } from '../../workspace/plopfile.ts';
import type { Origin } from '../../workspace/template-folders.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface FieldInfo {
  name: string;
  type: string;
  /** Whether a new record must be given it. */
  required: boolean;
  /** Null when any value of the type will do. */
  choices: string[] | null;
  description?: string;
  /** Filled in by docketry, and so not asked for on creation. */
  automatic?: true;
}

export interface KindInfo extends Omit<Origin, 'origin'> {
  origin: Origin['origin'] | 'plopfile';
  name: string;
  description: string;
  /** Set for a kind that makes files, and no record. */
  generator?: true;
  states: string[];
  fields: FieldInfo[];
  /** The other places that add files to the kind, or replace some. Absent when there are none. */
  customizedBy?: Origin[];
}

/** A plopfile's generators are among them once `loadPlopfile` has run. */
export function listKinds(workspace: Workspace): { kinds: KindInfo[]; warnings: Warning[] } {
  const { kinds, broken } = loadCreatableKinds(workspace);
  return {
    kinds: [...kinds.map(describeKind), ...plopGenerators(workspace).map(describePlopGenerator)],
    warnings: broken.map(({ path, message }) => ({ path, message })),
  };
}

/** With the plopfile's generators. If it is not trusted or does not load, a warning says so. */
export async function listAllKinds(workspace: Workspace): Promise<ReturnType<typeof listKinds>> {
  const failures = await tryPlopfile(workspace);
  const { kinds, warnings } = listKinds(workspace);
  return { kinds, warnings: [...warnings, ...failures] };
}

export function describePlopGenerator(generator: PlopGenerator): KindInfo {
  const prompts = promptsOf(generator);
  const fields = prompts.map((prompt): FieldInfo => {
    const choices = choicesOf(prompt).flatMap(({ words }) => words[0] ?? []);
    return {
      name: prompt.name,
      type: own(PROMPT_TYPES, prompt.type ?? '') ?? 'text',
      required: isRequired(prompt),
      choices: choices.length ? choices : null,
      ...(typeof prompt.message === 'string' && { description: prompt.message }),
    };
  });
  return {
    name: generator.name,
    description: generator.description,
    generator: true,
    states: [],
    // Two prompts may share a name, each for its own case.
    fields: fields.filter(({ name }, index) => prompts.findIndex((one) => one.name === name) === index),
    origin: 'plopfile',
  };
}

const PROMPT_TYPES: Record<string, string> = {
  confirm: 'boolean',
  number: 'number',
  checkbox: 'list',
  list: 'choice',
  rawlist: 'choice',
  expand: 'choice',
};

function describeKind(kind: Kind): KindInfo {
  const inputs = inputsOf(kind).filter((input) => !isNaming(kind, input));
  const describe = (field: Field): FieldInfo => ({
    name: field.name,
    type: field.type,
    required: inputs.includes(field) && isMandatory(field),
    choices: field.choices?.map((choice) => choice.name) ?? null,
    ...(field.description && { description: field.description }),
    ...(!inputs.includes(field) && { automatic: true }),
  });
  const automatic = kind.fields.filter((field) => !inputs.includes(field) && field.type !== 'state');
  return {
    name: kind.name,
    description: kind.description,
    ...(kind.isGenerator && { generator: true }),
    states: kind.states.map((state) => state.name),
    fields: [...inputs, ...automatic].map(describe),
    ...originsOf(kind),
  };
}

function originsOf({ ownFiles }: Kind): Pick<KindInfo, 'origin' | 'pack' | 'customizedBy'> {
  const toOrigin = ({ origin, pack }: Origin): Origin => ({ origin, ...(pack !== undefined && { pack }) });
  const [home] = ownFiles.homes();
  const others = ownFiles.folders.filter((folder) => !ownFiles.homes().includes(folder));
  return {
    ...toOrigin(home ?? { origin: 'built-in' }),
    ...(others.length && { customizedBy: others.map(toOrigin) }),
  };
}
