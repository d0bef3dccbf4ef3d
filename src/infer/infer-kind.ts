// Works out a kind from the files of a folder. It opens them only through `read`, and writes nothing.

import { posix } from 'node:path';
import type { FieldSpec, KindSpec, StateSpec } from '../kinds/schema.ts';
import { sectionText } from '../syntax/markdown/sections.ts';
import { sectionFor } from '../syntax/markdown-document.ts';
import { readDate } from '../util/dates.ts';
import { toText } from '../util/value.ts';
import { type InferredField, inferFields } from './fields.ts';
import { type Corpus, readCorpus } from './folder/corpus.ts';
import { type Layout, TEMPLATE } from './folder/layout.ts';
import { DATE } from './folder/names.ts';
import type { ReadText } from './folder/sample.ts';
import { SKILL_FILE } from './folder/units.ts';
import { inferPlacement } from './paths.ts';
import { inferStates, type Resolve, toStates } from './states.ts';
import { commonest, shareOf } from './tally.ts';
import { toTemplate } from './template/body-template.ts';
import { keyLines, placeOfField } from './template/key-template.ts';
import { chooseTemplate } from './template/own-template.ts';
import { sharedSkeleton } from './template/skeleton.ts';
import { inferTitle } from './title.ts';

export interface FolderContents {
  /** From the workspace's root. Every other path starts here. */
  dir: string;
  layout: Layout;
  /** Its YAML and TOML files. */
  dataFiles: string[];
  /** The templates in the folder above. */
  outerTemplates: string[];
  read: ReadText;
}

export interface Inference {
  spec: KindSpec;
  /** The kind's templates, by their names. */
  templates: Record<string, string>;
  /** The folder's own template, from the workspace's root. */
  source: string | undefined;
  /** Whether the numbers seem to come from elsewhere. */
  hasGaps: boolean;
}

export function inferKind(
  name: string,
  { dir, layout, dataFiles, outerTemplates, read }: FolderContents,
  resolve: Resolve,
): Inference {
  const corpus = readCorpus(layout, dataFiles, read);
  const inner = layout.skipped.flatMap(({ path, reason }) => (reason === TEMPLATE ? path : []));
  const own = chooseTemplate(
    [...inner, ...outerTemplates],
    corpus.recent.map(({ path }) => path),
    read,
  );
  const title = inferTitle(corpus);
  const state = inferStates(corpus, resolve, own?.document);
  const {
    spec: placed,
    category,
    stateFolders,
    hasGaps,
  } = inferPlacement(dir, layout, corpus, state !== undefined);

  const stated = inferFields(corpus, name, [...title.topics, ...(state?.topics ?? [])]);
  const others = withDateSection(corpus, stated);
  const date = JSON.stringify(placed).includes(DATE) ? dateOfNames(corpus, layout, others) : undefined;
  const places = new Map(
    [title, ...(state ? [state] : []), ...others].map((field) => [field, placeOfField(corpus, field)]),
  );
  const fields = distinct([...places.keys()]).sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
  if (date && !fields.includes(date)) fields.push(date);
  if (category) fields.push({ name: category[0], spec: category[1], topics: [] });

  const parts = {
    fields,
    heading: title.heading,
    marks: state?.marks ?? '',
    isNumbered: placed.path?.includes('{{number}}') ?? false,
  };
  const body = toTemplate(own?.document.text ?? sharedSkeleton(corpus, fields), corpus, parts);
  const isToml = shareOf(corpus.recent, ({ document }) => document.frontMatter.isToml) > 0.5;
  const [keys, fence] = [
    keyLines(corpus, fields, isToml, undefined, own?.document),
    isToml ? '+++\n' : '---\n',
  ];
  const gap =
    commonest(corpus.recent.map(({ document }) => (document.body.startsWith('\n') ? '\n' : ''))) ?? '';
  const templates: Inference['templates'] = {
    'record.md.hbs': keys ? `${fence}${keys}${fence}${gap}${body}`.replace(/\n+$/, '\n') : body,
  };

  const { sideFile } = corpus;
  const sideKeys = sideFile && keyLines(corpus, fields, sideFile.endsWith('.toml'), sideFile);
  if (sideKeys) templates[`${sideFile}.hbs`] = sideKeys;
  const named: KindSpec = JSON.parse(JSON.stringify(placed).replaceAll(DATE, date?.name ?? ''));

  const states =
    state?.states ?? (stateFolders.length ? toStates(stateFolders, undefined, (one) => one) : undefined);
  const isDecided = Object.keys(states ?? {}).some((one) =>
    /^(accepted|approved|rejected|implementable|final)$/.test(one),
  );
  const spec: KindSpec = {
    ...named,
    description: `A record in ${dir || 'the top folder'}`,
    role:
      isDecided && !/incident|mortem|task|issue|bug/.test(name)
        ? 'decision'
        : states && !/task|issue|bug|todo|ticket|stor/.test(name)
          ? 'note'
          : undefined,
    dir: dir || '.',
    template: 'record.md.hbs',
    files: sideKeys
      ? [{ path: posix.join(named.path ?? '', '..', sideFile), template: `${sideFile}.hbs` }]
      : undefined,
    fields: Object.fromEntries(fields.map((field) => [field.name, field.spec])),
    states: states && state && stateFolders.length ? withLabels(states) : states,
    links: layout.records.some(({ path }) => path.endsWith(`/${SKILL_FILE}`)) ? { keys: false } : undefined,
    check: { rules: { 'missing-section': 'off' } },
  };
  return { spec, templates, source: own && posix.join(dir, own.path), hasGaps };
}

