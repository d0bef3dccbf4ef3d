description: A new kind of record, with a template to edit (docketry)
tool:
  always: true
  description: Define a new kind of record. It gets its own create tool

fields:
  name:
    type: text
    required: true
    pattern: "^[a-z][a-z0-9_-]*$"
    maxLength: 60
    description: The kind's name in lower case, such as recipe
  fields:
    type: list
    pattern: '^([A-Za-z][\w-]*(:(text|date|time|number|boolean|list|[^/:,]+(/[^/:,]+)+))?(, *|$))+$'
    description: Each as cook, or with a type or choices as served:date or course:soup/main
  states:
    type: list
    pattern: "^([a-z0-9]+(-[a-z0-9]+)*(, *|$))+$"
    description: In lower case, the first to start in and the last closed
  description: { type: text, ask: false }

files:
  - { path: ".docketry/templates/{{name}}/kind.yaml", template: kind.yaml.hbs }
  - { path: ".docketry/templates/{{name}}/{{name}}.md.hbs", template: record.md.hbs }

message: |
  Edit those two files as you like, then try: docketry new {{name}} "My first {{lowerCase (sentenceCase name)}}"
