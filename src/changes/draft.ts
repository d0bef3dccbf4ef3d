import { lstatSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';
import { startOfBody } from '../syntax/front-matter/read-front-matter.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import type { Aim, Target } from '../syntax/markdown/proof.ts';
import { proveEdit } from '../syntax/markdown/proof.ts';
import { findMergeConflict } from '../syntax/merge-conflict.ts';
import { readText, toLf, writeText } from '../syntax/text-file.ts';
import { ABSENT, attempt, DocketryError, inFile, placed, tolerate } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { lineNumberAt } from '../util/splice.ts';
import { once } from '../util/value.ts';
import { confine } from '../workspace/confine.ts';
import { readFileBytes, readFileText, tooLarge } from '../workspace/disk.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { ActorOptions } from './actor.ts';
import { type Change, sameBytes } from './change.ts';
import type { QueuedCommand } from './commands.ts';
import { EditLog } from './edit-log.ts';

/** The file on disk that one in the draft comes from. */
interface Origin {
  path: string;
  bytes: Buffer;
  mode: number;
  text: () => string;
  /** The same by `asMeant`. */
  meant?: string;
}

interface DraftFile {
  origin?: Origin;
  /** The edited text. Undefined if the file has not been edited. */
  text?: string;
  /** Its bytes if they were given whole, and for a new file its permissions if they are not the usual. */
  bytes?: Buffer | undefined;
  mode?: number | undefined;
  /** What the edits said they would change. */
  targets?: Target[][];
  isGenerated?: boolean;
  asMeant?: EditOptions['asMeant'];
}

export interface EditOptions {
  /**
   * For a format that tolerates typing mistakes, such as an unclosed fence: gives the text with those corrected, line
   * for line. The edit is then checked against the corrected text.
   */
  asMeant?: ((text: string) => string) | undefined;
}

/**
 * The workspace's files as they would be after the edits made so far. Operations read and edit a
 * draft, so they compose, and nothing reaches the disk until its changes are applied.
 */
export class Draft {
  readonly workspace: Workspace;
  /** On whose behalf it is edited. */
  readonly author: ActorOptions;
  /** Each path that was written, moved from or removed, in order. Caches read it to learn what is out of date. */
  readonly touched: string[] = [];
  /** Warnings for the user that do not stop the write. */
  readonly notices: string[] = [];
  /** What else the write does, where that is no cause for a warning. */
  readonly news: string[] = [];
  /** The files that were to be made, but are there already and are left alone. */
  readonly kept: string[] = [];
  /** What may go without being named in the reply: whole lines that the user pointed at, and the words of old values. */
  readonly expected: { lines: string[]; words: string[] } = { lines: [], words: [] };
  /** The names of the records that the write changes or refers to. If git ignores one, no other file may newly name it. */
  readonly titles: { path: string; names: string[] }[] = [];
  /** By path, what a file's text goes through once all edits are made. */
  readonly formatters = new Map<string, (text: string, signal?: AbortSignal) => Promise<string>>();
  /** What to run after the write, each once. */
  readonly commands = new Map<string, QueuedCommand>();
  readonly log = new EditLog((path) => {
    this.catchUp(path);
    const { origin, text } = this.files.get(path) ?? {};
    return text === undefined ? undefined : { before: origin?.text() ?? '', after: text };
  });
  /** Where each moved file or folder went. */
  readonly moves = new Map<string, string>();
  /** The folders to remove afterwards if nothing is left in them, each after its parent. */
  readonly emptied: string[] = [];
  /** The prefix for opening a path. It is empty when the working folder is the root, as relative paths open faster. */
  private readonly base: string;
  private readonly files = new Map<string, DraftFile>();
  /** For each file that has moved unread, where it is on disk. */
  private readonly carried = new Map<string, string>();
  private readonly safeFolders = new Set<string>();
  private readonly vacated = new Set<string>();
  private readonly waiting = new Map<string, () => void>();
  private readonly deleted: Change[] = [];
  private readonly caches = new Map<unknown, unknown>();

  constructor(workspace: Workspace, author: ActorOptions = {}) {
    this.workspace = workspace;
    this.author = author;
    this.base = tolerate(ABSENT, process.cwd) === workspace.root ? '' : `${workspace.root}/`;
  }

  /** What `make` gives for this draft, which is made only once. */
  cached<T>(make: (draft: Draft) => T): T {
    if (!this.caches.has(make)) this.caches.set(make, make(this));
    return this.caches.get(make) as T;
  }

  tell(news: string): void {
    if (!this.news.includes(news)) this.news.push(news);
  }

  warn(notice: string): void {
    if (!this.notices.includes(notice)) this.notices.push(notice);
  }

  /** Like `read`, without checking that the path is inside the workspace. Only for paths that a scan has found. */
  readScanned(path: string): string | undefined {
    this.catchUp(path);
    // Skip the lookups while nothing has been edited, which saves time on a list of 10,000 files.
    const file = this.touched.length ? this.files.get(path) : undefined;
    if (file) return textOf(file);
    const source = this.carried.size ? this.carried.get(path) : undefined;
    if (source) return readFileText(this.base + source);
    return this.vacated.size && this.vacated.has(path) ? undefined : readFileText(this.base + path);
  }

  read(path: string): string | undefined {
    confine(this.workspace, path);
    return inFile(path, () => this.readScanned(path));
  }

  exists(path: string): boolean {
    if (this.files.has(path) || this.carried.has(path)) return true;
    if (this.vacated.has(path)) return false;
    const stat = (): unknown => lstatSync(`${this.workspace.root}/${path}`, { throwIfNoEntry: false });
    return tolerate([...ABSENT, 'EACCES', 'ELOOP', 'ENAMETOOLONG'], stat) !== undefined;
  }

  create(path: string, content: string | Buffer, mode?: number): void {
    this.assertFree(path);
    this.put(path, typeof content === 'string' ? { text: content, mode } : { bytes: content, mode });
  }

  /**
   * Edits a file's text. In a Markdown file, `change` must call `aim` with the lines that it rewords or removes. The
   * write is refused if any other line changes.
   */
  edit(path: string, change: (text: string, aim: Aim) => string, { asMeant }: EditOptions = {}): void {
    const file = this.open(path);
    const targets = file.targets ?? [];
    const before = inFile(path, () => textOf(file));
    // Now, while the format still has the text scanned.
    if (asMeant && file.origin && isMarkdown(path)) file.origin.meant ??= asMeant(file.origin.text());
    const text = inFile(path, () => change(before, (more) => targets.push(more)));
    if (text !== before) this.put(path, { ...file, text, targets, asMeant: asMeant ?? file.asMeant });
  }

  /** Puts off an edit until the file is next read, so that many small edits can be made as one. */
  editLater(path: string, edit: () => void): void {
    this.catchUp(path);
    this.waiting.set(path, edit);
    this.touched.push(path);
  }

  /** Replaces all of a file's text, with no proof of what has changed. For a generated file, or lines that are only added. */
  overwrite(path: string, text: string): void {
    const file = this.files.get(path) ?? this.load(path);
    this.put(path, { ...file, text, isGenerated: true });
  }

  /** Gives a file these very bytes, whether or not it exists. `mode` is for a new one. */
  write(path: string, bytes: Buffer, mode?: number): void {
    this.catchUp(path);
    const { origin, mode: kept = mode } = this.files.get(path) ?? (this.exists(path) ? this.load(path) : {});
    if (!this.exists(path)) this.assertFree(path);
    this.put(path, { ...(origin && { origin }), mode: kept, bytes, isGenerated: true });
  }

  /** With `unread`, a file that has not been edited is only renamed, so it may be of any size. */
  move(from: string, to: string, { unread = false } = {}): void {
    if (from === to) return;
    this.catchUp(from);
    const file = unread && !this.files.has(from) ? undefined : this.open(from);
    const source = this.carried.get(from) ?? from;
    // On a case-insensitive file system, `A.md` seems taken when `a.md` is renamed to it. `apply` finds real clashes.
    if (from.normalize().toLowerCase() !== to.normalize().toLowerCase()) this.assertFree(to);
    this.vacate(from);
    if (file) this.put(to, file);
    else {
      this.carried.set(to, source);
      this.touched.push(to);
    }
    if ((file?.origin?.path ?? source) !== from || (file && !file.origin))
      for (const [start, end] of this.moves) if (end === from) this.moves.set(start, to);
    this.moves.set(from, to);
  }

  remove(path: string): void {
    const { origin } = this.open(path);
    if (origin)
      this.deleted.push({ op: 'delete', path: origin.path, before: origin.bytes, mode: origin.mode });
    this.vacate(path);
  }

  /** The text of each file that was created or edited, as it is on disk and as it would be. Generated files are left out. */
  editedTexts(): { path: string; before: string; after: string }[] {
    for (const path of [...this.waiting.keys()]) this.catchUp(path);
    return [...this.files].flatMap(([path, { origin, text, isGenerated }]) =>
      text === undefined || isGenerated ? [] : { path, before: origin?.text() ?? '', after: text },
    );
  }

  /** Puts each text file through its formatter, several at a time. The first failure is thrown once all have ended. */
  async settle(signal?: AbortSignal): Promise<void> {
    const queue = [...this.formatters];
    this.formatters.clear();
    const failures: unknown[] = [];
    const work = async (): Promise<void> => {
      for (let job = queue.shift(); job && !failures.length; job = queue.shift()) {
        const [path, format] = job;
        this.catchUp(path);
        const file = this.files.get(path);
        const before = file && attempt(() => textOf(file));
        if (!file || typeof before !== 'string') continue;
        const after = await format(before, signal);
        // A file that was read gets its own line ends back when it is saved.
        const text = (file.bytes ?? file.origin?.bytes)?.length ? toLf(after) : after;
        if (text !== before) this.overwrite(path, text);
      }
    };
    const start = (): Promise<unknown> => work().catch((error) => failures.push(error));
    await Promise.all(Array.from({ length: Math.min(availableParallelism(), 8) }, start));
    if (failures.length) throw failures[0];
  }

  changes(): Change[] {
    for (const path of [...this.waiting.keys()]) this.catchUp(path);
    const written = [...this.files].flatMap(([path, file]): Change[] => {
      const { origin, text } = file;
      const bytes = file.bytes ?? origin?.bytes;
      const after = text === undefined ? bytes : inFile(path, () => encodeWithinLimit(text, bytes));
      if (!origin) return [{ op: 'create', path, after, mode: file.mode }];
      if (text !== undefined && isMarkdown(path) && !file.isGenerated)
        inFile(origin.path, () => prove(origin.text(), text, file));
      const { bytes: before, mode } = origin;
      if (origin.path !== path) return [{ op: 'move', path, from: origin.path, before, after, mode }];
      return sameBytes(before, after) ? [] : [{ op: 'edit', path, before, after, mode }];
    });
    const renamed = [...this.carried].flatMap(([path, from]): Change[] =>
      path === from ? [] : [{ op: 'move', path, from }],
    );
    return [...written, ...renamed, ...this.deleted];
  }

  private catchUp(path: string): void {
    const edit = this.waiting.size ? this.waiting.get(path) : undefined;
    if (!edit) return;
    this.waiting.delete(path);
    edit();
  }

  private open(path: string): DraftFile {
    this.catchUp(path);
    const known = this.files.get(path);
    if (known) return known;
    const file = this.load(path);
    // The file may not be text, such as a picture that moves with its record.
    const text = attempt(() => textOf(file));
    const conflict = typeof text === 'string' && findMergeConflict(text);
    if (conflict) throw placed(path, conflict);
    return file;
  }

  private load(path: string): DraftFile {
    const source = this.carried.get(path);
    const real = confine(this.workspace, source ?? path);
    const bytes = !source && this.vacated.has(path) ? undefined : inFile(path, () => readFileBytes(real));
    if (!bytes) throw new DocketryError('not-found', `${path} does not exist`);
    return {
      origin: {
        path: source ?? path,
        bytes,
        mode: statSync(real).mode & 0o777,
        text: once(() => readText(bytes)),
      },
    };
  }

  private assertFree(path: string): void {
    // Refuse a path outside the workspace early, but only once for each folder. `apply` checks every file.
    const folder = posix.dirname(path);
    if (!this.safeFolders.has(folder)) confine(this.workspace, path);
    this.safeFolders.add(folder);
    if (this.exists(path)) throw new DocketryError('duplicate', `${path} already exists`);
  }

  private put(path: string, file: DraftFile): void {
    this.files.set(path, file);
    this.carried.delete(path);
    this.touched.push(path);
  }

  private vacate(path: string): void {
    this.files.delete(path);
    this.carried.delete(path);
    this.vacated.add(path);
    this.touched.push(path);
  }
}

/** Refuses an edit that changed the body outside its targets. `setFrontMatter` checks front matter edits itself. */
function prove(
  before: string,
  after: string,
  { origin, targets = [], asMeant = (text) => text }: DraftFile,
): void {
  const [oldStart, newStart] = [startOfBody(before), startOfBody(after)];
  if (oldStart && !newStart)
    throw new DocketryError(
      'not-allowed',
      'The edit would displace the front matter, so nothing was written',
    );
  const [oldBody, newBody] = [
    (origin?.meant ?? asMeant(before)).slice(oldStart),
    asMeant(after).slice(newStart),
  ];
  proveEdit(oldBody, newBody, targets.flat(), lineNumberAt(before, oldStart));
}

function textOf({ text, origin, bytes }: DraftFile): string {
  return text ?? (bytes ? readText(bytes) : (origin?.text() ?? ''));
}

function encodeWithinLimit(text: string, original: Buffer | undefined): Buffer {
  const bytes = writeText(text, original);
  if (bytes.length > LIMITS.fileBytes) throw tooLarge();
  return bytes;
}
