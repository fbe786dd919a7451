// This file is not published. So a warning's code must be in codes.ts when the package is built, yet is any text to
// users, whose programs may meet the codes of other releases.
import './warnings.ts';

declare module './warnings.ts' {
  interface Build {
    isOwn: true;
  }
}
