description: A numbered todo for a coding agent (ji-agent-skills)
dir: [{ file: .agent-todos.local.json, key: todosRoot }, docs/agent-todos]
path: "{{category}}/{{number}}_{{slug}}.md"
paths:
  - { path: "{{category}}/DONE_{{number}}_{{slug}}.md", when: { state: done } }
  - { path: "{{category}}/_archived/ARCHIVED_{{number}}_{{slug}}.md", when: { state: archived } }
  # Names that other hands have given.
  - { path: "{{category}}/{{number}}-{{slug}}.md", readOnly: true }
  - { path: "{{category}}/DONE_{{number}}-{{slug}}.md", when: { state: done }, readOnly: true }
  - path: "{{category}}/_archived/ARCHIVED_{{number}}-{{slug}}.md"
    when: { state: archived }
    readOnly: true
  - { path: "{{category}}/TODO-{{slug}}.md", readOnly: true }
  - { path: "{{category}}/DONE_TODO-{{slug}}.md", when: { state: done }, readOnly: true }
  - { path: "{{category}}/_archived/ARCHIVED_TODO-{{slug}}.md", when: { state: archived }, readOnly: true }
number: { digits: 4, per: category, sideFiles: true }
slug: { separator: _, maxLength: 60 }
template: todo.md.hbs
config: [/.agent-todos.local.json]

fields:
  title: { type: text, required: true, quote: single }
  category: { type: text, required: true, in: none, description: The folder that it is numbered in }
  status: { type: state }
  projects:
    type: list
    setting: projectName
    input: false
    quote: single
    list: flush
  tags: { type: list, default: [todo, agent-todo], list: flush, ask: false }
  state: { type: start, default: "{{#if body}}ready{{else}}new{{/if}}" }

states:
  new: { to: [ready] }
  ready: { to: [doing] }
  doing: { means: active, to: [ready, done] }
  done: { closed: true, to: [archived] }
  archived: { closed: true, to: [] }

effects:
  - { on: update, changing: body, when: state=new, move: ready }
  - { entering: done, tick: all }

notes: { section: "Progress, Decisions etc.", format: "### {{today}}: {{note}}" }

check:
  sections: [Tasks]
  rules: { missing-field: warning }
