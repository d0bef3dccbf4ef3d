export const LIMITS = {
  titleCharacters: 500,
  slugBytes: 120,
  fileBytes: 16 * 1024 * 1024,
  frontMatterBytes: 256 * 1024,
  yamlDepth: 64,
  yamlAliases: 100,
  yamlMarks: 300_000,
  batchRecords: 10_000,
  historySteps: 200,
  historyBytes: 64 * 1024 * 1024,
} as const;
