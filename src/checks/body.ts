import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { namedFolderOf, type StoredRecord } from '../storage/record.ts';
import { readCheckbox } from '../syntax/markdown/checkboxes.ts';
import { isMarkdown, resolveLink } from '../syntax/markdown/link-targets.ts';
import type { Link } from '../syntax/markdown/links.ts';
import { readFileLinks } from '../syntax/markdown/links.ts';
import { readLines } from '../syntax/markdown/scanner/lines.ts';
import { describeRunaway, findRunaways } from '../syntax/markdown/scanner/open-blocks.ts';
import type { Problem, Rule } from './rule.ts';
import { documentOf } from './rule.ts';

export const brokenLink: Rule = {
  severity: 'off',
  prepare(draft) {
    // `checkLinks` sees to wiki links, which may name a record of any kind. On a web site, a path from the root may be
    // a page's address and no file.
    const isBroken = ({ form, target }: Link, from: string): boolean =>
      form !== 'wiki' &&
      (isMarkdown(target) || target[0] !== '/') &&
      !draft.exists(resolveLink(from, target));
    return (record) =>
      readFileLinks(documentOf(record)?.lines ?? [])
        .filter((link) => isBroken(link, record.path))
        .map(({ target, line, form }) => ({
          line,
          message: `The link to ${target} is broken`,
          isOnlyWarning: form === 'html' || target[0] === '/',
        }));
  },
};

export const unclosedBlock: Rule = {
  severity: 'warning',
  prepare: () => (record) =>
    (/```|~~~|</.test(record.text) ? findRunaways(documentOf(record)?.lines ?? []) : [])
      .slice(0, 1)
      .map((runaway) => ({ line: runaway.opener.number, message: describeRunaway(runaway) })),
};

const TASK_ID = /^(?:\[\w+\] )*[*_`[]*([A-Z]{1,4}-?\d+[a-z]?|\d+\.[\d.]*[a-z]?)[*_`\]:]*(?:\s|$)/;

/** In a record's list of tasks, two with one id, as when both sides of a merge have added the next. */
export function repeatedTaskIds(draft: Draft, { kind, file, boxText }: StoredRecord): Problem[] {
  if (!boxText) return [];
  const path = `${namedFolderOf(file)}/${kind.folder?.boxes}`;
  const seen = new Map<string, number>();
  let section = 0;
  return readLines(draft.read(path) ?? '').flatMap((line) => {
    if (line.block === 'heading') section++;
    const box = readCheckbox(line);
    const id = box && TASK_ID.exec(box.text)?.[1];
    if (!id) return [];
    // Plain numbers may start again under each heading.
    const key = /^\d/.test(id) ? `${section} ${box.opening.search(/\S/)} ${id}` : id;
    const first = seen.get(key);
    if (first)
      return {
        path,
        line: line.number,
        message: `Duplicate: line ${first} has the same task id ${id}`,
        isOnlyWarning: true,
      };
    seen.set(key, line.number);
    return [];
  });
}

export const fileName: Rule = {
  severity: 'off',
  prepare:
    (_draft, kind) =>
    ({ file, path }) => {
      const pattern = kind.slug?.pattern;
      if (file.place.readOnly) {
        const proper = kind.places.find(
          (place) => !place.readOnly && JSON.stringify(place.when) === JSON.stringify(file.place.when),
        );
        return [
          {
            message: `The name should have the form ${posix.basename(proper?.pattern.source ?? '').replace(/[{}]/g, '')}${proper ? '' : 'that the kind writes'}`,
          },
        ];
      }
      if (/^\d{4}-\d\d-\d\d/.test(file.values.slug ?? ''))
        return [{ message: 'The name should have no date here' }];
      const isProper = !pattern || new RegExp(pattern, 'u').test(file.values.slug ?? '');
      return isProper
        ? []
        : [
            {
              message: `The name '${posix.basename(path)}' should be lower-case words joined by hyphens (${pattern})`,
            },
          ];
    },
};
