export const GRADIENTS = ["autodiff", "analytic"] as const;
export type GradientName = (typeof GRADIENTS)[number];

export const OPTIMIZERS = ["sgd", "momentum", "adam", "adamax", "adagrad", "adadelta", "rmsprop", "lbfgs"] as const;
export type OptimizerName = (typeof OPTIMIZERS)[number];

export const METRICS = ["newton", "gauss-newton", "sobolev", "euclidean"] as const;
export type MetricName = (typeof METRICS)[number];
