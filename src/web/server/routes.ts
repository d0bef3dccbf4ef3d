import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import type * as z from 'zod/mini';
import { validate } from '../../syntax/validate.ts';
import { DocketryError, messageOf, systemCode } from '../../util/errors.ts';
import { LIMITS } from '../../util/limits.ts';
import { historyPage } from '../pages/activity.ts';
import { fieldPage, formPage, previewPage } from '../pages/form.ts';
import { boardPage, searchPage, tablePage, vocabularyPage } from '../pages/lists.ts';
import { overviewPage } from '../pages/overview.ts';
import { recordPage } from '../pages/record.ts';
import type { Snapshot } from '../pages/snapshot.ts';
import { workspacePage } from '../pages/workspace.ts';
import type { Replies } from '../protocol/replies.ts';
import { READS, type Reads, WRITES } from '../protocol/requests.ts';
import { readClient, readPicture, type Served } from './files.ts';
import { type Env, forbid, knowsSecret, refuse, safeHeaders, sameOrigin } from './guards.ts';
import type { LiveWorkspace } from './live-workspace.ts';
import type { Secret } from './secret.ts';
import { runWrite } from './writes.ts';

export interface RouteOptions {
  actor?: string | undefined;
  readOnly?: boolean | undefined;
  /** Told what the person at the terminal should know. */
  warn(message: string): void;
}

const namesOf = <Table extends object>(table: Table) => Object.keys(table) as (keyof Table & string)[];

async function inputOf<Schema extends z.ZodMiniType>(
  { req }: Context,
  schema: Schema,
): Promise<z.infer<Schema>> {
  const body: unknown = await req.json().catch(() => {
    throw new DocketryError('usage', 'The request is not JSON');
  });
  const result = validate(schema, body);
  if ('data' in result) return result.data as z.infer<Schema>;
  throw new DocketryError('usage', result.mistakes.map(({ message }) => message).join('\n'));
}

const give = (context: Context, file: Served | undefined): Response | Promise<Response> =>
  file ? context.body(file.bytes, 200, { 'content-type': file.type }) : context.notFound();

export function buildRoutes(
  live: LiveWorkspace,
  secret: Secret,
  { actor, readOnly, warn }: RouteOptions,
): Hono<Env> {
  const client = readClient();
  const tooLarge = {
    code: 'limit',
    message: `A request may hold at most ${LIMITS.fileBytes / 2 ** 20} MiB`,
  } as const;
  const app = new Hono<Env>().use(
    safeHeaders,
    sameOrigin,
    knowsSecret(secret),
    bodyLimit({ maxSize: LIMITS.fileBytes, onError: (context) => refuse(context, 413, tooLarge) }),
  );

  for (const view of ['/', '/board/:kind', '/table/:kind?'])
    app.get(view, (context) => give(context, client.get('index.html')));
  app.get('/assets/:name', (context) => give(context, client.get(context.req.param('name'))));
  app.get('/picture', (context) => {
    const picture = readPicture(live.open(), secret, context.req.query());
    // An SVG file may hold a script, which would run if it were opened by itself.
    context.header(
      'content-security-policy',
      "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:",
    );
    return give(context, picture);
  });

  for (const name of namesOf(READS))
    app.post(`/api/read/${name}`, async (context) => {
      if (name === 'changes') {
        const { since } = await inputOf(context, READS.changes);
        return context.json({ version: await live.nextVersion(since, context.req.raw.signal) });
      }
      const input = await inputOf(context, READS[name]);
      return context.json(await runRead(live.snapshot(), name, input));
    });
  for (const name of namesOf(WRITES))
    app.post(`/api/write/${name}`, async (context) => {
      if (readOnly) return forbid(context, 'This server is read-only');
      const input = await inputOf(context, WRITES[name]);
      return context.json(await live.change((workspace) => runWrite(workspace, name, input, actor)));
    });

  app.notFound((context) =>
    refuse(context, 404, { code: 'not-found', message: 'There is nothing at this address' }),
  );
  app.onError((error, context) => {
    if (error instanceof DocketryError) {
      const { code, message, field } = error;
      return refuse(context, code === 'not-found' ? 404 : code === 'conflict' ? 409 : 400, {
        code,
        message,
        field,
      });
    }
    if (systemCode(error)) return refuse(context, 500, { code: 'unreadable', message: messageOf(error) });
    warn(`This is a bug in docketry: ${error.stack}`);
    return refuse(context, 500, { code: 'internal', message: `This is a bug in docketry: ${error.message}` });
  });
  return app;
}

export type PageName = Exclude<keyof Reads, 'changes'>;

const PAGES: {
  [Name in PageName]: (snapshot: Snapshot, input: Reads[Name]) => Replies[Name] | Promise<Replies[Name]>;
} = {
  workspace: workspacePage,
  overview: overviewPage,
  board: boardPage,
  table: tablePage,
  vocabulary: vocabularyPage,
  search: searchPage,
  record: recordPage,
  history: historyPage,
  form: formPage,
  field: fieldPage,
  preview: previewPage,
};

const runRead = <Name extends PageName>(snapshot: Snapshot, name: Name, input: Reads[Name]) =>
  PAGES[name](snapshot, input);
