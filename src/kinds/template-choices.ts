// Where one choice field picks the template, as in `{{type}}.md.hbs`, a new template is a new choice.

import { posix } from 'node:path';
import { compile, fill, type TemplateOwner } from '../templates/compile.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { kebabCase } from '../util/slug.ts';
import { own } from '../util/value.ts';
import { fold } from '../util/words.ts';
import { KIND_FILE } from '../workspace/workspace.ts';
import type { OwnFiles } from './own-files.ts';
import type { FieldSpec, KindSpec } from './schema.ts';

/** So `_draft.md.hbs`, `.hidden.md.hbs` and `standard.old.md.hbs` are not choices. */
const CHOICE_NAME = /^[\p{L}\d][\p{L}\p{M}\d _-]*$/u;

/** Stands for the choice, to see where in the file's name it goes. No case helper changes digits. */
const PROBE = '73519';

export function withTemplateChoices(name: string, spec: KindSpec, files: OwnFiles): KindSpec {
  const { template, fields = {} } = spec;
  if (!template?.includes('{{') || isUntouched(spec, files)) return spec;

  const owner = { name, fields: Object.keys(fields).map((key) => ({ name: key })), source: files.source };
  const key = choosingField(owner, template);
  const field = key === undefined ? undefined : own(fields, key);
  const choices = field?.choices ?? [];
  // Areas, and choices with states of their own, have settings that a template cannot give.
  if (!key || field?.type !== 'choice' || !Array.isArray(choices)) return spec;

  const listed = choices.map(String);
  const fileFor = (choice: string): string => fill(owner, template, { [key]: choice });
  const found = choicesWithFiles(fileFor, files);
  const taken = [
    ...listed.map(fileFor),
    ...otherFilesIn(owner, spec, posix.extname(template), { [key]: [...listed, ...found] }),
  ];
  const isNew = (choice: string, index: number): boolean =>
    !taken.includes(fileFor(choice)) &&
    !isLeftOut(fileFor(choice), files) &&
    ![...listed, ...found.slice(0, index)].some((other) => isSameChoice(other, choice));
  const added = found.filter(isNew);
  if (!added.length) return spec;
  return {
    ...spec,
    fields: { ...fields, [key]: { ...field, choices: [...choices, ...added] } },
  };
}

const listedChoices = (field: FieldSpec | undefined): string[] =>
  Array.isArray(field?.choices) ? field.choices.map(String) : [];

/** Spares the built-in kinds the rest, for which Handlebars would have to be loaded. */
function isUntouched(spec: KindSpec, files: OwnFiles): boolean {
  if (files.folders[0]?.origin !== 'built-in') return false;
  const choices = Object.values(spec.fields ?? {}).flatMap(listedChoices);
  const expected = [
    KIND_FILE,
    ...(spec.views ?? []).map(({ template }) => template),
    ...choices.map((choice) => `${choice}.md.hbs`),
  ];
  return (files.list('') ?? []).every((file) => expected.includes(file));
}

/** The one name that a template depends on. A mistake in it is reported when the kind is checked. */
function choosingField(owner: TemplateOwner, template: string): string | undefined {
  const compiled = attempt(() => compile(owner, template));
  return compiled instanceof DocketryError || compiled.uses.size !== 1 ? undefined : [...compiled.uses][0];
}

/** The values for which `fileFor` gives a file that is there. */
function choicesWithFiles(fileFor: (choice: string) => string, files: OwnFiles): string[] {
  const [before = '', after] = fileFor(PROBE).split(PROBE);
  if (after === undefined) return [];
  const folder = before.slice(0, before.lastIndexOf('/') + 1);
  const depth = fileFor(PROBE).slice(folder.length).split('/').length;
  return (files.list(folder, depth) ?? []).flatMap((inside) => {
    const file = folder + inside;
    const end = after ? file.indexOf(after, before.length) : file.length;
    const choice = file.slice(before.length, end);
    return file !== KIND_FILE && CHOICE_NAME.test(choice) && fileFor(choice) === file ? choice : [];
  });
}

/** Whatever else in kind.yaml could name a file of the kind, such as the template of its index. */
function otherFilesIn(
  owner: TemplateOwner,
  { template, fields = {}, ...rest }: KindSpec,
  extension: string,
  choicesOf: Record<string, string[]>,
): string[] {
  return textsIn(rest).flatMap((text) => {
    if (!text.includes('{{')) return text;
    const key = text !== template && text.endsWith(extension) && choosingField(owner, text);
    if (!key) return [];
    const choices = own(choicesOf, key) ?? listedChoices(own(fields, key));
    return choices.map((choice) => fill(owner, text, { [key]: choice }));
  });
}

/** A kind.yaml that replaces another lists what it keeps of that one's choices. The rest do not come back. */
function isLeftOut(file: string, files: OwnFiles): boolean {
  const replaced = files.homes().slice(1);
  return files.holdersOf(file).some((folder) => replaced.includes(folder));
}

function isSameChoice(a: string, b: string): boolean {
  return fold(a) === fold(b) || (kebabCase(a) !== '' && kebabCase(a) === kebabCase(b));
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}
