import { NotFound } from 'openapi-scaffold';
import type { Query } from '../database/database.js';
import type { Article } from '../generated/index.js';
import { PROFILE } from './profiles.js';
import { keyOf, slugOf } from './slug.js';

/** Which articles to list. Each filter that is given must hold. */
export interface Selection {
  tag?: string;
  author?: string;
  favorited?: string;
  followedBy?: string;
  limit: number;
  offset: number;
}

/** One page, and the number of articles on all pages. */
export interface Page {
  articles: Article[];
  articlesCount: number;
}

type Row = Omit<Article, 'slug'> & { key: string };

const LARGEST_PAGE = 100;

/** SQL for a timestamp as JavaScript writes it, whatever the server's time zone. */
export const isoTime = (column: string): string =>
  `to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

const ARTICLE = `json_build_object(
  'key', key, 'title', title, 'description', description, 'body', body,
  'tagList', array (select tag from tags where article_id = articles.id order by tag),
  'createdAt', ${isoTime('created_at')}, 'updatedAt', ${isoTime('updated_at')},
  'favorited', exists (select from favorites where article_id = articles.id and user_id = $1),
  'favoritesCount', (select count(*) from favorites where article_id = articles.id),
  'author', (select ${PROFILE} from users where users.id = author_id)
)`;

const FILTERS = {
  tag: 'id in (select article_id from tags where tag = ?)',
  author: 'author_id = (select id from users where username = ?)',
  favorited: 'id in (select article_id from favorites join users on users.id = user_id where username = ?)',
  followedBy: 'author_id in (select followed_id from follows where follower_id = ?)',
};

const toArticle = ({ key, ...rest }: Row): Article => ({ slug: slugOf(rest.title, key), ...rest });

/** The article as `viewer` sees it, or a 404. */
export async function readArticle(query: Query, viewer: string | undefined, slug: string): Promise<Article> {
  const sql = `select ${ARTICLE} as article from articles where key = $2`;
  const [found] = await query<{ article: Row }>(sql, [viewer, keyOf(slug)]);
  if (!found) throw new NotFound('No such article');
  return toArticle(found.article);
}

/** One statement, so that the page and the count agree. */
export async function readPage(
  query: Query,
  viewer: string | undefined,
  selection: Selection,
): Promise<Page> {
  const values = [viewer, Math.min(selection.limit, LARGEST_PAGE), selection.offset];
  const conditions = ['true'];
  for (const name of Object.keys(FILTERS) as (keyof typeof FILTERS)[]) {
    if (selection[name] === undefined) continue;
    values.push(selection[name]);
    conditions.push(FILTERS[name].replace('?', () => `$${values.length}`));
  }
  const matching = `from articles where ${conditions.join(' and ')}`;
  const [{ count, page }] = await query<{ count: number; page: Row[] }>(
    `select (select count(*)::integer ${matching}) as count,
       coalesce(json_agg(${ARTICLE} order by id desc), '[]') as page
     from (select * ${matching} order by id desc limit $2 offset $3) as articles`,
    values,
  );
  return { articles: page.map(toArticle), articlesCount: count };
}

/** Keeps an article from being deleted until the transaction ends, or gives a 404. */
export async function holdArticle(
  query: Query,
  slug: string,
  lock: 'key share' | 'update' = 'key share',
): Promise<{ id: string; authorId: string }> {
  const sql = `select id::text, author_id as "authorId" from articles where key = $1 for ${lock}`;
  const [found] = await query<{ id: string; authorId: string }>(sql, [keyOf(slug)]);
  if (!found) throw new NotFound('No such article');
  return found;
}
