export { generateWorkload } from './generate.js';
export { GENERATOR_KINDS, GENERATOR_OPTIONS, optionsOfKind } from './options.js';
export type { GeneratorKind, GeneratorOption, GeneratorOptionName, GeneratorOptions } from './options.js';
export { generatedScript } from './script.js';
export { formatGeneratorSpec, type GeneratorSpec, parseGeneratorSpec } from './spec.js';
