import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import * as docketry from '../../src/index.ts';
import { today } from '../../src/util/dates.ts';

/** `THOROUGH=1 npm test` runs the fault and fuzz tests at length. */
export const THOROUGH = Boolean(process.env.THOROUGH);
/** `DOCKETRY_TEST_ALL=1 npm test`, as in CI, also runs the slow variants of the end-to-end tests. */
export const ALL = THOROUGH || Boolean(process.env.DOCKETRY_TEST_ALL);
/** Of cases that each start a slow program, only the first unless all are wanted. */
export const firstOrAll = (cases) => (ALL ? cases : cases.slice(0, 1));
export const TODAY = today();
export const PROJECTS = 'docs/execution_system/10k-projects';
export const ACTIONS = 'docs/execution_system/00k-next-actions';
export const STANDARD = { area: 'Career', type: 'standard', folder: 'active' };

/** A real temporary folder with these files, and the library's operations on it. */
export function folder(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'docketry-test-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const open = () => docketry.openWorkspace({ root });
  const here = {
    root,
    open,
    path: (path) => join(root, path),
    write(more) {
      for (const [path, content] of Object.entries(more)) {
        mkdirSync(dirname(join(root, path)), { recursive: true });
        writeFileSync(join(root, path), content);
      }
    },
    clear() {
      for (const name of readdirSync(root)) rmSync(join(root, name), { recursive: true });
    },
    read: (path) => readFileSync(join(root, path), 'utf8'),
    bytes: (path) => readFileSync(join(root, path)),
    has: (path) => existsSync(join(root, path)),
    /** Every file but git's and the undo history, byte for byte. */
    snapshot: () =>
      Object.fromEntries(
        readdirSync(root, { recursive: true, withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map((entry) => join(entry.parentPath, entry.name).slice(root.length + 1))
          .filter((path) => !/^(\.git|\.docketry\/state)\//.test(path))
          .sort()
          .map((path) => [path, readFileSync(join(root, path), 'latin1')]),
      ),
    files: () => Object.keys(here.snapshot()),
    git: (...args) =>
      execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
        cwd: root,
        stdio: 'pipe',
      }).toString(),
    create: async (kind, title, answers = {}) =>
      (await docketry.createRecord(open(), kind, { title, ...answers })).record,
    project: (title, answers = {}) => here.create('project', title, { ...STANDARD, ...answers }),
    list: (kind?, query = {}) => docketry.listRecords(open(), { kind, all: true, ...query }).records,
    titles: (kind?, query = {}) => here.list(kind, query).map((record) => record.title),
    warnings: (kind?) => docketry.listRecords(open(), { kind }).warnings,
    show: (ref) => docketry.getRecord(open(), ref),
    set: async (ref, fields) => here.edit(ref, { fields }),
    edit: async (ref, edit) => (await docketry.updateRecords(open(), ref, edit)).records[0],
    move: async (ref, state, options = {}) => (await docketry.moveRecord(open(), ref, state, options)).record,
    rename: async (ref, title, more = {}) =>
      (await docketry.renameRecord(open(), ref, { title, ...more })).record,
    remove: (ref) => docketry.removeRecord(open(), ref),
    check: (kind?) => docketry.checkRecords(open(), { kind }),
    fix: () => docketry.fixRecords(open()),
    undo: () => docketry.undo(open()),
    plan: async (items, options = {}) => (await docketry.createRecords(open(), items, options)).records,
    link: (from, type, to) => docketry.linkRecords(open(), from, type, to),
    unlink: (from, type, to) => docketry.unlinkRecords(open(), from, type, to),
    /** A record's links, as `type ref` out and `ref type` in. */
    links(ref) {
      const { links } = here.show(ref);
      return [
        ...links.out.map((link) => `${link.type} ${link.ref}`),
        ...links.in.map((link) => `${link.ref} ${link.type}`),
      ];
    },
  };
  here.write(files);
  return here;
}

export function projectFile(title, fields = {}) {
  const all = {
    area: 'Career',
    title,
    type: 'standard',
    created: '2025-01-01',
    last_reviewed: '2025-01-01',
    ...fields,
  };
  const lines = Object.entries(all).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}: ${value}\n`,
  );
  return `---\n${lines.join('')}---\n# ${title}\n\n## 1. PURPOSE - Why This Matters\n\nWhy.\n\n## 2. VISION/OUTCOME - What Success Looks Like\n\nWhat.\n\n## Ideas Parking Lot\n`;
}

export const headings = (text) => [...text.matchAll(/^## (.*)$/gm)].map((match) => match[1]);

/** How a text is saved, by the name of the habit. */
export const SAVED_AS = {
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  'CRLF and a BOM': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'no final newline': (text) => Buffer.from(text.replace(/\n$/, '')),
};

/** Ways of saving a text that are not read. */
export const NOT_UTF8 = {
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};
