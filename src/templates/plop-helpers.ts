import { lazy } from '../util/lazy.cjs';

const kebabCase = (text: string): string => lazy.changeCase().kebabCase(text);
const pascalCase = (text: string): string => lazy.changeCase().pascalCase(text);

/** plop's case helpers, under its names and from the libraries that it uses. */
export const PLOP_CASES: Record<string, (text: string) => string> = {
  camelCase: (text) => lazy.changeCase().camelCase(text),
  constantCase: (text) => lazy.changeCase().constantCase(text),
  dashCase: kebabCase,
  dotCase: (text) => lazy.changeCase().dotCase(text),
  kabobCase: kebabCase,
  kebabCase,
  lowerCase: (text) => text.toLowerCase(),
  pascalCase,
  pathCase: (text) => lazy.changeCase().pathCase(text),
  properCase: pascalCase,
  sentenceCase: (text) => lazy.changeCase().sentenceCase(text),
  snakeCase: (text) => lazy.changeCase().snakeCase(text),
  titleCase: (text) => lazy.titleCase().titleCase(text),
  upperCase: (text) => text.toUpperCase(),
};
