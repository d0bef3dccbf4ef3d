import { type FrontMatter, readFrontMatter } from './front-matter.ts';
import { type Line, readLines, readSections, type Section } from './markdown.ts';

/** A Markdown file's text, with the body parsed only if someone asks. */
export class MarkdownDocument {
  readonly text: string;
  readonly frontMatter: FrontMatter;
  private parsedLines: Line[] | undefined;
  private parsedSections: Section[] | undefined;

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

  /** The lines above the first section, where `**Key:** value` lines live. */
  get head(): Line[] {
    const end = this.sections.find((section) => section.level > 1)?.start ?? this.text.length;
    return this.lines.filter((line) => line.start < end);
  }
}
