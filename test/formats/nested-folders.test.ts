import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';

const INNER = 'openspec/changes/phone/renew-login/proposal.md';

test('a change in a folder of changes is warned of, and a new one does not take that folder', async () => {
  const here = folder({ [INNER]: '## Why\n' });
  expect(here.warnings().map(({ path }) => path)).toEqual([INNER]);
  await expect(here.create('openspec', 'Phone')).rejects.toThrow(`already holds ${INNER}`);
});

test.each([
  ['openspec:phone', 'openspec/changes/phone/proposal.md', INNER],
  ['openspec:phone', 'openspec/changes/phone/README.md', INNER],
  ['kiro:phone', '.kiro/specs/phone/requirements.md', '.kiro/specs/phone/login/requirements.md'],
])('%s in %s is not removed or renamed with another inside it', async (ref, outer, inner) => {
  const here = folder({ [outer]: '# Phone\n', [inner]: '# Login\n' });
  expect([...here.list(), ...here.warnings()].map(({ path }) => path)).toContain(inner);
  await expect(here.remove(ref)).rejects.toThrow(inner);
  await expect(here.rename(ref, 'Bell')).rejects.toThrow(inner);
});
