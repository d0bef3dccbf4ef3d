import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { writeReport } from '../../src/index.ts';
import { folder } from '../support/folder.ts';
import { cli } from '../support/processes.ts';
import { findProgram } from '../support/programs.ts';

const ATTACK = '</script><img src=x onerror=window.hacked=1>';

test('it replaces only a page that it wrote, unless told to', async () => {
  const here = folder({ 'project_status.html': '<p>Mine</p>' });
  expect(await cli(here, ['report'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('was not written by docketry'),
  });
  expect(here.read('project_status.html')).toBe('<p>Mine</p>');
  await writeReport(here.open(), { force: true });
  await here.create('task', 'Paint');
  expect((await writeReport(here.open())).changes).toEqual([{ op: 'edit', path: 'project_status.html' }]);
  await expect(writeReport(here.open(), { out: '../page.html' })).rejects.toThrow('outside the workspace');
});

describe('a page that it wrote', () => {
  const PAGE = 'project_status.html';
  async function changed(change) {
    const here = folder();
    await writeReport(here.open());
    here.write({ [PAGE]: change(here.read(PAGE)) });
    await here.create('task', 'Paint');
    return here;
  }

  test.each([
    ['a paragraph', (page) => page.replace('</main>', '<p>Mine</p></main>')],
    ['a line at the end', (page) => `${page}<!-- mine -->\n`],
    ['a long comment at the top', (page) => `<!-- ${'mine '.repeat(300)} -->\n${page}`],
    ['a damaged checksum', (page) => page.replace('sha256:', 'sha:')],
  ])('is replaced only by force after %s', async (_, change) => {
    const here = await changed(change);
    const edited = here.read(PAGE);
    await expect(writeReport(here.open())).rejects.toThrow(/has been edited since.*--force/);
    expect(here.read(PAGE)).toBe(edited);
    await writeReport(here.open(), { force: true });
    await here.create('task', 'Sweep');
    await writeReport(here.open());
    expect(here.read(PAGE)).toContain('Sweep');
  });

  test('is refreshed, time after time, once git has given it CRLF', async () => {
    const here = await changed((page) => page.replaceAll('\n', '\r\n'));
    await writeReport(here.open());
    await here.create('task', 'Sweep');
    expect((await writeReport(here.open())).notices).toBeUndefined();
    expect(here.read(PAGE)).toContain('Sweep');
  });

  test('is refreshed, with a notice, if it is from before there was a checksum', async () => {
    const here = await changed((page) => page.replace(/<!-- sha256:\w+ -->/, ''));
    expect((await writeReport(here.open())).notices).toEqual([expect.stringContaining('had no checksum')]);
    expect(here.read(PAGE)).toContain('Paint');
  });
});

const executablePath = findProgram('chromium', 'chromium-browser');

describe.runIf(executablePath)('in a browser', () => {
  let browser: Browser;
  beforeAll(async () => {
    const { chromium } = await import('playwright-core');
    const args = [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
    ];
    browser = await chromium.launch({ executablePath, args });
  }, 60_000);
  afterAll(() => browser?.close(), 60_000);

  async function open(ref, width = 1200) {
    const here = folder();
    const body = `${ATTACK}\n\n[x](javascript:window.hacked=1) ![y](missing.png)`;
    await here.plan([
      { kind: 'spec', as: 'spec', title: 'auth', body },
      { kind: 'task', as: 'a', title: ATTACK, implements: 'spec' },
      { kind: 'task', title: 'Paint the café', depends_on: 'a', implements: 'spec' },
      { kind: 'task', title: 'Sweep', state: 'done' },
      ...Array.from({ length: 12 }, (_, index) => ({ kind: 'task', title: `Chore ${index}` })),
    ]);
    const url = pathToFileURL(here.path((await writeReport(here.open(), { ref })).path)).href;
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const surprises = [];
    page.on('request', (request) => request.url() === url || surprises.push(request.url()));
    page.on('console', (message) => surprises.push(message.text()));
    page.on('pageerror', (error) => surprises.push(error.message));
    await page.goto(url);
    const expectHarmless = async () => {
      expect([surprises, await page.evaluate('window.hacked')]).toEqual([[], undefined]);
      expect(await page.locator('img, a[href^="javascript"]').count()).toBe(0);
    };
    return { page, expectHarmless };
  }

  test('it filters and opens a panel by keyboard, makes no request and runs no injected script', async () => {
    const { page, expectHarmless } = await open();
    const onBoard = () => page.locator('.board .title').allTextContents();
    expect(await onBoard()).not.toContain('Chore 11');
    await page.getByRole('button', { name: 'Show more' }).click();
    expect(await onBoard()).toEqual(expect.arrayContaining([ATTACK, 'Chore 11']));
    await page.keyboard.press('/');
    await page.keyboard.type('cafe');
    expect([await onBoard(), await page.getByRole('status').textContent()]).toEqual([
      ['Paint the café'],
      '1 of 16 records',
    ]);

    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    expect(await page.locator('dialog[open] section h2').allTextContents()).toEqual([
      'Pending 14',
      'Shipped 1',
    ]);
    await page.keyboard.press('Escape');
    await page.locator('.node', { hasText: 'Paint' }).press('Enter');
    expect(await page.locator('dialog[open] .title').allTextContents()).toEqual([ATTACK, 'auth']);
    await expectHarmless();
  });

  test("one spec's page shows its text as text, and fits a phone", async () => {
    const { page, expectHarmless } = await open('spec:auth', 360);
    expect(await page.locator('article.prose').textContent()).toContain(ATTACK);
    expect(await page.locator('.board .title').count()).toBe(2);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    await expectHarmless();
  });
});
