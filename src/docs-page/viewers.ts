/** A program that shows an OpenAPI document in a browser. */
export interface Viewer {
  /** What to give `npm install`. */
  install: string;
  package: string;
  /** Paths in the package. Nothing else is ever read from it. */
  files: readonly string[];
  /** Those of `files` that the page loads. */
  loads: readonly string[];
  /** Browser code that shows `spec` in `element`. `assets` is the URL of the files' folder. */
  show: string;
}

/** The viewers, by the name that `docs({ ui })` takes. */
export const VIEWERS = {
  swagger: {
    install: 'swagger-ui-dist',
    package: 'swagger-ui-dist',
    files: ['swagger-ui.css', 'swagger-ui-bundle.js', 'oauth2-redirect.html', 'oauth2-redirect.js'],
    loads: ['swagger-ui.css', 'swagger-ui-bundle.js'],
    show: `SwaggerUIBundle({
      spec,
      domNode: element,
      deepLinking: true,
      validatorUrl: null,
      oauth2RedirectUrl: assets + 'oauth2-redirect.html',
    });`,
  },
  redoc: {
    install: 'redoc@2',
    package: 'redoc',
    files: ['bundles/redoc.standalone.js'],
    loads: ['bundles/redoc.standalone.js'],
    show: `Redoc.init(spec, { untrustedSpec: true, downloadDefinitionUrl: assets + 'openapi.json' }, element);`,
  },
  elements: {
    install: '@stoplight/elements@9',
    package: '@stoplight/elements',
    files: ['styles.min.css', 'web-components.min.js'],
    loads: ['styles.min.css', 'web-components.min.js'],
    show: `const viewer = document.createElement('elements-api');
    Object.assign(viewer, { router: 'hash', layout: 'sidebar', hideExport: true });
    viewer.apiDescriptionDocument = JSON.stringify(spec);
    viewer.style.cssText = 'display: block; height: 100vh';
    element.append(viewer);`,
  },
} satisfies Record<string, Viewer>;

/** The name under which a viewer's file is served. */
export function servedName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
