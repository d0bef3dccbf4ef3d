// The build puts a precompiled template in this module's place.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Handlebars from 'handlebars';
import { ASSETS } from '../package.ts';

export function pageTemplate(): Handlebars.TemplateDelegate {
  return Handlebars.compile(readFileSync(join(ASSETS, 'report.hbs'), 'utf8').replaceAll('\r\n', '\n'));
}
