import { type FrontMatter, readFrontMatter } from './front-matter.ts';
import { isAccidental, readSections, type Section } from './markdown/headings.ts';
import { type Label, readLabels } from './markdown/labels.ts';
import { type Line, readLines } from './markdown/lines.ts';
import { headingKey } from './markdown/sections.ts';

/** The sections that people keep a record's labels in, besides its top. */
const ABOUT_THE_RECORD =
  /^(?:(?:document |adr |decision )?(?:meta ?data|meta|info|information|details|header|properties)|status.*)$/;

/** A Markdown file's text, with the body parsed only if someone asks. */
export class MarkdownDocument {
  readonly text: string;
  readonly frontMatter: FrontMatter;
  private parsedLines: Line[] | undefined;
  private parsedSections: Section[] | undefined;
  private parsedLabels: Label[] | undefined;

  constructor(text: string) {
    this.text = text;
    this.frontMatter = readFrontMatter(text);
  }

  get body(): string {
    return this.text.slice(this.frontMatter.bodyStart);
  }

  get lines(): Line[] {
    this.parsedLines ??= readLines(this.text, this.frontMatter.bodyStart);
    return this.parsedLines;
  }

  get sections(): Section[] {
    this.parsedSections ??= readSections(this.text, this.lines);
    return this.parsedSections;
  }

  get heading(): Section | undefined {
    return this.sections.find((section) => section.level === 1);
  }

  /** The lines above the first section. */
  get head(): Line[] {
    const first = this.sections.find((section) => section.level > 1 && !isAccidental(section));
    return this.lines.filter((line) => line.start < (first?.start ?? this.text.length));
  }

  /** The record's own labels: those in its head, in a section such as Metadata, or in a heading. */
  get labels(): Label[] {
    this.parsedLabels ??= readLabels(this.text, [...this.head, ...this.labelledLines()]);
    return this.parsedLabels;
  }

  private labelledLines(): Line[] {
    const sections = this.sections.filter((section) => section.level > 1 && !isAccidental(section));
    const topLevel = sections.reduce((least, { level }) => Math.min(least, level), 6);
    return sections.flatMap((section, index) => {
      // With no H1, the first heading is the title.
      const isTitle = !index && !this.heading && /\d/.test(section.title);
      const isTop = section.level === topLevel || !index;
      if (!isTitle && !(isTop && ABOUT_THE_RECORD.test(headingKey(section.title))))
        return isTop ? section.line : [];
      const end = sections[index + 1]?.start ?? this.text.length;
      return this.lines.filter(({ start }) => start >= section.start && start < end);
    });
  }
}
