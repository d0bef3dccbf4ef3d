import { sep } from 'node:path';

export const DRIVER_NAME = 'docketry';

/** Quoted for the shell, and for git, which reads `%` as the start of a placeholder. */
const quote = (path: string): string =>
  `'${path.replaceAll(sep, '/').replaceAll("'", "'\\''").replaceAll('%', '%%')}'`;

/**
 * The shell script that git runs for each file. It tries the copy of docketry that installed it, then one on the PATH.
 * Unless that reports an outcome, git's own merge takes over, so a docketry that has gone or crashed costs nothing.
 */
export function driverCommand(script: string, node: string): string {
  const call = 'merge-driver -- %O %A %B %L %P "$@"';
  return [
    'set -- %S %X %Y',
    // Before 2.44, git has no placeholders for the labels, and leaves them as they are.
    '[ "$1" = %%S ] && set -- base ours theirs',
    `node=${quote(node)}`,
    '[ -x "$node" ] || node=node',
    `script=${quote(script)}`,
    `case $(if [ -f "$script" ]; then "$node" "$script" ${call}`,
    `elif command -v docketry >/dev/null; then docketry ${call}`,
    'fi) in merged) ;; conflict) exit 1 ;; *) git merge-file --marker-size=%L -L "$2" -L "$1" -L "$3" %A %O %B || exit 1 ;; esac',
  ].join('; ');
}
