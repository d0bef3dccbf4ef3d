// The keys of kind.yaml, each with what it means. `npm run schemas` writes the reference and the JSON Schema from them.
import * as z from 'zod/mini';
import { parseCondition } from '../syntax/condition.ts';
import { type Describe, undescribed } from '../syntax/validate.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { isMapping } from '../util/value.ts';

export const LINK_TYPES = ['related', 'implements', 'extends', 'depends_on', 'supersedes', 'parent'] as const;

/** The name of a link type as seen from the record that it points at. */
export const INVERSE_NAMES = {
  implements: 'implemented_by',
  extends: 'extended_by',
  depends_on: 'blocks',
  supersedes: 'superseded_by',
  parent: 'children',
} as const;

/** In the order in which `context` ranks them. */
export const ROLES = ['rule', 'decision', 'spec', 'work', 'note'] as const;

export const RULE_NAMES = [
  'unquoted-value',
  'missing-field',
  'invalid-field',
  'unknown-state',
  'path-mismatch',
  'state-mismatch',
  'stale-mirror',
  'duplicate',
  'dangling-ref',
  'claimed-twice',
  'missing-section',
  'broken-link',
  'unclosed-block',
  'file-name',
  'single-title',
  'heading-level',
  'heading-punctuation',
  'fence-language',
  'emoji',
] as const;

/** Rules that are tested when an entry is added. The first is off by default. */
export const SIMILAR_TITLE = 'similar-title';
export const SAME_TEXT = 'same-text';

export const MEANINGS = ['active', 'blocked', 'parked', 'settled', 'dropped'] as const;

/** What the filter `is` can ask. */
export const IS_WORDS = ['open', 'closed', ...MEANINGS, 'done', 'claimed'];

