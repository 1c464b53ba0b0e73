import { templatePattern, withoutLabel, type Operation } from '../../spec/index.js';
import { formsOf } from './id-names.js';

/** The operations of one path, by method. */
export type Route = Map<string, Operation>;

/** A path whose last segment is a parameter, such as `/pets/{petId}`. */
export interface Item {
  route: Route;
  parameter: string;
  /** The key of the path without that parameter. */
  collection: string;
}

const ITEM = /^(.*)\/\{([^{}/]+)\}(\.json)?\/?$/s;

/** A document's paths, indexed so that a collection finds its items at once. */
export class Routes {
  readonly #routes = new Map<string, Route>();
  readonly #items = new Map<string, Item>();

  constructor(operations: readonly Operation[]) {
    for (const operation of operations) {
      // Labelled operations share a route, so there is no telling which of them a request reaches.
      if (withoutLabel(operation.path) !== operation.path) continue;
      const key = routeKey(operation.path);
      const route = this.#routes.get(key) ?? new Map<string, Operation>();
      this.#routes.set(key, route);
      if (!route.has(operation.method)) route.set(operation.method, operation);
      const item = this.itemAt(operation.path);
      if (!item || this.#items.has(item.collection)) continue;
      this.#items.set(item.collection, item);
    }
  }

  /** The operation on a key from `routeKey`. */
  operation(method: string, key: string): Operation | undefined {
    return this.#routes.get(key)?.get(method);
  }

  /** The path itself, if it is that of an item. */
  itemAt(path: string): Item | undefined {
    const [, above = '', parameter, extension = ''] = ITEM.exec(path) ?? [];
    const route = this.#routes.get(routeKey(path));
    if (parameter === undefined || !route) return undefined;
    return { route, parameter, collection: routeKey(above + extension) };
  }

  /** The items of a nested collection that stand without their parents, as `/tasks/{id}` does for `/projects/{id}/tasks`. */
  shallowItemOf(path: string): Item | undefined {
    const key = routeKey(path);
    const above = key.replace(/\/[^/{}]+\/\{\}(?=\/[^/{}]+$)/, '');
    if (above === key || this.operation('POST', above)) return undefined;
    return this.#items.get(above) ?? this.shallowItemOf(above);
  }

  /** The items of a collection, or those of its singular or plural if that takes no POST of its own. */
  itemUnder(path: string): Item | undefined {
    const key = routeKey(path);
    const siblings = [...formsOf(key), `${key}s`, `${key}es`, key.replace(/y$/, 'ies')];
    const found = siblings.find(
      (one) => this.#items.has(one) && (one === key || !this.operation('POST', one)),
    );
    return found === undefined ? undefined : this.#items.get(found);
  }
}

/** What paths that differ only in their names or a closing slash have in common. */
export function routeKey(path: string): string {
  return templatePattern(path).replace(/\/$/, '');
}

/** The last segment of a path, or nothing where that has a parameter. */
export function nounOf(path: string): string {
  const segment = routeKey(path).split('/').at(-1) ?? '';
  return segment.includes('{') ? '' : segment.replace(/\.json$/, '');
}
