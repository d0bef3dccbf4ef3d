// What a commit's message says of its pull request and its type.

export interface Message {
  subject: string;
  body: string;
}

export interface PullRequest {
  number: number;
  /** Undefined where the message has only the name of a branch. */
  title: string | undefined;
  /** Whether the only sign is a closing `(#12)`, which people also write for an issue. */
  isSuffix: boolean;
}

/** As GitHub, Gitea, Bitbucket, Azure DevOps and merge bots word a subject. */
const SUBJECTS = [
  /^Merge pull request '(?<title>.+)' \(#(?<number>\d+)\)/,
  /^(?:Merge pull request|Merge PR|(?:Auto |Rollup )?merge(?: of)?) #(?<number>\d+)(?:: (?<title>.+))?/i,
  /^Merged in .*\(pull request #(?<number>\d+)\)/,
  /^(?:Merged PR |Pull request #)(?<number>\d+): (?<title>.+)/,
];

/** As GitLab and projects that rebase word a trailer. */
const TRAILER =
  /^(?:See merge request \S*!|(?:PR-URL|Part-of|Pull-Request|Reviewed-on): <?\S+\/(?:pulls?|merge_requests)\/|PR Close #)(\d+)/im;

export function readPullRequest({ subject, body }: Message): PullRequest | undefined {
  const [firstLine = ''] = body.trim().split('\n');
  const described = (!TRAILER.test(firstLine) && firstLine.trim()) || undefined;
  for (const form of SUBJECTS) {
    const { number, title = described } = form.exec(subject)?.groups ?? {};
    if (number) return { number: Number(number), title, isSuffix: false };
  }
  const [, trailer] = TRAILER.exec(body) ?? [];
  if (trailer)
    return {
      number: Number(trailer),
      title: /^Merge branch /.test(subject) ? described : subject,
      isSuffix: false,
    };
  const suffix = / ?\([#!](\d{1,9})\)\.?(?: \[[\w ]+\])?$/.exec(subject);
  return suffix
    ? { number: Number(suffix[1]), title: subject.slice(0, suffix.index), isSuffix: true }
    : undefined;
}

/** The types of Conventional Commits, from the one that matters most to a user. */
export const COMMIT_TYPES = [
  'feat',
  'fix',
  'perf',
  'revert',
  'refactor',
  'docs',
  'test',
  'build',
  'ci',
  'style',
  'chore',
  'other',
] as const;

export type CommitType = (typeof COMMIT_TYPES)[number];

const SYNONYMS = new Map<string, CommitType>([
  ['feature', 'feat'],
  ['bugfix', 'fix'],
  ['hotfix', 'fix'],
  ['doc', 'docs'],
  ['tests', 'test'],
  ['deps', 'build'],
]);

export interface Described {
  type: CommitType;
  scope: string | undefined;
  isBreaking: boolean;
  /** Without the type and scope. */
  title: string;
}

/** Reads `feat(auth)!: Title`. A subject in plain words has a type only if its first word leaves no doubt. */
export function describeCommit({ subject, body }: Message): Described {
  const [prefix = '', word = '', scope, bang] =
    /^(?:[^\w[]{1,8}|:\w+: ?)?([a-z]+)(?: ?\(([^()]{1,60})\))?(!)?: +(?=\S)/i.exec(subject) ?? [];
  const type = COMMIT_TYPES.find((one) => one === word.toLowerCase()) ?? SYNONYMS.get(word.toLowerCase());
  const isBreaking = Boolean(type && bang) || /^BREAKING[ -]CHANGE:/m.test(body);
  if (type) return { type, scope, isBreaking, title: subject.slice(prefix.length) };
  const verb = /^(?:(fix(?:e[sd])?)|(revert)|(bump))\b/i.exec(subject);
  const plain = !verb ? 'other' : verb[1] ? 'fix' : verb[2] ? 'revert' : 'build';
  return { type: plain, scope: undefined, isBreaking, title: subject };
}
