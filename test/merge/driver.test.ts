// What the driver makes of three versions of one file. It is called in this process, on git's temporary files.
import { describe, expect, test } from 'vitest';
import { runDriver } from '../../src/merge/run-driver.ts';
import { folder, SAVED_AS } from '../support/folder.ts';

function drive(path, base, ours, theirs, { here = folder(), markerSize = 7 } = {}) {
  here.write({ base, ours, theirs });
  const names = { base: 'base', ours: 'ours', theirs: 'theirs' };
  const result = runDriver({ top: here.root, path, files: names, labels: names, markerSize });
  return { ...result, text: here.read('ours'), bytes: here.bytes('ours') };
}

/** Merges two edits of one text, each given as pairs of what to find and what to put there. */
const edited = (text, edits) => edits.reduce((result, [old, fresh]) => result.replace(old, fresh), text);
const merge = (path, base, ours, theirs, options?) =>
  drive(path, base, edited(base, ours), edited(base, theirs), options);
const conflict = (ours, theirs) => `<<<<<<< ours\n${ours}=======\n${theirs}>>>>>>> theirs\n`;

const card = (number, title, more = '') =>
  `### TASK-00${number} | ${title}\n**Priority**: Medium | **Category**: General\n${more}\n`;
const PAINT = card(1, 'Paint — twice', '\nUse a brush.\n\n**Subtasks**:\n- [ ] Prime\n- [ ] Coat\n');
const BOARD = `# Kanban Board\n\n<!-- Config: Last Task ID: 2 -->\n\n## To Do\n\n${PAINT}${card(2, 'Sand')}## In Progress\n\n## Done\n`;
const adding = (...cards) => [
  ['## In Progress', `${cards.join('')}## In Progress`],
  ['ID: 2', `ID: ${2 + cards.length}`],
];
const moving = (column) => [
  [PAINT, ''],
  [`## ${column}\n`, `## ${column}\n\n${PAINT.slice(0, -1)}`],
];

const ADR = 'docs/adr/0001-use-oak.md';
const DECISION =
  '---\nstatus: proposed\ntags: [wood, gate]\nlast_updated: 2031-01-01\n---\n# Use oak\n\n## Context\n\nIt rots.\n\n## Decision\n\nOak.\n';

const DAYS = '## Mon\n\n- [ ] Gym\n\n## Tue\n\n- [ ] Gym\n';

describe('both edits are kept', () => {
  test.each([
    ['two boxes of one card', 'kanban.md', BOARD, [['[ ] Prime', '[x] Prime']], [['[ ] Coat', '[x] Coat']]],
    ['a box and its words', 'kanban.md', BOARD, [['[ ] Prime', '[x] Prime']], [['Prime', 'Prime well']]],
    ['a title and a field', 'kanban.md', BOARD, [['Sand', 'Sand it']], [[/(Sand.*\n.*)Medium/, '$1High']]],
    ['two fields on one line', 'kanban.md', BOARD, [['Medium', 'High']], [['General', 'Garden']]],
    ['a card removed, and the next edited', 'kanban.md', BOARD, [[PAINT, '']], [['Sand', 'Sand it']]],
    ['two keys side by side', ADR, DECISION, [['proposed', 'accepted']], [['wood, ', '']]],
    ['an item added to a list, and one removed', ADR, DECISION, [['gate]', 'gate, farm]']], [['wood, ', '']]],
    [
      'a box ticked, and the next line reworded',
      'TODOS.md',
      '- [ ] Oil the hinge\n- [ ] Fit the latch\n',
      [['[ ] Oil', '[x] Oil']],
      [['the latch', 'the new latch']],
    ],
    ['twins under two headings', 'TODOS.md', DAYS, [['[ ] Gym', '[x] Gym']], [[/\[ \] Gym\n$/, '[x] Gym\n']]],
    [
      'one twin deleted, and the other ticked',
      'TODOS.md',
      DAYS,
      [['- [ ] Gym\n', '']],
      [[/\[ \] Gym\n$/, '[x] Gym\n']],
    ],
    [
      'the same words added under two headings',
      'TODOS.md',
      DAYS,
      [['Gym\n', 'Gym\n- [ ] Run\n']],
      [[/$/, '- [ ] Run\n']],
    ],
  ])('%s', (_name, path, base, ours, theirs) => {
    const both = edited(edited(base, ours), theirs);
    expect(merge(path, base, ours, theirs)).toMatchObject({ outcome: 'merged', text: both });
    expect(merge(path, base, theirs, ours)).toMatchObject({ outcome: 'merged', text: both });
  });

  test('the day of the last change is the later one', () => {
    const { text } = merge(ADR, DECISION, [['01-01', '03-01']], [['01-01', '02-01']]);
    expect(text).toBe(DECISION.replace('01-01', '03-01'));
  });

  test('a ledger keeps the higher of each count', () => {
    const ledger = (a, b) => `${JSON.stringify({ a, b }, null, 2)}\n`;
    const { text } = drive('.pm/critique-passes.json', ledger(1, 1), ledger(3, 2), ledger(2, 10));
    expect(text).toBe(ledger(3, 10));
  });

  test('the incoming card takes a new number, and so do the references that came with it', () => {
    const waits = '**Depends on**: TASK-003\n';
    const { text, notices } = merge(
      'kanban.md',
      BOARD,
      adding(card(3, 'Nail'), card(4, 'Hang', waits)),
      adding(card(3, 'Glue'), card(4, 'Clamp', waits)),
    );
    const cards = [
      card(3, 'Nail'),
      card(4, 'Hang', waits),
      card(5, 'Glue'),
      card(6, 'Clamp', waits.replace('3', '5')),
    ];
    expect(text).toBe(edited(BOARD, adding(...cards)));
    expect(notices[0]).toContain("the incoming 'Glue' is now TASK-005");
  });

  test('a card that both sides added is kept once', () => {
    const [one, two] = [adding(card(3, 'Nail')), adding(card(3, 'Nail'), card(4, 'Hang'))];
    expect(merge('kanban.md', BOARD, one, two).text).toBe(edited(BOARD, two));
  });

  test.each(Object.entries(SAVED_AS))('in a file saved with %s, which it stays', (_name, save) => {
    const [ours, theirs] = [adding(card(3, 'Nail')), adding(card(3, 'Glue'))].map((one) =>
      save(edited(BOARD, one)),
    );
    const { bytes } = drive('kanban.md', save(BOARD), ours, theirs);
    expect(bytes).toEqual(save(edited(BOARD, adding(card(3, 'Nail'), card(4, 'Glue')))));
  });

  test("in a user's own kind", () => {
    const here = folder({
      '.docketry/templates/chore/kind.yaml':
        'description: A chore\nentries: checklist\npath: chores.md\nfields:\n  title: { type: text, required: true }\nstates:\n  pending: {}\n  completed: { closed: true }\n',
    });
    const { text } = drive(
      'chores.md',
      '- [ ] Sweep\n',
      '- [ ] Sweep\n- [ ] Mop\n',
      '- [x] Sweep\n- [ ] Dust\n',
      { here },
    );
    expect(text).toBe('- [x] Sweep\n- [ ] Mop\n- [ ] Dust\n');
  });
});