/** Two spellings may give one name, and one flag. */
function distinct(fields: InferredField[]): InferredField[] {
  const flagOf = ({ name }: InferredField): string => name.toLowerCase().replace(/[-_]/g, '');
  return fields.filter(
    (field, index) => fields.findIndex((other) => flagOf(other) === flagOf(field)) === index,
  );
}

/** Some logs keep the date under a heading, as they do the status. */
function withDateSection({ recent }: Corpus, fields: InferredField[]): InferredField[] {
  const hasSection = shareOf(recent, ({ document }) => {
    const section = sectionFor(document, 'Date');
    return section && readDate(sectionText(document.text, section));
  });
  if (hasSection < 0.5 || fields.some(({ name }) => name === 'date')) return fields;
  return [
    ...fields,
    { name: 'date', topics: ['date'], spec: { type: 'date', in: 'section', default: 'today', ask: false } },
  ];
}

/** The field for the date in the names: one whose values agree with them, or else one that only the path keeps. */
function dateOfNames({ all }: Corpus, { records }: Layout, fields: readonly InferredField[]): InferredField {
  const format = commonest(
    records.filter(({ name }) => name.style === 'date').map(({ name }) => name.dateFormat),
  );
  const agrees = ({ spec, topics: [topic = ''] }: InferredField): boolean =>
    spec.type === 'date' &&
    !spec.file &&
    shareOf(
      all.filter(({ statements }) => statements.has(topic)),
      ({ statements, name, folders }) =>
        readDate(toText(statements.get(topic)?.value))?.startsWith(
          name.date ?? name.year ?? folders[0] ?? '',
        ),
    ) >= 0.6;
  const found = format
    ? undefined
    : (fields.find(({ name, spec }) => name === 'date' && spec.type === 'date' && !spec.file) ??
      fields.find((field) => !/updat|modif/.test(field.name) && agrees(field)));
  if (found) return Object.assign(found, { spec: { ...found.spec, default: 'today', ask: false } });
  const spec: FieldSpec = { type: 'date', in: 'none', format, default: 'today', ask: false };
  return { name: fields.some(({ name }) => name === 'date') ? 'filed' : 'date', spec, topics: [] };
}

/** Where the path holds the state, a move rewords the status in the file only for a state that has a label. */
const withLabels = (states: Record<string, StateSpec>): Record<string, StateSpec> =>
  Object.fromEntries(Object.entries(states).map(([name, state]) => [name, { label: name, ...state }]));
