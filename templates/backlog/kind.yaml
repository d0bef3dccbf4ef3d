description: A task with acceptance criteria and subtasks (Backlog.md)
plural: Backlog
optIn: true
dir: [{ file: backlog.config.yml, key: backlog_directory }, backlog, .backlog]
config: [/backlog.config.yml, config.yml, config.yaml]
path: "{{folder}}/task-{{number}} - {{slug}}.md"
paths:
  - { path: "archive/tasks/task-{{number}} - {{slug}}.md", when: { state: archived } }
  # Names that other hands have given.
  - { path: "{{folder}}/task-{{number}}-{{slug}}.md", readOnly: true }
  - { path: "{{folder}}/task-{{number}}.md", readOnly: true }
  - { path: "archive/tasks/task-{{number}}-{{slug}}.md", when: { state: archived }, readOnly: true }
# Drafts, documents, decisions and milestones are not tasks.
ignore: ["/^(?!(tasks|completed|archive/tasks)/)/"]
id: "TASK-{{number}}"
number: { digits: 1, dotted: true, reusedAfter: archived }
slug: { keepCase: true, fixed: true }
template: task.md.hbs
files:
  - { path: config.yml, template: config.yml.hbs, once: true, keep: true }
# Backlog.md drops the keys that it does not know.
links: { keys: false }

fields:
  id: { type: text, default: "TASK-{{number}}", input: false, setting: task_prefix }
  title: { type: text, required: true }
  status: { type: state, setting: statuses }
  assignee: { type: list, default: [], list: indented, ask: false }
  created:
    type: date
    key: created_date
    aliases: [created_date]
    default: today
    input: false
    quote: single
  updated:
    type: date
    key: updated_date
    aliases: [updated_date]
    touch: true
    input: false
    quote: single
  due: { type: date, key: due_date, aliases: [due_date], quote: single, ask: false }
  labels: { type: list, default: [], list: indented, aliases: [tags] }
  milestone: { type: text, ask: false }
  depends_on:
    type: list
    kind: backlog
    key: dependencies
    aliases: [dependencies]
    default: []
    list: indented
    ask: false
  parent:
    type: ref
    kind: backlog
    link: parent
    key: parent_task_id
    aliases: [parent_task_id]
    ask: false
  priority: { type: choice, choices: [high, medium, low], setting: priorities }
  folder: { type: choice, choices: [tasks, completed], default: tasks, in: none, input: false }
  description: { type: text, multiline: true, in: section, marker: "SECTION:DESCRIPTION" }
  criteria:
    type: list
    in: section
    label: Acceptance Criteria
    marker: AC
    list: numbered-boxes
    aliases: [ac, acceptance_criteria]
  definition_of_done:
    type: list
    in: section
    label: Definition of Done
    marker: DOD
    list: numbered-boxes
    aliases: [dod]
    ask: false
  plan:
    type: text
    multiline: true
    in: section
    label: Implementation Plan
    marker: "SECTION:PLAN"
    ask: false
  notes:
    type: text
    multiline: true
    in: section
    label: Implementation Notes
    marker: "SECTION:NOTES"
    ask: false
  summary:
    type: text
    multiline: true
    in: section
    label: Final Summary
    marker: "SECTION:FINAL_SUMMARY"
    ask: false
  state: { type: start, description: The status to start in, setting: default_status }

# The project's own statuses take the place of those with a label.
states:
  to-do: { label: To Do }
  in-progress: { label: In Progress, means: active }
  done: { label: Done, closed: true }
  archived: { closed: true }

rules:
  - { on: create, entering: archived, refuse: a new task cannot start in the archive }

effects:
  # A task that comes back must be where Backlog.md looks for it.
  - { on: update, changing: state, when: is=open folder=completed, set: { folder: tasks } }
  - { on: update, changing: state, when: was.state=archived, set: { folder: tasks } }

notes: { section: Implementation Notes }

check:
  rules:
    unquoted-value: warning
    invalid-field: warning
    missing-field: warning
    dangling-ref: warning
    missing-section: "off"
    state-mismatch: "off"
