import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { openFor } from '../api/open-workspace.ts';
import type { WriteOptions } from '../changes/commit.ts';
import { kindInRef } from '../query/find-record.ts';
import { readText } from '../syntax/text-file.ts';
import { DocketryError, inFile } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { toList } from '../util/value.ts';
import { isInside, realPath, workspacePath } from '../workspace/confine.ts';
import type { WorkspaceOptions } from '../workspace/locate.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { stderr, stdout } from './stdio.ts';

export interface GlobalFlags extends WorkspaceOptions {
  as?: string;
  json?: boolean;
  dryRun?: boolean;
}

export interface Context {
  workspace: Workspace;
  json: boolean | undefined;
  write: WriteOptions;
}

/** What a command works with. The kinds that it names, outright or in refs, help to choose the workspace. */
export function contextOf(
  command: Command,
  named: { kind?: string | string[] | undefined; refs?: string[] } = {},
): Context {
  const { root, config, allow, json, dryRun, as } = command.optsWithGlobals<GlobalFlags>();
  const kinds = [...toList(named.kind), ...(named.refs ?? []).map(kindInRef)].filter(
    (kind) => kind !== undefined,
  );
  return {
    workspace: openFor({ root, config, allow }, { kinds }),
    json,
    write: {
      dryRun,
      via: 'cli',
      actor: as,
      askTrust: async (workspace) =>
        canAsk({ json }) && (await import('../views/trust.ts')).askTrust(workspace),
      onOutput: !json && stderr.isTTY ? (text) => stderr.write(text) : undefined,
    },
  };
}

export function writingCommand(name: string): Command {
  return new Command(name).option('--dry-run', 'show what would change, and write nothing');
}

export function examples(...lines: string[]): string {
  return `\n${lines.length > 1 ? 'Examples' : 'Example'}:\n${lines.map((line) => `  docketry ${line}`).join('\n')}`;
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function positiveInteger(value: string): number {
  if (/^[1-9]\d{0,8}$/.test(value)) return Number(value);
  throw new InvalidArgumentError('Expected a whole number from 1 up.');
}

/** Prompts would corrupt JSON, and with no terminal nobody could answer them. */
export function canAsk({ json }: Pick<Context, 'json'>): boolean {
  return !json && Boolean(stdout.isTTY && process.stdin.isTTY);
}

/** A flag's text, or standard input for `-`. */
export async function textOrStdin(value: string | undefined): Promise<string | undefined> {
  return value === '-' ? readStream(process.stdin, 'Standard input') : value;
}

export async function readStream(stream: AsyncIterable<Buffer>, name: string): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > LIMITS.fileBytes)
      throw new DocketryError(
        'limit',
        `${name} is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`,
      );
    chunks.push(chunk);
  }
  return inFile(name, () => readText(Buffer.concat(chunks)));
}

/** A path as typed, seen from the root. From outside the workspace, it is taken to start there already. */
export function fromHere(workspace: Workspace, path: string): string {
  const root = realPath(workspace.root);
  return isInside(root, process.cwd()) ? workspacePath({ ...workspace, root }, resolve(path)) : path;
}
