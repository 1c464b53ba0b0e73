// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { Controller, Delete, Get, Post, type Awaitable } from 'openapi-scaffold';
import type {
  GetProfileRequest,
  GetProfileResponse,
  FollowRequest,
  FollowResponse,
  UnfollowRequest,
  UnfollowResponse,
} from '../types.js';

@Controller({
  getProfile: Get('/profiles/{username}'),
  follow: Post('/profiles/{username}/follow'),
  unfollow: Delete('/profiles/{username}/follow'),
})
export abstract class ProfilesControllerBase {
  /**
   * Read what is public about someone
   *
   * `GET /profiles/{username}`
   */
  abstract getProfile(request: GetProfileRequest): Awaitable<GetProfileResponse>;

  /**
   * Add someone's articles to your feed
   *
   * `POST /profiles/{username}/follow`
   */
  abstract follow(request: FollowRequest): Awaitable<FollowResponse>;

  /**
   * Take someone's articles out of your feed
   *
   * `DELETE /profiles/{username}/follow`
   */
  abstract unfollow(request: UnfollowRequest): Awaitable<UnfollowResponse>;
}
