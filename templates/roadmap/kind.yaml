description: A project's status file, made of living views (Arkhe)
config: [/.arkhe.yaml]

fields:
  file:
    type: text
    pattern: '\.md$'
    setting: roadmap.status_file
    description: "A Markdown path. Default: the one in .arkhe.yaml, or docs/PROJECT-STATUS.md"

files:
  - { path: '{{or file "docs/PROJECT-STATUS.md"}}', template: status.md.hbs }

message: "To fill it in, now and later, run: docketry update"
