// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { Controller, Get, Put, type Awaitable } from 'openapi-scaffold';
import type { UploadPhotoRequest, UploadPhotoResponse, GetPhotoRequest, GetPhotoResponse } from '../types.js';

/** One picture for each pet */
@Controller({
  uploadPhoto: Put('/pets/{petId}/photo'),
  getPhoto: Get('/pets/{petId}/photo'),
})
export abstract class PhotosControllerBase {
  /**
   * Set a pet's photo
   *
   * `PUT /pets/{petId}/photo`
   */
  abstract uploadPhoto(request: UploadPhotoRequest): Awaitable<UploadPhotoResponse>;

  /**
   * Download a pet's photo
   *
   * `GET /pets/{petId}/photo`
   */
  abstract getPhoto(request: GetPhotoRequest): Awaitable<GetPhotoResponse>;
}
