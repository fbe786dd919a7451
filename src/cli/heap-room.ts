/** A little more than V8 lets typed arrays take before it collects everything, whatever the heap's size. */
const ROOM_BYTES = 80 * 2 ** 20;
/** V8 itself lets a heap grow by up to this much. */
const USUAL_PERCENT = 300;

/**
 * V8 leaves room for garbage in proportion to the live objects. A stream has few of those and makes typed arrays by
 * the gigabyte, so that full collections would take an eighth of its time. The process is the command's own to tune.
 */
export async function makeRoomForBatches(): Promise<void> {
  try {
    const { getHeapStatistics, setFlagsFromString } = await import('node:v8');
    const percent = Math.round((100 * ROOM_BYTES) / getHeapStatistics().used_heap_size);
    if (percent > USUAL_PERCENT) setFlagsFromString(`--heap-growing-percent=${percent}`);
  } catch {
    // A runtime that is not built on V8 has no such flag.
  }
}
