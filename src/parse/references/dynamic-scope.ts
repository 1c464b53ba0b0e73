import { refTo } from '../../spec/index.js';
import type { DynamicScope, Link, Visit } from '../build.js';
import { Place } from '../place.js';
import { eachObject, hasId } from './identifiers.js';
import type { Resolver } from './resolver.js';

/** Works out, before any value is validated, what each `$dynamicRef` means on each way to it. */
export class DynamicScopes {
  readonly #anchors = new Map<Place, [string, Place][]>();
  readonly #dependent = new Map<Place, boolean>();

  constructor(private readonly resolver: Resolver) {}

  /** The real target of a link, and the scope that it is read in. */
  enter({ ref, target, visit }: Link): Visit {
    const scope = this.at(ref, visit);
    const name = target.get('$dynamicAnchor');
    const dynamic =
      ref.key === '$dynamicRef' && typeof name === 'string' && String(ref.value).endsWith(`#${name}`);
    const root = (dynamic && scope.get(name)) || target;
    return { root, scope: this.#with(scope, root.closest(isResource) ?? root) };
  }

  /** The scope at a place that a visit came to. */
  at(place: Place, visit: Visit): DynamicScope {
    const outer = place === visit.root || !place.parent ? visit.scope : this.at(place.parent, visit);
    return isResource(place) ? this.#with(outer, place) : outer;
  }

  /** A text that is equal for two scopes in which a schema means the same. */
  keyOf(schema: Place, scope: DynamicScope): string {
    if (scope.size === 0 || !this.#dependsOnScope(schema)) return '';
    return [...scope]
      .map(([name, place]) => `${name} ${place.file.url}${refTo(place.keys)}`)
      .sort()
      .join('\n');
  }

  #with(scope: DynamicScope, resource: Place): DynamicScope {
    if (resource.isDocument) return scope;
    let own = this.#anchors.get(resource);
    if (!own) {
      own = [...this.resolver.identifiersOf(resource.file).anchors].flatMap(([name, places]) =>
        places
          .filter((place) => place.get('$dynamicAnchor') === name && place.closest(isResource) === resource)
          .map((place): [string, Place] => [name, place]),
      );
      this.#anchors.set(resource, own);
    }
    return own.length === 0 ? scope : new Map([...own, ...scope]);
  }

  #dependsOnScope(schema: Place): boolean {
    let depends = this.#dependent.get(schema);
    if (depends !== undefined) return depends;
    depends = false;
    const reached = new Set([schema]);
    for (const one of reached) {
      eachObject(one, ({ $ref, $dynamicRef }, place) => {
        if (typeof $dynamicRef === 'string') depends = true;
        const target = typeof $ref === 'string' && this.resolver.find(place().at('$ref'));
        if (target instanceof Place) reached.add(target);
      });
      if (depends) break;
    }
    this.#dependent.set(schema, depends);
    return depends;
  }
}

function isResource(place: Place): boolean {
  return place.isRootSchema || !place.parent || hasId(place);
}
