// The sections of a plain-text backlog. Each title stands between rows of `=`, or only above one:
//   SECTION B — Security

import { DocketryError } from '../../util/errors.ts';
import type { Span } from '../../util/splice.ts';
import { fold, quoted } from '../../util/words.ts';

const BAR = '='.repeat(80);
const TITLE = /^(?:={20,} *\n)?([ \t]+)SECTION ([A-Z])\b(?: *[—–:-] *| *)(.*)\n={20,} *\n/gm;
const TAIL = /^(?:={20,} *\n)?[ \t]+(?:RECOMMENDED|NOTES)\b.*\n={20,} *$/m;

/** The span runs from its title to the next one, or to the notes at the end of the file. */
export interface BlockSection extends Span {
  letter: string;
  title: string;
  /** Its own lines. */
  header: string;
}

/** Where the entries end, and the file's own notes begin. */
export const endOfEntries = (text: string): number => TAIL.exec(text)?.index ?? text.length;

export function readBlockSections(text: string): BlockSection[] {
  const found = text.includes('SECTION ') ? [...text.matchAll(TITLE)] : [];
  const last = found.length ? endOfEntries(text) : 0;
  return found.map(({ 0: header, 2: letter = '', 3: words = '', index: start }, at) => ({
    letter,
    title: words.trim() || letter,
    header,
    start,
    end: found[at + 1]?.index ?? (last > start ? last : text.length),
  }));
}

/** By its title, its letter, or a part of its title that no other has. */
export function findBlockSection(sections: readonly BlockSection[], name: string): BlockSection | undefined {
  const wanted = fold(name);
  const tests: ((section: BlockSection) => boolean)[] = [
    ({ title }) => fold(title) === wanted,
    ({ letter }) => new RegExp(`^(?:section )?${letter}(?: [—–-] .*)?$`, 'i').test(name),
    ({ title }) => ` ${fold(title)} `.includes(` ${wanted} `),
  ];
  const [found, ...others] = tests.map((test) => sections.filter(test)).find((some) => some.length) ?? [];
  if (!found || others.every(({ title }) => title === found.title)) return found;
  const titles = [found, ...others].map(({ title }) => quoted(title)).join(' or ');
  throw new DocketryError('ambiguous', `No single section matches ${quoted(name)}. It could be ${titles}`);
}

/** The header of one more section, drawn as the last one is. */
export function nextHeader(sections: readonly BlockSection[], title: string): string {
  const letter = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].find((one) =>
    sections.every((other) => other.letter < one),
  );
  if (!letter) throw new DocketryError('limit', 'The file has no letter left for another section');
  const model = sections.at(-1)?.header ?? `${BAR}\n  SECTION\n${BAR}\n`;
  return model.replace(/SECTION.*/, () => `SECTION ${letter} — ${title}`);
}
