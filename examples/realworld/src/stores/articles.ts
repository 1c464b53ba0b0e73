import { Forbidden, inject } from 'openapi-scaffold';
import { Database, type Query } from '../database/database.js';
import type { Article, ArticleChanges, Draft } from '../generated/index.js';
import { holdArticle, readArticle, readPage, type Page, type Selection } from './article-queries.js';
import { newKey } from './slug.js';

async function holdOwn(query: Query, viewer: string, slug: string): Promise<string> {
  const { id, authorId } = await holdArticle(query, slug, 'update');
  if (authorId !== viewer) throw new Forbidden('Only its author may change an article');
  return id;
}

/** Articles, with their tags and favourites. `viewer` is the id of the caller. */
export class Articles {
  private readonly database = inject(Database);

  get(viewer: string | undefined, slug: string): Promise<Article> {
    return readArticle(this.database.query, viewer, slug);
  }

  list(viewer: string | undefined, selection: Selection): Promise<Page> {
    return readPage(this.database.query, viewer, selection);
  }

  create(viewer: string, { title, description, body, tagList = [] }: Draft): Promise<Article> {
    const key = newKey();
    return this.database.transaction(async (query) => {
      const [{ id }] = await query<{ id: string }>(
        `insert into articles (key, author_id, title, description, body)
         values ($1, $2, $3, $4, $5) returning id::text`,
        [key, viewer, title, description, body],
      );
      await query('insert into tags select $1, unnest($2::text[]) on conflict do nothing', [id, tagList]);
      return readArticle(query, viewer, key);
    });
  }

  update(viewer: string, slug: string, { title, description, body }: ArticleChanges): Promise<Article> {
    return this.database.transaction(async (query) => {
      await query(
        `update articles set title = coalesce($2, title), description = coalesce($3, description),
           body = coalesce($4, body), updated_at = clock_timestamp()
         where id = $1`,
        [await holdOwn(query, viewer, slug), title, description, body],
      );
      return readArticle(query, viewer, slug);
    });
  }

  delete(viewer: string, slug: string): Promise<void> {
    return this.database.transaction(async (query) => {
      await query('delete from articles where id = $1', [await holdOwn(query, viewer, slug)]);
    });
  }

  setFavorited(viewer: string, slug: string, favorited: boolean): Promise<Article> {
    const sql = favorited
      ? 'insert into favorites values ($1, $2) on conflict do nothing'
      : 'delete from favorites where article_id = $1 and user_id = $2';
    return this.database.transaction(async (query) => {
      await query(sql, [(await holdArticle(query, slug)).id, viewer]);
      return readArticle(query, viewer, slug);
    });
  }

  async popularTags(): Promise<string[]> {
    const sql = 'select tag from tags group by tag order by count(*) desc, tag limit 100';
    return (await this.database.query<{ tag: string }>(sql)).map(({ tag }) => tag);
  }
}
