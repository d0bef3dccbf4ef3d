// The status page as a file: what it keeps from one report to the next, and the checksum that shows edits by hand.

import { createRequire } from 'node:module';
import { PAGE_RENDERER } from '../../package.ts';
import type { Hasher } from '../../util/hash.ts';
import { toList } from '../../util/value.ts';
import type { PageRenderer, StatusPage } from './model.ts';
import type { PartOptions } from './status-page.ts';

const GENERATOR_MARK = '<meta name="generator" content="docketry">';
const CHECKSUM = /<!-- sha256:[\da-f]{64} -->/;
const OWN_TEXT = /(?<=<!-- docketry:text -->).*?(?=<!-- docketry:end-text -->)/s;
const OPTIONS = /<meta name="docketry-parts" content="([^"]*)">/;

/** The page, still without its owner's text and its checksum. */
export function renderPage(page: StatusPage, { where, group, parts }: PartOptions): string {
  const pairs = Object.entries({ where, group, parts }).flatMap(([name, values]) =>
    toList(values).flatMap((value): [string, string][] => (value ? [[name, value]] : [])),
  );
  const renderer: PageRenderer = createRequire(import.meta.url)(PAGE_RENDERER);
  return renderer
    .renderPage(page, new URLSearchParams(pairs).toString())
    .replace(/[^\t\n -~\xa0-\uffff]/g, '\ufffd');
}

/** The options that a page was made with. */
export function optionsOf(page: string): PartOptions {
  const escaped = OPTIONS.exec(page)?.[1] ?? '';
  const pairs = new URLSearchParams(escaped.replaceAll('&#x3D;', '=').replaceAll('&amp;', '&'));
  return {
    where: pairs.getAll('where'),
    group: pairs.get('group') ?? undefined,
    parts: pairs.getAll('parts'),
  };
}

export const ownTextOf = (page: string): string => OWN_TEXT.exec(page)?.[0] ?? '';

export const withOwnText = (page: string, html: string): string => page.replace(OWN_TEXT, () => html);

/** The checksum leaves out the owner's text. It shares the mark's line, so that deleting a line cannot hide an edit. */
export function withChecksum(page: string, hash: Hasher): string {
  return page.replace(GENERATOR_MARK, `${GENERATOR_MARK}<!-- sha256:${hash(withOwnText(page, ''))} -->`);
}

/** Pages are read with LF line ends, so git's CRLF is no edit. An `unchecked` page is from 0.1.0, which wrote no checksum. */
export function originOf(page: string, hash: Hasher): 'generated' | 'edited' | 'unchecked' | 'foreign' {
  if (CHECKSUM.test(page) && page.includes(GENERATOR_MARK))
    return withChecksum(page.replace(CHECKSUM, ''), hash) === page ? 'generated' : 'edited';
  const head = page.slice(0, 1000);
  if (!head.includes(GENERATOR_MARK)) return 'foreign';
  return head.includes(`${GENERATOR_MARK}\n`) ? 'unchecked' : 'edited';
}
