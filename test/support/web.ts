import { request } from 'node:http';
import { onTestFinished } from 'vitest';
import { startServer } from '../../src/web/server/start-server.ts';

/** A server for the folder, on a free loopback port, until the test ends. */
export async function serving(here, options = {}) {
  const warnings = [];
  const server = await startServer({
    root: here.root,
    port: 0,
    warn: (text) => warnings.push(text),
    ...options,
  });
  onTestFinished(() => server.close());
  const url = new URL(server.url);
  const token = url.searchParams.get('token');

  // `fetch` would not send another Host.
  const send = (path, { method = 'GET', headers = {}, body = undefined } = {}) =>
    new Promise((resolve, reject) => {
      const target = { host: url.hostname, port: url.port, path, method, headers, agent: false };
      request(target, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, text });
      })
        .on('error', reject)
        .end(body);
    });
  const post = (path, input = {}, headers = {}) =>
    send(`/api/${path}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, ...headers },
      body: typeof input === 'string' ? input : JSON.stringify(input),
    });
  const ask = async (path, input = {}) => JSON.parse((await post(path, input)).text);
  return {
    ...server,
    token,
    port: Number(url.port),
    warnings,
    send,
    post,
    read: (name, input = {}) => ask(`read/${name}`, input),
    write: (name, input = {}) => ask(`write/${name}`, input),
    /** Waits, as the page does, until a change makes the test pass. */
    async until(isSo) {
      for (let since: string | undefined; ; ) {
        since = (await ask('read/changes', { since })).version;
        if (await isSo()) return;
      }
    },
  };
}

/** A kind of the user's own, whose moves need things. */
export const CHORES = {
  '.docketry/templates/chore/kind.yaml': `description: A chore
path: "chores/{{slug}}.md"
template: chore.md.hbs
fields:
  title: { type: text, required: true }
  status: { type: state }
  room: { type: choice, choices: [Shed, Yard] }
  hours: { type: number }
  checker: { type: text }
states:
  waiting:
  stuck: { means: blocked }
  checked: { closed: true, to: [] }
rules:
  - { on: update, entering: stuck, require: note!= }
  - { entering: checked, require: "checker!=" }
`,
  '.docketry/templates/chore/chore.md.hbs': '# {{title}}\n\n## Steps\n\n- [ ] Begin\n',
  'chores/oil-the-gate.md':
    '---\ntitle: Oil the gate\nstatus: waiting\nroom: Yard\n---\n# Oil the gate\n\n## Why\n\nIt squeaks.\n\n## Steps\n\n- [ ] Buy oil\n- [ ] Use it\n',
};
export const GATE = { ref: 'chore:oil-the-gate', path: 'chores/oil-the-gate.md' };
