// A tracker may define types of its own, each in a YAML file.
import { meaningOf } from '../../syntax/entries/state-words.ts';
import { parseYaml } from '../../syntax/front-matter/yaml.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { kebabCase } from '../../util/slug.ts';
import type { Value } from '../../util/value.ts';
import { isMapping, toList, toText } from '../../util/value.ts';
import { hasVariants, type KindSpec } from '../schema.ts';
import { findField, type Surroundings } from './surroundings.ts';

export function adaptToTracker(spec: KindSpec, surroundings: Surroundings): KindSpec {
  const folder = spec.config?.[0]?.replace(/^\//, '');
  const files = folder ? surroundings.filesIn(folder) : [];
  return files
    .filter(({ path }) => /\.ya?ml$/i.test(path))
    .reduce((result, { path, text }) => {
      const definition = attempt(() => parseYaml(text).value);
      if (!(definition instanceof DocketryError)) return withType(result, definition);
      surroundings.warn(path, definition);
      return result;
    }, spec);
}

/** A tracker file has `type`, `idPrefix`, and among its `fields` one named `status`. It wins over a built-in type. */
function withType(spec: KindSpec, definition: Value): KindSpec {
  const [name, field] = findField(spec, ({ choices }) => hasVariants(choices));
  const variants = field?.choices;
  if (!name || !field || !hasVariants(variants)) return spec;
  if (!isMapping(definition) || !/^[A-Za-z][\w-]{0,60}$/.test(toText(definition.type))) return spec;
  const type = toText(definition.type);
  const status = toList(definition.fields)
    .filter(isMapping)
    .find((one) => one.name === 'status');
  const options = toList(status?.options).map((option) => toText(isMapping(option) ? option.value : option));
  const labels = [...new Set([toText(status?.default), ...options])].filter((label) => kebabCase(label));
  const states = { ...spec.states };
  const isAnyClosed = labels.some((label) => states[kebabCase(label)]?.closed);
  const last = labels.findLast((label) => !meaningOf(label)?.means);
  for (const label of labels) {
    const closed = !isAnyClosed && label !== labels[0] && label === last;
    if (!Object.hasOwn(states, kebabCase(label)))
      states[kebabCase(label)] = { label, closed, ...meaningOf(label) };
  }
  const fallback = Object.values(variants)[0]?.states ?? [];
  const variant = {
    prefix: toText(definition.idPrefix).replace(/[^\w-]/g, '') || type,
    states: labels.length ? labels.map(kebabCase) : fallback,
  };
  return {
    ...spec,
    states,
    fields: { ...spec.fields, [name]: { ...field, choices: { ...variants, [type]: variant } } },
  };
}
