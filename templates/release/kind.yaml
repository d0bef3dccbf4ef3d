description: A release, with the work that belongs to it (docs/releases)
path: "docs/releases/{{slug}}.md"
# The folder may hold release notes too, which are left alone.
signature: '^docketry: *["'']?release\b'
template: release.md.hbs

fields:
  docketry: { type: text, default: release, input: false }
  title: { type: text, required: true, description: "Its version or name, such as 1.2.0" }
  status: { type: state }
  due: { type: date, description: The day that it should ship }
  released: { type: date, input: false }

states:
  planned: { drop: [released] }
  in-progress: { means: active, drop: [released] }
  released: { aliases: [shipped, done], closed: true, stamp: released }
  cancelled: { closed: true, means: dropped }

rules:
  - name: not-ready
    on: update
    entering: released
    when: ready=false
    none: this.children is=open
    refuse: it is not ready. Finish these, or take them out of it
  - name: not-ready
    when: state=released ready=false
    none: this.children is=open
    warn: it is released, but has unfinished children

check:
  rules: { missing-section: "off" }
