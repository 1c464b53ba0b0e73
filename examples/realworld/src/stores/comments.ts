import { Forbidden, inject, NotFound } from 'openapi-scaffold';
import { Database } from '../database/database.js';
import type { Comment } from '../generated/index.js';
import { holdArticle, isoTime } from './article-queries.js';
import { PROFILE } from './profiles.js';
import { keyOf } from './slug.js';

const COMMENT = `json_build_object(
  'id', comments.id, 'body', comments.body,
  'createdAt', ${isoTime('comments.created_at')}, 'updatedAt', ${isoTime('comments.created_at')},
  'author', (select ${PROFILE} from users where users.id = comments.author_id)
)`;

/** The comments under articles. `viewer` is the id of the caller. */
export class Comments {
  private readonly database = inject(Database);

  async list(viewer: string | undefined, slug: string): Promise<Comment[]> {
    const [found] = await this.database.query<{ comments: Comment[] }>(
      `select to_json(array (select ${COMMENT} from comments where article_id = articles.id order by id)) as comments
       from articles where key = $2`,
      [viewer, keyOf(slug)],
    );
    if (!found) throw new NotFound('No such article');
    return found.comments;
  }

  create(viewer: string, slug: string, body: string): Promise<Comment> {
    return this.database.transaction(async (query) => {
      const [{ comment }] = await query<{ comment: Comment }>(
        `insert into comments (author_id, article_id, body) values ($1, $2, $3) returning ${COMMENT} as comment`,
        [viewer, (await holdArticle(query, slug)).id, body],
      );
      return comment;
    });
  }

  delete(viewer: string, slug: string, id: number): Promise<void> {
    return this.database.transaction(async (query) => {
      const [found] = await query<{ authorId: string }>(
        'select author_id as "authorId" from comments where id = $1 and article_id = $2 for update',
        [id, (await holdArticle(query, slug)).id],
      );
      if (!found) throw new NotFound('No such comment');
      if (found.authorId !== viewer) throw new Forbidden('Only its author may delete a comment');
      await query('delete from comments where id = $1', [id]);
    });
  }
}
