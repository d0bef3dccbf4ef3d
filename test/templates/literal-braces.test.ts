import { expect, test } from 'vitest';
import { generate } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

async function render(template) {
  const here = folder({
    '.docketry/templates/part/kind.yaml':
      'description: Part\nfields: { name: { type: text } }\nfiles: [{ path: out, template: out.hbs }]\n',
    '.docketry/templates/part/out.hbs': template,
  });
  await generate(here.open(), 'part', { name: 'gate' });
  return here.read('out');
}

test.each([
  "<p style={{ color: 'red' }} />",
  '<p style={{ width }} />',
  '<p style={{}} />',
  '<p style={{ ...rest, top: 0 }} />',
  // biome-ignore lint/suspicious/noTemplateCurlyInString: GitHub Actions
  'ref: ${{ github.sha }}',
  // biome-ignore lint/suspicious/noTemplateCurlyInString: GitHub Actions
  "if: ${{ !cancelled() && github.ref == 'main' }}",
  '{{ include "chart.name" . }}',
  'int grid[1][1] = {{0',
])('the mistake in %s says how to write the braces, and that works', async (text) => {
  await expect(render(`\n${text}`)).rejects.toThrow(/out\.hbs:2: .*For a literal \{\{, write \\\{\{/);
  expect(await render(text.replace('{{', '\\{{'))).toBe(text);
});

test('a brace beside a value has advice of its own', async () => {
  await expect(render('use({a: {{name}}})')).rejects.toThrow('write { {{~name~}} }');
  expect(await render('use({ {{~name~}} })')).toBe('use({gate})');
});
