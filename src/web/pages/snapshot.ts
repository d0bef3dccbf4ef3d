import { Survey } from '../../insights/survey.ts';
import type { Holders } from '../../query/claims/holders.ts';
import { findRecord } from '../../query/find-record.ts';
import { keyOf, type StoredRecord } from '../../storage/record.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface Viewer {
  actor: string;
  isReadOnly: boolean;
  /** The address at which the server gives this picture. */
  pictureAddress(path: string): string | undefined;
}

/** One reading of the workspace. The requests that make up a view share it, until a file changes. */
export class Snapshot {
  readonly workspace: Workspace;
  readonly viewer: Viewer;
  readonly survey: Survey;
  readonly holders: Holders;
  private byRef: Map<string, StoredRecord> | undefined;

  constructor(workspace: Workspace, viewer: Viewer) {
    this.workspace = workspace;
    this.viewer = viewer;
    this.survey = new Survey(workspace);
    this.holders = this.survey.holders;
  }

  /** Only by its exact ref. */
  withRef(ref: string): StoredRecord | undefined {
    this.byRef ??= new Map(this.survey.records.map((record) => [this.survey.refOf(record), record]));
    return this.byRef.get(ref);
  }

  /** A record twice over: `whole` has its text, and `surveyed` is the one that the survey and its graph know. */
  find(ref: string): { whole: StoredRecord; surveyed: StoredRecord } {
    const whole = findRecord(this.survey.draft, ref);
    const isSame = (other: StoredRecord): boolean =>
      other.path === whole.path && keyOf(other) === keyOf(whole);
    return { whole, surveyed: this.survey.records.find(isSame) ?? whole };
  }
}
