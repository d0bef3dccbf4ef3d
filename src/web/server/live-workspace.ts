// A workspace that knows when it has changed.
import { readClaims } from '../../changes/claim-store.ts';
import { DocketryError, messageOf } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { Snapshot, type Viewer } from '../pages/snapshot.ts';
import { territoryOf, watchTerritory } from './watch.ts';

/** A checkout changes many files, and one refresh should cover a good many of them. */
const GATHER_MS = 60;
const PULSE_MS = 1000;
/** Some file systems report no changes, so a snapshot is never trusted for long. */
const SNAPSHOT_MS = 5000;
const LONGEST_WAIT_MS = 30_000;

export class LiveWorkspace {
  /** Opens the workspace afresh, with its settings and kinds as they are now. */
  readonly open: () => Workspace;
  private readonly viewer: Viewer;
  private readonly warn: (message: string) => void;
  private readonly waiters = new Set<() => void>();
  private readonly writes = new Set<Promise<unknown>>();
  private readonly pulse: NodeJS.Timeout;
  private version = Date.now();
  private kept: { snapshot: Snapshot; until: number } | undefined;
  private watcher: { key: string; close(): Promise<void> } | undefined;
  private announcement: NodeJS.Timeout | undefined;
  private unwatched = '';
  private problem: string | undefined;
  private checkedAt = 0;
  private hasRead = false;
  private isClosed = false;

  constructor(open: () => Workspace, viewer: Viewer, warn: (message: string) => void) {
    [this.open, this.viewer, this.warn] = [open, viewer, warn];
    this.pulse = setInterval(() => this.waiters.size && this.check(), PULSE_MS);
  }

  snapshot(): Snapshot {
    if (this.kept && Date.now() < this.kept.until) return this.kept.snapshot;
    // Keeping records in memory makes each later reading three times quicker, but the first slower, so that goes without.
    const workspace = this.hasRead ? this.open() : { ...this.open(), cacheKey: undefined };
    this.hasRead = true;
    const snapshot = new Snapshot(workspace, this.viewer);
    this.kept = { snapshot, until: Date.now() + SNAPSHOT_MS };
    return snapshot;
  }

  /** The page that wrote reads again at once, sooner than the watcher reports it. A refusal may have shown it to be behind. */
  async change<T>(write: (workspace: Workspace) => Promise<T>): Promise<T> {
    if (this.isClosed) throw new DocketryError('not-allowed', 'The server is stopping');
    const writing = write(this.open());
    this.writes.add(writing);
    try {
      return await writing;
    } finally {
      this.writes.delete(writing);
      this.kept = undefined;
    }
  }

  /** Gives the version once it is no longer `since`, or when the wait has been long. */
  async nextVersion(since: string | undefined, signal: AbortSignal): Promise<string> {
    if (since === String(this.version) && Date.now() - this.checkedAt > PULSE_MS) this.check();
    if (since === String(this.version) && !this.isClosed && !signal.aborted)
      await new Promise<void>((resolve) => {
        const end = (): void => {
          clearTimeout(timer);
          signal.removeEventListener('abort', end);
          this.waiters.delete(end);
          resolve();
        };
        const timer = setTimeout(end, LONGEST_WAIT_MS);
        signal.addEventListener('abort', end);
        this.waiters.add(end);
      });
    return String(this.version);
  }

  /** Lets the writes that have begun end. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.pulse);
    clearTimeout(this.announcement);
    for (const end of this.waiters) end();
    await Promise.allSettled([...this.writes, this.watcher?.close()]);
  }

  private readonly onChange = (): void => {
    this.kept = undefined;
    if (this.isClosed) return;
    this.announcement ??= setTimeout(() => {
      this.announcement = undefined;
      this.version++;
      for (const end of this.waiters) end();
    }, GATHER_MS);
  };

  /**
   * Looks, while a page is open, for what the watcher cannot see: a kind's folder that is new or has moved, a
   * workspace that has gone or come back, the claims in git's folder, and the time, by which work falls due or stale.
   */
  private check(): void {
    if (this.isClosed) return;
    this.checkedAt = Date.now();
    let unwatched: string;
    try {
      const workspace = this.open();
      const territory = territoryOf(workspace);
      if (territory.key !== this.watcher?.key) {
        this.watcher?.close();
        this.watcher = { key: territory.key, ...watchTerritory(territory, this.onChange, this.warn) };
      }
      unwatched = JSON.stringify([readClaims(workspace), Math.floor(Date.now() / 60_000)]);
      this.problem = undefined;
    } catch (error) {
      unwatched = messageOf(error);
      if (unwatched !== this.problem) this.warn(`${unwatched}\nThe page will carry on once that is mended.`);
      this.problem = unwatched;
    }
    if ((this.unwatched || this.problem) && unwatched !== this.unwatched) this.onChange();
    this.unwatched = unwatched;
  }
}
