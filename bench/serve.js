import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { docketry, projectSlug, projects } from './fixtures.js';
import { report, time } from './measure.js';

const ROUNDS = 7;
const EDITS = 1000;
const BOARD = { kind: 'project', limit: 40 };
const PROBE =
  'data:text/javascript,process.on("message",()=>{gc();process.send(process.memoryUsage())});process.channel.unref()';

/** A server, and the requests that its page would make. */
async function start(root) {
  const { args } = docketry(root, 'serve', '--port', '0', '--json');
  const child = spawn(process.execPath, ['--expose-gc', '--import', PROBE, ...args], {
    stdio: ['ignore', 'pipe', 'ignore', 'ipc'],
  });
  const url = new URL(JSON.parse((await once(child.stdout, 'data'))[0]).url);
  const headers = { authorization: `Bearer ${url.searchParams.get('token')}` };
  const ask = async (path, input = {}) => {
    const response = await fetch(new URL(`/api/${path}`, url), {
      method: 'POST',
      headers,
      body: JSON.stringify(input),
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  };
  const board = () =>
    Promise.all([
      ask('read/workspace'),
      ask('read/board', BOARD),
      ask('read/vocabulary', { kind: 'project' }),
    ]);
  let isRunning = true;
  return {
    ask,
    board,
    overview: () => Promise.all([ask('read/workspace'), ask('read/overview')]),
    async follow() {
      for (let since; isRunning; await board()) since = (await ask('read/changes', { since })).version;
    },
    async memory() {
      child.send('');
      return (await once(child, 'message'))[0];
    },
    stop() {
      isRunning = false;
      child.kill();
      return once(child, 'exit');
    },
  };
}

async function timed(task) {
  const begun = performance.now();
  await task();
  return performance.now() - begun;
}

export default async function serve() {
  const root = projects('serve', 10_000);
  // Records are kept in memory only once their files are a few seconds old.
  await sleep(3000);
  const times = {};
  const note = (name, elapsed) => {
    times[name] = [...(times[name] ?? []), elapsed];
  };
  time(docketry(root, 'list'));
  for (let round = 0; round < ROUNDS; round++) {
    note('list', time(docketry(root, 'list')));
    const first = await start(root);
    note('first overview', await timed(first.overview));
    await first.stop();
    const server = await start(root);
    note('first board', await timed(server.board));
    // These have no open action, which would bar the move.
    const move = { ref: `project:${projectSlug(round * 4 + 2)}`, state: 'incubator' };
    const moving = await timed(() => server.ask('write/move', move));
    note('a move', moving);
    note('a move, and the board again', moving + (await timed(server.board)));
    await server.stop();
  }
  for (const name of Object.keys(times).slice(1))
    report(times, name, 'list', ...(name.includes('again') ? [] : [1.2]));

  const server = await start(root);
  // Its last request fails when the server stops.
  server.follow().catch(() => {});
  for (let edit = 1; edit <= EDITS; edit++) {
    await server.ask('write/edit', { ref: `project:${projectSlug(edit)}`, note: `Edit ${edit}` });
    if (edit % 250 && edit !== 50) continue;
    await sleep(500);
    const { heapUsed, rss } = await server.memory();
    const [heap, resident] = [heapUsed, rss].map((bytes) => (bytes / 2 ** 20).toFixed(0));
    console.log(
      `${`heap after ${edit} edits, with a page open`.padEnd(52)} ${heap.padStart(6)}  MiB, resident ${resident}`,
    );
  }
  await server.stop();
}
