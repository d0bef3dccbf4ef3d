description: A piece of work from a spec (good-pm)
dir: .good-pm
path: "issues/{{number}}-{{slug}}.md"
number: { digits: 3 }
template: issue.md.hbs
views: [{ file: INDEX.md, template: index.md.hbs, section: Issues }]

fields:
  title: { type: text, required: true, in: section }
  spec:
    type: ref
    kind: spec
    link: implements
    in: section
    label: Source
    extract: 'SPEC_([^`/\s]{1,200})\.md'
    format: "Part of `../specs/SPEC_{{id}}.md`"
    blank: Unlinked
  depends_on:
    type: list
    kind: issue
    in: section
    label: Dependencies
    extract: '(?<![\w.-])(\d{1,7})(?![\d.]\d|\w)'
    blank: None
    description: The issues that must be complete first

from:
  spec: { field: spec, split: [Implementation Plan, Goals], into: Tasks, chain: depends_on }

states:
  open: { boxes: none }
  in-progress: { boxes: some, means: active }
  complete: { boxes: all, closed: true }
  no-tasks: { boxes: absent }
