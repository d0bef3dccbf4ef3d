// kind.yaml says each thing beside the field that it is about. The engine wants it in one place, so it is gathered here.

import { posix } from 'node:path';
import type { Mistake } from '../syntax/validate.ts';
import { isMapping, own, toList } from '../util/value.ts';
import type { EffectSpec, FieldSpec, KindFile, KindSpec, WrittenEffect, WrittenField } from './schema.ts';

type Named = [name: string, field: WrittenField];

export function toSpec(file: KindFile): KindSpec {
  const { fields: written = {}, config, folder, effects, ...rest } = file;
  const fields = Object.entries(written);
  const mirrors = fields.filter(([, { type }]) => type === 'mirror').map(toMirror);
  const variants = variantsOf(fields, config) ?? file.variants;
  const boxes = own(written, 'progress')?.file;
  return {
    ...rest,
    fields: Object.fromEntries(fields.flatMap((named) => toFieldSpec(named, file))),
    start: startOf(fields) ?? file.start,
    variants,
    config: config && !variants ? configOf(config, fields) : undefined,
    folder:
      boxes || Array.isArray(folder) ? { boxes, standIns: Array.isArray(folder) ? folder : [] } : folder,
    mirrors: mirrors.length ? [...(file.mirrors ?? []), ...mirrors] : file.mirrors,
    effects: effects?.map((effect) => toEffect(effect, file)),
  };
}

function toFieldSpec([name, field]: Named, { effects = [] }: KindFile): [string, FieldSpec][] {
  const { type, choices, setting } = field;
  if (type === 'start' || type === 'mirror' || (name === 'progress' && field.file)) return [];
  const isCounted = effects.some(({ count }) => count === name);
  return [
    [
      name,
      {
        ...field,
        ...(type === 'list' && field.kind ? { type: 'ref', many: true } : { type }),
        choices: isMapping(choices) ? undefined : choices,
        // Any other setting is the field's default.
        setting: isCounted || choices || isId(field) ? undefined : setting,
      },
    ],
  ];
}

const isId = (field: WrittenField): boolean => String(field.default).includes('-{{number}}');

function startOf(fields: Named[]): KindSpec['start'] {
  const [name, field] = fields.find(([, { type }]) => type === 'start') ?? [];
  return (
    field && {
      name,
      description: field.description,
      required: field.required === true,
      states: Array.isArray(field.choices) ? field.choices.map(String) : undefined,
      default: typeof field.default === 'string' ? field.default : undefined,
    }
  );
}

function variantsOf(fields: Named[], config: string[] = []): KindSpec['variants'] {
  for (const [field, { choices }] of fields)
    if (isMapping(choices)) return { field, of: choices, folder: config[0]?.replace(/^\//, '') };
  return undefined;
}

function configOf(files: string[], fields: Named[]): KindSpec['config'] {
  const settingOf = (test: (field: WrittenField) => boolean): string | undefined =>
    fields.find(([, field]) => field.setting && test(field))?.[1].setting;
  const choices = fields.flatMap(([name, { type, choices: usual, setting }]) =>
    setting && usual && type !== 'start' ? [[name, setting]] : [],
  );
  return {
    files,
    states: settingOf(({ type }) => type === 'state'),
    start: settingOf(({ type }) => type === 'start'),
    prefix: settingOf(isId),
    choices: choices.length ? Object.fromEntries(choices) : undefined,
  };
}

function toMirror([name, field]: Named): NonNullable<KindSpec['mirrors']>[number] {
  const [home] = toList(field.in);
  const place = home === 'heading' || home === 'section' ? home : 'label';
  const label = place === 'heading' ? undefined : (field.label ?? name);
  return { in: place, label, extract: field.extract, text: field.computed ?? '' };
}

function toEffect({ count, ...effect }: WrittenEffect, { fields = {}, config, dir }: KindFile): EffectSpec {
  const [file] = config ?? [];
  const key = count && own(fields, count)?.setting;
  const ledger = file &&
    key && {
      key,
      file: file[0] === '/' ? file.slice(1) : posix.join(typeof dir === 'string' ? dir : '', file),
    };
  const result: EffectSpec = { ...effect, count: count ? { field: count, ...ledger } : undefined };
  if (effect.remove && effect.section !== undefined)
    return { ...result, remove: undefined, section: undefined, dropSection: effect.section };
  const { status, ...others } = effect.set ?? {};
  if (!effect.move || status === undefined || effect.section !== undefined) return result;
  return { ...result, status: String(status), set: others };
}

/** What the keys of a field cannot say together. */
export function fieldKeyMistakes({ fields = {}, config, start }: KindFile): Mistake[] {
  const starts = Object.values(fields).filter(({ type }) => type === 'start').length + Number(!!start);
  return Object.entries(fields).flatMap(([name, { type, setting, computed }]) =>
    [
      setting && !config?.length && "'setting' needs 'config', which names the file that has it",
      type === 'mirror' && computed === undefined && "A mirror needs 'computed'",
      type === 'start' && starts > 1 && 'Only one answer can choose the first state',
    ].flatMap((message) => (message ? { path: ['fields', name], message } : [])),
  );
}

/** A mistake that was found in the gathered form, at the field where the file has it. */
export function atItsField(file: KindFile, mistake: Mistake): Mistake {
  const [key, position] = mistake.path;
  const tests: Record<string, (field: WrittenField) => boolean> = {
    start: ({ type }) => type === 'start',
    mirrors: ({ type }) => type === 'mirror',
    variants: ({ choices }) => isMapping(choices),
  };
  const test = Object.hasOwn(file, String(key)) ? undefined : own(tests, String(key));
  const fitting = Object.entries(file.fields ?? {}).filter(([, field]) => test?.(field));
  const [name] = fitting[typeof position === 'number' ? position : 0] ?? [];
  return name ? { ...mistake, path: ['fields', name] } : mistake;
}
