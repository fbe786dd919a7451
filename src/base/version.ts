/** The version in package.json, which a bundle for a browser cannot read. A test holds the two together. */
export const VERSION = '0.2.0';
