import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/util/limits.ts';
import { WRITES } from '../../src/web/protocol/requests.ts';
import { folder } from '../support/folder.ts';
import { CHORES, GATE, serving } from '../support/web.ts';

const NOTE = { ref: GATE.ref, note: 'Hello' };

describe('who may ask', () => {
  test('nothing is given or written without the secret', async () => {
    const here = folder(CHORES);
    const before = here.snapshot();
    const { send, post, token, url } = await serving(here);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
    expect((await serving(here)).token).not.toBe(token);
    for (const path of [
      '/',
      '/?token=',
      `/?token=${token}x`,
      '/board/chore',
      '/assets/app.js',
      '/picture',
      '/?ticket=',
    ])
      expect(await send(path), path).toMatchObject({ status: 403, text: expect.stringContaining('secret') });
    for (const authorization of ['', 'Bearer ', token, `Bearer ${token.slice(1)}`]) {
      expect((await post('read/workspace', {}, { authorization })).status).toBe(403);
      expect((await post('write/edit', NOTE, { authorization })).status).toBe(403);
    }
    expect(here.snapshot()).toEqual(before);
  });

  test('the cookie opens a bookmark, and gives no record', async () => {
    const { send, post, token } = await serving(folder(CHORES));
    const { status, headers } = await send(`/?token=${token}`);
    const [cookie] = headers['set-cookie'][0].split(';');
    expect([status, cookie.includes(token)]).toEqual([200, false]);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    expect((await send('/table/chore?where=room%3DYard', { headers: { cookie } })).status).toBe(200);
    expect((await post('read/workspace', {}, { cookie, authorization: '' })).status).toBe(403);
  });

  test('the address that is handed to the browser works once', async () => {
    const { send, singleUseUrl, token } = await serving(folder());
    const path = `/${new URL(singleUseUrl()).search}`;
    expect(await send(path)).toMatchObject({ status: 303, headers: { location: `/?token=${token}` } });
    expect((await send(path)).status).toBe(403);
  });

  test('another Host or Origin is refused, even with the secret', async () => {
    const here = folder(CHORES);
    const { post, send, port, token } = await serving(here);
    for (const headers of [
      { host: `docs.example:${port}` },
      { host: '127.0.0.1' },
      { origin: 'https://docs.example' },
      { origin: 'null' },
      { origin: `http://127.0.0.1:${port + 1}` },
    ]) {
      expect((await post('write/edit', NOTE, headers)).status, JSON.stringify(headers)).toBe(403);
      expect((await send(`/?token=${token}`, { headers })).status).toBe(403);
    }
    expect(here.read(GATE.path)).not.toContain('Hello');
    expect((await post('write/edit', NOTE, { origin: `http://127.0.0.1:${port}` })).status).toBe(200);
  });

  test('a read-only server refuses every write', async () => {
    const here = folder(CHORES);
    const { read, write } = await serving(here, { readOnly: true });
    for (const name of Object.keys(WRITES))
      expect((await write(name, NOTE)).error.message).toBe('This server is read-only');
    expect((await read('workspace')).isReadOnly).toBe(true);
    expect(here.has('.docketry/state')).toBe(false);
  });
});

describe('what may be asked', () => {
  test('a body that is too large, no JSON, or of another shape is refused', async () => {
    const here = folder(CHORES);
    const { post, write } = await serving(here);
    const announced = await post('write/edit', '', { 'content-length': LIMITS.fileBytes + 1 });
    const streamed = await post('write/edit', ' '.repeat(LIMITS.fileBytes + 1), {
      'transfer-encoding': 'chunked',
    });
    for (const reply of [announced, streamed])
      expect(reply).toMatchObject({ status: 413, text: expect.stringContaining('16 MiB') });
    expect((await write('edit', '{')).error).toEqual({ code: 'usage', message: 'The request is not JSON' });
    expect((await write('edit', { ...NOTE, tick: ['x'] })).error.message).toMatch(/^tick\.0: /);
    expect((await write('constructor')).error.code).toBe('not-found');
    expect(here.read(GATE.path)).toBe(CHORES[GATE.path]);
  });

  test('it serves the pictures that a record shows, and no other file', async () => {
    const outside = folder({ 'far.png': 'far' });
    const shown = [
      'pictures/gate%201.png',
      'drawn.svg',
      '../notes.txt',
      'far.png',
      'disguised.png',
      `../../${outside.root.split('/').at(-1)}/far.png`,
    ];
    const here = folder({
      ...CHORES,
      'notes.txt': 'private',
      'private.md': '# Private\n',
      'chores/pictures/gate 1.png': 'gate',
      'chores/pictures/other.png': 'other',
      'chores/drawn.svg': '<svg/>',
      [GATE.path]: `${CHORES[GATE.path]}\n${shown.map((target) => `![](${target})`).join('\n')}\n`,
    });
    symlinkSync(outside.path('far.png'), here.path('chores/far.png'));
    symlinkSync(here.path('notes.txt'), here.path('chores/disguised.png'));
    const { read, send, token } = await serving(here);
    const cookie = (await send(`/?token=${token}`)).headers['set-cookie'][0].split(';')[0];
    const get = (path) => send(path, { headers: { cookie } });
    const html = (await read('record', { ref: GATE.ref })).parts.map((part) => part.html).join('');
    const addresses = [...html.matchAll(/src="(.*?)"/g)].map(([, address]) =>
      address.replaceAll('&amp;', '&'),
    );
    const [gate, drawn, ...links] = await Promise.all(addresses.map(get));

    expect(gate).toMatchObject({ status: 200, text: 'gate', headers: { 'content-type': 'image/png' } });
    expect(drawn.headers['content-security-policy']).toMatch(/^sandbox;/);
    expect(links.map(({ status }) => status)).toEqual([400, 404]);
    for (const path of [
      addresses[0].replace('gate+1', 'other'),
      '/notes.txt',
      `/${GATE.path}`,
      '/assets/..%2Fcli.cjs',
    ])
      expect((await get(path)).status, path).toBe(404);
    for (const ref of ['notes.txt', 'private.md', outside.path('far.png')])
      expect((await read('record', { ref })).error.code).toBe('not-found');
  });
});

