import { labelWords } from '../util/languages.ts';
import { insertAt } from '../util/splice.ts';
import { type FrontMatter, readFrontMatter } from './front-matter/read-front-matter.ts';
import { isAccidental, readSections, type Section } from './markdown/headings.ts';
import { type Label, readLabels } from './markdown/labels/labels.ts';
import { type Line, readLines } from './markdown/scanner/lines.ts';
import { findSection, headingKey, needsGap } from './markdown/sections.ts';

/** The sections that people keep a record's labels in, besides its top. */
const ABOUT_THE_RECORD =
  /^(?:(?:document |adr |decision )?(?:meta ?data|meta|info|information|details|header|properties|preamble)|status.*)$/;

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
    const [first] = this.sections;
    return (
      this.sections.find(({ level }) => level === 1) ??
      (first && /^ADR\W{0,2}\d/i.test(first.title) ? first : undefined)
    );
  }

  /** The sections that may describe the record itself: top-level ones, and those inside a section such as Metadata. */
  get ownSections(): Section[] {
    const { heading } = this;
    let parent: Section | undefined;
    return this.sections.filter((section, index) => {
      // With no H1, a first heading with a number in it is the title.
      if (section.level === 1 || section === heading || (!index && /\d/.test(section.title))) return true;
      if (parent && section.start < parent.end) return ABOUT_THE_RECORD.test(headingKey(parent.title));
      if (!isAccidental(section)) parent = section;
      return true;
    });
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
    const own = new Set(this.ownSections);
    return sections.flatMap((section, index) => {
      if (!own.has(section)) return [];
      const opensWithList = /^\s*(?:[-*|] |\*\*)[^\n]{1,40}[:|]/.test(
        this.text.slice(section.content.start, section.content.start + 80),
      );
      const isTitle = !index && this.heading?.level !== 1 && (opensWithList || /\d/.test(section.title));
      if (!isTitle && !ABOUT_THE_RECORD.test(headingKey(section.title))) return section.line;
      const end = sections[index + 1]?.start ?? this.text.length;
      return this.lines.filter(({ start }) => start >= section.start && start < end);
    });
  }
}

/** The section with this label as its heading, in any language. */
export function sectionFor(document: MarkdownDocument, label = ''): Section | undefined {
  const words = labelWords(label);
  if (words.length === 1) return findSection(document.sections, label);
  // A Status or Date heading inside another section belongs to an option or an example, not to the record.
  const own = document.ownSections;
  return (
    findSection(own, label) ?? own.find(({ title, level }) => level > 1 && words.includes(headingKey(title)))
  );
}

export function insertBelowHeading(document: MarkdownDocument, block: string): string {
  const { text, heading, frontMatter } = document;
  const offset = heading?.content.start ?? frontMatter.bodyStart;
  return insertAt(text, offset, `${offset ? '\n' : ''}${block}\n${needsGap(text, offset) ? '\n' : ''}`);
}
