import { inject, NotFound } from 'openapi-scaffold';
import { Database } from '../database/database.js';
import type { Profile } from '../generated/index.js';

/** SQL for the `Profile` of the row `users`, as the user with the id $1 sees it. */
export const PROFILE = `json_build_object(
  'username', users.username, 'bio', users.bio, 'image', users.image,
  'following', exists (select from follows where follower_id = $1 and followed_id = users.id)
)`;

/** What is public about users, and who follows whom. */
export class Profiles {
  private readonly database = inject(Database);

  async get(viewer: string | undefined, username: string): Promise<Profile> {
    const sql = `select ${PROFILE} as profile from users where username = $2`;
    const [found] = await this.database.query<{ profile: Profile }>(sql, [viewer, username]);
    if (!found) throw new NotFound('No such user');
    return found.profile;
  }

  async setFollowing(viewer: string, username: string, following: boolean): Promise<Profile> {
    const sql = following
      ? 'insert into follows select $1, id from users where username = $2 on conflict do nothing'
      : 'delete from follows using users where follower_id = $1 and followed_id = id and username = $2';
    await this.database.query(sql, [viewer, username]);
    return this.get(viewer, username);
  }
}
