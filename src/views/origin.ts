import type { KindInfo } from '../api/read/list-kinds.ts';

/** Such as "pack team-kinds", or "built-in + workspace" for a built-in kind with a template of your own. */
export function describeOrigin(kind: KindInfo): string {
  return [kind, ...(kind.customizedBy ?? [])]
    .map(({ origin, pack }) => (pack === undefined ? origin : `${origin} ${pack}`))
    .join(' + ');
}
