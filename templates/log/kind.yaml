description: A session log line, or a decision (Project-Manager-Package)
plural: Log
role: "{{#if decision}}decision{{else}}note{{/if}}"
entries: log-lines
dir: logs
path: "sessions/{{date}}.md"
paths:
  - { path: "decisions/{{date}}-{{slug}}.md", when: { decision: true } }
slug: { maxLength: 50 }
files: [{ template: day.md.hbs }]

fields:
  title: { type: text, required: true, description: "What happened, in one line" }
  date: { type: date, default: today, input: false }
  time: { type: text, default: "{{clock}}", input: false }
  context: { type: text, when: { decision: true }, ask: false, description: What led to the decision }
  decision: { type: boolean, default: false, description: Record it as a decision }
  why: { type: text, when: { decision: true }, ask: false, description: The reason for the decision }
  reversible: { type: text, label: Reversible?, when: { decision: true }, ask: false }

check:
  rules: { same-text: "off" }
