/** A method and a path, as the document spells it. */
export interface RouteDefinition {
  readonly method: string;
  readonly path: string;
}

/** A class that `@Controller` decorates. */
export type ControllerClass = abstract new (...parameters: never[]) => object;

const ROUTES = Symbol.for('openapi-scaffold.routes');

/** Names a route with any method. */
export function Route(method: string, path: string): RouteDefinition {
  return { method: method.toUpperCase(), path };
}

/** Names a GET route. */
export const Get = (path: string): RouteDefinition => Route('GET', path);
/** Names a POST route. */
export const Post = (path: string): RouteDefinition => Route('POST', path);
/** Names a PUT route. */
export const Put = (path: string): RouteDefinition => Route('PUT', path);
/** Names a PATCH route. */
export const Patch = (path: string): RouteDefinition => Route('PATCH', path);
/** Names a DELETE route. */
export const Delete = (path: string): RouteDefinition => Route('DELETE', path);
/** Names a HEAD route. */
export const Head = (path: string): RouteDefinition => Route('HEAD', path);
/** Names an OPTIONS route. */
export const Options = (path: string): RouteDefinition => Route('OPTIONS', path);

/**
 * Says which method of a class serves which route. It takes a table because TypeScript cannot decorate
 * an abstract method. Works as a legacy decorator and as a standard one.
 * @example
 * @Controller({ getPet: Get('/pets/{petId}') })
 * abstract class PetsControllerBase {
 *   abstract getPet(request: GetPetRequest): Awaitable<GetPetResponse>;
 * }
 */
export function Controller(
  routes: Record<string, RouteDefinition>,
): (target: ControllerClass, context?: unknown) => void {
  return (target) => {
    Object.defineProperty(target, ROUTES, { value: { ...routesOf(target), ...routes } });
  };
}

/** The routes of a class by method name, inherited ones too. */
export function routesOf(target: object): Record<string, RouteDefinition> | undefined {
  return (target as { [ROUTES]?: Record<string, RouteDefinition> })[ROUTES];
}
