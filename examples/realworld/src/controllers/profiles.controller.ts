import { inject } from 'openapi-scaffold';
import {
  ProfilesControllerBase,
  type GetProfileRequest,
  type GetProfileResponse,
  type FollowRequest,
  type FollowResponse,
  type UnfollowRequest,
  type UnfollowResponse,
} from '../generated/index.js';
import { Profiles } from '../stores/profiles.js';

export class ProfilesController extends ProfilesControllerBase {
  private readonly profiles = inject(Profiles);

  /** `GET /profiles/{username}` */
  async getProfile({ path, context }: GetProfileRequest): Promise<GetProfileResponse> {
    const profile = await this.profiles.get(context.principal?.id, path.username);
    return { status: 200, body: { profile } };
  }

  /** `POST /profiles/{username}/follow` */
  async follow({ path, context }: FollowRequest): Promise<FollowResponse> {
    const profile = await this.profiles.setFollowing(context.principal.id, path.username, true);
    return { status: 200, body: { profile } };
  }

  /** `DELETE /profiles/{username}/follow` */
  async unfollow({ path, context }: UnfollowRequest): Promise<UnfollowResponse> {
    const profile = await this.profiles.setFollowing(context.principal.id, path.username, false);
    return { status: 200, body: { profile } };
  }
}
