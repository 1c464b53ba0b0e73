import { NotFound } from 'openapi-scaffold';
import {
  PhotosControllerBase,
  type GetPhotoRequest,
  type GetPhotoResponse,
  type UploadPhotoRequest,
  type UploadPhotoResponse,
} from '../generated/index.js';
import { petWith, store } from '../store.js';

export class PhotosController extends PhotosControllerBase {
  /** `PUT /pets/{petId}/photo` */
  async uploadPhoto({ path, body }: UploadPhotoRequest): Promise<UploadPhotoResponse> {
    const bytes = new Uint8Array(await body.file.arrayBuffer());
    store.photos.set(petWith(path.petId).id, bytes);
    return { status: 200, body: { bytes: bytes.length } };
  }

  /** `GET /pets/{petId}/photo` */
  async getPhoto({ path }: GetPhotoRequest): Promise<GetPhotoResponse> {
    const pet = petWith(path.petId);
    const photo = store.photos.get(pet.id);
    if (!photo) throw new NotFound(`${pet.name} has no photo`);
    return { status: 200, body: photo };
  }
}
