import * as docketry from '../../src/index.ts';
import { folder } from '../support/folder.ts';

/** A folder with these files below `dir`, adopted. A path that starts with `../` is above it. */
export async function adopted(dir, files, options = {}) {
  const here = folder(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`${dir}/${path}`, text])),
  );
  const result = await docketry.adopt(here.open(), dir, options);
  const { kind } = result;
  return {
    ...here,
    result,
    kind,
    yaml: () => here.read(`.docketry/templates/${kind}/kind.yaml`),
    rows: () => here.list(kind).map(({ id, title, state }) => [id, title, state].filter(Boolean).join(' | ')),
    skipped: result.skipped.map(({ path }) => path.slice(dir.length + 1)),
    problems: () => here.check().map(({ severity, rule }) => `${severity} ${rule}`),
    async add(title, answers = {}) {
      const record = await here.create(kind, title, answers);
      return { ...record, name: record.path.slice(dir.length + 1), text: here.read(record.path) };
    },
  };
}

/** Files of these names, each with a heading and the same two sections. */
export const plain = (...names) =>
  Object.fromEntries(
    names.map((name, index) => [name, `# Note ${'abcdefghij'[index]}\n\n## Why\n\nText.\n\n## How\n`]),
  );
