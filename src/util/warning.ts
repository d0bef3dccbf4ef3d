/** Something that could not be read, and was left out. */
export interface Warning {
  path: string;
  line?: number;
  message: string;
}
