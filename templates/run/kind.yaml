description: The record of one build by an agent (docketry's own format)
path: "docs/runs/{{date}}-{{slug}}.md"
template: run.md.hbs

fields:
  title: { type: text, required: true }
  date: { type: date, default: today, in: none, input: false }
  run_id: { type: text, default: "{{uuid}}", required: true, input: false }
  status: { type: state }
  phase:
    type: choice
    choices: [CONTEXT, PLAN, TASK BOARD, BUILD, VALIDATE, HEAL, REPORT, CLOSE]
    steps: true
    default: CONTEXT
    required: true
    input: false
  heal_attempts: { type: number, default: 0, input: false }
  started: { type: time, default: now, input: false }
  updated: { type: time, default: now, touch: true, input: false }

states:
  running: { means: active }
  needs-input: { label: needs_input, means: blocked }
  completed: { closed: true, to: [] }
  failed: { closed: true, means: dropped, to: [] }

rules:
  - { on: update, entering: needs-input, require: note!= }
  - { changing: phase, when: was.is=closed, refuse: "{{ref}} cannot go to {{phase}}: it is {{was.state}}" }
  - changing: phase
    when: was.phase=CONTEXT phase!=CONTEXT,PLAN
    refuse: "{{ref}} cannot go to {{phase}}: after CONTEXT comes PLAN"
  - changing: phase
    when: was.phase=PLAN phase!=PLAN,TASK BOARD
    refuse: "{{ref}} cannot go to {{phase}}: after PLAN comes TASK BOARD"
  - changing: phase
    when: was.phase=TASK BOARD phase!=TASK BOARD,BUILD
    refuse: "{{ref}} cannot go to {{phase}}: after TASK BOARD comes BUILD"
  - changing: phase
    when: was.phase=BUILD phase!=BUILD,VALIDATE
    refuse: "{{ref}} cannot go to {{phase}}: after BUILD comes VALIDATE"
  - changing: phase
    when: was.phase=VALIDATE phase!=VALIDATE,HEAL,REPORT
    refuse: "{{ref}} cannot go to {{phase}}: after VALIDATE comes HEAL or REPORT"
  - changing: phase
    when: was.phase=HEAL phase!=HEAL,VALIDATE
    refuse: "{{ref}} cannot go to {{phase}}: after HEAL comes VALIDATE"
  - changing: phase
    when: was.phase=REPORT phase!=REPORT,CLOSE
    refuse: "{{ref}} cannot go to {{phase}}: after REPORT comes CLOSE"
  - changing: phase
    when: was.phase=CLOSE phase!=CLOSE
    refuse: "{{ref}} cannot go to {{phase}}: CLOSE is the last step"
  - on: update
    changing: phase
    when: phase=HEAL state=failed
    warn: "{{ref}} is now failed: HEAL allows 5 attempts"
  - { on: update, entering: completed, require: phase=CLOSE }
  - name: open-subtasks
    on: update
    entering: completed
    require: progress=all
    warn: it has open subtasks

# Each change of state or phase is logged.
effects:
  - { on: update, changing: state, when: phase=was.phase state=needs-input, note: Needs input }
  - { on: update, changing: state, when: phase=was.phase state!=needs-input, note: "{{titleCase state}}" }
  - { changing: phase, when: was.state=needs-input state=needs-input, move: running }
  - on: update
    changing: phase
    when: phase!=HEAL
    note: "{{#unless note}}{{#if (eq phase was.phase)}}Resumed{{else}}Started{{/if}}{{/unless}}"
  - changing: phase
    when: phase=HEAL is=open heal_attempts>=5
    move: failed
    note: Gave up after 5 attempts
  - changing: phase
    when: phase=HEAL is=open
    count: heal_attempts
    note: Attempt {{heal_attempts}} of 5

notes: { section: Log, format: "- {{now}} {{phase}}: {{note}}" }
views: [{ name: stale, where: updated<=-10min }]