describe('a true conflict has markers around just that part', () => {
  test('one field of a card, while its other fields merge', () => {
    const line = (priority) => `**Priority**: ${priority} | **Category**: Garden\n`;
    const { outcome, text } = merge(
      'kanban.md',
      BOARD,
      [
        ['Medium', 'High'],
        ['[ ] Coat', '[x] Coat'],
      ],
      [['Medium | **Category**: General', 'Low | **Category**: Garden'], ...adding(card(3, 'Glue'))],
    );
    const marked = [
      [/\*\*Priority.*\n/, conflict(line('High'), line('Low'))],
      ['[ ] Coat', '[x] Coat'],
    ];
    expect([outcome, text]).toEqual(['conflict', edited(BOARD, [...marked, ...adding(card(3, 'Glue'))])]);
  });

  test.each([
    ['a key', 'status: proposed\n', 'status: accepted\n', 'status: rejected\n'],
    ['a paragraph', 'Oak.\n', 'Ash.\n', 'Elm.\n'],
  ])('%s', (_name, old, ours, theirs) => {
    const { text } = merge(ADR, DECISION, [[old, ours]], [[old, theirs]]);
    expect(text).toBe(DECISION.replace(old, conflict(ours, theirs)));
  });

  test('a card moved to two columns is offered in each', () => {
    const { outcome, text } = merge('kanban.md', BOARD, moving('Done'), moving('In Progress'));
    expect(outcome).toBe('conflict');
    expect(text).toMatch(
      /## In Progress\n<{7} ours\n={7}\n\n### TASK-001[^#]*## Done\n<{7} ours\n\n### TASK-001/,
    );
  });

  test('a card that one side removed and the other edited', () => {
    const { text } = merge('kanban.md', BOARD, [[PAINT, '']], [['a brush', 'a roller']]);
    expect(text).toContain(conflict('', `\n${PAINT.replace('a brush', 'a roller').slice(0, -1)}`));
  });

  test("in git's diff3 style, and at the size that git asks for", () => {
    const here = folder();
    here.git('init', '-q');
    here.git('config', 'merge.conflictStyle', 'zdiff3');
    const { text } = merge(ADR, DECISION, [['Oak.', 'Ash.']], [['Oak.', 'Elm.']], { here, markerSize: 9 });
    expect(text).toContain('<<<<<<<<< ours\nAsh.\n||||||||| base\nOak.\n=========\nElm.\n>>>>>>>>> theirs\n');
    here.write({ [ADR]: text });
    expect(here.check()).toMatchObject([{ rule: 'merge-conflict', fixable: false }]);
  });
});

test('a merge whose entries would not all read back is left to git', () => {
  const base = '- [ ] Oil\n\nThen:\n\n- [ ] Sand\n';
  // With the paragraph gone, the new item would be a part of the one above.
  const { outcome } = merge(
    'TODO.md',
    base,
    [['Then:\n\n', '']],
    [['- [ ] Sand', '  - [ ] Dust\n- [ ] Sand']],
    { here: folder({ 'TODO.md': base }) },
  );
  expect(outcome).toBe('unknown');
});

test.each([
  ['no kind has', 'notes.md', 'a\n'],
  ['is not text', ADR, '\0\x01\x02\0\0'],
  ['has conflict markers already', 'kanban.md', BOARD + conflict('a\n', 'b\n')],
  ['is not JSON', '.pm/critique-passes.json', '{'],
])('a file that %s is left to git', (_name, path, base) => {
  expect(drive(path, base, `${base}x\n`, `${base}y\n`)).toMatchObject({
    outcome: 'unknown',
    text: `${base}x\n`,
  });
});
