export type { Spec } from '../spec/document.js';
export { Controller, Delete, Get, Head, Options, Patch, Post, Put, Route } from './controller.js';
export { createApi, type Api } from './create-api.js';
export type {
  Awaitable,
  BasicCredential,
  BinaryBody,
  Handler,
  HandlerRequest,
  HandlerResponse,
  Principal,
  Principals,
  RawRequest,
  RequestContext,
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
export type { ApiOptions, Logger } from './options.js';
export type { ErrorFormatter, Problem, ValueError } from './problem.js';
