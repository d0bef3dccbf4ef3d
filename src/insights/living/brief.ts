import type { Draft } from '../../changes/draft.ts';
import { loadKinds } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import type { Page } from '../../kinds/views.ts';
import { gather } from '../../query/gather-records.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { withoutComments } from '../../syntax/markdown/scanner/html-blocks.ts';
import { readViews } from '../../syntax/markdown/view-comments.ts';
import { today } from '../../util/dates.ts';
import { DocketryError } from '../../util/errors.ts';
import { pagePath, pageTemplate } from './refresh-views.ts';
import { renderView, withViews } from './render-views.ts';

export interface Brief {
  title: string;
  date: string;
  /** Those that have something to say. */
  sections: { heading: string; text: string }[];
}

export const briefPage = ({ pages }: Kind): Page | undefined => pages.find(({ name }) => name === 'brief');

/** The brief of the first kind that has one and a record. `source` is its file if that has views, and else its template. */
export function readBrief(draft: Draft): {
  brief: Brief;
  record: StoredRecord;
  path: string | undefined;
  source: string;
} {
  const [record] = gather(draft, undefined, { isWanted: (kind) => !!briefPage(kind) }).records;
  const page = record && briefPage(record.kind);
  if (!record || !page) {
    const kind = loadKinds(draft.workspace).kinds.find(briefPage);
    const hint = kind ? `. Start one with: docketry new ${kind.name}` : '';
    throw new DocketryError('not-found', `There is no ${kind?.name ?? 'record'} to summarize${hint}`);
  }
  const path = pagePath(draft, record.kind, page);
  const written = (path && draft.read(path)) ?? '';
  const isTrusted = !readViews(written).views.length;
  const source = isTrusted ? pageTemplate(draft, page, record) : written;
  const bare = withViews(
    source,
    (view) => source.slice(view.opening, view.start) + source.slice(view.end, view.closing),
  );
  const sections = readSections(bare)
    .filter(({ level }) => level === 2)
    .map((section) => {
      const part = bare.slice(section.content.start, section.end);
      const text = withViews(part, (view) => {
        const markdown = renderView(draft, '## Part\n', view, { isTrusted }, '');
        return markdown && `${view.verb === 'list' ? withoutRepeats(markdown) : markdown}\n`;
      });
      return {
        heading: section.title,
        text: withoutComments(text)
          .replace(/^(- .*)\n\n+(?=- )/gm, '$1\n')
          .trim(),
      };
    });
  return {
    brief: { title: record.title, date: today(), sections: sections.filter(({ text }) => text) },
    record,
    path,
    source,
  };
}

/** A log may say the same thing on several days. */
const withoutRepeats = (markdown: string): string =>
  markdown
    .split('\n')
    .filter((line, index, lines) => !line.startsWith('- ') || lines.indexOf(line) === index)
    .join('\n');

export function briefMarkdown({ title, date, sections }: Brief): string {
  return [
    `# ${title}`,
    `Where things stand on ${date}.`,
    ...sections.map(({ heading, text }) => `## ${heading}\n\n${text}`),
  ].join('\n\n');
}
