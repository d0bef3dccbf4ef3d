// File names that carry a number, as people and other tools write them:
//   0001_use_mysql.md   0001 Use MySQL.md   ADR001-use-mysql.md   SHOP-ADR-0001-tea.mdx   0001.md

export interface NumberedName {
  prefix: string;
  number: string;
  /** What stands between the number and the slug. */
  gap: string;
  slug: string;
  extension: string;
}

const NUMBER = String.raw`^((?:[A-Za-z][A-Za-z_ .-]{0,40})?)(?!\d{4}[-_.]\d\d[-_.]\d\d)(\d{1,7})(?!\d)`;
const NAME = new RegExp(String.raw`${NUMBER}(?:([-–—_ .]{1,3})(.+))?(\.(?:md|markdown|mdx))$`, 'i');

/** Words before a number make it a record's number if they name the kind, are capitals, or the number is padded. */
function isRecordNumber(prefix: string, number: string, kind: string): boolean {
  const words = prefix.toLowerCase().split(/[^a-z]+/);
  return (
    !prefix ||
    words.includes(kind) ||
    /^0\d/.test(number) ||
    (/^[A-Z-]+[-_]$/.test(prefix) && number.length < 4)
  );
}

export function parseNumberedName(name: string, kind: string): NumberedName | undefined {
  const [, prefix = '', number, gap = '', slug = '', extension = ''] = NAME.exec(name) ?? [];
  if (!number || !isRecordNumber(prefix, number, kind) || isHousekeeping(name)) return undefined;
  return { prefix, number, gap, slug, extension };
}

/** The number that any file or folder takes up by its name. A year, or a large number after a word, is not one. */
export function numberInName(name: string, kind: string): string | undefined {
  const [, prefix = '', number] = new RegExp(NUMBER).exec(name) ?? [];
  if (!number || /^(19|20)\d\d$/.test(number)) return undefined;
  return isRecordNumber(prefix, number, kind) || (/^[A-Za-z]+[-_ ]$/.test(prefix) && number.length < 3)
    ? number
    : undefined;
}

/** `template.md`, `adr.template.md`, `0000-template.md` or `NNNN-adr-template.md`, but not `0007-email-template.md`. */
export function isTemplateName(name: string): boolean {
  return (
    /(?:^|[-_. 0])template(?:[-_. ][a-z-]{1,20})?\.(?:md|markdown|mdx)$/i.test(name) &&
    !/^\D*0*[1-9]/.test(name)
  );
}

const ABOUT_THE_FOLDER =
  /^(?:_.*|(?:[a-z]*[-_ ]?0+[-_ ])?(?:readme|index|toc|summary|contributing|changelog|license|agents|claude|gemini)(?:\.[\w-]{2,5})?\.\w+)$/i;

/** The files that a folder of records has for its own upkeep. */
export const isHousekeeping = (name: string): boolean => ABOUT_THE_FOLDER.test(name) || isTemplateName(name);
