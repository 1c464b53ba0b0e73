export { externalDocsRule } from './contract-rules.js';
export type { RouteContract } from './contract.js';
export { Controller, Delete, Get, Head, Options, Patch, Post, Put, Route, Use } from './decorators.js';
export type { RequestOf, ResponseOf } from './inference.js';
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
} from './parameter-decorators.js';
export { checkAnyDecorators, keepHandWritten, withAnyHandWritten } from './on-demand.js';
export { statusRoutes } from './status-routes.js';
