// The template, style and script of the status page.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TemplateDelegate } from 'handlebars';
import { ASSETS } from '../../package.ts';
import { lazy } from '../../util/lazy.cjs';

// The content security policy allows the script by its hash, and a browser hashes it with LF line ends.
const readAsset = (name: string): string => readFileSync(join(ASSETS, name), 'utf8').replaceAll('\r\n', '\n');

export function pageTemplate(): TemplateDelegate {
  return lazy.handlebars().compile(readAsset('report.hbs'));
}

export function pageAssets(): { style: string; script: string; policy: string } {
  const { createHash } = lazy.crypto();
  const [style, script] = [readAsset('theme.css') + readAsset('report.css'), readAsset('report.js')];
  const named = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  // No script but ours may run, and nothing may be fetched, whatever the records hold.
  const policy = `default-src 'none'; img-src data:; style-src ${named(style)}; script-src ${named(script)}`;
  return { style, script, policy };
}
