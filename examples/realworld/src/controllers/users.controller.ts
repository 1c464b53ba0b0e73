import { inject, Unauthorized } from 'openapi-scaffold';
import { Tokens } from '../accounts/tokens.js';
import {
  UsersControllerBase,
  type RegisterRequest,
  type RegisterResponse,
  type LogInRequest,
  type LogInResponse,
  type GetAccountRequest,
  type GetAccountResponse,
  type UpdateAccountRequest,
  type UpdateAccountResponse,
  type User,
} from '../generated/index.js';
import { Users, type Account } from '../stores/users.js';

export class UsersController extends UsersControllerBase {
  private readonly users = inject(Users);
  private readonly tokens = inject(Tokens);

  /** `POST /users` */
  async register({ body }: RegisterRequest): Promise<RegisterResponse> {
    return { status: 201, body: await this.withToken(await this.users.create(body.user)) };
  }

  /** `POST /users/login` */
  async logIn({ body }: LogInRequest): Promise<LogInResponse> {
    const account = await this.users.byLogin(body.user);
    if (!account) throw new Unauthorized('The email address or the password is wrong');
    return { status: 200, body: await this.withToken(account) };
  }

  /** `GET /user` */
  async getAccount({ context }: GetAccountRequest): Promise<GetAccountResponse> {
    return { status: 200, body: await this.withToken(context.principal) };
  }

  /** `PUT /user` */
  async updateAccount({ body, context }: UpdateAccountRequest): Promise<UpdateAccountResponse> {
    const account = await this.users.update(context.principal.id, body.user);
    return { status: 200, body: await this.withToken(account) };
  }

  private async withToken({ id, ...account }: Account): Promise<{ user: User }> {
    return { user: { ...account, token: await this.tokens.sign(id) } };
  }
}
