import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// This module is one folder below the package root both as source and once bundled.
export const BUILT_IN_KINDS = fileURLToPath(new URL('../templates', import.meta.url));

export const ASSETS = fileURLToPath(new URL('../assets', import.meta.url));

export function packageVersion(): string {
  const manifest: { version: string } = JSON.parse(
    readFileSync(new URL('../package.json', import.meta.url), 'utf8'),
  );
  return manifest.version;
}

/** The page of `docketry serve`, written by the build. */
export const WEB_CLIENT = fileURLToPath(new URL('../dist/web', import.meta.url));

/** Renders the status page. Written by the build. */
export const PAGE_RENDERER = fileURLToPath(new URL('../dist/report.cjs', import.meta.url));

/** Written by the build. */
export const PARSED_KINDS = fileURLToPath(new URL('../dist/kinds', import.meta.url));

/** The built `docketry` command. */
export const COMMAND_SCRIPT = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