describe('saving over a change', () => {
  test.each([
    [
      'a section',
      'It squeaks.',
      'It sticks.',
      { section: '## Why', body: 'Mine', expected: { text: 'It squeaks.' } },
    ],
    ['a field', 'room: Yard', 'room: Shed', { fields: { room: '' }, expected: { fields: { room: 'Yard' } } }],
    [
      'an empty field',
      'room: Yard',
      'hours: 2',
      { fields: { hours: '3' }, expected: { fields: { hours: null } } },
    ],
    ['a box', '- [ ] Buy', '- [ ] Ask\n- [ ] Buy', { tick: [1], expected: { boxes: { 1: 'Buy oil' } } }],
  ])('to %s is refused, and one elsewhere is no obstacle', async (_, old, fresh, edit) => {
    const here = folder(CHORES);
    const { write } = await serving(here);
    const theirs = CHORES[GATE.path].replace(old, fresh);
    here.write({ [GATE.path]: theirs });
    expect((await write('edit', { ref: GATE.ref, ...edit })).error.code).toBe('conflict');
    expect(here.read(GATE.path)).toBe(theirs);
    here.write({ [GATE.path]: `${CHORES[GATE.path]}\n## Later\n\nTheirs\n`.replaceAll('\n', '\r\n') });
    expect(await write('edit', { ref: GATE.ref, ...edit })).toMatchObject({ step: 1 });
    expect(here.read(GATE.path)).toContain('Theirs');
  });

  test('of several saves that began from one text, one goes through', async () => {
    const here = folder(CHORES);
    const { write } = await serving(here);
    const save = (body) =>
      write('edit', { ref: GATE.ref, section: '## Why', body, expected: { text: 'It squeaks.' } });
    const replies = await Promise.all(['One', 'Two', 'Three'].map(save));
    expect(replies.map(({ error }) => error?.code).sort()).toEqual(['conflict', 'conflict', undefined]);
  });

  test('a card that someone has moved meanwhile stays where they put it', async () => {
    const here = folder(CHORES);
    const { write } = await serving(here);
    await here.move(GATE.ref, 'stuck', { note: 'No oil' });
    const move = {
      ref: GATE.ref,
      state: 'checked',
      fields: { checker: 'me' },
      expected: { state: 'waiting' },
    };
    expect((await write('move', move)).error.message).toContain('state of chore:oil-the-gate has changed');
    expect(here.show(GATE.ref).state).toBe('stuck');
  });
});

describe('trouble', () => {
  test('a port in use is named', async () => {
    const { port } = await serving(folder());
    await expect(serving(folder(), { port })).rejects.toThrow(`Port ${port} is in use`);
  });

  test('a broken kind is a warning until it is mended, and the others go on', async () => {
    const here = folder(CHORES);
    await here.create('adr', 'Keep hens');
    const { read, until } = await serving(here);
    const path = '.docketry/templates/chore/kind.yaml';
    here.write({ [path]: `${CHORES[path]}colour: red\n` });
    await until(async () => (await read('workspace')).warnings.length);
    expect((await read('board', { kind: 'chore', limit: 9 })).error.message).toMatch(
      /kind\.yaml:\d+: Unknown key 'colour'/,
    );
    expect((await read('table', { all: true, limit: 9 })).total).toBe(1);
    here.write({ [path]: CHORES[path] });
    await until(async () => (await read('table', { all: true, limit: 9 })).total === 2);
  });

  test('a deleted workspace is reported, is not made again by a write, and is followed when it returns', async () => {
    const here = folder(CHORES);
    const { read, write, until, warnings } = await serving(here);
    rmSync(here.root, { recursive: true });
    await read('changes', { since: (await read('changes')).version });
    expect((await read('workspace')).error.message).toContain('Workspace folder not found');
    expect(warnings).toEqual([expect.stringContaining('Workspace folder not found')]);
    expect((await write('create', { kind: 'adr', answers: { title: 'Hens' } })).error.code).toBe(
      'invalid-config',
    );
    expect(here.has('')).toBe(false);
    mkdirSync(here.root);
    here.write(CHORES);
    await until(async () => (await read('record', { ref: GATE.ref })).title);
  });
});
