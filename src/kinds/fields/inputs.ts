// What a new record is asked for. Prompts, flags, bypass arguments and tool schemas all come from here.
import { capitalize, spaced } from '../../util/words.ts';
import { isExtraField } from '../extra-fields.ts';
import { type Field, fieldOf, type Kind } from '../kind.ts';

/** The name of the answer that chooses a new record's state. */
export function startName(kind: Kind): string {
  return kind.start?.name ?? 'state';
}

function stateInput(kind: Kind, name: string, states = kind.states.map((state) => state.name)): Field {
  return {
    name,
    type: 'choice',
    label: name,
    homes: [],
    choices: states.map((state) => ({ name: state, slug: state })),
  };
}

const known = new WeakMap<Kind, readonly Field[]>();

/** In the order of the prompts: the title, the fields as declared, and the state after the last required one. A generator has only its fields. */
export function inputsOf(kind: Kind): readonly Field[] {
  const inputs = known.get(kind) ?? listInputs(kind);
  known.set(kind, inputs);
  return inputs;
}

function listInputs(kind: Kind): Field[] {
  const inputs = kind.fields.filter(
    (field) => field.input !== false && field.type !== 'state' && !field.computed,
  );
  if (kind.isGenerator) return inputs;
  inputs.sort((a, b) => Number(b.name === 'title') - Number(a.name === 'title'));
  if (kind.start) {
    // An extra field must not move the state, as plop takes answers by position.
    const isOwn = ({ name }: Field): boolean => !isExtraField(kind.ownFiles, name);
    const { description = 'The state to start in', required = false, states } = kind.start;
    const start = {
      ...stateInput(kind, startName(kind), states),
      description,
      required,
      ask: required || states !== undefined,
    };
    inputs.splice(
      inputs.findLastIndex(
        (field) => field.required === true && field.default === undefined && isOwn(field),
      ) + 1,
      0,
      start,
    );
  }
  if (!kind.entries && !kind.tool?.fieldsOnly) {
    const description = "The file's name, where it should not come from the title";
    inputs.push({ name: 'slug', type: 'text', label: 'Slug', homes: [], ask: false, description });
  }
  if (kind.number && !kind.entries && !kind.tool?.fieldsOnly) {
    const description = 'Its number, where that comes from elsewhere. Default: the next';
    inputs.push({
      name: 'number',
      type: 'text',
      label: 'Number',
      homes: [],
      ask: false,
      pattern: '^\\d{1,7}$',
      description,
    });
  }
  if (kind.logs.length && !fieldOf(kind, 'dir')) {
    const choices = kind.logs.map(({ dir, name, alias }) => ({
      name: dir || '.',
      slug: name ?? alias ?? dir,
    }));
    const description = 'The log to add it to. Default: the first';
    inputs.push({ name: 'dir', type: 'choice', label: 'Dir', homes: [], choices, description });
  }
  return inputs;
}

/** Whether an answer only overrides the file's name. Such answers are left out of summaries. */
export function isNaming(kind: Kind, { name }: Field): boolean {
  return !kind.isGenerator && (name === 'slug' || name === 'number');
}

/** Whether every new record must be given this answer. */
export function isMandatory(input: Field): boolean {
  return input.required === true && input.default === undefined && !input.when;
}

export function flagOf(input: Pick<Field, 'name'>): string {
  return input.name.toLowerCase().replaceAll('_', '-');
}

/** Its question, unless that quotes an earlier answer and so cannot stand alone. */
export const plainPrompt = ({ prompt }: Field): string | undefined =>
  prompt?.includes('{{') ? undefined : prompt;

export function captionOf(input: Field): string {
  return capitalize(spaced(input.name));
}
