// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { Controller, Get, Post, Put, type Awaitable } from 'openapi-scaffold';
import type {
  RegisterRequest,
  RegisterResponse,
  LogInRequest,
  LogInResponse,
  GetAccountRequest,
  GetAccountResponse,
  UpdateAccountRequest,
  UpdateAccountResponse,
} from '../types.js';

@Controller({
  register: Post('/users'),
  logIn: Post('/users/login'),
  getAccount: Get('/user'),
  updateAccount: Put('/user'),
})
export abstract class UsersControllerBase {
  /**
   * Open an account
   *
   * `POST /users`
   */
  abstract register(request: RegisterRequest): Awaitable<RegisterResponse>;

  /**
   * Trade an email address and a password for a token
   *
   * `POST /users/login`
   */
  abstract logIn(request: LogInRequest): Awaitable<LogInResponse>;

  /**
   * Read your own account
   *
   * `GET /user`
   */
  abstract getAccount(request: GetAccountRequest): Awaitable<GetAccountResponse>;

  /**
   * Change your own account
   *
   * `PUT /user`
   */
  abstract updateAccount(request: UpdateAccountRequest): Awaitable<UpdateAccountResponse>;
}
