import { Buffer } from './host.ts';
import { useMemory } from './portable/primitives.ts';
import * as inJavaScript from './portable/routines.ts';
import { WASM_BASE64 } from './portable/wasm.generated.ts';

type Routines = typeof inJavaScript;

const PAGE_BYTES = 2 ** 16;
/** Enough for usual batches. What is never touched costs nothing. */
const FIRST_PAGES = 256;

function instantiate(): { memory: WebAssembly.Memory; routines: Routines } | undefined {
  try {
    const module = new WebAssembly.Module(new Uint8Array(Buffer.from(WASM_BASE64, 'base64')));
    const memory = new WebAssembly.Memory({ initial: FIRST_PAGES });
    return { memory, routines: new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Routines };
  } catch {
    // It is absent, or a page's policy forbids it.
    return undefined;
  }
}

/** The portable routines with their memory, as WebAssembly where that can run. */
export class Workspace {
  /** Views of the memory. They are replaced when it grows. */
  bytes!: Buffer;
  words!: Int32Array;
  doubles!: Float64Array;
  /** Whose data the memory holds. */
  owner?: object;
  readonly #wasm = instantiate();

  constructor() {
    this.#view(this.#wasm?.memory.buffer ?? new ArrayBuffer(FIRST_PAGES * PAGE_BYTES));
    this.routines.prepare();
  }

  get routines(): Routines {
    if (this.#wasm) return this.#wasm.routines;
    useMemory(this.bytes.buffer as ArrayBuffer);
    return inJavaScript;
  }

  /** Makes the memory at least this long, keeping what it holds. */
  reserve(size: number): void {
    const { bytes } = this;
    if (size <= bytes.length) return;
    const pages = Math.ceil((1.25 * size) / PAGE_BYTES);
    this.#wasm?.memory.grow(pages - bytes.length / PAGE_BYTES);
    this.#view(this.#wasm?.memory.buffer ?? new ArrayBuffer(pages * PAGE_BYTES));
    if (!this.#wasm) this.bytes.set(bytes);
  }

  #view(buffer: ArrayBuffer): void {
    this.bytes = Buffer.from(buffer);
    this.words = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}

/** Memory cannot shrink, so one that an outsized row made this long is given up. */
const LONGEST_KEPT = 2 ** 26;

/** Returns a function that gives one workspace again and again. Nothing in it lasts over an `await`. */
export function sharedWorkspace(): () => Workspace {
  let kept: Workspace | undefined;
  return () => {
    if (!kept || kept.bytes.length > LONGEST_KEPT) kept = new Workspace();
    return kept;
  };
}

/** The first address from there on at which a double may lie. */
export const aligned = (address: number): number => 8 * Math.ceil(address / 8);
