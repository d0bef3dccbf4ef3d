description: A project folder with plan and logs (Project-Manager-Package)
role: spec
path: PROJECT.md
signature: "^## (What this is|Anti-goals)"
template: project.md.hbs
files:
  - { keep: true } # PROJECT.md itself
  - { path: MASTER-PLAN.md, template: master-plan.md.hbs, keep: true }
  - { path: README.md, template: readme.md.hbs, keep: true }
  - { path: AGENTS.md, template: agents.md.hbs, keep: true }
  - { path: CLAUDE.md, template: agents.md.hbs, keep: true }
  - { path: GEMINI.md, template: agents.md.hbs, keep: true }
  - { path: .pm/state.json, template: state.json.hbs, keep: true }
  - { path: .pm/critique-passes.json, template: critique-passes.json.hbs, keep: true }
  - { path: plans/subplans/.gitkeep, keep: true }
  - { path: briefs/archive/.gitkeep, keep: true }
  - { path: logs/sessions/.gitkeep, keep: true }
  - { path: logs/decisions/.gitkeep, keep: true }
  - { path: logs/critique/.gitkeep, keep: true }
  - { path: code/.gitkeep, keep: true }
  - { path: data/.gitkeep, keep: true }

fields:
  title: { type: text, required: true, in: heading, description: The project's name }
  intent:
    type: text
    multiline: true
    in: section
    label: What this is
    description: "What it is, in a paragraph"
  audience: { type: text, multiline: true, in: section, label: Who it's for }
  success:
    type: text
    multiline: true
    in: section
    label: What "done" looks like
    description: How you will know that it is done
  constraints: { type: text, multiline: true, in: section, label: Constraints we're working under }
  horizon: { type: text, multiline: true, in: section, label: Time horizon }

views:
  - { name: brief, file: briefs/investor-brief-current.md, template: brief.md.hbs }

rules:
  - { on: remove, refuse: "it describes the whole project, and is never deleted" }
