import type { Workspace } from '../workspace/workspace.ts';

export interface TemplateSource {
  /** As messages name the file. */
  path: string;
  /** With LF line ends and a final newline, as records are. */
  text: string;
  /** With the file's own line ends, and no newline added. */
  verbatim: string;
}

export interface Partials {
  find(name: string): TemplateSource | undefined;
  names(): string[];
}

/** What a template needs to know of the kind that it belongs to. */
export interface TemplateOwner {
  name: string;
  fields: readonly { name: string }[];
  start?: { name: string } | undefined;
  /** A generator has plop's case helpers, and its files are rendered as they are saved. */
  isGenerator?: boolean | undefined;
  source(name: string): TemplateSource | undefined;
  partials?: Partials | undefined;
  /** Set where the workspace has a plopfile, whose helpers and partials the kind may use. */
  lender?: Workspace | undefined;
  /** Whether a helper of this name is the plopfile's. */
  borrows?(name: string): boolean;
}
