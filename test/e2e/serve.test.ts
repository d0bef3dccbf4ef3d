import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ALL, folder } from '../support/folder.ts';
import { CLI, cli, terminal } from '../support/processes.ts';
import { findProgram } from '../support/programs.ts';
import { CHORES, GATE, serving } from '../support/web.ts';

const eventually = (look) => expect.poll(look, { timeout: 20_000, interval: 25 });

test('in a terminal it opens the browser, and Ctrl-C ends it', async () => {
  const here = folder({ ...CHORES, browser: '#!/bin/sh\necho "$1" > "$0.asked"\n' });
  chmodSync(here.path('browser'), 0o755);
  const { answer, exit } = terminal([CLI, 'serve', '--port', '0'], {
    cwd: here.root,
    env: { BROWSER: here.path('browser') },
  });
  await answer('/?token=');
  await eventually(() => here.has('browser.asked') && here.read('browser.asked')).toMatch(/\?ticket=.*\n/);
  const { headers } = await fetch(here.read('browser.asked').trim(), { redirect: 'manual' });
  await answer('Ctrl-C', '\x03');
  const { status, screen } = await exit;
  expect([status, screen]).toEqual([0, expect.stringMatching(/Stopped\.\n$/)]);
  expect(screen).toContain(headers.get('location'));
});

test('--json prints one line once it listens, and a second server is refused that port', async () => {
  const here = folder(CHORES);
  const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', '--json'], { cwd: here.root });
  onTestFinished(() => void child.kill());
  const { ok, url } = JSON.parse((await once(child.stdout, 'data'))[0]);
  expect([ok, (await fetch(url)).status]).toEqual([true, 200]);
  expect(await cli(here, ['serve', '--port', new URL(url).port])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is in use'),
  });
  expect((await cli(here, ['board'])).stdout).toBe(
    `Waiting (1)\n  ${GATE.ref}\tOil the gate\n\nStuck (0)\n\nChecked (0)\n`,
  );
});

const chromium = findProgram('chromium', 'chromium-browser', 'google-chrome');