/** A function, because building it takes longer than most commands can spare. */
export function kindSchema(key: Describe = undescribed) {
  const string = z.string();
  const text = z.optional(string);
  const flag = z.optional(z.boolean());
  const count = z.optional(z.int().check(z.positive()));
  const scalar = z.union([string, z.number(), z.boolean()]);
  const scalars = z.union([scalar, z.array(scalar)]);
  const names = z.optional(z.array(string));
  const someNames = z.array(string).check(z.minLength(1));
  const oneOrMore = z.optional(z.union([string, z.array(string)]));
  const condition = z.pipe(
    z.union([z.record(string, scalars), string]),
    z.transform((written, { issues }) => {
      const clauses = attempt(() => parseCondition(written));
      if (!(clauses instanceof DocketryError)) return clauses;
      issues.push({ code: 'custom', input: written, message: clauses.message, continue: true });
      return [];
    }),
  );
  const when = z.optional(condition);
  const flagOrCondition = z.optional(z.union([z.boolean(), condition]));
  const home = z.enum(['front-matter', 'heading', 'quote', 'label', 'section', 'none']);
  const fieldName = string.check(
    z.regex(/^[A-Za-z][\w-]*$/, 'must be a letter, then letters, digits, _ or -'),
  );
  const stateName = string.check(
    z.regex(/^[a-z\d]+(-[a-z\d]+)*$/, 'must be lower-case words joined by hyphens'),
  );

  const variant = z.strictObject({
    states: key(someNames, 'The states that a record with this value can be in. It starts in the first.'),
    prefix: key(text, 'The `{{prefix}}` of the ids of such records.'),
  });

  const inclusion = z.strictObject({
    oneOf: key(someNames, 'The list must have one of these. The first is added if none is given.'),
    when: key(when, 'The condition under which it must.'),
  });

  const field = z.strictObject({
    type: key(
      z.enum([
        'text',
        'choice',
        'date',
        'time',
        'list',
        'number',
        'boolean',
        'ref',
        'state',
        'start',
        'mirror',
      ]),
      '`state` says where the file words its state. `start` and `mirror` hold no value of their own.',
    ),
    description: key(text, 'Its help.'),
    prompt: key(text, 'The question that is asked for it, which may use earlier answers. Default: its name.'),
    required: key(flagOrCondition, '`true`, or a condition.'),
    default: key(
      z.optional(scalars),
      'A value, `today`, `now` or a template. `""` and `[]` keep an empty key in the file.',
    ),
    when: key(when, 'The condition under which the field applies.'),
    input: key(flag, '`false`: filled in by docketry, with no prompt or flag.'),
    ask: key(flag, '`false`: a flag, but no prompt.'),
    aliases: key(names, "Other names for it in a file's keys and labels, a plan, a tool call or `set`."),
    touch: key(flag, 'Set this date or time at every change.'),
    blocks: key(flag, 'The record is blocked while this field has text.'),
    steps: key(
      flag,
      'On one choice of the kind: `move` takes its values as it does states, and says which the record is at.',
    ),

    choices: key(
      z.optional(
        z.union([
          z.array(scalar).check(z.minLength(1)),
          z.literal('areas'),
          z.strictObject({
            folders: key(string, 'A pattern for folders, such as `src/*`. Their names are the choices.'),
          }),
          z.strictObject({ files: key(string, 'The same for files, such as `src/*.ts`.') }),
          z.record(string, variant),
        ]),
      ),
      "The allowed values, or `areas` for the workspace's. They match in any letter case. `{ folders: src/* }` and `{ files: src/*.ts }` give the names of what is on disk. Any other mapping gives each value states of its own.",
    ),
    labels: key(
      z.optional(z.record(string, string)),
      'For each choice, the words that a prompt shows in its place. They may use earlier answers.',
    ),
    pattern: key(
      text,
      'A regular expression that each value must match. On a date, it says how the date must be typed for a new record.',
    ),
    maxLength: key(count, 'The most characters that a value may have.'),
    require: key(
      when,
      'A condition that the answers must meet where this field has a value, such as `port>=1024`.',
    ),
    message: key(
      text,
      'What to say of a value that is missing, or that fails `pattern`, `maxLength` or `require`.',
    ),
    problem: key(
      text,
      'A template that says what is wrong with a new answer, and is empty if nothing is. It sees the earlier answers, and can use `exists`.',
    ),
    word: key(flag, 'Allow only letters, digits, `_` and `-`. Dots, spaces, slashes and colons become `-`.'),
    multiline: key(flag, 'Allow several lines.'),
    folders: key(flag, 'In a path, the value is any number of folders.'),
    includes: key(z.optional(z.array(inclusion)), 'Items that a list must have.'),

    in: key(
      z.optional(z.union([home, z.array(home)])),
      'Where the file keeps it, or a list to look through. A label is `**Name:** value`. Default: `front-matter`.',
    ),
    file: key(
      text,
      'For a record that is a folder: the Markdown, YAML or TOML file in it that keeps the value.',
    ),
    label: key(text, 'The label or heading. Default: the name in title case.'),
    key: key(
      text,
      "The front matter key, where it is not the field's name. `extra.team` is a key in a TOML table, or one level down in YAML.",
    ),
    extract: key(text, 'A regular expression whose first group is the value within that place.'),
    format: key(
      text,
      "On a ref, how the body writes it, with `{{id}}` or `{{link}}`. On a date, a form such as `D MMMM YYYY` or `YYYY-MM-DD HH:mm:ss +hhmm`. On the title, a template for the front matter's value.",
    ),
    blank: key(text, 'What the body says when there is no value.'),
    detect: key(
      z.optional(z.record(string, string)),
      'For a choice that is not stored: a regular expression for each value. The first to match wins.',
    ),
    computed: key(text, 'A template that gives the value on reading.'),
    quote: key(z.optional(z.enum(['single', 'double'])), 'The quotes around the value in YAML.'),
    list: key(
      z.optional(z.enum(['indented', 'flush', 'inline', 'commas', 'boxes', 'numbered-boxes'])),
      'How YAML writes a list: `commas` is `a, b`. In a section, `boxes` writes a checkbox for each item, and `numbered-boxes` adds `#1`, `#2` and so on.',
    ),
    marker: key(
      z.optional(string.check(z.regex(/^[A-Z][A-Z\d_:]*$/, 'must be capitals, such as NOTES'))),
      'For a section: its text stands between `<!-- NAME:BEGIN -->` and `<!-- NAME:END -->`, with this name.',
    ),
    tag: key(text, 'In an entry, the sign before the value, such as `@`.'),

    kind: key(text, 'The kind that a `ref` points to. A `list` with a `kind` holds several refs.'),
    link: key(
      z.optional(z.enum(LINK_TYPES)),
      "The link type that the ref stands for. Default: the field's name.",
    ),

    setting: key(text, 'The key in the `config` file from which the field takes something.'),
  });

  const state = z.strictObject({
    label: key(text, 'How the file writes it.'),
    aliases: key(names, 'Other wordings to read as it.'),
    mark: key(
      text,
      'The character between the brackets of an entry in this state. With `boxes: some`, a box with this mark has been begun.',
    ),
    closed: key(flag, 'A record in this state counts as finished, and `list` hides it.'),
    means: key(
      z.optional(z.enum(MEANINGS)),
      'For overviews. `settled` is decided and still open, and `dropped` is closed but not done.',
    ),
    to: key(names, 'The states that it may move to. Default: any.'),
    stamp: key(text, 'A date field that is set to today when a record enters the state.'),
    once: key(flag, 'Set the `stamp` only if it is empty.'),
    set: key(z.optional(z.record(string, scalar)), 'Fields to set on entering.'),
    drop: key(names, 'Fields to remove on entering.'),
    boxes: key(
      z.optional(z.enum(['absent', 'none', 'some', 'all'])),
      'The state comes from how many checkboxes are ticked. An optional box, `[ ]*`, may stay open. An edit that changes such a state is a move, with its rules, `stamp` and effects.',
    ),
  });

  const event = z.enum(['create', 'update', 'remove']);
  const trigger = {
    on: key(
      z.optional(z.union([event, z.array(event)])),
      'What is done to the record, or a list. Default: `create` and `update`.',
    ),
    entering: key(
      oneOrMore,
      'A state, or a list of states, that the record comes into. A new record enters the state that it starts in.',
    ),
    changing: key(
      oneOrMore,
      'What the change sets, or a list of which one is enough: a field, a link type, `state`, `body`, `boxes`, `note`, or `source` for the record given to `--from-record`.',
    ),
    when: key(when, 'A condition that the record must meet.'),
  };

  const rule = z.strictObject({
    ...trigger,
    require: key(when, 'A condition without which the rule is broken.'),
    none: key(
      text,
      'A query that must find nothing. The message lists what it found, or is given once for each if it uses `other`.',
    ),
    some: key(text, 'A query that must find something.'),
    refuse: key(
      text,
      'The message with which the change is refused. A rule with no message refuses too, and says what it tested.',
    ),
    warn: key(text, 'In place of `refuse`: the change is made, with this message as a notice.'),
    name: key(
      text,
      'The name by which `check` reports the rule, and settings change its severity. Rules may share one. Default: `kind-rule`.',
    ),
  });

  const effect = z.strictObject({
    ...trigger,
    unless: key(text, 'A query. If it finds anything, the effect does not run.'),
    each: key(text, 'A query for the records to change, in place of this one.'),
    move: key(text, 'Move the record to this state.'),
    set: key(
      z.optional(z.record(string, scalar)),
      "Fields and their new values. With `section`, the labels of that section, such as `**Status:**`. An empty text leaves a label as it is. With `move`, `status` is how the file words the new state, such as `Superseded by {{link}}`. A value with `{{note}}` takes the change's note, which is then not added to the text.",
    ),
    count: key(text, 'Add one to this field.'),
    note: key(text, 'Add a note, as `--note` does.'),
    tick: key(text, 'The words of a checkbox to tick, or `all`.'),
    untick: key(text, 'The words of a checkbox to untick, or `all`.'),
    reword: key(
      z.optional(z.record(string, string)),
      'The words of a checkbox, and its new words: `{ "{{was.title}}": "{{title}}" }`.',
    ),
    section: key(
      text,
      'The section in which `tick`, `untick`, `reword` and `set` work, or that `remove: true` takes out. `{{other.progress}}` is then `all`, `some` or `none` for its boxes.',
    ),
    become: key(text, 'Replace the record with one of this kind. It needs `entering`, and takes no `each`.'),
    repeat: key(
      text,
      'Make the next record of a recurring task, by the recurrence in this field. It needs `entering`, and takes no `each`.',
    ),

    remove: key(
      flag,
      '`true` removes each record that was found. With `section`, it removes only that, and needs no `each`.',
    ),
    link: key(
      text,
      'Give each record that was found a link of this type to this record. A name that runs backwards, such as `blocks`, gives this record the link.',
    ),
    listUnder: key(text, 'Keep a link to this record in that section of each record that was found.'),
    remark: key(text, 'Add this line to the changed record, once for each record that was found.'),
  });

  const view = z.strictObject({
    file: key(
      oneOrMore,
      "The index or the page, from the kind's folder. Of several names, the first that exists is used. It is never a record.",
    ),
    template: key(
      text,
      'What the file starts as. Without it, an index is kept only where it exists already.',
    ),
    columns: key(
      z.optional(z.record(string, string)),
      'Makes the item an index. A template for each heading that its table may have. Square brackets, as in `"[{{title}}]"`, mark one that may hold the link.',
    ),
    section: key(text, 'With `file`, makes the item an index, which is the list under this heading.'),
    where: key(
      when,
      'A condition. An index lists only the records that meet it, and `stale` and `review` name them.',
    ),
    name: key(
      z.optional(z.enum(['brief', 'stale', 'review'])),
      '`brief` is the page that `status --brief` shows. `stale` takes the place of the usual test of what has gone quiet. `review` puts open records up for review.',
    ),
  });

  const pattern = key(
    string,
    'A regular expression, in which `^` and `$` match at each line. An answer in it matches as plain text.',
  );
  const search = z.optional(z.union([string, z.strictObject({ pattern })]));
  const anchor = z.optional(
    z.union([string, z.strictObject({ pattern, last: key(flag, 'Take the last match, not the first.') })]),
  );

  const fileEntry = z.strictObject({
    path: key(
      text,
      'A template for the path. Like `path`, it starts at `dir` if the kind has one, and else at the root.',
    ),
    template: key(
      text,
      'A file of the kind, or a whole folder of them. With neither this nor an edit, the file is empty.',
    ),
    when: key(when, 'A condition that the answers must meet.'),
    each: key(text, 'A list field. The item is done once for each of its values, which is `{{item}}`.'),
    insert: key(
      text,
      "Lines to add to a file, unless its anchor's block has them. If the file is missing, `template` starts it.",
    ),
    after: key(
      anchor,
      'Insert below the line that is this text, or else the first that holds it, or below the first match of a `{ pattern }`.',
    ),
    before: key(anchor, 'As `after`, but above that line.'),
    at: key(z.optional(z.enum(['start', 'end'])), 'Where to insert with no anchor. Default: `end`.'),
    replace: key(
      search,
      'Text or a `{ pattern }`, to be replaced wherever the file has it. It must be found.',
    ),
    with: key(
      text,
      'What takes its place. `$1` is the first group of the pattern, and `$&` the whole match.',
    ),
    merge: key(
      z.optional(z.record(string, z.unknown())),
      'Keys to set in a JSON, YAML or TOML file. A list gains the items that it lacks, and the rest of the file stays as it is.',
    ),
    unless: key(search, 'Text or a `{ pattern }`. If the file has it, the edit is left out.'),
    example: key(
      z.optional(
        z.strictObject({
          path: key(string, 'The file or folder, from the current folder.'),
          replace: key(string, 'The list field that has the words which become its questions.'),
        }),
      ),
      'Makes `path` the folder of a new generator, which writes copies of a real file or folder. `new kind --example` uses it.',
    ),
    keep: key(flag, 'Leave a file that is there already. Otherwise that refuses the whole write.'),
    once: key(flag, "Only along with the kind's first record."),
  });

  const tool = z.strictObject({
    description: key(text, 'What the tool tells an agent about itself.'),
    always: key(flag, 'List the tool even before the first record exists.'),
    fieldsOnly: key(flag, "Leave out the arguments `body` and `slug`, or a generator's `dest` and `force`."),
  });

  const candidate = z.union([
    string,
    z.strictObject({
      file: key(string, "A candidate from another tool's file: its whole text, unless there is a `key`."),
      key: key(
        text,
        "A dotted key of that file's YAML or JSON. One with `*`, such as `packages.*.adrFolder`, names more folders to read.",
      ),
    }),
    z.strictObject({ ifUsed: key(string, 'A candidate that counts only if it holds a record.') }),
  ]);

  const place = z.strictObject({
    path: key(string, 'The place, written as `path` is.'),
    when: key(when, 'The condition under which a record belongs here. It may only use `=`.'),
    readOnly: key(flag, 'Read files here, but create none.'),
  });

  const number = z.strictObject({
    digits: key(z.int().check(z.gte(1), z.lte(7)), 'The padding, where no record shows another.'),
    per: key(
      text,
      'A field in the path, each of whose values counts from one. With `{{year date}}`, each year does.',
    ),
    dotted: key(
      flag,
      'A number may have dots. `7.1` is a child of `7`, and a new record with a `parent` is numbered below it.',
    ),
    reusedAfter: key(
      text,
      'A state, given by a path, whose records may lose their number to a newer one. A ref means the newer.',
    ),
    sideFiles: key(flag, "Other files with a record's number move with it."),
    sharedWith: key(names, 'Entry kinds that share the counter.'),
  });

  const slug = z.strictObject({
    separator: key(
      z.optional(z.enum(['-', '_', ' ', ''])),
      'What joins the words. An empty one gives `CamelCase`.',
    ),
    maxLength: key(count, 'The name is cut at this many characters.'),
    maxWords: key(
      count,
      'The name is cut at this many words, and then does not end in one such as `on` or `the`.',
    ),
    pattern: key(text, 'A regular expression that the name must match.'),
    fixed: key(
      flag,
      'A new title does not rename the file, as its name is an address. `rename --slug` still does.',
    ),
    keepCase: key(flag, 'The words keep the capitals that they have in the title.'),
  });

  const source = z.strictObject({
    field: key(
      text,
      'The ref field that points at the source, or a text field with `link` that gets its path.',
    ),
    split: key(
      names,
      'Make one record for each subsection of the first heading. Failing that, one for each checkbox, or else list item, under the first of these headings that has any. `"*"` falls back on every checkbox.',
    ),
    into: key(
      text,
      "The section of each new record that gets its part of the text. Another section that the template shares with the source gets the source's checkboxes.",
    ),
    openBoxes: key(text, 'Make one record for each open checkbox under this label.'),
    parent: key(
      text,
      "The field that gets the heading above that checkbox. With `split`, it gets the source's title as a slug.",
    ),
    file: key(text, "Split this file in the source's folder, and not the source itself."),
    chain: key(text, 'The ref field in which each new record names the one before.'),
  });

  const links = z.strictObject({
    id: key(text, 'In front matter, a template for an id of the same kind.'),
    keys: key(
      z.optional(z.union([z.literal(false), z.partialRecord(z.enum(LINK_TYPES), string)])),
      'The front matter key for each link type. A heading such as `"## Related"` keeps that type as a list of Markdown links in that section. `false` sends new links to the side file.',
    ),
    phrases: key(
      z.optional(z.partialRecord(z.enum([...LINK_TYPES, ...Object.values(INVERSE_NAMES)]), string)),
      'For each name of a link, such as `supersedes` or `superseded_by`, a regular expression for the words that open a line with such a link.',
    ),
    relations: key(text, 'A JSON file of relations between records of this kind.'),
  });

  const notes = z.strictObject({
    section: key(text, 'The section. Default: Notes.'),
    format: key(text, 'A template with `{{note}}`.'),
    before: key(text, 'The section before which it is made.'),
  });

  const check = z.strictObject({
    sections: key(names, 'The required H2s. Default: those of the template.'),
    trust: key(
      z.optional(z.literal('fields')),
      'The fields are right where the path disagrees with them, and `check --fix` moves the file.',
    ),
    rules: key(
      z.optional(z.record(string, z.enum(['error', 'warning', 'off']))),
      "By a rule's name, whether it is an `error`, a `warning` or `off`. `kinds.<kind>.rules` in `docketry.yaml` wins over it.",
    ),
  });

  return z.strictObject({
    description: key(string, 'One line for menus, help and tools.'),
    plural: key(text, 'The heading for several records, where adding an s is wrong.'),
    role: key(
      text,
      '`work`, `decision`, `rule`, `spec` or `note`, or a template that gives one. `next` offers only work, and `context` leaves notes out. Default: work if a state is closed, else note.',
    ),
    partOf: key(
      text,
      'The kind whose files these are. Such a kind can be read, edited and reviewed, but not created.',
    ),
    optIn: key(
      flag,
      'For a format that a folder may have without asking for it. Until `docketry.yaml` lists the kind, `check` only warns about it, and other kinds win a bare ref.',
    ),
    tool: key(z.optional(tool), "The kind's own MCP tool."),

    dir: key(
      z.optional(z.union([string, z.array(candidate)])),
      'The folder that paths start from, or a list of candidates of which the first in use wins. Default: the folders that all paths start with.',
    ),
    path: key(
      text,
      'Where a record goes. It takes `{{slug}}`, `{{number}}`, `{{state}}`, fields, `{{year date}}`, `{{month date}}`, `{{compact date}}`, and `**` for any folders.',
    ),
    paths: key(
      z.optional(z.array(place)),
      'Further places. One with no `when` is another way to name the files, and a new file is named as the newest one is.',
    ),
    ignore: key(
      names,
      'Names that are not records, with `*` for any characters, or a `/regular expression/` on the path.',
    ),
    only: key(when, 'A condition that a file must meet to be a record. It may only use `=`.'),
    signature: key(text, "A regular expression that a file's text must match to be read as this kind."),

    number: key(z.optional(number), 'Numbers the records.'),
    slug: key(z.optional(slug), 'How a title becomes a file name.'),
    uniquePer: key(names, 'Fields within whose value a slug must be unique. Default: the whole kind.'),

    entries: key(text, 'The format that cuts the file into entries.'),
    id: key(
      text,
      'A template for the id that is written, such as `"TASK-{{number}}"`. Without it, an id is worked out from the fields. A numbered kind of files may have one too, of letters and `{{number}}`.',
    ),

    fields: key(
      z.optional(z.record(fieldName, field)),
      "The values that a record has, by name, in the file's order.",
    ),
    states: key(
      z.optional(z.record(stateName, z.nullable(state))),
      'The states by name. A record starts in the first.',
    ),
    rules: key(z.optional(z.array(rule)), 'A list of what a change, or every record, must satisfy.'),
    effects: key(z.optional(z.array(effect)), 'A list of what else happens when a record changes.'),
    views: key(z.optional(z.array(view)), 'A list of the text that is kept in step with the records.'),

    config: key(
      names,
      "YAML or JSON files of the tool that owns the format, of which the first that exists is read. Each starts at the kind's folder, or with `/` at the root. For `tracker-lines`, it is the folder of files that add types.",
    ),

    template: key(
      text,
      'The body\'s template. If it has front matter, the fields are written into that. The name may be a template too: `"{{type}}.md.hbs"`.',
    ),
    frontMatter: key(
      flagOrCondition,
      '`false` for files that have none, or the condition under which they have it.',
    ),
    imitate: key(
      names,
      "Treat the folder as a log that other tools write too. A new record looks like its neighbours, subfolders are read, and a number before a title is no part of it. Its value lists files in the kind's folder that win over `template`. Failing those, any file there that is named as a template does. A layout that is asked for, through a field with `detect`, wins over all of them.",
    ),

    files: key(
      z.optional(z.array(fileEntry)),
      'Files to write or add to, along with each new record. They are all that a generator does.',
    ),
    message: key(text, 'A template for what to do next, shown after the files are written.'),
    format: key(
      text,
      'One of the `commands` in `docketry.yaml`. Each text file goes through it, from stdin to stdout, before the write.',
    ),
    run: key(
      z.optional(
        z.array(
          z.union([
            string,
            z.strictObject({
              command: key(string, 'Its name in `commands`.'),
              when: key(when, 'A condition without which the command is left out.'),
            }),
          ]),
        ),
      ),
      'Some of the `commands` in `docketry.yaml`, to run in turn after the write. A dry run only lists them.',
    ),
    track: key(flag, "Remember each run's answers, for `regenerate`."),

    folder: key(
      z.optional(z.union([z.boolean(), z.array(string)])),
      'Whether the folder that the slug or number names is the record. Default: true if the kind has `files`, or a field with a `file`. A list names the files to read as the main one, in a folder that lacks that. A name may have `*`.',
    ),

    from: key(
      z.optional(z.record(string, source)),
      'For each kind of source, what `--from-record` does. A key with a `*`, such as `"plans/*"`, is a pattern for the source\'s path. Default: copy the source\'s title and text.',
    ),

    links: key(z.optional(links), 'How the format keeps links.'),
    linkText: key(text, 'A template for the words of a Markdown link to the record.'),

    notes: key(z.optional(notes), 'Where `--note` goes.'),

    check: key(z.optional(check), 'What `check` demands.'),
  });
}

