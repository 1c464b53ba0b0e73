import { inject, UnprocessableContent } from 'openapi-scaffold';
import { hashPassword, passwordFits } from '../accounts/passwords.js';
import { brokenConstraint, Database } from '../database/database.js';
import type { Login, Registration, User, UserChanges } from '../generated/index.js';

/** A user, without the password. */
export type Account = Omit<User, 'token'> & { id: string };

const ACCOUNT = 'id, username, email, bio, image';

/** Only the unique indexes can tell, since two requests may want one name at the same moment. */
function refuseTaken(error: unknown): never {
  const field = ['username', 'email'].find((name) => brokenConstraint(error) === `users_${name}`);
  if (!field) throw error;
  const errors = [{ in: 'body', pointer: `/user/${field}`, message: 'is taken' } as const];
  throw new UnprocessableContent(undefined, { errors });
}

/** Accounts and their passwords. */
export class Users {
  private readonly database = inject(Database);

  async create({ username, email, password }: Registration): Promise<Account> {
    const sql = `insert into users (username, email, password_hash) values ($1, $2, $3) returning ${ACCOUNT}`;
    const values = [username, email, await hashPassword(password)];
    return (await this.database.query<Account>(sql, values).catch(refuseTaken))[0];
  }

  async byId(id: string): Promise<Account | undefined> {
    return (await this.database.query<Account>(`select ${ACCOUNT} from users where id = $1`, [id]))[0];
  }

  async byLogin({ email, password }: Login): Promise<Account | undefined> {
    const sql = `select ${ACCOUNT}, password_hash as hash from users where lower(email) = lower($1)`;
    const found = (await this.database.query<Account & { hash: string }>(sql, [email])).at(0);
    if (!(await passwordFits(password, found?.hash)) || !found) return undefined;
    const { hash, ...account } = found;
    return account;
  }

  async update(id: string, { username, email, password, bio, image }: UserChanges): Promise<Account> {
    const sql = `
      update users set username = coalesce($2, username), email = coalesce($3, email),
        password_hash = coalesce($4, password_hash), bio = coalesce($5, bio), image = coalesce($6, image)
      where id = $1 returning ${ACCOUNT}`;
    const values = [id, username, email, password && (await hashPassword(password)), bio, image];
    return (await this.database.query<Account>(sql, values).catch(refuseTaken))[0];
  }
}
