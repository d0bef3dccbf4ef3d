import { expect, test } from 'vitest';
import { toSlug } from '../../src/util/slug.ts';

test.each([
  ['My Test Project!', 'my-test-project'],
  ['Order Pokémon Cards', 'order-pokemon-cards'],
  ['Q3/Q4 plan', 'q3-q4-plan'],
  ['v1.2 release', 'v1-2-release'],
  ['foo_bar', 'foo-bar'],
  ['Tom & Jerry', 'tom-jerry'],
  ["Don't stop", 'dont-stop'],
  ['Don’t stop', 'dont-stop'],
  ['Straße größer', 'strasse-grosser'],
  ['学习中文', '学习中文'],
  ['Cafe\u0301', 'cafe'],
  ['../../etc/passwd', 'etc-passwd'],
  ['con', 'con-record'],
  ['NUL', 'nul-record'],
  ['🎉', ''],
])('%s is named %s', (title, slug) => {
  expect(toSlug(title)).toBe(slug);
});

test('a long slug is cut at a word, within 120 bytes', () => {
  expect(toSlug('garden '.repeat(80))).toBe(Array(17).fill('garden').join('-'));
});

test('no character is split', () => {
  expect(toSlug('学'.repeat(100))).toBe('学'.repeat(40));
});