describe.skipIf(!chromium)('in a browser', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await (await import('playwright-core')).chromium.launch({ executablePath: chromium });
  }, 60_000);
  afterAll(() => browser.close());

  async function open(here, path, { width = 1280, ...options } = {}) {
    const server = await serving(here, options);
    const page = await browser.newPage({ viewport: { width, height: 800 }, reducedMotion: 'reduce' });
    const { origin } = new URL(server.url);
    const surprises = [];
    page.on('request', (request) => request.url().startsWith(origin) || surprises.push(request.url()));
    page.on(
      'console',
      (message) => /Failed to load resource/.test(message.text()) || surprises.push(message.text()),
    );
    page.on('pageerror', (error) => surprises.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(surprises).toEqual([]);
    });
    await page.goto(`${origin}${path}${path.includes('?') ? '&' : '?'}token=${server.token}`);
    const button = (name) => page.getByRole('button', { name, exact: true });
    const column = (name) => page.getByRole('region', { name, exact: true });
    const focused = () => page.evaluate('document.activeElement.dataset.ref');
    return { page, server, button, column, focused, dialog: page.getByRole('dialog').last() };
  }

  test('a card is dragged and undone, moved by keyboard, and follows its file', async () => {
    const here = folder();
    await here.create('task', 'Paint', { subtasks: ['Sand'] });
    await here.create('task', 'Sweep');
    const before = here.read('kanban.md');
    const { page, button, column, focused } = await open(here, '/board/task');
    await page.getByRole('link', { name: 'Paint' }).dragTo(column('Done'));
    await page.getByText('it has open subtasks').waitFor();
    expect(here.show('task:1')).toMatchObject({ state: 'done', fields: { finished: expect.any(String) } });
    await button('Undo').click();
    await column('To Do').getByText('Paint').waitFor();
    expect(here.read('kanban.md')).toBe(before);

    await page.locator('main').focus();
    for (const key of ['j', 'ArrowDown', 'Shift+ArrowRight']) await page.keyboard.press(key);
    await page.getByText('Moved TASK-002 to In Progress').waitFor();
    expect([here.show('task:2').state, await focused()]).toEqual(['in-progress', 'task:TASK-002']);
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'Sweep' }).waitFor();
    await page.keyboard.press('Escape');
    await eventually(focused).toBe('task:TASK-002');

    here.write({ 'kanban.md': here.read('kanban.md').replace('Sweep', 'Sweep the yard') });
    await column('In Progress').getByText('Sweep the yard').waitFor();
  });

  test.runIf(ALL)('a move asks for the note or field that it needs, and a barred one says why', async () => {
    const here = folder(CHORES);
    const { page, button, column, dialog } = await open(here, '/board/chore');
    const card = page.getByRole('link', { name: 'Oil the gate' });
    await card.dragTo(column('Stuck'));
    await dialog.getByLabel('Note').fill('No oil');
    await button('Move').click();
    await column('Stuck').getByText('Oil the gate').waitFor();
    await dialog.waitFor({ state: 'detached' });
    expect(here.read(GATE.path)).toContain('No oil');

    await card.press('m');
    await dialog.getByRole('combobox').fill('check');
    await page.keyboard.press('Enter');
    await dialog.getByLabel('Checker').fill('me');
    await page.keyboard.press('Enter');
    await dialog.waitFor({ state: 'detached' });
    expect(here.show(GATE.ref)).toMatchObject({ state: 'checked', fields: { checker: 'me' } });

    await card.dragTo(column('Waiting'));
    await page.getByRole('alert').getByText('checked is final').waitFor();
    await column('Checked').getByText('Oil the gate').waitFor();
  });

  test.runIf(ALL)('a form shows each error beside its field, then the file, and creates it', async () => {
    const here = folder(CHORES);
    const { page, button, dialog } = await open(here, '/table/chore');
    await button('New chore').click();
    await dialog.getByLabel('Title').fill('Oil the gate');
    await dialog.getByLabel('Hours').fill('many');
    await button('Create').click();
    const noteOn = (label) =>
      dialog.locator('.field', { hasText: label }).locator('.error').allTextContents();
    await eventually(() => noteOn('Hours')).toEqual([expect.stringContaining('Expected a number')]);
    expect(await noteOn('Title')).toEqual([expect.stringContaining('already exists')]);
    await dialog.getByLabel('Title').fill('Sweep');
    await dialog.getByLabel('Hours').fill('2');
    const preview = await dialog.locator('pre', { hasText: 'hours: 2' }).textContent();
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: 'Sweep' }).waitFor();
    expect(here.read('chores/sweep.md')).toBe(`${preview}\n`);

    await page.getByRole('combobox', { name: 'Filter' }).fill('hours>1');
    await eventually(() => page.url()).toMatch(/\/table\/chore\?where=hours%3E1$/);
    await page.reload();
    await eventually(() => page.locator('tbody a').allTextContents()).toEqual(['Sweep']);
  });

  test.runIf(ALL)('what is typed survives a change on disk, and is not saved over it unasked', async () => {
    const here = folder(CHORES);
    const { page, button, dialog } = await open(here, `/?open=${GATE.ref}`);
    await dialog.getByRole('checkbox', { name: 'Use it' }).check();
    await eventually(() => here.read(GATE.path)).toContain('- [ ] Buy oil\n- [x] Use it');
    await dialog.getByRole('textbox', { name: 'Note' }).fill('Half a note');
    await button('Edit Why').click();
    const editor = dialog.getByRole('textbox', { name: 'Why' });
    await editor.fill('Mine');
    here.write({ [GATE.path]: here.read(GATE.path).replace('It squeaks.', 'Theirs') });
    await dialog.getByText('Theirs').waitFor();
    await page.keyboard.type(', still');
    await button('Save').click();
    await dialog.getByRole('alert').getByText('nothing was saved').waitFor();
    expect([await editor.inputValue(), await dialog.locator('.theirs pre').textContent()]).toEqual([
      'Mine, still',
      'Theirs',
    ]);
    expect(here.read(GATE.path)).toContain('Theirs');

    await button('Replace it with mine').click();
    await editor.waitFor({ state: 'detached' });
    await button('Edit the title').click();
    await dialog.getByRole('textbox', { name: 'Title' }).fill('Grease the gate');
    await page.keyboard.press('Enter');
    await dialog.getByRole('heading', { name: 'Grease the gate' }).waitFor();
    await button('Add note').click();
    await eventually(() => here.show('chore:grease-the-gate').body).toMatch(
      /## Why\n\nMine, still\n.*: Half a note/s,
    );
  });

  test.runIf(ALL)(
    'read-only on a phone: text stays text, nothing writes, and a stopped server is noticed',
    async () => {
      const markup = '<img src=x onerror=window.ran=1>';
      const here = folder(CHORES);
      await here.create('adr', markup, {
        body: `${markup} [a](javascript:ran=1) ![a](https://docs.example/a.png)`,
      });
      const { page, server, dialog } = await open(here, '/table', { width: 360, readOnly: true });
      await page.getByRole('link', { name: markup }).click();
      await dialog.locator('.prose', { hasText: markup }).waitFor();
      expect(await dialog.locator('img, a[href^=javascript], textarea, .value:is(button)').count()).toBe(0);
      expect(await page.getByRole('button', { name: /^(New|Edit|Remove|Undo)/ }).count()).toBe(0);
      expect(await page.evaluate('[window.ran, document.querySelector(".record").scrollWidth]')).toEqual([
        undefined,
        360,
      ]);
      await server.close();
      await dialog.getByText('The server does not answer').waitFor();
    },
  );
});
