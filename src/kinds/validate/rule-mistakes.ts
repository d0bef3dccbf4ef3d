// Rules and effects name fields, states and other kinds in strings, which the schema cannot look into.

import {
  type Clause,
  type Condition,
  DERIVED_PROPERTIES,
  itemsOf,
  OWN_PROPERTIES,
  PROGRESS_WORDS,
  parseQuery,
  splitSide,
} from '../../syntax/condition.ts';
import type { Mistake } from '../../syntax/validate.ts';
import { readDate, readMoment } from '../../util/dates.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { toList } from '../../util/value.ts';
import { startName } from '../fields/inputs.ts';
import { rankAgainst } from '../fields/ranks.ts';
import { type Effect, fieldOf, findChoice, isLinkName, type Kind, type KindRule } from '../kind.ts';
import { LINK_NAMES, splitAtLink } from '../link-names.ts';
import { IS_WORDS, type KindSpec, LINK_TYPES } from '../schema.ts';
import { findState } from '../states.ts';
import { ruleNamesOf } from '../triggers.ts';
import { fieldNames, problem, unknown } from './kind-mistakes.ts';

type Path = PropertyKey[];

interface Context {
  kind: Kind;
  kindNames: readonly string[];
  /** Undefined for a kind that does not load, which is reported under its own name. */
  load(name: string): Kind | undefined;
}

const PARTS = ['state', 'body', 'boxes', 'note', 'source'];
const ACTIONS = [
  'move',
  'set',
  'count',
  'note',
  'tick',
  'untick',
  'reword',
  'dropSection',
  'become',
  'repeat',
] as const;
const ACTIONS_ON_OTHERS = ['remove', 'link', 'listUnder', 'remark'] as const;

export function ruleMistakes(
  kind: Kind,
  spec: KindSpec,
  kindNames: readonly string[],
  read: (name: string) => Kind,
): Mistake[] {
  const known = new Map<string, Kind | DocketryError>([[kind.name, kind]]);
  const load = (name: string): Kind | undefined => {
    const other = known.get(name) ?? attempt(() => read(name));
    known.set(name, other);
    return other instanceof DocketryError ? undefined : other;
  };
  const context = { kind, kindNames, load };
  return [
    ...kind.rules.flatMap((rule) => inRule(context, rule)),
    ...kind.effects.flatMap((effect) => inEffect(context, effect)),
    ...Object.keys(spec.check?.rules ?? {}).flatMap((name) =>
      unknown(['check', 'rules', name], 'rule', name, ruleNamesOf(kind)),
    ),
  ];
}

function inRule(context: Context, rule: KindRule): Mistake[] {
  const { at, require, none, some, refuse, warn } = rule;
  return [
    ...inTrigger(context, rule),
    ...inCondition(context, [...at, 'require'], require),
    ...inQuery(context, [...at, 'none'], none).mistakes,
    ...inQuery(context, [...at, 'some'], some).mistakes,
    ...problem(at, refuse && warn, "A rule has 'refuse' or 'warn', not both"),
    ...problem(
      at,
      !(require?.length || none || some || refuse || warn),
      "A rule needs 'require', 'none', 'some' or a message",
    ),
  ];
}

function inEffect(context: Context, effect: Effect): Mistake[] {
  const { at, each, count, become, move, section } = effect;
  const { mistakes, found } = inQuery(context, [...at, 'each'], each);
  const target = each ? found : context.kind;
  const actions = [...ACTIONS, ...ACTIONS_ON_OTHERS];
  const fields = [...(section === undefined ? Object.keys(effect.set ?? {}) : []), ...toList(count?.field)];
  return [
    ...inTrigger(context, effect),
    ...mistakes,
    ...inQuery(context, [...at, 'unless'], effect.unless).mistakes,
    ...problem(
      at,
      actions.every((key) => effect[key] === undefined),
      `An effect needs one of: ${actions.filter((key) => key !== 'dropSection').join(', ')}`,
    ),
    ...ACTIONS_ON_OTHERS.flatMap((key) =>
      problem([...at, key], effect[key] && !each, `'${key}' needs 'each'`),
    ),
    ...problem(
      [...at, 'become'],
      become && (each || !effect.entering),
      "'become' needs 'entering', and takes no 'each'",
    ),
    ...unknown(
      [...at, 'link'],
      'link',
      effect.link,
      [...LINK_NAMES].flatMap(([name, { type }]) => (type ? name : [])),
    ),
    ...problem(
      [...at, 'repeat'],
      effect.repeat && (each || !effect.entering),
      "'repeat' needs 'entering', and takes no 'each'",
    ),
    ...unknown([...at, 'repeat'], 'field', effect.repeat, fieldNames(context.kind)),
    ...unknown([...at, 'become'], 'kind', become, context.kindNames),
    ...(target && move ? inState(target, [...at, 'move'], move) : []),
    ...(target ? fields.flatMap((name) => unknown(at, 'field', name, fieldNames(target))) : []),
  ];
}

