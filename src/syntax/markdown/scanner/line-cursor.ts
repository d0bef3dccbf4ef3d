/**
 * A position in one line. Markdown measures indentation in columns, so a container may take part
 * of a tab. A no-break space counts as a space, because people type one by accident.
 */
export class LineCursor {
  /** The offset of the next character that is not white space. */
  position = 0;
  private text = '';
  /** The column of that character, and the column up to which the line has been used. */
  private column = 0;
  private used = 0;

  reset(text: string): void {
    this.text = text;
    this.position = this.column = 0;
    this.skipMarker(0);
  }

  get indent(): number {
    return this.column - this.used;
  }

  get isBlank(): boolean {
    return this.position === this.text.length;
  }

  get next(): string {
    return this.text.charAt(this.position);
  }

  get rest(): string {
    return this.text.slice(this.position);
  }

  /** `pattern` must be sticky. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text)?.[0];
  }

  skipColumns(count: number): void {
    this.used += Math.min(count, this.indent);
  }

  skipQuoteMark(): void {
    this.skipMarker(1);
    this.skipColumns(1);
  }

  skipMarker(length: number): void {
    this.position += length;
    this.used = this.column += length;
    for (; this.position < this.text.length; this.position++) {
      const character = this.text[this.position];
      if (character === '\t') this.column += 4 - (this.column % 4);
      else if (character === ' ' || character === '\xa0') this.column++;
      else break;
    }
  }
}
