import { spawn } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { spawn as spawnTerminal } from '@lydell/node-pty';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished } from 'vitest';
import { folder } from './folder.ts';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(CHECKOUT, 'dist/cli.cjs');
export const PLOP = join(CHECKOUT, 'node_modules/plop/bin/plop.js');
export const PROJECT_FLAGS = ['--area', 'career', '--type', 'standard', '--folder', 'active'];

const environment = (extra) => ({ ...process.env, NODE_EXTRA_CA_CERTS: '', ...extra });

export function run(command, args, { env = {}, input = '', ...options } = {}) {
  const child = spawn(command, args, { ...options, env: environment(env) });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  child.stdin.on('error', () => {}).end(input);
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ ...output, status, signal }));
  });
}

export const cli = (here, args, options = {}) =>
  run(process.execPath, [CLI, ...args], { cwd: here.root, ...options });
export const json = async (here, args, options = {}) =>
  JSON.parse((await cli(here, [...args, '--json'], options)).stdout);
export const plop = (here, args, options = {}) =>
  run(process.execPath, [PLOP, '--dest', here.root, ...args], { cwd: CHECKOUT, ...options });

/** An environment in which `docketry` is the built command. */
export function commandOnPath() {
  const bin = folder();
  symlinkSync(CLI, bin.path('docketry'));
  return { PATH: [bin.root, dirname(process.execPath), process.env.PATH].join(delimiter) };
}

export const ENTER = '\r';
export const DOWN = '\x1b[B';

/** A process, by default Node, in a pseudo-terminal. */
export function terminal(args, { cwd, cols = 120, env = {}, program = process.execPath }) {
  const child = spawnTerminal(program, args, {
    cwd,
    cols,
    rows: 40,
    env: environment({ TERM: 'xterm', ...env }),
  });
  let raw = '';
  let seen = 0;
  let isRunning = true;
  child.onData((text) => {
    raw += text;
  });
  onTestFinished(() => {
    if (isRunning) child.kill();
  });
  const screen = () => stripVTControlCharacters(raw).replaceAll('\r', '');
  const exit = new Promise((resolve) =>
    child.onExit(({ exitCode, signal }) => {
      isRunning = false;
      resolve({ status: exitCode, signal, raw, screen: screen() });
    }),
  );
  return {
    exit,
    /** Waits for text that has not been seen yet, then types. */
    async answer(text, keys = '') {
      await expect.poll(() => screen().slice(seen), { timeout: 20_000, interval: 15 }).toContain(text);
      seen = screen().indexOf(text, seen) + text.length;
      child.write(keys);
    },
  };
}

/** The built server, through the SDK's own client. */
export async function server(args, { env = {}, cwd = CHECKOUT, clientOptions = {} } = {}) {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [CLI, 'mcp', ...args],
    env: environment(env),
    cwd,
    stderr: 'pipe',
  });
  let log = '';
  transport.stderr.on('data', (text) => {
    log += text;
  });
  const client = new Client({ name: 'test', version: '1' }, clientOptions);
  await client.connect(transport);
  onTestFinished(() => client.close());
  return {
    client,
    log: () => log,
    tools: async () => (await client.listTools(undefined, { cacheMode: 'bypass' })).tools,
    async call(name, input = {}) {
      const result = await client.callTool({ name, arguments: input });
      return {
        isError: result.isError ?? false,
        text: result.content[0].text,
        ...result.structuredContent,
        size: Buffer.byteLength(JSON.stringify(result)),
      };
    },
  };
}
