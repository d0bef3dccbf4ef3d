description: A dated journal entry (tekhne)
path: "{{year date}}/{{month date}}/{{date}}-{{slug}}.md"
template: "{{type}}.md.hbs"

fields:
  title: { type: text, required: true }
  type:
    type: choice
    choices: [journal-entry, troubleshooting, learning, article-summary]
    default: journal-entry
    detect:
      article-summary: '^\*\*(Source|URL):\*\*'
      troubleshooting: '^\*\*Issue:\*\*'
      learning: '^\*\*Topic:\*\*'
      journal-entry: "^"
  date: { type: date, default: today, required: true }
  authors: { type: list, default: [] }
  tags:
    type: list
    description: Lower-case words joined by hyphens
    pattern: "^[a-z0-9]+(-[a-z0-9]+)*$"
    default: '{{#if (eq type "journal-entry")}}journal{{/if}}'
    includes:
      - { when: { type: troubleshooting }, oneOf: [troubleshooting] }
      - { when: { type: learning }, oneOf: [learning] }
      - { when: { type: article-summary }, oneOf: [article, video, podcast, talk] }
  status: { type: state }
  source: { type: text, required: { type: article-summary }, description: Where the original is }
  state: { type: start }
  heading_date:
    type: mirror
    in: heading
    extract: '((?: - (?:\w+ \d\d?, \d{4}|\d{4}-\d\d-\d\d))?)$'
    computed: " - {{longDate date}}"
  long_date: { type: mirror, label: Date, extract: '^(\w+ \d\d?, \d{4})', computed: "{{longDate date}}" }
  tag_line:
    type: mirror
    in: section
    label: Tags
    computed: "{{#each tags}}`{{this}}`{{#unless @last}} | {{/unless}}{{/each}}"

states:
  draft: {}
  published: {}

notes: { before: Compliance }

check:
  sections: [Session Overview, Compliance, Tags]
  trust: fields
  rules:
    missing-section: error
    single-title: error
    heading-level: error
    heading-punctuation: error
    fence-language: error
    emoji: error
