/** One method of a controller. */
export interface MethodPlan {
  name: string;
  /** The `operationId`, or `GET /pets` where there is none. */
  operationId: string;
  /** Upper case. */
  method: string;
  /** The key under `paths`. */
  path: string;
  requestType: string;
  responseType: string;
}

/** One controller: the generated base class, and the user's class that extends it. */
export interface ControllerPlan {
  /** `PetsController` */
  className: string;
  /** `PetsControllerBase` */
  baseName: string;
  /** `pets`. Safe as the start of a file name everywhere. */
  fileStem: string;
  methods: MethodPlan[];
}
