import { historyPage } from '../pages/activity.ts';
import { fieldPage, formPage, previewPage } from '../pages/form.ts';
import { boardPage, searchPage, tablePage, vocabularyPage } from '../pages/lists.ts';
import { overviewPage } from '../pages/overview.ts';
import { recordPage } from '../pages/record.ts';
import type { Snapshot } from '../pages/snapshot.ts';
import { workspacePage } from '../pages/workspace.ts';
import type { Replies } from '../protocol/replies.ts';
import type { Reads } from '../protocol/requests.ts';

export type PageName = Exclude<keyof Reads, 'changes'>;

const PAGES: {
  [Name in PageName]: (snapshot: Snapshot, input: Reads[Name]) => Replies[Name] | Promise<Replies[Name]>;
} = {
  workspace: workspacePage,
  overview: overviewPage,
  board: boardPage,
  table: tablePage,
  vocabulary: vocabularyPage,
  search: searchPage,
  record: recordPage,
  history: historyPage,
  form: formPage,
  field: fieldPage,
  preview: previewPage,
};

export const runRead = <Name extends PageName>(snapshot: Snapshot, name: Name, input: Reads[Name]) =>
  PAGES[name](snapshot, input);