/** Whether the choices are the names of what is on disk. */
export const isFromDisk = (choices: FieldSpec['choices']): choices is DiskChoices =>
  isMapping(choices) && Object.values(choices).some((value) => typeof value === 'string');

/** Whether each choice has states of its own. */
export const hasVariants = (choices: FieldSpec['choices']): choices is Variants =>
  isMapping(choices) && !isFromDisk(choices);

type Variants = Exclude<FieldSpec['choices'], DiskChoices | unknown[] | string | undefined>;
type Present<T> = NonNullable<T>;

/** The keys of a kind.yaml, with each condition parsed. `Kind` is this, fitted to a workspace. */
export type KindSpec = z.output<ReturnType<typeof kindSchema>>;
export type FieldSpec = Present<KindSpec['fields']>[string];
export type StateSpec = Present<Present<KindSpec['states']>[string]>;
export type RuleSpec = Present<KindSpec['rules']>[number];
export type EffectSpec = Present<KindSpec['effects']>[number];
export type FileSpec = Present<KindSpec['files']>[number];
export type DiskChoices = { folders: string } | { files: string };
export type ViewSpec = Present<KindSpec['views']>[number];
export type FieldLocation = Extract<FieldSpec['in'], string>;
export type ForeignSetting = Extract<Present<KindSpec['dir']>[number], { file: string }>;
export type Trigger = Pick<RuleSpec, 'on' | 'entering' | 'changing' | 'when'>;
export type RuleName = (typeof RULE_NAMES)[number];
export type LinkType = (typeof LINK_TYPES)[number];
export type Role = (typeof ROLES)[number];
