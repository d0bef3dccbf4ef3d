// A page carries its own checksum, so an edit by hand is noticed in any clone. Pages are read with LF line ends, so
// git's conversion to CRLF does not count as an edit.
import type { Hasher } from '../../util/hash.ts';
import { withOwnText } from './kept-in-page.ts';

const GENERATOR_MARK = '<meta name="generator" content="docketry">';

/** The checksum shares the mark's line, so that deleting a line cannot make a page look unsealed. The owner's text is not part of it. */
export function sealPage(page: string, hash: Hasher): string {
  return page.replace(GENERATOR_MARK, `${GENERATOR_MARK}<!-- sha256:${hash(withOwnText(page, ''))} -->`);
}

/** An `unsealed` page is from docketry 0.1.0, which wrote no checksum. */
export function originOf(page: string, hash: Hasher): 'generated' | 'edited' | 'unsealed' | 'foreign' {
  const seal = /<!-- sha256:[\da-f]{64} -->/;
  if (seal.test(page) && page.includes(GENERATOR_MARK))
    return sealPage(page.replace(seal, ''), hash) === page ? 'generated' : 'edited';
  const head = page.slice(0, 1000);
  if (!head.includes(GENERATOR_MARK)) return 'foreign';
  return head.includes(`${GENERATOR_MARK}\n`) ? 'unsealed' : 'edited';
}
