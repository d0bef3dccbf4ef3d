description: One piece of a master plan (Project-Manager-Package)
path: "plans/subplans/{{slug}}.md"
ignore: [README.md]
slug: { maxLength: 40 }
template: subplan.md.hbs

fields:
  title: { type: text, required: true, in: heading, extract: "^(?:Subplan [—–-] )?(.+)$" }
  parent:
    {
      type: text,
      in: label,
      label: Parent section in master plan,
      description: Its section in the master plan,
    }
  status: { type: state, in: label }
  passes: { type: text, default: 0 of 2, in: label, label: Critique passes done, input: false }
  owner: { type: text, in: label }
  effort: { type: text, in: label, label: Estimated effort }
  blockers:
    type: text
    multiline: true
    in: section
    label: Dependencies (blocks us)
    blocks: true
    ask: false
    description: What it waits for. Any text here makes it blocked

from:
  initiative: { file: MASTER-PLAN.md, openBoxes: Subplans, parent: parent }
  master-plan: { openBoxes: Subplans, parent: parent }

states:
  proto: { to: [critiqued-1, building, dropped] }
  critiqued-1: { set: { passes: 1 of 2 }, to: [critiqued-2-final, building, dropped] }
  critiqued-2-final:
    set: { passes: 2 of 2 }
    to: [building, dropped]
    why: Two critique passes are the limit. Building it will teach more than a third
  building: { means: active, to: [built, dropped] }
  built: { closed: true, to: [building] }
  dropped: { closed: true, means: dropped, to: [proto] }

notes: { section: Build log }

check:
  sections: [What this is, Acceptance test]
