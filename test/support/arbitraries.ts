import fc from 'fast-check';

/** What means something in YAML, Markdown or one of the entry formats. */
const MARKS = [
  ...'a|Word|é|学|🎉|007|1.5|0x1f|no|null|~|2025-01-01|12:30| | | |:|: |#| #|-|- |---|[|]|[ ]|[x]|{|}|"|\'|\\|*|**|&|!|>|%|`|,|$&|{{x}}'.split(
    '|',
  ),
  ...[
    '|',
    ' | ',
    '@home',
    '+tag',
    'due:2025-01-01',
    '## ',
    '### ',
    ' → ',
    ' — ',
    '#bug[id:x]',
    'TASK-001',
    '**Notes**:',
    '**Tags**: #a',
    'DESCRIPTION:',
    'Priority: LOW',
    'Files involved:',
    '-'.repeat(78),
    '='.repeat(80),
    'needs #1',
    '<!--',
    '```',
    '1. ',
  ],
];

export const trickyLine = fc
  .array(fc.constantFrom(...MARKS), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.join('').trim())
  .filter(Boolean);

export const trickyText = fc
  .array(trickyLine, { minLength: 1, maxLength: 3 })
  .map((lines) => lines.join('\n'));
