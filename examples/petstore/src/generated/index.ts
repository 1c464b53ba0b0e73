// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import type { Spec } from 'openapi-scaffold';
import { spec as value } from './spec.js';
import type { Wiring } from './wiring.js';

export const spec = value as Spec<Wiring>;
export { OrdersControllerBase } from './controllers/orders.base.js';
export { PetsControllerBase } from './controllers/pets.base.js';
export { PhotosControllerBase } from './controllers/photos.base.js';
export type * from './types.js';
