// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
export { spec } from './spec.js';
export { OrdersControllerBase } from './controllers/orders.base.js';
export { PetsControllerBase } from './controllers/pets.base.js';
export { PhotosControllerBase } from './controllers/photos.base.js';
export type * from './types.js';
