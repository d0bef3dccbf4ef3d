description: A living spec, plan, decision or idea (plain files in docs/)
role: '{{#if (eq layer "plan")}}work{{else if (eq layer "idea")}}note{{else}}{{layer}}{{/if}}'
dir: docs
path: "specs/{{slug}}.md"
paths:
  - { path: "specs/{{slug}}.md", when: { layer: spec } }
  - { path: "plan/{{date}}-{{slug}}.md", when: { layer: plan } }
  - { path: "decisions/{{date}}-{{slug}}.md", when: { layer: decision } }
  - { path: "ideas/{{date}}-{{slug}}.md", when: { layer: idea } }
  # Read so that check can report their names.
  - { path: "plan/{{slug}}.md", when: { layer: plan }, readOnly: true }
  - { path: "decisions/{{slug}}.md", when: { layer: decision }, readOnly: true }
  - { path: "ideas/{{slug}}.md", when: { layer: idea }, readOnly: true }
# In docs/decisions, other numbered names are ADRs.
ignore: [README.md, index.md, '/^decisions/(?!\d{4}-\d\d-\d\d-)(\d|adr-|template)/']
slug: { pattern: "^[a-z0-9]+(-[a-z0-9]+)*$" }
uniquePer: [layer]
template: "{{layer}}.md.hbs"

fields:
  layer: { type: choice, choices: [spec, plan, decision, idea], required: true, in: none }
  date:
    type: date
    default: today
    in: none
    when: { layer: [plan, decision, idea] }
    ask: false
    description: The day of the event
  status: { type: state, in: label, when: { layer: plan } }

states:
  planned: { label: Planned }
  in-progress: { label: In Progress, means: active }
  implemented: { label: Implemented, closed: true }
  superseded: { label: Superseded, closed: true, means: dropped }
  abandoned: { label: Abandoned, closed: true, means: dropped }

effects:
  - { changing: supersedes, each: added.supersedes kind=doc layer=plan, move: superseded }

check:
  rules: { broken-link: error, file-name: warning, missing-section: "off" }
