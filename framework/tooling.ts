// What the build scripts need of the host. It is not exported from the package.

export { referenceText } from '../sdk/plugin/reference.js';
export { CONFIG_SCHEMA } from './registry/config-schema.js';
export { declareModules } from './registry/declaration.js';
export { PROGRAM_SCHEMA } from './registry/processes/program-file.js';
export { expectation } from './registry/schema-text.js';
export { signatureOf } from './registry/signature.js';
export { isSupporting } from './registry/topics.js';
export { WORKFLOW_SCHEMA } from './workflow/file/schema.js';
