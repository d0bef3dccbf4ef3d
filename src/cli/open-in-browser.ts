import { spawn } from 'node:child_process';
import { dirname } from 'node:path';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };

/** `BROWSER` names another program, as it does for many tools. No shell sees the address. */
export function openInBrowser(url: string, onFailure: () => void): void {
  const program = process.env.BROWSER || (OPENERS[process.platform] ?? 'xdg-open');
  // Windows looks for a program in the working folder first, where a cloned repository could have put one.
  spawn(program, [url], { cwd: dirname(process.execPath), stdio: 'ignore', detached: true })
    .on('error', onFailure)
    .unref();
}
