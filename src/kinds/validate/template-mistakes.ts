import type { Mistake } from '../../syntax/validate.ts';
import { compile, templateFile } from '../../templates/compile.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { isMapping, toList, type Value } from '../../util/value.ts';
import { fieldOf, type Kind } from '../kind.ts';

/** Mistakes in the templates written inside kind.yaml, which is every string with `{{` but the paths. */
export function inlineTemplateMistakes(kind: Kind, value: Value, path: PropertyKey[] = []): Mistake[] {
  if (path[0] === 'path' || path[0] === 'paths') return [];
  if (Array.isArray(value))
    return value.flatMap((item, index) => inlineTemplateMistakes(kind, item, [...path, index]));
  if (isMapping(value)) {
    return Object.entries(value).flatMap(([key, item]) => inlineTemplateMistakes(kind, item, [...path, key]));
  }
  const compiled = typeof value === 'string' && value.includes('{{') && attempt(() => compile(kind, value));
  return compiled instanceof DocketryError ? [{ path, message: compiled.message }] : [];
}

/** Compiles every template file that the kind could use, and names those that are not there. */
export function templateFileMistakes(kind: Kind): Mistake[] {
  const named: [PropertyKey[], string | undefined][] = [
    [['template'], kind.template],
    ...[...kind.indexes, ...kind.pages].map(({ at, template }): [PropertyKey[], string | undefined] => [
      [...at, 'template'],
      template,
    ]),
  ];
  return named.flatMap(([path, name]) =>
    toList(name)
      .flatMap((one) => spellings(kind, one))
      .flatMap((file) => {
        if (!kind.source(file))
          return [{ path, message: `The template ${file} is not in the kind's folder` }];
        templateFile(kind, file);
        return [];
      }),
  );
}

/** `{{type}}.md.hbs` for each type. A name that depends on more than one choice is checked when it is used. */
export function spellings(kind: Kind, name: string): string[] {
  if (!name.includes('{{')) return [name];
  const template = attempt(() => compile(kind, name));
  if (template instanceof DocketryError || template.uses.size !== 1) return [];
  const [field = ''] = template.uses;
  return (fieldOf(kind, field)?.choices ?? []).map((choice) => template.render({ [field]: choice.name }));
}
