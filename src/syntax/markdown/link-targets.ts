// From the destination of a link to a workspace path, and back.
import { posix } from 'node:path';

export const MARKDOWN_EXTENSION = /\.(?:md|markdown|mdx)$/i;

export const isMarkdown = (path: string): boolean => MARKDOWN_EXTENSION.test(path);

export function decodeTarget(written: string): string {
  return written
    .replace(/\\([!-/:-@[-`{-~])/g, '$1')
    .replaceAll('&amp;', '&')
    .replace(/(?:%[\da-f]{2})+/gi, (escaped) => Buffer.from(escaped.replaceAll('%', ''), 'hex').toString());
}

/** The workspace path that a link in the file at `from` points to. A leading `/` starts at the root. */
export function resolveLink(from: string, target: string): string {
  return posix.join(target.startsWith('/') ? '.' : posix.dirname(from), target);
}

export function encodeTarget(path: string): string {
  return path.replace(/[\s()<>%#?|"']/g, (mark) =>
    /[()']/.test(mark) ? `%${mark.charCodeAt(0).toString(16)}` : encodeURIComponent(mark),
  );
}

export function linkTarget(from: string, to: string): string {
  // Put both paths deep in a made-up folder, so that a leading `..` resolves without depending on the working folder.
  const anchor = '/_'.repeat(32);
  return encodeTarget(posix.relative(posix.join(anchor, posix.dirname(from)), posix.join(anchor, to)));
}

export function markdownLink(text: string, from: string, to: string): string {
  return `[${text.replace(/[[\]\\]/g, '\\$&')}](${linkTarget(from, to)})`;
}

/** A wiki link names a file by the end of its path, in any letter case, with or without the extension. */
export function isWikiTarget(name: string, path: string): boolean {
  const key = (text: string): string => `/${text.replace(MARKDOWN_EXTENSION, '').normalize().toLowerCase()}`;
  return key(path).endsWith(key(name.replace(/^(\.{0,2}\/)+/, '')));
}
