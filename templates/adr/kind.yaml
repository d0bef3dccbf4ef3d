description: An architecture decision record (adr-tools, MADR, Log4brains)
plural: Decisions
role: decision
dir:
  - { file: .adr-dir }
  - docs/adr
  - doc/adr
  - architecture/decisions
  - .adr
  - { file: .log4brains.yml, key: project.adrFolder }
  - { ifUsed: docs/decisions }
  - docs/architecture/decisions
  - architecture-decision-record
  - { ifUsed: docs/adrs }
  - { ifUsed: docs/architecture/adr }
  - { ifUsed: docs/architecture/adrs }
  - { ifUsed: doc/architecture/decisions }
  - { ifUsed: adr }
  # The log of each package is read as well.
  - { file: .log4brains.yml, key: project.packages.*.adrFolder }
  - { file: .log4brains.yml, key: packages.*.adrFolder }
path: "{{number}}-{{slug}}.md"
paths:
  - path: "ADR-{{number}}-{{slug}}.md"
  - path: "{{compact date}}-{{slug}}.md"
ignore: ['/^(adr-)?0+-(adr-)?template\.md$/']
number: { digits: 4 }
template: "{{style}}.md.hbs"
imitate: [template.md, adr-template.md, templates/template.md]
frontMatter: { style: frontmatter }
linkText: '{{#if (eq style "nygard")}}{{unpadded number}}. {{title}}{{else if number}}ADR-{{number}}{{else}}{{id}}{{/if}}'

fields:
  style:
    type: choice
    choices: [basic, madr, frontmatter, nygard]
    default: basic
    description: The layout. Without it, a new record follows the log
    detect:
      frontmatter: "^stage: adr"
      nygard: '^# [1-9]\d*\. '
      madr: "^## (Decision Outcome|Considered Options)"
      basic: "^# "
  stage: { type: text, default: adr, input: false, when: { style: frontmatter } }
  adr: { type: text, default: "{{number}}", input: false, when: { style: frontmatter } }
  title:
    type: text
    required: true
    in: [front-matter, heading]
    extract: '^(?:ADR[- ]?\d+\s*[.:–—-]?\s+|\d{1,7}[.:]\s+)?(.+)$'
  created: { type: date, default: today, input: false, when: { style: frontmatter } }
  date: { type: date, default: today, ask: false, in: [label, section, front-matter] }
  status: { type: state, in: [front-matter, section, label] }
  source-plan:
    type: text
    link: related
    description: The plan that led to it
    ask: false
    when: { style: frontmatter }
  source-spec:
    type: text
    link: related
    description: The spec that led to it
    ask: false
    when: { style: frontmatter }
  supersedes:
    type: list
    kind: adr
    in: [front-matter, none]
    description: The decisions that this one replaces
  state:
    type: start
    default: '{{#if (oneOf style "nygard frontmatter")}}accepted{{else}}proposed{{/if}}'

from:
  "*specs/*": { field: source-spec }
  "*plans/*": { field: source-plan }
  "*plan/*": { field: source-plan }

states:
  proposed: { label: Proposed, aliases: [voorgesteld] }
  accepted: { label: Accepted, aliases: [geaccepteerd], means: settled }
  rejected: { label: Rejected, aliases: [afgewezen], closed: true, means: dropped }
  deprecated: { label: Deprecated, aliases: [verouderd], closed: true, means: dropped }
  superseded: { label: Superseded, aliases: [superceded, vervangen], closed: true, means: dropped }

rules:
  - on: remove
    refuse: "decisions are never deleted. Move it to rejected, deprecated or superseded instead"
  - name: replaces-itself
    changing: supersedes
    none: added.supersedes path=this.path
    refuse: "{{other.ref}} cannot replace itself"
  - name: proposal-supersedes
    changing: supersedes
    when: state=proposed
    none: added.supersedes state=accepted
    warn: "{{ref}} is only proposed, but {{other.ref}} is superseded at once. Rejecting {{ref}} puts it back"
  - name: odd-move
    entering: proposed
    when: was.state=accepted,deprecated,superseded
    warn: it was {{was.state}}, so this reopens a decided matter. A new record that supersedes it would keep the history
  - name: odd-move
    entering: rejected
    when: was.state=accepted
    warn: it was accepted. A decision that has been in force is usually deprecated or superseded
  - name: odd-move
    entering: deprecated
    when: was.state=proposed,rejected
    warn: it was {{was.state}}, and never in force. A proposal that is turned down is usually rejected
  - name: odd-move
    on: update
    entering: superseded
    some: adr supersedes=this
    warn: no record supersedes it. To name one, use `link <newer> supersedes {{ref}}`
  - name: odd-move
    entering: accepted
    when: was.state=superseded
    none: adr supersedes=this is=open
    warn: "{{other.ref}} still supersedes it"

effects:
  - { entering: accepted, section: Author's Notes, remove: true }
  - changing: supersedes
    when: state!=rejected
    each: added.supersedes kind=adr
    move: superseded
    set: { status: "Superseded by {{link}}" }
    remark: '{{#if (eq style "nygard")}}Supersedes{{else}}Supersedes:{{/if}} {{link}}'
  # A successor that is rejected must not leave the matter with no decision in force.
  - on: update
    entering: rejected
    unless: adr supersedes=this.supersedes is=open
    each: this.supersedes kind=adr state=superseded
    move: accepted
  - entering: [proposed, accepted]
    when: was.state=rejected
    each: this.supersedes kind=adr state=accepted
    move: superseded
    set: { status: "Superseded by {{link}}" }
  - { changing: source, each: added.source kind=debt, remove: true }

views:
  - file: [README.md, index.md]
    template: index.md.hbs
    columns:
      "#": "[{{id}}]"
      Number: "{{id}}"
      No.: "{{id}}"
      ID: "{{id}}"
      ADR: "{{id}}"
      Title: "[{{title}}]"
      Decision: "[{{title}}]"
      Status: "{{status}}"
      Date: "{{or date created}}"

links:
  id: "ADR-{{number}}"
  keys: { related: relates_to }
  phrases:
    supersedes: Super[sc]edes
    superseded_by: 'Super[sc]eded(?: by|(?= \[))'
    extends: Amends|Extends
    extended_by: (?:Amended|Extended) by
    depends_on: Depends on
    related: Relate[sd] to

# Logs differ in their sections and have statuses and dates of their own.
check:
  rules: { missing-section: "off", unknown-state: "off", invalid-field: warning, dangling-ref: warning }
