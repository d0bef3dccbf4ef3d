import type { Draft } from '../changes/draft.ts';
import { amendRecord } from '../engine/update-record.ts';
import type { Field, Kind } from '../kinds/kind.ts';
import type { StoredRecord } from '../storage/record.ts';
import { storageOf } from '../storage/storage-of.ts';
import { bodyPlace } from '../storage/value-places.ts';
import { findKeyLine, storedKey } from '../syntax/front-matter/read-front-matter.ts';
import type { MarkdownDocument } from '../syntax/markdown-document.ts';
import { lineNumberAt } from '../util/splice.ts';
import type { Value } from '../util/value.ts';

export type Severity = 'error' | 'warning';

export interface Problem {
  message: string;
  /** Default: the record's main file. */
  path?: string | undefined;
  /** Default: where the record starts. */
  line?: number | undefined;
  /** Set for a doubtful case, which must not fail the check whatever the rule's severity. */
  isOnlyWarning?: boolean | undefined;
  /** Given only where there is one right answer. */
  fix?: (() => void) | undefined;
}

export interface Rule {
  /** `off` is for a rule that a kind has to ask for. */
  severity: Severity | 'off';
  /** Called once for a kind, so that a rule can index what it compares records with. Undefined: it does not apply. */
  prepare(draft: Draft, kind: Kind): ((record: StoredRecord) => Problem[]) | undefined;
}

export function lineOfField(
  record: StoredRecord,
  field: Pick<Field, 'name' | 'label' | 'homes'>,
): number | undefined {
  const document = documentOf(record);
  if (!document) return undefined;
  const { fields, span } = document.frontMatter;
  for (const home of field.homes) {
    if (home === 'none') continue;
    const place =
      home === 'front-matter'
        ? span && findKeyLine(record.text, span, storedKey(fields, field.name) ?? field.name)
        : bodyPlace(document, home, field.label).span;
    if (place) return lineNumberAt(record.text, place.start);
  }
  return undefined;
}

/** The fix that gives a field this value. */
export function setting(
  draft: Draft,
  record: StoredRecord,
  field: Field,
  value: Value | undefined,
): () => void {
  return () => amendRecord(draft, record, { fields: { [field.name]: value } });
}

/** Parsed only for the rules that ask. An entry has no document of its own. */
export function documentOf(record: StoredRecord): MarkdownDocument | undefined {
  return storageOf(record.kind).documentOf(record);
}

/** A problem with its place and its rule. */
export interface Found extends Problem {
  path: string;
  line: number;
  severity: Severity;
  rule: string;
}