function inTrigger(context: Context, { at, entering, changing, when }: KindRule | Effect): Mistake[] {
  const { kind } = context;
  const changeable = [...new Set([...fieldNames(kind), ...PARTS, ...LINK_TYPES])];
  return [
    ...toList(entering).flatMap((name) => inState(kind, [...at, 'entering'], name)),
    ...toList(changing).flatMap((name) => unknown([...at, 'changing'], 'field', name, changeable)),
    ...inCondition(context, [...at, 'when'], when),
  ];
}

function inState(kind: Kind, at: Path, name: string): Mistake[] {
  return findState(kind, name)
    ? []
    : unknown(
        at,
        'state',
        name,
        kind.states.map((state) => state.name),
      );
}

export function inCondition({ kind }: Pick<Context, 'kind'>, at: Path, condition: Condition = []): Mistake[] {
  return condition
    .filter(({ name }) => name !== 'note')
    .flatMap((clause) => inClause(kind, kind, at, { ...clause, name: splitSide(clause.name).name }));
}

/** Also gives the kind of the records that the query finds, where that is sure. */
function inQuery(
  context: Context,
  at: Path,
  text: string | undefined,
): { mistakes: Mistake[]; found?: Kind | undefined } {
  const query = text === undefined ? undefined : attempt(() => parseQuery(text));
  if (!query) return { mistakes: [] };
  if (query instanceof DocketryError) return { mistakes: [{ path: at, message: query.message }] };
  const { kind } = context;
  const refs = kind.fields.filter(({ type }) => type === 'ref');
  const name = query.kind ?? refs.find((field) => field.name === query.link?.name)?.kind;
  const found = name === undefined ? undefined : context.load(name);
  const mistakes = [
    ...unknown(at, 'kind', query.kind, context.kindNames),
    ...unknown(at, 'link', query.link?.name, [
      ...refs.map((field) => field.name),
      ...LINK_NAMES.keys(),
      'source',
      ...inverseOfField(query.link?.name),
    ]),
    ...query.clauses.flatMap((clause) => (found ? inClause(kind, found, at, clause) : [])),
  ];
  return { mistakes, found };
}

const propertiesOf = (kind: Kind): string[] => [
  ...new Set([...fieldNames(kind), startName(kind), ...OWN_PROPERTIES]),
];

/** `project_of` follows the field `project` of other kinds backwards. Those are not loaded to see that one has it. */
const inverseOfField = (name = ''): string[] => (name.endsWith('_of') ? [name] : []);

const isLink = (kind: Kind, name: string): boolean =>
  fieldOf(kind, name) ? isLinkName(kind, name) : LINK_NAMES.has(name) || name.endsWith('_of');

/** `owner` has the rule, and the clause is tested on records of `kind`. */
function inClause(owner: Kind, kind: Kind, at: Path, clause: Clause): Mistake[] {
  const { name, operator, value } = clause;
  const noun = `${kind.name} field`;
  const links = [...LINK_NAMES.keys(), ...inverseOfField(name)];
  if (value === 'this') return unknown(at, noun, name, [...fieldNames(kind), ...links]);
  const other = splitSide(value);
  if (other.side === 'this' && isLink(kind, name) && isLink(owner, other.name)) return [];
  // What comes after a link's dot is asked of a record whose kind is not known yet.
  const [first, rest] = splitAtLink(name);
  if (rest && isLink(kind, first)) return [];
  const badName = unknown(at, noun, name, [...propertiesOf(kind), ...DERIVED_PROPERTIES, ...links]);
  if (other.side) return [...badName, ...unknown(at, 'field', other.name, propertiesOf(owner))];
  if (badName.length) return badName;
  const isOrdered =
    /^-?\d+(\.\d+)?$/.test(value) || readDate(value) || readMoment(value) || rankAgainst(kind, name, value);
  if (/^[<>]/.test(operator))
    return problem(
      at,
      !isOrdered,
      `Cannot compare ${name} with '${value}'. Give a number, a date or one of its choices`,
    );
  if (!value || operator === '~') return [];

  const field = fieldOf(kind, name);
  if (field && findChoice(field, value)) return [];
  return itemsOf(clause).flatMap((word) => {
    if ((name === 'state' && !field) || field?.type === 'state') return inState(kind, at, word);
    if (field?.choices && !field.choicesVary && !findChoice(field, word))
      return unknown(
        at,
        name,
        word,
        field.choices.map((choice) => choice.name),
      );
    if (field) return [];
    if (name === 'is') return unknown(at, 'value', word, IS_WORDS);
    return name === 'progress' && !/^\d/.test(word) ? unknown(at, 'value', word, PROGRESS_WORDS) : [];
  });
}
