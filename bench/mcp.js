import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import * as library from '../dist/index.js';
import { docketry, projectSlug, projects } from './fixtures.js';
import { report } from './measure.js';

const ROUNDS = 15;
const REF = `project:${projectSlug(1)}`;
const WHERE = { kind: 'project', where: ['area=Health'] };

/** A tool call, and the library call that does its work by reading every file. */
const CALLS = {
  list: ['list_records', {}, (workspace) => library.listRecords(workspace)],
  'filtered list': ['list_records', WHERE, (workspace) => library.listRecords(workspace, WHERE)],
  search: [
    'search_records',
    { query: 'lighthouse' },
    (workspace) => library.searchRecords(workspace, 'lighthouse'),
  ],
  'one record': ['get_record', { ref: REF }, (workspace) => library.getRecord(workspace, REF)],
  next: ['get_overview', { view: 'next' }, (workspace) => library.listNext(workspace)],
  status: ['get_overview', { view: 'status' }, (workspace) => library.getStatus(workspace)],
};

export default async function mcp() {
  const root = projects('served', 10_000);
  const files = readdirSync(root, { recursive: true }).flatMap((path) =>
    path.endsWith('.md') ? join(root, path) : [],
  );
  const client = new Client({ name: 'bench', version: '1' });
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: docketry(root, 'mcp').args,
      stderr: 'ignore',
    }),
  );
  const call = async (name, input) => {
    const { isError, content } = await client.callTool({ name, arguments: input });
    if (isError) throw new Error(content[0].text);
  };
  const sides = { 'the times of 10,000 files': () => files.forEach((file) => void statSync(file)) };
  for (const [name, [tool, input, uncached]] of Object.entries(CALLS)) {
    sides[`MCP ${name}`] = () => call(tool, input);
    sides[`uncached ${name}`] = () => uncached(library.openWorkspace({ root }));
  }
  sides['MCP list after an edit'] = () => {
    writeFileSync(files.at(-1), readFileSync(files.at(-1)));
    return call('list_records', {});
  };

  // A file is not kept in memory until it is a few seconds old.
  await sleep(3000);
  const times = Object.fromEntries(Object.keys(sides).map((name) => [name, []]));
  try {
    for (let round = 0; round <= ROUNDS; round++)
      for (const [name, side] of Object.entries(sides)) {
        const start = performance.now();
        await side();
        if (round) times[name].push(performance.now() - start);
      }
  } finally {
    await client.close();
  }
  for (const name of Object.keys(CALLS)) report(times, `MCP ${name}`, `uncached ${name}`, 1 / 3);
  report(times, 'MCP list after an edit', 'uncached list', 1 / 3);
  report(times, 'the times of 10,000 files', 'uncached list');
}
