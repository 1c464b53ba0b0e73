export type { ControllerPlan } from './controllers/plan.js';
export { stubController, stubMethod } from './controllers/stub.js';
export { errorsFile } from './errors/errors-file.js';
export type { Names } from './names/allocate.js';
export { propertyKey } from './names/identifier.js';
export { emitProject, type EmittedFile } from './project.js';
export { jsonText, oneLine, RUNTIME } from './source-text.js';
export { readSpecModule } from './spec-module.js';
export { validatorsModule } from './validators/module.js';
