description: A project folder with plan and logs (Project-Manager-Package)
role: spec
path: PROJECT.md
signature: "^## (What this is|Anti-goals)"
template: project.md.hbs
scaffold: true
removable: false
setup:
  MASTER-PLAN.md: master-plan.md.hbs
  README.md: readme.md.hbs
  AGENTS.md: agents.md.hbs
  CLAUDE.md: agents.md.hbs
  GEMINI.md: agents.md.hbs
  .pm/state.json: state.json.hbs
  .pm/critique-passes.json: critique-passes.json.hbs
  plans/subplans/.gitkeep: ""
  briefs/archive/.gitkeep: ""
  logs/sessions/.gitkeep: ""
  logs/decisions/.gitkeep: ""
  logs/critique/.gitkeep: ""
  code/.gitkeep: ""
  data/.gitkeep: ""

fields:
  title: { type: text, required: true, in: heading, description: The project's name }
  intent:
    {
      type: text,
      multiline: true,
      in: section,
      label: What this is,
      description: "What it is, in a paragraph",
    }
  audience: { type: text, multiline: true, in: section, label: Who it's for }
  success:
    type: text
    multiline: true
    in: section
    label: What "done" looks like
    description: How you will know that it is done
  constraints: { type: text, multiline: true, in: section, label: Constraints we're working under }
  horizon: { type: text, multiline: true, in: section, label: Time horizon }

brief:
  - { heading: What this is, section: What this is }
  - { heading: Who it is for, section: Who it's for }
  - { heading: Where it is going, file: MASTER-PLAN.md, section: North star }
  - { heading: Finished, kind: subplan, where: [state=built] }
  - { heading: Under way, kind: subplan, where: [state=building] }
  - { heading: Not started yet, kind: subplan, where: ["state!=building,built,dropped"] }
  - { heading: What moved this week, kind: log, where: [decision!=true], days: 7 }
  - { heading: Key choices, kind: log, where: [decision=true], days: 14 }
  - { heading: What is in the way, file: .pm/state.json, key: blockers }
  - { heading: What comes next, file: MASTER-PLAN.md, section: Next concrete actions }
