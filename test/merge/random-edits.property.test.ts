import fc from 'fast-check';
import { expect, test } from 'vitest';
import { THOROUGH } from '../support/folder.ts';
import { repository } from './branches.ts';

const RUNS = Number(process.env.MERGE_RUNS ?? (THOROUGH ? 60 : 1));
const SEED = Number(process.env.MERGE_SEED ?? 16);
const ANSWERS = { task: {}, adr: {}, action: { context: 'phone' }, log: {}, ticket: { prefix: 'GATE' } };
const BASE = ['task', 'task', 'task', 'adr', 'adr', 'action', 'action', 'log', 'ticket'];

/**
 * One person's edits. Each leaves a claim that must hold after the merge. A record is known by the word that its title
 * begins with. The two people never give one field two values, as that would be a true conflict.
 */
function person(here, name, claims) {
  const known = BASE.map((kind, index) => ({ kind, word: `base${index}`, index }));
  let words = 0;
  const fresh = () => `${name}${++words}`;
  const find = ({ kind, word }) => here.list(kind).find(({ title }) => title.split(' ')[0] === word);
  const ref = (record) => `${record.kind}:${find(record).id}`;
  const spoken = (record) => (record.kind === 'adr' ? `ADR-${find(record).id}` : find(record).id);
  const owns = ({ index }, part) => index === undefined || (index + part) % 2 === Number(name === 'ours');
  const claim = (record, what, holds) => claims.set(`${record.word} ${what}`, { ...record, what, holds });

  const add = (kind) => async () => {
    const record = { kind, word: fresh() };
    await here.create(kind, record.word, ANSWERS[kind]);
    known.push(record);
    claim(record, 'exists', () =>
      expect(here.titles(kind).filter((title) => title.split(' ')[0] === record.word)).toHaveLength(1),
    );
  };
  const set = (kind, part, field, valueFor) => async (pick, n) => {
    const record = pick([kind], part);
    if (!record) return;
    const value = valueFor(n, record);
    await here.set(ref(record), { [field]: value });
    claim(record, field, () => expect(find(record).fields[field]).toBe(value));
  };
  const move = (kind, states) => async (pick, n) => {
    const [record, state] = [pick([kind], 0), states[n % states.length]];
    if (!record || [state, 'archived', 'completed'].includes(find(record).state)) return;
    await here.move(ref(record), state);
    claim(record, 'state', () => expect(find(record).state).toBe(state));
  };
  return [
    ...['task', 'task', 'adr', 'adr', 'action', 'log', 'ticket'].map(add),
    set('task', 1, 'priority', (n) => ['High', 'Low', 'Critical'][n % 3]),
    set('task', 0, 'category', fresh),
    set('task', 1, 'title', (_, { word }) => `${word} ${fresh()}`),
    set('action', 1, 'due', (n) => `2031-03-1${n % 10}`),
    move('task', ['in-progress', 'in-review', 'done', 'archived']),
    move('adr', ['accepted', 'rejected']),
    move('action', ['completed']),
    move('ticket', ['in-progress', 'done']),
    async (pick) => {
      const [record, tag] = [pick(['task']), fresh()];
      await here.set(ref(record), { tags: [...(find(record).fields.tags ?? []), tag] });
      claim(record, tag, () => expect(find(record).fields.tags).toContain(tag));
    },
    ...[0, 1].map(() => async (pick) => {
      const [record, other, word] = [
        pick(['task', 'adr']),
        pick(['task', 'adr', 'ticket'], undefined, true),
        fresh(),
      ];
      await here.edit(ref(record), { note: `${word} is about ${spoken(other)} alone` });
      claim(record, word, () =>
        expect(here.show(ref(record)).body).toContain(`${word} is about ${spoken(other)} alone`),
      );
    }),
    ...[0, 1].map(() => async (pick) => {
      const [from, to] = [pick(['task', 'adr', 'action']), pick(['task', 'adr'], undefined, true)];
      const isLinked = () =>
        here.links(ref(from)).some((link) => link === `related ${ref(to)}` || link === `${ref(to)} related`);
      if (from === to || isLinked()) return;
      await here.link(ref(from), 'related', ref(to));
      claim(from, `related ${to.word}`, () => expect(isLinked()).toBe(true));
    }),
  ].map((edit) => (a, b) => {
    // The newest records are the ones whose numbers clash, so they are picked most.
    const pick = (kinds, part, isSecond) => {
      const fitting = known.filter(
        (one) => kinds.includes(one.kind) && (part === undefined || owns(one, part)),
      );
      const n = isSecond ? b : a;
      return fitting.at(n % 3 ? -1 - (n % fitting.length) : -1);
    };
    return edit(pick, b);
  });
}

const step = fc.tuple(fc.nat(999), fc.nat(999), fc.nat(999));
const commits = fc.array(fc.array(step, { minLength: 1, maxLength: 4 }), { minLength: 2, maxLength: 3 });

const WAYS = [
  ['merge', 'driver'],
  ['rebase', 'git'],
  ['cherry-pick', 'driver'],
  ['merge', 'git'],
  ['rebase', 'driver'],
  ['cherry-pick', 'git'],
];

test.each(THOROUGH ? WAYS : WAYS.slice(0, 3))(
  'random edits survive a %s by %s and check --fix, and no id is used twice',
  async (how, by) => {
    const property = fc.asyncProperty(commits, commits, async (ours, theirs) => {
      const here = repository();
      if (by === 'driver') await here.install();
      for (const [index, kind] of BASE.entries()) await here.create(kind, `base${index}`, ANSWERS[kind]);
      const claims = new Map();
      const work = (name, list) => {
        const edits = person(here, name, claims);
        return list.map((steps) => async () => {
          for (const [which, a, b] of steps) await edits[which % edits.length](a, b);
        });
      };
      await here.diverge(work('ours', ours), work('theirs', theirs));

      const fix = async (allowed?) => {
        const { findings } = await here.fix();
        const left = findings.filter(({ severity, rule }) => severity === 'error' && rule !== allowed);
        expect(left.map(({ path, message }) => `${path}: ${message}\n${here.read(path)}`)).toEqual([]);
      };
      const { output, ...first } = here.join(how);
      let { isClean } = first;
      for (let stops = 0; !isClean; stops++) {
        expect(stops).toBeLessThan(theirs.length * 2);
        // A file that a later commit changes keeps its number until the end.
        await fix('duplicate');
        here.git('add', '-A');
        let next = here.tryGit(how, '--continue');
        if (next.stderr.includes('is now empty')) next = here.tryGit(how, '--skip');
        isClean = next.status === 0;
      }
      await fix();

      // Cards look alike, so git alone may put an edit on the wrong one and report no conflict.
      const isBoardSure = by === 'driver' || (how === 'merge' && output.includes('conflict in kanban.md'));
      for (const { kind, what, holds } of claims.values())
        if (isBoardSure || kind !== 'task' || what === 'exists') holds();
      for (const kind of Object.keys(ANSWERS)) {
        const records = here.list(kind);
        expect(new Set(records.map(({ id }) => id)).size).toBe(records.length);
        const added = [...claims.values()].flatMap(({ what, word }) => (what === 'exists' ? word : []));
        expect(records.filter(({ title }) => !added.includes(title.split(' ')[0]))).toHaveLength(
          BASE.filter((one) => one === kind).length,
        );
      }
      expect((await here.fix()).changes).toEqual([]);
    });
    await fc.assert(property, {
      seed: SEED + how.length + by.length * 100,
      numRuns: RUNS,
      unbiased: true,
      endOnFailure: true,
    });
  },
  60_000 + RUNS * 10_000,
);
