import { templateNames, valueAt, type Operation } from '../../spec/index.js';
import type { Resource } from '../sequences/resources.js';
import { Routes } from '../sequences/routes.js';

/** The kinds of resource that no POST creates, and that a PUT to a free key may. Each has a DELETE. */
export function putResourcesOf(operations: readonly Operation[], posted: readonly Resource[]): Resource[] {
  const routes = new Routes(operations);
  return operations.flatMap((create): Resource[] => {
    const item = routes.itemAt(create.path);
    const [read, remove] = [item?.route.get('GET'), item?.route.get('DELETE')];
    if (item?.route.get('PUT') !== create || !remove) return [];
    if (posted.some((one) => one.remove === remove)) return [];
    const names = templateNames(create.path);
    return [
      {
        create,
        list: routes.operation('GET', item.collection),
        read,
        update: [create, item.route.get('PATCH') ?? []].flat(),
        remove,
        parameter: item.parameter,
        parents: names.length - 1,
        lingers: false,
        idPaths: [],
        idOf: ({ request }) => valueAt(request.path, [item.parameter]),
        pathFor(target, created, id) {
          const values = [...names.slice(0, -1).map((name) => valueAt(created, [name])), id];
          return Object.fromEntries(templateNames(target.path).map((name, at) => [name, values[at]]));
        },
      },
    ];
  });
}

/** The kind that an operation creates or changes, if a PUT is what creates it. */
export function putResourceOf(resources: readonly Resource[], operation: Operation): Resource | undefined {
  return resources.find(({ create, update }) => create.method === 'PUT' && update.includes(operation));
}
