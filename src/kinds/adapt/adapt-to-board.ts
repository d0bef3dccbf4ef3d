// A board says itself which columns, priorities and categories there are.

import { marksOf } from '../../syntax/entries/kanban-outline.ts';
import { meaningOf } from '../../syntax/entries/state-words.ts';
import { kebabCase, unhyphenated } from '../../util/slug.ts';
import { toList } from '../../util/value.ts';
import { statesIn } from '../conditions.ts';
import { asWord } from '../fields/values.ts';
import type { KindSpec, StateSpec } from '../schema.ts';
import { findField, type Surroundings } from './surroundings.ts';

export function adaptToBoard(spec: KindSpec, surroundings: Surroundings): KindSpec {
  const text = surroundings.mainFile() ?? '';
  const setting = (name: string, within = text): string =>
    new RegExp(`^\\*\\*${name}(?:\\*\\* ?:|:\\*\\*)(.*)`, 'm').exec(within)?.[1] ?? '';
  // A card has a Tags line too.
  const head = text.slice(0, /^ *#+ +[A-Z]+-\d/m.exec(text)?.index);
  return withTags(
    withChoices(withColumns(spec, columnsOf(text, setting('Columns'))), setting),
    setting('Tags', head),
  );
}

interface Column {
  title: string;
  id: string | undefined;
  /** Whether the configuration names it. A heading that it does not name may be prose. */
  isListed: boolean;
}

/** The board's headings, then any column that only its configuration names. */
function columnsOf(text: string, configured: string): Column[] {
  const ids = new Map(
    configured.split('|').flatMap((column) => {
      const id = /\(([\w-]+)\)$/.exec(column.trim());
      const title = column.trim().slice(0, id?.index).trim();
      return title ? [[title, id?.[1]] as const] : [];
    }),
  );
  const titles = marksOf(text)
    .filter(({ is }) => is === 'column')
    .map(({ title }) => title);
  const headed = new Set(titles.map(kebabCase));
  const unheaded = [...ids.keys()].filter((title) => !headed.has(kebabCase(title)));
  return [...new Set([...titles, ...unheaded])].map((title) => ({
    title,
    id: ids.get(title),
    isListed: !ids.size || ids.has(title),
  }));
}

/** A column acts as the declared state of its name, else as its words say. If none means done, the last one does. */
function withColumns(spec: KindSpec, columns: Column[]): KindSpec {
  if (!columns.length) return spec;
  const elsewhere = (spec.paths ?? []).flatMap(({ when }) => statesIn(when));
  const all = Object.entries(spec.states ?? {});
  const declared = all.filter(([name]) => !elsewhere.includes(name));
  const closed = declared.find(([, one]) => one?.closed);
  const states = new Map<string, StateSpec>();
  for (const [index, { title, id }] of columns.entries()) {
    // People count a column's cards in its heading, and say when they were done.
    const bare = title.replace(/ *[([]\d+(?:\/\d+)?[)\]]$/, '');
    const spellings = [id ?? '', bare, /^\W*(done|completed)\b/i.exec(bare)?.[1] ?? '']
      .map(unhyphenated)
      .filter(Boolean);
    const [twin, state] =
      declared.find(([name, one]) =>
        [name, one?.label ?? '', ...toList(one?.aliases)].some((word) =>
          spellings.includes(unhyphenated(word)),
        ),
      ) ?? [];
    const isLastOpen =
      index > 0 &&
      index === columns.findLastIndex((column) => column.isListed && !meaningOf(column.title)?.means) &&
      ![...states.values()].some((one) => one.closed && !one.means);
    const meaning = meaningOf(title);
    const fallback: StateSpec | null | undefined =
      isLastOpen || (meaning && !meaning.means) ? closed?.[1] : { drop: declared[0]?.[1]?.drop, ...meaning };
    const own = kebabCase(id ?? bare);
    const name = !id && twin && unhyphenated(twin) === unhyphenated(own) ? twin : own;
    const isFree = name && !states.has(name) && !elsewhere.includes(name);
    states.set(isFree ? name : `${name || 'column'}-${index + 1}`, {
      ...(state ?? fallback),
      // Rules that name the declared state apply to the column that acts as it.
      aliases: [
        ...toList((state ?? fallback)?.aliases),
        ...toList(twin ?? (fallback === closed?.[1] ? closed?.[0] : undefined)),
      ],
      to: undefined,
      label: title,
    });
  }
  const [startName, start] = findField(spec, ({ type }) => type === 'start');
  return {
    ...spec,
    fields: {
      ...spec.fields,
      ...(startName && start && { [startName]: { ...start, choices: [...states.keys()] } }),
    },
    states: Object.fromEntries([...states, ...all.filter(([name]) => elsewhere.includes(name))]),
  };
}

function withChoices(spec: KindSpec, setting: (name: string) => string): KindSpec {
  const fields = { ...spec.fields };
  const words = (name: string): string[] =>
    setting(name)
      .split(/[,|]/)
      .filter(Boolean)
      .flatMap((word) => /[\p{L}\p{N}].*/u.exec(word.trim())?.[0] ?? []);
  const [category] = words('Categories');
  if (category && fields.category && !category.includes('{{'))
    fields.category = { ...fields.category, default: category };
  const choices = words('Priorities');
  if (choices.length && fields.priority) {
    const usual = choices.find((choice) => choice === fields.priority?.default);
    fields.priority = { ...fields.priority, choices, default: usual ?? choices[choices.length >> 1] };
  }
  return { ...spec, fields };
}

/** A board that lists its tags gets a rule against others. Those that a card has already are let be. */
function withTags(spec: KindSpec, listed: string): KindSpec {
  if (!spec.fields?.tags) return spec;
  const tags = (listed.match(/(?<=#)[\p{L}\p{N}\p{M}_./:-]+/gu) ?? []).flatMap((tag) => [tag, asWord(tag)]);
  const ifNew = `{{#unless (oneOf (lowerCase this) "${tags.join(' ').toLowerCase()}")}}{{#unless (oneOf this (join ../was.tags " "))}}`;
  const warn = `{{#each tags}}${ifNew}#{{this}} is not in the board's **Tags** line. {{/unless}}{{/unless}}{{/each}}`;
  // The rule is there even with nothing to say, since docketry.yaml may name it.
  const rule = { name: 'undeclared-tag', changing: 'tags', warn: tags.length ? warn : '' };
  return { ...spec, rules: [...(spec.rules ?? []), rule] };
}
