// What a status page keeps from one writing to the next: its owner's text, and the choice of its parts.

import { toList } from '../../util/value.ts';
import type { PartOptions } from './parts.ts';

const OWN_TEXT = /(?<=<!-- docketry:text -->).*?(?=<!-- docketry:end-text -->)/s;
const CHOICE = /<meta name="docketry-parts" content="([^"]*)">/;

export const ownTextOf = (page: string): string => OWN_TEXT.exec(page)?.[0] ?? '';

export const withOwnText = (page: string, html: string): string => page.replace(OWN_TEXT, () => html);

/** For the page's `docketry-parts`. Empty if nothing is chosen. */
export function encodeChoice({ where, group, parts }: PartOptions): string {
  const pairs = Object.entries({ where, group, parts }).flatMap(([name, values]) =>
    toList(values).flatMap((value): [string, string][] => (value ? [[name, value]] : [])),
  );
  return new URLSearchParams(pairs).toString();
}

export function choiceOf(page: string): PartOptions {
  const escaped = CHOICE.exec(page)?.[1] ?? '';
  const pairs = new URLSearchParams(escaped.replaceAll('&#x3D;', '=').replaceAll('&amp;', '&'));
  return {
    where: pairs.getAll('where'),
    group: pairs.get('group') ?? undefined,
    parts: pairs.getAll('parts'),
  };
}
