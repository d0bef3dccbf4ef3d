// A format whose tool has a settings file, where each project chooses its own statuses and id prefix.

import { meaningOf } from '../../syntax/entries/state-words.ts';
import { parseYaml } from '../../syntax/front-matter/yaml.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { kebabCase } from '../../util/slug.ts';
import { isMapping, own, toList, toText } from '../../util/value.ts';
import { literal } from '../../util/words.ts';
import { settingOf } from '../foreign-setting.ts';
import type { Setting } from '../kind.ts';
import type { KindSpec, StateSpec } from '../schema.ts';
import { findField, type Surroundings } from './surroundings.ts';

const FINISHED = /^(?:done|completed?|finished|closed|shipped|resolved|archived?)\b/;
const BEGUN = /progress|doing|review|test|^(?:active|started|wip|qa|verif)/;

export function adaptToConfig(spec: KindSpec, surroundings: Surroundings): KindSpec {
  const file = surroundings.firstFile(spec.config ?? []);
  if (!file) return spec;
  // Each key is parsed alone, since such tools put up with lines that are not YAML.
  const read = (key: string): string[] => {
    const [lines] = new RegExp(`^${literal(key)}:.*(?:\\n(?:[\\s\\]-].*)?$)*`, 'm').exec(file.text) || [];
    const parsed = lines ? attempt(() => parseYaml(lines).value) : undefined;
    if (parsed instanceof DocketryError)
      surroundings.warn(
        file.path,
        new DocketryError(parsed.code, `Its '${key}' cannot be read: ${parsed.message}`),
      );
    return isMapping(parsed) ? toList(own(parsed, key)).map(toText).filter(kebabCase) : [];
  };
  const fields = { ...spec.fields };
  const given: Partial<Record<Setting['gives'], string[]>> = {};
  for (const [name, field] of Object.entries(fields)) {
    const setting = settingOf(spec, name);
    if (!setting || setting.gives === 'default' || setting.gives === 'count') continue;
    const values = read(setting.key);
    if (setting.gives !== 'choices') given[setting.gives] ??= values;
    else if (values.length) fields[name] = { ...field, choices: values.map((value) => value.toLowerCase()) };
  }
  const prefix = given['id-prefix']?.[0];
  const adapted = withStates({ ...spec, fields }, given.states ?? [], given['first-state']?.[0]);
  return prefix && /^[\w-]+$/.test(prefix) ? withPrefix(adapted, prefix) : adapted;
}

/** The project's statuses take the place of the states that have a label. Finished work is in the last, or in one that says so. */
function withStates(spec: KindSpec, labels: string[], first: string | undefined): KindSpec {
  if (!labels.length) return spec;
  const names = labels.map(kebabCase);
  const named = names.findIndex((name) => FINISHED.test(name) && !name.startsWith('archive'));
  const end =
    named === -1
      ? names.findLastIndex((name) => !meaningOf(name)?.means && !name.startsWith('archive'))
      : named;
  const states: Record<string, StateSpec | null> = {};
  names.forEach((name, index) => {
    const closed = FINISHED.test(name) || (index === end && index > 0);
    states[name] = {
      label: labels[index],
      ...(closed ? { closed } : BEGUN.test(name) && { means: 'active' }),
      ...(index === end && !names.includes('done') && { aliases: ['done'] }),
      ...meaningOf(name),
    };
  });
  for (const [name, state] of Object.entries(spec.states ?? {})) if (!state?.label) states[name] ??= state;
  const [startName = 'state', start] = findField(spec, ({ type }) => type === 'start');
  const usual = names.find((name) => name === kebabCase(first ?? ''));
  return {
    ...spec,
    states,
    fields: { ...spec.fields, [startName]: { ...start, type: 'start', default: usual } },
  };
}

/** Replaces the letters before `-{{number}}` in the paths, the id and the defaults, in the same letter case. */
function withPrefix(spec: KindSpec, prefix: string): KindSpec {
  const swap = (text: string): string =>
    text.replace(/[A-Za-z]+(?=-\{\{number\}\})/, (old) =>
      /[A-Z]/.test(old) ? prefix.toUpperCase() : prefix.toLowerCase(),
    );
  const fields = Object.entries(spec.fields ?? {}).map(([name, field]) => [
    name,
    typeof field.default === 'string' ? { ...field, default: swap(field.default) } : field,
  ]);
  return {
    ...spec,
    id: spec.id && swap(spec.id),
    path: spec.path && swap(spec.path),
    paths: spec.paths?.map((place) => ({ ...place, path: swap(place.path) })),
    fields: Object.fromEntries(fields),
  };
}
