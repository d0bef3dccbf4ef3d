import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT } from './processes.ts';

export const PAGES = [
  'README.md',
  ...readdirSync(join(CHECKOUT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
export const read = (page) => readFileSync(join(CHECKOUT, page), 'utf8');
