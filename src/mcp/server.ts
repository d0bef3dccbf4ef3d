import {
  type CallToolResult,
  CLIENT_INFO_META_KEY,
  ProtocolError,
  ProtocolErrorCode,
  Server,
  type Tool as ToolDefinition,
} from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { workspaceOpener } from '../api/open-workspace.ts';
import { namedActor } from '../changes/actor.ts';
import type { FileChange } from '../changes/commit.ts';
import { packageVersion } from '../package.ts';
import { reserveStdout } from '../util/divert-stdout.ts';
import { attempt, DocketryError, messageOf } from '../util/errors.ts';
import { isMapping } from '../util/value.ts';
import { shorten } from '../util/words.ts';
import { forTerminal } from '../views/style.ts';
import type { WorkspaceOptions } from '../workspace/locate.ts';
import { tryPlopfile } from '../workspace/plopfile.ts';
import { SETTINGS_FILE, USER_KINDS, type Workspace } from '../workspace/workspace.ts';
import { readArguments } from './arguments.ts';
import { instructionsFor } from './instructions.ts';
import { getPrompt, listPrompts } from './prompts.ts';
import { portableProperties } from './schemas.ts';
import type { Tool } from './tool.ts';
import { findTool, listTools, type ToolChoice } from './tools/index.ts';

const FAILURES = [
  'permission-denied',
  'write-failed',
  'locked',
  'invalid-config',
  'invalid-kind',
  'internal',
];

/** Standard output belongs to the protocol. */
function log(level: 'INFO' | 'WARNING' | 'ERROR', message: string): void {
  process.stderr.write(
    `${new Date().toISOString()} ${level} ${forTerminal(message, false).replaceAll('\n', '\n  ')}\n`,
  );
}

export interface ServerOptions extends WorkspaceOptions, ToolChoice {
  /** Who acts, unless a call says. Default: the client's name. */
  actor?: string | undefined;
}

export function serve(options: ServerOptions): void {
  const { readOnly } = options;
  namedActor(options);
  // Opened for each request, so that edits to settings and kinds are seen, as edits to records are.
  const opener = workspaceOpener({ cwd: process.cwd(), ...options }, { mustBeConfigured: true });
  const open = (): Workspace => {
    const workspace = opener();
    // A plopfile expects to be run from its project, and a client starts its servers anywhere.
    if (workspace.plopfile !== undefined) process.chdir(workspace.root);
    return workspace;
  };
  reserveStdout({ keepsStdin: true });
  log('INFO', `docketry serves ${open().root}${readOnly ? ', read-only' : ''}`);
  // The client has gone.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => process.exit());
  serveStdio(() => buildServer(open, options), { onerror: (error) => log('ERROR', error.message) });
}

// The SDK's high-level server has a fixed tool list and its own wording for bad arguments.
function buildServer(open: () => Workspace, options: ServerOptions): Server {
  const { readOnly } = options;
  // If this fails, the first request will say why.
  const instructions = attempt(() => instructionsFor(open(), options));
  const server = new Server(
    { name: 'docketry', version: packageVersion() },
    {
      capabilities: { tools: { listChanged: true }, prompts: {} },
      ...(typeof instructions === 'string' && { instructions }),
    },
  );
  let listed: string | undefined;
  const definitions = async (): Promise<ToolDefinition[]> => {
    const workspace = open();
    if (!readOnly) for (const { message } of await tryPlopfile(workspace)) log('WARNING', message);
    return listTools(workspace, options).map(toDefinition);
  };
  const announceChangedTools = async (): Promise<void> => {
    if (listed === undefined) return;
    // Opened again, as a workspace reads its kinds only once. If that fails, the next request will say why.
    const now = await definitions().then(JSON.stringify, () => undefined);
    if (now !== listed) server.sendToolListChanged().catch((error) => log('ERROR', messageOf(error)));
  };

  server.setRequestHandler('tools/list', async () => {
    const tools = await definitions();
    listed = JSON.stringify(tools);
    return { tools };
  });

  server.setRequestHandler('tools/call', async ({ params }, context): Promise<CallToolResult> => {
    const { signal } = context.mcpReq;
    try {
      const workspace = open();
      const tool = await findTool(workspace, params.name, options);
      if (!tool)
        throw new ProtocolError(
          ProtocolErrorCode.InvalidParams,
          `Unknown tool ${params.name}${readOnly ? ': this server is read-only' : ''}`,
        );
      const {
        input,
        dryRun,
        actor = options.actor,
      } = readArguments(tool.inputSchema, params.arguments ?? {}, tool.keepsEmpty);
      const { text, data } = await tool.run(workspace, input, {
        dryRun,
        signal,
        via: 'mcp',
        actor,
        defaultActor: clientNameIn(context.mcpReq.envelope) ?? server.getClientVersion()?.name,
      });
      if (tool.name === 'create_record' || changesKinds(data)) await announceChangedTools();
      return {
        content: [{ type: 'text', text: forTerminal(text, false) }],
        ...(data && { structuredContent: { ok: true, ...data } }),
      };
    } catch (error) {
      const isCancelled = signal.aborted && error === signal.reason;
      if (isCancelled) log('INFO', `${params.name}: cancelled, and nothing was written`);
      if (isCancelled || error instanceof ProtocolError) throw error;
      return refusal(params.name, error);
    }
  });

  server.setRequestHandler('prompts/list', () => ({ prompts: listPrompts() }));
  server.setRequestHandler('prompts/get', ({ params }) => {
    const prompt = getPrompt(params.name, params.arguments ?? {});
    if (typeof prompt === 'string') throw new ProtocolError(ProtocolErrorCode.InvalidParams, prompt);
    return prompt;
  });
  return server;
}

/** Since the protocol's revision of 2026, a client names itself in each request and not when it connects. */
function clientNameIn(envelope: unknown): string | undefined {
  const client = isMapping(envelope) && envelope[CLIENT_INFO_META_KEY];
  return isMapping(client) && typeof client.name === 'string' ? client.name : undefined;
}

function changesKinds(data: object = {}): boolean {
  const changes: FileChange[] = 'changes' in data && Array.isArray(data.changes) ? data.changes : [];
  return changes.some(({ path }) => path.startsWith(`${USER_KINDS}/`) || path === SETTINGS_FILE);
}

function toDefinition({ name, description, inputSchema, effect }: Tool): ToolDefinition {
  const annotations = {
    readOnlyHint: effect === 'reads',
    destructiveHint: effect === 'changes',
    openWorldHint: false,
  };
  const properties = portableProperties(inputSchema);
  return { name, description, inputSchema: { ...inputSchema, type: 'object', properties }, annotations };
}

function refusal(tool: string, error: unknown): CallToolResult {
  const code = error instanceof DocketryError ? error.code : 'internal';
  const message = shorten(messageOf(error), 3500);
  const detail =
    error instanceof DocketryError
      ? error.cause && messageOf(error.cause)
      : error instanceof Error && error.stack;
  log(FAILURES.includes(code) ? 'ERROR' : 'WARNING', `${tool}: ${message}${detail ? ` (${detail})` : ''}`);
  return {
    isError: true,
    content: [{ type: 'text', text: message }],
    structuredContent: { ok: false, error: { code, message } },
  };
}
