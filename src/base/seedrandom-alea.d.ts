// The package's main file loads Node's crypto, which a browser bundle lacks; its generators load alone.
declare module 'seedrandom/lib/alea.js' {
  export default function alea(seed: string): () => number;
}
