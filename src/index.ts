export { openWorkspace, workspaceOpener } from './api/open-workspace.ts';
export { type CheckOptions, checkRecords, type Finding, fixRecords } from './api/read/check-records.ts';
export { type Board, type BoardOptions, getBoard } from './api/read/get-board.ts';
export { type Brief, getBrief } from './api/read/get-brief.ts';
export { type Changelog, type ChangelogOptions, getChangelog } from './api/read/get-changelog.ts';
export { type ContextOptions, type ContextRecord, getContext } from './api/read/get-context.ts';
export { type GraphOptions, getGraph, type RecordGraph } from './api/read/get-graph.ts';
export { type Child, type FullRecord, type GetOptions, getRecord, type Link } from './api/read/get-record.ts';
export { getStatus, type Status } from './api/read/get-status.ts';
export { type ClaimsQuery, listClaims } from './api/read/list-claims.ts';
export { type DueForReview, listDueForReview } from './api/read/list-due-for-review.ts';
export { type Gap, listGaps } from './api/read/list-gaps.ts';
export { type HistoryStep, listHistory } from './api/read/list-history.ts';
export { type FieldInfo, type KindInfo, listKinds } from './api/read/list-kinds.ts';
export { listNext, listWaves, type NextOptions, type Waves } from './api/read/list-next.ts';
export {
  type FormatOptions,
  formatRecords,
  type ListedRecord,
  type ListQuery,
  listRecords,
  type RecordList,
} from './api/read/list-records.ts';
export { type SearchHit, type SearchOptions, searchRecords } from './api/read/search-records.ts';
export { type WaitOptions, type WaitResult, waitFor } from './api/read/wait-for.ts';
export { type AdoptOptions, type AdoptResult, adopt, type SkippedFile } from './api/write/adopt.ts';
export { type ClaimOptions, type ClaimResult, claimRecord } from './api/write/claim-record.ts';
export { createFromRecord } from './api/write/create-from-record.ts';
export { createRecord } from './api/write/create-record.ts';
export { type BatchOptions, type BatchResult, createRecords } from './api/write/create-records.ts';
export { type DropOptions, dropClaim } from './api/write/drop-claim.ts';
export { type GenerateOptions, type GenerateResult, generate } from './api/write/generate.ts';
export {
  type Candidate,
  type FoundKind,
  type InitOptions,
  initWorkspace,
} from './api/write/init-workspace.ts';
export { type LinkResult, linkRecords, unlinkRecords } from './api/write/link-records.ts';
export { type MoveOptions, moveRecord, moveRecords } from './api/write/move-record.ts';
export { type RegenerateOptions, type RegenerateResult, regenerate } from './api/write/regenerate.ts';
export { removeRecord } from './api/write/remove-record.ts';
export { type NewName, renameRecord } from './api/write/rename-record.ts';
export { saveBrief } from './api/write/save-brief.ts';
export { type TrustOptions, type TrustResult, trustWorkspace } from './api/write/trust-workspace.ts';
export { type RedoOptions, redo, type UndoOptions, type UndoResult, undo } from './api/write/undo.ts';
export { type ManagedFile, updateManagedFiles } from './api/write/update-managed-files.ts';
export { type UpdateResult, updateRecords } from './api/write/update-records.ts';
export { type ReportOptions, writeReport } from './api/write/write-report.ts';
export type { CommandRun } from './changes/commands.ts';
export type { FileChange, WriteOptions, WriteResult } from './changes/commit.ts';
export type { Answers } from './engine/answers.ts';
export type { Edit } from './engine/edit-record.ts';
export type { RecordResult, RecordsResult } from './engine/finalize-records.ts';
export type { Shipped, ShippedChange } from './insights/shipped/find-shipped.ts';
export type { OverviewRecord, Suggestion } from './insights/survey.ts';
export type { Claim } from './query/claims/to-claim.ts';
export type { Listing } from './query/gather-records.ts';
export type { FilterOptions } from './query/parse-filter.ts';
export type { DocketRecord } from './storage/record.ts';
export type { Warning } from './util/errors.ts';
export { DocketryError, type ErrorCode } from './util/errors.ts';
export type { Fields, Value } from './util/value.ts';
export type { WorkspaceOptions } from './workspace/locate.ts';
export { loadPlopfile } from './workspace/plopfile.ts';
export type { Origin } from './workspace/template-folders.ts';
export type { Area, Pack, Workspace } from './workspace/workspace.ts';
