description: One piece of a master plan (Project-Manager-Package)
path: "plans/subplans/{{slug}}.md"
ignore: [README.md]
slug: { maxLength: 40 }
template: subplan.md.hbs

fields:
  title: { type: text, required: true, in: heading, extract: "^(?:Subplan [—–-] )?(.+)$" }
  parent:
    type: text
    in: label
    label: Parent section in master plan
    description: Its section in the master plan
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
  building: { means: active, to: [built, dropped] }
  built: { closed: true, to: [building] }
  dropped: { closed: true, means: dropped, to: [proto] }

rules:
  - changing: state
    when: was.state=critiqued-2-final state!=building,dropped
    refuse: >-
      from critiqued-2-final it can move to building, dropped.
      Two critique passes are the limit. Building it will teach more than a third

# The master plan has a box for each subplan, and a Status line for each section.
effects:
  - on: update
    changing: title
    each: master-plan
    section: "{{parent}}"
    reword: { "{{was.title}}": "{{title}}" }
  - { entering: built, each: master-plan, section: "{{parent}}", tick: "{{title}}" }
  - entering: building
    when: was.state=built
    each: master-plan
    section: "{{parent}}"
    untick: "{{title}}"
  - entering: building
    when: parent!=
    each: master-plan
    section: "{{parent}}"
    set: { Status: building }
  # The box of a dropped subplan is settled too, and says why.
  - entering: dropped
    each: master-plan
    section: "{{parent}}"
    reword: { "{{title}}": "{{title}} (dropped)" }
    tick: "{{title}}"
  - entering: proto
    when: was.state=dropped
    each: master-plan
    section: "{{parent}}"
    reword: { "{{title}} (dropped)": "{{title}}" }
    untick: "{{title}}"
  # A box that has no subplan yet is still work to do.
  - entering: [built, dropped]
    when: parent!=
    unless: subplan parent=this.parent is=open
    each: master-plan
    section: "{{parent}}"
    set: { Status: '{{#if (eq other.progress "all")}}built{{/if}}' }
  - entering: dropped
    when: parent!=
    unless: subplan parent=this.parent state!=dropped
    each: master-plan
    section: "{{parent}}"
    set: { Status: '{{#if (eq other.progress "all")}}dropped{{/if}}' }
  - entering: proto
    when: was.state=dropped parent!=
    each: master-plan
    section: "{{parent}}"
    set: { Status: '{{#if (eq other.progress "none")}}proto{{else}}building{{/if}}' }

notes: { section: Build log }

check:
  sections: [What this is, Acceptance test]
