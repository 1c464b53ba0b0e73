export type { Spec } from '../spec/document.js';
export type { Api } from './api.js';
export { createApi } from './create-api.js';
export { defineErrors } from './error-catalogue.js';
export type {
  Awaitable,
  BasicCredential,
  BinaryBody,
  ContextValues,
  Handler,
  HandlerRequest,
  HandlerResponse,
  Principal,
  Principals,
  RawRequest,
  RequestContext,
  Respond,
  ResponseCookie,
  ResponseCookies,
  ResponseHeaders,
  SecurityContext,
  SecurityHandler,
  ServerSentEvent,
  Status,
} from './handler.js';
export type { HostRequest, HostResponse } from './host.js';
export {
  BadRequest,
  Conflict,
  Forbidden,
  Gone,
  HttpError,
  NotFound,
  NotImplemented,
  ServiceUnavailable,
  TooManyRequests,
  Unauthorized,
  UnprocessableContent,
} from './http-error.js';
export type { Hooks } from './hooks.js';
export type { Provider } from './injection/provider.js';
export { CurrentRequest, inject, token, type Token } from './injection/token.js';
export type { Logger } from './logger.js';
export type { Middleware, MiddlewareContext } from './middleware/middleware.js';
export type { ApiOptions } from './options.js';
export type { ErrorFormatter, Problem, ValueError } from './problem.js';
export type { RouteContract } from './routes/contract.js';
export { Controller, Delete, Get, Head, Options, Patch, Post, Put, Route, Use } from './routes/decorators.js';
export type { RequestOf, ResponseOf } from './routes/inference.js';
export {
  Body,
  BodyProp,
  Cookie,
  FormField,
  Header,
  Headers,
  Inject,
  Ip,
  Next,
  Param,
  Path,
  Queries,
  Query,
  Req,
  RequestProp,
  Res,
  UploadedFile,
  UploadedFiles,
  UserAgent,
} from './routes/parameter-decorators.js';
