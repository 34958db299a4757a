// A call of every array function, taken from the package's exports so that none is left out.

/** Two series and their times, in any kind of container. */
export interface Operands {
  x: unknown;
  y: unknown;
  times: unknown;
}

export interface ArrayCall {
  name: string;
  /** The name, and the options that tell this call from others of the function. */
  label: string;
  run(operands: Operands): unknown;
}

type AnyFunction = (...args: unknown[]) => unknown;
/** The arguments after `x`. */
type Rest = (operands: Operands) => unknown[];

const TAKES_NO_ARRAY = /^(backend|configure|beta|iterBeta|restore|incr.*)$/;

/** `reach` is a window's places, and about as many times `step` is its duration. */
function variantsOf(name: string, reach: number, step: number, statistic: unknown) {
  const second: Rest = ({ y }) => /Covariance|Correlation/i.test(name) ? [y] : [];
  const p = /Quantile/i.test(name) ? [0.9] : [];
  const skipNaN = true, duration = reach * step;
  const variants: Record<string, Rest> = {};
  if (name.startsWith("moving")) {
    variants[""] = (o) => [...second(o), reach, ...p, { skipNaN }];
    variants.strict = (o) => [...second(o), 3, ...p];
    variants.center = (o) => [...second(o), reach, ...p, { skipNaN, center: true }];
    variants.times = (o) => [...second(o), duration, ...p, { skipNaN, times: o.times }];
    variants["center times"] = (o) => [
      ...second(o),
      duration,
      ...p,
      { skipNaN, times: o.times, center: true, closed: "both" },
    ];
  } else if (name.startsWith("ew")) {
    variants[""] = () => [0.1, { skipNaN }];
    variants.adjust = () => [{ halfLife: reach }, { skipNaN, adjust: true, decayInGaps: true }];
    variants.times = ({ times }) => [{ halfLife: duration }, { skipNaN, times }];
  } else if (name === "resample") {
    variants[""] = ({ times }) => [times, duration, statistic];
  } else {
    variants[""] = (o) => [...second(o), ...p];
    if (/^.?cu[ms]/.test(name)) variants.skipNaN = () => [{ skipNaN }];
    if (name === "interpolate") variants.times = ({ times }) => [{ times }];
  }
  return Object.entries(variants);
}

/** A new function whose whole-array form needs more than `x` throws here until it is listed. */
export function arrayCalls(exports: object, reach = 20, step = 1): ArrayCall[] {
  const functions = exports as Record<string, AnyFunction>;
  return Object.keys(functions).sort().filter((name) => !TAKES_NO_ARRAY.test(name)).flatMap(
    (name) =>
      variantsOf(name, reach, step, functions.nanmean).map(([variant, rest]): ArrayCall => ({
        name,
        label: `${name} ${variant}`.trim(),
        run: (operands) => functions[name](operands.x, ...rest(operands)),
      })),
  );
}

/** All the numbers in a result, be it a number, an array or an object of those. */
export function numbersIn(result: unknown): number[] {
  if (typeof result === "number") return [result];
  if (ArrayBuffer.isView(result)) return Array.from(result as Float64Array);
  if (typeof result !== "object" || result === null) throw new Error(`${result} is no result`);
  return Object.values(result).flatMap(numbersIn);
}
