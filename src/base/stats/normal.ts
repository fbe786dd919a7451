/** The density of the standard normal distribution. */
export const normalDensity = (z: number): number => Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);

const SERIES_REACH = 2.5;
const FRACTION_DEPTH = 70;

/** The chance that a standard normal value is at most `z`. The lower tail keeps its relative precision. */
export function normalCdf(z: number): number {
  const distance = Math.abs(z);
  if (distance < SERIES_REACH) {
    let sum = 0;
    for (let term = z, odd = 3; sum + term !== sum; odd += 2) {
      sum += term;
      term *= (z * z) / odd;
    }
    return 0.5 + sum * normalDensity(z);
  }
  // Laplace's continued fraction for the tail.
  let denominator = distance;
  for (let depth = FRACTION_DEPTH; depth > 0; depth--) denominator = distance + depth / denominator;
  const tail = normalDensity(distance) / denominator;
  return z < 0 ? tail : 1 - tail;
}

/** The coefficients of a numerator and a denominator, highest power first. */
export type Rational = readonly [readonly number[], readonly number[]];

// The three approximations of Wichura's algorithm AS 241, each good to about 16 digits.
export const CENTER: Rational = [
  [
    2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987, 13731.69376550946, 1971.5909503065513,
    133.14166789178438, 3.3871328727963665,
  ],
  [
    5226.495278852854, 28729.085735721943, 39307.89580009271, 21213.794301586597, 5394.196021424751, 687.1870074920579,
    42.31333070160091, 1,
  ],
];
export const NEAR_TAIL: Rational = [
  [
    0.0007745450142783414, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684, 3.6478483247632045,
    5.769497221460691, 4.630337846156546, 1.4234371107496835,
  ],
  [
    1.0507500716444169e-9, 0.0005475938084995345, 0.015198666563616457, 0.14810397642748008, 0.6897673349851,
    1.6763848301838038, 2.053191626637759, 1,
  ],
];
const FAR_TAIL: Rational = [
  [
    2.0103343992922881e-7, 0.000027115555687434876, 0.0012426609473880784, 0.026532189526576124, 0.29656057182850487,
    1.7848265399172913, 5.463784911164114, 6.657904643501103,
  ],
  [
    2.0442631033899397e-15, 1.421511758316446e-7, 0.000018463183175100548, 0.0007868691311456133, 0.014875361290850615,
    0.1369298809227358, 0.599832206555888, 1,
  ],
];

function evaluate(rational: Rational, x: number): number {
  const upper = rational[0];
  const lower = rational[1];
  let numerator = 0;
  let denominator = 0;
  for (let i = 0; i < upper.length; i++) {
    numerator = numerator * x + upper[i];
    denominator = denominator * x + lower[i];
  }
  return numerator / denominator;
}

/** The inverse of `normalCdf`. It is infinite at 0 and 1, and `NaN` beyond them. */
export function normalQuantile(share: number): number {
  const fromMiddle = share - 0.5;
  if (Math.abs(fromMiddle) <= 0.425) return fromMiddle * evaluate(CENTER, 0.180625 - fromMiddle * fromMiddle);
  const depth = Math.sqrt(-Math.log(Math.min(share, 1 - share)));
  if (depth === Number.POSITIVE_INFINITY) return fromMiddle * depth;
  return Math.sign(fromMiddle) * (depth <= 5 ? evaluate(NEAR_TAIL, depth - 1.6) : evaluate(FAR_TAIL, depth - 5));
}
