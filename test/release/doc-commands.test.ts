import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';
import { PAGES, read } from '../support/pages.ts';
import { commandOnPath, run } from '../support/processes.ts';

test.each(PAGES.filter((page) => read(page).includes('```sh\n')))(
  'the commands of %s run as printed',
  async (page) => {
    const here = folder();
    const blocks = [...read(page).matchAll(/^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$/gms)];
    for (const [, , path, text] of blocks) if (path) here.write({ [path]: text });
    const script = blocks.flatMap(([, language, , text]) => (language === 'sh' ? text : [])).join('');
    const { status, stderr } = await run('bash', ['-exc', script], { cwd: here.root, env: commandOnPath() });
    expect(status, stderr.slice(-600)).toBe(0);
    expect(here.check().filter(({ severity }) => severity === 'error')).toEqual([]);
  },
);
