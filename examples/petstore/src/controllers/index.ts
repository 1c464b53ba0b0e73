import { OrdersController } from './orders.controller.js';
import { PetsController } from './pets.controller.js';
import { PhotosController } from './photos.controller.js';

/** The controllers that the app serves. `scaffold sync` adds each new one. */
export const controllers = [OrdersController, PetsController, PhotosController];
