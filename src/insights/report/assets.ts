// What every page has in common. The build works it out once, and puts the result in this module's place.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Handlebars from 'handlebars';
import { ASSETS } from '../../package.ts';

// The policy names the script by its hash, which a browser takes after it has turned CRLF into LF.
export const readAsset = (name: string): string =>
  readFileSync(join(ASSETS, name), 'utf8').replaceAll('\r\n', '\n');

export function pageTemplate(): Handlebars.TemplateDelegate {
  return Handlebars.compile(readAsset('report.hbs'));
}

export function pageAssets(): { style: string; script: string; policy: string } {
  const [style, script] = [readAsset('report.css'), readAsset('report.js')];
  const named = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  // No script but ours may run, and nothing may be fetched, whatever the records hold.
  const policy = `default-src 'none'; img-src data:; style-src ${named(style)}; script-src ${named(script)}`;
  return { style, script, policy };
}
